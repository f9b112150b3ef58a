package verify

import (
	"math/rand/v2"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Linear is a claim about a matrix whose entries may hold parameters. It is proved for their general values by
// Place.Linear, and for all the values in a region by Case.Prove.
type Linear interface {
	// substitute checks the claim, with its transformations, over one field.
	substitute(r restriction)
	// persists proves that all but the transformations stay right throughout a case, if they are at its general points.
	persists(c *Case)
	// bases returns the matrices whose columns are independent wherever the transformations are invertible.
	bases() []*matrix.Matrix
}

// A restriction carries the elements of a claim to the field where it is checked.
type restriction struct {
	Forms
	k  field.Field
	at func(field.Elem) field.Elem
	// pivots takes a matrix that is not yet restricted, since it may be quicker not to divide in k.
	pivots func(*matrix.Matrix) *matrix.Echelon
}

func (r restriction) matrix(a *matrix.Matrix) *matrix.Matrix {
	if a == nil {
		return nil
	}
	return a.Map(r.k, r.at)
}

func (r restriction) polys(a *matrix.Poly) *matrix.Poly { return a.Map(r.k, r.at) }
func (r restriction) poly(f field.Poly) field.Poly {
	return field.PolysOver(r.k).New(field.Map(f, r.at)...)
}

// Linear proves a claim over the field of a frame, and asks for the provisos that keep its transformations invertible.
func (p Place) Linear(frame *scalar.Frame, show Forms, claim Linear) {
	claim.substitute(restriction{show, frame.Field(), func(e field.Elem) field.Elem {
		return e
	}, (*matrix.Matrix).Pivots})
	if !p.hasParameters(frame) {
		return
	}
	for _, basis := range claim.bases() {
		p.keepsRank("a basis is not independent", frame, basis)
	}
	switch claim := claim.(type) {
	case SystemClaim:
		if p.keepsRank("the rank is lower", frame, claim.A); claim.X == nil {
			p.suspect(frame, matrix.Beside(claim.A, claim.B).Pivots().Minor)
		}
	case JordanClaim:
		discriminants, resultants := gaps(claim.A.K, claim.Families, false)
		for _, d := range discriminants {
			p.require("two columns of T are equal", frame.Out(d))
		}
		for _, r := range resultants {
			p.suspect(frame, r)
		}
	}
}

// keepsRank asks for the provisos under which the rank of a matrix does not drop.
func (p Place) keepsRank(what string, frame *scalar.Frame, a *matrix.Matrix) {
	if p.hasParameters(frame) {
		p.require(what, p.rankDrops(frame, a)...)
	}
}

// rankDrops returns the hypersurfaces on which the rank of a matrix drops, but for those that the provisos rule out.
// A factor of one largest minor may be an accident. One that random combinations of all of them share is none.
func (p Place) rankDrops(frame *scalar.Frame, a *matrix.Matrix) []scalar.Scalar {
	e := a.Pivots()
	open := slices.DeleteFunc(p.Alg.Provisos(frame.Out(e.Minor)), p.Audit.Excludes)
	rng, rank := rand.New(rand.NewPCG(1, 1)), len(e.Cols)
	for range 2 {
		if len(open) == 0 || rank == a.Rows && rank == a.Cols {
			break
		}
		minor := randomMatrix(rng, a.K, rank, a.Rows, wide).Mul(a).Mul(randomMatrix(rng, a.K, a.Cols, rank, wide)).Det()
		if a.K.IsZero(minor) {
			continue
		}
		shared := p.Alg.Provisos(frame.Out(minor))
		open = slices.DeleteFunc(open, func(f scalar.Scalar) bool {
			return !slices.ContainsFunc(shared, func(g scalar.Scalar) bool { return p.Alg.Same(f, g) })
		})
	}
	return open
}

// wide is a spread at which random integers do not meet a polynomial condition by chance.
const wide = 1 << 20

func randomMatrix(rng *rand.Rand, k field.Field, rows, cols, spread int) *matrix.Matrix {
	return matrix.New(k, rows, cols, func(int, int) field.Elem { return field.Int(k, rng.IntN(2*spread+1)-spread) })
}

// A RankClaim gives the rank of A.
type RankClaim struct {
	A    *matrix.Matrix
	Rank int
}

func (claim RankClaim) substitute(r restriction) {
	if found := len(r.pivots(claim.A).Cols); found != claim.Rank {
		work.Fail("the rank is given as %d, but the matrix has %d independent rows", claim.Rank, found)
	}
}

func (claim RankClaim) persists(c *Case)  { c.keepsRank("the rank is lower", claim.A, claim.Rank) }
func (RankClaim) bases() []*matrix.Matrix { return nil }

// A SystemClaim gives a solution X of A X = B, or nil if there is none, and a basis of the kernel of A.
type SystemClaim struct{ A, B, X, Kernel *matrix.Matrix }

func (claim SystemClaim) substitute(r restriction) {
	r.Kernel(r.matrix(claim.A), r.matrix(claim.Kernel))
	r.Solution(r.matrix(claim.A), r.matrix(claim.B), r.matrix(claim.X))
}

func (claim SystemClaim) bases() []*matrix.Matrix { return []*matrix.Matrix{claim.Kernel} }

func (claim SystemClaim) persists(c *Case) {
	rank := claim.Kernel.Rows - claim.Kernel.Cols
	c.keepsRank("the kernel is larger", claim.A, rank)
	c.keepsRank("the vectors of the kernel are dependent", claim.Kernel, claim.Kernel.Cols)
	if claim.X == nil {
		c.keepsRank("the system has a solution", matrix.Beside(claim.A, claim.B), rank+1)
	}
}

// An InverseClaim gives the inverse X of A, or nil if there is none.
type InverseClaim struct{ A, X *matrix.Matrix }

func (claim InverseClaim) substitute(r restriction) {
	r.Solution(r.matrix(claim.A), matrix.Identity(r.k, claim.A.Rows), r.matrix(claim.X))
}

// An equation that holds at the general points of a case holds at all, and both claims are equations.
func (InverseClaim) persists(*Case)          {}
func (InverseClaim) bases() []*matrix.Matrix { return nil }

// A HermiteClaim gives the Hermite form U A. Witness finds such a U for any matrix.
type HermiteClaim struct {
	A, Form, U *matrix.Poly
	Witness    func(a *matrix.Poly) (u *matrix.Poly)
}

func (claim HermiteClaim) substitute(r restriction) {
	r.Hermite(r.polys(claim.A), r.polys(claim.Form), r.polys(claim.U))
}

func (claim HermiteClaim) bases() []*matrix.Matrix { return unimodularBases(claim.Form, claim.U) }

// unimodularBases takes transformations whose determinants are constant. If the form is not singular, those divide
// its determinant, which is monic, so they cannot vanish.
func unimodularBases(form *matrix.Poly, transformations ...*matrix.Poly) []*matrix.Matrix {
	if form.Rows == form.Cols && form.RowDegree(form.Rows-1) >= 0 {
		return nil
	}
	return seq.Map(transformations, func(t *matrix.Poly) *matrix.Matrix { return t.Coeff(0) })
}

// The pivots are monic, so the rows of A are combinations of those of the form throughout the case. The converse
// holds wherever some U is defined.
func (claim HermiteClaim) persists(c *Case) {
	c.whileDefined(func(r restriction, mix func(n int) *matrix.Poly) []*matrix.Poly {
		a, form := mix(claim.A.Rows).Mul(r.polys(claim.A)), r.polys(claim.Form)
		u := claim.Witness(a)
		r.Hermite(a, form, u)
		return []*matrix.Poly{u.Select(matrix.Span(0, checkHermiteShape(form)), matrix.Span(0, u.Cols))}
	})
}

// A SmithClaim gives the Smith form U A V, or a triangular one. Witness finds a Smith form of any matrix.
type SmithClaim struct {
	A, Form, U, V *matrix.Poly
	Invariants    []field.Poly
	Triangular    bool
	Witness       func(a *matrix.Poly) (u, v *matrix.Poly)
}

func (claim SmithClaim) substitute(r restriction) {
	check := r.Smith
	if claim.Triangular {
		check = r.TriangularSmith
	}
	check(r.polys(claim.A), r.polys(claim.Form), r.polys(claim.U), r.polys(claim.V), seq.Map(claim.Invariants, r.poly))
}

func (claim SmithClaim) bases() []*matrix.Matrix {
	return unimodularBases(claim.Form, claim.U, claim.V)
}

// The product of the first k invariants is monic, so it divides the minors of size k throughout the case. It is a
// combination of them wherever some U and V are defined.
func (claim SmithClaim) persists(c *Case) {
	c.whileDefined(func(r restriction, mix func(n int) *matrix.Poly) []*matrix.Poly {
		a, invariants := mix(claim.A.Rows).Mul(r.polys(claim.A)).Mul(mix(claim.A.Cols)),
			seq.Map(claim.Invariants, r.poly)
		u, v := claim.Witness(a)
		r.Smith(a, matrix.DiagonalPoly(a.K, a.Rows, a.Cols, invariants), u, v, invariants)
		rank := matrix.Span(0, len(invariants))
		return []*matrix.Poly{u.Select(rank, matrix.Span(0, u.Cols)), v.Select(matrix.Span(0, v.Rows), rank)}
	})
}
