package ball_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/work/testseed"
)

// The tests compute exactly over Q(i), and ask that the balls hold the result and are narrow.
var (
	rationals = field.NewRationals(nil)
	gaussian  = field.Extend(rationals, field.Poly{number.Int(1), number.Int(0), number.Int(1)})
)

func tenTo(n int) number.Rat { return number.Int(10).Pow(nil, n) }

func randomMatrix(rng *rand.Rand, rows, cols, spread int, isComplex bool) *matrix.Matrix {
	part := func() field.Elem {
		return number.Frac(rng.IntN(1999)-999, 1+rng.IntN(3)).Mul(tenTo(rng.IntN(2*spread+1) - spread))
	}
	return matrix.New(gaussian, rows, cols, func(_, _ int) field.Elem {
		if isComplex {
			return gaussian.FromCoeffs(field.PolysOver(rationals).New(part(), part()))
		}
		return gaussian.FromRat(part().(number.Rat))
	})
}

func ballOf(c ball.Context, x field.Elem) ball.Complex {
	parts := field.Rats(field.Coordinates(rationals, gaussian, x))
	return ball.Complex{Re: c.Rat(parts[0]).Re, Im: c.Rat(parts[1]).Re}
}

func ballsOf(c ball.Context, a *matrix.Matrix) *ball.Matrix {
	return ball.NewMatrix(a.Rows, a.Cols, func(i, j int) ball.Complex { return ballOf(c, a.At(i, j)) })
}

var fine = ball.New(nil, 4000)

func checkHolds(t *testing.T, got *ball.Matrix, want *matrix.Matrix, bits int) {
	t.Helper()
	best := 0
	for n, z := range got.Data {
		if !z.Overlaps(ballOf(fine, want.Data[n])) {
			t.Fatalf("entry %d is %v, which does not hold %v", n, z, ballOf(fine, want.Data[n]))
		}
		best = max(best, z.Accuracy())
	}
	if best < bits {
		t.Fatalf("no entry has more than %d bits, and %d are expected", best, bits)
	}
}

func TestProductsAndInversesHoldTheExactOnes(t *testing.T) {
	testseed.Run(t, 60, func(t *testing.T, rng *rand.Rand) {
		n, bits, spread := 1+rng.IntN(8), 300+rng.IntN(300), []int{0, 3, 20}[rng.IntN(3)]
		c := ball.New(nil, bits)
		a, b := randomMatrix(rng, n, n, spread, rng.IntN(2) == 0), randomMatrix(rng, n, 1+rng.IntN(8), 10*spread, rng.IntN(2) == 0)
		checkHolds(t, ballsOf(c, a).Mul(c, ballsOf(c, b)), a.Mul(b), bits-160)
		if a.Rank() == n {
			inverse, ok := ballsOf(c, a).Inverse(c)
			if !ok {
				t.Fatal("an invertible matrix was refused")
			}
			checkHolds(t, inverse, a.Inverse(), bits-280)
		}
	})
}

func TestIllConditionedAndSingularMatrices(t *testing.T) {
	c := ball.New(nil, 300)
	hilbert := matrix.New(gaussian, 20, 20, func(i, j int) field.Elem { return gaussian.FromRat(number.Frac(1, i+j+1)) })
	inverse, ok := ballsOf(c, hilbert).Inverse(c)
	if !ok {
		t.Fatal("Hilbert's matrix was refused")
	}
	checkHolds(t, inverse, hilbert.Inverse(), 150)
	thin := hilbert.SelectCols([]int{0, 1, 2})
	if _, ok := ballsOf(c, thin.Mul(thin.Transpose())).Inverse(c); ok {
		t.Fatal("a singular matrix was inverted")
	}
}

// withSpectrum hides a diagonal matrix behind a random basis.
func withSpectrum(rng *rand.Rand, values []field.Elem, spread int, isComplex bool) *matrix.Matrix {
	for n := len(values); ; {
		if basis := randomMatrix(rng, n, n, spread, isComplex); basis.Rank() == n {
			return basis.Mul(matrix.Diagonal(gaussian, values)).Mul(basis.Inverse())
		}
	}
}

