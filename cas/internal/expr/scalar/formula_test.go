package scalar

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/cas/internal/work/testseed"
)

// A formula is one expression, both as a scalar and as its value at one point. The value comes from
// ball arithmetic alone, and owes nothing to the algebra.
type formula struct {
	text  string
	exact Scalar
	value ball.Complex
}

// formulas makes random ones from its leaves, by arithmetic and its functions.
type formulas struct {
	a         *Algebra
	c         ball.Context
	rng       *rand.Rand
	leaves    []formula
	functions []string
	point     map[string]Scalar
	last      string // the latest formula
}

const testBits = 400

var (
	algebraicFunctions = []string{"sqrt", "sqrt", "sqrt", "cbrt", "square", "conj", "re", "im", "abs"}
	allFunctions       = []string{"sqrt", "sqrt", "square", "conj", "re", "abs", "exp", "exp", "log", "log", "sin", "cos", "atan", "asin"}
)

func newFormulas(rng *rand.Rand, functions []string) *formulas {
	g := &formulas{a: New(work.NewMeter(work.DefaultLimits())), c: ball.New(nil, testBits), rng: rng, functions: functions, point: map[string]Scalar{}}
	for range 3 {
		g.leaves = append(g.leaves, g.rational([]int{-8, -3, -2, -1, 1, 1, 2, 2, 3, 4, 6, 12}[rng.IntN(12)], 1+rng.IntN(4)/3))
	}
	if rng.IntN(2) == 0 {
		g.leaves = append(g.leaves, formula{"I", g.a.I(), ball.I()})
	}
	return g
}

func (g *formulas) rational(n, d int) formula {
	q := number.Frac(n, d)
	return formula{"(" + q.String() + ")", FromRat(q), g.c.Rat(q)}
}

// withSymbols adds symbols of either sign. One named P is complex.
func (g *formulas) withSymbols(names ...string) *formulas {
	coordinate := func() formula { return g.rational((1+g.rng.IntN(300))*[]int{1, 1, -1}[g.rng.IntN(3)], 307/3) }
	for _, name := range names {
		at := coordinate()
		if name == "P" {
			g.a.DeclareComplex(name)
			at = g.combine('+', at, g.combine('*', coordinate(), formula{"I", g.a.I(), ball.I()}))
		}
		g.point[name] = at.exact
		g.leaves = append(g.leaves, slices.Repeat([]formula{{name, g.a.Symbol(name), at.value}}, 2)...)
	}
	return g
}

// withAngles adds pi, a root of unity and a cosine.
func (g *formulas) withAngles() *formulas {
	pi := formula{"pi", g.a.Pi(), g.c.Pi()}
	angle := g.combine('*', pi, g.rational(1+g.rng.IntN(6), []int{3, 4, 5, 6, 7, 8}[g.rng.IntN(6)]))
	g.leaves = append(g.leaves, g.apply("cos", angle), g.apply("exp", g.combine('*', angle, formula{"I", g.a.I(), ball.I()})))
	if slices.Contains(g.functions, "exp") {
		g.leaves = append(g.leaves, pi, angle)
	}
	return g
}

func (g *formulas) combine(op byte, u, v formula) formula {
	i := slices.Index([]byte("+-*/"), op)
	exact := []func(x, y Scalar) Scalar{g.a.Add, g.a.Sub, g.a.Mul, g.a.Div}[i]
	value := []func(z, w ball.Complex) ball.Complex{g.c.Add, g.c.Sub, g.c.Mul, g.c.Div}[i]
	g.last = fmt.Sprintf("(%s %c %s)", u.text, op, v.text)
	return formula{g.last, exact(u.exact, v.exact), value(u.value, v.value)}
}

