package field

import (
	"math/big"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly/zp"
	"github.com/laurent/laurent/cas/internal/work"
)

// gcdModular is the gcd over a number field (Encarnación 1995; van Hoeij and Monagan 2002).
//
// Modulo a prime the tower is a ring that may have zero divisors, but Euclid's algorithm hardly
// ever meets one. When it meets none, its result has at least the degree of the true gcd. So a
// common divisor of that degree, recovered from enough primes, is the gcd.
func (e *Extension) gcdModular(f, g Poly) Poly {
	var (
		moduli []number.Modulus
		images [][]uint64
	)
	for used := 0; ; {
		batch := make([][]uint64, 2+used/2)
		e.Meter().Parallel(len(batch), func(i int) {
			s := specialization{Ring: zp.Over(e.Meter(), number.Prime(used+i))}
			work.Try(work.ErrDivisionByZero, func() { batch[i] = s.gcd(e, f, g) })
		})
		for i, image := range batch {
			if image == nil || len(images) > 0 && len(image) > len(images[0]) {
				continue
			}
			if len(images) > 0 && len(image) < len(images[0]) {
				moduli, images = nil, nil
			}
			moduli, images = append(moduli, number.Prime(used+i)), append(images, image)
		}
		used += len(batch)
		if coordinates, ok := recoverRationals(e.Meter(), moduli, images); ok {
			if d, ok := e.commonDivisor(coordinates, f, g); ok {
				return d
			}
		}
	}
}

// commonDivisor returns the polynomial whose coefficients have these coordinates over the ground,
// and whether it divides f and g.
func (e *Extension) commonDivisor(coordinates []Elem, f, g Poly) (Poly, bool) {
	var d Poly
	for v := range slices.Chunk(coordinates, RelativeDegree(Ground(e), e)) {
		d = append(d, FromCoordinates(Ground(e), e, v))
	}
	r := PolysOver(e)
	return d, len(r.Rem(g, d)) == 0 && len(r.Rem(f, d)) == 0
}

// recoverRationals returns short rationals with these images, if they are plausible. They mostly share
// a denominator, and once that is known an image times it is already its numerator.
func recoverRationals(m *work.Meter, moduli []number.Modulus, images [][]uint64) ([]Elem, bool) {
	if len(images) == 0 {
		return nil, false
	}
	crt, residues := number.NewCRT(moduli), make([]uint64, len(images))
	rationals := make([]Elem, len(images[0]))
	modulus, den := crt.Modulus(), big.NewInt(1)
	for j := range rationals {
		m.Check()
		for i, image := range images {
			residues[i] = moduli[i].Mul(image[j], moduli[i].Big(den))
		}
		scaled := crt.Signed(residues)
		q, ok := number.FromInt(scaled), scaled.BitLen()+48 < modulus.BitLen()
		if !ok {
			q, ok = number.Reconstruct(scaled, modulus)
		}
		// A random residue is often some fraction, but one that needs the whole modulus.
		if !ok || q.Num().BitLen()+q.Den().BitLen()+16 > modulus.BitLen() {
			return nil, false
		}
		rationals[j], den = q.Div(number.FromInt(den)), new(big.Int).Mul(den, q.Den())
	}
	return rationals, true
}

// A specialization maps the ground field modulo a prime, with a residue for each parameter. Where
// that meets a pole or a zero divisor, its methods fail with work.ErrDivisionByZero.
type specialization struct {
	zp.Ring
	parameter func(name string) uint64
}

// ground returns the residue of a rational or a Fraction, unless it has a pole.
func (s specialization) ground(a Elem) (uint64, bool) {
	s.Meter.Check()
	fraction, isFraction := a.(Fraction)
	if !isFraction {
		return s.Mod.Rat(rat(a))
	}
	value, ok := fraction.Num().EvalMod(s.Mod, s.parameter)
	for _, power := range fraction.Den() {
		d, _ := power.Base.EvalMod(s.Mod, s.parameter)
		if d == 0 {
			return 0, false
		}
		value = s.Mod.Mul(value, s.Mod.Pow(s.Mod.Inv(d), uint64(power.Exp)))
	}
	return value, ok
}

// gcd returns the coordinates of the coefficients of the monic gcd of the images of f and g.
func (s specialization) gcd(e *Extension, f, g Poly) []uint64 {
	r, a, b := PolysOver(s.tower(e)), s.overTower(e, f), s.overTower(e, g)
	if len(a) < len(f) || len(b) < len(g) {
		work.Throw(work.ErrDivisionByZero)
	}
	var image []uint64
	for _, c := range r.euclid(a, b) {
		image = appendResidues(image, r.K, c)
	}
	return image
}

// tower returns the image of e.
func (s specialization) tower(e *Extension) Field {
	if base, ok := e.base.(*Extension); ok {
		return Extend(s.tower(base), s.overTower(base, e.minimal))
	}
	minimal := s.overGround(e.minimal)
	return &residueRing{s.Ring, minimal, s.Modulo(minimal)}
}

// overTower maps a polynomial over e to one over s.tower(e).
func (s specialization) overTower(e *Extension, f Poly) Poly {
	image, length := make(Poly, len(f)), 0
	for i, c := range f {
		var size int
		if base, ok := e.base.(*Extension); ok {
			a := s.overTower(base, c.(Poly))
			image[i], size = a, len(a)
		} else {
			a := s.overGround(c.(Poly))
			image[i], size = a, len(a)
		}
		if size > 0 {
			length = i + 1
		}
	}
	return image[:length]
}

func (s specialization) overGround(f Poly) zp.Poly {
	image := make(zp.Poly, len(f))
	for i, c := range f {
		var ok bool
		if image[i], ok = s.ground(c); !ok {
			work.Throw(work.ErrDivisionByZero)
		}
	}
	return zp.Trim(image)
}

// appendResidues appends the coordinates of an element of a specialized tower.
func appendResidues(v []uint64, k Field, a Elem) []uint64 {
	e, ok := k.(*Extension)
	if !ok {
		words := a.(zp.Poly)
		return append(append(v, words...), make([]uint64, len(k.(*residueRing).minimal)-1-len(words))...)
	}
	for i := range e.Degree() {
		v = appendResidues(v, e.base, e.ring.Coeff(a.(Poly), i))
	}
	return v
}
