package verify

import (
	"iter"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// quoted is how many characters of a value a message shows.
const quoted = 200

// differences yields the powers at which two lists of terms differ, with both coefficients. It compares
// scalars, so the terms of conjugates need no common field.
func (p Place) differences(x, y []expand.Term) iter.Seq2[number.Rat, [2]scalar.Scalar] {
	return func(yield func(number.Rat, [2]scalar.Scalar) bool) {
		for len(x)+len(y) > 0 {
			inX := len(y) == 0 || len(x) > 0 && x[0].Power.Cmp(y[0].Power) <= 0
			inY := len(x) == 0 || len(y) > 0 && y[0].Power.Cmp(x[0].Power) <= 0
			var power number.Rat
			var pair [2]scalar.Scalar
			if inX {
				power, pair[0], x = x[0].Power, x[0].Coeff, x[1:]
			}
			if inY {
				power, pair[1], y = y[0].Power, y[0].Coeff, y[1:]
			}
			if !p.Alg.Same(pair[0], pair[1]) && !p.Alg.Equal(pair[0], pair[1]) && !yield(power, pair) {
				return
			}
		}
	}
}

func (p Place) firstDifference(x, y []expand.Term) (number.Rat, bool) {
	for power := range p.differences(x, y) {
		return power, true
	}
	return number.Rat{}, false
}

// through returns the terms up to and including a power.
func through(terms []expand.Term, order number.Rat) []expand.Term {
	if i := slices.IndexFunc(terms, func(t expand.Term) bool { return t.Power.Cmp(order) > 0 }); i >= 0 {
		return terms[:i]
	}
	return terms
}

// begins reports whether a claim is the beginning of a witness that is proved below a power. It runs out of
// terms if they agree that far and the claim goes further.
func (p Place) begins(claim, witness *expand.Series, proved number.Rat) bool {
	prec, finite := claim.Precision()
	power, differ := p.firstDifference(claim.Terms(p.Alg), witness.Terms(p.Alg))
	if !finite || differ && power.Cmp(prec) < 0 && power.Cmp(proved) < 0 {
		return false
	}
	if prec.Cmp(proved) > 0 {
		series.OutOfTerms()
	}
	return true
}

// lastPivot takes so many pivots in g, each an entry of least valuation, and returns the valuation of the
// last: for a square g, that is the order of the pole of its inverse. The minor is the leading coefficient of
// their product. It runs out of terms if it finds fewer.
func lastPivot(g *series.Matrix, count int) (valuation int, minor field.Elem) {
	// The first terms usually settle it, and are far cheaper than all.
	for width := 1; ; width *= 2 {
		if g.IsZero() {
			series.OutOfTerms()
		}
		valuation, minor, found := eliminate(g.Truncate(g.Val+width), count)
		if found {
			return valuation, minor
		}
		if width > (g.End()-g.Val)*count || g.Val+width >= g.Prec {
			series.OutOfTerms()
		}
	}
}

func eliminate(g *series.Matrix, count int) (valuation int, minor field.Elem, found bool) {
	for minor = g.K.One(); !g.IsZero(); {
		leading := g.Coeff(g.Val).Pivots()
		minor, count = g.K.Mul(minor, leading.Minor), count-len(leading.Cols)
		rows, cols := matrix.Complement(leading.Rows, g.Rows), matrix.Complement(leading.Cols, g.Cols)
		if count <= 0 || len(rows) == 0 || len(cols) == 0 {
			return g.Val, minor, count <= 0
		}
		ratio := g.Select(leading.Rows, leading.Cols).Solve(g.Select(leading.Rows, cols), g.Prec-g.Val)
		g = g.Select(rows, cols).Sub(g.Select(rows, leading.Cols).Mul(ratio))
	}
	return 0, nil, false
}

// Begins checks that each series of a matrix is the beginning of that of a witness.
func (p Place) Begins(what string, claimed, witness [][]*expand.Series) {
	for i, row := range claimed {
		for j, s := range row {
			proved, finite := witness[i][j].Precision()
			if !finite {
				proved, _ = s.Precision()
			}
			if prec, _ := s.Precision(); prec.Cmp(proved) > 0 || !p.begins(s, witness[i][j], proved) {
				work.Fail("entry [%d, %d] of %s is %s, but should begin as %s", i+1, j+1, what, p.Alg.Quote(s, quoted),
					p.Alg.Quote(witness[i][j], quoted))
			}
		}
	}
}
