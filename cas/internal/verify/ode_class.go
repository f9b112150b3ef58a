package verify

import (
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
)

// A NormalForm claims that T takes a system to z d/dz + Form, where z is the local variable. The
// series are in z^(1/Ramification).
type NormalForm struct {
	Form         [][]scalar.Scalar
	Blocks       []NormalBlock
	Ramification int
	T            func(order number.Rat) [][]*expand.Series
}

// A NormalBlock has Length copies of a simple operator of ramification E.
type NormalBlock struct {
	Simple    [][]scalar.Scalar
	E, Length int
	Class     []scalar.Scalar // the coefficients, lowest first
}

// classVariable is a symbol that no user can write.
const classVariable = "the eigenvalue"

// NormalForm checks the shape of a form, and substitutes its transformation through an order.
// It returns a longer transformation.
func (p Place) NormalForm(m [][]scalar.Scalar, form *NormalForm, order number.Rat) [][]*expand.Series {
	p.Alg = p.Alg.Aside()
	frame := p.Alg.Frame(slices.Concat(form.Form...)...)
	var blocks []*matrix.Matrix
	for _, b := range form.Blocks {
		simple := value.MatrixIn(frame, b.Simple)
		p.simple(frame, simple, b, form.Ramification)
		above := matrix.Zero(simple.K, b.Length, b.Length)
		for i := range b.Length - 1 {
			above.Set(i, i+1, simple.K.One())
		}
		blocks = append(blocks, matrix.Kron(matrix.Identity(simple.K, b.Length),
			simple).Add(matrix.Kron(above, matrix.Identity(simple.K, simple.Rows))))
	}
	if len(form.Form) != len(m) || !matrix.BlockDiagonal(frame.Field(),
		blocks...).Equal(value.MatrixIn(frame, form.Form)) {
		work.Fail("the form is not made of its blocks")
	}
	system := p.scaled(form.Form, p.Alg.Div(scalar.Int(-p.orientation()), p.base()))
	t, _ := p.seriesGauge(m, order, func(order number.Rat) (t, to [][]*expand.Series) {
		x := expand.Matrix(p.Alg, system, p.Symbol, p.At)
		return form.T(order), expand.FromMatrix(x.Frame, x.Source(0), p.Symbol, p.At, x.Ramification)
	})
	return t
}

// simple checks Theorem 3.4 of Sommeling. With i/e added to its i-th diagonal block, the matrix must be
// block Toeplitz with blocks that commute, and its characteristic polynomial an irreducible class.
func (p Place) simple(frame *scalar.Frame, s *matrix.Matrix, b NormalBlock, ramification int) {
	k, f := s.K, s.Rows/b.E
	s = s.Clone()
	for i := range s.Rows {
		s.Set(i, i, k.Add(s.At(i, i), k.FromRat(number.Frac(i/f, b.E*ramification))))
	}
	block := func(i, j int) *matrix.Matrix { return s.Select(matrix.Span(i*f, (i+1)*f), matrix.Span(j*f, (j+1)*f)) }
	for i := range b.E {
		for j := range b.E {
			x, y := block(i, 0), block(0, j)
			if d := min(i, j); !block(i, j).Equal(block(i-d, j-d)) || !x.Mul(y).Equal(y.Mul(x)) {
				work.Fail("a simple block should be block Toeplitz, with blocks that commute")
			}
		}
	}
	class := p.Alg.FromCoeffs(b.Class, classVariable)
	if !p.Alg.Equal(class, p.Alg.FromCoeffs(frame.OutAll(s.Charpoly()), classVariable)) {
		work.Fail("the class of a simple block is not its characteristic polynomial")
	}
	trace := expand.Scalar(p.Alg, b.Class[s.Rows-1], p.Symbol, p.At, number.Rat{}).Coeff(p.Alg, number.Rat{})
	if sum, ok := trace.Rat(); ok && !sum.Mul(number.Frac(-b.E*ramification, s.Rows)).Floor().IsZero() {
		work.Fail("the mean constant term of a simple block is not reduced")
	}
	_, powers := p.Alg.Factors(class)
	if !slices.ContainsFunc(powers, func(g scalar.Power) bool {
		return p.Alg.Degree(g.Base, classVariable) == s.Rows
	}) {
		work.Fail("a block is not simple: its class has factors")
	}
}

