package forms

import (
	"errors"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/multi"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
)

// The essence of a result is a tree of lists, entries and words, and of the types below. A nil claims nothing.
type (
	// An unordered list is one whose order depends on the values of the parameters.
	unordered value.List
	// A choice has parts that the solver may write in another way at a point, as it may an antiderivative.
	choice value.List
	// A class is a polynomial whose roots are series, each known up to a multiple of 1 over its ramification.
	class struct {
		polynomialAndPoint value.List
		unknown, variable  string
	}
)

// mapScalars returns a copy of an essence, with f applied to each scalar and coefficient in it.
func mapScalars(a *scalar.Algebra, v value.Value, f func(scalar.Scalar) scalar.Scalar) value.Value {
	each := func(items []value.Value) value.List {
		return seq.Map(items, func(item value.Value) value.Value { return mapScalars(a, item, f) })
	}
	switch v := value.Bare(v).(type) {
	case value.List:
		return each(v)
	case *value.Sparse:
		return each(v.Dense())
	case unordered:
		return unordered(each(v))
	case choice:
		return choice(each(v))
	case class:
		return class{each(v.polynomialAndPoint), v.unknown, v.variable}
	case scalar.Scalar:
		return f(v)
	case *expand.Series:
		return v.Map(a, f).MovedTo(f(v.Point().Value))
	case *expand.Sum:
		image := v.Map(a, f)
		if s, plain := image.Plain(); plain {
			return s
		}
		return image
	case *multi.Series:
		image := *v.Map(a, f)
		image.At = seq.Map(v.At, f)
		return &image
	default:
		return v
	}
}

// scalarsIn returns the scalars and coefficients of an essence.
func scalarsIn(a *scalar.Algebra, v value.Value) (xs []scalar.Scalar) {
	mapScalars(a.Aside(), v, func(x scalar.Scalar) scalar.Scalar {
		xs = append(xs, x)
		return x
	})
	return xs
}

// A comparison says whether a formula, with values put in, is what the solver finds for them.
type comparison struct {
	c *command.Call
	// loose asks only that the formula is right. It may then have a coarser remainder, or another choice.
	loose bool
}

func (k comparison) agree(claimed, found value.Value) bool {
	k.c.Meter().Check()
	found = value.Bare(found)
	switch claimed := value.Bare(claimed).(type) {
	case nil:
		return k.loose || found == nil
	case value.List:
		items, ok := found.(value.List)
		return ok && slices.EqualFunc(claimed, items, k.agree)
	case unordered:
		items, ok := found.(unordered)
		return ok && matched(claimed, items, k.agree)
	case choice:
		items, ok := found.(choice)
		return k.loose || ok && slices.EqualFunc(claimed, items, k.agree)
	case class:
		other, ok := found.(class)
		return ok && (k.agree(claimed.polynomialAndPoint, other.polynomialAndPoint) ||
			matched(k.roots(claimed), k.roots(other), k.differByShift))
	case *expand.Series:
		s, ok := found.(*expand.Series)
		if end, finite := claimed.Precision(); ok && finite && k.loose {
			s = s.Add(k.c.Alg.Aside(), expand.Remainder(k.c.Alg, s.Symbol(), s.Point(), end))
		}
		return ok && claimed.Equal(k.c.Alg.Aside(), s)
	case scalar.Scalar:
		x, ok := found.(scalar.Scalar)
		return ok && k.c.Alg.Aside().Equal(claimed, x)
	case *expand.Sum:
		s, ok := found.(*expand.Sum)
		return ok && claimed.Equal(k.c.Alg.Aside(), s)
	case *multi.Series:
		s, ok := found.(*multi.Series)
		return ok && k.c.Equal(claimed, s)
	default:
		return claimed == found
	}
}

// matched reports whether the items of two lists can be paired. It looks for augmenting paths, since a series with
// a coarse remainder may fit several others.
func matched(xs, ys []value.Value, fit func(x, y value.Value) bool) bool {
	if len(xs) != len(ys) {
		return false
	}
	// A pair that cannot be compared matters only if the others do not make a matching.
	var undecided error
	fits := func(i, j int) (ok bool) {
		if err := work.Catch(func() { ok = fit(xs[i], ys[j]) }); errors.Is(err, work.ErrUndecided) {
			undecided = err
		} else if err != nil {
			work.Throw(err)
		}
		return ok
	}
	partner := slices.Repeat([]int{-1}, len(ys))
	var place func(i int, tried []bool) bool
	place = func(i int, tried []bool) bool {
		for _, taken := range []bool{false, true} {
			for j := range ys {
				if tried[j] || (partner[j] >= 0) != taken || !fits(i, j) {
					continue
				}
				tried[j] = true
				if !taken || place(partner[j], tried) {
					partner[j] = i
					return true
				}
			}
		}
		return false
	}
	for i := range xs {
		if place(i, make([]bool, len(ys))) {
			continue
		}
		if undecided != nil {
			work.Throw(undecided)
		}
		return false
	}
	return true
}

// roots returns those of a class, through their constant terms.
func (k comparison) roots(v class) value.List {
	c := k.c
	defer c.Take(c.Mark())
	args := []command.Arg{{Value: v.polynomialAndPoint[0]}, {Value: c.Alg.Symbol(v.unknown)},
		{Value: c.Alg.Symbol(v.variable)}, {Value: value.Int(0)}, {Keyword: "at", Value: v.polynomialAndPoint[1]}}
	return itemsOf(command.Lookup("puiseux").Bind(c.Env, c.Session, c.Mark(), args).Run())
}

func (k comparison) differByShift(x, y value.Value) bool {
	a, ramification := k.c.Alg.Aside(), 1
	s, u := value.Bare(x).(*expand.Series), value.Bare(y).(*expand.Series)
	for _, t := range s.Terms(a) {
		_, den, _ := t.Power.Words()
		ramification = number.LCMInt(ramification, int(den))
	}
	_, whole := a.Mul(a.Sub(s.Truncate(a), u.Truncate(a)), scalar.Int(ramification)).Int()
	return whole
}
