package stokes

import (
	"math"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/seq"
)

// The remainder of the series.
//
// Let P be H cut off below t^N, let D = Λ + θQ with θ = t d/dt, and write the sum in the direction φ as P (1 + E).
// The residual ρ = θP + P D - A P has no low terms, and with G = P⁻¹ρ,
//
//	θE = D E - E D - G (1 + E).
//
// Work on the half plane Re(w e^(-iφ)) ≥ R, where |t| ≤ r = R^(-1/k). Let |G| ≤ η (|t|/r)^m there, and measure the
// entries of E with the weight (R/Re(w e^(-iφ)))^(m/k), which is no smaller. That norm is finite, since the sum exists
// and is asymptotic to H on the closed half plane. Each entry is the integral of its own equation from infinity, along
// a ray that stays in the half plane, and on which the weight does not grow:
//
//   - If q_i ≠ q_j, a ray on which Re(q_i - q_j + (λ_i - λ_j) log t) grows at a rate μ. As φ is not singular, the
//     middle or an edge of the half plane gives one. The integral gains the factor 1/(k R μ).
//   - If q_i = q_j, the ray from the origin. The integral gains the factor 1/(m - |λ_i - λ_j|).
//
// With K the largest factor, ‖E‖ ≤ K η (1 + n ‖E‖). That leaves η, for which P⁻¹ is adj(P)/det(P). By Liouville's
// formula, u = det(P)/(t^v W) has θu = tr(adj(P) ρ)/(t^v W), where W = exp ∫ (tr A - tr D - v) dt/t, and v makes
// that integral converge. So u is nearly constant, and its value at one point bounds the determinant from below.
//
// The residual is as small as the accuracy that is wanted, so every other factor may be crude: it costs a few terms.
// A logarithm is at most a constant times r/|t|, and costs one power.

// A halfPlane is where the remainder is bounded.
type halfPlane struct {
	*Point
	c ball.Context
	// direction is φ, depth is R, and radius is r.
	direction     float64
	depth, radius ball.Complex
}

// halfPlane returns the one around a direction that just holds the point with the given logarithm of t.
func (p *Point) halfPlane(log ball.Complex, direction float64) (halfPlane, bool) {
	c, k := p.context(64), ball.Int(p.Pattern.Level)
	logW := c.Sub(c.Mul(k, log).Neg(), c.Mul(ball.I(), exact(direction)))
	depth := ball.Complex{Re: c.Exp(logW).Re}
	// The point must be on the sheet of the direction, and not only above the half plane.
	if depth.Re.Sign() <= 0 || !logW.Im.Below(1) {
		return halfPlane{}, false
	}
	radius := upper(c.Exp(c.Div(c.Log(depth), k).Neg()))
	return halfPlane{p, c, direction, depth, radius}, log2(radius) < p.disc
}

// A majorant has the moduli of the terms of a series at the radius, from some power on.
type majorant struct {
	val   int
	terms []ball.Complex
}

// majorant is for a series in t^stride, from the power val of that on.
func (h halfPlane) majorant(coeffs []ball.Complex, val, stride int) majorant {
	c, m := h.c, majorant{val * stride, make([]ball.Complex, len(coeffs)*stride)}
	scale, step := c.PowInt(h.radius, m.val), c.PowInt(h.radius, stride)
	for i, z := range coeffs {
		m.terms[i*stride], scale = c.Mul(upper(z), scale), c.Mul(scale, step)
	}
	return m
}

func (h halfPlane) product(x, y majorant) majorant {
	m := majorant{x.val + y.val, make([]ball.Complex, len(x.terms)+len(y.terms))}
	for i, a := range x.terms {
		for j := 0; j < len(y.terms) && !a.IsZero(); j++ {
			m.terms[i+j] = h.c.AddProduct(m.terms[i+j], a, y.terms[j])
		}
	}
	return m
}

// tail bounds the terms of a product from a power on. The first factor has no pole.
func (h halfPlane) tail(x []ball.Complex, y majorant, from int) (sum ball.Complex) {
	var rest ball.Complex // of y, from the term next on
	next := len(y.terms)
	for n, a := range x {
		for ; next > max(0, from-n-y.val); next-- {
			rest = h.c.Add(rest, y.terms[next-1])
		}
		if !rest.IsZero() {
			sum = h.c.AddProduct(sum, a, rest)
		}
	}
	return sum
}

func (h halfPlane) total(x []ball.Complex) (sum ball.Complex) {
	for _, z := range x {
		sum = h.c.Add(sum, z)
	}
	return sum
}

// rows returns the terms of a majorant for the sum of each row of P.
func (h halfPlane) rows(count int) [][]ball.Complex {
	c, k := h.c, h.Pattern.Level
	// |log t| ≤ log * r/|t|, since 1 + log(r/|t|) ≤ r/|t|.
	log := c.Add(upper(c.Log(h.radius)), exact(1+(math.Abs(h.direction)+2)/float64(k)))
	rows := make([][]ball.Complex, h.n)
	for i := range rows {
		sums := make([]ball.Complex, count)
		for _, col := range h.formal.columns {
			for n, w := range col.terms[:count] {
				if !w.IsZero() {
					sums[n] = c.Add(sums[n], c.Eval(seq.Map(w.Row(i), upper), log))
				}
			}
		}
		rows[i] = h.majorant(sums, 0, 1).terms
	}
	return rows
}

