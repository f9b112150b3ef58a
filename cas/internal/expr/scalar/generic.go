package scalar

import (
	"fmt"
	"hash/fnv"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Generic is a function that is not given, such as a potential V, or a partial derivative of one. It is taken
// to be analytic wherever it is used, and real for real arguments unless its symbol is complex. Its values and
// derivatives obey no relation.
//
// Its values depend on a symbol that stands for the function itself, and that no user can write. So V(0) is no
// number, and Subs gives the function as it gives a symbol, in provisos and series too.
type Generic struct {
	Name   string
	Orders []int // of the derivatives, one for each argument
}

const genericSuffix = "()"

// GenericSymbol returns the symbol that stands for the function of a name. Its value in Subs is an expression
// in the symbols that Slot returns, or the symbol of another such function.
func GenericSymbol(name string) string { return name + genericSuffix }

// IsGenericName reports whether a symbol stands for a function that is not given.
func IsGenericName(symbol string) bool { return strings.HasSuffix(symbol, genericSuffix) }

// UsersName returns the name that the user knows a symbol by, or the function that it stands for.
func UsersName(symbol string) string { return strings.TrimSuffix(symbol, genericSuffix) }

const slotPrefix = "argument#"

// Slot returns the symbol for an argument, counted from 0, of a function that takes so many. One that is
// real serves a function such as abs, whose form is right only for real arguments.
func Slot(i, count int, isReal bool) string {
	return fmt.Sprintf("%s%d,%t/%d", slotPrefix, i+1, isReal, count)
}

// IsSlot reports whether Slot returned a symbol.
func IsSlot(symbol string) bool { return strings.HasPrefix(symbol, slotPrefix) }

// Differentiated returns a derivative by an argument.
func (v *Generic) Differentiated(argument, times int) *Generic {
	orders := slices.Clone(v.Orders)
	orders[argument] += times
	return &Generic{v.Name, orders}
}

// Spelling returns what is written before the arguments: V, V' or derivative(V, 1, 0).
func (v *Generic) Spelling() string {
	if len(v.Orders) == 1 || slices.Max(v.Orders) == 0 {
		return v.Name + strings.Repeat("'", v.Orders[0])
	}
	text := "derivative(" + v.Name
	for _, n := range v.Orders {
		text += fmt.Sprint(", ", n)
	}
	return text + ")"
}

// Function returns v as a function of its last argument, given the others.
func (v *Generic) Function(params []Scalar) *Function {
	f, last := &Function{Name: v.Spelling(), Generic: v, Params: params, Endless: true}, len(params)
	f.Value = func(a *Algebra, x Scalar) Scalar { return a.Atom(f, x) }
	f.Enclose = func(ball.Context, ball.Complex) ball.Complex { return ball.Unbounded() }
	f.Derivative = func(a *Algebra, x, _ Scalar) (num, den Scalar) {
		return a.Atom(v.Differentiated(last, 1).Function(params), x), Int(1)
	}
	f.Series = func(a *Algebra, s Series) Series {
		at := v.Centre(s)
		return s.Plus(a.Neg(at)).Substitute(func(count int) []Scalar {
			coeffs, weight := make([]Scalar, count), number.Int(1)
			for k := range coeffs {
				coeffs[k] = a.Mul(FromRat(weight), a.Atom(v.Differentiated(last, k).Function(params), at))
				weight = weight.Div(number.Int(k + 1))
			}
			return coeffs
		})
	}
	return f
}

// Centre returns the constant term of an argument, and fails if that has a pole.
func (v *Generic) Centre(s Series) Scalar {
	if s.HasPole() {
		work.Fail("an argument of %s is infinite at this point, and nothing is known of %[1]s there. "+
			"Give the function, as in subs(f, %[1]s=exp)", v.Name)
	}
	return s.Constant()
}

func (g *Generator) isGeneric() bool { return g.Kind == KindFunction && g.Function.Generic != nil }

// Arguments returns those of a function that is not given, in their order.
func (g *Generator) Arguments() []Scalar { return append(slices.Clone(g.Function.Params), g.Arg) }

// isIndeterminate reports whether g is as free as a symbol. Distinct rational functions are distinct arguments,
// at which a generic function and its derivatives may have any values.
func (g *Generator) isIndeterminate() bool {
	return g.isGeneric() && g.Arg.IsPlain() && !slices.ContainsFunc(g.Function.Params, func(p Scalar) bool {
		return !p.IsPlain()
	})
}

// isInIndeterminates is IsPlain, but also allows values that are as free as symbols.
func (a *Algebra) isInIndeterminates(x Scalar) bool {
	return !slices.ContainsFunc(a.generatorsOf(x), func(g *Generator) bool {
		return g.Kind != KindSymbol && !g.isIndeterminate()
	})
}

// givenValue returns the value at some arguments of the function that a body gives.
func (a *Algebra) givenValue(v *Generic, body Scalar, args []Scalar) Scalar {
	count := len(args)
	if symbol, _ := body.Symbol(); IsGenericName(symbol) {
		other := &Generic{UsersName(symbol), v.Orders}
		return a.Atom(other.Function(args[:count-1]), args[count-1])
	}
	at, slots := map[string]Scalar{}, make([]string, count)
	for i, x := range args {
		isReal := a.Depends(body, Slot(i, count, true))
		if isReal {
			a.noteTacit(TacitNote{SelfConjugate, x})
			if !a.MayBeReal(x) {
				work.Fail("the function that is given for %s is not analytic, so it cannot take the complex "+
					"argument %s", v.Name, a.Brief(x))
			}
		}
		slots[i] = Slot(i, count, isReal)
		at[slots[i]] = x
	}
	for _, symbol := range a.Symbols(body) {
		if _, fits := at[symbol]; IsSlot(symbol) && !fits {
			_, takes, _ := strings.Cut(symbol, "/")
			work.Fail("the number of arguments of %s is %d here, but the function that is given for it takes %s",
				v.Name, count, takes)
		}
	}
	held := a.Aside().Holding() // a sign of the arguments is settled once they are put in
	for i, n := range v.Orders {
		for range n {
			body = held.Diff(body, slots[i])
		}
	}
	return a.Subs(body, at)
}

// standIn encloses, for a sample, one definite function in the place of v: a sum of exponentials, which the value
// of its symbol selects. So equal arguments give equal values whatever their forms, and integrals have values.
// At the usual sample the function and all its derivatives are positive, as symbols are.
func (s *sample) standIn(v *Generic, args []ball.Complex) (sum ball.Complex) {
	const terms, grain = 6, 1 << 30
	symbol, c := GenericSymbol(v.Name), s.c
	size := s.coordinate(symbol, symbol)
	usual := size.Equal(coordinate(symbol, 0))
	hash := fnv.New64a()
	hash.Write([]byte(size.String()))
	random := rand.New(rand.NewPCG(hash.Sum64(), uint64(len(args))))
	draw := func() number.Rat {
		if usual {
			return number.Frac(1+random.IntN(grain), grain)
		}
		return number.Frac(2*random.IntN(2*grain)+1-2*grain, grain)
	}
	for range terms {
		weight, exponent := size.Mul(draw()).Div(number.Int(terms)), ball.Complex{}
		for i, z := range args {
			rate := draw()
			weight = weight.Mul(rate.Pow(s.a.meter, v.Orders[i]))
			exponent = c.AddProduct(exponent, c.Rat(rate), z)
		}
		if s.a.IsComplex(symbol) {
			exponent = c.AddProduct(exponent, c.Rat(draw()), ball.I())
		}
		sum = c.AddProduct(sum, c.Rat(weight), c.Exp(exponent))
	}
	return sum
}

// conjugateGeneric notes that the function was taken to be real, which the one that is given later may not be.
func (a *Algebra) conjugateGeneric(g *Generator) Scalar {
	v := g.Function.Generic
	if a.IsComplex(GenericSymbol(v.Name)) {
		return a.heldConj(g)
	}
	a.noteTacit(TacitNote{SelfConjugate, a.rebuild(g, a.Re)})
	return a.rebuild(g, a.Conj)
}
