package value

import (
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/poly/inequality"
	"github.com/laurent/laurent/cas/internal/expr/display"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/render"
)

// A Proviso is a condition under which a value was computed: Expr != 0, or Expr > 0.
//
// Provisos travel beside values and not in them. Whatever assumes one, or reads a variable that has
// one, writes it in the Env's ledger; an assignment or a display takes all that were written while
// its expression was evaluated. No command can therefore lose one by accident.
type Proviso struct {
	Expr     scalar.Scalar
	Positive bool
	// Strict is set beside Positive if the value is wrong at 0 too. sqrt(a^2) = a is not.
	Strict bool
	// Broken is set when a substitution has made the condition false.
	Broken bool
	// Tacit, unless it is 0, is the condition in place of those two.
	Tacit scalar.Tacit
	// Kept is set while the value keeps the way it was written, and so can do without the condition.
	Kept bool
	// Truncation is set if Tacit is scalar.Truncated.
	Truncation *Truncation

	key   string
	needs []*need
}

// An identity is the same for two provisos that can be merged.
type identity struct {
	key          string
	tacit        scalar.Tacit
	broken, kept bool
}

func (p Proviso) identity() identity { return identity{p.key, p.Tacit, p.Broken, p.Kept} }

// and merges two provisos with one identity.
func (p Proviso) and(q Proviso) Proviso {
	if p.Positive || q.Positive { // a > 0 says more than a != 0
		p.Positive, p.Strict = true, p.Strict || q.Strict || p.Positive != q.Positive
	}
	if !slices.Equal(p.needs, q.needs) {
		p.needs = slices.DeleteFunc(slices.Clone(p.needs), func(n *need) bool { return !slices.Contains(q.needs, n) })
	}
	return p
}

// A Mark is a place in the ledger.
type Mark int

// Mark returns the end of the ledger.
func (e *Env) Mark() Mark {
	if e.Alg.Assumed() {
		e.collect()
	}
	return Mark(len(e.ledger))
}

// collect moves the assumptions of the algebra to the ledger.
func (e *Env) collect() {
	positive, tacit := e.Alg.TakeAll()
	start := len(e.ledger)
	e.Positive(slices.DeleteFunc(positive, isScale)...)
	for _, p := range e.ledger[start:] {
		e.warnIfRefuted(p)
	}
	for _, t := range tacit {
		e.Tacitly(t.Kind, t.Expr)
	}
}

// isScale reports whether x is a symbol that no user can write. A command counts degrees by one, and then sets it to 1.
func isScale(x scalar.Scalar) bool {
	name, _ := x.Symbol()
	return strings.Contains(name, " ")
}

// Assume writes provisos in the ledger.
func (e *Env) Assume(ps ...Proviso) { e.ledger = append(e.ledger, ps...) }

// Take removes the provisos written since a mark, and returns them without repeats.
func (e *Env) Take(mark Mark) []Proviso {
	if e.Mark() <= mark {
		return nil
	}
	ps := distinct(e.ledger[mark:])
	e.ledger = e.ledger[:mark]
	return ps
}

func distinct(all []Proviso) (ps []Proviso) {
	seen := map[identity]int{}
	for _, p := range all {
		if i, ok := seen[p.identity()]; ok {
			ps[i] = ps[i].and(p)
		} else {
			seen[p.identity()], ps = len(ps), append(ps, p)
		}
	}
	return ps
}

// Abandon empties the ledger after a failure. Unlike Take, it cannot fail.
func (e *Env) Abandon() {
	e.Alg.TakeAll()
	e.ledger = nil
}

// Nonzero assumes that the numerators and denominators of xs are nonzero, and returns their
// distinct irreducible factors that hold a symbol.
func (e *Env) Nonzero(xs ...scalar.Scalar) []scalar.Scalar {
	factors := e.Alg.Provisos(xs...)
	for _, f := range factors {
		e.Assume(Proviso{Expr: f, key: f.Key()})
	}
	return factors
}

// Positive assumes that xs are positive.
func (e *Env) Positive(xs ...scalar.Scalar) {
	for _, x := range xs {
		e.Assume(Proviso{Expr: x, Positive: true, key: x.Key()})
	}
}

