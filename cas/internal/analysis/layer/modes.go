package layer

import (
	"errors"
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/analysis/linear"
	"github.com/laurent/laurent/cas/internal/analysis/perturbation"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/wkb"
	"github.com/laurent/laurent/cas/internal/work"
)

// A basis has the modes of the homogeneous equation, and a particular solution, through some order.
type basis struct {
	modes []Piece
	// particular is nil if there is no right-hand side.
	particular []*expand.Series
}

// errGauge says that the basis of a system has a pole where a component by which it is normalised vanishes.
var errGauge = errors.New("a pole of the normalisation")

// withoutTurningPoint solves a problem whose exponents stay apart.
func (s *solver) withoutTurningPoint(homogeneous *perturbation.Perturbed) {
	var err error
	for i, gauge := range s.gauges() {
		eq, p := s.Eq, homogeneous
		if i > 0 {
			eq, _ = s.Eq.Gauged(s.a, gauge)
			p = s.expanded(eq.Homogeneous())
		}
		err = work.Catch(func() {
			s.match(p, func(order number.Rat) basis {
				b := s.basis(p, eq, order)
				if i > 0 {
					b = s.inGauge(b, gauge)
				}
				return b
			})
		})
		if !errors.Is(err, errGauge) {
			break
		}
	}
	if err != nil {
		work.Throw(err)
	}
}

// gauges returns constant changes of the unknowns, the identity first. A solution of a system is normalised by its
// first component that is not small, and one of these should make that keep away from zero.
func (s *solver) gauges() [][][]scalar.Scalar {
	n := len(s.Eq.Rows)
	all := [][][]scalar.Scalar{linear.Identity(n)}
	if s.Eq.IsScalar() {
		return all
	}
	for shift := 1; shift < n; shift++ {
		all = append(all, slices.Concat(all[0][shift:], all[0][:shift]))
	}
	for _, weight := range []scalar.Scalar{scalar.Int(1), scalar.Int(-1), scalar.Int(3), scalar.Int(-3), s.a.I()} {
		mixed := linear.Identity(n)
		for j := 1; j < n; j++ {
			mixed[0][j] = s.a.PowInt(weight, j)
		}
		all = append(all, mixed)
	}
	return all
}

func (s *solver) inGauge(b basis, gauge [][]scalar.Scalar) basis {
	change := func(v []*expand.Series) []*expand.Series {
		return seq.Map(gauge, func(row []scalar.Scalar) *expand.Series {
			return s.sum(len(v), func(j int) *expand.Series { return v[j].MulScalar(s.a, row[j]) })
		})
	}
	for i, mode := range b.modes {
		b.modes[i].Amplitude = change(mode.Amplitude)
	}
	if b.particular != nil {
		b.particular = change(b.particular)
	}
	return b
}

// waves returns the WKB solutions through an order.
func (s *solver) waves(p *perturbation.Perturbed, order number.Rat) []*perturbation.Wave {
	return p.Outer(expand.Point{Value: s.Origin()}, order, number.Rat{}).Waves
}

// basis returns a mode for each WKB solution that the interval allows. The equation is that of p, with its right side.
func (s *solver) basis(p *perturbation.Perturbed, eq *equation.Equation, order number.Rat) (b basis) {
	var lasting []*perturbation.Wave
	for _, w := range s.waves(p, order) {
		if s.IsInfinite() {
			s.requireWaveAtInfinity(w)
		}
		d := s.damping(w)
		end := s.Ends[(d.sign+1)/2]
		switch {
		case d.sign == 0 || s.Start != nil && s.Side(*s.Start) == d.sign:
			lasting = append(lasting, w)
		case !end.Infinite:
			b.modes = append(b.modes, s.layerModes(w, Site{end.Value, d.stretch})...)
		}
	}
	anchor := s.anchor(b.modes)
	for _, w := range lasting {
		b.modes = append(b.modes, s.outerModes(w, anchor)...)
	}
	if eq.IsForced() {
		b.particular = s.particular(eq, anchor, order)
	}
	return b
}

// anchor returns the end at which the outer solutions are normalised. Any would do, but the constants are the
// shortest for the one with the most conditions that no layer takes up.
func (s *solver) anchor(layers []Piece) scalar.Scalar {
	if s.Start != nil || s.IsInfinite() {
		return s.Origin()
	}
	surplus := 0
	for _, c := range s.Conditions {
		surplus += s.Side(c.Terms[0].At.Value)
	}
	for _, mode := range layers {
		surplus -= s.Side(mode.Site.At)
	}
	if surplus < 0 {
		return s.Ends[1].Value
	}
	return s.Ends[0].Value
}

// A damping is the sign of the real part of an exponent, and the stretch of the layer over which that acts.
type damping struct {
	sign    int
	stretch number.Rat
}

