package system

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/work"
)

// A quotient is the algebra of polynomials modulo some rules. Its basis is the monomials that no rule rewrites.
type quotient struct {
	k     field.Field
	rules []Rule
	basis [][]int
	// vanishing, in a local algebra, has for each power of the parameter a degree from which the monomials have no
	// term through that power.
	vanishing []int
	forms     map[string][]field.Elem
}

// newQuotient takes rules that leave finitely many monomials, and 1 among them.
func newQuotient(k field.Field, unknowns int, rules []Rule) *quotient {
	q := &quotient{k: k, rules: rules, basis: [][]int{make([]int, unknowns)}, forms: map[string][]field.Elem{}}
	seen := map[string]bool{}
	for i := 0; i < len(q.basis); i++ {
		size := float64(len(q.basis))
		work.Within(size*size, k.Meter().Limits().Entries, "entries", "the square of the number of solutions")
		for j := range unknowns {
			if m := raised(q.basis[i], j, 1); !seen[keyOf(m, 0)] && q.ruleFor(m) == nil {
				seen[keyOf(m, 0)], q.basis = true, append(q.basis, m)
			}
		}
	}
	for i, m := range q.basis {
		unit := field.Zeros(k, len(q.basis))
		unit[i] = k.One()
		q.forms[keyOf(m, 0)] = unit
	}
	return q
}

// ruleFor returns the shortest rule that rewrites a monomial, or nil.
func (q *quotient) ruleFor(m []int) (best *Rule) {
	for i, r := range q.rules {
		if Divides(r.Lead, m) && (best == nil || len(r.Tail) < len(best.Tail)) {
			best = &q.rules[i]
		}
	}
	return best
}

// form returns the coefficient of a power of the parameter in the normal form of a monomial, or nil for zero.
func (q *quotient) form(m []int, power int) []field.Elem {
	if power < 0 || q.vanishing != nil && degreeOf(m) >= q.vanishing[power] {
		return nil
	}
	key := keyOf(m, power)
	form, known := q.forms[key]
	if known {
		return form
	}
	q.k.Meter().Check()
	if r := q.ruleFor(m); r != nil {
		cofactor := times(m, r.Lead, -1)
		var coeffs []field.Elem
		var forms [][]field.Elem
		for _, t := range r.Tail {
			if f := q.form(times(cofactor, t.Exps, 1), power-t.Power); f != nil {
				coeffs, forms = append(coeffs, t.Coeff), append(forms, f)
			}
		}
		if forms != nil {
			form = matrix.FromColumns(q.k, len(q.basis), forms...).Apply(coeffs)
		}
	}
	if !slices.ContainsFunc(form, func(c field.Elem) bool { return !q.k.IsZero(c) }) {
		form = nil
	}
	q.forms[key] = form
	return form
}

// multiplication returns one term of the matrix that multiplies by an unknown.
func (q *quotient) multiplication(unknown, power int) *matrix.Matrix {
	m := matrix.Zero(q.k, len(q.basis), len(q.basis))
	for j, b := range q.basis {
		for i, c := range q.form(raised(b, unknown, 1), power) {
			m.Set(i, j, c)
		}
	}
	return m
}
