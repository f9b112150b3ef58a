package spectra

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/sheets"
	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/expr/approx"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
)

// plotBudget is what a plot takes on without being asked, which is a few seconds at most.
var plotBudget = sheets.Budget{States: 12, Points: 132, Frugal: true}

// isSmall reports whether a plot may try for the radii. The budget is checked only once the characteristic polynomial
// is known, and that alone is slow for long entries, or many different functions and irrational numbers.
func (q question) isSmall() bool {
	const mostTerms, mostVariables = 600, 5
	terms, variables := 0, map[string]bool{}
	for _, x := range slices.Concat(q.entries()...) {
		terms += x.Size()
		for _, name := range x.Variables() {
			variables[name] = true
		}
	}
	return terms <= mostTerms && len(variables) <= mostVariables
}

// A Plane is where the values of eigen converge, in floats for a picture.
type Plane struct {
	// Symbol is the small parameter. At infinity the plane is that of its Reciprocal.
	Symbol     string
	Reciprocal bool
	Centre     complex128
	Levels     int
	Discs      []Disc
	Points     map[sheets.Kind][]complex128
}

// A Disc is that of the values at some places, from 1. The Limits are the singular points on its circle.
type Disc struct {
	Places []int
	Radius float64
	Limits []complex128
}

// PlaneOf returns that of an argument that is a result of eigen.
func PlaneOf(c *command.Call, param string) Plane {
	r := c.Record(param)
	v, ok := r.Data.(*convergence)
	if !ok || !v.isOffered() {
		if r.Kind == "eigen" {
			c.Field(r, radiiField) // fails with the reason
		}
		c.Blame(param, "this record has no discs to draw. Give a result of eigen itself, as in eigen(A, k): "+
			"one that was loaded from a file has only its parts")
	}
	v.find(wholeBudget)
	at := v.question.at
	p := Plane{Symbol: v.question.symbol, Reciprocal: at.Infinite, Centre: c.Alg.Ball(at.Value, 64).Complex128(),
		Levels: len(v.radii), Points: map[sheets.Kind][]complex128{}}
	place := func(u ball.Complex) complex128 { return p.Centre + complex(float64(at.Sign()), 0)*u.Complex128() }
	for i, r := range v.radii {
		same := slices.IndexFunc(p.Discs, func(d Disc) bool { return r.Same(v.radii[d.Places[0]-1]) })
		if same < 0 {
			same = len(p.Discs)
			p.Discs = append(p.Discs, Disc{Radius: r.Float64(), Limits: seq.Map(r.Points(), place)})
		}
		p.Discs[same].Places = append(p.Discs[same].Places, i+1)
	}
	for _, point := range v.cover.Points() {
		p.Points[point.Kind] = append(p.Points[point.Kind], place(point.At))
	}
	return p
}

// isOffered reports whether the record still has its radii. One of series as input has them taken away.
func (v *convergence) isOffered() bool { return slices.Contains(v.record.Offered(), radiiField) }

// markValues lets plot ask each value of the record for its radius.
func (v *convergence) markValues() {
	defer v.c.Take(v.c.Mark())
	values, _ := value.AsList(v.c.Field(v.record, "values"))
	refused := false
	for i := range values {
		radius := func() (float64, bool) {
			if v.cover == nil && !refused && v.isOffered() && v.question.isSmall() {
				work.Try(work.ErrLimit, func() { work.Succeeds(func() { v.find(plotBudget) }) })
				refused = v.cover == nil
			}
			if v.cover == nil {
				return 0, false
			}
			return v.radii[i].Float64(), true
		}
		switch x := values[i].(type) {
		case *expand.Series:
			values[i] = x.WithRadius(radius)
		case *approx.Series:
			values[i] = x.WithRadius(radius)
		}
	}
}
