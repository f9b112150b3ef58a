package parametric

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/canonical"
	"github.com/laurent/laurent/cas/internal/field"
	"github.com/laurent/laurent/cas/internal/matrix"
)

// A division in the field of a variety of high degree gives far longer numbers than a minor of the
// input has. There the solvers work with minors, and ask the variety only whether they vanish.

// costly reports whether the degree of the variety makes that worth while.
func (s site) costly() bool { return s.Degree() > 1 && s.Degree()*(1+s.Dimension()) > 4 }

// A pivoting is a largest minor of a matrix that does not vanish on the variety.
type pivoting struct {
	rows, cols []int
	// drops is the doubt that the rank is lower.
	drops func() doubt
}

// pivot takes a matrix over the field of the space.
func (s site) pivot(a *matrix.Matrix) pivoting {
	var e *matrix.Echelon
	if s.costly() {
		e = s.Pivots(a)
	} else {
		e = a.Map(s.Field(), s.At).Pivots()
	}
	return pivoting{e.Rows, e.Cols, func() doubt {
		minor := e.Minor
		if !s.costly() {
			// A lift would bring in the denominators of the variety.
			if minor = s.Lift(minor); len(s.space.Poles(minor)) > 0 && s.Variety != s.space.Whole() {
				minor = a.Select(e.Rows, e.Cols).Det()
			}
		}
		return s.witness(canonical.RankWitness(a, e.Rows, e.Cols, minor), func(e field.Elem) field.Elem { return e })
	}}
}

// A cyclicity is what shows that a square input has one Jordan block for each eigenvalue.
type cyclicity struct {
	charpoly field.Poly
	// proviso is nil if the input is derogatory for all values of the parameters.
	proviso *canonical.Proviso
}

func cyclicityOf(a *matrix.Matrix) cyclicity {
	invariants := canonical.Invariants(a)
	if len(invariants) > 1 {
		return cyclicity{}
	}
	proviso := canonical.InvariantsProviso(a, invariants)
	return cyclicity{invariants[0], &proviso}
}

// jordan returns the structure on the variety, and the doubts about the sizes of its blocks.
func (s site) jordan() (*canonical.JordanStructure, func() []doubt) {
	if s.costly() && s.cyclicity().proviso != nil {
		whole := site{space: s.space, Variety: s.space.Whole()}
		doubts := whole.doubts(*s.cyclicity().proviso)
		if !slices.ContainsFunc(doubts, func(d doubt) bool { return s.Kills(d.p) }) {
			return canonical.CyclicJordan(s.Field(), s.restrict(s.cyclicity().charpoly)), func() []doubt { return doubts }
		}
	}
	j := canonical.Jordan(s.here().A.Coeff(0))
	return j, func() []doubt { return s.doubts(j.Proviso) }
}

// meetings returns the doubts that eigenvalues meet which are distinct on the variety. If there are r
// of them, the Hankel determinant of size r of the traces of the powers vanishes just there (Hermite).
func (s site) meetings(j *canonical.JordanStructure) []doubt {
	if !s.costly() {
		return s.doubts(canonical.Proviso{Nonzero: slices.Concat(j.Gaps())})
	}
	a, r := s.whole.A.Coeff(0), 0
	for _, f := range j.Families {
		r += f.Poly.Degree()
	}
	var traces []field.Elem
	for power := matrix.Identity(a.K, a.Rows); len(traces) < 2*r-1; power = power.Mul(a) {
		traces = append(traces, power.Trace())
	}
	return []doubt{{p: s.space.Numerator(matrix.New(a.K, r, r, func(i, j int) field.Elem { return traces[i+j] }).Det())}}
}
