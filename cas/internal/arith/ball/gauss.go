package ball

import (
	"math"
	"sync"
)

// A gaussRule has the positive nodes of a Gauss-Legendre rule of even length on [-1, 1], and their weights.
type gaussRule struct{ nodes, weights []Real }

// gaussRules holds the rules that were computed, by length and precision.
var gaussRules sync.Map

// gauss returns the rule with n nodes, where n is even.
func (c Context) gauss(n int) gaussRule {
	key := [2]int{n, (c.bits + 127) / 128 * 128}
	if rule, ok := gaussRules.Load(key); ok {
		return rule.(gaussRule)
	}
	// The recurrence widens a ball by less than 2 bits a step, and it runs on its own result once.
	short, wide := Context{c.meter, key[1]}, Context{c.meter, key[1] + 4*n + 32}
	var rule gaussRule
	above := integer(1)
	for k := range n / 2 {
		x := wide.legendreRoot(n, math.Cos(math.Pi*(float64(k)+0.75)/(float64(n)+0.5)))
		// Disjoint balls that hold a root each, as many as there are positive roots, hold them all.
		if x.Sign() <= 0 || wide.sub(above, x).Sign() <= 0 {
			panic("ball: the nodes of a Gauss rule are not apart")
		}
		above = x
		_, slope := wide.legendre(n, x)
		weight := wide.div(integer(2), wide.mul(wide.sub(integer(1), wide.mul(x, x)), wide.mul(slope, slope)))
		rule.nodes, rule.weights = append(rule.nodes, short.round(x)), append(rule.weights, short.round(weight))
	}
	gaussRules.Store(key, rule)
	return rule
}

// legendreRoot encloses the root of the n-th Legendre polynomial that a guess is near, by Newton's method.
// Some root of a polynomial p of degree n is within n|p/p'| of any point.
func (c Context) legendreRoot(n int, guess float64) Real {
	x := exactFloat(guess, 0)
	for right := 4; ; right *= 2 {
		step := Context{c.meter, min(c.bits, 2*right+2*n+32)}
		value, slope := step.legendre(n, x)
		change := step.div(value, slope)
		if right >= 2*c.bits {
			return x.widen(c.mul(change, integer(n)).upper())
		}
		x = step.sub(x, change).mid()
	}
}

// legendre returns the n-th Legendre polynomial and its derivative, at a point inside (-1, 1).
func (c Context) legendre(n int, x Real) (value, slope Real) {
	before, value := integer(1), x
	for k := 1; k < n; k++ {
		next := c.sub(c.mul(integer(2*k+1), c.mul(x, value)), c.mul(integer(k), before))
		before, value = value, c.div(next, integer(k+1))
	}
	return value, c.div(c.mul(integer(n), c.sub(before, c.mul(x, value))), c.sub(integer(1), c.mul(x, x)))
}
