package exchange

import (
	"errors"
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/arith/poly/inequality"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/files/textfile"
	"github.com/laurent/laurent/cas/internal/syntax"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Declaration is what the program knows of one of its symbols.
type Declaration struct {
	Name string `json:"name"`
	// Domain is "real", "integer" or "complex". If it is empty, the symbol is complex unless it is in use as a real one.
	Domain string `json:"domain"`
	// Sign is a comparison with 0, such as ">=", or empty.
	Sign string `json:"sign"`
	// Anew replaces an earlier declaration.
	Anew bool `json:"anew"`
}

// names pairs the program's names for symbols and functions, which may be any text, with ours.
type names struct {
	theirs map[string]string
	// functions are ours for those that are not given.
	functions map[string]bool
}

func newNames() names { return names{map[string]string{}, map[string]bool{}} }

// ours keeps of a name what the language allows, so that \Delta is Delta and E_{g} is E_g.
func (n names) ours(theirs string) string {
	name := syntax.Canonical(strings.Map(func(r rune) rune {
		switch {
		case r == '\'':
			return 'p'
		case syntax.IsNameRune(r):
			return r
		}
		return -1
	}, theirs))
	if !syntax.IsName(name) {
		name += "_"
	}
	if !syntax.IsName(name) || name == "_" {
		name = "s" + name
	}
	return n.pair(name, theirs)
}

func (n names) pair(name, theirs string) string {
	if other, taken := n.theirs[name]; taken && other != theirs {
		work.Fail("the symbols %s and %s would both be %s here. Rename one",
			textfile.Quote(other), textfile.Quote(theirs), name)
	}
	n.theirs[name] = theirs
	return name
}

// function is ours for a function that is not given, which must not be taken for a command.
func (n names) function(theirs string) string {
	name := n.ours(theirs)
	if command.Lookup(name) != nil {
		name = n.pair(name+"_", theirs)
	}
	n.functions[name] = true
	return name
}

func (n names) back(ours string) string {
	if theirs, ok := n.theirs[ours]; ok {
		return theirs
	}
	return ours
}

var comparisons = map[string]inequality.Signs{">": inequality.Positive, ">=": inequality.Nonnegative,
	"<": inequality.Negative, "<=": inequality.Nonpositive, "!=": inequality.Nonzero}

func (n names) declare(c *command.Call, d Declaration) {
	name := n.ours(d.Name)
	if d.Anew {
		c.Alg.Forget(name)
	}
	hasFacts := c.Alg.Facts().Mention(name)
	switch {
	case d.Domain == "real" || d.Domain == "integer":
		c.Alg.DeclareReal(name)
	case d.Domain == "complex" && hasFacts && !c.Alg.IsComplex(name):
		work.Fail("%s is complex there, but there are assumptions about it as a real symbol here", d.Name)
	case d.Domain == "complex" || d.Anew || !hasFacts && !slices.Contains(c.Names(), name):
		c.Alg.DeclareComplex(name)
	}
	err := work.Catch(func() {
		if d.Domain == "integer" {
			c.Alg.DeclareInteger(name)
		}
		if signs, ok := comparisons[d.Sign]; ok {
			c.Alg.Assume(scalar.Fact{Left: c.Alg.Symbol(name), Signs: signs})
		}
	})
	if errors.Is(err, scalar.ErrContradiction) || errors.Is(err, scalar.ErrNoRoom) {
		work.Fail("the assumptions of the symbol %s contradict those that were stated here", d.Name)
	} else if err != nil {
		work.Throw(err)
	}
}
