package field

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/poly/factor"
	"github.com/laurent/laurent/cas/internal/arith/poly/zp"
)

// A PolyPower is a monic polynomial with its multiplicity.
type PolyPower struct {
	Base Poly
	Exp  int
}

// Factor returns the irreducible factors of f over k, in the order of Polys.Compare.
// A constant has none.
func Factor(k Field, f Poly) []PolyPower {
	r := PolysOver(k)
	if f.Degree() <= 1 {
		return SquareFree(k, f)
	}
	var factors []PolyPower
	switch k := k.(type) {
	case *Prime:
		factors = fromWordPowers(k.polys().Factor(Words(f)))
	case *Extension:
		for _, part := range SquareFree(k, f) {
			for _, g := range k.irreducibles(part.Base) {
				factors = append(factors, PolyPower{g, part.Exp})
			}
		}
	default:
		factors = r.factorCleared(f, factor.Complete)
	}
	slices.SortFunc(factors, func(a, b PolyPower) int { return r.Compare(a.Base, b.Base) })
	return factors
}

// SquareFree returns, for each multiplicity in ascending order, the product of the irreducible
// factors that occur so often in f. It costs far less than Factor.
func SquareFree(k Field, f Poly) []PolyPower {
	r := PolysOver(k)
	switch {
	case f.Degree() < 1:
		return nil
	case f.Degree() == 1:
		return []PolyPower{{r.Monic(f), 1}}
	}
	var parts []PolyPower
	switch k := k.(type) {
	case *Prime:
		parts = fromWordPowers(k.polys().SquareFree(Words(f)))
	case *Extension:
		parts = k.squareFree(r.Monic(f))
	default:
		parts = r.factorCleared(f, factor.SquareFree)
	}
	slices.SortFunc(parts, func(a, b PolyPower) int { return a.Exp - b.Exp })
	return parts
}

// squareFree peels one multiplicity at a time from the monic f (Musser 1971). What remains is 1,
// or a p-th power in characteristic p.
func (e *Extension) squareFree(f Poly) []PolyPower {
	var parts []PolyPower
	if below, ok := e.descend(f); ok {
		for _, part := range SquareFree(e.base, below) {
			parts = append(parts, PolyPower{EmbedAll(e.base, e, part.Base), part.Exp})
		}
		return parts
	}
	r := PolysOver(e)
	rest := r.GCD(f, r.Diff(f))
	radical := r.Quo(f, rest)
	for exp := 1; radical.Degree() > 0; exp++ {
		higher := r.GCD(radical, rest)
		if higher.Degree() < radical.Degree() {
			parts = append(parts, PolyPower{r.Quo(radical, higher), exp})
		}
		radical, rest = higher, r.Quo(rest, higher)
	}
	if rest.Degree() > 0 {
		parts = append(parts, e.squareFreeOfPower(rest)...)
	}
	return parts
}

// descend returns f as a polynomial over the base, if its coefficients lie there.
func (e *Extension) descend(f Poly) (Poly, bool) {
	if slices.ContainsFunc(f, func(c Elem) bool { return len(c.(Poly)) > 1 }) {
		return nil, false
	}
	return Map(f, func(c Elem) Elem { return e.ring.Coeff(c.(Poly), 0) }), true
}

func (k *Prime) polys() zp.Ring { return zp.Over(k.meter, k.modulus) }

func fromWords(words []uint64) Poly {
	f := make(Poly, len(words))
	for i, w := range words {
		f[i] = w
	}
	return f
}

func fromWordPowers(powers []zp.Power) []PolyPower {
	factors := make([]PolyPower, len(powers))
	for i, p := range powers {
		factors[i] = PolyPower{fromWords(p.Base), p.Exp}
	}
	return factors
}
