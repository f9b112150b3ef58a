package reduce

import (
	"math/rand/v2"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
)

// Cyclic turns the system δF = M F into one scalar equation, by a cyclic vector. It returns an
// invertible P with P F = [y, δy, ...], and the n + 1 coefficients of the equation for y, lowest
// first, of which the last is 1. The element x of the field must have δx = 1, or δx = x.
//
// It tries each component of F for y, and then combinations whose coefficients are polynomials in x
// of rising degree. Almost all those of degree n - 1 serve (Churchill and Kovacic 2002).
func Cyclic(m *matrix.Matrix, delta field.Derivation, x field.Elem) (p *matrix.Matrix, coeffs []field.Elem) {
	k, n := m.K, m.Rows
	random := rand.New(rand.NewPCG(1, 1)) // a fixed sequence, so that results repeat
	for attempt := 0; ; attempt++ {
		k.Meter().Check()
		rows := []*matrix.Matrix{matrix.New(k, 1, n, func(_, j int) field.Elem { return candidate(k, x, n, attempt, j, random) })}
		for i := range n {
			rows = append(rows, rows[i].Mul(m).Add(rows[i].Map(k, delta)))
		}
		all := matrix.Stack(rows...)
		if e := all.Transpose().Echelon(); len(e.Cols) == n && e.Cols[n-1] == n-1 {
			return all.SelectRows(matrix.Span(0, n)), append(field.Map(e.Form.Col(n)[:n], k.Neg), k.One())
		}
	}
}

// candidate returns the coefficient of the j-th component in an attempt at y.
func candidate(k field.Field, x field.Elem, n, attempt, j int, random *rand.Rand) field.Elem {
	switch {
	case attempt == j, attempt == n:
		return k.One()
	case attempt < n:
		return k.Zero()
	case attempt == n+1:
		return field.Pow(k, x, j)
	}
	sum := k.Zero()
	for range min(attempt-n, n) {
		sum = k.Add(k.Mul(sum, x), field.Int(k, random.IntN(2*attempt+1)-attempt))
	}
	return sum
}
