package system

import (
	"math"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/solver/eigen"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Jet is the Taylor polynomials of as many equations as there are unknowns, at a point where they all vanish.
type Jet struct {
	K         field.Field
	Equations [][]Term
}

// A Germ is an analytic system near such a point, which is the origin of the unknowns and of the parameter.
type Germ struct {
	// Jet returns the terms through a total degree at least. Its field may change with the degree, and the branches
	// are over that of the last call.
	Jet func(degree int) Jet
	// Bezout, if it is positive, bounds the multiplicity of the point if that is isolated.
	Bezout int
}

// A Branch is a solution over an extension field, and stands for all its conjugates. Each counts Multiplicity times.
type Branch struct {
	K field.Field
	// Values are series in the root of the parameter whose index is Ramification.
	Values                     []series.Series
	Ramification, Multiplicity int
}

// Branches returns the solutions that start at the origin, through a power of the parameter that is not negative.
func (g Germ) Branches(order number.Rat) ([]Branch, field.Provisos) {
	last, _ := order.Floor().Int()
	jet := g.Jet(1)
	if jacobian := jet.jacobian(); jacobian.Rank() == jacobian.Rows {
		return g.Jet(max(1, last)).regular(last)
	}
	l := &local{Germ: g, depth: g.depth()}
	if len(jet.Equations) == 1 {
		s := l.spectrum([]int{1}, order)
		return s.branches(func(_ int, sheet *eigen.Sheet) []series.Series { return []series.Series{sheet.Value} })
	}
	// The unknowns are read from the eigenvalues of a linear form in them, which loses some terms.
	var provisos field.Provisos
	branches := series.Retry(jet.K.Meter(), last+1, "where the branches part", func(through int) (found []Branch) {
		s := l.separated(len(jet.Equations), number.Int(through))
		found, provisos = s.branches(s.coordinates(order))
		return found
	})
	return branches, provisos
}

// A spectrum has the eigenvalues of a linear form in the matrices of the unknowns.
type spectrum struct {
	unknowns []*series.Matrix
	form     *series.Matrix
	families []*eigen.Family
	provisos field.Provisos
}

// spectrum expands the eigenvalues of the form with some weights through an order.
func (l *local) spectrum(weights []int, order number.Rat) *spectrum {
	last, _ := order.Floor().Int()
	return series.Retry(l.Jet(1).K.Meter(), last+2, "the terms of the branches", func(prec int) *spectrum {
		l.expand(prec)
		s := &spectrum{unknowns: l.matrices, provisos: l.provisos}
		k, size := s.unknowns[0].K, s.unknowns[0].Rows
		s.form = series.ZeroMatrix(k, size, size, series.Exact)
		for j, m := range s.unknowns {
			s.form = s.form.Add(m.Scale(field.Int(k, weights[j]))).Truncate(m.Prec)
		}
		source := func(prec int) *series.Matrix {
			if prec > s.form.Prec {
				series.OutOfTerms()
			}
			return s.form
		}
		s.families = eigen.Problem{K: k, Size: size, A: source}.Values(order)
		return s
	})
}

// distinct counts the eigenvalues that are told apart.
func (s *spectrum) distinct() (count int) {
	for _, f := range s.families {
		count += f.Conjugates
	}
	return count
}

// separated returns the spectrum of a form that tells the branches apart as well as all the unknowns do, through an
// order. Two that differ have one value of y₀ + c y₁ + c² y₂ + ... for fewer values of c than there are unknowns.
// So the best of enough such forms will do. Single unknowns go first, since their gaps are the natural provisos.
func (l *local) separated(unknowns int, order number.Rat) *spectrum {
	var best *spectrum
	var bestWeights []int
	for trial := 0; ; trial++ {
		weights := make([]int, unknowns)
		if trial < unknowns {
			weights[trial] = 1
		} else {
			c := trial - unknowns + 1
			work.Within(float64(unknowns)*math.Log2(float64(c)), 60, "bits", "the length of a weight")
			weights[0] = 1
			for j := 1; j < unknowns; j++ {
				weights[j] = c * weights[j-1]
			}
		}
		s := l.spectrum(weights, order)
		size := s.form.Rows
		if s.distinct() == size {
			return s
		}
		if best == nil || s.distinct() > best.distinct() {
			best, bestWeights = s, weights
		}
		if trial >= unknowns+(unknowns-1)*size*(size-1)/2 {
			return l.spectrum(bestWeights, order) // again, so that it is over the field of the last jet
		}
	}
}

// branches takes the way to find the unknowns from an eigenvalue with a multiplicity.
func (s *spectrum) branches(values func(multiplicity int, sheet *eigen.Sheet) []series.Series) (
	branches []Branch, provisos field.Provisos,
) {
	provisos = s.provisos
	for _, f := range s.families {
		provisos = provisos.Union(f.Provisos)
		for _, sheet := range f.Sheets {
			branches = append(branches, Branch{sheet.K, values(f.Multiplicity, sheet), sheet.Ramification,
				f.Multiplicity})
		}
	}
	return branches, provisos
}

// coordinates returns the way to find the unknowns through an order, by the rational univariate representation.
// With χ the characteristic polynomial of the form u, let g_v(T) be the sum of v χ(T)/(T - u) over the branches. At
// an eigenvalue of multiplicity m, v is the quotient of the derivatives of order m - 1 of g_v and g₁.
func (s *spectrum) coordinates(order number.Rat) func(int, *eigen.Sheet) []series.Series {
	k, size := s.form.K, s.form.Rows
	powers := []*series.Matrix{series.Identity(k, size)}
	chi := []series.Series{series.Monomial(k, k.One(), 0)} // in falling powers, by Newton's identities
	// convolved returns the sum of traces[j] times chi[i - j].
	convolved := func(traces []series.Series, i int) series.Series {
		sum := series.Zero(k, series.Exact)
		for j := max(0, i+1-len(chi)); j <= i; j++ {
			sum = sum.Add(traces[j].Mul(chi[i-j]))
		}
		return sum
	}
	for i := 1; i < size; i++ {
		powers = append(powers, powers[i-1].Mul(s.form))
		chi = append(chi, convolved(seq.Map(powers, (*series.Matrix).Trace), i).Scale(k.FromRat(number.Frac(-1, i))))
	}
	numerator := func(v *series.Matrix) []series.Series {
		traces := seq.Map(powers, func(p *series.Matrix) series.Series { return p.Mul(v).Trace() })
		return seq.Map(matrix.Span(0, size), func(i int) series.Series { return convolved(traces, i) })
	}
	below, above := numerator(powers[0]), seq.Map(s.unknowns, numerator)

	return func(multiplicity int, sheet *eigen.Sheet) []series.Series {
		divisor := derivativeAt(below, multiplicity-1, sheet)
		if divisor.IsZero() {
			series.OutOfTerms()
		}
		return seq.Map(above, func(g []series.Series) series.Series {
			v := derivativeAt(g, multiplicity-1, sheet).Div(divisor, sheet.Value.Prec)
			if multiplicity > 1 { // the eigenvalues are equal only as far as they are known
				v = v.Truncate(sheet.Value.Prec - divisor.Val)
			}
			if number.Frac(v.Prec, sheet.Ramification).Cmp(order) <= 0 {
				series.OutOfTerms()
			}
			return v
		})
	}
}

// derivativeAt returns a derivative of a polynomial, which is given in falling powers, at an eigenvalue.
func derivativeAt(g []series.Series, order int, sheet *eigen.Sheet) series.Series {
	k := sheet.K
	sum := series.Zero(k, series.Exact)
	for i, c := range g[:len(g)-order] {
		weight := number.Int(1)
		for j := range order {
			weight = weight.Mul(number.Int(len(g) - 1 - i - j))
		}
		sum = sum.Mul(sheet.Value).Add(c.Embed(k).Ramify(k.One(), sheet.Ramification).Scale(k.FromRat(weight)))
	}
	return sum
}
