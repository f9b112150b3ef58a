package solution

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/closed"
	"github.com/laurent/laurent/cas/internal/analysis/equation"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
)

// driven returns a homogeneous system for an equation with a right-hand side, and the functions that its further
// unknowns stand for. Those are 1, and each exponential in the right-hand side whose logarithmic derivative is
// rational. So rational coefficients stay rational, and the system has formal solutions at infinity. Two conjugate
// exponentials give their real and imaginary parts, so that a real equation stays real.
func driven(a *scalar.Algebra, eq *equation.Equation) (system *equation.Equation, drivers []scalar.Scalar) {
	if !eq.IsForced() {
		return eq, nil
	}
	n := len(eq.Rows)
	rows := seq.Map(eq.Rows, slices.Clone)
	set := func(i, j int, f scalar.Scalar) {
		rows[i] = append(rows[i], make([]scalar.Scalar, max(j+1-len(rows[i]), 0))...)
		rows[i][j] = a.Add(rows[i][j], f)
	}
	place := func(driver scalar.Scalar) (j int, isNew bool) {
		if j = slices.IndexFunc(drivers, func(f scalar.Scalar) bool { return a.Same(f, driver) }); j >= 0 {
			return n + j, false
		}
		drivers, rows = append(drivers, driver), append(rows, nil)
		return len(rows) - 1, true
	}
	for i, f := range eq.Forcing {
		for _, part := range equation.ByExponentials(a, f, eq.Symbol) {
			// A power has a cut, which must be followed along the path as that of a coefficient is.
			if !a.IsRational(part.Rate, eq.Symbol) || closed.HasBranches(a, part.Factor, eq.Symbol) ||
				len(a.Symbols(part.Factor)) > 1 {
				part = equation.Part{Factor: scalar.Int(1), Rest: a.Mul(part.Factor, part.Rest)}
			}
			re, im := a.Re(part.Factor), a.Im(part.Factor)
			turn, sign := a.Im(part.Rate), a.I()
			if a.LeadsWithMinus(turn) {
				im, turn, sign = a.Neg(im), a.Neg(turn), a.Neg(sign)
			}
			if turn.IsPlainZero() || a.IsComplex(eq.Symbol) {
				j, isNew := place(part.Factor)
				if set(i, j, part.Rest); isNew {
					set(j, j, part.Rate)
				}
				continue
			}
			j, isNew := place(re)
			k, _ := place(im)
			set(i, j, part.Rest)
			set(i, k, a.Mul(sign, part.Rest))
			if isNew {
				set(j, j, a.Re(part.Rate))
				set(j, k, a.Neg(turn))
				set(k, j, turn)
				set(k, k, a.Re(part.Rate))
			}
		}
	}
	for i := range rows {
		set(i, len(rows)-1, scalar.Scalar{})
	}
	return eq.WithMatrix(rows), drivers
}

// order is the length of the state without the drivers.
func (p *Problem) order() int { return p.size() - len(p.Drivers) }

// Starting returns the solution that has a state, without the drivers, at a point where the equation is analytic.
func (p *Problem) Starting(at scalar.Scalar, state []scalar.Scalar) Definition {
	state = slices.Concat(state, seq.Map(p.Drivers, func(f scalar.Scalar) scalar.Scalar {
		return p.Alg.Subs(f, map[string]scalar.Scalar{p.Eq.Symbol: at})
	}))
	return Definition{At: finite(at), Coefficients: p.FromState(state), Driven: p.Drivers != nil}
}

// driverEquations returns the rows of a fit that make a combination of the formal solutions at a point have the
// drivers for its last entries. A driver solves an equation of its own, so the first term of each part fixes it.
func (l *local) driverEquations() (rows [][]scalar.Scalar) {
	a, x := l.Alg, l.Eq.Symbol
	for k, driver := range l.Drivers {
		for _, part := range expand.Parts(a, driver, x, l.at, 1).Parts(a) {
			lead, _ := part.Series.Leading(a)
			row := append(make([]scalar.Scalar, l.size()), a.Neg(lead.Coeff))
			for j, f := range l.first {
				if exponent, rational := l.power(f).Rat(); rational && a.Same(f.Q, part.Exponent) {
					power := lead.Power.Sub(exponent)
					last := slices.MaxFunc([]number.Rat{power, {}}, number.Rat.Cmp)
					row[j] = equation.Coefficient(a, l.entries(l.order()+k, last)[j], power, 0)
				}
			}
			rows = append(rows, row)
		}
	}
	return rows
}
