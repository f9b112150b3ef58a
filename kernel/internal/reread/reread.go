// Package reread tells whether two plain forms show the same value, so that a notebook still checks after the forms
// have changed.
//
// Formulas read back, so both are evaluated in a workspace of their own and compared exactly. What is no formula, such
// as a record, a table or a line of print, is taken apart until its pieces are.
package reread

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/laurent/laurent/cas"
)

// A Verdict is the outcome of a comparison. That of a whole is the greatest among its parts.
type Verdict int

// The verdicts.
const (
	Equal         Verdict = iota
	OtherProvisos         // the values are equal
	Unknown
	Different
)

// patience is how long one formula may take to evaluate.
const patience = time.Minute

// A Reader compares the outputs of one notebook. The zero value is ready to use.
type Reader struct {
	workspace *cas.Workspace
	complex   []string
	operators bool
}

var (
	// madeComplex finds the symbols that a cell declares, and those whose form shows that a script did.
	madeComplex = pattern(`\bcomplex\(([^()]*)\)`)
	conjugated  = pattern(`\b(?:conj|re|im)\(([\pL\pN_]+)\)`)
	jordanBlock = pattern(`^J[0-9]+\($`)
	makesMode   = pattern(`\b(boson|fermion|spin|rotor|noncommuting)\(`)
)

// Note takes from the code of a cell what its names mean, which a plain form does not tell.
func (r *Reader) Note(code string) {
	r.declare(madeComplex(), code)
	r.operators = r.operators || makesMode().MatchString(code)
}

func (r *Reader) declare(finder *regexp.Regexp, text string) {
	for _, match := range finder.FindAllStringSubmatch(text, -1) {
		r.complex = append(r.complex, name().FindAllString(match[1], -1)...)
	}
	r.complex = slices.Compact(slices.Sorted(slices.Values(r.complex)))
}

// Compare compares the plain forms of two results, or two printed texts.
func (r *Reader) Compare(ctx context.Context, stored, now string) Verdict {
	r.declare(conjugated(), stored+now)
	was, readable := parse(stored)
	is, alsoReadable := parse(now)
	if !readable || !alsoReadable {
		return Unknown
	}
	c := comparison{r, ctx}
	verdict := c.texts(was.value, is.value)
	if verdict == Different && was.rounded != is.rounded && c.agreeWhenRounded(was.value, is.value) {
		return Unknown
	}
	slices.Sort(was.conditions)
	slices.Sort(is.conditions)
	if verdict == Equal && c.lists(was.conditions, is.conditions) != Equal {
		return OtherProvisos
	}
	// Read back, the names of operators would commute.
	if r.operators && verdict < Unknown && was.value != is.value {
		return Unknown
	}
	return verdict
}

type comparison struct {
	*Reader
	ctx context.Context
}

// agreeWhenRounded reports whether two formulas are equal to the length of some decimal in them.
func (c comparison) agreeWhenRounded(was, is string) bool {
	var lengths []int
	for _, number := range mantissa().FindAllString(was+" "+is, -1) {
		lengths = append(lengths, len(strings.TrimLeft(strings.Replace(number, ".", "", 1), "0")))
	}
	return slices.ContainsFunc(slices.Compact(slices.Sorted(slices.Values(lengths))), func(digits int) bool {
		return c.values(fmt.Sprintf("float(%s, %d)", was, digits), fmt.Sprintf("float(%s, %d)", is, digits)) == Equal
	})
}

func (c comparison) lists(was, is []string) (verdict Verdict) {
	if len(was) != len(is) {
		return Different
	}
	for i := 0; i < len(was) && verdict != Different; i++ {
		verdict = max(verdict, c.texts(was[i], is[i]))
	}
	return verdict
}

