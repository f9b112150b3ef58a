package solve

import (
	"slices"
	"strconv"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly/inequality"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/work"
)

// A lifting is some equations with a new unknown for each radical, followed by the relations that define those.
type lifting struct {
	equations []scalar.Scalar
	// whole are those that hold no new unknown, so that their denominators are the true ones.
	whole   []scalar.Scalar
	names   []string
	indices []int
	// leaves are the other generators that depend on the unknowns.
	leaves []*scalar.Generator
}

func (s *solver) lift(equations []scalar.Scalar) *lifting {
	a, l := s.a, &lifting{}
	images := map[*scalar.Generator]scalar.Scalar{}
	var relations []scalar.Scalar
	var lifted func(f scalar.Scalar) scalar.Scalar
	lifted = func(f scalar.Scalar) scalar.Scalar {
		hasRadical := false
		for _, g := range s.moving(f) {
			s.requireAnalytic(g)
			if g.Kind != scalar.KindRadical && g.Kind != scalar.KindAbs {
				if !slices.Contains(l.leaves, g) {
					l.leaves = append(l.leaves, g)
				}
				continue
			}
			hasRadical = true
			if _, seen := images[g]; seen {
				continue
			}
			index, radicand := g.Index, lifted(g.Arg)
			if g.Kind == scalar.KindAbs {
				index, radicand = 2, a.Mul(radicand, radicand)
			}
			name := "the radical " + strconv.Itoa(len(l.names))
			images[g], l.names, l.indices = a.Symbol(name), append(l.names, name), append(l.indices, index)
			relations = append(relations, a.Sub(a.PowInt(images[g], index), radicand))
		}
		if !hasRadical {
			l.whole = append(l.whole, f)
		}
		return a.Replace(f, func(g *scalar.Generator) (scalar.Scalar, bool) {
			image, ok := images[g]
			return image, ok
		})
	}
	l.equations = seq.Map(equations, lifted)
	l.equations = append(l.equations, relations...)
	return l
}

// requireAnalytic fails on a modulus or a conjugate, unless it is the modulus of a function of real unknowns.
func (s *solver) requireAnalytic(g *scalar.Generator) {
	if g.Function == nil || !g.Function.ComplexPart {
		return
	}
	if g.Kind != scalar.KindAbs || !s.staysReal(g.Arg) {
		work.FailAs(work.ErrUndecided, "cannot solve for a complex unknown inside %s. For the real solutions, add "+
			"real=true. For the others, write the unknown as u + I*v, and solve the real and the imaginary part",
			s.a.Brief(s.a.Variable(g.Name)))
	}
}

// staysReal reports whether f is proved real at all the values that are allowed for the unknowns.
func (s *solver) staysReal(f scalar.Scalar) (isReal bool) {
	a, aside := s.a, s.a.Aside()
	if slices.ContainsFunc(s.Unknowns, func(name string) bool { return a.Depends(f, name) && !s.IsReal(a, name) }) {
		return false
	}
	work.Try(work.ErrUndecided, func() { isReal = aside.IsReal(aside.Release(f)) })
	var onParameters []scalar.Scalar
	for _, p := range aside.TakeAssumptions() {
		if len(s.moving(p)) == 0 {
			onParameters = append(onParameters, p)
		} else if !s.knowledge().Signs(p).Within(inequality.Nonnegative) {
			return false
		}
	}
	for _, p := range onParameters {
		if isReal {
			s.assume(p, inequality.Positive)
		}
	}
	return isReal
}

// algebraic returns the zeros of the numerators of a lifting, at which each radical is the principal one.
func (s *solver) algebraic(l *lifting, unknowns []string) (points []point) {
	var found []point
	solve := func() { found = s.rational(l.equations, slices.Concat(unknowns, l.names), l.whole) }
	if len(l.names) == 0 {
		solve()
	} else if !work.Try(ErrInfinite, solve) {
		work.FailAs(work.ErrUndecided, "there may be infinitely many solutions: with some choice of the signs of the "+
			"radicals and moduli, there is a curve of them. Add an equation, or settle the signs with assume")
	}
	for _, x := range slices.Backward(found) {
		isPrincipal := true
		for i, index := range l.indices {
			isPrincipal = isPrincipal && s.isPrincipal(x[len(unknowns)+i], index)
		}
		if isPrincipal {
			points = append(points, x[:len(unknowns)])
		}
	}
	return points
}

// isPrincipal reports whether x is the principal n-th root of its n-th power: its argument is in (-pi/n, pi/n].
func (s *solver) isPrincipal(x scalar.Scalar, n int) bool {
	a := s.a
	if a.IsConstant(x) && n == 2 {
		return a.Order(x, scalar.Scalar{}) >= 0
	}
	if a.IsConstant(x) {
		return a.IsZero(x) || s.areClose(x, a.PowRat(a.PowInt(x, n), number.Frac(1, n)))
	}
	re, im := s.parts(x)
	switch {
	case a.IsZero(im):
		return s.has(re, inequality.Nonnegative)
	case n == 2 && a.IsZero(re):
		return s.has(im, inequality.Nonnegative)
	case n == 2:
		return s.isNonzero(re) && s.has(re, inequality.Positive)
	}
	reach := a.Mul(re, a.Apply("tan", a.Div(a.Pi(), scalar.Int(n))))
	return s.has(a.Add(reach, im), inequality.Positive) && s.has(a.Sub(reach, im), inequality.Nonnegative)
}
