package inequality

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/poly/factor"
)

// A reading finds the signs that the form of a polynomial shows, in any number of variables.
type reading struct {
	*search
	given []Condition
	known map[string]Signs // by the key of a primitive polynomial
}

func (s *search) know(given []Condition) *reading { return &reading{s, given, map[string]Signs{}} }

// signs returns a set that holds the signs of p.
func (r *reading) signs(p *poly.Poly) Signs {
	content, p := p.Primitive()
	if len(p.Vars()) == 0 {
		return Of(content.Sign())
	}
	key := p.Key()
	if _, ok := r.known[key]; !ok {
		r.known[key] = r.find(p)
	}
	return r.known[key].Times(Of(content.Sign()))
}

func (r *reading) find(p *poly.Poly) Signs {
	signs := Any
	for _, c := range r.given {
		if c.Signs&Zero == 0 && c.P.Len() <= mostTerms {
			if _, divides := poly.DivExact(r.meter, c.P, p); divides {
				signs &^= Zero
			}
		}
	}
	ways := []func(*poly.Poly) Signs{r.byTerms, r.byBounds, r.byFactors, r.bySquares, r.bySlacks}
	if p.TotalDegree() == 1 {
		return signs & r.byBounds(p)
	}
	for _, way := range ways {
		signs &= way(p)
		if signs.Within(Positive) || signs == Negative || p.Len() > mostTerms || !r.spend(1+p.Len()/10) {
			break
		}
	}
	return signs
}

func (r *reading) byTerms(p *poly.Poly) Signs {
	sum := Zero
	for exps, c := range p.Terms() {
		term := Of(c.Sign())
		for i, e := range exps {
			if e > 0 {
				term = term.Times(r.signs(poly.Var(p.Vars()[i])).Pow(e))
			}
		}
		sum = sum.Plus(term)
		if sum == Any {
			break
		}
	}
	return sum
}

func (r *reading) byBounds(p *poly.Poly) (signs Signs) {
	near := slices.Clip(connected(r.given, p.Vars()))
	for _, sign := range []Signs{Negative, Zero, Positive} {
		if len(near) == 0 || r.linearlyPossible(append(near, Condition{p, sign})) {
			signs |= sign
		}
	}
	return signs
}

func (r *reading) byFactors(p *poly.Poly) Signs {
	unit, factors := factor.Complete(r.meter, p)
	if len(factors) == 1 && factors[0].Exp == 1 {
		return Any
	}
	signs := Of(unit.Sign())
	for _, f := range factors {
		signs = signs.Times(r.signs(f.Base).Pow(f.Exp))
	}
	return signs
}

// bySquares completes the square: 4*A*(A*v^2 + B*v + C) = (2*A*v + B)^2 + (4*A*C - B^2).
func (r *reading) bySquares(p *poly.Poly) Signs {
	signs := Any
	for _, v := range p.Vars() {
		if p.Degree(v) != 2 || signs&Zero == 0 || !r.spend(1) {
			continue
		}
		cs := p.Coeffs(v)
		lead := r.signs(cs[2])
		if lead&Nonzero == Nonzero {
			continue
		}
		outer := poly.Scale(poly.Mul(r.meter, cs[2], cs[0]), number.Int(4))
		rest := r.signs(poly.Sub(outer, poly.Mul(r.meter, cs[1], cs[1])))
		switch {
		case rest == Positive:
			signs &= lead &^ Zero
		case !rest.Within(Nonnegative): // p has two real roots in v, so that another square will not serve
			return signs
		case lead&Zero == 0:
			signs &= lead.Times(r.signs(p.Diff(v)).Pow(2).Plus(rest))
		default: // where A vanishes, so does B
			signs &= lead | r.signs(cs[0])
		}
	}
	return signs
}

// bySlacks takes for a variable the amount by which an inequality holds. With a > b > 0 and a = b + s,
// a^3 - b^3 + a has no negative term.
func (r *reading) bySlacks(p *poly.Poly) Signs {
	signs := Any
	for _, c := range r.given {
		if c.P.Len() == 1 || c.Signs&Nonzero == Nonzero || c.P.TotalDegree() > 1 {
			continue
		}
		for _, v := range c.P.Vars() {
			slack := "<" + c.P.String() + ">"
			if p.Degree(v) == 0 || v[0] == '<' || signs&Nonzero != Nonzero || !r.spend(20) {
				continue
			}
			slope, _ := c.P.Coeff(v, 1).Constant()
			value := poly.Scale(poly.Sub(poly.Var(slack), c.P.Coeff(v, 0)), slope.Inv())
			next, q := r.know(r.substitute(r.given, v, value)), poly.Subs(r.meter, p, map[string]*poly.Poly{v: value})
			if signs &= next.byTerms(q); signs&Nonzero == Nonzero && q.Len() <= mostTerms {
				signs &= next.bySlacks(q)
			}
		}
	}
	return signs
}
