package eigen

import (
	"github.com/laurent/laurent/cas/internal/arith/field"
)

// A certificate answers, from the exact matrix, the questions that no number of terms can settle.
// A relation that the exact field overlooks can only make its counts too high. The series give
// counts that are never too high, so when the two agree both are right.
type certificate struct {
	size int
	// distinct and nonzero count eigenvalues, the first without multiplicity and the second with it.
	distinct, nonzero func() int
	// defect is the number of eigenvectors that are missing.
	defect func() int
}

func newCertificate(p Problem) *certificate {
	exact := field.Lazy(p.Exact)
	charpoly := field.Lazy(func() field.Poly { return exact().Charpoly() })
	radical := field.Lazy(func() field.Poly {
		ring := field.PolysOver(exact().K)
		return ring.Quo(charpoly(), ring.GCD(charpoly(), ring.Diff(charpoly())))
	})
	return &certificate{
		size:     p.Size,
		distinct: func() int { return radical().Degree() },
		nonzero:  func() int { return p.Size - field.PolysOver(exact().K).Valuation(charpoly()) },
		// On the space of λ the radical is A - λ times an invertible matrix.
		defect: field.Lazy(func() int { return exact().Eval(radical()).Rank() }),
	}
}

// worthAsking weighs the cost of the characteristic polynomial against that of a few more terms.
func (c *certificate) worthAsking(extraTerms int) bool { return c.size <= 4+4*extraTerms }
