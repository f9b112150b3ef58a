package ball

import (
	"math"
	"slices"
)

// A step along a curve is proved by Rouché's theorem. For a polynomial g(h) near the branch, write
//
//	F(g(h) + μ, t + h) = G0(h) + G1(h) μ + G2(h) μ² + ...
//
// If the linear term outweighs the others on |μ| = r for all |h| ≤ ρ, exactly one root stays within r of g, and
// so is analytic there. The terms of g are found one by one, for as long as they lengthen the step: two sheets
// that run close together need many. The substitutions cancel heavily, so they are made in exact integers.

const (
	// fineness is the binary logarithm of the room of a sheet, in the unit of μ.
	fineness = 26
	// settledUnits is the number of those units within which Newton's method puts the root.
	settledUnits = 16
)

// An expansion is F about a sheet, in the variables μ/2^yUnit and h/2^tUnit, and divided by 2^scale.
type expansion struct {
	Sheet
	yUnit, tUnit, scale int
	g                   intTable  // [j][k] is the coefficient of μ^j h^k
	branch              []Complex // the terms of g(h), in the unit of h
}

// A patch is the radius of a disc over which a sheet is within a quarter of room from the first terms of the branch.
type patch struct {
	reach, room bound
	terms       int
}

func (x *expansion) unit() bound { return pow2(x.yUnit) }

// expand finds the first term of the branch, for steps up to 2^tUnit.
func (s Sheet) expand(tUnit int) *expansion {
	for c := s.curve; ; {
		x := &expansion{Sheet: s, yUnit: s.room.e - fineness, tUnit: tUnit}
		x.centre()
		if x.settle() {
			return x
		}
		if c.bits *= 2; c.bits > maxIsolationBits {
			failToFollow()
		}
		c.rounded = c.coeffs(c.bits)
	}
}

// centre sets g to F(μ, t + h).
func (x *expansion) centre() {
	fine, rounded := x.At.lowestBit(x.tUnit), x.curve.rounded
	x.scale = math.MaxInt
	for i, row := range rounded {
		for j, z := range row {
			if !z.mid().IsZero() {
				x.scale = min(x.scale, z.lowestBit(math.MaxInt)+i*x.yUnit+j*fine)
			}
		}
	}
	t := complexIntOf(x.At, fine)
	x.g = make(intTable, len(rounded))
	for i, row := range rounded {
		terms := make([]complexInt, len(row))
		for j, z := range row {
			terms[j] = complexIntOf(z, x.scale-i*x.yUnit-j*fine)
		}
		translate(x.curve.meter, terms, t)
		for j, z := range terms {
			z.re.Lsh(z.re, uint(j*(x.tUnit-fine)))
			z.im.Lsh(z.im, uint(j*(x.tUnit-fine)))
		}
		if x.g[i] = terms; len(terms) == 0 {
			x.g[i] = []complexInt{newComplexInt()}
		}
	}
}

// settle runs Newton's method over the point itself, and reports whether that is proved to give the sheet's root.
func (x *expansion) settle() bool {
	column := make([]complexInt, len(x.g))
	for j, row := range x.g {
		column[j] = row[0].clone()
	}
	root, change := newComplexInt(), complexIntOf(x.guess, x.yUnit)
	for range 2 * fineness {
		translate(x.curve.meter, column, change)
		root.re.Add(root.re, change.re)
		root.im.Add(root.im, change.im)
		if change = correction(column[0], column[1]); change.upper().less(pow2(1)) {
			break
		}
	}
	y, near := root.times2To(x.yUnit), x.unit().times(settledUnits)
	sizes := make([]bound, len(column))
	for j, z := range column {
		sizes[j] = z.upper()
	}
	sizes[0] = sizes[0].add(x.curve.errorWithin(y.upper().add(near), x.At.upper()).shift(-x.scale))
	sizes[1] = bound{}
	if !outweighs(column[1].lower(), sizes, above(settledUnits, 0)) ||
		!x.curve.exact().Sub(y, x.guess).upper().add(near).less(x.room) {
		return false
	}
	x.g.substitute(x.curve.meter, root, 0)
	x.branch = []Complex{y}
	return true
}

