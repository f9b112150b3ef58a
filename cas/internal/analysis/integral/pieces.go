package integral

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/expr/scalar"
)

// between returns the path from one place to another, with a body.
func (l *line) between(from, to, f scalar.Scalar) scalar.Path {
	return scalar.Path{Var: l.Var, From: l.point(from), To: l.point(to), Body: []scalar.Scalar{f}}
}

// include adds the integral along another path to an outcome, which is then about the line.
func (l *line) include(o *outcome, p scalar.Path) {
	part, ok := evaluate(l.Algebra, p, false)
	if !ok || part.diverges {
		giveUp()
	}
	value, nonzero := part.accepted(l.Algebra)
	o.value, l.nonzero = l.Add(o.value, value), append(l.nonzero, nonzero...)
}

// withoutKinks splits the line where the argument of an absolute value changes its sign.
func (l *line) withoutKinks(f scalar.Scalar, _ placeName) (o outcome) {
	gs := l.Within(f)
	i := slices.IndexFunc(gs, func(g *scalar.Generator) bool { return g.Kind == scalar.KindAbs && g.Depends(l.Var) })
	if i < 0 {
		giveUp()
	}
	in, arg := integrator{Algebra: l.Algebra, x: l.Var}, gs[i].Arg
	across, positive := l.crossings(arg)
	if across != nil || positive != nil {
		giveUp()
	}
	places := l.places(l.breaks(append(l.Critical(arg, l.Var), l.Numer(arg))))
	for j, next := range places[1:] {
		middle := in.half(l.Add(places[j], next))
		signed := l.Mul(arg, scalar.Int(l.Order(l.at(arg, middle), scalar.Scalar{})))
		l.assumeAt(middle, []scalar.Scalar{signed})
		p := l.between(places[j], next, in.withValue(f, l.Variable(gs[i].Name), signed))
		if j+2 == len(places) && l.Infinite != 0 {
			p.To, p.Infinite = p.From, l.Infinite
		}
		l.include(&o, p)
	}
	return o
}

// inCosine takes the cosine of a polar angle as the variable. The points where the integrand is singular are then no
// longer periodic, so those that move with parameters can be kept off the line.
func (l *line) inCosine(f scalar.Scalar, _ placeName) (o outcome) {
	in := integrator{Algebra: l.Aside(), x: l.Var}
	w, ok := in.frequency(f)
	if !ok || l.Infinite != 0 {
		giveUp()
	}
	if in.Content(in.half(w)).IsInt() {
		w = in.half(w)
	}
	p := scalar.Path{Var: l.Var}
	for _, end := range []scalar.Scalar{l.Mul(w, l.From), l.Mul(w, l.To)} {
		if l.Sign(end) < 0 || l.Compare(end, l.Pi()) > 0 {
			giveUp()
		}
		p.From, p.To = p.To, l.Apply("cos", end)
	}
	forward := in.Div(in.Apply("acos", in.Symbol(in.x)), w)
	p.Body = []scalar.Scalar{in.Mul(in.at(f, forward), in.Diff(forward, in.x))}
	if in.holdsOtherSide(p.Body[0], "cos") || len(in.TakeAssumptions()) > 0 {
		giveUp()
	}
	l.include(&o, p)
	return o
}