// damping reads the first term of the exponent of a wave that is not imaginary. The sign is 0 if there is none.
func (s *solver) damping(w *perturbation.Wave) damping {
	a := s.a
	for _, term := range w.DQ().Terms(a) {
		if slices.ContainsFunc(a.Within(term.Coeff), s.isMovingRoot) {
			if sign := s.rootDamping(w, term); sign != 0 {
				return damping{sign, term.Power.Neg()}
			}
			continue
		}
		re := s.realPart(term.Coeff)
		if a.IsZero(re) {
			continue
		}
		if sign := s.Sign(re); sign != 0 {
			return damping{sign, term.Power.Neg()}
		}
		if d, ok := s.dampingFromRest(re, term.Power.Neg()); ok {
			return d
		}
		if s.Avoids(re) {
			s.failUnknownSign(re)
		}
		s.failAtZero(re, "a fast solution stops decaying or growing", "No layer of a fixed thickness matches there")
	}
	return damping{}
}

func (s *solver) failUnknownSign(f scalar.Scalar) {
	f = s.a.Div(f, scalar.FromRat(s.a.Content(f)))
	if s.a.Depends(f, s.X) && s.Avoids(f) {
		f = s.At(f, s.Origin())
	}
	work.FailAs(work.ErrUndecided, "the sign of %s is not known, and it decides on which side a layer is, or whether "+
		"there is one. State it, as in assume(%[1]s > 0)", s.a.Brief(f))
}

// withRealRoots writes each root of a negative function as a number times that of a positive one.
func (s *solver) withRealRoots(f scalar.Scalar) scalar.Scalar {
	a := s.a
	return a.Replace(f, func(g *scalar.Generator) (scalar.Scalar, bool) {
		if g.Kind != scalar.KindRadical || !g.Depends(s.X) || s.closed().Sign(g.Arg) >= 0 {
			return scalar.Scalar{}, false
		}
		power := number.Frac(1, g.Index)
		return a.Mul(a.PowRat(scalar.Int(-1), power), a.PowRat(a.Neg(g.Arg), power)), true
	})
}

// realPart takes no sign for granted that is not proved.
func (s *solver) realPart(f scalar.Scalar) scalar.Scalar {
	a := s.a.Aside()
	re := a.Re(s.withRealRoots(f))
	for _, assumed := range a.TakeAssumptions() {
		if s.Sign(assumed) <= 0 {
			s.failUnknownSign(assumed)
		}
	}
	return re
}

// dampingFromRest is for a rate that vanishes only at the point of the conditions, as in eps*y' + x*y == 0. The layer
// there is thicker.
func (s *solver) dampingFromRest(rate scalar.Scalar, power number.Rat) (d damping, ok bool) {
	if s.Start == nil || len(s.Eq.Rows) > 1 || s.Eq.IsForced() {
		return d, false
	}
	a := s.a
	lead, _ := expand.Leading(a, rate, s.X, expand.Point{Value: *s.Start})
	distance := a.Mul(scalar.Int(s.Side(*s.Start)), a.Sub(a.Symbol(s.X), *s.Start))
	d = damping{s.Sign(a.Div(rate, a.PowRat(distance, lead.Power))), power.Div(lead.Power.Add(number.Int(1)))}
	// A lower term of the exponent might outweigh this one in the layer.
	poles := expand.Scalar(a, s.Eq.Rows[0][0], s.Eps, expand.Point{}, number.Rat{}).Terms(a)
	return d, d.sign != 0 && (len(poles) == 1 || poles[1].Power.IsZero())
}

func (s *solver) isMovingRoot(g *scalar.Generator) bool {
	return g.Kind == scalar.KindRoot && g.Depends(s.X)
}

// rootDamping returns the sign of the real part of a term that has no form in radicals. A real root of a real
// polynomial stays real until it meets another, and any root reaches the imaginary axis only where it meets the
// negative of one.
func (s *solver) rootDamping(w *perturbation.Wave, term expand.Term) int {
	a, root := s.a.Aside(), w.Principal.Coeff(s.a, term.Power)
	z, start := a.Dummy(s.X), s.At(term.Coeff, s.Origin())
	staysReal := func(f, first scalar.Scalar) bool {
		return a.IsReal(first) && s.Avoids(a.Discriminant(a.Minpoly(f, z), z))
	}
	if staysReal(a.Div(root, a.I()), a.Div(start, a.I())) {
		return 0
	}
	p := a.Minpoly(root, z)
	crossing := a.Coeff(p, z, 0)
	if !staysReal(root, start) {
		crossing = a.Resultant(p, a.Subs(p, map[string]scalar.Scalar{z: a.Neg(a.Symbol(z))}), z)
	}
	if sign := s.signOf(a.Re(start)); sign != 0 && !a.IsZero(crossing) && s.Avoids(crossing) {
		return sign
	}
	work.FailAs(work.ErrUndecided, "cannot decide whether the real part of the exponent %s keeps its sign for %s",
		a.Brief(term.Coeff), s.Interval)
	return 0
}

// reduced returns the U and the B of a wave, whose amplitudes are U H with H' = B H.
func (s *solver) reduced(w *perturbation.Wave) (u, b [][]*expand.Series) {
	r := w.Reduced()
	w.Assume(r.Provisos)
	along := func(f *expand.Series) *expand.Series { return w.Continued(f).Map(s.a, s.withRealRoots) }
	return seq.MapRows(w.InEps(r.U), along), seq.MapRows(w.InEps(r.B), along)
}

