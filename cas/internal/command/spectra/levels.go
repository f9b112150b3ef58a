package spectra

import (
	"cmp"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/eigen"
)

// A level is one eigenvalue of a family: a sheet, with a value for each of its algebraic generators.
type level struct {
	family *eigen.Family
	sheet  *eigen.Sheet
	frame  *scalar.Frame
	value  *expand.Series
}

// levels labels the conjugates in the families, and sorts them.
func levels(l *adapt.Local, families []*eigen.Family, order number.Rat) []*level {
	var levels []*level
	for _, f := range families {
		for _, sheet := range f.Sheets {
			for _, frame := range l.Frame.Conjugates(sheet.K) {
				lv := &level{family: f, sheet: sheet, frame: frame}
				lv.value = onLevel(l, lv, sheet.Value, order)
				levels = append(levels, lv)
			}
		}
	}
	slices.SortStableFunc(levels, func(x, y *level) int { return x.compare(l.Alg.Aside(), y) })
	return levels
}

// onLevel returns a series in the variable of a level's sheet as the user's.
func onLevel(l *adapt.Local, lv *level, s series.Series, order number.Rat) *expand.Series {
	return expand.FromField(lv.frame, s, l.Symbol, l.At, l.Ramification*lv.sheet.Ramification).Through(order)
}

// compare orders eigenvalues as they are for a small positive variable: by their real parts, as far
// as both are known, and then by their imaginary parts. It converts only the terms that it reads.
func (lv *level) compare(a *scalar.Algebra, other *level) int {
	e := number.LCMInt(lv.sheet.Ramification, other.sheet.Ramification)
	s, u := lv.valueIn(e), other.valueIn(e)
	imaginary := 0
	for n := min(s.Val, u.Val); n < min(s.Prec, u.Prec); n++ {
		x, y := lv.frame.Out(s.Coeff(n)), other.frame.Out(u.Coeff(n))
		if a.Equal(x, y) {
			continue
		}
		order, byReal := a.OrderByParts(x, y)
		if byReal {
			return order
		}
		imaginary = cmp.Or(imaginary, order)
	}
	return imaginary
}

func (lv *level) valueIn(ramification int) series.Series {
	if ramification == lv.sheet.Ramification {
		return lv.sheet.Value
	}
	return lv.sheet.Value.Ramify(lv.sheet.K.One(), ramification/lv.sheet.Ramification)
}

// extends reports whether lv has all the terms of a level that was computed to a lower order.
func (lv *level) extends(a *scalar.Algebra, coarse *level) bool { return lv.compare(a, coarse) == 0 }

// repeated lists the values by multiplicity.
func repeated(levels []*level) []*expand.Series {
	var values []*expand.Series
	for _, lv := range levels {
		values = append(values, slices.Repeat([]*expand.Series{lv.value}, lv.family.Multiplicity)...)
	}
	return values
}

func provisosOf(families []*eigen.Family) []field.Provisos {
	return seq.Map(families, func(f *eigen.Family) field.Provisos { return f.Provisos })
}
