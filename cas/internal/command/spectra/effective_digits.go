package spectra

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/enclose"
	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/command/claim"
	"github.com/laurent/laurent/cas/internal/expr/approx"
	"github.com/laurent/laurent/cas/internal/expr/multi"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/numeric"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/verify"
)

// An approximateRotation is effective with digits.
type approximateRotation struct {
	*separation
	ballProblem
	// These have a term for each of the monomials, which start at the first power of H. metric is the overlap, or nil.
	h, metric *enclose.Matrix
	monomials *series.Monomials
	accuracy  numeric.Goal

	// block has the terms of .H. Levels that balls have chosen have their vectors as columns, and their duals as rows.
	block          []*ball.Matrix
	columns, duals *ball.Matrix
}

func (s *separation) solveInBalls() *approximateRotation {
	c, r := s.c, &approximateRotation{separation: s}
	for _, at := range s.points {
		adapt.RequireNumber(c, "at", at)
	}
	adapt.RequireNumbers(c, "subspace", s.vectors)
	r.h = s.enclose("H", s.rows)
	r.monomials = s.monomialsFrom(r.h.Val)
	count := min(r.monomials.Len(), termsForHeight)
	r.accuracy = numeric.Goal{Digits: c.Digits("digits"), Height: r.h.Height(count)}
	if s.overlap != nil {
		if r.metric = s.enclose("overlap", s.overlap); r.metric.Val < 0 {
			s.refuseOverlap()
		}
		r.accuracy.Height = max(r.accuracy.Height, r.metric.Height(count))
	}
	r.pose()
	r.block = r.prove(r.monomials, func(a *numeric.Attempt, t numeric.Rotation) []*ball.Matrix {
		r.requireClear(t)
		r.count = len(t.Goal.States)
		if r.space.Vectors == nil {
			r.columns, r.duals = t.Basis.Right.Select(nil, t.Goal.States), t.Basis.Left.Select(t.Goal.States, nil)
			a.Require(0, r.columns.Data...)
		}
		return realOnDiagonal(r.problem.Hermitian, t.Hamiltonian())
	})
	r.problem.Settle()
	return r
}

// monomialsFrom numbers the terms of a series that starts at a power, through the order.
func (s *separation) monomialsFrom(val int) *series.Monomials {
	return series.NewMonomials(s.c.Meter(), len(s.parameters), s.ends.Orders.Total-val)
}

// enclose expands an argument. In several parameters it reads polynomials as they are, and cuts others to the order.
func (s *separation) enclose(name string, rows [][]scalar.Scalar) *enclose.Matrix {
	a := s.c.Alg
	adapt.RequireNumbers(s.c, name, rows, s.parameters...)
	if s.symbol != adapt.OwnSymbol {
		m := enclose.New(a, rows, s.symbol, s.at)
		if m.Ramification > 1 {
			s.refuse(name)
		}
		return m
	}
	index := s.monomialsFrom(0).Index
	read := func(rows [][]scalar.Scalar) (*enclose.Matrix, bool) {
		if s.points != nil {
			rows = s.substitute(rows, func(x, _ scalar.Scalar) scalar.Scalar { return x })
		}
		return enclose.Polynomials(a, rows, s.parameters, index)
	}
	if m, ok := read(rows); ok {
		return m
	}
	l, _ := s.near(stack{{name, rows}})
	cut := l.PolynomialMatrix(l.Source.Below(s.ends.Orders.Total + 1))
	m, ok := read(seq.MapRows(cut, func(x scalar.Scalar) scalar.Scalar {
		return a.Subs(x, map[string]scalar.Scalar{s.symbol: scalar.Int(1)})
	}))
	if !ok {
		s.c.Blame(name, "with digits=, %s must be a power series in each small parameter, "+
			"with no conj, abs or root of them. Leave digits= out", name)
	}
	return m
}

// prove returns some terms with all their digits.
func (r *approximateRotation) prove(monomials *series.Monomials,
	part func(*numeric.Attempt, numeric.Rotation) []*ball.Matrix,
) []*ball.Matrix {
	return r.proveOf(monomials, true, part)
}

// proveOf is prove for terms that are real if the rotation is only where the input is too.
func (r *approximateRotation) proveOf(monomials *series.Monomials, isReal bool,
	part func(*numeric.Attempt, numeric.Rotation) []*ball.Matrix,
) []*ball.Matrix {
	const doubt = "the states are not told apart from the rest"
	spare := 32 + 6*monomials.Degree(monomials.Len()-1)
	return numeric.Prove(r.c.Meter(), r.accuracy, spare, doubt, func(a *numeric.Attempt) []*ball.Matrix {
		t := r.problem.Rotate(a, monomials)
		terms := part(a, t)
		for m, term := range terms {
			if term == nil {
				continue
			}
			if isReal && t.HasRealSubspace() && r.isReal(monomials) {
				terms[m] = term.Map(func(z ball.Complex) ball.Complex { return ball.Complex{Re: z.Re} })
			}
			a.Require(monomials.Degree(m), terms[m].Data...)
		}
		return terms
	})
}

