package perturbations

import (
	"maps"
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/analysis/perturbation"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/command/claim"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/wkb"
	"github.com/laurent/laurent/cas/internal/verify"
	"github.com/laurent/laurent/cas/internal/work"
)

// check verifies the parts that an outer and an inner result share.
func (o *outer) check(v claim.Part) {
	solutions := v.Field("solutions").Exactly(len(o.Eq.Rows))
	for _, w := range o.waves() {
		own := map[int]claim.Part{}
		for i := range min(w.Branch.Size, len(solutions)) {
			own[i], solutions = solutions[0], solutions[1:]
		}
		w.check(v, own)
	}
	checker(v, o.Perturbed).Complete(
		seq.Map(o.Waves, func(w *perturbation.Wave) scalar.Scalar { return w.DQ().Truncate(o.Alg) }),
		seq.Map(o.Waves, func(w *perturbation.Wave) int { return w.Branch.Size }))
	if o.Eq.IsScalar() {
		checker(v, o.Perturbed).Apart(o.Eq.MonicCoeffs(o.Alg))
	}
	index, ok := v.Try("restraining_index")
	if ok && !work.Try(work.ErrUndecided, func() { index.Is(provedIndex(v, o.Alg, o.Eq.Centred(o.Alg, o.At), o.Eps)) }) {
		v.Unchecked(".restraining_index")
	}
}

// provedBranch proves a longer expansion of a wave, whose series have gone through a function, and returns it.
func provedBranch(p verify.Perturbed, w *perturbation.Wave, f func(*expand.Series) *expand.Series) verify.Branch {
	witness := w.Witness()
	b := verify.Branch{
		DQ:      f(w.Principal),
		U:       seq.MapRows(w.InEps(witness.U), f),
		B:       seq.MapRows(w.InEps(witness.B), f),
		Sources: seq.Map(witness.Sources, func(s wkb.Component) [2]int { return [2]int{s.Row, s.Derivative} }),
	}
	p.Branch(b)
	return b
}

// check verifies some of the solutions of a wave, which are given by their places in it. A part that refuses to
// be computed claims nothing.
func (w *wave) check(v claim.Part, solutions map[int]claim.Part) {
	a, p := w.Alg, checker(v, w.Perturbed)
	b := provedBranch(p, w.Wave, w.Continued)
	var leading [][]expand.Entry
	for _, i := range slices.Sorted(maps.Keys(solutions)) {
		s := solutions[i]
		if dq, ok := s.Try("dQ"); ok {
			dq.Is(b.DQ.Truncate(a))
		}
		if s.Has("logderivative") {
			p.LogDerivative(s.Field("logderivative").Series(), b, w.Call.Order("order"))
		}
		var q expand.Entry
		exponent, hasQ := s.Try("Q")
		if hasQ {
			q = w.checkExponent(p, exponent, b)
		}
		functions, isSeries := []scalar.Scalar{b.DQ.Truncate(a), q.Scalar}, q.Series != nil
		var components []*expand.Series
		if part, ok := s.Try("amplitude"); ok {
			m := w.Amplitudes()[i]
			witness := verify.Amplitude{Factor: m.Factor, Terms: m.Terms, Step: number.Frac(1, w.Steps())}
			leading, components = append(leading, p.Amplitude(b, witness)), seq.Map(w.components(part), claim.Part.Series)
			for j, component := range components {
				p.Shown(component, witness, j, w.Call.Order("order"))
			}
			functions = append(functions, m.Factor)
			for _, term := range slices.Concat(m.Terms...) {
				functions, isSeries = append(functions, term.Scalar), isSeries || term.Series != nil
			}
		}
		if formula, ok := s.Try("formula"); ok {
			for j, f := range w.components(formula) {
				p.Formula(f.Scalar(), q.Known(a), components[j])
			}
		}
		if exact, ok := s.Try("exact"); ok {
			exact.Is(hasQ && !isSeries && !slices.ContainsFunc(functions, w.HasNewIntegral))
		}
		w.checkSteady(v, functions)
	}
	if len(leading) == w.Branch.Size {
		p.Independent(leading)
	}
}

func (w *wave) checkExponent(p verify.Perturbed, part claim.Part, b verify.Branch) (q expand.Entry) {
	if q.Series, _ = part.Value().(*expand.Series); q.Series == nil {
		q.Scalar = part.Scalar()
	} else if prec, finite := q.Series.Precision(); finite && prec.Cmp(w.XOrder) <= 0 {
		part.Fail("has fewer terms than xorder asks for")
	}
	p.Integral(q, b.DQ.Truncate(w.Alg))
	return q
}

// components returns the one part of a scalar solution, or those of a vector.
func (w *wave) components(part claim.Part) []claim.Part {
	if w.Eq.IsScalar() {
		return []claim.Part{part}
	}
	return part.Exactly(len(w.Eq.Rows))
}

