package forms

import (
	"errors"
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/analysis/locus"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/command/claim"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/parametric"
	"github.com/laurent/laurent/cas/internal/solver/variety"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/verify"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/render"
)

var CaseCommands = []command.Command{
	{
		Usage: "cases(call: call, zero=[]: vector|scalar, nonzero=[]: vector|scalar, real=false: bool)",
		Help: "The result of a call of " + splittableNames + ", or of " + generalNames +
			", for every complex value of the parameters at which " +
			"the input is defined, " +
			"all of `zero` vanish and none of `nonzero` does. It is a list of records, the generic one first: " +
			"`.result` holds where all of `.zero` vanish and none of `.nonzero` does. " +
			"They are disjoint, and none is empty. " +
			"A case of a series solver also has `.integer`, the expressions that are whole numbers in it. " +
			"`real=true` keeps only real values, and assumptions are obeyed. " +
			"Where a matrix has no inverse, the result is `\"singular\"`.",
		Example: "[c.result for c in cases(rank([[1, a], [a, 4]]))]",
		Output:  "[2, 1]",
		Run:     runCases,
	},
	{
		Usage: "pick(cs: list, a=...: scalar)",
		Help: "The result of the case that holds at the given values of the parameters, with those values put in. " +
			"It is written as the direct call would give it, and its transformations are computed at the point.",
		Example: "pick(cases(rank([[1, a], [a, 2]])), a=-1)",
		Output:  "2",
		Run:     runPick,
	},
}

const splittableNames = "rank, kernel, inverse, linsolve, hermite, smith, triangular_smith, frobenius or jordan"

// splittable has the solver of each call, and the means to find its transformations if it has any.
var splittable = map[string]struct {
	problem     parametric.Problem
	transformer parametric.Transformer
}{
	"rank":             {parametric.Rank, nil},
	"kernel":           {parametric.Solve, nil},
	"inverse":          {parametric.Inverse, nil},
	"linsolve":         {parametric.Solve, nil},
	"hermite":          {parametric.Hermite, parametric.HermiteTransformer},
	"smith":            {parametric.Smith, parametric.SmithTransformer},
	"triangular_smith": {parametric.Smith, parametric.TriangularTransformer},
	"frobenius":        {parametric.Frobenius, parametric.FrobeniusTransformer},
	"jordan":           {parametric.Jordan, parametric.JordanTransformer},
}

// A splitting is what the cases of one call have in common.
type splitting struct {
	c     *command.Call
	name  string
	frame *scalar.Frame
	// The call is a linearProblem or a general one, and the other is nil.
	*linearProblem
	general *generalProblem

	space *variety.Space
	// checking is another copy of the space, in which the checks find every set anew.
	checking func() *variety.Space
	input    parametric.Input
	// variables are the symbols that are no parameters, and poles the factors of the denominators of the input.
	variables []string
	poles     []*poly.Poly
	// zero and nonzero are the constraints.
	zero, nonzero []scalar.Scalar
	restriction   *restriction
}

// A splitCase is the Data of the record of a case.
type splitCase struct {
	*splitting
	*parametric.Case
	// factored is the result that transformed leads to.
	factored    func() *parametric.Result
	transformed func() transformations
}

type transformations struct {
	matrices []*matrix.Poly
	provisos []*poly.Poly
}

func runCases(c *command.Call) value.Value {
	s, strata := splitOver(c, nil)
	var cases []*splitCase
	for _, t := range strata {
		for _, found := range t.Cases {
			cases = append(cases, s.newCase(found))
		}
	}
	table := adapt.ShownAs(c, value.ListOf(cases, (*splitCase).record), func() render.Node { return s.table(strata) })
	table.Draw = s.diagram(strata)
	s.restriction.note()
	return s.checked(table, cases)
}

// splitOver splits over a field with some more constants. If no one formula is found for conjugate points, it starts
// again with the numbers that tell them apart.
func splitOver(c *command.Call, constants []scalar.Scalar) (s *splitting, strata []*parametric.Stratum) {
	s = newSplitting(c, constants)
	mark := c.Mark()
	err := work.Catch(func() { strata = s.split() })
	if hidden := (*locus.HiddenRelation)(nil); errors.As(err, &hidden) && len(hidden.Numbers) > 0 {
		c.Take(mark)
		return splitOver(c, slices.Concat(constants, hidden.Numbers))
	}
	if err != nil {
		work.Throw(err)
	}
	return s, strata
}

