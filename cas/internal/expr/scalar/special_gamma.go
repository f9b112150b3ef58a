package scalar

import (
	"github.com/laurent/laurent/cas/internal/arith/number"
	enclosures "github.com/laurent/laurent/cas/internal/solver/special"
	"github.com/laurent/laurent/cas/internal/work"
)

// Beyond these, an exact value would be too long to be of use, and the function stays as it is written.
const (
	mostFactorial = 100_000
	mostShift     = 1000
	mostBernoulli = 2000
)

var gammaFunctions = []*special{
	{
		Function: Function{
			Name: "gamma", Argument: "[5, -1/2]", Output: "[24, -2*sqrt(pi)]",
			Help:     "The gamma function. Without brackets, `gamma` is a symbol like any other.",
			Notation: Notation{`\Gamma`, "gamma", "Gamma", "GAMMA"}, Singular: atIntegers, Endless: true,
		},
		value: (*Algebra).gamma,
		derivative: func(a *Algebra, _ *Function, x, value Scalar) Scalar {
			return a.Mul(value, a.Apply("digamma", x))
		},
	},
	{
		Function: Function{
			Name: "digamma", Argument: "3", Output: "3/2 + digamma(1)",
			Help:     "The logarithmic derivative of `gamma`. Euler's constant is `-digamma(1)`.",
			Notation: Notation{`\psi`, "polygamma(0, @)", "PolyGamma", "Psi"}, Singular: atIntegers, Endless: true,
		},
		value:      (*Algebra).digamma,
		derivative: func(a *Algebra, _ *Function, x, _ Scalar) Scalar { return a.ofOrder("polygamma", Int(1), x) },
	},
	{
		Function: Function{
			Name: "polygamma", Parameters: []string{"n"}, Argument: "1, 1/2", Output: "pi^2/2",
			Help:     "Derivative number `n` of `digamma`.",
			Notation: Notation{`\psi^{(@)}\left(@\right)`, "polygamma", "PolyGamma", "Psi"},
			Singular: atIntegers, Endless: true,
		},
		value:      (*Algebra).polygamma,
		derivative: nextOrder,
	},
	{
		Function: Function{
			Name: "zeta", Argument: "[2, -1]", Output: "[pi^2/6, -1/12]",
			Help:     "Riemann's zeta function. Without brackets, `zeta` is a symbol like any other.",
			Notation: Notation{`\zeta`, "zeta", "Zeta", "Zeta"}, Singular: atOne, Endless: true,
		},
		value: (*Algebra).zeta,
		derivative: func(a *Algebra, _ *Function, x, _ Scalar) Scalar {
			return a.ofOrder("zeta_derivative", Int(1), x)
		},
	},
	{
		Function: Function{
			Name: "zeta_derivative", Parameters: []string{"n"}, Argument: "1, -2", Output: "-zeta(3)/(4*pi^2)",
			Help: "Derivative number `n` of `zeta`.",
			Notation: Notation{`\zeta^{(@)}\left(@\right)`, "Subs(Derivative(zeta(s), (s, @)), s, @)",
				"Derivative[@][Zeta][@]", "Zeta"},
			Singular: atOne, Endless: true,
		},
		value:      (*Algebra).zetaDerivative,
		derivative: nextOrder,
	},
	{
		Function: Function{
			Name: "stieltjes", Argument: "0", Output: "-digamma(1)",
			Help:     "Stieltjes' constant number `x`. These are in the series of `zeta` at its pole.",
			Notation: Notation{`\gamma_{@}`, "stieltjes", "StieltjesGamma", "gamma"},
		},
		value: (*Algebra).stieltjes,
	},
	{
		Function: Function{
			Name: "polylog", Parameters: []string{"s"}, Argument: "2, -1", Output: "-pi^2/12",
			Help:     "The polylogarithm, the sum of `x^k/k^s`. On its cut `x > 1` it has the values from below.",
			Notation: Notation{`\mathrm{Li}_{@}\left(@\right)`, "polylog", "PolyLog", "polylog"},
			Cuts:     RealAxis, Singular: atOne, Endless: true,
		},
		value: (*Algebra).polylog,
		derivative: func(a *Algebra, f *Function, x, _ Scalar) Scalar {
			return a.Div(a.ofOrder("polylog", a.Sub(f.Params[0], Int(1)), x), x)
		},
		singularities: func(f *Function) {
			if f.Params[0].isNonpositiveInteger() {
				f.Cuts = NoCuts
			}
		},
	},
}

