package spectra

import (
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/command/claim"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/value"
)

// EffectiveCommands are the forms of effective.
var EffectiveCommands = []command.Command{{
	Usage: "effective(H: square, k: parameter | symbols, states=: vector, order=2: natural|vector, digits=: integer, " +
		"subspace=: matrix|vector, levels=: vector|scalar, near=: scalar, blocks=: list, remove=: list, " +
		"overlap=: square, at=0: point|vector)",
	Help: "The Schrieffer-Wolff Hamiltonian `.H` of a subspace, through total degree `order` in one small parameter " +
		"or a list of them. A list of orders gives each parameter its own. " +
		"The subspace is that of the basis `states`, of the vectors in `subspace`, of the `levels` with those places " +
		"at order 0, or of the level `near` a value. `.basis` has its vectors, made orthonormal if `H` is Hermitian. " +
		"`blocks` separates several lists of states, and `remove` only some pairs. " +
		"With none of these, every coupling " +
		"that changes the energy at order 0 is removed. " +
		"`.U == exp(.generator)` is the rotation of the whole space: " +
		"`.H` is the block of `U^-1*H*U` on the subspace. " +
		"These are polynomials, which give a note if they are read beyond their order. " +
		"`.series` is `.H` with its remainder. " +
		"With `overlap=S`, `H` is first multiplied on both sides by `.lowdin`, which is `S^(-1/2)`. " +
		"`at` is the point of the expansion, which may be `inf`. With `digits=` the coefficients are proved decimals.",
	Example: "effective([[0, g], [g, 1]], g, states=[1], order=4).H",
	Output:  "[[-g^2 + g^4]]  # for small g through order 4",
	Run:     effectiveHamiltonian,
}}

// A solution is the rotation that a separation asks for, exact or approximate.
type solution interface {
	Frame
	// polynomials computes one of the parts that are polynomials.
	polynomials(name string) polynomials
	// series returns .H with its remainder.
	series(h value.Value) value.Value
	basis() value.Value
	// assume attaches the provisos of a part, and later returns those of all the lazy ones.
	assume(part value.Value)
	later() []scalar.Scalar
	// check proves the parts, which read gives with all their terms.
	check(v claim.Part, read func(name string) claim.Part)
}

// polynomials write a part anew each time, since the user's copy may be changed in place. The check goes by total
// degree from the first term of H, so with a pole or a list of orders it needs a witness with more terms. Otherwise
// that is nil.
type polynomials struct{ shown, witness func() value.Value }

func effectiveHamiltonian(c *command.Call) value.Value {
	if r, ok := sparseEffective(c); ok {
		return r
	}
	s := readSeparation(c)
	r := c.Result()
	var found solution
	if c.Has("digits") {
		found = s.solveInBalls()
	} else {
		found = s.solveExactly()
	}
	r.Data, r.Later = found, found.later
	parts := map[string]func() polynomials{}
	for _, name := range []string{"H", "U", "generator", "lowdin"} {
		parts[name] = field.Lazy(func() polynomials { return found.polynomials(name) })
	}
	lazy := func(name string) {
		r.Lazy(name, func() value.Value {
			part := parts[name]().shown()
			found.assume(part)
			return c.Truncated(part, s.ends)
		})
	}
	var block value.Value
	share := c.ShareOf("H", func() {
		block = parts["H"]().shown()
		found.assume(block)
	})
	c.Apportion(r, share, share.For("series"))
	adapt.SetTruncated(c, r, "H", block, s.ends)
	r.Lazy("series", func() value.Value { return found.series(parts["H"]().shown()) })
	lazy("U")
	lazy("generator")
	r.Lazy("basis", found.basis)
	if s.overlap != nil {
		lazy("lowdin")
	}
	if s.choosesBasis() {
		r.Showing("H", "basis")
	}
	return claim.Record(c, r, func(v claim.Part) {
		found.check(v, func(name string) claim.Part {
			part, own := v.Field(name), parts[name]()
			if own.witness == nil {
				return part
			}
			part.IsCopyOf(own.shown())
			return part.With(own.witness())
		})
		if series, ok := v.Try("series"); ok {
			series.IsCopyOf(found.series(v.Field("H").Value()))
		}
	})
}
