package variety

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/poly/factor"
	"github.com/laurent/laurent/cas/internal/arith/poly/groebner"
)

// At restricts an element of the field of the space to v, where none of its Poles may vanish.
func (v *Variety) At(e field.Elem) field.Elem {
	if v == v.space.whole {
		return e
	}
	return v.quotient(v.space.Fraction(e))
}

func (s *Space) unflatten(f field.Fraction) field.Elem { return s.whole.quotient(f.Num(), f.Den()) }

func (v *Variety) quotient(num *poly.Poly, den []factor.Power) field.Elem {
	k, e := v.Field(), v.generic.eval(num)
	for _, d := range den {
		key := d.Base.Key()
		if v.inverses[key] == nil {
			v.inverses[key] = k.Inv(v.value(d.Base))
		}
		e = k.Mul(e, field.Pow(k, v.inverses[key], d.Exp))
	}
	return e
}

// Lift returns an element of the field of the space that restricts to e.
func (v *Variety) Lift(e field.Elem) field.Elem {
	if v == v.space.whole {
		return e
	}
	return v.space.unflatten(v.generic.flatten(v.space.fractions, e))
}

// liftEffort bounds the search for a better lift, to some milliseconds.
const liftEffort = 100_000

// BestLift is Lift with the simplest denominator that it finds. Where a*d = b*c, the field has
// b*c/a for d, which has poles that d has not. The relations den*t - num on the graph of the
// function show all its denominators.
func (v *Variety) BestLift(e field.Elem) field.Elem {
	const t = "\x02"
	s, best := v.space, v.Lift(e)
	if len(v.initials) == 0 && v.Degree() == 1 || s.isPolynomial(best) {
		return best
	}
	num, powers := s.Fraction(best)
	den, poles := s.fractions.Expand(powers), s.Poles(best)
	graph := slices.Concat(s.relations, v.Equations(), []*poly.Poly{poly.FromCoeffs(t, []*poly.Poly{poly.Neg(num), den})})
	for _, pole := range poles {
		if graph, _ = groebner.Saturate(s.meter, append(groebner.Order{{t}}, s.byDegree()...), graph, pole, liftEffort); graph == nil {
			return best
		}
	}
	for _, p := range graph {
		if d := p.Coeff(t, 1); p.Degree(t) == 1 && d.TotalDegree() < den.TotalDegree() && !v.Kills(d) && len(s.Factors(d)) <= len(poles) {
			den, best = d, field.Div(s.constants.k, s.Elem(poly.Neg(p.Coeff(t, 0))), s.Elem(d))
		}
	}
	return best
}

// Pivots takes a matrix over the field of the space, and returns its pivots on v without dividing
// there. The Minor is over the field of the space, and is right up to the denominators of the matrix.
func (v *Variety) Pivots(a *matrix.Matrix) *matrix.Echelon {
	s, k := v.space, field.NewFractions(v.space.meter, nil)
	e := s.ClearRows(a).Map(k, func(x field.Elem) field.Elem { return k.FromPoly(s.Numerator(x)) }).
		PivotsModulo(func(p *poly.Poly) bool {
			if len(s.transcendental) > 0 {
				return !v.provedNonzero(v.generic.eval(p))
			}
			return v.Kills(p)
		})
	e.Minor = s.Elem(e.Minor.(field.Fraction).Num())
	return e
}

// ClearRows multiplies each row of a matrix over the field of the space by its denominator.
func (s *Space) ClearRows(a *matrix.Matrix) *matrix.Matrix {
	cleared := a.Clone()
	for i := range a.Rows {
		for row, j := cleared.Row(i), 0; j < a.Cols; j++ {
			if scale := s.Denominator(row[j]); !field.IsOne(a.K, scale) {
				copy(row, field.Map(row, func(e field.Elem) field.Elem { return a.K.Mul(e, scale) }))
			}
		}
	}
	return cleared
}
