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
	"github.com/laurent/laurent/cas/internal/solver/reduce"
	"github.com/laurent/laurent/cas/internal/work"
)

// A level is one eigenvalue of a family: a sheet, with a value for each of its algebraic generators.
type level struct {
	family *eigen.Family
	sheet  *eigen.Sheet
	frame  *scalar.Frame
	value  *expand.Series
}

// label gives a level for each conjugate in the families.
func label(l *adapt.Local, families []*eigen.Family, order number.Rat) (levels []*level) {
	for _, f := range families {
		for _, sheet := range f.Sheets {
			for _, frame := range l.Frame.Conjugates(sheet.K) {
				lv := &level{family: f, sheet: sheet, frame: frame}
				lv.value = onLevel(l, lv, sheet.Value, order)
				levels = append(levels, lv)
			}
		}
	}
	return levels
}

// sortLevels puts levels in the order of the values.
func sortLevels(a *scalar.Algebra, levels []*level) []*level {
	slices.SortStableFunc(levels, func(x, y *level) int { return x.compare(a.Aside(), y) })
	return levels
}

// onLevel returns a series in the variable of a level's sheet as the user's.
func onLevel(l *adapt.Local, lv *level, s series.Series, order number.Rat) *expand.Series {
	return expand.FromField(lv.frame, s, l.Symbol, l.At, l.Ramification*lv.sheet.Ramification).Through(order)
}

// compare orders eigenvalues as they are for a small positive variable: by their real parts, as far
// as both are known, and then by their imaginary parts. It converts only the terms that it reads.
func (lv *level) compare(a *scalar.Algebra, other *level) int {
	return cmp.Or(lv.compareParts(a, other, func(int) int { return series.Exact }))
}

// compareReal is compare on the real parts alone, through a power of the solver's variable.
func (lv *level) compareReal(a *scalar.Algebra, other *level, power number.Rat) int {
	byReal, _ := lv.compareParts(a, other, reduce.Through(power).Precision)
	return byReal
}

// compareParts returns the order of the real parts or, if they agree, that of the imaginary parts. It reads
// the terms below a precision, which depends on the ramification that the two have in common.
func (lv *level) compareParts(a *scalar.Algebra, other *level, precision func(e int) int) (byReal, imaginary int) {
	e := number.LCMInt(lv.sheet.Ramification, other.sheet.Ramification)
	s, u := lv.valueIn(e), other.valueIn(e)
	for n := min(s.Val, u.Val); n < min(s.Prec, u.Prec, precision(e)); n++ {
		x, y := lv.frame.Out(s.Coeff(n)), other.frame.Out(u.Coeff(n))
		// Nested roots of symbols may have no common field. Their values at the sample point still order them.
		equal := false
		work.Try(work.ErrUndecided, func() { equal = a.Equal(x, y) })
		if equal {
			continue
		}
		order, realDiffers := a.OrderByParts(x, y)
		if realDiffers {
			return order, 0
		}
		imaginary = cmp.Or(imaginary, order)
	}
	return 0, imaginary
}

func (lv *level) hasPole() bool { return lv.sheet.Value.Val < 0 }

// start returns the term of order 0.
func (lv *level) start() scalar.Scalar { return lv.frame.Out(lv.sheet.Value.Coeff(0)) }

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
