package scalar

import (
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Kind says what a generator stands for.
type Kind int

// The kinds of generator. Sines, cosines and their hyperbolic kin are made of KindExp.
const (
	KindSymbol   Kind = iota // the symbol Name
	KindConj                 // the conjugate of the complex symbol Arg
	KindPi                   // pi
	KindI                    // the imaginary unit
	KindRadical              // the principal value of Arg^(1/Index)
	KindRoot                 // root number Index, from 1, of the monic polynomial with Coeffs
	KindUnity                // exp(2*pi*I*Arg), for a rational Arg
	KindCosine               // cos(2*pi*Arg), for a rational Arg
	KindAbs                  // abs(Arg), for a real Arg
	KindExp                  // exp(Arg)
	KindLog                  // log(Arg)
	KindFunction             // Function(Arg), for any other function
	KindIntegral             // the integral along Path
)

// A Generator is one of the variables that scalars are rational functions of. It is immutable.
type Generator struct {
	// Name is the variable. It spells out the definition, so it does not depend on history.
	Name   string
	Kind   Kind
	Arg    Scalar
	Index  int
	Coeffs []Scalar // lowest first
	// Function is the entry of the table whose value at Arg this is. It is nil for other generators.
	Function *Function
	// Path is set for an integral, and for a root that is continued. Index is then that of its start.
	Path *Path
	// Symbols are the sorted names of the symbols that the value depends on.
	Symbols []string

	role    role
	numeric bool // an algebraic number
	splits  bool // a radical or logarithm of an integer or a square-free polynomial
	held    bool // left as it was written: see literal.go
	depth   int  // one more than that of any generator in the definition

	// Generators of one family are rational powers of one thing, and scale is the exponent.
	family string
	scale  number.Rat

	tangent      *Generator // of an alias for a cosine
	paramSymbols []string   // those in the Params of Function
}

// A role says how a generator enters a tower.
type role int

const (
	free    role = iota // no relation binds it
	kummer              // a root of an integer or of a polynomial over Q, or I: see rewrite.go
	general             // any other algebraic generator: see adjoin.go
	modulus             // an absolute value or a held root, whose power is known though it makes no field
)

// mark begins the name of every generator but a symbol, and sorts before any symbol.
const mark = '!'

func isSymbol(name string) bool { return name[0] != mark }

// Generator describes a variable in the View of a scalar.
func (a *Algebra) Generator(name string) *Generator {
	if g := a.generators.find(name); g != nil {
		return g
	}
	switch {
	case name == nameI: // polynomials are made with these two constants
		return a.asGenerator(a.I())
	case name == namePi:
		return a.asGenerator(a.Pi())
	case name[0] == mark || name[0] == aliasMark:
		panic("the generator " + name + " is not in this algebra")
	}
	return a.generators.add(newSymbol(strings.Clone(name)))
}

func newSymbol(name string) *Generator {
	return &Generator{Name: name, Symbols: []string{name}, family: name, scale: number.Int(1)}
}

// Variable returns the generator of the given name as a scalar.
func (a *Algebra) Variable(name string) Scalar { return a.wrap(a.free.FromPoly(poly.Var(name))) }

// asGenerator returns the generator that x is, or nil.
func (a *Algebra) asGenerator(x Scalar) *Generator {
	if name, ok := x.variable(); ok {
		return a.Generator(name)
	}
	return nil
}

// IsAlgebraic reports whether g is bound by a polynomial relation.
func (g *Generator) IsAlgebraic() bool { return g.role != free }

// IsAlgebraicNumber reports whether g is algebraic over the rationals.
func (g *Generator) IsAlgebraicNumber() bool { return g.numeric }

// Depends reports whether the value of g depends on a symbol.
func (g *Generator) Depends(symbol string) bool { return slices.Contains(g.Symbols, symbol) }

// period is the order of the root of unity behind g, or 0.
func (g *Generator) period() int {
	if g.Kind != KindUnity && g.Kind != KindCosine {
		return 0
	}
	return int(g.Arg.q.Den().Int64())
}

// definition returns the scalars that define g.
func (g *Generator) definition() []Scalar {
	if g.Function != nil {
		return append([]Scalar{g.Arg}, g.Function.Params...)
	}
	return append([]Scalar{g.Arg}, g.Coeffs...)
}

// intern registers g under mark + name, and returns it as a scalar.
func (a *Algebra) intern(name string, g Generator) Scalar {
	g.Name = string(mark) + name
	known := a.generators.find(g.Name)
	if known == nil {
		g.depth, g.numeric = 1, g.IsAlgebraic()
		for _, h := range a.generatorsOf(g.definition()...) {
			g.Symbols = append(g.Symbols, h.Symbols...)
			g.depth = max(g.depth, h.depth+1)
			g.numeric = g.numeric && h.numeric
		}
		g.Symbols = sortedSet(g.Symbols)
		work.Within(float64(g.depth), a.meter.Limits().Nesting, "nesting", "the depth of nested functions and roots")
		a.meter.Reserve(64 * float64(len(g.Name))) // each level of nesting can multiply the length
		known = a.generators.add(&g)
	}
	return a.Variable(known.Name)
}

// generatorsOf returns the generators in the forms of xs, sorted by name.
func (a *Algebra) generatorsOf(xs ...Scalar) []*Generator {
	names := variablesOf(xs...)
	gs := make([]*Generator, len(names))
	for i, name := range names {
		gs[i] = a.Generator(name)
	}
	return gs
}

func variablesOf(xs ...Scalar) (names []string) {
	for _, x := range xs {
		names = append(names, x.Variables()...)
	}
	return sortedSet(names)
}

// Symbols returns the sorted names of the symbols that x depends on.
func (a *Algebra) Symbols(x Scalar) (names []string) {
	for _, g := range a.generatorsOf(x) {
		names = append(names, g.Symbols...)
	}
	return sortedSet(names)
}

// Depends reports whether x depends on a symbol.
func (a *Algebra) Depends(x Scalar, symbol string) bool {
	return slices.ContainsFunc(a.generatorsOf(x), func(g *Generator) bool { return g.Depends(symbol) })
}

// IsConstant reports whether x is a number: it depends on no symbol.
func (a *Algebra) IsConstant(x Scalar) bool {
	return !slices.ContainsFunc(a.generatorsOf(x), func(g *Generator) bool { return len(g.Symbols) > 0 })
}

// I returns the imaginary unit.
func (a *Algebra) I() Scalar { return a.intern("I", Generator{Kind: KindI, role: kummer}) }

// Pi returns pi.
func (a *Algebra) Pi() Scalar {
	return a.intern("pi", Generator{Kind: KindPi, family: namePi, scale: number.Int(1)})
}

const (
	nameI  = string(mark) + "I"
	namePi = string(mark) + "pi"
)
