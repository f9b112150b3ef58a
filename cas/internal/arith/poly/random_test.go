package poly

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/laurent/laurent/cas/internal/arith/number"
)

// A shape is a family of random polynomials.
type shape struct {
	vars, degree, terms, bits int
}

func pick[T any](rng *rand.Rand, choices ...T) T { return choices[rng.IntN(len(choices))] }

// anyShape favours the sizes at which a field, a digit or a word runs out.
func anyShape(rng *rand.Rand) shape {
	return shape{
		vars:   pick(rng, 1, 1, 2, 2, 3, 4, 8, 9, 21, 33, 70),
		degree: pick(rng, 1, 2, 3, 8, 63, 64, 127, 128, 20000),
		terms:  pick(rng, 1, 2, 3, 8, 30),
		bits:   pick(rng, 1, 3, 30, 31, 32, 57, 61, 62, 63, 64, 65, 127, 128, 300, 2500),
	}
}

func (s shape) names() []string {
	names := make([]string, s.vars)
	for i := range names {
		names[i] = fmt.Sprint("x", i)
	}
	return names
}

func (s shape) integer(rng *rand.Rand) number.Rat {
	n := new(big.Int)
	if rng.IntN(2) == 0 {
		n.Sub(n.Lsh(big.NewInt(1), uint(s.bits)), big.NewInt(rng.Int64N(2)))
	} else {
		for i := range 1 + rng.IntN(s.bits) {
			n.SetBit(n, i, rng.UintN(2))
		}
	}
	return pick(rng, number.FromInt(n), number.FromInt(n).Neg())
}

// poly returns a nonzero polynomial.
func (s shape) poly(rng *rand.Rand) *Poly {
	b, exps := NewBuilder(s.names()), make([]int, s.vars)
	for range s.terms/2 + 1 + rng.IntN(s.terms/2+1) {
		for v := range exps {
			if exps[v] = 0; rng.IntN(s.vars) < 4 {
				exps[v] = rng.IntN(s.degree + 1)
			}
		}
		b.Add(exps, s.integer(rng))
	}
	if p := b.Poly(); !p.IsZero() {
		return Scale(p, pick(rng, number.Int(1), number.Frac(-2, 3), number.Frac(1, 1<<62)))
	}
	return one
}

// naiveDot multiplies term by term with rationals.
func naiveDot(as, bs []*Poly) *Poly {
	var vars []string
	for i := range as {
		vars = union(union(vars, as[i].vars), bs[i].vars)
	}
	place := map[string]int{}
	for i, v := range vars {
		place[v] = i
	}
	sum := NewBuilder(vars)
	for i, a := range as {
		for ea, ca := range a.Terms() {
			for eb, cb := range bs[i].Terms() {
				exps := make([]int, len(vars))
				for k, e := range ea {
					exps[place[a.vars[k]]] += e
				}
				for k, e := range eb {
					exps[place[bs[i].vars[k]]] += e
				}
				sum.Add(exps, ca.Mul(cb))
			}
		}
	}
	return sum.Poly()
}

// valueAt evaluates at a point that depends only on the names.
func valueAt(p *Poly) uint64 {
	value, _ := p.EvalMod(number.Prime(3), func(v string) uint64 {
		h := uint64(1)
		for _, c := range v {
			h = (h + uint64(c)) * goldenRatio
		}
		return h
	})
	return value
}

func same(t *testing.T, what string, got, want *Poly) {
	t.Helper()
	if !Equal(got, want) || got.Key() != want.Key() || Compare(got, want) != 0 || fmt.Sprint(got.degrees) != fmt.Sprint(want.degrees) {
		t.Fatalf("%s: got %.600s, want %.600s", what, got, want)
	}
}

func integer(n int) *Poly { return Const(number.Int(n)) }

// linear returns c0 + c1*t + c2*x + c3*y + c4*z.
func linear(c0 int, cs ...int) *Poly {
	p := integer(c0)
	for i, c := range cs {
		p = Add(p, Scale(Var("txyz"[i:i+1]), number.Int(c)))
	}
	return p
}
