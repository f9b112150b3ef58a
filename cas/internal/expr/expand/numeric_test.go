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

// holds reports whether what the algebra assumed is true just beside the point.
func (g formulas) holds(assumptions []scalar.Scalar, at Point) bool {
	for _, p := range assumptions {
		s := Scalar(g.a, p, "x", at, number.Int(8))
		if z := g.sum(s, number.Frac(1, 1<<60)); z.Re.Sign() <= 0 || z.Im.Sign() != 0 {
			return false
		}
	}
	return true
}

// At 2^-100 from the point, a series through the second power must agree with its function to well
// over 200 bits. That tests every branch taken at a cut, too.
func TestSeriesApproximateTheirFunctions(t *testing.T) {
	compared := 0
	testseed.Run(t, 400, func(t *testing.T, rng *rand.Rand) {
		a, h := scalar.New(nil), number.Int(2).Pow(nil, -100)
		g, at, near := formulas{a: a, c: ball.New(nil, 3000), rng: rng}, Point{Infinite: true}, h.Inv()
		if n := rng.IntN(6); n > 0 {
			centre := number.Int([]int{0, 0, 0, 1, -1}[n-1])
			at, near = Point{Value: scalar.FromRat(centre)}, centre.Add(h)
		}
		g.x = formula{"x", a.Symbol("x"), g.c.Rat(near)}
		var f formula
		if work.Catch(func() { f = g.random(1 + rng.IntN(3)) }) != nil || f.value.Accuracy() < 1000 {
			return
		}
		var s *Series
		assumptions := a.TakeAssumptions()
		if err := work.Catch(func() {
			if g.holds(assumptions, at) {
				s = Scalar(a, f.exact, "x", at, number.Int(2))
			}
		}); err != nil && !refusal(err) {
			t.Fatalf("%s at %s: %v", f.text, place{"x", at}.describePoint(a), err)
		}
		if s == nil {
			return
		}
		compared++
		if gap := g.c.Sub(f.value, g.sum(s, h)); !gap.Re.Below(-205) || !gap.Im.Below(-205) {
			t.Errorf("%s at %s is %s, which is off by %v", f.text, s.describePoint(a), s.text(a), gap)
		}
	})
	t.Logf("%d series were compared", compared)
}

// refusal reports whether an error says that there is no series, or that the algebra cannot tell.
func refusal(err error) bool {
	return errors.Is(err, work.ErrUndecided) || strings.Contains(err.Error(), "has no series")
}
