package limit

import (
	"slices"
	"strconv"

	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// mark is in the name of each symbol that a field makes. No user can write it.
const mark = "#"

// A field holds functions of one variable, close to a point and on one side of it. Its elements are scalars in symbols
// of its own, which are all real: those of the scale, angles, and atoms. Each is its own asymptotic expansion, in that
// no generator hides anything that varies faster than its symbols do.
//
// A constant is an element with no symbol of the scale and no atom. It may hold parameters and angles.
type field struct {
	a     *scalar.Algebra // its assumptions are checked at the end
	outer *scalar.Algebra
	f     scalar.Scalar
	x     string
	at    expand.Point

	scale   []*gauge // the slowest first
	local   *gauge   // the distance from the point, or 1/x
	angles  []*angle
	symbols map[string]*symbol
	atoms   map[string]scalar.Scalar // by their definitions
	sources map[string]*source

	ofVariable *substitution
	leads      map[string]lead
	expansions map[expansionKey]series
	apart      map[string]bool    // the constants that oscillate, and were proved to keep away from 0
	signs      []scalar.Condition // that were assumed of the parameters
	implied    map[string]bool    // whether those show a constant never to be negative
	nonzero    []scalar.Scalar
}

// A symbol is one that the field has made. An angle has neither a gauge nor a series.
type symbol struct {
	// fastest is the gauge in which the symbol is expanded.
	fastest *gauge
	expand  func(e expansion) series
}

func newField(a *scalar.Algebra, f scalar.Scalar, x string, at expand.Point) *field {
	// Where an assumption has failed, the limit is taken again at the values that broke it.
	at.Value = a.Witnessed(at.Value)
	h := &field{a: a.Ordinary().Aside(), outer: a.Ordinary(), f: a.Witnessed(f, x), x: x, at: at,
		symbols: map[string]*symbol{}, atoms: map[string]scalar.Scalar{}, sources: map[string]*source{},
		leads: map[string]lead{}, expansions: map[expansionKey]series{}, apart: map[string]bool{},
		implied: map[string]bool{}}
	h.local = h.newGauge(0)
	step := h.a.Mul(scalar.Int(at.Sign()), h.local.symbol)
	if at.Infinite {
		h.ofVariable = h.substitution(x, h.a.Inv(step))
	} else {
		h.ofVariable = h.substitution(x, h.a.Add(at.Value, step))
	}
	return h
}

// newSymbol numbers the names from 0 in each field, so that the algebra can reuse what it knows of them.
func (h *field) newSymbol(kind string, s *symbol) scalar.Scalar {
	name := kind + mark + strconv.Itoa(len(h.symbols))
	h.symbols[name] = s
	return h.a.Symbol(name)
}

// atom returns the symbol for a definition, which is the same each time.
func (h *field) atom(definition string, fastest *gauge, expand func(expansion) series) scalar.Scalar {
	if _, known := h.atoms[definition]; !known {
		h.atoms[definition] = h.newSymbol("atom", &symbol{fastest, expand})
	}
	return h.atoms[definition]
}

// fastest returns the most rapidly varying gauge in u, or nil for a constant.
func (h *field) fastest(u scalar.Scalar) *gauge { return h.fastestOf(h.a.Symbols(u)) }

func (h *field) fastestOf(names []string) (w *gauge) {
	for _, name := range names {
		if s := h.symbols[name]; s != nil && s.fastest != nil && (w == nil || s.fastest.rank > w.rank) {
			w = s.fastest
		}
	}
	return w
}

// oscillates reports whether an angle is among the symbols of u.
func (h *field) oscillates(u scalar.Scalar) bool {
	return len(h.angles) > 0 && slices.ContainsFunc(h.a.Symbols(u), h.isAngle)
}

func (h *field) isAngle(name string) bool {
	return h.symbols[name] != nil && h.symbols[name].fastest == nil
}

func (h *field) hasParameter(u scalar.Scalar) bool {
	return slices.ContainsFunc(h.a.Symbols(u), func(name string) bool { return h.symbols[name] == nil })
}

func (h *field) isPlainlyReal(u scalar.Scalar) bool {
	return u.IsPlain() && !h.hasParameter(u)
}

func (h *field) isReal(u scalar.Scalar) bool { return h.isPlainlyReal(u) || h.im(u).IsPlainZero() }

func (h *field) im(u scalar.Scalar) scalar.Scalar {
	if h.isPlainlyReal(u) {
		return scalar.Scalar{}
	}
	return h.a.Im(u)
}

// parts returns the real and the imaginary part.
func (h *field) parts(u scalar.Scalar) (re, im scalar.Scalar) {
	if im = h.im(u); im.IsPlainZero() {
		return u, im
	}
	return h.a.Re(u), im
}

func (h *field) where() string {
	if h.at.Infinite {
		return h.x + " = " + Result{Sign: h.at.Sign()}.text(h.outer)
	}
	return h.x + " = " + h.outer.Brief(h.at.Value)
}

// Reasons for refusing that several steps share.
const (
	unknownSide   = "it is not known on which side of a branch cut it lies"
	nearSingular  = "a part of it oscillates, and may come close to a pole or a branch point again and again"
	wildExponent  = "an exponent oscillates without bound"
	unknownSeries = "a function in it has no known series where its argument goes"
)

func (h *field) refuse(reason string) {
	work.FailAs(work.ErrUndecided, "cannot decide the limit of %s at %s: %s", h.outer.Brief(h.f), h.where(), reason)
}

// settle proves what the normal form has assumed of the elements, and hands the assumptions about parameters to the
// caller's algebra. It returns what was taken to be nonzero.
func (h *field) settle() []scalar.Scalar {
	varies := func(p scalar.Scalar) bool {
		return slices.ContainsFunc(h.a.Symbols(p), func(name string) bool {
			return h.symbols[name] != nil || name == h.x || name == formal
		})
	}
	proved := map[string]bool{}
	for h.a.Assumed() {
		positive, tacit := h.a.TakeAll()
		for i, t := range tacit {
			if t.Kind == scalar.SelfConjugate { // it chose a branch, and the user asked for no conjugate
				tacit[i].Kind = scalar.Real
			}
		}
		adopt(h.outer, positive, tacit, func(p scalar.Scalar) bool { return !varies(p) })
		for _, p := range positive {
			tacit = append(tacit, scalar.TacitNote{Kind: scalar.NotNegative, Expr: p})
		}
		for _, t := range tacit {
			key := strconv.Itoa(int(t.Kind)) + " " + t.Expr.Key()
			if t.Kind != scalar.NotNegative && t.Kind != scalar.OffCut || proved[key] || !varies(t.Expr) {
				continue
			}
			proved[key] = true
			u := h.substitution(formal, h.local.symbol).of(h.convert(t.Expr))
			if t.Kind == scalar.OffCut && !h.isReal(u) {
				h.turns(u) // which fails if u may cross the cut
			} else if h.signOf(u) < 0 {
				h.refuse(unknownSide)
			}
		}
	}
	return h.nonzero
}
