package differential

import (
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/command/claim"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/verify"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/render"
)

// particular returns the formal solution for the right-hand side, with extra terms.
func (b *basis) particular(extra int) (sums []*expand.Sum, nonzero []scalar.Scalar) {
	c := b.Call
	order := b.order.Add(number.Int(extra))
	err := work.Catch(func() { sums, nonzero = Forced(c, "eq").Particular(c.Alg, b.At, order) })
	if work.IsRefusal(err) {
		c.Blame("eq", "there is no formal solution for the right-hand side, as %v", err)
	} else if err != nil {
		work.Throw(err)
	}
	return sums, nonzero
}

// addParticular gives the result of formal_solutions for an equation with a right-hand side its further part.
func (b *basis) addParticular(r *value.Record, solutions []*value.Record) value.Share {
	c := b.Call
	r.Show = func() render.Node {
		return render.Record([]string{"particular", "solutions"},
			[]render.Node{c.Display(c.Field(r, "particular")), c.Display(solutions)})
	}
	return c.ShareOf("particular", func() {
		sums, nonzero := b.particular(0)
		c.Nonzero(nonzero...)
		if entries := value.ListOf(sums, c.OfSum); b.near.Eq.IsScalar() {
			r.Set("particular", entries[0])
		} else {
			r.Set("particular", entries)
		}
	})
}

func (b *basis) checkParticular(v claim.Part, all []verify.FormalSolution) {
	shown := seq.Map(b.components(v), func(entry claim.Part) *expand.Sum {
		if s, prefactored := entry.Value().(*expand.Sum); prefactored {
			return s
		}
		return entry.Series().AsSum()
	})
	forcing := Forced(b.Call, "eq").Forcing
	v.Place(b.Place).Particular(b.Rows, forcing, shown, b.order, all, func(extra int) []*expand.Sum {
		sums, _ := b.particular(extra)
		return sums
	})
}
