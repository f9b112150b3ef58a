package solution

import (
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// irregularEnd is End for a point where some formal solution has an exponential part.
func (p *Problem) irregularEnd(at expand.Point, _ scalar.Scalar, _ *scalar.Scalar) End {
	work.Fail("%s is an irregular singular point, where the formal solutions diverge. Choose another point",
		p.describe(at))
	return End{}
}
