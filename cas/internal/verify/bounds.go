package verify

import (
	"math/cmplx"
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/enclose"
	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/approx"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// An approximate result is checked by substituting its balls: the residual must hold zero.

// A column is a series of columns of balls in the e-th root of the variable, known below the power prec.
type column struct {
	terms     map[int]*ball.Matrix
	val, prec int
}

// columnOf takes the entries in a root that all of them are series in.
func columnOf(entries []*approx.Series, e int) column {
	v := column{terms: map[int]*ball.Matrix{}}
	for i, s := range entries {
		own, val, coeffs, prec, _ := s.Balls()
		step := e / own
		if i == 0 {
			v.val, v.prec = val*step, prec*step
		}
		v.val, v.prec = min(v.val, val*step), min(v.prec, prec*step)
		for k, z := range coeffs {
			if n := (val + k) * step; !z.IsZero() {
				if v.terms[n] == nil {
					v.terms[n] = ball.ZeroMatrix(len(entries), 1)
				}
				v.terms[n].Data[i] = z
			}
		}
	}
	return v
}

func (v column) add(c ball.Context, n int, term *ball.Matrix) {
	if v.terms[n] != nil {
		term = term.Add(c, v.terms[n])
	}
	v.terms[n] = term
}

// times multiplies by a series with one entry.
func (v column) times(c ball.Context, s column) column {
	return v.convolve(c, s, func(a, b *ball.Matrix) *ball.Matrix { return a.Scale(c, b.Data[0]) })
}

// convolve multiplies two series, given the product of their terms.
func (v column) convolve(c ball.Context, s column, mul func(a, b *ball.Matrix) *ball.Matrix) column {
	product := column{map[int]*ball.Matrix{}, v.val + s.val, min(v.prec+s.val, s.prec+v.val)}
	for i := v.val; i < v.prec; i++ {
		for j := s.val; v.terms[i] != nil && i+j < product.prec; j++ {
			if s.terms[j] != nil {
				product.add(c, i+j, mul(v.terms[i], s.terms[j]))
			}
		}
	}
	return product
}

// An enclosed matrix multiplies columns.
type enclosed struct {
	*enclose.Matrix
	c         ball.Context
	term      func(k int) *ball.Matrix
	operators map[int]*ball.Operator
}

func (p Place) enclosed(c ball.Context, rows [][]scalar.Scalar) *enclosed {
	m := enclose.New(p.Alg, rows, p.Symbol, p.At)
	return &enclosed{m, c, m.Terms(c), map[int]*ball.Operator{}}
}

// addProduct adds m*v to a sum, in the e-th root of the variable.
func (m *enclosed) addProduct(sum *column, v column, e int) {
	step := e / m.Ramification
	sum.val, sum.prec = min(sum.val, v.val+m.Val*step), min(sum.prec, v.prec+m.Val*step)
	for k := 0; v.val+(m.Val+k)*step < sum.prec; k++ {
		if m.term(k) == nil {
			continue
		}
		if m.operators[k] == nil {
			m.operators[k] = m.c.Prepare(m.term(k))
		}
		for n, power := v.val, (m.Val+k)*step; n+power < sum.prec; n++ {
			if v.terms[n] != nil {
				sum.add(m.c, n+power, m.operators[k].Apply(v.terms[n]))
			}
		}
	}
}

func commonRoot(e int, all ...*approx.Series) int {
	for _, s := range all {
		own, _, _, _, _ := s.Balls()
		e = number.LCMInt(e, own)
	}
	return e
}

// substitute checks that the residual of each pair holds zero.
func (q *approximateProblem) substitute(pairs Eigenpairs) {
	c, values, vectors := q.c, pairs.Values, pairs.Vectors
	for i, vector := range vectors {
		q.Alg.Meter().Report("verify", i, len(vectors))
		if len(vector) == 0 {
			continue
		}
		if len(vector) != len(q.A) {
			work.Fail("eigenvector %d has %d components", i+1, len(vector))
		}
		e := commonRoot(q.root, append(slices.Clip(vector), values[i])...)
		v, lambda := columnOf(vector, e), columnOf(values[i:i+1], e)
		if v.terms[v.val] == nil || v.terms[v.val].HasZero() {
			work.Fail("eigenvector %d may be zero", i+1)
		}
		residual, power := column{map[int]*ball.Matrix{}, v.val, v.prec}, v
		for _, m := range q.terms {
			m.addProduct(&residual, power, e)
			power = power.times(c, lambda)
		}
		if q.Coeffs == nil {
			residual.val, residual.prec = min(residual.val, power.val), min(residual.prec, power.prec)
			for n, term := range power.terms {
				residual.add(c, n, term.Map(ball.Complex.Neg))
			}
		}
		allowance := v.allowance(pairs.Changed)
		residual.holdsZero(i, e, func(k int) float64 {
			if k == 0 && !slices.Contains(pairs.Merged, i) {
				return 0
			}
			return allowance(k)
		})
	}
}

// allowance returns how large a change of the matrix can make the residual of v, so many terms after its first.
func (v column) allowance(changed float64) func(k int) float64 {
	sizes := make([]float64, v.prec-v.val)
	for n, term := range v.terms {
		for _, z := range term.Data {
			if n < v.prec {
				sizes[n-v.val] += cmplx.Abs(z.Complex128())
			}
		}
	}
	return func(k int) (sum float64) {
		// The change is in the basis of a cluster, which is itself a series of about the size of v.
		for i := 0; changed > 0 && i <= k && i < len(sizes); i++ {
			for j := 0; i+j <= k && j < len(sizes); j++ {
				sum += 4 * changed * sizes[i] * sizes[j] / sizes[0]
			}
		}
		return sum
	}
}

func (v column) holdsZero(level, e int, allowance func(k int) float64) {
	for n := v.val; n < v.prec; n++ {
		for i := 0; v.terms[n] != nil && i < len(v.terms[n].Data); i++ {
			z := v.terms[n].Data[i]
			if !z.HasZero() && !(cmplx.Abs(z.Complex128()) < allowance(n-v.val)) {
				work.Fail("the residual of eigenvector %d is outside its bounds: component %d is about %.3g at the power %v",
					level+1, i+1, cmplx.Abs(z.Complex128()), number.Frac(n, e))
			}
		}
	}
}

// hasTrace checks that no eigenvalue stands in for another.
func (m *enclosed) hasTrace(values []*approx.Series, e int) {
	if len(values) != m.Rows {
		work.Fail("there are %d eigenvalues, but there should be %d", len(values), m.Rows)
	}
	all, step := columnOf(values, e), e/m.Ramification
	for n := min(all.val, m.Val*step); n < all.prec; n++ {
		var rest ball.Complex
		for i := range values {
			if all.terms[n] != nil {
				rest = m.c.Add(rest, all.terms[n].Data[i])
			}
			if k := n/step - m.Val; n%step == 0 && k >= 0 && m.term(k) != nil {
				rest = m.c.Sub(rest, m.term(k).At(i, i))
			}
		}
		if !rest.HasZero() {
			work.Fail("the sum of the eigenvalues differs from the trace by about %.3g at the power %v",
				cmplx.Abs(rest.Complex128()), number.Frac(n, e))
		}
	}
}
