package scalar

import "slices"

// A barnes is the integrand of Mellin and Barnes, Π gamma(p - t) Π gamma(q + t) w^t/Π gamma(r - t), for the p among the
// poles, the q among the rising and the r among the zeros. The residues at t = p + k give its integral as a series in
// w. Where poles differ by integers they coincide, and bring logarithms.
type barnes struct{ poles, rising, zeros []Scalar }

// residues returns minus the sum of those at the poles, or nil if they all vanish. The last function multiplies a
// series by w^t.
func (e expansion) residues(b barnes, w Series, log func() Series, timesPower func(Series, Scalar) Series) Series {
	var total Series
	for i, p := range b.poles {
		// The least of the poles that differ by integers stands for them all.
		multiplicity, later, isLeast := 0, 0, true
		for j, other := range b.poles {
			if steps, whole := e.Sub(other, p).Int(); whole {
				multiplicity, later = multiplicity+1, later+min(steps, 1)
				isLeast = isLeast && (steps > 0 || steps == 0 && j >= i)
			} else if j > i {
				e.needFraction(w, e.Sub(other, p))
			}
		}
		if !isLeast {
			continue
		}
		scale, first := e.firstJet(b, p, multiplicity)
		if first.power >= later { // zeros cancel every pole
			continue
		}
		jets := []jet{first}
		var sum Series
		for logs := multiplicity - 1; logs >= 0; logs-- {
			part := e.powerSeries(w, func(k int) Scalar {
				if k == len(jets) {
					jets = append(jets, e.nextJet(b, e.Add(p, Int(k-1)), jets[k-1]))
				}
				if n := -1 - logs - jets[k].power; n >= 0 {
					return e.Div(jets[k].coeffs[n], e.factorial(logs))
				}
				return Scalar{}
			})
			if sum != nil {
				part = part.Add(sum.Mul(log()))
			}
			sum = part
		}
		total = plusSeries(total, timesPower(sum.Times(e.Neg(scale)), p))
	}
	return total
}

// A jet is u^power times a power series in u, of which a fixed number of terms is kept.
type jet struct {
	power  int
	coeffs []Scalar
}

// firstJet returns the gamma functions of the integrand at t + u, as a number times a jet.
func (e expansion) firstJet(b barnes, t Scalar, count int) (scale Scalar, j jet) {
	scale = Int(1)
	slope := make([]Scalar, count-1) // of the logarithm
	factor := func(params []Scalar, sign, exponent int) {
		for _, p := range params {
			x := e.Add(p, e.Mul(Int(sign), t))
			lead, power := e.gammaLead(x)
			scale = e.Product(scale, e.PowInt(lead, exponent), e.PowInt(Int(sign), power))
			j.power += exponent * power
			for n := range slope {
				weight := e.Div(e.Mul(Int(exponent), e.PowInt(Int(sign), n+1)), e.factorial(n))
				slope[n] = e.Add(slope[n], e.Mul(weight, e.polygammaPart(n, x)))
			}
		}
	}
	factor(b.poles, -1, 1)
	factor(b.rising, 1, 1)
	factor(b.zeros, -1, -1)
	j.coeffs = []Scalar{Int(1)}
	for n := 1; n < count; n++ {
		earlier := slices.Clone(j.coeffs)
		slices.Reverse(earlier)
		j.coeffs = append(j.coeffs, e.Mul(e.Dot(slope[:n], earlier), Frac(1, n)))
	}
	return scale, j
}

// nextJet returns the jet at t + 1 from that at t.
func (e expansion) nextJet(b barnes, t Scalar, j jet) jet {
	c := slices.Clone(j.coeffs)
	// Each factor is x + sign*u.
	multiply := func(x Scalar, sign int) {
		if x.IsPlainZero() {
			j.power, x, sign = j.power+1, Int(sign), 0
		}
		for n := len(c) - 1; n >= 0; n-- {
			if c[n] = e.Mul(c[n], x); n > 0 {
				c[n] = e.Add(c[n], e.Mul(Int(sign), c[n-1]))
			}
		}
	}
	next := e.Add(t, Int(1))
	for _, q := range b.rising {
		multiply(e.Add(q, t), 1)
	}
	for _, r := range b.zeros {
		multiply(e.Sub(r, next), -1)
	}
	for _, p := range b.poles {
		x, sign := e.Sub(p, next), -1
		if x.IsPlainZero() {
			j.power, x, sign = j.power-1, Int(sign), 0
		}
		for n := range c {
			if n > 0 {
				c[n] = e.Sub(c[n], e.Mul(Int(sign), c[n-1]))
			}
			c[n] = e.Div(c[n], x)
		}
	}
	return jet{j.power, c}
}
