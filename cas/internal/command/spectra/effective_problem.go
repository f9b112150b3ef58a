package spectra

import (
	"fmt"
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/linear"
	"github.com/laurent/laurent/cas/internal/analysis/subspace"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/effective"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/verify"
	"github.com/laurent/laurent/cas/internal/work"
)

// A separation is what a call of effective asks for. Nothing in it is expanded yet.
type separation struct {
	// The call of the grading is the one at work, which may be a later one of transform. asked is that of effective.
	grading
	asked *command.Call
	ends  value.Truncation
	// overlap is nil if there is none.
	rows, overlap [][]scalar.Scalar
	// by names the argument that gives the subspace. If there is none, the subspace is that of all the states.
	by      string
	states  []int
	places  []int
	vectors [][]scalar.Scalar
	// hermitian tells whether H and the overlap are, and the point is real.
	hermitian func() bool
	first     func() *firstTerms
}

func readSeparation(c *command.Call) *separation {
	s := &separation{asked: c, rows: c.Matrix("H"), ends: adapt.Truncation(c, "k")}
	s.grading = newGrading(c, s.ends.Symbols)
	s.ends.At, s.hermitian, s.first = s.points, field.Lazy(s.isHermitian), field.Lazy(s.expandFirst)
	n := len(s.rows)
	if c.Has("overlap") {
		if s.overlap = c.Matrix("overlap"); len(s.overlap) != n {
			c.Blame("overlap", "the overlap is %dx%[1]d, but H is %dx%[2]d. They must have one size", len(s.overlap), n)
		}
	}
	s.by = adapt.ChosenBy(c)
	switch s.by {
	case "":
		s.states = matrix.Span(0, n)
	case "states":
		s.states = readStates(c, n)
	case "subspace":
		s.vectors = adapt.Vectors(c, n, s.ends.Symbols)
	case "levels":
		s.places = adapt.Places(c, n)
	}
	return s
}

// choosesBasis reports whether the subspace is given otherwise than by states.
func (s *separation) choosesBasis() bool { return s.states == nil }

// readStates returns the states, counted from 0.
func readStates(c *command.Call, n int) []int { return adapt.States(c, "states", c.Value("states"), n) }

func (s *separation) isHermitian() (hermitian bool) {
	a := s.c.Alg.Aside()
	work.Try(work.ErrUndecided, func() {
		hermitian = linear.IsHermitian(a, s.rows) && (s.overlap == nil || linear.IsHermitian(a, s.overlap)) &&
			!slices.ContainsFunc(s.points, func(at expand.Point) bool { return !a.Equal(at.Value, a.Conj(at.Value)) })
	})
	return hermitian
}

// stack returns H, and then the overlap if there is one.
func (s *separation) stack() stack {
	if s.overlap == nil {
		return stack{{"H", s.rows}}
	}
	return stack{{"H", s.rows}, {"overlap", s.overlap}}
}

// target returns the argument near. If H has a pole, the levels are multiples of the same power, and so is this.
func (s *separation) target(val int) scalar.Scalar {
	target := s.c.Scalar("near")
	if !s.holdsParameter([][]scalar.Scalar{{target}}) && val == 0 {
		return target
	}
	if val == 0 {
		s.c.Blame("near", "near= is compared with the levels at order 0, so it must not depend on a small parameter")
	}
	power := s.at.Oriented(number.Int(val))
	coeff, _ := expand.Coeff(s.c.Alg, target, s.symbol, s.at, power)
	if s.at.Flips(number.Int(val)) {
		return s.c.Alg.Neg(coeff)
	}
	return coeff
}

// noun returns the word for one of so many vectors of the subspace, and the numbers that the user knows them by.
func (s *separation) noun(count int) (noun string, numbers []int) {
	noun, numbers = "vector", matrix.Span(0, count)
	if s.states != nil {
		noun, numbers = "state", s.states
	} else if s.places != nil {
		noun, numbers = "level", s.places
	}
	return noun, seq.Map(numbers, func(i int) int { return i + 1 })
}

// goal is for a subspace with the given states of some basis. outside, if it is not nil, describes the others.
func (s *separation) goal(states []int, outside func(state int) string) effective.Goal {
	noun, numbers := s.noun(len(states))
	g := effective.Goal{Size: len(s.rows), States: states, Removes: s.readRemovals(len(states)),
		ByEnergy: s.isByEnergy(), Isolated: s.by == "levels" || s.by == "near"}
	g.Name = func(state int) string {
		if place := slices.Index(states, state); place >= 0 {
			return fmt.Sprint(noun, " ", numbers[place])
		} else if outside != nil {
			return outside(state)
		}
		return fmt.Sprint("state ", state+1)
	}
	return g
}

