package compact

import (
	"fmt"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly"
)

// Gaps are often dependent, as Delta, Delta + alpha and 2*Delta + alpha are. Partial fractions are then not unique:
// 1/(f*h) + 1/(g*h) is 1/(f*g) if h = f + g. The sum that perturbation theory made is likely to be the shortest.

// A relation says that a combination of some bases is zero.
type relation struct {
	bases  []int
	coeffs []number.Rat
}

const mostRelated = 4 // bases in a relation

// fewest applies relations for as long as one of them lessens the number of terms. No exponent passes its bound.
func (s *Search) fewest(parts []fraction, bases []*poly.Poly, bounds []int) []fraction {
	if len(parts) < 2 || len(bases) < 3 {
		return parts
	}
	t := table{places: map[string]int{}}
	for _, f := range parts {
		t.add(f)
	}
	relations := s.relations(bases)
	for improved := true; improved; {
		improved = false
		for at := 0; at < len(t.parts) && s.spend(len(relations)/4); at++ {
			for _, r := range relations {
				for i := range r.bases {
					improved = t.improve(r.exchange(t.parts[at], i, bounds)) || improved
				}
			}
		}
	}
	return slices.DeleteFunc(t.parts, func(f fraction) bool { return f.num.IsZero() })
}

// exchange returns fractions with the sum zero, of which one is -f. The others have one more power of the i-th base of
// the relation, and one less of another. It returns none if that passes the bounds.
func (r relation) exchange(f fraction, i int, bounds []int) (zero []fraction) {
	own := r.bases[i]
	if f.num.IsZero() || f.exps[own] == bounds[own] ||
		slices.ContainsFunc(r.bases, func(b int) bool { return b != own && f.exps[b] == 0 }) {
		return nil
	}
	for j, b := range r.bases {
		exps := slices.Clone(f.exps)
		exps[own]++
		exps[b]--
		zero = append(zero, fraction{poly.Scale(f.num, r.coeffs[j].Div(r.coeffs[i]).Neg()), exps})
	}
	return zero
}

// A table is a sum with one fraction for each denominator.
type table struct {
	parts  []fraction
	places map[string]int
}

func (f fraction) key() string {
	key := make([]rune, len(f.exps))
	for i, e := range f.exps {
		key[i] = rune(e)
	}
	return string(key)
}

func (t *table) add(f fraction) {
	if at, seen := t.places[f.key()]; seen {
		t.parts[at].num = poly.Add(t.parts[at].num, f.num)
		return
	}
	t.places[f.key()] = len(t.parts)
	t.parts = append(t.parts, f)
}

// improve adds some fractions if that leaves fewer terms, and reports whether it did.
func (t *table) improve(fractions []fraction) bool {
	growth := 0
	for _, f := range fractions {
		if at, seen := t.places[f.key()]; seen {
			growth += poly.Add(t.parts[at].num, f.num).Len() - t.parts[at].num.Len()
		} else {
			growth += f.num.Len()
		}
	}
	if growth >= 0 {
		return false
	}
	for _, f := range fractions {
		t.add(f)
	}
	return true
}

// relations returns the short linear relations among the bases that hold no shorter one.
func (s *Search) relations(bases []*poly.Poly) (found []relation) {
	rows, width := coordinates(bases)
	// Each row is reduced by those chosen. Its last columns record the combination of bases that it has become.
	var extend func(rows [][]number.Rat, chosen int)
	extend = func(rows [][]number.Rat, chosen int) {
		for i, row := range rows {
			lead := slices.IndexFunc(row[:width], func(c number.Rat) bool { return !c.IsZero() })
			if lead < 0 {
				if r := relationOf(row[width:]); len(r.bases) == chosen+1 {
					found = append(found, r)
				}
				continue
			}
			if chosen+1 == mostRelated || !s.spend(len(rows)-i) {
				continue
			}
			var reduced [][]number.Rat
			for _, other := range rows[i+1:] {
				reduced = append(reduced, eliminate(other, row, lead))
			}
			extend(reduced, chosen+1)
		}
	}
	extend(rows, 0)
	return found
}

// coordinates returns for each base its coefficients of width monomials, and then a row of the identity.
func coordinates(bases []*poly.Poly) (rows [][]number.Rat, width int) {
	columns := map[string]int{}
	coeffs := make([]map[int]number.Rat, len(bases))
	for i, base := range bases {
		coeffs[i] = map[int]number.Rat{}
		for exps, c := range base.Terms() {
			monomial := ""
			for j, e := range exps {
				if e > 0 {
					monomial += fmt.Sprint(base.Vars()[j], "^", e, "*")
				}
			}
			if _, seen := columns[monomial]; !seen {
				columns[monomial] = len(columns)
			}
			coeffs[i][columns[monomial]] = c
		}
	}
	for i := range bases {
		row := make([]number.Rat, len(columns)+len(bases))
		for j, c := range coeffs[i] {
			row[j] = c
		}
		row[len(columns)+i] = number.Int(1)
		rows = append(rows, row)
	}
	return rows, len(columns)
}

func eliminate(row, pivot []number.Rat, column int) []number.Rat {
	if row[column].IsZero() {
		return row
	}
	ratio, reduced := row[column].Div(pivot[column]), slices.Clone(row)
	for j, c := range pivot {
		if !c.IsZero() {
			reduced[j] = row[j].Sub(ratio.Mul(c))
		}
	}
	return reduced
}

func relationOf(combination []number.Rat) (r relation) {
	for i, c := range combination {
		if !c.IsZero() {
			r.bases, r.coeffs = append(r.bases, i), append(r.coeffs, c)
		}
	}
	return r
}
