package operator

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/expr/scalar"
)

// A Matrix has operators for its entries, and is square. One operator is a matrix of one row.
type Matrix [][]*Operator

// NewMatrix returns the matrix of n rows with the given entries.
func NewMatrix(n int, entry func(i, j int) *Operator) Matrix {
	m := make(Matrix, n)
	for i := range m {
		m[i] = make([]*Operator, n)
		for j := range n {
			m[i][j] = entry(i, j)
		}
	}
	return m
}

// Projector returns the matrix that is the identity on some states, and 0 on the others. Nil stands for all.
func Projector(n int, states []int) Matrix {
	return NewMatrix(n, func(i, j int) *Operator {
		if i == j && (states == nil || slices.Contains(states, i)) {
			return Constant(scalar.Int(1))
		}
		return Zero
	})
}

// Select returns the block at some states. Nil stands for all.
func (m Matrix) Select(states []int) Matrix {
	if states == nil {
		return m
	}
	return NewMatrix(len(states), func(i, j int) *Operator { return m[states[i]][states[j]] })
}

// MatrixDot returns the sum of left[k]*right[k], for matrices of n rows. If wanted is not nil, it chooses the terms
// of each entry as for Dot.
func (r Ring) MatrixDot(n int, left, right []Matrix, wanted func(i, j int, shifts []Factor) bool) Matrix {
	return NewMatrix(n, func(i, j int) *Operator {
		var xs, ys []*Operator
		for k, x := range left {
			r.A.Meter().Check()
			for l, entry := range x[i] {
				if len(entry.Terms) > 0 && len(right[k][l][j].Terms) > 0 {
					xs, ys = append(xs, entry), append(ys, right[k][l][j])
				}
			}
		}
		switch {
		case xs == nil:
			return Zero
		case wanted == nil:
			return r.Dot(xs, ys, nil)
		}
		return r.Dot(xs, ys, func(shifts []Factor) bool { return wanted(i, j, shifts) })
	})
}

// MatrixMul returns x*y.
func (r Ring) MatrixMul(x, y Matrix) Matrix {
	return r.MatrixDot(len(x), []Matrix{x}, []Matrix{y}, nil)
}

// MatrixAdjoint returns the Hermitian conjugate.
func (r Ring) MatrixAdjoint(m Matrix) Matrix {
	return NewMatrix(len(m), func(i, j int) *Operator { return r.Adjoint(m[j][i]) })
}

// IsHermitian reports whether some matrices are seen to be so. It assumes nothing.
func (r Ring) IsHermitian(ms ...Matrix) bool {
	r.A = r.A.Aside()
	for _, m := range ms {
		for i := range m {
			for j := range i + 1 {
				if len(r.Sub(m[i][j], r.Adjoint(m[j][i])).Terms) > 0 {
					return false
				}
			}
		}
	}
	positive, _ := r.A.TakeAll()
	return !slices.ContainsFunc(positive, func(x scalar.Scalar) bool {
		return len(Numbers(r.A, x)) > 0 && !IsNonnegative(x)
	})
}

// Divisors returns the factors of the denominators of x that may vanish. Their number operators stand for the
// occupations of the state that x acts on.
func (r Ring) Divisors(x *Operator) []scalar.Scalar {
	a := r.A.Aside()
	var divisors []scalar.Scalar
	seen := map[string]bool{}
	for _, t := range x.Terms {
		var moves []move
		var key []byte
		for _, f := range t.Factors {
			if f.Down > 0 && !f.Mode.isFinite() {
				moves, key = append(moves, move{f.Mode, -f.Down}), appendInts(key, f.Mode, f.Down)
			}
		}
		_, den := t.Coeff.View()
		for _, f := range den {
			if name := string(key) + f.Base.Key(); !seen[name] && !isNeverZero(a, f.Base) {
				seen[name] = true
				divisors = append(divisors, Ring{A: a}.moved(a.FromPoly(f.Base), moves...))
			}
		}
	}
	return a.Provisos(divisors...)
}

// A Fate says what a rotation is to do with a term.
type Fate int

// The fates. A term that is ByEnergy is removed at the occupations where it changes the energy of order 0.
const (
	Keep Fate = iota
	Remove
	ByEnergy
)

// A Rule gives the fate of the terms in an entry of a matrix that shift the occupations as some factors do.
type Rule func(i, j int, shifts []Factor) Fate
