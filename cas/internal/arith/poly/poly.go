// Package poly has sparse polynomials over Q in any number of named variables.
//
// A polynomial is a rational content times a primitive integer part, so arithmetic on coefficients
// needs no gcds. Its terms are in falling lexicographic order, with the variables in the byte order
// of their names. Exponents are packed into words, where one addition multiplies two monomials and
// one comparison orders them (Monagan and Pearce 2007). The form is canonical: equal polynomials
// have equal words.
package poly

import (
	"cmp"
	"iter"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
)

// A Poly is an immutable polynomial. It knows only the variables that occur in it.
type Poly struct {
	content number.Rat
	*primitive
}

// A primitive has coprime coefficients, the first of them positive, in the narrowest layout.
// The rational multiples of a polynomial share it.
type primitive struct {
	terms
	degrees []int // in each variable
}

// terms are monomials in falling order, with nonzero integer coefficients.
type terms struct {
	layout
	exps   []uint64
	coeffs ints
}

var (
	zero = &Poly{primitive: &primitive{terms: terms{layout: newLayout(nil, 0)}}}
	one  = &Poly{number.Int(1), &primitive{terms: terms{newLayout(nil, 0), []uint64{0}, ints{cells: []int64{1}}}}}
)

// Const returns c as a polynomial.
func Const(c number.Rat) *Poly { return Scale(one, c) }

// Var returns the variable with the given name.
func Var(name string) *Poly { return varPower(name, 1) }

func varPower(name string, n int) *Poly {
	if n == 0 {
		return one
	}
	l, degrees := newLayout([]string{name}, n), []int{n}
	return &Poly{one.content, &primitive{terms{l, l.pack(nil, degrees), one.coeffs}, degrees}}
}

// times returns c*t in canonical form. It may keep the memory of t, and does not change it.
func (t terms) times(c number.Rat) *Poly {
	if t.len() == 0 {
		return zero
	}
	pollIfLong(t.len())
	content, coeffs := t.coeffs.primitive()
	p := &primitive{terms{t.layout, t.exps, coeffs}, t.maxima(t.exps)}
	if slices.Contains(p.degrees, 0) {
		p.vars = nil
		for i, d := range p.degrees {
			if d > 0 {
				p.vars = append(p.vars, t.vars[i])
			}
		}
		p.degrees = slices.DeleteFunc(p.degrees, func(d int) bool { return d == 0 })
	}
	p.layout = newLayout(p.vars, largest(p.degrees))
	p.exps = t.in(p.layout)
	return &Poly{c.Mul(content), p}
}

func (t *terms) len() int { return len(t.coeffs.cells) }

func (t *terms) monomial(i int) []uint64 { return t.exps[i*t.words : (i+1)*t.words] }

// push appends a monomial with the i-th of coeffs.
func (t *terms) push(monomial []uint64, coeffs *ints, i int) {
	t.pushMonomial(monomial)
	t.coeffs.pushFrom(coeffs, i)
}

// pushMonomial goes word by word, since there is seldom more than one.
func (t *terms) pushMonomial(monomial []uint64) {
	for i := range monomial { //nolint:staticcheck // one append would call memmove
		t.exps = append(t.exps, monomial[i])
	}
}

// Vars returns the variables that occur, sorted. The caller must not change them.
func (p *Poly) Vars() []string { return slices.Clip(p.vars) }

// Len returns the number of terms.
func (p *Poly) Len() int { return p.len() }

// IsZero reports whether p is 0.
func (p *Poly) IsZero() bool { return p.len() == 0 }

// Constant returns p as a rational, if it is one.
func (p *Poly) Constant() (number.Rat, bool) {
	if len(p.vars) > 0 {
		return number.Rat{}, false
	}
	return p.content, true
}

// ConstantTerm returns the value of p where all its variables are 0.
func (p *Poly) ConstantTerm() number.Rat {
	// The terms are in falling order, so only the last can be constant.
	last := p.len() - 1
	if last < 0 || slices.ContainsFunc(p.monomial(last), func(word uint64) bool { return word != 0 }) {
		return number.Rat{}
	}
	return p.coeff(last)
}

// Degree returns the degree in v, which is -1 for the zero polynomial.
func (p *Poly) Degree(v string) int {
	if p.IsZero() {
		return -1
	}
	if i := slices.Index(p.vars, v); i >= 0 {
		return p.degrees[i]
	}
	return 0
}

// TotalDegree returns the greatest degree of a term, which is -1 for the zero polynomial.
func (p *Poly) TotalDegree() int {
	if len(p.vars) == 1 {
		return p.degrees[0]
	}
	return p.totalDegree()
}

func (t *terms) totalDegree() int {
	total := -1
	var buffer [8]int
	exps := buffer[:0]
	for i := range t.len() {
		sum := 0
		exps = t.unpack(exps[:0], t.monomial(i))
		for _, e := range exps {
			sum += e
		}
		total = max(total, sum)
	}
	return total
}

// Primitive writes p as c*q, where q has coprime integer coefficients and the first is positive.
// For 0 both are 0. It takes constant time.
func (p *Poly) Primitive() (c number.Rat, q *Poly) { return p.content, p.primitivePart() }

func (p *Poly) primitivePart() *Poly {
	if p.IsZero() || p.content.IsOne() {
		return p
	}
	return &Poly{one.content, p.primitive}
}

// Height returns the length in bits of the largest coefficient of the primitive part.
func (p *Poly) Height() int { return p.coeffs.bitLen() }

// Terms yields the exponents, which follow Vars, and the coefficient of each term, in falling
// lexicographic order. The caller may keep or change the exponents.
func (p *Poly) Terms() iter.Seq2[[]int, number.Rat] {
	return func(yield func([]int, number.Rat) bool) {
		for i := range p.len() {
			if !yield(p.unpack(make([]int, 0, len(p.vars)), p.monomial(i)), p.coeff(i)) {
				return
			}
		}
	}
}

func (p *Poly) coeff(i int) number.Rat { return p.content.Mul(p.coeffs.rat(i)) }

// Equal reports whether a and b are the same polynomial.
func Equal(a, b *Poly) bool { return a.content.Equal(b.content) && associates(a, b) }

// associates reports whether a and b have the same primitive part.
func associates(a, b *Poly) bool {
	return a.primitive == b.primitive || a.bits == b.bits && slices.Equal(a.exps, b.exps) &&
		slices.Equal(a.vars, b.vars) && a.coeffs.equal(&b.coeffs)
}

// Compare is a total order: by total degree, number of terms, variables, and then term by term.
func Compare(a, b *Poly) int {
	if associates(a, b) {
		return a.content.Cmp(b.content)
	}
	if c := cmp.Or(a.TotalDegree()-b.TotalDegree(), a.len()-b.len(), slices.Compare(a.vars, b.vars),
		slices.Compare(a.degrees, b.degrees), slices.Compare(a.exps, b.exps)); c != 0 {
		return cmp.Compare(c, 0)
	}
	for i := 0; ; i++ {
		if c := a.coeffs.rat(i).Cmp(b.coeffs.rat(i)); c != 0 {
			return c
		}
	}
}

// HasMixedSigns reports whether p has both a positive and a negative coefficient.
func (p *Poly) HasMixedSigns() bool {
	content, _ := p.Primitive()
	for _, c := range p.Terms() {
		if c.Sign() != content.Sign() {
			return true
		}
	}
	return false
}
