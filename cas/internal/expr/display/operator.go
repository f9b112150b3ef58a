package display

import (
	"cmp"
	"maps"
	"slices"
	"strconv"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/poly/factor"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/multi"
	"github.com/laurent/laurent/cas/internal/expr/operator"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/render"
)

var modeKinds = map[operator.Kind]string{
	operator.Boson: "boson", operator.Fermion: "fermion", operator.Spin: "spin", operator.Rotor: "rotor",
	operator.Free: "noncommuting",
}

// Mode returns how the operators of a mode are written.
func Mode(m *operator.Mode) render.Mode {
	return render.Mode{Kind: modeKinds[m.Kind], Name: m.Name, Index: m.Index, Size: number.Frac(m.Twice, 2).String()}
}

// symbol shows a symbol, or the number operator that it stands for.
func symbol(name string) render.Node {
	if operator.IsNumber(name) {
		return Mode(operator.ModeOf(name)).Number()
	}
	return render.Symbol(name)
}

// Operators shows operators: raising operators, then a function of the numbers, then lowering operators.
type Operators struct {
	A *scalar.Algebra
	// Show gives another form for the coefficients, such as decimals. It may be nil.
	Show func(scalar.Scalar) render.Node
	// AsCode asks for a form that reads back even if a coefficient has a pole at some occupation.
	AsCode bool

	printer *printer // of all the coefficients; nil until begin
}

// begin returns o with a printer.
func (o Operators) begin() Operators {
	if o.printer == nil {
		o.printer = newPrinter(o.A)
	}
	return o
}

func (o Operators) ring() operator.Ring { return operator.Ring{A: o.A.Aside()} }

// Operator shows x.
func (o Operators) Operator(x *operator.Operator) render.Node {
	o = o.begin()
	r := o.ring()
	shown, cartesian := r.Cartesian(x)
	var terms []render.Node
	for _, group := range byLadders(shown.Terms) {
		terms = append(terms, o.group(group, cartesian))
	}
	sum := render.Sum(terms...)
	if hasClash(r, x) {
		sum, _ = render.Spelled(sum)
	}
	return sum
}

// hasClash reports whether one name stands for two things in x.
func hasClash(r operator.Ring, x *operator.Operator) bool {
	named := map[string]*operator.Mode{}
	for _, m := range r.Modes(x) {
		if n := named[m.Name]; n != nil && (n.Kind != m.Kind || n.Twice != m.Twice || n.Index == 0) {
			return true
		}
		named[m.Name] = m
	}
	return slices.ContainsFunc(x.Terms, func(t operator.Term) bool {
		return slices.ContainsFunc(r.A.Symbols(t.Coeff), func(name string) bool { return named[name] != nil })
	})
}

// byLadders groups the terms that differ only in their middles. The groups come by ascending degree.
func byLadders(terms []operator.Term) [][]operator.Term {
	degree := func(t operator.Term) int {
		n := len(t.Word)
		for _, f := range t.Factors {
			n += f.Up + f.Down
		}
		return n
	}
	return slices.SortedFunc(slices.Values(operator.ByLadders(terms)), func(g, h []operator.Term) int {
		s, t := g[0].Ladders(), h[0].Ladders()
		return cmp.Or(degree(s)-degree(t),
			slices.CompareFunc(s.Factors, t.Factors, func(f, g operator.Factor) int {
				return cmp.Compare(f.Mode.Symbol, g.Mode.Symbol)
			}),
			slices.CompareFunc(s.Factors, t.Factors, func(f, g operator.Factor) int { return g.Up - f.Up }),
			cmp.Compare(s.Key(), t.Key()))
	})
}

// A weighted node is a scalar with no number operator, times a function of those.
type weighted struct{ coeff, numbers render.Node }

func (o Operators) group(terms []operator.Term, cartesian map[string]bool) render.Node {
	before, after, negative := ladders(terms[0], cartesian)
	middle := o.middle(terms)
	if len(middle) > 1 {
		var sum []render.Node
		for _, w := range middle {
			sum = append(sum, render.Product(w.coeff, w.numbers))
		}
		middle = []weighted{{render.Int(1), render.Sum(sum...)}}
	}
	node := render.Product(middle[0].coeff, render.Ordered(slices.Concat(before, []render.Node{middle[0].numbers}, after)...))
	if negative {
		return render.Neg(node)
	}
	return node
}

