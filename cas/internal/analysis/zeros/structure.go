package zeros

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/enclose"
	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// Exponents returns the partial multiplicities at a zero that has no Point, ascending.
//
// The zero is a simple one of a factor f, so an exact expression vanishes there to the order of the power
// of f that divides it, provided that what is left is proved not to vanish.
func (p *Problem) Exponents(z *Zero) (exponents []int) {
	if z.multiplicity == 1 || z.factor == nil {
		exponents = slices.Repeat([]int{1}, z.multiplicity)
	} else {
		c := ball.New(p.a.Meter(), tieBits)
		v := valuation{p, c, z.Ball(tieBits), *z.factor}
		for _, block := range p.blocks {
			exponents = append(exponents, v.smith(v.complement(block))...)
		}
	}
	exponents = append(exponents, make([]int, p.Rows-len(exponents))...)
	slices.Sort(exponents)
	return exponents
}

// A valuation gives the orders of expressions at a zero.
type valuation struct {
	*Problem
	c      ball.Context
	at     ball.Complex
	factor scalar.Scalar
}

func (v valuation) value(rows [][]scalar.Scalar) *ball.Matrix {
	value := enclose.NewFunction(v.a, rows, v.symbol).Taylor(v.c, v.at, 1, nil)[0]
	if !value.IsFinite() {
		work.FailAs(work.ErrUndecided, "cannot decide the order of the pole at about %s. If you know the point exactly, "+
			"give it with at=", v.about(v.at))
	}
	return value
}

// complement returns the Schur complement of a largest submatrix that is proved invertible at the zero, times
// the determinant of that. By Sylvester's identity its entries are minors.
func (v valuation) complement(block [][]scalar.Scalar) [][]scalar.Scalar {
	part := v.value(block).Partition(v.c)
	return seq.Map(part.OtherRows, func(i int) []scalar.Scalar {
		return seq.Map(part.OtherCols, func(j int) scalar.Scalar {
			return v.det(submatrix(block, append(slices.Clip(part.Rows), i), append(slices.Clip(part.Cols), j)))
		})
	})
}

// smith eliminates by entries that do not vanish at the zero. When all do, it divides them by the factor.
func (v valuation) smith(m [][]scalar.Scalar) (exponents []int) {
	for order := 0; len(m) > 0; {
		at := slices.IndexFunc(v.value(m).Data, func(z ball.Complex) bool { return !z.HasZero() })
		if at < 0 {
			m = seq.MapRows(m, func(x scalar.Scalar) scalar.Scalar { return v.a.Div(x, v.factor) })
			order++
			continue
		}
		pivot, col := m[at/len(m)], at%len(m)
		m = seq.Map(slices.Delete(slices.Clone(m), at/len(m), at/len(m)+1), func(row []scalar.Scalar) (rest []scalar.Scalar) {
			for j, x := range row {
				if j != col {
					rest = append(rest, v.a.Sub(v.a.Mul(x, pivot[col]), v.a.Mul(row[col], pivot[j])))
				}
			}
			return rest
		})
		exponents = append(exponents, order)
	}
	return exponents
}
