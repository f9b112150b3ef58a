// Package verify substitutes results into their defining equations. It uses plain arithmetic and
// imports no solver, so that a mistake in one cannot vouch for itself. A check that fails shows the residual.
package verify
