package scalar

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/poly/factor"
	"github.com/laurent/laurent/cas/internal/work"
)

// isolate returns the roots of a monic irreducible polynomial at a sample point, by real part and
// then by imaginary part. For a polynomial without symbols the order is proved.
func (a *Algebra) isolate(f []Scalar, trial int) []ball.Root {
	key, constant := keyOf(f), a.allConstant(f)
	if !constant {
		key += fmt.Sprint(";", trial, a.ComplexSymbols())
	}
	if roots, ok := a.isolations.Load(key); ok {
		return roots.([]ball.Root)
	}
	a = a.Aside()
	found := ball.Isolate(a.meter, func(bits int) []ball.Complex {
		s, coeffs := a.at(trial, bits), make([]ball.Complex, len(f))
		for i, c := range f {
			coeffs[i] = s.tight(c)
		}
		return coeffs
	})
	annihilator := field.Lazy(func() *poly.Poly { return a.annihilator(a.FromCoeffs(f, unknown)) })
	order := make([]int, len(found))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int {
		r, s := found[i], found[j]
		c := ball.New(a.meter, 1024)
		sign := c.Sub(r.Box, s.Box).Re.Sign()
		if sign == 0 && r.Conjugate != j {
			if sign = c.Sub(r.Refine(512), s.Refine(512)).Re.Sign(); sign == 0 && constant {
				sign = a.compareRealParts(algebraic{r.Refine, annihilator()}, algebraic{s.Refine, annihilator()})
			}
		}
		return cmp.Or(sign, c.Sub(r.Box, s.Box).Im.Sign(), c.Sub(r.Refine(512), s.Refine(512)).Im.Sign())
	})
	roots := make([]ball.Root, len(found))
	for i, j := range order {
		roots[i] = found[j]
	}
	a.isolations.Store(key, roots)
	return roots
}

// unknown is a symbol that no user can type. It sorts after every other.
const unknown = "\xff"

// annihilator eliminates the algebraic generators from a polynomial in the unknown, by resultants.
// The result is square-free, and irreducible if p was.
func (a *Algebra) annihilator(p Scalar) *poly.Poly {
	t := a.join(p)
	f := t.lift(p).(field.Fraction).Num()
	for _, r := range slices.Backward(t.rules) {
		if f.Degree(r.g.Name) > 0 {
			relation := field.PolysOver(a.free).Eval(r.minimal(a.free), a.freePower(r.g.Name, 1)).(field.Fraction).Num()
			f = t.reduce(a.free.FromPoly(poly.Resultant(a.meter, relation, f, r.g.Name))).(field.Fraction).Num()
		}
	}
	for _, g := range t.live {
		if g.Kind == KindRadical && f.Degree(g.Name) > 0 {
			relation := poly.Sub(poly.Pow(a.meter, poly.Var(g.Name), g.Index), poly.Var(g.family))
			f = poly.Resultant(a.meter, relation, f, g.Name)
		}
	}
	_, parts := factor.SquareFree(a.meter, f)
	f = one
	for _, part := range parts {
		f = poly.Mul(a.meter, f, part.Base)
	}
	return f
}

// Minpoly returns the monic minimal polynomial of x, in the symbol, over Q or Q(parameters).
func (a *Algebra) Minpoly(x Scalar, symbol string) Scalar {
	if a.Depends(x, symbol) {
		work.Fail("%s depends on %s. Choose another symbol for the polynomial", a.Brief(x), symbol)
	}
	if a.holds(x, func(g *Generator) bool { return g.Kind == KindPi || isFunction(g) }) {
		work.Fail("%s is not built from rationals and symbols by radicals and roots alone, so no minimal polynomial is known", a.Brief(x))
	}
	f := a.annihilator(a.Sub(a.Symbol(unknown), x))
	return a.FromCoeffs(a.monicCoeffs(a.FromPoly(f), unknown), symbol)
}

// orderRealParts returns the sign of Re(x - y), for two numbers that balls have not told apart.
func (a *Algebra) orderRealParts(x, y Scalar) int {
	if a.Same(a.Conj(x), y) {
		return 0
	}
	isGeneral := func(g *Generator) bool { return g.role == general }
	if !a.isAlgebraicNumber(x) || !a.isAlgebraicNumber(y) || !a.holds(x, isGeneral) && !a.holds(y, isGeneral) {
		return a.realSign(a.Re(a.Sub(x, y)))
	}
	describe := func(x Scalar) algebraic {
		return algebraic{func(bits int) ball.Complex { return a.at(0, bits).scalar(x) }, a.annihilator(a.Sub(a.Symbol(unknown), x))}
	}
	return a.compareRealParts(describe(x), describe(y))
}

// An algebraic is a number by its approximations, and a primitive polynomial that has it for a root.
type algebraic struct {
	value func(bits int) ball.Complex
	f     *poly.Poly
}

// compareRealParts returns the sign of Re(x - y), without a field that holds the two numbers and
// their conjugates, whose degree could be the fourth power of theirs.
//
// With L the product of the leading coefficients, s = 2*L*Re(x) is an algebraic integer of degree at
// most n(n + 1)/2, since it is a sum of two roots of f. Mostly two equal real parts are rational;
// then s is an integer, which is far cheaper to prove than that two such sums are equal.
func (a *Algebra) compareRealParts(x, y algebraic) int {
	if len(x.f.Vars()) > 1 || len(y.f.Vars()) > 1 {
		work.FailAs(work.ErrUndecided, "cannot decide the order of two roots whose real parts seem to be equal")
	}
	lead := func(f *poly.Poly) number.Rat { return f.Coeff(unknown, f.Degree(unknown)).ConstantTerm() }
	scale := lead(x.f).Mul(lead(y.f)).Mul(number.Int(2))
	house := scale.BitLen() + max(x.f.Height(), y.f.Height()) + 3 // by Cauchy's bound on the roots
	pairs := func(x algebraic) float64 { return float64(x.f.Degree(unknown)) * float64(x.f.Degree(unknown)+1) / 2 }
	minus := func(x algebraic, y func(int) ball.Complex) func(int) ball.Real {
		return func(bits int) ball.Real {
			c := ball.New(a.meter, bits)
			return c.Mul(c.Rat(scale), c.Sub(x.value(bits), y(bits))).Re
		}
	}
	if lo, _, ok := minus(x, func(int) ball.Complex { return ball.Complex{} })(2*house + 64).Bounds(a.meter); ok {
		nearest := func(bits int) ball.Complex {
			return ball.New(a.meter, bits).Rat(lo.Add(number.Frac(1, 2)).Floor().Div(scale))
		}
		if a.integerSign(minus(x, nearest), pairs(x), house) == 0 && a.integerSign(minus(y, nearest), pairs(y), house) == 0 {
			return 0
		}
	}
	return a.integerSign(minus(x, y.value), pairs(x)*pairs(y), house)
}

// integerSign returns the sign of a real algebraic integer of at most the given degree, whose
// conjugates are below 2^house. Their product is an integer, so unless it is 0 the number is at
// least 2^(-house*degree) (Liouville's inequality).
func (a *Algebra) integerSign(value func(bits int) ball.Real, degree float64, house int) int {
	gap := degree * float64(house)
	for bits := 128; ; bits *= 2 {
		work.Within(float64(bits), a.meter.Limits().Bits, "bits", "the precision needed, in bits,")
		if x := value(bits); x.Sign() != 0 || float64(bits) > gap && x.Below(-int(gap)) {
			return x.Sign()
		}
	}
}
