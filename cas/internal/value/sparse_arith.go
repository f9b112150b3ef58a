package value

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/sparse"
	"github.com/laurent/laurent/cas/internal/expr/approx"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/syntax"
	"github.com/laurent/laurent/cas/internal/work"
)

func isSparse(v Value) bool {
	_, ok := AsSparse(v)
	return ok
}

// mapped is Map. It calls f once for each distinct entry, and the result is sparse if f(0) is 0.
func (s *Sparse) mapped(f func(Value) Value) Value {
	m := s.stored()
	blank := Int(0)
	if float64(m.Stored()) < s.size() {
		blank = Of(f(blank))
	}
	staysZero := isExactZero(blank) || s.size() > mostKept && isZeroOfAnotherKind(blank)
	if !staysZero {
		s.allowFilled()
	}
	table := ListOf(m.Table, func(v Value) Value {
		s.meter.Check()
		return f(Bare(v))
	})
	result := &Sparse{meter: s.meter, base: Stored{Pattern: m.Pattern, Table: table}}
	if !staysZero || slices.ContainsFunc(table, func(v Value) bool { return !IsEntry(v) }) {
		return result.filled(blank)
	}
	result.base = sparse.Map(meteredEntries{meter: s.meter}, result.base, func(v Value) Value { return v })
	return result
}

// isZeroOfAnotherKind reports whether v is a series with no term and no remainder, or approximate with no error.
func isZeroOfAnotherKind(v Value) bool {
	switch v := Bare(v).(type) {
	case *expand.Series:
		_, truncated := v.Precision()
		return v.IsZero() && !truncated
	case *approx.Scalar:
		q, exact := v.Rat()
		return exact && q.IsZero()
	}
	return false
}

// meteredEntries is the ring of entries for work that does no arithmetic.
type meteredEntries struct {
	entryRing
	meter *work.Meter
}

func (r meteredEntries) Meter() *work.Meter { return r.meter }

// applySparse is Apply where an operand is sparse. It reports false if the operands do not suit the operator.
func (e *Env) applySparse(op syntax.Op, a, b Value) (Value, bool) {
	rows, cols, leftMatrix := Shape(a)
	height, width, rightMatrix := Shape(b)
	switch {
	case (op == syntax.Add || op == syntax.Sub) && leftMatrix && rows == height && cols == width:
		apply := func(x, y Value) Value { return e.Apply(op, x, y) }
		return e.MatrixOf(sparse.Combine(e.EntryRing(), e.Stored(a), e.Stored(b), apply)), true
	case (op == syntax.Mul || op == syntax.Div) && IsEntry(b):
		return Map(a, func(item Value) Value { return e.Apply(op, item, b) }), true
	case op == syntax.Mul && IsEntry(a):
		return Map(b, func(item Value) Value { return e.Mul(a, item) }), true
	case op == syntax.Mul && IsList(a) && IsList(b):
		return e.sparseProduct(a, b), true
	case op == syntax.Div && rightMatrix:
		return e.Mul(a, e.InverseOf(b)), true
	case op == syntax.Pow && IsEntry(b):
		return e.matrixPower(a, b), true
	}
	return nil, false
}

// sparseProduct is listProduct where a factor is sparse.
func (e *Env) sparseProduct(a, b Value) Value {
	left, right := a, b
	u, _ := asDense(a)
	v, _ := asDense(b)
	if isVector(u) {
		left = List{u}
	}
	if isVector(v) {
		right = Transpose(List{v})
	}
	requireProduct(left, right, a, b)
	x, y := e.Stored(left), e.Stored(right)
	// A step of a dense product over one field costs a small part of one that looks its factors up.
	const denseSteps = 32
	sx, sy := &Sparse{meter: e.Meter(), base: x}, &Sparse{meter: e.Meter(), base: y}
	if !isVector(u) && !isVector(v) && sx.fits() && sy.fits() &&
		denseSteps*sparse.Multiplications(x.Pattern, y.Pattern) > sx.size()*float64(y.Cols) {
		return e.listProduct(sx.Dense(), sy.Dense())
	}
	product := sparse.Mul(e.EntryRing(), x, y)
	switch {
	case isVector(v):
		product.Pattern = product.Transpose(e.Meter())
	case !isVector(u):
		return e.MatrixOf(product)
	}
	return (&Sparse{meter: e.Meter(), base: product}).Row(0)
}

