package verify

import (
	"maps"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/sparse"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// Rows is a sparse matrix of power series: for a row and a column, the coefficients from order 0 on.
type Rows[C any] map[int]map[int][]C

// Put sets an entry.
func (r Rows[C]) Put(i, j int, coeffs []C) {
	if r[i] == nil {
		r[i] = map[int][]C{}
	}
	r[i][j] = coeffs
}

func (r Rows[C]) transposed() Rows[C] {
	t := Rows[C]{}
	for i, row := range r {
		for j, coeffs := range row {
			t.Put(j, i, coeffs)
		}
	}
	return t
}

// A Sparse checks claims about a sparse matrix, with scalars or with balls, in the rows that they reach.
type Sparse[C any] struct {
	Place
	a sparse.Matrix[scalar.Scalar]
	// The series are in the ramification-th root of the local variable, and known below its power prec.
	ramification, prec int

	from    func(scalar.Scalar) C
	dot     func(x, y []C) C
	isZero  func(C) bool // plainly
	differ  func(x, y C) (surely bool, shown string)
	entries map[sparse.Ref][]C
}

// SparseExactly returns the check with scalars.
func (p Place) SparseExactly(a sparse.Matrix[scalar.Scalar], ramification, prec int) *Sparse[scalar.Scalar] {
	return &Sparse[scalar.Scalar]{Place: p, a: a, ramification: ramification, prec: prec,
		entries: map[sparse.Ref][]scalar.Scalar{},
		from:    func(x scalar.Scalar) scalar.Scalar { return x }, dot: p.Alg.Dot, isZero: scalar.Scalar.IsPlainZero,
		differ: func(x, y scalar.Scalar) (bool, string) {
			if p.Alg.Same(x, y) || p.Alg.Equal(x, y) {
				return false, ""
			}
			return true, p.Alg.Brief(p.Alg.Sub(x, y))
		}}
}

// SparseWithinBounds returns the check with balls, which refutes only what their bounds exclude.
func (p Place) SparseWithinBounds(a sparse.Matrix[scalar.Scalar], ramification, prec,
	digits int) *Sparse[ball.Complex] {
	c := ball.New(p.Alg.Meter(), 2*ball.BitsFor(digits)+64)
	return &Sparse[ball.Complex]{Place: p, a: a, ramification: ramification, prec: prec,
		entries: map[sparse.Ref][]ball.Complex{}, from: p.Alg.Encloser(c), isZero: ball.Complex.IsZero,
		dot: func(x, y []ball.Complex) (sum ball.Complex) {
			for i := range x {
				sum = c.AddProduct(sum, x[i], y[i])
			}
			return sum
		},
		differ: func(x, y ball.Complex) (bool, string) {
			if x.Overlaps(y) {
				return false, ""
			}
			return true, c.Sub(x, y).String()
		}}
}

// Coeffs returns those of a series that has no pole, in the variable of the check.
func (s *Sparse[C]) Coeffs(x *expand.Series) []C {
	coeffs := make([]C, s.prec)
	for _, term := range x.Terms(s.Alg) {
		n, whole := term.Power.Mul(number.Int(s.ramification)).Int()
		if !whole || n < 0 {
			work.Fail("a series has a term of the power %s, which it cannot have", term.Power)
		}
		if s.At.Flips(term.Power) {
			term.Coeff = s.Alg.Neg(term.Coeff)
		}
		if n < s.prec {
			coeffs[n] = s.from(term.Coeff)
		}
	}
	return coeffs
}

// Expand is Coeffs for a scalar.
func (s *Sparse[C]) Expand(f scalar.Scalar) []C {
	return s.Coeffs(expand.Scalar(s.Alg, f, s.Symbol, s.At, number.Frac(s.prec-1, s.ramification)))
}

// within returns the part of the matrix with a pattern that multiplies the rows of x.
func (s *Sparse[C]) within(p *sparse.Pattern, x Rows[C]) func(i int) map[int][]C {
	used := make([]bool, p.Cols)
	for i := range x {
		used[i] = true
	}
	return func(i int) (row map[int][]C) {
		for _, c := range p.Row(i) {
			if !used[c.Col] {
				continue
			}
			if s.entries[c.Ref] == nil {
				s.entries[c.Ref] = s.Expand(s.a.Table[c.Ref])
			}
			if row == nil {
				row = map[int][]C{}
			}
			row[int(c.Col)] = s.entries[c.Ref]
		}
		return row
	}
}

// times returns a row times a matrix.
func (s *Sparse[C]) times(row map[int][]C, b Rows[C]) map[int][]C {
	if len(row) == 0 {
		return nil
	}
	factors := map[int][][2][]C{}
	for k, x := range row {
		for j, y := range b[k] {
			factors[j] = append(factors[j], [2][]C{x, y})
		}
	}
	product := map[int][]C{}
	var left, right []C
	for j, pairs := range factors {
		product[j] = make([]C, s.prec)
		for n := range s.prec {
			s.Alg.Meter().Check()
			left, right = left[:0], right[:0]
			for _, pair := range pairs {
				for m, x := range pair[0][:min(n+1, len(pair[0]))] {
					if n-m < len(pair[1]) && !s.isZero(x) && !s.isZero(pair[1][n-m]) {
						left, right = append(left, x), append(right, pair[1][n-m])
					}
				}
			}
			if len(left) > 0 {
				product[j][n] = s.dot(left, right)
			}
		}
	}
	return product
}

// keysOf returns those that one of two maps has, ascending.
func keysOf[X, Y any](x map[int]X, y map[int]Y) []int {
	keys := slices.AppendSeq(slices.Collect(maps.Keys(x)), maps.Keys(y))
	slices.Sort(keys)
	return slices.Compact(keys)
}

// agree fails unless row i of two matrices is the same.
func (s *Sparse[C]) agree(what string, i int, x, y map[int][]C) {
	at := func(coeffs []C, n int) (c C) {
		if n < len(coeffs) {
			c = coeffs[n]
		}
		return c
	}
	if len(x)+len(y) == 0 {
		return
	}
	for _, j := range keysOf(x, y) {
		for n := range s.prec {
			if surely, shown := s.differ(at(x[j], n), at(y[j], n)); surely {
				work.Fail("%s should be zero, but its entry [%d, %d] has the coefficient %s at order %s", what, i+1,
					j+1,
					shown, number.Frac(n, s.ramification))
			}
		}
	}
}

// intertwines checks that AX = XB, for the matrix with a pattern.
func (s *Sparse[C]) intertwines(what string, p *sparse.Pattern, x, b Rows[C]) {
	a := s.within(p, x)
	for i := range p.Rows {
		s.Alg.Meter().Check()
		s.agree(what, i, s.times(a(i), x), s.times(x[i], b))
	}
}

// Pairs checks that each column of the vectors belongs to its value. Unless they are to have length 1, the first
// component of each that has a term of order 0 must be 1. With conj, it checks that they have that length.
func (s *Sparse[C]) Pairs(values [][]C, vectors Rows[C], conj func(C) C) {
	diagonal, one := Rows[C]{}, []C{s.from(scalar.Int(1))}
	for j, value := range values {
		diagonal.Put(j, j, value)
	}
	s.intertwines("A*v - value*v, with the vectors as columns,", s.a.Pattern, vectors, diagonal)
	columns := vectors.transposed()
	for _, j := range slices.Sorted(maps.Keys(columns)) {
		if conj != nil {
			adjoint := map[int][]C{}
			for i, coeffs := range columns[j] {
				adjoint[i] = seq.Map(coeffs, conj)
			}
			s.agree("dagger(v)*v - 1", j, map[int][]C{j: s.times(adjoint, vectors)[j]}, map[int][]C{j: one})
			continue
		}
		var zero C
		rows := slices.Sorted(maps.Keys(columns[j]))
		first := slices.IndexFunc(rows, func(i int) bool {
			starts, _ := s.differ(columns[j][i][0], zero)
			return starts
		})
		if first < 0 {
			work.Fail("vector %d has no term of order 0", j+1)
		}
		s.agree("the first component of least valuation, less 1,", rows[first], map[int][]C{j: columns[j][rows[first]]},
			map[int][]C{j: one})
	}
}

// Rotation checks an effective Hamiltonian, given the columns UR and the rows LU⁻¹ of a rotation as witnesses.
//
// They span invariant subspaces on which the matrix acts as claimed, and are dual to each other. The rotation is the
// direct one if LUR = LU⁻¹R, where R and L are their terms of order 0.
func (s *Sparse[C]) Rotation(effective, columns, rows Rows[C], size int) {
	s.intertwines("H*U - U*H_eff", s.a.Pattern, columns, effective)
	s.intertwines("the transpose of U^-1*H - H_eff*U^-1", s.a.Transpose(s.Alg.Meter()), rows.transposed(),
		effective.transposed())
	start := func(x Rows[C]) Rows[C] {
		first := Rows[C]{}
		for i, row := range x {
			for j, coeffs := range row {
				first.Put(i, j, coeffs[:1])
			}
		}
		return first
	}
	basis, dual := start(columns), start(rows)
	for i := range size {
		s.agree("U^-1*U - 1", i, s.times(rows[i], columns), map[int][]C{i: {s.from(scalar.Int(1))}})
		s.agree("the block of U - U^-1", i, s.times(dual[i], columns), s.times(rows[i], basis))
	}
}

// StartsAs checks the terms of order 0 of some columns.
func (s *Sparse[C]) StartsAs(columns Rows[C], basis Rows[scalar.Scalar]) {
	first := *s
	first.prec = 1
	for _, i := range keysOf(columns, basis) {
		want := map[int][]C{}
		for j, coeffs := range basis[i] {
			want[j] = seq.Map(coeffs, s.from)
		}
		first.agree("U - 1 at order 0", i, columns[i], want)
	}
}
