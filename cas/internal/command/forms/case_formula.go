package forms

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/locus"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/command/partial"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/parametric"
	"github.com/laurent/laurent/cas/internal/solver/variety"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/render"
)

// A finding is what the solver gives at the generic point of a variety, in the free parameters.
type finding struct {
	*generalProblem
	point *locus.Point
	// posed is the call at the point.
	posed           *command.Call
	result, essence value.Value
	provisos        []value.Proviso
	resonances      []adapt.Resonance
	doubts          []*poly.Poly
}

// find takes a point of the given space.
func (g *generalProblem) find(space *locus.Space, point *locus.Point) *finding {
	f := &finding{generalProblem: g, point: point, doubts: point.Initials()}
	doubt := func(xs ...scalar.Scalar) {
		for _, x := range xs {
			f.doubts = variety.Include(f.doubts, space.Zeros(x)...)
		}
	}
	f.provisos = quietly(g.call, func() { f.posed, f.result = g.at(point.Values) })
	read := quietly(g.call, func() {
		f.essence = g.essenceOf(f.posed, f.result)
		if g.rule.refused != nil && f.posed != nil && command.Is[string](f.result) {
			doubt(g.rule.refused(f.posed)...)
		}
		if r, ok := value.Bare(f.result).(*value.Record); ok {
			switch data := r.Data.(type) {
			case adapt.Gapped:
				doubt(data.Gaps()...)
			case adapt.Resonant:
				f.resonances = data()
			}
		}
	})
	for _, p := range slices.Concat(f.provisos, read) {
		if p.Tacit == 0 || p.Tacit == scalar.Spared {
			doubt(p.Expr)
		}
	}
	if f.posed != nil {
		inputs, _ := inputsOf(f.posed)
		f.doubts = variety.Include(f.doubts, space.Undefined(inputs...)...)
	}
	return f
}

// A formula is a finding that is written in all the parameters, so that it can be tried on other sets.
type formula struct {
	*finding
	lifted     value.Value
	signs      []value.Proviso // those that a formula of the rule needs
	resonances []adapt.Resonance
	poles      []*poly.Poly
	restricted map[*variety.Variety]value.Value
	// wholeNumbers are set once the cases are known.
	wholeNumbers
}

func (g *generalProblem) solve(v *variety.Variety) parametric.Formula {
	a, point := g.call.Alg.Aside(), g.space.Point(v)
	f := &formula{}
	g.where(point, func() {
		g.allowResonances(point)
		f.finding = g.find(g.space, point)
		if f.restricted = map[*variety.Variety]value.Value{v: f.essence}; f.hasOwnFormula() {
			f.signs = value.Shown(quietly(g.call, func() { f.lifted = g.rule.formula(f.posed, point.Lift) }))
		} else {
			f.lifted = mapScalars(a, f.essence, point.Lift)
		}
		for _, r := range f.finding.resonances {
			f.resonances = append(f.resonances, adapt.Resonance{Difference: point.Lift(r.Difference), Reach: r.Reach})
		}
		f.poles = variety.Include(withinReach(g.space, f.resonances), g.space.Undefined(scalarsIn(a, f.lifted)...)...)
		if v.KillsAny(f.poles) {
			work.FailAs(work.ErrUndecided, "cannot decide where the result is defined")
		}
	})
	return f
}

func (f *finding) hasOwnFormula() bool { return f.rule.formula != nil && !command.Is[string](f.result) }

// Poles has the resonances within the order too, which are cases of their own.
func (f *formula) Poles() []*poly.Poly { return f.poles }

// Doubts are the provisos of the solver.
func (f *formula) Doubts() []*poly.Poly { return f.doubts }

// AgreesOn is false also if that cannot be decided, which at worst keeps two cases apart.
func (f *formula) AgreesOn(v *variety.Variety, o parametric.Formula) (agrees bool) {
	other := o.(*formula)
	quietly(f.call, func() {
		work.Succeeds(func() {
			values := f.space.Point(v).Values
			agrees = comparison{c: f.call}.agree(f.on(v), other.on(v)) &&
				coversResonances(f.space, values, differences(f.resonances), differences(other.resonances))
		})
	})
	return agrees
}

func (f *formula) on(v *variety.Variety) value.Value {
	if f.restricted[v] == nil {
		f.restricted[v] = f.putIn(f.lifted, f.space.Point(v).Values)
	}
	return f.restricted[v]
}

func (g *generalProblem) putIn(essence value.Value, values map[string]scalar.Scalar) value.Value {
	a := g.space.Algebra()
	return mapScalars(a, essence, func(x scalar.Scalar) scalar.Scalar {
		// It holds its roots whole, and the direct call does not.
		if x = g.space.Subs(x, values); g.rule.formula != nil {
			x = a.Release(x)
		}
		return x
	})
}

// follows reports whether an essence is defined at some values, and right about what the solver finds there.
func (g *generalProblem) follows(claimed value.Value, values map[string]scalar.Scalar, found value.Value) (ok bool) {
	quietly(g.call, func() {
		work.Try(work.ErrDivisionByZero, func() {
			ok = comparison{g.call, true}.agree(g.putIn(claimed, values), found)
		})
	})
	return ok
}

