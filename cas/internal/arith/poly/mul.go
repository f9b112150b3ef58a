package poly

import (
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/work"
)

// Mul returns a*b. By Gauss's lemma the product of the primitive parts is primitive.
func Mul(m *work.Meter, a, b *Poly) *Poly {
	switch {
	case len(a.vars) == 0:
		return Scale(b, a.content)
	case len(b.vars) == 0:
		return Scale(a, b.content)
	case a.len() > b.len():
		a, b = b, a
	}
	vars := union(a.vars, b.vars)
	degrees := make([]int, len(vars))
	a.addDegrees(degrees, vars)
	b.addDegrees(degrees, vars)
	checkDegree(m, float64(largest(degrees)))
	l := newLayout(vars, largest(degrees))
	product := &primitive{degrees: degrees}
	if a.len() == 1 {
		product.terms = b.as(l).shifted(a.in(l))
	} else {
		product.terms = sumProducts(m, l, degrees, []pair{{a: a.as(l), b: b.as(l)}})
	}
	return &Poly{a.content.Mul(b.content), product}
}

// shifted returns t times a monomial.
func (t terms) shifted(monomial []uint64) terms {
	t.exps = slices.Clone(t.exps)
	for w, e := range monomial {
		for i := w; i < len(t.exps); i += t.words {
			t.exps[i] += e
		}
	}
	return t
}

// Dot returns the sum of as[i]*bs[i], without forming the products.
func Dot(m *work.Meter, as, bs []*Poly) *Poly {
	var vars []string
	used, scales := make([]int, 0, len(as)), make([]number.Rat, 0, len(as))
	for i, a := range as {
		if b := bs[i]; !a.IsZero() && !b.IsZero() {
			vars = union(union(vars, a.vars), b.vars)
			used, scales = append(used, i), append(scales, a.content.Mul(b.content))
		}
	}
	switch {
	case len(vars) == 0:
		var sum number.Rat
		for _, s := range scales {
			m.Check()
			sum = sum.Add(s)
		}
		return Const(sum)
	case len(used) == 1:
		return Mul(m, as[used[0]], bs[used[0]])
	}
	degrees, sum := make([]int, len(vars)), make([]int, len(vars))
	for _, i := range used {
		as[i].addDegrees(sum, vars)
		bs[i].addDegrees(sum, vars)
		for v, d := range sum {
			degrees[v], sum[v] = max(degrees[v], d), 0
		}
	}
	checkDegree(m, float64(largest(degrees)))
	l, content := newLayout(vars, largest(degrees)), commonFactor(scales)
	pairs := make([]pair, len(used))
	for k, i := range used {
		m.Check()
		a, b := as[i].as(l), bs[i].as(l)
		if a.len() > b.len() {
			a, b = b, a
		}
		a.coeffs = a.coeffs.scaled(scales[k])
		pairs[k] = pair{a: a, b: b}
	}
	return sumProducts(m, l, degrees, pairs).times(content)
}

// A pair is one product in a sum of products. The shorter factor is a.
type pair struct {
	a, b             terms
	aKeys, bKeys     []uint64 // fall with the monomials, and add when those multiply
	aDigits, bDigits digits
}

// A job is a sum of products in one layout.
type job struct {
	layout
	m        *work.Meter
	pairs    []pair
	degrees  []int // bound those of the sum
	products int   // of one term by another
	inputs   int   // terms of all the factors
	sumBits  int   // bounds the coefficients of the sum
	radix    radix
}

// sumProducts chooses a method for a sum of products whose degrees are at most those given.
func sumProducts(m *work.Meter, l layout, degrees []int, pairs []pair) terms {
	j := &job{layout: l, m: m, pairs: pairs, degrees: degrees}
	rows := 0
	for i := range pairs {
		p := &pairs[i]
		rows += p.a.len()
		j.products += p.a.len() * p.b.len()
		j.inputs += p.a.len() + p.b.len()
		p.aDigits.bitLen, p.bDigits.bitLen = p.a.coeffs.bitLen(), p.b.coeffs.bitLen()
		j.sumBits = max(j.sumBits, p.aDigits.bitLen+p.bDigits.bitLen)
	}
	j.sumBits += bits.Len(uint(rows))
	work.Within(float64(j.sumBits), m.Limits().Bits, "bits", "the number of bits in a coefficient of the product")
	j.chooseRadix(rows)
	box := boxSize(degrees)
	if float64(j.products)*float64(j.radix.cost) >= parallelWork {
		if quick := j.quickMethod(box, rows); quick != nil {
			return quick()
		}
	}
	j.cutDigits()
	if j.fitsArray(box) {
		return j.byArray(int(box))
	}
	return j.byHashing()
}

// quickMethod returns the best method that beats term by term products, or nil.
func (j *job) quickMethod(box float64, rows int) (method func() terms) {
	least := j.directCost()
	if r, cost, ok := j.transformCost(box, rows); ok && cost < least {
		method, least = func() terms { return j.byTransform(int(box), r) }, cost
	}
	if s, cost, ok := j.simplexCost(); ok && cost < least {
		method = func() terms { return j.bySimplex(s) }
	}
	return method
}

// boxSize counts the monomials within the given degrees.
func boxSize(degrees []int) float64 {
	size := 1.0
	for _, d := range degrees {
		size *= float64(d + 1)
	}
	return size
}

// rows calls f for each term i of p.a with the run of terms of p.b that bring its key into
// [low, high]. As i advances the run can only move back.
func (p *pair) rows(low, high uint64, f func(i, from, to int)) {
	from, to := len(p.bKeys), len(p.bKeys)
	for i, key := range p.aKeys {
		for from > 0 && key+p.bKeys[from-1] <= high {
			from--
		}
		for to > 0 && key+p.bKeys[to-1] < low {
			to--
		}
		if from < to {
			f(i, from, to)
		}
	}
}

// parallelWork is the number of word products that repays starting a second core.
const parallelWork = 1 << 16

// each calls f(0), ..., f(n-1), in parallel if their cost in word products repays it.
func each(m *work.Meter, n, cost int, f func(i int)) {
	if cost >= parallelWork {
		m.Parallel(n, f)
		return
	}
	for i := range n {
		m.Check()
		f(i)
	}
}

// inParts joins n consecutive parts of the sum, each computed in a workspace of its own.
func (j *job) inParts(n int, part func(k int, w *workspace) terms) terms {
	run := func(k int) terms {
		w := workspaces.Get().(*workspace)
		t := part(k, w)
		workspaces.Put(w) // not deferred: a failure leaves it dirty
		return t
	}
	if n == 1 {
		return run(0)
	}
	parts := make([]terms, n)
	var held atomic.Int64
	j.m.Parallel(n, func(k int) {
		t := run(k)
		parts[k] = t
		j.m.Reserve(16 * float64(held.Add(int64(len(t.exps)+t.len()+len(t.coeffs.pool)))))
	})
	return j.concat(parts)
}

func (j *job) concat(parts []terms) terms {
	n, pool := 0, 0
	for i := range parts {
		n, pool = n+parts[i].len(), pool+len(parts[i].coeffs.pool)
	}
	all := j.empty(n)
	all.coeffs.pool = slices.Grow(all.coeffs.pool, pool)
	for i := range parts {
		j.m.Check()
		all.exps = append(all.exps, parts[i].exps...)
		all.coeffs.pushAll(&parts[i].coeffs)
	}
	return all
}

// empty returns no terms, with room for n.
func (l *layout) empty(n int) terms {
	return terms{*l, make([]uint64, 0, n*l.words), ints{cells: make([]int64, 0, n)}}
}
