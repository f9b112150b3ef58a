package reduce

// Sheared returns the whole block of the edge, ramified and sheared so that its leading matrix has
// the eigenvalues of the edge.
func (e *Edge) Sheared() *Block {
	_, q := fraction(e.Slope)
	return e.block.Ramify(e.block.K.One(), q).Shear(e.weights)
}

// Balanced returns the whole block of the edge, with as much of that shear as needs no ramification.
func (e *Edge) Balanced() *Block {
	_, q := fraction(e.Slope)
	weights := make([]int, len(e.weights))
	for i, w := range e.weights {
		weights[i] = w / q
	}
	return e.block.Shear(weights)
}
