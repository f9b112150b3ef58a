package verify

import (
	"encoding/binary"
	"fmt"
	"maps"
	"slices"

	"github.com/laurent/laurent/cas/internal/expr/operator"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// Operators is a series of matrices of operators, by its terms from order 0 on.
type Operators []operator.Matrix

// OperatorChecks checks results on operators, by products of them alone.
type OperatorChecks struct{ operator.Ring }

func (c OperatorChecks) combine(x, y operator.Matrix, weight scalar.Scalar) operator.Matrix {
	return operator.NewMatrix(len(x), func(i, j int) *operator.Operator { return c.Add(x[i][j], c.Scale(y[i][j], weight)) })
}

// convolve returns term n of x*y. Terms that y lacks count as 0.
func (c OperatorChecks) convolve(n int, x, y Operators) operator.Matrix {
	var left, right []operator.Matrix
	for k := range min(n+1, len(y)) {
		left, right = append(left, x[n-k]), append(right, y[k])
	}
	return c.MatrixDot(len(x[0]), left, right, nil)
}

func (c OperatorChecks) times(x, y Operators) (product Operators) {
	for n := range x {
		product = append(product, c.convolve(n, x, y))
	}
	return product
}

func (c OperatorChecks) same(what string, n int, x, y operator.Matrix) {
	for i, row := range c.combine(x, y, scalar.Int(-1)) {
		for j, residual := range row {
			if !c.IsZero(residual) {
				place := ""
				if len(x) > 1 {
					place = fmt.Sprintf(" of entry [%d, %d]", i+1, j+1)
				}
				work.Fail("%s: term %d%s is off by %s", what, n, place, c.Brief(residual))
			}
		}
	}
}

// Rotation fails unless k is the block at some states of u⁻¹ h u, which has no term that the rule removes, and u
// starts from 1. It returns the gaps inside the block that u divides by.
func (c OperatorChecks) Rotation(h, k, u Operators, states []int, rule operator.Rule) (gaps []scalar.Scalar) {
	size := len(h[0])
	zero := operator.Projector(size, []int{})
	c.same("the rotation does not start from 1", 0, u[0], operator.Projector(size, nil))
	var whole Operators
	for n := range h {
		// U K = H U gives the next term of K, which is then seen to have only what it may.
		whole = append(whole, c.combine(c.convolve(n, h, u), c.convolve(n, u, whole), scalar.Int(-1)))
		c.same(".H is not what the rotation makes of H", n, k[n], whole[n].Select(states))
		with := func(fate operator.Fate) operator.Matrix {
			return operator.NewMatrix(size, func(i, j int) *operator.Operator {
				return c.Collect(slices.DeleteFunc(slices.Clone(whole[n][i][j].Terms), func(t operator.Term) bool {
					return rule(i, j, t.Factors) != fate
				}))
			})
		}
		c.same("the rotation leaves what it should remove", n, with(operator.Remove), zero)
		resonant := with(operator.ByEnergy)
		c.same("a term that is left changes the energy", n, c.MatrixMul(h[0], resonant), c.MatrixMul(resonant, h[0]))
	}
	inside := func(i int) bool { return states == nil || slices.Contains(states, i) }
	for _, term := range u {
		for i, row := range term {
			for j, x := range row {
				for _, t := range x.Terms {
					if one := t.Operator(); inside(i) && inside(j) && rule(i, j, t.Factors) != operator.Keep {
						gaps = append(gaps, c.ownGaps(one, c.Sub(c.Mul(h[0][i][i], one), c.Mul(one, h[0][j][j])))...)
					}
				}
			}
		}
	}
	return gaps
}

// Unitary fails if h is Hermitian and u is not unitary.
func (c OperatorChecks) Unitary(h, u Operators) {
	if !c.IsHermitian(h...) {
		return
	}
	adjoint := seq.Map(u, c.MatrixAdjoint)
	for n := 1; n < len(u); n++ {
		c.same("the rotation is not unitary", n, c.convolve(n, adjoint, u), operator.Projector(len(u[0]), []int{}))
	}
}

// Inverses fails unless two matrices are so.
func (c OperatorChecks) Inverses(x, y operator.Matrix) {
	c.same("the change of basis is not undone", 0, c.MatrixMul(x, y), operator.Projector(len(x), nil))
}

// ownGaps returns the divisors of a term that its commutator with H₀ has lost.
func (c OperatorChecks) ownGaps(term, commutator *operator.Operator) []scalar.Scalar {
	left := c.Divisors(commutator)
	return slices.DeleteFunc(c.Divisors(term), func(d scalar.Scalar) bool {
		return len(commutator.Terms) == 0 || slices.ContainsFunc(left, func(e scalar.Scalar) bool { return c.A.Same(d, e) })
	})
}

// Exponential fails unless u is exp(s), and s starts from 0.
func (c OperatorChecks) Exponential(s, u Operators) {
	size := len(s[0])
	zero := operator.Projector(size, []int{})
	c.same(".generator does not start from 0", 0, s[0], zero)
	sum, power, weight := slices.Clone(s), s, scalar.Int(1)
	sum[0] = operator.Projector(size, nil)
	for k := 2; k < len(s); k++ {
		power, weight = c.times(power, s), c.A.Div(weight, scalar.Int(k))
		for n := k; n < len(s); n++ {
			sum[n] = c.combine(sum[n], power[n], weight)
		}
	}
	for n := range s {
		c.same("exp(.generator) is not .U", n, sum[n], u[n])
	}
}

// An Occupied state is an entry of a vector. Its levels are counted from some occupations.
type Occupied = struct {
	Levels []int
	Value  scalar.Scalar
}

// Level fails unless a vector starts from the state with some occupations, and h takes it to itself times the energy.
// The vector is in the basis of Ring.Amplitude, with the signs of fermions counted from that state.
func (c OperatorChecks) Level(h []*operator.Operator, modes []*operator.Mode, start, energies []scalar.Scalar,
	vector [][]Occupied) {
	a := c.A
	if len(vector[0]) != 1 || slices.ContainsFunc(vector[0][0].Levels, func(level int) bool { return level != 0 }) ||
		a.IsZero(vector[0][0].Value) {
		work.Fail("the vector does not start from the state")
	}
	act := c.actor(modes, start)
	for n := range h {
		a.Meter().Report("verify", n, len(h)-1)
		sums := map[string]*[2][]scalar.Scalar{}
		add := func(levels []int, x, y scalar.Scalar) {
			key := levelsKey(levels)
			if sums[key] == nil {
				sums[key] = new([2][]scalar.Scalar)
			}
			sums[key][0], sums[key][1] = append(sums[key][0], x), append(sums[key][1], y)
		}
		for j := range n + 1 {
			negated := a.Neg(energies[j])
			for _, v := range vector[n-j] {
				add(v.Levels, negated, v.Value)
				for k := range h[j].Terms {
					if levels, amplitude := act(&h[j].Terms[k], v.Levels); !amplitude.IsPlainZero() {
						add(levels, amplitude, v.Value)
					}
				}
			}
		}
		for _, key := range slices.Sorted(maps.Keys(sums)) {
			if residual := a.Dot(sums[key][0], sums[key][1]); !a.IsZero(residual) {
				work.Fail("term %d of the energy leaves the residual %s", n, a.Brief(residual))
			}
		}
	}
}

func levelsKey(levels []int) string {
	var key []byte
	for _, level := range levels {
		key = binary.AppendVarint(key, int64(level))
	}
	return string(key)
}

// actor returns a function that applies a term to a state.
func (c OperatorChecks) actor(modes []*operator.Mode, start []scalar.Scalar) func(*operator.Term, []int) ([]int, scalar.Scalar) {
	type local struct {
		term   *operator.Term
		levels string
	}
	places, known := map[string]int{}, map[local]scalar.Scalar{}
	for i, m := range modes {
		places[m.Symbol] = i
	}
	return func(t *operator.Term, before []int) ([]int, scalar.Scalar) {
		c.A.Meter().Check()
		symbols, after, negative := operator.Numbers(c.A, t.Coeff), slices.Clone(before), false
		for _, f := range slices.Backward(t.Factors) {
			place := places[f.Mode.Symbol]
			for i, m := range modes[:place] {
				if f.Mode.Kind == operator.Fermion && f.Shift() != 0 && m.Kind == operator.Fermion && after[i] != 0 {
					negative = !negative
				}
			}
			after[place] += f.Shift()
			if n := f.Mode.States(); n > 0 && max(after[place], -after[place]) >= n {
				return nil, scalar.Scalar{}
			}
			symbols = append(symbols, f.Mode.Symbol)
		}
		key := local{t, levelsKey(seq.Map(symbols, func(symbol string) int { return before[places[symbol]] }))}
		amplitude, seen := known[key]
		if !seen {
			at := operator.Occupations{}
			for _, symbol := range symbols {
				at[symbol] = c.A.Add(start[places[symbol]], scalar.Int(before[places[symbol]]))
			}
			amplitude = c.Amplitude(*t, at)
			known[key] = amplitude
		}
		if negative {
			amplitude = c.A.Neg(amplitude)
		}
		return after, amplitude
	}
}
