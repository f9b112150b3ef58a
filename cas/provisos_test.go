package cas

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

// A specialisation is a kind of problem in the parameters a and b, with what must be true of a part of its
// result r at values where the provisos of that part hold. In a claim, v is the part at those values, and d is
// the direct result there.
type specialisation struct {
	name  string
	input func(d draws) string
	call  string
	parts [][2]string
}

// draws makes small expressions, which vanish and agree at many small values.
type draws struct{ *rand.Rand }

func (d draws) pick(items ...string) string { return items[d.IntN(len(items))] }

func (d draws) linear() string {
	return d.pick("0", "0", "0", "1", "-1", "2", "a", "b", "a", "(a - b)", "(a + 1)", "a*b", "(b^2 + 1)")
}

func (d draws) matrix(n int, symmetric bool, entry func(i, j int) string) string {
	rows := make([][]string, n)
	var lines []string
	for i := range rows {
		for j := range n {
			if symmetric && j < i {
				rows[i] = append(rows[i], rows[j][i])
			} else {
				rows[i] = append(rows[i], entry(i, j))
			}
		}
		lines = append(lines, "["+strings.Join(rows[i], ", ")+"]")
	}
	return "[" + strings.Join(lines, ", ") + "]"
}

func (d draws) constant() string {
	return d.matrix(2+d.IntN(2), false, func(int, int) string { return d.linear() })
}

// perturbed is diagonal at k = 0, or else triangular.
func (d draws) perturbed(symmetric, triangular bool) string {
	return d.matrix(3, symmetric, func(i, j int) string {
		start := "0"
		if i == j {
			start = d.pick("0", "1", "a", "b", "a")
		} else if triangular && j == i+1 {
			start = d.pick("0", "1", "b")
		}
		return start + d.pick(" + k*", " + k*", " + k^2*") + d.pick("0", "0", "1", "2", "a", "b")
	})
}

func (d draws) hermitian() string { return d.perturbed(true, false) }
func (d draws) general() string   { return d.perturbed(false, true) }
func (d draws) regular() string   { return "k^3*eye(3) + " + d.general() }

func (d draws) polynomial() string {
	return fmt.Sprintf("(%s + %s*k + %s*k^2 + k^3)", d.linear(), d.linear(), d.linear())
}

// function has parameters in its poles and its radicands.
func (d draws) function() string {
	return fmt.Sprintf(d.pick("k^%d*%s/%s", "k^%d*sin(k*%s)/%s", "1 + k^%d*%s*sqrt(%s)", "exp(k^%d*k*%s)/%s"),
		d.IntN(4), d.polynomial(), d.polynomial())
}

func (d draws) curve() string {
	return fmt.Sprintf("(y - %s)*(y - %s)*(y - %s) + k*%s*y + k^2*%s", d.linear(), d.linear(), d.linear(), d.linear(),
		d.polynomial())
}

func (d draws) irregular() string {
	return fmt.Sprintf("ode(k^3*y'' + %s*y' + %s*y, y, k)", d.polynomial(), d.polynomial())
}

// among says that each of three series is one of the direct ones. Those may be known a little further,
// where the next power is a fraction.
func among(part, direct string) (claims [][2]string) {
	for i := 1; i <= 3; i++ {
		claims = append(claims, [2]string{fmt.Sprintf("r%s[%d]", part, i), "count(v, " + direct + ") > 0"})
	}
	return claims
}

// levels compares with values of a higher order, since the direct ones may share a coarser remainder.
func levels(order int) [][2]string {
	return append(among(".values", "further()"),
		[2]string{"r.values", "all([count(w, v) <= count(w, u) for u in [further()] for w in v])"},
		[2]string{"len(r.missing)", "v == len(d.missing)"},
		[2]string{"r.vectors[1]", fmt.Sprintf(
			"v == [] or len(d.missing) > 0 or any([all([valuation(t, k) >= %d for t in truncate(P*truncate(v) - "+
				"truncate(w)*truncate(v)) if t != 0]) for w in d.values])", order)})
}

func same(parts ...string) (claims [][2]string) {
	for _, part := range parts {
		claims = append(claims, [2]string{"r" + part, "v == d" + part})
	}
	return claims
}

