package reduce

import (
	"math/big"
	"slices"
	"sync"

	"github.com/laurent/laurent/cas/internal/field"
	"github.com/laurent/laurent/cas/internal/matrix"
	"github.com/laurent/laurent/cas/internal/number"
	"github.com/laurent/laurent/cas/internal/series"
)

// Split is the splitting lemma. It returns one block, over the same field, for each irreducible
// factor of the characteristic polynomial of the coefficient of t^val in A. That must be its first
// term, and in a differential job a pole.
func (b *Block) Split(val int) []*Block {
	var blocks []*Block
	for _, f := range b.A(val + 1).Coeff(val).Spectrum() {
		part, _ := b.splitOff(val, f)
		blocks = append(blocks, part)
	}
	return blocks
}

// splitOff returns the block that belongs to a primary factor of the leading matrix, the
// coefficient of t^val. Its basis is the identity in the rows of the states that it returns.
func (b *Block) splitOff(val int, f field.PolyPower) (*Block, []int) {
	if f.Base.Degree()*f.Exp == b.Size {
		return b, matrix.Span(0, b.Size)
	}
	s := newSubspace(b, val, f)
	next := *b
	next.Size, next.groups = len(s.states), nil
	for _, i := range s.states {
		next.groups = append(next.groups, b.groups[i])
	}
	if field.HasParameters(b.K) {
		for _, gap := range s.sylvester.Gap.DiagonalBlocks() {
			next.Gaps = next.Gaps.Nonzero(b.K, gap.Det())
		}
		next.Divisors = b.Divisors.Defined(b.K, s.u[0].Data...)
	}
	next.A = series.Source(func(prec int) *series.Matrix { return s.expand(prec-val, &s.b).Shift(val) }).Cached()
	next.T = series.Source(func(prec int) *series.Matrix { return b.T(prec).MulLow(s.expand(prec, &s.u), prec) }).Cached()
	return &next, s.states
}

// A subspace solves A U - δU = U B term by term, where the rows of U at some states are the identity.
// For one state and similarity this is the recursion of Rayleigh and Schrödinger.
//
// Count terms from the leading one, and let R gather what is known at order n:
//
//	A_0 U_n - U_n B_0 - U_0 B_n = R.
//
// The rows at the states give B_n from U_n, and the others are then a Sylvester equation for U_n.
type subspace struct {
	parent *Block
	val    int
	// Others are the states outside the subspace that are coupled to it.
	states, others []int
	coupling       *matrix.Matrix // A_0 from the others to the states, or nil
	tilt           *matrix.Matrix // U_0 at the others, or nil
	sylvester      *matrix.Sylvester

	mu sync.Mutex
	// u[n] and b[n] are the terms of order n, times stretch^n, or nil for zero.
	u, b    []*matrix.Matrix
	stretch field.Elem
	// plain holds the terms that have been divided by their power of the stretch.
	plain map[*[]*matrix.Matrix][]*matrix.Matrix
}

func newSubspace(parent *Block, val int, f field.PolyPower) *subspace {
	leading := parent.A(val + 1).Coeff(val)
	basis, annihilator := leading.PrimarySpace(f)
	s := &subspace{parent: parent, val: val, states: basis.Cols, plain: map[*[]*matrix.Matrix][]*matrix.Matrix{}}
	s.others = slices.DeleteFunc(matrix.Complement(s.states, parent.Size), func(i int) bool {
		return !slices.ContainsFunc(s.states, func(j int) bool { return parent.groups[i] == parent.groups[j] })
	})
	u0 := basis.Form.Transpose()
	s.u, s.b = []*matrix.Matrix{u0}, []*matrix.Matrix{leading.SelectRows(s.states).Mul(u0)}
	s.coupling, s.tilt = series.OrNil(leading.Select(s.states, s.others)), series.OrNil(u0.SelectRows(s.others))
	outside := leading.Select(s.others, s.others)
	if s.coupling != nil && s.tilt != nil {
		outside = outside.Sub(s.tilt.Mul(s.coupling))
	}
	s.sylvester = matrix.NewSylvester(outside, s.b[0], annihilator)
	return s
}

