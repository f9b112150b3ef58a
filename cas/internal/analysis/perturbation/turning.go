package perturbation

import (
	"errors"
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/peel"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/wkb"
	"github.com/laurent/laurent/cas/internal/work"
)

// Turning holds the points where two exponents that differ have the same leading term.
type Turning struct {
	*Perturbed
	// Points are sorted. Of those that repeat with a period they have one period.
	Points []scalar.Scalar
	// Others says of each periodic family how the rest is found. It completes the sentence "The others ...".
	Others []string
}

// Turning finds the turning points.
func (p *Perturbed) Turning() *Turning {
	t := &Turning{Perturbed: p}
	for _, gap := range p.Gaps() {
		t.Points = append(t.Points, t.zeros(gap)...)
	}
	quiet := p.Alg.Aside()
	slices.SortStableFunc(t.Points, quiet.Order)
	t.Points = slices.CompactFunc(t.Points, quiet.Same)
	return t
}

// zeros returns the values of the variable at which f vanishes.
func (p *Turning) zeros(f scalar.Scalar) (zeros []scalar.Scalar) {
	a, x := p.Alg, p.Eq.Symbol
	var candidates []peel.Zero
	err := work.Catch(func() { candidates = peel.Candidates(a, f, x, p.NoteNonzero) })
	if errors.Is(err, work.ErrUndecided) {
		work.FailAs(work.ErrUndecided, "the turning points include %v", err)
	} else if err != nil {
		work.Throw(err)
	}
	num, den := a.Numer(f), a.Denom(f)
	isRational := a.IsPolynomial(num, x) && a.IsPolynomial(den, x)
	if isRational && len(candidates) > 0 && a.Depends(den, x) && len(a.Symbols(f)) > 1 {
		p.NoteNonzero(a.Resultant(num, den, x)) // a pole may cancel a zero
	}
	for _, z := range candidates {
		if !isRational && !p.vanishes(f, z.Value) {
			continue
		}
		zeros = append(zeros, z.Value)
		if z.Repeats == nil {
			continue
		}
		others := "have the same value of " + a.Brief(a.Variable(z.Repeats.Name))
		if period, even := z.Period(a, x); even {
			others = "differ from them by multiples of " + a.Brief(period)
		}
		if !slices.Contains(p.Others, others) {
			p.Others = append(p.Others, others)
		}
	}
	return zeros
}

// vanishes reports whether f does at a zero of one of its branches. With parameters the answer may need a sign:
// sqrt(x) - a vanishes at a^2 only if a is not negative.
func (p *Turning) vanishes(f, point scalar.Scalar) bool {
	a, at := p.Alg, map[string]scalar.Scalar{p.Eq.Symbol: point}
	var there scalar.Scalar
	if !work.Try(work.ErrDivisionByZero, func() { there = a.Subs(f, at) }) {
		lead, _ := expand.Leading(a, f, p.Eq.Symbol, expand.Point{Value: point})
		p.NoteNonzero(lead.Coeff)
		return lead.Power.Sign() > 0
	}
	there = a.Replace(there, func(g *scalar.Generator) (scalar.Scalar, bool) {
		if g.Kind != scalar.KindAbs {
			return there, false
		}
		return a.Sqrt(a.Mul(g.Arg, g.Arg)), true // takes the likely sign for granted
	})
	if !a.IsZero(there) {
		p.NoteNonzero(there)
		return false
	}
	if below := a.Aside().Subs(a.Denom(f), at); !below.IsPlainZero() {
		p.NoteNonzero(below)
	}
	return true
}

// Gaps returns functions of the variable whose zeros are the turning points.
func (p *Perturbed) Gaps() []scalar.Scalar {
	balance := wkb.NewBalance(p.Problem.Start(), false)
	p.Assume(balance.Provisos)
	gaps := seq.Map(balance.Factors, func(f wkb.Factor) scalar.Scalar { return p.Frame.Out(f.Base) })
	p.NoteNonzero(gaps...)
	return gaps
}
