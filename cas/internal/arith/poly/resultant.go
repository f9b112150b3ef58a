package poly

import "github.com/laurent/laurent/cas/internal/work"

// Resultant returns the determinant of the Sylvester matrix of a and b as polynomials in v.
// It is 0 if either is 0.
func Resultant(m *work.Meter, a, b *Poly, v string) *Poly {
	if a.IsZero() || b.IsZero() {
		return zero
	}
	if g := newGrid(a, b, v); g.pays() {
		return g.resultant(m)
	}
	return subresultants(m, a.Coeffs(v), b.Coeffs(v))
}

// subresultants runs Euclid's algorithm on pseudo-remainders, and divides each by the factor that
// it is known to have (Collins 1967; Brown and Traub 1971).
func subresultants(m *work.Meter, a, b []*Poly) *Poly {
	g, h, negative := one, one, false
	if len(a) < len(b) {
		a, b, negative = b, a, len(a)%2 == 0 && len(b)%2 == 0
	}
	for len(b) > 1 {
		negative = negative != (len(a)%2 == 0 && len(b)%2 == 0)
		gap := len(a) - len(b)
		r, known := pseudoRemainder(m, a, b), Mul(m, g, Pow(m, h, gap))
		each(m, len(r), termCount(r)*known.len(), func(i int) { r[i] = quotient(m, r[i], known) })
		a, b, g = b, r, b[len(b)-1]
		h = powerRatio(m, g, h, gap)
	}
	if len(b) == 0 {
		return zero
	}
	if h = powerRatio(m, b[0], h, len(a)-1); negative {
		return Neg(h)
	}
	return h
}

// powerRatio returns g^n / h^(n-1).
func powerRatio(m *work.Meter, g, h *Poly, n int) *Poly {
	if n == 0 {
		return h
	}
	return quotient(m, Pow(m, g, n), Pow(m, h, n-1))
}

// pseudoRemainder returns the remainder on division by b of a times lc(b)^(deg a - deg b + 1).
// A coefficient of a gets its powers of lc(b) only when the division reaches it.
func pseudoRemainder(m *work.Meter, a, b []*Poly) []*Poly {
	r, lead, owed := append([]*Poly(nil), a...), b[len(b)-1], one
	for shift := len(a) - len(b); shift >= 0; shift-- {
		r[shift], owed = Mul(m, r[shift], owed), Mul(m, owed, lead)
		factors := []*Poly{lead, Neg(r[len(r)-1])}
		r = r[:len(r)-1]
		each(m, len(b)-1, termCount(r)*lead.len(), func(i int) { r[shift+i] = Dot(m, factors, []*Poly{r[shift+i], b[i]}) })
	}
	for len(r) > 0 && r[len(r)-1].IsZero() {
		r = r[:len(r)-1]
	}
	return r
}

func termCount(ps []*Poly) (n int) {
	for _, p := range ps {
		n += p.len()
	}
	return n
}
