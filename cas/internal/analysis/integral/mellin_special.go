package integral

import (
	"github.com/laurent/laurent/cas/internal/expr/scalar"
)

// ofFunction returns the transform of a term with a special function of b x^m, for positive b and m. The function is
// small at infinity, or oscillates there. It adds the ends where the term behaves like a power.
func (m *mellinSum) ofFunction(term mellinTerm, near endTerm, end scalar.Scalar, e *ends) transform {
	f, one := term.function.Function, scalar.Int(1)
	arg, ok := m.monomial(term.function.Arg)
	if !ok || term.function.ParamsDepend(m.x) {
		giveUp()
	}
	m.require(arg.coeff)
	m.require(arg.degree)
	startsLike := func(power scalar.Scalar) {
		e.near = append(e.near, endTerm{term, m.Add(near.margin, m.Mul(power, arg.degree))})
	}
	if term.decays != nil {
		d := term.decays[0]
		if f.Name != "bessel_j" || len(term.decays) > 1 || !m.Same(d.degree, one) || !m.Same(arg.degree, one) {
			giveUp()
		}
		m.require(d.coeff)
		startsLike(f.Params[0])
		return func(s, _ scalar.Scalar) scalar.Scalar { return m.laplaceOfBessel(f.Params[0], arg.coeff, d.coeff, s) }
	}
	var value func(s scalar.Scalar) scalar.Scalar // for the argument x
	two, gammaOfHalf := scalar.Int(2), func(z scalar.Scalar) scalar.Scalar { return m.gamma(m.half(z)) }
	switch f.Name {
	case "bessel_j":
		startsLike(f.Params[0])
		m.require(m.Re(m.Sub(m.Mul(arg.degree, scalar.Frac(3, 2)), end)))
		value = func(s scalar.Scalar) scalar.Scalar {
			above, below := gammaOfHalf(m.Add(f.Params[0], s)), gammaOfHalf(m.Add(m.Sub(f.Params[0], s), two))
			return m.Mul(m.Pow(two, m.Sub(s, one)), m.Div(above, below))
		}
	case "bessel_k":
		startsLike(f.Params[0])
		startsLike(m.Neg(f.Params[0]))
		value = func(s scalar.Scalar) scalar.Scalar {
			nu := f.Params[0]
			return m.Product(m.Pow(two, m.Sub(s, two)), gammaOfHalf(m.Add(s, nu)), gammaOfHalf(m.Sub(s, nu)))
		}
	case "airy_ai":
		startsLike(scalar.Scalar{})
		value = func(s scalar.Scalar) scalar.Scalar {
			third := m.Mul(m.Add(s, two), scalar.Frac(1, 3))
			return m.Div(m.gamma(s), m.Mul(m.Pow(scalar.Int(3), third), m.gamma(third)))
		}
	case "erfc":
		startsLike(scalar.Scalar{})
		value = func(s scalar.Scalar) scalar.Scalar {
			return m.Div(gammaOfHalf(m.Add(s, one)), m.Mul(s, m.Sqrt(m.Pi())))
		}
	default:
		giveUp()
	}
	return func(s, _ scalar.Scalar) scalar.Scalar {
		s = m.Div(s, arg.degree)
		return m.Product(value(s), m.Pow(arg.coeff, m.Neg(s)), m.Inv(arg.degree))
	}
}

// laplaceOfBessel integrates x^(s - 1) exp(-p x) J(nu, b x) for a whole s. Each power of x is a derivative by p.
func (m *mellinSum) laplaceOfBessel(nu, b, p, s scalar.Scalar) scalar.Scalar {
	n, isWhole := s.Int()
	if !isWhole || n < 0 {
		giveUp()
	}
	in := integrator{Algebra: m.Aside(), x: m.x} // here the variable stands for p
	x := m.Symbol(m.x)
	root := in.Sqrt(in.Add(in.Mul(x, x), in.Mul(b, b)))
	value := in.Pow(in.Div(in.Sub(root, x), b), nu)
	if n == 0 {
		return in.at(in.Div(value, nu), p)
	}
	value = in.Div(value, root)
	for range n - 1 {
		value = in.Neg(in.Diff(value, m.x))
	}
	return in.at(value, p)
}
