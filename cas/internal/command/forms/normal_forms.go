// Package forms declares the normal forms of matrices, linear systems, and their splitting into cases.
package forms

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/solve"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/solver/canonical"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/render"
)

var Commands = []command.Command{
	{
		Usage: "hermite(A: matrix, x: symbol)",
		Help: "The Hermite form of a matrix of polynomials in `x`: `.form == U*A` for a unimodular `.U`. " +
			"It is in row echelon form, its pivots are monic, and the entries above them have lower degree.",
		Example: "hermite([[x, 1], [x^2, 2*x]], x).form",
		Output:  "[[x, 1], [0, x]]",
		Run:     runHermite,
	},
	{
		Usage: "smith(A: matrix, x: symbol)",
		Help: "The Smith form of a matrix of polynomials in `x`: `.form == U*A*V` for unimodular `.U` and `.V`. " +
			"`.invariants` is the nonzero part of its diagonal: monic, each dividing the next, ones included.",
		Example: "smith([[x, 1], [0, x]], x).invariants",
		Output:  "[1, x^2]",
		Run:     runSmith,
	},
	{
		Usage: "triangular_smith(A: matrix, x: symbol)",
		Help: "A Hermite form `.form == U*A*V` whose diagonal has the `.invariants` of `smith`, each of which " +
			"divides its row. " +
			"`.V` is constant if the columns of `A` are independent.",
		Example: "triangular_smith([[x, 1], [0, x]], x).form",
		Output:  "[[1, x], [0, x^2]]",
		Run:     runSmith,
	},
	{
		Usage: "frobenius(A: square, var=X: symbol)",
		Help: "The Frobenius, or rational canonical, form: `A*T == T*form`. " +
			"`.form` has a companion matrix for each of the " +
			"`.invariants`, polynomials in `var` that divide each other. The last is the minimal polynomial.",
		Example: "frobenius([[1, 2], [3, 4]]).form",
		Output:  "[[0, 2], [1, 5]]",
		Run:     runFrobenius,
	},
	{
		Usage: "jordan(A: square)",
		Help: "The Jordan form: `A*T == T*form`. `.blocks` has a record with `.value` and `.size` for each block, " +
			"by ascending eigenvalue and then by descending size.",
		Example: "jordan([[3, 1], [-1, 1]]).form",
		Output:  "[[2, 1], [0, 2]]",
		Run:     runJordan,
	},
	{
		Usage: "linsolve(A: table, b: row|table)",
		Help: "Solves `A*x == b`. If the system is `.consistent`, its solutions are `.x` plus any combination of " +
			"the vectors in `.kernel`. " +
			"`.rank` is that of `A`. A matrix `b` is a right side for each column. " +
			"With approximate numbers, `A` must be square and proved not to be singular.",
		Example: "linsolve([[1, 1], [1, -1]], [3, 1]).x",
		Output:  "[2, 1]",
		Run:     runLinsolve,
	},
	{
		Usage:   "linsolve(equations: relations|list, unknowns: symbols)",
		Help:    "The same for a list of equations that are linear in the unknowns. The vectors follow their order.",
		Example: "linsolve([x + y == 3, x - y == 1], [x, y]).x",
		Output:  "[2, 1]",
		Run:     runLinsolve,
	},
}

// A linearInput is the arguments of a normal form or a linear system, as scalars.
type linearInput struct {
	name string
	a    [][]scalar.Scalar
	// b is the right side, with a column for each system. vector says that it was given as a list.
	b      [][]scalar.Scalar
	vector bool
	// x is the variable of the entries of a, and of the invariants. polynomial says that a holds it.
	x          string
	polynomial bool
}

// readLinear takes a call of one of the commands above, or of rank, kernel or inverse.
func readLinear(c *command.Call) linearInput {
	if c.Takes("equations") {
		return readEquations(c)
	}
	in := linearInput{name: c.Name(), a: c.Matrix("A")}
	switch in.name {
	case "hermite", "smith", "triangular_smith":
		in.x, in.polynomial = c.Symbol("x"), true
		for n, entry := range slices.Concat(in.a...) {
			if !c.Alg.IsPolynomial(entry, in.x) {
				c.Blame("A", "entry [%d, %d] is %s, which is not a polynomial in %s. "+
					"Clear the denominators, or see local_smith",
					n/len(in.a[0])+1, n%len(in.a[0])+1, c.Brief(entry), in.x)
			}
		}
	case "frobenius":
		in.x = c.Symbol("var")
	case "linsolve":
		var b []scalar.Scalar
		if b, in.vector = value.AsVector(c.Value("b")); in.vector {
			in.b = slices.Collect(slices.Chunk(b, 1))
		} else {
			in.b = c.Matrix("b")
		}
		if len(in.b) != len(in.a) {
			c.Blame("b", "A has %d rows, so b must have as many, but it has %d", len(in.a), len(in.b))
		}
	}
	return in
}

// readEquations takes a call of linsolve on a list of equations.
func readEquations(c *command.Call) linearInput {
	in, unknowns := linearInput{name: c.Name(), vector: true}, c.Symbols("unknowns")
	for i, f := range adapt.Equations(c) {
		rows, ok := solve.Linear(c.Alg, []scalar.Scalar{f}, unknowns)
		if !ok {
			c.Blame("equations", "equation %d is %s == 0, which is not linear in the unknowns. Use solve", i+1,
				c.Brief(f))
		}
		in.a, in.b = append(in.a, rows[0][:len(unknowns):len(unknowns)]), append(in.b, rows[0][len(unknowns):])
	}
	return in
}

