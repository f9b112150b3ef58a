package variety

import "github.com/laurent/laurent/cas/internal/arith/poly"

// Chain returns the parameters that are not free on v, and a polynomial for each. That is irreducible in it, over the
// free parameters and those before it.
func (v *Variety) Chain() (bound []string, chain []*poly.Poly) { return v.bound, v.chain }

// Initials returns the factors of the leading coefficients of the Chain. Where one vanishes, the chain does not
// determine the bound parameters.
func (v *Variety) Initials() []*poly.Poly { return v.initials }
