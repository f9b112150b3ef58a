"""effective against Pymablock, on seeded random Hermitian problems."""

import itertools
import random

import numpy
import pytest
import sympy
from pymablock import block_diagonalize
from pymablock.series import one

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


def total(series, block, small, order, shape):
    """The sum of one block of a series of Pymablock, which has objects of its own for 0 and 1."""
    result = sympy.zeros(*shape)
    for powers in itertools.product(range(order + 1), repeat=len(small)):
        if sum(powers) <= order:
            term = series[(*block, *powers)]
            if isinstance(term, sympy.MatrixBase):
                result += term
            elif term is one:
                result += sympy.eye(shape[0])
    return result.expand()


def assembled(series, groups, small, order):
    """A whole matrix, from the blocks of the groups of states."""
    whole = sympy.zeros(sum(map(len, groups)))
    for (a, rows), (b, cols) in itertools.product(enumerate(groups), repeat=2):
        block = total(series, (a, b), small, order, (len(rows), len(cols)))
        for (i, row), (j, col) in itertools.product(enumerate(rows), enumerate(cols)):
            whole[row, col] = block[i, j]
    return whole


def cut(matrix, small, order):
    def entry(x):
        terms = sympy.Poly(x, *small).terms()
        return sum(c * sympy.prod(s**e for s, e in zip(small, m, strict=True)) for m, c in terms if sum(m) <= order)

    return matrix.expand().applyfunc(entry).expand()


def perturbed(rng, levels):
    n, small = len(levels), [p, q][: rng.randint(1, 2)]
    h = sympy.diag(*levels)
    for s in small:
        h += s * (hermitian(rng, n, sympy.Rational(1, 3)) + sympy.ones(n))
    return h.expand(), small, 4 - len(small)


def parts(laurent, h, small, order, options, *names):
    code = f"r = effective({h.tolist()}, {small}, order={order}, {options}); assert(verify(r))\n"
    code += "\n".join(f"print({name})" for name in names)
    lines = laurent("eval", code).stdout.splitlines()
    return [sympy.Matrix(sympy.sympify(line, SYMBOLS)).expand() for line in lines[: len(names)]]


@pytest.mark.parametrize("seed", range(3))
def test_blocks_agree_with_pymablock(laurent, seed):
    rng = random.Random(seed)
    indices = rng.sample([0, 1, 2, rng.randrange(3)], 4)
    h, small, order = perturbed(rng, [3 * i + rng.randint(0, 1) for i in indices])
    groups = [[i for i in range(4) if indices[i] == block] for block in range(3)]
    series, u, _ = block_diagonalize(h, symbols=small, subspace_indices=indices)
    found = parts(laurent, h, small, order, f"blocks={[[i + 1 for i in group] for group in groups]}", "r.H", "r.U")
    assert found == [assembled(x, groups, small, order) for x in (series, u)]


@pytest.mark.parametrize("selective", [False, True], ids=["by energy", "remove"])
@pytest.mark.parametrize("seed", range(3))
def test_removed_couplings_agree_with_pymablock(laurent, seed, selective):
    rng = random.Random(seed)
    levels = rng.sample([0, 1, 3, rng.choice([0, 1, 4])], 4)
    h, small, order = perturbed(rng, levels)
    options, eliminated = "at=0", (0,)
    if selective:
        pairs = rng.sample([[i, j] for i, j in itertools.combinations(range(4), 2) if levels[i] != levels[j]], 2)
        options = f"remove={[[i + 1, j + 1] for i, j in pairs]}"
        eliminated = {0: numpy.array([[sorted([i, j]) in pairs for j in range(4)] for i in range(4)])}
    series, u, _ = block_diagonalize(h, symbols=small, fully_diagonalize=eliminated)
    found = parts(laurent, h, small, order, options, "r.H", "r.U")
    assert found == [total(x, (0, 0), small, order, h.shape) for x in (series, u)]


@pytest.mark.parametrize("by", ["subspace", "levels", "overlap"])
@pytest.mark.parametrize("seed", range(2))
def test_subspace_and_observable_agree_with_pymablock(laurent, seed, by):
    rng = random.Random(seed)
    h, small, order = perturbed(rng, [0, 1, 3, 3 + rng.randint(0, 1)])
    skew = sympy.Matrix(4, 4, lambda i, j: rng.randint(-1, 1) if i < j else 0)
    basis = (sympy.eye(4) + skew - skew.T) * (sympy.eye(4) - skew + skew.T).inv()
    basis *= sympy.diag(*[sympy.sign(next(x for x in basis.col(j) if x)) for j in range(4)])
    h, x = (basis * h * basis.T).expand(), hermitian(rng, 4, 2)
    vectors = [basis[:, :2], basis[:, 2:]]
    series, u, adjoint = block_diagonalize(h, symbols=small, subspace_eigenvectors=vectors)
    u, adjoint = (assembled(m, [[0, 1], [2, 3]], small, order) for m in (u, adjoint))
    wanted = [total(series, (0, 0), small, order, (2, 2)), cut(adjoint * basis.T * x * basis * u, small, order)[:2, :2]]
    options = "levels=[1, 2]" if by == "levels" else f"subspace={(3 * vectors[0].T).tolist()}"
    if by == "overlap":
        root = sympy.diag(1, 2, 1, 3) + p * hermitian(rng, 4, 1)
        h, x, options = root * h * root, root * x * root, f"{options}, overlap={(root * root).tolist()}"
    assert parts(laurent, h, small, order, options, "r.H", f"truncate(transform(r, {x.tolist()}))") == wanted
