package subspace

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/linear"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/effective"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Level is an eigenvalue, with its multiplicity.
type Level struct {
	Value scalar.Scalar
	Count int
	frame *scalar.Frame
	*family
}

// A family is the roots of one irreducible factor of the characteristic polynomial.
type family struct {
	h      *matrix.Matrix
	factor field.Poly
	k      field.Field
	root   field.Elem
	// sets are those of the states that h couples which have the root, and counts say how often.
	sets   [][]int
	counts []int
}

// Levels returns the distinct eigenvalues of a matrix, in the order of eigen.
func Levels(a *scalar.Algebra, rows [][]scalar.Scalar) (levels []Level) {
	frame := a.Frame(slices.Concat(rows...)...)
	h, ring := frame.InRows(rows), field.PolysOver(frame.Field())
	var families []*family
	for _, set := range matrix.Components(h) {
		for _, f := range h.Select(set, set).Spectrum() {
			at, found := slices.BinarySearchFunc(families, f.Base, func(x *family, g field.Poly) int {
				return ring.Compare(x.factor, g)
			})
			if !found {
				families = slices.Insert(families, at, &family{h: h, factor: f.Base})
			}
			families[at].sets, families[at].counts = append(families[at].sets, set), append(families[at].counts, f.Exp)
		}
	}
	for _, f := range families {
		f.k, f.root = field.Root(h.K, f.factor)
		count := 0
		for _, n := range f.counts {
			count += n
		}
		for _, conjugate := range frame.Conjugates(f.k) {
			levels = append(levels, Level{conjugate.Out(f.root), count, conjugate, f})
		}
	}
	slices.SortStableFunc(levels, func(x, y Level) int { return a.Aside().Order(x.Value, y.Value) })
	return levels
}

// space returns the reduced echelon basis of the generalised eigenvectors, as columns, its pivots and its dual.
func (f *family) space() (right, left *matrix.Matrix, pivots []int) {
	var vectors, duals []*matrix.Matrix
	for i, set := range f.sets {
		block := f.h.Select(set, set).Embed(f.k)
		power := field.PolyPower{Base: field.PolysOver(f.k).Linear(f.root), Exp: f.counts[i]}
		e, rows := block.PrimarySpace(power), block.Transpose().PrimarySpace(power).Form
		vector, dual := matrix.Zero(f.k, power.Exp, f.h.Rows), matrix.Zero(f.k, power.Exp, f.h.Rows)
		vector.Place(matrix.Span(0, power.Exp), set, e.Form)
		dual.Place(matrix.Span(0, power.Exp), set, rows.Mul(e.Form.Transpose()).Inverse().Mul(rows))
		vectors, duals = append(vectors, vector), append(duals, dual)
		pivots = append(pivots, seq.Map(e.Cols, func(j int) int { return set[j] })...)
	}
	order := matrix.Span(0, len(pivots))
	slices.SortFunc(order, func(i, j int) int { return pivots[i] - pivots[j] })
	slices.Sort(pivots)
	return matrix.Stack(vectors...).SelectRows(order).Transpose(), matrix.Stack(duals...).SelectRows(order), pivots
}

// OfLevels returns the subspace of some vectors of the levels.
func OfLevels(levels []Level, picks []effective.Pick, hermitian bool) (s Subspace) {
	spaces := map[int]Subspace{}
	for _, pick := range picks {
		own, known := spaces[pick.Level]
		if !known {
			right, left, pivots := levels[pick.Level].space()
			var squares []field.Elem
			if hermitian {
				// The duals are gram⁻¹ times the adjoint vectors, which are the identity at the pivots. So no
				// conjugate of an eigenvalue is needed.
				right, left, squares = orthogonalise(right, left, left.SelectCols(pivots).Inverse())
			}
			own = out(levels[pick.Level].frame, right, left, squares)
			spaces[pick.Level] = own
		}
		s.Vectors, s.Duals = append(s.Vectors, own.Vectors[pick.Vector]), append(s.Duals, own.Duals[pick.Vector])
		if hermitian {
			s.Squares = append(s.Squares, own.Squares[pick.Vector])
		}
	}
	return s
}

// FailAsSingular says that the overlap is.
func FailAsSingular() {
	work.Fail("the overlap is singular at order 0, so the states are not independent. " +
		"Remove those that depend on others")
}

// InverseRoot returns the principal S^(-1/2), and the eigenvalues of S. On a level λ + N it is the binomial series of
// λ^(-1/2) (1 + N/λ)^(-1/2).
func InverseRoot(a *scalar.Algebra, overlap [][]scalar.Scalar) (root [][]scalar.Scalar, values []scalar.Scalar) {
	levels := Levels(a, overlap)
	for _, lv := range levels {
		if a.IsZero(lv.Value) {
			FailAsSingular()
		}
		if a.IsConstant(lv.Value) && a.IsReal(lv.Value) && a.Sign(lv.Value) < 0 {
			work.Fail("the overlap has the negative eigenvalue %s at order 0, so it measures no length and has no "+
				"principal square root", a.Brief(lv.Value))
		}
		values = append(values, lv.Value)
	}
	root = linear.Zeros(len(overlap), len(overlap))
	for _, lv := range levels {
		right, left, _ := lv.space()
		k, one := lv.k, matrix.Identity(lv.k, lv.Count)
		nilpotent := left.Mul(lv.h.Embed(k)).Mul(right).Scale(k.Inv(lv.root)).Sub(one)
		sum := one
		for n, term := 1, one; !term.IsZero(); n++ {
			term = term.Mul(nilpotent).Scale(k.FromRat(number.Frac(1-2*n, 2*n)))
			sum = sum.Add(term)
		}
		factor := a.Inv(a.Sqrt(lv.Value))
		for i, row := range lv.frame.OutRows(right.Mul(sum).Mul(left)) {
			for j, x := range row {
				root[i][j] = a.Add(root[i][j], a.Mul(factor, x))
			}
		}
	}
	return root, values
}
