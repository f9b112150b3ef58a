package verify

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Perturbed system is F' = M F in the variable X. Its Place is the small parameter at 0.
type Perturbed struct {
	Place
	X string
	M [][]scalar.Scalar
	// Scalar says that M is a companion matrix, and that a solution is the first component of F.
	Scalar bool
}

// A Branch is the claim that exp(∫DQ) U H is a solution whenever H' = B H.
type Branch struct {
	DQ   *expand.Series // exact
	U, B [][]*expand.Series
	// Component j of H is the derivative of order Sources[j][1] of row Sources[j][0] of U H.
	Sources [][2]int
}

// Branch substitutes the claim into the system. Every term is exact in X.
func (p Perturbed) Branch(b Branch) {
	dq, u, regular := p.read([]*expand.Series{b.DQ}), p.read(b.U...), p.read(b.B...)
	prec, pole := reach(u, regular)
	if !pole.IsZero() {
		work.Fail("the amplitude has a pole in %s", p.Symbol)
	}
	if slices.ContainsFunc(dq.terms[0], func(t expand.Term) bool { return t.Power.Sign() >= 0 }) {
		work.Fail("the exponential part has a term that is no pole in %s", p.Symbol)
	}
	_, fast := reach(dq)
	m := p.expand(p.M, prec.Add(fast.Mul(number.Int(len(p.M)))))
	r := p.ringOf(dq, u, regular, m)
	basis, system := r.matrix(u), r.matrix(m)
	reduced := r.matrix(regular).AddScalar(r.matrix(dq).Entry(0, 0))
	derive := func(v *series.Matrix) *series.Matrix { return r.derivative(v, p.X).Add(v.Mul(reduced)) }
	if p.Scalar {
		layers := []*series.Matrix{basis}
		for len(layers) < len(p.M) {
			layers = append(layers, derive(layers[len(layers)-1]))
		}
		last := []int{len(layers) - 1}
		r.vanishes("the equation, with a solution put in,", derive(layers[last[0]]).Sub(system.SelectRows(last).Mul(series.Stack(layers...))))
		return
	}
	r.vanishes("F' - M*F", derive(basis).Sub(system.Mul(basis)))
}

func (r *ring) derivative(m *series.Matrix, symbol string) *series.Matrix {
	return m.MapEntries(m.K, r.frame.Derivation(symbol))
}

// An Amplitude is Factor times the vector whose coefficient of eps^(k*Step) is Terms[k].
type Amplitude struct {
	Factor scalar.Scalar
	Terms  [][]expand.Entry
	Step   number.Rat
}

// Amplitude checks that m is one of the U H of a branch, and returns the leading term of its H over its factor.
// Entries that are series in X are checked as far as they are known.
func (p Perturbed) Amplitude(b Branch, m Amplitude) (leading []expand.Entry) {
	a, rate, terms, step := p.Alg, p.logDerivative(m.Factor, b), m.Terms, m.Step
	derive := func(e expand.Entry) expand.Entry { return e.Diff(a, p.X).Add(a, e.Times(a, rate)) }
	var h [][]expand.Entry
	// minus subtracts from e the term k of a row of series times H.
	minus := func(e expand.Entry, row []*expand.Series, k int) expand.Entry {
		for n := range k + 1 {
			for j, s := range row {
				e = e.Add(a, h[n][j].Times(a, a.Neg(s.Coeff(a, step.Mul(number.Int(k-n))))))
			}
		}
		return e
	}
	for k, term := range terms {
		h = append(h, make([]expand.Entry, len(b.Sources)))
		for j, source := range b.Sources {
			h[k][j] = term[source[0]]
			for range source[1] {
				h[k][j] = derive(h[k][j])
			}
		}
		for j, row := range b.B {
			p.entryVanishes("the transport equation of the amplitude", minus(derive(h[k][j]), row, k))
		}
		for i, row := range b.U {
			p.entryVanishes("the part of the amplitude outside its branch", minus(term[i], row, k))
		}
	}
	return h[0]
}

