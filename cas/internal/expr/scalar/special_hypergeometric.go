package scalar

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/work"
)

// HypergeometricName is that of the one function whose parameters come in two lists.
const HypergeometricName = "hypergeometric"

var hypergeometricFunctions = []*special{{
	Function: Function{
		Name: HypergeometricName, Argument: "[-2, 3], [1], x", Output: "6*x^2 - 6*x + 1",
		Help: "The hypergeometric function with any upper and lower parameters. With one more above than below, " +
			"it has the cut `x > 1`, and there the values from below.",
		Notation: Notation{`F\left(@; @; @\right)`, "hyper", "HypergeometricPFQ", "hypergeom"}, Endless: true,
	},
	value: (*Algebra).hypergeometric,
	derivative: func(a *Algebra, f *Function, x, _ Scalar) Scalar {
		upper, lower := f.Lists()
		next := a.WithParams(f, mapScalars(f.Params, func(p Scalar) Scalar { return a.Add(p, Int(1)) }))
		return a.Mul(a.Div(a.Product(upper...), a.Product(lower...)), next.Value(a, x))
	},
	singularities: func(f *Function) {
		if upper, lower := f.Lists(); len(upper) > len(lower) {
			f.Cuts, f.Singular = RealAxis, atOne
		}
	},
}}

// Lists returns the upper and the lower parameters of a hypergeometric function.
func (f *Function) Lists() (upper, lower []Scalar) {
	return f.Params[:f.Upper:f.Upper], f.Params[f.Upper:]
}

// HypergeometricMember returns the hypergeometric function with some parameters.
func (a *Algebra) HypergeometricMember(upper, lower []Scalar) *Function {
	return specialNamed(HypergeometricName).bound(a, slices.Concat(upper, lower), len(upper))
}

// Hypergeometric returns the value of a hypergeometric function.
func (a *Algebra) Hypergeometric(upper, lower []Scalar, x Scalar) Scalar {
	return a.HypergeometricMember(upper, lower).Value(a, x)
}

func (a *Algebra) hypergeometric(f *Function, x Scalar) Scalar {
	upper, lower := f.Lists()
	degree, ends := firstVanishing(upper)
	if pole, has := firstVanishing(lower); has && (!ends || pole.Cmp(degree) < 0) {
		work.FailAs(work.ErrDivisionByZero, "division by zero: the hypergeometric series has the lower parameter %v, "+
			"and does not end before the term that divides by 0", pole.Neg())
	}
	if ends {
		work.Within(degree.Float64(), a.meter.Limits().Degree, "degree", "the degree")
		n, _ := degree.Int()
		return a.horner(a.hypergeometricCoefficients(upper, lower, n+1), x)
	}
	upper, lower = a.withoutShared(upper, lower)
	switch p, q := len(upper), len(lower); {
	case x.IsPlainZero():
		return Int(1)
	case p > q+1:
		work.Fail("a hypergeometric series with %d upper and %d lower parameters diverges for every x but 0, "+
			"unless an upper one is 0 or a negative integer", p, q)
	case p == 0 && q == 0:
		return a.exp(x)
	case q == 0:
		return a.Pow(atOne(a, x), a.Neg(upper[0]))
	case p > q && x.isOne():
		excess := a.Sub(a.Sum(lower), a.Sum(upper))
		if !a.hasPositiveRealPart(excess) {
			work.FailAs(work.ErrDivisionByZero, "the hypergeometric series diverges at 1, since its lower parameters "+
				"less its upper ones add up to %s, whose real part is not positive", a.Brief(excess))
		}
		if c := lower[0]; q == 1 { // Gauss's sum, DLMF 15.4.20
			return a.Product(a.Apply("gamma", c), a.Apply("gamma", excess), a.inverseGamma(a.Sub(c, upper[0])),
				a.inverseGamma(a.Sub(c, upper[1])))
		}
	}
	if y, ok := a.transformedPolynomial(upper, lower, x); ok {
		return y
	}
	return a.Atom(a.HypergeometricMember(upper, lower), x)
}

// transformedPolynomial returns a function that Kummer's or Euler's transformation makes a polynomial (DLMF 13.2.39,
// 15.8.1). In balls its terms would cancel without end.
func (a *Algebra) transformedPolynomial(upper, lower []Scalar, x Scalar) (Scalar, bool) {
	if len(lower) != 1 {
		return x, false
	}
	others := mapScalars(upper, func(p Scalar) Scalar { return a.Sub(lower[0], p) })
	degree, ends := firstVanishing(others)
	switch {
	case !ends || degree.Cmp(number.Int(mostContiguous)) > 0:
		return x, false
	case len(upper) == 1:
		return a.Mul(a.exp(x), a.Hypergeometric(others, lower, a.Neg(x))), true
	}
	power := a.Pow(atOne(a, x), a.Sub(others[0], upper[1]))
	return a.Mul(power, a.Hypergeometric(others, lower, x)), true
}

// firstVanishing returns the least n for which -n is among the parameters.
func firstVanishing(params []Scalar) (n number.Rat, found bool) {
	for _, p := range params {
		if p.isNonpositiveInteger() && (!found || p.q.Neg().Cmp(n) < 0) {
			n, found = p.q.Neg(), true
		}
	}
	return n, found
}

