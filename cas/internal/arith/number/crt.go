package number

import "math/big"

// A CRT recovers integers from their residues modulo a fixed list of primes.
// It is safe for concurrent use.
type CRT struct {
	moduli  []Modulus
	weights []uint64 // the inverse of the product of the other primes, modulo each prime
	root    *crtNode
	half    *big.Int
}

// A crtNode covers a run of primes. A leaf has their cofactors in its product.
type crtNode struct {
	product     *big.Int
	count       int
	left, right *crtNode
	cofactors   []*big.Int
}

const crtLeafSize = 32

// NewCRT prepares recovery from residues modulo the given distinct primes.
func NewCRT(moduli []Modulus) *CRT {
	c := &CRT{moduli: moduli, weights: make([]uint64, len(moduli)), root: newCRTNode(moduli)}
	c.half = new(big.Int).Rsh(c.root.product, 1)
	for i, m := range moduli {
		w := uint64(1)
		for j, other := range moduli {
			if j != i {
				w = m.Mul(w, other.P)
			}
		}
		c.weights[i] = m.Inv(w)
	}
	return c
}

func newCRTNode(moduli []Modulus) *crtNode {
	node := &crtNode{product: big.NewInt(1), count: len(moduli)}
	if len(moduli) > crtLeafSize {
		node.left, node.right = newCRTNode(moduli[:len(moduli)/2]), newCRTNode(moduli[len(moduli)/2:])
		node.product.Mul(node.left.product, node.right.product)
		return node
	}
	for _, m := range moduli {
		node.product.Mul(node.product, new(big.Int).SetUint64(m.P))
	}
	for _, m := range moduli {
		node.cofactors = append(node.cofactors, new(big.Int).Quo(node.product, new(big.Int).SetUint64(m.P)))
	}
	return node
}

// Modulus returns the product of the primes, which the caller must not change.
func (c *CRT) Modulus() *big.Int { return c.root.product }

// Signed returns the integer of least absolute value with the given residues.
func (c *CRT) Signed(residues []uint64) *big.Int {
	scaled := make([]uint64, len(residues))
	for i, r := range residues {
		scaled[i] = c.moduli[i].Mul(r, c.weights[i])
	}
	x := c.root.combine(scaled)
	if x.Mod(x, c.root.product).Cmp(c.half) > 0 {
		x.Sub(x, c.root.product)
	}
	return x
}

// combine returns the sum of scaled[i] times the product of the node's other primes.
func (n *crtNode) combine(scaled []uint64) *big.Int {
	sum := new(big.Int)
	if n.left != nil {
		l, r := n.left.combine(scaled[:n.left.count]), n.right.combine(scaled[n.left.count:])
		return sum.Add(l.Mul(l, n.right.product), r.Mul(r, n.left.product))
	}
	var word, term big.Int
	for i, s := range scaled {
		sum.Add(sum, term.Mul(n.cofactors[i], word.SetUint64(s)))
	}
	return sum
}

// Reconstruct returns the rational congruent to a modulo m whose numerator and denominator are at
// most sqrt(m/2), if there is one. It is then unique (Wang 1981).
func Reconstruct(a, m *big.Int) (Rat, bool) {
	bound := new(big.Int).Rsh(m, 1)
	bound.Sqrt(bound)
	r0, r1 := new(big.Int).Set(m), new(big.Int).Mod(a, m)
	s0, s1 := new(big.Int), big.NewInt(1)
	var q, t big.Int
	for r1.Cmp(bound) > 0 {
		q.QuoRem(r0, r1, r0)
		s0.Sub(s0, t.Mul(&q, s1))
		r0, r1, s0, s1 = r1, r0, s1, s0
	}
	if s1.CmpAbs(bound) > 0 || !isOne(GCD(r1, s1)) {
		return Rat{}, false
	}
	if s1.Sign() < 0 {
		r1.Neg(r1)
		s1.Neg(s1)
	}
	return Coprime(r1, s1), true
}
