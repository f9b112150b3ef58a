package verify

import (
	"testing"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

type rows = [][]scalar.Scalar

// Each check accepts a right answer, and must refuse it with one thing changed.
func TestDifferentialChecksRefuseMistakes(t *testing.T) {
	a := scalar.New(nil)
	p, x, n := Place{Alg: a, Symbol: "x"}, a.Symbol("x"), scalar.Int
	power := func(c, e int) scalar.Scalar { return a.Mul(n(c), a.PowInt(x, e)) }
	through := func(f scalar.Scalar, order number.Rat) *expand.Series { return expand.Scalar(a, f, "x", p.At, order) }
	two := number.Int(2)

	// F' = (1 - 1/x^2) F has the solution exp(1/x) exp(x), and the normal form 1/x.
	m, growth := rows{{a.Add(n(1), power(-1, -2))}}, a.Apply("exp", x)
	solution := func(q, exponent, f scalar.Scalar) FormalSolution {
		return FormalSolution{Q: q, Exponent: exponent, Series: []*expand.Series{through(f, two)}}
	}
	solves := func(q, exponent, f scalar.Scalar) {
		p.Solves(m, []FormalSolution{solution(q, exponent, f)}, 0, 0, func(extra int) []*expand.Series {
			return []*expand.Series{through(growth, number.Int(2+extra))}
		})
	}
	form := func(eigenvalue, f scalar.Scalar) *NormalForm {
		return &NormalForm{
			Form: rows{{eigenvalue}}, Ramification: 1,
			Blocks: []NormalBlock{{Simple: rows{{eigenvalue}}, E: 1, Length: 1, Class: []scalar.Scalar{a.Neg(eigenvalue), n(1)}}},
			T:      func(order number.Rat) [][]*expand.Series { return [][]*expand.Series{{through(f, order)}} },
		}
	}
	irregular, regular := form(power(1, -1), growth), form(scalar.Frac(1, 3), n(1))
	edge := func(form *NormalForm, slope int, c scalar.Scalar) {
		p.EquationPolygon(form, []number.Rat{number.Int(slope)}, rows{{c, n(1)}})
	}

	for name, check := range map[string]func(mistake int){
		"Q":         func(i int) { solves(power(1+i, -1), n(0), growth) },
		"exponent":  func(i int) { solves(power(1, -1), n(i), growth) },
		"last term": func(i int) { solves(power(1, -1), n(0), a.Add(growth, power(i, 2))) },
		"independent": func(i int) {
			p.FormalBasis(2, []FormalSolution{solution(n(0), n(1), n(1)), solution(n(0), n(i), growth)})
		},
		"count":    func(i int) { p.FormalBasis(1+i, []FormalSolution{solution(n(0), n(0), n(1))}) },
		"gauge":    func(i int) { p.Gauged(rows{{n(0)}}, rows{{x}}, rows{{power(i-1, -1)}}) },
		"singular": func(i int) { p.Gauged(rows{{n(0)}}, rows{{n(1 - i)}}, rows{{n(0)}}) },
		"reducible": func(i int) {
			p.Irreducible(rows{{n(0), power(1, -2)}, {power(1, i-1), n(0)}}, 1, number.Int(1), 1, false)
		},
		"rank":     func(i int) { p.Irreducible(m, 1, number.Int(1), 1+i, false) },
		"form":     func(i int) { p.NormalForm(m, form(a.Add(power(1, -1), n(i)), growth), two) },
		"T":        func(i int) { p.NormalForm(m, form(power(1, -1), a.Add(growth, power(i, 2))), two) },
		"katz":     func(i int) { p.Katz(irregular, number.Int(1+i)) },
		"class":    func(i int) { p.Class(irregular, a.Add(a.Symbol("L"), power(i-1, -1)), "L") },
		"edge":     func(i int) { edge(irregular, 1, n(1-2*i)) },
		"indicial": func(i int) { edge(regular, 0, scalar.Frac(4+i, 3)) },
	} {
		if err := work.Catch(func() { check(0) }); err != nil {
			t.Errorf("%s: the right answer is refused: %v", name, err)
		}
		if work.Catch(func() { check(1) }) == nil {
			t.Errorf("%s: the mistake is accepted", name)
		}
	}
}
