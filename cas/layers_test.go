package cas

import (
	"cmp"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/laurent/laurent/cas/internal/work/testseed"
)

// errorOrder compares a composite with the true solution, at points that follow each layer as it thins, and the phase
// of a wave near the far end. The error is relative to the largest value. Its fall is measured between values of eps
// that are halved. A term of the next order may hide it at first, so there are several tries.
const errorOrder = `
limits(degree=10^9)
r = asymptotic_solution(eq(eps), eps, CONDITIONS, order=order OPTIONS)
power = log(subs(r.error, eps=2))/log(2)
flat(lists) = [item for list in lists for item in list]
inside(points) = [p for p in points if ends[1] < p < ends[2]]
near(at, width) = [at + k*width for k in [-2, -1/2, 1/2, 2]]
largest(v) = max([abs(re(z)) + abs(im(z)) for z in v])
samples(eps) = inside(flat(concat(
    [near(l.at, exact(float(eps^l.stretch, 2))) for l in r.layers],
    [[ends[1] + (ends[2] - ends[1])*k/8 for k in [1, 3, 7]], [ends[2] - k*eps/2 for k in 1..waves]])))
entries(v) = ENTRIES
rounded(z) = (floor((re(z) + pi)*10^14) + I*floor((im(z) + pi)*10^14))/10^14 - float(pi, 15)*(1 + I)
values(f, points) = [rounded(z) for p in points for z in entries(f(p))]
composite(c, p) = if isExact { float(subs(c, x=p), 14) } else { subs(c, x=approx(p, 40)) }
# A formula in exponentials is slow to write at an exact point, and continuation is slow at a long approximate one.
isElementary = diff(eq(1).matrix, x) == 0*eq(1).matrix
trueValue(f, p) = if isElementary { f(approx(p, 100)) } else { float(f(p), 14) }
compare(got, want) = largest(got - want)/largest(want)
errorOf(c, f, points) = compare(values(p -> composite(c, p), points), values(p -> trueValue(f, p), points))
errorAt(e) = errorOf(subs(r.composite, eps=e), truth(e), samples(e))
truth(eps) = solution(eq(eps), CONDITIONS)
errors = [errorAt(small(0))]
falls = false
for k in 1..4 {
    if not falls {
        errors = concat(errors, [errorAt(small(k))])
        falls = errors[k + 1] < 10^-11 or errors[k + 1] <= errors[k]*float((small(k)/small(k - 1))^(power - slack))
    }
}
if not falls { print(power, float(errors, 3)) }
assert(power > order and verify(r))
`

// A layerProblem is the code of an equation in eps, and of its conditions.
type layerProblem struct {
	equation, conditions, options string
	order, ends                   string
	// small gives value k of eps. Slack is by how much the measured power may fall short, which is less than the step
	// between the powers of the series.
	small, slack string
	waves        int
	// isExact is for special functions that cancel, and integrals that have closed forms at a point. Exponentials are
	// quicker at an approximate point.
	isExact bool
}

// A layerMaker draws the parts of problems.
type layerMaker struct{ *rand.Rand }

func (m layerMaker) oneOf(choices ...string) string { return choices[m.IntN(len(choices))] }

// number is small, and not zero.
func (m layerMaker) number() string { return m.oneOf("1", "2", "(-1)", "(1/2)", "(-3/2)", "3") }

// positive is between 1/2 and 3 for x from -1 to 1.
func (m layerMaker) positive() string {
	return m.oneOf("1", "(2 + x)", "(2 - x)", "(1 + x/2)", "(3/2 - x)", "(1 + x^2)", "(2 - x^2)")
}

// linear is a positive function whose integrals are elementary however often they are nested.
func (m layerMaker) linear() string { return m.oneOf("1", "2", "(2 + x)", "(2 - x)", "(1 + x/2)") }

func (m layerMaker) polynomial() string {
	return fmt.Sprintf("(%d + %d*x + %d*x^2)/2", m.IntN(5)-2, m.IntN(5)-2, m.IntN(3)-1)
}

func (m layerMaker) order(most int) string { return strconv.Itoa(m.IntN(most + 1)) }

