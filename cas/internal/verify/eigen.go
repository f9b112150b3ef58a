package verify

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// An Eigenproblem is A v = λ v or, if it has Coeffs, the sum of Coeffs[i] λ^i v = 0.
type Eigenproblem struct {
	Place
	A      [][]scalar.Scalar
	Coeffs [][][]scalar.Scalar
	// AnyValuation is for vectors of length 1 under an overlap, which need not start at the power 0.
	AnyValuation bool
}

// Pairs substitutes each vector, which is nil where it is missing. The value of a missing one must be that
// of another vector. Each pair is checked in its own field, so conjugates never meet.
func (p Eigenproblem) Pairs(values []*expand.Series, vectors [][]*expand.Series) {
	prec, pole := reach(p.read(values))
	what, matrices := "A*v - value*v", [][][]scalar.Scalar{p.A}
	if p.Coeffs != nil {
		what, matrices = "the residual of an eigenvector", p.Coeffs
	}
	prec = prec.Add(pole.Mul(number.Int(len(matrices) - 1)))
	terms := seq.Map(matrices, func(m [][]scalar.Scalar) *table { return p.expand(m, prec) })
	for i, vector := range vectors {
		p.Alg.Meter().Report("verify", i, len(vectors))
		if vector == nil {
			if i == 0 || !values[i].Equal(p.Alg, values[i-1]) {
				work.Fail("eigenvalue %d has no eigenvector", i+1)
			}
			continue
		}
		value, row := p.read(values[i:i+1]), p.read(vector)
		r := p.ringOf(append([]*table{value, row}, terms...)...)
		v, lambda := r.matrix(row).Transpose(), r.matrix(value).Entry(0, 0)
		if !p.AnyValuation && (v.IsZero() || v.Val != 0) {
			work.Fail("eigenvector %d does not have valuation 0", i+1)
		}
		m := r.matrix(terms[len(terms)-1])
		if p.Coeffs == nil {
			m = m.AddScalar(lambda.Neg())
		}
		for _, coeff := range slices.Backward(terms[:len(terms)-1]) {
			m = m.Times(lambda).Add(r.matrix(coeff))
		}
		r.vanishes(what, m.Mul(v))
	}
}

// Complete checks the number of the eigenvalues. If their sum needs no splitting field it checks that too,
// so that none stands in for another.
func (p Eigenproblem) Complete(values []*expand.Series) {
	count, top, next := p.characteristic()
	if len(values) != count {
		work.Fail("there are %d eigenvalues, but there should be %d", len(values), count)
	}
	row := p.read(values)
	if count == 0 || slices.ContainsFunc(slices.Concat(row.terms...), p.isAlgebraic) {
		return
	}
	prec, _ := reach(row)
	tables := []*table{row, p.expand(next, prec)}
	if top != nil {
		tables = append(tables, p.expand(top, prec))
	}
	r := p.ringOf(tables...)
	m, each := r.matrix(tables[1]), r.matrix(row)
	if top != nil {
		m = r.matrix(tables[2]).Solve(m, r.power(prec)).Neg()
	}
	rest := m.Trace()
	for j := range each.Cols {
		rest = rest.Sub(each.Entry(0, j))
	}
	r.vanishes("the trace less the sum of the eigenvalues", series.Identity(rest.K, 1).Times(rest))
}

func (p Place) isAlgebraic(term expand.Term) bool {
	return slices.ContainsFunc(term.Coeff.Variables(), func(name string) bool {
		g := p.Alg.Generator(name)
		return g.IsAlgebraic() && g.Kind != scalar.KindI
	})
}

