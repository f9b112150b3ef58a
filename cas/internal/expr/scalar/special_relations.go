package scalar

import (
	"cmp"
	"maps"
	"slices"
	"strconv"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
)

// Values of special functions are related in two ways. A recurrence is linear and keeps a result short, so a tower
// always applies it (relateSpecials). An identity such as a Wronskian or the reflection formula would fill a result
// with quotients, so it is applied only where it makes that simpler, and in the test for zero (identities).
// Whatever neither knows is left to balls, which can prove a value nonzero but never zero.

// mostSymbolicShift bounds the steps of a recurrence between two values.
const mostSymbolicShift = 200

// class is equal for two scalars that differ by an integer. If they have a denominator it says no more than that.
func class(x Scalar) string {
	num, den := x.View()
	if len(den) == 0 {
		return poly.AddConstant(num, num.ConstantTerm().Floor().Neg()).String()
	}
	key := ""
	for _, d := range den {
		key += "/" + d.Base.String()
	}
	return key
}

// byClass sorts scalars so that two lists which differ by integers have the same order.
func (a *Algebra) byClass(xs []Scalar) []Scalar {
	return slices.SortedStableFunc(slices.Values(xs), func(x, y Scalar) int {
		if order := cmp.Compare(class(x), class(y)); order != 0 {
			return order
		}
		steps, _ := a.steps(y, x)
		return steps
	})
}

// steps returns y - x, if that is an integer and not too large.
func (a *Algebra) steps(x, y Scalar) (int, bool) {
	if n, ok := a.Aside().Sub(y, x).smallInt(mostSymbolicShift); ok {
		return n, true
	}
	return 0, false
}

// kin has some values of special functions, by keys that are equal for those which a recurrence may relate.
type kin map[string][]*Generator

func (a *Algebra) kinOf(gs []*Generator) kin {
	k := kin{}
	for _, g := range gs {
		if g.isSpecial() {
			key := a.kinKey(g.Function, g.Arg)
			k[key] = append(k[key], g)
		}
	}
	return k
}

func (a *Algebra) kinKey(f *Function, x Scalar) string {
	switch f.Name {
	case "gamma", "digamma", "polygamma":
		return f.key() + " " + class(x)
	case "erf", "erfc":
		return "erf " + min(x.key(), a.Neg(x).key())
	case string(besselJ), string(besselY), string(besselI):
		return f.Name + " " + class(f.Params[0]) + " " + x.key()
	case string(besselK): // it is even in its order
		return f.Name + " " + min(class(f.Params[0]), class(a.Neg(f.Params[0]))) + " " + x.key()
	case HypergeometricName:
		upper, lower := f.Lists()
		key := f.Name + " " + strconv.Itoa(f.Upper) + " " + x.key()
		for _, p := range slices.Concat(a.byClass(upper), a.byClass(lower)) {
			key += " " + class(p)
		}
		return key
	}
	return f.key() + " " + x.key()
}

// first returns the first images that a rule gives for a group, in a fixed order.
func (k kin) first(rule func(gs []*Generator) map[string]Scalar) map[string]Scalar {
	for _, key := range slices.Sorted(maps.Keys(k)) {
		if images := rule(k[key]); len(images) > 0 {
			return images
		}
	}
	return nil
}

func countSpecials(gs []*Generator) (n int) {
	for _, g := range gs {
		if g.isSpecial() {
			n++
		}
	}
	return n
}

// relateSpecials is the step of rewrite that applies recurrences.
func (a *Algebra) relateSpecials(live []*Generator) map[string]Scalar {
	if countSpecials(live) < 2 {
		return nil
	}
	k := a.kinOf(live)
	return k.first(func(gs []*Generator) map[string]Scalar {
		switch f := gs[0].Function; f.Name {
		case "gamma", "digamma", "polygamma":
			if images := a.shiftGammas(gs); len(images) > 0 || f.Name != "gamma" {
				return images
			}
			return a.relateGammaNumbers(k, gs[0])
		case "erf", "erfc":
			return a.relateErrorFunctions(gs)
		case string(besselJ), string(besselY), string(besselI), string(besselK):
			return a.shiftOrders(cylinder(f.Name), gs)
		}
		return nil
	})
}

