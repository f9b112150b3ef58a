package sheets

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
)

// Exceptional returns the square-free polynomial at whose roots a matrix, which is rational in the symbol, has fewer
// eigenvectors than it has in general. Sets of states that are not coupled count apart. The result holds for the
// values of other symbols at which none of nonzero vanishes.
func Exceptional(a *scalar.Algebra, rows [][]scalar.Scalar, symbol string) (p scalar.Scalar, nonzero []scalar.Scalar) {
	frame := a.Frame(slices.Concat(rows...)...)
	whole := frame.InRows(rows)
	var sets []*coupled
	all := slices.Concat(rows...)
	for _, states := range matrix.Components(whole) {
		if len(states) > 1 {
			s := newCoupled(frame, whole.Select(states, states))
			sets, all = append(sets, s), slices.Concat(all, s.discriminants, s.resultants)
		}
	}
	line := NewLine(a, symbol, all)
	var factors []field.Poly
	var provisos field.Provisos
	for _, s := range sets {
		own, needed := s.exceptional(line)
		factors, provisos = append(factors, own...), provisos.Union(needed)
	}
	factors = line.Distinct(factors)
	product := line.One()
	for _, f := range factors {
		product = line.Mul(product, f)
	}
	provisos = provisos.Union(line.apart(factors, nil))
	return a.FromCoeffs(line.Frame.OutAll(product), symbol), line.Frame.OutAll(provisos.In(line.K))
}

// A coupled is a matrix whose states are all connected.
type coupled struct {
	entries [][]scalar.Scalar
	// vectors is the number of its eigenvectors in general.
	vectors int
	// Levels meet at the zeros of these: within a factor of the characteristic polynomial, and from two factors.
	discriminants, resultants []scalar.Scalar
}

func newCoupled(frame *scalar.Frame, m *matrix.Matrix) *coupled {
	a, s := frame.Algebra(), &coupled{entries: frame.OutRows(m), vectors: m.Rows}
	a.Meter().Report("characteristic polynomial", 0, 0)
	spectrum := m.Spectrum()
	if slices.ContainsFunc(spectrum, func(f field.PolyPower) bool { return f.Exp > 1 }) {
		s.vectors, _ = eigenvectors(m, spectrum)
	}
	a.Meter().Report("discriminant", 0, 0)
	factors := seq.Map(spectrum, func(f field.PolyPower) scalar.Scalar {
		return a.FromCoeffs(frame.OutAll(f.Base), eigenvalue)
	})
	for i, f := range factors {
		s.discriminants = append(s.discriminants, a.Discriminant(f, eigenvalue))
		for _, g := range factors[:i] {
			s.resultants = append(s.resultants, a.Resultant(f, g, eigenvalue))
		}
	}
	return s
}

// eigenvectors counts them as the kernel of f(m), where f has each eigenvalue once. It also returns the minor
// that shows the rank.
func eigenvectors(m *matrix.Matrix, spectrum []field.PolyPower) (count int, minor field.Elem) {
	pivots := m.Eval(radical(m.K, spectrum)).Pivots()
	return m.Rows - len(pivots.Cols), pivots.Minor
}

func radical(k field.Field, powers []field.PolyPower) field.Poly {
	ring := field.PolysOver(k)
	product := ring.One()
	for _, f := range powers {
		product = ring.Mul(product, f.Base)
	}
	return product
}

// exceptional returns the irreducible polynomials at whose roots vectors are lost.
func (s *coupled) exceptional(line Line) (lost []field.Poly, provisos field.Provisos) {
	var meetings, simple []field.Poly
	for i, x := range slices.Concat(s.discriminants, s.resultants) {
		num, _ := line.Quotient(x)
		provisos = provisos.Nonzero(line.K, num.Lead())
		for _, f := range field.Factor(line.K, num) {
			meetings = append(meetings, f.Base)
			// At a simple root of a discriminant two levels part as a square root. Those of a matrix with a
			// full set of vectors could part only linearly.
			if f.Exp == 1 && i < len(s.discriminants) && s.vectors == len(s.entries) {
				simple = append(simple, f.Base)
			}
		}
	}
	poles := line.Poles(s.entries)
	meetings = line.Without(line.Distinct(meetings), poles)
	lost = line.Without(meetings, line.Without(meetings, simple))
	for i, f := range line.Without(meetings, simple) {
		line.K.Meter().Report("exceptional points", i, len(meetings))
		m := line.At(s.entries, f)
		spectrum := field.SquareFree(m.K, m.Charpoly())
		count, minor := eigenvectors(m, spectrum)
		if count < s.vectors {
			lost = append(lost, f)
		}
		if field.HasParameters(m.K) {
			ring, distinct := field.PolysOver(m.K), radical(m.K, spectrum)
			provisos = provisos.Nonzero(m.K, minor).Nonzero(m.K, ring.Resultant(distinct, ring.Diff(distinct)))
		}
	}
	return lost, provisos.Union(line.apart(meetings, poles))
}