// requireSmooth fails unless the terms of some matrices are analytic on a part of the interval.
func (s *solver) requireSmooth(on *Interval, matrices ...[][]*expand.Series) {
	for _, entry := range slices.Concat(slices.Concat(matrices...)...) {
		for _, term := range entry.Terms(s.a) {
			if !on.IsAnalytic(term.Coeff, scalar.Scalar{}) {
				work.FailAs(errGauge, "the outer solutions have the term %s, which is not known to be analytic for %s",
					s.a.Brief(term.Coeff), s.Interval)
			}
		}
	}
}

// outerModes returns the solutions of a wave that is not confined to a layer.
func (s *solver) outerModes(w *perturbation.Wave, anchor scalar.Scalar) []Piece {
	a := s.a
	u, b := s.reduced(w)
	s.requireSmooth(s.Interval, u, b, [][]*expand.Series{{w.DQ()}})
	t := s.transport(anchor)
	exponent := w.DQ().Map(a, s.withRealRoots).Map(a, t.integrate).Truncate(a)
	grows := s.damping(w).sign != 0
	return seq.Map(t.solutions(b), func(h []*expand.Series) Piece {
		return Piece{Exponent: exponent, Amplitude: s.product(u, h), Grows: grows}
	})
}

// layerModes returns the solutions of a wave in the stretched variable of a site. Of the exponent only the terms that
// do not vanish with the small parameter stay one. The rest joins the amplitude, whose terms are then polynomials.
func (s *solver) layerModes(w *perturbation.Wave, site Site) []Piece {
	a := s.a
	u, b := s.reduced(w)
	there := expand.Point{Value: site.At}
	s.requireSmooth(s.between(there, there), u, b)
	precision, _ := u[0][0].Precision()
	speed, needed := s.power(site.Stretch), precision.Sub(site.Stretch)
	rate := func(f *expand.Series) *expand.Series { return s.stretched(f, site, needed).MulScalar(a, speed) }
	t := s.stretchedTransport()
	slope := rate(w.DQ())
	var carrier scalar.Scalar
	for _, term := range slope.Terms(a) {
		if term.Power.Sign() <= 0 {
			carrier = a.Add(carrier, a.Mul(term.Coeff, s.power(term.Power)))
		}
	}
	u = seq.MapRows(u, func(f *expand.Series) *expand.Series { return s.stretched(f, site, precision) })
	b = seq.MapRows(b, rate)
	for i := range b {
		b[i][i] = b[i][i].Add(a, slope.AddScalar(a, a.Neg(carrier)))
	}
	return seq.Map(t.solutions(b), func(h []*expand.Series) Piece {
		return Piece{Site: &site, Exponent: t.integrate(carrier), Amplitude: s.product(u, h)}
	})
}

// stretched returns a series whose terms are functions of x in the variable of a site, below a power.
func (s *Solution) stretched(f *expand.Series, site Site, precision number.Rat) *expand.Series {
	a := s.Alg
	var terms []expand.Term
	for _, term := range f.Terms(a) {
		last := precision.Sub(term.Power).Div(site.Stretch).Ceil().Sub(number.Int(1))
		if last.Sign() < 0 {
			break
		}
		for _, local := range expand.Scalar(a, term.Coeff, s.X, expand.Point{Value: site.At}, last).Terms(a) {
			terms = append(terms, expand.Term{
				Power: term.Power.Add(local.Power.Mul(site.Stretch)),
				Coeff: a.Mul(local.Coeff, a.PowRat(a.Symbol(s.W), local.Power)),
			})
		}
	}
	return s.series(terms, precision)
}

// particular returns a solution without fast parts. The right side is the column of one more unknown, which is
// constant, so it is a slow solution of a homogeneous system.
func (s *solver) particular(eq *equation.Equation, anchor scalar.Scalar, order number.Rat) []*expand.Series {
	a, n := s.a, len(eq.Rows)
	// The constant must be the largest component, so the right side is scaled down until it is.
	for scale := number.Int(0); ; scale = scale.Add(number.Int(1)) {
		rows := linear.Zeros(1, n+1)
		for i, row := range eq.Rows {
			rows = append(rows, append([]scalar.Scalar{a.Mul(eq.Forcing[i], s.power(scale))}, row...))
		}
		p := s.expanded(eq.Homogeneous().WithMatrix(rows))
		if gap, meets := s.meeting(p); meets {
			s.failAtZero(gap, "the outer solution is singular", "It needs a layer there that no method here finds")
		}
		waves := s.waves(p, order.Add(scale))
		slow := waves[len(waves)-1]
		if slow.Reduced().Sources[0] != (wkb.Component{}) {
			continue
		}
		u, b := s.reduced(slow)
		if u = u[1:]; eq.IsScalar() {
			u = u[:1]
		}
		s.requireSmooth(s.Interval, u, b)
		return seq.Map(s.product(u, s.transport(anchor).forced(b)), func(f *expand.Series) *expand.Series {
			return f.MulScalar(a, s.power(scale.Neg()))
		})
	}
}
