package scalar

import (
	"fmt"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly/factor"
	enclosures "github.com/laurent/laurent/cas/internal/solver/special"
	"github.com/laurent/laurent/cas/internal/work"
)

// A site is a sample in which the variable of a path ranges over a ball. There are three kinds: a stretch of
// the line, a point of such a stretch, and a complex box around one.
//
// On a box, a function is not its principal value but the analytic continuation of its values on the
// stretch, which may lie on a cut. Where none is proved to exist, the ball is not finite.
type site struct {
	*sample
	variable string
	parent   *site // has all that is free of the variable; nil outside every path
	stretch  *site // for a point or a box
	isBox    bool
	roots    map[string]ball.SimpleRoot
	*studies
}

// newSite returns a site with no values yet.
func (s *sample) newSite(bits int) *site {
	p := &site{sample: s.a.at(s.trial, bits), roots: map[string]ball.SimpleRoot{}}
	p.site = p
	if s.site != nil {
		p.studies = s.site.studies
	} else {
		p.studies = newStudies()
	}
	return p
}

// outer returns the site that encloses a path. Outside every path it is s, at another precision.
func (s *sample) outer(bits int) *site {
	if s.site != nil && s.site.parent != nil {
		return s.site
	}
	p := s.newSite(bits)
	for name, z := range s.values {
		if isSymbol(name) {
			p.values[name] = z
		}
	}
	return p
}

// siteAt returns the stretch on which a variable has the value t.
func (p *site) siteAt(variable string, t ball.Complex) *site {
	inner := p.newSite(p.bits)
	inner.variable, inner.parent, inner.values[variable] = variable, p, t
	return inner
}

// within returns a point of the stretch p, or a box around it. The parent may be more precise, or wider.
func (p *site) within(parent *site, t ball.Complex, isBox bool) *site {
	inner := parent.siteAt(p.variable, t)
	inner.stretch, inner.isBox = p, isBox
	return inner
}

func (p *site) all(xs []Scalar) []ball.Complex {
	zs := make([]ball.Complex, len(xs))
	for i, x := range xs {
		zs[i] = p.realistic(x)
	}
	return zs
}

// realistic evaluates x, and makes a part exactly 0 where the form of x shows it to be so at this site.
func (p *site) realistic(x Scalar) ball.Complex {
	z := p.scalar(x)
	if p.isBox || z.IsReal() || z.Re.IsZero() || !z.IsFinite() {
		return z
	}
	return p.onAxis(x, z, func(y Scalar) bool { return p.scalar(y).Re.Sign() > 0 })
}

// divide returns z over a factor of a denominator. The ball of an exponential holds 0 if that of its argument is
// wide, though it has no zero.
func (p *site) divide(z ball.Complex, d factor.Power) ball.Complex {
	c, base := p.c, p.centred(d.Base)
	if g := p.a.Generator(d.Base.Vars()[0]); base.Accuracy() < 2 && d.Base.Len() == 1 && g.Kind == KindExp {
		return c.Mul(z, c.Exp(c.Mul(p.scalar(g.Arg), ball.Int(-d.Exp))))
	}
	if base.Accuracy() < 8 { // the power of a wide ball may hold 0 too
		return c.Mul(z, c.PowInt(c.Inv(base), d.Exp))
	}
	return c.Div(z, c.PowInt(base, d.Exp))
}

// A mirror says that conj(x) is sign*x, where some expressions are positive. The sign is 0 if neither holds.
type mirror struct {
	sign     int
	positive []Scalar
	symbols  []string // that were taken to be real
}

func (a *Algebra) mirrorOf(x Scalar) (m mirror) {
	aside := a.Aside()
	work.Try(work.ErrUndecided, func() {
		if conjugate := aside.Conj(x); a.Same(conjugate, x) {
			m.sign = 1
		} else if a.Same(conjugate, a.Neg(x)) {
			m.sign = -1
		}
	})
	m.positive, m.symbols = aside.TakeAssumptions(), slices.DeleteFunc(a.Symbols(x), a.IsComplex)
	return m
}

// onAxis narrows z, which holds x, to an axis. It is told which real expressions are positive.
func (p *site) onAxis(x Scalar, z ball.Complex, isPositive func(Scalar) bool) ball.Complex {
	a := p.a
	if z.Re.Sign() != 0 && z.Im.Sign() != 0 {
		return z
	}
	m, known := p.mirrors[x.v]
	if !known {
		m = remembered(a, "mirror of "+x.key()+fmt.Sprint(a.ComplexSymbols()), func() mirror { return a.mirrorOf(x) })
		p.mirrors[x.v] = m
	}
	strays := func(name string) bool { return !p.sample.variable(name).IsReal() }
	if m.sign == 0 || slices.ContainsFunc(m.symbols, strays) ||
		slices.ContainsFunc(m.positive, func(y Scalar) bool { return !isPositive(y) }) {
		return z
	}
	if m.sign > 0 {
		return ball.Complex{Re: z.Re}
	}
	return ball.Complex{Im: z.Im}
}

