package partial

import (
	"fmt"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/expr/unknown"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/render"
)

// A nested series has series in another variable for coefficients. As a value it has their known terms.
type nested struct {
	env          *value.Env
	outer, inner string
	powers       []number.Rat
	coeffs       value.List
}

// Loss makes it a value.Abridged.
func (n *nested) Loss() string {
	return fmt.Sprintf("the terms of this series are series in %s, and this takes their later terms for 0. "+
		"coeff gives each with its remainder", n.inner)
}

// nest is for a series at 0 whose coefficients have fractional powers or growing poles in the variable of the input.
func (in *Input) nest(s *expand.Series, what string) value.Value {
	c, a := in.Call, in.Call.Alg
	n := &nested{env: c.Env, outer: s.Symbol(), inner: in.Symbols[0]}
	prec, _ := s.Precision()
	order := expand.Remainder(a, s.Symbol(), s.Point(), prec)
	sum := order
	var powers []scalar.Scalar
	for _, t := range s.Terms(a) {
		coeff, terms := value.Value(t.Coeff), t.Coeff
		if known := in.Known(t.Coeff, what); known != nil {
			coeff, terms = known, known.(*expand.Series).Truncate(a)
		}
		power := unknown.Local(a, s, t.Power)
		n.powers, n.coeffs, powers = append(n.powers, t.Power), append(n.coeffs, coeff), append(powers, power)
		sum = sum.AddScalar(a, a.Mul(terms, power))
	}
	return &value.Dressed{Value: sum, Data: n, Show: func() render.Node {
		var terms []render.Node
		for i, coeff := range n.coeffs {
			terms = append(terms, render.Product(render.Group(c.Display(coeff)), c.Display(powers[i])))
		}
		return render.Sum(append(terms, c.Display(order))...)
	}}
}

// NestedCoefficient returns a coefficient with its remainder, if v is a nested series in the symbol that has it.
func NestedCoefficient(v value.Value, symbol string, power number.Rat) (value.Value, bool) {
	d, _ := v.(*value.Dressed)
	if d == nil {
		return nil, false
	}
	n, ok := d.Data.(*nested)
	if !ok {
		return nil, false
	}
	if n.outer != symbol {
		n.env.NoteAbridged(v)
		return nil, false
	}
	for i, own := range n.powers {
		if own.Cmp(power) == 0 {
			return n.coeffs[i], true
		}
	}
	return nil, false
}
