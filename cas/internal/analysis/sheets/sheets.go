// Package sheets finds where the eigenvalues of a matrix are singular in the complex plane of its parameter.
//
// The eigenvalues are the sheets of the curve det(A(k) - λ) = 0. One can be singular only where the discriminant of
// its irreducible factor vanishes, or the leading coefficient does. But it need not be: others may meet there, or it
// may merely cross one. So it is continued from the centre of its series to each such point in turn, nearest first. It
// is analytic in the disc up to the first point at which it has a pole, or round which it does not come back to
// itself.
//
// Source: Kato, "Perturbation theory for linear operators", chapter II.
package sheets

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// These symbols, which no user can write, are the two variables of a curve.
const (
	eigenvalue = "the eigenvalue"
	variable   = "the variable of the curve"
)

// A Problem is an eigenproblem near a point. Its only symbol is the small parameter.
type Problem struct {
	// A is the matrix of an ordinary problem. For any other, Coeffs has those of the powers of the eigenvalue.
	A      [][]scalar.Scalar
	Coeffs [][][]scalar.Scalar
	Symbol string
	At     expand.Point
}

// A Budget bounds the states that are coupled to each other, and the points at which their levels meet.
type Budget struct {
	States, Points int
	// Frugal counts each point twice for every irrational number in the curve, which the discriminant takes as a
	// variable.
	Frugal bool
}

// A Cover is all the eigenvalues, over the plane of the local variable u: the distance from the point, or
// the reciprocal at infinity. It is for one goroutine.
type Cover struct {
	a *scalar.Algebra
	chart
	surfaces []*surface
}

// New factors the curve of a problem. It fails with work.ErrLimit beyond the budget.
func New(a *scalar.Algebra, p Problem, budget Budget) *Cover {
	a = a.Aside()
	dets := seq.Map(p.determinants(a, budget), func(det scalar.Scalar) scalar.Scalar {
		return withoutRoots(a, det, p.Symbol)
	})
	v := &Cover{a: a, chart: newChart(a, dets, p.Symbol, p.At)}
	var seen []scalar.Scalar
	for _, det := range dets {
		for _, f := range irreducibles(a, numerator(a, v.inVariable(det, p.Symbol, p.At))) {
			if !slices.ContainsFunc(seen, func(g scalar.Scalar) bool { return a.Same(f, g) }) {
				seen, v.surfaces = append(seen, f), append(v.surfaces, newSurface(v.chart, f, budget))
			}
		}
	}
	return v
}

// determinants returns one for each set of states that lead to each other.
func (p Problem) determinants(a *scalar.Algebra, budget Budget) []scalar.Scalar {
	rows := p.A
	if p.Coeffs != nil {
		rows = make([][]scalar.Scalar, len(p.A))
		for i := range rows {
			for j := range rows {
				entry := seq.Map(p.Coeffs, func(m [][]scalar.Scalar) scalar.Scalar { return m[i][j] })
				rows[i] = append(rows[i], a.FromCoeffs(entry, eigenvalue))
			}
		}
	}
	frame := a.Frame(slices.Concat(rows...)...)
	blocks := frame.InRows(rows).DiagonalBlocks()
	for _, block := range blocks {
		if block.Rows > budget.States {
			work.FailAs(work.ErrLimit, "%d states are coupled, and radii can be proved for at most %d. "+
				"Keep fewer states, or read a radius from the growth of the coefficients", block.Rows, budget.States)
		}
	}
	return seq.Map(blocks, func(block *matrix.Matrix) scalar.Scalar {
		a.Meter().Report("characteristic polynomial", 0, 0)
		if p.Coeffs != nil {
			return frame.Out(block.Det())
		}
		return a.FromCoeffs(frame.OutAll(block.Charpoly()), eigenvalue)
	})
}

func numerator(a *scalar.Algebra, x scalar.Scalar) scalar.Scalar {
	num, _ := x.View()
	return a.FromPoly(num)
}

// withoutRoots multiplies an equation by its conjugates under the radicals and roots that depend on a symbol. That
// adds sheets, which no eigenvalue matches.
func withoutRoots(a *scalar.Algebra, f scalar.Scalar, symbol string) scalar.Scalar {
	const root = "the root"
	for _, g := range slices.Backward(a.Within(f)) {
		relation := g.Coeffs
		if g.Kind == scalar.KindRadical {
			relation = make([]scalar.Scalar, g.Index+1)
			relation[0], relation[g.Index] = a.Neg(g.Arg), scalar.Int(1)
		}
		if relation == nil || g.Path != nil || !g.Depends(symbol) || !slices.Contains(f.Variables(), g.Name) {
			continue
		}
		num, _ := f.View()
		f = a.Resultant(a.FromCoeffs(seq.Map(num.Coeffs(g.Name), a.FromPoly), root), a.FromCoeffs(relation, root), root)
		return withoutRoots(a, numerator(a, f), symbol)
	}
	return f
}

// irreducibles returns the monic factors of a polynomial in the eigenvalue.
func irreducibles(a *scalar.Algebra, f scalar.Scalar) []scalar.Scalar {
	coeffs := a.NeedCoeffs(f, eigenvalue)
	frame := a.Frame(coeffs...)
	return seq.Map(field.Factor(frame.Field(), frame.InAll(coeffs)), func(p field.PolyPower) scalar.Scalar {
		return a.FromCoeffs(frame.OutAll(p.Base), eigenvalue)
	})
}

// A Kind says what is known of a point at which levels meet or are infinite.
type Kind int

// The kinds of point. At a Meeting levels may cross, or may branch.
const (
	Meeting Kind = iota
	Branch
	Pole
)

// A Point is a place in the plane of the local variable.
type Point struct {
	At   ball.Complex
	Kind Kind
}

// Points returns those of the surfaces on which Radii found a level.
func (v *Cover) Points() (points []Point) {
	for _, s := range v.surfaces {
		for _, p := range s.points {
			if s.holdsLevel {
				points = append(points, Point{p.u, p.kind})
			}
		}
	}
	return points
}