// ladders returns what stands before and after the middle, and whether that order of the fermions changes the sign.
// The lowering operators of fermions come in reverse order, so that a term and its adjoint look alike.
func ladders(t operator.Term, cartesian map[string]bool) (before, after []render.Node, negative bool) {
	var fermions []render.Node
	for _, f := range t.Factors {
		m := Mode(f.Mode)
		up, down := render.Power(m.Raising(), render.Int(f.Up)), render.Power(m.Lowering(), render.Int(f.Down))
		if f.Mode.Kind == operator.Fermion && f.Up+f.Down > 0 {
			negative = negative != (len(fermions)%2 == 1)
		}
		switch {
		case f.Up+f.Down == 0:
		case cartesian[f.Mode.Symbol]:
			before = append(before, m.Component(1+f.Down))
		case f.Mode.Kind == operator.Fermion && f.Down > 0:
			fermions = slices.Insert(fermions, 0, down)
		default:
			before, after = append(before, up), append(after, down)
		}
	}
	after = append(after, fermions...)
	for word := t.Word; len(word) > 0; {
		n := 1
		for n < len(word) && word[n].Is(word[0]) {
			n++
		}
		after, word = append(after, render.Power(Mode(word[0]).Lowering(), render.Int(n))), word[n:]
	}
	return before, after, negative
}

// middle collects the function of the numbers by their monomials, as far as it is a polynomial in them.
func (o Operators) middle(terms []operator.Term) (parts []weighted) {
	type monomial struct {
		coeff  scalar.Scalar
		powers map[string]int
	}
	var all []monomial
	for _, t := range terms {
		powers := map[string]int{}
		for _, f := range t.Factors {
			powers[f.Mode.Symbol] = f.Power
		}
		maps.DeleteFunc(powers, func(_ string, n int) bool { return n == 0 })
		place := multi.Origin(operator.Numbers(o.A, t.Coeff)...)
		s, ok := place.Polynomial(o.A.Aside(), t.Coeff)
		if !ok || len(operator.Poles(o.A.Aside(), t.Coeff)) > 0 {
			all = append(all, monomial{t.Coeff, powers})
			continue
		}
		for _, u := range s.Terms {
			m := monomial{u.Coeff, maps.Clone(powers)}
			for i, n := range u.Monomial {
				if n > 0 {
					m.powers[place.Symbols[i]] = n
				}
			}
			all = append(all, m)
		}
	}
	spell := func(m monomial) (symbols []string) {
		for _, name := range slices.Sorted(maps.Keys(m.powers)) {
			symbols = append(symbols, slices.Repeat([]string{name}, m.powers[name])...)
		}
		return symbols
	}
	slices.SortStableFunc(all, func(m, n monomial) int {
		s, t := spell(m), spell(n)
		return cmp.Or(len(t)-len(s), slices.Compare(s, t))
	})
	coeffs, numbers := make([]scalar.Scalar, len(all)), make([]render.Node, len(all))
	for i, m := range all {
		var factors []render.Node
		for _, name := range slices.Sorted(maps.Keys(m.powers)) {
			factors = append(factors, render.Power(symbol(name), render.Int(m.powers[name])))
		}
		coeffs[i], numbers[i] = m.coeff, render.Product(factors...)
	}
	return o.weights(coeffs, numbers)
}

// weights pairs functions of the numbers with their coefficients. Those that have the same sum over gaps, but for a
// rational factor, share it: chi*(2*number(a) + 1).
func (o Operators) weights(coeffs []scalar.Scalar, numbers []render.Node) (parts []weighted) {
	shared := map[int]scalar.Class{}
	if o.Show == nil && !o.AsCode && !writesDecimals(o.A) && len(coeffs) > 1 {
		for _, class := range o.A.Aside().Proportional(coeffs) {
			_, den := coeffs[class.Places[0]].View()
			hasGap := slices.ContainsFunc(den, func(d factor.Power) bool { return d.Base.Len() > 1 })
			if hasGap && !slices.ContainsFunc(class.Ratios, func(x scalar.Scalar) bool { return !isRat(x) }) {
				for _, i := range class.Places {
					shared[i] = class
				}
			}
		}
	}
	for i, c := range coeffs {
		function := numbers[i]
		if class, ok := shared[i]; ok {
			if i != class.Places[0] {
				continue
			}
			var scale number.Rat
			scale, function = combination(class, numbers)
			c = o.A.Aside().Mul(c, scalar.FromRat(scale))
		}
		w := weighted{o.coefficient(c), function}
		if len(operator.Numbers(o.A, c)) > 0 {
			w = weighted{render.Int(1), render.Product(w.coeff, w.numbers)}
		}
		parts = append(parts, w)
	}
	return parts
}

