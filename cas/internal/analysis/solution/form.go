package solution

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/enclose"
	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/continuation"
	"github.com/laurent/laurent/cas/internal/work"
)

// variable is that of every form. It is real, no fact is about it, and no user can write it.
const variable = "t#"

// A form is an equation without denominators, with its coefficients listed as a continuation.Equation has them.
type form struct {
	a      *scalar.Algebra
	symbol string // the user's variable, for messages
	size   int
	list   []scalar.Scalar

	// polynomials has the coefficients of each, if all are polynomials. Otherwise the form has functions.
	polynomials [][]scalar.Scalar
	solver      *continuation.Equation
	functions   *functions
	isReal      func() bool // on the real axis, off the cuts
}

// functions are coefficients that are no polynomials, on a branch.
type functions struct {
	*form
	all *enclose.Function
	// cuts has the values of the generators that have branches.
	cuts       *enclose.Function
	generators []*scalar.Generator
	branch     enclose.Branch
}

func formOf(a *scalar.Algebra, eq *equation.Equation) *form {
	size, list := 1, eq.Coeffs
	if !eq.IsScalar() {
		size, list = len(eq.Rows), append(seq.Map(slices.Concat(eq.Rows...), a.Neg), scalar.Int(1))
	}
	for _, f := range list {
		for _, g := range a.Within(f) {
			if g.Depends(eq.Symbol) && !isElementary(g) && !enclose.IsEntireSpecial(g, eq.Symbol) {
				work.Fail("the coefficient holds %s, which cannot be followed into the complex plane. Only rational "+
					"functions, radicals, elementary functions and entire special functions of %s can",
					a.Brief(a.Variable(g.Name)), eq.Symbol)
			}
		}
	}
	list = seq.Map(list, func(f scalar.Scalar) scalar.Scalar { return a.Renamed(f, eq.Symbol, variable) })
	return newForm(a, eq.Symbol, size, withoutCommonFactor(a, equation.ClearDenominators(a, list)))
}

func isElementary(g *scalar.Generator) bool {
	kinds := []scalar.Kind{scalar.KindSymbol, scalar.KindRadical, scalar.KindExp, scalar.KindLog}
	return slices.Contains(kinds, g.Kind) || g.Kind == scalar.KindFunction && g.Function.Phase != nil
}

// coefficientsOf returns those of each of some polynomials, or nil if one is none.
func coefficientsOf(a *scalar.Algebra, list []scalar.Scalar) [][]scalar.Scalar {
	polynomials := make([][]scalar.Scalar, len(list))
	for i, f := range list {
		var ok bool
		if polynomials[i], ok = a.Coeffs(f, variable); !ok {
			return nil
		}
	}
	return polynomials
}

// withoutCommonFactor divides polynomials by their gcd, whose roots would pass for singular points.
func withoutCommonFactor(a *scalar.Algebra, list []scalar.Scalar) []scalar.Scalar {
	polynomials := coefficientsOf(a, list)
	if polynomials == nil || len(polynomials[len(list)-1]) == 1 {
		return list
	}
	frame := a.Frame(slices.Concat(polynomials...)...)
	ring, gcd := field.PolysOver(frame.Field()), field.Poly(nil)
	for _, p := range slices.Backward(polynomials) {
		if len(p) == 0 {
			continue
		}
		if gcd == nil {
			gcd = frame.InAll(p)
		} else if gcd = ring.GCD(gcd, frame.InAll(p)); gcd.Degree() == 0 {
			return list
		}
	}
	return seq.Map(polynomials, func(p []scalar.Scalar) scalar.Scalar {
		return a.FromCoeffs(frame.OutAll(ring.Quo(frame.InAll(p), gcd)), variable)
	})
}

func newForm(a *scalar.Algebra, symbol string, size int, list []scalar.Scalar) *form {
	f := &form{a: a, symbol: symbol, size: size, list: list, polynomials: coefficientsOf(a, list)}
	f.isReal = field.Lazy(func() bool { return enclose.IsReal(a, [][]scalar.Scalar{list}) })
	if f.polynomials != nil {
		f.solver = continuation.Polynomial(a.Meter(), size, seq.MapRows(f.polynomials,
			func(x scalar.Scalar) continuation.Number { return numberOf(a, x) }))
		return f
	}
	f.functions = &functions{form: f, all: enclose.NewFunction(a, [][]scalar.Scalar{list}, variable)}
	var values []scalar.Scalar
	for _, x := range list {
		a.WithCuts(x, variable, func(g *scalar.Generator, _ scalar.Scalar) {
			if !slices.Contains(f.functions.generators, g) {
				f.functions.generators, values = append(f.functions.generators, g), append(values, a.Variable(g.Name))
			}
		})
	}
	// The first use of a function prepares it for the others, which may be concurrent.
	c := ball.New(a.Meter(), 64)
	f.functions.all.Continued(c, ball.Int(1), nil)
	if values != nil {
		f.functions.cuts = enclose.NewFunction(a, [][]scalar.Scalar{values}, variable)
		f.functions.cuts.Continued(c, ball.Int(1), nil)
	}
	return f
}

