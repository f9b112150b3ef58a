// Package operator has polynomials in bosons, fermions, spins, rotors and free Hermitian operators.
//
// An operator is a sum of terms a†ᵖ f(N) aᵠ, with a factor for each mode and no mode on both sides. Such a term shifts
// the occupations by fixed amounts, and f acts in the middle, where they are lowest. The numbers of bosons and rotors
// are symbols in a scalar coefficient, so f may be any function of them. Those of fermions and spins take few values,
// so f is a polynomial of low degree in them, whose monomials are separate terms. That makes the form unique.
//
// There is one exception. The rule a† f(N) a = N f(N - 1) is false at N = 0 if f has a pole at -1: for 1/(N + 1) it
// gives 1, and the operator is 0 in the vacuum. Such a term keeps its boson on both sides, and IsZero looks at the
// lowest occupations one by one.
package operator

import (
	"encoding/binary"
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Factor is a†^Up N^Power a^Down for one mode. Only a fermion or a spin has a Power.
type Factor struct {
	Mode            *Mode
	Up, Power, Down int
}

// Shift is the change in the occupation.
func (f Factor) Shift() int { return f.Up - f.Down }

func (f Factor) isOne() bool  { return f.Up == 0 && f.Down == 0 && f.Power == 0 }
func (f Factor) isOdd() bool  { return f.Mode.Kind == Fermion && f.Up != f.Down }
func (f Factor) overlap() int { return min(f.Up, f.Down) }

// A Term is the product of its Factors, in the order of their modes, and of a Word in free operators. Its
// coefficient stands in the middle of each factor.
type Term struct {
	Factors []Factor
	Word    []*Mode
	Coeff   scalar.Scalar
	key     string // tells the factors and the word
}

func appendKey(key []byte, factors []Factor, word []*Mode) []byte {
	for _, f := range factors {
		if !f.isOne() {
			key = append(append(key, f.Mode.Symbol...), 0)
			for _, n := range [...]int{f.Up, f.Down, f.Power} {
				key = binary.AppendUvarint(key, uint64(n))
			}
		}
	}
	for _, m := range word {
		key = append(append(key, 1), m.Symbol...)
	}
	return key
}

// newTerm takes over the slice of factors.
func newTerm(factors []Factor, word []*Mode, coeff scalar.Scalar) Term {
	factors = slices.DeleteFunc(factors, Factor.isOne)
	return Term{factors, word, coeff, string(appendKey(nil, factors, word))}
}

// Key is equal for two terms that differ only in their coefficients.
func (t Term) Key() string { return t.key }

// Times returns t with another coefficient.
func (t Term) Times(coeff scalar.Scalar) Term {
	t.Coeff = coeff
	return t
}

// factor returns that of a mode, which may be 1.
func (t Term) factor(m *Mode) Factor {
	if i, found := t.find(m); found {
		return t.Factors[i]
	}
	return Factor{Mode: m}
}

func (t Term) find(m *Mode) (int, bool) {
	return slices.BinarySearchFunc(t.Factors, m, func(f Factor, m *Mode) int { return compareModes(f.Mode, m) })
}

// with returns t with another factor for one mode.
func (t Term) with(f Factor, coeff scalar.Scalar) Term {
	i, found := t.find(f.Mode)
	after := t.Factors[i:]
	if found {
		after = after[1:]
	}
	return newTerm(slices.Concat(t.Factors[:i], []Factor{f}, after), t.Word, coeff)
}

// Shifts reports whether t changes an occupation.
func (t Term) Shifts() bool {
	return slices.ContainsFunc(t.Factors, func(f Factor) bool { return f.Shift() != 0 })
}

// IsDiagonal reports whether t is written as a function of the number operators.
func (t Term) IsDiagonal() bool {
	return t.Word == nil && !slices.ContainsFunc(t.Factors, func(f Factor) bool { return f.Up+f.Down > 0 })
}

// Operator returns t by itself.
func (t Term) Operator() *Operator {
	if t.Coeff.IsPlainZero() {
		return Zero
	}
	return &Operator{[]Term{t}}
}

// An Operator is immutable.
type Operator struct {
	// Terms are sorted by their keys, which differ. No coefficient is plainly zero.
	Terms []Term
}

// Zero is the operator 0.
var Zero = &Operator{}

// Constant returns a scalar as an operator. It holds no number of a fermion or a spin: for those see FromDiagonal.
func Constant(c scalar.Scalar) *Operator { return Term{Coeff: c}.Operator() }

// Lowering returns the lowering operator of a mode, or a free operator itself.
func Lowering(m *Mode) *Operator {
	if m.Kind == Free {
		return newTerm(nil, []*Mode{m}, scalar.Int(1)).Operator()
	}
	return newTerm([]Factor{{Mode: m, Down: 1}}, nil, scalar.Int(1)).Operator()
}

// A Ring does the arithmetic of operators.
type Ring struct {
	A *scalar.Algebra
	// Nonzero is told of the conditions that a result holds under. They may hold number operators.
	Nonzero func(...scalar.Scalar)
}

// Number returns the number operator of a mode.
func (r Ring) Number(m *Mode) *Operator {
	if m.isFinite() {
		return newTerm([]Factor{{Mode: m, Power: 1}}, nil, scalar.Int(1)).Operator()
	}
	return Constant(r.A.Symbol(m.Symbol))
}

// Spin returns Sx, Sy and Sz.
func (r Ring) Spin(m *Mode) []*Operator {
	down := r.Scale(Lowering(m), scalar.Frac(1, 2))
	up := r.Adjoint(down)
	return []*Operator{r.Add(up, down), r.Scale(r.Sub(down, up), r.A.I()), r.Number(m)}
}

// AsScalar returns x if it is a multiple of the identity.
func (r Ring) AsScalar(x *Operator) (c scalar.Scalar, ok bool) {
	if len(x.Terms) == 0 {
		return c, true
	}
	t := x.Terms[0]
	return t.Coeff, len(x.Terms) == 1 && t.key == "" && len(Numbers(r.A, t.Coeff)) == 0
}

// Modes returns those that some operators act on, in order.
func (r Ring) Modes(xs ...*Operator) (modes []*Mode) {
	seen := map[string]bool{}
	add := func(m *Mode) {
		if !seen[m.Symbol] {
			seen[m.Symbol], modes = true, append(modes, m)
		}
	}
	for _, x := range xs {
		for _, t := range x.Terms {
			for _, f := range t.Factors {
				add(f.Mode)
			}
			for _, m := range t.Word {
				add(m)
			}
			for _, symbol := range Numbers(r.A, t.Coeff) {
				if !seen[symbol] {
					add(ModeOf(symbol))
				}
			}
		}
	}
	return sortedModes(modes)
}

// merge adds the terms with one key. It reuses the slice.
func (r Ring) merge(terms []Term) []Term {
	r.allowTerms(len(terms))
	slices.SortFunc(terms, func(s, t Term) int { return strings.Compare(s.key, t.key) })
	merged := terms[:0]
	for rest := terms; len(rest) > 0; {
		r.A.Meter().Check()
		t := rest[0]
		for rest = rest[1:]; len(rest) > 0 && rest[0].key == t.key; rest = rest[1:] {
			t.Coeff = r.A.Add(t.Coeff, rest[0].Coeff)
		}
		if !t.Coeff.IsPlainZero() {
			merged = append(merged, t)
		}
	}
	return merged
}

// Collect returns the sum of some terms. It reuses the slice.
func (r Ring) Collect(terms []Term) *Operator {
	terms = r.merge(terms)
	for r.contract(terms) {
		terms = r.merge(terms)
	}
	return &Operator{terms}
}

func (r Ring) allowTerms(n int) {
	work.Within(float64(n), r.A.Meter().Limits().Entries, "entries", "the number of terms of an operator")
}

func (r Ring) allowPower(n int) {
	work.Within(float64(n), r.A.Meter().Limits().Degree, "degree", "the degree of an operator")
}

// Add returns the sum of operators.
func (r Ring) Add(xs ...*Operator) *Operator {
	var terms []Term
	for _, x := range xs {
		terms = append(terms, x.Terms...)
	}
	return r.Collect(terms)
}

// Sub returns x - y.
func (r Ring) Sub(x, y *Operator) *Operator { return r.Add(x, r.Scale(y, scalar.Int(-1))) }

// Map applies f to each coefficient.
func (r Ring) Map(x *Operator, f func(scalar.Scalar) scalar.Scalar) *Operator {
	terms := make([]Term, len(x.Terms))
	for i, t := range x.Terms {
		r.A.Meter().Check()
		terms[i] = t.Times(f(t.Coeff))
	}
	return r.Collect(terms)
}

// Scale returns c*x, for a scalar with no number operator.
func (r Ring) Scale(x *Operator, c scalar.Scalar) *Operator {
	return r.Map(x, func(d scalar.Scalar) scalar.Scalar { return r.A.Mul(c, d) })
}

// Adjoint returns the Hermitian conjugate.
func (r Ring) Adjoint(x *Operator) *Operator {
	terms := make([]Term, len(x.Terms))
	for i, t := range x.Terms {
		r.A.Meter().Check()
		factors, word, odd := slices.Clone(t.Factors), slices.Clone(t.Word), 0
		for j, f := range factors {
			factors[j].Up, factors[j].Down = f.Down, f.Up
			if f.isOdd() {
				odd++
			}
		}
		slices.Reverse(word)
		coeff := r.A.Conj(t.Coeff)
		if odd%4 >= 2 { // the sign of putting the reversed fermions back in order
			coeff = r.A.Neg(coeff)
		}
		terms[i] = newTerm(factors, word, coeff)
	}
	return r.Collect(terms)
}

// Pow returns xⁿ.
func (r Ring) Pow(x *Operator, n int) *Operator {
	switch {
	case n < 0:
		return r.Pow(r.Inverse(x), -n)
	case n == 0:
		return Constant(scalar.Int(1))
	case n == 1:
		return x
	}
	r.allowPower(n)
	// A square costs the square of the number of terms, so it pays only if that number stays small.
	if len(x.Terms) == 1 {
		half := r.Pow(x, n/2)
		return r.Mul(r.Mul(half, half), r.Pow(x, n%2))
	}
	power := x
	for range n - 1 {
		power = r.Mul(power, x)
	}
	return power
}

func (r Ring) scaled(c scalar.Scalar, q number.Rat) scalar.Scalar {
	if q.IsOne() {
		return c
	}
	return r.A.Mul(c, scalar.FromRat(q))
}
