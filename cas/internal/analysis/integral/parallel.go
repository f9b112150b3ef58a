package integral

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/poly"
	"github.com/laurent/laurent/cas/internal/arith/poly/factor"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
)

// maxUnknowns bounds the terms that are tried for the polynomial.
const maxUnknowns = 4000

// An ansatz is the form that is tried for an antiderivative. The field of the integrand is a vector
// space over the rational functions of the transcendental generators; a sector is a basis vector.
type ansatz struct {
	integrator
	frame  *scalar.Frame
	k      field.Field
	ground *field.Fractions
	d      field.Derivation

	vars    []string // the transcendental generators that depend on x
	sectors []field.Elem
}

// parallel takes the antiderivative to be a polynomial in the generators of f, over a known denominator, plus
// constant multiples of some logarithms and inverse tangents. Linear algebra finds the coefficients. A single likely
// logarithm is tried before all the others together, since that keeps log(p*q) in one piece.
func (in integrator) parallel(f scalar.Scalar) (scalar.Scalar, bool) {
	if slices.ContainsFunc(in.Within(f), func(g *scalar.Generator) bool {
		return g.Function != nil && g.Function.Endless && g.Depends(in.x) || g.ParamsDepend(in.x)
	}) {
		return scalar.Scalar{}, false // no field of finitely many generators holds all its derivatives
	}
	likely := in.likelyLogs(f)
	terms := slices.Concat(likely, in.transcendentals(f))
	held := []scalar.Scalar{f, in.Symbol(in.x)}
	for _, t := range terms {
		held = append(held, t.derivative)
	}
	frame := in.Frame(held...)
	z := &ansatz{integrator: in, frame: frame, k: frame.Field(), d: frame.Derivation(in.x)}
	z.ground = field.Ground(z.k).(*field.Fractions)
	elems := frame.InAll(held)
	constants := z.survey(elems[0])
	if len(z.vars) > maxVars {
		return scalar.Scalar{}, false
	}
	den, bounds := z.shape(elems[0])

	// All that the system is made of: f, the derivatives of the terms, and for each sector b those
	// of b/den and of each variable times b/den.
	parts := []field.Elem{elems[0]}
	for _, derivative := range elems[2:] {
		parts = append(parts, field.Map(constants, func(c field.Elem) field.Elem { return z.k.Mul(c, derivative) })...)
	}
	first := len(parts)
	for _, b := range z.sectors {
		b = z.k.Mul(b, den)
		parts = append(parts, z.d(b))
		for _, v := range z.vars {
			parts = append(parts, z.k.Mul(b, z.d(z.lift(poly.Var(v)))))
		}
	}
	vectors := z.vectors(parts)
	monomials := box(bounds, maxUnknowns/len(z.sectors))
	if monomials == nil {
		return scalar.Scalar{}, false
	}
	system := z.polynomialSystem(vectors[first:], monomials)
	polynomialUnknowns := len(z.sectors) * len(monomials)
	for _, chosen := range attempts(len(likely), len(terms)) {
		s := system.clone()
		for _, t := range chosen {
			for j := range constants {
				i := t*len(constants) + j
				s.add(vectors[1+i], polynomialUnknowns+i)
			}
		}
		if solution, ok := s.solve(vectors[0], polynomialUnknowns+first-1); ok {
			rational := z.k.Mul(z.polynomial(solution[:polynomialUnknowns], monomials), den)
			return z.assemble(rational, terms, constants, solution[polynomialUnknowns:])
		}
	}
	return scalar.Scalar{}, false
}

// attempts lists the sets of terms to try: each likely one alone, then all, with those last.
func attempts(likely, all int) (sets [][]int) {
	var every []int
	for i := range all {
		if every = append(every, (i+likely)%all); i < likely {
			sets = append(sets, []int{i})
		}
	}
	return append(sets, every)
}

func (z *ansatz) lift(p *poly.Poly) field.Elem {
	return field.Embed(z.ground, z.k, z.ground.FromPoly(p))
}

func (z *ansatz) coordinates(e field.Elem) []field.Elem { return field.Coordinates(z.ground, z.k, e) }

// survey finds the sectors and variables that f leads to under differentiation, and returns the
// basis vectors that are constants.
func (z *ansatz) survey(f field.Elem) (constants []field.Elem) {
	degree := field.RelativeDegree(z.ground, z.k)
	basis, seen := make([]field.Elem, degree), make([]bool, degree)
	for i := range basis {
		unit := field.Zeros(z.ground, degree)
		unit[i] = z.ground.One()
		if basis[i] = field.FromCoordinates(z.ground, z.k, unit); z.k.IsZero(z.d(basis[i])) {
			constants = append(constants, basis[i])
		}
	}
	for queue := []field.Elem{z.frame.In(z.Symbol(z.x)), f}; len(queue) > 0; queue = queue[1:] {
		for i, c := range z.coordinates(queue[0]) {
			if z.ground.IsZero(c) {
				continue
			}
			for _, v := range variables(c.(field.Fraction)) {
				if z.Generator(v).Depends(z.x) && !slices.Contains(z.vars, v) {
					z.vars, queue = append(z.vars, v), append(queue, z.d(z.lift(poly.Var(v))))
				}
			}
			if !seen[i] {
				seen[i], z.sectors, queue = true, append(z.sectors, basis[i]), append(queue, z.d(basis[i]))
				for _, constant := range constants {
					queue = append(queue, z.k.Mul(constant, basis[i]))
				}
			}
		}
	}
	return constants
}

