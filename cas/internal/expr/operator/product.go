package operator

import (
	"encoding/binary"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
)

// Mul returns x*y.
func (r Ring) Mul(x, y *Operator) *Operator { return r.Dot([]*Operator{x}, []*Operator{y}, nil) }

// Dot returns the sum of left[i]*right[i]. If wanted is not nil, it has only the terms whose shifts that accepts.
//
// The ladder operators are multiplied first, and the coefficients are only listed beside the term that they go to.
// Each term of the result then costs one sum of products of scalars.
func (r Ring) Dot(left, right []*Operator, wanted func([]Factor) bool) *Operator {
	p := &products{
		Ring: r, wanted: wanted, coeffs: []scalar.Scalar{scalar.Int(1)}, places: map[string]int{},
		shifts: map[string]shifted{}, finite: map[finiteKey][]power{}, sums: map[string]*pending{},
	}
	for i, x := range left {
		if len(x.Terms) == 0 || len(right[i].Terms) == 0 {
			continue
		}
		ys := p.operands(right[i])
		for _, s := range p.operands(x) {
			for j := range ys {
				r.A.Meter().Check()
				p.add(&s, &ys[j])
			}
		}
	}
	return p.total()
}

// products collects the products of terms.
type products struct {
	Ring
	wanted func([]Factor) bool

	coeffs []scalar.Scalar // the first is 1
	places map[string]int  // of the short ones, by their keys
	shifts map[string]shifted
	finite map[finiteKey][]power
	sums   map[string]*pending
	order  []*pending

	// These are reused for each pair of terms.
	factors  []Factor
	meetings []meeting
	choices  []choice
	key      []byte
}

// An operand is a term whose coefficient is weight*coeffs[place].
type operand struct {
	*Term
	weight  number.Rat
	place   int
	numbers []string
}

// A pending term is the sum of its parts.
type pending struct {
	term  Term
	parts []part
}

// A part is a weight times three coefficients: those of two terms, and what their ladder operators left.
type part struct {
	weight number.Rat
	places [3]int
}

// shortCoefficient is the size up to which coefficients are compared. On a lattice nearly all are multiples of one.
const shortCoefficient = 8

func (p *products) operands(x *Operator) []operand {
	operands := make([]operand, len(x.Terms))
	for i := range x.Terms {
		t := &x.Terms[i]
		o := operand{Term: t, weight: number.Int(1), numbers: Numbers(p.A, t.Coeff)}
		if q, ok := t.Coeff.Rat(); ok {
			o.weight = q
		} else if t.Coeff.Size() > shortCoefficient {
			o.place = p.store(t.Coeff)
		} else {
			num, _ := t.Coeff.View()
			o.weight, _ = num.Primitive()
			c := p.scaled(t.Coeff, o.weight.Inv())
			o.place = p.placeOf(c.Key(), func() scalar.Scalar { return c })
		}
		operands[i] = o
	}
	return operands
}

func (p *products) store(c scalar.Scalar) int {
	p.coeffs = append(p.coeffs, c)
	return len(p.coeffs) - 1
}

func (p *products) placeOf(key string, compute func() scalar.Scalar) int {
	place, known := p.places[key]
	if !known {
		place = p.store(compute())
		p.places[key] = place
	}
	return place
}

// A meeting is the product of two factors of one mode. Where the lowering operators of the left one meet the raising
// operators of the right one, pairs of them give rungs. Then the closed pairs that are left on the outside are removed,
// which moves the middle up by as many levels.
type meeting struct {
	Factor     // the result, before the closed pairs are removed
	at     int // its place among the factors
	// above is how far the middles of the left and the right factor lie above that of the result.
	above         [2]int
	pairs, closed int
}

