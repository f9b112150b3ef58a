package forms

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/solver/parametric"
	"github.com/laurent/laurent/cas/internal/solver/variety"
	"github.com/laurent/laurent/render"
)

// condition returns a polynomial of the space as a scalar that leads with a positive multiple of a
// parameter.
func (s *splitting) condition(p *poly.Poly) scalar.Scalar {
	if i := slices.IndexFunc(s.space.Parameters(), func(name string) bool { return p.Degree(name) > 0 }); i >= 0 {
		name := s.space.Parameters()[i]
		if content, _ := p.Coeff(name, p.Degree(name)).Primitive(); content.Sign() < 0 {
			p = poly.Neg(p)
		}
	}
	return s.frame.Out(s.space.Elem(p))
}

func (s *splitting) conditions(ps []*poly.Poly) []scalar.Scalar {
	xs := make([]scalar.Scalar, len(ps))
	for i, p := range ps {
		xs[i] = s.condition(p)
	}
	return xs
}

// when writes the conditions of a stratum, with an alternative for each component.
func (s *splitting) when(t *parametric.Stratum) render.Node {
	var alternatives, conditions []render.Node
	for _, v := range t.Closure {
		if equations := s.equations(v, t.Nonzero, nil); len(t.Closure) == 1 {
			conditions = equations
		} else {
			alternatives = append(alternatives, together(", ", equations))
		}
	}
	if len(alternatives) > 0 && len(t.Nonzero)+len(t.Except) > 0 {
		conditions = append(conditions, together(" or ", alternatives))
	} else if len(alternatives) > 0 {
		conditions = append(conditions, joinedBy(" or ", alternatives))
	}
	for _, p := range t.Nonzero {
		sides := s.sides(p)
		conditions = append(conditions, render.Relation(s.c.Display(sides[0]), "!=", s.c.Display(sides[1])))
	}
	for _, v := range t.Except {
		conditions = append(conditions,
			render.Phrase(render.Text("not "), together(", ", s.equations(v, t.Nonzero, t.Closure))))
	}
	conditions = append(conditions, s.wholeConditions(t)...)
	if conditions == nil {
		return render.Text("always")
	}
	return joinedBy(", ", conditions)
}

// equations describes a variety where none of nonzero vanishes, but for what holds on all of a set
// around it. Equations with a side in common make one chain, as in a = b = 0.
func (s *splitting) equations(v *variety.Variety, nonzero []*poly.Poly, around variety.Set) (nodes []render.Node) {
	var chains [][]scalar.Scalar
	for _, product := range s.space.Describe(variety.Set{v}, nonzero) {
		if around != nil && len(around.Off(product)) == 0 {
			continue
		}
		sides := s.sides(product[0])
		last := func(chain []scalar.Scalar) bool { return s.c.Alg.Same(chain[len(chain)-1], sides[1]) }
		first := func(chain []scalar.Scalar) bool {
			_, symbol := sides[1].Symbol()
			return symbol && s.c.Alg.Same(chain[0], sides[0])
		}
		short := func(chain []scalar.Scalar) bool { return chain[0].Size() == 1 && sides[0].Size() == 1 }
		if i := slices.IndexFunc(chains,
			func(chain []scalar.Scalar) bool { return short(chain) && (last(chain) || first(chain)) }); i < 0 {
			chains = append(chains, sides[:])
		} else if last(chains[i]) {
			chains[i] = slices.Insert(chains[i], len(chains[i])-1, sides[0])
		} else {
			chains[i] = append(chains[i], sides[1])
		}
	}
	for _, chain := range chains {
		// Symbols stand in the order of their names, before anything else.
		slices.SortStableFunc(chain, func(x, y scalar.Scalar) int { return s.rankAsSide(x) - s.rankAsSide(y) })
		node := s.c.Display(chain[0])
		for _, side := range chain[1:] {
			node = render.Relation(node, "=", s.c.Display(side))
		}
		nodes = append(nodes, node)
	}
	return nodes
}

func (s *splitting) rankAsSide(x scalar.Scalar) int {
	if name, ok := x.Symbol(); ok {
		return slices.Index(s.space.Parameters(), name)
	}
	return len(s.space.Parameters())
}

// sides writes p = 0 as an equation. If p is short and one parameter stands alone in it, it is solved
// for that one.
func (s *splitting) sides(p *poly.Poly) [2]scalar.Scalar {
	alg, x := s.c.Alg, s.condition(p)
	for _, name := range s.space.Parameters() {
		coeffs, _ := alg.Coeffs(x, name)
		if len(coeffs) == 2 && alg.IsConstant(coeffs[1]) &&
			(p.Len() <= 2 || len(alg.Symbols(x)) == 1 || p.Len() == 3 && p.TotalDegree() == 1 && len(p.Vars()) == 2) {
			return [2]scalar.Scalar{alg.Symbol(name), alg.Neg(alg.Div(coeffs[0], coeffs[1]))}
		}
	}
	return [2]scalar.Scalar{x, {}}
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

// together is joinedBy, in brackets if there are several.
func together(separator string, nodes []render.Node) render.Node {
	if len(nodes) == 1 {
		return nodes[0]
	}
	return render.Phrase(render.Text("("), joinedBy(separator, nodes), render.Text(")"))
}