func (c comparison) texts(was, is string) Verdict {
	if was == is {
		return Equal
	}
	if verdict := c.formulas(was, is); verdict != Unknown {
		return verdict
	}
	for _, partsOf := range []func(string) []part{recordParts, tableParts} {
		if a, b := partsOf(was), partsOf(is); a != nil && b != nil {
			return c.parts(a, b)
		}
	}
	head, inside, ok := enclosed(was)
	otherHead, other, alsoOK := enclosed(is)
	if head != otherHead && jordanBlock().MatchString(head) && jordanBlock().MatchString(otherHead) {
		return Different
	}
	if ok && alsoOK && head == otherHead {
		items := func(text string) []string { return split(strings.ReplaceAll(text, ",\n ", ", "), ", ") }
		if a, b := items(inside), items(other); len(a) == len(b) || head == "[" && !isElided(inside+other) {
			return c.lists(a, b)
		}
		return Unknown
	}
	for _, separator := range []string{"\n", ", ", " or ", ": "} {
		if a, b := split(was, separator), split(is, separator); len(a) > 1 && len(a) == len(b) {
			return c.lists(a, b)
		} else if separator == "\n" && len(a) != len(b) && !isElided(was+is) {
			return Different
		}
	}
	for _, op := range []string{" != ", " = "} {
		if a, b := split(was, op), split(is, op); len(a) == 2 && len(b) == 2 {
			return c.relations(a, b)
		}
	}
	// Words in LaTeX are factors, and may have changed places.
	if a, b := words(was), words(is); len(a) > 1 && len(a) == len(b) && !strings.ContainsAny(was+is, `\{`) {
		return c.lists(a, b)
	}
	return Unknown
}

func isElided(text string) bool { return strings.Contains(text, "<<") }

// parts compares by name, since the order of the columns is a matter of form. Only new parts may have been added.
func (c comparison) parts(was, is []part) (verdict Verdict) {
	for _, p := range was {
		at := slices.IndexFunc(is, func(q part) bool { return q.name == p.name })
		if at < 0 {
			verdict = max(verdict, Unknown)
		} else {
			verdict = max(verdict, c.lists(p.texts, is[at].texts))
		}
	}
	return verdict
}

// relations compares two equations, each given by its sides. One may be a multiple of the other.
func (c comparison) relations(was, is []string) Verdict {
	a, b := "(("+was[0]+") - ("+was[1]+"))", "(("+is[0]+") - ("+is[1]+"))"
	ratio, ok := c.evaluate("print(" + a + "/" + b + ")")
	switch {
	case !ok:
		return Unknown
	case strings.Trim(ratio, "-/0123456789") == "":
		return Equal
	}
	return Different
}

// formulas compares two texts that read back.
func (c comparison) formulas(was, is string) Verdict {
	if verdict := c.values(was, is); verdict != Unknown {
		return verdict
	}
	// A formal solution is no series, since it has a factor such as exp(1/x). Its known terms are a scalar.
	a, oldOrders := withoutOrders(was)
	b, newOrders := withoutOrders(is)
	if oldOrders == nil && newOrders == nil {
		return Unknown
	}
	verdict := c.values(a, b)
	if verdict == Equal {
		return c.values("["+strings.Join(oldOrders, ", ")+"]", "["+strings.Join(newOrders, ", ")+"]")
	}
	return verdict
}

func (c comparison) values(was, is string) Verdict {
	if strings.Contains(was+is, "\n") && !strings.HasPrefix(was, "[") || len(split(was, ","))+len(split(is, ",")) > 2 {
		return Unknown
	}
	switch answer, _ := c.evaluate("print((" + was + ") == (" + is + "))"); answer {
	case "true":
		return Equal
	case "false":
		return Different
	}
	return Unknown
}

// evaluate returns what some code prints. A text with strings, blocks or statements is no formula, and so can
// name no file and leave nothing behind.
func (c comparison) evaluate(code string) (printed string, ok bool) {
	if strings.ContainsAny(code, `"{};#`) || isElided(code) {
		return "", false
	}
	if c.workspace == nil {
		c.workspace = cas.New()
	}
	if len(c.complex) > 0 {
		code = "complex(" + strings.Join(c.complex, ", ") + ")\n" + code
	}
	ctx, cancel := context.WithTimeout(c.ctx, patience)
	defer cancel()
	err := c.workspace.Eval(ctx, cas.Cell{Code: code}, func(out cas.Output) {
		if !out.Warning {
			printed = out.Plain
		}
	})
	return printed, err == nil
}
