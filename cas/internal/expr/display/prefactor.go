package display

import (
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/render"
)

// Prefactored shows each series of s behind its prefactor. Two with conjugate prefactors are shown behind a cosine
// and a sine.
func Prefactored(a *scalar.Algebra, s *expand.Sum) render.Node {
	return PrefactoredWith(a, s, inFull(a))
}

// PrefactoredWith is Prefactored with another form for the coefficients.
func PrefactoredWith(a *scalar.Algebra, s *expand.Sum, show func(scalar.Scalar) render.Node) render.Node {
	return inWaves(a.Aside(), s, func(u *expand.Series) render.Node { return SeriesWith(a, u, show) })
}

// PrefactoredTerms is Prefactored without the order terms.
func PrefactoredTerms(a *scalar.Algebra, s *expand.Sum) render.Node {
	return inWaves(a.Aside(), s, func(u *expand.Series) render.Node { return KnownTerms(a, u) })
}

// PrefactoredCode is a formula that makes s again. The parts with a remainder come first, so that it never takes a
// sum of scalars apart.
func PrefactoredCode(a *scalar.Algebra, s *expand.Sum) render.Node {
	var ending, exact []render.Node
	for _, p := range sortedParts(a, s) {
		term := render.Product(Expanded(a, p.Prefactor(a)), SeriesCode(a, p.Series))
		if _, finite := p.Series.Precision(); finite {
			ending = append(ending, render.Group(term))
		} else {
			exact = append(exact, term)
		}
	}
	return render.Sum(append(ending, exact...)...)
}

func sortedParts(a *scalar.Algebra, s *expand.Sum) []expand.Part {
	parts := s.Parts(a)
	slices.SortStableFunc(parts, func(p, q expand.Part) int {
		switch {
		case p.Exponent.IsPlainZero():
			return -1
		case q.Exponent.IsPlainZero():
			return 1
		}
		return a.CompareForms(q.Exponent, p.Exponent)
	})
	return parts
}

func inWaves(a *scalar.Algebra, s *expand.Sum, show func(*expand.Series) render.Node) render.Node {
	var terms []render.Node
	for parts := sortedParts(a, s); len(parts) > 0; {
		p := parts[0]
		parts = parts[1:]
		var conjugate scalar.Scalar
		work.Succeeds(func() { conjugate = a.Conj(p.Exponent) })
		i := slices.IndexFunc(parts, func(q expand.Part) bool { return a.Same(q.Exponent, conjugate) })
		if i < 0 || conjugate.IsPlainZero() {
			terms = append(terms, render.Product(Scalar(a, p.Prefactor(a)), show(p.Series)))
			continue
		}
		terms = append(terms, waves(a, p, parts[i], show)...)
		parts = slices.Delete(parts, i, i+1)
	}
	return render.Sum(terms...)
}

// waves writes exp(r + i*t)*u + exp(r - i*t)*v with cos(t) and sin(t).
func waves(a *scalar.Algebra, p, q expand.Part, show func(*expand.Series) render.Node) (terms []render.Node) {
	if strings.HasPrefix(render.Plain(Scalar(a, a.Im(p.Exponent))), "-") {
		p, q = q, p
	}
	shift := phase(a, p.Series)
	turn := a.Apply("exp", a.Mul(a.I(), shift))
	u, v := p.Series.MulScalar(a, a.Inv(turn)), q.Series.MulScalar(a, turn)
	size := Scalar(a, a.Apply("exp", a.Re(p.Exponent)))
	angle := render.Sum(Scalar(a, a.Im(p.Exponent)), Scalar(a, shift))
	behind := []*expand.Series{u.Add(a, v), u.Sub(a, v).MulScalar(a, a.I())}
	for i, name := range []string{"cos", "sin"} {
		terms = append(terms, render.Product(size, call(name, angle), show(behind[i])))
	}
	return terms
}

// phase returns -pi/4 or pi/4 if that is the argument of the leading coefficient but for its sign, as it is for the
// functions of Bessel and Airy. Otherwise it returns 0.
func phase(a *scalar.Algebra, s *expand.Series) scalar.Scalar {
	if terms := s.Terms(a); len(terms) > 0 {
		re, im := a.Re(terms[0].Coeff), a.Im(terms[0].Coeff)
		for _, sign := range []int{1, -1} {
			if a.Same(re, a.Mul(scalar.Int(sign), im)) {
				return a.Mul(a.Pi(), scalar.Frac(sign, 4))
			}
		}
	}
	return scalar.Scalar{}
}
