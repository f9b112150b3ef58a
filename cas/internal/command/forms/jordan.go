package forms

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/solver/canonical"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/verify"
)

// A jordanValue is one eigenvalue, with the sizes of its blocks and its columns of T.
type jordanValue struct {
	value   scalar.Scalar
	sizes   []int
	columns func() [][]scalar.Scalar
}

// A chainFinder returns the Jordan chains of a root of the i-th family, over the field top.
type chainFinder func(i int, top field.Field, root field.Elem) *matrix.Matrix

// jordanValues returns the roots of irreducible families in ascending order. The chains of a
// family are found once, and read in the frame of each root.
func (p *linearProblem) jordanValues(families []canonical.Family, find chainFinder) (values []jordanValue) {
	for i, family := range families {
		top, root := field.Root(p.frame.Field(), family.Poly)
		chains := field.Lazy(func() *matrix.Matrix { return find(i, top, root) })
		for _, frame := range p.frame.Conjugates(top) {
			columns := func() [][]scalar.Scalar { return value.MatrixOut(frame, chains().Transpose()) }
			values = append(values, jordanValue{frame.Out(root), family.Sizes, columns})
		}
	}
	slices.SortStableFunc(values, func(u, v jordanValue) int { return p.c.Alg.Order(u.value, v.value) })
	return values
}

// orderedJordanRecord takes the irreducible families of the matrix.
func (p *linearProblem) orderedJordanRecord(r *value.Record, families []canonical.Family) *value.Record {
	found := make([]*matrix.Matrix, len(families))
	values := p.jordanValues(families, func(i int, top field.Field, root field.Elem) *matrix.Matrix {
		found[i] = canonical.Chains(p.matrixIn(), families[i], top, root)
		p.assume(func() canonical.Proviso { return canonical.ChainProviso(p.frame.Field(), found[i]) })
		return found[i]
	})
	p.checked(r, func() (witnesses []verify.Family) {
		for i, f := range families { // the check has read .T
			witnesses = append(witnesses, familyOf(p.frame.Field(), f, found[i]))
		}
		return witnesses
	})
	layout := make([][]int, len(values))
	for i, v := range values {
		layout[i] = v.sizes
	}
	return p.jordanRecord(r, layout, func() []jordanValue { return values })
}

// jordanRecord takes the sizes of the blocks of each eigenvalue apart from the eigenvalues, which
// may cost much more to find.
func (p *linearProblem) jordanRecord(r *value.Record, layout [][]int, values func() []jordanValue) *value.Record {
	var blocks value.List
	for i, sizes := range layout {
		for _, size := range sizes {
			block := value.NewRecord("block").Lazy("value", func() value.Value { return values()[i].value })
			blocks = append(blocks, block.Set("size", size).Showing("value", "size"))
		}
	}
	return r.Lazy("form", func() value.Value { return jordanForm(len(p.a), values()) }).
		Set("blocks", blocks).
		Lazy("T", func() value.Value {
			var columns [][]scalar.Scalar
			for _, v := range values() {
				columns = append(columns, v.columns()...)
			}
			return value.Transpose(value.Of(columns).(value.List))
		}).
		Showing("form")
}

func jordanForm(n int, values []jordanValue) (rows [][]scalar.Scalar) {
	for _, v := range values {
		for _, size := range v.sizes {
			for i := range size {
				row := make([]scalar.Scalar, n)
				if row[len(rows)] = v.value; i+1 < size {
					row[len(rows)+1] = scalar.Int(1)
				}
				rows = append(rows, row)
			}
		}
	}
	return rows
}
