package ode

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/reduce"
)

// A Reduction is a polynomial T that leaves A with a pole of the least order, and a leading matrix
// of the given rank. Without a pole, that is the constant term.
type Reduction struct {
	T          *series.Matrix
	Pole, Rank int
	Provisos   field.Provisos
}

// Moser lowers the order of the pole, and then the rank of its leading matrix, as far as they go.
func (p *Problem) Moser() *Reduction {
	b := p.start().Moser()
	return newReduction(b, min(0, b.A.Below(0).Val+1))
}

// SuperReduce gives the super-irreducible form.
func (p *Problem) SuperReduce() *Reduction { return newReduction(p.start().SuperReduce(0), 0) }

// newReduction describes a block whose pencils are regular through the level top.
func newReduction(b *reduce.Block, top int) *Reduction {
	val := b.A.Below(0).Val
	leading := b.A.Below(val + 1).Coeff(val).Pivots()
	r := &Reduction{T: b.T(1), Pole: -val, Rank: len(leading.Cols), Provisos: b.Divisors.Nonzero(b.K, leading.Minor)}
	for level := val + 1; level <= top && field.HasParameters(b.K); level++ {
		r.Provisos = r.Provisos.Nonzero(b.K, leadingCoeffOfPencil(b.Pencil(level)))
	}
	return r
}

// leadingCoeffOfPencil returns that of det(n - λd), which is not zero, by differences of its values.
func leadingCoeffOfPencil(n, d *matrix.Matrix) field.Elem {
	k, values := n.K, make([]field.Elem, d.Rank()+1)
	for i := range values {
		values[i] = n.Sub(d.Scale(field.Int(k, i))).Det()
	}
	for {
		differences := make([]field.Elem, len(values)-1)
		for i := range differences {
			differences[i] = k.Sub(values[i+1], values[i])
		}
		if !slices.ContainsFunc(differences, func(c field.Elem) bool { return !k.IsZero(c) }) {
			return values[0]
		}
		values = differences
	}
}

// A Splitting is a T that makes the system block diagonal, with the matrix M.
type Splitting struct {
	T, M     series.Source
	Sizes    []int
	Provisos field.Provisos
}

// Split applies the splitting lemma once, to the first term of A that tells its eigenvalues apart
// over K. It reduces the system if none does. Without a pole, it splits by the exponents.
func (p *Problem) Split() *Splitting {
	b, shift := p.start(), series.Zero(p.K, series.Exact)
	for reduced := false; ; {
		val := b.A.Below(0).Val
		if val == 0 {
			return p.splitByExponents(b, shift)
		}
		spectrum := b.A.Below(val + 1).Coeff(val).Spectrum()
		switch root := spectrum[0].Base; {
		case len(spectrum) > 1 || root.Degree() > 1 || p.K.IsZero(root[0]) && reduced:
			return p.splitByEigenvalues(b.Split(val), shift)
		case p.K.IsZero(root[0]):
			b, reduced = b.Moser(), true
		default:
			term, rest := series.Monomial(p.K, root[0], val), *b
			rest.A = b.A.Then(0, func(a *series.Matrix) *series.Matrix { return a.AddScalar(term) })
			b, shift, reduced = &rest, shift.Sub(term), false
		}
	}
}

// A part is some columns of T, with their block of A.
type part struct{ t, a series.Source }

func (p *Problem) splitByEigenvalues(blocks []*reduce.Block, shift series.Series) *Splitting {
	var parts []part
	var provisos field.Provisos
	for _, b := range blocks {
		parts, provisos = append(parts, part{b.T, b.A}), provisos.Union(b.Gaps).Union(b.Divisors)
	}
	return p.join(parts, shift, provisos)
}

// splitByExponents is the rational normal form, but leaves the exponents where they are.
func (p *Problem) splitByExponents(b *reduce.Block, shift series.Series) *Splitting {
	shifted := *b
	shifted.Shift = shift
	var parts []part
	var provisos field.Provisos
	for _, f := range p.byExponents(&shifted) {
		for _, c := range f.simple(number.Rat{}).Chains() {
			parts, provisos = append(parts, part{c.T, c.Matrix().Source()}), provisos.Union(c.Provisos)
		}
	}
	return p.join(parts, series.Zero(p.K, series.Exact), provisos)
}

// join puts the parts in the order of their first states, so that T starts with the identity if the
// leading matrix was already split.
func (p *Problem) join(parts []part, shift series.Series, provisos field.Provisos) *Splitting {
	firstState := func(x part) int {
		column := x.t.Below(1).Coeff(0).Col(0)
		return slices.IndexFunc(append(column, p.K.One()), func(c field.Elem) bool { return !p.K.IsZero(c) })
	}
	slices.SortStableFunc(parts, func(x, y part) int { return firstState(x) - firstState(y) })
	s := &Splitting{Provisos: provisos}
	for _, x := range parts {
		s.Sizes = append(s.Sizes, x.t(1).Cols)
	}
	each := func(f func(part) *series.Matrix) []*series.Matrix {
		all := make([]*series.Matrix, len(parts))
		p.K.Meter().Parallel(len(parts), func(i int) { all[i] = f(parts[i]) })
		return all
	}
	s.T = func(prec int) *series.Matrix {
		return series.Beside(each(func(x part) *series.Matrix { return x.t.Below(max(1, prec)) })...).Truncate(prec)
	}
	s.M = func(prec int) *series.Matrix {
		blocks := each(func(x part) *series.Matrix { return x.a.Below(max(1, prec+p.lift())) })
		return p.systemMatrix(series.BlockDiagonal(blocks...).AddScalar(shift)).Truncate(prec)
	}
	return s
}

// Invertibility returns the provisos under which a transformation over k stays invertible. Its columns may be the
// coordinates of a vector over an extension, and nothing else keeps the conjugates of that vector independent.
func Invertibility(k field.Field, t func(prec int) *series.Matrix) field.Provisos {
	if !field.HasParameters(k) {
		return field.Provisos{}
	}
	return series.Retry(k.Meter(), 1, "whether T is invertible", func(prec int) field.Provisos {
		terms := t(prec).Truncate(prec)
		gauss := series.Gauss{Div: func(s, pivot series.Series) series.Series { return s.Div(pivot, series.Exact) }}
		for j := range terms.Cols {
			gauss.Rest = append(gauss.Rest, seq.Map(matrix.Span(0, terms.Rows), func(i int) series.Series {
				return terms.Entry(i, j)
			}))
		}
		det, left := gauss.Run(k, gauss.Least)
		if len(left) > 0 || det.IsZero() {
			series.OutOfTerms()
		}
		return field.Provisos{}.Nonzero(k, det.Coeff(det.Val))
	})
}
