package cas

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/cas/internal/work/testseed"
)

// A splitTrial compares the cases of one random problem with the direct call. It knows only the
// language, and finds the points of a case by resultants, which the splitting has no part in.
type splitTrial struct {
	*testing.T
	w          *Workspace
	rng        *rand.Rand
	parameters []string
	// problem is the code that defines A, B, the constraints and cs.
	problem  string
	farPoint func(bool) bool
}

// splitCalls has each call, and the parts of its result r that are unique.
var splitCalls = []struct{ call, parts string }{
	{"rank(A)", "r"},
	{"kernel(A)", "r"},
	{"inverse(A)", "r"},
	{"linsolve(A, B)", "[r.rank, r.kernel, if r.consistent { r.x } else { [] }]"},
	{"hermite(A, x)", "r.form"},
	{"smith(A, x)", "r.form"},
	{"triangular_smith(A, x)", "r.invariants"},
	{"frobenius(A)", "r.form"},
	{"jordan(A)", "[[block.value, block.size] for block in r.blocks]"},
}

func TestCasesAgreeWithTheDirectCall(t *testing.T) {
	for _, c := range splitCalls {
		name, _, _ := strings.Cut(c.call, "(")
		t.Run(name, func(t *testing.T) {
			tooLong, farPoint := testseed.Tally(t, 4), testseed.Tally(t, 5)
			testseed.Run(t, 10, func(t *testing.T, rng *rand.Rand) {
				s := &splitTrial{T: t, w: New(), rng: rng, farPoint: farPoint,
					parameters: []string{"a", "b", "c"}[:1+rng.IntN(3)]}
				s.pose(name)
				s.problem += fmt.Sprintf("parts(r) = %s\ncs = cases(%s, zero=Z, nonzero=N)\n", c.parts, c.call)
				if tooLong(work.Catch(func() { s.try(c.call) }) != nil) {
					t.Logf("too long: %s", s.problem)
				}
			})
		})
	}
}

func (s *splitTrial) try(call string) {
	if _, err := s.eval(s.problem); err != nil && strings.Contains(err.Error(), "contradict") {
		if point, ok := s.pointOf("record(zero=Z, nonzero=concat(N, poles))"); ok {
			s.Fatalf("%s\nthe constraints are met at %s", s.problem, point)
		}
		return
	} else if err != nil {
		s.Fatalf("%s\n%v", s.problem, err)
	}
	s.items("[verify(cs)]")
	for range 4 {
		point, _ := s.solve(nil, s.parameters)
		s.compareAt(point, call)
	}
	for _, i := range s.items("1..len(cs)") {
		point, ok := s.pointOf("cs[" + i + "]")
		if !ok {
			s.Fatalf("%s\ncase %s seems to be empty", s.problem, i)
		}
		s.compareAt(point, call)
		// The edge of a case, and the places where an entry vanishes, are the likeliest to be wrong.
		special := s.items(fmt.Sprintf("concat(cs[%s].nonzero, [numer(subs(e, x=0)) for e in concat(A[1], A[len(A)])])", i))
		for range 2 {
			if point, ok = s.solve(append(s.items("cs["+i+"].zero"), oneOf(s.rng, special...)), s.shuffled()); ok {
				s.compareAt(point, call)
			}
		}
	}
}

// mostSteps is far more than a cell needs, but for the odd problem whose conditions have a high
// degree. That one is given up, and counted.
const mostSteps = 4_000_000

var errTooLong = fmt.Errorf("too many steps: %w", work.ErrLimit)

func (s *splitTrial) eval(code string) (texts []string, err error) {
	testseed.Bound(s.w.meter, mostSteps, errTooLong)
	err = s.w.Eval(s.Context(), Cell{Code: code}, func(out Output) {
		texts = append(texts, strings.TrimSpace(out.Plain))
	})
	if err != nil && strings.Contains(err.Error(), errTooLong.Error()) {
		work.Throw(errTooLong)
	}
	return texts, err
}

// items returns the plain forms of the items of a list.
func (s *splitTrial) items(list string) []string {
	texts, err := s.eval("for item in provided(" + list + ") { print(provided(item)) }")
	if err != nil {
		s.Fatalf("%s\n%.1000s: %v", s.problem, list, err)
	}
	return texts
}

func (s *splitTrial) is(condition string) bool { return s.items("[" + condition + "]")[0] == "true" }

func (s *splitTrial) holds(region, point string) bool {
	return s.is(fmt.Sprintf("subs(%[1]s.zero%[2]s) == 0*%[1]s.zero and not 0 in subs(%[1]s.nonzero%[2]s)", region,
		point))
}

// longestPoint leaves out the points whose field has a degree of many dozens.
const longestPoint = 3000