// fill puts a random part for each of the letters N, P, L, R and S after a dollar sign.
func (m layerMaker) fill(text string) string {
	parts := map[string]func() string{
		"N": m.number, "P": m.positive, "L": m.linear, "R": m.polynomial, "S": func() string {
			return m.oneOf("1", "(-1)")
		},
	}
	return os.Expand(text, func(name string) string { return parts[name]() })
}

// layerKinds make problems that have one solution, of a size that is a power of eps.
var layerKinds = map[string]func(m layerMaker) layerProblem{
	"regular": func(m layerMaker) layerProblem {
		return layerProblem{
			equation:   m.oneOf("y'' + y", "y'' + 3*y' + 2*y", "y''", "y'' - y") + " + eps*($R*y' + $R*y) == $R",
			conditions: m.oneOf("y(0) == $N, y'(0) == $N", "y(0) == $N, y(1) == $N + eps"),
			order:      m.order(2), small: "1/2^(10 + k)",
		}
	},
	"initial layer": func(m layerMaker) layerProblem {
		return layerProblem{
			equation:   m.oneOf("eps*y'' + $P*y' + $R*y", "eps*y'' + "+m.oneOf("1", "2")+"*y' + $N*y == $R"),
			conditions: "y(0) == $N, y'(0) == $N" + m.oneOf("", "/eps"), options: ", to=1", order: m.order(2),
		}
	},
	"first order": func(m layerMaker) layerProblem {
		return layerProblem{equation: "eps*y' + ($P + $N*eps)*y == $R", conditions: "y(0) == $N", options: ", to=1",
			order: m.order(3)}
	},
	"one end": func(m layerMaker) layerProblem {
		return layerProblem{equation: "eps*y'' + $S*$P*y' + ($R + $N*eps)*y", conditions: "y(0) == $N, y(1) == $N",
			order: m.order(3)}
	},
	"one end, forced": func(m layerMaker) layerProblem {
		drift := m.linear()
		return layerProblem{
			equation: "eps*y'' + " + m.oneOf(drift+"*y'", "2*y' + $N*y",
				drift+"*y' + diff("+drift+", x)*y") + " == $R",
			conditions: m.oneOf("y(0)", "y'(0)", "y(0) - eps*y'(0)") + " == $N, y(1) == $N", order: m.order(2),
		}
	},
	"both ends": func(m layerMaker) layerProblem {
		return layerProblem{
			equation:   "eps*y'' + $N*eps*y' - $P*y == $R",
			conditions: m.oneOf("y(0) == $N, y(1) == $N", "y'(0) == $N, y(1) == $N", "y(0) + y(1) == $N, y'(1) == $N"),
			order:      m.oneOf("0", "1/2", "1", "3/2"), small: "1/2^(10 + k)", slack: "1/5",
		}
	},
	"two thicknesses": func(m layerMaker) layerProblem {
		return layerProblem{equation: "eps^3*y'' + $N*eps*y' - " + m.oneOf("1", "2") + "*y == $R",
			conditions: "y(0) == $N, y(1) == $N",
			order:      m.order(1), small: "1/2^(7 + k)"}
	},
	"higher order": func(m layerMaker) layerProblem {
		if m.IntN(2) == 0 {
			return layerProblem{equation: "eps^2*y''' - (2 + $S*x)^2*y' + $N*y", order: m.order(2),
				small:      "1/2^(5 + k)",
				conditions: "y(0) == $N, y'(0) == $N, y'(1) == $N"}
		}
		return layerProblem{equation: "eps^2*y'''' - " + m.oneOf("1", "4") + "*y'' == $R", order: m.order(2),
			conditions: "y(0) == $N, y'(0) == $N, y(1) == $N, y'(1) == 0"}
	},
	"system": func(m layerMaker) layerProblem {
		return layerProblem{
			equation:   "[u' == $R*u + $N*v, eps*v' == $N*u - $L*v], [u, v]",
			conditions: m.oneOf("u(1)", "u(0)") + " == $N, v(0) == $N", order: m.order(2),
		}
	},
	"oscillation": func(m layerMaker) layerProblem {
		return layerProblem{
			equation: "eps^2*y'' + $N*eps^2*y' + " + m.oneOf("$L^2", "$L", "(1 + x^2)^2") + "*y == " + m.oneOf("0",
				"$R"),
			conditions: "y(0) == $N, y'(0) == $N/eps", options: ", to=1", order: m.order(2), waves: 4,
		}
	},
	"oscillation between two ends": func(m layerMaker) layerProblem {
		// The phase across the interval stays near an odd multiple of pi/2.
		speed := m.linear()
		return layerProblem{
			equation: "eps^2*y'' + " + speed + "^2*y == $R", conditions: "y(0) == $N, y(1) == $N", order: m.order(2),
			small: "integrate(" + speed + ", x, 0, 1)*7/(22*(12*2^k + 1/2))", waves: 4,
		}
	},
	"interior layer": func(m layerMaker) layerProblem {
		nu := m.oneOf("0", "0", "-1", "-2", "1/2", "-1/2", "3/2")
		return layerProblem{
			equation:   "eps*y'' + x*(1 + " + m.oneOf("0", "x/2", "x^2") + ")*y' + (" + nu + " + $N*x/2)*y",
			conditions: "y(-1) == $N, y(1) == $N", ends: "[-1, 1]", order: "0", small: "1/2^(6 + k)", slack: "1/5",
			isExact: true,
		}
	},
	"zero of the drift": func(m layerMaker) layerProblem {
		if m.IntN(2) == 0 {
			return layerProblem{equation: "eps*y'' - x*y' - " + m.oneOf("1", "2", "(1/2)") + "*y == $R",
				order:      m.order(2),
				conditions: "y(-1) == $N, y(1) == $N", ends: "[-1, 1]"}
		}
		return layerProblem{
			equation:   "eps*y'' + $S*x*y' + (" + m.oneOf("0", "1/2", "-1/2") + " + $N*x/2)*y",
			conditions: "y(0) == $N, y(1) == $N", order: "0", small: "1/2^(6 + k)", slack: "1/5",
			isExact: true,
		}
	},
	"turning point": func(m layerMaker) layerProblem {
		slope := m.oneOf("(1 + x/2)^2", "(1 - x/3)^2", "(1 - x/2)^2")
		p := layerProblem{
			equation:   "eps^2*y'' == (x*" + slope + " + " + m.oneOf("0", "$N*eps") + ")*y",
			conditions: "y(-1) + I*eps*y'(-1) == $N, y(1) == " + m.oneOf("0", "$N"),
			ends:       "[-1, 1]", order: "0", small: "1/2^(5 + k)", waves: 3, isExact: true,
		}
		if m.IntN(2) == 0 {
			p.equation, p.conditions, p.ends = "eps^2*y'' + x*"+slope+"*y", "y(0) == $N, y'(0) == $N", ""
		}
		return p
	},
}

