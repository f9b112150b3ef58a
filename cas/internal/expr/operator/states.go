package operator

import (
	"maps"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// Ladders returns t without its middle.
func (t Term) Ladders() Term {
	factors := slices.Clone(t.Factors)
	for i := range factors {
		factors[i].Power = 0
	}
	return newTerm(factors, t.Word, scalar.Int(1))
}

// ByLadders groups the terms that differ only in their middles.
func ByLadders(terms []Term) [][]Term {
	return groupBy(terms, func(t Term) string { return t.Ladders().key })
}

// Separate writes t as a product of a term in some modes, which has the coefficient, and one in the others.
func (r Ring) Separate(t Term, inside func(*Mode) bool) (in, out Term) {
	var ours, theirs []Factor
	passed, coeff := false, t.Coeff
	for _, f := range t.Factors {
		if !inside(f.Mode) {
			theirs, passed = append(theirs, f), passed != f.isOdd()
			continue
		}
		ours = append(ours, f)
		if passed && f.isOdd() {
			coeff = r.A.Neg(coeff)
		}
	}
	if slices.ContainsFunc(t.Word, inside) {
		return newTerm(ours, t.Word, coeff), newTerm(theirs, nil, scalar.Int(1))
	}
	return newTerm(ours, nil, coeff), newTerm(theirs, t.Word, scalar.Int(1))
}

// IsOdd reports whether t has an odd number of fermion operators.
func (t Term) IsOdd() (odd bool) {
	for _, f := range t.Factors {
		odd = odd != f.isOdd()
	}
	return odd
}

// Amplitude returns the factor that t gives a state, apart from the sign of its fermions, in the basis a†ⁿ|0>. That
// basis is not normalised, and so has no square roots. Modes that are given no occupation stay in the result as
// symbols, and must have no factor.
func (r Ring) Amplitude(t Term, at Occupations) scalar.Scalar {
	a, middle := r.A, Occupations{}
	var factors []scalar.Scalar
	for _, f := range t.Factors {
		n := at[f.Mode.Symbol]
		low := a.Sub(n, scalar.Int(f.Down))
		if level, ok := a.Sub(low, scalar.FromRat(f.Mode.Occupation(0))).Int(); ok {
			if !f.Mode.Has(level) || !f.Mode.Has(level+f.Up) {
				return scalar.Scalar{}
			}
		} else {
			for level := range f.overlap() { // its coefficient is singular below the vacuum
				r.Nonzero(a.Sub(n, scalar.Int(f.Down-1-level)))
			}
		}
		middle[f.Mode.Symbol] = low
		factors = append(factors, r.rungsFrom(f.Mode, low, f.Down), a.PowInt(low, f.Power))
	}
	c := t.Coeff
	if numbers := Numbers(a, c); len(numbers) > 0 {
		values := Occupations{}
		for _, symbol := range numbers {
			if n, given := at[symbol]; given {
				values[symbol] = n
			}
		}
		where := maps.Clone(values)
		maps.Copy(values, middle)
		if !work.Try(work.ErrDivisionByZero, func() { c = a.Subs(c, values) }) {
			work.FailAs(work.ErrDivisionByZero, "the operator has a pole where %s. In a result of effective that is a "+
				"resonance: this state is degenerate with one that it is coupled to. Use eigen on matrix_of(...)", Describe(a, where))
		}
	}
	return a.Product(append(factors, c)...)
}

// Weight returns the squared length of the state that a factor leads to from a level, over that of the state there.
func (f Factor) Weight(level int) number.Rat {
	if f.Shift() < 0 {
		return f.Mode.rungs(level+f.Shift(), -f.Shift()).Inv()
	}
	return f.Mode.rungs(level, f.Shift())
}

// Expect returns the diagonal element of x at some occupations. It is an operator in the other modes.
func (r Ring) Expect(x *Operator, at Occupations) *Operator {
	var terms []Term
	for _, t := range x.Terms {
		r.A.Meter().Check()
		in, out := r.Separate(t, func(m *Mode) bool { _, given := at[m.Symbol]; return given })
		if !in.Shifts() {
			terms = append(terms, out.Times(r.Amplitude(in, at)))
		}
	}
	return r.Collect(terms)
}

// mostCartesian is the number of terms beyond which Cartesian gives up.
const mostCartesian = 1 << 14

// Cartesian writes x in Sx and Sy, if that takes no more terms than S⁺ and S⁻ do. The result is only to be shown: for
// the spins that it lists by their symbols, Up stands for Sx and Down for Sy.
func (r Ring) Cartesian(x *Operator) (*Operator, map[string]bool) {
	plain, modes := map[string]bool{}, []*Mode{}
	for _, t := range x.Terms {
		for _, f := range t.Factors {
			if f.Mode.Kind != Spin || f.Shift() == 0 {
				continue
			}
			was, seen := plain[f.Mode.Symbol]
			if !seen {
				was, modes = true, append(modes, f.Mode)
			}
			plain[f.Mode.Symbol] = was && f.Up+f.Down+f.Power == 1
		}
	}
	terms := x.Terms
	for _, m := range modes {
		if !plain[m.Symbol] {
			continue
		}
		var next []Term
		for _, t := range terms {
			shift := t.factor(m).Shift()
			if shift == 0 {
				next = append(next, t)
				continue
			}
			turned := r.A.Product(t.Coeff, r.A.I(), scalar.Int(shift))
			next = append(next, t.with(Factor{Mode: m, Up: 1}, t.Coeff), t.with(Factor{Mode: m, Down: 1}, turned))
		}
		if terms = r.merge(next); len(terms) > mostCartesian {
			return x, nil
		}
	}
	if len(terms) > len(x.Terms) {
		return x, nil
	}
	return &Operator{terms}, plain
}
