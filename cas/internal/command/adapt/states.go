package adapt

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/linear"
	"github.com/laurent/laurent/cas/internal/analysis/subspace"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/effective"
	"github.com/laurent/laurent/cas/internal/value"
)

// States returns a list of distinct rows of a matrix of some size, counted from 0. It is, or is part of, the argument
// for a parameter.
func States(c *command.Call, param string, v value.Value, size int) (states []int) {
	list, ok := value.AsList(v)
	if !ok || len(list) == 0 {
		c.Blame(param, "no state is listed. Give the ones to keep, as in [1, 2]")
	}
	for _, item := range list {
		i, ok := value.AsInt(item)
		if !ok || i < 1 || i > size {
			c.Blame(param, "%s is not a state: the states of this matrix are numbered from 1 to %d", c.Brief(item), size)
		}
		if slices.Contains(states, i-1) {
			c.Blame(param, "state %d is listed twice. Remove one", i)
		}
		states = append(states, i-1)
	}
	return states
}

// Places returns the argument levels, counted from 0, for a problem with n eigenvalues.
func Places(c *command.Call, n int) []int {
	given, isList := value.AsVector(c.Value("levels"))
	if !isList {
		given = []scalar.Scalar{c.Scalar("levels")}
	}
	if len(given) == 0 {
		c.Blame("levels", "no level is listed. Give their places in .values, as in levels=[1, 2]")
	}
	var places []int
	for _, x := range given {
		i, ok := x.Int()
		if !ok || i < 1 || i > n {
			c.Blame("levels", "%s is not a level: they are numbered from 1 to %d. To choose by value, use near=", c.Brief(x), n)
		}
		if slices.Contains(places, i-1) {
			c.Blame("levels", "level %d is listed twice. Remove one", i)
		}
		places = append(places, i-1)
	}
	return places
}

// ChosenBy returns the one argument of effective that gives the subspace, if there is one.
func ChosenBy(c *command.Call) (by string) {
	for _, name := range []string{"states", "subspace", "levels", "near"} {
		if c.Has(name) && by != "" {
			c.Blame(name, "%s= and %s= both choose the subspace. Give one of them", by, name)
		} else if c.Has(name) {
			by = name
		}
	}
	return by
}

// Vectors returns the argument subspace, for a matrix of some size and its small parameters.
func Vectors(c *command.Call, size int, small []string) [][]scalar.Scalar {
	vectors, ok := value.AsMatrix(c.Value("subspace"))
	if !ok {
		vectors = [][]scalar.Scalar{c.Vector("subspace")}
	}
	if len(vectors[0]) != size {
		c.Blame("subspace", "the subspace is a list of vectors with %d components, as H has rows, but these have %d. "+
			"If they are the columns of a matrix, transpose it", size, len(vectors[0]))
	}
	for _, x := range slices.Concat(vectors...) {
		if slices.ContainsFunc(small, func(name string) bool { return c.Alg.Depends(x, name) }) {
			c.Blame("subspace", "the vectors are those of order 0, so they must not depend on a small parameter")
		}
	}
	return vectors
}

// Subspace returns the invariant subspace of a matrix that subspace, levels or near asks for. The target is what the
// last of those means for this matrix.
func Subspace(c *command.Call, rows [][]scalar.Scalar, hermitian bool, target func() scalar.Scalar) subspace.Subspace {
	a := c.Alg
	if c.Has("subspace") {
		return subspace.Spanned(a, rows, Vectors(c, len(rows), c.Symbols("k")), hermitian)
	}
	levels := subspace.Levels(a, rows)
	counts := seq.Map(levels, func(lv subspace.Level) int { return lv.Count })
	if c.Has("levels") {
		return subspace.OfLevels(levels, effective.PickLevels(counts, Places(c, len(rows))), hermitian)
	}
	values := seq.Map(levels, func(lv subspace.Level) scalar.Scalar { return lv.Value })
	nearest, decided := linear.Nearest(a.Aside(), values, target())
	if !decided {
		c.Blame("near", "which level starts nearest to %s depends on the symbols. "+
			"Give the exact start of a level, or choose with levels=", c.Brief(c.Scalar("near")))
	}
	return subspace.OfLevels(levels, effective.AllOf(counts, nearest), hermitian)
}
