package series

import (
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/multi"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/value"
)

// sidedPoint returns at=, from the side that side= asks for.
func sidedPoint(c *command.Call) expand.Point {
	at := givenPoint(c)
	if !c.Given("side") {
		return at
	}
	side := expand.Side(c.Int("side"))
	switch {
	case side != expand.Above && side != expand.Below:
		c.Blame("side", "side must be 1, to approach the point from above, or -1")
	case !at.Infinite:
		return at.From(side)
	case at.Side == expand.Both && side == expand.Above:
		return at.From(side)
	}
	return at // an infinite point has only one side
}

// sidedValue is pointValue with the side.
func sidedValue(c *command.Call) value.Value {
	if !c.Given("side") {
		return pointValue(c)
	}
	if value.Digits(pointValue(c)) > 0 {
		c.Blame("side", "side= needs an exact point. Round it to an exact decimal with float(...)")
	}
	return sidedPoint(c)
}

// asWritten returns the Prepare of a command that expands a parameter. It puts back what was written if a
// sign fails on either side of the point, so that the expansion finds out whether the sides agree.
func asWritten(param string) func(*command.Call) {
	return func(c *command.Call) {
		x := c.Symbol("x")
		if holdsSeriesIn(c, c.Value(param), x) {
			return
		}
		if value.Digits(pointValue(c)) > 0 {
			region := adapt.At(c, x, pointValue(c))
			region.Restore(c)
			region.Check(c, func(value.Proviso) bool { return true })
			return
		}
		at := sidedPoint(c)
		region := adapt.Beside(c, x, at.Sides()...)
		region.Restore(c)
		// A limit uses each side that it is asked for, and is free of the variable.
		isLimit := c.Name() == "limit"
		if !isLimit || at.Infinite {
			region = adapt.Beside(c, x, at)
		}
		region.Check(c, func(p value.Proviso) bool {
			return !isLimit && (!p.Kept || p.Tacit == scalar.SelfConjugate)
		})
	}
}

// asWrittenInSeveral is asWritten for a list of variables, or for those of a monomial.
func asWrittenInSeveral(param string) func(*command.Call) {
	return func(c *command.Call) {
		expanded := false
		value.Map(c.Value(param), func(item value.Value) value.Value {
			expanded = expanded || value.IsSeries(item)
			return item
		})
		keep := func(p value.Proviso) bool { return !p.Kept || p.Tacit == scalar.SelfConjugate }
		switch {
		case expanded:
		case c.Given("monomial"):
			adapt.SignsAt(c, multi.Origin(c.Alg.Symbols(c.Scalar("monomial"))...), keep)
		default:
			adapt.SignsAt(c, adapt.Place(c, "x"), keep)
		}
	}
}

func holdsSeriesIn(c *command.Call, v value.Value, x string) (found bool) {
	value.Map(v, func(item value.Value) value.Value {
		if s, ok := command.As[*expand.Sum](item); ok {
			found = found || s.Symbol() == x
		}
		s, ok := c.AsSeries(item)
		found = found || ok && s.Symbol() == x
		return item
	})
	return found
}
