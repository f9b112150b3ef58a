package workspace

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/syntax"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
)

// FunctionCommands declare functions that are not given.
var FunctionCommands = []command.Command{{
	Usage: "function(name: name, more...: name)",
	Help: "Declares functions that are not given. They are analytic, real, and may take several arguments. " +
		"Their derivatives are written `V'(x)`, and `subs(f, V=sin)` gives one.",
	Example: "function(V)\ndiff(V(x^2), x)",
	Output:  "2*x*V'(x^2)",
	Run:     declareFunctions,
}}

func declareFunctions(c *command.Call) value.Value {
	for _, arg := range slices.Concat(c.Rest("name"), c.Rest("more")) {
		name := syntax.Canonical(arg.Value.(string))
		variable, assigned := c.Session.Lookup(name)
		switch {
		case slices.Contains(syntax.Constants, name):
			work.Fail("%s is a constant, so it cannot be declared a function", name)
		case command.Lookup(name) != nil:
			work.Fail("%s is built in, and a result could not tell the two apart. Choose another name, such as %[1]s1",
				name)
		case strings.HasSuffix(name, "'"):
			work.Fail("%s is the name of a derivative. Declare %s", name, strings.TrimRight(name, "'"))
		case assigned && !value.IsDeclaration(variable):
			work.Fail("%s has the value %s, so it cannot be declared a function. Run clear(%[1]s).", name,
				c.Brief(variable.Value))
		}
		c.Session.Define(value.Variable{Name: name, Value: c.NotGivenFunction(&value.NotGiven{Name: name})})
	}
	return nil
}

// callPattern finds the name of each function that a formula calls, or takes a derivative of.
var callPattern = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?:derivative\()([\pL_][\pL\pN_]*)|([\pL_][\pL\pN_]*)'*\(`)
})

// noteCalls takes a formula that is being saved. The first format has no special functions, and none that are
// not given.
func (s *saver) noteCalls(formula string) {
	if !strings.Contains(formula, "(") {
		return
	}
	for _, match := range callPattern().FindAllStringSubmatch(formula, -1) {
		name := match[1] + match[2]
		if f := scalar.FunctionNamed(name); f != nil && f.Special || command.Lookup(name) == nil {
			s.format = 2
			s.includeDeclaration(name)
		}
	}
}

func (s *saver) includeDeclaration(name string) {
	if variable, _ := s.Session.Lookup(name); value.IsDeclaration(variable) {
		s.include(variable)
	}
}
