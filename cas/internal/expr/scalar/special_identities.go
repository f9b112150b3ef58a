package scalar

import (
	"maps"
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/work"
)

// An identity gives images for some generators. It is about those that it involves.
type identity struct {
	images   map[string]Scalar
	involved []string
	positive []Scalar // what the images take for granted
	tacit    []TacitNote
}

// identityIn returns one that holds between the generators of x, or nil.
func (a *Algebra) identityIn(x Scalar) *identity {
	gs := slices.DeleteFunc(a.generatorsOf(x), func(g *Generator) bool { return !g.isSpecial() })
	if len(gs) < 2 {
		return nil
	}
	var question strings.Builder
	for _, g := range gs {
		question.WriteString("identity\x00" + g.Name)
	}
	return remembered(a, question.String(), func() *identity {
		var images map[string]Scalar
		quiet := a.Ordinary().Aside()
		work.Succeeds(func() { images = quiet.identities(quiet.kinOf(gs)) })
		if len(images) == 0 {
			return nil
		}
		involved := slices.DeleteFunc(variablesOf(slices.Collect(maps.Values(images))...), func(name string) bool {
			return !a.Generator(name).isSpecial()
		})
		positive, tacit := quiet.TakeAll()
		return &identity{images, slices.AppendSeq(involved, maps.Keys(images)), positive, tacit}
	})
}

func (a *Algebra) identities(k kin) map[string]Scalar {
	negated := map[string]Scalar{}
	for _, gs := range k {
		maps.Copy(negated, a.negateOrders(k, gs))
	}
	if len(negated) > 0 {
		return negated
	}
	return k.first(func(gs []*Generator) map[string]Scalar {
		switch g := gs[0]; g.Function.Name {
		case "gamma", "digamma", "polygamma":
			for _, g := range gs {
				if images := a.duplicate(k, g); images != nil {
					return images
				}
				if images := a.reflect(k, g); images != nil {
					return images
				}
			}
		case "airy_ai": // DLMF 9.2.7
			values := []Scalar{a.Apply("airy_bi_prime", g.Arg), a.Variable(g.Name), a.Apply("airy_ai_prime", g.Arg),
				a.Apply("airy_bi", g.Arg)}
			return a.wronskian(k, values, 1, a.Inv(a.Pi()))
		case string(besselJ), string(besselI):
			return a.besselWronskian(k, gs)
		case HypergeometricName:
			return a.contiguous(gs)
		}
		return nil
	})
}

// wronskian solves v[0]*v[1] = sign*v[2]*v[3] + rest for v[0], if all four are among the generators.
func (a *Algebra) wronskian(k kin, v []Scalar, sign int, rest Scalar) map[string]Scalar {
	for _, y := range v {
		if g := a.asGenerator(y); g == nil || !g.isSpecial() || !slices.Contains(k[a.kinKey(g.Function, g.Arg)], g) {
			return nil
		}
	}
	return map[string]Scalar{a.asGenerator(v[0]).Name: a.Div(a.Add(a.Product(Int(sign), v[2], v[3]), rest), v[1])}
}

// besselWronskian takes functions of the first kind (DLMF 10.5.2, 10.28.2).
func (a *Algebra) besselWronskian(k kin, gs []*Generator) map[string]Scalar {
	if len(gs) < 2 {
		return nil
	}
	for _, g := range gs {
		nu, x := g.Function.Params[0], g.Arg
		first, second, sign, rest := besselJ, besselY, 1, a.Div(Int(-2), a.Mul(a.Pi(), x))
		if cylinder(g.Function.Name) == besselI {
			first, second, sign, rest = besselI, besselK, -1, a.Inv(x)
		}
		next := a.Add(nu, Int(1))
		values := []Scalar{second.at(a, next, x), a.Variable(g.Name), first.at(a, next, x), second.at(a, nu, x)}
		if images := a.wronskian(k, values, sign, rest); images != nil {
			return images
		}
	}
	return nil
}

// negateOrders writes Bessel functions of the order -nu by those of nu, if one of these is there too
// (DLMF 10.4.7, 10.4.8, 10.27.2).
func (a *Algebra) negateOrders(k kin, gs []*Generator) map[string]Scalar {
	kind := cylinder(gs[0].Function.Name)
	if kind != besselJ && kind != besselY && kind != besselI {
		return nil
	}
	images := map[string]Scalar{}
	for _, g := range gs {
		nu, x := a.Neg(g.Function.Params[0]), g.Arg
		has := func(c cylinder) bool { return k[a.kinKey(a.Member(string(c), nu), x)] != nil }
		// Of two opposite classes of orders, always the same one goes.
		if class(a.Neg(nu)) <= class(nu) || hasLargeDenominator(nu) {
			continue
		}
		cos, sin := a.cos(a.Mul(a.Pi(), nu)), atIntegers(a, nu)
		switch {
		case kind == besselI && has(besselI):
			images[g.Name] = a.Add(kind.at(a, nu, x), a.Div(a.Product(Int(2), sin, besselK.at(a, nu, x)), a.Pi()))
		case kind == besselI || !has(besselJ) && !has(besselY):
		case kind == besselJ:
			images[g.Name] = a.Sub(a.Mul(cos, kind.at(a, nu, x)), a.Mul(sin, besselY.at(a, nu, x)))
		default:
			images[g.Name] = a.Add(a.Mul(cos, kind.at(a, nu, x)), a.Mul(sin, besselJ.at(a, nu, x)))
		}
	}
	return images
}

// apply returns x under the identity if that can be used and the result is wanted, and otherwise reports false.
func (id *identity) apply(a *Algebra, x Scalar, wanted func(Scalar) bool) (Scalar, bool) {
	var y Scalar
	aside := a.Aside()
	image := func(g *Generator) (Scalar, bool) {
		image, has := id.images[g.Name]
		return image, has
	}
	if !work.Succeeds(func() { y = aside.mapGenerators(x, image) }) || !wanted(y) {
		return x, false
	}
	positive, tacit := aside.TakeAll()
	a.note(append(positive, id.positive...)...)
	a.noteTacit(append(tacit, id.tacit...)...)
	return y, true
}

// mostForIdentities is the size of a result beyond which only the test for zero tries identities.
const mostForIdentities = 60

// shortened applies an identity to x, if that removes the functions which it is about, or makes x shorter.
func (a *Algebra) shortened(x Scalar) Scalar {
	if x.IsPlain() || x.Size() > mostForIdentities {
		return x
	}
	id := a.identityIn(x)
	if id == nil {
		return x
	}
	remains := func(name string) bool { return slices.Contains(id.involved, name) }
	y, _ := id.apply(a, x, func(y Scalar) bool {
		return y.Size() < x.Size() || !slices.ContainsFunc(y.Variables(), remains)
	})
	return y
}

// withIdentities applies all that are known, however long x becomes.
func (a *Algebra) withIdentities(x Scalar) Scalar {
	const mostIdentities = 32
	for range mostIdentities {
		id := a.identityIn(x)
		if id == nil {
			break
		}
		y, ok := id.apply(a, x, func(Scalar) bool { return true })
		if !ok {
			break
		}
		x = y
	}
	return x
}
