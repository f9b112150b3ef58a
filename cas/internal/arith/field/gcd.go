package field

// GCD returns the monic greatest common divisor of f and g.
// In characteristic 0 the remainders of Euclid's algorithm swell, so it is the last resort.
func (r Polys) GCD(f, g Poly) Poly {
	if len(f) < len(g) {
		f, g = g, f
	}
	switch len(g) {
	case 0:
		return r.Monic(f)
	case 1:
		return r.One()
	}
	switch k := r.K.(type) {
	case *Prime:
		return fromWords(k.polys().GCD(Words(f), Words(g)))
	case *Extension:
		return k.gcd(f, g)
	}
	return r.gcdCleared(f, g)
}

// gcd takes f and g with deg f >= deg g > 0.
func (e *Extension) gcd(f, g Poly) Poly {
	r := PolysOver(e)
	if a, ok := e.descend(f); ok {
		if b, ok := e.descend(g); ok {
			return EmbedAll(e.base, e, e.ring.GCD(a, b))
		}
	}
	if _, finite := Ground(e).(*Prime); finite {
		return r.euclid(f, g)
	}
	bound := gcdDegreeBound(e, f, g)
	if bound == 0 {
		return r.One()
	}
	if bound == g.Degree() {
		if d := r.Monic(g); len(r.Rem(f, d)) == 0 {
			return d
		}
	}
	if IsRationals(Ground(e)) {
		return e.gcdModular(f, g)
	}
	if d, ok := e.gcdByInterpolation(f, g); ok {
		return d
	}
	return r.euclid(f, g)
}

// euclid takes a g that is not zero.
func (r Polys) euclid(f, g Poly) Poly {
	for len(g) > 0 {
		g = r.Monic(g)
		f, g = g, r.Rem(f, g)
	}
	return f
}
