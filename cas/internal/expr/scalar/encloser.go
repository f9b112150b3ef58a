package scalar

import "github.com/laurent/laurent/cas/internal/arith/ball"

// Encloser returns a function that gives balls around numbers, at a fixed working precision. It
// evaluates each generator once, so it suits the entries of a matrix. It is for one goroutine.
func (a *Algebra) Encloser(c ball.Context) func(Scalar) ball.Complex { return a.at(0, c.Bits()).scalar }
