// Package system solves systems of equations with finitely many solutions: polynomial ones exactly, and analytic
// ones as series in a parameter.
//
// Both go through the algebra of polynomials modulo the equations. It has a basis of monomials, multiplication by
// each unknown is a matrix in that basis, and the solutions are the joint eigenvalues of these matrices
// (Stickelberger's theorem). For polynomials a Gröbner basis gives the matrices. Near a point a standard basis does,
// and their entries are then series, whose eigenvalues package eigen expands.
package system

import (
	"slices"
	"strconv"

	"github.com/laurent/laurent/cas/internal/arith/field"
)

// A Term is a coefficient times powers of the unknowns, and of the parameter if there is one.
type Term struct {
	Exps  []int
	Power int
	Coeff field.Elem
}

// A Rule says that a monomial in the unknowns equals the sum of some terms.
type Rule struct {
	Lead []int
	Tail []Term
}

// Divides reports whether one monomial divides another.
func Divides(m, n []int) bool {
	for i := range m {
		if m[i] > n[i] {
			return false
		}
	}
	return true
}

func degreeOf(m []int) (degree int) {
	for _, e := range m {
		degree += e
	}
	return degree
}

// times returns m*n^power.
func times(m, n []int, power int) []int {
	product := slices.Clone(m)
	for i, e := range n {
		product[i] += power * e
	}
	return product
}

// raised returns m times a power of one unknown.
func raised(m []int, unknown, power int) []int {
	m = slices.Clone(m)
	m[unknown] += power
	return m
}

func keyOf(m []int, power int) string {
	key := strconv.AppendInt(nil, int64(power), 36)
	for _, e := range m {
		key = strconv.AppendInt(append(key, ' '), int64(e), 36)
	}
	return string(key)
}