// equalSparse is Equal where a value is sparse.
func (e *Env) equalSparse(a, b Value) bool {
	rows, cols, _ := Shape(a)
	if height, width, _ := Shape(b); rows != height || cols != width {
		return false
	}
	x, y, ring := e.Stored(a), e.Stored(b), e.EntryRing()
	const mostPairs = 1 << 16
	seen, next := map[[2]sparse.Ref]bool{}, 0
	// The distinct pairs of entries are compared in batches, so that a difference is found early.
	differsInBatch := func(int) bool {
		var pairs [][2]sparse.Ref
		for ; next < rows && len(pairs) < mostPairs; next++ {
			e.Meter().Check()
			for _, refs := range sparse.Zip(x.Row(next), y.Row(next)) {
				if !seen[refs] {
					seen[refs], pairs = true, append(pairs, refs)
				}
			}
		}
		clear(seen)
		return decideAny(len(pairs), func(i int) bool {
			return !e.Equal(x.Entry(ring, pairs[i][0]), y.Entry(ring, pairs[i][1]))
		})
	}
	return !decideAny((x.Stored()+y.Stored())/mostPairs+1, differsInBatch)
}

// Transposed returns the transpose of a value that has a Shape.
func (e *Env) Transposed(a Value) Value {
	if list, ok := asDense(a); ok {
		return Transpose(list)
	}
	m := e.Stored(a)
	return e.MatrixOf(Stored{Pattern: m.Transpose(e.Meter()), Table: m.Table})
}

// Diagonal returns the diagonal entries of a value that has a Shape.
func Diagonal(a Value) List {
	rows, cols, _ := Shape(a)
	diagonal := make(List, min(rows, cols))
	s, _ := AsSparse(a)
	for i := range diagonal {
		if s != nil {
			diagonal[i] = s.At(i, i)
		} else {
			diagonal[i] = Bare(Bare(a).(List)[i]).(List)[i]
		}
	}
	return diagonal
}

// blocksOf returns the diagonal blocks that a square matrix falls into when its states are reordered. It passes
// each distinct block to f once, and gives every block's states with f of it.
func blocksOf[T any](e *Env, a Value, f func(block List) T) (states [][]int, results []T) {
	m := e.Stored(a)
	known := map[string]T{}
	blocks := sparse.Components(e.Meter(), m.Pattern, nil)
	for b := range blocks.Len() {
		own := blocks.States(b)
		key := blocks.Key(m.Pattern, b, nil)
		result, ok := known[key]
		if !ok {
			block := &Sparse{meter: e.Meter(), base: sparse.Select(e.EntryRing(), m, own, own)}
			result = f(block.Dense())
			known[key] = result
		}
		states, results = append(states, own), append(results, result)
	}
	return states, results
}

// byBlocks reports whether a is a sparse square matrix of scalars, whose blocks can be treated one by one.
// The precision of series would depend on that.
func byBlocks(a Value) bool {
	rows, cols, _ := Shape(a)
	entries, _ := Contents(a)
	return isSparse(a) && rows == cols && !slices.ContainsFunc(entries, func(v Value) bool { return !IsScalar(v) })
}

// InverseOf is Inverse for a matrix however it is kept.
func (e *Env) InverseOf(a Value) Value {
	if !byBlocks(a) {
		requireInvertibleShape(a)
		list, _ := AsList(a)
		return e.Inverse(list)
	}
	n, _, _ := Shape(a)
	inverse := sparse.NewScatter(e.EntryRing(), n, n)
	states, blocks := blocksOf(e, a, e.Inverse)
	for b, block := range blocks {
		for i, row := range block {
			for j, x := range row.(List) {
				inverse.Put(states[b][i], states[b][j], x)
			}
		}
	}
	return e.MatrixOf(inverse.Matrix())
}

// DetOf is Det for a matrix however it is kept.
func (e *Env) DetOf(a Value) Value {
	if !byBlocks(a) {
		list, _ := AsList(a)
		return e.Det(list)
	}
	_, factors := blocksOf(e, a, e.Det)
	if slices.ContainsFunc(factors, isExactZero) {
		return scalar.Int(0)
	}
	return e.Product(factors)
}