// checkSteady checks that no function leaves the branch that it has at the point.
func (w *wave) checkSteady(v claim.Part, functions []scalar.Scalar) {
	for _, f := range functions {
		if f.IsPlain() {
			continue
		}
		g := w.Line().Jumping(f)
		if g != nil && w.MayJump() {
			v.Unchecked("the branch of %s away from the point", w.Alg.Brief(w.Alg.Variable(g.Name)))
			return
		}
		if g != nil {
			work.Fail("%s may jump to another branch where the equation is regular", w.Alg.Brief(w.Alg.Variable(g.Name)))
		}
	}
}

// provedScales returns the exponents of an equation at each scale. The solver gives them, and each is proved.
func provedScales(v claim.Part, a *scalar.Algebra, eq *equation.Equation, eps string) verify.Scales {
	a = a.Aside()
	known := map[string][]verify.Exponent{}
	exponents := func(rho number.Rat) []verify.Exponent {
		if found, ok := known[rho.String()]; ok {
			return found
		}
		stretched := eq
		if !rho.IsZero() {
			stretched = eq.Stretched(a, eps, eq.Symbol, expand.Point{}, rho)
		}
		inner := perturbation.New(a, stretched, eps, func(...scalar.Scalar) {})
		p, waves := checker(v, inner), inner.Outer(expand.Point{}, number.Rat{}, number.Rat{}).Waves
		var found []verify.Exponent
		var proved []*wkb.Branch
		for _, w := range waves {
			if !slices.Contains(proved, w.Branch) { // the proof for one branch is that for its conjugates
				provedBranch(p, w, func(s *expand.Series) *expand.Series { return s })
			}
			proved = append(proved, w.Branch)
			found = append(found, verify.Exponent{Terms: w.Principal.Terms(a), Count: w.Branch.Size})
		}
		p.Complete(seq.Map(waves, func(w *perturbation.Wave) scalar.Scalar { return w.Principal.Truncate(a) }),
			seq.Map(found, func(e verify.Exponent) int { return e.Count }))
		known[rho.String()] = found
		return found
	}
	return verify.Scales{Perturbed: equationChecker(v, a, eq, eps), Exponents: exponents}
}

// provedIndex returns the restraining index at 0, from the scales of each set of coupled unknowns.
func provedIndex(v claim.Part, a *scalar.Algebra, eq *equation.Equation, eps string) (sigma number.Rat) {
	for _, part := range perturbation.Coupled(a, eq) {
		s := provedScales(v, a, part, eps)
		if s.IsOrdinary(func() []scalar.Scalar { return part.MonicCoeffs(a) }) {
			continue
		}
		scales := perturbation.New(a.Aside(), part, eps, func(...scalar.Scalar) {}).Scales().Stretchings(false)
		s.Changes(scales, 1)
		if len(scales) > 0 && scales[0].Inv().Neg().Cmp(sigma) < 0 {
			sigma = scales[0].Inv().Neg()
		}
	}
	return sigma
}

// systemRows reads a part that is an equation of some size in a variable.
func systemRows(part claim.Part, a *scalar.Algebra, variable string, size int) [][]scalar.Scalar {
	part.Field("variable").Is(a.Symbol(variable))
	rows := part.Field("matrix").Matrix(size, size)
	if !part.Has("coefficients") {
		return rows
	}
	coeffs := seq.Map(part.Field("coefficients").Exactly(size+1), claim.Part.Scalar)
	for j, c := range rows[size-1] {
		if a.IsZero(coeffs[size]) || !a.IsZero(a.Add(coeffs[j], a.Mul(c, coeffs[size]))) {
			part.Fail("has coefficients that do not give its matrix")
		}
	}
	return rows
}

// checkPolygon verifies the parts of an ε-polygon.
func checkPolygon(v claim.Part, p *perturbation.Perturbed, variable string) {
	slopes := claim.List(v.Field("slopes"), claim.Part.Rat)
	polynomials := seq.Map(v.Field("polynomials").Exactly(len(slopes)), func(f claim.Part) []scalar.Scalar {
		return p.Alg.NeedCoeffs(f.Scalar(), variable)
	})
	checker(v, p).Edges(p.Eq.MonicCoeffs(p.Alg), slopes, polynomials)
	lengths, vertices := v.Field("lengths").Exactly(len(slopes)), v.Field("vertices").Exactly(len(slopes)+1)
	place, height := len(p.Eq.Rows), number.Rat{}
	vertices[len(slopes)].Is([]number.Rat{number.Int(place), height})
	for i, slope := range slices.Backward(slopes) {
		length := len(polynomials[i]) - 1
		place, height = place-length, height.Sub(slope.Mul(number.Int(length)))
		lengths[i].Is(length)
		vertices[i].Is([]number.Rat{number.Int(place), height})
	}
	if slopes[0].IsZero() && !p.Eq.IsScalar() {
		v.Unchecked("the polynomial of the level edge, which depends on the gauge")
	}
	v.Invariants("slopes", "lengths")
}
