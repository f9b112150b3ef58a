package cas

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/cas/internal/work/testseed"
)

// A seriesCall is a call on the input A. In its templates each # becomes a random coefficient.
type seriesCall struct {
	call   string
	inputs []string
	// parts are those of a result r that hold throughout a case, as scalars that no order of the values changes.
	parts string
	// special lists polynomials at whose zeros the answer is likely to change. No solver has a part in them.
	special string
}

const (
	ofValues    = "prod([L - truncate(v) for v in %s])"
	ofMatrix    = "[discriminant(charpoly(subs(A, x=0), L), L), coeff(discriminant(charpoly(A, L), L), x, 1)]"
	ofPivots    = "[coeff(det(A), x, i) for i in 0..2]"
	ofCurve     = "[coeff(coeff(A, y, i), x, j) for i in 0..3 for j in 0..1]"
	ofEquations = "[coeff(e, x, j) for row in A.matrix for e in row for j in -3..0]"
)

var (
	matrices = []string{"[[# + #*x, # + #*x], [# + #*x, #]]", "[[#, #*x], [#*x, # + #*x^2]]",
		"[[#*x, #, 0], [#*x, #*x, #*x], [#*x, 0, #]]", "[[# + sin(#*x), #], [#*x, #*x^2]]"}
	curves    = []string{"#*y^2 + (# + #*x)*y + # + #*x", "#*y^3 + #*x*y^2 + #*x*y + #*x + #*x^2"}
	equations = []string{"ode(x^2*y'' + (# + #*x)*x*y' + (# + #*x)*y, y, x)",
		"ode((x^3 + #*x^2)*y'' + (# + #*x)*y' + #*y, y, x)", "ode(#*x^3*y'' + x*y' == (# + #*x)*y, y, x)",
		"ode(x^4*y'' == (# + #*x + #*x^2)*y, y, x)", "operator([[#, # + #/x], [#*x, #]], x)",
		"operator([[#/x, #/x], [# + #*x, #]], x)"}
)

var seriesCalls = map[string]seriesCall{
	"eigen": {"eigen(A, x, order=ORDER)", matrices, fmt.Sprintf(ofValues, "r.values"), ofMatrix},
	"eigen exact": {"eigen(A)", []string{"[[#, #], [#, #]]", "[[#, #, #], [0, #, #], [0, #, #]]"},
		"[prod([L - v for v in r.values]), len(r.missing)]", ofMatrix},
	"eigen overlap": {"eigen(A, x, overlap=[[1, x], [x, a]], order=ORDER)", matrices[:2],
		fmt.Sprintf(ofValues, "r.values"), "[a]"},
	"effective": {"effective(A, x, states=[1], order=ORDER + 1)",
		[]string{"[[# + #*x, #*x], [#*x, #]]", "[[#, #*x, #*x], [#*x, # + #*x, #*x], [#*x, #*x, #]]"}, "r.H", ofMatrix},
	"effective near": {"effective(A, x, near=0, order=2)",
		[]string{"[[#*x, #*x, #*x], [#*x, # + #*x, #], [#*x, 0, #]]", "[[0, 0, a*x], [0, a*b, b*x], [a*x, b*x, #]]"},
		"trace(r.H)", ofMatrix},
	"puiseux":         {"puiseux(A, y, x, order=ORDER)", curves, fmt.Sprintf(ofValues, "r"), ofCurve},
	"laurent_inverse": {"laurent_inverse(A, x, order=ORDER - 1)", matrices[:3], "truncate(r)", ofPivots},
	"local_smith":     {"local_smith(A, x)", matrices, "r", ofPivots},
	"local_smith wide": {"local_smith(A, x)", []string{"[[# + #*x, #*x, #], [#*x, #*x^2, #*x]]"}, "r",
		"[coeff(e, x, j) for row in A for e in row for j in 0..1]"},
	"polygon matrix":   {"newton_polygon(A, x)", matrices, "[r.slopes, r.polynomials]", ofPivots},
	"polygon curve":    {"newton_polygon(A, y, x)", curves, "[r.slopes, r.polynomials]", ofCurve},
	"polygon equation": {"newton_polygon(A)", equations, "[r.slopes, r.lengths]", ofEquations},
	"katz":             {"katz(A)", equations, "r", ofEquations},
	"formal_solutions": {"formal_solutions(A, order=ORDER)", equations,
		"prod([L - s.Q - M*s.exponent - M^2*sum(flat(truncate(s.series))) for s in r.solutions])", ofEquations},
	"characteristic_class": {"characteristic_class(A, L)", equations, "coeff(coeff(r, L, 1), x, -1)", ofEquations},
	"outer_solutions": {"outer_solutions(A, eps, order=1)",
		[]string{"ode(eps^2*y'' == (# + #*x + #*eps)*y, y, x)", "ode(eps*y'' + (# + #*x)*y' + #*y, y, x)",
			"ode(#*eps^2*y'' + #*eps*y' == (# + eps*x)*y, y, x)", "ode([[#, #], [#*eps, #*x]]/eps, x)"},
		"prod([L - s.dQ for s in r.solutions])", "[coeff(subs(e, eps=1), x, 0) for row in A.matrix for e in row]"},
	"gcd": {"gcd(A[1], A[2], var=x)",
		[]string{"[#*x^2 + #*x + #, #*x + #]", "[(x + #)*(#*x + #), (x + #)*(x^2 + #)]"}, "r",
		"[resultant(A[1], A[2], x), coeff(A[1], x, 2), coeff(A[2], x, 0)]"},
}