func TestDecompositionFindsKnownClusters(t *testing.T) {
	testseed.Run(t, 40, func(t *testing.T, rng *rand.Rand) {
		c, isComplex := ball.New(nil, 600), rng.IntN(2) == 0
		values := randomMatrix(rng, 1, 2+rng.IntN(6), 0, isComplex).Data
		for i := 1; i < len(values); i++ {
			if gap := []number.Rat{{}, tenTo(-10), tenTo(-45), tenTo(2), tenTo(1)}[rng.IntN(5)]; rng.IntN(2) == 0 {
				values[i] = gaussian.Add(values[i-1], gaussian.FromRat(gap))
			}
		}
		a := ballsOf(c, withSpectrum(rng, values, 4*rng.IntN(2), isComplex))
		d, ok := a.Decompose(c, ball.Real{})
		if !ok {
			t.Fatal("a diagonalisable matrix was refused")
		}
		for k, cluster := range d.Clusters {
			held := slices.DeleteFunc(slices.Clone(values), func(x field.Elem) bool { return !d.Means[k].Overlaps(ballOf(fine, x)) })
			vectors := d.Right.Select(nil, cluster)
			if len(held) != len(cluster) || !gaussian.Equal(held[0], held[len(held)-1]) {
				t.Fatalf("a cluster of %d at %v holds %d eigenvalues", len(cluster), d.Means[k], len(held))
			}
			if !a.Mul(c, vectors).Sub(c, vectors.Scale(c, ballOf(c, held[0]))).HasZero() {
				t.Fatalf("the vectors of %v are not eigenvectors", d.Means[k])
			}
		}
		if !d.Left.Mul(c, d.Right).AddScalar(c, ball.Int(-1)).HasZero() {
			t.Fatal("the left basis is not the inverse of the right one")
		}
	})
}

func TestDiscsAndEigenpairsHoldKnownValues(t *testing.T) {
	testseed.Run(t, 40, func(t *testing.T, rng *rand.Rand) {
		c, isComplex := ball.New(nil, 400), rng.IntN(2) == 0
		values := randomMatrix(rng, 1, 2+rng.IntN(7), 0, isComplex).Data
		for i := range values {
			values[i] = gaussian.Add(values[i], field.Int(gaussian, 2000*i))
		}
		a := ballsOf(c, withSpectrum(rng, values, 0, isComplex))
		discs, ok := ball.Locate(a)
		if !ok {
			t.Fatal("the eigenvalues were not located")
		}
		for _, x := range values {
			want := ballOf(fine, x)
			j := slices.IndexFunc(discs.Values, want.Overlaps)
			if j < 0 {
				t.Fatalf("no disc holds %v", want)
			}
			for _, start := range []*ball.Matrix{discs.Vector(j), nil} {
				pair, ok := c.Prepare(a).Eigenpair(discs.Values[j], start)
				if !ok || !pair.Value.Overlaps(want) || pair.Value.Accuracy() < 330 {
					t.Fatalf("the eigenvalue %v was refined to %+v", want, pair)
				}
			}
		}
	})
}

func TestHermitianMatricesAreLocatedClosely(t *testing.T) {
	a := randomMatrix(rand.New(rand.NewPCG(1, 1)), 30, 30, 0, true)
	c := ball.New(nil, 100)
	b := ballsOf(c, a)
	discs, ok := ball.Locate(b.Add(c, b.Transpose().Map(ball.Complex.Conj)))
	if !ok || discs.Values[0].Accuracy() < 30 {
		t.Fatalf("the discs are %v", discs)
	}
}

func TestSylvesterRecoversAKnownSolution(t *testing.T) {
	testseed.Run(t, 30, func(t *testing.T, rng *rand.Rand) {
		c, n, m := ball.New(nil, 300), 2+rng.IntN(5), 1+rng.IntN(3)
		a := randomMatrix(rng, n, n, 0, rng.IntN(2) == 0)
		if rng.IntN(2) == 0 { // nilpotent
			a = matrix.New(gaussian, n, n, func(i, j int) field.Elem { return field.Int(gaussian, max(0, j-i)) })
		}
		b, x := randomMatrix(rng, m, m, 0, false).AddScalar(field.Int(gaussian, 50000)), randomMatrix(rng, n, m, 2, true)
		solve, ok := ball.NewSylvester(c, ballsOf(c, a), ballsOf(c, b))
		if !ok {
			t.Fatal("disjoint spectra were refused")
		}
		checkHolds(t, solve(ballsOf(c, a.Mul(x).Sub(x.Mul(b)))), x, 80)
	})
}
