package reduce

import (
	"github.com/laurent/laurent/cas/internal/arith/field"
)

// A step is one splitting on the way to a block.
type step struct {
	*subspace
	gaps   field.Provisos
	before *step
}

// HermitianGaps returns what the eigenvalues of a block need below t^prec, if the matrix that the recursion
// started from is Hermitian. That may be much less than the Gaps.
//
// If the columns of U are independent and A U - U B = O(t^prec), a Hermitian A has eigenvalues that close to
// those of B. So where the terms of U that this needs have no pole, it does no harm that a gap closes. A
// splitting at the last power needs nothing, since the eigenvalues of its leading matrix are continuous.
func (b *Block) HermitianGaps(prec int) field.Provisos {
	needed, _ := b.lastStep.needs(prec)
	return needed
}

// needs also reports whether the bases so far have poles only where a needed gap closes.
func (s *step) needs(prec int) (needed field.Provisos, regular bool) {
	if s == nil {
		return needed, true
	}
	needed, regular = s.before.needs(prec)
	if prec-s.val <= 1 || s.gaps.Within(needed) && s.tilt == nil {
		return needed, regular
	}
	all := needed.Union(s.gaps)
	if regular {
		if poles := s.expand(prec-s.val, &s.u).Defined(prec - s.val - 1); poles.Within(all) {
			return needed.Union(poles), true
		}
	}
	return all, false
}
