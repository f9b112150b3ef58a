package adapt

import (
	"fmt"
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/asymptotic"
	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Region is where a command uses its arguments: some values of one symbol.
type Region struct {
	Symbol string
	// Judge says whether a proviso in the symbol holds there, as asymptotic.Beside does.
	Judge func(p value.Proviso) (asymptotic.Verdict, scalar.Scalar)
	// Where completes "which fails".
	Where string
}

// Beside returns the region that is made of some approaches to a point.
func Beside(c *command.Call, symbol string, sides ...expand.Point) Region {
	return Region{symbol, func(p value.Proviso) (worst asymptotic.Verdict, left scalar.Scalar) {
		for _, at := range sides {
			if verdict, rest := asymptotic.Beside(c.Alg, p.Tacit, p.Expr, symbol, at); verdict >= worst {
				worst, left = verdict, rest
			}
		}
		return worst, left
	}, "at this point"}
}

// At returns the region that is one point. If that is approximate, its bounds must prove a sign.
func At(c *command.Call, symbol string, point value.Value) Region {
	return Region{symbol, func(p value.Proviso) (asymptotic.Verdict, scalar.Scalar) {
		switch {
		case len(c.Alg.Symbols(p.Expr)) > 1:
			return asymptotic.Unknown, p.Expr
		case c.Allows(p, map[string]value.Value{symbol: point}):
			return asymptotic.Holds, p.Expr
		}
		return asymptotic.Fails, p.Expr
	}, "at this point"}
}

// CheckFound warns if a point that a command has found, such as a root, breaks a sign that its input assumed.
func CheckFound(c *command.Call, symbol string, point value.Value) {
	region, provisos := At(c, symbol, point), c.TakeAll()
	c.Assume(provisos...)
	if !slices.ContainsFunc(provisos, func(p value.Proviso) bool { return region.Concerns(c, p) }) {
		return
	}
	region.Where = "at " + symbol + " = " + c.Brief(point)
	region.Check(c, func(value.Proviso) bool { return true })
}

// Concerns reports whether p is a sign, or the like, that depends on the symbol.
func (r Region) Concerns(c *command.Call, p value.Proviso) bool {
	return (p.Positive || p.Tacit != 0) && !p.Broken && c.Alg.Depends(p.Expr, r.Symbol)
}

// doubts reports whether the arguments could do without a proviso whose verdict is worse than a bound.
func (r Region) doubts(c *command.Call, bound asymptotic.Verdict) bool {
	provisos := c.TakeAll()
	c.Assume(provisos...)
	return slices.ContainsFunc(provisos, func(p value.Proviso) bool {
		if !p.Kept || !r.Concerns(c, p) {
			return false
		}
		verdict, _ := r.Judge(p)
		return verdict > bound
	})
}

// Restore replaces the arguments by what was written, unless every sign that they assumed holds in the region.
func (r Region) Restore(c *command.Call) {
	if r.doubts(c, asymptotic.Holds) {
		Restore(c, r.Symbol)
	}
}

// Restore replaces the arguments by what was written, as far as they depend on some symbols.
func Restore(c *command.Call, symbols ...string) {
	c.Assume(slices.DeleteFunc(c.TakeAll(), func(p value.Proviso) bool { return p.Kept })...)
	c.Rewrite(func(v value.Value) value.Value {
		if !c.IsWritten(v) {
			return v
		}
		return c.AsWritten(v, symbols...)
	})
}

// Check warns of the provisos that fail in the region. Where one holds, it is dropped unless it is to be kept.
func (r Region) Check(c *command.Call, keep func(value.Proviso) bool) {
	for _, p := range c.TakeAll() {
		if !r.Concerns(c, p) {
			c.Assume(p)
			continue
		}
		switch verdict, left := r.Judge(p); {
		case verdict == asymptotic.Fails:
			c.Warn(fmt.Sprintf("the expression was simplified for %s, which fails %s, so the result may be wrong. %s",
				c.Condition(p), r.Where, advice(p)))
			p.Broken, p.Kept = true, false
		case verdict == asymptotic.Depends:
			c.Assume(c.Restated(p, left))
			fallthrough
		case verdict == asymptotic.Holds:
			if !keep(p) {
				continue
			}
		}
		c.Assume(p)
	}
}

func advice(p value.Proviso) string {
	if p.Tacit == scalar.SelfConjugate {
		return "Write the variable as a complex number plus a real symbol"
	}
	return "Write it in a new variable that is small and positive there, or use abs"
}

// AtTheirPoints makes solvers start from what was written, wherever they expand it.
func AtTheirPoints(groups ...[]command.Command) []command.Command {
	solvers := command.Reading(groups...)
	for i := range solvers {
		solvers[i].Prepare = prepareSolver
	}
	return solvers
}

// An approach is a variable of a solver, with its point.
type approach struct {
	symbol string
	at     expand.Point
}

// approaches reads where a solver expands its input. The point belongs to the variable of an equation, if
// there is one, and a small parameter beside that tends to 0.
func approaches(c *command.Call) (all []approach) {
	var at expand.Point
	points, small := c.Params("point"), c.Params("parameter")
	if points != nil {
		at = c.Point(points[0])
	}
	if equations := c.Params("equation"); equations != nil {
		for _, name := range small {
			all = append(all, approach{symbol: c.Symbol(name)})
		}
		if points != nil {
			all = append(all, approach{c.Record(equations[0]).Data.(*equation.Equation).Symbol, at})
		}
		return all
	}
	if small == nil && points != nil {
		small = c.Params("symbol")[:1]
		if c.Given("near") { // a guess at the point
			at = c.Point("near")
		}
	}
	for _, name := range small {
		for i, symbol := range c.Symbols(name) {
			if points == nil && c.Given("at") {
				at = expand.Point{Value: Place(c, name).At[i]}
			}
			all = append(all, approach{symbol, at})
		}
	}
	return all
}

func prepareSolver(c *command.Call) {
	for _, name := range c.Params("parameter") {
		if len(c.Symbols(name)) > 1 || c.Given("at") && command.Is[value.List](c.Value("at")) {
			SignsAt(c, Place(c, name), func(value.Proviso) bool { return true })
			return
		}
	}
	all := approaches(c)
	var symbols []string
	doubtful := false
	for _, near := range all {
		symbols = append(symbols, near.symbol)
		doubtful = doubtful || Beside(c, near.symbol, near.at).doubts(c, asymptotic.Depends)
	}
	if doubtful {
		Restore(c, symbols...)
		c.Rewrite(func(v value.Value) value.Value { return simplifiedNear(c, v, judgeBeside(c, all)) })
	}
	for _, near := range all {
		Beside(c, near.symbol, near.at).Check(c, func(value.Proviso) bool { return true })
	}
}

// A signJudge says whether f is positive, or else meets a tacit condition, where a command expands it.
type signJudge func(kind scalar.Tacit, f scalar.Scalar) asymptotic.Verdict

func judgeBeside(c *command.Call, all []approach) signJudge {
	return func(kind scalar.Tacit, f scalar.Scalar) (verdict asymptotic.Verdict) {
		for _, near := range all {
			if c.Alg.Depends(f, near.symbol) {
				if verdict, f = asymptotic.Beside(c.Alg, kind, f, near.symbol, near.at); verdict != asymptotic.Depends {
					break
				}
			}
		}
		return verdict
	}
}

// simplifiedNear simplifies what was written by the signs that hold at the points, since a solver can then
// tell more exactly what is zero. If that takes a sign that does not hold, it leaves v as it is.
func simplifiedNear(c *command.Call, v value.Value, judge signJudge) value.Value {
	if !value.CanKeep(v) {
		return v
	}
	guided := c.Alg.Guided(func(f scalar.Scalar) int {
		switch positive, negative := judge(0, f), judge(0, c.Alg.Neg(f)); {
		case positive < negative:
			return 1
		case negative < positive:
			return -1
		}
		return 0
	})
	var simple value.Value
	if !work.Try(work.ErrUndecided, func() { simple = c.Release(guided, v) }) {
		return v
	}
	positive, tacit := guided.TakeAll()
	doubtful := func(t scalar.TacitNote) bool { return judge(t.Kind, t.Expr) > asymptotic.Depends }
	if slices.ContainsFunc(positive, func(f scalar.Scalar) bool { return judge(0, f) > asymptotic.Depends }) ||
		slices.ContainsFunc(tacit, doubtful) {
		return v
	}
	c.Positive(positive...)
	for _, t := range tacit {
		c.Tacitly(t.Kind, t.Expr)
	}
	return simple
}

// BetweenIntegers restores what was simplified for whole values of the argument x, as a derivative by it must.
func BetweenIntegers(c *command.Call) {
	judge := func(p value.Proviso) (asymptotic.Verdict, scalar.Scalar) {
		if p.Tacit == scalar.Whole {
			return asymptotic.Fails, p.Expr
		}
		return asymptotic.Holds, p.Expr
	}
	Region{Symbol: c.Symbol("x"), Judge: judge}.Restore(c)
}
