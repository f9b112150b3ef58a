package operators

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/quantum"
	"github.com/laurent/laurent/cas/internal/arith/sparse"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/expr/operator"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/value"
)

// StateCommands take operators to numbers and matrices.
var StateCommands = []command.Command{
	{
		Usage: "expect(X: entry|list, modes: entry|list, occupations: scalar|list)",
		Help: "The diagonal element of `X` in the state where the modes have these occupations. One mode needs no list. " +
			"An occupation may be a symbol, and that of a spin is its Sz. In modes that are not listed, the result is " +
			"still an operator.",
		Example: "a = boson(\"a\")\nexpect((a + dagger(a))^4, a, n)",
		Output:  "6*n^2 + 6*n + 3",
		Prepare: asWritten,
		Run:     expectation,
	},
	{
		Usage: "matrix_of(X: entry|table, modes: entry|list, cutoff=: natural|list, particles=: natural)",
		Help: "The matrix of `X` in the states of the modes, with the first mode slowest. A boson has the occupations " +
			"`0..cutoff`, a rotor `-cutoff..cutoff`, and a spin has Sz falling. `cutoff` may be a list, with one for " +
			"each mode. `particles` keeps the states with so many bosons and fermions. A matrix of operators gives " +
			"a matrix of blocks. In modes that are not listed, the entries are still operators.",
		Example: "a = boson(\"a\")\nmatrix_of(a, a, cutoff=2)",
		Output:  "[[0, 1, 0], [0, 0, sqrt(2)], [0, 0, 0]]",
		Prepare: asWritten,
		Run:     matrixOf,
	},
}

// asWritten undoes the signs that were taken for granted of number operators, which are about to get values.
func asWritten(c *command.Call) {
	given := c.TakeAll()
	c.Assume(given...)
	if slices.ContainsFunc(given, func(p value.Proviso) bool {
		return p.Kept && p.Positive && len(operator.Numbers(c.Alg, p.Expr)) > 0
	}) {
		adapt.Restore(c, seq.Map(readModes(c), func(m *operator.Mode) string { return m.Symbol })...)
	}
}

// readModes returns the argument modes, which may be lists within lists.
func readModes(c *command.Call) (modes []*operator.Mode) {
	seen := map[string]bool{}
	var read func(v value.Value)
	read = func(v value.Value) {
		m := loneMode(c, v)
		list, isList := command.As[value.List](v)
		switch {
		case m == nil && isList:
			for _, item := range list {
				read(item)
			}
		case m == nil:
			c.Blame("modes", "%s is not a mode. Give lowering operators, or the whole vectors of spins", c.Brief(v))
		case m.Kind == operator.Free:
			c.Blame("modes", "%s has no occupations, since it obeys no relation", c.Brief(v))
		case seen[m.Symbol]:
			c.Blame("modes", "the mode %s is listed twice. Remove one", modeName(c, m))
		default:
			seen[m.Symbol], modes = true, append(modes, m)
		}
	}
	read(c.Value("modes"))
	return modes
}

func modeName(c *command.Call, m *operator.Mode) string {
	if m.Kind != operator.Spin {
		return c.Plain(operator.Lowering(m))
	}
	z := c.Plain(c.Operators().Number(m))
	return z[:len(z)-len("[3]")]
}

// flat returns the scalars in an argument, which may be lists within lists.
func flat(c *command.Call, name string) (xs []scalar.Scalar) {
	value.Map(c.Value(name), func(v value.Value) value.Value {
		x, ok := value.AsScalar(v)
		if !ok {
			c.Blame(name, "%s must hold exact numbers or symbols, not %s", name, value.Describe(v))
		}
		xs = append(xs, x)
		return v
	})
	return xs
}

// readOccupations returns one for each mode.
func readOccupations(c *command.Call, modes []*operator.Mode) []scalar.Scalar {
	occupations := flat(c, "occupations")
	if len(occupations) != len(modes) {
		c.Blame("occupations", "there are %d modes and %d occupations. Give one for each", len(modes), len(occupations))
	}
	for i, m := range modes {
		n := occupations[i]
		level, whole := c.Alg.Sub(n, scalar.FromRat(m.Occupation(0))).Int()
		if !c.Alg.IsConstant(n) || whole && m.Has(level) {
			continue
		}
		allowed := map[operator.Kind]string{
			operator.Boson: "0, 1, 2 and so on", operator.Fermion: "0 and 1", operator.Rotor: "the integers",
			operator.Spin: "those of Sz, from " + m.Occupation(0).String() + " to " + m.Occupation(m.Twice).String(),
		}
		c.Blame("occupations", "%s has no occupation %s: its occupations are %s", modeName(c, m), c.Brief(n), allowed[m.Kind])
	}
	return occupations
}

func expectation(c *command.Call) value.Value {
	modes, at := readModes(c), operator.Occupations{}
	for i, n := range readOccupations(c, modes) {
		at[modes[i].Symbol] = n
	}
	var divisors []scalar.Scalar
	elements := value.Map(c.Value("X"), func(v value.Value) value.Value {
		if !value.IsEntry(v) {
			c.Blame("X", "X must be an operator, or a list or a matrix of them, and it holds %s", value.Describe(v))
		}
		if !value.IsOperator(v) {
			return v
		}
		x, rest := c.SplitOperator(v)
		element := c.Operators().Expect(x, at)
		divisors = append(divisors, c.Operators().Divisors(element)...)
		return c.JoinOperator(element, rest)
	})
	restateAt(c, at, divisors)
	return elements
}

