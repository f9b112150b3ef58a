package display

import (
	"cmp"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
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
func (p *printer) term(t scalar.Term, above, below []render.Node) render.Node {
	pieces := p.pieces(t)
	if p.digits == 0 {
		t.Coeff = absorbRoot(pieces, t.Coeff)
	}
	for _, n := range above {
		pieces = append(pieces, piece{place: placeSum, base: n, exponent: number.Int(1)})
	}
	for _, n := range below {
		pieces = append(pieces, piece{place: placeSum, base: n, exponent: number.Int(-1)})
	}
	slices.SortStableFunc(pieces, func(s, t piece) int { return cmp.Or(s.place-t.place, cmp.Compare(s.name, t.name)) })
	num := []render.Node{rational(number.FromInt(t.Coeff.Num()))}
	den := []render.Node{rational(number.FromInt(t.Coeff.Den()))}
	if d, ok := p.decimal(t.Coeff); ok {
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
func (p *printer) pieces(t scalar.Term) (pieces []piece) {
	var exponent scalar.Scalar
	var integers [][2]number.Rat // base and exponent
	exps := slices.Clone(t.Exps)
	for i, name := range t.Names {
		switch g := p.a.Generator(name); {
		case exps[i] == 0:
		case g.Kind == scalar.KindExp:
			exponent, exps[i] = p.a.Add(exponent, p.a.Mul(scalar.Int(exps[i]), g.Arg)), 0
		case g.Kind == scalar.KindConj: // P*conj(P) is abs(P)^2
			if at := slices.Index(t.Names, g.Symbols[0]); at >= 0 && exps[at] == exps[i] {
				modulus := call("abs", p.scalar(g.Arg))
				pieces = append(pieces, newPiece(placeSymbol, g.Symbols[0], modulus, number.Int(2*exps[i])))
				exps[i], exps[at] = 0, 0
			}
		case g.Kind == scalar.KindFunction && g.Function.Name == "conj" && isGeneric(p.a, g.Arg): // and so for W(t)
			if at := slices.Index(t.Names, g.Arg.Variables()[0]); at >= 0 && exps[at] == exps[i] {
				modulus := call("abs", p.scalar(g.Arg))
				pieces = append(pieces, newPiece(placeFunction, t.Names[at], modulus, number.Int(2*exps[i])))
				exps[i], exps[at] = 0, 0
			}
		}
	}
	for i, e := range exps {
		if e == 0 {
			continue
		}
		name, n := t.Names[i], number.Int(e)
		switch g := p.a.Generator(name); {
		case g.Kind == scalar.KindSymbol && g.Function != nil:
			pieces = append(pieces, newPiece(placeFunction, name, p.alias(g), n))
		case g.Kind == scalar.KindSymbol && p.a.IsBaseOf(name, exponent): // x*x^n is x^(n + 1)
			exponent = p.a.Add(exponent, p.a.Mul(scalar.Int(e), p.a.Apply("log", p.a.Symbol(name))))
		case g.Kind == scalar.KindRadical && isRat(g.Arg):
			n = number.Frac(e, g.Index)
			if at := slices.IndexFunc(integers, func(f [2]number.Rat) bool { return f[1].Equal(n) }); at >= 0 {
				integers[at][0] = integers[at][0].Mul(rat(g.Arg))
			} else {
				integers = append(integers, [2]number.Rat{rat(g.Arg), n})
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

func (p *printer) generator(g *scalar.Generator) render.Node {
	return p.term(scalar.Term{Coeff: number.Int(1), Names: []string{g.Name}, Exps: []int{1}}, nil, nil)
}

// piece returns g^n.
func (p *printer) piece(g *scalar.Generator, n number.Rat) piece {
	if g.Kind == scalar.KindSymbol {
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

func (p *printer) writePiece(g *scalar.Generator, n number.Rat) piece {
	if g.Path != nil {
		return newPiece(placeFunction, g.Name, p.path(g), n)
	}
	switch g.Kind {
	case scalar.KindSymbol:
		if shifted, ok := p.shifted[g.Name]; ok {
			return newPiece(placeSymbol, g.Name, shifted, n)
		}
		return newPiece(placeSymbol, g.Name, symbol(g.Name), n)
	case scalar.KindConj:
		return newPiece(placeSymbol, g.Symbols[0]+" ", call("conj", p.scalar(g.Arg)), n)
	case scalar.KindPi:
		return newPiece(placePi, "", render.Pi(), n)
	case scalar.KindI:
		return newPiece(placeI, "", render.I(), n)
	case scalar.KindRadical:
		if n = n.Div(number.Int(g.Index)); !g.IsAlgebraic() {
			return p.piece(p.a.Generator(g.Arg.Variables()[0]), n)
		}
		if g.IsAlgebraicNumber() {
			return newPiece(placeNumber, g.Name, p.scalar(g.Arg), n)
		}
		if z := g.Symbols; len(z) == 1 && p.isSquareModulus(g.Arg, z[0]) {
			return newPiece(placeSymbol, z[0], call("abs", render.Symbol(z[0])), n.Add(n))
		}
		if w, ok := p.genericOfModulus(g.Arg); ok {
			return newPiece(placeFunction, g.Name, call("abs", p.scalar(w)), n.Add(n))
		}
		return newPiece(placeRadical, g.Name, p.radicand(g.Arg), n)
	case scalar.KindRoot:
		return newPiece(placeRadical, g.Name, p.root(g), n)
	case scalar.KindUnity:
		turns := rat(g.Arg).Mul(n)
		turns = turns.Sub(turns.Add(number.Frac(1, 2)).Floor())
		exponent := p.a.Product(scalar.Int(2), scalar.FromRat(turns), p.a.Pi(), p.a.I())
		return newPiece(placeNumber, g.Name, call("exp", p.scalar(exponent)), number.Int(1))
	case scalar.KindCosine:
		name, turns := "cos", rat(g.Arg)
		if other := number.Frac(1, 4).Sub(turns); cmp.Or(other.Den().Cmp(turns.Den()), other.Cmp(turns)) < 0 {
			name, turns = "sin", other
		}
		angle := p.a.Mul(scalar.FromRat(turns.Add(turns)), p.a.Pi())
		return newPiece(placeFunction, g.Name, call(name, p.scalar(angle)), n)
	}
	return newPiece(placeFunction, g.Name, p.function(g), n)
}

func (p *printer) isSquareModulus(x scalar.Scalar, symbol string) bool {
	z := p.a.Symbol(symbol)
	return p.a.IsComplex(symbol) && p.a.Same(x, p.a.Mul(z, p.a.Conj(z)))
}

// exponential returns exp(u), with each part c*log(x) of u written as x^c.
func (p *printer) exponential(u scalar.Scalar) (pieces []piece) {
	powers, rest := p.a.SplitExponent(u)
	for _, f := range powers {
		written := render.Power(p.scalar(f.Log.Arg), p.scalar(f.Exponent))
		pieces = append(pieces, newPiece(placeRadical, f.Log.Name, written, number.Int(1)))
	}
	if !rest.IsPlainZero() {
		pieces = append(pieces, newPiece(placeFunction, "", call("exp", p.show(rest)), number.Int(1)))
	}
	return pieces
}
