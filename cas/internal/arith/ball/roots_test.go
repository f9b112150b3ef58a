package ball

import (
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/cas/internal/work/testseed"
)

// A point is a Gaussian rational. One that is not real stands for itself and its conjugate.
type point struct{ re, im number.Rat }

func (p point) ball(c Context) Complex { return Complex{c.Rat(p.re).Re, c.Rat(p.im).Re} }

func withRoots(points []point) (coeffs []number.Rat, all []point) {
	coeffs = []number.Rat{number.Int(1)}
	for _, p := range points {
		factor := []number.Rat{p.re.Neg(), number.Int(1)}
		all = append(all, p)
		if !p.im.IsZero() {
			factor = []number.Rat{p.re.Mul(p.re).Add(p.im.Mul(p.im)), p.re.Mul(number.Int(-2)), number.Int(1)}
			all = append(all, point{p.re, p.im.Neg()})
		}
		product := make([]number.Rat, len(coeffs)+len(factor)-1)
		for i, a := range coeffs {
			for j, b := range factor {
				product[i+j] = product[i+j].Add(a.Mul(b))
			}
		}
		coeffs = product
	}
	return coeffs, all
}

func checkRecovered(t *testing.T, points []point) {
	t.Helper()
	coeffs, all := withRoots(points)
	roots := Isolate(nil, Rational(nil, coeffs))
	if len(roots) != len(all) {
		t.Fatalf("%d roots, want %d", len(roots), len(all))
	}
	for _, p := range all {
		want, found := p.ball(New(nil, 4000)), 0
		for _, r := range roots {
			if !r.Box.Overlaps(want) {
				continue
			}
			found++
			if r.Box.IsReal() != p.im.IsZero() || !roots[r.Conjugate].Box.Overlaps(want.Conj()) {
				t.Errorf("root %v: wrong realness or conjugate in %v", p, r.Box)
			}
			if fine := r.Refine(300); !fine.Overlaps(want) || fine.Accuracy() < 100 && !want.IsZero() {
				t.Errorf("root %v refined to %v", p, fine)
			}
		}
		if found != 1 {
			t.Errorf("root %v is in %d boxes", p, found)
		}
	}
}

func TestWilkinson(t *testing.T) {
	var points []point
	for i := range 80 {
		points = append(points, point{re: number.Int(i)})
	}
	checkRecovered(t, points)
}

func TestHiddenClusters(t *testing.T) {
	testseed.Run(t, 40, func(t *testing.T, rng *rand.Rand) {
		var points []point
		for cluster := range 1 + rng.IntN(4) {
			centre := number.Frac(7*cluster-8, 3).Mul(number.Int(10).Pow(nil, rng.IntN(2)*rng.IntN(30)))
			width := number.Int(10).Pow(nil, -1-rng.IntN(60))
			for i := range 1 + rng.IntN(4) {
				p := point{re: centre.Add(width.Mul(number.Int(i)))}
				if rng.IntN(2) == 0 {
					p.im = width.Mul(number.Int(10).Pow(nil, -rng.IntN(20)))
				}
				points = append(points, p)
			}
		}
		checkRecovered(t, points)
	})
}

// Mignotte's x^80 - 2(1000x - 1)² has two real roots that agree to 120 digits, and two others.
func TestMignotte(t *testing.T) {
	coeffs := make([]number.Rat, 81)
	coeffs[0], coeffs[1], coeffs[2], coeffs[80] = number.Int(-2), number.Int(4000), number.Int(-2000000), number.Int(1)
	count := 0
	for _, r := range Isolate(nil, Rational(nil, coeffs)) {
		if r.Box.IsReal() {
			count++
		}
	}
	if count != 4 {
		t.Errorf("%d real roots, want 4", count)
	}
}

func TestBallCoefficients(t *testing.T) {
	// The roots of x³ - iπ, in order, have arguments 5π/6, -π/2 and π/6.
	roots := Isolate(nil, func(bits int) []Complex {
		return []Complex{New(nil, bits).Pi().timesI().Neg(), {}, {}, Int(1)}
	})
	c := New(nil, 2000)
	for i, sixths := range []int{5, -3, 1} {
		turn := c.Exp(c.Mul(c.Pi(), c.Rat(number.Frac(sixths, 6))).timesI())
		got := roots[i].Refine(1000)
		if !got.Overlaps(c.Mul(turn, c.PowRat(c.Pi(), number.Frac(1, 3)))) || got.Accuracy() < 998 || roots[i].Conjugate != -1 {
			t.Errorf("root %d is %v", i, got)
		}
	}
}

func TestMultipleRootIsUndecided(t *testing.T) {
	coeffs, _ := withRoots([]point{{re: number.Frac(1, 3)}, {re: number.Frac(1, 3)}})
	if err := work.Catch(func() { Isolate(nil, Rational(nil, coeffs)) }); !errors.Is(err, work.ErrUndecided) {
		t.Errorf("got %v", err)
	}
}
