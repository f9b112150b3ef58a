package closed

import (
	"maps"
	"math"
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
)

// These bound the search: the degree of the polynomial factor of a solution, and the choices of its exponents.
const mostDegree, mostChoices = 40, 4096

// A growth is how a solution behaves at a singular point: as the base to the exponent, times the exponential of the
// integral of the rate. The exponent is that of x at infinity.
type growth struct{ rate, exponent scalar.Scalar }

// A place is a singular point, or all the roots of an irreducible base, with the growths that are possible there. Of
// those that differ by whole powers it has the one that the others are multiples of.
type place struct {
	base    scalar.Scalar
	growths []growth
}

func (s search) isRational(fs ...scalar.Scalar) bool {
	return !slices.ContainsFunc(fs, func(f scalar.Scalar) bool { return !s.IsRational(f, s.x) })
}

// byExponentials is for an operator with rational coefficients that has a solution whose logarithmic derivative is
// rational too.
func (s search) byExponentials(coeffs []scalar.Scalar) []scalar.Scalar {
	if !s.isRational(coeffs...) {
		return nil
	}
	var basis, rates []scalar.Scalar
	s.eachExponential(coeffs, false, func(rate scalar.Scalar, polynomials []scalar.Scalar) {
		if factor, found := s.exponential(rate); found {
			for _, p := range polynomials {
				basis, rates = append(basis, s.Mul(factor, p)), append(rates, s.Add(rate, s.Div(s.diff(p), p)))
			}
		}
	})
	if len(basis) == len(coeffs)-1 {
		return basis
	}
	for _, rate := range rates {
		if basis := s.reduced(coeffs, rate); basis != nil {
			return basis
		}
	}
	return nil
}

// overRationals looks for a solution that is a rational function times the exponential of the right-hand side. It is
// among the rational solutions of the operator that also kills the rest.
func (s search) overRationals(coeffs []scalar.Scalar, right equation.Part) (y scalar.Scalar, found bool) {
	if !s.isRational(coeffs...) || !s.isRational(right.Rate, right.Rest) {
		return y, false
	}
	shifted := seq.Map(equation.Shifted(s.Algebra, coeffs, right.Rate, s.x), func(c scalar.Scalar) scalar.Scalar {
		return s.Div(c, right.Rest)
	})
	longer := make([]scalar.Scalar, len(shifted)+1)
	for i, c := range shifted {
		longer[i], longer[i+1] = s.Add(longer[i], s.diff(c)), c
	}
	s.eachExponential(s.monic(longer), true, func(rate scalar.Scalar, polynomials []scalar.Scalar) {
		factor, ok := s.exponential(rate)
		for _, p := range polynomials {
			if image := s.apply(shifted, s.Mul(factor, p)); ok && !found && !s.IsZero(image) {
				y, found = s.Div(s.Product(right.Factor, factor, p), image), true
			}
		}
	})
	return y, found
}

// eachExponential visits the solutions of a monic operator that are polynomials times the exponential of an integral
// of a rational rate, or only those that are rational.
func (s search) eachExponential(coeffs []scalar.Scalar, rational bool,
	visit func(rate scalar.Scalar, polynomials []scalar.Scalar)) {
	far := s.growthsAt(coeffs, expand.Point{Infinite: true}, rational)
	if far == nil {
		return
	}
	places, choices := s.places(coeffs, rational), len(far)
	for _, p := range places {
		if choices *= len(p.growths); choices > mostChoices {
			return
		}
	}
	var choose func(chosen []growth, degree scalar.Scalar)
	choose = func(chosen []growth, degree scalar.Scalar) {
		s.Meter().Check()
		if i := len(chosen) - 1; i < len(places) {
			for _, g := range places[i].growths {
				taken := s.Mul(g.exponent, scalar.Int(s.Degree(places[i].base, s.x)))
				choose(append(slices.Clip(chosen), g), s.Sub(degree, taken))
			}
			return
		}
		// By Fuchs's relation, what the finite points leave of the exponent at infinity is the degree.
		if d, whole := degree.Int(); whole && d >= 0 && d <= mostDegree {
			rate := chosen[0].rate
			for i, g := range chosen[1:] {
				base := places[i].base
				rate = s.Sum([]scalar.Scalar{rate, g.rate, s.Div(s.Mul(g.exponent, s.diff(base)), base)})
			}
			if found := s.polynomials(equation.Shifted(s.Algebra, coeffs, rate, s.x), d); len(found) > 0 {
				visit(rate, found)
			}
		}
	}
	for _, g := range far {
		choose([]growth{g}, g.exponent)
	}
}

// places returns the finite singular points. Those of a degree above 2 are not told from their conjugates.
func (s search) places(coeffs []scalar.Scalar, rational bool) (places []place) {
	for _, base := range s.Provisos(seq.Map(coeffs, s.Denom)...) {
		switch {
		case !s.varies(base):
		case s.Degree(base, s.x) > 2 || rational && s.Degree(base, s.x) == 2:
			places = append(places, place{base, s.least(s.commonGrowths(coeffs, base), 1, rational)})
		default:
			for _, root := range s.Roots(base, s.x) {
				z := s.Sub(s.Symbol(s.x), root)
				if !slices.ContainsFunc(places, func(p place) bool { return s.Same(p.base, z) }) {
					places = append(places, place{z, s.growthsAt(coeffs, expand.Point{Value: root}, rational)})
				}
			}
		}
	}
	return places
}

func (s search) growthsAt(coeffs []scalar.Scalar, at expand.Point, rational bool) []growth {
	steepest := math.MaxInt
	if rational {
		steepest = 0
	}
	if at.Infinite {
		return s.least(s.growths(coeffs, at, steepest), -1, rational)
	}
	return s.least(s.growths(coeffs, at, steepest), 1, rational)
}