// words are the results that stand for the errors of the direct call.
var words = map[string]string{"singular": "singular", "cannot be removed": "degenerate",
	"no derivative": "no equation", "is not a polynomial": "no equation"}

func TestSeriesCasesAgreeWithTheDirectCall(t *testing.T) {
	for name, c := range seriesCalls {
		t.Run(name, func(t *testing.T) {
			tooLong, farPoint := testseed.Tally(t, 10), testseed.Tally(t, 5)
			testseed.Run(t, 2, func(t *testing.T, rng *rand.Rand) {
				s := &seriesTrial{splitTrial{T: t, w: New(), rng: rng, farPoint: farPoint,
					parameters: []string{"a", "b", "c"}[:2+rng.IntN(3)/2]}, c}
				s.pose()
				if tooLong(work.Catch(s.try) != nil) {
					t.Logf("too long: %s", s.problem)
				}
			})
		})
	}
}

// A seriesTrial compares the formula of each case, and what pick gives, with the direct call at many points.
type seriesTrial struct {
	splitTrial
	seriesCall
}

func (s *seriesTrial) pose() {
	constant := oneOf(s.rng, "2", "2", "2", "I", "sqrt(2)")
	input := oneOf(s.rng, s.inputs...)
	for strings.Contains(input, "#") {
		last := s.parameters[len(s.parameters)-1]
		term := oneOf(s.rng, "0", "0", "0", "1", "1", "1", "-1", constant, "a", "a", "b", last, "-a", "a + 1",
			"a - "+last, "a*b", "a^2", constant+"*b")
		input = strings.Replace(input, "#", "("+term+")", 1)
	}
	s.call = strings.Replace(s.call, "ORDER", oneOf(s.rng, "1", "1", "2"), 1)
	flat := "flat(v) = [v]" // the series of a system is a list already
	if strings.HasPrefix(input, "operator") {
		flat = "flat(v) = v"
	}
	s.problem = fmt.Sprintf("A = %s\n%s\nparts(r) = %s\n", input, flat, s.parts)
}

func (s *seriesTrial) try() {
	if _, err := s.eval(s.problem); err != nil {
		s.Fatalf("%s\n%v", s.problem, err)
	}
	s.problem += "cs = cases(" + s.call + ")"
	if _, err := s.eval("cs = cases(" + s.call + ")\nassert(verify(cs))"); err != nil {
		s.Fatalf("%s\n%v", s.problem, err)
	}
	var special []string
	if _, err := s.eval("special = " + s.special); err == nil { // a determinant or a degree may be zero
		special = s.items("[numer(e) for e in special if e != 0]")
	}
	var points []string
	add := func(equations ...string) {
		if point, ok := s.solve(equations, s.shuffled()); ok && !slices.Contains(points, point) {
			points = append(points, point)
		}
	}
	add(slices.Clone(s.parameters)...)
	add("2*a - 7")
	add()
	for _, f := range special {
		add(f)
		add(f, oneOf(s.rng, special...))
	}
	for _, i := range s.items("1..len(cs)") {
		add(s.items("cs[" + i + "].zero")...)
	}
	for _, point := range points {
		if !s.farPoint(len(point) > longestPoint/10) {
			s.compareAt(point)
		}
	}
}

