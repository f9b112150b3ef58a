package display

import (
	"math/big"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/multi"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/render"
)

// comparedSize is the number of terms up to which a matrix is written both with its common factor and without.
const comparedSize = 600

// WithCommonFactor shows a matrix as a scalar times the rest, and reports false unless that is much shorter than its
// usual display. The entries are graded by the small parameters, if there are any.
func WithCommonFactor(a *scalar.Algebra, rows [][]scalar.Scalar, small multi.Place) (render.Node, bool) {
	p := newPrinter(a)
	nonzero := slices.DeleteFunc(slices.Concat(rows...), scalar.Scalar.IsPlainZero)
	size := 0
	for _, x := range nonzero {
		size += x.Size()
	}
	compared := size <= comparedSize
	inDecimals := func(x scalar.Scalar) bool { return writesDecimals(a) && !hasOnlyShortIntegers(a, x, 3) }
	if len(nonzero) < 2 || !compared && len(small.Symbols) > 0 || slices.ContainsFunc(nonzero, inDecimals) {
		return render.Node{}, false
	}
	common, rest := p.a.CommonFactor(nonzero, compared)
	if q, isNumber := common.Rat(); isNumber && (!compared || !isAwkward(q)) {
		return render.Node{}, false
	}
	matrix := func(entries []scalar.Scalar) render.Node {
		return render.Matrix(seq.MapRows(rows, func(x scalar.Scalar) render.Node {
			if !x.IsPlainZero() {
				x, entries = entries[0], entries[1:]
			}
			return p.graded(x, small)
		}))
	}
	factored := render.Ordered(p.graded(common, small), matrix(rest))
	return factored, !compared || 5*cost(factored) <= 4*cost(matrix(nonzero))
}

// isAwkward reports whether a fraction has a long denominator that is not that of a decimal.
func isAwkward(q number.Rat) bool {
	den := q.Den()
	tens := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(den.BitLen())), den)
	return den.Cmp(big.NewInt(100)) > 0 && tens.Sign() != 0
}
