package adapt

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/asymptotic"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/multi"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
)

// SignsAt simplifies the arguments again by the signs that hold around a point in several variables, and warns of
// one that fails there. A proviso that holds is dropped unless it is to be kept.
func SignsAt(c *command.Call, place multi.Place, keep func(value.Proviso) bool) {
	regions := seq.Map(place.Symbols, func(symbol string) Region {
		return Region{symbol, func(p value.Proviso) (asymptotic.Verdict, scalar.Scalar) {
			return judgeAround(c.Alg, place, p.Tacit, p.Expr)
		}, "at this point"}
	})
	if slices.ContainsFunc(regions, func(r Region) bool { return r.doubts(c, asymptotic.Depends) }) {
		Restore(c, place.Symbols...)
		c.Rewrite(func(v value.Value) value.Value {
			return simplifiedNear(c, v, func(kind scalar.Tacit, f scalar.Scalar) asymptotic.Verdict {
				verdict, _ := judgeAround(c.Alg, place, kind, f)
				return verdict
			})
		})
	}
	for _, r := range regions {
		r.Check(c, keep)
	}
}

// judgeAround is asymptotic.Beside for all sides of a point. The value at the point decides, unless it is 0:
// then the sign differs from one direction to another, and the condition is left as it is.
func judgeAround(a *scalar.Algebra, place multi.Place, kind scalar.Tacit, f scalar.Scalar) (
	asymptotic.Verdict, scalar.Scalar,
) {
	if !place.Holds(a, f) {
		return asymptotic.Holds, f
	}
	point := map[string]scalar.Scalar{}
	for i, symbol := range place.Symbols {
		point[symbol] = place.At[i]
	}
	var centre scalar.Scalar
	work.Try(work.ErrDivisionByZero, func() { centre = a.Ordinary().Aside().Subs(f, point) })
	if centre.IsPlainZero() && kind != scalar.Whole {
		return asymptotic.Depends, f
	}
	return asymptotic.Beside(a, kind, centre, place.Symbols[0], expand.Point{})
}
