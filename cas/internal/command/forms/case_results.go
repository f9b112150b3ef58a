package forms

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/solver/canonical"
	"github.com/laurent/laurent/cas/internal/solver/parametric"
	"github.com/laurent/laurent/cas/internal/solver/variety"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
)

// singular is the result of inverse in a case that has none.
const singular = "singular"

// resultValue returns a result as the direct call gives it. It does not serve jordan.
// The transformations are in the order of their parametric.Transformer.
func (p *linearProblem) resultValue(r *parametric.Result, transformations func() []*matrix.Poly) value.Value {
	record := value.NewRecord(p.name)
	nth := func(i int) func() *matrix.Poly { return func() *matrix.Poly { return transformations()[i] } }
	switch p.name {
	case "rank":
		return r.Rank
	case "kernel":
		return value.MatrixOut(p.frame, r.Kernel.Transpose())
	case "inverse":
		if r.X == nil {
			return singular
		}
		return value.MatrixOut(p.frame, r.X)
	case "linsolve":
		return p.solutionRecord(record, r.X, r.Kernel)
	case "hermite":
		return p.hermiteRecord(record, r.Form, nth(0))
	case "frobenius":
		return p.frobeniusRecord(record, r.Invariants, func() *matrix.Matrix { return transformations()[0].Coeff(0) })
	}
	return p.smithRecord(record, r.Invariants, func() *canonical.Equivalence {
		return &canonical.Equivalence{Form: transformations()[0], U: nth(1), V: nth(2)}
	})
}

// matrices returns the transformations of the case, and attaches their provisos.
func (sc *splitCase) matrices() []*matrix.Poly {
	sc.c.Nonzero(sc.conditions(sc.transformed().provisos)...)
	return sc.transformed().matrices
}

func (sc *splitCase) result() value.Value {
	if sc.name != "jordan" {
		return sc.resultValue(sc.Result, sc.matrices)
	}
	// Ordered by their sizes, the blocks can be listed before any eigenvalue is found.
	var layout [][]int
	for _, family := range sc.Result.Families {
		layout = append(layout, slices.Repeat([][]int{family.Sizes}, family.Poly.Degree())...)
	}
	slices.SortStableFunc(layout, largerBlocksFirst)
	return sc.jordanRecord(value.NewRecord(sc.name), layout, field.Lazy(func() []jordanValue {
		values := sc.eigenvalues(sc.factored().Families, func(i int, top field.Field, _ field.Elem) *matrix.Matrix {
			return chainsOver(top, sc.matrices()[i])
		})
		slices.SortStableFunc(values, func(u, v jordanValue) int { return largerBlocksFirst(u.sizes, v.sizes) })
		return values
	}))
}

// eigenvalues is jordanValues for complex parameters. A sign that is assumed to take a factor out of
// a root only exchanges conjugates, so it is no proviso.
func (s *splitting) eigenvalues(families []canonical.Family, find chainFinder) []jordanValue {
	mark := s.c.Mark()
	defer s.c.Take(mark)
	return s.jordanValues(families, find)
}

func largerBlocksFirst(a, b []int) int { return slices.Compare(b, a) }

// chainsOver reads polynomials in a root as elements of the field that field.Root gave for it.
func chainsOver(top field.Field, chains *matrix.Poly) *matrix.Matrix {
	if top == chains.K {
		return chains.Coeff(0)
	}
	return matrix.New(top, chains.Rows, chains.Cols, func(i, j int) field.Elem { return top.(*field.Extension).FromCoeffs(chains.At(i, j)) })
}

func runPick(c *command.Call) value.Value {
	cases := casesIn(c.List("cs"))
	if cases == nil {
		c.Blame("cs", "cs must be the result of one call of cases, as in cs = cases(rank(A)), and not loaded from a file")
	}
	at := parameterValues{c, value.ExactValues(c.Bindings("a"))}
	at.checkIn(cases[0].splitting)
	c.Restate(c.Bindings("a"))
	for _, sc := range cases {
		nonzero := sc.conditions(sc.Case.Nonzero)
		switch {
		case at.first(sc.vanishing(), false) >= 0 || at.first(nonzero, true) >= 0:
		case slices.ContainsFunc(sc.Except, func(v *variety.Variety) bool {
			return at.first(sc.conditions(v.Equations()), false) < 0
		}):
		case sc.general == nil:
			for _, v := range sc.Except {
				equations := sc.conditions(v.Equations())
				nonzero = append(nonzero, equations[at.first(equations, false)])
			}
			c.Nonzero(at.putIn(nonzero)...)
			return at.result(sc)
		case formulaOf(sc.Case).holdAt(sc.general.space, at.values):
			return formulaOf(sc.Case).pick(c, at.values)
		}
	}
	work.Fail("none of these cases holds at these values. Give the whole list that cases returned")
	return nil
}

