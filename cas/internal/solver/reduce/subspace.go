package reduce

import (
	"slices"
	"sync"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/series"
)

// A subspace solves A U - δU = U B term by term, where the rows of U at some states are the identity.
// For one state and similarity this is the recursion of Rayleigh and Schrödinger.
//
// Count terms from the leading one, and let R gather what is known at order n:
//
//	A_0 U_n - U_n B_0 - U_0 B_n = R.
//
// The rows at the states give B_n from U_n, and the others are then a Sylvester equation for U_n.
type subspace struct {
	parent *Block
	val    int
	// Others are the states outside the subspace that are coupled to it.
	states, others []int
	coupling       *matrix.Matrix // A_0 from the others to the states, or nil
	tilt           *matrix.Matrix // U_0 at the others, or nil
	sylvester      sylvester

	mu      sync.Mutex
	u, b    terms
	stretch series.Stretch
}

// A sylvester solves the equation for U_n at the other states.
type sylvester interface {
	Solve(r *matrix.Matrix) *matrix.Matrix
	Gaps() field.Provisos
	Weights() []*matrix.Matrix
}

// A simpleRoot is a sylvester for one state. It solves in the whole space, with that state first, and
// then takes away the multiple of the eigenvector that clears it.
type simpleRoot struct {
	*matrix.SimpleRoot
	tilt *matrix.Matrix
}

func (s simpleRoot) Solve(r *matrix.Matrix) *matrix.Matrix {
	x := s.SimpleRoot.Solve(matrix.Stack(matrix.Zero(r.K, 1, 1), r))
	return x.SelectRows(matrix.Span(1, x.Rows)).Sub(s.tilt.Mul(x.SelectRows([]int{0})))
}

func (simpleRoot) Weights() []*matrix.Matrix { return nil }

// terms holds the coefficients of a series, nil for zero, with and without the powers of the stretch.
type terms struct{ stretched, plain []*matrix.Matrix }

func newSubspace(parent *Block, val int, basis *matrix.Matrix, states []int) *subspace {
	leading := parent.A(val + 1).Coeff(val)
	s := &subspace{parent: parent, val: val, states: states}
	s.others = slices.DeleteFunc(matrix.Complement(states, parent.Size), func(i int) bool {
		return !slices.ContainsFunc(states, func(j int) bool { return parent.groups[i] == parent.groups[j] })
	})
	inside, outside := leading.SelectRows(states).Mul(basis), leading.Select(s.others, s.others)
	s.u.stretched, s.b.stretched = []*matrix.Matrix{basis}, []*matrix.Matrix{inside}
	s.coupling, s.tilt = series.OrNil(leading.Select(states, s.others)), series.OrNil(basis.SelectRows(s.others))
	if s.coupling != nil && s.tilt != nil {
		if all := slices.Concat(states, s.others); len(states) == 1 {
			if root := matrix.NewSimpleRoot(leading.Select(all, all), inside.At(0, 0)); root != nil {
				s.sylvester = simpleRoot{root, s.tilt}
				return s
			}
		}
		outside = outside.Sub(s.tilt.Mul(s.coupling))
	}
	s.sylvester = matrix.NewSylvester(outside, inside)
	return s
}

// expand returns the first count terms of s.u or s.b.
func (s *subspace) expand(count int, of *terms) *series.Matrix {
	s.mu.Lock()
	defer s.mu.Unlock()
	k := s.parent.K
	if count > len(s.u.stretched) {
		a := s.parent.A.Below(s.val + count).Shift(-s.val)
		if len(s.u.stretched) == 1 {
			s.stretch = s.chooseStretch(a)
		}
		for n := len(s.u.stretched); n < count; n++ {
			k.Meter().Report("series terms", n, count)
			u, b := s.solve(s.known(a, n))
			s.u.stretched, s.b.stretched = append(s.u.stretched, u), append(s.b.stretched, b)
		}
	}
	for n := len(of.plain); n < count; n++ {
		of.plain = append(of.plain, s.stretch.Undo(of.stretched[n], n))
	}
	return series.NewMatrix(k, of.stretched[0].Rows, len(s.states), 0, of.plain, count)
}

// chooseStretch allows for one division by the gaps at each order, or for two if B_n depends on U_n.
func (s *subspace) chooseStretch(a *series.Matrix) series.Stretch {
	steps := [][]*matrix.Matrix{s.sylvester.Weights(), {s.tilt}}
	if s.coupling != nil {
		steps = append(steps, s.sylvester.Weights(), []*matrix.Matrix{s.coupling})
	}
	return series.NewStretch(a, steps...)
}

// known returns R at order n, or nil for zero.
func (s *subspace) known(a *series.Matrix, n int) *matrix.Matrix {
	u, b := s.u.stretched, s.b.stretched
	var pushed, pulled series.Products
	for j := 1; j <= min(n, a.End()-1); j++ {
		if c := a.Term(j); c != nil {
			pushed.Add(c, s.stretch.Apply(u[n-j], j))
		}
	}
	for j := 1; j < n; j++ {
		pulled.Add(u[n-j], b[j])
	}
	moved := pushed.Sum()
	if m := n + s.val; s.val < 0 && m >= 0 {
		moved = series.Difference(moved, s.stretch.Apply(s.parent.Action.onTerm(m, u[m]), -s.val))
	}
	return series.Difference(pulled.Sum(), moved)
}

// solve returns U_n and B_n, given R.
func (s *subspace) solve(r *matrix.Matrix) (u, b *matrix.Matrix) {
	if r == nil {
		return nil, nil
	}
	inside, outside := r.SelectRows(s.states), r.SelectRows(s.others)
	if s.tilt != nil {
		outside = outside.Sub(s.tilt.Mul(inside))
	}
	x := s.sylvester.Solve(outside)
	if s.coupling != nil {
		inside = inside.Sub(s.coupling.Mul(x))
	}
	u = matrix.Zero(r.K, r.Rows, r.Cols)
	u.Place(s.others, matrix.Span(0, r.Cols), x)
	return series.OrNil(u), series.OrNil(inside.Neg())
}
