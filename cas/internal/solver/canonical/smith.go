package canonical

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
)

// A SmithForm has the invariant factors of a matrix a over K[x]. All else is computed on demand.
type SmithForm struct {
	// Invariants are monic, as many as the rank, and each divides the next.
	Invariants []field.Poly
	// Triangular is a triangular Smith form: a Hermite form with the invariants on its diagonal,
	// each of which divides its row. V is constant if the columns of a are independent.
	Triangular func() *Equivalence
	// Diagonal is the Smith form.
	Diagonal func() *Equivalence
	// Proviso covers the invariants, and FullProviso the transformations too.
	Proviso, FullProviso func() Proviso
}

// An Equivalence has Form = U*a*V, for unimodular U and V.
type Equivalence struct {
	Form *matrix.Poly
	U, V func() *matrix.Poly
}

// Smith returns the Smith form of a matrix of any shape and rank.
func Smith(a *matrix.Poly) *SmithForm {
	k, c := a.K, findCore(a)
	r, q := c.square.Rows, newQuotient(c.square)
	x := q.action()
	invariants := Invariants(x)
	s := &SmithForm{Invariants: withOnes(k, invariants, r)}

	mixed := field.Lazy(func() *presentation { return presentAsSmith(x, q.units()) })
	s.Proviso = func() Proviso { return c.proviso.And(InvariantsProviso(x, invariants)) }
	s.FullProviso = func() Proviso { return c.proviso.And(nonzero(mixed().minor)) }

	// The relations h of the mixed generators satisfy h*mix' = cofactor*square.
	u := field.Lazy(func() *matrix.Poly {
		cofactor := q.cofactor(mixed().relations.Mul(mixed().mix.Transpose().Poly()))
		return inCorner(identity(k, a.Rows), cofactor).Mul(c.u())
	})
	v := field.Lazy(func() *matrix.Poly {
		return c.v().Mul(inCorner(identity(k, a.Cols), mixed().mix.Transpose().Inverse().Poly()))
	})
	s.Triangular = func() *Equivalence {
		return &Equivalence{inCorner(matrix.DiagonalPoly(k, a.Rows, a.Cols, nil), mixed().relations), u, v}
	}
	s.Diagonal = field.Lazy(func() *Equivalence {
		return &Equivalence{matrix.DiagonalPoly(k, a.Rows, a.Cols, s.Invariants), u, field.Lazy(func() *matrix.Poly {
			return v().Mul(inCorner(identity(k, a.Cols), invertUnitTriangle(mixed().unitTriangle())))
		})}
	})
	return s
}

// A core is a nonsingular, row-reduced square such that u*a*v is that square bordered by zeros.
type core struct {
	square  *matrix.Poly
	u, v    func() *matrix.Poly
	proviso Proviso
}

func findCore(a *matrix.Poly) core {
	k, rows := a.K, reduceAll(a)
	u := func() *matrix.Poly { return rows.times(identity(k, a.Rows)) }
	if rows.rank == a.Cols {
		return core{rows.live(), u, func() *matrix.Poly { return identity(k, a.Cols) }, rows.proviso}
	}
	cols := reduceAll(rows.live().Transpose())
	again := reduceAll(cols.live().Transpose())
	return core{
		square: again.form,
		u: func() *matrix.Poly {
			return inCorner(identity(k, a.Rows), again.times(identity(k, rows.rank))).Mul(u())
		},
		v:       func() *matrix.Poly { return cols.times(identity(k, a.Cols)).Transpose() },
		proviso: Proviso{Defined: slices.Concat(rows.proviso.Defined, cols.proviso.Defined)}.And(again.proviso),
	}
}

// withOnes puts ones before the invariants, until there are n.
func withOnes(k field.Field, invariants []field.Poly, n int) []field.Poly {
	return append(slices.Repeat([]field.Poly{field.PolysOver(k).One()}, n-len(invariants)), invariants...)
}

// invertUnitTriangle inverts an upper triangular matrix with ones on its diagonal.
func invertUnitTriangle(a *matrix.Poly) *matrix.Poly {
	ring, columns := field.PolysOver(a.K), identity(a.K, a.Rows)
	for j := range a.Rows {
		for i, column := j-1, columns.Row(j); i >= 0; i-- {
			column[i] = ring.Neg(ring.Dot(a.Row(i)[i+1:j+1], column[i+1:j+1]))
		}
	}
	return columns.Transpose()
}
