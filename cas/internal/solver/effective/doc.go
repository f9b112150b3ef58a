// Package effective finds Schrieffer-Wolff Hamiltonians.
//
// The problem: H(t) is a power series, and some of its couplings are to be removed: those between a subspace and the
// rest, between several blocks, or all that change the energy at t = 0. Find the U closest to the identity for which
// U⁻¹HU has none of them at any order. If H is Hermitian then U is unitary, but nothing here needs that.
//
// The method: a Recursion finds U term by term over any Ring (Araya Day et al., "Pymablock", 2025). For matrices,
// a Start divides H₀ into cells, so that the recursion's one division is a Sylvester equation for each pair of them.
// A Transformation runs it, exactly or in balls, and gives the results in the basis that H came in.
package effective