func specialisations() []specialisation {
	all := []specialisation{
		{"rank", draws.constant, "rank(%s)", same("")},
		{"kernel", draws.constant, "kernel(%s)", same("")},
		{"linsolve", draws.constant, "linsolve(%s, [a + i for i in 1..len(A)])", same(".rank", ".kernel")},
		{"exact", draws.constant, "eigen(%s)", [][2]string{{"len(r.missing)", "v == len(d.missing)"}}},
		{"frobenius", draws.constant, "frobenius(%s)", same(".form")},
		{"degree", func(d draws) string { return d.linear() + "*x^2 + " + d.linear() + "*x + " + d.linear() + " + 3" },
			"[degree(%[1]s, x), resultant(%[1]s, 2*x^2 - 3, x), resultant(x - 3, %[1]s, x)]", same("")},
		{"inverse", draws.regular, "inverse_decomposition(%s, k)", same(".exponents", ".pole_order")},
		{"laurent", draws.regular, "laurent_inverse(%s, k)", same("")},
		{"local", draws.regular, "local_smith(%s, k)", same("")},
		{"smith", draws.general, "smith(%s, k)", same(".invariants")},
		{"hermite", draws.general, "hermite(%s, k)", same(".form")},
		{"rref", draws.constant, "rref(%s)", same("")},
		{"pinv", draws.constant, "pinv(%s)", same("")},
		{"jordan", draws.constant, "jordan(%s)", [][2]string{{"len(r.blocks)", "v == len(d.blocks)"}}},
		{"discriminant", func(d draws) string { return d.linear() + "*k^4 + " + d.polynomial() },
			"discriminant(%s, k)", same("")},
		{"series", func(d draws) string { return "[" + d.function() + ", " + d.function() + "]" },
			"series(%s, k, order=1)", [][2]string{{"r[1]", "agree(v, d[1])"}, {"r[2]", "agree(v, d[2])"}}},
		{"coeff", draws.function, "coeff(%s, k, 1)", same("")},
		{"limit", draws.function, "limit(%s, k, side=1)", same("")},
		{"valuation", draws.function, "valuation(%s, k)", same("")},
		{"puiseux", draws.curve, "puiseux(%s, y, k, order=1)", among("", "d")},
		{"polygon", draws.regular, "newton_polygon(%s, k)", same(".slopes", ".lengths")},
		{"katz", draws.irregular, "katz(%s)", same("")},
		{"irregular", draws.irregular, "formal_solutions(%s, order=1)", [][2]string{
			{"r.solutions[1].Q", "v in [s.Q for s in d.solutions]"},
			{"r.solutions[2].exponent", "v in [s.exponent for s in d.solutions]"},
			{"r.solutions[2].series", "v in [s.series for s in d.solutions]"},
		}},
		{"overlap", draws.hermitian, "eigen(%s, k, order=1, overlap=diag(1, 1, 2) + k*eye(3))",
			among(".values", "d.values")},
		{"effective", func(d draws) string { return "diag(3, 0, 0) + " + d.perturbed(true, false) },
			"effective(%s, k, states=[1], order=3)", same(".H", ".U")},
		{"formal", func(d draws) string {
			return fmt.Sprintf("ode(x^2*y'' + (1 - %s + %s*x)*x*y' + (%s*x)*y, y, x)",
				d.pick("a/2", "a/3", "(a - b)/2", "2"), d.linear(), d.linear())
		}, "formal_solutions(%s, order=2)", [][2]string{
			{"r.solutions[1].exponent", "v in [s.exponent for s in d.solutions]"},
			{"r.solutions[2].exponent", "v in [s.exponent for s in d.solutions]"},
			{"r.solutions[1].series", "v in [s.series for s in d.solutions]"},
			{"max([s.logs for s in r.solutions])", "v == max([s.logs for s in d.solutions])"},
		}},
	}
	for order := range 4 {
		call := fmt.Sprintf("eigen(%%s, k, order=%d)", order)
		all = append(all, specialisation{"Hermitian", draws.hermitian, call, levels(order)})
		if order < 3 {
			all = append(all, specialisation{"general", draws.general, call, levels(order)})
		}
	}
	return append(all,
		specialisation{"by energy", draws.general, "effective(%s, k, order=1)", same(".H", ".U")},
		specialisation{"by energy", draws.hermitian, "effective(%s, k, order=2)", same(".H", ".generator")},
	)
}

const specialising = `
shown(v, p, q) = all([subs(provided(f), a=p, b=q) != 0 for f in provisos(v)])
remainder(s) = s - truncate(s)
agree(v, w) = remainder(v) + w == v
further() = eigen(P, k, order=3).values
count(w, list) = len([u for u in list if agree(w, u)])
`

var problems = flag.Int("problems", 3, "the number of random problems of each kind whose provisos are tested")

func TestPartsHoldWhereTheirProvisosDo(t *testing.T) {
	checked, special, undecided := 0, 0, 0
	for i, kind := range specialisations() {
		d := draws{rand.New(rand.NewPCG(13, uint64(i)))}
		for range *problems {
			w := New()
			problem := "A = " + kind.input(d) + "\nr = " + fmt.Sprintf(kind.call, "A") + "\n"
			if out := run(w, "", specialising+problem); strings.Contains(out, "error") {
				t.Fatalf("%s%s", problem, out)
			}
			for point := range 9 {
				p, q := point/3-1, point%3-1
				at := fmt.Sprintf("a=%d, b=%d", p, q)
				direct := run(w, "", fmt.Sprintf("P = subs(A, %s); d = %s", at, fmt.Sprintf(kind.call, "P")))
				for _, part := range kind.parts {
					if run(w, "", fmt.Sprintf("provided(shown(%s, %d, %d))", part[0], p, q)) != "true" {
						special++
						continue
					}
					out := run(w, "", fmt.Sprintf("v = subs(%s, %s)", part[0], at))
					if strings.Contains(out, "note:") || direct != "" { // it warns, or there is nothing to compare with
						undecided++
						continue
					}
					checked++
					if out += run(w, "", "provided("+part[1]+")"); out != "true" {
						t.Errorf("%s: %s%s at %s: %s", kind.name, problem, part[0], at, out)
					}
				}
			}
		}
	}
	t.Logf("%d checked, %d excluded by a proviso, %d undecided", checked, special, undecided)
	if checked < 1200 || special < 300 || undecided > checked/100 {
		t.Error("too few were checked")
	}
}