// coefficients returns the scalars that a field must hold for the input to be over it.
func (in linearInput) coefficients(alg *scalar.Algebra) []scalar.Scalar {
	if in.polynomial {
		return coefficientsIn(alg, in.x, in.a...)
	}
	return slices.Concat(slices.Concat(in.a, in.b)...)
}

func coefficientsIn(alg *scalar.Algebra, x string, rows ...[]scalar.Scalar) (all []scalar.Scalar) {
	for _, entry := range slices.Concat(rows...) {
		coeffs, _ := alg.Coeffs(entry, x)
		all = append(all, coeffs...)
	}
	return all
}

// A linearProblem is an input with a frame that holds it. It makes the records of the results.
type linearProblem struct {
	linearInput
	c     *command.Call
	frame *scalar.Frame
}

func (in linearInput) pose(c *command.Call, extra ...scalar.Scalar) *linearProblem {
	return &linearProblem{in, c, c.Alg.Frame(append(in.coefficients(c.Alg), extra...)...)}
}

func (p *linearProblem) matrixIn() *matrix.Matrix { return value.MatrixIn(p.frame, p.a) }

func (p *linearProblem) polyIn(f scalar.Scalar) field.Poly {
	return field.PolysOver(p.frame.Field()).New(p.frame.InAll(coefficientsIn(p.c.Alg, p.x, []scalar.Scalar{f}))...)
}

func (p *linearProblem) polysIn(rows [][]scalar.Scalar) *matrix.Poly {
	return matrix.NewPoly(p.frame.Field(), len(rows), len(rows[0]), func(i, j int) field.Poly {
		return p.polyIn(rows[i][j])
	})
}

func (p *linearProblem) polyOut(f field.Poly) scalar.Scalar {
	p.c.Meter().Check()
	if len(f) == 1 {
		return p.frame.Out(f[0])
	}
	return p.c.Alg.FromCoeffs(p.frame.OutAll(f), p.x)
}

func (p *linearProblem) polysOut(a *matrix.Poly) value.List {
	return value.ListOf(matrix.Span(0, a.Rows), func(i int) value.List { return value.ListOf(a.Row(i), p.collected) })
}

// collected returns a polynomial that is shown by powers of its variable, if it has other symbols.
func (p *linearProblem) collected(f field.Poly) value.Value {
	if len(f) < 2 || !field.HasParameters(p.frame.Field()) {
		return value.OfScalar(p.polyOut(f))
	}
	return &value.Dressed{Value: value.OfScalar(p.polyOut(f)), Show: func() render.Node { return p.polyNode(f, p.x) }}
}

// assume attaches a solver's proviso, which is not even computed for an input without symbols.
func (p *linearProblem) assume(proviso func() canonical.Proviso) {
	if !slices.ContainsFunc(p.coefficients(p.c.Alg), func(x scalar.Scalar) bool { return !p.c.Alg.IsConstant(x) }) {
		return
	}
	found, k := proviso(), p.frame.Field()
	p.c.Nonzero(p.frame.OutAll(found.Nonzero)...)
	for _, w := range found.Witnesses {
		p.c.Nonzero(p.frame.Out(w.Essential(k)))
	}
	p.c.Nonzero(p.frame.OutAll(field.Provisos{}.Defined(k, found.Defined...).In(k))...)
}

// assuming returns a lazy part that attaches a proviso when it is computed.
func assuming[T any](p *linearProblem, proviso func() canonical.Proviso, part func() T) func() T {
	return func() T {
		p.assume(proviso)
		return part()
	}
}

func runHermite(c *command.Call) value.Value {
	p := readLinear(c).pose(c)
	h := canonical.Hermite(p.polysIn(p.a))
	p.assume(func() canonical.Proviso { return h.Proviso })
	return p.hermiteRecord(c.Result(), h.Form, h.U)
}

func runSmith(c *command.Call) value.Value {
	p := readLinear(c).pose(c)
	s := canonical.Smith(p.polysIn(p.a))
	p.assume(s.Proviso)
	e := s.Diagonal
	if p.name != "smith" {
		e = s.Triangular
	}
	return p.smithRecord(c.Result(), s.Invariants, assuming(p, s.FullProviso, e))
}

func runFrobenius(c *command.Call) value.Value {
	p := readLinear(c).pose(c)
	f := canonical.Frobenius(p.matrixIn())
	p.assume(f.Proviso)
	return p.frobeniusRecord(c.Result(), f.Invariants, assuming(p, f.FullProviso, f.T))
}

func runJordan(c *command.Call) value.Value {
	p := readLinear(c).pose(c)
	a := p.matrixIn()
	j := canonical.Jordan(a).Irreducible()
	if !a.IsDiagonal() {
		p.assume(func() canonical.Proviso {
			return j.Proviso.And(canonical.Proviso{Nonzero: slices.Concat(j.Gaps())})
		})
	}
	return p.orderedJordanRecord(c.Result(), j.Families)
}

func runLinsolve(c *command.Call) value.Value {
	if c.Takes("A") && value.Digits(c.Value("A"), c.Value("b")) > 0 {
		return solveApproximately(c)
	}
	p := readLinear(c).pose(c)
	s := canonical.Solve(p.matrixIn(), value.MatrixIn(p.frame, p.b))
	p.assume(func() canonical.Proviso { return s.Proviso })
	return p.solutionRecord(c.Result(), s.X, s.Kernel)
}
