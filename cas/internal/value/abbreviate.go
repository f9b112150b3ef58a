package value

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/expr/approx"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
)

// Abbreviate writes v, and the provisos since a mark, with the symbols of some abbreviations. It returns the symbols
// that v then has. A form that is longer is taken only if there is no other way to use any of them.
func (e *Env) Abbreviate(mark Mark, v Value, all []scalar.Abbreviation) (result Value, used map[string]bool) {
	used = map[string]bool{}
	insistent := false
	abbreviate := func(x scalar.Scalar) scalar.Scalar {
		y := e.Alg.Abbreviate(x, all, insistent)
		for _, b := range all {
			used[b.Symbol] = used[b.Symbol] || e.Alg.Depends(y, b.Symbol)
		}
		return y
	}
	for _, insistent = range []bool{false, true} {
		result = Map(v, func(item Value) Value { return e.rewrite(item, abbreviate) })
		if slices.ContainsFunc(all, func(b scalar.Abbreviation) bool { return used[b.Symbol] }) {
			break
		}
	}
	for _, p := range e.Take(mark) {
		e.Assume(e.abbreviateProviso(p, all, insistent))
	}
	return result, used
}

// rewrite applies an identity to the scalars that an entry of any kind, or an equation, is made of.
func (e *Env) rewrite(v Value, f func(scalar.Scalar) scalar.Scalar) Value {
	approximate := func(x *approx.Scalar) *approx.Scalar { return e.Approximate(x.Digits()).Rewrite(x, f) }
	switch v := v.(type) {
	case *approx.Scalar:
		return approximate(v)
	case *approx.Series:
		return v.Map(approximate)
	}
	return e.mapScalars(v, f)
}

func (e *Env) abbreviateProviso(p Proviso, all []scalar.Abbreviation, insistent bool) Proviso {
	if p.Broken || p.IsTruncation() {
		return p
	}
	a := e.Alg.Aside()
	x := a.Abbreviate(p.Expr, all, insistent)
	if a.Same(x, p.Expr) && !p.Positive && p.Tacit == 0 && x.Size() == 1 { // P != 0 says that P^2 != 0
		square := a.Abbreviate(a.Mul(x, x), all, false)
		if !slices.ContainsFunc(a.Symbols(x), func(name string) bool { return a.Depends(square, name) }) {
			x = square
		}
	}
	return e.Restated(p, x)
}
