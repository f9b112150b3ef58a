// Package operators declares the commands on bosons, fermions, spins and the like.
package operators

import (
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/expr/operator"
	"github.com/laurent/laurent/cas/internal/syntax"
	"github.com/laurent/laurent/cas/internal/value"
)

// Commands make operators and combine them.
var Commands = []command.Command{
	{
		Usage: "boson(name: string, count?: natural)",
		Help: "The lowering operator of a boson, or a list of so many. The name is what is shown, and two modes " +
			"with one name are the same.",
		Example: "a = boson(\"a\")\na*dagger(a)",
		Output:  "number(a) + 1",
		Run:     maker(operator.Boson),
	},
	{
		Usage:   "fermion(name: string, count?: natural)",
		Help:    "The lowering operator of a fermion, or a list of so many. All fermions anticommute.",
		Example: "c = fermion(\"c\", 2)\nc[1]*dagger(c[2])",
		Output:  "-dagger(c[2])*c[1]",
		Run:     maker(operator.Fermion),
	},
	{
		Usage:   "spin(name: string, count?: natural, s=1/2: rational)",
		Help:    "The vector `[Sx, Sy, Sz]` of a spin of size `s`, or a list of so many. `S*T` is a dot product.",
		Example: "S = spin(\"S\", s=1)\n[S*S, commutator(S[1], S[2])]",
		Output:  "[2, I*S[3]]",
		Run:     maker(operator.Spin),
	},
	{
		Usage: "rotor(name: string, count?: natural)",
		Help: "The unitary operator that lowers an integer with no bound, such as a charge or a Floquet index, or a " +
			"list of so many.",
		Example: "m = rotor(\"m\")\nm*number(m)*dagger(m)",
		Output:  "number(m) + 1",
		Run:     maker(operator.Rotor),
	},
	{
		Usage: "noncommuting(name: string, count?: natural)",
		Help: "A Hermitian operator that obeys no relation with others of its kind, or a list of so many. It commutes " +
			"with bosons, fermions, spins and rotors.",
		Example: "kx = noncommuting(\"kx\"); ky = noncommuting(\"ky\")\n(kx + ky)^2",
		Output:  "kx^2 + kx*ky + ky*kx + ky^2",
		Run:     maker(operator.Free),
	},
	{
		Usage:   "number(a: each entry)",
		Help:    "The number operator of a boson, a fermion or a rotor. Any function of number operators is an operator.",
		Example: "a = boson(\"a\")\na*exp(number(a))",
		Output:  "exp(number(a) + 1)*a",
		Run: func(c *command.Call) value.Value {
			m := loneMode(c, c.Value("a"))
			if m == nil || m.Kind == operator.Free || m.Kind == operator.Spin {
				c.Blame("a", "%s is not the lowering operator of a boson, a fermion or a rotor. Make one with "+
					"a = boson(\"a\"); the number of a spin S is S[3]", c.Brief(c.Value("a")))
			}
			return c.Operators().Number(m)
		},
	},
	{
		Usage:   "commutator(X: entry|list, Y: entry|list)",
		Help:    "`X*Y - Y*X`, for operators or matrices.",
		Example: "a = boson(\"a\")\ncommutator(a, dagger(a)^3)",
		Output:  "3*dagger(a)^2",
		Run:     func(c *command.Call) value.Value { return bracket(c, syntax.Sub) },
	},
	{
		Usage:   "anticommutator(X: entry|list, Y: entry|list)",
		Help:    "`X*Y + Y*X`, for operators or matrices.",
		Example: "anticommutator(pauli(1), pauli(1))",
		Output:  "[[2, 0], [0, 2]]",
		Run:     func(c *command.Call) value.Value { return bracket(c, syntax.Add) },
	},
}

func bracket(c *command.Call, op syntax.Op) value.Value {
	x, y := c.Value("X"), c.Value("Y")
	return c.Apply(op, c.Mul(x, y), c.Mul(y, x))
}

func maker(kind operator.Kind) func(*command.Call) value.Value {
	return func(c *command.Call) value.Value {
		name, twice := syntax.Canonical(c.Text("name")), 0
		if !syntax.IsName(name) {
			c.Blame("name", "%s could not be the name of a variable, so what is shown of the operator would not read "+
				"back. Choose a name such as \"a\" or \"c_up\"", c.Brief(c.Value("name")))
		}
		if kind == operator.Spin {
			s := c.Rat("s").Mul(number.Int(2))
			if !s.IsInt() || s.Sign() <= 0 {
				c.Blame("s", "the size of a spin is 1/2, 1, 3/2 and so on, not %v", c.Rat("s"))
			}
			c.Allow(s.Float64())
			twice, _ = s.Int()
		}
		one := func(index int) value.Value {
			c.Meter().Check()
			m := operator.NewMode(kind, name, index, twice)
			if kind == operator.Spin {
				return value.ListOf(c.Operators().Spin(m), c.OfOperator)
			}
			return operator.Lowering(m)
		}
		if !c.Has("count") {
			return one(0)
		}
		c.Allow(c.Rat("count").Float64())
		list := value.List{}
		for i := range c.Int("count") {
			list = append(list, one(i+1))
		}
		return list
	}
}

// loneMode returns the mode that v stands for, as its lowering operator or the vector of a spin, or else nil.
func loneMode(c *command.Call, v value.Value) *operator.Mode {
	r, first := c.Operators(), v
	list, isList := command.As[value.List](v)
	if isList && len(list) == 3 {
		first = list[0]
	}
	x, ok := command.As[*operator.Operator](first)
	if !ok {
		return nil
	}
	m := r.Modes(x)[0]
	var want value.Value = operator.Lowering(m)
	if m.Kind == operator.Spin {
		want = value.ListOf(r.Spin(m), c.OfOperator)
	}
	if !c.Equal(v, want) {
		return nil
	}
	return m
}
