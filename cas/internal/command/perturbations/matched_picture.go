package perturbations

import (
	"fmt"
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/analysis/layer"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/differential"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Picture has what is drawn of an asymptotic solution, once every parameter has a value.
type Picture struct {
	X        string
	From, To scalar.Scalar
	// Name is that of the unknown that is drawn.
	Name            string
	True, Composite scalar.Scalar
	Outer, Inner    []Arc
}

// An Arc is a function on a part of the range.
type Arc struct {
	F, From, To scalar.Scalar
	// At is the point of a layer.
	At scalar.Scalar
}

// innerReach is how far an inner solution is drawn, in thicknesses of its layer.
const innerReach = 8

// PictureOf reads the arguments of a call that draws an asymptotic solution.
func PictureOf(c *command.Call) *Picture {
	m := c.Record("r").Data.(*matched)
	a, values := m.Alg.Aside(), pictureValues(c, m)
	put := func(f scalar.Scalar) scalar.Scalar {
		f = a.Subs(f, values)
		if left := slices.DeleteFunc(a.Symbols(f), func(name string) bool { return name == m.X }); len(left) > 0 {
			c.Blame("r", "the solution also depends on %s. Give it a value, as in %[1]s=1", left[0])
		}
		return f
	}
	eq, i := m.problem.Eq, c.Int("component")-1
	p := &Picture{X: m.X, Name: eq.Unknown}
	if i < 0 || i >= len(eq.Rows) || eq.IsScalar() && i > 0 {
		c.Blame("component", "component is for a system, and counts its unknowns from 1")
	}
	if eq.States != nil {
		p.Name = eq.States[i]
	} else if !eq.IsScalar() {
		p.Name = fmt.Sprint("F", i+1)
	}
	p.Composite = put(m.Composite(i))
	p.From, p.To = pictureRange(c, m, put)
	conditions := seq.Map(m.problem.Conditions, func(condition equation.Condition) equation.Condition {
		return condition.Map(put)
	})
	p.True = put(differential.TrueSolution(c, eq.Substituted(a, values), conditions)[i])
	clip := func(x scalar.Scalar) scalar.Scalar {
		return slices.MinFunc([]scalar.Scalar{p.To, slices.MaxFunc([]scalar.Scalar{p.From, x}, a.Compare)}, a.Compare)
	}
	if t := m.Turning; t == nil {
		p.Outer = []Arc{{F: put(m.Outer(i).Known(a)), From: p.From, To: p.To}}
	} else if len(t.Outer) == 1 {
		p.Outer = []Arc{{F: put(t.Outer[0]), From: p.From, To: p.To}}
	} else {
		middle := clip(put(t.At))
		p.Outer = []Arc{{F: put(t.Outer[0]), From: p.From, To: middle}, {F: put(t.Outer[1]), From: middle, To: p.To}}
	}
	for _, site := range m.Sites {
		at, reach := put(site.At), put(a.Mul(scalar.Int(innerReach), a.PowRat(a.Symbol(m.Eps), site.Stretch)))
		f := a.Subs(m.Inner(site, i, m.w).Known(a), map[string]scalar.Scalar{m.w: m.Variable(site)})
		p.Inner = append(p.Inner, Arc{put(f), clip(a.Sub(at, reach)), clip(a.Add(at, reach)), at})
	}
	return p
}

// pictureValues returns those of the small parameter and of the others.
func pictureValues(c *command.Call, m *matched) map[string]scalar.Scalar {
	values := map[string]scalar.Scalar{}
	for name, v := range c.Bindings("parameters") {
		x, ok := value.AsScalar(v)
		isParameter := slices.ContainsFunc(scalarsOf(m.problem), func(f scalar.Scalar) bool {
			return c.Alg.Depends(f, name)
		})
		if !ok || !c.Alg.IsConstant(x) || !isParameter || name == m.X {
			c.Blame("parameters", "%s must be a parameter of the problem, and its value a number", name)
		}
		values[name] = x
	}
	if c.Has("value") {
		values[m.Eps] = c.Scalar("value")
	}
	if eps, given := values[m.Eps]; !given || !c.Alg.IsConstant(eps) || !c.Alg.IsReal(eps) || c.Alg.Sign(eps) <= 0 {
		work.Fail("the picture needs a positive value for %s, as in plot(r, %[1]s=1/20)", m.Eps)
	}
	return values
}

// pictureRange returns the interval, or what xmin and xmax ask for. An infinite end is drawn 1 beyond the last layer.
func pictureRange(c *command.Call, m *matched, put func(scalar.Scalar) scalar.Scalar) (from, to scalar.Scalar) {
	a := c.Alg
	points := append(seq.Map(m.Sites, func(s layer.Site) scalar.Scalar { return put(s.At) }), put(m.Origin()))
	ends := [2]scalar.Scalar{
		a.Sub(slices.MinFunc(points, a.Compare), scalar.Int(1)),
		a.Add(slices.MaxFunc(points, a.Compare), scalar.Int(1)),
	}
	if reach, known := m.Reach(); known && !reach.Infinite && a.Compare(reach.Value, ends[1]) <= 0 {
		ends[1] = a.Dot([]scalar.Scalar{scalar.Frac(1, 8), scalar.Frac(7, 8)}, []scalar.Scalar{points[0], reach.Value})
	}
	for i, name := range []string{"xmin", "xmax"} {
		if c.Has(name) {
			ends[i] = c.Scalar(name)
		} else if !m.Ends[i].Infinite {
			ends[i] = put(m.Ends[i].Value)
		}
	}
	if a.Compare(ends[0], ends[1]) >= 0 {
		work.Fail("the range is empty. xmin must be below xmax")
	}
	return ends[0], ends[1]
}
