package field

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
)

// irreducibles factors the monic square-free f. Norms multiply degrees, so every cheaper way is
// tried first.
func (e *Extension) irreducibles(f Poly) []Poly {
	if _, finite := Ground(e).(*Prime); finite {
		return e.splitFinite(f)
	}
	if f.Degree() == 1 || provedIrreducible(e, f) {
		return []Poly{f}
	}
	below, ok := e.descend(f)
	if !ok {
		return e.split(f)
	}
	r := PolysOver(e)
	var factors []Poly
	for _, power := range Factor(e.base, below) {
		g := Poly(EmbedAll(e.base, e, power.Base))
		switch {
		case number.GCDInt(g.Degree(), e.Degree()) == 1:
			// The degree of the compositum is a multiple of both degrees, so it is their product.
			factors = append(factors, g)
		case e.ring.Equal(power.Base, e.minimal):
			known := r.Linear(e.Gen())
			factors = append(append(factors, known), e.irreducibles(r.Quo(g, known))...)
		case g.Degree() < f.Degree() && provedIrreducible(e, g):
			factors = append(factors, g)
		default:
			factors = append(factors, e.split(g)...)
		}
	}
	return factors
}

func (e *Extension) split(f Poly) []Poly {
	if f.Degree() != 2 || e.Degree() != 2 {
		return e.splitByNorm(f)
	}
	middle := e.Mul(f[1], e.FromRat(number.Frac(-1, 2)))
	root, ok := e.squareRoot(e.Sub(e.Mul(middle, middle), f[0]))
	if !ok {
		return []Poly{f}
	}
	r := PolysOver(e)
	return []Poly{r.Linear(e.Add(middle, root)), r.Linear(e.Sub(middle, root))}
}

// squareRoot finds a square root in a quadratic extension from square roots in the base. A root z
// of a has a norm n with n^2 = N(a), and a trace t with t^2 = Tr(a) + 2n and t*z = a + n. If t is 0,
// then z is a multiple of the difference w of the generator and its conjugate.
func (e *Extension) squareRoot(a Elem) (Elem, bool) {
	k := e.base
	if f := a.(Poly); len(f) == 1 {
		if z, ok := squareRootIn(k, f[0]); ok {
			return Poly{z}, true
		}
		w := e.ring.Diff(e.minimal)
		square := e.Mul(w, w).(Poly)[0]
		z, ok := squareRootIn(k, k.Mul(f[0], square))
		if !ok {
			return nil, false
		}
		return e.ring.Scale(w, Div(k, z, square)), true
	}
	n, ok := squareRootIn(k, Norm(e, a))
	if !ok {
		return nil, false
	}
	for _, n := range []Elem{n, k.Neg(n)} {
		if t, ok := squareRootIn(k, k.Add(Trace(e, a), k.Add(n, n))); ok {
			return e.ring.Scale(e.Add(a, Poly{n}).(Poly), k.Inv(t)), true
		}
	}
	return nil, false
}

func squareRootIn(k Field, a Elem) (Elem, bool) {
	first := Factor(k, Poly{k.Neg(a), k.Zero(), k.One()})[0].Base
	return first[0], first.Degree() == 1
}

// splitByNorm is Trager's algorithm (1976). For all but a few integers s the norm of f(x - s*t) is
// square-free, and then its factors over the base are the norms of the factors of f(x - s*t).
func (e *Extension) splitByNorm(f Poly) []Poly {
	r := PolysOver(e)
	for s := 0; ; s++ {
		if _, ok := e.descend(f); ok && s == 0 {
			continue
		}
		shift := e.Mul(Int(e, s), e.Gen())
		shifted := r.Shift(f, e.Neg(shift))
		norm := normOver(e.base, e, shifted)
		if e.ring.GCD(norm, e.ring.Diff(norm)).Degree() > 0 {
			continue
		}
		norms := Factor(e.base, norm)
		if len(norms) == 1 {
			return []Poly{f}
		}
		var factors []Poly
		for _, n := range norms[:len(norms)-1] {
			g := r.GCD(shifted, EmbedAll(e.base, e, n.Base))
			factors, shifted = append(factors, r.Shift(g, shift)), r.Quo(shifted, g)
		}
		return append(factors, r.Shift(shifted, shift))
	}
}

// normOver returns the product of the conjugates of the monic f over a field lower in the tower.
// The power sums of its roots are the traces of those of f, so Newton's identities give it
// without a division.
func normOver(base Field, top *Extension, f Poly) Poly {
	n, degree := f.Degree(), f.Degree()*RelativeDegree(base, top)
	sums, traces := make([]Elem, degree+1), make([]Elem, degree+1)
	for i := 1; i <= degree; i++ {
		top.Meter().Check()
		sums[0] = Int(top, i)
		from := max(0, i-n)
		sums[i] = top.Neg(top.Dot(f[n-i+from:n], sums[from:i]))
		traces[i] = sums[i]
		for _, e := range slices.Backward(Tower(top)[len(Tower(base)):]) {
			traces[i] = Trace(e, traces[i])
		}
	}
	norm := Zeros(base, degree+1)
	norm[degree] = base.One()
	for i := 1; i <= degree; i++ {
		top.Meter().Check()
		norm[degree-i] = base.Mul(base.Dot(norm[degree-i+1:], traces[1:i+1]), base.FromRat(number.Frac(-1, i)))
	}
	return norm
}
