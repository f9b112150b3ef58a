package factor

import (
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/poly/zp"
)

// A sparse is a polynomial modulo a prime in the variables x = x_0, x_1, ..., with its terms in
// ascending lexicographic order.
type sparse []term

type term struct {
	exps  []int
	coeff uint64
}

// fixLast gives the last variable of f a value, whose powers are listed.
func (f sparse) fixLast(r zp.Ring, powers []uint64) sparse {
	r.Meter.Check()
	var g sparse
	for _, t := range f {
		last := len(t.exps) - 1
		c := r.Mod.Mul(t.coeff, powers[t.exps[last]])
		if n := len(g) - 1; n >= 0 && slices.Equal(g[n].exps, t.exps[:last]) {
			g[n].coeff = r.Mod.Add(g[n].coeff, c)
		} else {
			g = append(g, term{t.exps[:last], c})
		}
	}
	return g
}

// columns splits f into the runs of terms that share a power of x.
func (f sparse) columns() []sparse {
	var columns []sparse
	for len(f) > 0 {
		n := 1
		for n < len(f) && f[n].exps[0] == f[0].exps[0] {
			n++
		}
		columns, f = append(columns, f[:n]), f[n:]
	}
	return columns
}

// A sparseLifter restores the variables of a factorisation modulo a prime, one at a time.
type sparseLifter struct {
	grid
	rng     *rand.Rand
	degrees []int    // of f in each variable
	point   []uint64 // the values of the variables after x at which the factors are known
}

// lift returns the factors of f that have the given images at the point, if it finds any.
func (l sparseLifter) lift(f sparse, images []zp.Poly) ([]sparse, bool) {
	stages := make([]sparse, len(l.degrees))
	for j := len(stages) - 1; j > 0; j-- {
		stages[j], f = f, f.fixLast(l.Ring, powersOf(l.Ring, l.point[j], l.degrees[j]))
	}
	factors := make([]sparse, len(images))
	for i, image := range images {
		for e, c := range image {
			if c != 0 {
				factors[i] = append(factors[i], term{[]int{e}, c})
			}
		}
	}
	for j := 1; j < len(stages); j++ {
		var ok bool
		if factors, ok = l.restore(j, stages[j], factors); !ok {
			return nil, false
		}
	}
	return factors, true
}

// imagesAtOnce is the number of bivariate images that are lifted side by side.
const imagesAtOnce = 16

// restore returns the factors of f in x, ..., x_j from their values at one value of y = x_j.
//
// That value was random, so no other monomials in x, ..., x_(j-1) occur than those already seen
// (Zippel 1979). Setting the variables between x and y to the powers 1, 2, 3, ... of a random point
// gives problems in two variables, whose answers fix the coefficients by Vandermonde systems
// (Chen and Monagan 2020).
func (l sparseLifter) restore(j int, f sparse, factors []sparse) ([]sparse, bool) {
	powers := make([][]uint64, j)
	for v := 1; v < j; v++ {
		powers[v] = powersOf(l.Ring, 1+l.rng.Uint64N(l.Mod.P-1), l.degrees[v])
	}
	whole, parts, count := l.newOrbit(f, powers), make([]orbit, len(factors)), 0
	for i, g := range factors {
		parts[i] = l.newOrbit(g, powers)
		for _, column := range g.columns() {
			count = max(count, len(column))
		}
	}
	l.Meter.Reserve(16 * float64(count+imagesAtOnce) * float64(l.degrees[0]+1) * float64(l.degrees[j]+1))

	// The first image shows the degrees of the factors in y, which spares the others some terms.
	lifted, degree := make([][]bivariate, count), 0
	if !l.liftNext(j, whole, parts, l.degrees[j], lifted[:1]) {
		return nil, false
	}
	for _, g := range lifted[0] {
		degree = max(degree, g.degreeInY())
	}
	for batch := range slices.Chunk(lifted[1:], imagesAtOnce) {
		if !l.liftNext(j, whole, parts, degree, batch) {
			return nil, false
		}
	}
	restored := make([]sparse, len(factors))
	l.Meter.Parallel(len(factors), func(i int) {
		restored[i] = parts[i].interpolate(factors[i], func(k int) bivariate { return lifted[k][i] })
	})
	return restored, true
}

