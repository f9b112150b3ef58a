package closed

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/analysis/linear"
	"github.com/laurent/laurent/cas/internal/analysis/primary"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// A General solution is the Particular one plus any combination of the Basis. Each is a state F.
type General struct {
	Basis      [][]scalar.Scalar
	Particular []scalar.Scalar
	// Nonzero must not vanish for them to be defined. They may be dependent at further values of the parameters.
	Nonzero []scalar.Scalar
}

// A solver has a basis for the homogeneous part of an equation, and finds a solution for any forcing.
type solver struct {
	Basis [][]scalar.Scalar
	// Particular is for F' = M F + forcing. That of a scalar equation is zero but for its last entry.
	Particular func(forcing []scalar.Scalar) ([]scalar.Scalar, bool)
}

// Solve looks for the general solution of an equation, and proves it by substitution.
func Solve(a *scalar.Algebra, eq *equation.Equation) (*General, bool) {
	return newSearch(a, eq.Symbol, nil).general(eq)
}

func (s search) general(eq *equation.Equation) (*General, bool) {
	solver, found := s.solver(eq)
	if !found {
		return nil, false
	}
	g := &General{Basis: solver.Basis, Particular: make([]scalar.Scalar, len(eq.Rows))}
	if eq.IsForced() {
		if g.Particular, found = solver.Particular(eq.Forcing); !found {
			return nil, false
		}
	}
	s.TakeAssumptions() // only those of the proof matter
	fails := func(state []scalar.Scalar) bool { return !s.solves(eq.Homogeneous(), state) }
	if slices.ContainsFunc(g.Basis, fails) || !s.solves(eq, g.Particular) {
		return nil, false
	}
	g.Nonzero = Divisors(s.Algebra, s.x, append(slices.Concat(g.Basis...), g.Particular...)...)
	return g, true
}

// solves reports whether a state is proved to solve an equation.
func (s search) solves(eq *equation.Equation, state []scalar.Scalar) (proved bool) {
	work.Succeeds(func() {
		proved = !slices.ContainsFunc(eq.Residual(s.Algebra, state), func(f scalar.Scalar) bool { return !s.IsZero(f) })
	})
	return proved
}

func (s search) solver(eq *equation.Equation) (whole *solver, found bool) {
	work.Succeeds(func() {
		if eq.IsScalar() {
			whole = s.ofScalar(eq.Coeffs)
		} else {
			whole = s.ofBlocks(eq.Rows)
		}
	})
	return whole, whole != nil
}

func (s search) ofScalar(coeffs []scalar.Scalar) *solver {
	op, found := s.operator(coeffs)
	if !found {
		return nil
	}
	n := len(op.solutions)
	state := func(y scalar.Scalar) []scalar.Scalar { return s.derivatives(y, n) }
	return &solver{seq.Map(op.solutions, state), func(forcing []scalar.Scalar) ([]scalar.Scalar, bool) {
		y, found := op.particular(s.Mul(forcing[n-1], op.lead))
		return state(y), found
	}}
}

// ofBlocks solves a block triangular system from the blocks that no other drives.
func (s search) ofBlocks(rows [][]scalar.Scalar) *solver {
	sets := drivingOrder(rows)
	blocks := make([]*solver, len(sets))
	for k, set := range sets {
		if blocks[k] = s.ofBlock(seq.Map(pick(rows, set), func(row []scalar.Scalar) []scalar.Scalar {
			return pick(row, set)
		})); blocks[k] == nil {
			return nil
		}
	}
	// complete fills a state from one block on.
	complete := func(state, forcing []scalar.Scalar, first int) bool {
		for k := first; k < len(sets); k++ {
			own, found := blocks[k].Particular(seq.Map(sets[k], func(i int) scalar.Scalar {
				return s.Add(forcing[i], s.Dot(rows[i], state))
			}))
			if !found {
				return false
			}
			scatter(state, sets[k], own)
		}
		return true
	}
	whole := &solver{Particular: func(forcing []scalar.Scalar) (state []scalar.Scalar, found bool) {
		state = make([]scalar.Scalar, len(rows))
		work.Succeeds(func() { found = complete(state, forcing, 0) })
		return state, found
	}}
	for k, block := range blocks {
		for _, own := range block.Basis {
			state := make([]scalar.Scalar, len(rows))
			scatter(state, sets[k], own)
			if !complete(state, make([]scalar.Scalar, len(rows)), k+1) {
				return nil
			}
			whole.Basis = append(whole.Basis, state)
		}
	}
	return whole
}

