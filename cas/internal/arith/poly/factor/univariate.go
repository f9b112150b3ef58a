package factor

import (
	"math/big"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly/zp"
	"github.com/laurent/laurent/cas/internal/arith/poly/zx"
	"github.com/laurent/laurent/cas/internal/work"
)

// factorDense returns the irreducible factors of f, which is square-free and primitive, with a
// positive leading coefficient and a constant term.
func factorDense(m *work.Meter, f zx.Poly) []zx.Poly {
	if factors, ok := factorCyclotomic(m, f); ok {
		return factors
	}
	stride := strideOf(f)
	if stride == 1 || f.Degree() <= 4 {
		return factorByLifting(m, f)
	}
	// f(x) = g(x^stride), and the factors of g split f at less cost.
	var factors []zx.Poly
	for _, g := range factorDense(m, f.Deflate(stride)) {
		if staysIrreducible(m, g, stride) {
			factors = append(factors, g.Inflate(stride))
		} else {
			factors = append(factors, factorByLifting(m, g.Inflate(stride))...)
		}
	}
	return factors
}

// staysIrreducible tries to show that g(x^q) is, for an irreducible g and a prime q. That is so unless a
// root of g is a q-th power in its field (Capelli). Then its norm would be one modulo every prime, and
// so would each simple root of an image of g.
func staysIrreducible(m *work.Meter, g zx.Poly, q int) bool {
	for p, tried := uint64(1+2*q*firstPrime), 0; tried < 4*primesCompared; p += uint64(2 * q) {
		if !number.IsPrime(p) {
			continue
		}
		r := zp.Over(m, number.NewModulus(p))
		a := g.Residues(r.Mod)
		if tried++; len(a) < len(g) || a[0] == 0 {
			continue
		}
		isNoPower := func(x uint64) bool { return r.Mod.Pow(x, (p-1)/uint64(q)) != 1 }
		norm := r.Mod.Mul(a[0], r.Mod.Inv(a[g.Degree()]))
		if g.Degree()%2 == 1 {
			norm = r.Mod.Neg(norm)
		}
		if isNoPower(norm) || r.IsSquareFree(a) && slices.ContainsFunc(r.Roots(a), isNoPower) {
			return true
		}
	}
	return false
}

// strideOf returns the least prime that divides every exponent of f, or 1.
func strideOf(f zx.Poly) int {
	gcd := 0
	for i, c := range f {
		if c.Sign() != 0 {
			gcd = number.GCDInt(gcd, i)
		}
	}
	if gcd == 1 {
		return 1
	}
	return primeDivisors(gcd)[0]
}

// factorByLifting factors modulo a prime, lifts the factors, and finds which belong together.
func factorByLifting(m *work.Meter, f zx.Poly) []zx.Poly {
	switch {
	case f.Degree() == 1 || isEisenstein(f):
		return []zx.Poly{f}
	case f.Degree() == 2:
		return factorQuadratic(m, f)
	}
	r, image, degrees := choosePrime(m, f)
	if degrees.Irreducible() {
		return []zx.Poly{f}
	}
	var factors []zp.Poly
	for _, block := range image {
		factors = append(factors, r.EqualDegree(block)...)
	}
	return recombine(lift(r, f, factors, factorBits(f, f.Degree())+1), degrees)
}

// isEisenstein tries Eisenstein's criterion on a primitive f, at the primes that are cheap to find.
func isEisenstein(f zx.Poly) bool {
	common := f[0]
	if !common.IsInt64() {
		return false
	}
	for _, c := range f[:f.Degree()] {
		common = number.GCD(common, c)
	}
	if common.BitLen() > 20 {
		return false
	}
	for _, p := range primeDivisors(int(common.Int64())) {
		if f[0].Int64()%int64(p*p) != 0 {
			return true
		}
	}
	return false
}

func factorQuadratic(m *work.Meter, f zx.Poly) []zx.Poly {
	c, b, twiceA := f[0], f[1], new(big.Int).Lsh(f[2], 1)
	discriminant := new(big.Int).Mul(twiceA, c)
	discriminant.Sub(new(big.Int).Mul(b, b), discriminant.Lsh(discriminant, 1))
	if discriminant.Sign() < 0 {
		return []zx.Poly{f}
	}
	root := new(big.Int).Sqrt(discriminant)
	if new(big.Int).Mul(root, root).Cmp(discriminant) != 0 {
		return []zx.Poly{f}
	}
	return []zx.Poly{
		zx.Poly{new(big.Int).Sub(b, root), twiceA}.Primitive(m),
		zx.Poly{new(big.Int).Add(b, root), twiceA}.Primitive(m),
	}
}

const (
	// firstPrime is large enough that few primes from there on divide a discriminant, and small
	// enough that p-th powers are cheap.
	firstPrime = 67
	// primesCompared is how many images are compared, at most.
	primesCompared = 5
)

// choosePrime returns the image of f with the fewest factors among several that are square-free
// and of full degree, and what they all say of the degrees of the true factors.
func choosePrime(m *work.Meter, f zx.Poly) (best zp.Ring, image []zp.Block, degrees zp.Degrees) {
	degrees = zp.AnyDegree(f.Degree())
	fewest := len(f)
	for p, seen := uint64(firstPrime), 0; seen < primesCompared && !degrees.Irreducible(); p += 2 {
		if !number.IsPrime(p) {
			continue
		}
		r := zp.Over(m, number.NewModulus(p))
		a := f.Residues(r.Mod)
		if len(a) < len(f) || !r.IsSquareFree(a) {
			continue
		}
		blocks, count := r.DistinctDegree(a), 0
		for _, b := range blocks {
			count += b.Count()
		}
		if count < fewest {
			best, image, fewest = r, blocks, count
		}
		degrees = degrees.Narrow(blocks)
		seen++
	}
	return best, image, degrees
}
