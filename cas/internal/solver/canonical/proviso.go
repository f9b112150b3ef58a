package canonical

import (
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/poly"
)

// A Proviso says where a result over a field of parameters stays right when they get values:
// wherever the input and all of these are defined, none of Nonzero vanishes, and each witness
// stands. Unlike field.Provisos it holds bare elements, so it costs nothing until someone wants
// their factors.
type Proviso struct {
	Nonzero, Defined []field.Elem
	Witnesses        []Witness
}

func nonzero(elems ...field.Elem) Proviso { return Proviso{Nonzero: elems} }

func witnessed(w Witness) Proviso { return Proviso{Witnesses: []Witness{w}} }

// And returns the proviso that both hold.
func (p Proviso) And(q Proviso) Proviso {
	return Proviso{slices.Concat(p.Nonzero, q.Nonzero), slices.Concat(p.Defined, q.Defined), slices.Concat(p.Witnesses, q.Witnesses)}
}

// A Witness is a minor that is not zero, where another would have served as well. It stands wherever
// the Minor or one of the Others does not vanish, so most zeros of the Minor are accidents.
type Witness struct {
	Minor field.Elem
	// Others returns up to n more minors, some of which may be zero.
	Others func(n int) []field.Elem
	// All returns every such minor, unless it is nil because they are many. Their common zeros have no accidents.
	All func() []field.Elem
}

// Enough returns minors that have few common zeros by accident on a set of the given dimension. On a curve a gcd
// of two removes them. Beyond that it takes a Gröbner basis, which is the easier the more minors it starts from.
func (w Witness) Enough(dimension int) []field.Elem {
	if dimension > 1 && w.All != nil {
		return w.All()
	}
	return w.Others(2 * dimension)
}

// Essential returns one element that vanishes wherever the witness falls. In one parameter, it is
// the common factor of several minors.
func (w Witness) Essential(k field.Field) field.Elem {
	fractions, ok := k.(*field.Fractions)
	if !ok || len(w.Minor.(field.Fraction).Num().Vars()) != 1 {
		return w.Minor
	}
	common := w.Minor.(field.Fraction).Num()
	for _, other := range w.Others(2) {
		if num := other.(field.Fraction).Num(); len(num.Vars()) == 0 || slices.Equal(num.Vars(), common.Vars()) {
			common = poly.GCD(k.Meter(), common, num)
		}
	}
	return fractions.FromPoly(common)
}

// RankWitness shows that the rank of a is no less than the size of one of its minors, which the
// rows and columns select. The others differ from it in a row, a column or both.
func RankWitness(a *matrix.Matrix, rows, cols []int, minor field.Elem) Witness {
	return Witness{Minor: minor, All: allMinors(a, len(rows)), Others: func(n int) (others []field.Elem) {
		rng, seen := rand.New(rand.NewPCG(2, 2)), [][]int{slices.Concat(rows, cols)}
		exchange := func(chosen []int, all int) []int {
			chosen, spare := slices.Clone(chosen), matrix.Complement(chosen, all)
			if len(spare) > 0 && len(chosen) > 0 && rng.IntN(4) > 0 {
				chosen[rng.IntN(len(chosen))] = spare[rng.IntN(len(spare))]
			}
			slices.Sort(chosen)
			return chosen
		}
		for tries := 0; tries < 4*n && len(others) < n; tries++ {
			r, c := exchange(rows, a.Rows), exchange(cols, a.Cols)
			if both := slices.Concat(r, c); !slices.ContainsFunc(seen, func(s []int) bool { return slices.Equal(s, both) }) {
				seen = append(seen, both)
				if det := a.Select(r, c).Det(); !a.K.IsZero(det) {
					others = append(others, det)
				}
			}
		}
		return others
	}}
}

// mostMinors is the number of minors up to which a witness lists them all.
const mostMinors = 100

func allMinors(a *matrix.Matrix, size int) func() []field.Elem {
	if combin.GeneralizedBinomial(float64(a.Rows), float64(size))*
		combin.GeneralizedBinomial(float64(a.Cols), float64(size)) > mostMinors+0.5 {
		return nil
	}
	return func() (minors []field.Elem) {
		for _, rows := range combin.Combinations(a.Rows, size) {
			for _, cols := range combin.Combinations(a.Cols, size) {
				minors = append(minors, a.Select(rows, cols).Det())
			}
		}
		return slices.DeleteFunc(minors, a.K.IsZero)
	}
}

// unitsUpTo is the size up to which several choices of unit vectors are compared.
const unitsUpTo = 6

// InvariantsProviso keeps the invariant factors of a square matrix as they are. Their degrees can
// only become more even. They do not where Krylov sequences of those lengths are a basis.
func InvariantsProviso(a *matrix.Matrix, invariants []field.Poly) Proviso {
	k, n := a.K, a.Rows
	switch {
	case len(invariants) == n:
		return Proviso{}
	case isUnreduced(a) && (n > unitsUpTo || !slices.ContainsFunc(subdiagonal(a), func(c field.Elem) bool { _, ok := k.Rat(c); return !ok })):
		return nonzero(subdiagonal(a)...)
	}
	// The transpose has the same invariants, and other minors.
	minor := func(transposed bool, starts *matrix.Matrix) field.Elem {
		x := a
		if transposed {
			x = a.Transpose()
		}
		var basis [][]field.Elem
		for i, f := range slices.Backward(invariants) {
			basis = append(basis, krylov(x, starts.Col(len(invariants)-1-i), f.Degree())...)
		}
		return matrix.FromColumns(k, n, basis...).Det()
	}
	random := func(rng *rand.Rand, spread int) field.Elem {
		return minor(rng.IntN(2) == 0, matrix.New(k, n, len(invariants), func(int, int) field.Elem { return field.Int(k, rng.IntN(2*spread+2)-spread) }))
	}
	var minors []field.Elem
	for _, order := range permutations(n, n <= unitsUpTo) {
		starts := matrix.Identity(k, n).SelectCols(order)
		minors = slices.DeleteFunc(append(minors, minor(false, starts), minor(true, starts)), k.IsZero)
		if len(minors) > 0 && n > unitsUpTo {
			break
		}
	}
	for tries, rng := 0, rand.New(rand.NewPCG(1, 1)); len(minors) == 0; tries++ {
		minors = slices.DeleteFunc(append(minors, random(rng, tries/4)), k.IsZero)
	}
	slices.SortStableFunc(minors, func(a, b field.Elem) int { return k.Size(a) - k.Size(b) })
	return witnessed(Witness{Minor: minors[0], Others: func(count int) []field.Elem {
		others, rng := slices.Clone(minors[1:min(count, len(minors))]), rand.New(rand.NewPCG(2, 2))
		for len(others) < count {
			others = append(others, random(rng, 3))
		}
		return others
	}})
}
