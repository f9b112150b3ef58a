// Package eigen expands the eigenvalues and eigenvectors of a matrix of series.
//
// The problem: for a square A(x), find λ(x) and v(x) with A v = λ v, as series in a fractional power
// of x. The method is the recursion of package reduce, under similarity. It works on the matrix, and
// reads only the terms that it needs. The characteristic polynomial has one use: no number of terms
// shows that two eigenvalues are equal at every order, and its count of distinct roots does.
//
// Source: Jeannerod and Maillard, "Using computer algebra to diagonalize some Kane matrices" (2000).
package eigen

import (
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/solver/reduce"
)

// A Problem is a square matrix of series in x.
type Problem struct {
	K    field.Field
	Size int
	A    series.Source
	// Exact returns the same matrix over a field that holds x. Where that field overlooks a relation
	// between functions, a question may stay undecided, but it is never answered wrongly.
	Exact func() *matrix.Matrix
	// Back, if not nil, multiplies each eigenvector before it is normalised. It must keep the vectors of one
	// eigenvalue independent.
	Back series.Source
	// Horizon, if positive, stands for an Exact that cannot be had. Eigenvalues that agree through so many orders
	// beyond the one asked for are then taken to be equal, with a vector for each. The caller must say so.
	Horizon int
	// Meeting, if not nil, is told the degree over K of each field that the work is about to enter.
	Meeting func(degree int)
}

func (p Problem) start() *reduce.Block {
	b := reduce.Start(p.K, p.Size, p.A, reduce.Action{})
	if p.Back != nil {
		// The basis of a block has no pole, and a power of x changes no eigenspace.
		pole := -p.Back.Below(0).Val
		b.T = p.Back.Then(-pole, func(t *series.Matrix) *series.Matrix { return t.Shift(pole) })
	}
	if p.Meeting != nil {
		b.Entering = func(k field.Field) { p.Meeting(field.RelativeDegree(p.K, k)) }
	}
	return b
}

// A Family is a set of conjugate eigenvalues. Each has the same multiplicity, as far as the order
// of the expansion tells eigenvalues apart.
type Family struct {
	Multiplicity int
	Conjugates   int
	// Ramification is the length of the cycles in which a turn around x = 0 permutes them.
	Ramification int
	// Each embedding of a sheet's field over that of the problem gives one of the eigenvalues.
	Sheets []*Sheet
	// Provisos are the gaps that were divided by.
	Provisos field.Provisos

	bud reduce.Bud
}

// Gaps are those of the Provisos that keep the eigenvalues apart from the others.
func (f *Family) Gaps() field.Provisos { return f.bud.Outline.Gaps }

// HermitianProvisos returns those that the values need through x^order, if the matrix is Hermitian.
func (f *Family) HermitianProvisos(order number.Rat) field.Provisos {
	return f.bud.Outline.HermitianGaps(reduce.Through(order).Precision(1))
}

// A Sheet holds one eigenvalue over an extension field.
type Sheet struct {
	K field.Field
	// Value is a series in x^(1/Ramification).
	Value        series.Series
	Ramification int
	// Vectors has a basis of the eigenspace as its columns, in the same variable. Only Spaces sets it.
	Vectors *series.Matrix
}

// Values returns the eigenvalues through x^order.
func (p Problem) Values(order number.Rat) []*Family { return p.values(p.start(), order) }

// values returns the eigenvalues of a block through x^order.
func (p Problem) values(b *reduce.Block, order number.Rat) []*Family {
	goal := reduce.Through(order)
	blocks := b.Branches(goal)
	families := make([]*Family, len(blocks))
	p.K.Meter().Parallel(len(blocks), func(i int) {
		families[i] = p.family(blocks[i].Bud(), func(sheet *reduce.Block) (series.Series, int) {
			return eigenvalue(sheet, goal)
		})
	})
	return families
}

// family describes a branch, given the way to find the value of a sheet and its ramification.
func (p Problem) family(bud reduce.Bud, valueOf func(sheet *reduce.Block) (series.Series, int)) *Family {
	b := bud.Outline
	f := &Family{Multiplicity: b.Size, Conjugates: b.Conjugates(p.K), Ramification: b.Ramification, Provisos: b.Gaps,
		bud: bud}
	for _, sheet := range b.Sheets() {
		value, e := valueOf(sheet)
		f.Sheets = append(f.Sheets, &Sheet{K: sheet.K, Value: value, Ramification: e})
	}
	return f
}

// eigenvalue returns what the eigenvalues of a finished block have in common, and the ramification
// of that series. They may part at a power between the last that was asked for and the next power
// of the block's variable, and then the error term must say so.
func eigenvalue(b *reduce.Block, goal reduce.Goal) (series.Series, int) {
	prec := goal.Precision(b.Ramification)
	if b.Size == 1 {
		return b.Mean(prec), b.Ramification
	}
	_, edge := b.Lead(reduce.Before(number.Frac(prec, b.Ramification)))
	if edge == nil {
		return b.Shift.Truncate(prec), b.Ramification
	}
	p, q, _ := edge.Slope.Words()
	return b.Shift.Ramify(b.K.One(), int(q)).Truncate(int(p)), b.Ramification * int(q)
}