// class returns the product of the classes of the blocks, each to a power.
func (p Place) class(form *NormalForm, variable string, power func(NormalBlock) int) scalar.Scalar {
	product := scalar.Int(1)
	for _, b := range form.Blocks {
		product = p.Alg.Mul(product, p.Alg.PowInt(p.Alg.FromCoeffs(b.Class, variable), power(b)))
	}
	return product
}

func blockLength(b NormalBlock) int { return b.Length }

// Class checks a characteristic class against a normal form.
func (p Place) Class(form *NormalForm, class scalar.Scalar, variable string) {
	if want := p.class(form, variable, blockLength); !p.Alg.Equal(class, want) {
		work.Fail("the normal form has the class %s", p.Alg.Brief(want))
	}
	// The class of a ramified block is shifted by its ramification, which ends where its roots stop differing.
	for _, b := range form.Blocks {
		if frame := p.Alg.Frame(b.Class...); b.E > 1 && p.hasParameters(frame) {
			ring, f := field.PolysOver(frame.Field()), frame.InAll(b.Class)
			lead, _ := expand.Leading(p.Alg.Aside(), frame.Out(ring.Resultant(f, ring.Diff(f))), p.Symbol, p.At)
			p.Audit.Suspect(lead.Coeff)
		}
	}
}

// SameBlocks reports whether two normal forms have the same blocks, once the constants are extended.
func (p Place) SameBlocks(x, y *NormalForm) bool {
	for length := 1; length <= len(x.Form); length++ {
		once := func(b NormalBlock) int {
			if b.Length == length {
				return 1
			}
			return 0
		}
		if !p.Alg.Equal(p.class(x, classVariable, once), p.class(y, classVariable, once)) {
			return false
		}
	}
	return true
}

// Katz checks the largest slope against a normal form: it is the order of the largest root of the class.
// At special values of the parameters it can only drop, and does where the whole edge vanishes.
func (p Place) Katz(form *NormalForm, slope number.Rat) {
	var largest number.Rat
	var edge []scalar.Scalar
	for _, b := range form.Blocks {
		for i, c := range b.Class[:len(b.Class)-1] {
			lead, nonzero := expand.Leading(p.Alg.Aside(), c, p.Symbol, p.At)
			own := lead.Power.Div(number.Int(i + 1 - len(b.Class)))
			if nonzero && own.Cmp(largest) > 0 {
				largest, edge = own, nil
			}
			if nonzero && own.Equal(largest) {
				edge = append(edge, lead.Coeff)
			}
		}
	}
	if !largest.Equal(slope) {
		work.Fail("the normal form has the largest slope %v", largest)
	}
	if largest.Sign() > 0 {
		p.requireOne("the largest slope is lower", edge)
	}
}

