package scalar

import (
	"math"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/poly/factor"
)

// A wave is an exponential, seen as cos + I*sin or as cosh + sinh of an angle.
type wave struct {
	name     string
	circular bool
	angle    Scalar
}

func (a *Algebra) wave(name string) (wave, bool) {
	g := a.Generator(name)
	if g.Kind != KindExp {
		return wave{}, false
	}
	if angle := a.Div(g.Arg, a.I()); a.soleExponent(g.Arg, nameI) == 1 && !a.HasExponential(g.Arg) || a.evidentlyReal(angle) {
		return wave{name, true, angle}, true
	}
	return wave{name, false, g.Arg}, !slices.ContainsFunc(a.generatorsOf(g.Arg), func(h *Generator) bool { return h.Kind == KindLog })
}

// A restyler writes exponentials as sines and cosines.
type restyler struct {
	a           *Algebra
	wholeAngles bool // as for Forms
}

// A style is a way to write a product of waves.
type style int

const (
	inPowers     style = iota // cos(t)^2
	inHalfPowers              // the same, of half the angle
	inOneAngle                // cos(2*t + u)
	inOwnAngles               // cos(2*t)*cos(u)
)

const (
	mostPowers    = 24 // the highest power of a cosine worth trying
	mostSearchers = 4  // the most waves whose sines and cosines are weighed against each other
)

// A waveQuotient is a product of powers of Laurent polynomials in waves. The exponents of the waves
// are counted in half steps from the middle of each polynomial, where a real one is symmetric.
type waveQuotient struct {
	waves   []wave
	factors []factor.Power // the numerator first
	middles [][]int        // twice the middle exponent, for each factor and wave
	steps   []int          // for each wave, the gcd of its exponents
	reach   int            // the greatest exponent, in such steps
}

// balance finds the waves in which num/den is symmetric, among the circular ones or among all.
func (a *Algebra) balance(num *poly.Poly, den []factor.Power, hyperbolic bool) *waveQuotient {
	q := &waveQuotient{factors: []factor.Power{{Base: num, Exp: 1}}}
	names := slices.Clone(num.Vars())
	for _, d := range den {
		q.factors, names = append(q.factors, factor.Power{Base: d.Base, Exp: -d.Exp}), append(names, d.Base.Vars()...)
	}
	q.middles = make([][]int, len(q.factors))
	for _, name := range sortedSet(names) {
		w, ok := a.wave(name)
		if !ok || !w.circular && !hyperbolic {
			continue
		}
		middles, drift, step, reach := make([]int, len(q.factors)), 0, 0, 0
		for i, f := range q.factors {
			low, high := valuation(f.Base, name), f.Base.Degree(name)
			middles[i], drift = low+high, drift+f.Exp*(low+high)
			if at, used := slices.BinarySearch(f.Base.Vars(), name); used {
				for exps := range f.Base.Terms() {
					step, reach = number.GCDInt(step, 2*exps[at]-middles[i]), max(reach, high-low)
				}
			}
		}
		if drift == 0 && step > 0 {
			q.waves, q.steps, q.reach = append(q.waves, w), append(q.steps, step), max(q.reach, reach/step)
			for i, m := range middles {
				q.middles[i] = append(q.middles[i], m)
			}
		}
	}
	return q
}

func valuation(p *poly.Poly, name string) int {
	at, used := slices.BinarySearch(p.Vars(), name)
	if !used {
		return 0
	}
	low := math.MaxInt
	for exps := range p.Terms() {
		low = min(low, exps[at])
	}
	return low
}

// groupings returns den with the factors that hold exponentials multiplied together: those of each
// exponent, and then all. Alone they would be functions of half the angle.
func (a *Algebra) groupings(den []factor.Power) [][]factor.Power {
	var plain, wavy []factor.Power
	for _, d := range den {
		if d.Base.Len() > 1 && a.HasExponential(a.wrap(a.free.FromPoly(d.Base))) {
			wavy = append(wavy, d)
		} else {
			plain = append(plain, d)
		}
	}
	t := a.numberField(variablesOfFactors(wavy))
	all, halved, even := a.free.One(), a.free.One(), 0
	wavy = a.byExponent(wavy)
	for i, d := range wavy {
		wavy[i].Base, even = numerator(t.reduce(a.free.FromPoly(d.Base))), number.GCDInt(even, d.Exp)
	}
	groupings := [][]factor.Power{slices.Concat(plain, wavy)}
	for _, d := range wavy {
		if d.Exp*d.Base.TotalDegree() > mostPowers {
			return groupings
		}
		all = t.mul(all, t.pow(a.free.FromPoly(d.Base), d.Exp/even))
		if even%2 == 0 {
			halved = t.mul(halved, t.pow(a.free.FromPoly(d.Base), 2*d.Exp/even))
		}
	}
	if len(wavy) > 1 {
		groupings = append(groupings, append(slices.Clip(plain), factor.Power{Base: numerator(all), Exp: even}))
	}
	if even > 0 && even%2 == 0 { // (exp(I*t) + 1)^2 is 1 + cos(t)
		groupings = append(groupings, append(slices.Clip(plain), factor.Power{Base: numerator(halved), Exp: even / 2}))
	}
	return groupings
}

func variablesOfFactors(factors []factor.Power) (names []string) {
	for _, f := range factors {
		names = append(names, f.Base.Vars()...)
	}
	return names
}

