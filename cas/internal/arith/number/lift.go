package number

import (
	"math/big"

	"github.com/laurent/laurent/cas/internal/work"
)

// Lift returns the integers, each of absolute value below 2^bits, of which image gives the
// residues. Image runs on every core, and may refuse finitely many primes.
func Lift(m *work.Meter, bits int, image func(Modulus) ([]uint64, bool)) []*big.Int {
	needed := (bits+1)/PrimeBits + 1
	var moduli []Modulus
	var images [][]uint64
	for tried := 0; len(moduli) < needed; {
		batch, good := make([][]uint64, needed-len(moduli)), make([]bool, needed-len(moduli))
		m.Parallel(len(batch), func(i int) { batch[i], good[i] = image(Prime(tried + i)) })
		for i, residues := range batch {
			if good[i] {
				moduli, images = append(moduli, Prime(tried+i)), append(images, residues)
			}
		}
		tried += len(batch)
	}
	crt, integers := NewCRT(moduli), make([]*big.Int, len(images[0]))
	m.Parallel(len(integers), func(j int) {
		residues := make([]uint64, needed)
		for i := range residues {
			residues[i] = images[i][j]
		}
		integers[j] = crt.Signed(residues)
	})
	return integers
}
