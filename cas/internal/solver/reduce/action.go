package reduce

import (
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
)

// An Action is the derivation δ in T⁻¹MT - T⁻¹δT. It takes c*t^n to (Derivation(c) + n*Rate*c)*t^n.
//
//	Action{}               similarity, for eigenvalues
//	Action{Rate: 1}        δ = x d/dx, for the system δF = M F at x = 0
//	Action{Derivation: ∂}  δ = ∂ on the coefficients, for δF = M F in powers of a small parameter
type Action struct {
	Derivation field.Derivation // nil if the coefficients are constants
	Rate       field.Elem       // δt/t, or nil for 0
}

func (d Action) isSimilarity() bool { return d.Derivation == nil && d.Rate == nil }

// onTerm returns the coefficient of t^n in δ(c*t^n), or nil for zero.
func (d Action) onTerm(n int, c *matrix.Matrix) *matrix.Matrix {
	if c == nil || d.isSimilarity() {
		return nil
	}
	k, sum := c.K, matrix.Zero(c.K, c.Rows, c.Cols)
	if d.Derivation != nil {
		sum = c.Map(k, d.Derivation)
	}
	if d.Rate != nil {
		sum = sum.Add(c.Scale(k.Mul(d.Rate, field.Int(k, n))))
	}
	return series.OrNil(sum)
}

// Apply returns δa.
func (d Action) Apply(a *series.Matrix) *series.Matrix {
	if d.isSimilarity() {
		return series.ZeroMatrix(a.K, a.Rows, a.Cols, series.Exact)
	}
	return a.Map(a.K, a.Rows, a.Cols, d.onTerm)
}

// embed carries the action to a larger field.
func (d Action) embed(from, to field.Field) Action {
	if d.Derivation != nil {
		d.Derivation = field.ExtendDerivation(from, to, d.Derivation)
	}
	if d.Rate != nil {
		d.Rate = field.Embed(from, to, d.Rate)
	}
	return d
}

// ramify returns the action in s, where t = c*s^e. Then δt/t = δc/c + e δs/s.
func (d Action) ramify(k field.Field, c field.Elem, e int) Action {
	rate := d.Rate
	if rate == nil {
		rate = k.Zero()
	}
	if d.Derivation != nil {
		rate = k.Sub(rate, field.Div(k, d.Derivation(c), c))
	}
	if d.Rate = nil; !k.IsZero(rate) {
		d.Rate = k.Mul(rate, k.FromRat(number.Frac(1, e)))
	}
	return d
}