// withoutShared cancels the parameters that are in both lists, and sorts the others.
func (a *Algebra) withoutShared(upper, lower []Scalar) (above, below []Scalar) {
	below = slices.Clone(lower)
	for _, p := range upper {
		if i := slices.IndexFunc(below, func(q Scalar) bool { return a.Same(p, q) }); i >= 0 {
			below = slices.Delete(below, i, i+1)
		} else {
			above = append(above, p)
		}
	}
	byForm := func(x, y Scalar) int {
		if x.v == nil && y.v == nil {
			return x.q.Cmp(y.q)
		}
		return a.compareForms(x, y)
	}
	slices.SortFunc(above, byForm)
	slices.SortFunc(below, byForm)
	return above, below
}

func (a *Algebra) hypergeometricCoefficients(upper, lower []Scalar, count int) []Scalar {
	coeffs := []Scalar{Int(1)}
	for k := range count - 1 {
		a.meter.Check()
		shifted := func(p Scalar) Scalar { return a.Add(p, Int(k)) }
		below := a.Mul(a.Product(mapScalars(lower, shifted)...), Int(k+1))
		coeffs = append(coeffs, a.Mul(coeffs[k], a.Div(a.Product(mapScalars(upper, shifted)...), below)))
	}
	return coeffs
}

// mostContiguous bounds the steps by which the parameters of related hypergeometric functions differ, in all.
const mostContiguous = 40

// contiguous relates hypergeometric functions of one argument whose parameters differ by integers. Each is a
// polynomial in θ = x d/dx applied to one of them (DLMF 16.3.3, 16.3.4), and its equation reduces that polynomial.
// So of more functions than the order of the equation, that many are enough.
func (a *Algebra) contiguous(gs []*Generator) map[string]Scalar {
	p, q := gs[0].Function.Upper, len(gs[0].Function.Params)-gs[0].Function.Upper
	order := q + 1
	if len(gs) <= order || p > q && gs[0].Arg.isOne() {
		return nil
	}
	// The base has the least upper parameters and the greatest lower ones.
	rows := make([][]Scalar, len(gs))
	for i, g := range gs {
		upper, lower := g.Function.Lists()
		rows[i] = slices.Concat(a.byClass(upper), a.byClass(lower))
	}
	base := slices.Clone(rows[0])
	for _, row := range rows {
		for j, c := range row {
			step, whole := a.Sub(c, base[j]).smallInt(mostContiguous)
			if !whole {
				return nil
			}
			if j < p == (step < 0) {
				base[j] = c
			}
		}
	}
	name := a.Dummy(complexPlaceholder)
	z, at := a.Symbol(name), map[string]Scalar{name: gs[0].Arg}
	theta := func(y Scalar) Scalar { return a.Mul(z, a.Diff(y, name)) }
	basis := []Scalar{a.Hypergeometric(base[:p], base[p:], z)}
	for len(basis) < order {
		basis = append(basis, theta(basis[len(basis)-1]))
	}
	basis = mapScalars(basis, func(y Scalar) Scalar { return a.Subs(y, at) })
	top := a.topOfEquation(base[:p], base[p:], z)
	// raise applies (θ + c)/c to a combination of the basis.
	raise := func(v []Scalar, c Scalar) []Scalar {
		w, shifted := make([]Scalar, order), append([]Scalar{{}}, v...)
		for k := range w {
			w[k] = a.Add(v[k], a.Div(a.Sum([]Scalar{theta(v[k]), shifted[k], a.Mul(v[order-1], top[k])}), c))
		}
		return w
	}
	images := map[string]Scalar{}
	for i, row := range rows {
		v, total := append([]Scalar{Int(1)}, make([]Scalar, q)...), 0
		for j, c := range row {
			steps, _ := a.Sub(c, base[j]).Int()
			if total += max(steps, -steps); total > mostContiguous {
				return nil
			}
			for k := range steps {
				v = raise(v, a.Add(base[j], Int(k)))
			}
			for k := range -steps {
				v = raise(v, a.Sub(base[j], Int(k+1)))
			}
		}
		images[gs[i].Name] = a.Dot(mapScalars(v, func(c Scalar) Scalar { return a.Subs(c, at) }), basis)
	}
	return images
}

// topOfEquation writes the highest power of θ in θ Π(θ + b - 1) F = z Π(θ + a) F by the lower ones (DLMF 16.8.3).
func (a *Algebra) topOfEquation(upper, lower []Scalar, z Scalar) []Scalar {
	name := a.Dummy(complexPlaceholder)
	theta := a.Symbol(name)
	left := a.Product(mapScalars(lower, func(b Scalar) Scalar { return a.Add(theta, a.Sub(b, Int(1))) })...)
	right := a.Product(mapScalars(upper, func(c Scalar) Scalar { return a.Add(theta, c) })...)
	coeffs, _ := a.Coeffs(a.Sub(a.Mul(theta, left), a.Mul(z, right)), name)
	lead := a.Neg(coeffs[len(coeffs)-1])
	return mapScalars(coeffs[:len(coeffs)-1], func(c Scalar) Scalar { return a.Div(c, lead) })
}
