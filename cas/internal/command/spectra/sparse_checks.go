package spectra

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/reach"
	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/command/claim"
	"github.com/laurent/laurent/cas/internal/expr/approx"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/verify"
)

// pairs reads the values and the vectors of a result.
func (s *sparseSpectrum) pairs(v claim.Part) (values value.List, vectors []value.List) {
	values = claim.As[value.List](v.Field("values"))
	if s.places != nil && len(values) != len(s.places) || s.places == nil && s.h.Pole == 0 &&
		len(values) != reach.Count(s.chosen) {
		v.Field("values").Fail("has %d items, which is not as many as were chosen", len(values))
	}
	missing := []int{}
	for i, p := range v.Field("vectors").Exactly(len(values)) {
		vector := claim.As[value.List](p)
		if len(vector) == 0 {
			missing = append(missing, i+1)
			v.Unchecked("value %d, which has no vector", i+1)
		} else if len(vector) != s.h.Size {
			p.Fail("has %d components, but should have %d", len(vector), s.h.Size)
		}
		vectors = append(vectors, vector)
	}
	v.Field("missing").Is(missing)
	return values, vectors
}

// extent returns the ramification that all the series of a result share, and their least precision in that variable.
func (s *sparseSpectrum) extent(values value.List, vectors []value.List) (ramification, prec int) {
	powers := []number.Rat{number.Int(s.last + 1)}
	least, seen := powers[0], map[value.Value]bool{}
	for _, item := range slices.Concat(values, slices.Concat(vectors...)) {
		if item = value.Bare(item); !seen[item] {
			seen[item] = true
			switch x := item.(type) {
			case *expand.Series:
				powers = append(powers, seq.Map(x.Terms(s.c.Alg), func(t expand.Term) number.Rat { return t.Power })...)
			case *approx.Series:
				e, _, _, _, _ := x.Balls()
				powers = append(powers, number.Frac(1, e))
			}
			if x, ok := s.c.AsSeries(item); ok {
				known, _ := x.Precision()
				powers, least = append(powers, known), slices.MinFunc([]number.Rat{least, known}, number.Rat.Cmp)
			}
		}
	}
	_, den := number.CommonDenominator(powers)
	prec, _ = least.Mul(number.FromInt(den)).Int()
	return int(den.Int64()), prec
}

func (s *sparseSpectrum) place(v claim.Part) verify.Place {
	return v.Place(verify.Place{Alg: s.c.Alg, Symbol: s.h.Symbol, At: s.h.At})
}

// poleFactor is the power of the local variable that takes the pole of a matrix away.
func poleFactor(a *scalar.Algebra, x *reach.Matrix) scalar.Scalar {
	return a.PowRat(x.At.Base(a, x.Symbol), x.At.Oriented(number.Int(x.Pole)))
}

func scaledRows(a *scalar.Algebra, m scalarRows, factor scalar.Scalar) scalarRows {
	return scalarRows{Pattern: m.Pattern, Table: seq.Map(m.Table, func(f scalar.Scalar) scalar.Scalar {
		return a.Mul(f, factor)
	})}
}

func (s *sparseSpectrum) withoutPole() scalarRows {
	return scaledRows(s.c.Alg, s.m, poleFactor(s.c.Alg, s.h.Matrix))
}

func (s *sparseSpectrum) check(v claim.Part) {
	values, vectors := s.pairs(v)
	e, prec := s.extent(values, vectors)
	check := s.place(v).SparseExactly(s.withoutPole(), e, prec)
	checkPairs(s, v, check, values, vectors, s.c.Alg.Conj, func(item value.Value) []scalar.Scalar {
		if x, ok := item.(scalar.Scalar); ok && s.h.Symbol == adapt.OwnSymbol {
			return check.Expand(x)
		}
		x, ok := item.(*expand.Series)
		if !ok {
			v.Fail("should not hold %s", value.Describe(item))
		}
		if x.IsZero() {
			return nil
		}
		return check.Coeffs(x)
	})
	// The branch of a level that starts alone, at a rational function of the symbols, is that level.
	if slices.ContainsFunc(s.chosen, func(lv reach.Level) bool { return lv.Count > 1 || !lv.Value.IsPlain() }) {
		return
	}
	for i, branch := range v.Field("branches").Exactly(len(values)) {
		for _, name := range []string{"conjugates", "multiplicity", "ramification"} {
			branch.Field(name).Is(1)
		}
		branch.Field("indices").Is([]int{i + 1})
		branch.Field("value").Is(values[i])
		branch.Field("values").Is(values[i : i+1])
		if !slices.Equal(claim.As[value.List](branch.Field("vectors").Exactly(1)[0]), vectors[i]) {
			branch.Field("vectors").Is([]value.List{vectors[i]})
		}
	}
}

func (s *sparseSpectrum) checkWithinBounds(v claim.Part) {
	values, vectors := s.pairs(v)
	e, prec := s.extent(values, vectors)
	check := s.place(v).SparseWithinBounds(s.withoutPole(), e, prec, s.c.Digits("digits"))
	checkPairs(s, v, check, values, vectors, ball.Complex.Conj, func(item value.Value) []ball.Complex {
		coeffs := make([]ball.Complex, prec)
		switch x := item.(type) {
		case *approx.Series:
			if x.IsZero() {
				return nil
			}
			own, val, known, _, _ := x.Balls()
			for k, z := range known {
				if n := (val + k) * e / own; 0 <= n && n < prec {
					coeffs[n] = z
				}
			}
		case *approx.Scalar:
			coeffs[0], _ = x.Ball()
		case scalar.Scalar:
			return check.Expand(x)
		default:
			v.Fail("should not hold %s", value.Describe(item))
		}
		return coeffs
	})
}

// checkPairs takes a way to read a series, which may give nil for one with no term.
func checkPairs[C any](s *sparseSpectrum, v claim.Part, check *verify.Sparse[C], values value.List,
	vectors []value.List,
	conj func(C) C, read func(value.Value) []C,
) {
	read = once(read)
	columns := verify.Rows[C]{}
	for j, vector := range vectors {
		for i, item := range vector {
			if coeffs := read(value.Bare(item)); coeffs != nil {
				columns.Put(i, j, coeffs)
			}
		}
		if len(vector) > 0 && !slices.ContainsFunc(vector, func(item value.Value) bool {
			return read(value.Bare(item)) != nil
		}) {
			v.Field("vectors").Fail("has a vector that is zero")
		}
	}
	if !s.unit {
		conj = nil
	}
	series := seq.Map(values, func(item value.Value) []C {
		if s.h.Pole > 0 {
			item = s.c.Mul(item, poleFactor(s.c.Alg, s.h.Matrix))
		}
		if coeffs := read(value.Bare(item)); coeffs != nil {
			return coeffs
		}
		return make([]C, 1)
	})
	check.Pairs(series, columns, conj)
	if s.h.Pole > 0 {
		v.Unchecked("the last terms of the values, which the pole of the matrix hides from the equation")
	}
	if (s.h.Pole == 0 || s.places != nil) && check.Chosen(series, readChoice(s.c, s.h.Size)) {
		v.Unchecked("which of the levels that start together these are, nor more of their vectors than that they " +
			"solve the equation through the order")
	}
}
