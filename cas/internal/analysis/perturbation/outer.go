package perturbation

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/branch"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/solver/wkb"
	"github.com/laurent/laurent/cas/internal/work"
)

// An Outer holds the WKB solutions.
type Outer struct {
	*Perturbed
	At            expand.Point
	order, XOrder number.Rat
	// Expanded says that an integral with no closed form is a series in x, and does not stay as it is.
	Expanded bool
	Waves    []*Wave
	// Line is the one along which the roots in the solutions are continued.
	Line func() *branch.Line
}

// A Wave is a branch with a value for each of its algebraic generators. All but its exponent is
// computed when it is asked for.
type Wave struct {
	*Outer
	Branch  *wkb.Branch
	frame   *scalar.Frame
	Reduced func() *wkb.Reduced // shared with its conjugates
	Witness func() *wkb.Reduced // with more terms, for verify

	// Principal is the derivative of the exponent in principal values, and DQ its branch that continues from At.
	Principal *expand.Series
	DQ        func() *expand.Series
	// MayJump reports whether principal values had to stay, though they may jump.
	MayJump    func() bool
	Q          func() Exponent
	Amplitudes func() []*Amplitude
}

// Outer finds the WKB solutions through an order. Their series in x are at a point, through xorder.
func (p *Perturbed) Outer(at expand.Point, order, xorder number.Rat) *Outer {
	o := &Outer{Perturbed: p, At: at, order: order, XOrder: xorder}
	o.Line = field.Lazy(o.line)
	branches := p.Problem.Branches()
	for _, b := range branches {
		p.Assume(b.Provisos)
		last, _ := p.Power(o.order).Mul(number.Int(b.Ramification)).Floor().Int()
		reduced := field.Lazy(func() *wkb.Reduced { return b.Reduced(last + 1) })
		witness := field.Lazy(func() *wkb.Reduced { return b.Reduced(last + 1 + o.margin(b, branches)) })
		for _, frame := range p.Frame.Conjugates(b.K) {
			w := &Wave{Outer: o, Branch: b, frame: frame, Reduced: reduced, Witness: witness}
			w.Principal, w.Q, w.Amplitudes = w.inEps(b.Shift), field.Lazy(w.integrate), field.Lazy(w.transport)
			w.DQ = field.Lazy(func() *expand.Series { return w.Continued(w.Principal) })
			w.MayJump = field.Lazy(w.mayJump)
			o.Waves = append(o.Waves, w)
		}
	}
	slices.SortStableFunc(o.Waves, (*Wave).compare)
	return o
}

// compare puts the faster wave first, and orders those of one speed by their leading terms, as roots does.
func (w *Wave) compare(other *Wave) (order int) {
	a := w.Alg.Aside()
	s, u := w.Principal.Terms(a), other.Principal.Terms(a)
	if len(s) == 0 || len(u) == 0 {
		return len(u) - len(s)
	}
	if order = s[0].Power.Cmp(u[0].Power); order == 0 {
		work.Try(work.ErrUndecided, func() { order = a.Order(s[0].Coeff, u[0].Coeff) })
	}
	return order
}

// margin is how many more terms of a branch a substitution needs, for its residual to show a
// mistake in the last term that was asked for. Each exponent of the same size can hide one.
func (o *Outer) margin(b *wkb.Branch, all []*wkb.Branch) int {
	if !o.Eq.IsScalar() {
		return -o.Problem.M.Below(0).Val * b.Ramification
	}
	size := func(b *wkb.Branch) number.Rat { return number.Frac(min(b.Shift.Val, 0), b.Ramification) }
	count := 0
	for _, other := range all {
		if size(other).Equal(size(b)) {
			count += other.Size * field.RelativeDegree(o.Problem.K, other.K)
		}
	}
	return -min(b.Shift.Val, 0) * count
}

// Steps is the index of the root of the small parameter that the series of a wave are in.
func (w *Wave) Steps() int { return w.Ramification * w.Branch.Ramification }

func (w *Wave) inEps(s series.Series) *expand.Series {
	return expand.FromField(w.frame, s, w.Eps, expand.Point{}, w.Steps())
}

// FromTerms returns the series in the small parameter with these coefficients, from the power val.
func (w *Wave) FromTerms(val int, coeffs []scalar.Scalar, prec int) *expand.Series {
	frame := w.Alg.Frame(coeffs...)
	return expand.FromField(frame, series.New(frame.Field(), val, frame.InAll(coeffs), prec), w.Eps, expand.Point{},
		w.Steps())
}

// InEps returns a matrix of series over the field of the wave as the user's.
func (w *Wave) InEps(m *series.Matrix) [][]*expand.Series {
	return expand.FromMatrix(w.frame, m, w.Eps, expand.Point{}, w.Steps())
}

// LogDerivative returns y'/y, for a wave of a scalar equation that has one solution.
func (w *Wave) LogDerivative() *expand.Series {
	return w.Continued(w.inEps(w.Reduced().B.Entry(0, 0).Add(w.Branch.Shift)))
}