// drivingOrder returns the sets of unknowns that drive each other, each after those that drive it.
func drivingOrder(rows [][]scalar.Scalar) (sorted [][]int) {
	sets := matrix.StrongComponents(len(rows), func(i, j int) bool { return !rows[i][j].IsPlainZero() })
	for len(sets) > 0 {
		k := slices.IndexFunc(sets, func(set []int) bool {
			others := slices.DeleteFunc(slices.Concat(sets...), func(j int) bool { return slices.Contains(set, j) })
			return !slices.ContainsFunc(set, func(i int) bool {
				return slices.ContainsFunc(others, func(j int) bool { return !rows[i][j].IsPlainZero() })
			})
		})
		sorted = append(sorted, sets[k])
		sets = slices.Delete(sets, k, k+1)
	}
	return sorted
}

func pick[T any](xs []T, places []int) []T { return seq.Map(places, func(i int) T { return xs[i] }) }

func scatter(state []scalar.Scalar, places []int, values []scalar.Scalar) {
	for k, i := range places {
		state[i] = values[k]
	}
}

// mostUncoupled is the largest block with varying entries for which a cyclic vector is tried.
const mostUncoupled = 4

func (s search) ofBlock(rows [][]scalar.Scalar) *solver {
	if len(rows) == 1 {
		return s.ofScalar([]scalar.Scalar{s.Neg(rows[0][0]), one})
	}
	if found := s.ofCommuting(rows); found != nil || len(rows) > mostUncoupled {
		return found
	}
	system := &equation.Equation{Symbol: s.x, Rows: rows}
	u := system.Uncouple(s.Algebra, unknown)
	inner := s.ofScalar(u.Coeffs)
	if inner == nil {
		return nil
	}
	back := func(state []scalar.Scalar) []scalar.Scalar { return equation.Product(s.Algebra, u.T, state) }
	return &solver{seq.Map(inner.Basis, back), func(forcing []scalar.Scalar) ([]scalar.Scalar, bool) {
		forced := system.WithForcing(forcing).Uncouple(s.Algebra, unknown)
		if !forced.IsForced() {
			return forced.Offset, true
		}
		state, found := inner.Particular(forced.Forcing)
		state = back(state)
		for i, f := range forced.Offset {
			state[i] = s.Add(state[i], f)
		}
		return state, found
	}}
}

// ofCommuting is for a function times a constant matrix, plus another function times the identity. Such a matrix
// commutes with its integral, whose exponential then solves the system.
func (s search) ofCommuting(rows [][]scalar.Scalar) *solver {
	shift, speed := rows[0][0], rows[0][1+slices.IndexFunc(rows[0][1:], func(f scalar.Scalar) bool {
		return !f.IsPlainZero()
	})]
	if !s.varies(speed) {
		speed = one
	}
	constant := seq.Map(rows, slices.Clone)
	for i, row := range constant {
		row[i] = s.Sub(row[i], shift)
	}
	constant = linear.Scaled(s.Algebra, constant, s.Inv(speed))
	if slices.ContainsFunc(slices.Concat(constant...), s.varies) {
		return nil
	}
	frame := s.Frame(slices.Concat(constant...)...)
	roots := s.Roots(s.FromCoeffs(frame.OutAll(frame.InRows(constant).Charpoly()), unknown), unknown)
	t, timed := s.integrate(speed)
	factor, found := s.exponential(shift)
	if slices.ContainsFunc(roots, s.hasIndexedRoot) || !timed || !found {
		return nil
	}
	const time = "the time"
	generic := primary.Exponential(s.Aside(), linear.Scaled(s.Algebra, constant, s.Symbol(time)))
	flow := func(t, factor scalar.Scalar) [][]scalar.Scalar {
		return seq.MapRows(generic, func(f scalar.Scalar) scalar.Scalar {
			return s.Mul(s.Subs(f, map[string]scalar.Scalar{time: t}), factor)
		})
	}
	forward := flow(t, factor)
	backward := field.Lazy(func() [][]scalar.Scalar { return flow(s.Neg(t), s.Inv(factor)) })
	return &solver{transposed(forward), func(forcing []scalar.Scalar) ([]scalar.Scalar, bool) {
		if !slices.ContainsFunc(forcing, func(f scalar.Scalar) bool { return !f.IsPlainZero() }) {
			return forcing, true
		}
		constants, found := s.integrals(equation.Product(s.Algebra, backward(), forcing))
		if !found {
			return nil, false
		}
		return equation.Product(s.Algebra, forward, constants), true
	}}
}
