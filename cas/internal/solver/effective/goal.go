package effective

import (
	"fmt"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Goal says which couplings are to be removed. It counts the vectors of some basis from 0.
type Goal struct {
	Size int
	// States are those of the effective Hamiltonian, in its order. Their couplings to the rest are removed.
	States []int
	// Removes, if it is not nil, tells whether two of the states are to be decoupled as well. It is symmetric, and
	// takes their places in States.
	Removes func(i, j int) bool
	// ByEnergy removes whatever changes the energy at order 0. The states are then all there are.
	ByEnergy bool
	// Isolated says that no state is degenerate with the rest, which then needs no proof.
	Isolated bool
	// Name, if it is not nil, gives the words for a state.
	Name func(state int) string
}

// Describe returns the words for a state.
func (g Goal) Describe(state int) string {
	if g.Name != nil {
		return g.Name(state)
	}
	return fmt.Sprint("state ", state+1)
}

// places returns that of each state in States, or -1.
func (g Goal) places() []int {
	places := slices.Repeat([]int{-1}, g.Size)
	for place, state := range g.States {
		places[state] = place
	}
	return places
}

// Separates returns the test of whether the coupling of two states is to be removed, unless they have one energy.
func (g Goal) Separates() func(i, j int) bool {
	places := g.places()
	return func(i, j int) bool {
		p, q := places[i], places[j]
		return g.ByEnergy || (p < 0) != (q < 0) || p >= 0 && g.Removes != nil && g.Removes(p, q)
	}
}

// Check fails unless the commutator with H₀ keeps what is to be removed apart from what is to be kept. For that, two
// states that H₀ couples must be treated alike.
func (g Goal) Check(couples func(i, j int) bool) {
	if g.ByEnergy {
		return
	}
	places, separates := g.places(), g.Separates()
	alike := matrix.Span(0, g.Size) // states that are known to be treated so have one number here
	for _, i := range g.States {
		for j := range g.Size {
			if i == j || !couples(i, j) && !couples(j, i) {
				continue
			}
			if places[j] < 0 {
				work.Fail("%s is coupled at order 0 to %s, which is not among the states. "+
					"Include both, or change to a basis that separates them", g.Describe(i), g.Describe(j))
			}
			if separates(i, j) {
				work.Fail("%s is coupled at order 0 to %s, and no small rotation removes that. "+
					"Keep them together, or choose a basis with levels= or subspace=", g.Describe(i), g.Describe(j))
			}
			if from, to := alike[j], alike[i]; g.Removes != nil && from != to {
				g.checkAlike(i, j, separates)
				for state := range alike {
					if alike[state] == from {
						alike[state] = to
					}
				}
			}
		}
	}
}

func (g Goal) checkAlike(i, j int, separates func(i, j int) bool) {
	for _, other := range g.States {
		if separates(i, other) == separates(j, other) {
			continue
		}
		if separates(j, other) {
			i, j = j, i
		}
		work.Fail("%s is coupled at order 0 to %s, so its coupling to %s cannot be removed alone. "+
			"Remove that of %[2]s too", g.Describe(i), g.Describe(j), g.Describe(other))
	}
}

// A Start is H₀ in a basis where it is block diagonal, and where two blocks that are to be separated have either
// all their eigenvalues in common, or none. The change of basis mixes only states that H₀ couples.
type Start[M Matrix[M]] struct {
	Basis[M]
	H     M
	Cells []Cell
	// Conjugates is for two blocks of a Cell with Several eigenvalues. It returns the projection on the part of a
	// coupling that joins equal ones, and the Divider of the rest.
	Conjugates func(a, b M) (resonant, divide func(M) M)
}

// A Cell is a block of H₀.
type Cell struct {
	States []int
	// Level is shared only by cells with the same eigenvalues, and by all such that are to be separated.
	Level int
	// Several says that those are the roots of an irreducible polynomial that is not linear.
	Several bool
}

// A Pick is one of the vectors of a level.
type Pick struct{ Level, Vector int }

// PickLevels finds some places, from 0, in a list of levels that are repeated by their counts. It fails if they
// divide a level.
func PickLevels(counts, places []int) (picks []Pick) {
	var all []Pick
	for level, count := range counts {
		for vector := range count {
			all = append(all, Pick{level, vector})
		}
	}
	for _, place := range places {
		pick := all[place]
		for vector := range counts[pick.Level] {
			if other := place - pick.Vector + vector; !slices.Contains(places, other) {
				work.Fail("level %d is degenerate at order 0 with level %d, so its place does not tell which state is "+
					"meant. Include both, or give the state with states= or subspace=", place+1, other+1)
			}
		}
		picks = append(picks, pick)
	}
	return picks
}

// AllOf returns every vector of some levels.
func AllOf(counts, levels []int) (picks []Pick) {
	for _, level := range levels {
		for vector := range counts[level] {
			picks = append(picks, Pick{level, vector})
		}
	}
	return picks
}
