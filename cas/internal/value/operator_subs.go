package value

import (
	"maps"
	"slices"

	"github.com/laurent/laurent/cas/internal/expr/operator"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// subsModes puts values for free operators, which have no relation that a value could break.
func (e *Env) subsModes(v Value, values map[string]Value) Value {
	r, others := e.Operators(), maps.Clone(values)
	x, rest := e.SplitOperator(v)
	modes := r.Modes(x)
	for _, m := range modes {
		given := values[m.Name]
		if given == nil {
			continue
		}
		if m.Kind != operator.Free || m.Index > 0 {
			work.Fail("only a single operator from noncommuting(...) can be given a value, and %s is not one. "+
				"Write a function of it and call that, or use expect or matrix_of", m.Name)
		}
		delete(others, m.Name)
		// The free operator has been moved past the other modes, which its value must then allow.
		y, _ := e.SplitOperator(given)
		for _, n := range r.Modes(y) {
			if slices.ContainsFunc(modes, func(old *operator.Mode) bool {
				return n.Kind != operator.Free && (old.Is(n) || old.Kind == operator.Fermion && n.Kind == old.Kind)
			}) {
				work.Fail("the value of %s must commute with the bosons, fermions, spins and rotors that are there already", m.Name)
			}
		}
	}
	var terms List
	for _, t := range x.Terms {
		ladders, word := r.Separate(t, func(m *operator.Mode) bool { return m.Kind != operator.Free })
		product := List{e.JoinOperator(ladders.Operator(), rest)}
		if len(others) > 0 {
			product[0] = e.Subs(product[0], others)
		}
		for _, m := range word.Word {
			factor, given := values[m.Name]
			if !given {
				factor = operator.Lowering(m)
			}
			product = append(product, factor)
		}
		terms = append(terms, e.Product(product))
	}
	return e.Sum(terms)
}

// subsOperators puts operators for symbols in a scalar. A scalar has forgotten the order of its factors, so they
// must commute.
func (e *Env) subsOperators(v Value, values map[string]Value) Value {
	f, isScalar := AsScalar(v)
	if !isScalar {
		work.Fail("an operator can be put only into a scalar, and this is %s. For a series, use truncate first", Describe(v))
	}
	a, r := e.Alg, e.Operators()
	renamed, diagonal := ExactValues(values), map[string]scalar.Scalar{}
	var names []string
	var given List
	for _, name := range slices.Sorted(maps.Keys(values)) {
		if _, exact := renamed[name]; exact || !a.Depends(f, name) {
			continue
		}
		own := "the value of " + name
		renamed[name], names, given = a.Symbol(own), append(names, own), append(given, values[name])
		if x, rest := e.SplitOperator(values[name]); rest == nil {
			if d, fault := r.Diagonal(x); fault == nil {
				diagonal[own] = d
			}
		}
	}
	f = a.Subs(f, renamed)
	if len(diagonal) == len(names) {
		x := r.FromDiagonal(a.Subs(f, diagonal))
		r.NotePoles(x)
		return e.OfOperator(x)
	}
	for i, x := range given {
		for _, y := range given[:i] {
			if commutator, _ := e.SplitOperator(e.Sub(e.Mul(x, y), e.Mul(y, x))); !r.IsZero(commutator) {
				work.Fail("%s and %s do not commute, and a scalar has no order of factors. Write a function, as in "+
					"f(x, y) = x*y, and call it", e.Brief(y), e.Brief(x))
			}
		}
	}
	return e.evaluate(f, names, given)
}

// evaluate returns f at commuting values of some symbols.
func (e *Env) evaluate(f scalar.Scalar, names []string, values List) Value {
	if len(names) == 0 {
		return f
	}
	coeffs, isPolynomial := e.Alg.Coeffs(f, names[0])
	if !isPolynomial {
		if len(names) > 1 {
			work.Fail("several operators can be put only into a polynomial")
		}
		return e.operatorFunction(values[0], func(v Value) Value { return e.Subs(f, map[string]Value{names[0]: v}) })
	}
	sum := Int(0)
	for _, c := range slices.Backward(coeffs) {
		sum = e.Add(e.Mul(sum, values[0]), e.evaluate(c, names[1:], values[1:]))
	}
	return sum
}
