package operator

import (
	"slices"
	"strconv"

	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
)

// holds reports whether a generator depends on the number of a mode that is inside.
func holds(g *scalar.Generator, inside func(*Mode) bool) bool {
	return slices.ContainsFunc(g.Symbols, func(symbol string) bool { return IsNumber(symbol) && inside(ModeOf(symbol)) })
}

// CommonPoles returns the least multiple of the denominators of some operators, as far as they depend on some modes.
func (r Ring) CommonPoles(xs []*Operator, inside func(*Mode) bool) scalar.Scalar {
	product := scalar.Int(1)
	for _, x := range xs {
		for _, t := range x.Terms {
			_, den := r.A.Mul(t.Coeff, product).View()
			for _, f := range den {
				if slices.ContainsFunc(f.Base.Vars(), func(name string) bool { return holds(r.A.Generator(name), inside) }) {
					product = r.A.Mul(product, r.A.PowInt(r.A.FromPoly(f.Base), f.Exp))
				}
			}
		}
	}
	return product
}

// Coordinates multiplies the coefficients of x by CommonPoles, and returns what then follows each monomial in the
// operators of some modes. The key of the monomial 1 is empty.
func (r Ring) Coordinates(x *Operator, poles scalar.Scalar, inside func(*Mode) bool) map[string]*Operator {
	a, lists := r.A, map[string][]Term{}
	for _, t := range x.Terms {
		in, out := r.Separate(t, inside)
		c := a.Mul(in.Coeff, poles)
		num, _ := c.View()
		below, parts := a.Div(c, a.FromPoly(num)), map[string]*poly.Poly{in.key: num}
		for _, name := range num.Vars() {
			if !holds(a.Generator(name), inside) {
				continue
			}
			finer := map[string]*poly.Poly{}
			for key, p := range parts {
				for n, coeff := range p.Coeffs(name) {
					if n == 0 {
						finer[key] = coeff
					} else {
						finer[key+" "+name+"^"+strconv.Itoa(n)] = coeff
					}
				}
			}
			parts = finer
		}
		for key, p := range parts {
			lists[key] = append(lists[key], out.Times(a.Mul(a.FromPoly(p), below)))
		}
	}
	coordinates := map[string]*Operator{}
	for key, terms := range lists {
		coordinates[key] = r.Collect(terms)
	}
	return coordinates
}
