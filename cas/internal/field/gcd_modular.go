package field

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/number"
	"github.com/laurent/laurent/cas/internal/poly/zp"
	"github.com/laurent/laurent/cas/internal/work"
)

// gcdModular is the gcd over a number field (Encarnación 1995; van Hoeij and Monagan 2002).
//
// Modulo a prime the tower is a ring that may have zero divisors, but Euclid's algorithm hardly
// ever meets one. When it meets none, its result has at least the degree of the true gcd. So a
// common divisor of that degree, recovered from enough primes, is the gcd.
func (e *Extension) gcdModular(f, g Poly) Poly {
	r := PolysOver(e)
	var (
		moduli []number.Modulus
		images [][]uint64
	)
	for used := 0; ; {
		batch := make([][]uint64, 2+used/2)
		e.Meter().Parallel(len(batch), func(i int) { batch[i] = e.gcdImage(number.Prime(used+i), f, g) })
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
		if d, ok := e.reconstruct(moduli, images); ok && len(r.Rem(g, d)) == 0 && len(r.Rem(f, d)) == 0 {
			return d
		}
	}
}

// gcdImage returns the coordinates of the coefficients of the gcd modulo p, or nil if p is bad.
func (e *Extension) gcdImage(p number.Modulus, f, g Poly) (image []uint64) {
	work.Try(work.ErrDivisionByZero, func() {
		r := PolysOver(e.modulo(p))
		a, b := e.reduceAll(p, f), e.reduceAll(p, g)
		if len(a) < len(f) || len(b) < len(g) {
			return
		}
		for _, c := range r.euclid(a, b) {
			image = appendResidues(image, r.K, c)
		}
	})
	return image
}

// reconstruct returns the polynomial whose coordinates are the smallest rationals with these images.
func (e *Extension) reconstruct(moduli []number.Modulus, images [][]uint64) (Poly, bool) {
	if len(images) == 0 {
		return nil, false
	}
	crt, residues := number.NewCRT(moduli), make([]uint64, len(images))
	coordinates := make([]Elem, len(images[0]))
	for j := range coordinates {
		e.Meter().Check()
		for i, image := range images {
			residues[i] = image[j]
		}
		// A random residue is often some fraction, but one that needs the whole modulus.
		q, ok := number.Reconstruct(crt.Signed(residues), crt.Modulus())
		if !ok || q.Num().BitLen()+q.Den().BitLen()+16 > crt.Modulus().BitLen() {
			return nil, false
		}
		coordinates[j] = q
	}
	var d Poly
	for v := range slices.Chunk(coordinates, RelativeDegree(Ground(e), e)) {
		d = append(d, FromCoordinates(Ground(e), e, v))
	}
	return d, true
}

// modulo returns a number field modulo p. Like reduceAll, it fails with work.ErrDivisionByZero if p
// divides a denominator.
func (e *Extension) modulo(p number.Modulus) Field {
	if base, ok := e.base.(*Extension); ok {
		return Extend(base.modulo(p), base.reduceAll(p, e.minimal))
	}
	ring, minimal := zp.Over(e.Meter(), p), reduceRationals(p, e.minimal)
	return &residueRing{ring, minimal, ring.Modulo(minimal)}
}

// reduceAll maps a polynomial over e to one over e.modulo(p).
func (e *Extension) reduceAll(p number.Modulus, f Poly) Poly {
	image, length := make(Poly, len(f)), 0
	for i, c := range f {
		e.Meter().Check()
		var size int
		if base, ok := e.base.(*Extension); ok {
			a := base.reduceAll(p, c.(Poly))
			image[i], size = a, len(a)
		} else {
			a := reduceRationals(p, c.(Poly))
			image[i], size = a, len(a)
		}
		if size > 0 {
			length = i + 1
		}
	}
	return image[:length]
}

func reduceRationals(p number.Modulus, f Poly) zp.Poly {
	return zp.Trim(Words(EmbedAll(NewRationals(nil), NewPrime(nil, p), f)))
}

// appendResidues appends the coordinates of an element of a number field modulo a prime.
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
