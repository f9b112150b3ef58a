package factor

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/poly/zx"
	"github.com/laurent/laurent/cas/internal/work"
)

// A knapsack finds which lifted factors belong together in polynomial time (van Hoeij 2002).
//
// The map g -> f*g'/g turns products into sums. It sends a true factor to a polynomial with small
// integer coefficients, and a mere p-adic factor to one whose coefficients look random. So, dividing
// one coefficient by the modulus, each lifted factor has a fraction x[i], and the sum of x[i] over
// a true factor is very near an integer. Each row of the lattice is a combination u of the lifted
// factors, followed by the distance of the sum of u[i]*x[i] from an integer, magnified, for each
// coefficient used so far. The 0-1 vectors of the true factors are short, so they stay in the lattice
// when long directions are removed, and in the end they span it.
//
// Only a few more binary digits of x go in at a time (Hart, van Hoeij and Novocin 2011), which keeps
// every entry within a word.
type knapsack struct {
	lifting
	basis  *lattice
	weight int64 // the scale of u, which balances it against the rounding errors
}

// digitBits is the number of binary digits that go in between two reductions.
const digitBits = 14

func recombineByLattice(l lifting) []zx.Poly {
	r := len(l.factors)
	k := knapsack{l, &lattice{meter: l.meter}, int64(math.Sqrt(float64(r))) + 1}
	for i := range r {
		row := make([]int64, r)
		row[i] = k.weight
		k.basis.rows = append(k.basis.rows, row)
	}
	for ; ; k.lifting = k.refined() {
		derivatives := k.logarithmicDerivatives()
		for _, c := range coefficientBounds(k.meter, k.f) {
			digits := (k.modulus.BitLen() - 1 - c.bits) / digitBits
			if digits < 2 {
				break
			}
			if factors, ok := k.feed(derivatives, c.index, digits); ok {
				return factors
			}
		}
	}
}

// logarithmicDerivatives returns f*g'/g for each lifted factor g.
func (l lifting) logarithmicDerivatives() []zx.Poly {
	derivatives := make([]zx.Poly, len(l.factors))
	l.meter.Parallel(len(derivatives), func(i int) {
		cofactor, _ := l.divRem(l.f, l.factors[i])
		derivatives[i] = l.signed(l.mul(cofactor, l.factors[i].Diff()))
	})
	return derivatives
}

// feed adds a column for one coefficient, and magnifies it until the factors are found or the
// digits run out.
func (k knapsack) feed(derivatives []zx.Poly, index, digits int) ([]zx.Poly, bool) {
	remainders := make([]*big.Int, len(derivatives))
	for i, d := range derivatives {
		remainders[i] = new(big.Int).Set(d[index])
	}
	k.basis.addDimension()
	for range digits {
		k.magnify(remainders)
		k.basis.reduce()
		if k.basis.removeLongerThan(k.squaredBound()) {
			if factors, ok := k.factorsOfClasses(); ok {
				return factors, true
			}
		}
	}
	return nil, false
}

// magnify shifts the next digit of each fraction into the last column. The fractions are
// remainders[i]/modulus, and stay within 1/2 of zero.
func (k knapsack) magnify(remainders []*big.Int) {
	digits := make([]int64, len(remainders))
	half := new(big.Int).Rsh(k.modulus, 1)
	var digit, shifted big.Int
	for i, x := range remainders {
		digit.DivMod(shifted.Add(shifted.Lsh(x, digitBits), half), k.modulus, x)
		x.Sub(x, half)
		digits[i] = digit.Int64()
	}
	for _, row := range k.basis.rows {
		requireFit(length(row) * float64(len(row)) * (1 << digitBits))
		last := len(row) - 1
		row[last] <<= digitBits
		for i, d := range digits {
			row[last] += row[i] / k.weight * d
		}
	}
}

// squaredBound bounds the squared length of the vector of a true factor. Each added column holds
// at most 1 for the true coefficient and 1/2 for the rounding of each fraction.
func (k knapsack) squaredBound() int64 {
	r, columns := int64(len(k.factors)), int64(len(k.basis.rows[0]))
	return k.weight*k.weight*r + (columns-r)*(r/2+2)*(r/2+2)
}

// factorsOfClasses groups the lifted factors that no row tells apart. A true factor is a union of
// these classes, so if every class gives a factor, those are irreducible.
func (k knapsack) factorsOfClasses() ([]zx.Poly, bool) {
	var classes [][]int
	for i := range k.factors {
		at := slices.IndexFunc(classes, func(class []int) bool {
			return !slices.ContainsFunc(k.basis.rows, func(row []int64) bool { return row[i] != row[class[0]] })
		})
		if at < 0 {
			at, classes = len(classes), append(classes, nil)
		}
		classes[at] = append(classes[at], i)
	}
	if len(classes) > len(k.basis.rows) {
		return nil, false
	}
	var factors []zx.Poly
	rest := k.lifting
	for _, class := range classes[1:] {
		g, cofactor, ok := rest.tryFactor(class)
		if !ok {
			return nil, false
		}
		factors, rest.f = append(factors, g), cofactor
	}
	return append(factors, rest.f), true
}

// A coefficientBound says that a coefficient of f*g'/g is below 2^bits for every true factor g.
type coefficientBound struct{ index, bits int }

// coefficientBounds returns the bounds, the best first.
//
// f*g'/g is the sum of f/(x - a) over the roots a of g. Coefficient j of that is the sum of
// f[i]*a^(i-j-1) over i > j, and also minus the same sum over i <= j. For any radius, the first form
// bounds it for the roots inside and the second for those outside; bisection finds where they meet.
func coefficientBounds(m *work.Meter, f zx.Poly) []coefficientBound {
	bounds := make([]coefficientBound, f.Degree()-1)
	reach := float64(factorBits(f, 0))
	for j := range bounds {
		m.Check()
		largestTerm := func(from, to int, logRadius float64) float64 {
			largest := math.Inf(-1)
			for i := from; i < to; i++ {
				if f[i].Sign() != 0 {
					largest = max(largest, float64(f[i].BitLen())+float64(float64(i-j-1)*logRadius))
				}
			}
			return largest
		}
		best := math.Inf(1)
		for lo, hi := -reach, reach; hi-lo > 1/float64(len(f)); {
			middle := (lo + hi) / 2
			inside, outside := largestTerm(j+1, len(f), middle), largestTerm(0, j+1, middle)
			if best = min(best, max(inside, outside)); inside < outside {
				lo = middle
			} else {
				hi = middle
			}
		}
		bounds[j] = coefficientBound{j, max(int(best), 0) + 2*bits.Len(uint(len(f))) + 2}
	}
	slices.SortStableFunc(bounds, func(a, b coefficientBound) int { return cmp.Compare(a.bits, b.bits) })
	return bounds
}
