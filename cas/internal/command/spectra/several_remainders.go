package spectra

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/linear"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/command/partial"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/multi"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/expr/unknown"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
)

// A level that starts alone is a power series. One of m that start together is known along a general line only: its
// later terms may divide by a gap such as g - h, and then even the earlier ones fail where that closes. But the
// polynomial with those m roots has power series for coefficients. If the levels agree below the degree s, and are
// polynomials below s + m*d, it differs so little from the one with those polynomials for roots that each level is
// within the degree s + d of one, in every direction (Ostrowski's bound on the roots of a perturbed polynomial).

// A witness is a result with its provisos.
type witness struct {
	result   *value.Record
	provisos []value.Proviso
}

// every solves for all the levels, and leaves no proviso.
func (s *ray) every(f func(scalar.Scalar) scalar.Scalar, order int) *witness {
	mark, warn := s.c.Mark(), s.c.Warn
	defer func() { s.c.Warn = warn }()
	s.c.Warn = func(string) {}
	result := s.run(f, order)
	return &witness{result, s.c.Take(mark)}
}

// startsBeside returns, at order 0, at least the levels that start with one of some values. Of a sparse matrix it
// finds no others.
func (s *ray) startsBeside(values []*expand.Series) (all []*expand.Series) {
	if _, isSparse := value.AsSparse(s.c.Value("A")); !isSparse {
		return valuesOf(s.c, s.every(s.along, 0).result)
	}
	for _, v := range values {
		if start := v.Coeff(s.c.Alg, number.Rat{}); len(s.startingAt(all, start)) == 0 {
			one := *s
			one.near = start
			all = append(all, valuesOf(s.c, one.every(s.along, 0).result)...)
		}
	}
	return all
}

// A cluster is the levels that start at one value.
type cluster struct {
	start       scalar.Scalar
	parting     int // the first degree in which they differ
	roots       int // how many of them may be roots of one irreducible polynomial
	unknownFrom int // the degree from which the input says nothing of them
}

// boundRemainders proves that the values hold in every direction, or fails.
func (s *ray) boundRemainders(values []*expand.Series) {
	c, order := s.c, s.orders.Total
	s.ends = map[*expand.Series]int{}
	all, entries := values, s.along
	if c.Has("levels") || c.Has("near") {
		all = s.startsBeside(values)
	}
	s.requireRegularPencil()
	var clusters []*cluster
	for _, v := range values {
		start := v.Coeff(c.Alg, number.Rat{})
		if unknown.Holds(c.Alg, start) {
			unknown.Fail("where the levels start")
		}
		isNew := !slices.ContainsFunc(clusters, func(k *cluster) bool { return c.Alg.Equal(k.start, start) })
		if m := len(s.startingAt(all, start)); isNew && m > 1 {
			clusters = append(clusters, &cluster{start: start, roots: m, unknownFrom: order + 1})
		}
	}
	if clusters == nil {
		return
	}
	precision, hermitian := s.precision()
	if hermitian {
		// Remainders move the levels of a Hermitian matrix by no more than their own size (Bauer and Fike).
		entries = func(f scalar.Scalar) scalar.Scalar { return s.along(unknown.Without(c.Alg, f)) }
	}
	if c.Has("levels") || c.Has("near") || hermitian {
		all = valuesOf(c, s.every(entries, order).result)
	}
	reach := order
	var factors []scalar.Scalar
	for _, k := range clusters {
		if k.parting = s.parting(s.startingAt(all, k.start)); k.parting > order {
			continue
		}
		if factors == nil {
			factors = s.characteristicFactors(hermitian)
		}
		k.roots = min(k.roots, s.mostRoots(factors, k.start, k.roots))
		reach = max(reach, k.parting+k.roots*(order+1-k.parting)-1)
	}
	if reach > order {
		c.RequireOrder(float64(reach))
		s.further = s.every(entries, reach)
		all = valuesOf(c, s.further.result)
	}
	for _, k := range clusters {
		if hermitian {
			k.unknownFrom = min(k.unknownFrom, precision)
		}
		for _, x := range s.startingAt(all, k.start) {
			s.inspect(k, x, precision)
		}
		for _, v := range s.startingAt(values, k.start) {
			s.ends[v] = k.unknownFrom
		}
	}
}

// inspect fails at a term of a level that is no polynomial, unless it is one that the remainders have a say in.
func (s *ray) inspect(k *cluster, x *expand.Series, precision int) {
	_, other := s.polynomial(x)
	if other == nil {
		return
	}
	degree, _ := other.Power.Floor().Int()
	if degree < precision && !unknown.Holds(s.c.Alg, other.Coeff) {
		s.refuse("a level", *other)
	}
	parting := min(k.parting, degree)
	k.unknownFrom = min(k.unknownFrom, parting+(degree-parting)/k.roots)
}

