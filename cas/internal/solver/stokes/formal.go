package stokes

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/continuation"
	"github.com/laurent/laurent/cas/internal/solver/ode"
	"github.com/laurent/laurent/cas/internal/work"
)

// formal has the formal solutions: their first terms exactly, and as many as were asked for in balls.
type formal struct {
	*Problem
	exact     []Solution
	known     int // the power of z below which they are
	equations []ode.SeriesEquation

	c       ball.Context
	columns []*column
}

// A column is the state of a solution: exp(Q) t^exponent times the sum of terms[n][l] t^n log(t)^l. It has no pole.
type column struct {
	q        []ball.Complex // the coefficient of 1/t^l is at l-1
	exponent ball.Complex
	logs     int
	terms    []term

	// own is the G of its ode.SeriesEquation: in a power of t, with the user's logarithm, and without derivatives.
	own []term
	// operator has the coefficient of θ^d in P_j at [j][d], for the equation Σ t^j P_j(θ) of that series.
	operator [][]*ball.Matrix
}

// A term has a column for each power of the logarithm.
type term = *ball.Matrix

func newFormal(p *Problem) *formal {
	f := &formal{Problem: p, exact: p.Solutions(1), known: 1}
	f.equations = seq.Map(f.exact, func(s Solution) ode.SeriesEquation { return p.Local.SeriesEquation(s.Solution) })
	return f
}

// sign is that of the power of z that the user's base is.
func (p *Problem) sign() int {
	if p.Local.Infinite {
		return -1
	}
	return 1
}

// enclose starts the columns afresh, unless they have so many bits already.
func (f *formal) enclose(c ball.Context) {
	if f.c.Bits() >= c.Bits() {
		return
	}
	columns := make([]*column, len(f.exact))
	for j, s := range f.exact {
		col := &column{q: f.polar(c, s), logs: len(s.Parts) - 1}
		col.exponent = c.Add(f.ownExponent(c, s), ball.Int(f.shift(col, f.lowest(col))))
		for d, m := range f.equations[j].Operator {
			for power := 0; !m.IsZero() && power < m.End(); power++ {
				if power == len(col.operator) {
					col.operator = append(col.operator, make([]*ball.Matrix, len(f.equations[j].Operator)))
				}
				if coeff := m.Term(power); coeff != nil {
					col.operator[power][d] = s.Embed.matrix(c, coeff)
				}
			}
		}
		columns[j] = col
	}
	f.c, f.columns = c, columns
}

func (e Embedding) matrix(c ball.Context, m *matrix.Matrix) *ball.Matrix {
	return ball.NewMatrix(m.Rows, m.Cols, func(i, j int) ball.Complex { return e(m.At(i, j)).Ball(c) })
}

// polar returns the coefficients of Q in powers of 1/t.
func (f *formal) polar(c ball.Context, s Solution) []ball.Complex {
	stride := f.Pattern.Ramification / s.Ramification
	q := make([]ball.Complex, max(0, -min(s.Q.Val, 0)*stride))
	for i, coeff := range s.Q.Coef {
		q[-(s.Q.Val+i)*stride-1] = s.Embed(coeff).Ball(c)
	}
	return q
}

func (f *formal) ownExponent(c ball.Context, s Solution) ball.Complex {
	return s.Embed(s.K.Mul(s.Exponent, field.Int(s.K, f.Pattern.Ramification))).Ball(c)
}

// shift returns the power of t by which the series of a derivative of the unknown starts later than its own.
func (f *formal) shift(col *column, order int) int {
	return -order * (len(col.q) + f.sign()*f.Pattern.Ramification)
}

// lowest returns the order of the derivative whose series starts first.
func (f *formal) lowest(col *column) int {
	if f.Local.Scalar && f.shift(col, 1) < 0 {
		return f.Local.Size - 1
	}
	return 0
}

// extend gives every column at least so many terms.
func (f *formal) extend(count int) {
	meter := f.Local.K.Meter()
	work.Within(float64(count), meter.Limits().Order, "order", "the number of terms of the divergent series")
	meter.Reserve(float64(count) * float64(len(f.columns)*len(f.columns)) * float64(128+f.c.Bits()/4))
	for j, col := range f.columns {
		if len(col.terms) >= count {
			continue
		}
		stride := f.Pattern.Ramification / f.exact[j].Ramification
		for (len(col.own)+f.equations[j].Back.Val)*stride < count {
			meter.Report("terms of the divergent series", len(col.own)*stride, count)
			col.own = append(col.own, f.next(j))
		}
		col.terms = f.states(j, stride, count)
	}
}

