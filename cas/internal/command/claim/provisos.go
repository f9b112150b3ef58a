package claim

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
)

// A requirement is a scalar that the provisos must keep from zero, and what goes wrong there.
type requirement struct {
	x    scalar.Scalar
	what string
}

// Require is for scalars at whose zeros the result is wrong.
func (a *audit) Require(what string, xs ...scalar.Scalar) {
	for _, x := range xs {
		a.required = append(a.required, requirement{x, what})
	}
}

// Suspect is for scalars at whose zeros the proof does not hold, though the result may.
func (a *audit) Suspect(xs ...scalar.Scalar) { a.suspected = append(a.suspected, xs...) }

// Excludes reports whether the provisos that were read so far keep x from zero.
func (a *audit) Excludes(x scalar.Scalar) bool { return a.conditions(a.provisos).open(x) == nil }

// ProvesProvisos says that the check itself proves where each part is defined and right.
func (a *audit) ProvesProvisos() { a.provesProvisos = true }

// Nonzero returns the expressions that the provisos of a part keep from zero.
func (p Part) Nonzero() []scalar.Scalar {
	return seq.Map(nonzero(p.own), func(q value.Proviso) scalar.Scalar { return q.Expr })
}

// RequireFractional is for an expression at whose integer values the part is wrong.
func (p Part) RequireFractional(x scalar.Scalar) {
	if !p.c.Implies(value.Shown(p.own), value.Proviso{Expr: x, Tacit: scalar.NotWhole}) {
		p.Fail("lacks the proviso that %s is not an integer", p.c.Brief(x))
	}
}

// HasParameters reports whether the input has a symbol besides its variables.
func (a *audit) HasParameters() bool { return len(a.parameters()) > 0 }

func (a *audit) parameters() (names []string) {
	arguments, variables := a.c.Arguments()
	a.eachScalar(arguments, true, func(x scalar.Scalar) { names = append(names, a.c.Alg.Symbols(x)...) })
	slices.Sort(names)
	return slices.DeleteFunc(slices.Compact(names), func(name string) bool { return slices.Contains(variables, name) })
}

// eachScalar visits the scalars and coefficients in a value. Of the records it enters only equations, and
// only if they are the input.
func (a *audit) eachScalar(v value.Value, input bool, visit func(scalar.Scalar)) {
	a.c.Meter().Check()
	switch v := value.Bare(v).(type) {
	case scalar.Scalar:
		visit(v)
	case *expand.Series:
		for _, term := range v.Terms(a.c.Alg) {
			visit(term.Coeff)
		}
	case value.List, *value.Sparse:
		items, _ := value.Contents(v)
		for _, item := range items {
			a.eachScalar(item, input, visit)
		}
	case *value.Record:
		if input && v.Kind == "equation" {
			a.eachScalar(a.c.EquationEntries(v), input, visit)
		} else if input && slices.Contains(v.Names(), "coefficients") {
			a.eachScalar(a.c.Field(v, "coefficients"), input, visit)
		}
	}
}

// denominators returns the distinct factors of those in a value.
func (a *audit) denominators(v value.Value, input bool) (factors []scalar.Scalar) {
	seen := map[string]bool{}
	a.eachScalar(v, input, func(x scalar.Scalar) {
		_, powers := x.View()
		for _, f := range powers {
			if key := f.Base.String(); !seen[key] {
				seen[key], factors = true, append(factors, a.c.Alg.Aside().FromPoly(f.Base))
			}
		}
	})
	return factors
}

// relatedSpecials returns the values of special functions in the input, as they are written once they have met.
// So gamma(a) becomes gamma(a + 1)/a, which shows a pole that the input has too.
func (a *audit) relatedSpecials(arguments value.Value) value.Value {
	var specials []scalar.Scalar
	alg := a.c.Alg.Aside()
	a.eachScalar(arguments, true, func(x scalar.Scalar) {
		if x.IsPlain() {
			return
		}
		for _, name := range x.Variables() {
			if f := alg.Generator(name).Function; f != nil && f.Special {
				specials = append(specials, alg.Variable(name))
			}
		}
	})
	frame := alg.Frame(specials...)
	return value.Of(frame.OutAll(frame.InAll(specials)))
}

