// Package numeric solves perturbation problems to a number of digits, and proves them.
//
// The input is exact, and can be had as balls at any precision. A solver computes with matrices of
// balls, so its result holds the true one, and is run again with more bits until that result is narrow.
//
// Balls can prove two eigenvalues different, but never equal. So where they leave a cluster together,
// the solver goes on as if it were one level, and then has that proved from the exact matrix by ranks
// modulo primes (certificate.go). A cluster with a Jordan block is left to the exact solver.
//
// Sources: Rump, "Verification methods: rigorous results using floating-point arithmetic" (2010);
// Bhargava, "P-orderings and polynomial functions on arbitrary subsets of Dedekind rings" (1997).
package numeric

import (
	"errors"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Goal is the accuracy that a result must have.
type Goal struct {
	Digits int
	// Height is the length in bits of the longest number in the input. Long numbers can make a
	// coefficient tiny, so it sets how hard to look at one that may be zero.
	Height int
}

// An Attempt is one run of a solver, at one precision.
type Attempt struct {
	ball.Context
	goal Goal
	bits int
	// missing is how many more bits the result needs.
	missing int
}

// These end an attempt. The second is for a solver that has changed its method.
var (
	errPrecision = errors.New("more bits are needed")
	errAgain     = errors.New("another method is needed")
)

// Prove runs a solver until its result meets the goal. spare estimates the bits that it loses, and
// doubt completes the sentence "... even with 1000 bits, " for the case that it never does.
func Prove[T any](m *work.Meter, goal Goal, spare int, doubt string, solve func(*Attempt) T) (result T) {
	bits := ball.BitsFor(goal.Digits) + spare
	for most := 32*bits + 128*goal.Height; ; {
		a := &Attempt{Context: ball.New(m, bits), goal: goal, bits: bits}
		switch err := work.Catch(func() { result = solve(a) }); {
		case errors.Is(err, errAgain):
			continue
		case errors.Is(err, errPrecision):
			a.missing = bits
		case err != nil:
			work.Throw(err)
		case a.missing == 0:
			return result
		}
		if bits > most {
			work.FailAs(work.ErrUndecided, "cannot prove %d digits: even with %d bits, %s", goal.Digits, bits, doubt)
		}
		bits += max(a.missing+24, bits/4)
	}
}

// GiveUp ends the attempt, for one with twice the bits.
func (a *Attempt) GiveUp() { work.Throw(errPrecision) }

// Require asks that coefficients of the given order meet the goal in each of their parts.
func (a *Attempt) Require(order int, zs ...ball.Complex) {
	for _, z := range zs {
		a.requirePart(order, z.Re)
		a.requirePart(order, z.Im)
	}
}

// requirePart asks for the digits of a number that is not zero. One that may be zero must be so to
// twice the digits, and to the size of a product of the input's numbers.
func (a *Attempt) requirePart(order int, x ball.Real) {
	const guard = 14 // bits, so that the last digit rounds in one way
	wanted := ball.BitsFor(a.goal.Digits) - 32 + guard
	switch {
	case x.IsExact():
	case !x.IsFinite():
		a.GiveUp()
	case x.Sign() != 0:
		a.missing = max(a.missing, wanted-x.Accuracy())
	default:
		below := wanted + max(wanted, min(max(order, 0)+1, 4)*a.goal.Height)
		a.missing = max(a.missing, int(x.Magnitude().LeastBits())+below)
	}
}
