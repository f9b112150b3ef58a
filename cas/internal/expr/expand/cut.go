package expand

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// turnBack is -2πi.
func turnBack(a *scalar.Algebra) scalar.Scalar { return a.Mul(scalar.Int(-2), a.Mul(a.Pi(), a.I())) }

// belowCut reports whether s, with its leading coefficient on the negative axis, lies just below it.
// Its argument then tends to -π, and not to the principal π of that coefficient.
func (c *calculus) belowCut(s *Series, leading Term) bool {
	a, lead := c.a.Ordinary(), c.a.Witnessed(leading.Coeff)
	if !leading.Power.IsZero() && !c.sided {
		// Only the root or logarithm of something like the base itself continues as that of the base does.
		c.sided = s.e > 1 || !s.at.Oriented(leading.Power).IsOne() || !a.IsConstant(lead) || !a.IsReal(lead) ||
			a.Sign(lead) < 0 || !c.staysReal(s)
	}
	switch {
	case a.IsConstant(lead):
		if !a.IsOnCut(lead) {
			return false
		}
		c.sided = true
	case slices.ContainsFunc(c.offCut, func(x scalar.Scalar) bool { return a.Same(x, lead) }):
		return false
	case !a.MayBeReal(lead) || a.IsNeverPositive(a.Neg(lead)):
		a.AssumeOffCut(lead)
		return false
	}
	if im, leaves := c.leavesAxis(s); leaves {
		below := c.sign(s, im) < 0 && c.sign(s, lead) < 0
		if below || a.IsNeverPositive(lead) {
			c.sided = true
			a.AssumeReal(lead)
		} else {
			a.AssumeOffCut(lead)
		}
		return below
	}
	if !s.isExact() && !c.onAxis() {
		c.seekSide(s, lead)
	}
	for _, coeff := range s.scalars() {
		c.assumeReal(c.a.Witnessed(coeff))
	}
	if a.IsConstant(lead) {
		a.AssumeReal(a.Symbol(s.symbol))
	}
	return false
}

// seekSide asks for more terms of a series that has stayed on the real axis so far.
func (c *calculus) seekSide(s *Series, lead scalar.Scalar) {
	// A function that stays on a cut shows no other term however far it is expanded.
	limit := int(c.a.Meter().Limits().Terms) / 16
	switch {
	case !c.a.IsConstant(lead) && c.terms > 2 && !c.a.IsNeverPositive(lead):
		c.a.Ordinary().AssumePositive(lead) // terms with parameters are too dear to seek far
	case c.terms > limit+4*c.reach:
		work.FailAs(work.ErrUndecided, "cannot decide on which side of its branch cut %s lies at %s: "+
			"it is on the cut through %d terms. Raise the bound with limits(terms=...)",
			c.subject(), s.describePoint(c.a), c.terms)
	default:
		work.Throw(work.ErrPrecision)
	}
}

// leavesAxis returns the first imaginary part that is not zero, among the terms after the leading one.
func (c *calculus) leavesAxis(s *Series) (im scalar.Scalar, found bool) {
	for n := s.inT.Val + 1; n < s.inT.End(); n++ {
		coeff := c.a.Witnessed(s.scalarAt(n))
		if im = c.imaginaryPart(coeff); !c.a.IsZero(im) {
			return im, true
		}
	}
	return im, false
}

// imaginaryPart takes the symbols for real to choose a branch, and not because the user asked for a conjugate.
func (c *calculus) imaginaryPart(x scalar.Scalar) scalar.Scalar {
	a := c.a.Ordinary()
	quiet := a.Aside()
	im := quiet.Im(x)
	for _, p := range quiet.TakeAssumptions() {
		a.AssumePositive(p)
	}
	c.assumeReal(x)
	return im
}

func (c *calculus) assumeReal(x scalar.Scalar) {
	for _, name := range c.a.Symbols(x) {
		if name != logName {
			c.a.AssumeReal(c.a.Symbol(name))
		}
	}
}

// staysReal reports whether s is real, by its known terms and the form of its function. It assumes nothing.
func (c *calculus) staysReal(s *Series) bool {
	isRational := func(x scalar.Scalar) bool { _, ok := x.Rat(); return ok }
	return !slices.ContainsFunc(s.scalars(), func(x scalar.Scalar) bool { return !isRational(x) }) &&
		(s.isExact() || c.onAxis())
}