// isGamma reports whether f is gamma or one of its logarithmic derivatives.
func (f *Function) isGamma() bool {
	return f.Name == "gamma" || f.Name == "digamma" || f.Name == "polygamma"
}

// polygammaOrder returns which derivative of digamma f is, unless that is not a small number.
func polygammaOrder(f *Function) (int, bool) {
	if f.Name != "polygamma" {
		return 0, true
	}
	return f.Params[0].smallInt(mostBernoulli)
}

// shiftGammas writes a value by the one furthest to the right, which has no pole where the other has none.
func (a *Algebra) shiftGammas(gs []*Generator) map[string]Scalar {
	n, known := polygammaOrder(gs[0].Function)
	images := map[string]Scalar{}
	for _, g := range gs {
		top, most := g, 0
		for _, h := range gs {
			if steps, _ := a.steps(g.Arg, h.Arg); steps > most {
				top, most = h, steps
			}
		}
		switch {
		case most == 0 || !known:
		case g.Function.Name == "gamma":
			images[g.Name] = a.Mul(a.Variable(top.Name), a.inverseRising(g.Arg, most))
		default:
			images[g.Name] = a.Sub(a.Variable(top.Name), a.polygammaStep(n, g.Arg, most))
		}
	}
	return images
}

// inverseRising is the inverse of rising. It divides by each factor, so that their product need not be factored.
func (a *Algebra) inverseRising(x Scalar, n int) Scalar {
	factors := make([]Scalar, n)
	for i := range factors {
		factors[i] = a.Inv(a.Add(x, Int(i)))
	}
	return a.Product(factors...)
}

// The denominators up to which the reflection formula is always applied to fractions, and is applied at all. Its
// sine is an algebraic number whose degree grows with them.
const simpleReflection, mostReflection = 12, 60

// relateGammaNumbers writes gamma of a simple fraction by another. A number has no pole that this could bring in.
func (a *Algebra) relateGammaNumbers(k kin, g *Generator) map[string]Scalar {
	num, den, small := g.Arg.q.Words()
	if g.Arg.v != nil || !small || den > simpleReflection || num > den || num < 0 {
		return nil
	}
	gamma := func(n, d int) Scalar { return a.Apply("gamma", Frac(n, d)) }
	third := k.shifted(a, g.Function, Frac(1, 3)) != nil || k.shifted(a, g.Function, Frac(2, 3)) != nil
	if den == 6 && third { // from the duplication formula at 1/6 and the reflection formula at 1/3
		sixth := a.Div(a.Mul(a.Sqrt(Int(3)), a.PowInt(gamma(1, 3), 2)),
			a.Mul(a.PowRat(Int(2), number.Frac(1, 3)), a.Sqrt(a.Pi())))
		if num == 5 {
			sixth = a.Div(a.Mul(Int(2), a.Pi()), sixth)
		}
		return map[string]Scalar{g.Name: sixth}
	}
	if 2*num < den {
		return nil
	}
	return a.reflect(k, g)
}

// shifted returns a value of f whose argument differs from x by an integer, or nil.
func (k kin) shifted(a *Algebra, f *Function, x Scalar) *Generator {
	for _, h := range k[a.kinKey(f, x)] {
		if _, ok := a.steps(x, h.Arg); ok {
			return h
		}
	}
	return nil
}

// through returns the function of h at x, which differs from the argument of h by an integer, in terms of h.
func (a *Algebra) through(h *Generator, x Scalar) Scalar {
	steps, _ := a.steps(h.Arg, x)
	if h.Function.Name == "gamma" {
		return a.Mul(a.Variable(h.Name), a.rising(h.Arg, steps))
	}
	n, _ := polygammaOrder(h.Function)
	return a.Add(a.Variable(h.Name), a.polygammaStep(n, h.Arg, steps))
}