// parameterValues are the values that a call of pick gives.
type parameterValues struct {
	c      *command.Call
	values map[string]scalar.Scalar
}

func (at parameterValues) putIn(xs []scalar.Scalar) []scalar.Scalar {
	images := make([]scalar.Scalar, len(xs))
	for i, x := range xs {
		at.c.Meter().Check()
		images[i] = at.c.Alg.Subs(x, at.values)
	}
	return images
}

// first returns the index of the first of xs that is zero at the values, or that is not; or -1.
func (at parameterValues) first(xs []scalar.Scalar, zero bool) int {
	return slices.IndexFunc(xs, func(x scalar.Scalar) bool { return at.c.Alg.IsZero(at.c.Alg.Subs(x, at.values)) == zero })
}

// checkIn fails unless the values are a point of the domain. Values for other names are ignored.
func (at parameterValues) checkIn(s *splitting) {
	role := "the variable of the polynomials"
	if s.general != nil {
		role = "a variable of " + s.name
	}
	for _, name := range s.space.Parameters() {
		x, given := at.values[name]
		if !given {
			work.Fail("the parameter %s has no value. Add %s=... to the call", name, name)
		}
		for _, variable := range s.variables {
			if at.c.Alg.Depends(x, variable) {
				work.Fail("the value of %s holds %s, %s. Substitute first, and call %s afterwards",
					name, variable, role, s.name)
			}
		}
	}
	for _, variable := range s.variables {
		if _, given := at.values[variable]; given {
			work.Fail("%s is %s, and not a parameter. Leave it out, and use subs on the result", variable, role)
		}
	}
	if poles := s.conditions(s.poles); at.first(poles, true) >= 0 {
		work.FailAs(work.ErrDivisionByZero, "the denominator %s vanishes at these values, so the input is not defined there", at.c.Brief(poles[at.first(poles, true)]))
	}
	s.restriction.check(at)
	at.checkConstraints(s, "nonzero", s.domain().Nonzero, true)
	at.checkConstraints(s, "zero", s.domain().Zero, false)
}

func (at parameterValues) checkConstraints(s *splitting, kind string, ps []*poly.Poly, zero bool) {
	if i := at.first(s.conditions(ps), zero); i >= 0 {
		work.Fail("the cases were made for %s being %s, which fails at these values. Call cases without that constraint", at.c.Brief(s.condition(ps[i])), kind)
	}
}

// result puts the values into the formula of a case. The transformations are found anew, since
// those of the case may degenerate at the point.
func (at parameterValues) result(sc *splitCase) value.Value {
	in := sc.linearInput
	in.a, in.b = at.putInRows(in.a), at.putInRows(in.b)
	images := at.putIn(sc.frame.OutAll(sc.Result.Elems()))
	p := in.pose(at.c, images...)
	r := sc.Result.Map(p.frame.Field(), func(field.Elem) field.Elem {
		next := images[0]
		images = images[1:]
		return p.frame.In(next)
	}).Normal()
	if p.name == "jordan" {
		return p.orderedJordanRecord(value.NewRecord(p.name), r.Families)
	}
	found := field.Lazy(func() (t struct {
		matrices []*matrix.Poly
		proviso  canonical.Proviso
	}) {
		t.matrices, t.proviso = splittable[p.name].transformer(p.input().A, r)
		return t
	})
	return p.resultValue(r, assuming(p, func() canonical.Proviso { return found().proviso }, func() []*matrix.Poly { return found().matrices }))
}

func (at parameterValues) putInRows(rows [][]scalar.Scalar) (images [][]scalar.Scalar) {
	for _, row := range rows {
		images = append(images, at.putIn(row))
	}
	return images
}
