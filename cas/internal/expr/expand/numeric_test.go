package expand

import (
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/cas/internal/work/testseed"
)

// A formula is one function of x, both as a scalar and as a number at one point. The number owes
// nothing to the algebra.
type formula struct {
	text  string
	exact scalar.Scalar
	value ball.Complex
}

type formulas struct {
	a   *scalar.Algebra
	c   ball.Context
	rng *rand.Rand
	x   formula
}

func (g formulas) constant() formula {
	q := number.Int(g.rng.IntN(5) - 2)
	if g.rng.IntN(5) == 0 {
		return formula{"(" + q.String() + "*I)", g.a.Mul(scalar.FromRat(q), g.a.I()), g.c.Mul(g.c.Rat(q), ball.I())}
	}
	return formula{"(" + q.String() + ")", scalar.FromRat(q), g.c.Rat(q)}
}

func (g formulas) random(depth int) formula {
	a, c := g.a, g.c
	if depth == 0 {
		return []formula{g.x, g.x, g.constant()}[g.rng.IntN(3)]
	}
	u, v := g.random(depth-1), g.random(g.rng.IntN(depth))
	switch g.rng.IntN(9) {
	case 0, 1:
		return formula{"(" + u.text + " + " + v.text + ")", a.Add(u.exact, v.exact), c.Add(u.value, v.value)}
	case 2:
		return formula{"(" + u.text + "*" + v.text + ")", a.Mul(u.exact, v.exact), c.Mul(u.value, v.value)}
	case 3:
		return formula{"(" + v.text + "/" + u.text + ")", a.Div(v.exact, u.exact), c.Div(v.value, u.value)}
	}
	i := g.rng.IntN(7)
	name := []string{"exp", "log", "sqrt", "sin", "cos", "atan", "asin"}[i]
	f := []func(ball.Complex) ball.Complex{c.Exp, c.Log, c.Sqrt, c.Sin, c.Cos, c.Atan, c.Asin}[i]
	return formula{name + "(" + u.text + ")", a.Apply(name, u.exact), f(u.value)}
}

// sum evaluates the known terms of s where its local variable is h.
func (g formulas) sum(s *Series, h number.Rat) (total ball.Complex) {
	a, c := g.a, g.c
	log := a.Apply("log", scalar.FromRat(h))
	if s.at.Infinite {
		log = a.Neg(log)
	}
	for i, coeff := range s.scalars() {
		coeff = a.Subs(coeff, map[string]scalar.Scalar{logName: log})
		total = c.Add(total, c.Mul(a.Ball(coeff, 1500), c.PowRat(c.Rat(h), number.Frac(s.inT.Val+i, s.e))))
	}
	return total
}

// At 2^-100 from the point, a series through the second power must agree with its function to well
// over 200 bits. That tests every branch taken at a cut, too. The function takes no sign for granted.
func TestSeriesApproximateTheirFunctions(t *testing.T) {
	var problems, undefined, singular, undecided int
	testseed.Run(t, 400, func(t *testing.T, rng *rand.Rand) {
		problems++
		a, h, side := scalar.New(nil), number.Int(2).Pow(nil, -100), []Side{Both, Below}[rng.IntN(2)]
		g, at := formulas{a: a.Holding(), c: ball.New(nil, 3000), rng: rng}, Point{Infinite: true, Side: side}
		near := number.Int(at.Sign()).Div(h)
		if n := rng.IntN(6); n > 0 {
			centre := number.Int([]int{0, 0, 0, 1, -1}[n-1])
			at, near = Point{Value: scalar.FromRat(centre), Side: side}, centre.Add(near.Inv())
		}
		g.x = formula{"x", a.Symbol("x"), g.c.Rat(near)}
		var f formula
		err := work.Catch(func() { f = g.random(1 + rng.IntN(3)) })
		if err != nil || !f.value.IsZero() && f.value.Accuracy() < 1000 {
			undefined++
			return
		}
		var s *Series
		switch err := work.Catch(func() { s = Scalar(a, f.exact, "x", at, number.Int(2)) }); {
		case errors.Is(err, work.ErrUndecided):
			undecided++
		case err != nil && strings.Contains(err.Error(), "has no series"):
			singular++
		case err != nil:
			t.Fatalf("%s at %s: %v", f.text, place{"x", at}.describePoint(a), err)
		default:
			if gap := g.c.Sub(f.value, g.sum(s, h)); !gap.Re.Below(-205) || !gap.Im.Below(-205) {
				t.Errorf("%s at %s is %s, which is off by %v", f.text, s.describePoint(a), s.text(a), gap)
			}
		}
	})
	t.Logf("of %d functions, %d have no sharp value, %d no series, and %d are undecided",
		problems, undefined, singular, undecided)
	if slack := 2; undefined > problems/12+slack || singular > problems/9+slack || undecided > problems/50+slack {
		t.Error("too many functions were not compared")
	}
}
