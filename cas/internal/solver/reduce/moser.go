package reduce

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/series"
)

// Moser lowers the order of the pole of A, and then the rank of its leading matrix, as far as any
// transformation can (Moser 1960). Like SuperReduce, it keeps T a polynomial with a monomial determinant.
func (b *Block) Moser() *Block {
	for {
		val := b.A.Below(0).Val
		if val == 0 {
			return b
		}
		if b = b.reduceLevel(val + 1); b.A.Below(0).Val == val {
			return b
		}
	}
}

// SuperReduce gives A the fewest columns of each valuation below top, the lowest first: the
// super-irreducible form of Hilali and Wazner (1987), and for similarity the q-reduced form of
// Jeannerod and Pflügel (1999) with q = top. In a differential job top is at most 0.
func (b *Block) SuperReduce(top int) *Block {
	for level := b.A.Below(top).Val + 1; level <= top; level++ {
		b = b.reduceLevel(level)
	}
	return b.reduceColumns(top)
}

// Pencil returns the constant terms of N and D in A = t^level N D⁻¹, where D is the least diagonal
// of powers of t that leaves N without a pole. The θ polynomial of the level is det(N - λD).
func (b *Block) Pencil(level int) (n, d *matrix.Matrix) {
	a := b.A.Below(level + 1)
	vals := columnValuations(a.Truncate(level))
	d = matrix.Zero(b.K, b.Size, b.Size)
	columns := make([][]field.Elem, b.Size)
	for j, v := range vals {
		if columns[j] = a.Coeff(v).Col(j); v == level {
			d.Set(j, j, b.K.One())
		}
	}
	return matrix.FromColumns(b.K, b.Size, columns...), d
}

func columnValuations(a *series.Matrix) []int {
	vals := slices.Repeat([]int{a.Prec}, a.Cols)
	for _, row := range newValuations(a) {
		for j, v := range row {
			vals[j] = min(vals[j], v)
		}
	}
	return vals
}

// reduceLevel makes the pencil of the level regular. While it is singular, some subspace V has a
// larger space of x with both Nx and Dx in V. Dividing V by t then lowers the degree of D, and does
// not raise it at any lower level. So the loop ends.
func (b *Block) reduceLevel(level int) *Block {
	for {
		b.K.Meter().Check()
		b = b.reduceColumns(level)
		v := b.singularSpace(level)
		if v == nil {
			return b
		}
		basis, weights := matrix.Identity(b.K, b.Size), slices.Repeat([]int{1}, b.Size)
		for row, pivot := range v.Cols {
			weights[pivot] = 0
			for i, c := range v.Form.Row(row) {
				basis.Set(i, pivot, c)
			}
		}
		b = b.gauge(series.Constant(basis), series.Constant(basis.Inverse())).Shear(weights)
	}
}

// singularSpace returns, as rows, the largest V in the image of D that N keeps in V plus the span W
// of the columns that D kills; or nil if V and W are independent, which is when the pencil is regular.
// At level 0 the derivative of a vector is as large as N, and counts with it.
func (b *Block) singularSpace(level int) *matrix.Echelon {
	n, d := b.Pencil(level)
	tame := d.Pivots().Cols
	v, w := d.SelectCols(tame), n.SelectCols(matrix.Complement(tame, b.Size))
	for v.Cols > 0 {
		image, span := n.Mul(v), matrix.Beside(v, w)
		if level == 0 {
			image = series.Difference(image, b.Action.onTerm(0, v))
		}
		kept := span.Transpose().Kernel().Transpose().Mul(image).Kernel()
		if kept.Cols < v.Cols {
			v = v.Mul(kept)
		} else if span.Rank() < span.Cols {
			return v.Transpose().Echelon()
		} else {
			break
		}
	}
	return nil
}

// reduceColumns makes the leading coefficients of the columns of valuation below level independent.
// A dependent column loses its leading term to the columns of no higher valuation.
func (b *Block) reduceColumns(level int) *Block {
	for {
		b.K.Meter().Check()
		vals := columnValuations(b.A.Below(level))
		order := slices.DeleteFunc(matrix.Span(0, b.Size), func(j int) bool { return vals[j] == level })
		slices.SortStableFunc(order, func(i, j int) int { return vals[i] - vals[j] })
		n, _ := b.Pencil(level)
		leading := n.SelectCols(order).Echelon()
		if len(leading.Cols) == len(order) {
			return b
		}
		step := matrix.Zero(b.K, b.Size, b.Size)
		for _, free := range matrix.Complement(leading.Cols, len(order)) {
			for row, pivot := range leading.Cols {
				step.Set(order[pivot], order[free], leading.Form.At(row, free))
			}
		}
		nilpotent := series.FromEntries(b.K, b.Size, b.Size, func(i, j int) series.Series {
			return series.Monomial(b.K, step.At(i, j), vals[j]-vals[i])
		})
		identity := series.Identity(b.K, b.Size)
		b = b.gauge(identity.Sub(nilpotent), identity.Add(nilpotent))
	}
}
