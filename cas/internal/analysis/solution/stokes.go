package solution

import (
	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/solver/continuation"
	"github.com/laurent/laurent/cas/internal/solver/stokes"
)

// A Crossing is a singular direction, as the base of the formal solutions passes it anticlockwise.
type Crossing struct {
	Direction scalar.Scalar
	// Pairs are the entries in which the matrix may differ from the identity.
	Pairs []stokes.Pair
	// Matrix has in column j the sum of solution j before the direction, in terms of the sums after it.
	Matrix func(ball.Context) *ball.Matrix
}

// Crossings returns those in [0, 2π) at a point, in order. There are none unless it is irregular.
func (p *Problem) Crossings(at expand.Point) []Crossing {
	r := p.irregularAt(at)
	if r == nil {
		return nil
	}
	var crossings []Crossing
	for gap, end := r.before(0), r.before(1); gap != end; gap += r.sense() {
		crossings = append(crossings, r.crossing(gap))
	}
	return crossings
}

// sense is 1 if w turns as the base does, and otherwise -1.
func (r *irregular) sense() int { return r.rate.Sign() }

// before returns the gap just before the angle of so many turns.
func (r *irregular) before(turns int) int {
	angle := r.Alg.Mul(r.Alg.Pi(), scalar.Int(2*turns))
	gap, singular := r.locate(angle)
	if singular && (r.Alg.Compare(angle, r.exactAngle(gap)) > 0) == (r.sense() > 0) {
		return gap + 1
	}
	return gap
}

// crossing returns that which follows a gap.
func (r *irregular) crossing(gap int) Crossing {
	next := gap + r.sense()
	return Crossing{r.exactAngle(min(gap, next)), r.Pairs(min(gap, next)), func(c ball.Context) *ball.Matrix {
		return r.sums.Change(c, gap, next)
	}}
}

// StokesProduct returns what the monodromy at an irregular point makes of S_m ... S_1, the product of its Crossings.
//
// Take the sums before the direction 0 anticlockwise along a loop, until the coefficients are back on their branch.
// Their monodromy is the formal one, times all the Stokes matrices on the way. The loop owes nothing to those.
func (p *Problem) StokesProduct(c ball.Context, at expand.Point) *ball.Matrix {
	a, r := p.Alg, p.irregularAt(at)
	edge := r.midpoint(r.sums.Base())
	var loop []continuation.Number
	for corner := a.Inv(edge); len(loop) < 5; corner = a.Product(corner, a.I(), scalar.Int(-r.sense())) {
		loop = append(loop, numberOf(a, corner))
	}
	sums := r.sums.Sums(c, r.before(0), stokes.Site{X: numberOf(a, edge)})
	later := r.sums.Change(c, r.before(1), r.before(r.near.Ramification))
	inverse, ok := sums.MulEntries(c, r.sums.FormalMonodromy(c, r.sense())).MulEntries(c, later).Inverse(c)
	if !ok {
		return ball.UnboundedMatrix(p.size(), p.size())
	}
	return inverse.Mul(c, r.inner.engine(scalar.Scalar{}).Path(loop, c.Bits()).Matrix(c).Mul(c, sums))
}
