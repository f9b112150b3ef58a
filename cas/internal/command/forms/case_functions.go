package forms

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/primary"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
)

// functionRule is that of a function of a matrix.
func functionRule(heading string) generalRule {
	return generalRule{heading: heading, admit: refuseParameterOfFunction, formula: functionFormula,
		refused: func(c *command.Call) []scalar.Scalar { return primary.MinimalProvisos(c.Alg, c.Matrix("A")) }}
}

func refuseParameterOfFunction(c *command.Call) {
	if !c.Takes("f") {
		return
	}
	variable := c.Alg.Dummy("x")
	for _, name := range c.Alg.Symbols(adapt.Formula(c, variable)) {
		if name != variable && slices.ContainsFunc(slices.Concat(c.Matrix("A")...), func(x scalar.Scalar) bool {
			return c.Alg.Depends(x, name)
		}) {
			c.Blame("f",
				"%s is a parameter of the matrix, so the function cannot have it too. Give it another name there", name)
		}
	}
}

// functionFormula applies the function to the eigenvalues in terms of all the parameters. Those are complex, so no
// sign is taken for granted.
func functionFormula(c *command.Call, lift func(scalar.Scalar) scalar.Scalar) value.Value {
	mark := c.Mark()
	rows, _ := adapt.MatrixFunction(c, c.Alg).Rewritten(c.Alg, c.Matrix("A"), lift)
	if len(c.Take(mark)) > 0 {
		rows, _ = adapt.MatrixFunction(c, c.Alg.Holding()).Rewritten(c.Alg, c.Matrix("A"), lift)
	}
	return value.Of(rows)
}

func solveRule() generalRule {
	return generalRule{heading: "solutions", admit: requireRational, essence: solutionsEssence,
		refused: func(c *command.Call) []scalar.Scalar { return adapt.Problem(c).Provisos(c.Alg) }}
}

func requireRational(c *command.Call) {
	p := adapt.Problem(c)
	if !p.IsRational(c.Alg) || p.Real || c.Alg.Facts().Mention(p.Unknowns...) {
		work.Fail("only rational equations in complex unknowns can be split. Which of the others have solutions " +
			"depends on signs")
	}
}

// solutionsEssence assumes that the solutions stay apart, since each is listed once.
func solutionsEssence(c *command.Call, result value.Value) value.Value {
	solutions := itemsOf(result)
	for i, x := range solutions {
		for _, y := range solutions[:i] {
			gaps, isList := value.AsVector(c.Sub(x, y))
			if !isList {
				gaps, _ = value.AsVector(value.List{c.Sub(x, y)})
			}
			c.Env.Nonzero(gaps[slices.IndexFunc(gaps, func(gap scalar.Scalar) bool { return !c.Alg.IsZero(gap) })])
		}
	}
	return unordered(solutions)
}
