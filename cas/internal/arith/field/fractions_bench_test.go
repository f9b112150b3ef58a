package field_test

import (
	"testing"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/poly"
)

// BenchmarkPerturbationSums runs the Rayleigh-Schroedinger recursion on a symmetric 3x3 matrix.
func BenchmarkPerturbationSums(b *testing.B) {
	k := field.NewFractions(nil, nil)
	s := func(name string) field.Elem { return k.FromPoly(poly.Var(name)) }
	o := k.Zero()
	levels := []field.Elem{s("E"), o, k.Neg(s("D"))}
	rows := [][]field.Elem{ // the first order, then the second
		{o, s("b"), s("c"), s("a"), o, o},
		{s("b"), o, o, o, s("d"), s("e")},
		{s("c"), o, o, o, s("e"), s("f")},
	}
	for b.Loop() {
		for i := range levels {
			vectors, shifts := [][]field.Elem{field.Zeros(k, 3), field.Zeros(k, 3)}, []field.Elem{}
			vectors[1][i] = k.One()
			for n := 1; n <= 16; n++ {
				known, next := append(vectors[n][:3:3], vectors[n-1]...), field.Zeros(k, 3)
				for r := range next {
					if r != i {
						left, right := rows[r][:6:6], known[:6:6]
						for j, shift := range shifts {
							left, right = append(left, shift), append(right, vectors[n-j][r])
						}
						next[r] = field.Div(k, k.Dot(left, right), k.Sub(levels[i], levels[r]))
					}
				}
				vectors, shifts = append(vectors, next), append(shifts, k.Neg(k.Dot(rows[i], known)))
			}
		}
	}
}

// BenchmarkRiccatiSums runs the WKB recursion for a quartic potential.
func BenchmarkRiccatiSums(b *testing.B) {
	k := field.NewFractions(nil, nil)
	x := k.FromPoly(poly.Var("x"))
	v := k.Add(field.Pow(k, x, 4), k.Add(k.Mul(x, x), k.One()))
	for b.Loop() {
		s := []field.Elem{k.One()}
		for n := 1; n <= 40; n++ {
			t := k.Diff(s[n-1], "x")
			if n%2 == 1 {
				t = k.Add(t, field.Div(k, k.Mul(s[n-1], k.Diff(v, "x")), k.Add(v, v)))
			}
			var left, right [2][]field.Elem
			for j := 1; j < n; j++ {
				even := 1 - (j|(n-j))&1
				left[even], right[even] = append(left[even], s[j]), append(right[even], s[n-j])
			}
			t = k.Add(t, k.Add(k.Dot(left[0], right[0]), k.Mul(v, k.Dot(left[1], right[1]))))
			if n%2 == 0 {
				t = field.Div(k, t, v)
			}
			s = append(s, field.Div(k, t, field.Int(k, -2)))
		}
	}
}
