package inequality

// Signs is a set of signs.
type Signs uint8

// The sets of signs.
const (
	Negative Signs = 1 << iota
	Zero
	Positive

	Nonpositive = Negative | Zero
	Nonnegative = Zero | Positive
	Nonzero     = Negative | Positive
	Any         = Negative | Zero | Positive
)

// Of returns the set that has only the sign -1, 0 or 1.
func Of(sign int) Signs { return 1 << (sign + 1) }

// Within reports whether every sign of s is in t.
func (s Signs) Within(t Signs) bool { return s&^t == 0 }

// Neg returns the signs of -x, for x with the signs s.
func (s Signs) Neg() Signs { return s&Zero | s&Negative<<2 | s&Positive>>2 }

// Times returns the signs of a product.
func (s Signs) Times(t Signs) (product Signs) {
	if s&Positive != 0 {
		product |= t
	}
	if s&Negative != 0 {
		product |= t.Neg()
	}
	if t != 0 {
		product |= s & Zero
	}
	return product
}

// Pow returns the signs of a power. A negative one is defined only where the base is not zero.
func (s Signs) Pow(n int) Signs {
	switch {
	case n == 0:
		return Positive
	case n < 0:
		s &^= Zero
	}
	if n%2 == 0 {
		return (s | s.Neg()) & Nonnegative
	}
	return s
}

// Plus returns the signs of a sum.
func (s Signs) Plus(t Signs) Signs {
	if (s|t)&Nonzero == Nonzero {
		return Any
	}
	return (s|t)&Nonzero | s&t&Zero
}
