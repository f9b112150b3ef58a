package verify

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// Penrose checks the four equations that only the Moore-Penrose inverse x of a satisfies.
func Penrose(alg *scalar.Algebra, a, x [][]scalar.Scalar) {
	frame := alg.Frame(slices.Concat(slices.Concat(a, x)...)...)
	m, inverse := frame.InRows(a), frame.InRows(x)
	vanishes := func(what string, i, j int, entry scalar.Scalar) {
		if !alg.IsZero(entry) {
			work.Fail("%s should be zero, but its entry [%d, %d] is %s", what, i+1, j+1, alg.Brief(entry))
		}
	}
	// Each pair of equations is the other with A and X exchanged.
	for _, side := range []struct {
		first, second       *matrix.Matrix
		repeated, hermitian string
	}{{m, inverse, "A*X*A - A", "A*X - dagger(A*X)"}, {inverse, m, "X*A*X - X", "X*A - dagger(X*A)"}} {
		product := side.first.Mul(side.second)
		for i, row := range frame.OutRows(product.Mul(side.first).Sub(side.first)) {
			for j, entry := range row {
				vanishes(side.repeated, i, j, entry)
			}
		}
		projector := frame.OutRows(product)
		for i, row := range projector {
			for j, entry := range row[:i+1] {
				vanishes(side.hermitian, i, j, alg.Sub(entry, alg.Conj(projector[j][i])))
			}
		}
	}
}

// Pseudoinverse checks a truncated Moore-Penrose inverse of f against a longer one X, which is put into the
// Penrose equations. The exponents are the partial multiplicities of f, and must have been checked.
//
// The true inverse Y has a pole of the order of the last exponent. Split X by the orthogonal projectors FY
// and YF. The four parts of X - Y are then the residuals, times at most Y twice, or Y or X once.
func (p Place) Pseudoinverse(f [][]scalar.Scalar, exponents []number.Rat, short, longer [][]*expand.Series) {
	claimed, x := p.read(short...), p.read(longer...)
	if len(exponents) == 0 {
		r := p.ringOf(claimed)
		r.vanishes("the pseudo-inverse of a zero matrix", r.matrix(claimed))
		return
	}
	prec, _ := reach(x)
	last := exponents[len(exponents)-1]
	// F needs as many terms from its first as X has from its own.
	terms := p.expand(f, prec.Add(last).Add(exponents[0]))
	conjugates := []*table{p.conjugate(terms), p.conjugate(x)}
	r := p.ringOf(claimed, x, terms, conjugates[0], conjugates[1], &table{known: exponents})
	m, inverse := r.matrix(terms), r.matrix(x)
	mDagger, inverseDagger := r.matrix(conjugates[0]).Transpose(), r.matrix(conjugates[1]).Transpose()
	pole, proved := r.power(last), series.Exact
	for _, equation := range []struct {
		what     string
		residual *series.Matrix
		loss     int
	}{
		{"F*X*F - F", m.Mul(inverse).Mul(m).Sub(m), 2 * pole},
		{"X*F*X - X", inverse.Mul(m).Mul(inverse).Sub(inverse), 0},
		{"F*X - dagger(F*X)", m.Mul(inverse).Sub(inverseDagger.Mul(mDagger)), pole},
		{"X*F - dagger(X*F)", inverse.Mul(m).Sub(mDagger.Mul(inverseDagger)), max(pole, -inverse.Val)},
	} {
		r.vanishes(equation.what, equation.residual)
		proved = min(proved, equation.residual.Prec-equation.loss)
	}
	r.agrees(r.matrix(claimed), inverse.Truncate(proved))
	p.suspectPoles(x)
}

// conjugate returns the conjugate of each entry, for a real variable.
func (p Place) conjugate(t *table) *table {
	return &table{t.rows, t.cols, seq.MapRows(t.terms, func(term expand.Term) expand.Term {
		return expand.Term{Power: term.Power, Coeff: p.Alg.Conj(term.Coeff)}
	}), t.known}
}
