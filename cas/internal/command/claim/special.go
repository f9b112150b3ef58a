package claim

import (
	"maps"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
)

// A proof holds wherever the scalars that it suspects are not zero. If the provisos let one vanish, either a
// proviso is missing, or the result does not need it at this order. To tell which, the problem is solved
// again at a point where it does vanish.

// Invariant says what every right answer to the problem has in common. The order in its lists does not
// count, since that depends on the values of the parameters.
func (a *audit) Invariant(of func(result Part) value.Value) { a.invariant = of }

// Fields is an Invariant that is some fields of a record.
func Fields(names ...string) func(Part) value.Value {
	return func(p Part) value.Value {
		return value.ListOf(names, func(name string) value.Value { return p.Field(name).value })
	}
}

func (a *audit) settleSuspects() {
	if a.suspected == nil {
		return
	}
	// The invariant may be shown with fewer provisos than the parts that prove it, and must hold under those.
	var invariant value.Value
	own := a.provisos
	if a.invariant != nil {
		invariant, own = a.invariantOf(a.whole.value, a.whole.own)
	}
	known, all := a.conditions(own), a.conditions(a.provisos)
	var unproved []string
	for _, x := range known.alg.Provisos(a.suspected...) {
		for _, f := range known.open(x) {
			tried := invariant != nil && a.tryWhereZero(f, invariant, own)
			if !tried && all.open(f) != nil {
				unproved = append(unproved, known.alg.Brief(f)+" == 0")
			}
		}
	}
	if unproved != nil {
		a.Unchecked("the result where %s, which its provisos allow", strings.Join(unproved, " or "))
	}
}

// invariantOf returns the invariant of a result, and the provisos that it is shown with.
func (a *audit) invariantOf(result value.Value, given []value.Proviso) (value.Value, []value.Proviso) {
	reader := &audit{c: a.c, seen: map[string]bool{}, provisos: slices.Clone(given)}
	v := value.Of(a.invariant(Part{audit: reader, value: result}))
	return v, reader.provisos
}

// tryWhereZero compares the invariant with that of the problem at a zero of f, and reports whether it could.
func (a *audit) tryWhereZero(f scalar.Scalar, invariant value.Value, provisos []value.Proviso) bool {
	const attempts = 8
	rng := rand.New(rand.NewPCG(1, 1))
	for attempt := range attempts {
		var point map[string]value.Value
		var claimed, found value.Value
		err := work.Catch(func() {
			if point = a.zeroOf(f, attempt, rng); point != nil && a.holdAt(provisos, point) {
				claimed = value.Map(invariant, func(v value.Value) value.Value { return a.subs(v, point) })
				found, _ = a.invariantOf(a.c.At(point), nil)
			}
		})
		if err != nil && !work.IsRefusal(err) {
			work.Throw(err)
		}
		if found == nil {
			continue
		}
		if !a.agree(claimed, found) {
			at := seq.Map(slices.Sorted(maps.Keys(point)), func(name string) string {
				return name + " = " + a.c.Brief(point[name])
			})
			work.Fail("the proviso %s != 0 is missing: at %s the result gives %s, but should give %s",
				a.c.Brief(f), strings.Join(at, ", "), a.c.Brief(claimed), a.c.Brief(found))
		}
		return true
	}
	return false
}

func (a *audit) subs(v value.Value, point map[string]value.Value) value.Value {
	if !value.IsEntry(v) {
		return v
	}
	return a.c.Subs(v, point)
}

// zeroOf gives small integers to the parameters, and solves f == 0 for one of them. The first attempts
// keep to positive integers, which most provisos on signs ask for.
func (a *audit) zeroOf(f scalar.Scalar, attempt int, rng *rand.Rand) map[string]value.Value {
	const highestDegree = 4
	alg, point := a.c.Alg.Aside(), map[string]value.Value{}
	names := slices.DeleteFunc(alg.Symbols(f), func(name string) bool { return !alg.IsPolynomial(f, name) })
	if len(names) == 0 {
		return nil
	}
	slices.SortStableFunc(names, func(x, y string) int { return alg.Degree(f, x) - alg.Degree(f, y) })
	unknown := names[attempt/2%len(names)]
	for _, name := range a.parameters() {
		if name != unknown {
			point[name] = value.Int((2 + rng.IntN(30)) * (1 - 2*rng.IntN(1+attempt%2)))
		}
	}
	rest := alg.Subs(f, value.ExactValues(point))
	if degree := alg.Degree(rest, unknown); degree < 1 || degree > highestDegree {
		return nil
	}
	for _, root := range slices.Backward(alg.Roots(rest, unknown)) {
		if alg.IsComplex(unknown) || alg.IsReal(root) {
			point[unknown] = root
			return point
		}
	}
	return nil
}

func (a *audit) holdAt(provisos []value.Proviso, point map[string]value.Value) bool {
	alg := a.c.Alg.Aside()
	return !slices.ContainsFunc(provisos, func(p value.Proviso) bool {
		x := alg.Subs(p.Expr, value.ExactValues(point))
		return alg.IsZero(x) || p.Positive && alg.IsConstant(x) && (!alg.IsReal(x) || alg.Sign(x) < 0)
	})
}

// agree reports whether what is claimed follows from what was found, up to the order of lists.
func (a *audit) agree(claimed, found value.Value) bool {
	switch claimed := value.Bare(claimed).(type) {
	case value.List:
		rest, ok := value.AsList(found)
		rest = slices.Clone(rest)
		for _, item := range claimed {
			i := slices.IndexFunc(rest, func(other value.Value) bool { return a.agree(item, other) })
			if i < 0 {
				return false
			}
			rest = slices.Delete(rest, i, i+1)
		}
		return ok && len(rest) == 0
	case *expand.Series:
		s, ok := value.Bare(found).(*expand.Series)
		return ok && !slices.ContainsFunc(s.Sub(a.c.Alg, claimed).Terms(a.c.Alg), func(t expand.Term) bool {
			return !a.c.Alg.IsZero(t.Coeff)
		})
	}
	return a.c.Equal(claimed, found)
}
