package verify

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// An Eigenspace is a witness: one eigenvalue, with enough terms to tell it from the others, and a basis of its
// vectors. Each of those is 1 in its first component without a factor of the variable, where the others are 0.
type Eigenspace struct {
	Value        *expand.Series
	Multiplicity int
	Vectors      [][]*expand.Series
	Root         Root
}

// A Root is the value of an eigenspace before its field is given numbers. It is a series in a root of the variable
// of Base, over an extension of that field.
type Root struct {
	Base         *expand.Expansion
	Value        series.Series
	Ramification int
}

// A Level is an eigenspace that is proved.
type Level struct {
	Eigenspace
	// Ramification is the number of turns around the point that bring it back.
	Ramification int
	// Conjugates is their number.
	Conjugates int

	// The true value and vectors have the terms below these powers.
	valueProved, vectorsProved number.Rat
	pivots                     []int // the components that are 1
}

// prove finds how many terms of a witness are right. A small residual does not show that alone: for
// [[1, k], [k, 1]], a wrong term in a vector shows only at the next power.
func (p *pencil) prove(w Eigenspace) *Level {
	d := len(w.Vectors)
	if d == 0 || d > w.Multiplicity {
		work.Fail("an eigenvalue of multiplicity %d has %d eigenvectors", w.Multiplicity, d)
	}
	if d == w.Multiplicity {
		p = p.around(w.Vectors)
	}
	if len(p.states) == 0 {
		work.Fail("an eigenvector is zero")
	}
	value := p.read([]*expand.Series{w.Value})
	basis := p.read(seq.Map(w.Vectors, func(v []*expand.Series) []*expand.Series { return pick(v, p.states) })...)
	prec, pole := reach(value, basis)
	terms := p.terms(prec.Add(pole.Mul(number.Int(len(p.matrices()) - 1))))
	r := p.ringOf(append([]*table{value, basis}, terms...)...)
	s := substitution{pencil: p, ring: r, lambda: r.matrix(value).Entry(0, 0), v: r.matrix(basis).Transpose()}
	s.substitute(seq.Map(terms, r.matrix))
	level := &Level{Eigenspace: w, pivots: pick(p.states, s.pivots)}
	var loss, proved int
	if w.Multiplicity == 1 {
		loss, level.Conjugates = s.jacobianPole()
		proved = min(s.lambda.Prec, s.residual-loss)
	} else {
		loss, proved = s.kernelPole(w), s.lambda.Prec
	}
	level.valueProved = number.Frac(proved, r.ramification)
	level.vectorsProved = number.Frac(min(s.v.Prec, s.residual-loss), r.ramification)
	level.Ramification = p.expansion.Ramification
	for _, term := range value.terms[0] {
		level.Ramification = number.LCMInt(level.Ramification, int(term.Power.Den().Int64()))
	}
	if level.Conjugates == 0 {
		level.Conjugates = level.conjugates()
	}
	return level
}

// A substitution is a witness in its equation M(λ) v = 0.
type substitution struct {
	*pencil
	ring   *ring
	lambda series.Series
	v      *series.Matrix
	pivots []int
	m      *series.Matrix // M(λ)
	slope  *series.Matrix // M'(λ) v
	// residual is the precision to which M(λ) v is zero.
	residual int
	// curvature bounds from below the valuation of the derivatives of M, and is not positive.
	curvature int
}

func (s *substitution) substitute(coeffs []*series.Matrix) {
	k, d := s.v.K, s.v.Cols
	if s.v.Val == 0 && s.v.Prec > 0 {
		s.pivots = s.v.Coeff(0).Transpose().Pivots().Cols
	}
	if len(s.pivots) < d {
		work.Fail("the eigenvectors of one eigenvalue should be independent at the point, and have no pole")
	}
	s.ring.vanishes("the error in the leading components of the eigenvectors",
		s.v.SelectRows(s.pivots).Sub(series.Identity(k, d)))
	what := "A*v - value*v"
	if s.Coeffs == nil {
		s.m, s.slope = coeffs[0].AddScalar(s.lambda.Neg()), s.v.Neg()
	} else {
		what, s.m = "the residual of an eigenvector", coeffs[len(coeffs)-1]
		s.slope = series.ZeroMatrix(k, s.v.Rows, d, series.Exact)
		for i, coeff := range slices.Backward(coeffs[:len(coeffs)-1]) {
			s.curvature = min(s.curvature, coeffs[i+1].Val+i*min(0, s.lambda.Val))
			s.slope = s.slope.Times(s.lambda).Add(s.m.Mul(s.v))
			s.m = s.m.Times(s.lambda).Add(coeff)
		}
	}
	residual := s.m.Mul(s.v)
	s.ring.vanishes(what, residual)
	s.residual = residual.Prec
}

// others returns the columns of M at the components that are not fixed.
func (s *substitution) others() *series.Matrix {
	return s.m.SelectCols(matrix.Complement(s.pivots, s.m.Cols))
}

// jacobianPole returns the order s of the pole of the inverse Jacobian of M(λ) v. If the residual is beyond
// 2s, Newton's method converges to a simple eigenvalue and its vector, and changes only the terms from the
// residual's power less s on (Hensel's lemma). It also returns the number of conjugates, if that is plain.
func (s *substitution) jacobianPole() (pole, conjugates int) {
	if conjugates = s.simpleStart(); conjugates == 0 {
		var minor field.Elem
		pole, minor = lastPivot(series.Beside(s.others(), s.slope), s.m.Rows)
		s.suspect(s.ring.frame, minor)
	}
	if step := s.residual - pole; step <= 0 || step+s.curvature <= pole {
		series.OutOfTerms()
	}
	return pole, conjugates
}

// simpleStart returns the degree of the level's value at the point if no other has that value, and otherwise 0.
// The Jacobian is then invertible there, and no elimination is needed to see it.
func (s *substitution) simpleStart() (degree int) {
	if s.start() == nil || s.lambda.Val < 0 {
		return 0
	}
	frame := s.expansion.Frame
	start := s.ring.frame.Out(s.lambda.Coeff(0))
	factors := seq.Map(s.start(), func(f field.PolyPower) []scalar.Scalar { return frame.OutAll(f.Base) })
	joint := s.Alg.Frame(append(slices.Concat(factors...), start)...)
	polys, root := field.PolysOver(joint.Field()), joint.In(start)
	var gaps []field.Elem
	for i, coeffs := range factors {
		f := field.Poly(joint.InAll(coeffs))
		gap := polys.Eval(f, root)
		if !field.Nonzero(joint.Field(), gap) {
			if gap = polys.Eval(polys.Diff(f), root); s.start()[i].Exp > 1 || degree > 0 ||
				!field.Nonzero(joint.Field(), gap) {
				return 0
			}
			degree = f.Degree()
		}
		gaps = append(gaps, gap)
	}
	for _, gap := range gaps {
		s.suspect(joint, gap)
	}
	return degree
}

// kernelPole proves a multiple eigenvalue from the exact matrix. The pivots of M then show that it has no more
// vectors than the witness, and the last of them bounds how much the residual can hide.
func (s *substitution) kernelPole(w Eigenspace) int {
	if !s.hasLevel(w.Value, w.Multiplicity, s.v.Cols) {
		work.Fail("no eigenvalue of multiplicity %d with %d eigenvectors is %s", w.Multiplicity, s.v.Cols,
			s.quote(w.Value))
	}
	if s.v.Cols == s.m.Cols {
		return s.residual - s.v.Prec
	}
	pole, minor := lastPivot(s.others(), s.m.Cols-s.v.Cols)
	s.suspect(s.ring.frame, minor)
	return pole
}