func atIntegers(a *Algebra, x Scalar) Scalar { return a.Apply("sin", a.Mul(a.Pi(), x)) }

func nextOrder(a *Algebra, f *Function, x, _ Scalar) Scalar {
	return a.ofOrder(f.Name, a.Add(f.Params[0], Int(1)), x)
}

// Euler returns Euler's constant.
func (a *Algebra) Euler() Scalar { return a.Neg(a.Apply("digamma", Int(1))) }

func (a *Algebra) gamma(f *Function, x Scalar) Scalar {
	if x.isNonpositiveInteger() {
		a.failPole(f.Name, x)
	}
	q, steps, ok := x.reduced(mostFactorial)
	switch {
	case ok && q.IsOne():
		return a.factorial(steps)
	case ok && q.Equal(number.Frac(1, 2)):
		return a.Mul(a.rising(FromRat(q), steps), a.Sqrt(a.Pi()))
	case ok && max(steps, -steps) <= mostShift:
		return a.Mul(a.rising(FromRat(q), steps), a.Atom(f, FromRat(q)))
	}
	return a.Atom(f, x)
}

// inverseGamma returns 1/gamma(x), which is 0 at the poles.
func (a *Algebra) inverseGamma(x Scalar) Scalar {
	if x.isNonpositiveInteger() {
		return Scalar{}
	}
	return a.Inv(a.Apply("gamma", x))
}

// polygammaStep returns what derivative n of digamma gains from x to x + steps (DLMF 5.15.5).
func (a *Algebra) polygammaStep(n int, x Scalar, steps int) Scalar {
	if steps < 0 {
		return a.Neg(a.polygammaStep(n, a.Add(x, Int(steps)), -steps))
	}
	terms := make([]Scalar, steps)
	for i := range terms {
		terms[i] = a.PowInt(a.Add(x, Int(i)), -n-1)
	}
	return a.Product(alternating(n), a.factorial(n), a.Sum(terms))
}

func (a *Algebra) digamma(f *Function, x Scalar) Scalar {
	if x.isNonpositiveInteger() {
		a.failPole(f.Name, x)
	}
	q, steps, ok := x.reduced(mostShift)
	if !ok {
		return a.Atom(f, x)
	}
	return a.Add(a.digammaOfFraction(f, q), a.polygammaStep(0, FromRat(q), steps))
}

// digammaOfFraction applies Gauss's theorem (DLMF 5.4.19) where it gives a short value.
func (a *Algebra) digammaOfFraction(f *Function, q number.Rat) Scalar {
	_, den, small := q.Words()
	// The multiples of log(2) and log(3), in halves.
	halves, short := map[int64][2]int{2: {4, 0}, 3: {0, 3}, 4: {6, 0}, 6: {4, 3}}[den]
	if !small || !short {
		return a.Atom(f, FromRat(q))
	}
	cotangent := a.Mul(a.Pi(), a.Apply("cot", a.Mul(a.Pi(), FromRat(q))))
	twice := a.Dot([]Scalar{cotangent, a.log(Int(2)), a.log(Int(3))}, []Scalar{Int(1), Int(halves[0]), Int(halves[1])})
	return a.Sub(a.Atom(f, Int(1)), a.Mul(twice, Frac(1, 2)))
}

func (a *Algebra) polygamma(f *Function, x Scalar) Scalar {
	a.needNatural(f.Name, f.Params[0])
	if f.Params[0].IsPlainZero() {
		return a.Apply("digamma", x)
	}
	if x.isNonpositiveInteger() {
		a.failPole(f.Name, x)
	}
	n, known := f.Params[0].smallInt(mostBernoulli)
	q, steps, ok := x.reduced(mostShift)
	if !known || !ok {
		return a.Atom(f, x)
	}
	var first Scalar
	if half := q.Equal(number.Frac(1, 2)); half || q.IsOne() { // DLMF 5.15.2 and 5.15.3
		first = a.Product(alternating(n+1), a.factorial(n), a.Apply("zeta", Int(n+1)))
		if half {
			first = a.Mul(first, a.Sub(a.PowInt(Int(2), n+1), Int(1)))
		}
	} else {
		first = a.Atom(f, FromRat(q))
	}
	return a.Add(first, a.polygammaStep(n, FromRat(q), steps))
}

