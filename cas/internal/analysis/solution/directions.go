package solution

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/stokes"
	"github.com/laurent/laurent/cas/internal/work"
)

// A compass has the singular directions of an irregular point exactly. The solver counts angles in w = 1/t^k, and the
// user in the base of the formal solutions.
type compass struct {
	*local
	*stokes.Pattern
	// q has the coefficient of 1/t^l in each exponential part, at l-1.
	q [][]scalar.Scalar
	// rate is the angle of w for a unit angle of the base.
	rate number.Rat
}

// newCompass fails unless the point has one level.
func (l *local) newCompass() *compass {
	e, degree := 1, 1
	for _, f := range l.first {
		e = number.LCMInt(e, f.Source.Ramification)
	}
	for _, f := range l.first {
		degree = max(degree, -min(f.Source.Q.Val, 0)*e/f.Source.Ramification)
	}
	k := &compass{local: l, Pattern: &stokes.Pattern{Ramification: e}}
	k.q = seq.Map(l.first, func(f *equation.Solution) []scalar.Scalar {
		q := make([]scalar.Scalar, degree)
		for i, coeff := range f.Source.Q.Coef {
			q[-(f.Source.Q.Val+i)*e/f.Source.Ramification-1] = f.Frame.Out(coeff)
		}
		return q
	})
	pairs := k.findLevel()
	if k.rate = number.Frac(k.Level, e); !l.at.Infinite {
		k.rate = k.rate.Neg()
	}
	k.enclose(pairs)
	k.sort(pairs)
	return k
}

// findLevel returns the pairs of solutions whose exponential parts differ, each once.
func (k *compass) findLevel() (pairs []stokes.Pair) {
	var levels []int
	for j, y := range k.q {
		for i, x := range k.q[:j] {
			level := len(x)
			for level > 0 && k.Alg.Order(x[level-1], y[level-1]) == 0 {
				level--
			}
			if level > 0 {
				pairs, levels = append(pairs, stokes.Pair{I: i, J: j}), append(levels, level)
			}
		}
	}
	slices.Sort(levels)
	if levels = slices.Compact(levels); len(levels) > 1 {
		names := seq.Map(levels, func(level int) string { return number.Frac(level, k.Ramification).String() })
		work.Fail("the point %s has several levels, %s and %s: the exponential parts of its solutions differ in those "+
			"powers. Only one level can be summed. Start from another point, or factor the equation",
			k.describe(k.at), strings.Join(names[:len(names)-1], ", "), names[len(names)-1])
	}
	k.Level = slices.Max(append(levels, 1))
	return pairs
}

// enclose takes as many bits as tell the exponential parts well apart.
func (k *compass) enclose(pairs []stokes.Pair) {
	for bits := 128; ; bits *= 4 {
		k.Context = k.context(bits)
		k.Q = seq.Map(k.q, func(q []scalar.Scalar) []ball.Complex {
			return seq.Map(q[:k.Level], func(x scalar.Scalar) ball.Complex { return k.ballOf(k.Context, x) })
		})
		if !slices.ContainsFunc(pairs, func(pair stokes.Pair) bool { return k.pointer(pair).Accuracy() < 96 }) {
			return
		}
	}
}

// pointer returns a w in the singular direction of a pair, and exactPointer that as a scalar.
func (k *compass) pointer(pair stokes.Pair) ball.Complex {
	return k.Context.Sub(k.Q[pair.J][k.Level-1], k.Q[pair.I][k.Level-1]).Conj()
}

func (k *compass) exactPointer(pair stokes.Pair) scalar.Scalar {
	return k.Alg.Conj(k.Alg.Sub(k.q[pair.J][k.Level-1], k.q[pair.I][k.Level-1]))
}

// signs returns those of the real and imaginary parts of a pointer. It spares the field of both roots where it can.
func (k *compass) signs(pair stokes.Pair) (re, im int) {
	a, z := k.Alg, k.pointer(pair)
	if re = z.Re.Sign(); re == 0 && !z.Re.IsZero() {
		if sign, differ := a.OrderByParts(k.q[pair.J][k.Level-1], k.q[pair.I][k.Level-1]); differ {
			re = sign
		}
	}
	if im = z.Im.Sign(); im == 0 && !z.IsReal() {
		im = a.Sign(a.Im(k.exactPointer(pair)))
	}
	return re, im
}

// sort groups the pairs by their directions. Those in [0, π) are compared exactly, and the others are their opposites.
func (k *compass) sort(pairs []stokes.Pair) {
	a, c := k.Alg, k.Context
	// The sectors are the real axis, the first quadrant, the imaginary axis and the second quadrant.
	sectors := map[stokes.Pair]int{}
	for n, pair := range pairs {
		re, im := k.signs(pair)
		if im < 0 || im == 0 && re < 0 {
			pairs[n], re, im = reversed(pair), -re, -im
		}
		sectors[pairs[n]] = im * (2 - re)
	}
	compare := func(x, y stokes.Pair) int {
		if sectors[x] != sectors[y] || sectors[x]%2 == 0 {
			return cmp.Compare(sectors[x], sectors[y])
		}
		if sign := c.Mul(k.pointer(x), k.pointer(y).Conj()).Im.Sign(); sign != 0 {
			return sign
		}
		return a.Sign(a.Im(a.Mul(k.exactPointer(x), a.Conj(k.exactPointer(y)))))
	}
	slices.SortStableFunc(pairs, compare)
	previous := 0.0
	for n, pair := range pairs {
		if n == 0 || compare(pairs[n-1], pair) != 0 {
			z := k.pointer(pair)
			previous = max(previous, math.Abs(cmplx.Phase(z.Scaled(-z.Log2()).Complex128())))
			k.Directions, k.Angles = append(k.Directions, nil), append(k.Angles, previous)
		}
		k.Directions[len(k.Directions)-1] = append(k.Directions[len(k.Directions)-1], pair)
	}
	for d := range len(k.Directions) {
		k.Directions = append(k.Directions, seq.Map(k.Directions[d], reversed))
		k.Angles = append(k.Angles, k.Angles[d]+math.Pi)
	}
}

