package zeros

import (
	"container/heap"
	"fmt"
	"math"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/work"
)

// A square has its sides at 2^e from its centre.
type square struct {
	re, im number.Rat
	e      int
}

func (p *Problem) powerOfTwo(e int) number.Rat { return number.Int(2).Pow(p.a.Meter(), e) }

func (s square) centre(c ball.Context) ball.Complex {
	return ball.Complex{Re: c.Rat(s.re).Re, Im: c.Rat(s.im).Re}
}

// around returns the ball with the middle z that reaches 2^e further in each part.
func (p *Problem) around(c ball.Context, z ball.Complex, e int) ball.Complex {
	radius := c.Rat(p.powerOfTwo(e)).Re
	return ball.Complex{Re: z.Re.Plus(radius), Im: z.Im.Plus(radius)}
}

// isWithin reports whether it proves each part of z less than 2^e from that of the centre.
func isWithin(c ball.Context, z, centre ball.Complex, e int) bool {
	offset := c.Sub(z, centre)
	return offset.Re.Below(e) && offset.Im.Below(e)
}

// log2 returns about the logarithm of the largest modulus in z. It is very negative for 0.
func log2(c ball.Context, z ball.Complex) int {
	size := c.Abs(z).Re.Magnitude()
	if size.IsZero() {
		return -1 << 20
	}
	n, e := size.Dyadic()
	return n.BitLen() + e
}

// An open square may hold an unknown zero of some of the factors.
type open struct {
	square
	factors  []*factor
	distance float64 // from the guess, roughly
}

// A queue is a heap of open squares, the nearest first.
type queue []open

func (q queue) Len() int           { return len(q) }
func (q queue) Less(i, j int) bool { return q[i].distance < q[j].distance }
func (q queue) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }
func (q *queue) Push(x any)        { *q = append(*q, x.(open)) }

func (q *queue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}

// The limits of a search. Sizes are in bits, from that of the guess or from 1.
const (
	farthest      = 40
	deepest       = 140
	mostSquares   = 60000
	mostObstacles = 64
)

// A search covers the disc about the guess that reaches to the nearest zero.
type search struct {
	*Problem
	queue queue
	zeros []*Zero
	// obstacles are tiny balls that could not be cleared.
	obstacles []ball.Complex
	// scale is the size of the guess in bits, or 0 if that is more, and least is the e of the smallest squares.
	scale, least int
}

func (p *Problem) search() *Zero {
	factors := p.factors()
	if len(factors) == 0 {
		failNoZero()
	}
	c := ball.New(p.a.Meter(), 64)
	size := log2(c, p.a.Ball(p.guess, 64))
	s := &search{Problem: p, scale: max(0, size), least: -deepest}
	if !p.guess.IsPlainZero() {
		s.least += min(0, size)
	}
	s.push(square{e: s.scale + farthest}, factors)
	first := 0.0 // the distance of the first obstacle
	for count := 0; len(s.queue) > 0; count++ {
		p.a.Meter().Report("nearest zero", count, count+len(s.queue))
		next := heap.Pop(&s.queue).(open)
		if count > mostSquares || len(s.obstacles) > mostObstacles {
			s.failAtObstacle()
			s.failBeyond(next.distance)
		}
		// Past an obstacle the search goes on only a little, for a zero to suggest.
		if len(s.obstacles) > 0 && len(s.zeros) == 0 && next.distance > 8*(first+math.Ldexp(1, size)) {
			break
		}
		if len(s.obstacles) == 0 {
			first = next.distance
		}
		s.examine(next)
	}
	s.failAtObstacle()
	reach := c.Rat(p.powerOfTwo(s.scale + farthest - 1))
	if !s.isBeyondZero(c, reach) {
		s.failBeyond(reach.Re.Float64())
	}
	return s.merged(p.nearestOf(s.zeros))
}

// context has the bits for a square: a multiple zero makes the values near it small.
func (s *search) context(e int) ball.Context {
	return ball.New(s.a.Meter(), 64+s.scale+2*max(0, -e))
}

func (s *search) push(sq square, factors []*factor) {
	c := s.context(sq.e)
	heap.Push(&s.queue, open{sq, factors, s.gap(c, sq).Re.Float64()})
}

// gap returns a number that is at most the distance from the guess to a square, and is near it.
func (s *search) gap(c ball.Context, sq square) ball.Complex {
	offset, half := c.Sub(sq.centre(c), s.a.Encloser(c)(s.guess)), c.Rat(s.powerOfTwo(sq.e))
	beyond := func(x ball.Real) ball.Real {
		if gap := c.Sub(c.Abs(ball.Complex{Re: x}), half).Re; gap.Sign() > 0 {
			return gap
		}
		return ball.Real{}
	}
	return c.Abs(ball.Complex{Re: beyond(offset.Re), Im: beyond(offset.Im)})
}

