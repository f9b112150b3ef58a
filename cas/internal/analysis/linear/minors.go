package linear

import (
	"math/rand/v2"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
)

// RankProvisos returns expressions in the parameters such that a keeps its rank while none vanishes.
//
// The rank r drops exactly where all the minors of size r vanish, so the factors of any one minor
// would do. But an elimination finds its minor by accident. So a simpler one is sought, and then each
// factor is dropped on whose zeros some other minor is proved not to vanish. With one parameter that
// leaves the gcd of the minors, barring an unlucky mixture. With more, the rank may drop on a set
// too thin for one equation, and a factor that covers that set has to stay.
func RankProvisos(frame *scalar.Frame, a *matrix.Matrix, e *matrix.Echelon) []scalar.Scalar {
	alg, r := frame.Algebra(), len(e.Cols)
	if minor := frame.Out(e.Minor); alg.IsConstant(minor) || r == a.Rows && r == a.Cols {
		return []scalar.Scalar{minor}
	}
	search := &minorSearch{a: a, rows: slices.Clone(e.Rows), cols: slices.Clone(e.Cols), minor: e.Minor}
	search.descend()
	kept := alg.Provisos(frame.Out(search.minor))
	if len(kept) == 0 {
		return nil
	}
	slices.SortStableFunc(search.others, func(x, y field.Elem) int { return a.K.Size(x) - a.K.Size(y) })
	const mostWitnesses = 12
	witnesses := frame.OutAll(append(search.others[:min(len(search.others), mostWitnesses)], mixedMinor(a, r)))
	for i := len(kept) - 1; i >= 0; i-- {
		rest := slices.Delete(slices.Clone(kept), i, i+1)
		if slices.ContainsFunc(witnesses, func(w scalar.Scalar) bool { return neverBothZero(alg, kept[i], w, rest) }) {
			kept = rest
		}
	}
	return kept
}

// A minorSearch walks among the largest nonzero minors of a matrix.
type minorSearch struct {
	a          *matrix.Matrix
	rows, cols []int
	minor      field.Elem   // up to its sign
	others     []field.Elem // the minors that it has seen
}

// descend exchanges columns, and by transposing also rows, while that makes the minor simpler.
func (s *minorSearch) descend() {
	for idle := 0; idle < 2; {
		idle++
		if s.exchangeColumn() {
			idle = 0
		}
		s.a, s.rows, s.cols = s.a.Transpose(), s.cols, s.rows
	}
}

// exchangeColumn takes the best exchange, if any is better. By Cramer's rule, entry (i, j) of the
// solution x of block*x = rest is the ratio of the minor with column j in place of i to this one.
func (s *minorSearch) exchangeColumn() bool {
	k, free := s.a.K, matrix.Complement(s.cols, s.a.Cols)
	if _, constant := k.Rat(s.minor); constant || len(free) == 0 {
		return false
	}
	x, _ := s.a.Select(s.rows, s.cols).Solve(s.a.Select(s.rows, free))
	current, best := s.minor, -1
	for n, ratio := range x.Data {
		if k.IsZero(ratio) {
			continue
		}
		minor := k.Mul(current, ratio)
		s.others = append(s.others, minor)
		if k.Size(minor) < k.Size(s.minor) && field.Nonzero(k, minor) {
			s.minor, best = minor, n
		}
	}
	if best >= 0 {
		s.others, s.cols[best/x.Cols] = append(s.others, current), free[best%x.Cols]
	}
	return best >= 0
}

// mixedMinor returns a fixed, arbitrary combination of all the minors of size r (Cauchy and Binet).
func mixedMinor(a *matrix.Matrix, r int) field.Elem {
	rng := rand.New(rand.NewPCG(1, 1))
	mixture := func(i, j int) field.Elem { return field.Int(a.K, rng.IntN(1000)) }
	if a.Rows > r {
		a = matrix.New(a.K, r, a.Rows, mixture).Mul(a)
	}
	if a.Cols > r {
		a = a.Mul(matrix.New(a.K, a.Cols, r, mixture))
	}
	return a.Det()
}

// neverBothZero tries to prove that f and g have no common zero at which all of nonzero are nonzero.
// A resultant vanishes at every common zero, so it is enough that its factors be among those.
func neverBothZero(alg *scalar.Algebra, f, g scalar.Scalar, nonzero []scalar.Scalar) bool {
	isUnit := func(p *poly.Poly) bool {
		x := alg.FromPoly(p)
		if x.IsPlainZero() {
			return false
		}
		return !slices.ContainsFunc(alg.Provisos(x), func(factor scalar.Scalar) bool {
			return !slices.ContainsFunc(nonzero, func(y scalar.Scalar) bool { return alg.Same(factor, y) })
		}) && !alg.IsZero(x)
	}
	p, _ := f.View()
	q, _ := g.View()
	// Each resultant of large polynomials in several variables costs much, and is rarely a unit.
	const mostTerms = 2000
	if len(p.Vars()) > 1 && p.Len()*q.Len() > mostTerms {
		return false
	}
	return slices.ContainsFunc(p.Vars(), func(v string) bool {
		if q.Degree(v) <= 0 {
			return isUnit(q)
		}
		return isUnit(poly.Resultant(alg.Meter(), p, q, v))
	})
}
