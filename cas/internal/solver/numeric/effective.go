package numeric

import (
	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/solver/effective"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Separation is a problem of package effective, in balls. Exact coefficients can hold further symbols, and balls
// cannot, so here the terms are numbered by their monomials.
type Separation struct {
	Meter *work.Meter
	Size  int
	// Overlap is nil if there is none.
	H, Overlap func(*Attempt) Terms
	// Hermitian says that both are.
	Hermitian bool
	// Exact returns H₀, or S₀⁻¹H₀ if there is an overlap. It fails if S₀ is singular.
	Exact func() *matrix.Matrix
	// Enclose takes a matrix over the field of Exact.
	Enclose func(*Attempt, *matrix.Matrix) *ball.Matrix
	// ExactRoot encloses S₀^(-1/2), for an S₀ that has too few eigenvectors.
	ExactRoot func(*Attempt) *ball.Matrix

	// Goal returns that for so many states. If there is a basis, they are its first vectors.
	Goal func(count int) effective.Goal
	// Places choose levels as those of a Problem do, and so does Near. Without either, Basis may give one, and
	// Couples tells which entries of H₀ in it may not be zero.
	Places  []int
	Near    func(*Attempt) ball.Complex
	Basis   func(*Attempt) effective.Basis[*ball.Matrix]
	Couples func(i, j int) bool

	// These remember what the exact matrix has told.
	annulled   map[int]bool
	semisimple *matrix.Matrix
	distinct   int
	// close says that the states were not told apart from the rest as a whole.
	close bool

	latest, settled *choice
}

// A Rotation is one attempt at a Separation.
type Rotation struct {
	*effective.Transformation[*ball.Matrix]
}

// HasRealSubspace reports whether its vectors and their duals are real. Real input then gives real parts.
func (r Rotation) HasRealSubspace() bool {
	b, states := r.Basis, r.Goal.States
	return b.Right == nil || b.Right.Select(nil, states).IsReal() && b.Left.Select(states, nil).IsReal()
}

// Rotate prepares the rotation.
func (s *Separation) Rotate(a *Attempt, monomials *series.Monomials) Rotation {
	ar := newBalls(a, s.Meter)
	p := effective.Problem[*ball.Matrix]{Arithmetic: ar, Monomials: monomials, Lowdin: s.lowdin(ar, monomials)}
	h := Terms(effective.Sandwich(ar, monomials, p.Lowdin, s.H(a)))
	// semisimple is in the basis that h is in at the time.
	semisimple := func() *ball.Matrix {
		s.findSemisimple()
		part := s.Enclose(a, s.semisimple)
		if p.Lowdin != nil {
			part = s.Overlap(a)(0).Mul(a.Context, p.Lowdin(0)).Mul(a.Context, part).Mul(a.Context, p.Lowdin(0))
		}
		return Constant(p.Basis.In(ar, part)).first(s.Size)
	}
	var first *ball.Matrix
	if s.Places != nil || s.Near != nil {
		var count int
		p.Basis, first, count = s.chooseLevels(ar, h.first(s.Size), semisimple)
		p.Goal = s.Goal(count)
		p.Goal.Check(func(i, j int) bool { return !first.At(i, j).IsZero() })
	} else {
		if p.Goal = s.Goal(0); s.Basis != nil {
			p.Basis = s.Basis(a)
		}
		first = ar.Mask(Constant(p.Basis.In(ar, h(0))).first(s.Size), s.Couples)
	}
	p.H = Recurrence(func(m int) *ball.Matrix {
		if m == 0 {
			return first
		}
		return p.Basis.In(ar, h(m))
	})
	p.SelfAdjoint = s.Hermitian && p.Basis.Right == nil
	if r, ok := s.inTwoBlocks(ar, p); ok {
		return r
	}
	p.Start = s.refine(ar, first, p.Goal, semisimple)
	return Rotation{effective.Transform(p)}
}

// inTwoBlocks spares the terms a change to the basis of the eigenvectors, if the states have no level of the rest.
func (s *Separation) inTwoBlocks(ar *balls, p effective.Problem[*ball.Matrix]) (r Rotation, ok bool) {
	g, rest := p.Goal, matrix.Complement(p.Goal.States, s.Size)
	if s.close || g.Isolated || g.Removes != nil || len(rest) == 0 || len(coupledSets(p.H(0))) == s.Size {
		return r, false
	}
	p.Start = effective.Start[*ball.Matrix]{H: p.H(0),
		Cells: []effective.Cell{{States: g.States}, {States: rest, Level: 1}}}
	r = Rotation{effective.Transform(p)}
	s.close = !work.Try(errPrecision, func() { r.InverseGaps() })
	return r, !s.close
}

// First returns H₀ after the orthogonalisation.
func (s *Separation) First(a *Attempt) *ball.Matrix {
	ar := newBalls(a, s.Meter)
	monomials := series.NewMonomials(s.Meter, 1, 0)
	return Terms(effective.Sandwich(ar, monomials, s.lowdin(ar, monomials), s.H(a))).first(s.Size)
}

func (s *Separation) lowdin(ar *balls, monomials *series.Monomials) effective.Terms[*ball.Matrix] {
	if s.Overlap == nil {
		return nil
	}
	overlap := s.Overlap(ar.Attempt)
	return effective.Lowdin(ar, monomials, overlap, s.inverseRoot(ar.Attempt, overlap.first(s.Size)))
}

// inverseRoot returns the principal S₀^(-1/2). A cluster is μ(1 + E), and ‖(1 + E)^(-1/2) - 1‖ ≤ ‖E‖ up to ‖E‖ = 1/2.
func (s *Separation) inverseRoot(a *Attempt, overlap *ball.Matrix) *ball.Matrix {
	c := a.Context
	d, ok := overlap.Decompose(c, ball.Real{})
	if !ok && !s.Hermitian {
		return s.ExactRoot(a)
	} else if !ok {
		a.GiveUp()
	}
	blocks, root := d.Left.Mul(c, overlap).Mul(c, d.Right), ball.ZeroMatrix(s.Size, s.Size)
	sets := coupledSets(overlap)
	for k, cluster := range d.Clusters {
		for _, states := range within(cluster, sets) {
			mean, size := d.Means[k], ball.Complex{}
			if s.Hermitian {
				mean = realPart(mean)
			}
			for _, z := range blocks.Select(states, states).Scale(c, c.Inv(mean)).AddScalar(c, ball.Int(-1)).Data {
				size = c.Add(size, c.Abs(z))
			}
			spread := ball.Complex{Re: ball.Real{}.Plus(size.Re), Im: ball.Real{}.Plus(size.Re)}
			values := c.Mul(mean, c.Add(ball.Int(1), spread))
			if values.Re.Sign() < 0 && values.Im.Sign() == 0 {
				work.Fail("the overlap has the negative eigenvalue %.4g at order 0, so it measures no length and has "+
					"no principal square root", mean.Re.Float64())
			}
			if !size.IsFinite() || !size.Re.Below(-2) || values.Re.Sign() <= 0 && values.Im.Sign() == 0 {
				s.Exact()
				a.GiveUp()
			}
			block := ball.NewMatrix(len(states), len(states), func(int, int) ball.Complex { return spread })
			root.Place(states, states, block.AddScalar(c, ball.Int(1)).Scale(c, c.Inv(c.Sqrt(mean))))
		}
	}
	root = d.Right.Mul(c, root).Mul(c, d.Left)
	if overlap.IsReal() {
		return root.Map(realPart)
	}
	return root
}