// isBeyondZero reports whether a distance is proved greater than that of a known zero.
func (s *search) isBeyondZero(c ball.Context, distance ball.Complex) bool {
	return slices.ContainsFunc(s.zeros, func(z *Zero) bool {
		return c.Sub(distance, s.distance(c, z.Ball(c.Bits()))).Re.Sign() > 0
	})
}

// examine drops a square, or divides it in four.
func (s *search) examine(o open) {
	c := s.context(o.e)
	centre := o.centre(c)
	if s.isBeyondZero(c, s.gap(c, o.square)) {
		return
	}
	// A vast square beside the guess holds a zero, unless there is none to find.
	left := o.factors
	if o.e <= s.scale+1 || math.Ldexp(1, o.e-1) < o.distance {
		left = slices.DeleteFunc(slices.Clone(left), func(f *factor) bool { return s.clears(c, f, centre, o.e) })
	}
	if len(left) == 0 {
		return
	}
	// Very small squares are for zeros that are very close. They are too dear at a singular point, or for a block.
	isDear := func(f *factor) bool { return f.isMatrix() || !f.IsAnalytic(c, s.around(c, centre, o.e+2)) }
	if o.e <= s.least || o.e <= s.least+deepest*3/4 && slices.ContainsFunc(left, isDear) {
		s.obstacles = append(s.obstacles, s.around(c, centre, o.e+2))
		return
	}
	step := s.powerOfTwo(o.e - 1)
	for _, re := range []number.Rat{o.re.Sub(step), o.re.Add(step)} {
		for _, im := range []number.Rat{o.im.Sub(step), o.im.Add(step)} {
			s.push(square{re, im, o.e - 1}, left)
		}
	}
}

// clears reports whether a square holds no unknown zero of a factor. It may find one on the way.
func (s *search) clears(c ball.Context, f *factor, centre ball.Complex, e int) bool {
	whole := s.around(c, centre, e)
	if f.isIsolated(c, whole) || f.excludes(c, centre, whole, e) {
		return true
	}
	if z := f.discover(c, centre, e); z != nil {
		s.admit(z)
	}
	return f.isIsolated(c, whole)
}

// admit takes a zero of a factor as one of the determinant, unless a pole cancels it.
func (s *search) admit(z *Zero) {
	if z.Point != nil || !s.isAnalyticAt(z) {
		x, ok := z.Exact()
		if !ok {
			s.obstacles = append(s.obstacles, z.Ball(128))
			return
		}
		if s.orderAt(s.rows, x) <= 0 {
			return
		}
		z.Point = &x
	}
	s.zeros = append(s.zeros, z)
}

// merged returns the one zero that several factors seem to share. Only its exact value can prove that.
func (s *search) merged(zeros []*Zero) *Zero {
	if len(zeros) == 1 {
		return zeros[0]
	}
	for _, z := range zeros {
		x, ok := z.Exact()
		if ok && !slices.ContainsFunc(zeros, func(w *Zero) bool { return !w.is(x) }) {
			z.Point = &x
			return z
		}
	}
	work.FailAs(work.ErrUndecided, "cannot decide whether the determinant has a multiple zero at about %s, or several "+
		"that are very close. If you know the point exactly, give it with at=", s.about(zeros[0].Ball(64)))
	return nil
}

// failAtObstacle fails if a place that could not be cleared may be nearer than every zero.
func (s *search) failAtObstacle() {
	c := s.context(s.least / 4)
	for _, z := range s.obstacles {
		if s.isBeyondZero(c, s.distance(c, z)) {
			continue
		}
		doubt := "whether the determinant has a multiple zero at about %s, or several that are very close, or none"
		if !s.IsAnalytic(c, z) {
			doubt = "whether the determinant has a zero at about %s, where an entry has a singular point or a branch cut"
		}
		other := ""
		if len(s.zeros) > 0 {
			other = ". For the zero at about " + s.about(s.zeros[0].Ball(64)) + ", move near= closer to that"
		}
		work.FailAs(work.ErrUndecided, "cannot decide %s. To expand there, give the exact point with at=%s",
			fmt.Sprintf(doubt, s.about(z)), other)
	}
}

func (s *search) failBeyond(distance float64) {
	if len(s.zeros) > 0 {
		work.FailAs(work.ErrUndecided, "the determinant has a zero at about %s, but it cannot be proved the nearest. "+
			"Move near= closer to it", s.about(s.zeros[0].Ball(64)))
	}
	work.FailAs(work.ErrUndecided, "the determinant has no zero within about %.2g of the guess, and may have none at all. "+
		"Try another guess, or give the point of expansion with at=", distance)
}
