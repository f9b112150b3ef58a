package layer

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
)

// Terms returns those of a component of a piece, with the small parameter in its phases too.
func (s *Solution) Terms(p Piece, component int) []expand.Term {
	terms := p.Amplitude[component].Terms(s.Alg)
	for i, term := range terms {
		terms[i].Coeff = s.Alg.Renamed(term.Coeff, s.Fast, s.Eps)
	}
	return terms
}

// PiecesAt returns those of a layer, or for nil those that are in none.
func (s *Solution) PiecesAt(site *Site) []Piece {
	return slices.DeleteFunc(slices.Clone(s.Pieces), func(p Piece) bool { return !s.isSame(p.Site, site) })
}

// Variable returns that of a site, as a function of x.
func (s *Solution) Variable(site Site) scalar.Scalar {
	a := s.Alg
	return a.Div(a.Sub(a.Symbol(s.X), site.At), a.PowRat(a.Symbol(s.Eps), site.Stretch))
}

// total returns the sum of some terms.
func (s *Solution) total(terms []expand.Term) scalar.Scalar {
	a := s.Alg
	powers := seq.Map(terms, func(t expand.Term) scalar.Scalar { return a.PowRat(a.Symbol(s.Eps), t.Power) })
	return a.Dot(powers, seq.Map(terms, func(t expand.Term) scalar.Scalar { return t.Coeff }))
}

// value returns a component of a piece as a function of x.
func (s *Solution) value(p Piece, component int) scalar.Scalar {
	a, exponent, amplitude := s.Alg, p.Exponent, s.total(s.Terms(p, component))
	if p.Site != nil {
		w := map[string]scalar.Scalar{s.W: s.Variable(*p.Site)}
		exponent, amplitude = a.Subs(exponent, w), a.Subs(amplitude, w)
	}
	return a.Mul(a.Apply("exp", exponent), amplitude)
}

// Composite returns a component of the formula that holds on the whole interval.
func (s *Solution) Composite(component int) scalar.Scalar {
	if s.Turning != nil {
		return s.Turning.Composite
	}
	return s.Alg.Sum(seq.Map(s.Pieces, func(p Piece) scalar.Scalar { return s.value(p, component) }))
}

// Outer returns a component of the solution outside the layers. It is a series, unless it has fast phases.
func (s *Solution) Outer(component int) expand.Entry {
	lasting := s.PiecesAt(nil)
	if len(lasting) == 1 {
		return expand.Entry{Series: lasting[0].Amplitude[component]}
	}
	return expand.Entry{Scalar: s.Alg.Sum(seq.Map(lasting,
		func(p Piece) scalar.Scalar { return s.value(p, component) }))}
}

// Inner returns a component of the solution in a layer, in the variable w. It is the expansion there of the outer
// solution and of the thicker layers, plus the layer's own correction. It is a series, unless it has fast phases.
func (s *Solution) Inner(site Site, component int, w string) expand.Entry {
	a := s.Alg.Aside()
	if s.Turning != nil {
		return expand.Entry{Scalar: a.Renamed(s.Turning.inner[s.Side(site.At)], s.W, w)}
	}
	var terms []expand.Term
	hasPhase := false
	for _, p := range s.Pieces {
		if p.Site != nil && (!a.Same(p.Site.At, site.At) || p.Site.Stretch.Cmp(site.Stretch) > 0) {
			continue
		}
		carrier, amplitude := s.zoom(p, component, site)
		factor := a.Apply("exp", carrier)
		for _, term := range amplitude.Terms(a) {
			term.Coeff = a.Subs(a.Mul(factor, term.Coeff),
				map[string]scalar.Scalar{s.W: a.Symbol(w), s.Fast: a.Symbol(s.Eps)})
			terms, hasPhase = append(terms, term), hasPhase || a.Depends(term.Coeff, s.Eps)
		}
	}
	if hasPhase {
		return expand.Entry{Scalar: s.total(terms)}
	}
	return expand.Entry{Series: s.series(terms, s.Remainder)}
}

// zoom returns a component of a piece in the variable of a layer that is no thicker, as exp(carrier) times a series.
func (s *Solution) zoom(p Piece, component int, site Site) (carrier scalar.Scalar, amplitude *expand.Series) {
	a := s.Alg.Aside()
	exponent, amplitude := p.Exponent, p.Amplitude[component]
	if s.isSame(p.Site, &site) || amplitude.IsZero() {
		return exponent, amplitude
	}
	if p.Site != nil {
		// The variable of the thicker layer takes the part of x.
		inX := func(f scalar.Scalar) scalar.Scalar { return a.Renamed(f, s.W, s.X) }
		exponent, amplitude, site = inX(exponent), amplitude.Map(a, inX),
			Site{Stretch: site.Stretch.Sub(p.Site.Stretch)}
	}
	length := s.Remainder.Sub(amplitude.Terms(a)[0].Power)
	amplitude = s.stretched(amplitude, site, s.Remainder)
	if exponent.IsPlainZero() {
		return carrier, amplitude
	}
	var small []expand.Term
	for _, term := range s.stretched(expand.Scalar(a, exponent, s.Eps, expand.Point{}, length), site, length).Terms(a) {
		if term.Power.Sign() > 0 {
			small = append(small, term)
		} else {
			carrier = a.Add(carrier, a.Mul(term.Coeff, a.PowRat(a.Symbol(s.Eps), term.Power)))
		}
	}
	return carrier, amplitude.Mul(a, s.series(small, length).Apply(a, "exp"))
}
