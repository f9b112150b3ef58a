package scalar

import (
	"slices"
	"strconv"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/work"
)

// ContinuedRoot returns the root of a monic polynomial that is start where the variable is from, and that is
// followed along the straight line to the other end. The coefficients come lowest first.
//
// An index counts roots by their real parts, so an indexed root jumps where two of those cross. This one
// is analytic until it meets another.
func (a *Algebra) ContinuedRoot(coeffs []Scalar, variable string, from, to, start Scalar) Scalar {
	p := Path{Var: variable, From: from, To: to, Body: coeffs}
	firsts := a.sorted(a.Aside().roots(p.At(a, from)))
	isStart := func(r Scalar) bool { return a.Equal(r, start) }
	i := slices.IndexFunc(firsts, func(r Scalar) bool { return a.Same(r, start) })
	if i < 0 {
		i = slices.IndexFunc(firsts, isStart)
	}
	switch {
	case i < 0:
		work.Fail("%s is no root of the polynomial at %s, so it cannot be continued", a.Brief(start), a.Brief(from))
	case a.Same(from, to) || !slices.ContainsFunc(coeffs, func(c Scalar) bool { return a.Depends(c, variable) }):
		return start
	case slices.ContainsFunc(firsts[i+1:], func(r Scalar) bool { return a.Same(r, firsts[i]) }):
		work.FailAs(work.ErrUndecided,
			"%s is a multiple root at %s, so it has several continuations. Start at another point",
			a.Brief(start), a.Brief(from))
	}
	p.Start = firsts[i]
	symbols, last := a.bind(&p), p.At(a, to)
	if len(symbols) == 0 {
		return a.arrival(&p, last)
	}
	if len(last) == 2 {
		return a.Neg(last[0])
	}
	if factors := a.irreducibles(last); len(factors) > 1 || factors[0].exp > 1 {
		work.FailAs(work.ErrUndecided,
			"cannot decide which root is reached at %s: the polynomial factors there, and the "+
				"answer depends on the symbols. Give every symbol a value at once", a.Brief(to))
	}
	return a.intern("roots("+p.route()+")"+strconv.Itoa(i+1),
		Generator{Kind: KindRoot, Coeffs: last, Index: i + 1, Path: &p, Symbols: symbols, role: general})
}

// arrival returns the root of the polynomial last at which a path without symbols ends.
func (a *Algebra) arrival(p *Path, last []Scalar) Scalar {
	roots := a.Aside().roots(last)
	for bits := 96; ; bits *= 4 {
		s := a.at(0, bits)
		end, ok := s.follow(p)
		if !ok {
			work.FailAs(work.ErrUndecided,
				"the root that starts as %s at %s meets another, or a pole, on the way to %s, "+
					"so it has no one continuation. Start beyond that point",
				a.Brief(p.Start), a.Brief(p.From), a.Brief(p.To))
		}
		roots = slices.DeleteFunc(roots, func(r Scalar) bool { return !s.scalar(r).Overlaps(end.Value) })
		if len(roots) == 1 {
			return roots[0]
		}
	}
}

// conjugateContinued returns the complex conjugate of a continued root.
func (a *Algebra) conjugateContinued(g *Generator) Scalar {
	p, ok := a.conjugateAlong(g.Path)
	if !ok {
		work.FailAs(work.ErrUndecided, "cannot decide whether %s is real: that depends on the symbols. "+
			"Give them values with subs first", a.Brief(a.Variable(g.Name)))
	}
	return a.ContinuedRoot(p.Body, p.Var, p.From, p.To, a.Conj(g.Path.Start))
}