func (f *form) order() int          { return (len(f.list) - 1) / (f.size * f.size) }
func (f *form) lead() scalar.Scalar { return f.list[len(f.list)-1] }

// critical returns the expressions at whose zeros the leading coefficient vanishes, or any is not analytic.
func (f *form) critical() []scalar.Scalar {
	all := []scalar.Scalar{f.lead()}
	if f.functions != nil {
		for _, x := range f.list {
			all = append(all, f.a.Critical(x, variable)...)
		}
		all = f.a.Provisos(all...)
	}
	return slices.DeleteFunc(all, func(x scalar.Scalar) bool { return !f.a.Depends(x, variable) })
}

func (f *form) at(g, x scalar.Scalar) scalar.Scalar {
	return f.a.Subs(g, map[string]scalar.Scalar{variable: x})
}

// engine returns the equation for a path that starts at a point, where its coefficients are principal.
func (f *form) engine(start scalar.Scalar) *continuation.Equation {
	if f.functions == nil {
		return f.solver
	}
	return continuation.Analytic(f.a.Meter(), f.size, f.order(), f.principalAt(start))
}

// principalAt returns the functions on the branch that is principal at a point.
func (f *form) principalAt(x scalar.Scalar) *functions {
	next := *f.functions
	for bits := 128; ; bits *= 8 {
		next.branch = next.all.Continued(ball.New(f.a.Meter(), bits), f.a.Ball(x, bits), nil)
		if next.strays(x, bits) == nil {
			return &next
		}
		if bits > 4096 {
			f.requirePrincipal(&next, x)
		}
	}
}

// isRealAt reports whether the coefficients are proved real on the real axis, on both sides of a real point up to the
// next branch point.
func (f *form) isRealAt(x scalar.Scalar) bool {
	return f.isReal() && (f.functions == nil || f.principalAt(x).branch.IsOffCuts())
}

// requirePrincipal fails unless a path has brought the coefficients to their principal values at a point. Otherwise
// its solutions are those of another equation.
func (f *form) requirePrincipal(branch continuation.Functions, x scalar.Scalar) {
	if branch == nil || branch.(*functions).strays(x, 128) == nil {
		return
	}
	if g := branch.(*functions).strays(x, 4096); g != nil {
		work.Fail("the path ends on another branch of %s than the one in the equation, as it has crossed a cut. "+
			"Give a path that does not, or change the variable so that the coefficients have none",
			f.a.Brief(f.a.Renamed(f.a.Variable(g.Name), variable, f.symbol)))
	}
}

// strays returns a generator that is not proved to have its principal value at a point, or nil.
func (f *functions) strays(x scalar.Scalar, bits int) *scalar.Generator {
	if f.cuts == nil {
		return nil
	}
	return f.differs(ball.New(f.a.Meter(), bits), f.a.Ball(x, bits), func(g scalar.Scalar) ball.Complex {
		return f.a.Ball(f.at(g, x), 64)
	})
}

// differs returns a generator whose value at z is not proved to be the one that is expected of it, or nil. Two
// branches differ by a root of unity or by a multiple of pi, so it is enough that the values are close.
func (f *functions) differs(c ball.Context, z ball.Complex,
	expected func(scalar.Scalar) ball.Complex) *scalar.Generator {
	if f.cuts == nil {
		return nil
	}
	for i, value := range f.cuts.TaylorOn(c, z, 1, f.branch)[0].Data {
		g := f.generators[i]
		gap := c.Sub(value, expected(f.a.Variable(g.Name)))
		if g.Kind == scalar.KindRadical {
			gap = c.Div(c.Mul(gap, ball.Int(g.Index)), value)
		}
		if gap.Exponent() > -2 {
			return g
		}
	}
	return nil
}

