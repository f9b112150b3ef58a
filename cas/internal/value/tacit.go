package value

import (
	"fmt"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/render"
)

// ChoosesBranch reports whether p is a sign, or the like, that chose among the values of a root or a logarithm.
func (p Proviso) ChoosesBranch() bool {
	return !p.Broken && (p.Positive || p.Tacit == scalar.Real || p.Tacit == scalar.OffCut ||
		p.Tacit == scalar.NotNegative || p.Tacit == scalar.Whole)
}

// isAboutReals reports whether p can hold only where its expression is real.
func (p Proviso) isAboutReals() bool {
	return p.Positive || p.Tacit == scalar.SelfConjugate || p.Tacit == scalar.Real || p.Tacit == scalar.NotNegative
}

// NeedsRecipe reports whether a value with this proviso keeps the way it was written.
func (p Proviso) NeedsRecipe() bool { return p.ChoosesBranch() || p.IsTruncation() }

// Is reports whether p and q state one condition.
func (p Proviso) Is(q Proviso) bool {
	return p.key == q.key && p.Positive == q.Positive && p.Tacit == q.Tacit
}

// Tacitly assumes something of xs that is checked, but is not shown unless it fails.
func (e *Env) Tacitly(kind scalar.Tacit, xs ...scalar.Scalar) {
	for _, x := range xs {
		p := e.Restated(Proviso{Tacit: kind}, x)
		if kind == scalar.NotWhole {
			e.warnIfRefuted(p)
		}
		e.Assume(p)
	}
}

// Restated returns the condition of p about another expression.
func (e *Env) Restated(p Proviso, x scalar.Scalar) Proviso {
	p.Expr, p.key = x, x.Key()
	return p
}

// Shown returns the provisos that are not tacit, without repeats. The user sees the Least of them.
func Shown(ps []Proviso) (shown []Proviso) {
	for _, p := range ps {
		if p.Tacit == scalar.Real {
			p.Tacit = scalar.SelfConjugate // they read alike
		}
		if p.Tacit == 0 || p.Tacit.IsShown() || p.Broken {
			p.Kept = false
			shown = append(shown, p)
		}
	}
	return distinct(shown)
}

// Since returns a copy of the provisos written since a mark, and leaves them in the ledger.
func (e *Env) Since(mark Mark) []Proviso {
	if e.Mark() <= mark {
		return nil
	}
	return slices.Clone(e.ledger[mark:])
}

// tacitCondition words a tacit proviso.
func (e *Env) tacitCondition(p Proviso) render.Node {
	switch p.Tacit {
	case scalar.OffCut:
		return render.Phrase(e.Display(p.Expr), render.Text(" off the negative axis"))
	case scalar.NotNegative:
		return render.Relation(e.Display(p.Expr), ">=", render.Int(0))
	case scalar.Whole:
		return render.Phrase(e.Display(p.Expr), render.Text(" an integer"))
	case scalar.NotWhole:
		return render.Phrase(e.Display(p.Expr), render.Text(" not an integer"))
	}
	return render.Phrase(render.Text("real "), e.Display(p.Expr))
}

// tacitHolds reports whether a tacit proviso can hold of a scalar, and assumes what remains of it.
func (e *Env) tacitHolds(p Proviso, v Value) bool {
	x, exact := AsScalar(v)
	switch s := e.Entry(v).(Scalar); {
	case !exact && len(s.Symbols()) > 0:
		e.Assume(p)
		return true
	case !exact && p.Tacit == scalar.OffCut:
		z := s.At("", number.Rat{}, 64)
		return z.Re.Sign() > 0 || z.Im.Sign() != 0
	case !exact:
		return s.At("", number.Rat{}, 64).IsReal()
	case p.Tacit == scalar.OffCut && e.Alg.IsConstant(x):
		return !e.Alg.IsOnCut(x)
	case p.Tacit == scalar.OffCut && e.Alg.IsNeverPositive(x), p.Tacit != scalar.OffCut && !e.Alg.MayBeReal(x):
		return false
	case x.IsPlain() && p.Tacit != scalar.OffCut: // a rational function is real if its symbols are
		for _, name := range e.Alg.Symbols(x) {
			e.Tacitly(p.Tacit, e.Alg.Symbol(name))
		}
	case !e.Alg.IsConstant(x):
		e.Tacitly(p.Tacit, x)
	}
	return true
}

// mayBePositive reports whether the form of an expression with symbols leaves it a chance to be positive.
func (e *Env) mayBePositive(x scalar.Scalar) bool {
	return !e.Alg.IsNeverPositive(x) && (slices.ContainsFunc(e.Alg.Symbols(x), e.Alg.IsComplex) || e.Alg.MayBeReal(x))
}

func (e *Env) warnBroken(p Proviso, verdict string) {
	p.Broken = false
	advice := "Substitute first and compute afterwards, or use cases(...)"
	if p.Tacit == scalar.SelfConjugate || p.Tacit == scalar.Real {
		advice = "Symbols are real unless declared, as in complex(z). " +
			"Declare it, or substitute first and compute afterwards"
	}
	e.Warn(fmt.Sprintf("this was computed for %s, which %s at these values, so the result may be wrong. %s",
		e.Condition(p), verdict, advice))
}

// Condition returns a proviso in plain form.
func (e *Env) Condition(p Proviso) string { return render.Plain(e.condition(p)) }

// Allows reports whether a proviso can hold at some values. It assumes nothing.
func (e *Env) Allows(p Proviso, values map[string]Value) bool {
	defer e.Take(e.Mark())
	return e.survives(p, values)
}

// Upsets reports whether some values break a sign that a recipe covers, and if not, whether they make one
// zero, or a series that passes through zero. At zero sqrt(a^2) = a still holds, but a formula for the argument
// of a + I*b does not.
func (e *Env) Upsets(provisos []Proviso, values map[string]Value) (broken, zero bool) {
	mark := e.Mark()
	defer e.Take(mark)
	for _, p := range distinct(provisos) {
		switch {
		case !p.Kept || !p.Positive && p.Tacit == 0 || !e.touches(p, values):
		case !e.survives(p, values):
			return true, false
		case p.Positive && !zero:
			work.Try(work.ErrUndecided, func() {
				v := e.Subs(p.Expr, values)
				_, changes := e.changesSign(v)
				zero = changes || isExactZero(v)
			})
		}
	}
	return false, zero
}

func (e *Env) touches(p Proviso, values map[string]Value) bool {
	return slices.ContainsFunc(e.Alg.Symbols(p.Expr), func(name string) bool { _, ok := values[name]; return ok })
}

// Keyword returns the argument of the command provided that states p, or nothing if there is none.
func (p Proviso) Keyword() string {
	switch {
	case p.Tacit == 0 && p.Positive:
		return "positive"
	case p.Tacit == 0:
		return "nonzero"
	}
	return tacitKeywords[p.Tacit]
}

var tacitKeywords = map[scalar.Tacit]string{
	scalar.SelfConjugate: "real", scalar.Real: "real", scalar.OffCut: "offcut",
	scalar.NotNegative: "nonnegative", scalar.Whole: "integer", scalar.NotWhole: "noninteger",
}