// conditions are what is known of the parameters: some provisos hold, and the input is defined.
type conditions struct {
	env        *value.Env
	alg        *scalar.Algebra
	provisos   []value.Proviso
	nonzero    []scalar.Scalar // irreducible
	parameters []string
	norms      func() []scalar.Scalar // the factors of those of nonzero
}

func (a *audit) conditions(provisos []value.Proviso) conditions {
	arguments, _ := a.c.Arguments()
	nonzero, alg := a.denominators(arguments, true), a.c.Alg.Aside()
	nonzero = append(nonzero, a.denominators(a.relatedSpecials(arguments), true)...)
	provisos = value.Shown(provisos)
	for _, p := range provisos {
		if p.Tacit == 0 {
			nonzero = append(nonzero, p.Expr)
		}
	}
	k := conditions{env: a.c.Env, alg: alg, provisos: provisos, nonzero: alg.Provisos(nonzero...),
		parameters: a.parameters()}
	k.norms = field.Lazy(func() []scalar.Scalar { return slices.Concat(seq.Map(k.nonzero, k.norm)...) })
	return k
}

// open returns the factors of x that may vanish. One that holds a variable is a function, whose zeros are
// points and not values of the parameters.
func (k conditions) open(x scalar.Scalar) (factors []scalar.Scalar) {
	for _, f := range k.alg.Provisos(x) {
		isFunction := slices.ContainsFunc(k.alg.Symbols(f), func(name string) bool {
			return !slices.Contains(k.parameters, name)
		})
		isStated := slices.ContainsFunc(k.nonzero, func(g scalar.Scalar) bool { return k.alg.Same(f, g) })
		if !isFunction && !isStated && !k.hasConjugate(f) && !k.env.Implies(k.provisos, value.Proviso{Expr: f}) {
			factors = append(factors, f)
		}
	}
	return factors
}

// hasConjugate reports whether each factor of the norm of f is in that of a proviso. The normal form clears
// algebraic numbers from denominators, so a proviso a - sqrt(2) != 0 must stand for the denominator a^2 - 2.
func (k conditions) hasConjugate(f scalar.Scalar) bool {
	isAlgebraic := func(g scalar.Scalar) bool { return !g.IsPlain() }
	if f.IsPlain() && !slices.ContainsFunc(k.nonzero, isAlgebraic) {
		return false
	}
	if slices.ContainsFunc(k.nonzero, func(g scalar.Scalar) bool {
		_, below := k.alg.Div(g, f).View()
		return len(below) == 0 // as sqrt(a) - 1 divides a - 1
	}) {
		return true
	}
	return !slices.ContainsFunc(k.norm(f), func(factor scalar.Scalar) bool {
		return !slices.ContainsFunc(k.norms(), func(g scalar.Scalar) bool { return k.alg.Same(factor, g) })
	})
}

// norm returns the factors of the product of the conjugates of x.
func (k conditions) norm(x scalar.Scalar) []scalar.Scalar {
	frame := k.alg.Frame(x)
	return k.alg.Provisos(frame.OutAll(field.Provisos{}.Nonzero(frame.Field(), frame.In(x)).In(frame.Field()))...)
}

func (k conditions) require(x scalar.Scalar, what string) {
	if open := k.open(x); open != nil {
		work.Fail("the proviso %s != 0 is missing: without it, %s", k.alg.Brief(open[0]), what)
	}
}

func (a *audit) checkProvisos() {
	if a.provesProvisos || !a.HasParameters() {
		return
	}
	for _, p := range a.read {
		if below := a.denominators(p.value, false); below != nil {
			known := a.conditions(p.own)
			for _, f := range below {
				known.require(f, p.name()+" divides by zero")
			}
		}
	}
	known := a.conditions(a.provisos)
	for _, r := range a.required {
		known.require(r.x, r.what)
	}
	a.settleSuspects()
}
