package scalars

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/claim"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/verify"
)

func gcd(c *command.Call) value.Value {
	if !c.Has("var") || !c.Has("others") {
		return foldScalars(c, c.Alg.GCD)
	}
	x := c.Symbol("var")
	others, _ := value.AsVector(c.Values("others"))
	all := append([]scalar.Scalar{c.Scalar("p")}, others...)
	coeffs := seq.Map(all, func(p scalar.Scalar) []scalar.Scalar { return c.Alg.NeedCoeffs(p, x) })
	frame := c.Frame(coeffs)
	ring := field.PolysOver(frame.Field())
	out := func(f field.Poly) scalar.Scalar { return c.Alg.FromCoeffs(frame.OutAll(f), x) }
	polys := seq.Map(coeffs, func(row []scalar.Scalar) field.Poly { return ring.New(frame.InAll(row)...) })
	var common field.Poly
	var nonzero []scalar.Scalar
	for _, f := range slices.DeleteFunc(polys, func(f field.Poly) bool { return len(f) == 0 }) {
		if common == nil {
			common = f
			continue
		}
		next := ring.Monic(ring.GCD(common, f))
		nonzero = append(nonzero, coprimeWhere(c.Alg, out(ring.Quo(common, next)), out(ring.Quo(f, next)), x))
		common = next
	}
	if common != nil && nonzero == nil {
		nonzero, common = []scalar.Scalar{frame.Out(common[common.Degree()])}, ring.Monic(common)
	}
	c.Nonzero(append(nonzero, c.Alg.Denom(out(common)))...)
	return claim.Value(c, out(common), func(v claim.Part) {
		v.Suspect(verify.GCD(c.Alg, all, v.Scalar(), x))
		v.Invariants()
	})
}

// coprimeWhere returns what must not vanish for two polynomials in x to stay coprime. Their resultant is zero where
// they have a common root, and where both lose their leading terms.
func coprimeWhere(a *scalar.Algebra, p, q scalar.Scalar, x string) scalar.Scalar {
	switch {
	case a.IsConstant(p) || a.IsConstant(q):
		return scalar.Int(1)
	case !a.Depends(p, x):
		return p
	}
	return a.Resultant(p, q, x)
}