// reflect writes a value at x by one at 1 - x (DLMF 5.5.3, 5.15.6).
func (a *Algebra) reflect(k kin, g *Generator) map[string]Scalar {
	x := g.Arg
	n, known := polygammaOrder(g.Function)
	h := k.shifted(a, g.Function, atOne(a, x))
	if h == nil || h == g || !known || hasLargeDenominator(x) || a.Mul(Int(2), x).isInteger() {
		return nil
	}
	other := a.through(h, atOne(a, x))
	if g.Function.Name == "gamma" {
		return map[string]Scalar{g.Name: a.Div(a.Pi(), a.Mul(atIntegers(a, x), other))}
	}
	name := a.Dummy(complexPlaceholder)
	cotangent := a.Mul(a.Pi(), a.Apply("cot", a.Mul(a.Pi(), a.Symbol(name))))
	for range n {
		cotangent = a.Diff(cotangent, name)
	}
	return map[string]Scalar{g.Name: a.Sub(a.Mul(alternating(n), other), a.Subs(cotangent, map[string]Scalar{name: x}))}
}

func (s Scalar) isInteger() bool { return s.v == nil && s.q.IsInt() }

func hasLargeDenominator(x Scalar) bool {
	num, _ := x.View()
	return number.FromInt(num.ConstantTerm().Den()).Cmp(number.Int(mostReflection)) > 0
}

// duplicate writes a value at 2*u by those at u and u + 1/2 (DLMF 5.5.5, 5.5.8).
func (a *Algebra) duplicate(k kin, g *Generator) map[string]Scalar {
	u := a.Mul(g.Arg, Frac(1, 2))
	v := a.Add(u, Frac(1, 2))
	n, known := polygammaOrder(g.Function)
	first, second := k.shifted(a, g.Function, u), k.shifted(a, g.Function, v)
	if first == nil || second == nil || first == g || second == g || !known || hasLargeDenominator(g.Arg) {
		return nil
	}
	y, z := a.through(first, u), a.through(second, v)
	if g.Function.Name == "gamma" {
		return map[string]Scalar{g.Name: a.Div(a.Product(a.Pow(Int(2), a.Sub(g.Arg, Int(1))), y, z), a.Sqrt(a.Pi()))}
	}
	image := a.Mul(a.Add(y, z), a.PowInt(Int(2), -n-1))
	if n == 0 {
		image = a.Add(image, a.log(Int(2)))
	}
	return map[string]Scalar{g.Name: image}
}

// relateErrorFunctions takes values at x and -x.
func (a *Algebra) relateErrorFunctions(gs []*Generator) map[string]Scalar {
	if len(gs) < 2 {
		return nil
	}
	images := map[string]Scalar{}
	hasErf := slices.ContainsFunc(gs, func(g *Generator) bool { return g.Function.Name == "erf" })
	for _, g := range gs {
		switch {
		case g.Function.Name == "erf":
		case hasErf:
			images[g.Name] = atOne(a, a.Apply("erf", g.Arg))
		case a.isNegated(g.Arg):
			images[g.Name] = a.Sub(Int(2), a.Apply("erfc", a.Neg(g.Arg)))
		}
	}
	return images
}

// shiftOrders writes three or more Bessel functions by two of adjacent orders.
func (a *Algebra) shiftOrders(k cylinder, gs []*Generator) map[string]Scalar {
	for i := 0; i+2 < len(gs); i++ {
		nu, x := gs[i].Function.Params[0], gs[i].Arg
		places := map[int]*Generator{}
		for _, h := range gs[i:] {
			if steps, ok := a.steps(nu, h.Function.Params[0]); ok {
				places[steps] = h
			} else if steps, ok := a.steps(nu, a.Neg(h.Function.Params[0])); ok && k == besselK {
				places[steps] = h
			}
		}
		if len(places) < 3 {
			continue
		}
		sorted := slices.Sorted(maps.Keys(places))
		start := sorted[max(0, slices.IndexFunc(sorted, func(n int) bool { return places[n+1] != nil }))]
		nu = a.Add(nu, Int(start))
		first, second := k.at(a, nu, x), k.at(a, a.Add(nu, Int(1)), x)
		images := map[string]Scalar{}
		for _, n := range sorted {
			if n != start && n != start+1 {
				images[places[n].Name] = k.recur(a, nu, x, first, second, n-start)
			}
		}
		return images
	}
	return nil
}