// follow continues the root of a path to its end. Each step proves that one disc holds the root so far, and a
// single root all through the step.
func (s *sample) follow(p *Path) (root ball.SimpleRoot, ok bool) {
	outer := s.outer(s.bits)
	c, from, to := outer.c, outer.realistic(p.From), outer.realistic(p.To)
	value := outer.realistic(p.Start)
	end, trail := to, s.a.trailOf(p, from, to, 0)
	if trail != nil {
		if trail.isBarred(to) {
			return root, false
		}
		from, value = trail.nearest(from, value, to)
		end = ball.Complex{Re: to.Re.Centre()} // on the real line, the rest of the ball is one more step
	}
	step := func(t ball.Complex) bool {
		next, proved := c.RootAround(outer.siteAt(p.Var, t).all(p.Body), value)
		if proved {
			root = next
		}
		return proved
	}
	const shortest = 60 // in bits
	along := func(u ball.Complex) ball.Complex { return c.AddProduct(from, u, c.Sub(end, from)) }
	for done, depth, steps := (ball.Complex{}), 0, 0; c.Sub(ball.Int(1), done).Re.Sign() > 0; steps++ {
		next := c.Add(done, ball.Int(1).Scaled(-depth))
		if c.Sub(next, ball.Int(1)).Re.Sign() > 0 {
			next = ball.Int(1)
		}
		if step(along(c.Between(done, next))) {
			value = c.Narrowed(root, outer.siteAt(p.Var, along(next)).all(p.Body))
			done, depth = next, max(0, depth-1)
			continue
		}
		depth++
		if depth > shortest || steps > 20000 {
			trail.bar(along(next))
			return root, false
		}
	}
	trail.mark(end, value)
	return root, step(to)
}

// orderedRoot encloses the root with an index, for every polynomial in the balls. That needs real parts
// that are apart, or the two roots of a conjugate pair.
func (s *sample) orderedRoot(coeffs []ball.Complex, index int) (root ball.SimpleRoot, ok bool) {
	if slices.ContainsFunc(coeffs, func(z ball.Complex) bool { return !z.IsFinite() }) {
		return root, false
	}
	isReal := !slices.ContainsFunc(coeffs, func(z ball.Complex) bool { return !z.IsReal() })
	roots, ok := s.c.AllRoots(coeffs)
	if !ok {
		return root, false
	}
	for i, r := range roots {
		before := 0
		for j, other := range roots {
			sign := s.c.Sub(other.Value, r.Value).Re.Sign()
			if sign == 0 && i != j {
				if !isReal || !areConjugate(roots, i, j) {
					before = -len(roots)
				}
				sign = other.Value.Im.Sign()
			}
			if sign < 0 {
				before++
			}
		}
		if before == index-1 {
			return r, true
		}
	}
	return root, false
}

// areConjugate reports whether root j is the only one that can be the conjugate of root i.
func areConjugate(roots []ball.SimpleRoot, i, j int) bool {
	for k, r := range roots {
		if r.Value.Overlaps(roots[i].Value.Conj()) != (k == j) {
			return false
		}
	}
	return true
}

// continuesWith reports whether g is a continued root, and f holds only what is continued along with it. A relation
// that holds near the start of the line then holds all along it.
func (t *tower) continuesWith(g *Generator, f field.Poly) bool {
	a, p := t.a, g.Path
	if p == nil {
		return false
	}
	// With a parameter, only the principal roots of one radicand are sure to start in the same relation.
	isPower := !slices.ContainsFunc(g.Coeffs[1:len(g.Coeffs)-1], func(c Scalar) bool { return !c.IsPlainZero() })
	own := variablesOf(g.Coeffs...)
	for _, c := range f {
		for _, h := range a.generatorsOf(a.wrap(c)) {
			if len(h.Symbols) == 0 || slices.Contains(own, h.Name) {
				continue
			}
			if h.Kind != KindRoot || h.Path == nil || !a.Same(h.Path.From, p.From) || !a.Same(h.Path.To, p.To) ||
				len(g.Symbols) > 1 && !(isPower && a.Same(h.Coeffs[0], g.Coeffs[0])) {
				return false
			}
		}
	}
	return true
}
