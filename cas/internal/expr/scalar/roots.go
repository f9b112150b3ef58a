package scalar

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/work"
)

// monicCoeffs returns the coefficients of p over the leading one.
func (a *Algebra) monicCoeffs(p Scalar, symbol string) []Scalar {
	coeffs := a.NeedCoeffs(p, symbol)
	if len(coeffs) == 0 {
		work.Fail("the polynomial is zero, so every %s is a root", symbol)
	}
	scale := a.Inv(coeffs[len(coeffs)-1])
	return mapScalars(coeffs, func(c Scalar) Scalar { return a.Mul(c, scale) })
}

// Roots returns the roots of a polynomial in the symbol, repeated by multiplicity, in the order of
// Order. They are in radicals where those are short, and are indexed roots otherwise.
func (a *Algebra) Roots(p Scalar, symbol string) []Scalar {
	return a.sorted(a.roots(a.monicCoeffs(p, symbol)))
}

// Root returns root number i, from 1, of a polynomial in the symbol: by real part and then by
// imaginary part, counting multiplicity. With parameters it is the i-th at each of their values.
func (a *Algebra) Root(p Scalar, symbol string, i int) Scalar {
	coeffs := a.monicCoeffs(p, symbol)
	if degree := len(coeffs) - 1; degree == 0 {
		work.Fail("%s does not depend on %s, so it has no roots", a.Brief(p), symbol)
	} else if i < 1 || i > degree {
		work.Fail("the root index %d is out of range: the polynomial has degree %d, so give an index from 1 to %d", i, degree, degree)
	}
	return a.indexedRoot(coeffs, i)
}

// indexedRoot is Root for the coefficients of a monic polynomial.
func (a *Algebra) indexedRoot(f []Scalar, i int) Scalar {
	switch {
	case len(f) == 2 || a.allConstant(f):
		return a.sorted(a.roots(f))[i-1]
	case len(f) == 3: // the principal square root is the later of the two
		middle, square := a.completeSquare(f)
		return a.Add(middle, a.Mul(Int(2*i-3), a.Sqrt(square)))
	}
	if factors := a.irreducibles(f); len(factors) > 1 || factors[0].exp > 1 {
		work.FailAs(work.ErrUndecided, "cannot decide which root is number %d: the polynomial factors, and the order of the "+
			"factors' roots depends on the symbols. Use roots, or give every symbol a value at once", i)
	}
	return a.rootAtom(f, i)
}

func (a *Algebra) allConstant(xs []Scalar) bool {
	return !slices.ContainsFunc(xs, func(x Scalar) bool { return !a.IsConstant(x) })
}

// An irreducible is a monic factor of a polynomial, by its coefficients, and its multiplicity.
type irreducible struct {
	coeffs []Scalar
	exp    int
}

// irreducibles factors a polynomial over the field of its coefficients.
func (a *Algebra) irreducibles(f []Scalar) (factors []irreducible) {
	frame := a.Frame(f...)
	for _, p := range field.Factor(frame.k, frame.InAll(f)) {
		factors = append(factors, irreducible{frame.OutAll(p.Base), p.Exp})
	}
	return factors
}

// roots returns those of a monic polynomial.
func (a *Algebra) roots(f []Scalar) (roots []Scalar) {
	for _, p := range a.irreducibles(f) {
		rs := a.radicalRoots(p.coeffs)
		for i := len(rs) + 1; i < len(p.coeffs); i++ {
			rs = append(rs, a.rootAtom(p.coeffs, i))
		}
		roots = append(roots, slices.Repeat(rs, p.exp)...)
	}
	return roots
}

// conjugateRoots is roots for a polynomial that is likely to be irreducible.
func (a *Algebra) conjugateRoots(f []Scalar) []Scalar {
	if roots := a.radicalRoots(f); roots != nil {
		return roots
	}
	if turned := a.turned(f); turned != nil {
		return mapScalars(a.roots(turned), func(r Scalar) Scalar { return a.Mul(a.I(), r) })
	}
	return a.roots(f)
}

// turned returns the polynomial whose roots are those of f over I, if f has symbols and only that one
// is real. The eigenvalues of I*H are then I times those of H, whose order is steady where theirs is not.
func (a *Algebra) turned(f []Scalar) []Scalar {
	imaginary := func(c Scalar) (differs bool) {
		differs = true
		work.Try(work.ErrUndecided, func() { differs = !a.Same(a.Aside().Conj(c), c) })
		return differs
	}
	if a.allConstant(f) || !slices.ContainsFunc(f, imaginary) {
		return nil
	}
	g := make([]Scalar, len(f))
	for i, c := range f {
		g[i] = a.Mul(c, a.PowInt(a.I(), (i+3*(len(f)-1))%4))
	}
	if slices.ContainsFunc(g, imaginary) {
		return nil
	}
	return g
}

func (a *Algebra) rootAtom(f []Scalar, i int) Scalar {
	return a.intern("roots("+keyOf(f)+")"+strconv.Itoa(i), Generator{Kind: KindRoot, Coeffs: f, Index: i, role: general})
}

func keyOf(xs []Scalar) string {
	keys := make([]string, len(xs))
	for i, x := range xs {
		keys[i] = x.key()
	}
	return strings.Join(keys, ",")
}

// maxBinomial is the highest degree of a numerical polynomial whose roots are sought in radicals.
// They need a root of unity beside the radical, and so a field of about the square of the degree.
const maxBinomial = 24

