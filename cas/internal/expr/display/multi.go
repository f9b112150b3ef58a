package display

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/multi"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/render"
)

// Multi shows a series in several variables by ascending degree.
func Multi(a *scalar.Algebra, s *multi.Series) render.Node {
	return variables{a, s.Place}.series(s, newPrinter(a).byDegree(s))
}

// MultiWith is Multi with another form for each coefficient, such as decimals.
func MultiWith(a *scalar.Algebra, s *multi.Series, show func(scalar.Scalar) render.Node) render.Node {
	v := variables{a, s.Place}
	return v.series(s, seq.Map(s.Terms, func(t multi.Term) render.Node { return v.term(t.Monomial, show(t.Coeff)) }))
}

// MultiTerms is Multi without the order term.
func MultiTerms(a *scalar.Algebra, s *multi.Series) render.Node {
	return render.Sum(newPrinter(a).byDegree(s)...)
}

// variables are those of a series, near their points.
type variables struct {
	a *scalar.Algebra
	multi.Place
}

func (v variables) series(s *multi.Series, terms []render.Node) render.Node {
	if len(s.Remainder) > 0 {
		terms = append(terms, v.remainder(s.Remainder))
	}
	return render.Sum(terms...)
}

func (v variables) term(m multi.Monomial, factors ...render.Node) render.Node {
	for i, e := range m {
		if e != 0 {
			factors = append(factors, v.single(i).power(number.Int(e)))
		}
	}
	return render.Product(factors...)
}

// remainder shows O([x, y], 4) for a total degree, and otherwise lists the monomials. The plain form also gives the
// variables and the points, where the monomials do not tell them.
func (v variables) remainder(ideal multi.Ideal) render.Node {
	degree, total := ideal.TotalDegree()
	ideal = slices.SortedFunc(slices.Values(ideal), func(m, n multi.Monomial) int { return slices.Compare(n, m) })
	monomials := seq.Map(ideal, func(m multi.Monomial) render.Node { return v.term(m, render.Int(1)) })
	symbols, points := seq.Map(v.Symbols, render.Symbol), seq.Map(v.At, inFull(v.a))
	args, typeset := []render.Node{render.List(monomials...)}, render.Call("O", monomials...)
	named := !v.showsAll(ideal)
	if total && degree > 1 {
		bases := render.List(seq.Map(multi.FromDegree(v.a.Meter(), len(symbols), 1), func(m multi.Monomial) render.Node {
			return v.single(slices.Index(m, 1)).base(number.Int(1))
		})...)
		args, named = []render.Node{bases, render.Int(degree)}, false
		typeset = render.Call("O", render.Power(bases, render.Int(degree)))
	}
	moved := slices.ContainsFunc(v.At, func(at scalar.Scalar) bool { return !at.IsPlainZero() })
	if named || moved {
		args = append(args, render.Relation(render.Symbol("var"), "=", render.List(symbols...)))
	}
	if moved {
		args = append(args, render.Relation(render.Symbol("at"), "=", render.List(points...)))
	}
	return render.Ideal(render.Alternative(render.Call("O", args...), typeset), symbols, points, monomials)
}

// showsAll reports whether the monomials bring in every variable, in their order.
func (v variables) showsAll(ideal multi.Ideal) bool {
	var read multi.Place
	for _, m := range ideal {
		read = read.Join(v.a, multi.Origin(v.a.Symbols(multi.Origin(v.Symbols...).Scalar(v.a, m))...))
	}
	return slices.Equal(read.Symbols, v.Symbols)
}

func (v variables) single(i int) place {
	return place{a: v.a, symbol: v.Symbols[i], at: expand.Point{Value: v.At[i]}}
}
