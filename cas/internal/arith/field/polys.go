package field

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// A Poly is an immutable polynomial in one variable over some field: its coefficients in ascending
// powers, the last not zero. The zero polynomial is empty.
type Poly []Elem

// Degree is -1 for the zero polynomial.
func (f Poly) Degree() int { return len(f) - 1 }

// Lead returns the leading coefficient of a polynomial that is not zero.
func (f Poly) Lead() Elem { return f[len(f)-1] }

// Polys is the ring of polynomials in one variable over K.
type Polys struct{ K Field }

// PolysOver returns k[t].
func PolysOver(k Field) Polys { return Polys{k} }

// New returns the polynomial with these coefficients, in ascending powers. It keeps the slice.
func (r Polys) New(coeffs ...Elem) Poly {
	n := len(coeffs)
	for n > 0 && r.K.IsZero(coeffs[n-1]) {
		n--
	}
	return coeffs[:n:n]
}

// One returns the constant 1.
func (r Polys) One() Poly { return Poly{r.K.One()} }

// Monomial returns c*t^n.
func (r Polys) Monomial(c Elem, n int) Poly { return r.New(append(Zeros(r.K, n), c)...) }

// Linear returns t - root.
func (r Polys) Linear(root Elem) Poly { return Poly{r.K.Neg(root), r.K.One()} }

// Coeff returns the coefficient of t^i, for any i.
func (r Polys) Coeff(f Poly, i int) Elem {
	if i < 0 || i >= len(f) {
		return r.K.Zero()
	}
	return f[i]
}

// Valuation returns the least power of t in f, and len(f) if there is none.
func (r Polys) Valuation(f Poly) int {
	v := 0
	for v < len(f) && r.K.IsZero(f[v]) {
		v++
	}
	return v
}

// Equal reports whether f and g are the same polynomial.
func (r Polys) Equal(f, g Poly) bool { return slices.EqualFunc(f, g, r.K.Equal) }

// Compare orders by degree, and then by coefficients from the top.
func (r Polys) Compare(f, g Poly) int {
	c := cmp.Compare(len(f), len(g))
	for i := len(f) - 1; c == 0 && i >= 0; i-- {
		c = r.K.Compare(f[i], g[i])
	}
	return c
}

// Add returns f + g.
func (r Polys) Add(f, g Poly) Poly {
	if len(f) < len(g) {
		f, g = g, f
	}
	if len(g) == 0 {
		return f
	}
	sum := slices.Clone(f)
	for i, c := range g {
		sum[i] = r.K.Add(sum[i], c)
	}
	return r.New(sum...)
}

// Neg returns -f.
func (r Polys) Neg(f Poly) Poly { return Map(f, r.K.Neg) }

// Sub returns f - g.
func (r Polys) Sub(f, g Poly) Poly { return r.Add(f, r.Neg(g)) }

// Scale returns c*f.
func (r Polys) Scale(f Poly, c Elem) Poly {
	if IsOne(r.K, c) {
		return f
	}
	return r.New(Map(f, func(a Elem) Elem { return r.K.Mul(a, c) })...)
}

// Mul returns f*g.
func (r Polys) Mul(f, g Poly) Poly {
	switch {
	case len(f) == 1:
		return r.Scale(g, f[0])
	case len(g) == 1:
		return r.Scale(f, g[0])
	}
	return r.MulLow(f, g, len(f)+len(g)-1)
}

// MulLow returns f*g modulo t^n.
func (r Polys) MulLow(f, g Poly, n int) Poly {
	f, g = f[:max(0, min(len(f), n))], g[:max(0, min(len(g), n))]
	if len(f) == 0 || len(g) == 0 {
		return nil
	}
	n = min(n, len(f)+len(g)-1)
	if IsRationals(r.K) && min(len(f), len(g)) >= integerMulFrom {
		return integralDot(r.K.Meter(), []Poly{f}, []Poly{g}, n).poly(r)
	}
	return r.dotLow([]Poly{f}, []Poly{g}, n)
}

// Dot returns the sum of fs[i]*gs[i].
func (r Polys) Dot(fs, gs []Poly) Poly {
	n := 0
	for i, f := range fs {
		if len(f) > 0 && len(gs[i]) > 0 {
			n = max(n, len(f)+len(gs[i])-1)
		}
	}
	return r.dotLow(fs, gs, n)
}

func (r Polys) dotLow(fs, gs []Poly, n int) Poly {
	sum := make(Poly, n)
	var left, right []Elem
	for d := range sum {
		r.K.Meter().Check()
		left, right = left[:0], right[:0]
		for j, f := range fs {
			g := gs[j]
			for i := max(0, d-len(g)+1); i <= min(d, len(f)-1); i++ {
				left, right = append(left, f[i]), append(right, g[d-i])
			}
		}
		sum[d] = r.K.Dot(left, right)
	}
	return r.New(sum...)
}

// Pow returns f^n, for n >= 0.
func (r Polys) Pow(f Poly, n int) Poly {
	if n == 0 {
		return r.One()
	}
	half := r.Pow(f, n/2)
	if n%2 == 0 {
		return r.Mul(half, half)
	}
	return r.Mul(r.Mul(half, half), f)
}

// Eval returns f(a).
func (r Polys) Eval(f Poly, a Elem) Elem {
	value := r.K.Zero()
	for _, c := range slices.Backward(f) {
		value = r.K.Add(r.K.Mul(value, a), c)
	}
	return value
}

// Shift returns f(t + a).
func (r Polys) Shift(f Poly, a Elem) Poly {
	if r.K.IsZero(a) {
		return f
	}
	g := slices.Clone(f)
	for i := range g {
		r.K.Meter().Check()
		for j := len(g) - 2; j >= i; j-- {
			g[j] = r.K.Add(g[j], r.K.Mul(a, g[j+1]))
		}
	}
	return g
}

// Diff returns the derivative of f in t.
func (r Polys) Diff(f Poly) Poly {
	var g []Elem
	for i := 1; i < len(f); i++ {
		g = append(g, r.K.Mul(Int(r.K, i), f[i]))
	}
	return r.New(g...)
}

// String is for tests and debugging.
func (r Polys) String(f Poly) string {
	var terms []string
	for i, c := range f {
		if !r.K.IsZero(c) {
			terms = append(terms, fmt.Sprintf("(%s)*t%d^%d", r.K.String(c), len(Tower(r.K)), i))
		}
	}
	return cmp.Or(strings.Join(terms, " + "), "0")
}