func (s *ray) startingAt(values []*expand.Series, start scalar.Scalar) []*expand.Series {
	return slices.DeleteFunc(slices.Clone(values), func(v *expand.Series) bool {
		return !s.c.Alg.Equal(v.Coeff(s.c.Alg, number.Rat{}), start)
	})
}

func (s *ray) parting(levels []*expand.Series) int {
	a, first := s.c.Alg, s.orders.Total+1
	for _, x := range levels {
		difference := x.Sub(a, levels[0])
		power, _ := difference.Precision()
		if lead := difference.Terms(a); len(lead) > 0 {
			power = lead[0].Power
		}
		degree, _ := power.Floor().Int()
		first = min(first, degree)
	}
	return first
}

// precision returns the least degree of an unknown term in A, and whether the known ones are then Hermitian.
func (s *ray) precision() (degree int, hermitian bool) {
	c, a := s.c, s.c.Alg.Aside()
	const never = 1 << 30
	degree = never
	known := seq.MapRows(c.Matrix("A"), func(f scalar.Scalar) scalar.Scalar {
		terms := unknown.Without(a, f)
		if lead, nonzero := expand.Leading(a, s.along(a.Sub(f, terms)), multi.Scale, expand.Point{}); nonzero {
			own, _ := lead.Power.Floor().Int()
			degree = min(degree, own)
		}
		return terms
	})
	if degree < never && s.isOrdinary() && !slices.ContainsFunc(s.Symbols, a.IsComplex) {
		partial.Succeeds(func() { hermitian = linear.IsHermitian(a, seq.MapRows(known, s.along)) })
	}
	return degree, hermitian
}

func (s *ray) isOrdinary() bool { return !s.c.Has("overlap") && !s.c.Has("var") }

// requireRegularPencil fails if every number is a level at the point.
// Otherwise Weierstrass's preparation theorem holds.
func (s *ray) requireRegularPencil() {
	if s.isOrdinary() {
		return
	}
	atPoint := func(f scalar.Scalar) scalar.Scalar {
		first := expand.Scalar(s.c.Alg, s.along(f), multi.Scale, expand.Point{}, number.Rat{})
		return first.Coeff(s.c.Alg, number.Rat{})
	}
	if !partial.Succeeds(func() { s.every(atPoint, 0) }) {
		work.Fail("the levels are not known to be power series in %s, since the problem is singular at the point. "+
			"Divide out the common factor, or expand along one line", s.Names())
	}
}

// largestFactored is the size up to which the characteristic polynomial is cheaper than more terms.
const largestFactored = 16

// characteristicFactors returns those of det(X - A) at the point, one for each irreducible factor beside it.
// A symmetry splits the polynomial, and levels of different factors do not mix.
func (s *ray) characteristicFactors(knownOnly bool) (factors []scalar.Scalar) {
	c, a := s.c, s.c.Alg.Aside()
	rows := c.Matrix("A")
	if !s.isOrdinary() || len(rows) > largestFactored || s.isPartial() && !knownOnly {
		return []scalar.Scalar{}
	}
	point := map[string]scalar.Scalar{}
	for i, name := range s.Symbols {
		point[name] = s.At[i]
	}
	if !partial.Succeeds(func() {
		rows = seq.MapRows(rows, func(f scalar.Scalar) scalar.Scalar { return unknown.Without(a, f) })
		frame := c.Frame(rows)
		_, powers := a.Factors(a.FromCoeffs(frame.OutAll(value.MatrixIn(frame, rows).Charpoly()), adapt.OwnSymbol))
		for _, f := range powers {
			if coeffs, _ := a.Coeffs(f.Base, adapt.OwnSymbol); len(coeffs) > 1 {
				factors = append(factors, a.Subs(a.Div(f.Base, coeffs[len(coeffs)-1]), point))
			}
		}
	}) {
		return []scalar.Scalar{}
	}
	return factors
}

// mostRoots returns the highest multiplicity of a root in one of some polynomials, or a bound if there are none.
func (s *ray) mostRoots(factors []scalar.Scalar, root scalar.Scalar, bound int) (most int) {
	a := s.c.Alg.Aside()
	for _, f := range factors {
		times := 0
		for ; a.IsZero(a.Subs(f, map[string]scalar.Scalar{adapt.OwnSymbol: root})); times++ {
			f = a.Diff(f, adapt.OwnSymbol)
		}
		most = max(most, times)
	}
	if most == 0 {
		return bound
	}
	return most
}
