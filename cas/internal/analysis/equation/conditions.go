package equation

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
)

// A Condition says that the sum of its terms is Value. At infinity or a singular point that is a limit.
type Condition struct {
	Terms []Term
	Value scalar.Scalar
}

// A Term is Coeff times an entry of F at a point. For a scalar equation, Entry is the order of the derivative.
type Term struct {
	At    expand.Point
	Entry int
	Coeff scalar.Scalar
}

// Map returns the condition with f applied to each scalar in it.
func (c Condition) Map(f func(scalar.Scalar) scalar.Scalar) Condition {
	return Condition{Value: f(c.Value), Terms: seq.Map(c.Terms, func(t Term) Term {
		t.At.Value, t.Coeff = f(t.At.Value), f(t.Coeff)
		return t
	})}
}

// SamePoint reports whether two points of conditions are one. Unlike the points of series, inf and -inf differ.
func SamePoint(a *scalar.Algebra, p, q expand.Point) bool {
	if p.Infinite || q.Infinite {
		return p.Infinite == q.Infinite && p.Sign() == q.Sign()
	}
	return a.Equal(p.Value, q.Value)
}

// Points returns the distinct points of some conditions, in the order in which they first appear.
func Points(a *scalar.Algebra, conditions []Condition) (points []expand.Point) {
	for _, c := range conditions {
		for _, t := range c.Terms {
			if !slices.ContainsFunc(points, func(p expand.Point) bool { return SamePoint(a, p, t.At) }) {
				points = append(points, t.At)
			}
		}
	}
	return points
}
