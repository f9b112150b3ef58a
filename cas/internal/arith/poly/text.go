package poly

import (
	"encoding/binary"
	"strconv"
	"strings"
)

// Key returns bytes that identify p, for use in a map.
func (p *Poly) Key() string {
	key := make([]byte, 0, 64)
	key = append(append(key, p.content.String()...), ':', p.bits)
	for _, n := range [...]int{len(p.vars), p.len(), len(p.coeffs.pool)} {
		key = binary.AppendUvarint(key, uint64(n))
	}
	for _, v := range p.vars {
		key = append(binary.AppendUvarint(key, uint64(len(v))), v...)
	}
	for _, e := range p.exps {
		key = binary.BigEndian.AppendUint64(key, e)
	}
	for _, cell := range p.coeffs.cells {
		key = binary.AppendVarint(key, cell)
	}
	for _, w := range p.coeffs.pool {
		key = binary.BigEndian.AppendUint64(key, uint64(w))
	}
	return string(key)
}

// String returns p as in "3/2*x^2*y - y + 1".
func (p *Poly) String() string {
	if p.IsZero() {
		return "0"
	}
	var text strings.Builder
	for exps, c := range p.Terms() {
		switch first := text.Len() == 0; {
		case c.Sign() < 0 && first:
			text.WriteString("-")
		case c.Sign() < 0:
			text.WriteString(" - ")
		case !first:
			text.WriteString(" + ")
		}
		var factors []string
		if !c.Abs().IsOne() || largest(exps) == 0 {
			factors = append(factors, c.Abs().String())
		}
		for i, e := range exps {
			switch {
			case e == 1:
				factors = append(factors, p.vars[i])
			case e > 1:
				factors = append(factors, p.vars[i]+"^"+strconv.Itoa(e))
			}
		}
		text.WriteString(strings.Join(factors, "*"))
	}
	return text.String()
}
