package value

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/multi"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/expr/unknown"
	"github.com/laurent/laurent/cas/internal/seq"
)

// An Echelon is the reduced form of a matrix that holds series, in the arithmetic of those.
type Echelon struct {
	Rows   []List
	Pivots []int // their columns
	// Open lists the columns that were passed over, since no term of them is known below the pivots.
	Open []int
	// undivided says that only the rank is wanted, of series in several variables, few of which have an inverse.
	undivided bool
}

// SeriesEchelon goes from column to column. The model has the place of the series.
func (e *Env) SeriesEchelon(a List, model Series) *Echelon {
	form := newEchelon(a)
	for col := range form.Rows[0] {
		isOpen := func(row List) bool { return IsSeries(row[col]) }
		if !e.pivot(form, model, col, col+1) && slices.ContainsFunc(form.Rows[len(form.Pivots):], isOpen) {
			form.Open = append(form.Open, col)
		}
	}
	return form
}

// SeriesRank fails unless the known terms decide the rank.
func (e *Env) SeriesRank(a List, model Series) int {
	form := newEchelon(a)
	form.undivided = isMulti(model.Value())
	return e.pivotFully(form, model)
}

// pivotFully takes each pivot from any column, so that the form has no pole, and returns the rank.
func (e *Env) pivotFully(form *Echelon, model Series) (rank int) {
	for e.pivot(form, model, 0, len(form.Rows[0])) {
		rank++
	}
	form.requireRank()
	return rank
}

func newEchelon(a List) *Echelon {
	return &Echelon{Rows: seq.Map(a, func(row Value) List { return Map(row, Bare).(List) })}
}

// pivot eliminates by the entry of least valuation in some columns, which costs the fewest terms.
// It reports false if none of them is known not to be zero.
func (e *Env) pivot(form *Echelon, model Series, from, to int) bool {
	rows, top, row, col := form.Rows, len(form.Pivots), -1, 0
	var least number.Rat
	for i := top; i < len(rows); i++ {
		for j := from; j < to; j++ {
			size, known := e.firstPower(rows[i][j], model)
			if known && (row < 0 || size.Cmp(least) < 0 || size.Cmp(least) == 0 && !IsSeries(rows[i][j])) {
				row, col, least = i, j, size
			}
		}
	}
	if row >= 0 {
		rows[top], rows[row] = rows[row], rows[top]
		if form.undivided {
			e.crossMultiply(rows, top, col)
		} else {
			e.eliminate(rows, top, col)
		}
		form.Pivots = append(form.Pivots, col)
	}
	return row >= 0
}

func (e *Env) crossMultiply(rows []List, top, col int) {
	if x, ok := AsScalar(e.nearPoint(rows[top][col])); ok {
		e.Nonzero(x)
	}
	for i := top + 1; i < len(rows); i++ {
		if factor := rows[i][col]; !isExactZero(factor) {
			rows[i] = e.Sub(e.Mul(rows[top][col], rows[i]), e.Mul(factor, rows[top])).(List)
			rows[i][col] = Int(0)
		}
	}
}

func (e *Env) eliminate(rows []List, top, col int) {
	inverse := e.Div(Int(1), rows[top][col])
	if x, exact := AsScalar(rows[top][col]); exact {
		e.Nonzero(x)
	}
	for j, v := range rows[top] {
		rows[top][j] = e.Mul(v, inverse)
	}
	rows[top][col] = Int(1)
	for i, row := range rows {
		e.Meter().Check()
		if factor := row[col]; i != top && !isExactZero(factor) {
			for j := range row {
				row[j] = e.Sub(row[j], e.Mul(factor, rows[top][j]))
			}
			row[col] = Int(0)
		}
	}
}

// firstPower returns the power or the total degree of the first term, if there is one and it is known.
func (e *Env) firstPower(v Value, model Series) (power number.Rat, known bool) {
	if s, ok := e.AsSeries(v); ok {
		if m, several := v.(*multi.Series); several {
			if m.IsZero(e.Alg) {
				return power, false
			}
			return number.Int(m.Terms[0].Monomial.Degree()), true
		}
		if entryOf(v).Series.IsZero() {
			return power, false
		}
		return s.Valuation(s.Symbol(), nil)
	}
	defer e.Take(e.Mark())
	if m, several := model.Value().(*multi.Series); several {
		return e.Entry(m.Graded(e.Alg, v.(scalar.Scalar))).Valuation(multi.Scale, nil)
	}
	return e.Entry(v).Valuation(model.Symbol(), model.Point())
}

func (form *Echelon) requireRank() {
	for _, row := range form.Rows[len(form.Pivots):] {
		if slices.ContainsFunc(row, IsSeries) {
			unknown.Fail("the rank")
		}
	}
}

// Decided fails unless the known terms decide the columns of the pivots, and returns the form.
func (form *Echelon) Decided() *Echelon {
	if form.requireRank(); form.Open != nil {
		unknown.Fail("the columns of the pivots")
	}
	return form
}

// Kernel returns a vector for each of the first n columns that has no pivot.
func (form *Echelon) Kernel(e *Env, n int) (basis List) {
	for free := range n {
		if !slices.Contains(form.Pivots, free) {
			v := e.Neg(form.Solution(free, n)).(List)
			v[free] = Int(1)
			basis = append(basis, v)
		}
	}
	return basis
}

// Solution returns the combination of the first n columns that gives another, with 0 for those that have no pivot.
func (form *Echelon) Solution(col, n int) List {
	x := slices.Repeat(List{Int(0)}, n)
	for i, pivot := range form.Pivots {
		if pivot < n {
			x[pivot] = form.Rows[i][col]
		}
	}
	return x
}

// SeriesPseudoinverse writes A as C*R, with independent columns of its own in C. The result is R⁺C⁺. R has the
// identity among its columns, and no pole, so that its Gram matrix costs no terms.
func (e *Env) SeriesPseudoinverse(a List, model Series) List {
	dagger := func(m List) List {
		conj := scalar.FunctionNamed("conj")
		return Transpose(Map(m, func(v Value) Value { return e.Entry(v).Apply(conj) }).(List))
	}
	form := newEchelon(a)
	rank := e.pivotFully(form, model)
	columns := Transpose(a)
	c := Transpose(ListOf(form.Pivots, func(j int) Value { return columns[j] }))
	var ofC List
	if rank == len(a) {
		ofC = e.Inverse(c)
	} else {
		ofC = dagger(e.SeriesPseudoinverse(dagger(c), model))
	}
	r := Of(form.Rows[:rank]).(List)
	Map(r, func(v Value) Value {
		if t, ok := e.TruncationOf(v); ok && t.Orders.Total < 0 {
			unknown.Fail("the first terms of the pseudo-inverse")
		}
		return v
	})
	return e.Mul(e.Mul(dagger(r), e.Inverse(e.Mul(r, dagger(r)).(List))), ofC).(List)
}