func variables(f field.Fraction) []string {
	names := slices.Clone(f.Num().Vars())
	for _, d := range f.Den() {
		names = append(names, d.Base.Vars()...)
	}
	return names
}

// shape returns the reciprocal of the denominator of the antiderivative, and bounds on the degrees
// of its numerator. Integration lowers every pole by one, except that of an exponential.
func (z *ansatz) shape(f field.Elem) (field.Elem, []int) {
	nums, den := z.ground.CommonDenominator(z.coordinates(f))
	var lowered []factor.Power
	for _, d := range den {
		if d.Base.Len() > 1 || z.Generator(d.Base.Vars()[0]).Kind != scalar.KindExp {
			d.Exp--
		}
		if d.Exp > 0 && slices.ContainsFunc(z.vars, func(v string) bool { return d.Base.Degree(v) > 0 }) {
			lowered = append(lowered, d)
		}
	}
	degree := func(den []factor.Power, v string) (n int) {
		for _, d := range den {
			n += d.Exp * d.Base.Degree(v)
		}
		return n
	}
	slack := 1
	if z.hasIndexedRoot(z.frame.Out(f)) {
		slack = 3 // its powers are of unequal growth
	}
	bounds := make([]int, len(z.vars))
	for i, v := range z.vars {
		for _, num := range nums {
			bounds[i] = max(bounds[i], num.Degree(v)-degree(den, v))
		}
		bounds[i] += degree(lowered, v) + slack
	}
	return field.Embed(z.ground, z.k, z.ground.Over(poly.Const(one), lowered)), bounds
}

// box lists the monomials within the bounds, or none if there are more than limit.
func box(bounds []int, limit int) []place {
	monomials := []place{{}}
	for i, bound := range bounds {
		if len(monomials)*(bound+1) > limit {
			return nil
		}
		for _, m := range slices.Clone(monomials) {
			for m[i] = 1; m[i] <= bound; m[i]++ {
				monomials = append(monomials, m)
			}
		}
	}
	return monomials
}

// vectors returns the coefficients of the numerators of some elements over one denominator.
func (z *ansatz) vectors(elems []field.Elem) []vector {
	var all []field.Elem
	for _, e := range elems {
		all = append(all, z.coordinates(e)...)
	}
	nums, _ := z.ground.CommonDenominator(all)
	var split func(v vector, p *poly.Poly, at place, i int)
	split = func(v vector, p *poly.Poly, at place, i int) {
		if i == len(z.vars) {
			v[at] = z.ground.FromPoly(p)
			return
		}
		for n, c := range p.Coeffs(z.vars[i]) {
			if at[i] = n; !c.IsZero() {
				split(v, c, at, i+1)
			}
		}
	}
	var vectors []vector
	for coordinates := range slices.Chunk(nums, len(all)/len(elems)) {
		v := vector{}
		for sector, num := range coordinates {
			split(v, num, place{maxVars: sector}, 0)
		}
		vectors = append(vectors, v)
	}
	return vectors
}

// polynomialSystem holds the derivative of each monomial times each sector over the denominator.
func (z *ansatz) polynomialSystem(vectors []vector, monomials []place) *system {
	s, unknown := &system{k: z.ground, rows: map[place]row{}}, 0
	for parts := range slices.Chunk(vectors, 1+len(z.vars)) {
		for _, m := range monomials {
			derivative := vector{}
			derivative.addMultiple(z.ground, parts[0], z.ground.One(), m)
			for i := range z.vars {
				if lower := m; m[i] > 0 {
					lower[i]--
					derivative.addMultiple(z.ground, parts[1+i], field.Int(z.ground, m[i]), lower)
				}
			}
			s.add(derivative, unknown)
			unknown++
		}
	}
	return s
}

// polynomial returns the numerator with the given coefficients.
func (z *ansatz) polynomial(coeffs []field.Elem, monomials []place) field.Elem {
	powers := make([]field.Elem, len(monomials))
	for i, m := range monomials {
		b := poly.NewBuilder(z.vars)
		b.Add(m[:len(z.vars)], one)
		powers[i] = z.ground.FromPoly(b.Poly())
	}
	var sums []field.Elem
	for part := range slices.Chunk(coeffs, len(monomials)) {
		sums = append(sums, field.Embed(z.ground, z.k, z.ground.Dot(part, powers)))
	}
	return z.k.Dot(sums, z.sectors)
}

// assemble adds the terms to the rational part. Each has a coefficient for each of the constants.
func (z *ansatz) assemble(rational field.Elem, terms []term, constants, coeffs []field.Elem) (scalar.Scalar, bool) {
	sum := []scalar.Scalar{z.frame.Out(rational)}
	for i, t := range terms {
		c := z.k.Dot(constants, field.EmbedAll(z.ground, z.k, coeffs[i*len(constants):][:len(constants)]))
		if z.k.IsZero(c) {
			continue
		}
		value, ok := t.value()
		if !ok {
			return scalar.Scalar{}, false
		}
		sum = append(sum, z.Mul(z.frame.Out(c), value))
	}
	return z.Sum(sum), true
}
