package eigen

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/solver/reduce"
)

// Sketch returns families that are known through x^power, and refine the given ones. With none given, it
// starts from the whole matrix. A family that is passed neither to Sketch again nor to Complete costs no more
// than the root of a polynomial.
func (p Problem) Sketch(coarse []*Family, power number.Rat) []*Family {
	if coarse == nil {
		coarse = []*Family{{bud: p.start().Bud()}}
	}
	var families []*Family
	for _, f := range coarse {
		for _, bud := range f.bud.Block().Buds(power) {
			families = append(families, p.family(bud, func(sheet *reduce.Block) (series.Series, int) {
				prec := reduce.Through(power).Precision(sheet.Ramification)
				if sheet.Size == 1 {
					return sheet.Mean(prec), sheet.Ramification
				}
				return sheet.Shift.Truncate(prec), sheet.Ramification
			}))
		}
	}
	return families
}

// Complete is Values for the eigenvalues of some families that Sketch returned, at a power up to the order.
func (p Problem) Complete(sketches []*Family, order number.Rat) []*Family {
	families := make([][]*Family, len(sketches))
	p.K.Meter().Parallel(len(sketches), func(i int) { families[i] = p.values(sketches[i].bud.Block(), order) })
	return slices.Concat(families...)
}
