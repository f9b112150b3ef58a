package closed

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
)

// byNormalForm takes the first derivative out of an operator of second order, and matches what is left, D² - r, with
// the equations of Airy and Bessel.
func (s search) byNormalForm(coeffs []scalar.Scalar) []scalar.Scalar {
	if len(coeffs) != 3 {
		return nil
	}
	rate := s.Mul(coeffs[1], scalar.Frac(-1, 2))
	basis := s.normalBasis(s.Neg(equation.Shifted(s.Algebra, coeffs, rate, s.x)[0]))
	if basis == nil {
		return nil
	}
	factor, found := s.exponential(rate)
	if !found {
		return nil
	}
	return s.times(factor, basis)
}

func (s search) times(factor scalar.Scalar, fs []scalar.Scalar) []scalar.Scalar {
	if fs == nil {
		return nil
	}
	return seq.Map(fs, func(f scalar.Scalar) scalar.Scalar { return s.Mul(factor, f) })
}

// normalBasis returns one for D² - r, or nil.
func (s search) normalBasis(r scalar.Scalar) []scalar.Scalar {
	normal, slope := []scalar.Scalar{s.Neg(r), {}, one}, s.diff(r)
	if slope.IsPlainZero() {
		return s.byConstants(normal)
	}
	if !s.varies(slope) {
		return s.airy(r, slope)
	}
	if basis := s.byEuler(normal); basis != nil {
		return basis
	}
	if basis := s.bessel(r, s.diff); basis != nil {
		return basis
	}
	// With θ = z d/dz, the operator for v, where the unknown is sqrt(z)*v, is θ² - z²r - 1/4.
	for _, centre := range s.centres(r) {
		z := s.base(centre)
		if basis := s.throughZero(r, centre); basis != nil {
			return basis
		}
		theta := func(f scalar.Scalar) scalar.Scalar { return s.Mul(s.Sub(s.Symbol(s.x), centre), s.diff(f)) }
		if basis := s.bessel(s.Add(s.Product(z, z, r), scalar.Frac(1, 4)), theta); basis != nil {
			return s.times(s.Sqrt(z), basis)
		}
	}
	return nil
}

// airy is for an r with a constant slope.
func (s search) airy(r, slope scalar.Scalar) []scalar.Scalar {
	// Any cube root of the slope serves, and a real one keeps the argument real.
	root := s.PowRat(s.positive(slope), number.Frac(1, 3))
	z := s.Div(r, s.Mul(root, root))
	return []scalar.Scalar{s.Apply("airy_ai", z), s.Apply("airy_bi", z)}
}

// isNegative reports whether f is real, and negative at the point and for positive parameters.
func (s search) isNegative(f scalar.Scalar) bool {
	if s.varies(f) && s.around != nil {
		return s.signAround(f) < 0
	}
	return s.MayBeReal(f) && cmp.Or(s.FactSign(f), s.Order(f, scalar.Scalar{})) < 0
}

// positive returns f or -f, whichever is not negative.
func (s search) positive(f scalar.Scalar) scalar.Scalar {
	if s.isNegative(f) {
		return s.Neg(f)
	}
	return f
}

// centres returns the points at which r may be a sum of two powers: its poles, and its zero if it has just one.
func (s search) centres(r scalar.Scalar) (centres []scalar.Scalar) {
	for _, p := range s.Provisos(append(s.Critical(r, s.x), r)...) {
		if line, ok := s.Coeffs(p, s.x); ok && len(line) == 2 {
			centres = append(centres, s.Neg(s.Div(line[0], line[1])))
		}
	}
	return centres
}

// bessel is for θ² - h, where h is a constant ν²m² plus an E with θE = 2mE. The variable sqrt(±E)/m then gives
// the equation of Bessel, or the modified one.
func (s search) bessel(h scalar.Scalar, theta func(scalar.Scalar) scalar.Scalar) []scalar.Scalar {
	slope := theta(h)
	if slope.IsPlainZero() {
		return nil
	}
	rate := s.Div(theta(slope), slope)
	if rate.IsPlainZero() || s.varies(rate) {
		return nil
	}
	e, m := s.Div(slope, rate), s.positive(s.Mul(rate, scalar.Frac(1, 2)))
	if s.varies(s.Sub(h, e)) {
		return nil
	}
	names := []string{"bessel_i", "bessel_k"}
	if s.isNegative(e) {
		e, names = s.Neg(e), []string{"bessel_j", "bessel_y"}
	}
	order, z := s.Div(s.Sqrt(s.Sub(h, s.Div(slope, rate))), m), s.Div(s.Sqrt(e), m)
	return seq.Map(names, func(name string) scalar.Scalar { return s.ApplyWith(name, []scalar.Scalar{order}, z) })
}

