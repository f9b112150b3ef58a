package verify

import (
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
)

// Equivalence checks that t, which is given through an order, begins an invertible transformation from the system
// with the matrix m to that with the matrix to. The witness gives the transformation through any order.
func (p Place) Equivalence(m, to [][]scalar.Scalar, t [][]*expand.Series, order number.Rat,
	witness func(order number.Rat) [][]*expand.Series,
) {
	_, pole := reach(p.expand(to, number.Rat{}))
	longer, _ := p.seriesGauge(m, order.Add(pole), func(order number.Rat) (_, _ [][]*expand.Series) {
		t := witness(order)
		_, shift := reach(p.read(t...))
		return t, p.seriesOf(to, order.Add(shift))
	})
	p.Begins("T", t, longer)
}
