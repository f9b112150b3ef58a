package enclose

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly/factor"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Function is a matrix of analytic functions of one complex variable. It gives their Taylor
// coefficients at a point that only a ball is known to hold. It is for one goroutine.
//
// The entries of a large matrix are made of a few shapes, such as z^2*exp(-z), so each is expanded once.
type Function struct {
	Rows, Cols int

	a       *scalar.Algebra
	symbol  string
	shapes  []shape
	entries [][]multiple
	hasCuts bool
	// inverses has the formulas of each inverse function that was met.
	inverses map[*scalar.Function]inverseForm
}

// An inverseForm has exp(I*f(x)) and the derivative of f, in a complex symbol.
type inverseForm struct{ phase, num, den scalar.Scalar }

// A shape is a monomial in generators, over a denominator.
type shape struct {
	names []string
	exps  []int
	den   []factor.Power
}

// A multiple is a rational times one of the shapes.
type multiple struct {
	coeff number.Rat
	shape int
}

// NewFunction takes a matrix whose only symbol is the variable.
func NewFunction(a *scalar.Algebra, rows [][]scalar.Scalar, symbol string) *Function {
	f := &Function{Rows: len(rows), Cols: len(rows[0]), a: a, symbol: symbol}
	f.inverses = map[*scalar.Function]inverseForm{}
	index := map[string]int{}
	for _, x := range slices.Concat(rows...) {
		a.Meter().Check()
		num, den := x.View()
		f.hasCuts = f.hasCuts || f.holdsCut(x)
		var below strings.Builder
		for _, d := range den {
			fmt.Fprint(&below, "/", a.FromPoly(d.Base).Key(), "^", d.Exp)
		}
		var entry []multiple
		for exps, q := range num.Terms() {
			s := shape{den: den}
			for i, e := range exps {
				if e != 0 {
					s.names, s.exps = append(s.names, num.Vars()[i]), append(s.exps, e)
				}
			}
			key := fmt.Sprint(s.names, s.exps, below.String())
			if _, seen := index[key]; !seen {
				index[key], f.shapes = len(f.shapes), append(f.shapes, s)
			}
			entry = append(entry, multiple{q, index[key]})
		}
		f.entries = append(f.entries, entry)
	}
	return f
}

func (f *Function) holdsCut(x scalar.Scalar) bool {
	return slices.ContainsFunc(variablesOf(x), func(name string) bool {
		g := f.a.Generator(name)
		return name != f.symbol && g.Depends(f.symbol) && (g.Kind != scalar.KindExp || f.holdsCut(g.Arg))
	})
}

// A Sheet is an analytic continuation of a Function across the branch cuts that a ball meets. It has
// the side, 1 or -1, from which each root or logarithm is continued. The nil Sheet crosses no cut.
type Sheet map[string]int

// Taylor returns the first coefficients of the series at every point of z. They are not finite if z
// may hold a singular point, or may meet a cut that the sheet does not cross. Only the first can be
// finite at the branch point of a root.
func (f *Function) Taylor(c ball.Context, z ball.Complex, count int, sheet Sheet) []*ball.Matrix {
	return f.taylor(f.newExpander(c, z, count, sheet))
}

func (f *Function) taylor(x *expander) []*ball.Matrix {
	c := x.c
	f.a.Meter().Reserve(float64(x.count) * float64(len(f.entries)) * float64(128+c.Bits()/4))
	shapes, terms := x.shapes(), make([]*ball.Matrix, x.count)
	for k := range terms {
		terms[k] = ball.ZeroMatrix(f.Rows, f.Cols)
	}
	for n, entry := range f.entries {
		f.a.Meter().Check()
		for _, m := range entry {
			coeff := c.Rat(m.coeff)
			for k, z := range shapes[m.shape] {
				terms[k].Data[n] = c.AddProduct(terms[k].Data[n], coeff, z)
			}
		}
	}
	return terms
}

// Sheets returns continuations such that, at each point of z, the function agrees with one of them.
// It returns none if they are too many.
func (f *Function) Sheets(c ball.Context, z ball.Complex) []Sheet {
	const mostCuts = 6
	if !f.hasCuts {
		return []Sheet{nil}
	}
	var sheets []Sheet
	for open := []Sheet{nil}; len(open) > 0; open = open[1:] {
		x := f.newExpander(c, z, 1, open[0])
		x.shapes()
		if *x.crossed == "" {
			sheets = append(sheets, open[0])
			continue
		}
		if len(open[0]) == mostCuts {
			return nil
		}
		for _, side := range []int{1, -1} {
			next := Sheet{*x.crossed: side}
			maps.Copy(next, open[0])
			open = append(open, next)
		}
	}
	return sheets
}

// IsAnalytic reports whether it proves that z holds no singular point and meets no cut.
func (f *Function) IsAnalytic(c ball.Context, z ball.Complex) bool {
	return !slices.ContainsFunc(f.newExpander(c, z, 2, nil).shapes(), func(s jet) bool {
		return !s[0].IsFinite() || !s[1].IsFinite()
	})
}

// Terms returns the function that gives the coefficients at z, and nil for one that is zero. With
// isReal, the caller knows that they are real.
func (f *Function) Terms(c ball.Context, z ball.Complex, isReal bool) func(k int) *ball.Matrix {
	var known []*ball.Matrix
	return func(k int) *ball.Matrix {
		if k >= len(known) {
			for _, term := range f.Taylor(c, z, max(k+4, 2*k), nil)[len(known):] {
				if term.IsZero() {
					term = nil
				} else if isReal {
					term = term.Map(func(z ball.Complex) ball.Complex { return ball.Complex{Re: z.Re} })
				}
				known = append(known, term)
			}
		}
		return known[k]
	}
}

// IsReal reports whether it proves a matrix real for real values of its variable, off the branch cuts.
func IsReal(a *scalar.Algebra, rows [][]scalar.Scalar) (proved bool) {
	aside := a.Aside()
	work.Try(work.ErrUndecided, func() {
		proved = !slices.ContainsFunc(slices.Concat(rows...), func(x scalar.Scalar) bool {
			return !aside.Same(x, aside.Conj(x))
		})
	})
	return proved
}

// Height returns the length in bits of the longest rational coefficient.
func (f *Function) Height() (height int) {
	for _, m := range slices.Concat(f.entries...) {
		height = max(height, m.coeff.BitLen())
	}
	return height
}
