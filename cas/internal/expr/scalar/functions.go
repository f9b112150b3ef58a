package scalar

import (
	"fmt"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
)

// A Function is an entry of the table of functions. It holds all that the program knows of the
// function, so a new one needs an entry and nothing else. Branches are principal.
type Function struct {
	Name string
	// Help is for the manual, whose example applies the function to Argument and gets Output.
	Help, Argument, Output string
	// Notation is needed if the function can appear in a result, and is not always rewritten.
	Notation Notation
	// ComplexPart marks a part of a complex number, such as its modulus. The others are analytic.
	ComplexPart bool

	// Value applies the exact values and the identities. Where none is left, it returns Algebra.Atom.
	Value func(a *Algebra, x Scalar) Scalar
	// Enclose returns a ball that holds the value at every point of z. It is not finite at a pole.
	Enclose func(c ball.Context, z ball.Complex) ball.Complex
	// Series returns the function of a series, which may have a pole or start on a cut.
	Series func(a *Algebra, s Series) Series

	// The other fields are for a function whose values can be generators.

	// Derivative returns that at x as a quotient, given the value there.
	Derivative func(a *Algebra, x, value Scalar) (num, den Scalar)
	// Cuts is the axis on which the branch cuts lie. Off them, f(conj(x)) is conj(f(x)).
	Cuts Axis
	// Singular vanishes where x is a pole or a branch point. It is nil for an entire function. If the
	// cuts are on the real axis, it is positive at the real x that are off them.
	Singular func(a *Algebra, x Scalar) Scalar
	// Phase returns exp(I*f(x)), if that is algebraic in x. Otherwise it is nil.
	Phase func(a *Algebra, x Scalar) Scalar
	// Continued is set for a solution of a differential equation. Its Cuts are then Rays, unless it is entire.
	Continued *Continued
	// Endless says that its derivatives bring in ever new functions, so that no finite frame holds them all.
	Endless bool

	// Special marks a special function. Several Functions may stand for one such, so compare their names.
	Special bool
	// Generic is set for a function that is not given.
	Generic *Generic
	// Parameters names those that come before the argument, and Params has their values. The first Upper of those
	// are the upper ones of a hypergeometric function. A Generic has all its arguments but the last there.
	Parameters []string
	Params     []Scalar
	Upper      int
}

// A Notation has the spellings of a function. They are those of a render.Notation.
type Notation struct{ LaTeX, Python, Mathematica, Maple string }

// An Axis is where a function has its branch cuts.
type Axis int

// The places for cuts.
const (
	NoCuts Axis = iota
	RealAxis
	ImaginaryAxis
	// Rays start at singular points anywhere in the plane. Enclose is not finite on a ball that meets one.
	Rays
)

// A Series is the argument or the value of a function that is being expanded. Package expand
// supplies it, and keeps track of the precision and of what was divided by. An operation that needs
// a term that is not known fails with work.ErrPrecision.
type Series interface {
	Add(Series) Series
	Sub(Series) Series
	Mul(Series) Series
	Div(Series) Series
	Neg() Series
	Inv() Series
	Plus(Scalar) Series
	Times(Scalar) Series
	Sqrt() Series
	Exp() Series
	Log() Series
	Conj() Series
	Re() Series
	Im() Series
	Abs() Series
	// Integral returns f of a power series, from f of its constant term and from 1/f' of the series.
	Integral(first Scalar, inverseSlope Series) Series
	// Substitute puts a series that vanishes at the point into a power series, of which it asks for as many
	// coefficients as matter.
	Substitute(coeffs func(count int) []Scalar) Series

	HasPole() bool
	// Leading returns the first nonzero coefficient, and Constant that of the power 0.
	Leading() Scalar
	Constant() Scalar
	// Sign returns the sign, beside the point, of a real scalar that is made of the coefficients.
	Sign(Scalar) int
}

// table is filled at the start, since its entries apply one another by name.
var table []*Function

func init() {
	table = slices.Concat(complexParts, exponentials, trigonometric, inverseTrigonometric)
	specialTable = slices.Concat(gammaFunctions, errorFunctions, besselFunctions, hypergeometricFunctions)
}

// Functions returns the elementary functions of the table, in the order of the manual. Specials has the others.
func Functions() []*Function { return slices.Clone(table) }

// FunctionNamed returns an entry of the table, or nil.
func FunctionNamed(name string) *Function {
	for _, f := range table {
		if f.Name == name {
			return f
		}
	}
	if s := specialNamed(name); s != nil {
		return s.bound(nil, nil, 0)
	}
	return nil
}

// Apply returns a function of x. The name must be in the table.
func (a *Algebra) Apply(function string, x Scalar) Scalar { return FunctionNamed(function).Value(a, x) }

// Atom returns f(x) as a generator, which no relation binds. The entry need not be in the table,
// but its name must be its own.
func (a *Algebra) Atom(f *Function, x Scalar) Scalar {
	g := Generator{Kind: KindFunction, Function: f, Arg: x}
	for _, p := range f.Params {
		g.paramSymbols = append(g.paramSymbols, a.Symbols(p)...)
	}
	name := f.key()
	if f.Generic != nil {
		// Derivatives sort after the function, and these after all others.
		name = fmt.Sprint("~", f.Generic.Name, f.Generic.Orders, name)
		g.Symbols = []string{GenericSymbol(f.Generic.Name)}
	}
	return a.intern(name+"("+x.key()+")", g)
}