func (r *approximateRotation) isReal(monomials *series.Monomials) bool {
	isReal, _ := r.h.Symmetry(monomials.Len())
	if isReal && r.metric != nil {
		isReal, _ = r.metric.Symmetry(monomials.Len())
	}
	return isReal
}

// realOnDiagonal uses that some terms are Hermitian, if they are.
func realOnDiagonal(hermitian bool, terms []*ball.Matrix) []*ball.Matrix {
	for m, term := range terms {
		if hermitian && term != nil {
			terms[m] = term.Select(nil, nil)
			for i := range term.Rows {
				terms[m].Set(i, i, ball.Complex{Re: term.At(i, i).Re})
			}
		}
	}
	return terms
}

// beyond has the monomials that a list of orders leaves out.
func (s *separation) beyond() multi.Ideal {
	if s.ends.Orders.Each == nil {
		return nil
	}
	return s.ends.Orders.Beyond(s.c.Meter(), len(s.parameters))
}

// requireClear fails if a coupling joins degenerate states. Only the exact solver can tell that a ball is zero.
func (r *approximateRotation) requireClear(t numeric.Rotation) {
	if !t.HasDegeneracy() {
		return
	}
	all, beyond := t.Monomials, r.beyond()
	degree := all.Degree(all.Len() - 1)
	for n := r.cleared + 1; n <= degree; n++ {
		doubtful := false
		for m, obstacles := range t.Obstacles(n) {
			if obstacles == nil || beyond.Has(all.Exponents(m)) {
				continue
			}
			at := slices.IndexFunc(obstacles.Data, func(z ball.Complex) bool { return !z.HasZero() })
			if at >= 0 {
				terms := make([]*ball.Matrix, all.Len())
				terms[m] = &ball.Matrix{Rows: 1, Cols: 1, Data: obstacles.Data[at : at+1]}
				coupling := r.write(terms, all, r.h.Val, 1, true)[0][0]
				failToRemove(r.c, t.Goal, at/obstacles.Cols, at%obstacles.Cols, r.h.Val+n, coupling)
			}
			doubtful = true
		}
		if doubtful {
			exact := *r.separation
			exact.ends.Orders.Total = degree + r.h.Val
			exact.solveExactly()
			break
		}
	}
	r.cleared = max(r.cleared, degree)
}

// entries returns f of the coefficients of each entry of a square matrix.
func entries[T any](c *command.Call, terms []*ball.Matrix, n int, f func([]ball.Complex) T) [][]T {
	return seq.Map(matrix.Span(0, n), func(i int) []T {
		return seq.Map(matrix.Span(0, n), func(j int) T {
			c.Meter().Check()
			return f(seq.Map(terms, func(t *ball.Matrix) (z ball.Complex) {
				if t != nil {
					z = t.At(i, j)
				}
				return z
			}))
		})
	})
}

// writeSeries is for one parameter, and gives the terms from one power below another.
func (r *approximateRotation) writeSeries(terms []*ball.Matrix, val, prec, n int) [][]*approx.Series {
	var at approx.Point
	if r.points != nil {
		at.Exact = r.points[0]
	}
	return entries(r.c, terms, n, func(coeffs []ball.Complex) *approx.Series {
		return approx.NewSeries(r.parameters[0], at, 1, val, coeffs, prec, r.accuracy.Digits)
	})
}

// write returns terms that start at a power as polynomials, which are whole or else cut to the orders.
func (r *approximateRotation) write(terms []*ball.Matrix, monomials *series.Monomials, val, n int, whole bool,
) [][]*approx.Scalar {
	a, digits := r.c.Alg, r.accuracy.Digits
	k := approx.NewField(a, digits, func(...scalar.Scalar) {})
	if len(r.parameters) == 1 && (r.points != nil || r.h.Val < 0 || val < 0) {
		prec := r.ends.Orders.Total + 1
		if whole {
			prec = val + len(terms)
		}
		return seq.MapRows(r.writeSeries(terms, val, prec, n), k.Truncate)
	}
	kept, place := matrix.Span(0, len(terms)), multi.Origin(r.parameters...)
	if beyond := r.beyond(); !whole {
		kept = slices.DeleteFunc(kept, func(m int) bool { return beyond.Has(monomials.Exponents(m)) })
	}
	place.At = seq.Map(matrix.Span(0, len(r.parameters)), r.centre)
	shapes := seq.Map(kept, func(m int) scalar.Scalar { return place.Scalar(a, monomials.Exponents(m)) })
	terms = seq.Map(kept, func(m int) *ball.Matrix { return terms[m] })
	return entries(r.c, terms, n, func(coeffs []ball.Complex) *approx.Scalar {
		if r.points == nil {
			return approx.Polynomial(a, coeffs, shapes, digits)
		}
		return k.Sum(seq.Map(matrix.Span(0, len(kept)), func(i int) *approx.Scalar {
			return k.Mul(approx.Number(coeffs[i], digits), k.FromExact(shapes[i]))
		})...)
	})
}

