package scalar

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/work"
)

// BallAt returns a ball around the value of x, whose only symbol is set to q. It works with the
// given number of bits, and the ball is not finite at a pole. It is much quicker than Subs.
func (a *Algebra) BallAt(x Scalar, symbol string, q number.Rat, bits int) ball.Complex {
	s := a.at(0, bits)
	if !a.holdsMovingRoot(x) {
		s.values[symbol] = s.c.Rat(q)
		return s.scalar(x)
	}
	// Only substitution says which root an index means at this point.
	z := s.c.Inv(ball.Complex{})
	work.Try(work.ErrDivisionByZero, func() { z = s.scalar(a.Aside().Subs(x, map[string]Scalar{symbol: FromRat(q)})) })
	return z
}

// holdsMovingRoot reports whether x involves an indexed root that depends on a symbol.
func (a *Algebra) holdsMovingRoot(x Scalar) bool {
	return slices.ContainsFunc(x.Variables(), func(name string) bool {
		g := a.Generator(name)
		return len(g.Symbols) > 0 && g.Path == nil && g.Kind != KindSymbol &&
			(g.Kind == KindRoot || slices.ContainsFunc(g.Parts(), a.holdsMovingRoot))
	})
}
