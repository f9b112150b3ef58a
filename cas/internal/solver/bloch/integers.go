package bloch

import (
	"math/big"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/sparse"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Level is the problem of state 0 alone, where H₀ is diagonal and all entries are rational.
//
// At high order the entries of the vector have thousands of digits, and a gcd for each would cost far more than the
// products do. So each term of the vector is kept as integers over one denominator.
type Level struct {
	// Rows[n][i] has the cells of row i of Hₙ, which refer to Tables[n]. Both may be nil.
	Rows   [][][]sparse.Cell
	Tables [][]number.Rat
	// Gaps are the diagonal of H₀, less that of state 0.
	Gaps []number.Rat
	// Keep says whether a row of the vector is wanted at order n. It must want row 0.
	Keep func(n, row int) bool
	// Degenerate is called, and must fail, if a state with no gap is coupled at order n.
	Degenerate func(n, row int)
}

// A scaled vector is integers over a denominator. Nil stands for 0.
type scaled struct {
	nums []*big.Int
	den  *big.Int
}

// Solve returns the terms of the level through an order, without that of order 0, and a way to read the vector.
func (l Level) Solve(m *work.Meter, order int) (energies []number.Rat, vector func(n, row int) number.Rat) {
	tables := make([]scaled, len(l.Tables))
	for n, table := range l.Tables {
		tables[n].nums, tables[n].den = number.CommonDenominator(table)
	}
	energies, terms := make([]number.Rat, 1), []scaled{{[]*big.Int{big.NewInt(1)}, big.NewInt(1)}}
	for n := 1; n <= order; n++ {
		m.Report("level", n, order)
		w := l.residual(m, tables, energies, terms)
		var energy number.Rat
		if w.nums[0] != nil {
			energy, w.nums[0] = number.FromFrac(w.nums[0], w.den), nil
		}
		energies, terms = append(energies, energy), append(terms, l.divide(m, n, w))
	}
	return energies, func(n, row int) (q number.Rat) {
		if t := terms[n]; row < len(t.nums) && t.nums[row] != nil {
			q = number.FromFrac(t.nums[row], t.den)
		}
		return q
	}
}

// residual returns Σ Hⱼ ψₙ₋ⱼ - Σ Eⱼ ψₙ₋ⱼ over the known terms.
func (l Level) residual(m *work.Meter, tables []scaled, energies []number.Rat, terms []scaled) scaled {
	type summand struct {
		scaled // the entries of Hⱼ, or -Eⱼ alone
		rows   [][]sparse.Cell
		vector []*big.Int
	}
	n, den := len(terms), big.NewInt(1)
	var summands []summand
	for j := 1; j <= n; j++ {
		t := terms[n-j]
		if j < len(tables) && l.Rows[j] != nil {
			summands = append(summands, summand{scaled{tables[j].nums, new(big.Int).Mul(tables[j].den, t.den)}, l.Rows[j], t.nums})
		}
		if j < n && !energies[j].IsZero() {
			e := energies[j].Neg()
			summands = append(summands, summand{scaled{[]*big.Int{e.Num()}, new(big.Int).Mul(e.Den(), t.den)}, nil, t.nums})
		}
	}
	var rest big.Int
	for _, s := range summands {
		m.Check()
		if rest.Rem(den, s.den).Sign() != 0 {
			den = number.LCM(den, s.den)
		}
	}
	for i, s := range summands {
		m.Check()
		scale, nums := new(big.Int).Quo(den, s.den), make([]*big.Int, len(s.nums))
		for k, x := range s.nums {
			nums[k] = new(big.Int).Mul(x, scale)
		}
		summands[i].nums = nums
	}
	work.Within(float64(den.BitLen()), m.Limits().Bits, "bits", "the number of bits")

	w := scaled{make([]*big.Int, len(l.Gaps)), den}
	// Rows are dealt out in turn, since the first have the most work.
	const lanes = 8
	m.Parallel(lanes, func(lane int) {
		var sum number.IntSum
		for row := lane; row < len(w.nums); row += lanes {
			if m.Check(); !l.Keep(n, row) {
				continue
			}
			for _, s := range summands {
				if s.rows == nil {
					if row < len(s.vector) && s.vector[row] != nil {
						sum.AddProduct(s.nums[0], s.vector[row])
					}
					continue
				}
				for _, c := range s.rows[row] {
					if int(c.Col) < len(s.vector) && s.vector[c.Col] != nil {
						sum.AddProduct(s.nums[c.Ref], s.vector[c.Col])
					}
				}
			}
			if x := sum.Take(); x.Sign() != 0 {
				w.nums[row] = x
			}
		}
	})
	return w
}

// divide returns -w over the gaps, in lowest terms. It reuses w.
func (l Level) divide(m *work.Meter, n int, w scaled) scaled {
	// The denominator grows only by what the gaps do not cancel.
	growth, end := big.NewInt(1), 0
	var x, rest big.Int
	for row, num := range w.nums {
		if num == nil {
			continue
		}
		if m.Check(); l.Gaps[row].IsZero() {
			l.Degenerate(n, row)
		}
		gap := l.Gaps[row].Num()
		if rest.Rem(x.Mul(rest.Rem(num, gap), growth), gap).Sign() != 0 {
			growth.Mul(growth, x.Abs(x.Quo(gap, number.GCD(gap, &rest))))
		}
		end = row + 1
	}
	t := scaled{w.nums[:end], new(big.Int).Mul(w.den, growth)}
	content := t.den
	for row, num := range t.nums {
		if num == nil {
			continue
		}
		m.Check()
		gap := l.Gaps[row]
		x.Mul(num, rest.Mul(growth, gap.Den()))
		t.nums[row] = new(big.Int).Quo(x.Neg(&x), gap.Num())
		if content.BitLen() > 1 && rest.Rem(t.nums[row], content).Sign() != 0 {
			content = number.GCD(content, &rest)
		}
	}
	if content.BitLen() > 1 {
		for _, num := range t.nums {
			if m.Check(); num != nil {
				num.Quo(num, content)
			}
		}
		t.den = new(big.Int).Quo(t.den, content)
	}
	return t
}
