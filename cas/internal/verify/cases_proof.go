package verify

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/variety"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Case proves claims at every point of a region, and takes nothing from the splitter on trust.
//
// An equation that holds at the general point of each component holds throughout. What is left of a claim is open
// conditions, such as that a rank does not drop. Each is proved where some polynomial does not vanish, and then
// anew on the zeros of that polynomial, which have a lower dimension.
type Case struct {
	Space *variety.Space
	// Show writes a polynomial over the field of the space for the user.
	Show Forms

	closure      variety.Set
	nonzero      []*poly.Poly // irreducible
	notAll       [][]*poly.Poly
	krylovMinors map[string]*poly.Poly
}

// NewCase returns the prover for a region.
func NewCase(space *variety.Space, region Region, show Forms) *Case {
	c := &Case{Space: space, Show: show, closure: region.Closure(space), krylovMinors: map[string]*poly.Poly{}}
	c.nonzero, c.notAll = c.factors(region.Nonzero...), region.NotAll
	return c
}

// Under returns the part of the case where none of some provisos vanishes.
func (c *Case) Under(provisos []*poly.Poly) *Case {
	part := *c
	part.nonzero, part.closure = variety.Include(c.nonzero, c.factors(provisos...)...), c.closure.Off(provisos)
	return &part
}

// Defined proves that no denominator of some elements vanishes.
func (c *Case) Defined(what string, elems []field.Elem) {
	c.neverVanish("a denominator of "+what+" vanishes", c.Space.Poles(elems...))
}

// Prove takes a claim that is defined. Its transformations need be right only in a part of the case.
func (c *Case) Prove(claim Linear, part *Case) {
	for _, v := range c.closure {
		claim.substitute(c.on(v))
	}
	if c.isFinite() {
		return
	}
	claim.persists(c)
	for _, basis := range claim.bases() {
		part.keepsRank("a transformation is singular", basis, basis.Cols)
	}
	if jordan, ok := claim.(JordanClaim); ok {
		discriminants, resultants := gaps(jordan.A.K, jordan.Families, false)
		part.neverVanish("two eigenvalues meet", c.factors(seq.Map(slices.Concat(discriminants, resultants),
			c.Space.Numerator)...))
	}
}

func (c *Case) isFinite() bool {
	return !slices.ContainsFunc(c.closure, func(v *variety.Variety) bool { return v.Dimension() > 0 })
}

func (c *Case) on(v *variety.Variety) restriction {
	return restriction{func(residual field.Poly) string {
		return c.Show(field.Map(residual, v.Lift))
	}, v.Field(), v.At, v.Pivots}
}

func (c *Case) fail(what string, v *variety.Variety) {
	equations := seq.Map(v.Equations(), func(p *poly.Poly) string {
		return c.Show(field.Poly{c.Space.Elem(p)}) + " == 0"
	})
	if len(equations) == 0 {
		work.Fail("%s throughout a case", what)
	}
	work.Fail("%s within a case, where %s", what, strings.Join(equations, ", "))
}

// factors returns those of some polynomials that the case does not rule out by name.
func (c *Case) factors(ps ...*poly.Poly) (factors []*poly.Poly) {
	for _, p := range ps {
		// Dividing is far cheaper than factoring.
		for _, known := range c.nonzero {
			for q, divides := p, !p.IsZero(); divides; q, divides = poly.DivExact(c.meter(), p, known) {
				p = q
			}
		}
		factors = variety.Include(factors, c.Space.Factors(p)...)
	}
	return slices.DeleteFunc(slices.Clone(factors), func(f *poly.Poly) bool {
		return slices.ContainsFunc(c.nonzero, func(g *poly.Poly) bool { return poly.Equal(f, g) })
	})
}

// within leaves out of a part of the closure the components that the case rules out.
func (c *Case) within(set variety.Set) variety.Set {
	return Region{Nonzero: c.nonzero, NotAll: c.notAll}.within(set)
}

func (c *Case) meter() *work.Meter { return c.Space.Whole().Field().Meter() }

func (c *Case) neverVanish(what string, ps []*poly.Poly) {
	if bad := c.within(c.closure.Cut(c.factors(ps...)...)); len(bad) > 0 {
		c.fail(what, bad[0])
	}
}

