package system

import (
	"errors"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// ErrNotIsolated is the kind of failure for a start that lies on a curve of solutions.
var ErrNotIsolated = errors.New("the start is not isolated")

// A macaulay matrix has the multiples of the equations where the parameter is 0, by their terms through a degree.
// Low degrees come first, so its pivots are the leading monomials of the ideal in a local order.
type macaulay struct {
	*matrix.Matrix
	monomials *series.Monomials
	rows      []multiple
	pivots    *matrix.Echelon
}

// A multiple is an equation times a monomial.
type multiple struct {
	equation int
	by       []int
}

func (jet Jet) macaulay(degree int) *macaulay {
	m := &macaulay{monomials: series.NewMonomials(jet.K.Meter(), len(jet.Equations), degree)}
	var rows [][]field.Elem
	for b := range m.monomials.Len() {
		by := m.monomials.Exponents(b)
		for i, terms := range jet.Equations {
			var row []field.Elem
			for _, t := range terms {
				if t.Power > 0 || degreeOf(by)+degreeOf(t.Exps) > degree {
					continue
				}
				if row == nil {
					row = field.Zeros(jet.K, m.monomials.Len())
				}
				column, _ := m.monomials.Index(times(by, t.Exps, 1))
				row[column] = t.Coeff
			}
			if row != nil {
				rows, m.rows = append(rows, row), append(m.rows, multiple{i, by})
			}
		}
	}
	m.Matrix, m.pivots = matrix.FromColumns(jet.K, m.monomials.Len(), rows...).Transpose(), &matrix.Echelon{}
	if rows != nil {
		m.pivots = m.Pivots()
	}
	return m
}

// The search for an isolated point of several unknowns ends at this degree, or at so many monomials.
const (
	highestDegree = 20
	mostMonomials = 2000
)

// depth returns the least degree at which every monomial is in the ideal of the equations where the parameter is 0.
// By Nakayama's lemma that holds if it does up to terms of higher degree. There is one only at an isolated point.
func (g Germ) depth() int {
	for degree := 2; ; {
		jet := g.Jet(degree)
		m, n := jet.macaulay(degree), len(jet.Equations)
		standard := matrix.Complement(m.pivots.Cols, m.monomials.Len())
		if depth := 1 + m.monomials.Degree(standard[len(standard)-1]); depth <= degree {
			return depth
		}
		const advice = "Add or change an equation, so that they single out points there"
		if g.Bezout > 0 && len(standard) > g.Bezout {
			work.FailAs(ErrNotIsolated, "the start is not isolated: where the small parameter is at its point, it "+
				"lies on a curve of solutions. %s", advice)
		}
		next, monomials := degree+max(1, degree/3), 1.0
		for i := 1; i <= n; i++ {
			monomials *= float64(next+i) / float64(i)
		}
		if n > 1 && next > highestDegree || monomials > mostMonomials {
			work.FailAs(work.ErrUndecided, "the start is not isolated as far as the terms through degree %d show: "+
				"where the small parameter is at its point, it seems to lie on a curve of solutions. %s", degree,
				advice)
		}
		degree = next
	}
}

// A local algebra has the matrices that multiply by the unknowns, as series in the parameter.
type local struct {
	Germ
	depth, degree int // of the germ, and of the jet that was used

	matrices []*series.Matrix
	provisos field.Provisos
}

// expand finds the matrices below a power of the parameter at least. That needs the jet through depth times the
// power at worst, but mostly far less, so the degree is guessed from the rate at which it was used up.
func (l *local) expand(prec int) {
	for degree := max(l.degree, l.depth+prec); l.matrices == nil || l.matrices[0].Prec < prec; {
		jet := l.Jet(degree)
		rules, provisos := jet.standardBasis(l.depth)
		q := newQuotient(jet.K, len(jet.Equations), rules)
		if reached := q.findVanishing(l.depth, degree, prec); reached < prec {
			degree += max(1, (degree-l.depth)*(prec-reached)/max(1, reached-1))
			degree = min(degree, l.depth*prec)
			continue
		}
		l.degree, l.provisos = degree, provisos
		l.matrices = seq.Map(matrix.Span(0, len(jet.Equations)), func(j int) *series.Matrix {
			terms := seq.Map(matrix.Span(0, prec), func(power int) *matrix.Matrix { return q.multiplication(j, power) })
			return series.NewMatrix(jet.K, len(q.basis), len(q.basis), 0, terms, prec)
		})
	}
}

// findVanishing sets the least degrees for the powers below prec, as far as rules that are known through a total
// degree decide them. It returns their number. Each is at most depth more than the one before.
func (q *quotient) findVanishing(depth, known, prec int) int {
	q.vanishing = []int{depth}
	for power := 1; power < prec; power++ {
		q.k.Meter().Report("reducing the equations", power, prec)
		least := q.vanishing[power-1]
		q.vanishing = append(q.vanishing, least+depth)
		for p, degree := range q.vanishing {
			if degree-1+power-p > known {
				return power
			}
		}
		hasTerm := func(m []int) bool { return q.form(m, power) != nil }
		for slices.ContainsFunc(series.OfDegree(q.k.Meter(), len(q.basis[0]), least), hasTerm) {
			least++
		}
		q.vanishing[power] = least
	}
	return prec
}

// standardBasis returns the rules of the local algebra. As many equations as unknowns make that free over the series
// in the parameter. So the standard basis where that is 0 stays one: the same combinations of the whole equations do.
func (jet Jet) standardBasis(depth int) ([]Rule, field.Provisos) {
	k, m := jet.K, jet.macaulay(depth)
	var rules []Rule
	var units [][]field.Elem
	for i, column := range m.pivots.Cols {
		lead := m.monomials.Exponents(column)
		if !slices.ContainsFunc(rules, func(r Rule) bool { return Divides(r.Lead, lead) }) {
			unit := field.Zeros(k, len(m.pivots.Cols))
			unit[i] = k.One()
			rules, units = append(rules, Rule{Lead: lead}), append(units, unit)
		}
	}
	square := m.Select(m.pivots.Rows, m.pivots.Cols).Transpose()
	weights, _ := square.Solve(matrix.FromColumns(k, square.Rows, units...))
	for j := range rules {
		rules[j].Tail = jet.tail(rules[j].Lead, weights.Col(j), seq.Map(m.pivots.Rows, func(i int) multiple {
			return m.rows[i]
		}))
	}
	return rules, field.Provisos{}.Defined(k, weights.Data...)
}

// tail returns a monomial less a combination of multiples of the equations that leads with it.
func (jet Jet) tail(lead []int, weights []field.Elem, multiples []multiple) []Term {
	k := jet.K
	tail, places := []Term{{lead, 0, k.One()}}, map[string]int{keyOf(lead, 0): 0}
	for i, m := range multiples {
		if k.IsZero(weights[i]) {
			continue
		}
		for _, t := range jet.Equations[m.equation] {
			exps := times(m.by, t.Exps, 1)
			place, ok := places[keyOf(exps, t.Power)]
			if !ok {
				place, tail = len(tail), append(tail, Term{exps, t.Power, k.Zero()})
				places[keyOf(exps, t.Power)] = place
			}
			tail[place].Coeff = k.Sub(tail[place].Coeff, k.Mul(weights[i], t.Coeff))
		}
	}
	return slices.DeleteFunc(tail, func(t Term) bool { return k.IsZero(t.Coeff) })
}
