package differential

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/analysis/linear"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/claim"
	"github.com/laurent/laurent/cas/internal/command/polygons"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/ode"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/verify"
)

// System reads a part that is an equation of some size, and returns its matrix.
func System(v claim.Part, a *scalar.Algebra, variable string, size int) [][]scalar.Scalar {
	v.Field("variable").Is(a.Symbol(variable))
	rows := v.Field("matrix").Matrix(size, size)
	if !v.Has("coefficients") {
		return rows
	}
	coeffs := seq.Map(v.Field("coefficients").Exactly(size+1), claim.Part.Scalar)
	for i, row := range rows {
		for j, x := range row {
			var rest scalar.Scalar
			switch {
			case i == size-1:
				rest = a.Add(coeffs[j], a.Mul(x, coeffs[size]))
			case j == i+1:
				rest = a.Sub(x, scalar.Int(1))
			default:
				rest = x
			}
			if !a.IsZero(rest) || a.IsZero(coeffs[size]) {
				v.Fail("has coefficients that do not give its matrix")
			}
		}
	}
	return rows
}

// CheckForcing checks the right-hand side of a .system that comes from the argument eq by F = T*G + offset.
func CheckForcing(c *command.Call, v claim.Part) {
	a, e, system := c.Alg.Aside(), Forced(c, "eq"), v.Field("system")
	n := len(e.Rows)
	vector := func(owner claim.Part, name string) []scalar.Scalar {
		if !owner.Has(name) {
			return make([]scalar.Scalar, n)
		}
		return seq.Map(owner.Field(name).Exactly(n), claim.Part.Scalar)
	}
	forcing, offset := vector(system, "forcing"), vector(v, "offset")
	if system.Has("right") {
		system.Field("right").Is(a.Mul(forcing[n-1], system.Field("coefficients").Items()[n].Scalar()))
	}
	for i, f := range equation.Product(a, v.Field("T").Matrix(n, n), forcing) {
		if !a.IsZero(a.Add(f, e.Residual(a, offset)[i])) {
			system.Fail("has a right-hand side that is not that of the equation")
		}
	}
}

func (s *singularPoint) system(v claim.Part) [][]scalar.Scalar {
	return System(v.Field("system"), s.Alg, s.Symbol, len(s.Rows))
}

// A basis is the solutions of formal_solutions, as witnesses.
type basis struct {
	*singularPoint
	families []*ode.Family
	order    number.Rat
	longer   map[int][]verify.FormalSolution
}

func (s *singularPoint) basis(families []*ode.Family, order number.Rat) *basis {
	return &basis{s, families, order, map[int][]verify.FormalSolution{}}
}

// witness returns the solutions with extra terms.
func (b *basis) witness(extra int) []verify.FormalSolution {
	if b.longer[extra] == nil {
		solutions, _ := b.near.Solutions(b.families, b.order.Add(number.Int(extra)))
		b.longer[extra] = seq.Map(solutions, func(f *equation.Solution) verify.FormalSolution {
			return verify.FormalSolution{Q: f.Q, Exponent: f.Exponent, Series: f.Series, Logs: f.Logs}
		})
	}
	return b.longer[extra]
}

// prove checks the solution at one place of the basis, beside all those of the basis.
func (b *basis) prove(p verify.Place, i int, all []verify.FormalSolution) {
	p.Solves(b.Rows, all, i, b.near.Problem.Lag(), func(extra int) []*expand.Series {
		return b.witness(extra)[i].Series
	})
}

// components returns the one part of a scalar solution, or those of a vector.
func (b *basis) components(p claim.Part) []claim.Part {
	if b.near.Eq.IsScalar() {
		return []claim.Part{p}
	}
	return p.Exactly(len(b.Rows))
}

func (b *basis) read(v claim.Part) verify.FormalSolution {
	f := verify.FormalSolution{Q: v.Field("Q").Scalar(), Exponent: v.Field("exponent").Scalar(),
		Logs: v.Field("logs").Int()}
	f.Series = seq.Map(b.components(v.Field("series")), claim.Part.Series)
	if formula, ok := v.Try("formula"); ok {
		a := b.Alg.Aside()
		factor := a.Mul(a.Apply("exp", f.Q), a.Pow(b.At.Base(a, b.Symbol), f.Exponent))
		for i, component := range b.components(formula) {
			component.Is(a.Mul(factor, f.Series[i].Truncate(a)))
		}
	}
	return f
}

func (b *basis) check(v claim.Part) {
	p, records := v.Place(b.Place), v.Field("solutions").Items()
	all := seq.Map(records, b.read)
	p.FormalBasis(len(b.Rows), all)
	for i, record := range records {
		b.Call.Meter().Report("verify", i, len(all))
		b.prove(p, i, all)
		b.requireResonances(record, all, i)
	}
	b.checkResonances(v.Field("resonances"), all)
	if Forced(b.Call, "eq").IsForced() {
		b.checkParticular(v.Field("particular"), all)
	}
	p.SuspectMeetings(all)
	v.Invariant(func(r claim.Part) value.Value {
		return claim.List(r.Field("solutions"), func(f claim.Part) value.Value {
			return value.List{f.Field("Q").Value(), f.Field("logs").Value()}
		})
	})
}

