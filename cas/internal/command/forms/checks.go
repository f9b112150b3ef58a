package forms

import (
	"cmp"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/command/claim"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/canonical"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/verify"
	"github.com/laurent/laurent/cas/internal/work"
)

// A reading takes a result as the user sees it, and turns it into a claim over the field of the problem.
type reading struct {
	*linearProblem
	// formula and transformations are the coefficients that were read, and provisos those of the transformations.
	formula, transformations []field.Elem
	provisos                 []scalar.Scalar
}

func (p *linearProblem) show(residual field.Poly) string { return p.c.Brief(p.polyOut(residual)) }

// checked gives the record of a direct call its check. The check of a case replaces that.
func (p *linearProblem) checked(r *value.Record, families func() []verify.Family) *value.Record {
	return claim.Record(p.c, r, func(v claim.Part) {
		claimed := (&reading{linearProblem: p}).read(v, families)
		v.Place(verify.Place{Alg: p.c.Alg}).Linear(p.frame, p.show, claimed)
		if p.name == "jordan" {
			checkBlockOrder(p.c.Alg, v.Field("blocks"))
		}
		// pick cannot be called again at a special point.
		if p.c.Name() == p.name {
			v.Invariant(p.invariant)
		}
	})
}

// invariant returns what all right answers have in common.
func (p *linearProblem) invariant(v claim.Part) value.Value {
	switch p.name {
	case "linsolve":
		return value.List{v.Field("consistent").Value(), v.Field("rank").Value()}
	case "smith", "triangular_smith":
		return v.Field("invariants").Value()
	case "jordan":
		return claim.List(v.Field("blocks"), func(block claim.Part) value.Value {
			return slices.Repeat(value.List{block.Field("value").Value()}, block.Field("size").Int())
		})
	}
	return v.Field("form").Value()
}

// read takes the Jordan families that the solver found, which are checked too.
func (r *reading) read(v claim.Part, families func() []verify.Family) verify.Linear {
	in := r.input()
	a, rows, cols := in.A.Coeff(0), in.A.Rows, in.A.Cols
	switch r.name {
	case "rank":
		return verify.RankClaim{A: a, Rank: v.Int()}
	case "kernel":
		return verify.SystemClaim{A: a, B: in.B, X: matrix.Zero(a.K, cols, 0), Kernel: r.kernel(v, cols)}
	case "inverse":
		if _, isText := v.Value().(string); isText {
			v.Is(singular)
			return verify.InverseClaim{A: a}
		}
		return verify.InverseClaim{A: a, X: r.matrix(v, rows, cols)}
	case "linsolve":
		return r.system(v, a, in.B)
	case "hermite":
		form := r.polys(&r.formula, v.Field("form"), rows, cols)
		return verify.HermiteClaim{A: in.A, Form: form, U: r.transformation(v.Field("U"), rows, rows),
			Witness: func(a *matrix.Poly) *matrix.Poly { return canonical.Hermite(a).U() }}
	case "frobenius":
		return r.frobenius(v, a)
	case "jordan":
		return r.jordan(v, a, families)
	}
	return verify.SmithClaim{
		A: in.A, Invariants: r.invariants(v.Field("invariants")), Triangular: r.name != "smith",
		Form: r.transformation(v.Field("form"), rows, cols),
		U:    r.transformation(v.Field("U"), rows, rows), V: r.transformation(v.Field("V"), cols, cols),
		Witness: func(a *matrix.Poly) (u, v *matrix.Poly) {
			e := canonical.Smith(a).Diagonal()
			return e.U(), e.V()
		},
	}
}

func (r *reading) matrix(v claim.Part, rows, cols int) *matrix.Matrix {
	entries := v.Matrix(rows, cols)
	m := matrix.New(r.frame.Field(), rows, cols, func(i, j int) field.Elem { return r.frame.In(entries[i][j]) })
	r.formula = append(r.formula, m.Data...)
	return m
}

func (r *reading) kernel(v claim.Part, n int) *matrix.Matrix {
	return r.matrix(v, len(v.Items()), n).Transpose()
}

func (r *reading) poly(into *[]field.Elem, v claim.Part) field.Poly {
	coeffs := []scalar.Scalar{v.Scalar()}
	if r.polynomial {
		coeffs = r.c.Alg.NeedCoeffs(coeffs[0], r.x)
	}
	f := field.PolysOver(r.frame.Field()).New(r.frame.InAll(coeffs)...)
	*into = append(*into, f...)
	return f
}

func (r *reading) polys(into *[]field.Elem, v claim.Part, rows, cols int) *matrix.Poly {
	entries := claim.Table(v, rows, cols, func(entry claim.Part) field.Poly { return r.poly(into, entry) })
	return matrix.NewPoly(r.frame.Field(), rows, cols, func(i, j int) field.Poly { return entries[i][j] })
}

func (r *reading) transformation(v claim.Part, rows, cols int) *matrix.Poly {
	r.provisos = append(r.provisos, v.Nonzero()...)
	return r.polys(&r.transformations, v, rows, cols)
}

func (r *reading) invariants(v claim.Part) []field.Poly {
	return claim.List(v, func(item claim.Part) field.Poly { return r.poly(&r.formula, item) })
}

