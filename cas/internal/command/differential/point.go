package differential

import (
	"fmt"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/ode"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/render"
)

// A singularPoint is an equation near a point, which may also be an ordinary one.
type singularPoint struct {
	*adapt.Local
	eq      *Equation
	problem *ode.Problem
}

// equationAt expands the equation that a parameter gives, at the argument at.
func equationAt(c *command.Call, param string) *singularPoint {
	e, at := Argument(c, param), c.Point("at")
	if c.Alg.Depends(at.Value, e.Symbol) {
		c.Blame("at", "the point %s depends on the variable %s. Give a number, another symbol or inf", c.Brief(at.Value), e.Symbol)
	}
	var l *adapt.Local
	if err := work.Catch(func() { l = adapt.Near(c, e.Rows, e.Symbol, at) }); err != nil {
		blameCoefficient(c, param, e, at, err)
	}
	p := &ode.Problem{K: l.Frame.Field(), Size: len(e.Rows), M: l.Source.Cached(), Ramification: l.Ramification, Infinite: at.Infinite}
	if l.Kind != expand.Analytic {
		p.Fraction = l.Fraction
	}
	return &singularPoint{l, e, p}
}

// blameCoefficient fails because an equation has no expansion, and names the first coefficient
// that has none.
func blameCoefficient(c *command.Call, param string, e *Equation, at expand.Point, err error) {
	c.Meter().Check()
	try := func(f scalar.Scalar, name string) {
		if cause := work.Catch(func() { expand.Matrix(c.Alg, [][]scalar.Scalar{{f}}, e.Symbol, at) }); cause != nil {
			c.Meter().Check()
			c.Blame(param, "%s is %s, and %v", name, c.Brief(f), cause)
		}
	}
	for i, a := range e.Coeffs {
		try(a, "the coefficient of "+derivativeName(e.Unknown, i))
	}
	rows := e.Rows
	if e.isOperator {
		rows = operatorMatrix(c, e)
	}
	for i, row := range rows {
		for j, f := range row {
			try(f, fmt.Sprintf("the entry [%d, %d]", i+1, j+1))
		}
	}
	work.Throw(err)
}

// base is what a user sees powers of: x - a, or x at infinity.
func (s *singularPoint) base() scalar.Scalar { return s.Alg.Sub(s.Alg.Symbol(s.Symbol), s.At.Value) }

// termsOrder returns the argument order, which counts terms from the first.
func termsOrder(c *command.Call) number.Rat {
	order := c.Order("order")
	if order.Sign() < 0 {
		c.Blame("order", "order must not be negative: it counts powers from the first term of each series. At infinity, order=3 means through 1/x^3")
	}
	return order
}

// wholePowers returns the least whole power beyond an order.
func wholePowers(order number.Rat) int {
	last, _ := order.Floor().Int()
	return last + 1
}

// through returns the terms of a source through a power of the local variable.
func (s *singularPoint) through(source series.Source, order number.Rat) [][]*expand.Series {
	rows := s.SeriesMatrix(source.Below(wholePowers(order) * s.Ramification))
	return seq.MapRows(rows, func(entry *expand.Series) *expand.Series { return entry.Through(order) })
}

// resonances returns the differences of exponents that hold a parameter. Where one is an integer,
// there may be logarithms that the generic answer lacks. Each is scaled by its ramification.
func (s *singularPoint) resonances(families []*ode.Family) (differences []scalar.Scalar) {
	if !field.HasParameters(s.Frame.Field()) {
		return nil
	}
	for len(families) > 0 {
		block, count := families[0].Block, 0
		for count < len(families) && families[count].Block == block {
			count++
		}
		if block.Size > 1 {
			for _, frame := range s.Frame.Conjugates(block.K) {
				differences = s.addDifferences(differences, exponentsOn(frame, families[:count]))
			}
		}
		families = families[count:]
	}
	return differences
}

func exponentsOn(frame *scalar.Frame, families []*ode.Family) (exponents []scalar.Scalar) {
	for _, f := range families {
		for _, conjugate := range frame.Conjugates(f.K) {
			exponents = append(exponents, conjugate.Out(f.Exponent))
		}
	}
	return exponents
}

// addDifferences adds those that are new, up to sign and integers.
func (s *singularPoint) addDifferences(known, exponents []scalar.Scalar) []scalar.Scalar {
	a := s.Alg.Aside()
	isInteger := func(x scalar.Scalar) bool { q, ok := x.Rat(); return ok && q.IsInt() }
	slices.SortStableFunc(exponents, a.Order)
	for i, high := range exponents {
		for _, low := range exponents[:i] {
			d := a.Sub(high, low)
			if !a.IsConstant(d) && !slices.ContainsFunc(known, func(k scalar.Scalar) bool { return isInteger(a.Sub(k, d)) || isInteger(a.Add(k, d)) }) {
				known = append(known, d)
			}
		}
	}
	return known
}

// unlessResonant adds to a display that it holds where none of the differences is an integer.
func unlessResonant(c *command.Call, shown render.Node, differences []scalar.Scalar) render.Node {
	return render.Provided(shown, seq.Map(differences, func(d scalar.Scalar) render.Node {
		return render.Phrase(c.Display(d), render.Text(" not an integer"))
	})...)
}
