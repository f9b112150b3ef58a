package resolvent

import (
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/work"
)

// AnalyseRectangular finds the local Smith form of a matrix of any shape and rank, with as many exponents as
// its rank. Terms can show that the rank is full. If a few do not, it asks for the exact rank.
func AnalyseRectangular(m *work.Meter, f series.Source, exactRank func() int) *Local {
	f = f.Cached()
	return series.Retry(m, 1, "the rank of the matrix", func(prec int) *Local {
		terms := f.Below(prec)
		rank := min(terms.Rows, terms.Cols)
		if prec > termsBeforeAsking {
			rank = exactRank()
		}
		if rank == 0 {
			return &Local{w: series.Identity(terms.K, terms.Rows)}
		}
		return reduceRows(terms, rank)
	})
}

// AnalyseTerms is Analyse for the known terms of an invertible matrix. It fails with work.ErrPrecision if
// they are too few, and so does the Inverse of its result.
func AnalyseTerms(f *series.Matrix) *Local {
	local := reduceRows(f, f.Rows)
	local.f = f.Source()
	return local
}