// liftNext fills a batch with the factors of the next images in x and x_j, if it finds them all.
func (l sparseLifter) liftNext(j int, whole orbit, parts []orbit, degree int, batch [][]bivariate) bool {
	images, known := make([]bivariate, len(batch)), make([][]zp.Poly, len(batch))
	for k := range batch {
		images[k] = whole.next(l.degrees[j])
		for _, part := range parts {
			known[k] = append(known[k], part.next(0).coeffOfY(0))
		}
	}
	l.Meter.Parallel(len(batch), func(k int) {
		if factors, ok := l.liftBivariate(images[k], known[k], l.point[j], degree); ok {
			batch[k] = factors
		}
	})
	return !slices.ContainsFunc(batch, func(factors []bivariate) bool { return factors == nil })
}

// An orbit runs through the values of a polynomial at the powers of a point. It leaves x free,
// and also y if there is a variable after those of the point.
type orbit struct {
	zp.Ring
	cells  [][2]int32 // the powers of x and y in each term
	nodes  []uint64   // the value at the point of the rest of each monomial
	shoup  []uint64   // nodes times 2^64/P, which makes multiplying by them cheap
	values []uint64   // the value of each term at the latest power
}

func (l sparseLifter) newOrbit(f sparse, powers [][]uint64) orbit {
	o := orbit{l.Ring, make([][2]int32, len(f)), make([]uint64, len(f)), make([]uint64, len(f)), make([]uint64, len(f))}
	for i, t := range f {
		l.Meter.Check()
		o.cells[i][0], o.nodes[i], o.values[i] = int32(t.exps[0]), 1, t.coeff
		for v := 1; v < len(powers); v++ {
			o.nodes[i] = l.Mod.Mul(o.nodes[i], powers[v][t.exps[v]])
		}
		o.shoup[i], _ = bits.Div64(o.nodes[i], 0, l.Mod.P)
		if len(t.exps) > len(powers) {
			o.cells[i][1] = int32(t.exps[len(powers)])
		}
	}
	return o
}

// next steps to the next power of the point.
func (o orbit) next(degreeInY int) bivariate {
	o.Meter.Check()
	image, p := table(int(o.cells[len(o.cells)-1][0])+1, degreeInY+1), o.Mod.P
	nodes, shoup, values := o.nodes[:len(o.cells)], o.shoup[:len(o.cells)], o.values[:len(o.cells)]
	for i, cell := range o.cells {
		quotient, _ := bits.Mul64(values[i], shoup[i])
		value, sum := values[i]*nodes[i]-quotient*p, &image[cell[0]][cell[1]]
		value = min(value, value-p)
		values[i], *sum = value, min(*sum+value, *sum+value-p)
	}
	return bivariate(image).apply(zp.Trim)
}

// interpolate returns the polynomial in one more variable y that has the monomials of g, whose
// orbit this is, times powers of y, and whose value at power k+1 of the point is image(k).
func (o orbit) interpolate(g sparse, image func(k int) bivariate) sparse {
	var h sparse
	nodes, terms := o.nodes, image(0).degreeInY()+1
	for _, column := range g.columns() {
		sums := table(terms, len(column))
		for k := range column {
			c := image(k)[column[0].exps[0]]
			for e := range min(len(c), terms) {
				sums[e][k] = c[e]
			}
		}
		solutions := o.SolveVandermondes(nodes[:len(column)], sums)
		for i, t := range column {
			inverse := o.Mod.Inv(nodes[i])
			for e, solution := range solutions {
				if solution[i] != 0 {
					h = append(h, term{append(slices.Clip(t.exps), e), o.Mod.Mul(solution[i], inverse)})
				}
			}
		}
		nodes = nodes[len(column):]
	}
	return h
}
