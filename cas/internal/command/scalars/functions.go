package scalars

import (
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/value"
)

var FunctionCommands = elementary([]command.Command{
	function("sqrt", "The principal square root. Square factors are taken to be positive, and the result says so.", "-8", "2*I*sqrt(2)"),
	function("exp", "The exponential.", "I*pi/3", "(1 + I*sqrt(3))/2"),
	function("log", "The principal natural logarithm.", "-exp(2)", "2 + I*pi"),
	function("sin", "The sine.", "pi/4", "sqrt(2)/2"),
	function("cos", "The cosine.", "t + pi/2", "-sin(t)"),
	function("tan", "The tangent.", "pi/3", "sqrt(3)"),
	function("cot", "The cotangent.", "pi/4", "1"),
	function("sec", "The secant, `1/cos(x)`.", "pi/3", "2"),
	function("csc", "The cosecant, `1/sin(x)`.", "pi/6", "2"),
	function("sinh", "The hyperbolic sine.", "log(2)", "3/4"),
	function("cosh", "The hyperbolic cosine.", "I*t", "cos(t)"),
	function("tanh", "The hyperbolic tangent.", "log(2)", "3/5"),
	function("coth", "The hyperbolic cotangent.", "log(2)", "5/3"),
	function("asin", "The principal arcsine.", "1/2", "pi/6"),
	function("acos", "The principal arccosine, `pi/2 - asin(x)`.", "1/2", "pi/3"),
	function("atan", "The principal arctangent.", "1", "pi/4"),
	function("asinh", "The inverse hyperbolic sine, as a logarithm.", "3/4", "log(2)"),
	function("acosh", "The inverse hyperbolic cosine, as a logarithm.", "5/4", "log(2)"),
	function("atanh", "The inverse hyperbolic tangent, as logarithms.", "3/5", "log(2)"),
})

func elementary(commands []command.Command) []command.Command {
	for i := range commands {
		commands[i].Elementary = true
	}
	return commands
}

// function declares a function of one scalar or series.
func function(name, help, argument, output string) command.Command {
	return command.Command{
		Usage:   name + "(x: each scalar|series)",
		Help:    help,
		Example: name + "(" + argument + ")",
		Output:  output,
		Run: func(c *command.Call) value.Value {
			if s, ok := command.As[*expand.Series](c.Value("x")); ok {
				return c.Noted(s.Apply(c.Alg, name))
			}
			return c.Alg.Apply(name, c.Scalar("x"))
		},
	}
}
