package verify

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// Transition holds a matrix against an enclosure of it by another path, and the determinant of that against the one
// from Liouville's formula.
func Transition(c ball.Context, m, other *ball.Matrix, liouville ball.Complex) {
	for k, z := range m.Data {
		if gap := c.Sub(z, other.Data[k]); !gap.HasZero() {
			work.Fail("the entry [%d, %d] differs by %.3g from that which another path gives", k/m.Cols+1, k%m.Cols+1,
				c.Abs(gap).Re.Float64())
		}
	}
	if ratio := c.Div(other.Det(c), liouville); !ratio.Overlaps(ball.Int(1)) {
		work.Fail("the determinant differs from that of Liouville's formula, by %.3g of its size",
			c.Abs(c.Sub(ratio, ball.Int(1))).Re.Float64())
	}
}

// SingularPoints checks that a list has, in order, the points where a matrix is not analytic, and then infinity if the
// matrix of the equation in 1/x is not so at 0.
func SingularPoints(a *scalar.Algebra, audit Audit, rows, inverted [][]scalar.Scalar, x string, points []expand.Point) {
	entries, n := slices.Concat(rows...), len(points)
	listsInfinity := n > 0 && points[n-1].Infinite && points[n-1].Side == expand.Both
	if listsInfinity == isAnalytic(a, slices.Concat(inverted...), x, scalar.Scalar{}) {
		work.Fail("inf must come last if it is a singular point, and not at all otherwise")
	}
	if listsInfinity {
		points = points[:n-1]
	}
	for i, at := range points {
		if at.Infinite || i > 0 && a.Order(points[i-1].Value, at.Value) >= 0 {
			work.Fail("point %d is repeated, or out of order", i+1)
		}
		if a.Depends(at.Value, x) || isAnalytic(a, entries, x, at.Value) {
			work.Fail("%s is an ordinary point", a.Brief(at.Value))
		}
		// At other values of the parameters, a pole may cancel or meet another.
		for _, f := range entries {
			work.Succeeds(func() {
				if lead, found := expand.Leading(a, f, x, at); found && lead.Power.Sign() < 0 {
					audit.Suspect(lead.Coeff)
				}
			})
		}
	}
	var critical []scalar.Scalar
	for _, f := range entries {
		critical = append(critical, a.Critical(f, x)...)
	}
	for _, factor := range a.Provisos(critical...) {
		if !a.Depends(factor, x) {
			continue
		}
		for _, root := range a.Roots(factor, x) {
			isListed := slices.ContainsFunc(points, func(at expand.Point) bool { return a.Equal(at.Value, root) })
			if !isListed && !isAnalytic(a, entries, x, root) {
				work.Fail("the singular point %s is missing", a.Brief(root))
			}
		}
	}
}

// isAnalytic reports whether each of some functions has a series in whole powers, on both sides of a point and with no
// pole.
func isAnalytic(a *scalar.Algebra, fs []scalar.Scalar, x string, at scalar.Scalar) bool {
	return !slices.ContainsFunc(fs, func(f scalar.Scalar) bool {
		var s *expand.Expansion
		if !work.Succeeds(func() { s = expand.Matrix(a, [][]scalar.Scalar{{f}}, x, expand.Point{Value: at}) }) {
			return true
		}
		pole := expand.Scalar(a, f, x, expand.Point{Value: at}, number.Int(-1))
		return s.Ramification > 1 || s.Point().Side != expand.Both || !pole.IsZero()
	})
}
