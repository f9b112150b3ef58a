package perturbation

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/wkb"
	"github.com/laurent/laurent/cas/internal/work"
)

// Turning holds the points where two exponents that differ have the same leading term.
type Turning struct {
	*Perturbed
	// Points are the zeros of the Gaps, sorted. Of those that repeat with a period they have one period.
	Points, Gaps []scalar.Scalar
	// Others says of each periodic family how the rest is found. It completes the sentence "The others ...".
	Others []string
}

// Turning finds the turning points.
func (p *Perturbed) Turning() *Turning {
	balance := wkb.NewBalance(p.Problem.Start(), false)
	p.Assume(balance.Provisos)
	t := &Turning{Perturbed: p}
	t.Gaps = seq.Map(balance.Factors, func(f wkb.Factor) scalar.Scalar { return p.Frame.Out(f.Base) })
	for _, gap := range t.Gaps {
		p.NoteNonzero(gap)
		t.Points = append(t.Points, t.zeros(gap)...)
	}
	quiet := p.Alg.Aside()
	slices.SortStableFunc(t.Points, quiet.Order)
	t.Points = slices.CompactFunc(t.Points, quiet.Same)
	return t
}

// zeros returns the values of the variable at which f vanishes. They are among those of its norm,
// which has no radicals of the variable.
func (p *Turning) zeros(f scalar.Scalar) (zeros []scalar.Scalar) {
	a, x := p.Alg, p.Eq.Symbol
	if !a.Depends(f, x) {
		return nil
	}
	norm, isAlgebraic := f, func(g *scalar.Generator) bool { return g.IsAlgebraic() }
	if slices.ContainsFunc(p.generatorsInX(f), isAlgebraic) {
		frame := a.Frame(f)
		e := frame.In(f)
		for _, extension := range slices.Backward(field.Tower(frame.Field())) {
			e = field.Norm(extension, e)
		}
		norm = frame.Out(field.Embed(field.Ground(frame.Field()), frame.Field(), e))
	}
	_, factors := a.Factors(norm)
	for _, factor := range factors {
		if factor.Exp > 0 && a.Depends(factor.Base, x) {
			zeros = append(zeros, p.solve(factor.Base)...)
		}
	}
	if f.IsPlain() || a.IsPolynomial(f, x) {
		return zeros
	}
	return slices.DeleteFunc(zeros, func(z scalar.Scalar) bool { return !expand.Vanishes(a, f, x, z) })
}

func (p *Turning) generatorsInX(f scalar.Scalar) []*scalar.Generator {
	return slices.DeleteFunc(seq.Map(f.Variables(), p.Alg.Generator), func(g *scalar.Generator) bool {
		return !g.Depends(p.Eq.Symbol)
	})
}

// solve returns the zeros of a polynomial in one generator: the variable, a root or the
// modulus of an expression, an exponential or a logarithm. Some may be spurious.
func (p *Turning) solve(f scalar.Scalar) (zeros []scalar.Scalar) {
	a, gs := p.Alg, p.generatorsInX(f)
	g := gs[0]
	invertible := []scalar.Kind{scalar.KindSymbol, scalar.KindRadical, scalar.KindAbs, scalar.KindExp, scalar.KindLog}
	if len(gs) > 1 || !slices.Contains(invertible, g.Kind) {
		work.FailAs(work.ErrUndecided, "the turning points include the solutions of %s = 0, for which no closed "+
			"form was found", a.Brief(f))
	}
	num, _ := f.View()
	coeffs := seq.Map(num.Coeffs(g.Name), a.FromPoly)
	p.NoteNonzero(coeffs[len(coeffs)-1])
	for _, root := range a.Roots(a.FromCoeffs(coeffs, unknown), unknown) {
		switch {
		case g.Kind == scalar.KindSymbol:
			zeros = append(zeros, root)
		case g.Kind == scalar.KindRadical:
			zeros = append(zeros, p.zeros(a.Sub(g.Arg, a.PowInt(root, g.Index)))...)
		case g.Kind == scalar.KindAbs:
			zeros = append(zeros, p.zeros(a.Sub(a.Mul(g.Arg, g.Arg), a.Mul(root, root)))...)
		case g.Kind == scalar.KindLog:
			zeros = append(zeros, p.zeros(a.Sub(g.Arg, a.Apply("exp", root)))...)
		case !a.IsZero(root):
			p.NoteNonzero(coeffs[0])
			zeros = append(zeros, p.zeros(a.Sub(g.Arg, a.Aside().Apply("log", root)))...)
		}
	}
	if g.Kind == scalar.KindExp && len(zeros) > 0 {
		p.notePeriod(g)
	}
	return zeros
}

// notePeriod notes that the zeros of a polynomial in an exponential repeat.
func (p *Turning) notePeriod(g *scalar.Generator) {
	a := p.Alg
	others := "have the same value of " + a.Brief(a.Variable(g.Name))
	if rate := a.Diff(g.Arg, p.Eq.Symbol); !a.Depends(rate, p.Eq.Symbol) {
		others = "differ from them by multiples of " + a.Brief(a.Div(a.Product(scalar.Int(2), a.Pi(), a.I()), rate))
	}
	p.Others = append(p.Others, others)
}
