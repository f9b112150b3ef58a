package matrixfile

import (
	"encoding/binary"
	"math/big"

	"github.com/laurent/laurent/cas/internal/files/notation"
)

// An unusualFloat is one of a width that Go lacks, taken apart: its value is mantissa*2^exponent.
type unusualFloat struct {
	mantissa *big.Int // nil for NaN, an infinity or a bit pattern that is no number
	exponent int
}

// unusual takes apart a float of 16 bits, or a long double.
func (v vector) unusual(i int) unusualFloat {
	b := make([]byte, v.size) // the highest byte first
	for j := range b {
		b[j] = v.data[i*v.size+j]
		if v.order == binary.LittleEndian {
			b[j] = v.data[(i+1)*v.size-1-j]
		}
	}
	exponentBits, fractionBits := 15, 112
	if v.size == 2 {
		exponentBits, fractionBits = 5, 10
	} else if v.x87 {
		b, fractionBits = b[len(b)-10:], 63 // the rest is padding
	}
	biased := int(binary.BigEndian.Uint16(b)&0x7fff) >> (15 - exponentBits)
	stored := 8*len(b) - 1 - exponentBits
	mantissa := new(big.Int).SetBytes(b)
	mantissa.Mod(mantissa, new(big.Int).Lsh(big.NewInt(1), uint(stored)))
	leading := uint(min(biased, 1))
	// Only Intel's format stores the leading bit.
	if biased == 1<<exponentBits-1 || stored > fractionBits && mantissa.Bit(fractionBits) != leading {
		return unusualFloat{}
	}
	mantissa.SetBit(mantissa, fractionBits, leading)
	if b[0] >= 0x80 {
		mantissa.Neg(mantissa)
	}
	return unusualFloat{mantissa, max(biased, 1) - (1<<(exponentBits-1) - 1) - fractionBits}
}

func (f unusualFloat) number(exact bool) (n notation.Number, ok bool) {
	switch {
	case f.mantissa == nil || f.mantissa.Sign() == 0:
		return n, f.mantissa != nil
	case exact:
		return notation.Number{Digits: f.mantissa.String(), Exponent: f.exponent, Binary: true}, true
	}
	x := new(big.Float).SetPrec(uint(f.mantissa.BitLen())).SetInt(f.mantissa)
	x.SetMantExp(x, f.exponent)
	// The library's shortest text ignores that floats lie closer below a power of two, so try each length.
	for digits := 0; ; digits++ {
		text := x.Text('e', digits)
		if back, _, err := big.ParseFloat(text, 10, x.Prec(), big.ToNearestEven); err != nil || back.Cmp(x) == 0 {
			return notation.Real(text, true)
		}
	}
}

// settleLongDouble finds which long double v holds, which NumPy does not record. Read in the wrong one, bytes are
// no numbers at all, or seldom ones of everyday size. But Intel's leaves six bytes of rubbish, which may look like one.
func (r *reader) settleLongDouble(v *vector) {
	// everyday counts such numbers. It is -1 if some bytes are not a number.
	everyday := func(x87 bool) (count int) {
		v.x87 = x87
		for i := range v.len() {
			r.meter.Check()
			switch f := v.unusual(i); {
			case f.mantissa == nil:
				return -1
			case f.mantissa.Sign() != 0 && -400 < f.exponent && f.exponent < 200:
				count++
			}
		}
		return count
	}
	if v.size == 12 {
		v.x87 = true
		return
	}
	const convincing = 3
	intel, ieee := everyday(true), everyday(false)
	if intel < 0 && ieee <= 0 {
		r.fail("the long doubles hold NaN or Inf, or their format cannot be told. Save the array as float64.")
	}
	v.x87 = intel > 0 || ieee <= 0
	if v.x87 && ieee > 0 && intel < convincing {
		r.note("the long doubles were taken for Intel's. If they come from another processor, " +
			"save the array as float64.")
	}
}
