package verify

import (
	"cmp"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Choice says which eigenvalues are wanted. The zero value is all of them.
type Choice struct {
	Places []int          // in the ascending order, from 0
	Near   *scalar.Scalar // those that start nearest to it
}

// A Spectrum is the claim that is made about the chosen eigenvalues.
type Spectrum struct {
	Choice
	Order   number.Rat
	Values  []*expand.Series
	Vectors [][]*expand.Series // empty where one is missing
	// Unit says that the vectors of each level are orthonormal under Metric, which is nil for the identity.
	Unit   bool
	Metric [][]scalar.Scalar
	// Prefers, unless it is nil, says which level is meant at a place if several agree through the order.
	Prefers func(place int, level *Level) bool
}

// A Witness gives the eigenspaces at some places of the ascending order, with extra terms beyond the order.
type Witness func(places []int, extra int) []Eigenspace

// Spectrum proves a claim, and returns the level of each of its values.
func (p Eigenproblem) Spectrum(claim Spectrum, witness Witness) []*Level {
	whole := p.whole()
	places, starts := whole.rivals(claim.Choice)
	question := "whether the last terms of the eigenvalues and eigenvectors are right"
	return series.Retry(p.Alg.Meter(), 0, question, func(extra int) []*Level {
		var sorted []*Level
		if len(places) > 0 {
			sorted = whole.proveAll(witness(places, extra), claim.Order)
		}
		if len(sorted) != len(places) {
			work.Fail("%d eigenvalues were found, but there should be %d", len(sorted), len(places))
		}
		for i, start := range starts {
			if _, differ := whole.Alg.OrderByParts(start, whole.startOf(sorted[i])); differ {
				work.Fail("level %d should start with the real part of %s", places[i]+1, p.Alg.Brief(start))
			}
		}
		chosen := whole.choose(claim.Choice, places, sorted)
		if len(claim.Values) != len(chosen) || len(claim.Vectors) != len(chosen) {
			work.Fail("there are %d eigenvalues and %d eigenvectors, but there should be %d", len(claim.Values),
				len(claim.Vectors), len(chosen))
		}
		return whole.match(claim, chosen, sorted)
	})
}

// rivals returns the places of the levels that must be expanded to tell which are chosen, and their starts.
// The others are ruled out by the characteristic polynomial at the point.
func (p *pencil) rivals(choice Choice) (places []int, starts []scalar.Scalar) {
	if choice.Places == nil && choice.Near == nil || p.start() == nil {
		return matrix.Span(0, p.count()), nil
	}
	a := p.Alg
	for _, f := range p.start() {
		roots := a.Roots(a.FromCoeffs(p.expansion.Frame.OutAll(f.Base), classVariable), classVariable)
		starts = append(starts, slices.Repeat(roots, f.Exp)...)
	}
	slices.SortStableFunc(starts, a.Order)
	wanted := choice.Places
	if choice.Near != nil {
		wanted = p.nearest(starts, *choice.Near)
	}
	for i, start := range starts {
		if slices.ContainsFunc(wanted, func(j int) bool {
			_, differ := a.OrderByParts(start, starts[j])
			return !differ
		}) {
			places = append(places, i)
		}
	}
	return places, pick(starts, places)
}

// nearest returns the places of the points that are nearest to a target.
func (p Place) nearest(points []scalar.Scalar, target scalar.Scalar) (places []int) {
	a := p.Alg
	var least scalar.Scalar
	for i, x := range points {
		d := a.Sub(x, target)
		distance := a.Mul(d, a.Conj(d))
		order := -1
		if places != nil {
			order = a.Order(distance, least)
		}
		if order < 0 {
			places, least = nil, distance
		}
		if order <= 0 {
			places = append(places, i)
		}
	}
	return places
}

func (p Place) startOf(level *Level) scalar.Scalar { return level.Value.Coeff(p.Alg, number.Rat{}) }

// proveAll returns distinct levels in ascending order, each as often as its multiplicity.
func (p *pencil) proveAll(spaces []Eigenspace, order number.Rat) (sorted []*Level) {
	var levels []*Level
	var terms [][]expand.Term
	for i, w := range spaces {
		p.Alg.Meter().Report("verify", i, len(spaces))
		level, own := p.prove(w), w.Value.Terms(p.Alg)
		if level.valueProved.Cmp(order) <= 0 {
			series.OutOfTerms()
		}
		for j, other := range levels {
			power, differ := p.firstDifference(own, terms[j])
			if !differ {
				work.Fail("the eigenvalue %s is listed twice", p.quote(w.Value))
			}
			if power.Cmp(level.valueProved) >= 0 || power.Cmp(other.valueProved) >= 0 {
				series.OutOfTerms()
			}
		}
		levels, terms = append(levels, level), append(terms, own)
	}
	indices := matrix.Span(0, len(levels))
	slices.SortStableFunc(indices, func(i, j int) int {
		return p.compare(through(terms[i], order), through(terms[j], order))
	})
	for _, level := range pick(levels, indices) {
		sorted = append(sorted, slices.Repeat([]*Level{level}, level.Multiplicity)...)
	}
	return sorted
}

// compare orders series as they are for a small positive variable: by real part, and then by imaginary part.
func (p Place) compare(x, y []expand.Term) (imaginary int) {
	for _, pair := range p.differences(x, y) {
		order, byReal := p.Alg.OrderByParts(pair[0], pair[1])
		if byReal {
			return order
		}
		imaginary = cmp.Or(imaginary, order)
	}
	return imaginary
}

// choose picks from the sorted levels, which stand at the places.
func (p *pencil) choose(choice Choice, places []int, sorted []*Level) []*Level {
	switch {
	case choice.Places != nil:
		return seq.Map(choice.Places, func(place int) *Level { return sorted[slices.Index(places, place)] })
	case choice.Near != nil:
		finite := slices.DeleteFunc(slices.Clone(sorted), func(level *Level) bool {
			_, pole := reach(p.read([]*expand.Series{level.Value}))
			return pole.Sign() > 0
		})
		return pick(finite, p.nearest(seq.Map(finite, p.startOf), *choice.Near))
	}
	return sorted
}

// A slot is one of the vectors of a level, or a place for one that is missing.
type slot struct {
	level  *Level
	column int
}

// match gives each claimed pair a slot of its own. Levels that agree through the order may stand in any order.
func (p *pencil) match(claim Spectrum, chosen, all []*Level) (levels []*Level) {
	var free []slot
	for i, level := range all {
		free = append(free, slot{level, i - slices.Index(all, level)})
	}
	for i, value := range claim.Values {
		if !p.begins(value, chosen[i].Value, chosen[i].valueProved) {
			work.Fail("eigenvalue %d is %s, but should be %s", i+1, p.quote(value),
				p.quote(chosen[i].Value.Through(claim.Order)))
		}
		fits := func(s slot) bool {
			return p.begins(value, s.level.Value, s.level.valueProved) && p.fits(claim.Vectors[i], s, claim.Unit)
		}
		found := slices.IndexFunc(free, func(s slot) bool {
			return claim.Prefers != nil && claim.Prefers(i, s.level) && fits(s)
		})
		if found < 0 {
			found = slices.IndexFunc(free, fits)
		}
		switch {
		case found < 0 && len(claim.Vectors[i]) == 0:
			work.Fail("eigenvector %d is said to be missing, but there is one", i+1)
		case found < 0:
			work.Fail("eigenvector %d does not belong to its eigenvalue, has a wrong term, or repeats another", i+1)
		}
		levels = append(levels, free[found].level)
		free = slices.Delete(free, found, found+1)
	}
	for i, level := range levels {
		if claim.Unit && slices.Index(levels, level) == i {
			var vectors [][]*expand.Series
			for j, v := range claim.Vectors {
				if levels[j] == level && len(v) > 0 {
					vectors = append(vectors, v)
				}
			}
			p.orthonormal(vectors, level, claim.Metric)
		}
	}
	return levels
}

// fits reports whether a vector is that of a slot or, if its length is to be 1, any vector of that level.
func (p *pencil) fits(v []*expand.Series, s slot, unit bool) bool {
	level := s.level
	if missing := s.column >= len(level.Vectors); missing || len(v) != len(p.A) {
		return missing && len(v) == 0
	}
	if !unit {
		for i, x := range v {
			if !p.begins(x, level.Vectors[s.column][i], level.vectorsProved) {
				return false
			}
		}
		return true
	}
	claimed, basis := p.read(v), p.read(level.Vectors...)
	r := p.ringOf(claimed, basis, &table{known: []number.Rat{level.vectorsProved}})
	row := r.matrix(claimed)
	rest := row.Sub(row.SelectCols(level.pivots).Mul(r.matrix(basis).Truncate(r.power(level.vectorsProved))))
	if rest.IsZero() && rest.Prec < row.Prec {
		series.OutOfTerms()
	}
	return rest.IsZero()
}

// orthonormal checks vectors of a level under a metric, which is nil for the identity. They are the basis of the
// level times their components at its pivots. That basis has more terms, which a singular metric needs.
func (p Place) orthonormal(vectors [][]*expand.Series, level *Level, metric [][]scalar.Scalar) {
	if vectors == nil {
		return
	}
	components := seq.Map(vectors, func(v []*expand.Series) []*expand.Series { return pick(v, level.pivots) })
	conj := func(x *expand.Series) *expand.Series { return x.ConjAlongSide(p.Alg) }
	tables := []*table{
		p.read(components...), p.read(seq.MapRows(components, conj)...),
		p.read(level.Vectors...), p.read(seq.MapRows(level.Vectors, conj)...),
		{known: []number.Rat{level.vectorsProved}},
	}
	if metric != nil {
		_, pole := reach(p.expand(metric, number.Rat{}))
		tables = append(tables, p.expand(metric, level.vectorsProved.Add(pole)))
	}
	r := p.ringOf(tables...)
	proved := r.power(level.vectorsProved)
	gram := r.matrix(tables[3]).Truncate(proved)
	if metric != nil {
		gram = gram.Mul(r.matrix(tables[5]))
	}
	gram = gram.Mul(r.matrix(tables[2]).Truncate(proved).Transpose())
	c := r.matrix(tables[0])
	if gram.Prec-gram.Val < c.Prec-c.Val {
		series.OutOfTerms()
	}
	residual := r.matrix(tables[1]).Mul(gram).Mul(c.Transpose()).Sub(series.Identity(c.K, c.Rows))
	r.vanishes("dagger(V)*V - 1", residual)
	if residual.Prec < c.Prec-c.Val {
		p.unchecked("the last terms of the length of a vector, since the overlap is singular at the point")
	}
}
