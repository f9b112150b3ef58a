package verify

import (
	"fmt"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
)

// An Eigenproblem is A v = λ v or, if it has Coeffs, the sum of Coeffs[i] λ^i v = 0.
type Eigenproblem struct {
	Place
	A      [][]scalar.Scalar
	Coeffs [][][]scalar.Scalar
}

// A pencil is an eigenproblem on some states that are coupled to no others. It finds on demand, and once,
// what does not depend on the level.
type pencil struct {
	Eigenproblem
	states    []int
	expansion *expand.Expansion // of the matrices of the whole problem, one above the other
	tables    []*table          // their terms on the states, through the power reached
	reached   number.Rat
	// start has the irreducible factors of the characteristic polynomial at the point. It is nil if a matrix
	// has a pole there, or an eigenvalue may.
	start func() []field.PolyPower
	exact func() *exactPencil

	components [][]int
	parts      map[string]*pencil
}

func (p Eigenproblem) matrices() [][][]scalar.Scalar {
	if p.Coeffs == nil {
		return [][][]scalar.Scalar{p.A}
	}
	return p.Coeffs
}

func (p Eigenproblem) whole() *pencil {
	p.Alg = p.Alg.Aside()
	n, stack := len(p.A), slices.Concat(p.matrices()...)
	whole := p.pencilOn(matrix.Span(0, n), expand.Matrix(p.Alg, stack, p.Symbol, p.At))
	pattern := matrix.Zero(whole.expansion.Frame.Field(), n, n)
	for i, row := range stack {
		for j, x := range row {
			if !x.IsPlainZero() {
				pattern.Set(i%n, j, pattern.K.One())
			}
		}
	}
	whole.components, whole.parts = matrix.Components(pattern), map[string]*pencil{fmt.Sprint(whole.states): whole}
	return whole
}

func (p Eigenproblem) pencilOn(states []int, x *expand.Expansion) *pencil {
	part := &pencil{Eigenproblem: p, states: states, expansion: x}
	part.start, part.exact = field.Lazy(part.findStart), field.Lazy(part.findExact)
	return part
}

// around returns the problem on the least set of uncoupled blocks that holds some vectors.
func (p *pencil) around(vectors [][]*expand.Series) *pencil {
	var states []int
	for _, component := range p.components {
		touches := func(v []*expand.Series) bool {
			return slices.ContainsFunc(component, func(i int) bool { return !v[i].IsZero() })
		}
		if slices.ContainsFunc(vectors, touches) {
			states = append(states, component...)
		}
	}
	slices.Sort(states)
	key := fmt.Sprint(states)
	if p.parts[key] == nil {
		p.parts[key] = p.pencilOn(states, p.expansion)
	}
	return p.parts[key]
}

// rowsOf returns the places of the states in the i-th matrix of the stack.
func (p *pencil) rowsOf(i int) []int {
	return seq.Map(p.states, func(state int) int { return i*len(p.A) + state })
}

// terms returns the matrices through a power, at least.
func (p *pencil) terms(order number.Rat) []*table {
	if p.tables == nil || order.Cmp(p.reached) > 0 {
		x := p.expansion
		stack := x.Source(x.Precision(order))
		p.tables, p.reached = nil, order
		for i := range p.matrices() {
			p.tables = append(p.tables, p.read(x.SeriesMatrix(stack.Select(p.rowsOf(i), p.states))...))
		}
	}
	return p.tables
}

func (p *pencil) findStart() []field.PolyPower {
	stack, n := p.expansion.Source(1), len(p.states)
	var coeffs []*matrix.Matrix
	for i := range p.matrices() {
		m := stack.Select(p.rowsOf(i), p.states)
		if m.Val < 0 {
			return nil
		}
		coeffs = append(coeffs, m.Coeff(0))
	}
	if p.Coeffs == nil {
		return coeffs[0].Spectrum()
	}
	degree := len(coeffs) - 1
	det := coeffs[degree].Det()
	if !field.Nonzero(stack.K, det) {
		return nil
	}
	p.suspect(p.expansion.Frame, det)
	shift := matrix.Identity(stack.K, n*degree).SelectRows(matrix.Span(n, n*degree))
	last := coeffs[degree].Inverse().Mul(matrix.Beside(coeffs[:degree]...)).Neg()
	return matrix.Stack(shift, last).Spectrum()
}

// count returns the number of finite eigenvalues.
func (p *pencil) count() int {
	switch {
	case p.Coeffs == nil:
		return len(p.states)
	case p.start() != nil:
		return len(p.states) * (len(p.Coeffs) - 1)
	}
	exact := p.exact()
	lead, _ := expand.Leading(p.Alg, exact.frame.Out(exact.charpoly.Lead()), p.Symbol, p.At)
	p.suspectScalar(lead.Coeff)
	return exact.charpoly.Degree()
}

// isConstant reports whether no matrix depends on the variable.
func (p *pencil) isConstant() bool {
	return !slices.ContainsFunc(slices.Concat(slices.Concat(p.matrices()...)...), func(x scalar.Scalar) bool {
		return p.Alg.Depends(x, p.Symbol)
	})
}

// quote writes an eigenvalue for a message. That of a constant matrix has no remainder.
func (p *pencil) quote(value *expand.Series) string {
	if p.isConstant() {
		return p.Alg.Brief(value.Coeff(p.Alg, number.Rat{}))
	}
	return p.Alg.Quote(value, quoted)
}
