package perturbation

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/reduce"
	"github.com/laurent/laurent/cas/internal/solver/wkb"
)

// A Block is one of the diagonal blocks of a split system.
type Block struct {
	Size int
	// Through returns its columns of the transformation, and the block itself, through an order.
	Through func(order number.Rat) (columns, block [][]*expand.Series)
}

// Split returns a transformation through an order, and the terms of the block diagonal system that it gives.
func (p *Perturbed) Split(order number.Rat) (t [][]*expand.Series, system [][]scalar.Scalar, blocks []Block) {
	n := len(p.Eq.Rows)
	t = make([][]*expand.Series, n)
	for _, b := range p.Problem.Split() {
		p.Assume(b.Gaps, b.Divisors)
		for _, frame := range p.Frame.Conjugates(b.K) {
			through := func(order number.Rat) (columns, block [][]*expand.Series) {
				last, _ := p.Power(order).Mul(number.Int(b.Ramification)).Floor().Int()
				out := func(m *series.Matrix) [][]*expand.Series {
					return expand.FromMatrix(frame, m, p.Eps, expand.Point{}, p.Ramification*b.Ramification)
				}
				return out(b.T.Below(last + 1)), out(b.A.Below(last + 1).AddScalar(b.Shift))
			}
			columns, block := through(order)
			for i := range t {
				t[i] = append(t[i], columns[i]...)
			}
			start := len(system)
			for _, entries := range p.known(block) {
				row := make([]scalar.Scalar, n)
				copy(row[start:], entries)
				system = append(system, row)
			}
			blocks = append(blocks, Block{b.Size, through})
		}
	}
	return t, system, blocks
}

// known returns the known terms of a matrix of series.
func (p *Perturbed) known(rows [][]*expand.Series) [][]scalar.Scalar {
	return seq.MapRows(rows, func(s *expand.Series) scalar.Scalar { return s.Truncate(p.Alg) })
}

// Resolve returns a transformation after which the leading matrix is a power of x times one that is not
// nilpotent at a turning point.
func (p *Perturbed) Resolve(at expand.Point) [][]scalar.Scalar {
	// The leading matrix in eps must have eigenvalues that can meet.
	b, edge := p.Problem.Start().Lead(reduce.Regular())
	if edge != nil {
		b = edge.Sheared()
	}
	p.Assume(b.Divisors)
	t := p.known(expand.FromMatrix(p.Frame, b.T(1), p.Eps, expand.Point{}, p.Ramification*b.Ramification))
	if edge == nil {
		return t
	}
	poles := b.A.Below(0)
	shear := p.unfold(poles.Coeff(poles.Val), at)
	frame := p.Alg.Frame(slices.Concat(slices.Concat(t, shear)...)...)
	return frame.OutRows(frame.InRows(t).Mul(frame.InRows(shear)))
}

// unfold returns the shear that resolves a leading matrix at a point. If all its eigenvalues meet
// there at a value other than 0, it is their differences that it brings out.
func (p *Perturbed) unfold(leading *matrix.Matrix, at expand.Point) [][]scalar.Scalar {
	k, n := leading.K, leading.Rows
	var best [][]scalar.Scalar
	var highest number.Rat
	traceless := leading.AddScalar(k.Mul(leading.Trace(), k.FromRat(number.Frac(-1, n))))
	for _, m := range []*matrix.Matrix{leading, traceless} {
		if m.Pow(n).IsZero() {
			continue
		}
		x := expand.Matrix(p.Alg, p.Frame.OutRows(m), p.Eq.Symbol, at)
		b, order := wkb.Unfold(x.Frame.Field(), n, x.Source)
		order = order.Div(number.Int(x.Ramification))
		if best == nil || order.Cmp(highest) > 0 {
			p.NoteNonzero(slices.Concat(x.Nonzero, x.Frame.OutAll(b.Divisors.In(b.K)))...)
			highest = order
			best = p.known(expand.FromMatrix(x.Frame, b.T(1), p.Eq.Symbol, at, x.Ramification*b.Ramification))
		}
	}
	return best
}
