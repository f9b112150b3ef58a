package spectra

import (
	"github.com/laurent/laurent/cas/internal/analysis/linear"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
)

// readNormalize reports whether the vectors are to have length 1, and returns the overlap that measures
// them, or nil for the plain length. Only a Hermitian overlap gives an inner product.
func readNormalize(c *command.Call, q question) (unit bool, metric [][]scalar.Scalar) {
	normalize := c.Text("normalize")
	if normalize != "first" && normalize != "unit" {
		c.Blame("normalize", `normalize must be "first" or "unit"`)
	}
	if normalize == "first" || q.overlap == nil {
		return normalize == "unit", nil
	}
	if linear.IsHermitian(c.Alg, q.overlap) {
		return true, q.overlap
	}
	c.Warn("the overlap is not Hermitian, so it measures no length. The vectors have dagger(v)*v == 1")
	return true, nil
}

// inner returns dagger(u)*S*v, where S is the metric or else the identity.
func (s *spectrum) inner(u, v []*expand.Series) *expand.Series {
	a := s.Alg
	var terms []*expand.Series
	for i := range u {
		conjugate := u[i].ConjAlongSide(a)
		if s.metric == nil {
			terms = append(terms, conjugate.Mul(a, v[i]))
			continue
		}
		for j, weight := range s.metric[i] {
			if !weight.IsPlainZero() {
				terms = append(terms, conjugate.Mul(a, v[j].MulScalar(a, weight)))
			}
		}
	}
	sum := terms[0]
	for _, term := range terms[1:] {
		sum = sum.Add(a, term)
	}
	return sum
}

// orthonormal is a step of Gram and Schmidt.
func (s *spectrum) orthonormal(v []*expand.Series, earlier []state) []*expand.Series {
	a := s.Alg
	for _, u := range earlier {
		overlap := s.inner(u.vector, v)
		for i := range v {
			v[i] = v[i].Sub(a, overlap.Mul(a, u.vector[i]))
		}
	}
	norm := s.inner(v, v)
	if s.metric != nil {
		s.requirePositive(norm)
	}
	factor := norm.Pow(a, scalar.Frac(-1, 2))
	return seq.Map(v, func(x *expand.Series) *expand.Series { return x.Mul(a, factor) })
}

// nullTerms is how far beyond the order a vector is followed for a first term of its length.
const nullTerms = 8

// requirePositive fails unless dagger(v)*S*v can be the square of a length.
func (s *spectrum) requirePositive(norm *expand.Series) {
	const wayOut = `so v cannot be given the length 1. Use normalize="first"`
	if norm.IsZero() {
		if prec, finite := norm.Precision(); finite && prec.Cmp(s.order.Add(number.Int(nullTerms))) < 0 {
			series.OutOfTerms()
		}
		s.Call.Blame("normalize", "dagger(v)*overlap*v is %s for an eigenvector v, "+wayOut,
			s.Call.Brief(s.shown(norm)))
	}
	lead, _ := norm.Leading(s.Alg)
	if !s.Alg.IsConstant(lead.Coeff) {
		s.Call.Positive(lead.Coeff)
	} else if s.Alg.Order(lead.Coeff, scalar.Scalar{}) < 0 {
		s.Call.Blame("normalize", "dagger(v)*overlap*v is negative for an eigenvector v, "+wayOut)
	}
}

// cut returns a component through the order. Where the overlap is singular at the point, a length may be
// small, and dividing by it costs terms.
func (s *spectrum) cut(x *expand.Series) *expand.Series {
	if prec, finite := x.Precision(); finite && prec.Cmp(s.order) <= 0 {
		series.OutOfTerms()
	}
	return x.Through(s.order)
}
