package scalar

// OpaqueRoot returns one root of a monic irreducible polynomial as a generator of its own, even where Root would
// write it in radicals. Replace can then put a symbol in its place.
func (a *Algebra) OpaqueRoot(coeffs []Scalar) Scalar { return a.rootAtom(coeffs, len(coeffs)-1) }
