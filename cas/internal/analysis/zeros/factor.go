package zeros

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/enclose"
	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/solver/resolvent"
)

// expandedUpTo is the size up to which the determinant of a block of analytic entries is found exactly.
const expandedUpTo = 5

// A factor of the determinant is an irreducible one, as a matrix with one entry, or else a large block.
type factor struct {
	*enclose.Function
	p     *Problem
	rows  [][]scalar.Scalar
	power int
	// isReal says that its zeros come in conjugate pairs.
	isReal bool
	// rescaled has a scalar factor over the least and the greatest power of each exponential in it. Far from
	// the zeros, one of those is nearly constant.
	rescaled *enclose.Function
	// isolated has a region for each zero that was found, and unproved the points that only seem to be zeros.
	isolated []region
	unproved []ball.Complex
}

// A region is a square that holds one zero, and no other.
type region struct {
	centre ball.Complex
	e      int
}

func (f *factor) isMatrix() bool { return len(f.rows) > 1 }

// factors returns those of the numerator of the determinant that may have zeros.
func (p *Problem) factors() (factors []*factor) {
	add := func(rows [][]scalar.Scalar, power int) {
		i := slices.IndexFunc(factors, func(f *factor) bool {
			return slices.EqualFunc(f.rows, rows, func(x, y []scalar.Scalar) bool { return slices.EqualFunc(x, y, p.a.Same) })
		})
		if i < 0 {
			i = len(factors)
			factors = append(factors, &factor{
				Function: enclose.NewFunction(p.a, rows, p.symbol), p: p, rows: rows, isReal: enclose.IsReal(p.a, rows),
				rescaled: p.rescaled(rows),
			})
		}
		factors[i].power += power
	}
	for _, block := range p.blocks {
		if len(block) > expandedUpTo && p.isEvidentlyInvertible(block) {
			add(block, 1)
			continue
		}
		det := p.det(block)
		if p.a.IsZero(det) {
			resolvent.FailSingular()
		}
		if !p.a.Depends(det, p.symbol) {
			continue
		}
		_, powers := p.a.Aside().Factors(det) // the unit is a constant times an exponential
		for _, f := range powers {
			add([][]scalar.Scalar{{f.Base}}, f.Exp)
		}
	}
	return slices.DeleteFunc(factors, func(f *factor) bool { return f.power <= 0 })
}

func (p *Problem) rescaled(rows [][]scalar.Scalar) *enclose.Function {
	num, _ := rows[0][0].View()
	if len(rows) > 1 || !p.a.HasExponential(rows[0][0]) {
		return nil
	}
	forms := []scalar.Scalar{p.a.FromPoly(num)}
	for _, name := range num.Vars() {
		if p.a.Generator(name).Kind == scalar.KindExp {
			forms = append(forms, p.a.Div(forms[0], p.a.PowInt(p.a.Variable(name), num.Degree(name))))
		}
	}
	return enclose.NewFunction(p.a, [][]scalar.Scalar{forms}, p.symbol)
}

// isEvidentlyInvertible reports whether a point near the guess shows that a determinant is not always zero.
func (p *Problem) isEvidentlyInvertible(rows [][]scalar.Scalar) bool {
	f := enclose.NewFunction(p.a, rows, p.symbol)
	return slices.ContainsFunc([]int{64, tieBits}, func(bits int) bool {
		c := ball.New(p.a.Meter(), bits)
		z := c.Add(p.a.Encloser(c)(p.guess), c.Exp(c.Sub(ball.I(), ball.Int(2))))
		_, ok := f.Taylor(c, z, 1, nil)[0].Inverse(c)
		return ok
	})
}

func (f *factor) isIsolated(c ball.Context, whole ball.Complex) bool {
	return slices.ContainsFunc(f.isolated, func(r region) bool { return isWithin(c, whole, r.centre, r.e) })
}

// excludes reports whether it proves that a square holds no zero. Across a cut, neither continuation may have one.
func (f *factor) excludes(c ball.Context, centre, whole ball.Complex, e int) bool {
	if f.rescaled != nil && e >= -2 && slices.ContainsFunc(f.rescaled.Taylor(c, whole, 1, nil)[0].Data, isNonzero) {
		return true
	}
	sheets := f.Sheets(c, whole)
	return len(sheets) > 0 && !slices.ContainsFunc(sheets, func(sheet enclose.Sheet) bool {
		if f.isMatrix() {
			return !f.excludesAtOrder(c, centre, whole, e, sheet, 3)
		}
		// A low order is cheap, and suffers less from a wide square. With a high one, the squares near a
		// multiple zero need be no smaller than their distance from it.
		precise := ball.New(f.p.a.Meter(), c.Bits()+4*max(0, -e))
		return !f.excludesAtOrder(c, centre, whole, e, sheet, 2) &&
			(e > -3 || !f.excludesAtOrder(precise, centre, whole, e, sheet, 6))
	})
}

func (f *factor) excludesAtOrder(c ball.Context, centre, whole ball.Complex, e int, sheet enclose.Sheet, order int) bool {
	over := f.Taylor(c, whole, order+1, sheet)
	if !f.isMatrix() && isNonzero(over[0].Data[0]) {
		return true
	}
	// The remainder of Taylor's series is a mean of the next coefficient over the square.
	return over[order].IsFinite() && c.InvertibleAround(append(f.Taylor(c, centre, order, sheet), over[order]), e)
}

func isNonzero(z ball.Complex) bool { return z.IsFinite() && !z.HasZero() }
