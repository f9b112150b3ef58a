package eigen

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/field/fieldtest"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/solver/newton"
	"github.com/laurent/laurent/cas/internal/work/testseed"
)

var q = field.NewRationals(nil)

// problem takes a Laurent polynomial over Q. Its source forgets that it is exact, as an analytic one would.
func problem(a *series.Matrix, analytic bool) Problem {
	p := Problem{K: q, Size: a.Rows, A: a.Source(), Exact: func() *matrix.Matrix {
		k := field.NewFractions(nil, nil)
		sum := matrix.Zero(k, a.Rows, a.Cols)
		for n := a.Val; n < a.End(); n++ {
			sum = sum.Add(a.Coeff(n).Embed(k).Scale(field.Pow(k, k.FromPoly(poly.Var("x")), n)))
		}
		return sum
	}}
	if analytic {
		p.A = p.A.Truncated()
	}
	return p
}

// A shape is a family of eigenvalues with its Jordan structure.
type shape struct{ conjugates, ramification, multiplicity, vectors int }

// hiddenFamilies hides a direct sum of families. The i-th has the eigenvalues base + (c*x^p)^(1/n),
// with c a prime of its own, and Jordan blocks that no order removes.
func hiddenFamilies(rng *rand.Rand) (*series.Matrix, []shape) {
	var blocks []*series.Matrix
	var shapes []shape
	for i, size := 0, 0; size < 4; i++ {
		n, p, copies := 1+rng.IntN(3), rng.IntN(6), 1+rng.IntN(2)
		cycle := series.FromEntries(q, n, n, func(r, c int) series.Series {
			switch {
			case r == n-1 && c == 0:
				return series.Monomial(q, number.Int([]int{2, 3, 5, 7}[i]), p)
			case c == r+1:
				return series.Monomial(q, q.One(), 0)
			}
			return series.Zero(q, series.Exact)
		}).AddScalar(series.Monomial(q, number.Int(11*rng.IntN(2)), rng.IntN(2)))
		s := shape{n, n / number.GCDInt(n, p), copies, copies}
		if copies == 2 {
			link := series.ZeroMatrix(q, n, n, series.Exact)
			if rng.IntN(2) == 0 {
				link, s.vectors = series.Identity(q, n).Shift(rng.IntN(5)), 1
			}
			cycle = series.Stack(series.Beside(cycle, link), series.Beside(link.Sub(link), cycle))
		}
		blocks, shapes, size = append(blocks, cycle), append(shapes, s), size+n*copies
	}
	a := series.BlockDiagonal(blocks...)
	u, inverse := fieldtest.Unimodular(q, a.Rows, -rng.IntN(2), 1, rng)
	return inverse.Mul(a).Mul(u), shapes
}

func describe(shapes []shape) []string {
	var names []string
	for _, s := range shapes {
		names = append(names, fmt.Sprint(s))
	}
	slices.Sort(names)
	return names
}

func TestHiddenJordanStructureIsRecovered(t *testing.T) {
	givesUp := testseed.Tally(t, 55)
	testseed.Run(t, 40, func(t *testing.T, rng *rand.Rand) {
		a, want := hiddenFamilies(rng)
		p, order := problem(a, rng.IntN(2) == 0), number.Int(rng.IntN(4))
		coarse := p.Values(order)
		var got []shape
		for i, group := range p.Spaces(coarse, order) {
			for _, f := range group {
				s := shape{ramification: f.Ramification, multiplicity: f.Multiplicity}
				for _, sheet := range f.Sheets {
					s.conjugates, s.vectors = s.conjugates+field.RelativeDegree(q, sheet.K), sheet.Vectors.Cols
					checkEigenspace(t, a, sheet, order)
				}
				got = append(got, s)
				// The mean of a block over another field cannot be compared with the sheet.
				if block := coarse[i].bud.Block(); !givesUp(block.Ramification > 1 || block.K != q) {
					checkRefines(t, coarse[i], f)
				}
			}
		}
		if !slices.Equal(describe(got), describe(want)) {
			t.Errorf("families %v, want %v", describe(got), describe(want))
		}
	})
}

func checkEigenspace(t *testing.T, a *series.Matrix, s *Sheet, order number.Rat) {
	t.Helper()
	residual := a.Embed(s.K).Ramify(s.K.One(), s.Ramification).AddScalar(s.Value.Neg()).Mul(s.Vectors)
	known := number.Frac(min(s.Value.Prec, s.Vectors.Prec), s.Ramification)
	if !residual.IsZero() || known.Cmp(order) <= 0 {
		t.Errorf("known below %v, with residual %v", known, residual)
	}
	leading := s.Vectors.Coeff(0).Transpose()
	e := leading.Echelon()
	if s.Vectors.Val != 0 || !e.Form.Equal(leading) ||
		!s.Vectors.SelectRows(e.Cols).Sub(series.Identity(s.K, leading.Rows)).IsZero() {
		t.Errorf("the vectors are not in echelon form: %v", s.Vectors)
	}
}

// checkRefines holds the error term of a value to what the later terms turn out to be.
func checkRefines(t *testing.T, coarse, fine *Family) {
	t.Helper()
	claimed := number.Frac(coarse.Sheets[0].Value.Prec, coarse.Sheets[0].Ramification)
	sheet := fine.Sheets[0]
	rest := sheet.Value.Sub(coarse.bud.Block().Mean(coarse.Sheets[0].Value.Prec).Polynomial().Embed(sheet.K).Ramify(sheet.K.One(), sheet.Ramification))
	if !rest.IsZero() && number.Frac(rest.Val, sheet.Ramification).Cmp(claimed) < 0 {
		t.Errorf("the error was said to be O(x^%v), but is %v in x^(1/%d)", claimed, rest, sheet.Ramification)
	}
}

// The characteristic polynomial is the independent route to the polygon.
func TestPolygonAgreesWithTheCharacteristicPolynomial(t *testing.T) {
	testseed.Run(t, 60, func(t *testing.T, rng *rand.Rand) {
		n := 2 + rng.IntN(4)
		a := series.FromEntries(q, n, n, func(int, int) series.Series {
			return series.Monomial(q, number.Int(rng.IntN(2)*(rng.IntN(5)-2)), rng.IntN(4))
		})
		u, inverse := fieldtest.Unimodular(q, n, 0, 1, rng)
		p := problem(inverse.Mul(a).Mul(u), rng.IntN(2) == 0)
		var points []newton.Point
		for degree, c := range slices.Backward(p.Exact().Charpoly()) {
			for power, coeff := range c.(field.Fraction).Num().Coeffs("x") {
				if r, _ := coeff.Constant(); !r.IsZero() {
					points = append(points, newton.Point{X: n - degree, Y: number.Int(power), Coeff: r})
					break
				}
			}
		}
		want := newton.Hull(q, points).Edges
		if got := p.Polygon().Edges; fmt.Sprint(got) != fmt.Sprint(want) {
			t.Errorf("edges %v, want %v", got, want)
		}
		for s, pencil := range p.QReduce(3).Pencils {
			if !slices.ContainsFunc(matrix.Span(0, n+1),
				func(at int) bool { return pencil[0].Sub(pencil[1].Scale(number.Int(at))).Rank() == n }) {
				t.Errorf("θ_%d is zero", s)
			}
		}
	})
}
