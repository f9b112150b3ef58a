package matrix

import (
	"math"
	"math/big"
	"slices"

	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/poly/zp"
	"github.com/laurent/laurent/cas/internal/work"
)

// Det returns the determinant of a square matrix, over a field of characteristic 0, from its values
// at the integers.
func (a *Poly) Det() field.Poly {
	degree := 0
	for i := range a.Rows {
		if a.RowDegree(i) < 0 {
			return nil
		}
		degree += a.RowDegree(i)
	}
	if a.Rows == 1 {
		return a.Data[0]
	}
	if field.IsRationals(a.K) || IsGaussian(a.K) {
		return a.modularDet(degree)
	}
	// Newton's form: each point adds a multiple of the polynomial that vanishes at those before it.
	k, ring := a.K, field.PolysOver(a.K)
	det, vanishing := field.Poly{}, ring.One()
	for n := range degree + 1 {
		k.Meter().Report("determinant", n, degree+1)
		x := field.Int(k, n-degree/2)
		missing := k.Sub(a.Eval(x).Det(), ring.Eval(det, x))
		det = ring.Add(det, ring.Scale(vanishing, field.Div(k, missing, ring.Eval(vanishing, x))))
		vanishing = ring.Mul(vanishing, ring.Linear(x))
	}
	return det
}

// IsGaussian reports whether k is Q(i), with i for its generator.
func IsGaussian(k field.Field) bool {
	e, ok := k.(*field.Extension)
	return ok && field.IsRationals(e.Base()) && e.Degree() == 2 && e.Equal(e.Mul(e.Gen(), e.Gen()), field.Int(e, -1))
}

// modularDet works over Q or Q(i), with the denominators of each row cleared. A prime that has a
// square root of -1 gives two images of Q(i), and those give the real and imaginary parts.
func (a *Poly) modularDet(degree int) field.Poly {
	meter, n, q := a.K.Meter(), a.Rows, field.Ground(a.K)
	parts := field.RelativeDegree(q, a.K)
	rows, den, bits := make(integerRows, n), big.NewInt(1), 1.0
	for i := range rows {
		var coeffs []field.Elem // by power, then by column, then by part
		for power := range a.RowDegree(i) + 1 {
			meter.Check()
			for _, f := range a.Row(i) {
				coeffs = append(coeffs, field.Coordinates(q, a.K, field.PolysOver(a.K).Coeff(f, power))...)
			}
		}
		rows[i] = number.NewVector(coeffs)
		den.Mul(den, rows[i].Den)
		// The product of the sums of the coefficients in each row bounds those of the determinant.
		bits += float64(rows[i].Bits) + math.Log2(float64(rows[i].Nonzero))
	}
	lifted := number.Lift(meter, int(bits)+1, func(m number.Modulus) ([]uint64, bool) {
		if parts == 1 {
			return rows.detImage(meter, m, degree, []uint64{1}), true
		}
		i, ok := rootOfMinusOne(m)
		if !ok {
			return nil, false
		}
		plus, minus := rows.detImage(meter, m, degree, []uint64{1, i}), rows.detImage(meter, m, degree, []uint64{1, m.Neg(i)})
		var image []uint64
		half, overTwoI := m.Inv(2), m.Inv(m.Add(i, i))
		for k := range plus {
			image = append(image, m.Mul(m.Add(plus[k], minus[k]), half), m.Mul(m.Sub(plus[k], minus[k]), overTwoI))
		}
		return image, true
	})
	det := make([]field.Elem, degree+1)
	meter.Parallel(len(det), func(k int) {
		coordinates := make([]field.Elem, parts)
		for j := range coordinates {
			coordinates[j] = number.FromFrac(lifted[k*parts+j], den)
		}
		det[k] = field.FromCoordinates(q, a.K, coordinates)
	})
	return field.PolysOver(a.K).New(det...)
}

func rootOfMinusOne(m number.Modulus) (uint64, bool) {
	for g := uint64(2); m.P%4 == 1; g++ {
		if i := m.Pow(g, m.P/4); m.Mul(i, i) == m.P-1 {
			return i, true
		}
	}
	return 0, false
}

// detImage returns the coefficients of the determinant modulo a prime, where the field has the given basis.
func (z integerRows) detImage(meter *work.Meter, m number.Modulus, degree int, basis []uint64) []uint64 {
	n, parts := len(z), len(basis)
	rows := make([][]uint64, n)
	for i, row := range z {
		for coordinates := range slices.Chunk(row.AppendMod(nil, m), parts) {
			rows[i] = append(rows[i], m.Dot(coordinates, basis))
		}
	}
	points, values := make([]uint64, degree+1), make([]uint64, degree+1)
	for k := range points {
		points[k] = uint64(k)
		w := NewWords(m, n, n)
		for i, row := range rows {
			power := uint64(1)
			for coeffs := range slices.Chunk(row, n) {
				m.AddMul(w.Row(i), coeffs, power)
				power = m.Mul(power, points[k])
			}
		}
		values[k] = w.Det(meter)
	}
	image := make([]uint64, degree+1)
	copy(image, zp.Over(meter, m).Interpolate(points, values))
	return image
}
