package field

// Ground returns the field at the bottom of a tower of extensions.
func Ground(k Field) Field {
	for {
		e, ok := k.(*Extension)
		if !ok {
			return k
		}
		k = e.base
	}
}

// Tower returns the extensions that make up k, from the ground up.
func Tower(k Field) []*Extension {
	if e, ok := k.(*Extension); ok {
		return append(Tower(e.base), e)
	}
	return nil
}

// RelativeDegree returns the degree of top over base, a field in its tower.
func RelativeDegree(base, top Field) int {
	degree := 1
	for _, e := range Tower(top)[len(Tower(base)):] {
		degree *= e.Degree()
	}
	return degree
}

// Embed carries a from a field to one above it in a tower, or from Q to any field.
func Embed(from, to Field, a Elem) Elem {
	switch {
	case from == to:
		return a
	case IsRationals(from):
		return to.FromRat(rat(a))
	}
	if e, ok := to.(*Extension); ok {
		return e.ring.New(Embed(from, e.base, a))
	}
	if _, ok := from.(*Extension); ok {
		panic("field: Embed between fields that are not in one tower")
	}
	return a
}

// EmbedAll is Embed on each element, such as the coefficients of a polynomial.
func EmbedAll(from, to Field, v []Elem) []Elem {
	if from == to {
		return v
	}
	return Map(v, func(a Elem) Elem { return Embed(from, to, a) })
}

// Coordinates returns the RelativeDegree(base, top) coordinates of a over base. The basis is the
// products of powers of the generators, the lowest generator varying fastest; the first is 1.
func Coordinates(base, top Field, a Elem) []Elem {
	if len(Tower(top)) == len(Tower(base)) {
		return []Elem{a}
	}
	e := top.(*Extension)
	var v []Elem
	for i := range e.Degree() {
		v = append(v, Coordinates(base, e.base, e.ring.Coeff(a.(Poly), i))...)
	}
	return v
}

// FromCoordinates is the inverse of Coordinates.
func FromCoordinates(base, top Field, v []Elem) Elem {
	if len(Tower(top)) == len(Tower(base)) {
		return v[0]
	}
	e := top.(*Extension)
	coeffs := make([]Elem, e.Degree())
	step := len(v) / len(coeffs)
	for i := range coeffs {
		coeffs[i] = FromCoordinates(base, e.base, v[i*step:(i+1)*step])
	}
	return e.ring.New(coeffs...)
}

// Root returns a root of the monic irreducible f, and the least field over k that holds it.
func Root(k Field, f Poly) (Field, Elem) {
	if f.Degree() == 1 {
		return k, k.Neg(f[0])
	}
	e := Extend(k, f)
	return e, e.Gen()
}

// A Derivation is an additive map of a field to itself that obeys the product rule.
type Derivation func(Elem) Elem

// ExtendDerivation returns the one derivation of a field above from that agrees with d.
// A root t of f has the derivative -(df)(t)/f'(t), where df has the derivatives of the coefficients.
func ExtendDerivation(from, to Field, d Derivation) Derivation {
	if len(Tower(to)) == len(Tower(from)) {
		return d
	}
	e := to.(*Extension)
	below := ExtendDerivation(from, e.base, d)
	ofCoeffs := func(f Poly) Elem { return e.FromCoeffs(Map(f, below)) }
	ofGen := Lazy(func() Elem {
		moved := ofCoeffs(e.minimal)
		if e.IsZero(moved) {
			return moved
		}
		return e.Neg(Div(e, moved, e.ring.Diff(e.minimal)))
	})
	return func(a Elem) Elem {
		f := a.(Poly)
		if len(f) <= 1 {
			return ofCoeffs(f)
		}
		return e.Add(ofCoeffs(f), e.Mul(e.ring.Diff(f), ofGen()))
	}
}
