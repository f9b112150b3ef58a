package expand

import "github.com/laurent/laurent/cas/internal/expr/scalar"

// isZero reports whether e is the scalar 0.
func (e Entry) isZero() bool { return e.Series == nil && e.Scalar.IsPlainZero() }

// Add returns e + f, which is a series if either is.
func (e Entry) Add(a *scalar.Algebra, f Entry) Entry {
	switch {
	case f.isZero():
		return e
	case e.Series == nil && f.Series == nil:
		return Entry{Scalar: a.Add(e.Scalar, f.Scalar)}
	case e.Series == nil:
		return f.Add(a, e)
	case f.Series == nil:
		return Entry{Series: e.Series.AddScalar(a, f.Scalar)}
	}
	return Entry{Series: e.Series.Add(a, f.Series)}
}

// Mul returns e*f, which is a series if either is and neither is the scalar 0.
func (e Entry) Mul(a *scalar.Algebra, f Entry) Entry {
	switch {
	case e.isZero() || f.isZero():
		return Entry{}
	case e.Series == nil && f.Series == nil:
		return Entry{Scalar: a.Mul(e.Scalar, f.Scalar)}
	case e.Series == nil:
		return f.Mul(a, e)
	case f.Series == nil:
		return Entry{Series: e.Series.MulScalar(a, f.Scalar)}
	}
	return Entry{Series: e.Series.Mul(a, f.Series)}
}

// Times returns c*e.
func (e Entry) Times(a *scalar.Algebra, c scalar.Scalar) Entry { return e.Mul(a, Entry{Scalar: c}) }

// Diff returns the derivative by a symbol.
func (e Entry) Diff(a *scalar.Algebra, symbol string) Entry {
	if e.Series == nil {
		return Entry{Scalar: a.Diff(e.Scalar, symbol)}
	}
	return Entry{Series: e.Series.Diff(a, symbol)}
}

// Known returns the scalar, or the known terms of the series.
func (e Entry) Known(a *scalar.Algebra) scalar.Scalar {
	if e.Series == nil {
		return e.Scalar
	}
	return e.Series.Truncate(a)
}
