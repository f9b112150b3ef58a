package enclose

import (
	"math"

	"github.com/laurent/laurent/cas/internal/arith/ball"
)

// A Branch is an analytic continuation of a Function along a path, however often that crosses a cut. It has an anchor
// for each root and logarithm.
type Branch map[string]anchor

// An anchor is a value of an argument, where its logarithm is the principal one plus some whole turns.
type anchor struct {
	value ball.Complex // exact
	turns int
}

// anchorAt takes a ball that meets the cut to lie on it.
func anchorAt(u ball.Complex) anchor {
	if u.Im.Sign() == 0 {
		u.Im = ball.Real{}
	}
	return anchor{value: u.OnGrid(u.Exponent() - 32)}
}

// Continued returns a branch as it is fixed at z, to which TaylorOn has shown that it extends. From nil it makes the
// principal branch. If z is too wide to tell on which side of a cut it is, that may be the other.
func (f *Function) Continued(c ball.Context, z ball.Complex, from Branch) Branch {
	x := f.newExpander(c, z, 1, nil)
	x.branch, x.moved = from, Branch{}
	if from == nil {
		x.branch = Branch{}
	}
	x.shapes()
	return x.moved
}

// TaylorOn is Taylor on a branch. If z holds the point where that was fixed, and the first two terms are finite, then
// the branch is analytic all over z. Once Continued has been called, both may be called from several goroutines.
func (f *Function) TaylorOn(c ball.Context, z ball.Complex, count int, b Branch) []*ball.Matrix {
	x := f.newExpander(c, z, count, nil)
	x.branch = b
	return f.taylor(x)
}

// IsOffCuts reports whether the branch is the principal one, and meets no cut, wherever TaylorOn is finite.
func (b Branch) IsOffCuts() bool {
	for _, at := range b {
		if at.turns != 0 || at.value.Re.Sign() <= 0 {
			return false
		}
	}
	return true
}

// continuedLog returns the logarithm of u on the branch. It is not finite unless u is within a right angle of its
// anchor.
func (x *expander) continuedLog(name string, u ball.Complex) ball.Complex {
	if u.HasZero() || !u.IsFinite() {
		return ball.Unbounded()
	}
	c, key := x.c, x.prefix+name
	at, fixed := x.branch[key]
	if !fixed && x.moved == nil {
		return ball.Unbounded()
	} else if !fixed {
		at = anchorAt(u)
	}
	ratio := c.Div(u, at.value)
	if ratio.Re.Sign() <= 0 {
		return ball.Unbounded()
	}
	log := c.Add(c.Log(ratio), c.Log(at.value))
	if at.turns != 0 {
		log = c.Add(log, ball.Complex{Im: c.Mul(c.Pi(), ball.Int(2*at.turns)).Re})
	}
	if x.moved != nil {
		next := anchorAt(u)
		next.turns = int(math.Round((log.Im.Float64() - c.Arg(next.value).Re.Float64()) / (2 * math.Pi)))
		x.moved[key] = next
	}
	return log
}
