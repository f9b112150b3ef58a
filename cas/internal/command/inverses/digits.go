package inverses

import (
	"github.com/laurent/laurent/cas/internal/analysis/enclose"
	"github.com/laurent/laurent/cas/internal/analysis/linear"
	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/command/claim"
	"github.com/laurent/laurent/cas/internal/expr/approx"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/solver/numeric"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/verify"
)

// An approximation is a request for an inverse with digits. The matrix is t^val*(A0 + A1*t + ...), where
// t^ramification is the local variable.
type approximation struct {
	c                 *command.Call
	rows              [][]scalar.Scalar
	goal              numeric.Goal
	val, ramification int
	terms             func(*numeric.Attempt) numeric.Terms
	// exponents are the partial multiplicities, less val.
	exponents func(*numeric.Attempt) []int
	// point is that of the result, and place is where verify expands the matrix.
	point approx.Point
	place verify.Place
}

func inverseInBalls(c *command.Call, at expand.Point) value.Value {
	adapt.RequireNumbers(c, "F", c.Matrix("F"), c.Symbol("z"))
	adapt.RequireNumber(c, "at", at)
	if !command.IsSquare(c.Value("F")) {
		requireRealVariable(c)
	}
	return atExactPoint(c, at).result()
}

func atExactPoint(c *command.Call, at expand.Point) *approximation {
	rows, symbol := c.Matrix("F"), c.Symbol("z")
	m := enclose.New(c.Alg, rows, symbol, at)
	exponents := field.Lazy(func() []int {
		exponents := linear.LocalExponents(c.Alg, rows, symbol, at)
		for i := range exponents {
			exponents[i] -= m.Val
		}
		return exponents
	})
	s := &approximation{
		c: c, rows: rows, goal: numeric.Goal{Digits: c.Digits("digits"), Height: m.Height(2)},
		val: m.Val, ramification: m.Ramification,
		terms: func(a *numeric.Attempt) numeric.Terms { return m.Terms(a.Context) },
		point: approx.Point{Exact: at}, place: verify.Place{Alg: c.Alg, Symbol: symbol, At: at},
	}
	asked := false
	s.exponents = func(a *numeric.Attempt) []int {
		// A matrix that is only badly conditioned needs more bits, which cost far less than an exact rank
		// if it is large and has numbers such as pi.
		if !asked && !m.IsGaussian(1) && a.Bits() < ball.BitsFor(s.goal.Digits)+8*len(rows)+4*s.goal.Height {
			a.GiveUp()
		}
		asked = true
		return exponents()
	}
	return s
}

// An inverse has the terms from t^val on.
type inverse struct {
	terms []*ball.Matrix
	val   int
}

// below proves the terms below t^prec.
func (s *approximation) below(prec int) inverse {
	const doubt = "the matrix is too near to one that is more singular"
	return numeric.Prove(s.c.Meter(), s.goal, 48, doubt, func(a *numeric.Attempt) inverse {
		problem := numeric.Inversion{
			Rows: len(s.rows), Cols: len(s.rows[0]), A: s.terms(a), Exponents: func() []int { return s.exponents(a) },
		}
		terms, pole := problem.Inverse(a)
		result := inverse{val: -pole - s.val}
		count := prec - result.val
		for k := range count {
			s.c.Meter().Report("terms", k, count)
			term := terms(k)
			if term != nil {
				a.Require(k/s.ramification, term.Data...)
			}
			result.terms = append(result.terms, term)
		}
		return result
	})
}

func (s *approximation) series(x inverse, prec int) [][]*approx.Series {
	terms, rows := numeric.Terms(func(k int) *ball.Matrix { return x.terms[k] }), make([][]*approx.Series, len(s.rows[0]))
	for i := range rows {
		s.c.Meter().Check()
		for j := range s.rows {
			coeffs := terms.Entry(i, j, len(x.terms))
			rows[i] = append(rows[i], approx.NewSeries(s.place.Symbol, s.point, s.ramification, x.val, coeffs, prec, s.goal.Digits))
		}
	}
	return rows
}

func (s *approximation) result() value.Value {
	last, _ := s.c.Order("order").Mul(number.Int(s.ramification)).Floor().Int()
	x := s.below(last + 1)
	return claim.Value(s.c, s.series(x, last+1), func(v claim.Part) {
		short := claim.Table(v, len(s.rows[0]), len(s.rows), claim.As[*approx.Series])
		// An error in the last terms shows in the residual only later, by the spread of the valuations.
		spread := -x.val - s.val
		if len(s.rows) != len(s.rows[0]) {
			spread *= 2
		}
		prec := max(last+1, x.val+1) + spread
		s.place.InverseWithinBounds(s.rows, short, s.series(s.below(prec), prec))
	})
}
