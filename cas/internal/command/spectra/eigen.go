// Package spectra declares the commands on the eigenvalues of perturbed matrices.
package spectra

import (
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/command/claim"
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/verify"
)

// eigenOptions are the parameters that the two forms of eigen share.
const eigenOptions = `normalize="first": string, levels=: vector|scalar, near=: scalar, overlap=: square, var=: symbol, ` +
	"digits=: integer, tolerance=: rational"

// EigenCommands are the forms of eigen.
var EigenCommands = []command.Command{
	{
		Usage: `eigen(A: square, k: parameter, order?=2: order, at=0: point, ` + eigenOptions + ")",
		Help: "The eigenvalues and eigenvectors of `A` as series in `k`, through the power `order`. " +
			"`.values` are repeated by multiplicity, and ascend as for small positive `k`. `.vectors[i]` belongs to `.values[i]`; " +
			"its first component of least valuation is 1, or with `normalize=\"unit\"` its length is. " +
			"`.missing` lists the places that have no vector because `A` is defective. `.branches` has a record for each family of conjugates. " +
			"`.radii` has the radius of convergence of each value, and is found only when it is asked for. " +
			"`levels` keeps only those places of `.values`, and `near` only the levels that start nearest to it. " +
			"With `overlap=S` it solves `A*v == value*S*v`, and with `var=` it solves `A*v == 0` for an `A` that is " +
			"a polynomial in that symbol. Both give the finite values. " +
			"With `digits=` the coefficients are proved decimals, which is far quicker for a matrix of measured numbers. " +
			"`tolerance=` then takes levels that are closer than it as one, and `.merged` lists them.",
		Example: "eigen([[0, k], [k, 1]], k, order=4).values",
		Output:  "[-k^2 + k^4 + O(k^5), 1 + k^2 - k^4 + O(k^5)]",
		Run: func(c *command.Call) value.Value {
			if c.Order("order").Sign() < 0 {
				c.Blame("order", "the order must not be negative, since an eigenvector starts at the power 0")
			}
			return runEigen(c, c.Symbol("k"), c.Point("at"), c.Order("order"))
		},
	},
	{
		Usage:   "eigen(A: square, " + eigenOptions + ")",
		Help:    "The exact eigenvalues and eigenvectors of a matrix, with the same parts and options.",
		Example: "eigen([[0, 1], [2, 0]]).vectors",
		Output:  "[[1, -sqrt(2)], [1, sqrt(2)]]",
		Run: func(c *command.Call) value.Value {
			return runEigen(c, adapt.OwnSymbol, expand.Point{}, number.Rat{})
		},
	},
}

func runEigen(c *command.Call, symbol string, at expand.Point, order number.Rat) value.Value {
	if c.Has("levels") && c.Has("near") {
		c.Blame("near", "levels= and near= both choose levels. Give one of them")
	}
	if c.Has("tolerance") && !c.Has("digits") {
		c.Blame("tolerance", "tolerance= is for approximate levels. Give digits= too, as in digits=8")
	}
	if r, ok := sparseEigen(c, symbol, at, order); ok {
		return r
	}
	q := readQuestion(c, symbol, at)
	if q.isEmpty() {
		return emptySpectrum(c, q)
	}
	if c.Has("digits") {
		return newApproximation(c, q, order).record()
	}
	return newSpectrum(c, q, order).record()
}

// emptySpectrum is the result for a problem whose eigenvalues are all infinite.
func emptySpectrum(c *command.Call, q question) *value.Record {
	for _, name := range []string{"levels", "near"} {
		if c.Has(name) {
			c.Blame(name, "the problem has no finite eigenvalue, so there is no level to choose")
		}
	}
	readNormalize(c, q)
	r := c.Result()
	for _, name := range []string{"values", "vectors", "missing", "branches"} {
		r.Set(name, value.List{})
	}
	r.OnRequest(radiiField, func() value.Value { return value.List{} })
	return claim.Record(c, r, func(v claim.Part) {
		q.check(c, v, verify.Spectrum{}, nil)
		if v.Has(radiiField) {
			v.Field(radiiField).Exactly(0)
		}
	})
}
