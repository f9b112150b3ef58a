package eigen

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/solver/reduce"
)

// Spaces refines the families that Values returned for this order, until each eigenvalue is a single
// one at every order, and finds the eigenvectors through x^order. The i-th list refines the i-th
// family, and its values have the terms that tell them apart. A defective eigenvalue has fewer
// vectors than its multiplicity.
func (p Problem) Spaces(families []*Family, order number.Rat) [][]*Family {
	proof := newCertificate(p)
	groups, far := p.separate(families, order, proof)
	ranks := p.nilpotentRanks(slices.Concat(groups...), proof)
	spaces := make([][]*Family, len(groups))
	p.K.Meter().Parallel(len(groups), func(i int) {
		goal := reduce.Through(order)
		if len(groups[i]) > 1 || groups[i][0].Size < families[i].Multiplicity {
			goal = far
		}
		for _, b := range groups[i] {
			f := &Family{Multiplicity: b.Size, Ramification: b.Ramification, Provisos: b.Gaps.Union(b.Divisors), block: b}
			for _, sheet := range b.Sheets() {
				vectors, divisors := eigenvectors(sheet, ranks[b], reduce.Through(order))
				value := sheet.Mean(goal.Precision(b.Ramification))
				f.Sheets = append(f.Sheets, &Sheet{sheet.K, value, b.Ramification, vectors})
				f.Provisos = f.Provisos.Union(divisors)
			}
			spaces[i] = append(spaces[i], f)
		}
	})
	return spaces
}

// separate follows each family until every block has one eigenvalue, and returns the goal that took.
// That is so once there are as many blocks, with their conjugates, as distinct eigenvalues.
func (p Problem) separate(families []*Family, order number.Rat, proof *certificate) ([][]*reduce.Block, reduce.Goal) {
	groups := make([][]*reduce.Block, len(families))
	for i, f := range families {
		groups[i] = []*reduce.Block{f.block}
	}
	question := "whether eigenvalues that agree through this order are equal at every order"
	goal := series.Retry(p.K.Meter(), 0, question, func(extra int) reduce.Goal {
		goal, found := reduce.Through(order.Add(number.Int(extra))), 0
		for i, group := range groups {
			groups[i] = nil
			for _, b := range group {
				groups[i] = append(groups[i], b.Branches(goal)...)
			}
			for _, b := range groups[i] {
				found += b.Conjugates(p.K)
			}
		}
		if found < p.Size && !(proof.worthAsking(extra) && found == proof.distinct()) {
			series.OutOfTerms()
		}
		return goal
	})
	return groups, goal
}

// nilpotentRanks returns the rank of A - λ on each block. A series shows only a lower bound for
// each, and the certificate their sum.
func (p Problem) nilpotentRanks(blocks []*reduce.Block, proof *certificate) map[*reduce.Block]int {
	if !slices.ContainsFunc(blocks, func(b *reduce.Block) bool { return b.Size > 1 }) || proof.defect() == 0 {
		return nil
	}
	return series.Retry(p.K.Meter(), 1, "how many eigenvectors a multiple eigenvalue has", func(prec int) map[*reduce.Block]int {
		ranks, total := map[*reduce.Block]int{}, 0
		for _, b := range blocks {
			ranks[b] = nilpotentPart(b, prec*b.Ramification).Eliminate(b.Size).Pivots.Cols
			total += ranks[b] * b.Conjugates(p.K)
		}
		if total != proof.defect() {
			series.OutOfTerms()
		}
		return ranks
	})
}

// nilpotentPart returns A less its one eigenvalue, below t^prec.
func nilpotentPart(b *reduce.Block, prec int) *series.Matrix {
	return b.A.Below(prec).AddScalar(b.Shift.Sub(b.Mean(prec)))
}

// eigenvectors returns the eigenspace of a block with one eigenvalue, in echelon form.
func eigenvectors(b *reduce.Block, rank int, goal reduce.Goal) (*series.Matrix, field.Provisos) {
	want := max(1, goal.Precision(b.Ramification))
	var divisors field.Provisos
	vectors := series.Retry(b.K.Meter(), want, "the leading terms of an eigenvector", func(prec int) *series.Matrix {
		span := b.T.Below(prec)
		var kernelDivisors field.Provisos
		if rank > 0 {
			e := series.Stack(nilpotentPart(b, prec), series.Identity(b.K, b.Size)).Eliminate(b.Size)
			if e.Pivots.Cols < rank {
				series.OutOfTerms()
			}
			span, kernelDivisors = span.Mul(e.Rest.SelectRows(matrix.Span(b.Size, 2*b.Size))), e.Divisors
		}
		basis, pivots := span.ColumnEchelon()
		divisors = kernelDivisors.Union(pivots)
		return basis.Known(want)
	})
	return vectors, divisors
}
