package expand

import "github.com/laurent/laurent/cas/internal/expr/scalar"

// MovedTo returns the series with the same coefficients at another finite point. One at infinity stays there.
func (s *Series) MovedTo(point scalar.Scalar) *Series {
	moved := *s
	moved.at.Value = point
	return &moved
}
