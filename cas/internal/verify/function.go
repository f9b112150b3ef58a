package verify

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// MatrixFunction checks that a matrix acts on each generalised eigenspace of another as the Taylor series of a
// function at the eigenvalue does. The function returns its first coefficients, and what they need to be nonzero.
func MatrixFunction(a *scalar.Algebra, audit Audit, rows, result [][]scalar.Scalar,
	taylor func(at scalar.Scalar, count int) (coeffs, nonzero []scalar.Scalar),
) {
	frame := a.Frame(slices.Concat(rows...)...)
	k := frame.Field()
	for _, p := range field.Factor(k, frame.InRows(rows).Charpoly()) {
		top, root := field.Root(k, p.Base)
		shifted := frame.InRows(rows).Embed(top).AddScalar(top.Neg(root))
		chain := []*matrix.Matrix{shifted.Pow(p.Exp).Kernel()}
		for next := shifted.Mul(chain[0]); !next.IsZero(); next = shifted.Mul(next) {
			chain = append(chain, next)
		}
		for _, conjugate := range frame.Conjugates(top) {
			value := conjugate.Out(root)
			coeffs, nonzero := taylor(value, len(chain))
			audit.Require("the function is not defined at an eigenvalue", nonzero...)
			for j := range chain[0].Cols {
				vectors := seq.Map(chain, func(m *matrix.Matrix) []scalar.Scalar { return conjugate.OutAll(m.Col(j)) })
				for i, row := range result {
					want := a.Dot(coeffs, seq.Map(vectors, func(v []scalar.Scalar) scalar.Scalar { return v[i] }))
					if got := a.Dot(row, vectors[0]); !a.Equal(got, want) {
						work.Fail("row %d times a vector of the eigenvalue %s is %s, but should be %s", i+1,
							a.Brief(value), a.Brief(got), a.Brief(want))
					}
				}
			}
		}
	}
}
