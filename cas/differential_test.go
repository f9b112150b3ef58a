package cas

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/laurent/laurent/cas/internal/work/testseed"
)

const blockMatrices = `
unit(n, i, j) = matrix(n, n, (r, s) -> if r == i and s == j { 1 } else { 0 })
above(n) = matrix(n, n, (r, s) -> if s == r + 1 { 1 } else { 0 })
flat(lists) = if len(lists) == 1 { lists[1] } else { concat(lists[1], flat(lists[2..len(lists)])) }
`

// knownBlocks builds operators from Theorems 3.1 and 3.4 of Sommeling. A part has the eigenvalue
// a[1] + a[2]/t + a[3]/t^2 + ..., where z = c*t^e, and each a[m] is a matrix for a constant.
const knownBlocks = blockMatrices + `
inverseT(p) = transpose(above(p.e)) + p.c/z*unit(p.e, 1, p.e)
eigenvalue(p) = sum([kron(inverseT(p)^(m - 1), p.a[m]) for m in 1..len(p.a)])
simple(p) = eigenvalue(p) - kron(diag([i/p.e for i in p.shift..(p.shift + p.e - 1)]), eye(len(p.a[1])))
chain(p, link) = kron(eye(p.length), simple(p)) + link*kron(above(p.length), eye(len(simple(p))))
system(link) = ode(-diag([chain(p, link) for p in parts])*diff(z, x)/z, x)
whole(q) = im(q) == 0 and floor(q) == q

# The eigenvalue of exp(Q) z^mu is -z dQ/dz - mu, up to multiples of 1/e.
belongs(s, p) = len([b for b in roots(charpoly(p.a[1], L), L) if whole((s.exponent*turn + b)*p.e) and
	subs(charpoly(eigenvalue(p), L), L=b - diff(s.Q, x)*z/diff(z, x)) == 0]) > 0
recovers(r) = len([1 for p in parts if sort([s.logs for s in r.solutions if belongs(s, p)]) !=
	sort(flat([[mod(i, q.length) for i in 1..len(chain(q, 1))] for q in parts
		if charpoly(eigenvalue(q), L) == charpoly(eigenvalue(p), L)]))]) == 0
`

// hiddenSystem returns code for parts of a total size up to the given one, at a point, and for the
// system that hides them behind a gauge with poles.
func hiddenSystem(rng *rand.Rand, size int) string {
	nonzero := func() int { return (1 + rng.IntN(3)) * (1 - 2*rng.IntN(2)) }
	var parts []string
	var e, f, n int
	var eigenvalue string
	for size = 1 + rng.IntN(size); n < size; {
		if eigenvalue == "" || e*f > size-n || rng.IntN(4) > 0 {
			e = 1 + rng.IntN(min(size-n, 3+rng.IntN(4)))
			f = 1 + rng.IntN(min((size-n)/e, 2))
			eigenvalue = randomEigenvalue(rng, e, f, nonzero)
		}
		length := 1 + rng.IntN((size-n)/(e*f))
		parts, n = append(parts, fmt.Sprintf("record(%s, length=%d, shift=%d)", eigenvalue, length, rng.IntN(5)-2)), n+e*f*length
	}
	gauge := fmt.Sprintf("diag([z^mod(%d*i^2 + i, 3) for i in 1..%d])", rng.IntN(3), n)
	for range n + 1 {
		if i, j := 1+rng.IntN(n), 1+rng.IntN(n); i != j {
			gauge += fmt.Sprintf("*(eye(%d) + (%d)*z^(%d)*unit(%[1]d, %[4]d, %d))", n, nonzero(), rng.IntN(4)-2, i, j)
		} else if i == 1 {
			gauge += fmt.Sprintf("*(eye(%d) + z*unit(%[1]d, 1, 1))", n)
		}
	}
	point := []string{"z = x; at = 0; turn = 1", "z = 1/x; at = inf; turn = -1", "z = x - 2; at = 2; turn = 1"}[rng.IntN(3)]
	return fmt.Sprintf("%s\nparts = [%s]\nhidden = gauge(system(1), %s)\n", point, strings.Join(parts, ", "), gauge)
}

// randomEigenvalue generates a field of ramification e, with constants of degree f. The rational
// part of its constant term is in [0, 1/e).
func randomEigenvalue(rng *rand.Rand, e, f int, nonzero func() int) string {
	terms := make([]string, 1+rng.IntN(3))
	if e > 1 {
		terms = make([]string, 2+rng.IntN(e+1))
	}
	for m := range terms {
		terms[m] = fmt.Sprint(rng.IntN(2) * nonzero())
	}
	if terms[0] = fmt.Sprintf("%d/%d", rng.IntN(3), 3*e); e > 1 {
		terms[1] = fmt.Sprint(nonzero())
	}
	for m := range terms {
		terms[m] = fmt.Sprintf("%s*eye(%d)", terms[m], f)
	}
	if f > 1 {
		terms[rng.IntN((len(terms)-1)/e+1)*e] += fmt.Sprintf(" + [[0, %d], [1, 0]]", []int{-1, 2, 3}[rng.IntN(3)])
	}
	return fmt.Sprintf("e=%d, c=%d, a=[%s]", e, nonzero(), strings.Join(terms, ", "))
}

