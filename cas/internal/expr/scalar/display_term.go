package scalar

import (
	"cmp"
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/render"
)

// The places of the factors of a term, from left to right.
const (
	placeI = iota
	placeNumber
	placePi
	placeSymbol
	placeSum
	placeRadical
	placeFunction
)

// A piece is one factor of a term.
type piece struct {
	place    int
	name     string
	base     render.Node
	exponent number.Rat
	integer  number.Rat // the base, if it is one
}

func newPiece(place int, name string, base render.Node, exponent number.Rat) piece {
	return piece{place: place, name: name, base: base, exponent: exponent}
}

// term writes t times the factors above, over those below.
func (p *printer) term(t term, above, below []render.Node) render.Node {
	pieces := p.pieces(t)
	if p.digits == 0 {
		t.coeff = absorbRoot(pieces, t.coeff)
	}
	for _, n := range above {
		pieces = append(pieces, piece{place: placeSum, base: n, exponent: number.Int(1)})
	}
	for _, n := range below {
		pieces = append(pieces, piece{place: placeSum, base: n, exponent: number.Int(-1)})
	}
	slices.SortStableFunc(pieces, func(s, t piece) int { return cmp.Or(s.place-t.place, cmp.Compare(s.name, t.name)) })
	num := []render.Node{rational(number.FromInt(t.coeff.Num()))}
	den := []render.Node{rational(number.FromInt(t.coeff.Den()))}
	if d, ok := p.decimal(t.coeff); ok {
		num, den = []render.Node{d}, nil
	}
	for _, f := range pieces {
		if f.exponent.Sign() > 0 {
			num = append(num, power(f.base, f.exponent))
		} else {
			den = append(den, power(f.base, f.exponent.Neg()))
		}
	}
	return render.Quotient(render.Product(num...), render.Product(den...))
}

// absorbRoot moves the square root of an integer under another square root, as in sqrt(2*m) and
// 1/sqrt(2*pi). It returns what becomes of the coefficient.
func absorbRoot(pieces []piece, coeff number.Rat) number.Rat {
	half := number.Frac(1, 2)
	from := slices.IndexFunc(pieces, func(f piece) bool { return !f.integer.IsZero() && f.exponent.Equal(half) })
	if from < 0 {
		return coeff
	}
	n := pieces[from].integer
	for _, exponent := range []number.Rat{half.Neg(), half} {
		to := slices.IndexFunc(pieces, func(f piece) bool { return f.place != placeNumber && f.exponent.Equal(exponent) })
		if to < 0 || exponent.Sign() < 0 && !number.FromInt(coeff.Den()).Div(n).IsInt() {
			continue
		}
		pieces[to].base, pieces[from].base = render.Product(rational(n), pieces[to].base), render.Int(1)
		if exponent.Sign() < 0 {
			return coeff.Mul(n)
		}
		break
	}
	return coeff
}

// pieces returns the factors of the monomial of t. Equal powers of integers are merged, as in
// sqrt(6), and so are all the exponentials.
func (p *printer) pieces(t term) (pieces []piece) {
	var exponent Scalar
	var integers [][2]number.Rat // base and exponent
	exps := slices.Clone(t.exps)
	for i, name := range t.names {
		switch g := p.a.Generator(name); {
		case exps[i] == 0:
		case g.Kind == KindExp:
			exponent, exps[i] = p.a.Add(exponent, p.a.Mul(Int(exps[i]), g.Arg)), 0
		case g.Kind == KindConj: // P*conj(P) is abs(P)^2
			if at := slices.Index(t.names, g.Symbols[0]); at >= 0 && exps[at] == exps[i] {
				pieces = append(pieces, newPiece(placeSymbol, g.Symbols[0], render.Call("abs", p.scalar(g.Arg)), number.Int(2*exps[i])))
				exps[i], exps[at] = 0, 0
			}
		}
	}
	for i, e := range exps {
		if e == 0 {
			continue
		}
		name, n := t.names[i], number.Int(e)
		if label, ok := p.labels[name]; ok {
			pieces = append(pieces, newPiece(placeFunction, name, label, n))
			continue
		}
		switch g := p.a.Generator(name); {
		case g.Kind == KindSymbol && p.isBase(name, exponent): // x*x^n is x^(n + 1)
			exponent = p.a.Add(exponent, p.a.Mul(Int(e), p.a.log(p.a.Symbol(name))))
		case g.Kind == KindRadical && g.Arg.v == nil:
			n = number.Frac(e, g.Index)
			if at := slices.IndexFunc(integers, func(f [2]number.Rat) bool { return f[1].Equal(n) }); at >= 0 {
				integers[at][0] = integers[at][0].Mul(g.Arg.q)
			} else {
				integers = append(integers, [2]number.Rat{g.Arg.q, n})
			}
		default:
			pieces = append(pieces, p.piece(g, n))
		}
	}
	for _, f := range integers {
		pieces = append(pieces, piece{place: placeNumber, base: rational(f[0]), exponent: f[1], integer: f[0]})
	}
	return append(pieces, p.exponential(exponent)...)
}

// isBase reports whether exp(u) is written with a power of the symbol.
func (p *printer) isBase(symbol string, u Scalar) bool {
	if u.v == nil {
		return false
	}
	log := p.a.log(p.a.Symbol(symbol)).Variables()[0]
	return u.v.Num().Degree(log) == 1 && p.a.soleExponent(p.a.wrap(p.a.free.Over(one, u.v.Den())), log) == 0
}