func reversed(pair stokes.Pair) stokes.Pair { return stokes.Pair{I: pair.J, J: pair.I} }

// exactAngle returns the user's angle of a direction.
func (k *compass) exactAngle(direction int) scalar.Scalar {
	a, half := k.Alg, len(k.Directions)/2
	place, turns := k.Reduced(direction)
	var angle scalar.Scalar
	pair := k.Directions[place%half][0]
	if re, im := k.signs(pair); re == 0 {
		angle = a.Div(a.Pi(), scalar.Int(2))
	} else if im != 0 {
		angle = a.Arg(k.exactPointer(pair))
	}
	return a.Div(a.Add(angle, a.Mul(a.Pi(), scalar.Int(2*turns+place/half))), scalar.FromRat(k.rate))
}

// locate returns the gap of one of the user's angles. If that is a singular direction, the gap is the one before it
// in w, and has the direction's number. Angles are sums of arctangents, whose equality is seldom decided, so one that
// agrees with a singular direction to a thousand bits counts as that. This can refuse a sum, but never change one.
func (k *compass) locate(angle scalar.Scalar) (gap int, singular bool) {
	const blur, widest = 1e-8, 1e5
	if len(k.Directions) == 0 {
		return 0, false
	}
	w := k.rough(angle).Re.Float64() * k.rate.Float64()
	if !(math.Abs(w) < widest) {
		work.Fail("the direction %s goes round the point too often. Give one nearer to 0", k.Alg.Brief(angle))
	}
	for gap = k.Gap(w - blur); k.Angle(gap) < w+blur; gap++ {
		if side := k.side(angle, gap); side <= 0 {
			return gap, side == 0
		}
	}
	return gap, false
}

// side returns the sign of the angle of w for one of the user's, less a direction, or 0 if balls do not tell.
func (k *compass) side(angle scalar.Scalar, direction int) int {
	c, half := k.context(1024+k.Context.Bits()), len(k.Directions)/2
	place, turns := k.Reduced(direction)
	pair := k.Directions[place%half][0]
	pointer := c.Sub(k.ballOf(c, k.q[pair.J][k.Level-1]), k.ballOf(c, k.q[pair.I][k.Level-1])).Conj()
	// A quarter turn back takes the upper half plane away from the cut of the argument.
	own := c.AddProduct(c.Arg(c.Mul(pointer, ball.I().Neg())), c.Pi(), ball.Int(4*turns+2*(place/half)+1).Scaled(-1))
	return c.Sub(c.Mul(k.ballOf(c, angle), c.Rat(k.rate)), own).Re.Sign()
}

// beside returns an angle just past a singular direction, and one just before it.
func (k *compass) beside(angle scalar.Scalar) (after, before scalar.Scalar) {
	a := k.Alg
	for step := scalar.Frac(1, 10); ; step = a.Div(step, scalar.Int(10)) {
		after, before = a.Add(angle, step), a.Sub(angle, step)
		one, onOne := k.locate(after)
		if other, onOther := k.locate(before); !onOne && !onOther && max(one-other, other-one) == 1 {
			return after, before
		}
	}
}

// clear returns an angle that is not singular, and in which the used solutions have the sums that they have in the
// given one. It fails if one of them has two there.
func (k *compass) clear(angle scalar.Scalar, used []bool) scalar.Scalar {
	gap, singular := k.locate(angle)
	if !singular {
		return angle
	}
	after, before := k.beside(angle)
	if j, jumps := k.Jumps(gap, gap+1, used); jumps {
		work.Fail("%s is a Stokes direction at %s: the Borel sum of formal solution %d may differ on its two sides. "+
			"Choose one, with direction=%s or direction=%s", k.Alg.Brief(angle), k.describe(k.at), j+1,
			k.Alg.Brief(after), k.Alg.Brief(before))
	}
	return after
}

// gapOf returns that of an angle in which all the solutions are summed.
func (k *compass) gapOf(angle scalar.Scalar) int {
	gap, _ := k.locate(k.clear(angle, slices.Repeat([]bool{true}, k.size())))
	return gap
}

// keepsToAxis reports whether the sum of a solution in a gap is its one sum in the direction 0.
func (k *compass) keepsToAxis(gap, j int) bool {
	only := make([]bool, k.size())
	only[j] = true
	low, singular := k.locate(scalar.Scalar{})
	high := low
	if singular {
		high++
	}
	_, jumps := k.Jumps(min(gap, low), max(gap, high), only)
	return !jumps
}
