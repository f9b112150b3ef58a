package ode

import (
	"math/big"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly/zx"
	"github.com/laurent/laurent/cas/internal/work"
)

// An integerRecurrence is a recurrence over Q without logarithms, cleared of denominators:
//
//	divisor(n - first) W_n = adjugate(n - first) Σ steps[j](n - j) W_(n-j).
//
// The terms that it still needs share one denominator, so a step multiplies long integers by short
// ones only, and takes no gcd of two long ones.
type integerRecurrence struct {
	meter    *work.Meter
	first    int
	steps    []integerMatrix
	adjugate integerMatrix
	divisor  zx.Poly
}

// An integerMatrix lists the nonzero entries of each row of a matrix of polynomials.
type integerMatrix [][]integerEntry

type integerEntry struct {
	col  int
	poly zx.Poly
}

// extendOverIntegers is extend for such a recurrence.
func (r *recurrence) extendOverIntegers(prec int) {
	k, z := r.nilpotent.K, r.overIntegers()
	rows, cols := r.op[0].Rows, r.nilpotent.Cols
	terms := slices.Clone(r.terms)
	for len(terms) < prec {
		terms = append(terms, matrix.Zero(k, rows, cols))
	}
	k.Meter().Parallel(cols, func(col int) { z.run(terms, col) })
	r.terms = terms
}

func (r *recurrence) overIntegers() *integerRecurrence {
	z := &integerRecurrence{meter: r.nilpotent.K.Meter(), first: len(r.terms)}
	adjugate, divisor := r.op.invertLeading(z.first)
	steps := make([][]*matrix.Matrix, r.op.span())
	for j := 1; j < len(steps); j++ {
		for _, c := range r.op {
			steps[j] = append(steps[j], c.Coeff(j))
		}
	}
	stepScale, adjugateScale := commonDenominator(slices.Concat(steps...)), commonDenominator(adjugate)
	for _, step := range steps {
		z.steps = append(z.steps, cleared(step, stepScale.Neg()))
	}
	nums, den := number.CommonDenominator(field.Rats(field.Map(divisor, func(c field.Elem) field.Elem {
		return c.(number.Rat).Mul(stepScale).Mul(adjugateScale)
	})))
	z.adjugate, z.divisor = cleared(adjugate, adjugateScale.Mul(number.FromInt(den))), nums
	return z
}

// invertLeading returns the inverse of P_0(first + s), as polynomials in s over one denominator.
// Unless P_0 has size 1, it is a pencil P_0(first) (1 - sE). The inverse is then a geometric series,
// which the reversed minimal polynomial of E cuts short. At an irregular point E has a low rank.
func (op operator) invertLeading(first int) (adjugate []*matrix.Matrix, divisor []field.Elem) {
	k, n := op[0].K, op[0].Rows
	if n == 1 {
		divisor = field.Zeros(k, len(op))
		for l := range op {
			if c := op.taylor(0, first, l); c != nil {
				divisor[l] = c.At(0, 0)
			}
		}
		return []*matrix.Matrix{matrix.Identity(k, 1)}, divisor
	}
	inverse := op.taylor(0, first, 0).Inverse()
	e := inverse.Mul(op[1].Coeff(0)).Neg()
	divisor = minimalPolynomial(e)
	slices.Reverse(divisor)
	adjugate = []*matrix.Matrix{inverse}
	for i := 1; i < len(divisor)-1; i++ {
		adjugate = append(adjugate, e.Mul(adjugate[i-1]).Add(inverse.Scale(divisor[i])))
	}
	return adjugate, divisor
}

// minimalPolynomial returns the first relation among the powers of a.
func minimalPolynomial(a *matrix.Matrix) field.Poly {
	power := matrix.Identity(a.K, a.Rows)
	for powers := [][]field.Elem{power.Data}; ; {
		power = power.Mul(a)
		powers = append(powers, power.Data)
		if kernel := matrix.FromColumns(a.K, len(a.Data), powers...).Kernel(); kernel.Cols > 0 {
			return kernel.Col(0)
		}
	}
}

func commonDenominator(cs []*matrix.Matrix) number.Rat {
	den := big.NewInt(1)
	for _, c := range cs {
		den = number.LCM(den, c.Denominator())
	}
	return number.FromInt(den)
}

// cleared returns a multiple of the polynomial with these coefficients, which must be integral.
func cleared(coeffs []*matrix.Matrix, scale number.Rat) integerMatrix {
	if len(coeffs) == 0 {
		return nil
	}
	rows := make(integerMatrix, coeffs[0].Rows)
	for i := range rows {
		for j := range coeffs[0].Cols {
			var poly zx.Poly
			for _, c := range slices.Backward(coeffs) {
				if q := c.At(i, j).(number.Rat); poly != nil || !q.IsZero() {
					poly = slices.Insert(poly, 0, q.Mul(scale).Num())
				}
			}
			if poly != nil {
				rows[i] = append(rows[i], integerEntry{j, poly})
			}
		}
	}
	return rows
}

// addTo adds the product of a(n) and v to the sums.
func (a integerMatrix) addTo(sums []number.IntSum, n int, v []*big.Int) {
	var scratch big.Int
	at := big.NewInt(int64(n))
	for i, row := range a {
		for _, e := range row {
			if v[e.col].Sign() != 0 {
				sums[i].AddProduct(e.poly.At(at, &scratch), v[e.col])
			}
		}
	}
}

func take(sums []number.IntSum) []*big.Int {
	v := make([]*big.Int, len(sums))
	for i := range sums {
		v[i] = sums[i].Take()
	}
	return v
}

// run fills in one column of the terms from the first on.
func (z *integerRecurrence) run(terms []*matrix.Matrix, col int) {
	rows := len(z.adjugate)
	window, den := z.seed(terms, col)
	var c canceller
	base, sums := den, make([]number.IntSum, rows)
	for n := z.first; n < len(terms); n++ {
		z.meter.Report("series terms", n, len(terms))
		for j, w := range window {
			z.steps[j+1].addTo(sums, n-j-1, w)
		}
		z.adjugate.addTo(sums, n-z.first, take(sums))
		w := take(sums)
		growth := c.cancel(w, z.divisor.At(big.NewInt(int64(n-z.first)), new(big.Int)))
		den, base = new(big.Int).Mul(den, growth), number.LCM(base, growth)
		work.Within(float64(den.BitLen()), z.meter.Limits().Bits, "bits", "the number of bits in a term")
		for i, q := range c.lowestTerms(w, den, base) {
			terms[n].Set(i, col, q)
		}
		window = slices.Insert(window, 0, w)[:len(window)]
		for j := 1; j < len(window); j++ {
			window[j] = zx.Poly(window[j]).Scale(growth)
		}
	}
}

// seed returns a column of the last known terms, the latest first, over one denominator.
func (z *integerRecurrence) seed(terms []*matrix.Matrix, col int) (window [][]*big.Int, den *big.Int) {
	rows := len(z.adjugate)
	known := make([]number.Rat, rows*(len(z.steps)-1))
	for i := range known {
		if n := z.first - 1 - i/rows; n >= 0 && terms[n] != nil {
			known[i] = terms[n].At(i%rows, col).(number.Rat)
		}
	}
	nums, den := number.CommonDenominator(known)
	return slices.Collect(slices.Chunk(nums, rows)), den
}