// Taylor is that of continuation.Functions.
func (f *functions) Taylor(c ball.Context, z ball.Complex, count int) [][]ball.Complex {
	series, isReal := make([][]ball.Complex, len(f.list)), z.IsReal() && f.branch.IsOffCuts() && f.isReal()
	for _, term := range f.all.TaylorOn(c, z, count, f.branch) {
		if isReal { // a cosine is made of complex exponentials
			term = realParts(term)
		}
		for i, w := range term.Data {
			series[i] = append(series[i], w)
		}
	}
	return series
}

// Continued is that of continuation.Functions.
func (f *functions) Continued(c ball.Context, z ball.Complex) continuation.Functions {
	next := *f
	if f.cuts != nil {
		next.branch = f.all.Continued(c, z, f.branch)
	}
	return &next
}

// A chart is the variable t of x = a + sign*t^power, where a is 0 at infinity and the power is then negative.
type chart struct {
	at    expand.Point
	power int
}

func newChart(at expand.Point, ramification int) chart {
	if at.Infinite {
		return chart{at, -ramification}
	}
	return chart{at, ramification}
}

func (ch chart) point(a *scalar.Algebra, t scalar.Scalar) scalar.Scalar {
	return a.Add(ch.at.Value, a.Mul(scalar.Int(ch.at.Sign()), a.PowInt(t, ch.power)))
}

// derivatives returns the rows that give the derivatives by x, up to an order, from those by t. With u = t^power,
// u^d (d/du)^d is a falling power of θ/power, and θ takes t^j (d/dt)^j to j times itself plus the next.
func (ch chart) derivatives(a *scalar.Algebra, t scalar.Scalar, order int) [][]scalar.Scalar {
	rows, weights := make([][]scalar.Scalar, order+1), []number.Rat{number.Int(1)}
	for d := range rows {
		rows[d] = make([]scalar.Scalar, order+1)
		next := make([]number.Rat, d+2)
		for j, w := range weights {
			if !w.IsZero() {
				rows[d][j] = a.Mul(scalar.FromRat(w), a.PowInt(t, j-d*ch.power))
			}
			next[j] = next[j].Add(w.Mul(number.Frac(ch.at.Sign()*(j-d*ch.power), ch.power)))
			next[j+1] = w.Mul(number.Frac(ch.at.Sign(), ch.power))
		}
		weights = next
	}
	return rows
}

// in returns the form in the variable of a chart.
func (f *form) in(ch chart) *form {
	a, block, t := f.a, f.size*f.size, f.a.Symbol(variable)
	x, list := ch.point(a, t), make([]scalar.Scalar, len(f.list))
	add := func(place int, g scalar.Scalar) { list[place] = a.Add(list[place], g) }
	rows := ch.derivatives(a, t, f.order())
	for i, g := range f.list {
		g = f.at(g, x)
		for j, factor := range rows[i/block][:i/block+1] {
			if i < len(f.list)-1 || j == f.order() {
				add(j*block+i%block, a.Mul(g, factor))
				continue
			}
			for k := range f.size { // the leading coefficient stands for a multiple of the identity
				add(j*block+k*(f.size+1), a.Mul(g, factor))
			}
		}
	}
	return newForm(a, f.symbol, f.size, equation.ClearDenominators(a, list))
}

// valuation returns the order to which a coefficient vanishes at 0. It reports false for the coefficient 0.
func (f *form) valuation(i int) (int, bool) {
	if f.functions == nil {
		v := slices.IndexFunc(f.polynomials[i], func(x scalar.Scalar) bool { return !f.a.IsZero(x) })
		return v, v >= 0
	}
	lead, found := expand.Leading(f.a, f.list[i], variable, expand.Point{})
	v, _ := lead.Power.Floor().Int()
	return v, found
}

// isFirstKind reports whether 0 is at worst a singular point of the first kind.
func (f *form) isFirstKind() bool {
	top, _ := f.valuation(len(f.list) - 1)
	for i := range len(f.list) - 1 {
		if v, found := f.valuation(i); found && v < top-f.order()+i/(f.size*f.size) {
			return false
		}
	}
	return true
}

// origin returns the equation at 0, which must be of the first kind.
func (f *form) origin(within ball.Complex) *continuation.Origin {
	const bits = 128 // the step from a singular point is one among many, and need not suit the precision
	v, _ := f.valuation(len(f.list) - 1)
	return f.engine(scalar.Scalar{}).Origin(v, within, bits)
}
