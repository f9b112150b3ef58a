package differential

import (
	"fmt"
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/analysis/linear"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/command/claim"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/ode"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/verify"
	"github.com/laurent/laurent/render"
)

var ClassCommands = []command.Command{
	{
		Usage: "characteristic_class(eq: equation, lambda: symbol, at=0: point)",
		Help: "Sommeling's characteristic class of `x d/dx + A`, the same for every gauge. " +
			"A root `a` stands for solutions like `exp(-∫ a dx/x)`. " +
			"Each irreducible factor of ramification e is shifted so that the mean constant term of its roots lies " +
			"in [0, 1/e).",
		Example: "characteristic_class(operator([[1, 1/x^2], [x, -1/2]], x), L)",
		Output:  "L^2 - 1/x",
		Run:     characteristicClass,
	},
	{
		Usage: "rational_normal_form(eq: equation, order?=2: order, at=0: point, var=X: symbol)",
		Help: "The normal form `x d/dx + form` over the field of the coefficients, which the series `.T` takes `eq` " +
			"to. `.system` is that operator as an equation. " +
			"Each of `.blocks` has `.length` copies of a `.simple` matrix on its diagonal, and the identity " +
			"above them. " +
			"It also has the `.ramification`, the `.degree` of the constants, and its factor of the class as " +
			"`.polynomial`.",
		Example: "rational_normal_form(operator([[1, 1/x^2], [x, -1/2]], x)).form",
		Output:  "[[0, 1/x], [1, -1/2]]",
		Run:     rationalNormalForm,
	},
	{
		Usage:   "equivalent(eq1: equation, eq2: equation, at=0: point)",
		Help:    "Whether a gauge transformation by formal Laurent series takes one equation to the other.",
		Example: "equivalent(operator([[0]], x), operator([[1/2]], x))",
		Output:  "false",
		Run:     odeEquivalent,
	},
}

// laurentAt is equationAt for the invariants over Laurent series.
func laurentAt(c *command.Call, param string) *singularPoint {
	s := equationAt(c, param)
	if s.Ramification > 1 {
		c.Blame(param, "the equation has fractional powers of %s, but its class and normal form are defined over "+
			"series in whole powers. Rewrite it in a variable t that makes them whole, such as %s = t^%d",
			s.Symbol, c.Brief(s.near.Base()), s.Ramification*s.orientation())
	}
	return s
}

// orientation is the power of the base that is small.
func (s *singularPoint) orientation() int {
	if s.At.Infinite {
		return -1
	}
	return 1
}

func (s *singularPoint) coefficients(f equation.ClassFactor) []scalar.Scalar {
	return seq.Map(f.Coeffs, func(c *expand.Series) scalar.Scalar { return c.Truncate(s.Alg) })
}

// class returns the product of powers of factors, and shows it as that.
func (s *singularPoint) class(factors []equation.ClassFactor, power func(equation.ClassFactor) int,
	variable string) *value.Dressed {
	product := s.Alg.Product(seq.Map(factors, func(f equation.ClassFactor) scalar.Scalar {
		return s.Alg.PowInt(s.Alg.FromCoeffs(s.coefficients(f), variable), power(f))
	})...)
	return adapt.ShownAs(s.Call, product, func() render.Node {
		return render.Product(seq.Map(factors, func(f equation.ClassFactor) render.Node {
			var terms []render.Node
			for i, c := range slices.Backward(f.Coeffs) {
				terms = append(terms,
					render.Product(s.Call.Display(c), render.Power(render.Symbol(variable), render.Int(i))))
			}
			return render.Power(render.Sum(terms...), render.Int(power(f)))
		})...)
	})
}

func (s *singularPoint) requireFresh(param string) string {
	variable := s.Call.Symbol(param)
	if variable == s.Symbol || slices.ContainsFunc(append(slices.Concat(s.Rows...), s.At.Value),
		func(x scalar.Scalar) bool { return s.Alg.Depends(x, variable) }) {
		s.Call.Blame(param, "%s occurs in the equation, so it cannot be the variable of the class too. "+
			"Name another with %s=", variable, param)
	}
	return variable
}

func characteristicClass(c *command.Call) value.Value {
	s := laurentAt(c, "eq")
	variable := s.requireFresh("lambda")
	factors := s.near.ClassFactors(s.near.Problem.Families())
	for _, f := range factors {
		s.Assume(f.Provisos)
	}
	class := s.class(factors, func(f equation.ClassFactor) int { return f.Multiplicity }, variable)
	return claim.Dressed(c, class, func(v claim.Part) {
		v.Place(s.Place).Class(s.provedForm(), v.Scalar(), variable)
		v.Invariants()
	})
}

// A normalForm has a factor and a chain for each block.
type normalForm struct {
	*singularPoint
	families []*ode.Family
	classes  []equation.ClassFactor // each once
	factors  []equation.ClassFactor
	chains   []*ode.Chain
}

func (s *singularPoint) normalForm() *normalForm {
	n := &normalForm{singularPoint: s, families: s.near.Problem.Families()}
	n.classes = s.near.ClassFactors(n.families)
	for _, f := range n.classes {
		for _, chain := range f.Chains() {
			n.factors, n.chains = append(n.factors, f), append(n.chains, chain)
		}
	}
	return n
}