// drift returns a majorant for every entry of D, and for what θ does to so many terms.
func (h halfPlane) drift(count int) majorant {
	c, degree := h.c, h.degree()
	coeffs := make([]ball.Complex, degree+1)
	for _, col := range h.formal.columns {
		for l, q := range col.q {
			coeffs[degree-l-1] = c.AddProduct(coeffs[degree-l-1], ball.Int(l+1), upper(q))
		}
		coeffs[degree] = c.Add(coeffs[degree], c.Add(upper(col.exponent), ball.Int(count+col.logs)))
	}
	return h.majorant(coeffs, -degree, 1)
}

// degree returns the highest of the exponential parts.
func (p *Point) degree() int {
	return slices.Max(seq.Map(p.formal.columns, func(col *column) int { return len(col.q) }))
}

// loss returns N - m: the powers that the residual, the logarithms and the determinant take.
func (p *Point) loss() (residual, all int) {
	c := p.formal.c
	residual = max(p.degree(), -p.stride*p.System.Model(p.context(32), 1).Val)
	v, logs := c.Mul(p.Embed(p.trace.Coeff(0)).Ball(c), ball.Int(p.stride)), 0
	for _, col := range p.formal.columns {
		v, logs = c.Sub(v, col.exponent), max(logs, col.logs)
	}
	// v is an integer, and too high a value is safe.
	return residual, residual + p.n*logs + int(math.Min(upper(v).Re.Float64()+0.5, 1e9))
}

// liouville bounds |log W|. By Schwarz's lemma, the bound on its integrand will do.
func (h halfPlane) liouville(model Model, inverseDen ball.Complex) ball.Complex {
	c := h.c
	// The terms of tr Num - Den*trace through s^0 cancel, so only the later ones are formed.
	later := make([]ball.Complex, len(model.Den)+max(model.Val, 0)+len(slices.Concat(model.Num...)))
	for i := range h.n {
		for n, z := range model.Num[i*h.n+i] {
			if n += model.Val; n > 0 {
				later[n] = c.Add(later[n], z)
			}
		}
	}
	for i, x := range h.trace.Coef {
		coeff := h.Embed(x).Ball(c).Neg()
		for n, z := range model.Den {
			if n += h.trace.Val + i; n > 0 {
				later[n] = c.AddProduct(later[n], coeff, z)
			}
		}
	}
	return c.Mul(c.Mul(h.total(h.majorant(later, 0, h.stride).terms), inverseDen), ball.Int(h.stride))
}

// gain returns K, made at least 1, or false if some ray is not progressive.
func (h halfPlane) gain(m int) (ball.Complex, bool) {
	c, k, pattern := h.c, h.Pattern.Level, h.Pattern
	apart := func(i, j int) ball.Complex {
		return upper(h.formal.c.Sub(h.formal.columns[i].exponent, h.formal.columns[j].exponent))
	}
	gain, turn := ball.Int(1), c.Exp(c.Mul(ball.I(), exact(h.direction)))
	pairs := pattern.pairs()
	for _, pair := range pairs {
		// The rate is taken times k R, so that the terms of the difference appear as θ gives them.
		a := c.Mul(pattern.difference(pair, k), turn)
		rate := c.Abs(ball.Complex{Re: a.Im})
		if middle := (ball.Complex{Re: a.Re}); middle.Re.Float64() > 0 && log2(middle) > log2(rate) {
			rate = middle
		}
		rate = c.Mul(rate, ball.Int(k))
		for l := 1; l < k; l++ {
			rate = c.Sub(rate, c.Mul(c.Mul(ball.Int(l), upper(pattern.difference(pair, l))), c.PowInt(h.radius, k-l)))
		}
		if rate = c.Sub(c.Mul(rate, h.depth), apart(pair.I, pair.J)); rate.Re.Sign() <= 0 {
			return gain, false
		}
		gain = greater(c, gain, c.Inv(rate))
	}
	for i := range h.n {
		for j := range h.n {
			if !slices.Contains(pairs, Pair{i, j}) && !below(c, apart(i, j), ball.Int(m-1)) {
				return gain, false
			}
		}
	}
	return gain, true
}

// remainder bounds the entries of E, given the number of terms and P at a point of the half plane. The bound holds if
// n times it is at most 1. It reports false if the half plane is not far enough out for any bound.
func (h halfPlane) remainder(count int, value *ball.Matrix) (ball.Complex, bool) {
	c := h.c
	lost, all := h.loss()
	gain, progressive := h.gain(count - all)
	inverseDen, regular := h.inverseDen.within(c, c.PowInt(h.radius, h.stride))
	if !progressive || !regular {
		return ball.Complex{}, false
	}
	model, rows := h.System.Model(c, (count+lost)/h.stride+2), h.rows(count)
	sizes := seq.Map(rows, h.total)
	diagonal := h.product(h.majorant(model.Den, 0, h.stride), h.drift(count))

	// sum bounds the entries of adj(P) ρ, and its trace, by Hadamard's inequality.
	var sum ball.Complex
	for i := range h.n {
		var others ball.Complex
		for j, row := range rows {
			others = c.Add(others, h.tail(row, h.majorant(model.Num[i*h.n+j], model.Val, h.stride), count-lost))
		}
		residual := c.AddProduct(h.tail(rows[i], diagonal, count-lost), others, ball.Int(h.stride))
		for j, size := range sizes {
			if j != i {
				residual = c.Mul(residual, size)
			}
		}
		sum = c.AddProduct(sum, residual, inverseDen)
	}
	// For a ratio of at most 1/4, η is at most twice it. Then ‖E‖ ≤ 2 K η, if n K η ≤ 1/2.
	ratio := c.Div(c.Mul(sum, c.Exp(upper(h.liouville(model, inverseDen)).Scaled(1))), c.Abs(value.Det(h.formal.c)))
	return upper(c.Mul(ratio, gain).Scaled(2)), true
}
