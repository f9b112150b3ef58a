package verify

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// An exactPencil answers what no number of terms can: whether eigenvalues are equal, and share their vectors.
type exactPencil struct {
	frame    *scalar.Frame // holds the variable
	matrices []*matrix.Matrix
	charpoly field.Poly
	// squareFree has, for each multiplicity, the polynomial whose roots have it.
	squareFree func() []field.PolyPower
	// isSemisimple reports whether an ordinary problem has a basis of eigenvectors.
	isSemisimple func() bool
	kernels      map[int][]kernel // by multiplicity
}

// A kernel is the number of eigenvectors that each root of an irreducible polynomial has.
type kernel struct {
	factor    field.Poly
	dimension int
}

func (p *pencil) findExact() *exactPencil {
	blocks := seq.Map(p.matrices(), func(m [][]scalar.Scalar) [][]scalar.Scalar { return pickBlock(m, p.states) })
	e := &exactPencil{frame: p.Alg.Frame(slices.Concat(slices.Concat(blocks...)...)...), kernels: map[int][]kernel{}}
	k := e.frame.Field()
	e.matrices = seq.Map(blocks, e.frame.InRows)
	if p.Coeffs == nil {
		e.charpoly = e.matrices[0].Charpoly()
		e.matrices = append(e.matrices, matrix.Identity(k, len(p.states)).Neg())
	} else {
		e.charpoly = e.frame.InAll(p.determinant(blocks))
	}
	if len(e.charpoly) == 0 {
		work.Fail("the problem is singular, so every number is an eigenvalue")
	}
	e.squareFree = field.Lazy(func() []field.PolyPower {
		return field.SquareFree(k, field.PolysOver(k).Monic(e.charpoly))
	})
	e.isSemisimple = field.Lazy(func() bool {
		if p.Coeffs != nil {
			return false
		}
		radical := field.PolysOver(k).One()
		for _, f := range e.squareFree() {
			radical = field.PolysOver(k).Mul(radical, f.Base)
		}
		return p.isHermitian(blocks[0]) || e.matrices[0].Eval(radical).IsZero()
	})
	return e
}

func pickBlock[T any](m [][]T, states []int) [][]T {
	return seq.Map(pick(m, states), func(row []T) []T { return pick(row, states) })
}

func pick[T any](xs []T, places []int) []T { return seq.Map(places, func(i int) T { return xs[i] }) }

// isHermitian takes no sign for granted, so it may say no of a matrix that is.
func (p Place) isHermitian(m [][]scalar.Scalar) bool {
	a := p.Alg.Aside()
	for i, row := range m {
		for j, x := range row[:i+1] {
			if !a.Same(a.Conj(x), m[j][i]) {
				return false
			}
		}
	}
	return len(a.TakeAssumptions()) == 0
}

// determinant returns the coefficients of that of a polynomial with these matrices as its coefficients.
func (p Place) determinant(coeffs [][][]scalar.Scalar) []scalar.Scalar {
	n := len(coeffs[0])
	rows := make([][]scalar.Scalar, n)
	for i := range rows {
		for j := range n {
			byPower := seq.Map(coeffs, func(m [][]scalar.Scalar) scalar.Scalar { return m[i][j] })
			rows[i] = append(rows[i], p.Alg.FromCoeffs(byPower, classVariable))
		}
	}
	frame := p.Alg.Frame(slices.Concat(rows...)...)
	return p.Alg.NeedCoeffs(frame.Out(frame.InRows(rows).Det()), classVariable)
}

// hasLevel reports whether an eigenvalue of a multiplicity, with at least so many vectors, has the known terms of
// value.
func (p *pencil) hasLevel(value *expand.Series, multiplicity, vectors int) bool {
	e := p.exact()
	i := slices.IndexFunc(e.squareFree(), func(f field.PolyPower) bool { return f.Exp == multiplicity })
	if i < 0 {
		return false
	}
	hasRoot := func(f field.Poly) bool { return p.hasRoots(e.frame.OutAll(f), value, 1) }
	// The vectors of a constant matrix are exact, so substituting them has shown that they exist.
	if vectors == 1 || p.isConstant() || e.isSemisimple() {
		return hasRoot(e.squareFree()[i].Base)
	}
	return slices.ContainsFunc(e.kernelsOf(e.squareFree()[i]), func(found kernel) bool {
		return found.dimension >= vectors && hasRoot(found.factor)
	})
}

func (e *exactPencil) kernelsOf(f field.PolyPower) []kernel {
	if e.kernels[f.Exp] == nil {
		k := e.frame.Field()
		for _, g := range field.Factor(k, f.Base) {
			top, root := field.Root(k, g.Base)
			m := e.matrices[len(e.matrices)-1].Embed(top)
			for _, coeff := range slices.Backward(e.matrices[:len(e.matrices)-1]) {
				m = m.Scale(root).Add(coeff.Embed(top))
			}
			e.kernels[f.Exp] = append(e.kernels[f.Exp], kernel{g.Base, m.Rows - m.Rank()})
		}
	}
	return e.kernels[f.Exp]
}