// trigForms returns num/den as fractions in aliases for sines, cosines and tangents.
func (p restyler) trigForms(num *poly.Poly, den []factor.Power) (forms []Scalar) {
	a := p.a
	if !slices.ContainsFunc(slices.Concat(num.Vars(), variablesOfFactors(den)), func(name string) bool { return a.Generator(name).Kind == KindExp }) {
		return nil
	}
	for _, den := range a.groupings(den) {
		found := 0
		for _, hyperbolic := range []bool{false, true} {
			q := a.balance(num, den, hyperbolic)
			if len(q.waves) == found {
				continue
			}
			found = len(q.waves)
			for _, s := range q.styles() {
				form := p.restyle(q, s)
				if tangents, ok := p.a.withTangents(form); ok {
					forms = append(forms, tangents)
				}
				forms = append(forms, form)
			}
		}
	}
	return forms
}

// styles returns those that are cheap enough to try.
func (q *waveQuotient) styles() []style {
	work := float64(q.factors[0].Base.Len()) * math.Pow(2, float64(len(q.waves)))
	switch {
	case work > 16*SearchSize:
		return []style{inOneAngle}
	case 2*q.reach > mostPowers || len(q.waves) > mostSearchers:
		return []style{inOwnAngles, inOneAngle}
	}
	return []style{inPowers, inHalfPowers, inOneAngle, inOwnAngles}
}

func (p restyler) restyle(q *waveQuotient, s style) Scalar {
	a := p.a
	t := a.numberField(variablesOfFactors(q.factors), []string{a.I().Variables()[0]})
	result := a.free.One()
	for i, f := range q.factors {
		var parts []*poly.Poly
		for _, part := range splitByOthers(f.Base, func(name string) bool { return name == nameI || q.index(name) >= 0 }) {
			parts = append(parts, p.restylePart(t, q, part, q.middles[i], s))
		}
		e := a.free.FromPoly(poly.Sum(parts...))
		if f.Exp < 0 {
			e = t.pow(t.inv(e), -f.Exp)
		}
		result = t.mul(result, e)
	}
	return a.wrap(result)
}

func (q *waveQuotient) index(name string) int {
	return slices.IndexFunc(q.waves, func(w wave) bool { return w.name == name })
}

// restylePart rewrites terms that differ only in waves and I.
func (p restyler) restylePart(t *tower, q *waveQuotient, part *poly.Poly, middles []int, s style) *poly.Poly {
	a := p.a
	var rests, oscillations []*poly.Poly
	for exps, c := range part.Terms() {
		counts := make([]int, len(q.waves))
		for j, w := range q.waves {
			counts[j] = -middles[j]
			if at, used := slices.BinarySearch(part.Vars(), w.name); used {
				counts[j], exps[at] = counts[j]+2*exps[at], 0
			}
		}
		rest := poly.NewBuilder(part.Vars())
		rest.Add(exps, c)
		rests, oscillations = append(rests, rest.Poly()), append(oscillations, p.oscillation(q, counts, s))
	}
	best := numerator(t.reduce(a.free.FromPoly(poly.Dot(a.meter, rests, oscillations))))
	if s > inHalfPowers {
		return best
	}
	// Each wave may lose the square of its sine, or that of its cosine.
	choices := []*poly.Poly{best}
	for j, w := range q.waves {
		cos, sin := p.a.cosSin(w.circular, a.Mul(w.angle, Frac(p.step(q, j, s), 4)))
		sign := number.Int(1)
		if w.circular {
			sign = sign.Neg()
		}
		var next []*poly.Poly
		for _, f := range choices {
			next = append(next,
				p.withoutSquare(f, sin, poly.Scale(poly.Sub(poly.Mul(a.meter, cos, cos), one), sign)),
				p.withoutSquare(f, cos, poly.Add(one, poly.Scale(poly.Mul(a.meter, sin, sin), sign))))
		}
		choices = next
	}
	return slices.MinFunc(choices, func(f, g *poly.Poly) int { return f.Len() - g.Len() })
}

// step returns the angle whose powers a style uses, in quarters of that of wave j.
func (p restyler) step(q *waveQuotient, j int, s style) int {
	num, _ := q.waves[j].angle.View()
	content, _ := num.Primitive()
	if s == inHalfPowers && (!p.wholeAngles || content.Mul(number.Frac(q.steps[j], 2)).Num().Bit(0) == 0) {
		return q.steps[j]
	}
	return 2 * q.steps[j]
}

func (p restyler) withoutSquare(f, variable, square *poly.Poly) *poly.Poly {
	r := rule{g: &Generator{Name: variable.Vars()[0]}, degree: 2, nums: []*poly.Poly{square}}
	if f.Degree(r.g.Name) < 2 {
		return f
	}
	return r.remainder(p.a.meter, f)
}

// oscillation returns the product of the waves, each to half its count, by Euler's formula.
func (p restyler) oscillation(q *waveQuotient, counts []int, s style) *poly.Poly {
	a, product := p.a, one
	euler := func(circular bool, angle Scalar, n int) {
		if angle.IsPlainZero() || n == 0 {
			return
		}
		if n < 0 {
			angle, n = a.Neg(angle), -n
		}
		cos, sin := p.a.cosSin(circular, angle)
		if circular {
			sin = poly.Mul(a.meter, sin, poly.Var(nameI))
		}
		product = poly.Mul(a.meter, product, poly.Pow(a.meter, poly.Add(cos, sin), n))
	}
	total := map[bool]Scalar{}
	for j, w := range q.waves {
		switch angle := a.Mul(w.angle, Frac(counts[j], 2)); s {
		case inOneAngle:
			total[w.circular] = a.Add(total[w.circular], angle)
		case inOwnAngles:
			euler(w.circular, angle, 1)
		default:
			euler(w.circular, a.Mul(w.angle, Frac(p.step(q, j, s), 4)), 2*counts[j]/p.step(q, j, s))
		}
	}
	euler(true, total[true], 1)
	euler(false, total[false], 1)
	return product
}
