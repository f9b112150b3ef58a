"""effective on operators against Pymablock, on seeded random Hermitian problems.

Pymablock gets each problem as NumPy matrices, built here, with a cutoff above the states that are compared. It gets
some as operators too, but only to order 2: in version 2.2.1 its operators can differ from its own matrices beyond that,
since it takes N*a**2*Dagger(a) for (N + 1)*(N + 2)*a, which is N*(N + 2)*a.
"""

import functools
import itertools
import os
import random
from fractions import Fraction

import numpy as np
import pytest
import sympy
from pymablock import block_diagonalize
from pymablock.number_ordered_form import LadderOp, NumberOperator
from sympy.physics.quantum import Dagger, pauli
from sympy.physics.quantum.boson import BosonOp

FIRST = int(os.environ.get("LAURENT_SEED", 1))
SEEDS = range(FIRST, FIRST + int(os.environ.get("LAURENT_COUNT", 2)))
ORDER, CUTOFF, SHOWN = 4, 11, 2

OURS = {name: f'fermion("{name}")' for name in "cdef"} | {
    "a": 'boson("a")',
    "b": 'boson("b")',
    "m": 'rotor("m")',
    "s": '(S -> S[1] - I*S[2])(spin("s"))',
}
# Each kind has its modes, their energies, the couplings to choose from, and the size of its matrix. A capital raises.
APART = ["1", "31/13", "73/17"]
KINDS = {
    "oscillator": ("a", APART, ["a", "aa", "Aaa"], 1),
    "two bosons": ("ab", APART, ["Ab", "ab", "Aab", "b"], 1),
    "fermions": ("cde", APART, ["Cd", "De", "Ce", "cd", "CcDe"], 1),
    "degenerate fermions": ("cdef", ["1", "1", "2", "3"], ["Cd", "De", "Ce", "Ef", "CcDe", "CDef"], 1),
    "boson and fermions": ("acd", APART, ["aCd", "Cca", "cd", "ACd"], 1),
    "resonant spin": ("as", ["1", "1"], ["as", "As", "s", "Ssa"], 1),
    "driven spin": ("ms", APART, ["ms", "Ms", "m", "s"], 1),
    "matrix": ("a", APART, ["a", "A", "aa"], 2),
}


