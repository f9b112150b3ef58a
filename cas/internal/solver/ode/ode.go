// Package ode solves linear differential systems formally at a point.
//
// The problem: with z the local variable and δ = z d/dz, classify the operator D = δ + A over the
// Laurent series k((z)), and find a basis of the solutions of D F = 0.
//
// The method: package reduce breaks D into blocks, each a polar scalar plus an operator without a
// pole, over the least extension of the constants and in the least root t of z. Frobenius's method
// breaks each block again, by its exponents modulo the integers. What is left is a Family: one
// eigenvalue of D, which stands for its conjugates too, with a nilpotent matrix. Embedding the
// families gives the solutions. Descending them to k((z)) gives the rational normal form. Once the
// first terms of a solution are known, a linear recurrence gives the others.
//
// Sources: Sommeling, "Characteristic classes for irregular singularities"; for the recurrence,
// Barkatou and Pflügel, "An algorithm computing the regular formal solutions of a system of linear
// differential equations".
package ode

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/solver/reduce"
)

// A Problem is the system dF/dx = M F near a point. M is a series in s, where s^Ramification is the
// local variable z: 1/x if the point is Infinite, and else x less the point.
type Problem struct {
	K            field.Field
	Size         int
	M            series.Source
	Ramification int
	Infinite     bool
	// Fraction gives M as a quotient of polynomials. It is nil if M is not a rational function.
	Fraction func() (num *series.Matrix, den series.Series)
	// Scalar says that F is [y, y', ...], and that only y is wanted.
	Scalar bool
}

// Families breaks the operator into its isotypic parts.
func (p *Problem) Families() []*Family {
	blocks := p.start().Branches(reduce.Regular())
	families := make([][]*Family, len(blocks))
	p.K.Meter().Parallel(len(blocks), func(i int) { families[i] = p.byExponents(blocks[i]) })
	return slices.Concat(families...)
}

// start returns A as a block. Its derivation is -δ, so that the block's equation reads
// D T = T (Shift + A), and the shifts are the eigenvalues of D with Sommeling's sign.
func (p *Problem) start() *reduce.Block {
	a := p.M.Then(-p.lift(), p.operatorMatrix)
	if p.Scalar {
		one := series.Monomial(p.K, p.K.One(), 0)
		a = p.M.Then(max(0, -p.lift()*p.Size), func(m *series.Matrix) *series.Matrix { return companion(p.eulerForm(m, one)) })
	}
	return reduce.Start(p.K, p.Size, a, reduce.Action{Rate: p.K.FromRat(number.Frac(-1, p.Ramification))})
}

// δ is sign*s^lift times d/dx.
func (p *Problem) lift() int { return p.sign() * p.Ramification }

func (p *Problem) sign() int {
	if p.Infinite {
		return -1
	}
	return 1
}

// operatorMatrix returns A for M, and systemMatrix M for A.
func (p *Problem) operatorMatrix(m *series.Matrix) *series.Matrix {
	return m.Shift(p.lift()).Scale(field.Int(m.K, -p.sign()))
}

func (p *Problem) systemMatrix(a *series.Matrix) *series.Matrix {
	return a.Shift(-p.lift()).Scale(field.Int(a.K, -p.sign()))
}

// eulerForm writes the scalar equation with the companion matrix num/den in powers of δ. It returns
// the row of their coefficients, of which the last is den.
func (p *Problem) eulerForm(num *series.Matrix, den series.Series) *series.Matrix {
	n := p.Size
	row := series.FromEntries(p.K, 1, n+1, func(_, i int) series.Series {
		if i == n {
			return den
		}
		return num.Entry(n-1, i).Neg().Shift((n - i) * p.lift())
	})
	return row.Mul(series.Constant(fallingPowers(p.K, n, p.sign())))
}

// fallingPowers has in row i the coefficients of x^i (d/dx)^i as a polynomial in δ = sign*x d/dx,
// all divided by the last.
func fallingPowers(k field.Field, n, sign int) *matrix.Matrix {
	ring, rows := field.PolysOver(k), matrix.Zero(k, n+1, n+1)
	power := field.Poly{field.Pow(k, field.Int(k, sign), n)}
	for i := range n + 1 {
		copy(rows.Row(i), power)
		power = ring.Mul(power, field.Poly{field.Int(k, -i), field.Int(k, sign)})
	}
	return rows
}

// companion returns the A of the system for [y, δy, ...], given the row of a monic equation.
func companion(row *series.Matrix) *series.Matrix {
	k, n := row.K, row.Cols-1
	return series.FromEntries(k, n, n, func(i, j int) series.Series {
		switch {
		case i == n-1:
			return row.Entry(0, j)
		case j == i+1:
			return series.Monomial(k, field.Int(k, -1), 0)
		}
		return series.Zero(k, series.Exact)
	})
}

// operator returns the equation with polynomial coefficients, in powers of δ.
func (p *Problem) operator() operator {
	num, den := p.Fraction()
	if !p.Scalar {
		return operator{p.operatorMatrix(num), series.Identity(p.K, p.Size).Times(den)}
	}
	row, op := p.eulerForm(num, den), make(operator, p.Size+1)
	for i := range op {
		op[i] = row.SelectCols([]int{i})
	}
	return op
}
