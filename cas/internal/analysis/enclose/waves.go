package enclose

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// waves expands a matrix whose entries are sums of numbers times a few shapes, each a product of powers
// of the variable and exponentials. A tight-binding Hamiltonian is such a matrix, and its numbers may lie
// in a large field, so each shape is expanded once and without them. It reports false for any other matrix.
func waves(a *scalar.Algebra, rows [][]scalar.Scalar, symbol string, at expand.Point) (*Matrix, bool) {
	type summand struct {
		number scalar.Scalar
		shape  int
	}
	var shapes []scalar.Scalar
	var sums [][]summand
	index := map[string]int{}
	for _, x := range slices.Concat(rows...) {
		a.Meter().Check()
		numbers, own, ok := splitWaves(a, x, symbol)
		if !ok {
			return nil, false
		}
		var sum []summand
		for i, shape := range own {
			key := shape.Key()
			if _, known := index[key]; !known {
				index[key], shapes = len(shapes), append(shapes, shape)
			}
			sum = append(sum, summand{numbers[i], index[key]})
		}
		sums = append(sums, sum)
	}
	// A pole of a shape may cancel in a sum, which only the general way can tell.
	var basis *Matrix
	err := work.Catch(func() {
		x := expand.Matrix(a, [][]scalar.Scalar{append(shapes, scalar.Int(1))}, symbol, at)
		basis = FromSource(x.Frame, x.Source, x.Ramification)
	})
	a.Meter().Check()
	if err != nil || basis.Val < 0 || basis.Ramification > 1 {
		return nil, false
	}
	m := &Matrix{Rows: len(rows), Cols: len(rows[0]), Ramification: 1, a: a, terms: map[int][]coefficient{}}
	m.fetch = func(k int) {
		m.terms[k] = nil
		if basis.term(k) == nil {
			return
		}
		values := seq.Map(basis.term(k), func(c coefficient) scalar.Scalar { return c.scalar(a) })
		m.terms[k] = seq.Map(sums, func(sum []summand) coefficient {
			a.Meter().Check()
			return coefficientOf(a, a.Dot(
				seq.Map(sum, func(s summand) scalar.Scalar { return s.number }),
				seq.Map(sum, func(s summand) scalar.Scalar { return values[s.shape] })))
		})
	}
	return m, true
}

// splitWaves writes x as the sum of numbers[i]*shapes[i].
func splitWaves(a *scalar.Algebra, x scalar.Scalar, symbol string) (numbers, shapes []scalar.Scalar, ok bool) {
	moving := slices.DeleteFunc(x.Variables(), func(name string) bool { return !a.Generator(name).Depends(symbol) })
	if slices.ContainsFunc(moving, func(name string) bool { return name != symbol && a.Generator(name).Kind != scalar.KindExp }) {
		return nil, nil, false
	}
	num, den := x.View()
	below := scalar.Int(1)
	for _, d := range den {
		if d.Base.Len() > 1 {
			return nil, nil, false
		}
		below = a.Mul(below, a.PowInt(a.FromPoly(d.Base), -d.Exp))
	}
	var split func(p *poly.Poly, shape scalar.Scalar, rest []string)
	split = func(p *poly.Poly, shape scalar.Scalar, rest []string) {
		switch {
		case p.IsZero():
		case len(rest) == 0:
			numbers, shapes = append(numbers, a.FromPoly(p)), append(shapes, shape)
		default:
			for power, c := range p.Coeffs(rest[0]) {
				if !c.IsZero() {
					split(c, a.Mul(shape, a.PowInt(a.Variable(rest[0]), power)), rest[1:])
				}
			}
		}
	}
	split(num, below, moving)
	return numbers, shapes, true
}
