package expand

import (
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// specialConstants returns what else a field needs for the coefficients of f, if that holds special functions. Their
// series bring in numbers that the leading term does not show, as sqrt(pi) in that of erf. The first terms have all
// that are algebraic or related to one another. Later ones, such as zeta(5), are free, and pi makes room for them.
func (p place) specialConstants(a *scalar.Algebra, f scalar.Scalar) (constants []scalar.Scalar) {
	const terms = 4
	if f.IsPlain() {
		return nil
	}
	a = a.Aside()
	for _, g := range a.Within(f) {
		if g.Function == nil || !g.Function.Special || !g.Depends(p.symbol) {
			continue
		}
		constants = append(constants, a.Pi())
		work.Succeeds(func() {
			x := p.expander(a)
			arg := x.below(g.Arg, number.Int(1))
			if arg.hasPole() {
				return
			}
			local := place{symbol: a.Dummy("")}
			moved := g.Function.Value(a, a.Add(x.constantTerm(arg), a.Symbol(local.symbol)))
			for _, c := range local.expander(a).relative(moved, terms).scalars() {
				if !a.Depends(c, logName) {
					constants = append(constants, c)
				}
			}
		})
	}
	return constants
}
