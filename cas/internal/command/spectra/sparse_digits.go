package spectra

import (
	"cmp"
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/reach"
	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/expr/approx"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/bloch"
	"github.com/laurent/laurent/cas/internal/solver/numeric"
	"github.com/laurent/laurent/cas/internal/value"
)

// A sparseApproximation is a sparseSpectrum with digits.
type sparseApproximation struct {
	*sparseSpectrum
	goal numeric.Goal
	// shown turns the solver's series into values.
	shown *approximation
}

// approximate is record for digits=. Levels that start alone are followed in balls. The matrix of those that start
// together is reduced exactly, since balls could not prove what stays equal in it.
func (s *sparseSpectrum) approximate() (value.Value, bool) {
	simple := reach.Count(s.chosen) == len(s.chosen) && s.h.Pole == 0
	if !simple && s.h.Size <= mostForDense {
		return nil, false
	}
	c, goal := s.c, goalFor(s.c, s.m, s.h.Symbol, s.h.At)
	q := question{symbol: s.h.Symbol, at: s.h.At}
	p := &sparseApproximation{s, goal, &approximation{c: c, question: q, problem: &numeric.Problem{Goal: goal}}}
	find := p.multipleLevels
	if simple {
		find = p.simpleLevels
	}
	values, later := find()
	vectors := field.Lazy(func() [][]*approx.Series {
		c.Allow(float64(len(values)) * float64(s.h.Size))
		return later()
	})
	shown := once(p.shown.shown)
	r := c.Result().Set("values", value.ListOf(seq.Map(values, p.shown.series), shown))
	r.Lazy("vectors", func() value.Value {
		return asColumns(c, seq.Map(vectors(), func(v []*approx.Series) value.List { return value.ListOf(v, shown) }))
	})
	r.Lazy("missing", func() value.Value {
		if simple || s.h.Hermitian {
			return value.List{}
		}
		return slices.DeleteFunc(matrix.Span(1, len(values)+1), func(i int) bool { return len(vectors()[i-1]) > 0 })
	})
	r.Lacks("branches", "approximate levels have no .branches, since families of conjugates are exact. "+
		"Leave digits= out to see them")
	s.offerRadii(r)
	return withRadii(c, r, s.checkWithinBounds), true
}

// once returns f with a memory, for the many components that are one series.
func once[K comparable, V any](f func(K) V) func(K) V {
	known := map[K]V{}
	return func(key K) V {
		v, ok := known[key]
		if !ok {
			v = f(key)
			known[key] = v
		}
		return v
	}
}

func prove[T any](p *sparseApproximation, solve func(*numeric.Attempt) T) T {
	return numeric.Prove(p.c.Meter(), p.goal, 32+6*p.last, "a coefficient is not told from zero", solve)
}

func (p *sparseApproximation) seriesOf(a *numeric.Attempt, coeffs []ball.Complex) numeric.Series {
	for n, z := range coeffs {
		a.Require(n, z)
	}
	return numeric.Series{Ramification: 1, Prec: len(coeffs), Coeffs: coeffs}
}

func (p *sparseApproximation) simpleLevels() ([]numeric.Series, func() [][]*approx.Series) {
	spaces := seq.Map(p.chosen, func(lv reach.Level) *reach.Subspace { return p.h.OfLevel(lv.Value, false) })
	values := prove(p, func(a *numeric.Attempt) []numeric.Series {
		d := p.h.InBalls(a.Context)
		return seq.Map(spaces, func(space *reach.Subspace) numeric.Series {
			coeffs := onlyEntry(reach.Reduce(space, d, p.last))
			for n := 0; p.h.Hermitian && n < len(coeffs); n++ {
				coeffs[n] = ball.Complex{Re: coeffs[n].Re}
			}
			return p.seriesOf(a, coeffs)
		})
	})
	picks := matrix.Span(0, len(values))
	slices.SortStableFunc(picks, func(i, j int) int {
		return cmp.Or(reach.CompareReal(p.c.Alg.Aside(), p.chosen[i].Value, p.chosen[j].Value),
			compareBalls(values[i].Coeffs, values[j].Coeffs), p.c.Alg.Aside().Order(p.chosen[i].Value,
				p.chosen[j].Value))
	})
	if p.places != nil {
		picks = seq.Map(p.placesAmong(p.chosen), func(place int) int { return picks[place] })
	}
	return seq.Map(picks, func(i int) numeric.Series { return values[i] }), func() [][]*approx.Series {
		return seq.Map(picks, func(i int) []*approx.Series { return p.simpleVector(spaces[i]) })
	}
}