// next returns the next term of a series. The recurrence gives it, unless it is singular there, as it is where
// another solution starts. Then the exact solution does.
func (f *formal) next(j int) term {
	col, s := f.columns[j], f.exact[j]
	n := len(col.own)
	if n >= f.known*s.Ramification {
		if next, ok := f.recur(col, s.Ramification); ok {
			return next
		}
		known := n/s.Ramification + 1 + f.known/2
		f.exact, f.known = f.Solutions(known), known
		s = f.exact[j]
	}
	into, exact := f.equations[j].Into, matrix.Zero(s.K, s.Parts[0].Rows, col.logs+1)
	for power := into.Val; power < min(into.End(), n+1); power++ {
		parts := seq.Map(s.Parts, func(part *series.Matrix) *matrix.Matrix { return part.Coeff(n - power) })
		exact = exact.Add(into.Coeff(power).Mul(matrix.Beside(parts...)))
	}
	return s.Embed.matrix(f.c, exact)
}

// recur solves Σ P_j(θ) t^(n-j) W_(n-j) = 0 for W_n, where the variable is z^(1/e).
func (f *formal) recur(col *column, e int) (term, bool) {
	if col.operator == nil {
		return nil, false
	}
	c, n, rows := f.c, len(col.own), col.own[0].Rows
	apply := func(j int, w term) term { return f.apply(col.operator[j], n-j, f.sign()*e, w) }
	lead, ok := f.apply(col.operator[0], n, 0, ball.Identity(rows)).Inverse(c)
	if !ok {
		return nil, false
	}
	right := ball.ZeroMatrix(rows, col.logs+1)
	for j := 1; j <= min(n, len(col.operator)-1); j++ {
		if w := col.own[n-j]; !w.IsZero() {
			right = right.Sub(c, apply(j, w))
		}
	}
	// Each power of the logarithm feels only the higher ones.
	next := ball.ZeroMatrix(rows, col.logs+1)
	for l := col.logs; l >= 0; l-- {
		rest := right
		if l < col.logs {
			rest = right.Sub(c, apply(0, next))
		}
		next.Place(matrix.Span(0, rows), []int{l}, lead.MulEntries(c, rest.Select(nil, []int{l})))
	}
	return next, true
}

// apply returns a polynomial in θ on the term of t^n, where θ takes the logarithm to 1/perLog. With perLog = 0 the
// columns are not powers of the logarithm.
func (f *formal) apply(polynomial []*ball.Matrix, n, perLog int, w term) term {
	sum := ball.ZeroMatrix(w.Rows, w.Cols)
	for d, coeff := range polynomial {
		if d > 0 {
			w = theta(f.c, w, ball.Int(n), perLog)
		}
		if coeff != nil {
			sum = sum.Add(f.c, coeff.MulEntries(f.c, w))
		}
	}
	return sum
}

// theta applies θ to a term with the given power of t, where θ takes the logarithm to 1/perLog.
func theta(c ball.Context, w term, power ball.Complex, perLog int) term {
	return ball.NewMatrix(w.Rows, w.Cols, func(i, l int) ball.Complex {
		z := c.Mul(power, w.At(i, l))
		if perLog == 0 || l+1 == w.Cols {
			return z
		}
		return c.Add(z, c.Div(c.Mul(ball.Int(l+1), w.At(i, l+1)), ball.Int(perLog)))
	})
}

// states returns the first terms of a column: in t and its logarithm, and with the derivatives of a scalar unknown.
func (f *formal) states(j, stride, count int) []term {
	c, col, perLog := f.c, f.columns[j], f.sign()*f.Pattern.Ramification
	unknown := slices.Repeat([]term{ball.ZeroMatrix(col.own[0].Rows, col.logs+1)}, count)
	back := f.equations[j].Back
	factors := seq.Map(matrix.Span(back.Val, back.End()), func(power int) *ball.Matrix {
		return f.exact[j].Embed.matrix(c, back.Coeff(power))
	})
	for n := 0; n < count; n += stride {
		w := unknown[n]
		for i, factor := range factors {
			if place := n/stride - back.Val - i; place >= 0 && !col.own[place].IsZero() {
				w = w.Add(c, factor.MulEntries(c, col.own[place]))
			}
		}
		unknown[n] = ball.NewMatrix(w.Rows, w.Cols, func(i, l int) ball.Complex {
			return c.Mul(w.At(i, l), c.PowInt(ball.Int(perLog), l))
		})
	}
	if !f.Local.Scalar {
		return unknown
	}
	terms := make([]term, count)
	for n := range terms {
		terms[n] = ball.ZeroMatrix(f.Local.Size, col.logs+1)
	}
	for order := range f.Local.Size {
		if order > 0 {
			unknown = f.derivative(col, unknown, c.Add(f.ownExponent(c, f.exact[j]), ball.Int(f.shift(col, order-1))))
		}
		start := f.shift(col, order) - f.shift(col, f.lowest(col))
		for n := start; n < count; n++ {
			copy(terms[n].Row(order), unknown[n-start].Data)
		}
	}
	return terms
}