func TestErrorOfTheCompositeFallsAtItsOrder(t *testing.T) {
	kinds := slices.Sorted(maps.Keys(layerKinds))
	testseed.Run(t, 4*len(kinds), func(t *testing.T, rng *rand.Rand) {
		m := layerMaker{rng}
		p := layerKinds[m.oneOf(kinds...)](m)
		entries := "v"
		if !strings.HasPrefix(p.equation, "[") {
			p.equation, entries = p.equation+", y", "[v]"
		}
		problem := fmt.Sprintf("eq(eps) = ode(%s, x)\norder = %s; ends = %s; slack = %s; waves = %d\n"+
			"isExact = %v; small(k) = %s\n",
			m.fill(p.equation), p.order, cmp.Or(p.ends, "[0, 1]"), cmp.Or(p.slack, "1/3"), p.waves, p.isExact,
			cmp.Or(p.small, "1/2^(6 + k)"))
		conditions := "[" + m.fill(p.conditions) + "]"
		claims := strings.NewReplacer("CONDITIONS", conditions, " OPTIONS", p.options, "ENTRIES", entries).
			Replace(errorOrder)
		for line := range strings.Lines(run(New(), "", problem+claims)) {
			if !strings.HasPrefix(line, "note: ") {
				t.Errorf("%s%s\n%s", problem, conditions, line)
			}
		}
	})
}
