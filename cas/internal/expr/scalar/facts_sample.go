package scalar

import (
	"maps"
	"math/rand/v2"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly/inequality"
	"github.com/laurent/laurent/cas/internal/work"
)

// The sample points meet the facts. Whatever is put in order at a sample, as the levels of a matrix are, is then
// in the order that the facts imply, if they imply one.

// realTrials is the number of sample points. As many again follow, at which the integers have whole values.
const realTrials = 6

// imaginaryPart names the coordinate that a complex symbol has besides its own.
func imaginaryPart(symbol string) string { return symbol + " im" }

// coordinate returns the value of a symbol, or of its imaginaryPart, at the sample.
func (s *sample) coordinate(name, usual string) number.Rat {
	if x, ok := s.point[name]; ok {
		return x
	}
	return coordinate(usual, s.trial)
}

func (f *Facts) point(trial int) inequality.Point {
	if f == nil {
		return nil
	}
	return f.points[trial%len(f.points)]
}

// pointsOf finds a point for each trial. It fails if there is none, unless one is known. Symbols that no fact
// relates are placed apart, so that many small sets of facts cost no more than each.
func (a *Algebra) pointsOf(f *Facts, known inequality.Point) []inequality.Point {
	points := make([]inequality.Point, 2*realTrials)
	for trial := range points {
		points[trial] = inequality.Point{}
	}
	for _, name := range f.symbols {
		if _, placed := points[0][name]; placed {
			continue
		}
		group := &Facts{integers: f.integers}
		group.conditions, group.symbols = a.related(f.conditions, []string{name})
		for trial, point := range a.pointsOfGroup(group, known) {
			maps.Copy(points[trial], point)
		}
	}
	return points
}

// related returns the conditions that bear on some symbols, directly or through others, with all those symbols.
func (a *Algebra) related(conditions []Condition, symbols []string) (near []Condition, all []string) {
	rest, all := slices.Clone(conditions), slices.Clone(symbols)
	for i := 0; i < len(all); i++ {
		rest = slices.DeleteFunc(rest, func(c Condition) bool {
			if !a.Depends(c.Expr, all[i]) {
				return false
			}
			near = append(near, c)
			for _, name := range a.Symbols(c.Expr) {
				if !slices.Contains(all, name) {
					all = append(all, name)
				}
			}
			return true
		})
	}
	return near, all
}

func (a *Algebra) pointsOfGroup(f *Facts, known inequality.Point) (points []inequality.Point) {
	conditions := a.Given(f).lower(f.symbols, 0).conditions
	for trial := range 2 * realTrials {
		usual := inequality.Point{}
		for _, name := range f.symbols {
			usual[name] = coordinate(name, trial%realTrials)
			if a.IsComplex(name) {
				usual[imaginaryPart(name)] = coordinate("i"+name, trial%realTrials)
			} else if trial >= realTrials && f.IsInteger(name) {
				usual[name] = usual[name].Mul(number.Int(7))
			}
		}
		point := a.pointNear(f, conditions, usual, known)
		if point == nil {
			work.Throw(ErrNoRoom)
		}
		known = point
		if trial >= realTrials {
			point = maps.Clone(point)
			for i, name := range f.integers {
				if x, ok := point[name]; ok {
					// A step in some trials gives each integer both parities, whatever the others have.
					point[name] = x.Floor().Add(number.Int((trial + 1) >> (i % 3) & 1))
				}
			}
		}
		points = append(points, point)
	}
	return points
}

// pointNear returns a generic point that meets the facts, as like the usual one as it can, or nil.
func (a *Algebra) pointNear(f *Facts, conditions []inequality.Condition, usual,
	known inequality.Point) inequality.Point {
	if point := inequality.Near(a.meter, conditions, usual); a.meets(f, point) {
		return point
	}
	if known == nil {
		known = inequality.Inside(a.meter, conditions)
	}
	// That point is exact, and may be special. A step from it in a generic direction is not.
	for bits := 1; known != nil && bits < 400; bits *= 2 {
		step, point := number.Int(2).Pow(a.meter, -bits), inequality.Point{}
		for name, x := range usual {
			point[name] = known[name].Add(x.Mul(step))
		}
		if a.meets(f, point) {
			return point
		}
	}
	// Functions, or many variables: try points of all sizes and signs.
	random := rand.New(rand.NewPCG(1, 2))
	for attempt := range 600 {
		point := maps.Clone(usual)
		for _, name := range slices.Sorted(maps.Keys(usual)) {
			reach := 2 + attempt/20
			scale := number.Int(2).Pow(a.meter, random.IntN(2*reach+1)-reach).Mul(number.Frac(8+random.IntN(8), 8))
			point[name] = usual[name].Mul(scale).Mul(number.Int(1 - 2*random.IntN(2)*(attempt%2)))
		}
		if point = inequality.Near(a.meter, conditions, point); a.meets(f, point) {
			return point
		}
	}
	return nil
}

// meets reports whether balls prove that the facts hold at a point, with room to spare.
func (a *Algebra) meets(f *Facts, point inequality.Point) bool {
	s := a.at(0, 512)
	s.point = point
	return !slices.ContainsFunc(f.conditions, func(c Condition) bool {
		z := s.tight(c.Expr)
		if c.Signs == inequality.Nonzero {
			return z.HasZero()
		}
		return !z.IsReal() || z.Re.Sign() == 0 || inequality.Of(z.Re.Sign())&c.Signs == 0
	})
}
