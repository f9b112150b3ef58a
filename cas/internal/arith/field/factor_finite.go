package field

import (
	"math/big"
	"math/rand/v2"
)

// order returns the characteristic and the number of elements of a finite field.
func (e *Extension) order() (p uint64, q *big.Int) {
	ground := Ground(e).(*Prime)
	p = ground.modulus.P
	return p, new(big.Int).Exp(new(big.Int).SetUint64(p), big.NewInt(int64(RelativeDegree(ground, e))), nil)
}

// squareFreeOfPower decomposes a polynomial in x^p over a finite field with q elements. It is a
// p-th power, and the p-th root of a coefficient is its power q/p.
func (e *Extension) squareFreeOfPower(f Poly) []PolyPower {
	p, q := e.order()
	exponent := q.Quo(q, new(big.Int).SetUint64(p))
	var root Poly
	for i := 0; i < len(f); i += int(p) {
		root = append(root, bigPow(e, f[i], exponent))
	}
	parts := SquareFree(e, root)
	for i := range parts {
		parts[i].Exp *= int(p)
	}
	return parts
}

// splitFinite factors the square-free f over a finite field (Cantor and Zassenhaus 1981).
// The product of the irreducible polynomials whose degree divides d is x^(q^d) - x.
func (e *Extension) splitFinite(f Poly) []Poly {
	_, q := e.order()
	r, remainders := PolysOver(e), Extend(e, f)
	var factors []Poly
	x := remainders.Gen()
	for d, power := 1, x; 2*d <= f.Degree(); d++ {
		power = bigPow(remainders, power, q)
		if block := r.GCD(f, remainders.Sub(power, x).(Poly)); block.Degree() > 0 {
			factors, f = append(factors, e.splitEqualDegree(block, d)...), r.Quo(f, block)
		}
	}
	if f.Degree() > 0 {
		factors = append(factors, f)
	}
	return factors
}

// splitEqualDegree separates factors that all have degree d. The trace of a random remainder is a
// random element of the prime field modulo each, and whether that is a square splits them.
func (e *Extension) splitEqualDegree(f Poly, d int) []Poly {
	if f.Degree() == d {
		return []Poly{f}
	}
	r, remainders, ground := PolysOver(e), Extend(e, f), Ground(e).(*Prime)
	p, rng := ground.modulus.P, rand.New(rand.NewPCG(uint64(len(f)), 1))
	coordinates := make([]Elem, RelativeDegree(ground, remainders))
	for {
		for i := range coordinates {
			coordinates[i] = rng.Uint64N(p)
		}
		conjugate, trace := FromCoordinates(ground, remainders, coordinates), remainders.Zero()
		for range d * RelativeDegree(ground, e) {
			trace, conjugate = remainders.Add(trace, conjugate), Pow(remainders, conjugate, int(p))
		}
		g := r.GCD(f, r.Sub(Pow(remainders, trace, int(p/2)).(Poly), r.One()))
		if 0 < g.Degree() && g.Degree() < f.Degree() {
			return append(e.splitEqualDegree(g, d), e.splitEqualDegree(r.Quo(f, g), d)...)
		}
	}
}

func bigPow(k Field, a Elem, n *big.Int) Elem {
	power := k.One()
	for i := n.BitLen() - 1; i >= 0; i-- {
		if power = k.Mul(power, power); n.Bit(i) == 1 {
			power = k.Mul(power, a)
		}
	}
	return power
}
