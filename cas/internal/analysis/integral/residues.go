package integral

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// A pole of a rational function has the coefficients of 1/(x - at), of its square, and so on.
type pole struct {
	at     scalar.Scalar
	coeffs []scalar.Scalar
}

// maxIndexedPoles is the highest degree at which a residue is taken at each indexed root.
const maxIndexedPoles = 3

// poles returns those of a rational function. Where the sign of a discriminant is open, they are written as not real.
func (t *table) poles(r scalar.Scalar) (poles []pole) {
	_, den := r.View()
	below := scalar.Int(1)
	for _, d := range den {
		if d.Base.Degree(t.x) > 0 {
			below = t.Mul(below, t.PowInt(t.FromPoly(d.Base), d.Exp))
		}
	}
	p, _ := t.Coeffs(t.Mul(r, below), t.x)
	q, _ := t.Coeffs(below, t.x)
	if len(q) < 2 {
		return nil
	}
	frame := t.Frame(slices.Concat(p, q)...)
	ring := field.PolysOver(frame.Field())
	// The normal form clears a denominator of algebraic numbers, and so gives it roots that are no poles.
	common := ring.GCD(frame.InAll(p), frame.InAll(q))
	reduced := ring.Quo(frame.InAll(q), common)
	p, q = frame.OutAll(ring.Quo(frame.InAll(p), common)), frame.OutAll(reduced)
	for _, f := range field.Factor(frame.Field(), reduced) {
		for _, root := range t.roots(frame.OutAll(f.Base)) {
			above, under := t.taylor(p, root, f.Exp), t.taylor(q, root, 2*f.Exp)[f.Exp:]
			quotient, scale := make([]scalar.Scalar, f.Exp), t.Inv(under[0])
			for i := range quotient { // from its end
				quotient[f.Exp-1-i] = t.Mul(t.Sub(above[i], t.Dot(under[1:i+1], quotient[f.Exp-i:])), scale)
			}
			poles = append(poles, pole{root, quotient})
		}
	}
	return poles
}

// roots returns those of an irreducible polynomial.
func (t *table) roots(p []scalar.Scalar) (roots []scalar.Scalar) {
	factors, ok := t.realFactors(p, func(square scalar.Scalar) bool {
		if t.IsConstant(square) {
			return t.looksNegative(square)
		}
		return !isNeverNegative(t.Algebra, square)
	})
	if f := t.FromCoeffs(p, t.x); !ok {
		if len(p)-1 > maxIndexedPoles || len(t.Symbols(f)) > 1 {
			giveUp()
		}
		return t.Roots(f, t.x)
	}
	for _, f := range factors {
		height := t.Mul(t.I(), f.height)
		if roots = append(roots, t.Add(f.centre, height)); !height.IsPlainZero() {
			roots = append(roots, t.Sub(f.centre, height))
		}
	}
	return roots
}

// taylor returns the first coefficients of a polynomial at a point.
func (t *table) taylor(p []scalar.Scalar, point scalar.Scalar, count int) []scalar.Scalar {
	p = slices.Concat(p, make([]scalar.Scalar, max(0, count-len(p))))
	for i := range count {
		for j := len(p) - 2; j >= i; j-- {
			p[j] = t.Add(p[j], t.Mul(point, p[j+1]))
		}
	}
	return p[:count]
}

// degree returns that of a rational function at infinity.
func (in integrator) degree(r scalar.Scalar) int {
	num, den := r.View()
	n := num.Degree(in.x)
	for _, d := range den {
		n -= d.Exp * d.Base.Degree(in.x)
	}
	return n
}

// exponent returns the logarithm of a kernel of exponentials.
func (t *table) exponent(kernel []generatorPower) (sum scalar.Scalar) {
	for _, g := range kernel {
		if g.Kind != scalar.KindExp {
			giveUp()
		}
		sum = t.Add(sum, t.Mul(g.Arg, scalar.Int(g.exp)))
	}
	return sum
}

// byResidues integrates over the whole line a sum of rational functions times waves, and polynomials times Gaussians.
func (t *table) byResidues(f scalar.Scalar) (sum scalar.Scalar) {
	terms, below := t.summands(f)
	if below != nil {
		giveUp()
	}
	for _, term := range terms {
		exponent, ok := t.Coeffs(t.exponent(term.kernel), t.x)
		if !ok || len(exponent) > 3 {
			giveUp()
		}
		exponent = append(exponent, make([]scalar.Scalar, 3)...)
		var value scalar.Scalar
		if exponent[2].IsPlainZero() {
			value = t.fourier(term.rational, exponent[1], f)
		} else {
			value = t.gaussian(term.rational, t.Neg(exponent[2]), exponent[1])
		}
		sum = t.Add(sum, t.Mul(value, t.Apply("exp", exponent[0])))
	}
	return sum
}

