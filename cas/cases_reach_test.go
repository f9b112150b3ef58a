package cas

import "testing"

// Each kind of Jordan form is hidden behind similarities, some of them sparse and some complex.
func TestJordanCasesOfTheGeneralMatrix(t *testing.T) {
	mustHold(t, "", "cs = cases(jordan([[a, b, c], [d, e, f], [g, h, i]]))\n", `
		assert(len(cs) == 6)
		blocks(r) = [[block.value, block.size] for block in r.blocks]
		forms = [[[1, u, 0], [0, 1, v], [0, 0, w]] for u in [0, 1] for v in [0, 1] for w in [1, 2]]
		for J in concat(forms, [diag([1, 2, I])]) {
			for T in [eye(3), [[0, 1, 0], [0, 0, 1], [1, 0, 0]], [[1, 2, 0], [0, 1, -1], [3, 0, 1]], [[1, I, 0], [I, 1, 0], [1, 1, 1]]] {
				M = T*J*inverse(T)
				at(v) = subs(v, a=M[1, 1], b=M[1, 2], c=M[1, 3], d=M[2, 1], e=M[2, 2], f=M[2, 3], g=M[3, 1], h=M[3, 2], i=M[3, 3])
				holding = [k for k in cs if at(k.zero) == 0*k.zero and not 0 in at(k.nonzero)]
				picked = pick(cs, a=M[1, 1], b=M[1, 2], c=M[1, 3], d=M[2, 1], e=M[2, 2], f=M[2, 3], g=M[3, 1], h=M[3, 2], i=M[3, 3])
				assert(len(holding) == 1 and blocks(picked) == blocks(jordan(M)))
				assert(sort([q.size for q in holding[1].result.blocks]) == sort([q.size for q in picked.blocks]))
			}
		}`)
}

// The rank of a general matrix drops by 2 on a set of codimension 4, and that of a symmetric one on one of
// codimension 3, which here has as many points as the variety of such matrices has degree.
func TestRankOfDenseMatricesInThreeParameters(t *testing.T) {
	const definitions = `
		small(v) = mod(mod(v, 1009), 19) - 9
		pencil(n, entry) = matrix(n, n, (i, j) -> sum([small(entry(i, j, s))*[1, a, b, c][s] for s in 1..4]))
		general(i, j, s) = i^2*j + 37*i*j^2 + 101*s*i + 53*j + 7*s^2*(i + j)^2
		symmetric(i, j, s) = general(i, j, s) + general(j, i, s)
	`
	mustHold(t, definitions, "cs = cases(rank(pencil(6, general)))\n", "assert([k.result for k in cs] == [6, 5])")
	mustHold(t, definitions, "A = pencil(4, symmetric); cs = cases(rank(A))\n", `
		assert([k.result for k in cs] == [4, 3, 2] and len(solve(cs[3].zero, [a, b, c])) == 10)`)
}