func (s *splitting) split() []*parametric.Stratum {
	domain := s.domain()
	if s.general != nil {
		return s.general.split(domain)
	}
	return parametric.Split(s.space, splittable[s.name].problem, s.input, domain.Zero, domain.Nonzero)
}

func newSplitting(c *command.Call, constants []scalar.Scalar) *splitting {
	inner := c.Inner("call")
	s := &splitting{c: c, name: inner.Name()}
	if rule, ok := generalRules()[s.name]; ok {
		g := newGeneralProblem(inner, rule)
		s.general, s.variables = g, g.variables
		all := s.makeSpaces(append(g.generators(), constants...))
		g.space = locus.NewSpace(s.space, s.frame, all)
		g.checking = field.Lazy(func() *locus.Space { return locus.NewSpace(s.checking(), s.frame, all) })
		s.poles = g.poles()
		g.requireReal()
		return s
	}
	if _, ok := splittable[s.name]; !ok {
		c.Blame("call", "%s cannot be split into cases. The calls that can are %s, %s", s.name,
			strings.Replace(splittableNames, " or ", ", ", 1), generalNames)
	}
	in := readLinear(inner)
	if in.name == "inverse" && len(in.a) != len(in.a[0]) {
		c.Blame("call", "only a square matrix has an inverse, and this is %dx%d", len(in.a), len(in.a[0]))
	}
	if in.polynomial {
		s.variables = []string{in.x}
	}
	s.makeSpaces(in.coefficients(c.Alg))
	s.linearProblem = &linearProblem{in, c, s.frame}
	s.input = s.linearProblem.input()
	s.poles = s.space.Poles(s.input.Elems()...)
	return s
}

// makeSpaces reads the constraints, and returns them with the given scalars. The frame is made from all those.
func (s *splitting) makeSpaces(given []scalar.Scalar) (all []scalar.Scalar) {
	c := s.c
	s.zero, s.nonzero = s.constraints("zero"), s.constraints("nonzero")
	all = slices.Concat(given, s.zero, s.nonzero)
	parameters := parametersOf(c.Alg, all)
	s.restriction = restrictionOf(c, parameters)
	all = s.restriction.widen(all)
	s.frame = c.Alg.Frame(all...)
	newSpace := func() *variety.Space {
		return s.restriction.apply(variety.NewSpace(s.frame.Field(), parameters, s.frame.InAll(all)), s.frame, all)
	}
	s.space, s.checking = newSpace(), field.Lazy(newSpace)
	return all
}

func (p *linearProblem) input() parametric.Input {
	switch {
	case p.polynomial:
		return parametric.Input{A: p.polysIn(p.a), B: matrix.Zero(p.frame.Field(), len(p.a), 0)}
	case p.b == nil:
		return parametric.Input{A: p.matrixIn().Poly(), B: matrix.Zero(p.frame.Field(), len(p.a), 0)}
	}
	return parametric.Input{A: p.matrixIn().Poly(), B: value.MatrixIn(p.frame, p.b)}
}

func (s *splitting) constraints(name string) []scalar.Scalar {
	c := s.c
	xs, ok := value.AsVector(c.Value(name))
	if !ok {
		xs = []scalar.Scalar{c.Scalar(name)}
	}
	for _, variable := range s.variables {
		switch {
		case !slices.ContainsFunc(xs, func(x scalar.Scalar) bool { return c.Alg.Depends(x, variable) }):
		case s.general != nil:
			c.Blame(name, "%s is a variable of %s, and only parameters can be constrained", variable, s.name)
		default:
			c.Blame(name, "%s is the variable of the polynomials, so it cannot be constrained. "+
				"To split on it, use cases(rank(A))", variable)
		}
	}
	return xs
}

