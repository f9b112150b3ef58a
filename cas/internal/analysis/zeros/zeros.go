// Package zeros finds the zero of det F(z) that is nearest to a guess, and proves it: that it is a zero,
// its multiplicity, and that no other is as near.
//
// For a rational F the determinant is found exactly, and all its roots are isolated. Otherwise the plane
// is divided into squares, nearest first. A square is dropped once Taylor's theorem shows it to hold no
// zero, or none but one that is known. Balls can prove a zero simple, but never multiple. So a
// multiplicity comes from the exact factors of the determinant, or from its series at an exact point.
//
// Sources: Moore, "Interval analysis" (1966); Rump, "Verification methods" (2010).
package zeros

import (
	"fmt"
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/analysis/enclose"
	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Zero is a zero of the determinant.
type Zero struct {
	// Ball returns a ball around it, to about so many bits.
	Ball func(bits int) ball.Complex
	// Point is not nil if the zero is to be treated as an exact point: the entries are singular there,
	// or it is multiple and has a short form. Otherwise they are analytic, and Exponents can be asked.
	Point *scalar.Scalar
	// Exact returns the zero as an exact number, if one is found.
	Exact func() (scalar.Scalar, bool)

	// multiplicity is that of the factor, which has a simple zero here and is the only one that has any.
	// Where the factor is a block of the matrix, and was left as that, it is nil.
	multiplicity int
	factor       *scalar.Scalar
	// is reports whether a number is proved to be this zero. Only a search needs it.
	is func(scalar.Scalar) bool
}

// A Problem is a square matrix whose only symbol is the variable.
type Problem struct {
	*enclose.Function
	a      *scalar.Algebra
	rows   [][]scalar.Scalar
	symbol string
	guess  scalar.Scalar
	// blocks are those that the matrix falls into.
	blocks [][][]scalar.Scalar
}

// New poses a problem. The guess is a number.
func New(a *scalar.Algebra, rows [][]scalar.Scalar, symbol string, guess scalar.Scalar) *Problem {
	p := &Problem{enclose.NewFunction(a, rows, symbol), a, rows, symbol, guess, nil}
	for _, states := range enclose.Parts(rows) {
		p.blocks = append(p.blocks, submatrix(rows, states, states))
	}
	return p
}

func submatrix(m [][]scalar.Scalar, rows, cols []int) [][]scalar.Scalar {
	return seq.Map(rows, func(i int) []scalar.Scalar { return seq.Map(cols, func(j int) scalar.Scalar { return m[i][j] }) })
}

// Nearest returns the zero nearest to the guess, or fails with the reason why there is none to give.
// With exactly, a rational matrix goes through its determinant whatever that costs.
func (p *Problem) Nearest(exactly bool) *Zero {
	var z *Zero
	if r, ok := newRational(p.a, p.rows, p.symbol); ok && (exactly || r.isQuick()) {
		z = p.nearestRoot(r)
	} else {
		z = p.search()
	}
	if z.Point == nil && z.multiplicity > 1 && z.factor != nil {
		if x, ok := p.recognise(z.Ball(recognitionBits), [][]scalar.Scalar{{*z.factor}}); ok {
			z.Point = &x
		}
	}
	// Only an exact value shows that a part of the zero is 0.
	isOpen := func(x ball.Real) bool { return x.Sign() == 0 && !x.IsZero() }
	if at := z.Ball(64); z.Point == nil && (isOpen(at.Re) || isOpen(at.Im)) {
		if x, ok := z.Exact(); ok {
			z.Point = &x
		}
	}
	if z.Point != nil {
		z.Ball = func(bits int) ball.Complex { return p.a.Ball(*z.Point, bits) }
	}
	return z
}

func failNoZero() {
	work.Fail("the determinant has no zero, so near= has nothing to find. Give the point of expansion with at=")
}

// distance returns a ball around the distance from the guess.
func (p *Problem) distance(c ball.Context, z ball.Complex) ball.Complex {
	return c.Abs(c.Sub(z, p.a.Encloser(c)(p.guess)))
}

// tieBits is how far two distances are compared before they count as equal.
const tieBits = 512

// nearestOf returns the nearest of some zeros, and any others that cannot be told from it.
func (p *Problem) nearestOf(zeros []*Zero) []*Zero {
	for bits := 32; len(zeros) > 1 && bits <= tieBits; bits *= 4 {
		c := ball.New(p.a.Meter(), bits+32)
		distances := seq.Map(zeros, func(z *Zero) ball.Complex { return p.distance(c, z.Ball(bits)) })
		var kept []*Zero
		for i, d := range distances {
			if !slices.ContainsFunc(distances, func(e ball.Complex) bool { return c.Sub(d, e).Re.Sign() > 0 }) {
				kept = append(kept, zeros[i])
			}
		}
		zeros = kept
	}
	var places []string
	for i, z := range zeros {
		isNew := i == 0 || !slices.ContainsFunc(zeros[:i], func(w *Zero) bool { return w.Ball(tieBits).Overlaps(z.Ball(tieBits)) })
		if isNew && len(zeros) > 1 {
			places = append(places, p.about(z.Ball(64)))
		}
	}
	if len(places) > 1 {
		const mostNamed = 4
		slices.Sort(places)
		work.FailAs(work.ErrUndecided, "the zeros of the determinant at about %s are equally near to the guess, as far as "+
			"150 digits tell. Move near= towards the one that is wanted", strings.Join(places[:min(len(places), mostNamed)], " and "))
	}
	return zeros
}

// about writes a number roughly, for a message.
func (p *Problem) about(z ball.Complex) string {
	part := func(x ball.Real) string {
		if x.Sign() == 0 || x.Magnitude().Below(-100) {
			return "0"
		}
		return fmt.Sprintf("%.6g", x.Float64())
	}
	switch re, im := part(z.Re), part(z.Im); {
	case im == "0":
		return re
	case im == "1" && re == "0", im == "-1" && re == "0":
		return strings.TrimSuffix(im, "1") + "I"
	case re == "0":
		return im + "*I"
	default:
		return strings.Replace(re+" + "+im+"*I", "+ -", "- ", 1)
	}
}

// isAnalyticAt reports whether it proves that the entries have no pole, branch point or cut at a zero.
func (p *Problem) isAnalyticAt(z *Zero) bool {
	return slices.ContainsFunc([]int{64, tieBits}, func(bits int) bool {
		return p.IsAnalytic(ball.New(p.a.Meter(), bits+32), z.Ball(bits))
	})
}