// generator is that of a sample, for a site.
func (p *site) generator(g *Generator) ball.Complex {
	switch {
	case p.parent != nil && !g.Depends(p.variable):
		return p.parent.sample.variable(g.Name)
	case g.Kind == KindRoot && len(g.Symbols) > 0:
		return p.root(g)
	case g.Kind == KindIntegral && p.parent != nil && (p.isBox || p.stretch == nil):
		return p.integralBound(g.Path)
	case p.parent == nil || g.Kind == KindIntegral:
		return p.sample.generator(g)
	case p.isBox:
		return p.continuation(g)
	}
	return p.principal(g, p.realistic(g.Arg))
}

// principal applies the radical or the function of g to a ball.
func (p *site) principal(g *Generator, z ball.Complex) ball.Complex {
	if g.Kind == KindRadical {
		return p.c.PowRat(z, number.Frac(1, g.Index))
	}
	return p.function(g, z)
}

// continuation encloses a radical or a function on a box.
func (p *site) continuation(g *Generator) ball.Complex {
	c, z := p.c, p.scalar(g.Arg)
	onRealAxis := func() bool { return p.stretch.realistic(g.Arg).IsReal() }
	switch {
	case g.Kind == KindAbs:
		if z.Re.Sign() != 0 && onRealAxis() {
			return c.Mul(z, ball.Int(z.Re.Sign()))
		}
	case g.Kind == KindRadical || g.Kind == KindLog:
		if z.Re.Sign() > 0 || z.Im.Sign() != 0 {
			return p.principal(g, z)
		}
		if z.Re.Sign() < 0 && onRealAxis() { // on the cut, the values are those from above
			if g.Kind == KindLog {
				return c.Add(c.Log(z.Neg()), c.Log(ball.Int(-1)))
			}
			return c.Mul(p.principal(g, z.Neg()), p.principal(g, ball.Int(-1)))
		}
	case g.Function.Name == "expint_ei" && z.Re.Sign() < 0 && onRealAxis():
		return enclosures.EiFromCut(c, z)
	case !g.Function.ComplexPart && p.missesCuts(g.Function, z):
		return p.principal(g, z)
	}
	return ball.Unbounded()
}

// missesCuts reports whether z is proved to be off the cuts of f.
func (p *site) missesCuts(f *Function, z ball.Complex) bool {
	off, shadow := z.Im, ball.Complex{Re: z.Re}
	if f.Cuts == ImaginaryAxis {
		off, shadow = z.Re, ball.Complex{Im: z.Im}
	}
	if f.Cuts == NoCuts || f.Cuts == Rays || off.Sign() != 0 {
		return true
	}
	const name = complexPlaceholder + "argument"
	singular := remembered(p.a, "singular of "+f.Name, func() Scalar { return f.Singular(p.a.Aside(), p.a.Symbol(name)) })
	return p.siteAt(name, shadow).scalar(singular).Re.Sign() > 0
}

// root encloses an indexed or a continued root.
func (p *site) root(g *Generator) ball.Complex {
	coeffs := p.all(g.Coeffs)
	var root ball.SimpleRoot
	var ok bool
	switch {
	case p.stretch != nil:
		p.stretch.sample.variable(g.Name)
		root, ok = p.stretch.roots[g.Name]
		if ok && !p.isBox {
			return p.c.Narrowed(root, coeffs)
		}
		if ok {
			root, ok = p.c.RootAround(coeffs, root.Value)
		}
	case g.Path != nil:
		root, ok = p.follow(g.Path)
	default:
		root, ok = p.orderedRoot(coeffs, g.Index)
	}
	if ok {
		p.roots[g.Name] = root
		return root.Value
	}
	if p.isBox || g.Path != nil {
		return ball.Unbounded()
	}
	// Cauchy's bound holds whatever the order of the roots is.
	var reach ball.Complex
	for _, z := range coeffs {
		reach = p.c.Add(reach, p.c.Abs(z))
	}
	return ball.Disc(reach)
}

// integralBound encloses, on a stretch or a box, an integral inside an integrand. Only its size matters there.
func (p *site) integralBound(path *Path) ball.Complex {
	if path.Infinite != 0 || path.Conjugated {
		return ball.Unbounded()
	}
	c := p.c
	point := func(s *site, u ball.Complex) ball.Complex {
		from := s.realistic(path.From)
		return c.AddProduct(from, u, c.Sub(s.realistic(path.To), from))
	}
	var mean func(lo, hi ball.Complex, depth int) ball.Complex
	mean = func(lo, hi ball.Complex, depth int) ball.Complex {
		u := c.Between(lo, hi)
		inner := p.siteAt(path.Var, point(p, u))
		if p.isBox {
			inner = p.stretch.siteAt(path.Var, point(p.stretch, u)).within(p, point(p, u), true)
		}
		z := inner.realistic(path.Body[0])
		if z.IsFinite() || depth == 0 {
			return z
		}
		middle := c.Add(lo, hi).Scaled(-1)
		if z = mean(lo, middle, depth-1); !z.IsFinite() {
			return z
		}
		return c.Add(z, mean(middle, hi, depth-1)).Scaled(-1)
	}
	return c.Mul(c.Sub(p.scalar(path.To), p.scalar(path.From)), mean(ball.Complex{}, ball.Int(1), 6))
}
