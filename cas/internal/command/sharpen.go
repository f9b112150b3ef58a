package command

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/render"
)

// An expansion may divide by a parameter in terms that are then cut off, as that of x^5/(a + x) does at order 1.
// The proviso a != 0 is needless if the command gives the same result at a = 0, and running it there shows that.

// mostSharpened is the number of provisos beyond which none is tried, since each try costs a run.
const mostSharpened = 8

// runSharp runs the command, and leaves out the provisos that its result is shown not to need.
func (c *Call) runSharp() value.Value {
	mark := c.Mark()
	result := value.Of(c.form.Run(c))
	if c.Mark() <= mark || c.Alg.IsLiteral() {
		return result
	}
	own := c.Take(mark)
	if len(value.Shown(own)) <= mostSharpened {
		for i := len(own) - 1; i >= 0; i-- {
			if others := slices.Delete(slices.Clone(own), i, i+1); c.holdsWithout(own[i], others, result) {
				own = others
			}
		}
	}
	c.Assume(own...)
	return result
}

// holdsWithout reports whether a result is proved right where one proviso fails and the others hold.
func (c *Call) holdsWithout(p value.Proviso, others []value.Proviso, result value.Value) (holds bool) {
	values := c.zeroOf(p)
	if values == nil || value.Digits(result) > 0 {
		return false
	}
	put := func(v value.Value) value.Value {
		return value.Map(v, func(item value.Value) value.Value {
			if !value.IsEntry(item) {
				return item
			}
			return c.Subs(item, values)
		})
	}
	mark, warn, warned := c.Mark(), c.Warn, false
	c.Warn = func(string) { warned = true }
	defer func() { c.Warn = warn }()
	err := work.Catch(func() {
		expected := render.Plain(c.Display(put(result)))
		c.Assume(others...)
		c.Env.Restate(mark, values)
		granted := c.Take(mark)
		special := &Call{Env: c.Env, Session: c.Session, source: c.source, form: c.form, mark: mark,
			args: slices.Clone(c.args)}
		special.Rewrite(put)
		holds = render.Plain(c.Display(value.Of(c.form.Run(special)))) == expected &&
			!slices.ContainsFunc(c.Since(mark), func(q value.Proviso) bool { return !slices.ContainsFunc(granted, q.Is) })
	})
	if err != nil && !work.IsRefusal(err) {
		work.Throw(err)
	}
	c.Take(mark)
	return holds && !warned
}

// zeroOf returns the value of a parameter at which an expression that was taken to be nonzero vanishes, if that
// is the only way for it to vanish. Otherwise it returns nil.
func (c *Call) zeroOf(p value.Proviso) map[string]value.Value {
	if p.Positive || p.Tacit != 0 || p.Broken || !p.Expr.IsPlain() {
		return nil
	}
	for _, param := range slices.Concat(c.Params("symbol"), c.Params("symbols")) {
		if slices.ContainsFunc(c.Symbols(param), func(x string) bool { return c.Alg.Depends(p.Expr, x) }) {
			return nil
		}
	}
	for _, name := range c.Alg.Symbols(p.Expr) {
		if coeffs, _ := c.Alg.Coeffs(p.Expr, name); len(coeffs) == 2 && c.Alg.IsConstant(coeffs[1]) &&
			!slices.ContainsFunc(c.Alg.Symbols(p.Expr), c.Alg.IsComplex) {
			return map[string]value.Value{name: c.Alg.Neg(c.Alg.Div(coeffs[0], coeffs[1]))}
		}
	}
	return nil
}