func (g *formulas) apply(name string, u formula) formula {
	c, third := g.c, number.Frac(1, 3)
	g.last = name + "(" + u.text + ")"
	switch name {
	case "cbrt":
		return formula{u.text + "^(1/3)", g.a.PowRat(u.exact, third), c.PowRat(u.value, third)}
	case "square":
		return formula{"(" + u.text + "^2)", g.a.PowInt(u.exact, 2), c.PowInt(u.value, 2)}
	}
	f := map[string]func(ball.Complex) ball.Complex{
		"sqrt": c.Sqrt, "exp": c.Exp, "log": c.Log, "sin": c.Sin, "cos": c.Cos, "atan": c.Atan, "asin": c.Asin, "abs": c.Abs,
		"conj": ball.Complex.Conj,
		"re":   func(z ball.Complex) ball.Complex { return ball.Complex{Re: z.Re} },
		"im":   func(z ball.Complex) ball.Complex { return ball.Complex{Re: z.Im} },
	}[name]
	return formula{g.last, g.a.Apply(name, u.exact), f(u.value)}
}

func (g *formulas) random(depth int) formula {
	if depth == 0 {
		return g.leaves[g.rng.IntN(len(g.leaves))]
	}
	u := g.random(depth - 1)
	if g.rng.IntN(2) == 0 {
		return g.apply(g.functions[g.rng.IntN(len(g.functions))], u)
	}
	return g.combine("++-**/"[g.rng.IntN(6)], u, g.random(g.rng.IntN(depth)))
}

// at evaluates the form of x at the point, with no substitution.
func (g *formulas) at(x Scalar) ball.Complex {
	s := g.a.at(0, testBits)
	for name, value := range g.point {
		s.values[name] = s.scalar(value)
	}
	return s.tight(x)
}

// assumptionsHold reports whether all that the algebra has taken to be positive is so at the point.
func (g *formulas) assumptionsHold() bool {
	return !slices.ContainsFunc(g.a.TakeAssumptions(), func(x Scalar) bool {
		z := g.at(x)
		return z.Re.Sign() <= 0 || z.Im.Sign() != 0
	})
}

// agrees fails the test if x, which was made from f, has another value at the point.
func (g *formulas) agrees(t *testing.T, what string, f formula, x Scalar) {
	t.Helper()
	if got := g.at(x); g.assumptionsHold() && !got.Overlaps(f.value) {
		point := ""
		for name, value := range g.point {
			point += ", " + name + "=" + g.a.Brief(value)
		}
		t.Fatalf("%s %s%s is %s = %v, and should be %v", what, f.text, point, g.a.Brief(x), got.Complex128(), f.value.Complex128())
	}
}

// families are the kinds of formula on which each property is tested.
var families = []struct {
	name string
	make func(*rand.Rand) *formulas
}{
	{"radicals", func(rng *rand.Rand) *formulas { return newFormulas(rng, algebraicFunctions) }},
	{"angles", func(rng *rand.Rand) *formulas { return newFormulas(rng, algebraicFunctions).withAngles() }},
	{"constants", func(rng *rand.Rand) *formulas { return newFormulas(rng, allFunctions).withAngles() }},
	{"symbols", func(rng *rand.Rand) *formulas { return newFormulas(rng, algebraicFunctions).withSymbols("a", "b") }},
	{"functions", func(rng *rand.Rand) *formulas { return newFormulas(rng, allFunctions).withSymbols("a", "b") }},
	{"complex", func(rng *rand.Rand) *formulas { return newFormulas(rng, allFunctions).withSymbols("a", "P") }},
}

// forEachFamily runs a check, which may divide by zero or meet a question that the algebra declines.
// A random formula can need a field of enormous degree, so one that takes very many steps is declined too.
func forEachFamily(t *testing.T, count int, check func(t *testing.T, g *formulas)) {
	t.Helper()
	for _, family := range families {
		t.Run(family.name, func(t *testing.T) {
			declined, undefined := testseed.Tally(t, 5), testseed.Tally(t, 40)
			testseed.Run(t, count, func(t *testing.T, rng *rand.Rand) {
				g := family.make(rng)
				testseed.Bound(g.a.meter, 5_000_000, fmt.Errorf("too many steps: %w", work.ErrUndecided))
				err := work.Catch(func() { check(t, g) })
				if declined(errors.Is(err, work.ErrUndecided)) {
					t.Logf("%s: %v", g.last, err)
				} else if !undefined(errors.Is(err, work.ErrDivisionByZero)) && err != nil {
					t.Fatalf("%s: %v", g.last, err)
				}
			})
		})
	}
}
