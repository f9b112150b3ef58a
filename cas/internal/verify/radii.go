package verify

import (
	"github.com/laurent/laurent/cas/internal/analysis/sheets"
	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/work"
)

// Radii follows each branch again, on other paths and all the way round every point. Unlike the other checks it
// shares its method with what it checks. An infinite radius is claimed by a ball that is not finite.
func Radii(cover *sheets.Cover, germs sheets.Germs, claimed []ball.Complex) {
	const bits = 128
	radii := cover.Radii(germs, sheets.Roundabout)
	if len(claimed) != len(radii) {
		work.Fail("there are %d radii for %d values", len(claimed), len(radii))
	}
	for i, r := range radii {
		if r.IsInfinite() == claimed[i].IsFinite() || !r.IsInfinite() && !r.Ball(bits).Overlaps(claimed[i]) {
			work.Fail("radius %d is wrong: the nearest singular point of its branch is at the distance %g", i+1,
				r.Float64())
		}
	}
}
