package operator

import (
	"maps"
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// longestQuote is the length that suits a part of a message.
const longestQuote = 100

// Brief returns x for a message.
func (r Ring) Brief(x *Operator) string { return r.A.Quote(x, longestQuote) }

// Pointwise applies f to the value of x at each occupation. It reports false unless x is a function of the numbers.
func (r Ring) Pointwise(x *Operator, f func(scalar.Scalar, Occupations) scalar.Scalar) (*Operator, bool) {
	diagonal, fault := r.Diagonal(x)
	if fault != nil {
		return nil, false
	}
	return r.Collect(r.Tabulate(Term{}, nil, FiniteModes(r.A, diagonal), func(at Occupations, _ []Term) []Term {
		return []Term{{Coeff: f(r.A.Subs(diagonal, at), at)}}
	})), true
}

// Inverse returns 1/x. That is known for a function of the numbers, times shifts of rotors, and for any operator of
// fermions and spins.
func (r Ring) Inverse(x *Operator) *Operator {
	reciprocal := func(c scalar.Scalar, at Occupations) scalar.Scalar { return r.reciprocal(x, c, at) }
	if inverse, ok := r.Pointwise(x, reciprocal); ok {
		return inverse
	}
	if groups := x.ByShift(); len(groups) == 1 {
		t := groups[0][0]
		shifts := slices.DeleteFunc(slices.Clone(t.Factors), func(f Factor) bool { return f.Mode.Kind != Rotor })
		back := r.Adjoint(newTerm(shifts, nil, scalar.Int(1)).Operator())
		if inverse, ok := r.Pointwise(r.Mul(x, back), reciprocal); ok {
			return r.Mul(back, inverse)
		}
	}
	if fault := r.unbounded(x); fault != nil {
		work.FailAs(work.ErrDivisionByZero, "cannot divide by %s: it has no inverse that is a sum of products of "+
			"operators, because of the term %s. For a series, add an order term, as in 1/(1 + g*X + O(g^3))",
			r.Brief(x), r.Brief(fault))
	}
	p := r.minimalPolynomial(x)
	scale := r.A.Neg(r.reciprocal(x, p[0], nil))
	return r.Mul(Constant(scale), r.Polynomial(p[1:], x))
}

// reciprocal returns 1/c, where c is the value of x at some occupations.
func (r Ring) reciprocal(x *Operator, c scalar.Scalar, at Occupations) scalar.Scalar {
	refuse := func() {
		where := "has the eigenvalue 0"
		if len(at) > 0 {
			where = "is 0 where " + Describe(r.A, at)
		}
		work.FailAs(work.ErrDivisionByZero, "cannot divide by %s: it %s, so it has no inverse", r.Brief(x), where)
	}
	if r.A.IsZero(c) {
		refuse()
	}
	if len(Numbers(r.A, c)) > 0 {
		for _, f := range factorsOf(r.A, c) {
			if zero := zeroOf(r.A, f); zero != nil {
				maps.Copy(zero, at)
				at = zero
				refuse()
			}
			if mayVanish(r.A, f) {
				r.Nonzero(f)
			}
		}
	}
	return r.A.Inv(c)
}

// unbounded returns a term that shifts a boson or a rotor, or has a free operator. If there is none, x acts as a
// matrix of finite size.
func (r Ring) unbounded(x *Operator) *Operator {
	for _, t := range x.Terms {
		if t.Word != nil || slices.ContainsFunc(t.Factors, func(f Factor) bool { return !f.Mode.isFinite() }) {
			return t.Operator()
		}
	}
	return nil
}

// Polynomial returns the value at x of the polynomial with some coefficients, lowest first.
func (r Ring) Polynomial(coeffs []scalar.Scalar, x *Operator) *Operator {
	value := Zero
	for _, c := range slices.Backward(coeffs) {
		value = r.Add(r.Mul(value, x), Constant(c))
	}
	return value
}

// minimalPolynomial returns the coefficients of the first relation between the powers of a bounded x, lowest first.
func (r Ring) minimalPolynomial(x *Operator) []scalar.Scalar {
	type row struct {
		value  *Operator // its first coefficient is 1
		coeffs []scalar.Scalar
	}
	a := r.A
	var rows []row
	for next := (row{Constant(scalar.Int(1)), []scalar.Scalar{scalar.Int(1)}}); ; {
		for _, old := range rows {
			c := a.Neg(next.value.Coeff(old.value.Terms[0].key))
			next.value = r.Add(next.value, r.Scale(old.value, c))
			for i, d := range old.coeffs {
				next.coeffs[i] = a.Add(next.coeffs[i], a.Mul(c, d))
			}
		}
		if r.IsZero(next.value) {
			return next.coeffs
		}
		scale := a.Inv(next.value.Terms[0].Coeff)
		for i, c := range next.coeffs {
			next.coeffs[i] = a.Mul(scale, c)
		}
		next.value = r.Scale(next.value, scale)
		rows = append(rows, next)
		next = row{r.Mul(next.value, x), slices.Concat([]scalar.Scalar{{}}, next.coeffs)}
	}
}

// Coeff returns that of the term with a key.
func (x *Operator) Coeff(key string) (c scalar.Scalar) {
	if i, found := slices.BinarySearchFunc(x.Terms, key, func(t Term, key string) int {
		return strings.Compare(t.key, key)
	}); found {
		c = x.Terms[i].Coeff
	}
	return c
}

// variable is that of a minimal polynomial. No user can write it.
const variable = "the operator"

// Apply returns f(x), for a function of the numbers or an operator of fermions and spins. The latter is Hermite's
// polynomial, which agrees with f at the eigenvalues.
func (r Ring) Apply(f func(scalar.Scalar) scalar.Scalar, x *Operator) *Operator {
	if value, ok := r.Pointwise(x, func(c scalar.Scalar, _ Occupations) scalar.Scalar { return f(c) }); ok {
		return value
	}
	if fault := r.unbounded(x); fault != nil {
		work.Fail("this function of %s is no sum of products of operators, because of the term %s. "+
			"For its series, add an order term, as in exp(g*X + O(g^5))", r.Brief(x), r.Brief(fault))
	}
	a := r.A
	p := r.minimalPolynomial(x)
	nodes := a.Roots(a.Div(a.FromCoeffs(p, variable), p[len(p)-1]), variable)
	value := Zero
	for i, d := range slices.Backward(a.DividedDifferences(f, nodes)) {
		value = r.Add(r.Mul(value, r.Sub(x, Constant(nodes[i]))), Constant(d))
	}
	return value
}