// checkOne is for the record of one solution.
func (b *basis) checkOne(v claim.Part, i int) {
	all := slices.Clone(b.witness(0))
	all[i] = b.read(v)
	b.FormalBasis(len(b.Rows), all)
	b.prove(b.Place, i, all)
	b.requireResonances(v, all, i)
}

// requireResonances asks for the provisos under which no further logarithm enters a solution.
func (b *basis) requireResonances(record claim.Part, all []verify.FormalSolution, i int) {
	for _, d := range b.Resonances(all, i, b.Ramification) {
		record.Field("series").RequireFractional(d)
		record.Field("logs").RequireFractional(d)
	}
}

// resonances returns the symbolic differences of the exponents of a basis that is proved.
func (b *basis) resonances(all []verify.FormalSolution) (differences []scalar.Scalar) {
	for i := range all {
		differences = append(differences, b.Resonances(all, i, b.Ramification)...)
	}
	return differences
}

// checkResonances compares up to signs and integers.
func (b *basis) checkResonances(v claim.Part, all []verify.FormalSolution) {
	a, differences := b.Alg.Aside(), b.resonances(all)
	among := func(list []scalar.Scalar, x scalar.Scalar) bool {
		return slices.ContainsFunc(list, func(y scalar.Scalar) bool {
			_, sum := a.Add(x, y).Int()
			_, difference := a.Sub(x, y).Int()
			return sum || difference
		})
	}
	var listed []scalar.Scalar
	for _, item := range v.Items() {
		if !among(differences, item.Scalar()) || among(listed, item.Scalar()) {
			item.Fail("is no difference of exponents, or repeats one")
		}
		listed = append(listed, item.Scalar())
	}
	for _, d := range differences {
		if !among(listed, d) {
			v.Fail("lacks %s", b.Call.Brief(d))
		}
	}
}

// provedExponents returns the starts of the solutions, or nothing if no parameter can make them resonate.
func (n *normalForm) provedExponents(v claim.Part) (*basis, []verify.FormalSolution) {
	b := n.basis(n.families, number.Rat{})
	if !v.HasParameters() {
		return b, nil
	}
	all := b.witness(0)
	b.FormalBasis(len(b.Rows), all)
	for i := range all {
		b.prove(b.Place, i, all)
	}
	v.Place(b.Place).SuspectMeetings(all)
	return b, all
}

// check takes the class of each block and a longer T from the solver.
func (n *normalForm) check(v claim.Part, order number.Rat) {
	size, witness := len(n.Rows), n.claim()
	form := &verify.NormalForm{Form: v.Field("form").Matrix(size, size), Ramification: n.Ramification, T: witness.T}
	for i, block := range v.Field("blocks").Exactly(len(witness.Blocks)) {
		class, e := witness.Blocks[i].Class, block.Field("ramification").Int()
		degree, length := len(class)-1, block.Field("length").Int()
		if e < 1 || e*block.Field("degree").Int() != degree || length < 1 || length > size {
			block.Fail("has a ramification, a degree or a length that does not fit its size")
		}
		block.Field("size").Is(length * degree)
		if polynomial, ok := block.Try("polynomial"); ok {
			polynomial.Is(n.Alg.FromCoeffs(class, n.Call.Symbol("var")))
		}
		simple := block.Field("simple").Matrix(degree, degree)
		form.Blocks = append(form.Blocks, verify.NormalBlock{Simple: simple, E: e, Length: length, Class: class})
	}
	p := v.Place(n.Place)
	p.Begins("T", v.Field("T").SeriesMatrix(size, size), p.NormalForm(n.Rows, form, order))
	system := linear.Scaled(n.Alg, form.Form, n.Alg.Div(scalar.Int(-n.orientation()), n.near.Base()))
	n.system(v)
	v.Field("system").Field("matrix").Is(system)
	b, all := n.provedExponents(v)
	b.checkResonances(v.Field("resonances"), all)
	for _, d := range b.resonances(all) {
		v.Field("form").RequireFractional(d)
	}
}

func checkEquivalence(v claim.Part, forms []*normalForm) {
	claims := seq.Map(forms, (*normalForm).claim)
	for i, n := range forms {
		v.Place(n.Place).NormalForm(n.Rows, claims[i], number.Rat{})
	}
	same := forms[0].SameBlocks(claims[0], claims[1])
	v.Is(same)
	if same {
		v.Invariants()
	} else if v.HasParameters() {
		v.Unchecked("special values of the parameters, at which the equations may be equivalent")
	}
	for _, n := range forms {
		b, all := n.provedExponents(v)
		for _, d := range b.resonances(all) {
			v.RequireFractional(d)
		}
	}
}

func (s *singularPoint) checkPolygon(v claim.Part) {
	edges := polygons.Read(v, s.Alg, s.Call.Symbol("var"))
	p, height := v.Place(s.Place), number.Rat{}
	if s.near.Eq.IsScalar() {
		height = p.Indicial(s.near.Eq.Coeffs, edges.Slopes, edges.Polynomials)
	}
	p.EquationPolygon(s.provedForm(), edges.Slopes, edges.Polynomials)
	edges.StartAt(height)
}
