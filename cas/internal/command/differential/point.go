package differential

import (
	"fmt"

	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// A singularPoint is an equation near a point, which may also be an ordinary one.
type singularPoint struct {
	*adapt.Local
	near *equation.Near
}

// equationAt expands the homogeneous part of the equation that a parameter gives, at the argument at.
func equationAt(c *command.Call, param string) *singularPoint {
	e, at := Classified(c, param), c.Point("at")
	if c.Alg.Depends(at.Value, e.Symbol) {
		c.Blame("at", "the point %s depends on the variable %s. Give a number, another symbol or inf",
			c.Brief(at.Value), e.Symbol)
	}
	var near *equation.Near
	if err := work.Catch(func() { near = e.Near(c.Alg, at) }); err != nil {
		blameCoefficient(c, param, e, at, err)
	}
	c.Nonzero(near.Nonzero...)
	if e.IsScalar() { // without its highest derivative it is another equation
		if lead, _ := expand.Leading(c.Alg, e.Coeffs[len(e.Coeffs)-1], e.Symbol, at); !c.Alg.IsConstant(lead.Coeff) {
			c.Nonzero(equation.FactorsBesides(c.Alg, c.Alg.Numer(lead.Coeff), e.Symbol)...)
		}
	}
	return &singularPoint{adapt.NewLocal(c, e.Rows, near.Expansion, e.Symbol, at), near}
}

// blameCoefficient fails because an equation has no expansion, and names the first coefficient
// that has none.
func blameCoefficient(c *command.Call, param string, e *equation.Equation, at expand.Point, err error) {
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
	if e.IsOperator {
		rows = e.OperatorMatrix(c.Alg)
	}
	for i, row := range rows {
		for j, f := range row {
			try(f, fmt.Sprintf("the entry [%d, %d]", i+1, j+1))
		}
	}
	work.Throw(err)
}

// termsOrder returns the argument order, which counts terms from the first.
func termsOrder(c *command.Call) number.Rat {
	order := c.Order("order")
	if order.Sign() < 0 {
		c.Blame("order", "order must not be negative: it counts powers from the first term of each series. "+
			"At infinity, order=3 means through 1/x^3")
	}
	return order
}
