package verify

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/analysis/sheets"
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
)

// Exceptional returns the irreducible polynomials, by their coefficients, at whose roots a matrix loses eigenvectors.
//
// Levels meet where the Hankel matrix of the traces of its powers drops in rank (Hermite). The vectors are
// counted there as the kernel of the nilpotent part.
func (p Place) Exceptional(rows [][]scalar.Scalar) (factors [][]scalar.Scalar) {
	frame := p.Alg.Frame(slices.Concat(rows...)...)
	whole := frame.InRows(rows)
	for _, states := range matrix.Components(whole) {
		m := whole.Select(states, states)
		gaps, distinct := squaredGaps(m)
		entries, general := frame.OutRows(m), m.Rows
		if distinct < m.Rows {
			general = countVectors(m)
		}
		line := sheets.NewLine(p.Alg, p.Symbol, append(slices.Concat(entries...), frame.Out(gaps)))
		meetings, _ := line.Quotient(frame.Out(gaps))
		poles := line.Poles(entries)
		p.suspect(line.Frame, meetings.Lead())
		for _, f := range field.Factor(line.K, meetings) {
			if len(line.Without([]field.Poly{f.Base}, poles)) == 0 {
				continue
			}
			if field.HasParameters(line.K) {
				p.suspect(line.Frame, line.Resultant(f.Base, line.Diff(f.Base)))
			}
			// A simple zero is a branch point of a square root, which a matrix with all its vectors cannot have.
			if f.Exp == 1 && general == m.Rows || countVectors(line.At(entries, f.Base)) < general {
				factors = append(factors, line.Frame.OutAll(f.Base))
			}
		}
	}
	return factors
}

// squaredGaps returns a multiple of the product of the squares of the gaps between the distinct eigenvalues,
// and the number of those.
func squaredGaps(m *matrix.Matrix) (product field.Elem, distinct int) {
	k, ring, charpoly := m.K, field.PolysOver(m.K), m.Charpoly()
	distinct = m.Rows - ring.GCD(charpoly, ring.Diff(charpoly)).Degree()
	traces := []field.Elem{field.Int(k, m.Rows)}
	for i := 1; i < 2*distinct-1; i++ { // by Newton's identities
		sum := k.Mul(field.Int(k, i), ring.Coeff(charpoly, m.Rows-i))
		for j := 1; j < i; j++ {
			sum = k.Add(sum, k.Mul(ring.Coeff(charpoly, m.Rows-j), traces[i-j]))
		}
		traces = append(traces, k.Neg(sum))
	}
	return matrix.New(k, distinct, distinct, func(i, j int) field.Elem { return traces[i+j] }).Det(), distinct
}

func countVectors(m *matrix.Matrix) int {
	diagonalisable, _ := m.Semisimple()
	return m.Rows - m.Sub(diagonalisable).Rank()
}
