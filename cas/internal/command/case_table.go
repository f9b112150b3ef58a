package command

import (
	"slices"
	"strconv"

	"github.com/laurent/laurent/cas/internal/canonical"
	"github.com/laurent/laurent/cas/internal/poly"
	"github.com/laurent/laurent/cas/internal/scalar"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/variety"
	"github.com/laurent/laurent/render"
)

func caseTable(cases []*splitCase) render.Node {
	rows := make([][]render.Node, len(cases))
	heading := ""
	for i, sc := range cases {
		var result render.Node
		heading, result = sc.summary()
		rows[i] = []render.Node{render.Int(i + 1), sc.when(), result}
	}
	return render.Table([]string{"case", "when", heading}, rows)
}

func joinedBy(separator string, nodes []render.Node) render.Node {
	var parts []render.Node
	for i, n := range nodes {
		if i > 0 {
			parts = append(parts, render.Text(separator))
		}
		parts = append(parts, n)
	}
	return render.Phrase(parts...)
}

// when writes the conditions of a case, with an alternative for each component.
func (sc *splitCase) when() render.Node {
	var alternatives, conditions []render.Node
	for _, v := range sc.Closure {
		var equations []render.Node
		for _, product := range sc.space.Describe(variety.Set{v}, sc.Case.Nonzero) {
			equations = append(equations, sc.relation(product[0], "="))
		}
		if len(equations) > 1 && len(sc.Closure) > 1 {
			equations = []render.Node{render.Phrase(render.Text("("), joinedBy(", ", equations), render.Text(")"))}
		}
		if equations != nil {
			alternatives = append(alternatives, joinedBy(", ", equations))
		}
	}
	if either := joinedBy(" or ", alternatives); len(alternatives) > 1 && len(sc.Case.Nonzero) > 0 {
		conditions = append(conditions, render.Phrase(render.Text("("), either, render.Text(")")))
	} else if len(alternatives) > 0 {
		conditions = append(conditions, either)
	}
	for _, p := range sc.Case.Nonzero {
		conditions = append(conditions, sc.relation(p, "!="))
	}
	if conditions == nil {
		return render.Text("always")
	}
	return joinedBy(", ", conditions)
}

// relation compares p with zero. If p is short and one parameter stands alone in it, it is solved
// for that one.
func (s *splitting) relation(p *poly.Poly, op string) render.Node {
	alg, x := s.c.Alg, s.condition(p)
	for _, name := range s.space.Parameters() {
		coeffs, _ := alg.Coeffs(x, name)
		if len(coeffs) == 2 && alg.IsConstant(coeffs[1]) && (p.Len() <= 2 || len(alg.Symbols(x)) == 1 || p.Len() == 3 && p.TotalDegree() == 1 && len(p.Vars()) == 2) {
			return render.Relation(render.Symbol(name), op, s.c.Display(alg.Neg(alg.Div(coeffs[0], coeffs[1]))))
		}
	}
	return render.Relation(s.c.Display(x), op, render.Int(0))
}

// summary returns the part of a result that is the reason for its case, and a heading for it.
func (sc *splitCase) summary() (heading string, result render.Node) {
	c, r := sc.c, sc.Result
	switch sc.name {
	case "linsolve":
		return "solution", sc.solutionNode()
	case "hermite":
		return "form", c.Display(sc.polysOut(r.Form))
	case "jordan":
		return "blocks", sc.blocksNode()
	case "kernel":
		return sc.name, sc.kernelNode()
	case "frobenius":
		if slices.Contains(sc.space.Parameters(), sc.x) {
			return "form", c.Display(value.MatrixOut(sc.frame, canonical.Companions(r.K, r.Invariants)))
		}
		fallthrough
	case "smith", "triangular_smith":
		return "invariants", c.Display(value.ListOf(r.Invariants, sc.invariantOut))
	}
	if sc.name == "inverse" && r.X == nil {
		return sc.name, render.Text(singular)
	}
	return sc.name, c.Display(sc.result())
}

func (sc *splitCase) columnNode(v []scalar.Scalar) render.Node {
	items := make([]render.Node, len(v))
	for i, x := range v {
		items[i] = sc.c.Display(x)
	}
	return render.Column(items...)
}

func (sc *splitCase) kernelNode() render.Node {
	var vectors []render.Node
	for _, v := range value.MatrixOut(sc.frame, sc.Result.Kernel.Transpose()) {
		vectors = append(vectors, sc.columnNode(v))
	}
	return render.List(vectors...)
}

func (sc *splitCase) solutionNode() render.Node {
	r := sc.Result
	if r.X == nil {
		return render.Text("none (rank " + strconv.Itoa(r.Rank) + ")")
	}
	x := sc.c.Display(sc.solutionOut(r.X))
	if sc.vector {
		x = sc.columnNode(value.VectorOut(sc.frame, r.X.Data))
	}
	if r.Kernel.Cols == 0 {
		return x
	}
	return render.Phrase(x, render.Text(" + span "), sc.kernelNode())
}

// blocksNode writes J2(v) for a block of size 2 with the eigenvalue v. The roots of a polynomial of
// higher degree than 1 are written together.
func (sc *splitCase) blocksNode() render.Node {
	root := "lambda"
	for slices.Contains(sc.space.Parameters(), root) {
		root += "0"
	}
	families := slices.Clone(sc.Result.Families)
	slices.SortStableFunc(families, func(f, g canonical.Family) int { return largerBlocksFirst(f.Sizes, g.Sizes) })
	var groups []render.Node
	for _, family := range families {
		eigenvalue, suffix := sc.c.Display(sc.frame.Out(sc.Result.K.Neg(family.Poly[0]))), render.Node{}
		if family.Poly.Degree() > 1 {
			eigenvalue = render.Symbol(root)
			suffix = render.Phrase(render.Text(" for each root of "), sc.polyNode(family.Poly, root))
		}
		var blocks []render.Node
		for _, size := range family.Sizes {
			blocks = append(blocks, render.Phrase(render.Symbol("J"+strconv.Itoa(size)), render.Text("("), eigenvalue, render.Text(")")))
		}
		groups = append(groups, render.Phrase(joinedBy(", ", blocks), suffix))
	}
	return joinedBy("; ", groups)
}
