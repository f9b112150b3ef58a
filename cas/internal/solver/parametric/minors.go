package parametric

import (
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/solver/canonical"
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