func (s *splitTrial) compareAt(point, call string) {
	if s.farPoint(len(point) > longestPoint) {
		return
	}
	holding := slices.DeleteFunc(s.items("1..len(cs)"), func(i string) bool { return !s.holds("cs["+i+"]", point) })
	if !s.holds("record(zero=Z, nonzero=concat(N, poles))", point) {
		if len(holding) > 0 {
			s.Fatalf("%s\nthe cases %v hold outside the domain, at %s", s.problem, holding, point)
		}
		return
	}
	if len(holding) != 1 {
		s.Fatalf("%s\nthe cases %v hold at %s", s.problem, holding, point)
	}
	direct := strings.NewReplacer("A", "subs(A"+point+")", "B", "subs(B"+point+")").Replace(call)
	if strings.HasPrefix(call, "inverse") && s.is("det(subs(A"+point+")) == 0") {
		direct = `"singular"`
	}
	if both := "[parts(pick(cs" + point + ")), parts(" + direct + ")]"; !s.is("(pair -> pair[1] == pair[2])(" + both + ")") {
		s.Fatalf("%s\npick and the direct call differ at %s: %v", s.problem, point, s.items(both))
	}
}

func (s *splitTrial) shuffled() []string {
	names := slices.Clone(s.parameters)
	s.rng.Shuffle(len(names), func(i, j int) { names[i], names[j] = names[j], names[i] })
	return names
}

func (s *splitTrial) pointOf(region string) (string, bool) {
	for range 200 {
		if point, ok := s.solve(s.items(region+".zero"), s.shuffled()); ok && s.holds(region, point) {
			return point, true
		}
	}
	return "", false
}

// solve tries to find a random common zero of some polynomials, as the text ", a=1, b=2". What it
// finds may be no solution, but is a special point all the same.
func (s *splitTrial) solve(equations, names []string) (point string, ok bool) {
	if len(names) == 0 {
		return "", true
	}
	name := names[0]
	var with, without []string
	for _, e := range slices.DeleteFunc(equations, func(e string) bool { return e == "0" }) {
		factors := s.items("[f.factor for f in factors(" + e + ")]")
		if len(factors) == 0 {
			return "", false
		}
		switch f := oneOf(s.rng, factors...); {
		case s.is(fmt.Sprintf("degree(%s, %s) == 0", f, name)):
			without = append(without, f)
		case with == nil:
			with = append(with, f)
		default:
			with, without = append(with, f), append(without,
				s.items(fmt.Sprintf("[resultant(%s, %s, %s)]", oneOf(s.rng, with...), f, name))...)
		}
	}
	if point, ok = s.solve(without, names[1:]); !ok {
		return "", false
	}
	values := s.items("-3..3")
	for _, f := range with {
		if f = fmt.Sprintf("subs(%s, x=0%s)", f, point); s.is(f + " != 0") {
			values = s.items("roots(" + f + ", " + name + ")")
			break
		}
	}
	if len(values) == 0 {
		return "", false
	}
	return point + ", " + name + "=" + oneOf(s.rng, values...), true
}

func oneOf(rng *rand.Rand, texts ...string) string { return texts[rng.IntN(len(texts))] }

// pose writes a random problem. Its entries are few and short, so that they often conspire.
func (s *splitTrial) pose(name string) {
	rng, polynomial := s.rng, strings.HasSuffix(name, "smith") || name == "hermite"
	rows, cols := 1+rng.IntN(3), 2+rng.IntN(2)
	if name == "inverse" || name == "frobenius" || name == "jordan" {
		rows = cols
	}
	constant, divisor := oneOf(rng, "2", "2", "2", "I", "sqrt(2)", "pi"), "1"
	term := func() string {
		return strings.NewReplacer("P", oneOf(rng, s.parameters...), "Q", oneOf(rng, s.parameters...), "C", constant).
			Replace(oneOf(rng, "0", "0", "0", "0", "1", "1", "-1", "C", "P", "P", "P", "-P", "P + 1", "P - Q", "P*Q",
				"C*P"))
	}
	list := func(n int, item func() string) string {
		items := make([]string, n)
		for i := range items {
			items[i] = item()
		}
		return "[" + strings.Join(items, ", ") + "]"
	}
	entry := func() string {
		if polynomial && rng.IntN(2) == 0 {
			return term() + " + x*(" + oneOf(rng, "1", "1", "1", "x", term()) + ")"
		}
		return term()
	}
	if rng.IntN(4) == 0 {
		divisor = oneOf(rng, s.parameters...) + oneOf(rng, "", " - 1", " - "+constant)
	}
	s.problem = fmt.Sprintf("A = %s\nB = %s\nA[1, 1] = A[1, 1] + 1/(%s)\npoles = [%[3]s]\nZ = %s\nN = %s\n",
		list(rows, func() string { return list(cols, entry) }), list(rows, term), divisor,
		list(rng.IntN(6)/5, func() string {
			return term() + " + a^2"
		}), list(rng.IntN(6)/5, func() string { return term() + " + a" }))
}