// Bernoulli returns Bernoulli's number of an index. That of 1 is -1/2.
func (a *Algebra) Bernoulli(n int) number.Rat { return enclosures.Bernoulli(a.meter, n) }

func (a *Algebra) zeta(f *Function, x Scalar) Scalar {
	n, ok := x.smallInt(mostBernoulli)
	switch {
	case x.isOne():
		a.failPole(f.Name, x)
	case ok && n <= 0: // DLMF 25.6.3
		return a.Mul(alternating(n), FromRat(a.Bernoulli(1-n).Div(number.Int(1-n))))
	case x.isNonpositiveInteger() && x.q.Div(number.Int(2)).IsInt():
		return Scalar{}
	case ok && n%2 == 0: // DLMF 25.6.2
		power := a.PowInt(a.Mul(Int(2), a.Pi()), n)
		return a.Div(a.Mul(power, FromRat(a.Bernoulli(n).Abs())), a.Mul(Int(2), a.factorial(n)))
	}
	return a.Atom(f, x)
}

func (a *Algebra) zetaDerivative(f *Function, x Scalar) Scalar {
	a.needNatural(f.Name, f.Params[0])
	n, ok := x.smallInt(mostBernoulli)
	circle := a.Mul(Int(2), a.Pi())
	switch {
	case f.Params[0].IsPlainZero():
		return a.Apply("zeta", x)
	case x.isOne():
		a.failPole(f.Name, x)
	case !ok || !f.Params[0].isOne():
	case n == 0: // DLMF 25.6.11
		return a.Mul(a.log(circle), Frac(-1, 2))
	case n < 0 && n%2 == 0: // from the functional equation, where the sine vanishes
		return a.Product(alternating(n/2), Frac(1, 2), a.factorial(-n), a.Apply("zeta", Int(1-n)), a.PowInt(circle, n))
	}
	return a.Atom(f, x)
}

func (a *Algebra) stieltjes(f *Function, n Scalar) Scalar {
	if !a.IsConstant(n) {
		work.Fail("the order of stieltjes must be a number, and this is %s", a.Brief(n))
	}
	a.needNatural(f.Name, n)
	if n.IsPlainZero() {
		return a.Euler()
	}
	return a.Atom(f, n)
}

func (a *Algebra) polylog(f *Function, x Scalar) Scalar {
	s := f.Params[0]
	n, whole := s.smallInt(mostShift)
	switch {
	case x.IsPlainZero():
		return x
	case x.isOne():
		if !a.hasPositiveRealPart(a.Sub(s, Int(1))) {
			work.FailAs(work.ErrDivisionByZero, "polylog(%s, x) has no value at x = 1, where its sum diverges",
				a.Brief(s))
		}
		return a.Apply("zeta", s)
	case s.isOne():
		return a.Neg(a.log(atOne(a, x)))
	case whole && n <= 0:
		return a.rationalPolylog(-n, x)
	case a.Same(x, Int(-1)) && a.IsConstant(s): // DLMF 25.2.3; a symbol might be 1, where zeta has its pole
		return a.Mul(a.Sub(a.Pow(Int(2), atOne(a, s)), Int(1)), a.Apply("zeta", s))
	case whole && n == 2 && a.Same(x, Frac(1, 2)):
		return a.Dot([]Scalar{Frac(1, 12), Frac(-1, 2)}, []Scalar{a.PowInt(a.Pi(), 2), a.PowInt(a.log(Int(2)), 2)})
	}
	return a.Atom(f, x)
}

// rationalPolylog returns polylog(-n, x). Its numerator has the Eulerian numbers for coefficients.
func (a *Algebra) rationalPolylog(n int, x Scalar) Scalar {
	row := []Scalar{Int(1)}
	for m := 2; m <= n; m++ {
		a.meter.Check()
		row = append(row, Scalar{})
		for k := m - 1; k > 0; k-- {
			row[k] = a.Add(a.Mul(Int(k+1), row[k]), a.Mul(Int(m-k), row[k-1]))
		}
	}
	return a.Product(x, a.horner(row, x), a.PowInt(atOne(a, x), -n-1))
}

// hasPositiveRealPart decides that for a number, and assumes it of anything else that may have one.
func (a *Algebra) hasPositiveRealPart(x Scalar) bool {
	re := a.Re(x)
	if a.IsConstant(re) {
		return a.realSign(re) > 0
	}
	if a.IsNeverPositive(re) {
		return false
	}
	a.AssumePositive(re)
	return true
}
