package scalar

import (
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/seq"
)

// InRows returns a matrix of scalars, which the frame holds, over its field. There is at least one row.
func (f *Frame) InRows(rows [][]Scalar) *matrix.Matrix {
	return matrix.New(f.Field(), len(rows), len(rows[0]), func(i, j int) field.Elem { return f.In(rows[i][j]) })
}

// OutRows returns a matrix over the field as rows of scalars.
func (f *Frame) OutRows(a *matrix.Matrix) [][]Scalar {
	return seq.Map(matrix.Span(0, a.Rows), func(i int) []Scalar {
		return seq.Map(a.Row(i), func(x field.Elem) Scalar {
			f.Field().Meter().Check()
			return f.Out(x)
		})
	})
}