func (r *approximateRotation) polynomials(name string) polynomials {
	terms, val, n := r.block, r.h.Val, r.count
	if name != "H" {
		val, n = 0, len(r.rows)
		terms = r.prove(r.monomials, func(_ *numeric.Attempt, t numeric.Rotation) []*ball.Matrix {
			switch name {
			case "U":
				return t.Rotation()
			case "generator":
				return t.Generator()
			}
			return realOnDiagonal(r.problem.Hermitian, t.Orthogonaliser())
		})
	}
	p := polynomials{shown: func() value.Value { return value.Of(r.write(terms, r.monomials, val, n, false)) }}
	if r.ends.Orders.Each != nil || r.h.Val < val {
		p.witness = func() value.Value { return value.Of(r.write(terms, r.monomials, val, n, true)) }
	}
	return p
}

// series does not go through .H at a finite point, where that is multiplied out and has lost digits.
func (r *approximateRotation) series(h value.Value) value.Value {
	if len(r.points) != 1 {
		return r.c.WithRemainder(h, r.ends)
	}
	return value.Of(r.writeSeries(r.block, r.h.Val, r.ends.Orders.Total+1, r.count))
}

func (r *approximateRotation) basis() value.Value {
	if r.columns == nil {
		return showBasis(r.c, r.space.Normalised(r.c.Alg).Vectors)
	}
	rows := r.columns.Transpose()
	return showBasis(r.c, seq.MapRows(seq.Map(matrix.Span(0, r.count), rows.Row), func(z ball.Complex) *approx.Scalar {
		return approx.Number(z, r.accuracy.Digits)
	}))
}

func (*approximateRotation) assume(value.Value) {}

func (*approximateRotation) later() []scalar.Scalar { return nil }

// Transform gives polynomials in several parameters, since an approximate series has only one.
func (r *approximateRotation) Transform(c *command.Call) value.Value {
	s := *r.separation
	s.c = c
	x := s.enclose("X", r.readObservable(c))
	monomials := s.monomialsFrom(x.Val)
	isReal, isHermitian := x.Symmetry(monomials.Len())
	if x.Val < r.h.Val { // H is then read further than before
		r.problem.Hermitian = r.hermitian()
	}
	terms := r.proveOf(monomials, isReal, func(a *numeric.Attempt, t numeric.Rotation) []*ball.Matrix {
		r.requireClear(t)
		return realOnDiagonal(isHermitian && r.problem.Hermitian, t.Observable(x.Terms(a.Context)))
	})
	if len(r.parameters) > 1 {
		return c.Truncated(value.Of(r.write(terms, monomials, 0, r.count, false)), r.ends)
	}
	return value.Of(r.writeSeries(terms, x.Val, r.ends.Orders.Total+1, r.count))
}

// local returns polynomials that start at a power, as those in the distances from the point, from the power 0.
func (r *approximateRotation) local(rows [][]*approx.Scalar, val int) [][]*approx.Scalar {
	if r.points == nil && val == 0 {
		return rows
	}
	a, values := r.c.Alg, map[string]value.Value{}
	for i, name := range r.parameters {
		values[name] = a.Add(r.centre(i), a.Symbol(name))
	}
	x := a.Symbol(r.parameters[0])
	pole := a.PowInt(a.Sub(x, r.centre(0)), -val)
	if r.at.Infinite {
		inverse := a.Div(scalar.Int(r.at.Sign()), x)
		values[r.symbol], pole = inverse, a.PowInt(inverse, -val)
	}
	k := approx.NewField(a, r.accuracy.Digits, func(...scalar.Scalar) {})
	return seq.MapRows(rows, func(f *approx.Scalar) *approx.Scalar {
		moved := r.c.Subs(k.Mul(f, k.FromExact(pole)), values)
		if exact, ok := value.AsScalar(moved); ok {
			return k.FromExact(exact)
		}
		return value.Bare(moved).(*approx.Scalar)
	})
}

func (r *approximateRotation) check(v claim.Part, read func(name string) claim.Part) {
	n, m := len(r.rows), r.count
	table := func(name string, size, val int) [][]*approx.Scalar {
		return r.local(claim.Table(read(name), size, size, claim.As[*approx.Scalar]), val)
	}
	claimed := verify.ApproximateRotation{Separation: r.claim(m, r.h.Val), Symbols: r.parameters,
		Monomials: r.monomials,
		Beyond:    r.beyond(), H: r.h, Overlap: r.metric, Effective: table("H", m, r.h.Val), U: table("U", n, 0),
		Generator: table("generator", n, 0)}
	if r.metric != nil {
		claimed.Lowdin = table("lowdin", n, 0)
	}
	if r.columns == nil {
		claimed.Exact, claimed.ExactDuals = v.Field("basis").Matrix(m, n), r.space.Normalised(r.c.Alg).Duals
	} else {
		claimed.Vectors, claimed.Duals = claim.Table(v.Field("basis"), m, n, claim.As[*approx.Scalar]), r.duals
	}
	claimed.Preimage = func(times int) []*ball.Matrix {
		return r.prove(r.monomials, func(_ *numeric.Attempt, t numeric.Rotation) []*ball.Matrix {
			return t.Preimage(times)
		})
	}
	v.Place(verify.Place{Alg: r.c.Alg}).RotationWithinBounds(claimed)
}