func checkHidden(t *testing.T, count, size int, claims string) {
	t.Helper()
	testseed.Run(t, count, func(t *testing.T, rng *rand.Rand) {
		mustHold(t, knownBlocks, hiddenSystem(rng, size), claims)
	})
}

func TestHiddenSystemsGiveBackTheirSolutions(t *testing.T) {
	checkHidden(t, 15, 6, `
r = formal_solutions(hidden, order=2, at=at)
assert(recovers(r))
assert(verify(r))`)
}

func TestHiddenSystemsGiveBackTheirNormalForm(t *testing.T) {
	checkHidden(t, 15, 6, `
assert(characteristic_class(hidden, L, at=at) == prod([charpoly(eigenvalue(p), L)^p.length for p in parts]))
r = rational_normal_form(hidden, at=at)
assert(sort([[b.ramification, b.degree, b.length] for b in r.blocks]) == sort([[p.e, len(p.a[1]), p.length] for p in parts]))
assert(r.form == rational_normal_form(system(1), at=at).form)
assert(verify(r))
assert(equivalent(hidden, r.system, at=at))
assert(equivalent(hidden, system(0), at=at) == (max([p.length for p in parts]) == 1))`)
}

func TestStepsOnHiddenSystems(t *testing.T) {
	checkHidden(t, 8, 6, `
slope = max([max(concat([0], [(m - 1)/p.e for m in 1..len(p.a) if p.a[m] != 0*p.a[m]])) for p in parts])
k = katz(hidden, at=at)
assert(k == slope and verify(k))
for r in [moser_reduce(hidden, at=at), super_reduce(hidden, at=at)] { assert(r.h == -floor(-slope) and verify(r)) }
assert(verify(split(hidden, order=1, at=at)))
assert(verify(newton_polygon(hidden, at=at)))`)
}

func TestUncoupledEquationHasTheSameInvariants(t *testing.T) {
	checkHidden(t, 6, 6, `
u = uncouple(hidden)
assert(verify(u))
assert(characteristic_class(u.system, L, at=at) == prod([charpoly(eigenvalue(p), L)^p.length for p in parts]))
p = newton_polygon(u.system, at=at)
q = newton_polygon(hidden, at=at)
assert(p.slopes == q.slopes and p.lengths == q.lengths and verify(p))
r = formal_solutions(u.system, order=2, at=at)
assert(recovers(r))
assert(verify(r))`)
}

// A term of high order in sin(z) makes the coefficients analytic, and so rules out the linear
// recurrence. The reduction alone must then find the same terms.
func TestRecurrenceAgreesWithReduction(t *testing.T) {
	checkHidden(t, 10, 4, `
eq = gauge(system(1), eye(len(hidden.matrix)) + z*above(len(hidden.matrix)))
quick = formal_solutions(eq, order=6, at=at).solutions
slow = formal_solutions(ode(eq.matrix + z^20*sin(z)*eye(len(eq.matrix)), x), order=6, at=at).solutions
assert([[s.Q, s.exponent, s.logs, truncate(s.series)] for s in quick] == [[s.Q, s.exponent, s.logs, truncate(s.series)] for s in slow])`)
}

// Wherever the provisos hold and no exponents resonate, the generic solutions are the special ones.
func TestSolutionsSpecialise(t *testing.T) {
	testseed.Run(t, 20, func(t *testing.T, rng *rand.Rand) {
		entry := func() string {
			return []string{"0", "0", "1", "-1", "2", "a", "a - 1", "x", "a*x", "1/x", "a/x", "1/x^2"}[rng.IntN(12)]
		}
		problem := fmt.Sprintf("eq = operator([[%s, %s], [%s, %s]], x)", entry(), entry(), entry(), entry())
		if rng.IntN(2) == 0 {
			problem = fmt.Sprintf("eq = ode(x^2*y'' + (%s + %s)*x*y' + (%s + %s)*y, y, x)", entry(), entry(), entry(), entry())
		}
		claims := `
r = formal_solutions(eq, order=2)
assert(verify(r))
parts(r) = provided([[s.Q, s.exponent, s.logs, truncate(s.series)] for s in r.solutions])
for v in [-1, 0, 1/4, 1/3, 1, 2] {
	if not (0 in subs(provided(r.provisos), a=v)) {
		if len([d for d in subs(provided(r.resonances), a=v) if im(d) == 0 and floor(d) == d]) == 0 {
			for s in parts(formal_solutions(subs(eq, a=v), order=2)) { assert(s in subs(parts(r), a=v)) }
		}
	}
}`
		mustHold(t, "", problem, claims)
	})
}
