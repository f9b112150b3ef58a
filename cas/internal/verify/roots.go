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

// Roots checks that series stand, in ascending order, for all the roots of the polynomial with these
// coefficients, lowest first. Each series is a disc of values, and two discs are apart or one holds the other.
// So it is enough that each holds as many roots as discs.
func (p Place) Roots(coeffs []scalar.Scalar, roots []*expand.Series) {
	if len(roots) != len(coeffs)-1 {
		work.Fail("there are %d roots for a polynomial of degree %d", len(roots), len(coeffs)-1)
	}
	p.Alg = p.Alg.Aside()
	terms := seq.Map(roots, func(s *expand.Series) []expand.Term { return s.Terms(p.Alg) })
	for i, root := range roots {
		p.Alg.Meter().Report("verify", i, len(roots))
		prec, _ := root.Precision()
		inside := slices.DeleteFunc(matrix.Span(0, len(roots)), func(j int) bool {
			own, _ := roots[j].Precision()
			power, differ := p.firstDifference(terms[i], terms[j])
			return own.Cmp(prec) < 0 || differ && power.Cmp(prec) < 0
		})
		if !p.hasRoots(coeffs, root, len(inside)) {
			work.Fail("root %d is %s, but the polynomial has fewer than %d roots that start so", i+1,
				p.Alg.Quote(root, quoted), len(inside))
		}
		if i > 0 && p.compare(terms[i-1], terms[i]) > 0 {
			work.Fail("roots %d and %d are not in ascending order", i, i+1)
		}
	}
}

// hasRoots reports whether at least count roots of a polynomial f have the known terms y of a series, which
// ends in O(t^n). By the Newton polygon of f(y + t^n X), they do if no coefficient before that of X^count has
// a lower valuation than all from there on.
func (p Place) hasRoots(coeffs []scalar.Scalar, root *expand.Series, count int) bool {
	known := p.read([]*expand.Series{root})
	prec, pole := reach(known)
	first, _ := prec.Add(pole).Ceil().Int()
	return series.Retry(p.Alg.Meter(), first+1, "how many roots start alike", func(width int) bool {
		terms := p.expand([][]scalar.Scalar{coeffs}, number.Int(width))
		r := p.ringOf(terms, known)
		row, y := r.matrix(terms).Truncate(width*r.ramification), r.matrix(known).Entry(0, 0)
		f := seq.Map(matrix.Span(0, row.Cols), func(j int) series.Series { return row.Entry(0, j) })
		// least bounds the valuations of the coefficients so far. It is the least of them if that is attained.
		least, attained := series.Exact, false
		for j := range f {
			// Horner's rule leaves the j-th Taylor coefficient in f[j].
			for i := len(f) - 2; i >= j; i-- {
				f[i] = f[i].Add(f[i+1].Mul(y.Polynomial()))
			}
			valuation := f[j].Val + j*y.Prec
			if j >= count && !f[j].IsZero() && valuation <= least {
				p.suspect(r.frame, f[j].Coeff(f[j].Val))
				return true
			}
			if valuation < least || valuation == least && f[j].IsZero() {
				least, attained = valuation, !f[j].IsZero()
			}
		}
		if !attained {
			series.OutOfTerms()
		}
		return false
	})
}
