// Package output declares the commands that export and plot.
package output

import (
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/render"
)

var ExportCommands = []command.Command{
	{
		Usage: "latex(v, provisos=true: bool)",
		Help: "LaTeX for `v` and its provisos, to paste into a paper that uses amsmath. " +
			"`provisos=false` leaves them out. It has decimals where a notebook would: " +
			"for fractions, write `latex(exact(v))`.",
		Example: "latex(Delta_so^2/(Eg + lambda))",
		Output:  `\frac{\Delta_{\mathrm{so}}^{2}}{E_{g} + \lambda}`,
		Run:     exportLaTeX,
	},
	{
		Usage: "python(v)",
		Help: "`v` as a SymPy expression, for `sympify` or after `from sympy import *`. " +
			"A name that might mean something else there is written as `Symbol(\"E\")`.",
		Example: "python([[E, 1/2], [k^2, 0]])",
		Output:  `Matrix([[Symbol("E"), Rational(1, 2)], [k**2, 0]])`,
		Run:     exportWith(render.Python),
	},
	{
		Usage:   "mathematica(v)",
		Help:    "`v` in the Wolfram Language. An underscore in a name becomes `$`, and a name that might be built in gets a context of its own.",
		Example: "mathematica([[E, lambda], [k_x^2, 0]])",
		Output:  "{{laurent`E, \\[Lambda]}, {k$x^2, 0}}",
		Run:     exportWith(render.Mathematica),
	},
	{
		Usage:   "maple(v)",
		Help:    "`v` in Maple's language. A name that might be built in gets an underscore at its end.",
		Example: "maple([[gamma, pi], [k^2, 0]])",
		Output:  "Matrix([[gamma_, Pi], [k^2, 0]])",
		Run:     exportWith(render.Maple),
	},
}

// sourceText is a string that is shown without quotes or escapes, ready to copy.
func sourceText(s string) value.Value {
	return &value.Dressed{Value: s, Show: func() render.Node { return render.Text(s) }}
}

func exportLaTeX(c *command.Call) value.Value {
	provisos := field.Lazy(c.TakeProvisos) // after the first display, which may add to them
	_, typeset := c.Views(func() value.View {
		view := value.View{Node: c.Present(c.Value("v"))}
		if taken := provisos(); c.Bool("provisos") {
			view.Conditions = c.Conditions(taken)
		}
		return view
	})
	return sourceText(render.LaTeX(typeset.Formula()))
}

// withProvisos moves the provisos of the call's argument into its tree.
func withProvisos(c *command.Call, n render.Node) render.Node {
	return render.Provided(n, c.Conditions(c.TakeProvisos())...)
}

func exportWith(write func(render.Node) (string, error)) func(*command.Call) value.Value {
	return func(c *command.Call) value.Value {
		text, err := write(withProvisos(c, exportTree(c, c.Value("v"))))
		if err != nil {
			work.Throw(err)
		}
		return sourceText(text)
	}
}

// exportTree is the display of v, but with every record given as all its parts,
// since a program has no use for the formula or table that a reader is shown.
func exportTree(c *command.Call, v value.Value) render.Node {
	switch bare := value.Bare(v).(type) {
	case *value.Function:
		c.Blame("v", "a function cannot be exported. Apply it to symbols, as in f(x)")
	case *value.Figure:
		c.Blame("v", "a figure cannot be exported. Export what it shows")
	case *value.Record:
		names := bare.Names()
		parts := make([]render.Node, len(names))
		for i, name := range names {
			parts[i] = exportTree(c, c.Field(bare, name))
		}
		return render.Record(names, parts)
	case value.List:
		if _, _, isMatrix := value.Shape(bare); !isMatrix {
			items := make([]render.Node, 0, len(bare))
			for _, item := range bare {
				items = append(items, exportTree(c, item))
			}
			return render.List(items...)
		}
	}
	return c.Display(v)
}
