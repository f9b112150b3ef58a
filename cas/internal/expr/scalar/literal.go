package scalar

import (
	"maps"
	"slices"
	"strconv"
	"sync/atomic"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/work"
)

// The normal form takes signs for granted: sqrt(a^2) is a. A literal algebra takes none. It holds each
// root and logarithm of an expression whole, as a generator that no other is related to, so its scalars
// are right at every value of their symbols. They are poor for deciding what is zero, and so serve only
// where an assumption has failed: a computation is repeated in a literal algebra, and what is then known
// of the symbols is put in.

// A manner is how an algebra treats a sign that it does not know. The zero value assumes the likely one.
type manner struct {
	literal bool
	witness *Witness
	guide   func(Scalar) int
}

// A Witness has the values that the symbols are about to be given. It settles the choices that a literal
// scalar cannot leave open, such as the side of a cut from which a series comes.
type Witness struct {
	Values map[string]Scalar
	asked  *atomic.Int64
}

// NewWitness returns one that knows no values.
func NewWitness() *Witness { return &Witness{map[string]Scalar{}, new(atomic.Int64)} }

// With returns a witness for a part of the computation of w, which knows other values.
func (w *Witness) With(values map[string]Scalar) *Witness { return &Witness{values, w.asked} }

// Ask counts a choice.
func (w *Witness) Ask() { w.asked.Add(1) }

// Asked counts the choices that were put to w. A result that added none is the same for every witness.
func (w *Witness) Asked() int64 { return w.asked.Load() }

// Literal returns a literal algebra with the same scalars, and with assumptions of its own.
func (a *Algebra) Literal(w *Witness) *Algebra {
	return &Algebra{a.registry, &notes{}, manner{literal: true, witness: w}}
}

// IsLiteral reports whether a takes no sign for granted.
func (a *Algebra) IsLiteral() bool { return a.manner.literal }

// Ordinary returns the algebra that simplifies as usual, and notes its assumptions where a does.
func (a *Algebra) Ordinary() *Algebra {
	if !a.manner.literal {
		return a
	}
	return &Algebra{registry: a.registry, notes: a.notes}
}

// Guided returns an ordinary algebra, with assumptions of its own, that asks which sign to assume for a
// polynomial. The guide returns 0 if it has no opinion.
func (a *Algebra) Guided(guide func(Scalar) int) *Algebra {
	return &Algebra{a.registry, &notes{}, manner{guide: guide}}
}

// Holding returns an algebra that holds roots and logarithms whole, and notes its assumptions where a does.
func (a *Algebra) Holding() *Algebra {
	if a.manner.literal {
		return a
	}
	return &Algebra{a.registry, a.notes, manner{literal: true, witness: NewWitness()}}
}

// Witnessed returns an ordinary scalar on which to base a choice that depends on x. It has the numbers that
// the witness gives for the symbols, but for some exceptions.
func (a *Algebra) Witnessed(x Scalar, except ...string) Scalar {
	if !a.manner.literal || a.IsConstant(x) {
		return x
	}
	a.manner.witness.Ask()
	numbers := maps.Clone(a.manner.witness.Values)
	maps.DeleteFunc(numbers, func(name string, v Scalar) bool {
		return !a.IsConstant(v) || slices.Contains(except, name)
	})
	work.Try(work.ErrDivisionByZero, func() { x = a.Aside().Subs(x, numbers) })
	return a.Ordinary().Release(x, except...)
}

// PowWitnessed is PowRat. If the power simplifies to a rational function, a literal algebra returns the one
// that is right at the witness, so that a coefficient such as a + sqrt(a^2) is seen to be zero where it is.
func (a *Algebra) PowWitnessed(x Scalar, q number.Rat) Scalar {
	power := a.PowRat(x, q)
	if !a.mustHold(x) || !x.IsPlain() {
		return power
	}
	simple := a.Ordinary().Aside().PowRat(x, q)
	if a.holds(simple, func(g *Generator) bool { return g.Kind != KindSymbol && len(g.Symbols) > 0 }) {
		return power
	}
	if seen := a.Aside().Witnessed(x); !a.IsConstant(seen) || seen.IsPlainZero() {
		return power
	}
	return a.Mul(simple, a.Div(a.Witnessed(power), a.Witnessed(simple))) // they differ by a root of unity
}