// derivative returns the series of the derivative by x of exp(Q) t^exponent times a series. Its own exponent is less
// by the shift of one order.
func (f *formal) derivative(col *column, terms []term, exponent ball.Complex) []term {
	c, degree := f.c, len(col.q)
	factor := c.Inv(ball.Int(f.sign() * f.Pattern.Ramification))
	if f.Reflected {
		factor = factor.Neg()
	}
	result := make([]term, len(terms))
	for n := range terms {
		sum := ball.ZeroMatrix(1, col.logs+1)
		if n >= degree && !terms[n-degree].IsZero() {
			sum = theta(c, terms[n-degree], c.Add(exponent, ball.Int(n-degree)), 1)
		}
		for l := degree; l >= max(1, degree-n); l-- {
			if w := terms[n-degree+l]; !col.q[l-1].IsZero() && !w.IsZero() {
				sum = sum.Sub(c, w.Scale(c, c.Mul(ball.Int(l), col.q[l-1])))
			}
		}
		result[n] = sum.Scale(c, factor)
	}
	return result
}

// value returns the sum of the first terms of H, given the logarithm of t.
func (f *formal) value(log ball.Complex, count int) *ball.Matrix {
	c, n := f.c, len(f.columns)
	t := c.Exp(log)
	return c.Fill(n, n, func(i, j int) ball.Complex {
		col := f.columns[j]
		return c.Eval(seq.Map(matrix.Span(0, col.logs+1), func(l int) ball.Complex {
			return c.Eval(seq.Map(col.terms[:count], func(w term) ball.Complex { return w.At(i, l) }), t)
		}), log)
	})
}

// logarithms returns that of t^Λ exp(Q) for each column, and the mean of the Q, with errors of about 2^-c.Bits().
func (p *Point) logarithms(c ball.Context, at Site) (logs []ball.Complex, mean ball.Complex) {
	f := p.formal
	evaluate := func(c ball.Context) {
		log := p.logT(c, at)
		logs, mean = nil, ball.Complex{}
		for j, s := range f.exact {
			q := c.Eval(append([]ball.Complex{{}}, f.polar(c, s)...), c.Exp(log.Neg()))
			exponent := c.Add(f.ownExponent(c, s), ball.Int(f.shift(f.columns[j], f.lowest(f.columns[j]))))
			logs, mean = append(logs, c.AddProduct(q, exponent, log)), c.Add(mean, q)
		}
		mean = c.Div(mean, ball.Int(p.n))
	}
	evaluate(p.context(64))
	evaluate(p.context(c.Bits() + 24 + max(0, slices.Max(seq.Map(logs, ball.Complex.Log2)))))
	return logs, mean
}

// exponentials returns t^Λ exp(Q). If reduced, it is without the common factor, which is that of the mean of the Q.
func (p *Point) exponentials(c ball.Context, at Site, reduced bool) *ball.Matrix {
	logs, mean := p.logarithms(c, at)
	return diagonal(seq.Map(logs, func(log ball.Complex) ball.Complex {
		if reduced {
			log = p.context(c.Bits()+24+max(0, log.Log2())).Sub(log, mean)
		}
		return c.Exp(log)
	}))
}

// commonFactor returns the exponential of the mean of the Q.
func (p *Point) commonFactor(c ball.Context, at Site) ball.Complex {
	_, mean := p.logarithms(c, at)
	return c.Exp(mean)
}

// numbers returns the coefficients of a series from one power up to another.
func (e Embedding) numbers(s series.Series, from, to int) []continuation.Number {
	return seq.Map(matrix.Span(from, to), func(n int) continuation.Number { return e(s.Coeff(n)) })
}