// characteristic returns the number of finite eigenvalues. Their sum is the trace of -top⁻¹ next, or of next
// if top is nil. It takes the determinant only if the highest coefficient is singular at the point.
func (p Eigenproblem) characteristic() (count int, top, next [][]scalar.Scalar) {
	a, n, degree := p.Alg, len(p.A), len(p.Coeffs)-1
	if p.Coeffs == nil {
		return n, nil, p.A
	}
	first := expand.Matrix(a, p.Coeffs[degree], p.Symbol, p.At).Source(1)
	if first.Val == 0 && first.Coeff(0).Rank() == n {
		return n * degree, p.Coeffs[degree], p.Coeffs[degree-1]
	}
	const unknown = "the eigenvalue"
	rows := make([][]scalar.Scalar, n)
	for i := range rows {
		for j := range n {
			byPower := seq.Map(p.Coeffs, func(m [][]scalar.Scalar) scalar.Scalar { return m[i][j] })
			rows[i] = append(rows[i], a.FromCoeffs(byPower, unknown))
		}
	}
	frame := a.Frame(slices.Concat(rows...)...)
	coeffs := a.NeedCoeffs(frame.Out(frame.InRows(rows).Det()), unknown)
	if count = len(coeffs) - 1; count < 1 {
		return count, nil, nil
	}
	return count, nil, [][]scalar.Scalar{{a.Neg(a.Div(coeffs[count-1], coeffs[count]))}}
}

// Orthonormal checks that vectors, given with their conjugates, are orthonormal under a metric, which is
// nil for the identity.
func (p Place) Orthonormal(vectors, conjugates [][]*expand.Series, metric [][]scalar.Scalar) {
	v, w := p.read(vectors...), p.read(conjugates...)
	tables := []*table{v, w}
	if metric != nil {
		prec, pole := reach(v)
		tables = append(tables, p.expand(metric, prec.Add(pole)))
	}
	r := p.ringOf(tables...)
	left := r.matrix(w)
	if metric != nil {
		left = left.Mul(r.matrix(tables[2]))
	}
	r.vanishes("dagger(V)*V - 1", left.Mul(r.matrix(v).Transpose()).Sub(series.Identity(r.frame.Field(), v.rows)))
}

// Roots checks that the polynomial with these coefficients, lowest first, vanishes at each root.
func (p Place) Roots(coeffs []scalar.Scalar, roots []*expand.Series) {
	if len(roots) != len(coeffs)-1 {
		work.Fail("there are %d roots for a polynomial of degree %d", len(roots), len(coeffs)-1)
	}
	prec, pole := reach(p.read(roots))
	terms := p.expand([][]scalar.Scalar{coeffs}, prec.Add(pole.Mul(number.Int(len(roots)))))
	for i := range roots {
		root := p.read(roots[i : i+1])
		r := p.ringOf(terms, root)
		row, y := r.matrix(terms), r.matrix(root)
		value := row.SelectCols([]int{len(roots)})
		for j := len(roots) - 1; j >= 0; j-- {
			value = value.Mul(y).Add(row.SelectCols([]int{j}))
		}
		r.vanishes("the polynomial at a root", value)
	}
}

// Rotation checks that H U = U H' in the columns of the states, through a power, for a U that starts
// as the identity. If dagger is not nil, it is the adjoint of U and must be its inverse.
func (p Place) Rotation(h, effective, u, dagger [][]scalar.Scalar, states []int, order number.Rat) {
	tables := []*table{p.expand(h, order), p.expand(effective, order), p.expand(u, order)}
	if dagger != nil {
		tables = append(tables, p.expand(dagger, order))
	}
	r := p.ringOf(tables...)
	prec, rotation := r.power(order)+1, r.matrix(tables[2])
	identity, columns := series.Identity(rotation.K, len(u)), rotation.SelectCols(states)
	r.vanishes("U - 1 at order 0", rotation.Sub(identity).Truncate(1))
	r.vanishes("H*U - U*H_eff", r.matrix(tables[0]).MulLow(columns, prec).Sub(columns.MulLow(r.matrix(tables[1]),
		prec)))
	if dagger != nil {
		r.vanishes("dagger(U)*U - 1", r.matrix(tables[3]).MulLow(rotation, prec).Sub(identity))
	}
}
