package approx

import "github.com/laurent/laurent/cas/internal/expr/scalar"

// Rewrite applies an identity of exact algebra to x, in which each approximate number is a symbol meanwhile.
func (k Field) Rewrite(x *Scalar, f func(scalar.Scalar) scalar.Scalar) *Scalar {
	s := k.sum(x)
	return s.absorb(f(s.expose(x)))
}