func (r *reading) system(v claim.Part, a, b *matrix.Matrix) verify.Linear {
	claimed := verify.SystemClaim{A: a, B: b, Kernel: r.kernel(v.Field("kernel"), a.Cols)}
	v.Field("rank").Is(a.Cols - claimed.Kernel.Cols)
	v.Field("consistent").Is(v.Has("x"))
	switch {
	case !v.Has("x"):
	case r.vector:
		x := r.frame.InAll(seq.Map(v.Field("x").Exactly(a.Cols), claim.Part.Scalar))
		claimed.X, r.formula = matrix.FromColumns(a.K, a.Cols, x), append(r.formula, x...)
	default:
		claimed.X = r.matrix(v.Field("x"), a.Cols, b.Cols)
	}
	return claimed
}

// frobenius reads the invariants from the form, since they are not shown if the matrix holds their variable.
func (r *reading) frobenius(v claim.Part, a *matrix.Matrix) verify.Linear {
	k, n := a.K, a.Rows
	claimed := verify.FrobeniusClaim{A: a, Form: r.matrix(v.Field("form"), n, n)}
	for start, j := 0, 0; j < n; j++ {
		if j == n-1 || k.IsZero(claimed.Form.At(j+1, j)) {
			coeffs := field.Map(claimed.Form.Col(j)[start:j+1], k.Neg)
			claimed.Invariants, start = append(claimed.Invariants, append(coeffs, k.One())), j+1
		}
	}
	if shown, ok := v.Try("invariants"); ok {
		shown.Is(seq.Map(claimed.Invariants, r.polyOut))
	}
	claimed.T = r.transformation(v.Field("T"), n, n).Coeff(0)
	return claimed
}

// jordan shows that the record has the roots of the families, each once, with their blocks and chains.
func (r *reading) jordan(v claim.Part, a *matrix.Matrix, witness func() []verify.Family) verify.Linear {
	alg, n := r.c.Alg.Aside(), a.Rows
	values := readBlocks(alg, v.Field("blocks"), n)
	v.Field("form").Is(jordanForm(n, values))
	t, column := v.Field("T"), 0
	entries := claim.Table(t, n, n, func(entry claim.Part) claim.Part { return entry })
	families := witness()
	r.provisos = t.Nonzero()
	for i, root := range values {
		if slices.ContainsFunc(values[:i], func(other jordanValue) bool { return alg.Equal(other.value, root.value) }) {
			work.Fail("the eigenvalue %s is listed twice", r.c.Brief(root.value))
		}
		powers := []scalar.Scalar{scalar.Int(1)}
		at := func(f field.Poly) scalar.Scalar {
			for len(powers) < len(f) {
				powers = append(powers, alg.Mul(powers[len(powers)-1], root.value))
			}
			return alg.Dot(r.frame.OutAll(f), powers[:len(f)])
		}
		own := slices.IndexFunc(families, func(f verify.Family) bool {
			return slices.Equal(f.Sizes, root.sizes) && alg.IsZero(at(f.Poly))
		})
		if own < 0 {
			work.Fail("%s is no eigenvalue with blocks of the sizes %v", r.c.Brief(root.value), r.c.Brief(root.sizes))
		}
		chains := families[own].Chains
		for j := range chains.Cols {
			for row := range n {
				entries[row][column+j].Is(at(chains.At(row, j)))
			}
		}
		column += chains.Cols
	}
	for _, f := range families {
		r.formula, r.transformations = append(r.formula, f.Poly...),
			append(r.transformations, slices.Concat(f.Chains.Data...)...)
	}
	return verify.JordanClaim{A: a, Families: families, Witness: func(a *matrix.Matrix) []verify.Family {
		return seq.Map(canonical.Jordan(a).Irreducible().Families, func(f canonical.Family) verify.Family {
			top, root := field.Root(a.K, f.Poly)
			return familyOf(a.K, f, canonical.Chains(a, f, top, root))
		})
	}}
}

// familyOf takes chains over the field of a root.
func familyOf(k field.Field, f canonical.Family, chains *matrix.Matrix) verify.Family {
	return verify.Family{Poly: f.Poly, Sizes: f.Sizes, Chains: matrix.NewPoly(k, chains.Rows, chains.Cols,
		func(i, j int) field.Poly {
			return field.PolysOver(k).New(field.Coordinates(k, chains.K, chains.At(i, j))...)
		})}
}

// readBlocks gathers the neighbours that have one value.
func readBlocks(alg *scalar.Algebra, blocks claim.Part, n int) (values []jordanValue) {
	filled := 0
	for _, block := range blocks.Items() {
		x, size := block.Field("value").Scalar(), block.Field("size").Int()
		if size < 1 {
			block.Fail("is empty")
		}
		if len(values) == 0 || !alg.Same(values[len(values)-1].value, x) {
			values = append(values, jordanValue{value: x})
		}
		last := &values[len(values)-1]
		last.sizes, filled = append(last.sizes, size), filled+size
	}
	if filled != n {
		blocks.Fail("fill %d of the %d columns", filled, n)
	}
	return values
}

func checkBlockOrder(alg *scalar.Algebra, blocks claim.Part) {
	if !slices.IsSortedFunc(blocks.Items(), func(x, y claim.Part) int {
		return cmp.Or(alg.Aside().Order(x.Field("value").Scalar(), y.Field("value").Scalar()),
			y.Field("size").Int()-x.Field("size").Int())
	}) {
		blocks.Fail("are not in order")
	}
}
