package eigen

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/reduce"
)

// Spaces refines the families that Values returned for this order, until each eigenvalue is a single
// one at every order, and finds the eigenvectors through x^order. The i-th list refines the i-th
// family, and its values have the terms that tell them apart. A defective eigenvalue has fewer
// vectors than its multiplicity.
//
// The others are the families that were left out, if any. They are looked at only to account for the
// multiple roots of the characteristic polynomial.
func (p Problem) Spaces(families []*Family, order number.Rat, others ...*Family) [][]*Family {
	proof := newCertificate(p)
	groups, rest, far := p.separate(families, others, order, proof)
	ranks := p.nilpotentRanks(slices.Concat(groups...), rest, proof)
	spaces := make([][]*Family, len(groups))
	p.K.Meter().Parallel(len(groups), func(i int) {
		goal := reduce.Through(order)
		if len(groups[i]) > 1 || groups[i][0].Size < families[i].Multiplicity {
			goal = far
		}
		for _, b := range groups[i] {
			f := &Family{Multiplicity: b.Size, Conjugates: b.Conjugates(p.K), Ramification: b.Ramification,
				bud: b.Bud()}
			f.Provisos = b.Gaps.Union(b.Divisors)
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

// separate follows each family until every block has one eigenvalue, and returns the goal that took. That is
// so once every block has size 1, or there are as many blocks, with their conjugates, as distinct eigenvalues.
// The rest are the branches of the other families, which that count includes.
func (p Problem) separate(families, others []*Family, order number.Rat, proof *certificate) (
	groups [][]*reduce.Block, rest []reduce.Bud, goal reduce.Goal,
) {
	groups = seq.Map(families, func(f *Family) []*reduce.Block { return []*reduce.Block{f.bud.Block()} })
	rest = seq.Map(others, func(f *Family) reduce.Bud { return f.bud })
	question := "whether eigenvalues that agree through this order are equal at every order"
	goal = series.Retry(p.K.Meter(), 0, question, func(extra int) reduce.Goal {
		goal := reduce.Through(order.Add(number.Int(extra)))
		for i, group := range groups {
			groups[i] = slices.Concat(seq.Map(group, func(b *reduce.Block) []*reduce.Block {
				return b.Branches(goal)
			})...)
		}
		blocks := slices.Concat(groups...)
		if !slices.ContainsFunc(blocks, isMultiple) || 0 < p.Horizon && p.Horizon <= extra {
			return goal
		}
		if p.Horizon > 0 || !proof.worthAsking(extra) {
			series.OutOfTerms()
		}
		if p.count(blocks, rest) != proof.distinct() {
			rest = splitMultiple(rest, order.Add(number.Int(extra)))
		}
		if p.count(blocks, rest) != proof.distinct() {
			series.OutOfTerms()
		}
		return goal
	})
	return groups, rest, goal
}

func isMultiple(b *reduce.Block) bool { return b.Size > 1 }

// count returns the number of eigenvalues that some branches tell apart.
func (p Problem) count(blocks []*reduce.Block, buds []reduce.Bud) (found int) {
	for _, b := range blocks {
		found += b.Conjugates(p.K)
	}
	for _, bud := range buds {
		found += bud.Outline.Conjugates(p.K)
	}
	return found
}

// splitMultiple follows through a power the branches that hold several eigenvalues.
func splitMultiple(buds []reduce.Bud, power number.Rat) (finer []reduce.Bud) {
	for _, bud := range buds {
		if isMultiple(bud.Outline) {
			finer = append(finer, bud.Block().Buds(power)...)
		} else {
			finer = append(finer, bud)
		}
	}
	return finer
}

// nilpotentRanks returns the rank of A - λ on each block. A series shows only a lower bound for
// each, and the certificate their sum.
func (p Problem) nilpotentRanks(blocks []*reduce.Block, rest []reduce.Bud, proof *certificate) map[*reduce.Block]int {
	if !slices.ContainsFunc(blocks, isMultiple) || p.Horizon > 0 || proof.defect() == 0 {
		return nil
	}
	for _, bud := range rest {
		if isMultiple(bud.Outline) {
			blocks = append(blocks, bud.Block())
		}
	}
	return series.Retry(p.K.Meter(), 1, "how many eigenvectors a multiple eigenvalue has",
		func(prec int) map[*reduce.Block]int {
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
