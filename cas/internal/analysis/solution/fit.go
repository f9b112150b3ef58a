package solution

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/analysis/linear"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// ErrConditions is the failure of conditions that no solution meets, or many do.
var ErrConditions = errors.New("the conditions do not determine a solution")

// A fit is the linear system that conditions impose on the weights of some solutions.
type fit struct {
	a *scalar.Algebra
	// rows has one column for each weight, and a last one for the right-hand side.
	rows [][]scalar.Scalar
	// modest refuses a determinant whose inverse would be very long.
	modest bool
}

// impose adds the equations of a condition. One at a singular point says also that the growing terms cancel. The
// tables have an entry for each weight, and a last one for a solution whose weight is 1.
func (f *fit) impose(c equation.Condition, read func(at expand.Point, entry int) table) {
	a := f.a
	var total []scalar.Scalar
	for _, at := range equation.Points(a, []equation.Condition{c}) {
		var tables []table
		var coeffs []scalar.Scalar
		for _, t := range c.Terms {
			if equation.SamePoint(a, t.At, at) {
				tables, coeffs = append(tables, read(at, t.Entry)), append(coeffs, t.Coeff)
			}
		}
		width := len(tables[0])
		if total == nil {
			total = make([]scalar.Scalar, width)
		}
		kinds, rows := []growth{{}}, [][]scalar.Scalar{total}
		for j := range width {
			own := table(seq.Map(tables, func(t table) behaviour { return t[j] }))
			for _, g := range own.combined(a, coeffs).terms {
				k := slices.IndexFunc(kinds, func(h growth) bool { return g.isLike(a, h) })
				if k < 0 {
					k, kinds, rows = len(kinds), append(kinds, g), append(rows, make([]scalar.Scalar, width))
				}
				rows[k][j] = a.Add(rows[k][j], g.coeff)
			}
		}
		f.rows = append(f.rows, rows[1:]...)
	}
	total[len(total)-1] = a.Sub(total[len(total)-1], c.Value)
	f.rows = append(f.rows, total)
}

// solve returns the weights, and the determinant that it divided by.
func (f *fit) solve() (weights []scalar.Scalar, det scalar.Scalar) {
	a, n := f.a, len(f.rows[0])-1
	// Short rows go first, so that the pivots are exact numbers where they can be.
	slices.SortStableFunc(f.rows, func(x, y []scalar.Scalar) int { return sizeOf(x) - sizeOf(y) })
	f.rows = slices.DeleteFunc(f.rows, func(row []scalar.Scalar) bool {
		return !slices.ContainsFunc(row, func(x scalar.Scalar) bool { return !x.IsPlainZero() })
	})
	if weights, det, ok := f.byCramer(n); ok {
		return weights, det
	}
	if len(f.rows) == 0 {
		f.rows = linear.Zeros(1, n+1)
	}
	frame := a.Frame(slices.Concat(f.rows...)...)
	var e *matrix.Echelon
	if !work.Try(work.ErrUndecided, func() {
		e = frame.InRows(f.rows).Echelon()
		det = frame.Out(e.Minor)
		a.IsZero(det)
	}) {
		failUndecided()
	}
	switch {
	case slices.Contains(e.Cols, n) && a.IsConstant(det):
		work.FailAs(ErrConditions, "no solution meets the conditions")
	case slices.Contains(e.Cols, n):
		work.FailAs(ErrConditions, "no solution meets the conditions, for general values of %s",
			strings.Join(a.Symbols(det), ", "))
	case len(e.Cols) < n:
		work.FailAs(ErrConditions, "many solutions meet the conditions, which leave %d of the constants free",
			n-len(e.Cols))
	}
	return seq.Map(frame.OutAll(e.Form.Col(n)[:n]), a.Neg), det
}

func failUndecided() {
	work.FailAs(work.ErrUndecided, "cannot decide whether the conditions determine a solution: their determinant "+
		"is 0 as far as can be told, so there may be none or many")
}

// byCramer solves a small regular system with one division. An elimination would rationalise each pivot, and would
// not see that the determinant is a Wronskian, which is short.
func (f *fit) byCramer(n int) (weights []scalar.Scalar, det scalar.Scalar, ok bool) {
	const largest, longest = 4, 400
	if len(f.rows) != n || n > largest {
		return nil, det, false
	}
	a, columns := f.a, matrix.Span(0, n)
	det = minor(a, f.rows, columns)
	if !work.Try(work.ErrUndecided, func() { ok = !a.IsZero(det) }) {
		failUndecided()
	}
	if !ok {
		return nil, det, false
	}
	if f.modest && normLength(a, det) > longest {
		work.Fail("the formula would be too long")
	}
	inverse := a.Neg(a.Inv(det))
	return seq.Map(columns, func(j int) scalar.Scalar {
		replaced := slices.Clone(columns)
		replaced[j] = n
		return a.Mul(minor(a, f.rows, replaced), inverse)
	}), det, true
}

// minor returns the determinant of some columns, by Laplace's expansion.
func minor(a *scalar.Algebra, rows [][]scalar.Scalar, columns []int) scalar.Scalar {
	if len(rows) == 1 {
		return rows[0][columns[0]]
	}
	var entries, cofactors []scalar.Scalar
	for k, j := range columns {
		entries = append(entries, a.Mul(scalar.Int(1-k%2*2), rows[0][j]))
		cofactors = append(cofactors, minor(a, rows[1:], slices.Delete(slices.Clone(columns), k, k+1)))
	}
	return a.Dot(entries, cofactors)
}

// normLength estimates the number of terms in the denominator of 1/x, which is the product of the conjugates of x.
func normLength(a *scalar.Algebra, x scalar.Scalar) float64 {
	num, _ := x.View()
	algebraic, free := map[string]bool{}, map[string]bool{}
	degree := 1
	for _, name := range num.Vars() {
		if g := a.Generator(name); g.IsAlgebraic() {
			degree *= max(2, len(g.Coeffs)-1, num.Degree(name)+1)
		}
	}
	for exps := range num.Terms() {
		var keys [2][]int
		for i, name := range num.Vars() {
			if a.Generator(name).IsAlgebraic() {
				keys[0] = append(keys[0], exps[i])
			} else {
				keys[1] = append(keys[1], exps[i])
			}
		}
		algebraic[fmt.Sprint(keys[0])], free[fmt.Sprint(keys[1])] = true, true
	}
	if len(algebraic) == 1 {
		return 1
	}
	length := 1.0
	for k := range degree {
		length *= float64(len(free)+k) / float64(k+1)
	}
	return length
}

func sizeOf(row []scalar.Scalar) (size int) {
	for _, x := range row {
		size += len(x.Variables())
	}
	return size
}

// Initial returns the state that conditions at one ordinary point fix, and the determinant that it divided by.
func Initial(a *scalar.Algebra, n int, conditions []equation.Condition) (state []scalar.Scalar, det scalar.Scalar) {
	f := &fit{a: a}
	for _, c := range conditions {
		f.impose(c, func(_ expand.Point, entry int) table {
			t := make(table, n+1)
			t[entry] = constantly(scalar.Int(1))
			return t
		})
	}
	return f.solve()
}
