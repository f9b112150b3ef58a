package operators

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/quantum"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/expr/operator"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/value"
)

// A selection is what effective is to remove, and the block that it is to give.
type selection struct {
	// change leads to a basis that starts with the vectors of a subspace, if one is given otherwise than by states.
	change quantum.Change
	basis  [][]scalar.Scalar
	// states are the rows of the block after that change, or nil for all.
	states []int
	rule   operator.Rule
}

func readSelection(c *command.Call, h *hamiltonian) (s selection) {
	size := len(h.terms[0])
	by := adapt.ChosenBy(c)
	if by != "" && !h.isMatrix {
		c.Blame(by, "%s= chooses among the rows of a matrix, and H is one operator. For one level use energy, or read "+
			"the result with expect", by)
	}
	switch by {
	case "":
	case "states":
		s.states = adapt.States(c, by, c.Value(by), size)
	default:
		constants := quantum.Constants(c.Alg, quantum.Entries(h.Ring, h.terms[0]), matrix.Span(0, size))
		target := func() scalar.Scalar { return c.Alg.Div(c.Scalar("near"), h.Scale(0)) }
		space := adapt.Subspace(c, constants, h.Ring.IsHermitian(h.terms...), target).Normalised(c.Alg)
		c.Nonzero(space.Nonzero...)
		s.change, s.basis, s.states = quantum.ChangeTo(h.Ring, space), space.Vectors, matrix.Span(0, len(space.Vectors))
	}
	inside := func(i int) bool { return s.states == nil || slices.Contains(s.states, i) }
	removes := readRemovals(c, h, inside)
	s.rule = func(i, j int, shifts []operator.Factor) operator.Fate {
		switch {
		case inside(i) != inside(j), inside(i) && removes != nil && removes(i, j, shifts):
			return operator.Remove
		case inside(i) && removes == nil && (s.states == nil || operator.ShiftKey(shifts) != ""):
			return operator.ByEnergy
		}
		return operator.Keep
	}
	return s
}

// readRemovals reads blocks and remove, and returns nil if there are neither. Each coupling stands for its adjoint too.
func readRemovals(c *command.Call, h *hamiltonian, inside func(int) bool) func(i, j int, shifts []operator.Factor) bool {
	if !c.Has("blocks") && !c.Has("remove") {
		return nil
	}
	size := len(h.terms[0])
	items := func(name string) value.List {
		if !c.Has(name) {
			return nil
		}
		return c.List(name)
	}
	rows := func(name string, item value.Value) []int {
		states := adapt.States(c, name, item, size)
		if slices.ContainsFunc(states, func(i int) bool { return !inside(i) }) {
			c.Blame(name, "%s has a state that is not in the subspace", c.Brief(item))
		}
		return states
	}
	blockOf := make([]int, size) // the rows that are not listed are block 0
	for b, block := range items("blocks") {
		for _, i := range rows("blocks", block) {
			if blockOf[i] != 0 {
				c.Blame("blocks", "state %d is listed twice. Put it in one block", i+1)
			}
			blockOf[i] = b + 1
		}
	}
	pairs, shifts := map[[2]int]bool{}, map[string]bool{}
	for _, item := range items("remove") {
		x, isOperator := command.As[*operator.Operator](item)
		if !isOperator {
			pair := rows("remove", item)
			if len(pair) != 2 {
				c.Blame("remove", "%s is neither a pair of states nor an operator. Write remove=[[1, 3]] or remove=[a^2]",
					c.Brief(item))
			}
			pairs[[2]int(pair)], pairs[[2]int{pair[1], pair[0]}] = true, true
			continue
		}
		for _, t := range slices.Concat(x.Terms, h.Ring.Adjoint(x).Terms) {
			if !t.Shifts() {
				c.Blame("remove", "the term %s changes no occupation, so no rotation removes it", c.Brief(t.Operator()))
			}
			shifts[operator.ShiftKey(t.Factors)] = true
		}
	}
	return func(i, j int, factors []operator.Factor) bool {
		return blockOf[i] != blockOf[j] || pairs[[2]int{i, j}] || len(shifts) > 0 && shifts[operator.ShiftKey(factors)]
	}
}
