package forms

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/solver/canonical"
	"github.com/laurent/laurent/cas/internal/solver/parametric"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/render"
)

// A tableRow is a stratum, with the number of its first case.
type tableRow struct {
	*parametric.Stratum
	first int
}

// tableRows has one for each stratum, unless its cases are shorter to state one by one.
func tableRows(strata []*parametric.Stratum) (rows []tableRow) {
	done := 0
	add := func(t *parametric.Stratum) { rows, done = append(rows, tableRow{t, done + 1}), done+len(t.Cases) }
	for _, t := range strata {
		if len(t.Except) <= len(t.Cases)+1 {
			add(t)
			continue
		}
		for _, c := range t.Cases {
			add(c.Alone())
		}
	}
	return rows
}

func (row tableRow) numbers() string {
	if len(row.Cases) == 1 {
		return strconv.Itoa(row.first)
	}
	return fmt.Sprintf("%d-%d", row.first, row.first+len(row.Cases)-1)
}

// table has the answers first, since conditions may be long.
func (s *splitting) table(strata []*parametric.Stratum) render.Node {
	headings := []string{"case", "", "when"}
	if reals := s.restriction.reals; len(reals) > 0 {
		headings[2] = "when, for real " + strings.Join(reals, ", ")
	}
	var cells [][]render.Node
	for _, row := range tableRows(strata) {
		numbers, when := render.Text(row.numbers()), s.when(row.Stratum)
		if len(row.Cases) == 1 {
			numbers = render.Int(row.first)
		}
		if row.Closure.InDoubt() {
			when = render.Phrase(when, render.Text(", "), render.Text("perhaps at no real point"))
		}
		var answer render.Node
		headings[1], answer = s.summary(row.Cases[0].Result)
		cells = append(cells, []render.Node{numbers, answer, when})
	}
	return render.Table(headings, cells)
}

// summary returns the part of a result that is the reason for its case, and a heading for it.
func (s *splitting) summary(r *parametric.Result) (heading string, result render.Node) {
	if s.general != nil {
		return s.general.summary(r)
	}
	switch s.name {
	case "linsolve":
		return "solution", s.solutionNode(r)
	case "hermite":
		return "form", s.c.Display(s.polysOut(r.Form))
	case "jordan":
		return "blocks", s.blocksNode(r)
	case "kernel":
		return s.name, s.columnsNode(r.Kernel)
	case "frobenius":
		if slices.Contains(s.space.Parameters(), s.x) {
			return "form", s.c.Display(value.MatrixOut(s.frame, canonical.Companions(r.K, r.Invariants)))
		}
		fallthrough
	case "smith", "triangular_smith":
		return "invariants", s.c.Display(value.ListOf(r.Invariants, s.invariantOut))
	}
	if s.name == "inverse" && r.X == nil {
		return s.name, render.Text(singular)
	}
	return s.name, s.c.Display(value.Of(s.resultValue(r, nil)))
}

func (s *splitting) columnNode(v []field.Elem) render.Node {
	items := make([]render.Node, len(v))
	for i, e := range v {
		items[i] = s.c.Display(s.frame.Out(e))
	}
	return render.Column(items...)
}

func (s *splitting) columnsNode(a *matrix.Matrix) render.Node {
	vectors := make([]render.Node, a.Cols)
	for j := range vectors {
		vectors[j] = s.columnNode(a.Col(j))
	}
	return render.List(vectors...)
}

func (s *splitting) solutionNode(r *parametric.Result) render.Node {
	if r.X == nil {
		return render.Text("none (rank " + strconv.Itoa(r.Rank) + ")")
	}
	x := s.c.Display(s.solutionOut(r.X))
	if s.vector {
		x = s.columnNode(r.X.Data)
	}
	switch {
	case r.Kernel.Cols == 0:
		return x
	case r.X.IsZero():
		return render.Phrase(render.Text("span "), s.columnsNode(r.Kernel))
	}
	return render.Phrase(x, render.Text(" + span "), s.columnsNode(r.Kernel))
}

const (
	// writtenUpTo is the size, as a field measures it, up to which a polynomial for eigenvalues is written.
	writtenUpTo = 400
	// radicalsUpTo is the length of text up to which the roots of a quadratic are written in radicals.
	radicalsUpTo = 56
)

// blocksNode writes J2(v) for a block of size 2 with the eigenvalue v.
func (s *splitting) blocksNode(r *parametric.Result) render.Node {
	root := "lambda"
	for slices.Contains(s.space.Parameters(), root) {
		root += "0"
	}
	families := slices.Clone(r.Families)
	slices.SortStableFunc(families, func(f, g canonical.Family) int { return largerBlocksFirst(f.Sizes, g.Sizes) })
	var groups []render.Node
	sizeOf := func(f canonical.Family) (size int) {
		for _, c := range f.Poly {
			size += r.K.Size(c)
		}
		return size
	}
	for i := 0; i < len(families); i++ {
		f := families[i]
		size, unnamed := sizeOf(f), blocksOf(render.Symbol(root), f.Sizes)
		var values []jordanValue
		degree := f.Poly.Degree()
		// Eigenvalues that are not written cannot be told apart, so those with the same blocks are counted together.
		for size > writtenUpTo && i+1 < len(families) && sizeOf(families[i+1]) > writtenUpTo &&
			slices.Equal(f.Sizes, families[i+1].Sizes) {
			i++
			degree += families[i].Poly.Degree()
		}
		if size <= writtenUpTo && (degree == 1 || degree == 2 && r.Factored) {
			values = s.eigenvalues([]canonical.Family{f}, nil)
		}
		switch {
		case size > writtenUpTo && degree == 1:
			groups = append(groups, render.Phrase(unnamed, render.Text(" for one eigenvalue")))
		case size > writtenUpTo:
			groups = append(groups,
				render.Phrase(unnamed, render.Text(fmt.Sprintf(" for each of %d eigenvalues", degree))))
		case len(values) == 1 || len(values) == 2 && len(s.c.Plain(values[1].value)) <= radicalsUpTo:
			for _, v := range values {
				groups = append(groups, blocksOf(s.c.Display(v.value), f.Sizes))
			}
		default:
			groups = append(groups, render.Phrase(unnamed, render.Text(" for each root of "), s.polyNode(f.Poly, root)))
		}
	}
	return joinedBy(", ", groups)
}

func blocksOf(eigenvalue render.Node, sizes []int) render.Node {
	var blocks []render.Node
	for len(sizes) > 0 {
		count := 1
		for count < len(sizes) && sizes[count] == sizes[0] {
			count++
		}
		block := render.Call("J"+strconv.Itoa(sizes[0]), eigenvalue)
		if count == 2 {
			block = render.Phrase(block, render.Text(" twice"))
		} else if count > 2 {
			block = render.Phrase(block, render.Text(fmt.Sprintf(" %d times", count)))
		}
		blocks, sizes = append(blocks, block), sizes[count:]
	}
	return joinedBy(", ", blocks)
}
