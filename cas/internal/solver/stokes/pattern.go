package stokes

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
)

// A Pair of solutions has a difference q_I - q_J that is not zero. Where that decays fastest, sum J may jump by a
// multiple of sum I.
type Pair struct{ I, J int }

// A Pattern has the exponential parts, and their singular directions in the plane of w.
//
// The directions are numbered anticlockwise, on the surface of the logarithm, from 0 for the first whose argument
// is not negative. Gap g lies just before direction g.
type Pattern struct {
	// Ramification is the power of t that is z. Level is 1 if all the exponential parts are the same.
	Ramification, Level int
	// Directions has the pairs of each in one turn, and Angles their arguments in [0, 2π], to the accuracy of floats.
	Directions [][]Pair
	Angles     []float64
	// Q has the coefficient of 1/t^l in q_j at [j][l-1], through the level. Each pair's difference at the level must
	// have many right bits.
	Q [][]ball.Complex
	// Context has the precision of Q.
	Context ball.Context
}

// half is the number of directions in half a turn. A pair and its reverse are so many apart.
func (p *Pattern) half() int { return len(p.Directions) / 2 }

// Reduced returns the place of a direction in Directions, and the number of turns by which it differs from that.
func (p *Pattern) Reduced(direction int) (place, turns int) {
	count := len(p.Directions)
	place = (direction%count + count) % count
	return place, (direction - place) / count
}

// Angle returns the argument of a direction.
func (p *Pattern) Angle(direction int) float64 {
	place, turns := p.Reduced(direction)
	return p.Angles[place] + 2*math.Pi*float64(turns)
}

// Pairs returns those of a direction.
func (p *Pattern) Pairs(direction int) []Pair {
	place, _ := p.Reduced(direction)
	return p.Directions[place]
}

// Jumps returns one of the used sums that may jump between two gaps, if there is any.
func (p *Pattern) Jumps(from, to int, used []bool) (int, bool) {
	for direction := min(from, to); direction < max(from, to); direction++ {
		for _, pair := range p.Pairs(direction) {
			if used[pair.J] {
				return pair.J, true
			}
		}
	}
	return 0, false
}

// Gap returns that of an angle, which must not be as near to a direction as the error of floats.
func (p *Pattern) Gap(angle float64) int {
	turns := math.Floor(angle / (2 * math.Pi))
	place, _ := slices.BinarySearch(p.Angles, angle-2*math.Pi*turns)
	return int(turns)*len(p.Angles) + place
}

func (p *Pattern) pairs() []Pair { return slices.Concat(p.Directions...) }

// difference returns the coefficient of 1/t^l in q_I - q_J.
func (p *Pattern) difference(pair Pair, l int) ball.Complex {
	return p.Context.Sub(p.Q[pair.I][l-1], p.Q[pair.J][l-1])
}

// least returns the binary logarithm of the least |a|, which sets how fast the series diverge.
func (p *Pattern) least() float64 {
	least := math.Inf(1)
	for _, pair := range p.pairs() {
		least = min(least, log2(p.difference(pair, p.Level)))
	}
	return least
}

// disparity returns that of the greatest |a| over the least.
func (p *Pattern) disparity() (most float64) {
	least := p.least()
	for _, pair := range p.pairs() {
		most = max(most, log2(p.difference(pair, p.Level))-least)
	}
	return most
}

// evenSize returns the binary logarithm of the |1/t| up to which no term of a difference passes 8.
func (p *Pattern) evenSize() float64 {
	if p.half() == 0 {
		return 0
	}
	size := math.Inf(1)
	for _, pair := range p.pairs() {
		for l := 1; l <= p.Level; l++ {
			size = min(size, (3-log2(p.difference(pair, l)))/float64(l))
		}
	}
	return size
}

// spread returns about the most bits by which two exponentials can differ, where |1/t| is 2^size.
func (p *Pattern) spread(size float64) (most float64) {
	for _, pair := range p.pairs() {
		var sum float64
		for l := 1; l <= p.Level; l++ {
			sum += math.Exp2(log2(p.difference(pair, l)) + size*float64(l))
		}
		most = max(most, sum*math.Log2E)
	}
	return most
}

// margin returns about the part of |a| at which a*w can grow, along the best ray in the half plane around an angle.
func (p *Pattern) margin(pair Pair, angle float64) float64 {
	turned := cmplx.Phase(leading(p.difference(pair, p.Level))) + angle
	return max(math.Cos(turned), math.Abs(math.Sin(turned)))
}

// recessive returns, for each solution, those that are recessive to it on the anticlockwise edge of the half plane of
// a gap. They are those whose direction lies within a quarter turn of that edge.
func (p *Pattern) recessive(gap int) [][]int {
	sets := make([][]int, len(p.Q))
	for d := range p.half() {
		for _, pair := range p.Pairs(gap + d) {
			sets[pair.J] = append(sets[pair.J], pair.I)
		}
	}
	return sets
}

// ascending returns the solutions, each after all those that are recessive to it.
func ascending(recessive [][]int) []int {
	order := make([]int, len(recessive))
	for j := range order {
		order[j] = j
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(len(recessive[i]), len(recessive[j])) })
	return order
}

// turnsInto reports whether q_j becomes q_i as 1/t goes through some turns. It must become one of them.
func (p *Pattern) turnsInto(j, i int, turns number.Rat) bool {
	c := p.Context
	angle := c.Mul(c.Pi(), c.Rat(turns.Mul(number.Int(2*p.Level))))
	return c.Mul(p.Q[j][p.Level-1], c.Exp(c.Mul(ball.I(), angle))).Overlaps(p.Q[i][p.Level-1])
}
