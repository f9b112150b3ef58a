package ode

import (
	"cmp"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/solver/reduce"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Family is the solutions with one exponential part, whose exponents differ by whole powers of t.
// It stands for its conjugates too. With θ = t d/dt and a nilpotent N, they are the columns of
//
//	exp(Q) t^Exponent W(t) t^N,  where Q is a polynomial in 1/t.
type Family struct {
	// Block has the families with the same exponential part. K is its field with the Exponent adjoined.
	Block    *reduce.Block
	K        field.Field
	Exponent field.Elem

	problem *Problem
	block   *reduce.Block // over K
	minimal field.Poly    // of the Exponent, over the field of the Block
	levels  []level
	gaps    field.Provisos // between the exponents
	basis   func() *basis
}

// A level is an eigenvalue of the residue of a block: the Exponent plus a whole offset.
type level struct {
	offset       number.Rat
	multiplicity int
}

// byExponents returns the families in a block without a pole.
func (p *Problem) byExponents(b *reduce.Block) []*Family {
	spectrum := b.A.Below(1).Coeff(0).Scale(b.K.Inv(b.Action.Rate)).Spectrum()
	var families []*Family
	for rest := slices.Clone(spectrum); len(rest) > 0; {
		first, f := rest[0].Base, &Family{Block: b, problem: p}
		rest = slices.DeleteFunc(rest, func(g field.PolyPower) bool {
			offset, whole := wholeOffset(b.K, first, g.Base)
			if whole {
				f.levels = append(f.levels, level{offset, g.Exp})
			}
			return whole
		})
		slices.SortFunc(f.levels, func(x, y level) int { return x.offset.Cmp(y.offset) })
		lowest := f.levels[0].offset
		for i := range f.levels {
			f.levels[i].offset = f.levels[i].offset.Sub(lowest)
		}
		f.minimal = field.PolysOver(b.K).Shift(first, b.K.FromRat(lowest.Neg()))
		f.adjoin(field.Root(b.K, f.minimal))
		f.gaps = f.separation(spectrum)
		families = append(families, f)
	}
	return families
}

// adjoin gives the family its field, and its Exponent there.
func (f *Family) adjoin(k field.Field, exponent field.Elem) {
	f.K, f.Exponent, f.block, f.basis = k, exponent, f.Block.Embed(k), field.Lazy(f.newBasis)
}

// wholeOffset returns the integer by which the roots of g exceed those of f, if there is one.
func wholeOffset(k field.Field, f, g field.Poly) (number.Rat, bool) {
	d, ring := f.Degree(), field.PolysOver(k)
	if g.Degree() != d {
		return number.Rat{}, false
	}
	sum, rational := k.Rat(k.Sub(f[d-1], g[d-1]))
	offset := sum.Div(number.Int(d))
	return offset, rational && offset.IsInt() && ring.Equal(ring.Shift(g, k.FromRat(offset)), f)
}

// separation says where no exponent of the family meets another of its block.
func (f *Family) separation(spectrum []field.PolyPower) (gaps field.Provisos) {
	if !field.HasParameters(f.K) {
		return gaps
	}
	ring := field.PolysOver(f.K)
	for _, l := range f.levels {
		exponent := f.K.Add(f.Exponent, f.K.FromRat(l.offset))
		for _, g := range spectrum {
			poly := field.Poly(field.EmbedAll(f.Block.K, f.K, g.Base))
			gap := ring.Eval(poly, exponent)
			if f.K.IsZero(gap) {
				gap = ring.Eval(ring.Diff(poly), exponent)
			}
			gaps = gaps.Nonzero(f.K, gap)
		}
	}
	return gaps
}

// size returns the number of solutions, without their conjugates.
func (f *Family) size() int {
	n := 0
	for _, l := range f.levels {
		n += l.multiplicity
	}
	return n
}

// Ramification returns the power of t that is of the order of z.
func (f *Family) Ramification() int { return f.problem.Ramification * f.block.Ramification }

// logDerivative returns θQ + Exponent.
func (f *Family) logDerivative() series.Series {
	return f.block.Shift.Scale(field.Int(f.K, -f.Ramification())).Add(series.Monomial(f.K, f.Exponent, 0))
}

// within fails if so many terms are more than a series may have.
func (f *Family) within(terms float64, what string) {
	work.Within(terms, min(f.K.Meter().Limits().Order, series.Exact/8), "order", what)
}

// frobenius returns N, and the U for which W = T U. The equation of the block is θU + U N = B U, where
// B is its matrix less the Exponent. It has one solution at each order but those of the levels.
func (f *Family) frobenius() (*recurrence, func(prec int) *series.Matrix) {
	k, b, m := f.K, f.block, f.size()
	last := f.levels[len(f.levels)-1].offset
	f.within(last.Float64(), "the difference of two exponents, which decides whether there is a logarithm,")
	r := &recurrence{nilpotent: matrix.Zero(k, m, m)}
	extend := func(prec int) *series.Matrix {
		a := b.A.Below(prec + 1).Scale(field.Int(k, f.Ramification()))
		r.op = operator{a.AddScalar(series.Monomial(k, f.Exponent, 0)), series.Identity(k, b.Size)}
		r.extend(prec)
		return series.NewMatrix(k, b.Size, m, 0, r.terms, prec)
	}
	born := 0
	for _, l := range f.levels {
		n, _ := l.offset.Int()
		extend(n)
		r.resonate(matrix.Span(born, born+l.multiplicity))
		born += l.multiplicity
	}
	return r, extend
}

// resonate adds a term at an order where the leading matrix P of a first order operator is singular.
// Its generalised kernel starts the given columns. The part of the right side in that kernel cannot
// be solved for, and enters N: that is how logarithms arise.
func (r *recurrence) resonate(columns []int) {
	n, k := len(r.terms), r.nilpotent.K
	leading := r.op.taylor(0, n, 0)
	if leading == nil {
		leading = matrix.Zero(k, len(columns), len(columns))
	}
	zero := field.PolyPower{Base: field.Poly{k.Zero(), k.One()}, Exp: len(columns)}
	kernel, dual := leading.PrimarySpace(zero).Form.Transpose(), leading.Transpose().PrimarySpace(zero).Form
	coordinates, _ := dual.Mul(kernel).Solve(dual)
	term, all := matrix.Zero(k, leading.Rows, r.nilpotent.Cols), matrix.Span(0, r.nilpotent.Cols)
	if right := r.rightSide(n); right != nil {
		obstruction := coordinates.Mul(right)
		term = cmp.Or(r.solve(leading.Add(kernel.Mul(coordinates)), right.Sub(kernel.Mul(obstruction)), n), term)
		r.nilpotent.Place(columns, all, obstruction)
	}
	r.nilpotent.Place(columns, columns, coordinates.Mul(leading).Mul(kernel).Neg())
	term.Place(matrix.Span(0, term.Rows), columns, kernel)
	r.terms = append(r.terms, term)
}