// present turns the finding into the result of its case, in place. Of its own provisos only signs remain, and the
// ends of truncated polynomials: the case says where the rest hold.
func (f *formula) present(within *parametric.Case) {
	if f.hasOwnFormula() {
		f.result, f.provisos = f.lifted, f.signs
		return
	}
	c := f.call
	conversion := f.conversion(within)
	convert := func(mark value.Mark, result value.Value) value.Value {
		if f.whole != nil {
			withoutLogs(c, result)
		}
		c.Take(mark)
		fresh := conversion
		defer c.Take(mark)
		return fresh.Apply(mark, result)
	}
	kept := slices.DeleteFunc(f.provisos, func(p value.Proviso) bool { return !p.Positive && !p.IsTruncation() })
	f.where(f.point, func() {
		f.provisos = nil
		for _, p := range kept {
			remains, _ := conversion.Proviso(p, false)
			f.provisos = append(f.provisos, remains...)
		}
		quietly(c, func() { f.result = convert(c.Mark(), f.result) })
	})
	partial.Prove(c, f.result, nil, func() (value.Value, func(value.Mark, value.Value) value.Value) {
		_, result := f.at(f.point.Values)
		return result, convert
	})
}

// conversion lifts each part of a result when it is read, and drops the provisos that hold throughout a case.
func (f *formula) conversion(within *parametric.Case) partial.Conversion {
	c, lift := f.call, f.point.Lift
	rewrites := f.point.Degree() > 1 ||
		f.point.Lifts() && !slices.EqualFunc(scalarsIn(c.Alg, f.essence), scalarsIn(c.Alg, f.lifted), c.Alg.Same)
	if !rewrites {
		lift = func(x scalar.Scalar) scalar.Scalar { return x }
	}
	neverVanishes := func(x scalar.Scalar) (never bool) {
		work.Succeeds(func() {
			zeros := slices.DeleteFunc(slices.Clone(f.space.Zeros(x)), func(p *poly.Poly) bool {
				return slices.ContainsFunc(f.poles, func(q *poly.Poly) bool { return poly.Equal(p, q) })
			})
			never = !slices.ContainsFunc(c.Alg.Symbols(x), f.isVariable) &&
				len(within.Closure.Cut(zeros...).Off(within.Nonzero)) == 0
		})
		return never
	}
	// The parts outside the essence were found for one component of the case, and where its chain solves it.
	home, homeOnly := f.point.Variety, f.point.Initials()
	elsewhere := within.Closure.Without(home.Contains)
	if len(elsewhere) > 0 {
		homeOnly = variety.Include(homeOnly, elsewhere.Separate(home)...)
	}
	limits := slices.DeleteFunc(seq.Map(homeOnly, f.space.Scalar), neverVanishes)
	return partial.Conversion{
		Call: c,
		Entry: func(v value.Value, _ string, _ *value.Record) value.Value {
			if !rewrites {
				return nil
			}
			return mapScalars(c.Alg.Aside(), v, lift)
		},
		Proviso: func(p value.Proviso, _ bool) ([]value.Proviso, bool) {
			if p.IsTruncation() {
				p.Kept = p.Kept && !rewrites
				return []value.Proviso{p}, true
			}
			p = c.Restated(p, lift(p.Expr))
			if p.Tacit == 0 && !p.Positive && neverVanishes(p.Expr) {
				return nil, true
			}
			return []value.Proviso{p}, true
		},
		// The solver's own display, its recipes, and what it keeps for later commands are for one sheet.
		Leaks: func(string) bool { return rewrites },
		Amend: func(r *value.Record) {
			if rewrites || len(limits) > 0 {
				r.Data = nil
			}
			c.Rework(r, func(name string, read func() value.Value) value.Value {
				if slices.Contains(otherParts, name) {
					c.Env.Nonzero(limits...)
				}
				return read()
			})
		},
	}
}

// fill completes the record of a case, which has its polynomial conditions.
func (f *formula) fill(r *value.Record) {
	c := f.call
	nonzero, _ := value.AsVector(c.Field(r, "nonzero"))
	for _, x := range f.fractional {
		nonzero = append(nonzero, sine(c.Alg, x))
	}
	r.Set("nonzero", nonzero).Set("integer", f.integer()).Set("result", f.result).Lazy("result", func() value.Value {
		c.Assume(f.provisos...)
		return f.result
	})
}

// summary returns the part of a result that is the reason for its case, and a heading for it.
func (g *generalProblem) summary(r *parametric.Result) (heading string, shown render.Node) {
	f := r.Other.(*formula)
	quietly(g.call, func() {
		if word, isWord := f.result.(string); isWord {
			shown = render.Text(word)
		} else if g.rule.show != nil {
			shown = g.rule.show(f.posed, f.result)
		} else {
			shown = g.call.Display(f.result)
		}
		for _, sign := range g.call.Conditions(f.signs) {
			shown = render.Phrase(shown, render.Text(" for "), sign)
		}
	})
	return g.rule.heading, shown
}

// pick solves at the point, since the order of the values, the vectors and the logarithms beyond the order belong to
// the point and not to its case. The formula of the case must give the same.
func (f *formula) pick(c *command.Call, values map[string]scalar.Scalar) value.Value {
	point := map[string]scalar.Scalar{}
	for _, name := range f.space.Parameters() {
		point[name] = values[name]
	}
	posed, result := f.at(point)
	if posed == nil && result == undefined {
		work.FailAs(work.ErrDivisionByZero, "a denominator vanishes at these values, so the input is not defined there")
	}
	agrees := true
	quietly(c, func() {
		work.Succeeds(func() { agrees = f.follows(f.lifted, point, f.essenceOf(posed, result)) })
	})
	if !agrees {
		c.Warn("the formula of this case is not what the direct call gives at these values. This is the direct result")
	}
	return result
}