// Indicial checks the level edge of a scalar equation with these coefficients, and returns its height. The terms
// a[i] y^(i) of the lowest order take x^X to X (X - 1) ... (X - i + 1) times one power of x.
func (p Place) Indicial(coeffs []scalar.Scalar, slopes []number.Rat,
	polynomials [][]scalar.Scalar) (height number.Rat) {
	a := p.Alg.Aside()
	exponent, falling := a.Mul(a.Symbol(classVariable), scalar.Int(p.orientation())), scalar.Int(1)
	var indicial scalar.Scalar
	for i, c := range coeffs {
		lead, nonzero := expand.Leading(a, a.Mul(c, a.PowInt(p.base(), -i)), p.Symbol, p.At)
		if nonzero && (indicial.IsPlainZero() || lead.Power.Cmp(height) < 0) {
			height, indicial = lead.Power, scalar.Int(0)
		}
		if nonzero && lead.Power.Equal(height) {
			indicial = a.Add(indicial, a.Mul(lead.Coeff, falling))
		}
		falling = a.Mul(falling, a.Sub(exponent, scalar.Int(i)))
	}
	want, claimed := a.NeedCoeffs(indicial, classVariable), []scalar.Scalar{scalar.Int(1)}
	if len(slopes) > 0 && slopes[0].IsZero() {
		claimed = polynomials[0]
	}
	lead := want[len(want)-1]
	if !slices.EqualFunc(want, claimed, func(x, y scalar.Scalar) bool { return a.Equal(x, a.Mul(y, lead)) }) {
		work.Fail("the indicial polynomial should have the coefficients %s, lowest first",
			strings.Join(seq.Map(want, a.Brief), ", "))
	}
	p.require("the level edge is shorter", lead)
	return height
}

// EquationPolygon checks a Newton polygon against a normal form. The class at -X must have the same
// edges of positive slope, and its constant roots must be those of the indicial polynomial, up to integers.
func (p Place) EquationPolygon(form *NormalForm, slopes []number.Rat, polynomials [][]scalar.Scalar) {
	p.Alg = p.Alg.Aside()
	reflected := func(power func(NormalBlock) int) []scalar.Scalar {
		opposite := map[string]scalar.Scalar{classVariable: p.Alg.Neg(p.Alg.Symbol(classVariable))}
		return p.Alg.NeedCoeffs(p.Alg.Subs(p.class(form, classVariable, power), opposite), classVariable)
	}
	indicial := []scalar.Scalar{scalar.Int(1)}
	if len(slopes) > 0 && slopes[0].IsZero() {
		indicial, slopes, polynomials = polynomials[0], slopes[1:], polynomials[1:]
	}
	var sizes []number.Rat
	for _, slope := range slices.Backward(slopes) {
		sizes = append(sizes, slope.Neg())
	}
	polynomials = slices.Clone(polynomials)
	slices.Reverse(polynomials)
	left := p.firstEdges(reflected(blockLength), sizes, polynomials)
	regular := reflected(func(b NormalBlock) int {
		if slices.ContainsFunc(b.Class, func(c scalar.Scalar) bool { return p.Alg.Depends(c, p.Symbol) }) {
			return 0
		}
		return b.Length
	})
	if left != len(indicial)-1 || !p.sameUpToShifts(indicial, regular, form.Ramification) {
		work.Fail("the indicial polynomial does not have the exponents of the normal form")
	}
}

// sameUpToShifts reports whether the roots of two polynomials agree up to multiples of 1/ramification.
func (p Place) sameUpToShifts(x, y []scalar.Scalar, ramification int) bool {
	frame := p.Alg.Frame(slices.Concat(x, y)...)
	k := frame.Field()
	ring := field.PolysOver(k)
	factors := func(coeffs []scalar.Scalar) (all []field.Poly) {
		for _, f := range field.Factor(k, frame.InAll(coeffs)) {
			all = append(all, slices.Repeat([]field.Poly{f.Base}, f.Exp)...)
		}
		return all
	}
	rest := factors(y)
	for _, f := range factors(x) {
		d := f.Degree()
		i := slices.IndexFunc(rest, func(g field.Poly) bool {
			shift := field.Div(k, k.Sub(f[d-1], ring.Coeff(g, d-1)), field.Int(k, d))
			q, rational := k.Rat(shift)
			return rational && q.Mul(number.Int(ramification)).IsInt() && ring.Equal(ring.Shift(g, shift), f)
		})
		if i < 0 {
			return false
		}
		rest = slices.Delete(rest, i, i+1)
	}
	return len(rest) == 0
}
