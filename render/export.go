package render

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// A system is another algebra system, described by how it differs from the plain form.
type system struct {
	name      string
	words     map[string]string      // constants and relations
	function  func(*Notation) string // picks the spelling of a function
	open      string                 // the bracket of a call
	shut      string
	comment   string                         // a format for a comment that ends the line
	symbol    func(name string) string       // keeps a name from meaning anything else
	spellings func(e *exporter, n Node) bool // writes what else differs, and reports whether n did
}

// An exporter writes one tree for a system.
type exporter struct {
	linear
	system
	remarks []string
	err     error
}

func export(n Node, s system) (string, error) {
	e := &exporter{system: s}
	e.dialect = func(_ *linear, n Node) bool { return e.spellings(e, n) || e.common(n) }
	e.node(n)
	if e.err != nil {
		return "", e.err
	}
	if len(e.remarks) > 0 {
		// A remark must not end its comment early, nor open another.
		text := strings.NewReplacer("\n", " ", "\r", " ", "*)", "* )", "(*", "( *").Replace(strings.Join(e.remarks, "; "))
		e.put(fmt.Sprintf(e.comment, text))
	}
	return e.String(), nil
}

func (e *exporter) remark(text string) {
	if !slices.Contains(e.remarks, text) {
		e.remarks = append(e.remarks, text)
	}
}

func (e *exporter) apply(function string, args ...Node) { e.enclose(function+e.open, e.shut, args...) }

// format writes a template, with the next node for each @ in it.
func (e *exporter) format(template string, nodes ...Node) {
	for i, piece := range strings.Split(template, "@") {
		if i > 0 {
			e.node(nodes[i-1])
		}
		e.put(piece)
	}
}

// common writes what all systems treat alike.
func (e *exporter) common(n Node) bool {
	switch n.kind {
	case symbol:
		e.put(e.symbol(n.text))
	case constant:
		e.put(e.word(n.text))
	case call:
		e.call(n)
	case operator:
		e.put(e.function(n.notation))
		e.remark(n.names[1])
	case ordered:
		e.noncommutative(n.args)
	case relation:
		e.join(n.args, " "+e.word(n.text)+" ")
	case prose, phrase:
		e.node(String(Plain(n)))
	case provided:
		e.node(n.args[0])
		e.remark("for " + Plain(commas(n.args[1:])))
	case uncertain:
		centre := Decimal(Plain(n.args[0]))
		e.operand(centre, atomic)
		e.remark(Plain(centre) + " stands for a number within " + Plain(n.args[1]) + " of it")
	case alternative:
		e.err = errors.New("this value has no counterpart in " + e.name + ". Export the scalars or matrices that it is made of")
	case omission:
		e.err = errors.New("a shortened value cannot be exported")
	default:
		return false
	}
	return true
}

func (e *exporter) call(n Node) {
	switch spelling := e.function(n.notation); {
	case n.text == sparseName && len(n.args) == 3 && n.args[2].kind == list:
		e.sparse(n)
	case n.isRootSum():
		e.rootSum(n)
	case isName(spelling):
		e.apply(spelling, n.args...)
	case isTemplate(spelling, n.args):
		e.format(spelling, n.args...)
	default:
		e.refuse(n.text)
		e.apply("", n.args...) // an argument may give a more telling error
	}
}

func (e *exporter) word(ours string) string {
	theirs, ok := e.words[ours]
	if !ok {
		e.refuse(ours)
	}
	return theirs
}

func (e *exporter) refuse(ours string) {
	e.err = fmt.Errorf("%s has no counterpart in %s. Export the scalars or matrices that it is made of", ours, e.name)
}

// rootsByIndex warns that a root with parameters has no position to be known by.
func (e *exporter) rootsByIndex() {
	e.remark(e.name + " may number the roots of a polynomial with parameters in another order")
}

// words reads a list of entries ours:theirs. An entry with no colon is the same in both.
func words(entries string) map[string]string {
	out := map[string]string{}
	for _, entry := range strings.Fields(entries) {
		ours, theirs, differs := strings.Cut(entry, ":")
		if !differs {
			theirs = ours
		}
		out[ours] = theirs
	}
	return out
}

// looksFree reports whether a name is of a kind that systems leave to their
// users: one or two letters or a Greek letter, with short subscripts. Their own
// names are too many to list, and grow. The few of this kind are given as taken.
func looksFree(name, taken string) bool {
	stem, subscripts, primes := splitName(name)
	_, isLetter := findLetter(stem)
	if primes != "" || stem == "" || !isAlphanumeric(stem) || (len(stem) > 2 && !isLetter) {
		return false
	}
	for _, s := range subscripts {
		if _, isLetter := findLetter(s); !isAlphanumeric(s) || (len(s) > 2 && !isLetter && !allDigits(s)) {
			return false
		}
	}
	return !slices.Contains(strings.Fields(taken), name)
}
