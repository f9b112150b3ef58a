package ball

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"os/exec"
	"strings"
	"testing"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/work/testseed"
)

var functions = []struct {
	gp string
	f  func(Context, Complex) Complex
}{
	{"exp(z)", Context.Exp}, {"log(z)", Context.Log}, {"sin(z)", Context.Sin}, {"cos(z)", Context.Cos},
	{"sqrt(z)", Context.Sqrt}, {"abs(z)", Context.Abs}, {"arg(z)", Context.Arg}, {"1/z", Context.Inv},
	{"I/2*(log(1-I*z)-log(1+I*z))", Context.Atan}, {"-I*log(I*z+sqrt(1-z^2))", Context.Asin},
	{"z^(-5/3)", func(c Context, z Complex) Complex { return c.PowRat(z, number.Frac(-5, 3)) }},
	{"z^7", func(c Context, z Complex) Complex { return c.PowInt(z, 7) }},
	{"exp(z*log(z))", func(c Context, z Complex) Complex { return c.Pow(z, z) }},
	{"Pi*z", func(c Context, z Complex) Complex { return c.Mul(c.Pi(), z) }},
}

func randomPoint(rng *rand.Rand) point {
	part := func() number.Rat { return number.Frac(2*rng.IntN(2000)-1999, 2+2*rng.IntN(1<<rng.IntN(20))) }
	switch rng.IntN(4) {
	case 0:
		return point{re: part()}
	case 1:
		return point{im: part()}
	}
	return point{part(), part()}
}

// pari returns the complex numbers that a script passes to out, as balls of 900 bits.
func pari(t *testing.T, script string) []Complex {
	t.Helper()
	testseed.NeedProgram(t, "gp", "pari-gp")
	cmd := exec.Command("gp", "-q", "-f")
	cmd.Stdin = strings.NewReader("default(realbitprecision,1200);\n" +
		`out(v)=my(e=exponent(abs(v)*1.)-900);print(round(real(v)*2.^-e)," ",round(imag(v)*2.^-e)," ",e);` + "\n" + script)
	text, err := cmd.Output()
	if err != nil {
		t.Fatal(err)
	}
	var values []Complex
	for line := range strings.Lines(string(text)) {
		re, im, e := new(big.Int), new(big.Int), 0
		if _, err := fmt.Sscan(line, re, im, &e); err != nil {
			t.Fatalf("%q: %v", line, err)
		}
		values = append(values, Complex{dyadic(re, e), dyadic(im, e)}.widen(pow2(e), false))
	}
	return values
}

func TestFunctionsAgainstPARI(t *testing.T) {
	testseed.Run(t, 30, func(t *testing.T, rng *rand.Rand) {
		p, bits := randomPoint(rng), 64+rng.IntN(700)
		script := fmt.Sprintf("z=%v+(%v)*I;\n", p.re, p.im)
		for _, f := range functions {
			script += "out(2^-5000+" + f.gp + ")\n"
		}
		c, values := New(nil, bits), pari(t, script)
		for i, f := range functions {
			got := f.f(c, p.ball(c))
			if !got.widen(pow2(-4999), false).Overlaps(values[i]) || got.Accuracy() < bits-40 {
				t.Errorf("%s at %v with %d bits: %v, want %v", f.gp, p, bits, got, values[i])
			}
		}
	})
}

func TestRootsAgainstPARI(t *testing.T) {
	testseed.Run(t, 6, func(t *testing.T, rng *rand.Rand) {
		coeffs, script := make([]number.Rat, 2+rng.IntN(80)), "p=0"
		for i := range coeffs {
			coeffs[i] = randomPoint(rng).re.Add(number.Frac(1, 7))
			script += fmt.Sprintf("+(%v)*x^%d", coeffs[i], i)
		}
		roots := Isolate(nil, Rational(nil, coeffs))
		for _, want := range pari(t, script+";foreach(polroots(p),r,out(r))\n") {
			found := 0
			for _, r := range roots {
				if r.Box.Overlaps(want) && r.Refine(200).Overlaps(want) {
					found++
				}
			}
			if found != 1 {
				t.Errorf("%v is in %d boxes", want, found)
			}
		}
	})
}

// A wide ball, which may lie across a cut or a pole, must hold the value at each of its points.
func TestWideBallsEnclose(t *testing.T) {
	testseed.Run(t, 300, func(t *testing.T, rng *rand.Rand) {
		c, e := New(nil, 64), 4-rng.IntN(12)
		centre := randomPoint(rng).ball(c).mid()
		offset := Complex{integer(rng.IntN(9) - 4), integer(rng.IntN(9) - 4)}.shift(e - 2)
		wide := centre.widen(pow2(e), offset.IsReal())
		fine := New(nil, 200)
		for _, f := range functions {
			if got, want := f.f(c, wide), f.f(fine, fine.Add(centre, offset)); !got.Overlaps(want) {
				t.Errorf("%s of %v is %v, without %v", f.gp, wide, got, want)
			}
		}
	})
}

func TestDecimals(t *testing.T) {
	c := New(nil, 200)
	for want, x := range map[string]Complex{
		"3.141592654":            c.Pi(),
		"-0.001000000000":        c.Rat(number.Frac(-1, 1000)),
		"8.002981771e434294481":  c.Exp(Int(1e9)),
		"1.249534272e-434294482": c.Exp(Int(-1e9)),
		"-0.8522008498":          c.Sin(c.PowInt(Int(10), 22)),
		"10.00000000":            c.Rat(number.Frac(99999999999, 10000000000)),
		"0":                      {},
	} {
		if got, ok := x.Re.Decimal(nil, 10); !ok || got.String() != want {
			t.Errorf("got %v, %v; want %s", got, ok, want)
		}
	}
	if got, ok := c.Rat(number.Frac(15, 100)).Re.Decimal(nil, 1); ok {
		t.Errorf("a ball around a tie was rounded to %v", got)
	}
	if got := Round(nil, number.Frac(15, 100), 1).String(); got != "0.2" {
		t.Errorf("0.15 was rounded to %s", got)
	}
}
