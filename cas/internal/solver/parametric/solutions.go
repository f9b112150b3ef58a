package parametric

import (
	"math"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/solver/canonical"
)

// solutions yields ways to write the solutions of a system. The first is the usual one, but its
// denominators vanish where its pivots do, and one of the others may hold there too.
func (s site) solutions(shape *Result, p pivoting, yield func(*Result) bool) {
	free, cols, longest := shape.Rank < s.whole.A.Cols, p.cols, math.MaxInt
	if !s.costly() {
		usual := s.lift(solveBy(s.here(), shape, p.rows, cols))
		if !yield(usual) {
			return
		}
		cols = simplestPivots(s.here().A.Coeff(0))
		if s.Dimension() > 0 && free {
			other := s.lift(solveBy(s.here(), shape, p.rows, cols))
			if !yield(other) || !yield(s.cleared(other)) {
				return
			}
			if r, ok := s.saturated(usual); ok && !yield(r) {
				return
			}
		}
		if shape.X != nil {
			longest = 4*size(usual) + longerBy
		}
	}
	// Cramer's rule on the input as it was given also serves other components with the same minor.
	if s.Variety != s.space.Whole() {
		if whole := solveBy(s.whole, shape, p.rows, cols); size(whole) <= longest && yield(whole) && free {
			yield(s.cleared(whole))
		}
	}
}

// longerBy is how much longer, beyond a factor, a formula may be for the sake of fewer cases.
const longerBy = 12

func size(r *Result) (total int) {
	for _, e := range r.Elems() {
		total += r.K.Size(e)
	}
	return total
}

// simplestPivots exchanges a pivot column for another while that makes their minor simpler. By
// Cramer's rule, an entry of the echelon form is the ratio of the two minors.
func simplestPivots(a *matrix.Matrix) []int {
	k, e := a.K, a.Pivots()
	for cols, minor := e.Cols, e.Minor; ; {
		ratios, _ := a.Select(e.Rows, cols).Solve(a.SelectRows(e.Rows))
		best, simplest := -1, minor
		for n, ratio := range ratios.Data {
			if other := k.Mul(minor, ratio); !k.IsZero(other) && k.Size(other) < k.Size(simplest) {
				best, simplest = n, other
			}
		}
		if best < 0 {
			return cols
		}
		cols[best/a.Cols], minor = best%a.Cols, simplest
	}
}

// solveBy solves the given equations for the given unknowns. Only the shape of like matters.
func solveBy(in Input, like *Result, rows, cols []int) *Result {
	order := slices.Concat(cols, matrix.Complement(cols, in.A.Cols))
	back := make([]int, len(order))
	for i, j := range order {
		back[j] = i
	}
	solution := canonical.Solve(in.A.Coeff(0).Select(rows, order), in.B.SelectRows(rows))
	r := &Result{K: in.A.K, Rank: like.Rank, Kernel: solution.Kernel.SelectRows(back)}
	if like.X != nil {
		r.X = solution.X.SelectRows(back)
	}
	return r
}

// cleared multiplies each vector of the kernel by its denominator.
func (s site) cleared(r *Result) *Result {
	image := *r
	image.Kernel = s.space.ClearRows(r.Kernel.Transpose()).Transpose()
	return &image
}

// saturated is for a system that on the variety holds one parameter. Polynomials in it have a Smith
// form U*A*V = S, and then V gives a kernel, and V/S*U*b a solution, wherever the rank does not drop.
func (s site) saturated(like *Result) (*Result, bool) {
	k, n := s.whole.A.K, s.here().A.Cols
	system := s.space.ClearRows(matrix.Beside(s.here().A.Coeff(0), s.here().B).Map(k, s.Lift))
	names := slices.DeleteFunc(slices.Clone(s.space.Parameters()), func(name string) bool {
		return !slices.ContainsFunc(system.Data, func(e field.Elem) bool { return s.space.Numerator(e).Degree(name) > 0 })
	})
	if len(names) != 1 || !s.IsFree(names[0]) {
		return nil, false
	}
	a := matrix.NewPoly(k, system.Rows, n, func(i, j int) (f field.Poly) {
		for _, c := range s.space.Numerator(system.At(i, j)).Coeffs(names[0]) {
			f = append(f, s.space.Elem(c))
		}
		return f
	})
	smith, t := canonical.Smith(a).Diagonal(), s.space.Elem(poly.Var(names[0]))
	v, live := smith.V().Eval(t), matrix.Span(0, like.Rank)
	r := &Result{K: k, Rank: like.Rank, Kernel: v.SelectCols(matrix.Span(like.Rank, n))}
	if like.X != nil {
		b := smith.U().Eval(t).SelectRows(live).Mul(system.SelectCols(matrix.Span(n, system.Cols)))
		r.X = v.SelectCols(live).Mul(smith.Form.Eval(t).Select(live, live).Inverse()).Mul(b)
	}
	return r, true
}
