package verify

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// Eigen checks A v = λ v for each vector, which is nil where it is missing. The value of a missing
// one must be that of another vector. Each pair is checked in its own field, so conjugates never meet.
func (p Place) Eigen(a [][]scalar.Scalar, values []*expand.Series, vectors [][]*expand.Series) {
	if len(values) != len(a) {
		work.Fail("there are %d eigenvalues for a matrix of size %d", len(values), len(a))
	}
	prec, _ := reach(p.read(values))
	terms := p.expand(a, prec)
	for i, vector := range vectors {
		p.Alg.Meter().Report("verify", i, len(vectors))
		if vector == nil {
			if i == 0 || !values[i].Equal(p.Alg, values[i-1]) {
				work.Fail("eigenvalue %d has no eigenvector", i+1)
			}
			continue
		}
		value, row := p.read(values[i:i+1]), p.read(vector)
		r := p.ringOf(terms, value, row)
		v := r.matrix(row).Transpose()
		if v.IsZero() || v.Val != 0 {
			work.Fail("eigenvector %d does not have valuation 0", i+1)
		}
		r.vanishes("A*v - value*v", r.matrix(terms).AddScalar(r.matrix(value).Entry(0, 0).Neg()).Mul(v))
	}
	p.trace(terms, p.read(values))
}

// trace checks that no eigenvalue stands in for another, if their sum needs no splitting field.
func (p Place) trace(a, values *table) {
	for _, term := range slices.Concat(values.terms...) {
		if slices.ContainsFunc(term.Coeff.Variables(), func(name string) bool {
			g := p.Alg.Generator(name)
			return g.IsAlgebraic() && g.Kind != scalar.KindI
		}) {
			return
		}
	}
	r := p.ringOf(a, values)
	rest, row := r.matrix(a).Trace(), r.matrix(values)
	for j := range row.Cols {
		rest = rest.Sub(row.Entry(0, j))
	}
	r.vanishes("the trace less the sum of the eigenvalues", series.Identity(rest.K, 1).Times(rest))
}

// Orthonormal checks that vectors, given with their conjugates, are orthonormal.
func (p Place) Orthonormal(vectors, conjugates [][]*expand.Series) {
	v, w := p.read(vectors...), p.read(conjugates...)
	r := p.ringOf(v, w)
	r.vanishes("dagger(V)*V - 1", r.matrix(w).Mul(r.matrix(v).Transpose()).Sub(series.Identity(r.frame.Field(), v.rows)))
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
	r.vanishes("H*U - U*H_eff", r.matrix(tables[0]).MulLow(columns, prec).Sub(columns.MulLow(r.matrix(tables[1]), prec)))
	if dagger != nil {
		r.vanishes("dagger(U)*U - 1", r.matrix(tables[3]).MulLow(rotation, prec).Sub(identity))
	}
}
