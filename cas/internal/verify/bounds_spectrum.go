package verify

import (
	"cmp"
	"fmt"
	"math/cmplx"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/expr/approx"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// Eigenpairs are approximate eigenvalues with their vectors, which are empty where one is missing.
type Eigenpairs struct {
	Values  []*approx.Series
	Vectors [][]*approx.Series
	// Changed is about how much merging levels changed the matrix. Merged has the places, from 0, whose start it moved.
	Changed float64
	Merged  []int
}

// An Approximation is the claim that is made about the chosen eigenvalues, with digits.
type Approximation struct {
	Choice
	Eigenpairs
	Order  number.Rat
	Unit   bool
	Metric [][]scalar.Scalar
}

// A PairWitness gives the levels at some places, or all for nil, with extra terms and a multiple of the digits.
type PairWitness func(places []int, extra, digits int) Eigenpairs

// An approximateProblem is an eigenproblem in balls.
type approximateProblem struct {
	Eigenproblem
	c     ball.Context
	terms []*enclosed
	root  int // of the variable, in which all the matrices are series
}

func (p Eigenproblem) inBalls(digits int) *approximateProblem {
	q := &approximateProblem{Eigenproblem: p, c: ball.New(p.Alg.Meter(), ball.BitsFor(digits)+32), root: 1}
	for _, rows := range p.matrices() {
		q.terms = append(q.terms, p.enclosed(q.c, rows))
		q.root = number.LCMInt(q.root, q.terms[len(q.terms)-1].Ramification)
	}
	return q
}

// WithinBounds substitutes approximate eigenpairs, and checks that they are the ones asked for, each once.
//
// Where levels start alike, a wrong term shows in the residual only at a later power. The claim must then be the
// beginning of a witness that is longer by as much, and that is substituted too.
func (p Eigenproblem) WithinBounds(claim Approximation, witness PairWitness) {
	if len(claim.Values) == 0 || len(claim.Values) != len(claim.Vectors) {
		work.Fail("there are %d eigenvalues and %d eigenvectors", len(claim.Values), len(claim.Vectors))
	}
	q := p.inBalls(claim.Values[0].Digits())
	q.substitute(claim.Eigenpairs)
	q.normalised(claim)
	if slices.ContainsFunc(claim.Vectors, func(v []*approx.Series) bool { return len(v) == 0 }) {
		p.unchecked("that a vector is missing, which no error bound can show")
	}
	var rivals []int
	if claim.Places == nil && claim.Near == nil {
		q.complete(claim.Values)
		if q.lag(claim.Values) == 0 {
			return
		}
	} else if places, settled := q.rivals(claim); settled {
		return
	} else {
		rivals = places
	}
	longer := q.longer(rivals, claim, witness)
	q.begin(claim, longer, rivals)
}

func (q *approximateProblem) longer(places []int, claim Approximation, witness PairWitness) Eigenpairs {
	const attempts = 3
	extra, digits := max(1, q.lag(claim.Values)), 1
	for range attempts {
		// More terms may bring levels nearer than the digits can tell.
		var longer Eigenpairs
		if !work.Try(work.ErrUndecided, func() { longer = witness(places, extra, digits) }) {
			digits *= 4
			continue
		}
		finer := q.inBalls(longer.Values[0].Digits())
		finer.substitute(longer)
		if places == nil {
			finer.complete(longer.Values)
		}
		switch lag := q.separation(longer.Values); {
		case !finer.independent(longer):
			extra, digits = 4*extra, 4*digits
		case lag > extra:
			extra = lag
		default:
			return longer
		}
	}
	work.FailAs(work.ErrUndecided, "cannot decide whether the eigenvectors of levels that agree are independent")
	return Eigenpairs{}
}

// parting returns the first power at which two series are proved to differ.
func (q *approximateProblem) parting(x, y *approx.Series) (power number.Rat, difference ball.Complex, differ bool) {
	e := commonRoot(1, x, y)
	both := columnOf([]*approx.Series{x, y}, e)
	for n := both.val; n < both.prec; n++ {
		if t := both.terms[n]; t != nil && !t.Data[0].Overlaps(t.Data[1]) {
			return number.Frac(n, e), q.c.Sub(t.Data[0], t.Data[1]), true
		}
	}
	return power, difference, false
}

// separation returns by how many powers a residual lags behind an error, for the levels that are seen to part.
// That is the latest parting from another level, or the sum of them all near a Jordan block.
func (q *approximateProblem) separation(values []*approx.Series) (lag int) {
	pole := number.Rat{}
	for _, m := range q.terms {
		pole = slices.MaxFunc([]number.Rat{pole, number.Frac(-m.Val, m.Ramification)}, number.Rat.Cmp)
	}
	starts := seq.Map(values, q.start)
	for i, x := range values {
		var latest, sum number.Rat
		for j, y := range values {
			if i == j || pole.IsZero() && !starts[i].Overlaps(starts[j]) {
				continue
			}
			if power, _, differ := q.parting(x, y); differ && power.Add(pole).Sign() > 0 {
				latest, sum = slices.MaxFunc([]number.Rat{latest, power.Add(pole)}, number.Rat.Cmp),
					sum.Add(power.Add(pole))
			}
		}
		if commonRoot(1, x) > q.root {
			latest = sum
		}
		own, _ := latest.Ceil().Int()
		lag = max(lag, own)
	}
	return lag
}

// lag is separation, but is not 0 if some levels agree as far as they are known.
func (q *approximateProblem) lag(values []*approx.Series) int {
	starts := seq.Map(values, q.start)
	for i, z := range starts {
		if slices.ContainsFunc(starts[:i], z.Overlaps) {
			return max(1, q.separation(values))
		}
	}
	return q.separation(values)
}

// start returns the constant term.
func (q *approximateProblem) start(x *approx.Series) ball.Complex {
	if term := columnOf([]*approx.Series{x}, commonRoot(1, x)).terms[0]; term != nil {
		return term.Data[0]
	}
	return ball.Complex{}
}

func hasPole(x *approx.Series) bool {
	_, val, _, _, _ := x.Balls()
	return val < 0
}

// independent reports whether the vectors of values that agree are proved to be so, by their first terms.
func (q *approximateProblem) independent(pairs Eigenpairs) bool {
	starts := seq.Map(pairs.Values, q.start)
	for i, x := range pairs.Values {
		var firsts []*ball.Matrix
		for j, vector := range pairs.Vectors {
			if !starts[i].Overlaps(starts[j]) || len(vector) == 0 {
				continue
			}
			if _, _, differ := q.parting(x, pairs.Values[j]); !differ {
				v := columnOf(vector, commonRoot(1, vector...))
				firsts = append(firsts, v.terms[v.val])
			}
		}
		if len(firsts) == 0 {
			work.Fail("eigenvalue %d has no eigenvector", i+1)
		}
		if len(firsts) > 1 {
			basis := ball.NewMatrix(firsts[0].Rows, len(firsts), func(i, j int) ball.Complex {
				return firsts[j].Data[i]
			})
			if _, ok := basis.Transpose().Map(ball.Complex.Conj).Mul(q.c, basis).Inverse(q.c); !ok {
				return false
			}
		}
	}
	return true
}

// complete checks the number of all the eigenvalues, their sum and the order of their starts.
func (q *approximateProblem) complete(values []*approx.Series) {
	const exactUpTo = 8
	n, last := len(q.A), q.terms[len(q.terms)-1]
	want := len(values)
	switch {
	case q.Coeffs == nil:
		last.hasTrace(values, commonRoot(q.root, values...))
	case last.term(0) != nil && isInvertible(q.c, last.term(0)):
		want = n * (len(q.Coeffs) - 1)
	case n <= exactUpTo:
		want = q.whole().count()
	default:
		q.unchecked("the number of the finite eigenvalues")
	}
	if len(values) != want {
		work.Fail("there are %d eigenvalues, but there should be %d", len(values), want)
	}
	q.ascend(values)
}

func isInvertible(c ball.Context, m *ball.Matrix) bool {
	_, ok := m.Inverse(c)
	return ok
}

// ascend looks only at the starts. A later term says nothing of the order, since those before may differ within
// their bounds.
func (q *approximateProblem) ascend(values []*approx.Series) {
	for i := 1; i < len(values); i++ {
		x, y := values[i-1], values[i]
		if !hasPole(x) && !hasPole(y) && q.c.Sub(q.start(x), q.start(y)).Re.Sign() > 0 {
			work.Fail("eigenvalues %d and %d are not in ascending order", i, i+1)
		}
	}
}

// rivals locates all the starts by Gershgorin's discs. It returns the places of the levels that the discs cannot
// tell from the chosen ones, or nil for all, and reports whether the discs alone have proved the choice.
func (q *approximateProblem) rivals(claim Approximation) (places []int, settled bool) {
	m, n := q.terms[0], len(q.A)
	if q.Coeffs != nil || m.Val != 0 || m.term(0) == nil || claim.Changed > 0 {
		return nil, false
	}
	discs, ok := ball.Locate(m.term(0))
	if !ok {
		return nil, false
	}
	// A chain of discs holds its eigenvalues anywhere, so each disc is taken as wide as the longest chain.
	centres := seq.Map(discs.Values, ball.Complex.Complex128)
	slices.SortFunc(centres, func(x, y complex128) int { return cmp.Compare(real(x), real(y)) })
	size := cmplx.Abs(slices.MaxFunc(centres, func(x, y complex128) int {
		return cmp.Compare(cmplx.Abs(x), cmplx.Abs(y))
	}))
	width := float64(8*n) * (discs.Values[0].Re.Radius().Float64() + size*0x1p-50)
	if !(width > 0x1p-900 && width < 0x1p900) {
		return nil, false
	}
	wanted := claim.Places
	if claim.Near != nil {
		target := q.Alg.Ball(*claim.Near, q.c.Bits()).Complex128()
		distances := seq.Map(centres, func(z complex128) float64 { return cmplx.Abs(z - target) })
		bound := slices.Min(distances)*(1+0x1p-40) + 2*width
		wanted = slices.DeleteFunc(matrix.Span(0, n), func(i int) bool { return distances[i] > bound })
	}
	for _, place := range wanted {
		low, high := place, place+1
		for low > 0 && real(centres[low]-centres[low-1]) < 2*width {
			low--
		}
		for high < n && real(centres[high]-centres[high-1]) < 2*width {
			high++
		}
		places = append(places, matrix.Span(low, high)...)
	}
	settled = len(places) == len(wanted) && (claim.Near == nil || len(wanted) == 1)
	if settled && len(claim.Values) != len(wanted) {
		work.Fail("there are %d eigenvalues, but there should be %d", len(claim.Values), len(wanted))
	}
	for i := 0; settled && i < len(wanted); i++ {
		z := q.start(claim.Values[i])
		slack := z.Re.Radius().Float64() + z.Im.Radius().Float64()
		if cmplx.Abs(z.Complex128()-centres[wanted[i]]) > width+slack {
			work.Fail("level %d should start with a real part of about %.6g", wanted[i]+1, real(centres[wanted[i]]))
		}
	}
	slices.Sort(places)
	return slices.Compact(places), settled
}

// begin checks that the claim is the beginning of the chosen pairs of a witness, which stand at some places.
func (q *approximateProblem) begin(claim Approximation, longer Eigenpairs, places []int) {
	q.ascend(longer.Values)
	chosen := matrix.Span(0, len(longer.Values))
	switch {
	case claim.Places != nil && places != nil:
		chosen = seq.Map(claim.Places, func(place int) int { return slices.Index(places, place) })
	case claim.Places != nil:
		chosen = claim.Places
	case claim.Near != nil:
		chosen = q.nearest(longer.Values, claim)
	}
	if len(chosen) != len(claim.Values) {
		work.Fail("there are %d eigenvalues, but there should be %d", len(claim.Values), len(chosen))
	}
	agree := func(x, y *approx.Series) bool {
		_, _, differ := q.parting(x, y)
		return !differ
	}
	// The terms beyond the order have no part in the places, but the witness is sorted by them too.
	sorted := slices.Clone(longer.Values)
	slices.SortStableFunc(sorted, func(x, y *approx.Series) int { return q.compare(x, y, claim.Order) })
	free := matrix.Span(0, len(longer.Values))
	for i, value := range claim.Values {
		isChosen := func(j int) bool { return agree(value, longer.Values[j]) }
		if !isChosen(chosen[i]) && q.compare(value, sorted[chosen[i]], claim.Order) != 0 &&
			(claim.Near == nil || !slices.ContainsFunc(chosen, isChosen)) {
			work.Fail("eigenvalue %d is not the one at its place, or has a wrong term", i+1)
		}
		// Levels that agree through the order may stand in any order.
		found := slices.IndexFunc(free, func(j int) bool {
			return agree(value, longer.Values[j]) && slices.EqualFunc(claim.Vectors[i], longer.Vectors[j], agree)
		})
		if found < 0 {
			work.Fail("eigenvector %d has a wrong term, or repeats another", i+1)
		}
		free = slices.Delete(free, found, found+1)
	}
}

// compare orders two series by their terms through a power: by real part, and then by imaginary part.
func (q *approximateProblem) compare(x, y *approx.Series, order number.Rat) (imaginary int) {
	e := commonRoot(1, x, y)
	both := columnOf([]*approx.Series{x, y}, e)
	for n := both.val; number.Frac(n, e).Cmp(order) <= 0; n++ {
		if t := both.terms[n]; t != nil {
			d := q.c.Sub(t.Data[0], t.Data[1])
			if d.Re.Sign() != 0 {
				return d.Re.Sign()
			}
			imaginary = cmp.Or(imaginary, d.Im.Sign())
		}
	}
	return imaginary
}

// nearest returns the places of the values that start nearest to the target. Where the bounds leave a tie open, it
// goes by the claim.
func (q *approximateProblem) nearest(values []*approx.Series, claim Approximation) (places []int) {
	target := q.Alg.Ball(*claim.Near, q.c.Bits())
	finite := slices.DeleteFunc(matrix.Span(0, len(values)), func(i int) bool { return hasPole(values[i]) })
	distances := seq.Map(values, func(x *approx.Series) ball.Complex { return q.c.Abs(q.c.Sub(q.start(x), target)) })
	places = slices.DeleteFunc(slices.Clone(finite), func(i int) bool {
		return slices.ContainsFunc(finite, func(j int) bool {
			return q.c.Sub(distances[i], distances[j]).Re.Sign() > 0
		})
	})
	if len(places) > len(claim.Values) {
		q.unchecked("which of several levels is nearest, since the error bounds cannot tell")
		places = slices.DeleteFunc(places, func(i int) bool {
			return !slices.ContainsFunc(claim.Values, func(x *approx.Series) bool {
				_, _, differ := q.parting(x, values[i])
				return !differ
			})
		})
	}
	return places
}

// normalised checks that each vector has a component 1, or the length 1.
func (q *approximateProblem) normalised(claim Approximation) {
	var metric *enclosed
	if claim.Metric != nil {
		metric = q.enclosed(q.c, claim.Metric)
	}
	for i, vector := range claim.Vectors {
		if len(vector) == 0 {
			continue
		}
		e := commonRoot(q.root, vector...)
		v := columnOf(vector, e)
		one := column{map[int]*ball.Matrix{0: ball.Identity(1)}, 0, series.Exact}
		if !claim.Unit {
			if !slices.ContainsFunc(vector, func(x *approx.Series) bool {
				return columnOf([]*approx.Series{x}, e).isOne(q.c)
			}) {
				work.Fail("no component of eigenvector %d is 1", i+1)
			}
			continue
		}
		image := v
		if metric != nil {
			image = column{map[int]*ball.Matrix{}, v.val, v.prec}
			metric.addProduct(&image, v, e)
		}
		v.dagger().mul(q.c, image).agrees(q.c, fmt.Sprintf("the length of eigenvector %d", i+1), "1", one, e)
	}
}

func (v column) isOne(c ball.Context) bool {
	for n, term := range v.terms {
		if n != 0 && !term.HasZero() {
			return false
		}
	}
	return v.terms[0] != nil && v.terms[0].AddScalar(c, ball.Int(-1)).HasZero()
}