// throughZero is for an r that is a whole power of x - centre. Bessel functions would have a branch point at that
// ordinary point, so it takes their series, which are entire.
func (s search) throughZero(r, centre scalar.Scalar) []scalar.Scalar {
	z := s.Sub(s.Symbol(s.x), centre)
	k, whole := s.Div(s.Mul(z, s.diff(r)), r).Int()
	if !whole || k < 0 {
		return nil
	}
	series := func(sign int) scalar.Scalar {
		return s.Hypergeometric(nil, []scalar.Scalar{scalar.Frac(k+2+sign, k+2)},
			s.Product(r, z, z, scalar.Frac(1, (k+2)*(k+2))))
	}
	return []scalar.Scalar{series(-1), s.Mul(z, series(1))}
}

func (s search) holdsSpecial(f scalar.Scalar) bool {
	return slices.ContainsFunc(s.Within(f), func(g *scalar.Generator) bool {
		return g.Function != nil && g.Function.Special && g.Depends(s.x)
	})
}

// mostMonomials bounds the functions of which overSpecial seeks a combination.
const mostMonomials = 8

// overSpecial looks for a solution that is, but for the exponential, a combination of the special functions in the
// right-hand side and their derivatives, with polynomial coefficients. The variation of constants would lead to
// integrals of their products.
func (s search) overSpecial(coeffs []scalar.Scalar, right equation.Part) (y scalar.Scalar, found bool) {
	if !s.isRational(coeffs...) || !s.isRational(right.Rate) {
		return y, false
	}
	shifted := equation.Shifted(s.Algebra, coeffs, right.Rate, s.x)
	all := equation.ClearDenominators(s.Algebra, append(shifted, right.Rest))
	coeffs, target := all[:len(coeffs)], all[len(coeffs)]
	var functions []scalar.Scalar
	degree := 0
	for pending := []scalar.Scalar{target}; len(pending) > 0; pending = pending[1:] {
		for _, t := range s.monomials(pending[0]) {
			if s.varies(t.coeff) || len(functions) > mostMonomials || t.power > mostDegree {
				return y, false
			}
			degree = max(degree, t.power)
			if !slices.ContainsFunc(functions, func(f scalar.Scalar) bool { return s.Same(f, t.function) }) {
				functions, pending = append(functions, t.function), append(pending, s.diff(t.function))
			}
		}
	}
	var trials []scalar.Scalar
	for k := range degree + len(coeffs) {
		trials = append(trials, s.times(s.PowInt(s.Symbol(s.x), k), functions)...)
	}
	var rows [][]scalar.Scalar
	places := map[string]int{}
	images := seq.Map(trials, func(f scalar.Scalar) scalar.Scalar { return s.apply(coeffs, f) })
	for j, image := range append(images, target) {
		for _, t := range s.monomials(image) {
			key := fmt.Sprint(t.power, t.function.Key())
			if _, seen := places[key]; !seen {
				places[key], rows = len(rows), append(rows, make([]scalar.Scalar, len(trials)+1))
			}
			rows[places[key]][j] = t.coeff
		}
	}
	frame := s.Frame(slices.Concat(rows...)...)
	m := frame.InRows(rows)
	weights, found := m.SelectCols(matrix.Span(0, len(trials))).Solve(m.SelectCols([]int{len(trials)}))
	if !found || slices.ContainsFunc(slices.Concat(rows...), s.varies) {
		return y, false
	}
	return s.Mul(right.Factor, s.Dot(frame.OutAll(weights.Col(0)), trials)), true
}

// A monomial is coeff * x^power * function.
type monomial struct {
	coeff, function scalar.Scalar
	power           int
}

// monomials takes f apart. The coefficients are constant if it is a Laurent polynomial in x and in functions of x.
func (s search) monomials(f scalar.Scalar) []monomial {
	terms := []monomial{{coeff: f, function: one}}
	for _, g := range seq.Map(f.Variables(), s.Generator) {
		if !g.Depends(s.x) {
			continue
		}
		var finer []monomial
		for _, t := range terms {
			for _, p := range equation.ByPowers(s.Algebra, t.coeff, g) {
				if g.Name == s.x {
					finer = append(finer, monomial{p.Base, t.function, p.Exp})
				} else {
					power := s.PowInt(s.Variable(g.Name), p.Exp)
					finer = append(finer, monomial{p.Base, s.Mul(t.function, power), t.power})
				}
			}
		}
		terms = finer
	}
	return terms
}