// growths reads them from the edges of the Newton polygon whose slopes are whole and at most the steepest. An edge
// gives the first term of a rate, and the operator that is shifted by that gives the later ones.
func (s search) growths(coeffs []scalar.Scalar, at expand.Point, steepest int) (all []growth) {
	z, direction := at.Base(s.Algebra, s.x), 1
	if at.Infinite {
		direction = -1
	}
	leads, heights := make([]scalar.Scalar, len(coeffs)), map[int]int{}
	for i, c := range coeffs {
		if lead, nonzero := expand.Leading(s.Algebra, c, s.x, at); nonzero {
			power, _ := lead.Power.Int()
			leads[i], heights[i] = lead.Coeff, power-direction*i
		}
	}
	levels := slices.Collect(maps.Values(heights))
	for slope := range min(steepest, slices.Max(levels)-slices.Min(levels)) + 1 {
		s.Meter().Check()
		lowest, edge := math.MaxInt, make([]scalar.Scalar, len(coeffs))
		for i, height := range heights {
			lowest = min(lowest, height-slope*i)
		}
		for i, height := range heights {
			if height-slope*i == lowest {
				edge[i] = leads[i]
			}
		}
		if slope == 0 {
			all = s.powers(s.indicial(edge))
			continue
		}
		for _, c := range s.plainRoots(s.FromCoeffs(edge, unknown)) {
			if c.IsPlainZero() {
				continue
			}
			term := s.Mul(c, s.PowInt(z, -1-direction*slope))
			for _, g := range s.growths(equation.Shifted(s.Algebra, coeffs, term, s.x), at, slope-1) {
				all = append(all, growth{s.Add(g.rate, term), g.exponent})
			}
		}
	}
	return all
}

// powers returns the growths for the roots of an indicial polynomial.
func (s search) powers(indicial scalar.Scalar) []growth {
	return seq.Map(s.plainRoots(indicial), func(r scalar.Scalar) growth { return growth{exponent: r} })
}

// plainRoots returns the distinct roots of a polynomial in the unknown, but for indexed ones.
func (s search) plainRoots(p scalar.Scalar) []scalar.Scalar {
	if !s.Depends(p, unknown) {
		return nil
	}
	return slices.DeleteFunc(slices.CompactFunc(s.Roots(p, unknown), s.Same), s.hasIndexedRoot)
}

// commonGrowths returns the exponents that all the roots of an irreducible base have. The indicial polynomial is taken
// modulo the base, so that no root is adjoined, and they are the zeros of all its coefficients in x.
func (s search) commonGrowths(coeffs []scalar.Scalar, base scalar.Scalar) []growth {
	coeffs = equation.ClearDenominators(s.Algebra, slices.Clone(coeffs))
	cleared := seq.Map(coeffs, func(c scalar.Scalar) []scalar.Scalar { return s.NeedCoeffs(c, s.x) })
	frame := s.Frame(append(slices.Concat(cleared...), s.NeedCoeffs(base, s.x)...)...)
	ring := field.PolysOver(frame.Field())
	p := ring.New(frame.InAll(s.NeedCoeffs(base, s.x))...)
	lowest, edge := math.MaxInt, make([]scalar.Scalar, len(coeffs))
	for i, c := range cleared {
		if len(c) == 0 {
			continue
		}
		quotient, rest := ring.DivRem(frame.InAll(c), p)
		order := 0
		for ; len(rest) == 0; order++ {
			quotient, rest = ring.DivRem(quotient, p)
		}
		if order-i < lowest {
			lowest = order - i
			clear(edge)
		}
		if order-i == lowest {
			edge[i] = s.FromCoeffs(frame.OutAll(ring.Rem(ring.Mul(rest, ring.Pow(ring.Diff(p), order)), p)), s.x)
		}
	}
	var common field.Poly
	for _, c := range s.NeedCoeffs(s.indicial(edge), s.x) {
		if !c.IsPlainZero() {
			common = ring.GCD(frame.InAll(s.NeedCoeffs(c, unknown)), common)
		}
	}
	return s.powers(s.FromCoeffs(frame.OutAll(common), unknown))
}

// least keeps, of the growths that differ by whole powers, the one whose exponent times a sign is least.
func (s search) least(all []growth, sign int, rational bool) (kept []growth) {
	for _, g := range all {
		_, whole := g.exponent.Int()
		if (whole || !rational) && !slices.ContainsFunc(all, func(h growth) bool {
			gap, whole := s.Sub(g.exponent, h.exponent).Int()
			return whole && sign*gap > 0 && s.Same(g.rate, h.rate)
		}) {
			kept = append(kept, g)
		}
	}
	return kept
}

// polynomials returns a basis of the polynomial solutions up to a degree.
func (s search) polynomials(coeffs []scalar.Scalar, degree int) []scalar.Scalar {
	coeffs = equation.ClearDenominators(s.Algebra, coeffs)
	images, height := make([][]scalar.Scalar, degree+1), 1
	for k := range images {
		images[k] = s.NeedCoeffs(s.apply(coeffs, s.PowInt(s.Symbol(s.x), k)), s.x)
		height = max(height, len(images[k]))
	}
	for k, image := range images {
		images[k] = append(image, make([]scalar.Scalar, height-len(image))...)
	}
	frame := s.Frame(slices.Concat(images...)...)
	kernel := frame.InRows(images).Transpose().Kernel()
	return seq.Map(matrix.Span(0, kernel.Cols), func(j int) scalar.Scalar {
		return s.Numer(s.FromCoeffs(frame.OutAll(kernel.Col(j)), s.x))
	})
}