// radicalRoots returns all the roots of a monic polynomial if they are short, or else nil. That is
// so for quadratics and binomials, also shifted; biquadratics; and cyclotomic polynomials.
func (a *Algebra) radicalRoots(f []Scalar) []Scalar {
	n, constant := len(f)-1, a.allConstant(f)
	switch {
	case n == 1:
		return []Scalar{a.Neg(f[0])}
	case n == 2:
		middle, square := a.completeSquare(f)
		return a.translate(a.allRoots(square, 2), middle)
	}
	if roots := a.rootsOfUnity(f); roots != nil || constant && n > maxBinomial || n > maxIndex/2 {
		return roots
	}
	mean := a.Mul(f[n-1], Frac(-1, n))
	f = a.shift(f, mean)
	step := n
	for i, c := range f {
		if !c.IsPlainZero() {
			step = number.GCDInt(step, i)
		}
	}
	var roots []Scalar
	switch {
	case step == n:
		roots = a.allRoots(a.Neg(f[0]), n)
	case 2*step == n && (step == 2 || !constant):
		for _, u := range a.radicalRoots([]Scalar{f[0], f[step], f[n]}) {
			roots = append(roots, a.allRoots(u, step)...)
		}
	}
	return a.translate(roots, mean)
}

// completeSquare writes a monic quadratic as (x - middle)^2 - square.
func (a *Algebra) completeSquare(f []Scalar) (middle, square Scalar) {
	middle = a.Mul(f[1], Frac(-1, 2))
	return middle, a.Sub(a.Mul(middle, middle), f[0])
}

func (a *Algebra) translate(xs []Scalar, by Scalar) []Scalar {
	for i, x := range xs {
		xs[i] = a.Add(x, by)
	}
	return xs
}

// shift returns the coefficients of f(x + by).
func (a *Algebra) shift(f []Scalar, by Scalar) []Scalar {
	f = slices.Clone(f)
	for i := 0; i < len(f) && !by.IsPlainZero(); i++ {
		for j := len(f) - 2; j >= i; j-- {
			a.meter.Check()
			f[j] = a.Add(f[j], a.Mul(by, f[j+1]))
		}
	}
	return f
}

// allRoots returns the n solutions of t^n = x. Which of them is the principal root does not matter,
// so nothing is assumed, and ±I*sqrt(x) is preferred to ±sqrt(-x).
func (a *Algebra) allRoots(x Scalar, n int) []Scalar {
	aside, turns := a.Aside(), number.Rat{}
	num, _ := x.View()
	if content, _ := num.Primitive(); content.Sign() < 0 && !num.HasMixedSigns() && a.splittable(x) && monomials(a.fraction(x).Den()) {
		x, turns = a.Neg(x), number.Frac(1, 2*n)
	}
	root := aside.PowRat(x, number.Frac(1, n))
	roots := make([]Scalar, n)
	for i := range roots {
		roots[i] = aside.Mul(root, a.unity(turns.Add(number.Frac(i, n))))
	}
	return roots
}

// rootsOfUnity returns the roots of f if it is a cyclotomic polynomial, or else nil.
func (a *Algebra) rootsOfUnity(f []Scalar) (roots []Scalar) {
	degree := len(f) - 1
	for order := degree + 1; order <= min(6*degree, maxIndex) && f[0].isOne(); order++ {
		var turns []number.Rat
		for k := range order {
			if number.GCDInt(k, order) == 1 {
				turns = append(turns, number.Frac(k, order))
			}
		}
		if len(turns) == degree && slices.EqualFunc(f, field.Rats(a.cyclotomic(order)), func(c Scalar, q number.Rat) bool { return a.Same(c, FromRat(q)) }) {
			for _, t := range turns {
				roots = append(roots, a.unity(t))
			}
			break
		}
	}
	return roots
}

// assumeRealRoots notes the conditions for all the roots of a monic polynomial to be real: that the
// Hankel matrix of their power sums is positive definite (Hermite). It does so only if they hold at
// the sample point, as they do for the eigenvalues of any Hermitian matrix.
func (a *Algebra) assumeRealRoots(f []Scalar) bool {
	n := len(f) - 1
	if slices.ContainsFunc(f, func(c Scalar) bool { return !a.evidentlyReal(c) }) {
		return false
	}
	sums := make([]Scalar, 2*n-1)
	for i := 1; i < len(sums); i++ {
		sums[0] = Int(i)
		from := max(0, i-n)
		sums[i] = a.Neg(a.Dot(f[n-i+from:n], sums[from:i]))
	}
	sums[0] = Int(n)
	frame := a.Frame(sums...)
	var minors []Scalar
	for size := 2; size <= n; size++ {
		minor := frame.Out(matrix.New(frame.Field(), size, size, func(i, j int) field.Elem { return frame.In(sums[i+j]) }).Det())
		if minors = append(minors, minor); a.at(0, 96).scalar(minor).Re.Sign() <= 0 {
			return false
		}
	}
	for _, minor := range minors {
		a.AssumePositive(minor)
	}
	return true
}

// conjugateRoot returns the complex conjugate of an indexed root.
func (a *Algebra) conjugateRoot(g *Generator) Scalar {
	if len(g.Symbols) > 0 {
		if a.assumeRealRoots(g.Coeffs) {
			return a.Variable(g.Name)
		}
		work.FailAs(work.ErrUndecided, "cannot decide whether %s is real: that depends on the symbols. Give them values with subs first",
			a.Quote(g, math.MaxInt))
	}
	f := mapScalars(g.Coeffs, a.Conj)
	for bits := 32; ; bits *= 2 {
		z := a.isolate(g.Coeffs, 0)[g.Index-1].Refine(bits).Conj()
		var matches []int
		for i, r := range a.isolate(f, 0) {
			if r.Box.Overlaps(z) {
				matches = append(matches, i+1)
			}
		}
		if len(matches) == 1 {
			return a.rootAtom(f, matches[0])
		}
	}
}
