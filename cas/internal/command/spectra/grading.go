package spectra

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/expr/display"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/multi"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/render"
)

// A grading counts the total degree in several small parameters by multiplying each by one symbol.
// The coefficient of a power of that symbol is then the homogeneous part of that degree.
type grading struct {
	c          *command.Call
	parameters []string
	// points has one for each parameter, or is nil if all of them are 0. at is that of the symbol.
	points []expand.Point
	symbol string
	at     expand.Point
}

func newGrading(c *command.Call, parameters []string) grading {
	g := grading{c: c, parameters: parameters, points: readPoints(c, parameters), symbol: adapt.OwnSymbol}
	isInfinite := g.points != nil && g.points[0].Infinite
	if len(parameters) == 1 && (isInfinite || !c.Alg.IsComplex(parameters[0])) {
		g.symbol = parameters[0]
		if g.points != nil {
			g.at = g.points[0]
		}
	}
	return g
}

func readPoints(c *command.Call, parameters []string) []expand.Point {
	if len(parameters) == 1 && command.Is[value.Inf](c.Value("at")) {
		return []expand.Point{c.Point("at")}
	}
	at := adapt.Place(c, "k").At
	if !slices.ContainsFunc(at, func(x scalar.Scalar) bool { return !x.IsPlainZero() }) {
		return nil
	}
	return seq.Map(at, func(x scalar.Scalar) expand.Point { return expand.Point{Value: x} })
}

// centre returns the finite point of a parameter.
func (g grading) centre(i int) (at scalar.Scalar) {
	if g.points != nil {
		at = g.points[i].Value
	}
	return at
}

// substitute puts for each parameter its point plus a function of its distance from that.
func (g grading) substitute(rows [][]scalar.Scalar, distance func(x, at scalar.Scalar) scalar.Scalar,
) [][]scalar.Scalar {
	a, values := g.c.Alg.Aside(), map[string]scalar.Scalar{}
	for i, name := range g.parameters {
		values[name] = a.Add(g.centre(i), distance(a.Symbol(name), g.centre(i)))
	}
	return seq.MapRows(rows, func(x scalar.Scalar) scalar.Scalar { return a.Subs(x, values) })
}

func (g grading) scale(rows [][]scalar.Scalar) [][]scalar.Scalar {
	if g.symbol != adapt.OwnSymbol {
		return rows
	}
	a := g.c.Alg
	return g.substitute(rows, func(x, at scalar.Scalar) scalar.Scalar {
		return a.Mul(a.Sub(x, at), a.Symbol(g.symbol))
	})
}

// A stack is some square matrices of one size, each with the parameter of the command that gave it.
type stack []layer

type layer struct {
	name string
	rows [][]scalar.Scalar
}

// near expands matrices by total degree, one above the other, over a field that also holds some constants. It returns
// the power at which each starts, which is 0 unless it has a pole.
func (g grading) near(matrices stack, constants ...scalar.Scalar) (l *adapt.Local, starts []int) {
	rows := g.scale(slices.Concat(seq.Map(matrices, func(m layer) [][]scalar.Scalar { return m.rows })...))
	l = adapt.NewLocal(g.c, rows, expand.Matrix(g.c.Alg, rows, g.symbol, g.at, constants...), g.symbol, g.at)
	g.c.Nonzero(l.Nonzero...)
	first, n := l.Source(1).Truncate(1), len(matrices[0].rows)
	for i, m := range matrices {
		own := layerOf(first, i, n)
		fractional := l.Ramification > 1 && (len(matrices) == 1 || expand.Matrix(g.c.Alg, rows[i*n:(i+1)*n], g.symbol,
			g.at).Ramification > 1)
		if fractional || g.symbol == adapt.OwnSymbol && (own.Val < 0 || g.holdsParameter(l.PolynomialMatrix(own))) {
			g.refuse(m.name)
		}
		starts = append(starts, min(0, own.Val))
	}
	return l, starts
}

// layerOf returns the i-th matrix of a stack.
func layerOf(all *series.Matrix, i, n int) *series.Matrix {
	if all.Rows == n {
		return all
	}
	return all.SelectRows(matrix.Span(i*n, (i+1)*n))
}

// refuse blames a matrix that is no series of the right kind.
func (g grading) refuse(name string) {
	if g.symbol != adapt.OwnSymbol {
		g.c.Blame(name, "%s must be a series in whole powers of %s. Substitute a power of a new symbol for that first",
			name, g.symbol)
	}
	g.c.Blame(name, "%s must be a power series in the small parameters, with no pole or fractional power at "+
		"their point. Multiply it by a power of them, or substitute first", name)
}

// sum undoes scale on the known terms of a series. The result is shown by ascending degree.
func (g grading) sum(s *expand.Series) value.Value {
	if g.symbol != adapt.OwnSymbol {
		return g.c.Entry(s).(value.Series).Truncate()
	}
	parts := seq.Map(s.Terms(g.c.Alg), func(t expand.Term) scalar.Scalar { return t.Coeff })
	small := multi.Origin(g.parameters...)
	for i := range small.At {
		small.At[i] = g.centre(i)
	}
	return &value.Dressed{Value: g.c.Alg.Sum(parts), Small: &small, Show: func() render.Node {
		return display.GradedParts(g.c.Alg, parts, small)
	}}
}

func (g grading) holdsParameter(rows [][]scalar.Scalar) bool {
	return slices.ContainsFunc(slices.Concat(rows...), func(x scalar.Scalar) bool {
		return slices.ContainsFunc(g.parameters, func(name string) bool { return g.c.Alg.Depends(x, name) })
	})
}