// Restate puts values for symbols into the provisos written since a mark. One that becomes true is
// dropped. One that becomes false raises a warning, and stays with the result as broken.
func (e *Env) Restate(mark Mark, values map[string]Value) {
	anyComplex := field.Lazy(func() bool { return e.anyComplex(values) })
	for _, p := range e.Take(mark) {
		if p.IsTruncation() {
			e.renamed(p, values)
			continue
		}
		if p.Tacit == scalar.Spared && anyComplex() {
			p = e.Restated(Proviso{}, p.Expr)
		}
		if e.touches(p, values) && !p.Broken {
			rest := e.Mark()
			if e.survives(p, values) {
				for i := rest; i < e.Mark(); i++ {
					e.ledger[i].needs = p.needs
				}
				continue
			}
			verdict := "fails"
			if Digits(slices.Collect(maps.Values(values))...) > 0 {
				verdict = "the error bounds do not prove"
			}
			e.warnBroken(p, verdict)
			p.Broken, p.Kept = true, false
		}
		e.Assume(p)
	}
}

// survives reports whether p can hold at the given values, and assumes what remains of it.
func (e *Env) survives(p Proviso, values map[string]Value) (holds bool) {
	err := work.Catch(func() {
		put := e.Subs(p.Expr, values)
		if IsOperator(put) {
			holds = e.survivesAsOperator(p, put)
			return
		}
		v := e.decisive(put, p.isAboutReals())
		x, exact := AsScalar(v)
		switch {
		case p.Tacit == scalar.Whole && IsSeries(put): // it moves off the integer
		case p.Tacit >= scalar.Spared:
			holds = e.provenHolds(p, v)
		case p.Tacit != 0:
			holds = e.tacitHolds(p, v)
		case !exact:
			holds = e.survivesApproximately(p, v)
		case !p.Positive:
			if holds = !e.Alg.IsZero(x); holds {
				e.Nonzero(x)
			}
		case !e.Alg.IsConstant(x):
			if holds = e.mayBePositive(x); holds {
				e.Assume(e.Restated(Proviso{Positive: true, Strict: p.Strict}, x))
			}
		default: // sqrt(a^2) = a still holds at a = 0
			holds = e.Alg.IsZero(e.Alg.Im(x)) && e.Alg.Sign(x) >= 0 && !(p.Strict && x.IsPlainZero())
		}
		if above, changes := e.changesSign(put); holds && changes && p.signs()&inequality.Negative == 0 {
			e.Positive(above)
		}
	})
	if e.Meter().Check(); errors.Is(err, work.ErrLimit) {
		work.Throw(err)
	}
	return holds
}

// survivesApproximately takes the approximate value of the expression in p. If that is a number, its
// bounds must prove p. If it still has symbols no exact proviso can state what remains, and p stays as it was.
func (e *Env) survivesApproximately(p Proviso, v Value) bool {
	x := e.Entry(v).(Scalar)
	switch {
	case len(x.Symbols()) > 0:
		e.Assume(p)
		return true
	case p.Positive:
		return x.Sign() >= 0
	}
	return !e.Equal(v, scalar.Int(0))
}

func (e *Env) condition(p Proviso) render.Node {
	op := "!="
	if p.Positive {
		op = ">"
	}
	relation := render.Relation(e.Display(display.Monic(e.Alg, p.Expr)), op, render.Int(0))
	if p.Tacit != 0 {
		relation = e.tacitCondition(p)
	}
	if p.Broken {
		return render.Phrase(relation, render.Text(" (which fails here)"))
	}
	return relation
}

// Conditions returns provisos, which are the Least of their kind, as relations to display.
func (e *Env) Conditions(ps []Proviso) []render.Node {
	nodes := make([]render.Node, 0, len(ps))
	for i, p := range ps {
		// x >= 0 and -x >= 0 are read as one equation.
		switch j := slices.IndexFunc(ps, func(q Proviso) bool { return e.areOpposite(p, q) }); {
		case j < 0:
			nodes = append(nodes, e.condition(p))
		case j > i:
			nodes = append(nodes, render.Relation(e.Display(e.unsigned(p.Expr)), "==", render.Int(0)))
		}
	}
	return nodes
}

func (e *Env) areOpposite(p, q Proviso) bool {
	return p.Tacit == scalar.NotNegative && q.Tacit == p.Tacit && !p.Broken && !q.Broken &&
		e.Alg.Same(p.Expr, e.Alg.Neg(q.Expr))
}

func (e *Env) unsigned(x scalar.Scalar) scalar.Scalar {
	if e.Alg.LeadsWithMinus(x) {
		return e.Alg.Neg(x)
	}
	return x
}