func (n *normalForm) assumeChains() {
	n.Assume(seq.Map(n.chains, func(c *ode.Chain) field.Provisos { return c.Provisos })...)
}

func (n *normalForm) t(prec int) *series.Matrix {
	columns := make([]*series.Matrix, len(n.chains))
	n.Call.Meter().Parallel(len(columns), func(i int) { columns[i] = n.chains[i].T(prec) })
	return series.Beside(columns...)
}

func (n *normalForm) matrix() [][]scalar.Scalar {
	return n.PolynomialMatrix(series.BlockDiagonal(seq.Map(n.chains, (*ode.Chain).Matrix)...))
}

// claim returns the form with its blocks, as a witness.
func (n *normalForm) claim() *verify.NormalForm {
	form := &verify.NormalForm{
		Form:         n.matrix(),
		Ramification: n.Ramification,
		T:            func(order number.Rat) [][]*expand.Series { return n.near.Through(n.t, order) },
	}
	for i, c := range n.chains {
		form.Blocks = append(form.Blocks, verify.NormalBlock{Simple: n.PolynomialMatrix(c.Form), E: c.E,
			Length: c.Length, Class: n.coefficients(n.factors[i])})
	}
	return form
}

// provedForm returns the normal form, once it has been substituted. Every invariant can be read from it.
func (s *singularPoint) provedForm() *verify.NormalForm {
	form := s.normalForm().claim()
	s.NormalForm(s.Rows, form, number.Rat{})
	return form
}

func rationalNormalForm(c *command.Call) value.Value {
	order, s := c.Order("order"), laurentAt(c, "eq")
	NoteHomogeneous(c, "eq")
	n := s.normalForm()
	n.assumeChains()
	form, resonances := n.matrix(), s.near.Resonances(n.families)
	blocks := make([]*value.Record, len(n.chains))
	for i, chain := range n.chains {
		blocks[i] = value.NewRecord("block").Set("simple", n.PolynomialMatrix(chain.Form)).Set("length", chain.Length).
			Set("size", chain.Length*chain.Form.Rows).Set("ramification", chain.E).Set("degree", chain.F).
			Lazy("polynomial", func() value.Value {
				return s.class(n.factors[i:i+1], func(equation.ClassFactor) int { return 1 }, s.requireFresh("var"))
			})
	}
	system := &equation.Equation{Symbol: s.Symbol,
		Rows: linear.Scaled(c.Alg, form, c.Alg.Div(scalar.Int(-s.orientation()), s.near.Base()))}
	system.IsOperator = !s.At.Infinite && s.At.Value.IsPlainZero()
	r := c.Result().Set("form", form).Lazy("T", func() value.Value {
		last := equation.WholePowers(order) - 1
		s.Assume(n.t(last+1).Defined(last), ode.Invertibility(s.Frame.Field(), n.t))
		return n.near.Through(n.t, order)
	}).Set("blocks", blocks).Set("system", Record(c, system)).Set("resonances", resonances)
	r.Show = func() render.Node {
		return render.Record([]string{"form", "also"}, []render.Node{c.Display(form), render.Text(".T, .blocks, .system")})
	}
	c.Apportion(r, seq.Map([]string{"form", "T", "blocks", "system"}, func(part string) value.Share {
		return c.ShareOf(part, func() { c.Tacitly(scalar.NotWhole, resonances...) })
	})...)
	return claim.Record(c, r, func(v claim.Part) { n.check(v, order) })
}

// twoEquations returns the arguments eq1 and eq2, which must be in one variable.
func twoEquations(c *command.Call) []*singularPoint {
	points := []*singularPoint{laurentAt(c, "eq1"), laurentAt(c, "eq2")}
	if x, y := points[0].Symbol, points[1].Symbol; x != y {
		c.Blame("eq2", "the equations are in different variables, %s and %s. "+
			"Write both in one, as with subs(eq2, %[2]s=%[1]s)", x, y)
	}
	return points
}

func odeEquivalent(c *command.Call) value.Value {
	points := twoEquations(c)
	if len(points[0].Rows) != len(points[1].Rows) {
		return claim.Value(c, false, func(v claim.Part) { v.Is(false) })
	}
	forms := seq.Map(points, (*singularPoint).normalForm)
	same := equation.Equivalent(c.Alg, forms[0].classes, forms[1].classes)
	var resonances []scalar.Scalar
	for _, n := range forms {
		n.assumeChains()
		resonances = append(resonances, n.near.Resonances(n.families)...)
	}
	if symbols := points[0].parameters(forms); !same && len(symbols) > 0 {
		c.Warn(fmt.Sprintf("the equations differ for generic values of %s. "+
			"At special values they may be equivalent: substitute them first", strings.Join(symbols, ", ")))
	}
	c.Tacitly(scalar.NotWhole, resonances...)
	return claim.Value(c, same, func(v claim.Part) { checkEquivalence(v, forms) })
}

// parameters returns the sorted names of the parameters in some normal forms.
func (s *singularPoint) parameters(forms []*normalForm) (names []string) {
	for _, form := range forms {
		for _, x := range slices.Concat(form.matrix()...) {
			names = append(names, s.Alg.Symbols(x)...)
		}
	}
	slices.Sort(names)
	return slices.DeleteFunc(slices.Compact(names), func(name string) bool { return name == s.Symbol })
}
