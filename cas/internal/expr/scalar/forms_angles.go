package scalar

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
)

// shortenNumbers rewrites the numbers in f that hold a root of unity or a cosine.
// The result is only for display: its generators need not be independent.
func (a *Algebra) shortenNumbers(f *poly.Poly) *poly.Poly {
	numeric := func(name string) bool { return a.Generator(name).numeric }
	if f.Len() > SearchSize || !slices.ContainsFunc(f.Vars(), func(name string) bool { return a.Generator(name).period() > 0 }) {
		return f
	}
	var parts []*poly.Poly
	for _, part := range splitByOthers(f, numeric) {
		if c, shape := a.separate(part, numeric); c.Len() > 1 {
			part = poly.Mul(a.meter, shape, a.shortenNumber(c))
		}
		parts = append(parts, part)
	}
	return a.shortenAngles(poly.Sum(parts...))
}

// shortenNumber writes a quadratic number with a square root, and any other that is real or
// imaginary with cosines.
func (a *Algebra) shortenNumber(f *poly.Poly) *poly.Poly {
	const longestPeriod = 120
	x := a.wrap(a.free.FromPoly(f))
	if a.holds(x, func(g *Generator) bool { return g.period() > longestPeriod || g.role == general && g.period() == 0 }) {
		return f
	}
	z := a.at(0, 96).scalar(x)
	for _, r := range a.linearRelations([]Scalar{Int(1), x, a.Mul(x, x)}) {
		for _, root := range a.radicalRoots([]Scalar{FromRat(r[0]), FromRat(r[1]), Int(1)}) {
			if other := a.Sub(FromRat(r[1].Neg()), root); r[2].IsOne() && !a.at(0, 96).scalar(other).Overlaps(z) {
				return a.fraction(root).Num()
			}
		}
	}
	switch {
	case !a.holds(x, func(g *Generator) bool { return g.Kind == KindUnity }):
	case a.IsReal(x):
		return a.fraction(a.Re(x)).Num()
	case a.IsReal(a.Mul(x, a.I())):
		return a.fraction(a.Mul(a.I(), a.Im(x))).Num()
	}
	return f
}

// maxTable bounds the order of the roots of unity that shortenAngles searches.
const maxTable = 360

// shortenAngles finds, in a polynomial in a root of unity or a cosine, the coefficients that are
// one multiple of its angle. Reduction had spread exp(8*pi*I/5) over the four lower powers.
func (a *Algebra) shortenAngles(f *poly.Poly) *poly.Poly {
	ring := field.PolysOver(a.rationals)
	for _, name := range f.Vars() {
		g := a.Generator(name)
		if g.period() == 0 || g.period() > maxTable || f.Degree(name) < 2 {
			continue
		}
		multiples := a.multiples(g)
		var parts []*poly.Poly
		for _, part := range splitByOthers(f, func(v string) bool { return v == name }) {
			coeffs := part.Coeffs(name)
			dense := make(field.Poly, len(coeffs))
			for i, c := range coeffs {
				dense[i], _ = c.Primitive()
			}
			monic := ring.Monic(dense)
			k := slices.IndexFunc(multiples, func(m field.Poly) bool { return len(m) == len(monic) && ring.Equal(ring.Monic(m), monic) })
			if k >= 0 && part.Len() > 1 {
				value := numerator(a.freePower(name, k))
				if g.Kind == KindCosine {
					value, _ = a.cosine(g.Arg.q.Mul(number.Int(k))).View()
				}
				part = poly.Mul(a.meter, value, poly.Scale(coeffs[len(coeffs)-1], multiples[k].Lead().(number.Rat).Inv()))
			}
			parts = append(parts, part)
		}
		f = poly.Sum(parts...)
	}
	return f
}

// multiples returns, for each k, the value of g at k times its angle, as a polynomial in g.
func (a *Algebra) multiples(g *Generator) []field.Poly {
	k, ring := a.rationals, field.PolysOver(a.rationals)
	x, minimal := ring.Monomial(k.One(), 1), a.cyclotomic(g.period())
	if g.Kind == KindCosine {
		minimal = a.cosinePolynomial(g.period())
	}
	table := []field.Poly{ring.One(), x}
	for n := 2; n < g.period(); n++ {
		next := ring.Mul(x, table[n-1])
		if g.Kind == KindCosine {
			next = ring.Sub(ring.Add(next, next), table[n-2])
		}
		table = append(table, ring.Rem(next, minimal))
	}
	return table
}