// fourier integrates r exp(rate*x), a term of f, over the whole line. The line passes above each real pole, which
// the other terms must cancel, and is closed on the side where the exponential decays (Jordan's lemma).
func (t *table) fourier(r, rate, f scalar.Scalar) (sum scalar.Scalar) {
	side, decay := 1, -2
	if !rate.IsPlainZero() {
		side, decay = t.sign(t.Div(rate, t.I())), -1
	}
	if t.degree(r) > decay {
		giveUp()
	}
	for _, p := range t.poles(r) {
		half := -1
		if height := t.Im(p.at); !height.IsPlainZero() {
			half = t.sign(height)
		} else if !t.isRegularAt(f, p.at) {
			giveUp()
		}
		if half != side {
			continue
		}
		var residue scalar.Scalar
		for n, c := range slices.Backward(p.coeffs) {
			residue = t.Add(c, t.Product(residue, rate, scalar.Frac(1, n+1)))
		}
		sum = t.Add(sum, t.Mul(residue, t.Apply("exp", t.Mul(rate, p.at))))
	}
	return t.Product(scalar.Int(2*side), t.Pi(), t.I(), sum)
}

// gaussian integrates r exp(-p x^2 + q x) over the whole line, for a polynomial r. Fresnel's integrals, in which the
// exponent is imaginary, converge only for a constant r.
func (t *table) gaussian(r, p, q scalar.Scalar) scalar.Scalar {
	if !t.IsPolynomial(r, t.x) {
		giveUp()
	}
	if !t.decays(p) && (t.Depends(r, t.x) || !t.Re(q).IsPlainZero()) {
		giveUp()
	}
	left := t.hermite(r, []scalar.Scalar{q, t.Mul(p, scalar.Int(-2))})
	peak := t.Apply("exp", t.Div(t.Mul(q, q), t.Mul(p, scalar.Int(4))))
	return t.Product(t.Sum(left.polynomial), peak, t.Sqrt(t.Pi()), t.raised(p, scalar.Frac(-1, 2)))
}

// decays takes exp(-p x) to decay, unless it only oscillates.
func (t *table) decays(p scalar.Scalar) bool {
	re := t.Re(p)
	if re.IsPlainZero() {
		t.sign(t.Im(p))
		return false
	}
	t.require(re)
	return true
}

// mean returns that of a function of exp(I*w*x) over its period.
func (t *table) mean(f, w scalar.Scalar) (sum scalar.Scalar) {
	x := t.Symbol(t.x)
	terms, below := t.summands(f)
	if below != nil {
		// The tangent of half the angle takes the circle to the line, where it is plain which poles are inside.
		forward := t.Div(t.Apply("atan", x), t.half(w))
		r := t.Div(integrator{Algebra: t.Aside(), x: t.x}.at(f, forward), t.Add(scalar.Int(1), t.Mul(x, x)))
		if slices.ContainsFunc(t.generators(f), func(g *scalar.Generator) bool { return g.Kind != scalar.KindExp }) ||
			!t.IsRational(r, t.x) {
			giveUp()
		}
		if !work.Try(work.ErrUndecided, func() { sum = t.fourier(r, scalar.Scalar{}, r) }) {
			if len(t.Symbols(r)) > 1 {
				giveUp()
			}
			sum, _ = Whole(t.Algebra, scalar.Path{Var: t.x, Body: []scalar.Scalar{r}}) // as sums over roots
		}
		return t.Div(sum, t.Pi())
	}
	for _, term := range terms {
		sum = t.Add(sum, t.Mul(term.rational, t.besselMean(term.kernel, w)))
	}
	return sum
}

// besselMean returns the mean of z^n exp(a z + c + b/z), for z = exp(I*w*x), from the generating function of Bessel's.
func (t *table) besselMean(kernel []generatorPower, w scalar.Scalar) scalar.Scalar {
	x := t.Symbol(t.x)
	var turns, waves scalar.Scalar
	for _, g := range kernel {
		if exponent := t.exponent([]generatorPower{g}); t.IsPolynomial(exponent, t.x) {
			turns = t.Add(turns, t.Div(exponent, t.Product(t.I(), w, x)))
		} else {
			waves = t.Add(waves, exponent)
		}
	}
	n, whole := turns.Int()
	inCircle := integrator{Algebra: t.Aside(), x: t.x}.at(waves, t.Div(t.Apply("log", x), t.Mul(t.I(), w)))
	c, ok := t.Coeffs(t.Mul(inCircle, x), t.x)
	switch {
	case !whole || !ok || len(c) > 3:
		giveUp()
	case len(c) == 0 && n == 0:
		return scalar.Int(1)
	}
	c = append(c, make([]scalar.Scalar, 3)...)
	// The mean is the coefficient of z^-n, whose series starts with b^n/n!, or likewise with a for a negative n.
	scale, square, first := t.Apply("exp", c[1]), t.Mul(c[0], c[2]), c[0]
	if n < 0 {
		n, first = -n, c[2]
	}
	if square.IsPlainZero() {
		return t.Product(scale, t.PowInt(first, n), t.Inv(t.factorial(n)))
	}
	name := "bessel_i"
	if t.looksNegative(square) {
		name, square = "bessel_j", t.Neg(square)
	}
	root := t.Aside().Sqrt(square) // either root gives this value
	bessel := t.ApplyWith(name, []scalar.Scalar{scalar.Int(n)}, t.Add(root, root))
	return t.Product(scale, t.PowInt(t.Div(first, root), n), bessel)
}

func (t *table) factorial(n int) scalar.Scalar {
	product := number.Int(1)
	for i := range n {
		t.Meter().Check()
		product = product.Mul(number.Int(i + 1))
	}
	return scalar.FromRat(product)
}
