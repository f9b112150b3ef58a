package zeros

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/enclose"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/expr/approx"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/resolvent"
)

// A rational is a matrix of rational functions, as polynomials over one denominator for each row.
type rational struct {
	frame *scalar.Frame
	num   *matrix.Poly
	dens  []field.Poly
	parts [][]int
}

func newRational(a *scalar.Algebra, rows [][]scalar.Scalar, symbol string) (*rational, bool) {
	var nums, dens [][]scalar.Scalar
	for _, x := range slices.Concat(rows...) {
		a.Meter().Check()
		num, ok := a.Coeffs(x, symbol)
		den := []scalar.Scalar{scalar.Int(1)}
		if !ok {
			below := a.Denom(x)
			if num, ok = a.Coeffs(a.Mul(x, below), symbol); ok {
				den, ok = a.Coeffs(below, symbol)
			}
		}
		if !ok {
			return nil, false
		}
		nums, dens = append(nums, num), append(dens, den)
	}
	n, frame := len(rows), a.Frame(slices.Concat(slices.Concat(nums, dens)...)...)
	ring := field.PolysOver(frame.Field())
	r := &rational{frame: frame, num: matrix.DiagonalPoly(ring.K, n, n, nil), parts: enclose.Parts(rows)}
	for i := range n {
		a.Meter().Check()
		below := seq.Map(dens[i*n:][:n], func(den []scalar.Scalar) field.Poly { return frame.InAll(den) })
		common := ring.One()
		for _, den := range below {
			if den.Degree() > 0 {
				common = ring.Mul(common, ring.Quo(den, ring.GCD(common, den)))
			}
		}
		for j, den := range below {
			r.num.Set(i, j, ring.Mul(frame.InAll(nums[i*n+j]), ring.Quo(common, den)))
		}
		r.dens = append(r.dens, common)
	}
	return r, true
}

// isQuick reports whether the determinant costs less than a search.
func (r *rational) isQuick() bool {
	isLarge := func(part []int) bool { return len(part) > expandedUpTo }
	return field.IsRationals(r.num.K) || matrix.IsGaussian(r.num.K) || !slices.ContainsFunc(r.parts, isLarge)
}

// det returns the determinant of one of the parts, as a quotient that may not be in lowest terms.
func (r *rational) det(part []int) (num, den field.Poly) {
	ring := field.PolysOver(r.num.K)
	den = ring.One()
	for _, i := range part {
		den = ring.Mul(den, r.dens[i])
	}
	return r.num.Select(part, part).Det(), den
}

// det returns the determinant of a matrix of any kind.
func (p *Problem) det(rows [][]scalar.Scalar) scalar.Scalar {
	if len(rows) == 1 {
		return rows[0][0]
	}
	if r, ok := newRational(p.a, rows, p.symbol); ok {
		num, den := r.det(matrix.Span(0, len(rows)))
		return p.a.Div(p.a.FromCoeffs(r.frame.OutAll(num), p.symbol), p.a.FromCoeffs(r.frame.OutAll(den), p.symbol))
	}
	frame := p.a.Frame(slices.Concat(rows...)...)
	return frame.Out(frame.InRows(rows).Det())
}

// nearestRoot isolates all the zeros of a rational determinant.
func (p *Problem) nearestRoot(r *rational) *Zero {
	ring := field.PolysOver(r.num.K)
	num, den := ring.One(), ring.One()
	for _, part := range r.parts {
		above, below := r.det(part)
		num, den = ring.Mul(num, above), ring.Mul(den, below)
	}
	if num.Degree() < 0 {
		resolvent.FailSingular()
	}
	if den.Degree() > 0 {
		num = ring.Quo(num, ring.GCD(num, den))
	}
	if num.Degree() == 0 {
		failNoZero()
	}
	var zeros []*Zero
	roots := approx.Isolate(p.a, r.frame.OutAll(num))
	for _, root := range roots {
		zeros = append(zeros, &Zero{Ball: root.Ball, multiplicity: root.Multiplicity})
	}
	z := p.nearestOf(zeros)[0]
	factor := p.a.FromCoeffs(roots[slices.Index(zeros, z)].Factor, p.symbol)
	z.factor = &factor
	z.Exact = func() (scalar.Scalar, bool) { return p.rootIn(*z.factor, z), true }
	if !p.isAnalyticAt(z) {
		x := p.rootIn(factor, z)
		z.Point = &x
	}
	return z
}

// rootIn returns the exact root of a square-free polynomial that is the given zero.
func (p *Problem) rootIn(f scalar.Scalar, z *Zero) scalar.Scalar {
	roots := p.a.Roots(f, p.symbol)
	for bits := 32; ; bits *= 2 {
		at := z.Ball(bits)
		roots = slices.DeleteFunc(roots, func(x scalar.Scalar) bool { return !p.a.Ball(x, bits).Overlaps(at) })
		if len(roots) == 1 {
			return roots[0]
		}
	}
}
