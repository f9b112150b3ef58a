package poly

import (
	"math/big"
	"slices"

	"github.com/laurent/laurent/cas/internal/work"
)

// A division finds the terms of a/b one by one, from the leading term of a - q*b. Each term of b
// but the first walks along q, and a heap orders their next products (Monagan and Pearce 2011).
type division struct {
	b, q    *terms
	next    []int    // for each term of b, the term of q that it multiplies next
	product []uint64 // and the monomial of that product
	heap    []entry  // the first word of the product, and the term of b
	waiting []int    // terms of b that have used all of q
	small   wide     // the coefficient being summed is small + large
	large   big.Int
	arithmetic
}

// divideByHeap gives up as soon as a monomial of the quotient fails to divide bound.
// It ignores the part of the remainder whose first word is below floor.
func divideByHeap(m *work.Meter, a, b *terms, bound []uint64, floor uint64) (terms, bool) {
	q := a.empty(a.len())
	d := &division{b: b, q: &q, next: make([]int, b.len()), product: make([]uint64, len(b.exps))}
	for j := 1; j < b.len(); j++ {
		d.waiting = append(d.waiting, j)
	}
	guards, lead := a.guards(), d.productOf(0)
	for i := 0; i < a.len() || len(d.heap) > 0; {
		m.Check()
		if len(d.heap) == 0 || i < a.len() && slices.Compare(a.monomial(i), d.top()) >= 0 {
			copy(lead, a.monomial(i))
			d.start(&a.coeffs, i)
			i++
		} else {
			copy(lead, d.top())
		}
		if lead[0] < floor {
			break
		}
		for len(d.heap) > 0 && d.heap[0].key == lead[0] && slices.Equal(d.top(), lead) {
			d.subtractTop()
		}
		if !d.divideCoefficient() {
			return q, false
		}
		if q.coeffs.dropZero() {
			continue
		}
		for w := range lead {
			lead[w] -= b.exps[w]
			if (lead[w]|(bound[w]-lead[w]))&guards != 0 {
				return q, false
			}
		}
		q.pushMonomial(lead)
		if q.len()%1024 == 0 {
			m.Reserve(16 * float64(len(q.exps)+q.len()+len(q.coeffs.pool)))
		}
		for _, j := range d.waiting {
			d.heap = append(d.heap, d.advance(j))
			d.up(len(d.heap) - 1)
		}
		d.waiting = d.waiting[:0]
	}
	return q, true
}

func (d *division) productOf(j int) []uint64 { return d.product[j*d.b.words : (j+1)*d.b.words] }

func (d *division) top() []uint64 { return d.productOf(int(d.heap[0].number)) }

// advance records the next product of the j-th term of b.
func (d *division) advance(j int) entry {
	words := d.b.words
	for w := range words {
		d.product[j*words+w] = d.b.exps[j*words+w] + d.q.exps[d.next[j]*words+w]
	}
	return entry{d.product[j*words], uint64(j)}
}

func (d *division) start(v *ints, i int) {
	if cell := v.cells[i]; isSmall(cell) {
		d.small = wide{uint64(cell), uint64(cell >> 63)}
	} else {
		d.large.Set(d.x.of(v, i))
	}
}

func (d *division) subtractTop() {
	j := int(d.heap[0].number)
	if x, y := d.b.coeffs.cells[j], d.q.coeffs.cells[d.next[j]]; isSmall(x) && isSmall(y) {
		if d.small = d.small.add(mulWide(-x, y)); !isSmall(int64(d.small.hi)) {
			d.spill()
		}
	} else {
		d.large.Sub(&d.large, d.z.Mul(d.x.of(&d.b.coeffs, j), d.y.of(&d.q.coeffs, d.next[j])))
	}
	if d.next[j]++; d.next[j] < d.q.len() {
		d.heap[0] = d.advance(j)
	} else {
		d.waiting = append(d.waiting, j)
		d.heap[0] = d.heap[len(d.heap)-1]
		d.heap = d.heap[:len(d.heap)-1]
	}
	d.down()
}

// spill moves the small part of the sum to the large.
func (d *division) spill() {
	if d.small != (wide{}) {
		d.large.Add(&d.large, d.x.ofWide(d.small))
		d.small = wide{}
	}
}

// divideCoefficient moves the sum, over the leading coefficient of b, to q, if it divides.
func (d *division) divideCoefficient() bool {
	sum, lead := int64(d.small.lo), d.b.coeffs.cells[0]
	if d.large.Sign() == 0 && d.small.hi == uint64(sum>>63) && isSmall(lead) {
		d.small = wide{}
		d.q.coeffs.pushInt(sum / lead)
		return sum%lead == 0
	}
	d.spill()
	if lead == 1 {
		d.q.coeffs.pushBig(&d.large)
		d.large.SetInt64(0)
		return true
	}
	d.z.QuoRem(&d.large, d.y.of(&d.b.coeffs, 0), &d.large)
	d.q.coeffs.pushBig(&d.z)
	return d.large.Sign() == 0
}

func (d *division) before(x, y entry) bool {
	return x.key > y.key || x.key == y.key && d.b.words > 1 && d.breakTie(x, y)
}

func (d *division) breakTie(x, y entry) bool {
	return slices.Compare(d.productOf(int(x.number)), d.productOf(int(y.number))) > 0
}

func (d *division) up(i int) {
	for h := d.heap; i > 0 && d.before(h[i], h[(i-1)/2]); i = (i - 1) / 2 {
		h[i], h[(i-1)/2] = h[(i-1)/2], h[i]
	}
}

func (d *division) down() {
	for h, i, child := d.heap, 0, 1; child < len(h); i, child = child, 2*child+1 {
		if child+1 < len(h) && d.before(h[child+1], h[child]) {
			child++
		}
		if !d.before(h[child], h[i]) {
			return
		}
		h[i], h[child] = h[child], h[i]
	}
}
