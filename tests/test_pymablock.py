"""effective against Pymablock, on seeded random Hermitian problems."""

import itertools
import random

import pytest
import sympy
from pymablock import block_diagonalize

SYMBOLS = {name: sympy.Symbol(name, real=True) for name in ["p", "q", "g", "d"]}
p, q, g, d = SYMBOLS.values()


def hermitian(rng, n, scale):
    def entry(*_):
        return rng.choice([0, 1, 1, scale]) * (rng.randint(-2, 2) + sympy.I * rng.choice([0, 0, 1, -1]))

    a = sympy.Matrix(n, n, entry)
    return a + a.H


def problem(seed, symbolic):
    rng = random.Random(seed)
    n = rng.randint(2, 4 if symbolic else 5)
    states = sorted(rng.sample(range(n), rng.randint(1, n - 1)))
    gap = d if symbolic else sympy.Rational(7, 2)
    h = sympy.diag(*[rng.randint(0, 1) + (0 if i in states else gap) for i in range(n)])
    small = [p, q][: rng.randint(1, 2)]
    for monomial in [*small, small[0] * small[-1]]:
        h += monomial * hermitian(rng, n, g if symbolic else sympy.Rational(1, 3))
    h[states[0], states[0]] += sum(small)  # Pymablock wants every small parameter to occur
    top = 3 if symbolic or len(small) > 1 else 4  # higher orders take Pymablock minutes
    return h.expand(), small, states, rng.randint(2, top)


def reference(h, small, states, order):
    indices = [0 if i in states else 1 for i in range(h.rows)]
    series, *_ = block_diagonalize(h, symbols=small, subspace_indices=indices)
    total = sympy.zeros(len(states))
    for powers in itertools.product(range(order + 1), repeat=len(small)):
        if sum(powers) <= order and isinstance(term := series[(0, 0, *powers)], sympy.MatrixBase):
            total += term
    return total


@pytest.mark.parametrize("symbolic", [False, True], ids=["numbers", "symbols"])
@pytest.mark.parametrize("seed", range(10))
def test_effective_agrees_with_pymablock(laurent, seed, symbolic):
    h, small, states, order = problem(seed, symbolic)
    call = f"effective({h.tolist()}, {small}, states={[i + 1 for i in states]}, order={order})"
    printed = laurent("eval", f"r = {call}; assert(verify(r)); print(r.H)").stdout.splitlines()[0]
    difference = sympy.Matrix(sympy.sympify(printed, SYMBOLS)) - reference(h, small, states, order)
    for point in [(3, 5, 7, 11), (-13, 17, sympy.Rational(19, 23), 29)]:
        assert difference.subs(dict(zip([p, q, g, d], point, strict=True))).expand().is_zero_matrix
