package scalar

import (
	"math/big"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly/factor"
)

// The logarithms, arctangents and arcsines of algebraic numbers, and pi, are logarithms of algebraic numbers but for
// a factor. By Baker's theorem (1966), every linear relation between them follows from those with integer coefficients.
// Such a relation is guessed, and then proved: if the product of the powers is exactly 1, the sum is a multiple of
// 2*pi*I, and a ball shows which. The normal form keeps each as it was written, so this is done only to decide a zero.

// An algebraicLog is a generator such that exp(factor*generator) is above/below, which are algebraic.
type algebraicLog struct {
	g                    *Generator
	factor, above, below Scalar
}

// mostInLattice bounds the number of logarithms among which a relation is searched for.
const mostInLattice = 40

// isAlgebraicLog reports whether g is one, other than pi.
func (a *Algebra) isAlgebraicLog(g *Generator) bool {
	return len(g.Symbols) == 0 && (g.Kind == KindLog ||
		g.Kind == KindFunction && (g.Function.Name == "atan" || g.Function.Name == "asin")) && a.isAlgebraicNumber(g.Arg)
}

// mayRelateLogs reports whether x holds a logarithm that the normal form does not relate to all others.
func (a *Algebra) mayRelateLogs(x Scalar) bool {
	return a.holds(x, func(g *Generator) bool { return !g.splits && a.isAlgebraicLog(g) })
}

// algebraicLogs lists those in x and in its functions: pi first, and then from the shortest on.
func (a *Algebra) algebraicLogs(x Scalar) []algebraicLog {
	one, i := Int(1), a.I()
	logs := []algebraicLog{{a.asGenerator(a.Pi()), i, Int(-1), one}}
	gs := slices.DeleteFunc(a.Within(x), func(g *Generator) bool { return !a.isAlgebraicLog(g) })
	slices.SortStableFunc(gs, func(g, h *Generator) int { return len(g.Name) - len(h.Name) })
	for _, g := range gs {
		switch tangent := a.Mul(i, g.Arg); g.Function.Name {
		case "log":
			logs = append(logs, algebraicLog{g, one, g.Arg, one})
		case "atan":
			logs = append(logs, algebraicLog{g, a.Add(i, i), a.Add(one, tangent), a.Sub(one, tangent)})
		default:
			logs = append(logs, algebraicLog{g, i, g.Function.Phase(a, g.Arg), one})
		}
	}
	return logs
}

// withLogRelations returns x with as few such logarithms as it can prove enough, if x may be zero.
func (a *Algebra) withLogRelations(x Scalar) Scalar {
	// Each step removes one, but a function that is rebuilt may bring in another.
	for range 2 * mostInLattice {
		if !a.mayRelateLogs(x) || !a.sampleFor(x, 0, 96).scalar(x).HasZero() {
			break
		}
		logs := a.algebraicLogs(x)
		relation := a.writtenRelation(x, logs)
		if !a.provesRelation(logs, relation) {
			if relation = a.guessedRelation(logs); !a.provesRelation(logs, relation) {
				break
			}
		}
		x = a.eliminateLog(x, logs, relation)
	}
	return x
}

// writtenRelation returns the coefficients of x, if it is a multiple of one combination with small integers.
func (a *Algebra) writtenRelation(x Scalar, logs []algebraicLog) []int64 {
	ratios, common := make([]number.Rat, len(logs)), number.Int(1)
	var first Scalar
	for i, l := range logs {
		c := a.Div(a.wrap(a.free.Diff(*x.v, l.g.Name)), l.factor)
		if c.IsPlainZero() {
			continue
		}
		if a.mayRelateLogs(c) {
			return nil
		}
		if first.IsPlainZero() {
			first = c
		}
		q, rational := a.Div(c, first).Rat()
		if !rational {
			return nil
		}
		ratios[i], common = q, common.Mul(number.FromInt(q.Mul(common).Den()))
	}
	relation := make([]int64, len(logs))
	for i, q := range ratios {
		n, fits := q.Mul(common).Int()
		if !fits || max(n, -n) > 1<<20 {
			return nil
		}
		relation[i] = int64(n)
	}
	return relation
}

func (a *Algebra) guessedRelation(logs []algebraicLog) []int64 {
	if len(logs) > mostInLattice {
		return nil
	}
	bits := factor.RelationPrecision(len(logs))
	s, scale := a.at(0, bits+64), number.Int(2).Pow(a.meter, bits)
	var lists [2][]*big.Int
	for _, l := range logs {
		z := s.c.Mul(s.scalar(l.factor), s.variable(l.g.Name))
		for i, part := range []ball.Real{z.Re, z.Im} {
			lo, _, finite := part.Bounds(a.meter)
			if !finite {
				return nil
			}
			lists[i] = append(lists[i], lo.Mul(scale).Floor().Num())
		}
	}
	return factor.Relation(a.meter, lists[:]...)
}

func (a *Algebra) provesRelation(logs []algebraicLog, relation []int64) bool {
	if len(relation) == 0 || !slices.ContainsFunc(relation[1:], func(n int64) bool { return n != 0 }) {
		return false
	}
	// The ball comes first, since it refutes a wrong guess at less cost than the powers do.
	z := a.at(0, 256).scalar(a.logCombination(logs, relation))
	if !z.HasZero() || !z.Re.Below(0) || !z.Im.Below(0) {
		return false
	}
	var left, right []Scalar
	for i, l := range logs {
		n := int(relation[i])
		if n < 0 {
			n, l.above, l.below = -n, l.below, l.above
		}
		left, right = append(left, a.PowInt(l.above, n)), append(right, a.PowInt(l.below, n))
	}
	return a.Sub(a.Product(left...), a.Product(right...)).IsPlainZero()
}

func (a *Algebra) logCombination(logs []algebraicLog, relation []int64) Scalar {
	coeffs, values := make([]Scalar, len(logs)), make([]Scalar, len(logs))
	for i, l := range logs {
		coeffs[i], values[i] = a.Mul(Int(int(relation[i])), l.factor), a.Variable(l.g.Name)
	}
	return a.Dot(coeffs, values)
}

// eliminateLog writes the last logarithm of a relation in terms of the others.
func (a *Algebra) eliminateLog(x Scalar, logs []algebraicLog, relation []int64) Scalar {
	last := len(logs) - 1
	for relation[last] == 0 {
		last--
	}
	gone := logs[last]
	value := a.Div(a.logCombination(logs[:last], relation), a.Mul(Int(-int(relation[last])), gone.factor))
	var again func(Scalar) Scalar
	again = func(y Scalar) Scalar {
		return a.mapGenerators(y, func(g *Generator) (Scalar, bool) {
			if g.Name == gone.g.Name {
				return value, true
			}
			if !a.holds(a.Variable(g.Name), func(h *Generator) bool { return h.Name == gone.g.Name }) {
				return Scalar{}, false
			}
			return a.rebuild(g, again), true
		})
	}
	return again(x)
}
