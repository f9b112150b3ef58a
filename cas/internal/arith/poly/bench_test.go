package poly

import (
	"fmt"
	"math/rand/v2"
	"testing"
)

func BenchmarkMul(b *testing.B) {
	for _, s := range []shape{
		{2, 1, 2, 3}, {3, 2, 6, 8}, {8, 3, 30, 20}, {8, 3, 1000, 20}, {8, 20, 1000, 20}, {40, 3, 500, 20},
		{1, 40, 200, 300}, {1, 200, 1000, 1000}, {1, 1000, 5000, 50}, {1, 1000, 5000, 1000}, {1, 30000, 100000, 50},
		{1, 20, 100, 50000}, {2, 60, 10000, 200},
	} {
		b.Run(fmt.Sprint(s), func(b *testing.B) {
			rng := rand.New(rand.NewPCG(1, 1))
			x, y := s.poly(rng), s.poly(rng)
			for b.Loop() {
				Mul(nil, x, y)
			}
		})
	}
}

func BenchmarkSmall(b *testing.B) {
	x, y := linear(1, 2, 0, 3), product(linear(0, 1, 1), linear(5, 0, 1, 1))
	xy, xx := product(x, y), product(x, x)
	for name, f := range map[string]func(){
		"Add":       func() { Add(x, y) },
		"Mul":       func() { Mul(nil, x, y) },
		"Dot":       func() { Dot(nil, []*Poly{x, y}, []*Poly{x, y}) },
		"DivExact":  func() { DivExact(nil, xy, x) },
		"Coprime":   func() { GCD(nil, xx, y) },
		"GCD":       func() { GCD(nil, xx, xy) },
		"Resultant": func() { Resultant(nil, xx, y, "t") },
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				f()
			}
		})
	}
}

func BenchmarkDenseProduct(b *testing.B) {
	for b.Loop() {
		f := Pow(nil, linear(1, 1, 1, 1, 1), 20)
		Mul(nil, f, Add(f, one))
	}
}

func BenchmarkDenseGCD(b *testing.B) {
	for b.Loop() {
		c := Add(Pow(nil, linear(1, 4, 1, 2, 3), 14), one)
		f := Mul(nil, c, Add(Pow(nil, linear(2, -1, 1, -1, 1), 14), integer(3)))
		g := Mul(nil, c, Add(Pow(nil, linear(3, 2, -1, 1, 1), 14), integer(5)))
		GCD(nil, f, g)
	}
}

func BenchmarkResultant(b *testing.B) {
	for _, s := range []shape{{1, 100, 400, 20}, {2, 12, 400, 8}, {3, 5, 400, 8}, {5, 3, 10, 4}} {
		b.Run(fmt.Sprint(s), func(b *testing.B) {
			rng := rand.New(rand.NewPCG(1, 1))
			x, y := s.poly(rng), s.poly(rng)
			for b.Loop() {
				Resultant(nil, x, y, "x0")
			}
		})
	}
}

func BenchmarkGCD(b *testing.B) {
	for _, s := range []shape{{1, 2000, 4000, 20}, {1, 50, 200, 5000}, {2, 40, 3000, 100}, {4, 30, 100, 20}, {10, 8, 100, 20}, {40, 3, 40, 20}} {
		b.Run(fmt.Sprint(s), func(b *testing.B) {
			rng := rand.New(rand.NewPCG(1, 1))
			g := s.poly(rng)
			x, y := product(g, s.poly(rng)), product(g, s.poly(rng))
			for b.Loop() {
				GCD(nil, x, y)
			}
		})
	}
}