func meet(f, g Factor) meeting {
	m := meeting{above: [2]int{max(0, g.Up-f.Down), max(0, f.Down-g.Up)}, pairs: min(f.Down, g.Up)}
	m.Factor = Factor{Mode: f.Mode, Up: f.Up + m.above[0], Down: g.Down + m.above[1]}
	m.closed = m.overlap()
	return m
}

func (m meeting) result() Factor {
	return Factor{Mode: m.Mode, Up: m.Up - m.closed, Down: m.Down - m.closed}
}

// A choice is the polynomial in the number of a fermion or a spin that a meeting leaves.
type choice struct {
	at     int
	powers []power
}

func (p *products) add(s, t *operand) {
	negative, nonzero := p.align(s.Factors, t.Factors)
	if !nonzero || p.wanted != nil && !p.wanted(p.factors) {
		return
	}
	one := part{weight: s.weight.Mul(t.weight), places: [3]int{s.place, t.place}}
	if negative {
		one.weight = one.weight.Neg()
	}
	if len(p.meetings) > 0 {
		one.places = p.coefficients([2]*operand{s, t})
	}
	word := s.Word
	if t.Word != nil {
		word = slices.Concat(word, t.Word)
		p.allowPower(len(word))
	}
	p.choose(p.choices, word, one)
}

// align multiplies the factors mode by mode. It reports the sign from the fermions, and false if the product is 0.
func (p *products) align(left, right []Factor) (negative, nonzero bool) {
	p.factors, p.meetings, p.choices = p.factors[:0], p.meetings[:0], p.choices[:0]
	passed := false // whether an odd number of fermions on the right have been put in place
	for len(left) > 0 || len(right) > 0 {
		order := len(right) - len(left)
		if len(left) > 0 && len(right) > 0 {
			order = compareModes(left[0].Mode, right[0].Mode)
		}
		var f, g Factor
		if order <= 0 {
			f, left = left[0], left[1:]
			g.Mode, negative = f.Mode, negative != (passed && f.isOdd())
		}
		if order >= 0 {
			g, right = right[0], right[1:]
			f.Mode, passed = g.Mode, passed != g.isOdd()
		}
		m := meet(f, g)
		m.at = len(p.factors)
		result := m.result()
		switch {
		case !f.Mode.isFinite():
			p.allowPower(max(m.Up, m.Down))
			p.meetings = append(p.meetings, m)
		case order != 0:
			result.Power = f.Power + g.Power
		default:
			powers := p.finiteProduct(f, g, m)
			if len(powers) == 0 {
				return false, false
			}
			p.choices = append(p.choices, choice{m.at, powers})
		}
		p.factors = append(p.factors, result)
	}
	return negative, true
}

// coefficients moves those of two terms to the middle of their product.
func (p *products) coefficients(terms [2]*operand) (places [3]int) {
	left, right := p.shifted(terms[0], 0), p.shifted(terms[1], 1)
	if left.singular || right.singular {
		// Close only the pairs that take no coefficient below the vacuum. Collect tries the others on the sum.
		for i := range p.meetings {
			if m := &p.meetings[i]; m.Mode.Kind == Boson {
				m.closed = min(m.closed, m.above[0], m.above[1])
				p.factors[m.at] = m.result()
			}
		}
		left, right = p.shifted(terms[0], 0), p.shifted(terms[1], 1)
	}
	return [3]int{left.place, right.place, p.ladder()}
}

type shifted struct {
	place    int
	singular bool
}

func appendInts(key []byte, m *Mode, ns ...int) []byte {
	key = append(append(key, m.Symbol...), 0)
	for _, n := range ns {
		key = binary.AppendVarint(key, int64(n))
	}
	return key
}