class Problem:
    def __init__(self, kind, seed, weights=(1, 2, 1j, 1 - 1j)):
        rng = random.Random(seed)
        self.names, energies, words, self.size = KINDS[kind]
        self.energies = dict(zip(self.names, map(Fraction, energies), strict=False))
        self.kerr = Fraction(self.names[0] == "a" and kind != "resonant spin", 101)
        self.couplings = [
            (rng.choice(weights), rng.randrange(self.size), self.size - 1, word) for word in rng.sample(words, 3)
        ]

    def code(self, order):
        """Sets h to the effective Hamiltonian, and modes to their list."""
        count = {name: "dagger(s)*s" if name == "s" else f"number({name})" for name in self.names}
        h0 = " + ".join(f"{energy}*{count[name]}" for name, energy in self.energies.items())
        terms = [
            f"[{i + 1}, {j + 1}, ({w.real:g} + {w.imag:g}*I)*"
            + "*".join(f"dagger({x.lower()})" if x.isupper() else x for x in word)
            + "]"
            for w, i, j, word in self.couplings
        ]
        modes = ", ".join('spin("s")' if name == "s" else name for name in self.names)
        return (
            "; ".join(f"{name} = {OURS[name]}" for name in self.names)
            + f"; n = {self.size}; modes = [{modes}]; V = sparse(n, n, [{', '.join(terms)}])"
            + f"; H = diag([{h0} + {self.kerr}*({count[self.names[0]]})^2 + 11/7*(i - 1) for i in 1..n])"
            + f"; h = truncate(effective(H + g*(V + dagger(V)), g, order={order}).series)"
        )

    def levels(self, name, top):
        """The occupations of a mode, in the order of matrix_of."""
        return {"a": range(top + 1), "b": range(top + 1), "m": range(-top, top + 1), "s": [1, 0]}.get(name, [0, 1])

    def matrices(self):
        """The diagonal of H at order 0, its term of order 1, and the states that are compared."""
        levels = [np.array(self.levels(name, CUTOFF)) for name in self.names]
        lower = {}
        for k, (name, n) in enumerate(zip(self.names, levels, strict=True)):
            factors = [
                np.diag([1, -1]) if name in "cdef" and other in "cdef" and i < k else np.eye(len(levels[i]))
                for i, other in enumerate(self.names)
            ]
            factors[k] = (n[:, None] + 1 == n) * (1 if name == "m" else np.sqrt(n))
            lower[name] = functools.reduce(np.kron, factors)
        states = list(itertools.product(range(self.size), *(n.tolist() for n in levels)))
        h0 = [
            Fraction(11, 7) * row
            + self.kerr * n[0] ** 2
            + sum(e * k for e, k in zip(self.energies.values(), n, strict=True))
            for row, *n in states
        ]
        v = 0
        for w, i, j, word in self.couplings:
            entry = np.outer(np.eye(self.size)[i], np.eye(self.size)[j])
            product = functools.reduce(np.matmul, [lower[x.lower()].T if x.isupper() else lower[x] for x in word])
            v = v + w * np.kron(entry, product)
        shown = [k for k, (_, *n) in enumerate(states) if max(map(abs, n)) <= SHOWN]
        return np.array(h0, dtype=float), v + v.conj().T, shown


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", SEEDS)
def test_operators_agree_with_pymablock_on_matrices(laurent, kind, seed):
    problem = Problem(kind, seed)
    h0, v, shown = problem.matrices()
    series, *_ = block_diagonalize([np.diag(h0), v])
    code = f"{problem.code(ORDER)}; print([coeff(matrix_of(h, modes, cutoff={SHOWN}), g, n) for n in 1..{ORDER}])"
    ours = np.array(sympy.sympify(laurent("eval", code).stdout.splitlines()[0]), dtype=complex)
    for n, term in enumerate(ours, 1):
        theirs = series[0, 0, n]
        theirs = theirs.toarray() if hasattr(theirs, "toarray") else theirs
        want = theirs[np.ix_(shown, shown)] if isinstance(theirs, np.ndarray) else 0 * term
        np.testing.assert_allclose(term, want, rtol=1e-8, atol=1e-8 * (1 + abs(want).max()), err_msg=f"order {n}")


@pytest.mark.parametrize("kind", ["oscillator", "two bosons", "driven spin"])
@pytest.mark.parametrize("seed", SEEDS)
def test_operators_agree_with_pymablock_on_operators(laurent, kind, seed):
    problem, g = Problem(kind, seed, [1, 2, -3]), sympy.Symbol("g", real=True)  # it fails on complex weights
    modes = {"a": BosonOp("a"), "b": BosonOp("b"), "m": LadderOp("m"), "s": pauli.SigmaMinus("s")}
    numbers = [NumberOperator(modes[name]) for name in problem.names]
    h = sum(sympy.Rational(e) * n for e, n in zip(problem.energies.values(), numbers, strict=True))
    h += sympy.Rational(problem.kerr) * numbers[0] ** 2
    for w, _, _, word in problem.couplings:
        for letters in [word, word[::-1].swapcase()]:
            product = sympy.Mul(*[Dagger(modes[x.lower()]) if x.isupper() else modes[x] for x in letters])
            h += g * w * product
    second = block_diagonalize(sympy.Matrix([[h]]), symbols=[g])[0][0, 0, 2][0, 0].as_expr()
    for state in itertools.product(*(problem.levels(name, 1) for name in problem.names)):
        at = ", ".join(f"{k} - 1/2" if name == "s" else str(k) for name, k in zip(problem.names, state, strict=True))
        printed = laurent("eval", f"{problem.code(2)}; print(coeff(expect(h[1, 1], modes, [{at}]), g, 2))").stdout
        want = second.xreplace(dict(zip([g, *numbers], map(sympy.Integer, [1, *state]), strict=True)))
        assert sympy.expand(sympy.sympify(printed.splitlines()[0]) - want) == 0, state
