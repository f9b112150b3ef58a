package verify

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
)

// QReduced checks A T = T form for an invertible T, and the θ polynomials. If d is the degree of the
// diagonal that clears the poles of form/t^s, then θ_s is the leading term of t^d det(form/t^s - X),
// and the form is reduced when that term is the constant one.
func (p Place) QReduced(a, t, form [][]scalar.Scalar, thetas []scalar.Scalar, variable string) {
	alg, n := p.Alg, len(a)
	frame := alg.Frame(slices.Concat(slices.Concat(a, t, form)...)...)
	transformation, reduced := value.MatrixIn(frame, t), value.MatrixIn(frame, form)
	p.invertible(frame, transformation)
	for _, x := range frame.OutAll(value.MatrixIn(frame, a).Mul(transformation).Sub(transformation.Mul(reduced)).Data) {
		if !alg.IsZero(x) {
			work.Fail("A*T - T*form should be zero, but has the entry %s", alg.Brief(x))
		}
	}
	charpoly := frame.OutAll(reduced.Charpoly())
	for s, theta := range thetas {
		degree, terms := p.clearingDegree(form, s), make([]scalar.Scalar, n+1)
		for i, c := range charpoly {
			terms[i] = alg.Mul(p.term(c, number.Int(s*(n-i)).Sub(degree)), scalar.Int(1-n%2*2))
		}
		if want := alg.FromCoeffs(terms, variable); alg.IsZero(want) || !alg.Equal(want, theta) {
			work.Fail("theta for s = %d should be %s, and not zero", s, alg.Brief(want))
		}
		p.require("a theta is zero", theta)
	}
}

// invertible checks a transformation, for all the values of the parameters that the provisos allow.
func (p Place) invertible(frame *scalar.Frame, t *matrix.Matrix) {
	det := t.Det()
	if !field.Nonzero(t.K, det) {
		work.Fail("T is singular")
	}
	p.require("T is singular", frame.Out(det))
}

// clearingDegree sums what the valuations of the columns fall short of s by.
func (p Place) clearingDegree(rows [][]scalar.Scalar, s int) (degree number.Rat) {
	for j := range rows {
		least := number.Int(s)
		for _, row := range rows {
			if lead, nonzero := expand.Leading(p.Alg, row[j], p.Symbol, p.At); nonzero && lead.Power.Cmp(least) < 0 {
				least = lead.Power
			}
		}
		degree = degree.Add(number.Int(s).Sub(least))
	}
	return degree
}
