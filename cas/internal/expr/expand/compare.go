package expand

import "github.com/laurent/laurent/cas/internal/expr/scalar"

// Compare orders two series at one point as they are for a small positive local variable: by the known terms of
// their real parts, and then by those of their imaginary parts.
func Compare(a *scalar.Algebra, s, u *Series) int {
	order, _ := compareSmall(a, s, u, false)
	return order
}