// restateAt puts occupations into the provisos of an operator. Most of those are resonances of other states, so at
// numbers only the divisors of the element are kept, and the conditions that fail.
func restateAt(c *command.Call, at operator.Occupations, divisors []scalar.Scalar) {
	values := asValues(at)
	isNumeric := func(p value.Proviso) bool {
		numbers := operator.Numbers(c.Alg, p.Expr)
		return len(numbers) > 0 && !p.Positive && p.Tacit == 0 && !slices.ContainsFunc(numbers, func(symbol string) bool {
			n, given := at[symbol]
			return !given || !c.Alg.IsConstant(n)
		})
	}
	given := c.TakeAll()
	if slices.ContainsFunc(given, isNumeric) {
		c.Nonzero(divisors...)
	}
	c.Assume(slices.DeleteFunc(given, func(p value.Proviso) bool { return isNumeric(p) && c.Allows(p, values) })...)
	c.Restate(values)
}

func readBasis(c *command.Call) *quantum.Basis {
	modes, particles := readModes(c), -1
	if c.Has("particles") {
		c.Allow(c.Rat("particles").Float64())
		particles = c.Int("particles")
	}
	cutoffs := slices.Repeat([]int{particles}, len(modes))
	if c.Has("cutoff") {
		given := flat(c, "cutoff")
		if command.Is[scalar.Scalar](c.Value("cutoff")) {
			given = slices.Repeat(given, len(modes))
		}
		if len(given) != len(modes) {
			c.Blame("cutoff", "there are %d modes and %d cutoffs. Give one for each, or one for all", len(modes), len(given))
		}
		for i, x := range given {
			n, whole := x.Int()
			if !whole || n < 0 {
				c.Blame("cutoff", "a cutoff is a small integer that is not negative, and %s is not", c.Brief(x))
			}
			cutoffs[i] = n
		}
	}
	for _, m := range modes {
		if !c.Has("cutoff") && (m.Kind == operator.Rotor || m.Kind == operator.Boson && particles < 0) {
			c.Blame("modes", "%s has no end to its states, so its matrix needs a highest occupation. Add cutoff=, as in "+
				"cutoff=10", modeName(c, m))
		}
	}
	basis := quantum.NewBasis(c.Meter(), modes, cutoffs, particles)
	if basis.Len() == 0 {
		c.Blame("particles", "these modes have no state with %d particles", particles)
	}
	return basis
}

func matrixOf(c *command.Call) value.Value {
	basis := readBasis(c)
	restateIn(c, basis)
	if value.IsEntry(c.Value("X")) {
		return blockOf(c, basis, c.Value("X"))
	}
	return c.Blocks(seq.Map(c.List("X"), func(row value.Value) []value.Stored {
		entries, _ := value.AsList(row)
		return seq.Map(entries, func(v value.Value) value.Stored { return c.Stored(blockOf(c, basis, v)) })
	}))
}

// restateIn puts each state of a basis into the provisos that depend on the occupations.
func restateIn(c *command.Call, basis *quantum.Basis) {
	for _, p := range c.TakeAll() {
		numbers := operator.Numbers(c.Alg, p.Expr)
		if len(numbers) == 0 || p.Broken {
			c.Assume(p)
			continue
		}
		for _, at := range basis.Occupations(c.Meter(), numbers) {
			mark := c.Mark()
			c.Assume(p)
			c.Env.Restate(mark, asValues(at))
			if slices.ContainsFunc(c.Since(mark), func(q value.Proviso) bool { return q.Broken }) {
				break
			}
		}
	}
}

func asValues(at operator.Occupations) map[string]value.Value {
	values := map[string]value.Value{}
	for symbol, n := range at {
		values[symbol] = n
	}
	return values
}

// blockOf returns the matrix of one entry.
func blockOf(c *command.Call, basis *quantum.Basis, v value.Value) value.Value {
	r, listed := c.Operators(), map[string]bool{}
	anyFermion := false
	for _, m := range basis.Modes {
		listed[m.Symbol], anyFermion = true, anyFermion || m.Kind == operator.Fermion
	}
	// The terms are grouped by what they do to the other modes.
	x, rest := c.SplitOperator(v)
	outer, inner := []operator.Term{operator.Term{}.Times(scalar.Int(1))}, map[string][]operator.Term{"": nil}
	for _, t := range x.Terms {
		in, out := r.Separate(t, func(m *operator.Mode) bool { return listed[m.Symbol] })
		if anyFermion && out.IsOdd() {
			c.Blame("modes", "the term %s has a fermion that is not listed, and anticommutes with those that are. "+
				"List them all", c.Brief(t.Operator()))
		}
		if _, seen := inner[out.Key()]; !seen {
			outer = append(outer, out)
		}
		inner[out.Key()] = append(inner[out.Key()], in)
	}
	var parts value.List
	for _, out := range outer {
		b, refs := c.NewMatrix(basis.Len(), basis.Len()), []sparse.Ref(nil)
		basis.Columns(r, inner[out.Key()], func(cells []sparse.Cell, table []scalar.Scalar) {
			for _, cell := range cells {
				for int(cell.Ref) >= len(refs) {
					refs = append(refs, unused)
				}
				if refs[cell.Ref] == unused {
					refs[cell.Ref] = b.Intern(c.OfOperator(out.Times(table[cell.Ref]).Operator()))
				}
				b.PutRef(int(cell.Col), refs[cell.Ref])
			}
			b.EndRow()
		})
		m := b.Matrix()
		m.Pattern = m.Transpose(c.Meter())
		parts = append(parts, c.MatrixOf(m))
	}
	matrix := c.Sum(parts)
	if rest != nil {
		rows, _ := value.AsList(matrix)
		return value.Map(rows, func(entry value.Value) value.Value { return c.Add(entry, rest) })
	}
	return matrix
}

// unused marks an element that has no place in the table of the matrix yet.
const unused = sparse.Zero - 1
