package integral

import (
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// limit returns that of f as the distance goes to 0.
func (l *line) limit(f scalar.Scalar) (value scalar.Scalar, infinite bool) {
	f = l.withoutSmallPowers(f)
	aside := l.Aside()
	value, sign, nonzero := expand.Limit(aside, f, near, expand.Point{})
	l.nonzero = append(l.nonzero, nonzero...)
	l.assumeNear(aside.TakeAssumptions())
	return value, sign != 0
}

// withoutSmallPowers returns 0 if f is a power of the distance with an exponent that is not rational, times a
// function with a series, and so can be taken to tend to 0. Otherwise it returns f.
func (l *line) withoutSmallPowers(f scalar.Scalar) scalar.Scalar {
	exponent := l.exponentOf(f)
	power := l.Div(exponent, l.Aside().Apply("log", l.Symbol(near)))
	if exponent.IsPlainZero() || l.Depends(power, near) {
		return f
	}
	lead, _ := expand.Leading(l.Aside(), l.Div(f, l.Apply("exp", exponent)), near, expand.Point{})
	power = l.Re(l.Add(power, scalar.FromRat(lead.Power)))
	l.assumeAt(scalar.Scalar{}, []scalar.Scalar{power})
	l.nonzero = append(l.nonzero, power)
	return scalar.Scalar{}
}

// atInfinity returns the limit of f at the far end. An exponential has no series there, so terms that one
// damps are dropped, or else the logarithm of the distance is the variable.
func (l *line) atInfinity(f scalar.Scalar) (value scalar.Scalar, infinite bool) {
	far := l.Inv(l.Symbol(near))
	for _, name := range f.Variables() {
		g := l.Generator(name)
		if g.Kind != scalar.KindExp || !g.Depends(l.Var) {
			continue
		}
		if rest, ok := l.undamped(l.nearly(f, far)); ok {
			return l.limit(rest)
		}
		rate := l.Diff(g.Arg, l.Var)
		if !l.IsConstant(rate) || !l.IsReal(rate) {
			giveUp()
		}
		return l.limit(l.nearly(f, l.Div(l.Neg(l.Apply("log", l.Symbol(near))), l.Abs(rate))))
	}
	return l.limit(l.nearly(f, far))
}

// undamped returns the terms of f that have no exponential of the distance, if all the others decay.
func (l *line) undamped(f scalar.Scalar) (rest scalar.Scalar, ok bool) {
	num, den := f.View()
	for _, d := range den {
		if d.Base.Len() > 1 && l.HasExponential(l.FromPoly(d.Base)) {
			return rest, false
		}
	}
	scale := l.Div(f, l.FromPoly(num))
	inner := line{Algebra: l.Aside(), Path: l.Path}
	ok = work.Succeeds(func() {
		for _, t := range scalar.TermsOf(num, nil) {
			term := inner.Mul(scale, scalar.FromRat(t.Coeff))
			for i, name := range t.Names {
				term = inner.Mul(term, inner.PowInt(inner.Variable(name), t.Exps[i]))
			}
			exponent := inner.exponentOf(term)
			if exponent.IsPlainZero() {
				rest = inner.Add(rest, term)
				continue
			}
			// What the exponential multiplies must have a series, and so grow like a power at most.
			expand.Leading(l.Aside(), inner.Div(term, inner.Apply("exp", exponent)), near, expand.Point{})
			lead, nonzero := expand.Leading(l.Aside(), inner.Re(exponent), near, expand.Point{})
			if !nonzero || lead.Power.Sign() >= 0 {
				giveUp()
			}
			inner.assumeAt(scalar.Scalar{}, []scalar.Scalar{inner.Neg(lead.Coeff)})
			inner.nonzero = append(inner.nonzero, lead.Coeff)
		}
	})
	if ok {
		l.assumeNear(inner.TakeAssumptions())
		l.nonzero = append(l.nonzero, inner.nonzero...)
	}
	return rest, ok
}

// exponentOf returns the sum of the arguments of the exponentials of the distance that are factors of a term.
func (l *line) exponentOf(term scalar.Scalar) (exponent scalar.Scalar) {
	num, den := term.View()
	for _, name := range term.Variables() {
		if g := l.Generator(name); g.Kind == scalar.KindExp && g.Depends(near) {
			power := num.Degree(name)
			for _, d := range den {
				power -= d.Exp * d.Base.Degree(name)
			}
			exponent = l.Add(exponent, l.Mul(g.Arg, scalar.Int(power)))
		}
	}
	return exponent
}