// outweighs reports whether slope*r is greater than the sum of sizes[j]*r^j.
func outweighs(slope bound, sizes []bound, r bound) bool {
	return majorant(sizes, r).less(slope.mulBelow(r))
}

func majorant(sizes []bound, r bound) (sum bound) {
	for _, size := range slices.Backward(sizes) {
		sum = sum.mul(r).add(size)
	}
	return sum
}

// extend adds a term to the branch. Floats give only its first bits, so a long one takes several rounds.
func (x *expansion) extend() {
	k, c := len(x.branch), x.curve.exact()
	var term Complex
	for k < len(x.g[0]) {
		change := correction(x.g[0][k], x.g[1][0])
		x.g.substitute(x.curve.meter, change, k)
		term = c.Add(term, change.times2To(x.yUnit))
		if change.upper().less(pow2(48)) {
			break
		}
	}
	x.branch = append(x.branch, term)
}

// patch extends the branch until its step is longer than wanted, or another term gains little.
func (x *expansion) patch(wanted bound) (best patch) {
	const mostTerms, worthwhile = 32, 1.4
	for len(x.branch) < mostTerms {
		x.extend()
		p, previous := x.longestStep(), best.reach
		if best.reach.less(p.reach) {
			best = p
		}
		if wanted.less(best.reach) || p.reach.less(previous.mul(above(worthwhile, 0))) {
			break
		}
	}
	if best.reach.isZero() {
		failToFollow()
	}
	return best
}

// longestStep tries ever shorter steps with the terms that the branch has.
func (x *expansion) longestStep() patch {
	sizes := make([][]bound, len(x.g))
	for j, row := range x.g {
		sizes[j] = make([]bound, len(row))
		for k, z := range row {
			sizes[j][k] = z.upper()
		}
	}
	sizes[1][0] = bound{}
	for e := 0; e > -maxIsolationBits; e -= 1 - e/8 {
		p, ok := x.prove(sizes, pow2(e))
		if !ok {
			continue
		}
		if longer, ok := x.prove(sizes, pow2(e).mul(above(1.5, 0))); ok && e < 0 {
			return longer
		}
		return p
	}
	return patch{}
}

// prove looks for a room in which Rouché's theorem holds for |h| ≤ rho, in their units. G0 counts four times,
// so that it holds in a quarter of that room too.
func (x *expansion) prove(sizes [][]bound, rho bound) (patch, bool) {
	const largest, smallest = fineness + 2, fineness - 12
	var height bound
	for _, term := range slices.Backward(x.branch) {
		height = height.mul(rho).add(term.upper())
	}
	reach, bounds := rho.shift(x.tUnit), make([]bound, len(sizes))
	for j, row := range sizes {
		bounds[j] = majorant(row, rho)
	}
	rounding := x.curve.errorWithin(height.add(x.unit().shift(largest)), x.At.upper().add(reach))
	bounds[0] = bounds[0].add(rounding.shift(-x.scale)).shift(2)
	slope := x.g[1][0].lower()
	for e := largest; e >= smallest && bounds[1].less(slope); e-- {
		if outweighs(slope, bounds, pow2(e)) {
			return patch{reach, x.unit().shift(e), len(x.branch)}, true
		}
	}
	return patch{}, false
}

// sheetAt returns the sheet over an exact point of a patch.
func (x *expansion) sheetAt(t Complex, p patch) Sheet {
	c := x.curve.exact()
	h := c.Sub(t, x.At).shift(-x.tUnit)
	var guess Complex
	for _, term := range slices.Backward(x.branch[:p.terms]) {
		guess = c.mulAdd(guess, h, term)
	}
	return Sheet{x.curve, t, guess, p.room, p.reach}
}

// correction returns about -value/slope.
func correction(value, slope complexInt) complexInt {
	return complexIntOf(roughOf(value.times2To(0)).mul(roughOf(slope.times2To(0)).inv()).exact().Neg(), 0)
}
