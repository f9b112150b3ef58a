package field

import (
	"hash/fnv"
	"iter"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly/zp"
)

// A place maps most of a field of characteristic 0 onto a prime field: it gives each parameter a
// residue, and each generator of a tower a simple root of the image of its minimal polynomial.
// By Hensel's lemma that map belongs to a valuation of the field. So if a polynomial has an image of
// the same degree, its monic factors have images too, and they divide it.
type place struct {
	zp.Ring
	roots []uint64 // from the ground up
}

// groundPlaces bounds the search for places. About one in n of the places of the ground extends to
// a tower of degree n.
const groundPlaces = 1 << 15

// placeList holds the places of an extension that are known so far.
type placeList struct {
	sync.Mutex
	found []place
	tried int // places of the base
}

// places yields up to count places of k, always the same ones.
func places(k Field, count int) iter.Seq[place] {
	return func(yield func(place) bool) {
		for i := range count {
			if at, ok := nthPlace(k, i); !ok || !yield(at) {
				return
			}
		}
	}
}

func nthPlace(k Field, n int) (place, bool) {
	e, ok := k.(*Extension)
	if !ok {
		p := uint64(1<<22 + 1 + 126*n)
		for !number.IsPrime(p) {
			p += 2
		}
		return place{Ring: zp.Over(k.Meter(), number.NewModulus(p))}, n < groundPlaces
	}
	list := &e.places
	list.Lock()
	defer list.Unlock()
	for ; len(list.found) <= n; list.tried++ {
		below, ok := nthPlace(e.base, list.tried)
		if !ok {
			return place{}, false
		}
		if minimal, ok := below.image(e.base, e.minimal); ok && below.IsSquareFree(minimal) {
			if roots := below.Roots(minimal); len(roots) > 0 {
				root := roots[list.tried%len(roots)]
				list.found = append(list.found, place{below.Ring, append(slices.Clip(below.roots), root)})
			}
		}
	}
	return list.found[n], true
}

// image returns the image of f, if it has one. The leading coefficient may vanish.
func (at place) image(k Field, f Poly) (zp.Poly, bool) {
	image := make(zp.Poly, len(f))
	for i, c := range f {
		var ok bool
		if image[i], ok = at.residue(k, c); !ok {
			return nil, false
		}
	}
	return zp.Trim(image), true
}

func (at place) residue(k Field, a Elem) (uint64, bool) {
	e, ok := k.(*Extension)
	if !ok {
		return specialization{at.Ring, at.parameter}.ground(a)
	}
	last := len(at.roots) - 1
	f, ok := place{at.Ring, at.roots[:last]}.image(e.base, a.(Poly))
	return at.Eval(f, at.roots[last]), ok
}

// parameter returns a residue that looks random, but depends only on the name and the prime.
func (at place) parameter(name string) uint64 {
	h := fnv.New64a()
	_, _ = h.Write([]byte(name))
	return rand.NewPCG(h.Sum64(), at.Mod.P).Uint64() % at.Mod.P
}

// placesCompared is how many images may be factored in search of a proof of irreducibility.
const placesCompared = 12

// provedIrreducible reports whether the degrees of the factors of some images of the monic f rule
// out any factor of f itself. It tries longer where a failure would need a long norm: only one image
// in n - 1 can show that an n-th root is new.
func provedIrreducible(k Field, f Poly) bool {
	degrees := zp.AnyDegree(f.Degree())
	for at := range places(k, max(placesCompared, min(f.Degree()*RelativeDegree(Ground(k), k), 6*f.Degree()))) {
		if image, ok := at.image(k, f); ok && at.IsSquareFree(image) {
			if degrees = degrees.Narrow(at.DistinctDegree(image)); degrees.Irreducible() {
				return true
			}
		}
	}
	return false
}

// gcdDegreeBound returns a bound on the degree of gcd(f, g) that is nearly always exact.
func gcdDegreeBound(k Field, f, g Poly) int {
	for at := range places(k, placesCompared) {
		a, ok1 := at.image(k, f)
		b, ok2 := at.image(k, g)
		if ok1 && ok2 && len(a) == len(f) && len(b) == len(g) {
			return len(at.GCD(a, b)) - 1
		}
	}
	return min(f.Degree(), g.Degree())
}