// Hold returns x with each root and logarithm held whole.
func (a *Algebra) Hold(x Scalar) Scalar {
	if x.IsPlain() {
		return x
	}
	literal := a.Aside().Holding()
	loose := func(g *Generator) bool {
		return (g.Kind == KindRadical || g.Kind == KindLog) && !g.held && len(g.Symbols) > 0
	}
	return a.remake(x, loose, func(*Generator) *Algebra { return literal })
}

// SubsHeld is Subs that leaves the roots and logarithms of x held, if any is. It notes no assumption.
func (a *Algebra) SubsHeld(x Scalar, values map[string]Scalar) Scalar {
	a = a.Aside()
	if a.holds(x, func(g *Generator) bool { return g.held }) {
		a = a.Holding()
	}
	return a.Subs(x, values)
}

// Release simplifies what is held in x, as far as it does not depend on the given symbols.
func (a *Algebra) Release(x Scalar, except ...string) Scalar {
	return a.remake(x, func(g *Generator) bool { return g.held }, func(g *Generator) *Algebra {
		if slices.ContainsFunc(except, g.Depends) {
			return a.Holding()
		}
		return a
	})
}

// remake computes again each generator that is chosen, or has a chosen one within it, in some algebra.
func (a *Algebra) remake(x Scalar, chosen func(*Generator) bool, in func(*Generator) *Algebra) Scalar {
	done := map[*Generator]Scalar{}
	var again func(Scalar) Scalar
	image := func(g *Generator) (Scalar, bool) {
		if !a.holds(a.Variable(g.Name), chosen) {
			return Scalar{}, false
		}
		if _, ok := done[g]; !ok {
			done[g] = in(g).rebuild(g, again)
		}
		return done[g], true
	}
	again = func(y Scalar) Scalar {
		if y.IsPlain() {
			return y
		}
		return a.mapRemovable(y, image)
	}
	return again(x)
}

// mustHold reports whether a function of x is to be held whole. A number has no unknown sign.
func (a *Algebra) mustHold(x Scalar) bool { return a.manner.literal && !a.IsConstant(x) }

// heldRoot returns the principal n-th root. Like an absolute value it has a known power, but makes no field.
func (a *Algebra) heldRoot(x Scalar, n int) Scalar {
	content := a.content(x)
	x, outside := a.Div(x, FromRat(content)), a.rationalRoot(content, n)
	if _, isSymbol := x.Symbol(); isSymbol {
		return a.Mul(outside, a.radical(x, n, kummer))
	}
	g := Generator{Kind: KindRadical, Arg: x, Index: n, role: modulus, held: true}
	return a.Mul(outside, a.intern("root("+x.key()+")"+strconv.Itoa(n)+" held", g))
}

func (a *Algebra) heldLog(x Scalar) Scalar {
	if _, isSymbol := x.Symbol(); isSymbol {
		return a.logAtom(x, true)
	}
	g := Generator{Kind: KindLog, Function: FunctionNamed("log"), Arg: x, held: true}
	return a.intern("log("+x.key()+") held", g)
}

func (a *Algebra) heldAbs(x Scalar) Scalar {
	conj := a.Conj(x)
	if a.Same(conj, x) {
		return a.absAtom(x)
	}
	return a.Sqrt(a.Mul(x, conj))
}

// heldConj returns the conjugate of a generator that may be on a cut.
func (a *Algebra) heldConj(g *Generator) Scalar {
	if g.isHeldConj() {
		return g.Arg
	}
	held := Generator{Kind: KindFunction, Function: FunctionNamed("conj"), Arg: a.Variable(g.Name), held: true}
	return a.intern("conj("+g.Name+") held", held)
}

func (g *Generator) isHeldConj() bool { return g.held && g.Kind == KindFunction }

// IsOnCut reports whether the number x is on the negative real axis or at its end.
func (a *Algebra) IsOnCut(x Scalar) bool {
	if z := a.Ball(x, 64); isOffCut(z) {
		return false
	}
	return a.IsZero(a.Im(x)) && (x.IsPlainZero() || a.realSign(x) < 0)
}

func isOffCut(z ball.Complex) bool { return z.Re.Sign() > 0 || z.Im.Sign() != 0 }
