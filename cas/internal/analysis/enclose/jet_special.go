package enclose

import (
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
)

// IsEntireSpecial reports whether g is the value of a special function with no singular point, and with parameters
// that are free of a symbol. Those can be followed into the complex plane.
func IsEntireSpecial(g *scalar.Generator, symbol string) bool {
	return g.Function != nil && g.Function.Special && g.Function.Singular == nil && !g.ParamsDepend(symbol)
}

// entire puts the series of the argument into that of the function.
func (x *expander) entire(g *scalar.Generator) jet {
	u := slices.Clone(x.scalar(g.Arg))
	at := u[0]
	if !at.IsFinite() {
		return x.unbounded()
	}
	u[0] = ball.Complex{}
	sum := make(jet, x.count)
	for _, z := range slices.Backward(x.coefficients(g.Function, at)) {
		if !z.IsFinite() {
			return x.unbounded()
		}
		sum = x.mul(sum, u)
		sum[0] = z
	}
	return sum
}

// coefficients returns those of an entire special function at every point of z.
func (x *expander) coefficients(f *scalar.Function, z ball.Complex) jet {
	c, a := x.c, x.a.Aside()
	y := make(jet, x.count+2)
	switch name, isSlope := strings.CutSuffix(f.Name, "_prime"); name {
	case "erf", "erfc": // y'' = -2*z*y'
		y[0], y[1] = f.Enclose(c, z), c.Div(c.Exp(c.Mul(z, z).Neg()).Scaled(1), c.Sqrt(c.Pi()))
		if name == "erfc" {
			y[1] = y[1].Neg()
		}
		for k := range x.count {
			sum := c.AddProduct(c.Mul(y[k], ball.Int(k)), c.Mul(z, y[k+1]), ball.Int(k+1))
			y[k+2] = c.Div(sum.Neg().Scaled(1), ball.Int((k+1)*(k+2)))
		}
	case "airy_ai", "airy_bi": // y'' = z*y
		y[0], y[1] = scalar.FunctionNamed(name).Enclose(c, z), scalar.FunctionNamed(name+"_prime").Enclose(c, z)
		before := ball.Complex{}
		for k := range x.count {
			y[k+2], before = c.Div(c.AddProduct(before, z, y[k]), ball.Int((k+1)*(k+2))), y[k]
		}
		for k := 0; isSlope && k < x.count; k++ {
			y[k] = c.Mul(y[k+1], ball.Int(k+1))
		}
	case scalar.HypergeometricName: // each derivative raises the parameters, DLMF 16.3.1
		weight, raised := scalar.Int(1), func(p scalar.Scalar) scalar.Scalar { return a.Add(p, scalar.Int(1)) }
		for k := range x.count {
			y[k] = c.Mul(x.number(weight), f.Enclose(c, z))
			upper, lower := f.Lists()
			weight = a.Div(a.Mul(weight, a.Product(upper...)), a.Mul(scalar.Int(k+1), a.Product(lower...)))
			f = a.WithParams(f, seq.Map(f.Params, raised))
		}
	default:
		return x.besselCoefficients(f, z)
	}
	return y[:x.count]
}

// besselCoefficients takes differences of the neighbouring orders (DLMF 10.6.7, 10.29.5), and so never divides by z.
func (x *expander) besselCoefficients(f *scalar.Function, z ball.Complex) jet {
	c, y := x.c, make(jet, x.count)
	n, _ := f.Params[0].Int()
	sign, known := ball.Int(1), map[int]ball.Complex{}
	if f.Name == "bessel_j" {
		sign = ball.Int(-1)
	}
	var row jet
	for order := n + x.count - 1; order > n-x.count; order-- {
		if order < 0 { // n is not negative, so the opposite order has come before
			known[order] = c.Mul(known[-order], c.PowInt(sign, -order))
		} else {
			known[order] = x.a.Member(f.Name, scalar.Int(order)).Enclose(c, z)
		}
		row = append(row, known[order])
	}
	for k := range y {
		y[k] = row[len(row)/2]
		for i := range len(row) - 2 {
			row[i] = c.Div(c.AddProduct(row[i+2], sign, row[i]), ball.Int(2*k+2))
		}
		row = row[:max(0, len(row)-2)]
	}
	return y
}
