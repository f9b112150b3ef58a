package scalar

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
)

// ApartAlong reports whether x is proved to have no zero on the line of a path, its ends included.
func (a *Algebra) ApartAlong(x Scalar, p *Path) bool {
	return a.provedAlong(x, p, func(z ball.Complex) bool { return !z.HasZero() })
}

// PositiveAlong reports whether x is proved never to be negative on the line of a path.
func (a *Algebra) PositiveAlong(x Scalar, p *Path) bool {
	if a.provedAlong(x, p, func(z ball.Complex) bool { return z.IsReal() && z.Re.Sign() > 0 }) {
		return true
	}
	// A linear function is least at an end, and may vanish there.
	aside := a.Aside()
	line, ok := a.Coeffs(x, p.Var)
	holds := func(y Scalar) bool {
		return aside.evidentlyPositive(y) || a.IsConstant(y) && a.IsReal(y) && a.realSign(y) >= 0
	}
	return ok && len(line) == 2 && holds(aside.horner(line, p.From)) && holds(aside.horner(line, p.To)) &&
		holds(aside.Mul(line[1], Int(p.Infinite)))
}

// provedAlong reports whether the values of x pass a test all along a line. If the ends are symbols or infinite,
// it tries the whole real axis. It gives up on other symbols.
func (a *Algebra) provedAlong(x Scalar, p *Path, test func(ball.Complex) bool) bool {
	if slices.ContainsFunc(a.Symbols(x), func(name string) bool { return name != p.Var }) {
		return false
	}
	outer := a.at(0, 96).outer(96)
	if p.Infinite != 0 || !a.IsConstant(p.From) || !a.IsConstant(p.To) {
		return a.evidentlyReal(p.From) && a.evidentlyReal(p.To) && outer.provedEverywhere(x, p.Var, test)
	}
	return outer.provedBetween(x, p.Var, outer.realistic(p.From), outer.realistic(p.To), test)
}

func (p *site) provedBetween(x Scalar, variable string, from, to ball.Complex, test func(ball.Complex) bool) bool {
	budget := 4000
	var proved func(from, to ball.Complex, depth int) bool
	proved = func(from, to ball.Complex, depth int) bool {
		if z := p.siteAt(variable, p.c.Between(from, to)).realistic(x); z.IsFinite() && test(z) {
			return true
		}
		budget--
		middle := p.c.Add(from, to).Scaled(-1)
		return depth > 0 && budget > 0 && proved(from, middle, depth-1) && proved(middle, to, depth-1)
	}
	return proved(from, to, 48)
}

// provedEverywhere covers the real axis for a polynomial, by Cauchy's bound on its roots, and for a
// function of one exp(I*c*t), by its period.
func (p *site) provedEverywhere(x Scalar, variable string, test func(ball.Complex) bool) bool {
	a, c := p.a, p.c
	var reach ball.Complex
	if coeffs, ok := a.Coeffs(x, variable); ok && len(coeffs) > 0 {
		for _, z := range p.all(coeffs) {
			reach = c.Add(reach, c.Abs(c.Div(z, p.scalar(coeffs[len(coeffs)-1]))))
		}
	} else if rate, periodic := a.frequency(x, variable); periodic {
		reach = c.Abs(c.Div(c.Pi(), p.scalar(rate)))
	} else {
		return false
	}
	return p.provedBetween(x, variable, reach.Neg(), reach, test)
}

// frequency returns c, if x depends on a symbol only through exp(I*c*symbol), and c is real.
func (a *Algebra) frequency(x Scalar, symbol string) (c Scalar, ok bool) {
	moving := slices.DeleteFunc(a.generatorsOf(x), func(g *Generator) bool { return !g.Depends(symbol) })
	if len(moving) != 1 || moving[0].Kind != KindExp {
		return c, false
	}
	c = a.Div(a.Diff(moving[0].Arg, symbol), a.I())
	return c, !a.Depends(c, symbol) && a.evidentlyReal(c)
}

// sampleFor returns a sample point at which to evaluate x. A symbol at which a path ends lies near its start,
// since the path may have no value beyond a singular point.
func (a *Algebra) sampleFor(x Scalar, trial, bits int) *sample {
	s := a.at(trial, bits)
	s.countOrders(x)
	if !a.HasPath(x) {
		return s
	}
	a.holds(x, func(g *Generator) bool {
		if g.Path == nil {
			return false
		}
		if name, ok := g.Path.To.Symbol(); ok && g.Path.Infinite == 0 && a.IsConstant(g.Path.From) {
			offset := s.c.Rat(coordinate(name, trial)).Scaled(-6)
			s.values[name] = s.c.Add(s.tight(g.Path.From), offset)
		}
		return false
	})
	return s.outer(bits).sample
}
