package results_test

import (
	"fmt"
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/expr/approx"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
)

// A spoiler changes a result in place, one way at a time, and asks verify about each.
type spoiler struct {
	*command.Call
	result value.Value
	given  []value.Proviso
	// hidden are the provisos that are dropped for now, wherever they stand.
	hidden []value.Proviso
	all    []value.Proviso

	// unchecked are the parts that verify says it does not check.
	unchecked []string
	// upToConstant says that a constant more is another right answer.
	upToConstant bool

	tried    int
	accepted []string
}

// verify returns the error of the command, and its notes.
func (s *spoiler) verify() (notes []string, err error) {
	mark, warn := s.Mark(), s.Warn
	s.Warn = func(note string) { notes = append(notes, note) }
	s.Assume(s.without(s.given)...)
	err = work.Catch(func() {
		command.Lookup("verify").Bind(s.Env, s.Session, mark, []command.Arg{{Value: s.result}}).Run()
	})
	s.Warn = warn
	s.Take(mark)
	return notes, err
}

func (s *spoiler) without(ps []value.Proviso) []value.Proviso {
	return slices.DeleteFunc(slices.Clone(ps), func(p value.Proviso) bool { return s.among(s.hidden, p) })
}

func (s *spoiler) among(ps []value.Proviso, p value.Proviso) bool {
	return slices.ContainsFunc(ps, func(q value.Proviso) bool { return s.Alg.Same(p.Expr, q.Expr) })
}

// ask notes a fault that verify accepts. To crash on it is no rejection.
func (s *spoiler) ask(fault string) {
	defer func() {
		if crash := recover(); crash != nil {
			s.accepted = append(s.accepted, fmt.Sprintf("%s (crash: %v)", fault, crash))
		}
	}()
	s.tried++
	if _, err := s.verify(); err == nil {
		s.accepted = append(s.accepted, fault)
	}
}

func (s *spoiler) spoil() {
	s.all = slices.Clone(s.given)
	var restore []func()
	s.walk("", s.result, nil, &restore)
	least := s.Least(s.all)
	for _, p := range least {
		// Those that it implies go with it, or they would stand in for it.
		s.hidden = slices.DeleteFunc(slices.Clone(s.all), func(q value.Proviso) bool { return s.among(least, q) })
		s.hidden = append(s.hidden, p)
		for _, again := range restore {
			again()
		}
		s.ask(" drop the proviso " + s.Plain(p.Expr))
	}
}

// walk spoils v, which put replaces where it stands, and all that it holds. It lists in restore a function
// for each field, which puts that back under the provisos that are not hidden.
func (s *spoiler) walk(path string, v value.Value, put func(value.Value), restore *[]func()) {
	try := func(how string, wrong value.Value) {
		put(wrong)
		s.ask(path + " " + how)
		put(v)
	}
	switch v := v.(type) {
	case *value.Dressed:
		s.walk(path, v.Value, func(x value.Value) { v.Value = x }, restore)
	case *value.Record:
		for _, name := range v.Names() {
			var field value.Value
			mark := s.Mark()
			if slices.Contains(s.unchecked, path+"."+name) || work.Catch(func() { field = s.Field(v, name) }) != nil {
				continue
			}
			own := s.Take(mark)
			set := func(x value.Value) {
				v.Lazy(name, func() value.Value { s.Assume(s.without(own)...); return x })
			}
			s.all, *restore = append(s.all, own...), append(*restore, func() { set(field) })
			s.walk(path+"."+name, field, set, restore)
		}
	case value.List:
		s.spoilList(v, try)
		for i, item := range v {
			// Of a long list it is enough to try both ends.
			if i < 2 || i == len(v)-1 {
				s.walk(fmt.Sprintf("%s[%d]", path, i+1), item, func(x value.Value) {
					put(slices.Concat(v[:i], value.List{x}, v[i+1:]))
				}, restore)
			}
		}
	case *value.Function:
		apply := v.Apply
		v.Apply = func(args []value.Variable) value.Value {
			return value.Map(apply(args), func(y value.Value) value.Value { return s.Add(y, scalar.Int(7)) })
		}
		s.ask(path + " change")
		v.Apply = apply
	case value.Inf:
		try("negate", -v)
		try("change", value.Int(7))
	case bool:
		try("negate", !v)
	case string:
		try("change", v+"?")
	default:
		for i, change := range s.changes(v) {
			if i == 0 && s.upToConstant {
				continue
			}
			if strings.Contains(path, ".resonances") { // an integer more is the same resonance
				change = s.Div(change, scalar.Int(2))
			}
			try([]string{"change", "change the last term"}[min(i, 1)], s.Add(v, change))
		}
	}
}

func (s *spoiler) spoilList(list value.List, try func(how string, wrong value.Value)) {
	n := len(list)
	if n == 0 {
		try("add an item", value.List{value.Int(1)})
		return
	}
	try("drop an item", slices.Clone(list[1:]))
	try("drop an item", slices.Clone(list[:n-1]))
	try("repeat an item", append(slices.Clone(list), list[n-1]))
	if n > 1 && s.Plain(list[0]) != s.Plain(list[1]) {
		try("put one item for another", slices.Concat(list[:1], list[:1], list[2:]))
	}
}

// changes returns what to add to an entry to change its first coefficient, and its last in each variable.
func (s *spoiler) changes(v value.Value) (terms []value.Value) {
	a, seven := s.Alg.Aside(), scalar.Int(7)
	power := func(symbol string, at expand.Point, q number.Rat) value.Value {
		return a.Mul(seven, a.PowRat(a.Sub(a.Symbol(symbol), at.Value), at.Oriented(q)))
	}
	switch v := v.(type) {
	case *expand.Series:
		prec, finite := v.Precision()
		last := prec.Sub(number.FromInt(prec.Den()).Inv())
		if !finite {
			last = number.Int(1)
		}
		first := last
		if known := v.Terms(a); len(known) > 0 {
			first = known[0].Power
		}
		return []value.Value{power(v.Symbol(), v.Point(), first), power(v.Symbol(), v.Point(), last)}
	case *approx.Series:
		e, val, _, prec, _ := v.Balls()
		symbol := s.Entry(v).(value.Series).Symbol()
		return []value.Value{
			power(symbol, expand.Point{}, number.Frac(min(val, prec-1), e)),
			power(symbol, expand.Point{}, number.Frac(prec-1, e)),
		}
	case scalar.Scalar:
		terms = []value.Value{seven}
		for _, name := range a.Symbols(v) {
			if coeffs, ok := a.Coeffs(v, name); ok {
				terms = append(terms, power(name, expand.Point{}, number.Int(len(coeffs)-1)))
			}
		}
		return terms
	case *approx.Scalar:
		terms = []value.Value{seven}
		if _, shapes, _ := v.Terms(); len(shapes) > 0 {
			terms = append(terms, a.Mul(seven, shapes[0]), a.Mul(seven, shapes[len(shapes)-1]))
		}
		return terms
	}
	if value.IsEntry(v) {
		return []value.Value{seven}
	}
	panic("no way to spoil " + value.Describe(v))
}