// parametersOf returns the symbols of xs, which must be rational functions of them.
func parametersOf(alg *scalar.Algebra, xs []scalar.Scalar) (names []string) {
	for _, x := range xs {
		for _, name := range x.Variables() {
			switch g := alg.Generator(name); {
			case g.Kind == scalar.KindSymbol:
				names = append(names, name)
			case g.Function != nil && g.Function.Generic != nil:
				work.Fail("%s is the value of a function, and only symbols can be split. Give it a name first, as in "+
					"subs(A, %[1]s == v)", alg.Brief(alg.Variable(name)))
			case len(g.Symbols) > 0:
				refuseInside(alg, g.Symbols[0], x)
			}
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

func refuseInside(alg *scalar.Algebra, parameter string, x scalar.Scalar) {
	work.Fail("the parameter %s is inside a radical or a function in %s, and only rational functions of "+
		"the parameters can be split. "+
		"Name that part as a symbol, with a constraint if it has one: c and s for cos(t) and sin(t), "+
		"with zero=[c^2 + s^2 - 1]",
		parameter, alg.Brief(x))
}

// domain returns the values at which the input and the constraints are defined, and these are met.
func (s *splitting) domain() verify.Region {
	region := s.region(s.zero, s.nonzero)
	region.Nonzero = append(region.Nonzero,
		variety.Include(s.space.Poles(s.frame.InAll(slices.Concat(s.zero, s.nonzero))...), s.poles...)...)
	return region
}

func (s *splitting) region(zero, nonzero []scalar.Scalar) (region verify.Region) {
	for _, x := range zero {
		region.Zero = append(region.Zero, s.space.Numerator(s.frame.In(x)))
	}
	for _, x := range nonzero {
		if ps := s.moduliIn(x); ps != nil {
			region.NotAll = append(region.NotAll, ps)
		} else {
			region.Nonzero = append(region.Nonzero, s.space.Numerator(s.frame.In(x)))
		}
	}
	return region
}

func (s *splitting) newCase(found *parametric.Case) *splitCase {
	sc := &splitCase{splitting: s, Case: found, factored: field.Lazy(found.Factored)}
	sc.transformed = field.Lazy(func() (t transformations) {
		if find := splittable[s.name].transformer; find != nil {
			t.matrices, t.provisos = found.Transform(s.space, s.input, sc.factored(), find)
		}
		return t
	})
	return sc
}

// vanishing returns the conditions that are zero in the case.
func (sc *splitCase) vanishing() []scalar.Scalar {
	xs := make([]scalar.Scalar, len(sc.Zero))
	for i, product := range sc.Zero {
		xs[i] = sc.c.Alg.Product(sc.conditions(product)...)
	}
	return xs
}

// nonvanishing returns those that are not. That some polynomials are not all zero is said of the sum of their moduli.
func (sc *splitCase) nonvanishing() []scalar.Scalar {
	xs := sc.conditions(sc.Case.Nonzero)
	// The parameters are complex, so no modulus may be simplified as that of a real number.
	literal := sc.c.Alg.Literal(scalar.NewWitness())
	for _, v := range sc.Except {
		xs = append(xs, literal.Sum(seq.Map(sc.conditions(v.Equations()), literal.Abs)))
	}
	return xs
}

// moduliIn returns the polynomials of which x is the sum of the moduli, up to positive factors, or nil.
func (s *splitting) moduliIn(x scalar.Scalar) (ps []*poly.Poly) {
	num, den := x.View()
	if len(den) > 0 || num.TotalDegree() != 1 || num.HasMixedSigns() || !num.ConstantTerm().IsZero() {
		return nil
	}
	for _, name := range x.Variables() {
		g := s.c.Alg.Generator(name)
		if g.Kind != scalar.KindAbs {
			return nil
		}
		ps = variety.Include(ps, s.space.Numerator(s.frame.In(g.Arg)))
	}
	return ps
}

func (sc *splitCase) record() *value.Record {
	var zero value.List
	for i, x := range sc.vanishing() {
		zero = append(zero, &value.Dressed{Value: x, Show: func() render.Node {
			var factors []render.Node
			for _, f := range sc.conditions(sc.Zero[i]) {
				factors = append(factors, sc.c.Display(f))
			}
			return render.Product(factors...)
		}})
	}
	r := value.NewRecord("case").Set("zero", zero).Set("nonzero", sc.nonvanishing())
	if sc.general != nil {
		formulaOf(sc.Case).fill(r)
	} else {
		r.Set("result", sc.checkedResult())
	}
	if len(sc.restriction.reals) > 0 {
		r.Set("doubtful", sc.Closure.InDoubt())
	}
	r.Data = sc
	return claim.Record(sc.c, r, sc.check)
}

func (sc *splitCase) checkedResult() value.Value {
	result := sc.result()
	if r, ok := result.(*value.Record); ok {
		claim.Record(sc.c, r, func(v claim.Part) {
			sc.checkResult(v, sc.region(sc.vanishing(), sc.nonvanishing()))
		})
	}
	return result
}

// casesIn returns the cases of a list of records, or nil unless all are from one call.
func casesIn(list value.List) (cases []*splitCase) {
	for _, item := range list {
		r, ok := value.Bare(item).(*value.Record)
		if !ok {
			return nil
		}
		sc, ok := r.Data.(*splitCase)
		if !ok || cases != nil && sc.splitting != cases[0].splitting {
			return nil
		}
		cases = append(cases, sc)
	}
	return cases
}
