package reduce

// Sheared returns the whole block of the edge, ramified and sheared so that its leading matrix has
// the eigenvalues of the edge.
func (e *Edge) Sheared() *Block {
	_, q := fraction(e.Slope)
	return e.block.Ramify(e.block.K.One(), q).Shear(e.weights)
}