// startsOnCut reports whether a power series starts on the negative real axis, or at its end. If that
// depends on the parameters, it is taken not to.
func (c *calculus) startsOnCut(s *Series) bool {
	a, start := c.a.Ordinary(), c.a.Witnessed(c.constantTerm(s))
	if a.IsConstant(start) {
		return a.IsOnCut(start)
	}
	if a.IsNeverPositive(start) {
		return true
	}
	quiet := &calculus{a: c.a.Aside()}
	if _, leaves := quiet.leavesAxis(s); leaves && a.MayBeReal(start) {
		a.AssumePositive(start)
		c.offCut = append(c.offCut, start)
	} else {
		a.AssumeOffCut(start)
	}
	return false
}

// sign returns the sign of a real coefficient of s. If it holds parameters, they are assumed to be
// as in sqrt(x^2), and the algebra notes that.
func (c *calculus) sign(s *Series, x scalar.Scalar) int {
	a := c.a.Ordinary()
	if coeffs, ok := a.Coeffs(x, logName); ok && len(coeffs) > 1 {
		sign := c.sign(s, coeffs[len(coeffs)-1])
		if !s.at.Infinite && len(coeffs)%2 == 0 {
			return -sign
		}
		return sign
	}
	seen := c.a.Witnessed(x)
	switch {
	case seen.IsPlainZero() && !x.IsPlainZero(): // a later term decides, and the proviso will say that this failed
		c.nonzero = append(c.nonzero, x)
		return 1
	case a.IsConstant(seen):
		return a.Sign(seen)
	}
	c.requireNoLog(s, seen)
	sign, likely := 0, false
	work.Try(work.ErrUndecided, func() {
		quiet := a.Aside()
		sign, likely = quiet.Div(quiet.Sqrt(quiet.Mul(seen, seen)), seen).Int()
	})
	if !likely {
		sign = a.Order(seen, scalar.Scalar{})
	}
	a.AssumePositive(a.Mul(seen, scalar.Int(sign)))
	return sign
}

// IsRealBeside reports whether the form of f shows it to be real beside a point.
func IsRealBeside(a *scalar.Algebra, f scalar.Scalar, symbol string, at Point) bool {
	x := place{symbol, at}.expander(a)
	x.about(f)
	return x.isReal(f)
}

// isReal reports whether the form of f shows it to be real beside the point. Whether a root or a logarithm in
// it is real depends on the sign of its argument there. One that is free of the variable is taken to be positive.
func (x *expander) isReal(f scalar.Scalar) (isReal bool) {
	a, p := x.a.Ordinary(), x.place
	f = x.a.Witnessed(f, x.symbol)
	p.at.Value = x.a.Witnessed(p.at.Value)
	if !a.MayBeReal(p.at.Value) { // the local variable is real, though the variable is not
		f = a.Aside().Holding().Subs(f, map[string]scalar.Scalar{x.symbol: a.Add(p.at.Value, a.Symbol(x.symbol))})
		p.at.Value = scalar.Scalar{}
	}
	quiet := a.Aside()
	signBeside := func(g scalar.Scalar) int {
		if !a.Depends(g, x.symbol) {
			quiet.AssumePositive(g)
			return 1
		}
		beside := p.expander(quiet)
		s := beside.relative(g, 1)
		if s.IsZero() || !quiet.IsReal(s.leading().Coeff) {
			return 0
		}
		return beside.sign(s, s.leading().Coeff)
	}
	work.Try(work.ErrUndecided, func() { isReal = a.IsRealWhere(f, signBeside) })
	if isReal {
		for _, g := range quiet.TakeAssumptions() {
			a.AssumePositive(g)
		}
		for _, name := range append(a.Symbols(f), a.Symbols(p.at.Value)...) {
			if name != x.symbol {
				a.AssumeReal(a.Symbol(name))
			}
		}
	}
	return isReal
}

// isPositiveBeside reports whether f is positive beside the point, where its leading term is known.
func (x *expander) isPositiveBeside(f scalar.Scalar, s *Series) bool {
	lead := x.a.Witnessed(s.leading().Coeff)
	return x.a.MayBeReal(lead) && x.sign(s, lead) > 0 && x.isReal(f)
}
