package display

import (
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/poly/compact"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/render"
)

// A printer writes the scalars of one value, and remembers the parts that it has written.
type printer struct {
	a           *scalar.Algebra
	angles      map[string]render.Node // the sines and cosines, by the names of their aliases
	written     map[pieceKey]piece
	turned      map[string]bool        // see turns
	found       *compact.Search        // nil until it is needed
	shifted     map[string]render.Node // what is written for the variables of a series, such as (x - 1)
	expanded    bool                   // keeps to the normal form, with polynomials multiplied out
	wholeAngles bool                   // keeps 1 - cos(t) from becoming 2*sin(t/2)^2
	digits      int                    // if positive, coefficients are decimals of about this length
	rounding    *scalar.Rounding
	inPath      bool          // x is then likely to be an end, and is no name for the unknown of a root
	whole       scalar.Scalar // being shown, whose symbols are no names for a root that a sum runs over
}

func newPrinter(a *scalar.Algebra) *printer {
	return &printer{a: a.Aside(), angles: map[string]render.Node{}, written: map[pieceKey]piece{},
		turned: map[string]bool{}}
}

// show writes a whole scalar or coefficient, in decimals if the algebra asks for them.
func (p *printer) show(x scalar.Scalar) render.Node {
	if shown, ok := inDecimals(p.a, x); ok {
		return shown
	}
	if p.whole.IsPlainZero() {
		p.whole = x
		defer func() { p.whole = scalar.Scalar{} }()
	}
	return p.scalar(x)
}

func writesDecimals(a *scalar.Algebra) bool { return a.Rounding() != nil && a.Rounding().Digits > 0 }

func (p *printer) scalar(x scalar.Scalar) render.Node {
	if isRat(x) {
		return rational(rat(x))
	}
	if x.IsPlain() {
		return p.quotient(x.Form())
	}
	if n, ok := p.withRoots(x); ok {
		return n
	}
	return p.withFunctions(x)
}

// withFunctions writes a scalar that is not a rational function of symbols.
func (p *printer) withFunctions(x scalar.Scalar) render.Node {
	var nodes []render.Node
	for _, part := range p.a.SplitByFunctions(x) {
		nodes = append(nodes, p.scalar(part))
	}
	if len(nodes) > 0 {
		nodes = []render.Node{render.Sum(nodes...)}
	}
	for _, f := range p.a.Forms(x, p.wholeAngles) {
		n := p.quotient(f)
		if f.Below.IsPlainZero() {
			nodes = append(nodes, n)
			continue
		}
		// A root is welcome in a denominator only if that saves much.
		n = render.Quotient(n, p.scalar(f.Below))
		if 4*cost(n) <= 3*cost(shortest(nodes)) {
			return n
		}
	}
	return shortest(nodes)
}

// alias writes the sine, cosine or tangent that g stands for, alike wherever it occurs.
func (p *printer) alias(g *scalar.Generator) render.Node {
	if _, known := p.angles[g.Name]; !known {
		p.angles[g.Name] = Call(g.Function, p.show(g.Arg))
	}
	return p.angles[g.Name]
}

// radicand writes what stands under a root, as a product or a sum of squares where that is shorter.
func (p *printer) radicand(x scalar.Scalar) render.Node {
	whole := *p
	whole.wholeAngles = true
	nodes := []render.Node{whole.scalar(x)}
	num, den := x.View()
	if len(den) > 0 || num.Len() < 2 || num.Len() > scalar.SearchSize/10 || p.digits > 0 || p.a.HasExponential(x) {
		return nodes[0]
	}
	if shared, _ := common(scalar.TermsOf(num, nil)); slices.Max(shared.Exps) > 0 {
		nodes = []render.Node{p.product(scalar.TermsOf(num, nil), nil), nodes[0]}
	}
	for _, name := range num.Vars() {
		cs := num.Coeffs(name)
		if len(cs) != 3 || cs[2].Len() != 1 || cs[1].IsZero() {
			continue
		}
		shift, ok := poly.DivExact(p.a.Meter(), cs[1], poly.Scale(cs[2], number.Int(2)))
		if !ok {
			continue
		}
		content, line := poly.Add(poly.Var(name), shift).Primitive()
		weight := poly.Scale(cs[2], content.Mul(content))
		rest := poly.Sub(num, poly.Mul(p.a.Meter(), weight, poly.Mul(p.a.Meter(), line, line)))
		if c, _ := weight.Primitive(); rest.Len() < cs[0].Len() && c.Sign() > 0 {
			squared := power(p.sum(scalar.TermsOf(line, nil)), number.Int(2))
			square := p.term(scalar.TermsOf(weight, nil)[0], []render.Node{squared}, nil)
			nodes = append(nodes, render.Sum(square, p.radicand(p.a.FromPoly(rest))))
		}
	}
	return shortest(nodes)
}

func rational(q number.Rat) render.Node { return render.Number(q.String()) }

// shortest returns the first of the nodes whose plain form is shortest.
func shortest(nodes []render.Node) render.Node {
	best, least := nodes[0], 0
	for i, n := range nodes {
		if len(nodes) > 1 {
			if length := cost(n); i == 0 || length < least {
				best, least = n, length
			}
		}
	}
	return best
}

func power(base render.Node, exponent number.Rat) render.Node {
	if exponent.IsOne() {
		return base
	}
	return render.Power(base, rational(exponent))
}

// cost is the length of the plain form, with a charge for each I so that real values look real.
func cost(n render.Node) int {
	s := render.Plain(n)
	return len(s) - strings.Count(s, " ") + 4*strings.Count(s, "I")
}

func isRat(x scalar.Scalar) bool {
	_, ok := x.Rat()
	return ok
}

// rat returns a scalar that is known to be rational.
func rat(x scalar.Scalar) number.Rat {
	q, _ := x.Rat()
	return q
}