func (s *seriesTrial) compareAt(point string) {
	holding := slices.DeleteFunc(s.items("1..len(cs)"), func(i string) bool {
		return !s.holds("cs["+i+"]", point) ||
			!s.is(fmt.Sprintf("all([sin(pi*d) == 0 for d in subs(cs[%s].integer%s)])", i, point))
	})
	if len(holding) != 1 {
		s.Fatalf("%s\nthe cases %v hold at %s", s.problem, holding, point)
	}
	call := strings.NewReplacer("(A[1], A[2]", "(subs(A[1]"+point+"), subs(A[2]"+point+")", "(A", "(subs(A"+point+")",
		"[x, a]]", "[x, subs(a"+point+")]]").Replace(s.call)
	_, err := s.eval("direct = " + call)
	result := "cs[" + holding[0] + "].result"
	if err != nil {
		for cause, word := range words {
			want := fmt.Sprintf(`[%s, pick(cs%s)] == ["%s", "%[3]s"]`, result, point, word)
			if strings.Contains(err.Error(), cause) && s.is(want) {
				return
			}
		}
		s.Fatalf("%s\ncase %s at %s has an answer, but: %v", s.problem, holding[0], point, err)
	}
	picked, err := s.eval("pick(cs" + point + ")")
	if direct, _ := s.eval(call); err != nil || !slices.Equal(picked, direct) {
		s.Fatalf("%s\nat %s pick gives %v %v, and the direct call %v", s.problem, point, picked, err, direct)
	}
	if _, err := s.eval(fmt.Sprintf("assert(subs(parts(%s)%s) == parts(direct))", result, point)); err != nil {
		s.Fatalf("%s\nthe formula of case %s fails at %s: %v", s.problem, holding[0], point, err)
	}
}

// The gauge is known only up to the automorphisms of the equation, so T is put into the equation.
func TestEquivalenceUndoesAGauge(t *testing.T) {
	testseed.Run(t, 8, func(t *testing.T, rng *rand.Rand) {
		code := "D = " + oneOf(rng, "operator([[#, #/x], [#*x, #]], x)", "operator([[#/x^2, #/x], [#, #/x]], x)",
			"operator([[#, 1/x, 0], [0, #, 1/x], [#, #*x, #]], x)", "ode(x^2*y'' + #*x*y' == (# + #*x)*y, y, x)")
		gauge := "[[1, #/x], [0, x]]*[[1 + x, 0], [# + #*x, 1/x]]"
		if strings.Contains(code, "1/x, 0]") {
			gauge = "[[1, #/x, 0], [0, x, #], [0, 0, 1]]*[[1, 0, 0], [#, 1 + x, 0], [0, #*x, 1]]"
		}
		code += "\nE = gauge(D, " + gauge + ")\n"
		for constant := oneOf(rng, "2", "1/2", "I", "sqrt(2)"); strings.Contains(code, "#"); {
			code = strings.Replace(code, "#", "("+oneOf(rng, "0", "0", "1", "-1", "3", constant)+")", 1)
		}
		code += `r = equivalence(D, E, order=14)
			T = truncate(r.T)
			rest = D.matrix*T - diff(T, x) - T*E.matrix
			assert(truncate(series(rest, x, order=5)) == 0*T and det(r.T) != det(0*r.T) and verify(r))`
		if shown := run(New(), t.TempDir(), code); shown != "" {
			t.Fatalf("%s\n%s", code, shown)
		}
	})
}

func TestLongSplitShowsProgressAndStops(t *testing.T) {
	w, seen := New(), errors.New("the progress line counts the special sets")
	w.meter.Observe(func() {
		if strings.Contains(w.Progress(), "special sets") {
			w.meter.Stop(fmt.Errorf("%w: %w", seen, work.ErrInterrupted))
		}
	})
	code := "cases(formal_solutions(ode(x*y'' + (b - x)*y' - a*y, y, x), order=40))"
	err := w.Eval(t.Context(), Cell{Name: "cell", Code: code}, func(Output) {})
	if err == nil || !strings.Contains(err.Error(), "interrupted") {
		t.Errorf("the split did not stop at its progress line; it ended with %v", err)
	}
}
