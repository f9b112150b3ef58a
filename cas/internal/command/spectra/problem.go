package spectra

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/linear"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/solver/eigen"
	"github.com/laurent/laurent/cas/internal/solver/resolvent"
)

// A question is the eigenproblem that a call of eigen asks about. Nothing in it is expanded yet.
type question struct {
	symbol string
	at     expand.Point
	a      [][]scalar.Scalar
	// overlap is the argument of that name, or nil.
	overlap [][]scalar.Scalar
	// coeffs are those of the powers of the eigenvalue in a generalised or polynomial problem, and pencil is
	// that problem with its finite eigenvalues only. Both are nil for an ordinary problem.
	coeffs [][][]scalar.Scalar
	pencil *linear.Pencil
}

// readQuestion reads the arguments A, overlap and var.
func readQuestion(c *command.Call, symbol string, at expand.Point) question {
	q := question{symbol: symbol, at: at, a: c.Matrix("A")}
	var whole linear.Pencil
	switch {
	case c.Has("overlap") && c.Has("var"):
		c.Blame("overlap", "overlap= and var= cannot be used together. "+
			"Write the overlap into the matrix, as in A - %s*S",
			c.Symbol("var"))
	case c.Has("overlap"):
		q.overlap = c.Matrix("overlap")
		if len(q.overlap) != len(q.a) {
			c.Blame("overlap", "the overlap is %dx%[1]d, but A is %dx%[2]d. They must have one size", len(q.overlap),
				len(q.a))
		}
		q.coeffs = [][][]scalar.Scalar{q.a, linear.Scaled(c.Alg, q.overlap, scalar.Int(-1))}
		whole = linear.NewPencil(q.a, q.overlap)
	case c.Has("var"):
		q.coeffs = q.readCoefficients(c)
		whole = linear.Linearise(c.Alg, q.coeffs)
	default:
		return q
	}
	finite, regular := whole.Finite(c.Alg, symbol, at)
	if !regular {
		determinant := "det(A - x*overlap) is zero for every x"
		if c.Has("var") {
			determinant = "det(A) is zero for every " + c.Symbol("var")
		}
		c.BlameAs(resolvent.ErrSingular, "A", "the problem is singular: %s, so every number is an eigenvalue. "+
			"Remove the states or equations that depend on the others", determinant)
	}
	for _, minor := range finite.Minors {
		// A minor is not zero near the point as long as its leading term is not.
		lead, _ := expand.Leading(c.Alg, minor, symbol, at)
		c.Nonzero(lead.Coeff)
	}
	q.pencil = &finite
	return q
}

// readCoefficients returns those of A as a polynomial in the argument var, lowest first.
func (q question) readCoefficients(c *command.Call) (coeffs [][][]scalar.Scalar) {
	variable, n := c.Symbol("var"), len(q.a)
	if variable == q.symbol {
		c.Blame("var", "the eigenvalue and the small parameter are both %s. They must be different symbols", variable)
	}
	if c.Alg.Depends(q.at.Value, variable) {
		c.Blame("at", "the point must not depend on the eigenvalue %s", variable)
	}
	for i, row := range q.a {
		for j, entry := range row {
			byPower, ok := c.Alg.Coeffs(entry, variable)
			if !ok {
				c.Blame("A", "entry [%d, %d] is %s, which is not a polynomial in %s. "+
					"Clear the denominators, or truncate a series",
					i+1, j+1, c.Brief(entry), variable)
			}
			c.Allow(float64(len(byPower)) * float64(n*n))
			for power, x := range byPower {
				if power == len(coeffs) {
					coeffs = append(coeffs, linear.Zeros(n, n))
				}
				coeffs[power][i][j] = x
			}
		}
	}
	if len(coeffs) < 2 {
		c.Blame("var", "A does not depend on %s. For A*v == value*v, leave var= out", variable)
	}
	return coeffs
}

// isEmpty reports whether no eigenvalue is finite.
func (q question) isEmpty() bool { return q.pencil != nil && len(q.pencil.A) == 0 }

// pose expands the question, and returns it as an ordinary problem for the solver.
func (q question) pose(c *command.Call) (*adapt.Local, eigen.Problem) {
	p := q.pencil
	if p == nil {
		l := adapt.Near(c, q.a, q.symbol, q.at)
		return l, l.EigenProblem()
	}
	// The three matrices are expanded as one, so that they share a field and a root of the variable.
	l, n := adapt.Near(c, slices.Concat(p.A, p.S, p.Back), q.symbol, q.at), len(p.A)
	whole := l.Source.Cached()
	part := func(from, to int) series.Source {
		return whole.Then(0, func(m *series.Matrix) *series.Matrix { return m.SelectRows(matrix.Span(from, to)) })
	}
	quotient, provisos := eigen.OverOverlap(c.Meter(), part(0, n), part(n, 2*n), func() *matrix.Matrix {
		return c.Frame(p.S).InRows(p.S)
	})
	l.Assume(provisos)
	return l, eigen.Problem{K: l.Frame.Field(), Size: n, A: quotient, Back: part(2*n, len(l.Rows)),
		Exact: func() *matrix.Matrix {
			_, m := p.Ordinary(c.Alg)
			return m
		}}
}