// onlyEntry returns the coefficients of a 1x1 matrix.
func onlyEntry(a bloch.Series[ball.Complex]) []ball.Complex {
	return denseColumns(a, 1, 1, slices.Clone[[]ball.Complex])[0][0]
}

// compareBalls orders series by the first real parts that are proved to differ.
func compareBalls(x, y []ball.Complex) int {
	for n := range x {
		if !x[n].Re.Overlaps(y[n].Re) {
			return ball.New(nil, 64).Sub(x[n], y[n]).Re.Sign()
		}
	}
	return 0
}

func (p *sparseApproximation) simpleVector(space *reach.Subspace) []*approx.Series {
	return prove(p, func(a *numeric.Attempt) []*approx.Series {
		d := p.h.InBalls(a.Context)
		wave, _ := reach.Wave(space, d, p.last)
		if p.unit {
			square := onlyEntry(d.Convolve(p.last, wave.Each(d.Adjoint), wave))
			wave = d.Convolve(p.last, wave, inverseRoot(a, square))
		}
		return denseColumns(wave, p.h.Size, 1, func(coeffs []ball.Complex) *approx.Series {
			return p.shown.series(p.seriesOf(a, slices.Clone(coeffs)))
		})[0]
	})
}

// inverseRoot returns y = s^(-1/2) for a real series that starts positive, from 2sy' + s'y = 0.
func inverseRoot(a *numeric.Attempt, s []ball.Complex) (root bloch.Series[ball.Complex]) {
	s = seq.Map(s, func(z ball.Complex) ball.Complex { return ball.Complex{Re: z.Re} })
	y := []ball.Complex{a.Inv(a.Sqrt(s[0]))}
	for n := 1; n < len(s); n++ {
		var sum ball.Complex
		for j := 1; j <= n; j++ {
			sum = a.AddProduct(sum, a.Mul(ball.Int(j-2*n), s[j]), y[n-j])
		}
		y = append(y, a.Div(sum, a.Mul(ball.Int(2*n), s[0])))
	}
	return seq.Map(y, func(z ball.Complex) *bloch.Matrix[ball.Complex] {
		term := new(bloch.Matrix[ball.Complex])
		term.Put(0, 0, z)
		return term
	})
}

func (p *sparseApproximation) multipleLevels() ([]numeric.Series, func() [][]*approx.Series) {
	rounded := func(x *expand.Series) numeric.Series {
		return prove(p, func(a *numeric.Attempt) numeric.Series {
			inBalls := seriesInBalls(p.c.Alg, x, a.Bits())
			a.Require(0, inBalls.Coeffs...)
			return inBalls
		})
	}
	vectors := func() [][]*approx.Series {
		component := once(func(x *expand.Series) *approx.Series { return p.shown.series(rounded(x)) })
		return seq.Map(p.withVectors().states(), func(st state) []*approx.Series {
			return seq.Map(st.vector, component)
		})
	}
	if !p.h.Hermitian {
		solved := p.values()
		return seq.Map(picked(solved, repeated(solved.levels)), rounded), vectors
	}
	p.findSpaces()
	q := p.reduced(p.last)
	problem := q.poseWithoutChoice(p.c, p.order)
	if p.places != nil {
		problem.Places = p.reducedPlaces()
	} else {
		problem.Near = func(a *numeric.Attempt) ball.Complex { return p.c.Alg.Ball(p.c.Scalar("near"), a.Bits()) }
	}
	problem.Symmetry = func(int) numeric.Symmetry { return numeric.Symmetry{Hermitian: true} }
	return seq.Map(problem.Values(), func(lv *numeric.Level) numeric.Series { return lv.Value }), vectors
}
