package approx

import (
	"github.com/laurent/laurent/cas/internal/expr/display"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/render"
)

// Display shows the proved digits of s, in ascending powers of its local variable.
func (s *Series) Display(a *scalar.Algebra) render.Node { return s.display(a, provedDigits(a.Meter())) }

// DisplayKnown is Display without the order term.
func (s *Series) DisplayKnown(a *scalar.Algebra) render.Node { return s.known().Display(a) }

// display has package display write an exact series with the terms of s, whose coefficients are the
// numbers of the trees to put in their place.
func (s *Series) display(a *scalar.Algebra, show style) render.Node {
	point, at := newSum(a, s.digits), s.at.Exact
	if s.at.Number != nil {
		at = expand.Point{Value: point.expose(s.at.Number)}
	}
	var trees []render.Node
	outline := NewField(a, s.digits, nil).exactSeries(s, at, func(c *Scalar) scalar.Scalar {
		trees = append(trees, c.display(a, show))
		return scalar.Int(len(trees))
	})
	return show.filled(display.SeriesWith(a, outline, func(index scalar.Scalar) render.Node {
		i, _ := index.Int()
		return trees[i-1]
	}), point.hidden, s.digits)
}

// Code returns a formula of the language whose value holds s, with the same midpoints and bounds.
func (s *Series) Code(a *scalar.Algebra) render.Node {
	// The terms are written at 0 and then moved, since multiplying out their powers would widen them.
	centred := *s
	centred.at = Point{Exact: expand.Point{Infinite: s.at.Exact.Infinite, Side: s.at.Exact.Side}}
	code := centred.display(a, inFull(a.Meter()))
	if s.IsZero() {
		code = render.Call("approx", code, render.Int(s.digits))
	}
	var back render.Node
	switch {
	case s.at.Number != nil:
		back = s.at.Number.Neg().Code(a)
	case s.at.Exact.Infinite || s.at.Exact.Value.IsPlainZero():
		return code
	default:
		back = display.Scalar(a, a.Neg(s.at.Exact.Value))
	}
	x := render.Symbol(s.symbol)
	return render.Call("subs", code, render.Relation(x, "=", render.Sum(x, back)))
}
