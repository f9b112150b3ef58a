package field

// Nonzero reports whether a is not zero.
func Nonzero(k Field, a Elem) bool { return !k.IsZero(a) }
