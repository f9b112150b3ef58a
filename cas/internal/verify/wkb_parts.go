package verify

import (
	"cmp"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// Independent checks that the leading terms of the solutions of one branch are, and so the solutions too.
func (p Perturbed) Independent(leading [][]expand.Entry) {
	a := p.Alg.Aside()
	if !slices.ContainsFunc(slices.Concat(leading...), func(e expand.Entry) bool { return e.Series != nil }) {
		rows := seq.MapRows(leading, func(e expand.Entry) scalar.Scalar { return e.Scalar })
		if frame := a.Frame(slices.Concat(rows...)...); frame.InRows(rows).Rank() < len(rows) {
			work.Fail("the solutions with one exponential part are not independent")
		}
		return
	}
	known := false
	work.Succeeds(func() { known = !expand.Det(a, leading).IsZero() })
	if !known {
		p.Audit.Unchecked("that the solutions with one exponential part are independent: their Wronskian has no known "+
			"term in %s. Raise xorder", p.X)
	}
}

// Shown checks that a series is a component of an amplitude, through an order.
func (p Perturbed) Shown(s *expand.Series, m Amplitude, component int, order number.Rat) {
	a, end := p.Alg, m.Step.Mul(number.Int(len(m.Terms)))
	if prec, finite := s.Precision(); s.Symbol() != p.Symbol || !finite || prec.Cmp(order) <= 0 || prec.Cmp(end) > 0 {
		work.Fail("the amplitude should be a series through the power %v of %s", order, p.Symbol)
	}
	for _, t := range s.Terms(a) {
		if !t.Power.Div(m.Step).IsInt() || t.Power.Sign() < 0 {
			work.Fail("the amplitude should have no term in the power %v of %s", t.Power, p.Symbol)
		}
	}
	for k, term := range m.Terms {
		power := m.Step.Mul(number.Int(k))
		if got := s.Coeff(a, power); !a.Equal(got, a.Mul(m.Factor, term[component].Known(a))) {
			work.Fail("the amplitude has the wrong term %s at the power %v of %s", a.Brief(got), power, p.Symbol)
		}
	}
}

// Formula checks that f is exp(q) times the known terms of an amplitude.
func (p Perturbed) Formula(f, q scalar.Scalar, amplitude *expand.Series) {
	a := p.Alg
	if !a.Equal(f, a.Mul(a.Apply("exp", q), amplitude.Truncate(a))) {
		work.Fail("the formula is not exp(Q) times the amplitude")
	}
}

// LogDerivative checks y'/y through an order, for the one solution of a branch of a scalar equation.
func (p Perturbed) LogDerivative(s *expand.Series, b Branch, order number.Rat) {
	a, u := p.Alg, b.U[0][0]
	want := b.DQ.Add(a, b.B[0][0]).Add(a, u.Diff(a, p.X).Div(a, u))
	if !s.Equal(a, want.Through(order)) && !p.isLonger(s, want, order) {
		work.Fail("the logarithmic derivative is not that of the solution, through the power %v of %s", order, p.Symbol)
	}
}

// isLonger reports whether s is known beyond an order, and agrees with a series that is known as far.
func (p Perturbed) isLonger(s, want *expand.Series, order number.Rat) bool {
	prec, finite := s.Precision()
	known, _ := want.Precision()
	return finite && prec.Cmp(order) > 0 && prec.Cmp(known) <= 0 && s.Sub(p.Alg, want).IsZero()
}

// Blocks checks a block diagonal form through an order. The columns of t and the blocks are longer than the
// shown ones, and each pair must pass Invariant.
func (p Perturbed) Blocks(shown [][]*expand.Series, system [][]scalar.Scalar, t, blocks [][][]*expand.Series,
	order number.Rat) {
	a, start := p.Alg, 0
	for b, block := range blocks {
		p.Invariant(t[b], block)
		for i := range p.M {
			for j := range block {
				if !p.isLonger(shown[i][start+j], t[b][i][j], order) {
					work.Fail("the entry [%d, %d] of T is wrong", i+1, start+j+1)
				}
				var want scalar.Scalar
				if start <= i && i < start+len(block) {
					want = block[i-start][j].Through(order).Truncate(a)
				}
				if !a.Equal(system[i][start+j], want) {
					work.Fail("the entry [%d, %d] of the system should be %s", i+1, start+j+1, a.Brief(want))
				}
			}
		}
		start += len(block)
	}
	if start != len(p.M) {
		work.Fail("the blocks have %d columns, but the system has size %d", start, len(p.M))
	}
	p.independentBlocks(t)
}

// independentBlocks checks that T is invertible.
func (p Perturbed) independentBlocks(t [][][]*expand.Series) {
	a, whole := p.Alg.Aside(), make([][]expand.Entry, len(p.M))
	for _, columns := range t {
		for i, row := range columns {
			for _, s := range row {
				// Indexed roots of one polynomial would meet in its splitting field.
				if slices.ContainsFunc(s.Terms(a), func(t expand.Term) bool { return p.hasLongRoot(t.Coeff) }) {
					p.unchecked("that T is invertible, since it holds the roots of a polynomial of high degree")
					return
				}
				whole[i] = append(whole[i], expand.Entry{Series: s})
			}
		}
	}
	det := expand.Det(a, whole)
	if !det.IsZero() {
		return
	}
	if _, finite := det.Precision(); !finite {
		work.Fail("T is singular")
	}
	p.unchecked("that T is invertible, since its determinant has no known term. Raise the order")
}

// Sizes checks that there is a block for each distinct term of the exponents, at the first power where they differ.
func (p Perturbed) Sizes(sizes []int, exponents []Exponent) {
	a := p.Alg.Aside()
	var first number.Rat
	for _, e := range exponents {
		if power, _, _ := e.difference(a, exponents[0]); power.Cmp(first) < 0 {
			first = power
		}
	}
	want := make([]int, len(exponents))
	for _, e := range exponents {
		want[slices.IndexFunc(exponents, func(f Exponent) bool {
			power, _, _ := e.difference(a, f)
			return power.IsZero() || power.Cmp(first) > 0
		})] += e.Count
	}
	want = slices.DeleteFunc(want, func(n int) bool { return n == 0 })
	slices.Sort(want)
	if !slices.Equal(want, slices.Sorted(slices.Values(sizes))) {
		work.Fail("the blocks have the sizes %v, but the exponents fall into groups of %v", sizes, want)
	}
}

// Growth checks that M is its leading term, which is not nilpotent at x = 0 if it has a pole, times a series in x
// and x^sigma*eps, and for no larger sigma that is not positive. It reads the first terms in eps, since each entry
// obeys a recurrence from there on.
func (p Perturbed) Growth(sigma number.Rat) {
	a := p.Alg.Aside()
	span, isRational := number.Int(0), true
	for _, f := range slices.Concat(p.M...) {
		for _, part := range []scalar.Scalar{a.Numer(f), a.Denom(f)} {
			low, _ := expand.Leading(a, part, p.Symbol, expand.Point{})
			high := expand.Term{Power: number.Int(-4)}
			if !slices.ContainsFunc(a.Within(part), func(g *scalar.Generator) bool { return !isPowerOr(g, p.Symbol) }) {
				high, _ = expand.Leading(a, part, p.Symbol, expand.Point{Infinite: true})
			} else {
				isRational = false
			}
			span = slices.MaxFunc([]number.Rat{span, low.Power.Abs(), high.Power.Abs()}, number.Rat.Cmp)
		}
	}
	type monomial struct{ inX, inEps number.Rat }
	var terms []monomial
	for _, t := range slices.Concat(p.expand(p.M, span.Add(span)).terms...) {
		if lead, nonzero := expand.Leading(a, t.Coeff, p.X, expand.Point{}); nonzero {
			terms = append(terms, monomial{lead.Power, t.Power})
		}
	}
	var least number.Rat
	var first monomial
	if terms != nil {
		first = slices.MinFunc(terms, func(m, n monomial) int { return cmp.Or(m.inEps.Cmp(n.inEps), m.inX.Cmp(n.inX)) })
	}
	if first.inEps.Sign() < 0 {
		leading := seq.MapRows(p.M, func(f scalar.Scalar) scalar.Scalar {
			c, _ := expand.Coeff(a, p.term(f, first.inEps), p.X, expand.Point{}, first.inX)
			return c
		})
		if a.Frame(slices.Concat(leading...)...).InRows(leading).Pow(len(leading)).IsZero() {
			work.Fail("the leading matrix is still nilpotent at the point")
		}
	}
	for _, m := range terms {
		if !m.inEps.Equal(first.inEps) {
			least = slices.MinFunc([]number.Rat{least, m.inX.Sub(first.inX).Div(m.inEps.Sub(first.inEps))},
				number.Rat.Cmp)
		}
	}
	// The terms of a quotient may only tend to the rate of its denominator.
	switch side := sigma.Cmp(least); {
	case side > 0 || side < 0 && isRational && !p.isSingularScale(sigma.Inv().Neg()):
		work.Fail("sigma is given as %v, but the terms of the system have the rate %v", sigma, least)
	case !isRational:
		p.Audit.Unchecked(".sigma beyond the power %v of %s", span.Add(span), p.Symbol)
	}
}

// isPowerOr reports whether g is a power of a symbol, or is free of it.
func isPowerOr(g *scalar.Generator, symbol string) bool {
	_, isBare := g.Arg.Symbol()
	return !g.Depends(symbol) || g.Kind == scalar.KindSymbol || g.Kind == scalar.KindRadical && isBare
}

// Stretched checks that a system in w is M after the change x = f(w). A scalar equation has the derivatives by w
// as its unknowns.
func (p Perturbed) Stretched(system [][]scalar.Scalar, w string, f scalar.Scalar, isScalar bool) {
	a := p.Alg.Aside()
	speed := a.Diff(f, w)
	for i, row := range p.M {
		for j, c := range row {
			want := a.Mul(speed, a.Subs(c, map[string]scalar.Scalar{p.X: f}))
			if isScalar {
				want = a.Mul(want, a.PowInt(speed, i-j))
			}
			if !a.Equal(system[i][j], want) {
				work.Fail("the entry [%d, %d] of the stretched system should be %s", i+1, j+1, a.Brief(want))
			}
		}
	}
}