// combination writes the items of a class, times their rational ratios, as a scale times a sum with integers.
func combination(class scalar.Class, items []render.Node) (scale number.Rat, sum render.Node) {
	scale = poly.CommonContent(seq.Map(class.Ratios, func(x scalar.Scalar) *poly.Poly { return poly.Const(rat(x)) })...)
	terms := make([]render.Node, len(class.Places))
	for j, at := range class.Places {
		terms[j] = render.Product(rational(rat(class.Ratios[j]).Div(scale)), items[at])
	}
	return scale, render.Sum(terms...)
}

func (o Operators) coefficient(c scalar.Scalar) render.Node {
	a := o.A.Aside()
	switch {
	case o.Show != nil:
		return o.Show(c)
	case o.AsCode && operator.HasPlainPole(a, c):
		// Division would refuse it, so it is written for symbols, which subs then replaces.
		renamed, args := map[string]scalar.Scalar{}, []render.Node{{}}
		for i, name := range operator.Numbers(a, c) {
			fresh := "n" + strconv.Itoa(i+1)
			for a.Depends(c, fresh) {
				fresh += "_n"
			}
			renamed[name] = a.Symbol(fresh)
			args = append(args, render.Relation(render.Symbol(fresh), "=", symbol(name)))
		}
		args[0] = Scalar(a, a.Subs(c, renamed))
		return render.Call("subs", args...)
	}
	return o.printer.show(c)
}

// Series shows by ascending powers an operator whose coefficients are series, with their order term if there is one.
func (o Operators) Series(terms []operator.Term, coeffs []*expand.Series, rest *expand.Series, whole bool) render.Node {
	o = o.begin()
	type power struct {
		expand.LogTerm
		terms []operator.Term
	}
	var powers []power
	for i, s := range coeffs {
		for _, t := range s.LogTerms(o.A) {
			at, found := slices.BinarySearchFunc(powers, t, func(p power, t expand.LogTerm) int {
				return cmp.Or(p.Power.Cmp(t.Power), t.Logs-p.Logs)
			})
			if !found {
				powers = slices.Insert(powers, at, power{LogTerm: t})
			}
			powers[at].terms = append(powers[at].terms, terms[i].Times(t.Coeff))
		}
	}
	p := place{o.A, rest.Symbol(), rest.Point(), o.AsCode}
	var shown []render.Node
	for _, t := range powers {
		shown = append(shown, p.term(t.LogTerm, o.Operator(o.ring().Collect(t.terms))))
	}
	if prec, _ := rest.Precision(); whole {
		shown = append(shown, p.remainder(prec))
	}
	return render.Sum(shown...)
}

// Multi is Series for several variables.
func (o Operators) Multi(terms []operator.Term, coeffs []*multi.Series, rest *multi.Series, whole bool) render.Node {
	o = o.begin()
	var monomials []multi.Term
	for _, s := range coeffs {
		for _, t := range s.Terms {
			monomials = append(monomials, multi.Term{Monomial: t.Monomial, Coeff: scalar.Int(1)})
		}
	}
	v := variables{o.A, rest.Place}
	var shown []render.Node
	for _, m := range rest.Sum(o.A, monomials, nil).Terms {
		var here []operator.Term
		for i, s := range coeffs {
			here = append(here, terms[i].Times(s.Term(m.Monomial)))
		}
		shown = append(shown, v.term(m.Monomial, o.Operator(o.ring().Collect(here))))
	}
	if whole {
		shown = append(shown, v.remainder(rest.Remainder))
	}
	return render.Sum(shown...)
}