// A doubt is where a proof on a variety does not reach: the zeros of one of the factors at which all the others
// vanish too. Those belong to other proofs of the same thing, and may be nil.
type doubt struct {
	factors []*poly.Poly
	others  func() []*poly.Poly
}

// throughout calls prove on each component, and then on each part of it that is left in doubt.
func (c *Case) throughout(prove func(v *variety.Variety) []doubt) {
	seen := map[*variety.Variety]bool{}
	for _, v := range c.closure {
		seen[v] = v.Dimension() == 0 // substitution has settled it
	}
	for left := slices.Clone(c.closure); len(left) > 0; left = left[1:] {
		v := left[0]
		if seen[v] {
			continue
		}
		seen[v] = true
		for _, d := range prove(v) {
			if v.Dimension() > 0 {
				left = append(left, c.within(d.on(v))...)
			}
		}
	}
}

func (d doubt) on(v *variety.Variety) variety.Set {
	var parts []variety.Set
	others := field.Lazy(d.others)
	for _, f := range d.factors {
		// To visit a simple accident is cheaper than to rule it out.
		if d.others == nil || f.TotalDegree() == 1 {
			parts = append(parts, variety.Set{v}.Cut(f))
		} else {
			parts = append(parts, v.Enclose(f, others()))
		}
	}
	return variety.Union(parts...)
}

// keepsRank proves that a matrix has at least some rank.
func (c *Case) keepsRank(what string, a *matrix.Matrix, rank int) {
	if rank == 0 {
		return
	}
	c.throughout(func(v *variety.Variety) []doubt {
		e := v.Pivots(a)
		if len(e.Cols) < rank {
			c.fail(what, v)
		}
		if v.Dimension() == 0 {
			return nil
		}
		d := doubt{factors: c.factors(c.Space.Numerator(e.Minor))}
		if len(e.Cols) < max(a.Rows, a.Cols) {
			d.others = func() (others []*poly.Poly) {
				rng := rand.New(rand.NewPCG(1, 1))
				for range 2 * v.Dimension() {
					others = append(others, c.Space.Numerator(v.Pivots(a.Select(rng.Perm(a.Rows),
						rng.Perm(a.Cols))).Minor))
				}
				return others
			}
		}
		return []doubt{d}
	})
}

// A certificate checks a claim over one field, and returns transformations that prove it wherever they are defined.
// To get different ones, it first multiplies its input by constant invertible matrices of the sizes it asks for.
type certificate func(r restriction, mix func(n int) *matrix.Poly) []*matrix.Poly

// whileDefined proves a claim by certificates.
func (c *Case) whileDefined(prove certificate) {
	c.throughout(func(v *variety.Variety) []doubt {
		rng := rand.New(rand.NewPCG(1, 1))
		poles := func(mix func(n int) *matrix.Poly) (poles []*poly.Poly) {
			var transformations []*matrix.Poly
			if err := work.Catch(func() { transformations = prove(c.on(v), mix) }); err != nil {
				if !work.IsRefusal(err) || errors.Is(err, work.ErrUndecided) {
					work.Throw(err)
				}
				c.fail("the form is different", v)
			}
			for _, t := range transformations {
				if v.Dimension() > 0 {
					poles = variety.Include(poles, c.Space.Poles(field.Map(slices.Concat(t.Data...), v.Lift)...)...)
				}
			}
			return c.factors(poles...)
		}
		first := poles(func(n int) *matrix.Poly { return matrix.Identity(v.Field(), n).Poly() })
		return []doubt{{first, func() (others []*poly.Poly) {
			for range v.Dimension() {
				others = append(others, c.product(poles(func(n int) *matrix.Poly {
					return shuffle(rng, v.Field(), n)
				})))
			}
			return others
		}}}
	})
}

func (c *Case) product(ps []*poly.Poly) *poly.Poly {
	k := c.Space.Whole().Field()
	product := k.One()
	for _, p := range ps {
		product = k.Mul(product, c.Space.Elem(p))
	}
	return c.Space.Numerator(product)
}

// shuffle returns a permutation matrix with one row added to another.
func shuffle(rng *rand.Rand, k field.Field, n int) *matrix.Poly {
	m := matrix.Identity(k, n)
	if n > 1 {
		m.Set(0, 1, field.Int(k, 1+rng.IntN(3)))
	}
	return m.Select(rng.Perm(n), rng.Perm(n)).Poly()
}