// logDerivative returns f'/f. A division by nested roots is costly, so there it first tries the diagonal of B.
func (p Perturbed) logDerivative(f scalar.Scalar, b Branch) scalar.Scalar {
	a := p.Alg
	if a.IsZero(f) {
		work.Fail("an amplitude is zero")
	}
	derivative := a.Diff(f, p.X)
	if slices.ContainsFunc(f.Variables(), func(name string) bool { return a.Generator(name).IsAlgebraic() && !a.Generator(name).Arg.IsPlain() }) {
		for j, row := range b.B {
			if rate := row[j].Coeff(a, number.Rat{}); a.Same(derivative, a.Mul(rate, f)) {
				return rate
			}
		}
	}
	return a.Div(derivative, f)
}

// Integral checks that q is an antiderivative of dq.
func (p Perturbed) Integral(q expand.Entry, dq scalar.Scalar) {
	p.entryVanishes("Q' - dQ", q.Diff(p.Alg, p.X).Add(p.Alg, expand.Entry{Scalar: p.Alg.Neg(dq)}))
}

func (p Perturbed) entryVanishes(what string, e expand.Entry) {
	if residual := e.Known(p.Alg); !p.Alg.IsZero(residual) {
		work.Fail("%s should be zero, but it is %s", what, p.Alg.Brief(residual))
	}
}

// Complete checks that branches with distinct exponents have as many solutions as the system, and
// Liouville's formula: their exponents add up to the pole of the trace of M.
func (p Perturbed) Complete(exponents []scalar.Scalar, sizes []int) {
	a, count := p.Alg, 0
	var terms []scalar.Scalar
	for i, dq := range exponents {
		if slices.ContainsFunc(exponents[:i], func(other scalar.Scalar) bool { return a.Same(dq, other) }) {
			work.Fail("two branches have the exponent %s", a.Brief(dq))
		}
		count, terms = count+sizes[i], append(terms, a.Mul(dq, scalar.Int(-sizes[i])))
	}
	if count != len(p.M) {
		work.Fail("there are %d solutions, but the system has size %d", count, len(p.M))
	}
	// Indexed roots of one polynomial would meet in its splitting field.
	if slices.ContainsFunc(terms, p.hasLongRoot) {
		return
	}
	for i, row := range p.M {
		terms = append(terms, row[i])
	}
	if lead, nonzero := expand.Leading(a, a.Sum(terms), p.Symbol, p.At); nonzero && lead.Power.Sign() < 0 {
		work.Fail("the exponents should add up to the pole of the trace, but they differ from it by %s at the power %v", a.Brief(lead.Coeff), lead.Power)
	}
}

func (p Perturbed) hasLongRoot(x scalar.Scalar) bool {
	return slices.ContainsFunc(x.Variables(), func(name string) bool { return len(p.Alg.Generator(name).Coeffs) > 4 })
}

// Invariant checks that M T - T' = T B, where T has no more columns than M.
func (p Perturbed) Invariant(t, b [][]*expand.Series) {
	basis, block := p.read(t...), p.read(b...)
	prec, _ := reach(basis, block)
	m := p.expand(p.M, prec)
	r := p.ringOf(basis, block, m)
	u := r.matrix(basis)
	r.vanishes("M*T - T' - T*B", r.matrix(m).Mul(u).Sub(r.derivative(u, p.X)).Sub(u.Mul(r.matrix(block))))
}

// Gauge checks exactly that the invertible t takes M to b.
func (p Perturbed) Gauge(t, b [][]scalar.Scalar) {
	frame := p.Alg.Frame(slices.Concat(slices.Concat(p.M, t, b)...)...)
	k := frame.Field()
	in := func(rows [][]scalar.Scalar) *matrix.Matrix {
		return matrix.New(k, len(rows), len(rows), func(i, j int) field.Elem { return frame.In(rows[i][j]) })
	}
	u := in(t)
	det := u.Det()
	if !field.Nonzero(k, det) {
		work.Fail("T is singular")
	}
	p.require("T is singular", frame.Out(det))
	for _, c := range in(p.M).Mul(u).Sub(u.Map(k, frame.Derivation(p.X))).Sub(u.Mul(in(b))).Data {
		p.entryVanishes("each entry of M*T - T' - T*B", expand.Entry{Scalar: frame.Out(c)})
	}
}
