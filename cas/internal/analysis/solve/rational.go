package solve

import (
	"cmp"
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/linear"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/system"
	"github.com/laurent/laurent/cas/internal/solver/variety"
	"github.com/laurent/laurent/cas/internal/work"
)

// inverseName is the unknown that stands for one over the denominators.
const inverseName = "the inverse"

// rational returns the common zeros of the numerators of some rational functions, at which those of a second list
// have no pole.
func (s *solver) rational(equations []scalar.Scalar, unknowns []string, defined []scalar.Scalar) []point {
	a := s.a
	if rows, ok := Linear(a, equations, unknowns); ok {
		return s.linear(rows)
	}
	frame := a.Frame(equations...)
	names := append(slices.Clone(unknowns), inverseName)
	space := variety.NewSpace(frame.Field(), names, frame.InAll(equations))
	generators := seq.Map(frame.InAll(equations), space.Numerator)
	if poles := space.Poles(frame.InAll(defined)...); len(poles) > 0 {
		product := poly.Var(inverseName) // Rabinowitsch's trick
		for _, p := range poles {
			product = poly.Mul(a.Meter(), product, p)
		}
		generators = append(generators, poly.AddConstant(product, number.Int(-1)))
	} else {
		names = unknowns
	}
	basis := s.basis(frame, space, generators, names)
	if len(basis) == 1 && len(basis[0].coeffs) == 1 && slices.Max(basis[0].exps[0]) == 0 {
		return nil
	}

	// The coefficients need a smaller field than the equations, which hold the unknowns.
	frame = a.Frame(slices.Concat(seq.Map(basis, func(p polynomial) []scalar.Scalar { return p.coeffs })...)...)
	rules := seq.Map(basis, func(p polynomial) system.Rule { return p.rule(frame) })
	if !system.IsFinite(len(names), rules) {
		s.failInfinite()
	}
	var points []point
	for _, p := range system.Points(frame.Field(), len(names), rules) {
		for _, conjugate := range frame.Conjugates(p.K) {
			points = append(points, conjugate.OutAll(p.Values[:len(unknowns)]))
		}
	}
	return points
}

func (s *solver) failInfinite() {
	where, advice := "", "Add an equation, or leave out an unknown to find the others in terms of it"
	if len(s.a.Provisos(s.nonzero...)) > 0 {
		where = " for general values of the parameters"
	}
	if len(s.Unknowns) == 1 {
		advice = "The equations hold for every " + s.Unknowns[0]
	}
	work.FailAs(ErrInfinite, "there are infinitely many complex solutions%s. %s", where, advice)
}

// A polynomial in the unknowns has its leading term first.
type polynomial struct {
	exps   [][]int
	coeffs []scalar.Scalar
}

func (p polynomial) rule(frame *scalar.Frame) system.Rule {
	k, r := frame.Field(), system.Rule{Lead: p.exps[0]}
	scale := k.Neg(k.Inv(frame.In(p.coeffs[0])))
	for i, c := range p.coeffs[1:] {
		r.Tail = append(r.Tail, system.Term{Exps: p.exps[i+1], Coeff: k.Mul(scale, frame.In(c))})
	}
	return r
}

// basis returns a minimal Gröbner basis over the field of the parameters, and assumes that its leading coefficients
// are not zero. Its elements are in the ideal at all their values, and no reduction divides by anything else. So it
// stays a basis, and the solutions neither escape nor appear.
func (s *solver) basis(frame *scalar.Frame, space *variety.Space, generators []*poly.Poly,
	names []string) []polynomial {
	found, compare := space.Basis(generators)
	var all []polynomial
	for _, f := range found {
		monomials, coeffs, exps := collect(s.a.Meter(), f, names)
		places := matrix.Span(0, len(monomials))
		slices.SortFunc(places, func(i, j int) int { return compare(monomials[j], monomials[i]) })
		var p polynomial
		for _, i := range places {
			if c := frame.Out(space.Elem(coeffs[i])); !c.IsPlainZero() {
				p.exps, p.coeffs = append(p.exps, exps[i]), append(p.coeffs, c)
			}
		}
		if p.exps != nil {
			all = append(all, p)
		}
	}
	// Of those with one leading monomial, the one that needs the least proviso is kept.
	cost := func(p polynomial) int {
		if s.a.IsConstant(p.coeffs[0]) {
			return 0
		}
		return len(p.coeffs[0].Key())
	}
	slices.SortStableFunc(all, func(p, q polynomial) int {
		return cmp.Or(slices.Compare(p.exps[0], q.exps[0]), cmp.Compare(cost(p), cost(q)))
	})
	var basis []polynomial
	for _, p := range all {
		if !slices.ContainsFunc(basis, func(q polynomial) bool { return system.Divides(q.exps[0], p.exps[0]) }) &&
			s.isNonzero(p.coeffs[0]) {
			basis = append(basis, p)
		}
	}
	return basis
}

// collect returns the terms of p as a polynomial in some of its variables.
func collect(m *work.Meter, p *poly.Poly, names []string) (monomials, coeffs []*poly.Poly, exps [][]int) {
	monomials, parts := poly.Group(p, func(v string) bool { return slices.Contains(names, v) })
	for i, monomial := range monomials {
		c, _ := poly.DivExact(m, parts[i], monomial)
		coeffs, exps = append(coeffs, c), append(exps, seq.Map(names, monomial.Degree))
	}
	return monomials, coeffs, exps
}

// Linear returns the matrix of some equations with their right sides as its last column, if they are linear.
func Linear(a *scalar.Algebra, equations []scalar.Scalar, unknowns []string) (rows [][]scalar.Scalar, ok bool) {
	for _, f := range equations {
		row := make([]scalar.Scalar, len(unknowns)+1)
		for j, name := range unknowns {
			coeffs, ok := a.Coeffs(f, name)
			if !ok || len(coeffs) > 2 {
				return nil, false
			}
			if len(coeffs) == 2 {
				f, row[j] = coeffs[0], coeffs[1]
			}
			if slices.ContainsFunc(a.Symbols(row[j]), func(name string) bool {
				return slices.Contains(unknowns, name)
			}) {
				return nil, false
			}
		}
		row[len(unknowns)] = a.Neg(f)
		rows = append(rows, row)
	}
	return rows, true
}

// linear solves by elimination, which is far quicker than a Gröbner basis where there are many parameters.
func (s *solver) linear(rows [][]scalar.Scalar) []point {
	frame, n := s.a.Frame(slices.Concat(rows...)...), len(rows[0])-1
	m := frame.InRows(rows)
	e := m.Echelon()
	consistent := !slices.Contains(e.Cols, n)
	pivots := &matrix.Echelon{Rows: e.Rows, Cols: matrix.Span(0, len(e.Cols)), Minor: e.Minor}
	s.nonzero = append(s.nonzero, linear.RankProvisos(frame, m.SelectCols(e.Cols), pivots)...)
	if !consistent {
		return nil
	}
	if len(e.Cols) < n {
		s.failInfinite()
	}
	return []point{frame.OutAll(e.Form.Col(n)[:n])}
}