// expand returns the first count terms of s.u or s.b.
func (s *subspace) expand(count int, terms *[]*matrix.Matrix) *series.Matrix {
	s.mu.Lock()
	defer s.mu.Unlock()
	k := s.parent.K
	if count > len(s.u) {
		a := s.parent.A.Below(s.val + count).Shift(-s.val)
		if s.stretch == nil {
			s.stretch = s.chooseStretch(a)
		}
		for len(s.u) < count {
			k.Meter().Report("series terms", len(s.u), count)
			s.step(a)
		}
	}
	for n := len(s.plain[terms]); n < count; n++ {
		s.plain[terms] = append(s.plain[terms], scaled((*terms)[n], s.stretch, -n))
	}
	return series.NewMatrix(k, (*terms)[0].Rows, len(s.states), 0, s.plain[terms], count)
}

// step appends the next terms.
func (s *subspace) step(a *series.Matrix) {
	k, n := s.parent.K, len(s.u)
	var pushed, pulled series.Products
	for j := 1; j <= min(n, a.End()-1); j++ {
		if c := a.Term(j); c != nil {
			pushed.Add(c, scaled(s.u[n-j], s.stretch, j))
		}
	}
	for j := 1; j < n; j++ {
		pulled.Add(s.u[n-j], s.b[j])
	}
	r := subtract(pulled.Sum(), pushed.Sum())
	if m := n + s.val; s.val < 0 && m >= 0 {
		r = subtract(r, negated(scaled(s.parent.Action.onTerm(m, s.u[m]), s.stretch, -s.val)))
	}
	if r == nil {
		s.u, s.b = append(s.u, nil), append(s.b, nil)
		return
	}
	inside, outside := r.SelectRows(s.states), r.SelectRows(s.others)
	if s.tilt != nil {
		outside = outside.Sub(s.tilt.Mul(inside))
	}
	x := s.sylvester.Solve(outside)
	if s.coupling != nil {
		inside = inside.Sub(s.coupling.Mul(x))
	}
	u := matrix.Zero(k, s.parent.Size, len(s.states))
	for row, i := range s.others {
		copy(u.Row(i), x.Row(row))
	}
	s.u, s.b = append(s.u, series.OrNil(u)), append(s.b, series.OrNil(inside.Neg()))
}

// chooseStretch returns a factor for t. Any gives the same result, but over Q this one makes the
// terms integers, or nearly so, and then the recursion takes no gcd of large numbers.
func (s *subspace) chooseStretch(a *series.Matrix) field.Elem {
	k := s.parent.K
	if !field.IsRationals(k) {
		return k.One()
	}
	denominator := func(cs ...*matrix.Matrix) *big.Int {
		d := big.NewInt(1)
		for _, c := range cs {
			if c != nil {
				d = number.LCM(d, c.Denominator())
			}
		}
		return d
	}
	gaps, entries := denominator(s.sylvester.Weights...), big.NewInt(1)
	for j := 1; j < min(a.End(), 4); j++ {
		d := denominator(a.Term(j))
		covered := number.GCD(d, new(big.Int).Exp(entries, big.NewInt(int64(j)), nil))
		entries.Mul(entries, new(big.Int).Quo(d, covered))
	}
	if s.coupling != nil {
		gaps = new(big.Int).Mul(gaps, new(big.Int).Mul(gaps, denominator(s.coupling)))
	}
	return number.FromInt(entries.Mul(entries, new(big.Int).Mul(gaps, denominator(s.tilt))))
}

// scaled returns c*factor^n. Here and below, nil is a zero matrix.
func scaled(c *matrix.Matrix, factor field.Elem, n int) *matrix.Matrix {
	if c == nil || n == 0 || field.IsOne(c.K, factor) {
		return c
	}
	return c.Scale(field.Pow(c.K, factor, n))
}

func negated(c *matrix.Matrix) *matrix.Matrix {
	if c == nil {
		return nil
	}
	return c.Neg()
}

func subtract(a, b *matrix.Matrix) *matrix.Matrix {
	switch {
	case b == nil:
		return a
	case a == nil:
		return b.Neg()
	}
	return a.Sub(b)
}
