package value

import (
	"slices"

	"github.com/laurent/laurent/render"
)

// Abridged is Present with only the corner of a large sparse matrix, and reports whether it left something out.
func (e *Env) Abridged(v Value) (node render.Node, cut bool) {
	outer := e.abridged
	e.abridged = &cut
	defer func() { e.abridged = outer }()
	node = e.Present(v)
	return node, cut
}

// displaySparse shows all the entries if the limits allow it, and otherwise the call that makes the matrix.
func (e *Env) displaySparse(s *Sparse) render.Node {
	if e.abridged != nil && s.size() > mostDense {
		node, cut := render.Corner(s.base.Rows, s.base.Cols, func(i, j int) render.Node {
			return e.Display(s.At(i, j))
		})
		*e.abridged = *e.abridged || cut
		return node
	}
	m := s.stored()
	nodes := make([]render.Node, len(m.Table))
	for i, x := range m.Table {
		nodes[i] = e.Display(x)
	}
	const bytesPerNode = 100
	if !s.fits() {
		e.Meter().Reserve(4 * bytesPerNode * float64(m.Stored()))
		cells := make([]render.Node, 0, m.Stored())
		for i := range m.Rows {
			e.Meter().Check()
			for _, c := range m.Row(i) {
				cells = append(cells, render.List(render.Int(i+1), render.Int(int(c.Col)+1), nodes[c.Ref]))
			}
		}
		return render.Sparse(m.Rows, m.Cols, cells)
	}
	e.Meter().Reserve(bytesPerNode * s.size())
	rows, zero := make([][]render.Node, m.Rows), render.Int(0)
	for i := range rows {
		e.Meter().Check()
		rows[i] = slices.Repeat([]render.Node{zero}, m.Cols)
		for _, c := range m.Row(i) {
			rows[i][c.Col] = nodes[c.Ref]
		}
	}
	return render.Matrix(rows)
}