func (s *separation) isByEnergy() bool {
	return s.by == "" && !s.asked.Has("blocks") && !s.asked.Has("remove")
}

// readRemovals reads blocks and remove, as effective.Goal has them, for a subspace of so many vectors.
func (s *separation) readRemovals(count int) func(i, j int) bool {
	c := s.asked
	if !c.Has("blocks") && !c.Has("remove") {
		return nil
	}
	noun, numbers := s.noun(count)
	places := func(name string, group value.Value) []int {
		items, isList := value.AsList(group)
		if !isList {
			items = value.List{group}
		}
		return seq.Map(items, func(item value.Value) int {
			n, _ := value.AsInt(item)
			place := slices.Index(numbers, n)
			if place < 0 && s.by == "" {
				c.Blame(name, "%s is not a state: the states of this matrix are numbered from 1 to %d",
					c.Brief(item), count)
			} else if place < 0 {
				c.Blame(name, "%s is not a %s of the subspace, which has the %[2]ss %s",
					c.Brief(item), noun, c.Brief(numbers))
			}
			return place
		})
	}
	// Those that are not listed make block 0.
	blocks, pairs := make([]int, count), map[[2]int]bool{}
	if c.Has("blocks") {
		if len(c.List("blocks")) == 0 {
			c.Blame("blocks", "no block is listed. Give the states of each, as in blocks=[[1], [2, 3]]")
		}
		for i, block := range c.List("blocks") {
			for _, place := range places("blocks", block) {
				if blocks[place] != 0 {
					c.Blame("blocks", "%s %d is listed twice. Put it in one block", noun, numbers[place])
				}
				blocks[place] = i + 1
			}
		}
	}
	if c.Has("remove") {
		for _, item := range c.List("remove") {
			pair := places("remove", item)
			if len(pair) != 2 || pair[0] == pair[1] {
				c.Blame("remove", "%s is no coupling. List pairs of different %ss, as in remove=[[1, 3]]",
					c.Brief(item), noun)
			}
			pairs[[2]int{pair[0], pair[1]}], pairs[[2]int{pair[1], pair[0]}] = true, true
		}
	}
	return func(i, j int) bool { return blocks[i] != blocks[j] || len(pairs) > 0 && pairs[[2]int{i, j}] }
}

// failToRemove names a coupling of some order between degenerate states. It may have divided by some gaps.
func failToRemove(c *command.Call, g effective.Goal, i, j, order int, coupling value.Value, gaps ...scalar.Scalar) {
	if x, exact := value.AsScalar(coupling); exact {
		gaps = append(gaps, x)
	}
	if inside := slices.Contains(g.States, i); !inside || j < i && slices.Contains(g.States, j) {
		i, j = j, i
	}
	wayOut := "Keep them together"
	if !slices.Contains(g.States, j) {
		wayOut = "Include every state of that level"
	}
	work.FailAs(&adapt.Degeneracy{Nonzero: gaps}, "%s is degenerate at order 0 with %s, so their coupling %s of "+
		"order %d cannot be removed. %s, or ask for a lower order",
		g.Describe(i), g.Describe(j), c.Brief(coupling), order, wayOut)
}

// readObservable returns the argument X of transform.
func (s *separation) readObservable(c *command.Call) [][]scalar.Scalar {
	x, ok := value.AsMatrix(c.Value("X"))
	if n := len(s.rows); !ok || len(x) != n || len(x[0]) != n {
		c.Blame("X", "X must be a %dx%[1]d matrix of exact scalars, as H is", n)
	}
	return x
}

// claim returns what verify is to prove of a subspace with so many vectors.
func (s *separation) claim(count, val int) verify.Separation {
	claimed := verify.Separation{Removes: s.readRemovals(count), ByEnergy: s.isByEnergy(), Given: s.vectors,
		Places: s.places, Hermitian: s.hermitian, Order: s.ends.Orders.Total, Valuation: val}
	claimed.Start = func() (*scalar.Frame, *matrix.Matrix) { return s.first().Frame, s.first().quotient() }
	if s.states != nil {
		claimed.Given = subspace.OfStates(len(s.rows), s.states).Vectors
	}
	if s.by == "near" {
		target := s.target(val)
		claimed.Near = &target
	}
	return claimed
}