func (p *products) shifted(o *operand, side int) shifted {
	p.key = binary.AppendUvarint(p.key[:0], uint64(o.place))
	var moves []move
	for _, m := range p.meetings {
		if by := m.above[side] - m.closed; by != 0 && slices.Contains(o.numbers, m.Mode.Symbol) {
			p.key, moves = appendInts(p.key, m.Mode, by), append(moves, move{m.Mode, by})
		}
	}
	if moves == nil {
		return shifted{place: o.place}
	}
	s, known := p.shifts[string(p.key)]
	if !known {
		c := p.moved(p.coeffs[o.place], moves...)
		s = shifted{p.store(c), p.isSingularBelow(c, moves...)}
		p.shifts[string(p.key)] = s
	}
	return s
}

// ladder returns the place of the polynomial that the pairs of bosons leave.
func (p *products) ladder() int {
	p.key = p.key[:0]
	for _, m := range p.meetings {
		if m.Mode.Kind == Boson && m.pairs+m.closed > 0 {
			p.key = appendInts(p.key, m.Mode, m.above[0]+m.above[1], m.pairs, m.closed)
		}
	}
	if len(p.key) == 0 {
		return 0
	}
	return p.placeOf(string(p.key), func() scalar.Scalar {
		var factors []scalar.Scalar
		for _, m := range p.meetings {
			low := p.A.Sub(p.A.Symbol(m.Mode.Symbol), scalar.Int(m.closed))
			high := p.A.Add(low, scalar.Int(m.above[0]+m.above[1]))
			factors = append(factors, p.rungsFrom(m.Mode, low, m.closed), p.rungsFrom(m.Mode, high, m.pairs))
		}
		return p.A.Product(factors...)
	})
}

// choose multiplies out the polynomials in the numbers of fermions and spins, and files each monomial.
func (p *products) choose(choices []choice, word []*Mode, one part) {
	if len(choices) > 0 {
		p.A.Meter().Check()
		for _, n := range choices[0].powers {
			p.factors[choices[0].at].Power = n.exponent
			p.choose(choices[1:], word, part{one.weight.Mul(n.weight), one.places})
		}
		return
	}
	p.key = appendKey(p.key[:0], p.factors, word)
	sum := p.sums[string(p.key)]
	if sum == nil {
		p.allowTerms(len(p.order) + 1)
		sum = &pending{term: newTerm(slices.Clone(p.factors), word, scalar.Scalar{})}
		p.sums[sum.term.key], p.order = sum, append(p.order, sum)
	}
	// Equal parts mostly come close together, and one that is missed costs only a product.
	recent := sum.parts[max(0, len(sum.parts)-16):]
	for i := range recent {
		if recent[i].places == one.places {
			recent[i].weight = recent[i].weight.Add(one.weight)
			return
		}
	}
	sum.parts = append(sum.parts, one)
}

func (p *products) total() *Operator {
	terms := make([]Term, len(p.order))
	short, long := map[[3]int]scalar.Scalar{}, []int{}
	for i, sum := range p.order {
		p.A.Meter().Check()
		if len(sum.parts) > 1 {
			long = append(long, i)
			continue
		}
		one := sum.parts[0]
		c, known := short[one.places]
		if !known {
			c = p.A.Mul(p.split(part{number.Int(1), one.places}))
			short[one.places] = c
		}
		terms[i] = sum.term.Times(p.scaled(c, one.weight))
	}
	p.A.Meter().Parallel(len(long), func(i int) {
		sum := p.order[long[i]]
		xs, ys := make([]scalar.Scalar, len(sum.parts)), make([]scalar.Scalar, len(sum.parts))
		for j, one := range sum.parts {
			xs[j], ys[j] = p.split(one)
		}
		terms[long[i]] = sum.term.Times(p.A.Dot(xs, ys))
	})
	return p.Collect(terms)
}

// split returns a part as two factors, the longer of them untouched.
func (p *products) split(one part) (short, long scalar.Scalar) {
	short, long = p.coeffs[one.places[0]], p.coeffs[one.places[1]]
	if short.Size() > long.Size() {
		short, long = long, short
	}
	return p.A.Mul(p.scaled(short, one.weight), p.coeffs[one.places[2]]), long
}
