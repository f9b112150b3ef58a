package verify

import (
	"github.com/laurent/laurent/cas/internal/arith/field"
	"github.com/laurent/laurent/cas/internal/arith/matrix"
	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/arith/series"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// Rotation checks through a power that u is the direct rotation which separates the states of h, and that it
// leaves them the effective Hamiltonian.
//
// With R the reflection in the states, the direct rotation is the one with U R U = R that starts as the identity.
// That, and the two blocks of U⁻¹HU that vanish, fix each term in turn if no state has the energy of another.
func (p Place) Rotation(h, effective, u [][]scalar.Scalar, states []int, order number.Rat) {
	tables := []*table{p.expand(h, order), p.expand(effective, order), p.expand(u, order)}
	r := p.ringOf(tables...)
	prec, n := r.power(order)+1, len(h)
	hamiltonian, block, rotation := r.matrix(tables[0]), r.matrix(tables[1]), r.matrix(tables[2])
	if block.End() > prec && !block.IsZero() || rotation.End() > prec {
		work.Fail("the result has terms beyond its order")
	}
	k, rest := rotation.K, matrix.Complement(states, n)
	r.vanishes("U - 1 at order 0", rotation.Sub(series.Identity(k, n)).Truncate(1))
	reflection := matrix.Identity(k, n)
	for _, i := range rest {
		reflection.Set(i, i, field.Int(k, -1))
	}
	mirror := series.Constant(reflection)
	inverse := mirror.Mul(rotation).Mul(mirror)
	r.vanishes("U*R*U - R, where R reflects in the states,", inverse.MulLow(rotation, prec).Sub(series.Identity(k, n)))
	columns, rows := rotation.SelectCols(states), inverse.SelectRows(states)
	r.vanishes("H*U - U*H_eff", hamiltonian.MulLow(columns, prec).Sub(columns.MulLow(block, prec)))
	r.vanishes("U^-1*H - H_eff*U^-1", rows.MulLow(hamiltonian, prec).Sub(block.MulLow(rows, prec)))
	// Where a gap closes, a rotation that is still defined still does all this. So no gap is suspected.
	if start := hamiltonian.Coeff(0); len(rest) > 0 {
		for _, f := range start.Select(states, states).Spectrum() {
			for _, g := range start.Select(rest, rest).Spectrum() {
				if field.PolysOver(k).Equal(f.Base, g.Base) {
					work.Fail("a state has the energy of one that is left out, so the rotation is not unique")
				}
			}
		}
	}
}
