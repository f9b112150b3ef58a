package claim

import (
	"maps"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/arith/poly/inequality"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
)

// A proof holds wherever the scalars that it suspects are not zero. If the provisos let one vanish, either a
// proviso is missing, or the result does not need it at this order. To tell which, the problem is solved
// again at a point where it does vanish.

// Invariant adds something that every right answer to the problem has, and that is shown with the provisos of the
// parts that it reads. The order in its lists does not count, since that depends on the values of the parameters.
// It gives nil for an answer that cannot be compared.
func (a *audit) Invariant(of func(result Part) value.Value) { a.invariants = append(a.invariants, of) }

// Invariants is Invariant for each of some fields, or for the whole result if none is named.
func (a *audit) Invariants(names ...string) {
	if names == nil {
		a.Invariant(Part.Value)
	}
	for _, name := range names {
		a.Invariant(func(p Part) value.Value { return p.Field(name).Value() })
	}
}

// Selectors names the arguments that choose some items of the answer. The problem is solved again without them.
func (a *audit) Selectors(names ...string) { a.selectors = names }

// AsSet says that the invariant is a list whose items may coincide at special values, and then count once.
func (a *audit) AsSet() { a.isSet = true }

func (a *audit) settleSuspects() {
	all, tried := a.conditions(a.provisos), map[string]int{}
	// An invariant may be shown with fewer provisos than the parts that prove it, and must hold under those.
	suspects := all.alg.Provisos(slices.Concat(a.suspected,
		seq.Map(nonzero(a.provisos), func(p value.Proviso) scalar.Scalar {
			return p.Expr
		}))...)
	for _, of := range a.invariants {
		invariant, own := a.invariantOf(of, a.whole.value, a.whole.own)
		known := a.conditions(own)
		for _, f := range suspects {
			if known.open(f) == nil || invariant != nil && a.tryWhereZero(f, of, invariant, own) {
				tried[f.Key()]++
			}
		}
	}
	var unproved []string
	for _, f := range suspects {
		if all.open(f) != nil && tried[f.Key()] < max(1, len(a.invariants)) {
			unproved = append(unproved, a.c.Brief(f)+" == 0")
		}
	}
	if unproved != nil {
		a.Unchecked("the result where %s, which its provisos allow", strings.Join(unproved, " or "))
	}
}

// invariantOf returns the invariant of a result, and the provisos that it is shown with.
func (a *audit) invariantOf(of func(Part) value.Value, result value.Value, given []value.Proviso) (
	value.Value, []value.Proviso,
) {
	reader := &audit{c: a.c, seen: map[string]bool{}, provisos: slices.Clone(given)}
	v := value.Of(of(Part{audit: reader, value: result}))
	return v, reader.provisos
}

// tryWhereZero compares the invariant with that of the problem at a zero of f, and reports whether it could.
func (a *audit) tryWhereZero(f scalar.Scalar, of func(Part) value.Value, invariant value.Value,
	provisos []value.Proviso,
) bool {
	const attempts = 8
	rng := rand.New(rand.NewPCG(1, 1))
	for attempt := range attempts {
		var point map[string]value.Value
		var claimed, found value.Value
		err := work.Catch(func() {
			if point = a.zeroOf(f, attempt, rng); point != nil && a.holdAt(provisos, point) {
				claimed = value.Map(invariant, func(v value.Value) value.Value { return a.subs(v, point) })
				found, _ = a.invariantOf(of, a.c.At(point, a.selectors...), nil)
			}
		})
		if err != nil && !work.IsRefusal(err) {
			work.Throw(err)
		}
		if found == nil {
			continue
		}
		if !a.agree(claimed, found, slices.ContainsFunc(a.selectors, a.c.Has)) {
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

// zeroOf gives small values to the parameters, and solves f == 0 for one of them. Every other attempt keeps
// them positive, as most provisos on signs ask. The first are fractions, which are the least likely to be special.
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
			point[name] = scalar.Frac((2+rng.IntN(60))*(1-2*rng.IntN(1+attempt%2)), []int{61, 1}[attempt/4%2])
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
	for _, fact := range alg.Facts().List() {
		x := alg.Subs(alg.Sub(fact.Left, fact.Right), value.ExactValues(point))
		if alg.IsConstant(x) && (!alg.IsReal(x) || !inequality.Of(alg.Sign(x)).Within(fact.Signs)) {
			return false
		}
	}
	for name, v := range point {
		if _, isInteger := value.AsInt(v); !isInteger && alg.Facts().IsInteger(name) {
			return false
		}
	}
	return !slices.ContainsFunc(value.Shown(provisos), func(p value.Proviso) bool {
		x := alg.Subs(p.Expr, value.ExactValues(point))
		switch p.Tacit {
		case 0:
			return alg.IsZero(x) || p.Positive && alg.IsConstant(x) && (!alg.IsReal(x) || alg.Sign(x) < 0)
		case scalar.Whole, scalar.NotWhole:
			q, isRational := x.Rat()
			return (isRational && q.IsInt()) != (p.Tacit == scalar.Whole)
		case scalar.NotNegative, scalar.OffCut:
			return !alg.IsReal(x) || alg.Sign(x) < 0
		}
		return !alg.IsReal(x)
	})
}

// nonzero returns the provisos that keep an expression from zero.
func nonzero(ps []value.Proviso) []value.Proviso {
	return slices.DeleteFunc(slices.Clone(ps), func(p value.Proviso) bool { return p.Tacit != 0 })
}

// agree reports whether what is claimed follows from what was found, up to the order of lists. The claim
// may have only some of the items.
func (a *audit) agree(claimed, found value.Value, some bool) bool {
	switch claimed := value.Bare(claimed).(type) {
	case value.List:
		rest, ok := value.AsList(found)
		rest = slices.Clone(rest)
		for j, item := range claimed {
			isItem := func(other value.Value) bool { return a.c.Equal(item, other) }
			if a.isSet && slices.ContainsFunc(claimed[:j], isItem) {
				continue
			}
			i := slices.IndexFunc(rest, func(other value.Value) bool { return a.agree(item, other, false) })
			if i < 0 {
				return false
			}
			rest = slices.Delete(rest, i, i+1)
		}
		return ok && (some || len(rest) == 0)
	case *expand.Series:
		s, ok := value.Bare(found).(*expand.Series)
		return ok && !slices.ContainsFunc(s.Sub(a.c.Alg, claimed).Terms(a.c.Alg), func(t expand.Term) bool {
			return !a.c.Alg.IsZero(t.Coeff)
		})
	}
	return a.c.Equal(claimed, found)
}
