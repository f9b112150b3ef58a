package numeric

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/work"
)

// normalise returns the vectors of a finished branch as columns: in reduced echelon form, and then
// orthonormal if that was asked for.
func (r *run) normalise(p *part, b *branch) Terms {
	basis := b.basis
	if basis == nil {
		basis = Constant(ball.Identity(b.size))
	}
	if r.Back != nil {
		basis = r.Back(r.Attempt).Mul(r.Context, basis)
	}
	basis = r.echelon(p, basis, b.size)
	if r.Unit {
		basis = r.orthonormal(basis, b.size)
	}
	basis(r.Prec - 1)
	return basis
}

// echelon makes the first independent rows those of the identity.
func (r *run) echelon(p *part, basis Terms, size int) Terms {
	pivots := r.independentRows(basis(0), size)
	rows := basis.Map((*ball.Matrix).Transpose)
	var reduced Terms
	ok := len(pivots) == size
	if ok {
		reduced, ok = rows.Select(nil, pivots).Solve(r.Context, rows)
	}
	if !ok {
		// Only Back can take away the first term of a vector, and balls cannot prove that it has.
		if r.Back != nil && r.missing == 0 {
			p.switchTo(byExact)
		}
		r.GiveUp()
	}
	return Recurrence(func(k int) *ball.Matrix {
		if reduced(k) == nil {
			return nil
		}
		term := reduced(k).Transpose()
		for j, pivot := range pivots {
			clear(term.Row(pivot))
			if k == 0 {
				term.Set(pivot, j, ball.Int(1))
			}
		}
		return term
	})
}

// independentRows returns the first rows that are proved independent. Passing over one that is
// dependent only as far as can be told gives another normalisation, but no wrong vector.
func (r *run) independentRows(a *ball.Matrix, size int) (rows []int) {
	var reduced [][]ball.Complex
	var places []int
	for i := 0; a != nil && i < a.Rows && len(rows) < size; i++ {
		row := slices.Clone(a.Row(i))
		for n, earlier := range reduced {
			multiple := r.Div(row[places[n]], earlier[places[n]]).Neg()
			for j := range row {
				row[j] = r.AddProduct(row[j], multiple, earlier[j])
			}
			row[places[n]] = ball.Complex{}
		}
		place := 0
		for j, z := range row {
			if !z.HasZero() && (row[place].HasZero() || z.Accuracy() > row[place].Accuracy()) {
				place = j
			}
		}
		if row[place].HasZero() {
			r.Require(0, row...)
			continue
		}
		rows, reduced, places = append(rows, i), append(reduced, row), append(places, place)
	}
	return rows
}

// orthonormal is the process of Gram and Schmidt on the columns, for a real t.
func (r *run) orthonormal(basis Terms, size int) Terms {
	c := r.Context
	inner := func(u, v Terms) Terms {
		if r.Metric != nil {
			v = r.Metric(r.Attempt).Mul(c, v)
		}
		return u.Map(func(a *ball.Matrix) *ball.Matrix { return a.Transpose().Map(ball.Complex.Conj) }).Mul(c, v)
	}
	var columns []Terms
	for j := range size {
		v := basis.Select(nil, []int{j})
		for _, u := range columns {
			before, along := v, u.Mul(c, inner(u, v))
			v = Recurrence(func(k int) *ball.Matrix { return minus(c, before(k), along(k)) })
		}
		square := inner(v, v).Map(func(a *ball.Matrix) *ball.Matrix { return a.Map(realPart) })
		columns = append(columns, v.Mul(c, r.inverseRoot(square)))
	}
	n := basis(0).Rows
	return Recurrence(func(k int) *ball.Matrix {
		return ball.NewMatrix(n, size, func(i, j int) ball.Complex {
			if term := columns[j](k); term != nil {
				return term.Data[i]
			}
			return ball.Complex{}
		})
	})
}

// inverseRoot returns y = s^(-1/2) for a 1 by 1 series, from 2sy' + s'y = 0.
func (r *run) inverseRoot(s Terms) (y Terms) {
	c, first := r.Context, s.first(1).Data[0]
	if first.Re.Sign() == 0 {
		r.GiveUp()
	}
	if first.Re.Sign() < 0 {
		work.Fail(`dagger(v)*overlap*v is negative for an eigenvector v, so v cannot be given the length 1. Use normalize="first"`)
	}
	y = Recurrence(func(k int) *ball.Matrix {
		term := ball.ZeroMatrix(1, 1)
		if k == 0 {
			term.Data[0] = c.Inv(c.Sqrt(first))
			return term
		}
		for j := 1; j <= k; j++ {
			if s(j) != nil {
				term.Data[0] = c.AddProduct(term.Data[0], c.Mul(ball.Int(j-2*k), s(j).Data[0]), y(k - j).Data[0])
			}
		}
		term.Data[0] = c.Div(term.Data[0], c.Mul(ball.Int(2*k), first))
		return term
	})
	return y
}