func (p *printer) generator(g *Generator) render.Node {
	return p.term(term{number.Int(1), []string{g.Name}, []int{1}}, nil, nil)
}

// piece returns g^n.
func (p *printer) piece(g *Generator, n number.Rat) piece {
	if g.Kind == KindSymbol {
		return p.writePiece(g, n)
	}
	key := pieceKey{g.Name, n.String(), p.wholeAngles}
	if _, known := p.written[key]; !known {
		p.written[key] = p.writePiece(g, n)
	}
	return p.written[key]
}

type pieceKey struct {
	name, power string
	wholeAngles bool
}

func (p *printer) writePiece(g *Generator, n number.Rat) piece {
	switch g.Kind {
	case KindSymbol:
		return newPiece(placeSymbol, g.Name, render.Symbol(g.Name), n)
	case KindConj:
		return newPiece(placeSymbol, g.Symbols[0]+" ", render.Call("conj", p.scalar(g.Arg)), n)
	case KindPi:
		return newPiece(placePi, "", render.Pi(), n)
	case KindI:
		return newPiece(placeI, "", render.I(), n)
	case KindRadical:
		if n = n.Div(number.Int(g.Index)); !g.IsAlgebraic() {
			return p.piece(p.a.Generator(g.family), n)
		}
		if g.numeric {
			return newPiece(placeNumber, g.Name, p.scalar(g.Arg), n)
		}
		if z := g.Symbols; len(z) == 1 && p.a.IsComplex(z[0]) && p.a.Same(g.Arg, p.a.squareModulus(p.a.Symbol(z[0]))) {
			return newPiece(placeSymbol, z[0], render.Call("abs", render.Symbol(z[0])), n.Add(n))
		}
		return newPiece(placeRadical, g.Name, p.radicand(g.Arg), n)
	case KindRoot:
		return newPiece(placeRadical, g.Name, p.root(g), n)
	case KindUnity:
		turns := g.Arg.q.Mul(n)
		turns = turns.Sub(turns.Add(number.Frac(1, 2)).Floor())
		return newPiece(placeNumber, g.Name, render.Call("exp", p.scalar(p.a.Product(Int(2), FromRat(turns), p.a.Pi(), p.a.I()))), number.Int(1))
	case KindCosine:
		name, turns := "cos", g.Arg.q
		if other := number.Frac(1, 4).Sub(turns); cmp.Or(other.Den().Cmp(turns.Den()), other.Cmp(turns)) < 0 {
			name, turns = "sin", other
		}
		return newPiece(placeFunction, g.Name, render.Call(name, p.scalar(p.a.Mul(FromRat(turns.Add(turns)), p.a.Pi()))), n)
	}
	return newPiece(placeFunction, g.Name, render.Notation(g.Function.Notation).Call(g.Function.Name, p.scalar(g.Arg)), n)
}

// exponential returns exp(u), with each part c*log(x) of u written as x^c.
func (p *printer) exponential(u Scalar) (pieces []piece) {
	a := p.a
	for _, g := range a.generatorsOf(u) {
		if g.Kind != KindLog {
			continue
		}
		c := a.deflate(a.wrap(a.free.Diff(a.fraction(u), g.Name)))
		if !slices.Contains(c.Variables(), g.Name) && !c.IsPlainZero() {
			pieces = append(pieces, newPiece(placeRadical, g.Name, render.Power(p.scalar(g.Arg), p.scalar(c)), number.Int(1)))
			u = a.Sub(u, a.Mul(c, a.Variable(g.Name)))
		}
	}
	if !u.IsPlainZero() {
		pieces = append(pieces, newPiece(placeFunction, "", render.Call("exp", p.scalar(u)), number.Int(1)))
	}
	return pieces
}

// root writes an indexed root, in a variable that its coefficients do not use.
func (p *printer) root(g *Generator) render.Node {
	a, name := p.a, "x"
	for i := 0; g.Depends(name); i++ {
		name = "x" + number.Int(i).String()
		if i < 3 {
			name = "zyw"[i : i+1]
		}
	}
	f := a.coeffsIn(a.Numer(a.FromCoeffs(g.Coeffs, name)), name)
	var near func() render.Node
	if len(g.Symbols) == 0 {
		near = func() render.Node { return a.approximation(g) }
	}
	return render.Root(a.DisplayIn(f, name), render.Symbol(name), g.Index, near)
}

// approximation returns a decimal that is much nearer to a root than to its conjugates.
func (a *Algebra) approximation(g *Generator) render.Node {
	roots := a.isolate(g.Coeffs, 0)
	bits := 64
	for _, r := range roots {
		bits = max(bits, min(r.Box.Accuracy(), 1<<16)+16)
	}
	z := roots[g.Index-1].Refine(2 * bits)
	part := func(x ball.Real) render.Node {
		lo, _, _ := x.Bounds(a.meter)
		if x.Sign() == 0 {
			return render.Int(0)
		}
		return render.Number(ball.Round(a.meter, lo, bits/3).String())
	}
	return render.Sum(part(z.Re), render.Product(part(z.Im), render.I()))
}

// cost is the length of the plain form, with a charge for each I so that real values look real.
func cost(n render.Node) int {
	s := render.Plain(n)
	return len(s) - strings.Count(s, " ") + 4*strings.Count(s, "I")
}
