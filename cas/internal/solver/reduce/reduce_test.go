package reduce

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/field/fieldtest"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/work/testseed"
)

// A hidden problem is a direct sum of cyclic blocks with known slopes, behind a gauge with poles.
type hidden struct {
	start  *Block
	m      *series.Matrix
	slopes []number.Rat // ascending; those that are not poles count as 0
}

func hide(rng *rand.Rand, job string) hidden {
	var k field.Field = field.NewRationals(nil)
	var action Action
	x, size := k.One(), 2+rng.IntN(4)
	switch job {
	case "singular point":
		action.Rate = k.One()
	case "singular perturbation":
		fractions := field.NewFractions(nil, nil)
		k, x, size = fractions, fractions.FromPoly(poly.Var("x")), 2+rng.IntN(2)
		action.Derivation = func(c field.Elem) field.Elem { return fractions.Diff(c, "x") }
	}
	var h hidden
	var blocks []*series.Matrix
	for len(h.slopes) < size {
		n, power := 1+rng.IntN(min(3, size-len(h.slopes))), rng.IntN(5)-4
		corner := series.Monomial(k, k.Mul(field.Int(k, 1+rng.IntN(3)), field.Pow(k, x, rng.IntN(2))), power)
		blocks = append(blocks, series.FromEntries(k, n, n, func(i, j int) series.Series {
			if i == n-1 && j == 0 {
				return corner
			}
			return series.Monomial(k, field.Int(k, max(0, 1-(j-i-1)*(j-i-1))), 0)
		}))
		h.slopes = append(h.slopes, slices.Repeat([]number.Rat{number.Frac(power, n)}, n)...)
	}
	slices.SortFunc(h.slopes, number.Rat.Cmp)
	h.m = series.BlockDiagonal(blocks...).Add(series.Constant(fieldtest.SmallMatrix(k, size, size, rng)).Shift(4))
	u, inverse := fieldtest.Unimodular(k, size, -1, 1, rng)
	tilt := matrix.Identity(k, size)
	tilt.Set(size-1, 0, x)
	u, inverse = u.Mul(series.Constant(tilt)), series.Constant(tilt.Inverse()).Mul(inverse)
	h.m = inverse.Mul(h.m.Mul(u).Sub(action.Apply(u)))
	h.start = Start(k, size, h.m.Source(), action)
	return h
}

func forEachJob(t *testing.T, check func(t *testing.T, h hidden)) {
	t.Helper()
	for _, job := range []string{"eigenvalues", "singular point", "singular perturbation"} {
		t.Run(job, func(t *testing.T) {
			testseed.Run(t, 30, func(t *testing.T, rng *rand.Rand) { check(t, hide(rng, job)) })
		})
	}
}

func (h hidden) checkInvariant(t *testing.T, b *Block) {
	t.Helper()
	const prec = 2
	m := h.m.Embed(b.K).Ramify(b.Scale, b.Ramification)
	a := b.A.Below(prec).AddScalar(b.Shift)
	basis := b.T.Below(prec - min(m.Val, a.Val, 0))
	if r := m.Mul(basis).Sub(b.Action.Apply(basis)).Sub(basis.Mul(a)); !r.IsZero() || r.Prec < prec {
		t.Errorf("M T - δT - T (Shift + A) is %v", r)
	}
	series.Retry(nil, 1, "the rank of T", func(prec int) *series.Matrix {
		form, _ := b.T.Below(prec).ColumnEchelon()
		return form
	})
}

func TestBranchesRecoverHiddenSlopes(t *testing.T) {
	forEachJob(t, func(t *testing.T, h hidden) {
		var slopes []number.Rat
		for _, b := range h.start.Branches(Regular()) {
			h.checkInvariant(t, b)
			lead := b.Mean(0)
			slopes = append(slopes, slices.Repeat([]number.Rat{number.Frac(lead.Val, b.Ramification)}, b.Size*b.Conjugates(h.start.K))...)
			if !b.Action.isSimilarity() && !b.A.Below(0).IsZero() {
				t.Errorf("a pole is left: %v", b.A.Below(0))
			}
			count := 0
			for _, sheet := range b.Sheets() {
				h.checkInvariant(t, sheet)
				count += field.RelativeDegree(b.K, sheet.K)
			}
			if count != b.Ramification {
				t.Errorf("%d sheets for ramification %d", count, b.Ramification)
			}
		}
		slices.SortFunc(slopes, number.Rat.Cmp)
		if !slices.EqualFunc(slopes, h.slopes, number.Rat.Equal) {
			t.Errorf("slopes %v, want %v", slopes, h.slopes)
		}
	})
}

// At the least pole h, the least rank is the sum of what the slopes exceed h - 1 by.
func TestMoserReachesTheLeastPoleAndRank(t *testing.T) {
	forEachJob(t, func(t *testing.T, h hidden) {
		val, _ := h.slopes[0].Floor().Int()
		var rank number.Rat
		for _, slope := range h.slopes {
			if excess := number.Int(val + 1).Sub(slope); excess.Sign() > 0 {
				rank = rank.Add(excess)
			}
		}
		for _, b := range []*Block{h.start.Moser(), h.start.SuperReduce(0)} {
			h.checkInvariant(t, b)
			a := b.A.Below(0)
			if a.Val != val || val < 0 && !rank.Equal(number.Int(a.Coeff(val).Rank())) || b.T(1).Prec != series.Exact {
				t.Errorf("want valuation %d and rank %v, got %v", val, rank, a)
			}
		}
	})
}

func TestSplitKeepsTheField(t *testing.T) {
	givesUp := testseed.Tally(t, 25)
	forEachJob(t, func(t *testing.T, h hidden) {
		b, size := h.start.Moser(), 0
		val := b.A.Below(0).Val
		if givesUp(val == 0) {
			return
		}
		for _, part := range b.Split(val) {
			h.checkInvariant(t, part)
			if size += part.Size; part.K != b.K || len(part.A.Below(0).Coeff(val).Spectrum()) != 1 {
				t.Errorf("a part is %v", part.A.Below(0))
			}
		}
		if size != b.Size {
			t.Errorf("the parts have size %d of %d", size, b.Size)
		}
	})
}
