"""Large sparse matrices against SciPy and Pymablock, through the files that SciPy writes."""

import ast

import numpy as np
import pytest
import scipy.io
import scipy.sparse
import scipy.sparse.linalg
from pymablock import block_diagonalize

SIZE = 20000


def couplings(rng, size, per_row):
    """A symmetric matrix of quarters, so that doubles hold it exactly."""
    rows, cols = rng.integers(size, size=(2, per_row * size))
    a = scipy.sparse.coo_array((rng.integers(-4, 5, size=len(rows)) / 4, (rows, cols)), shape=(size, size))
    return (a + a.T).tocsr()


def problem(tmp_path, seed, degeneracy):
    rng = np.random.default_rng(seed)
    levels = rng.integers(2, 12, size=SIZE).astype(float)
    levels[:degeneracy] = 0
    start, perturbation = scipy.sparse.diags_array(levels).tocsr(), couplings(rng, SIZE, 3).tolil()
    for i in range(degeneracy):  # a neighbour in common, so that the states are coupled at low orders
        perturbation[i, SIZE - 1] = perturbation[SIZE - 1, i] = (i + 1) / 2
    perturbation = perturbation.tocsr()
    scipy.sparse.save_npz(tmp_path / "h0.npz", start)
    scipy.io.mmwrite(tmp_path / "v.mtx", perturbation)
    return start, perturbation, f'H = read_matrix("{tmp_path}/h0.npz") + g*read_matrix("{tmp_path}/v.mtx")\n'


def numbers(laurent, code):
    return np.array(ast.literal_eval(laurent("eval", code).stdout.splitlines()[-1]), dtype=float)


@pytest.mark.parametrize("digits", ["", ", digits=20"], ids=["exact", "digits"])
def test_effective_agrees_with_pymablock(laurent, tmp_path, digits):
    order, size = 6, 3
    start, perturbation, setup = problem(tmp_path, 1, size)
    terms = f"[float(coeff(r.H, g, n), 15) for n in 0..{order}]"
    ours = numbers(laurent, f"{setup}r = effective(H, g, states=1..{size}, order={order}{digits}); print({terms})")
    theirs, *_ = block_diagonalize([start, perturbation], subspace_indices=(np.arange(SIZE) >= size).astype(int))
    for n in range(2, order + 1):
        term = theirs[0, 0, n]
        np.testing.assert_allclose(ours[n], term.toarray() if scipy.sparse.issparse(term) else term, atol=1e-10)


@pytest.mark.parametrize("degeneracy", [1, 3])
def test_levels_agree_with_lanczos(laurent, tmp_path, degeneracy):
    start, perturbation, setup = problem(tmp_path, 2, degeneracy)
    call = f"eigen(H, g, order=8, levels=1..{degeneracy}, digits=20)"
    ours = numbers(laurent, f"{setup}print(float(subs(truncate({call}.values), g=1/50), 15))")
    theirs = scipy.sparse.linalg.eigsh(start + perturbation / 50, k=degeneracy, which="SA", v0=np.ones(SIZE))[0]
    np.testing.assert_allclose(ours, np.sort(theirs), atol=1e-12)


def test_arithmetic_agrees_with_scipy(laurent, tmp_path):
    start, perturbation, setup = problem(tmp_path, 3, 1)
    laurent("eval", f'{setup}write_matrix("{tmp_path}/out.mtx", kron(coeff(H^2, g, 1) - subs(H, g=2)^2, [[1, 2]]))')
    h = start + 2 * perturbation
    want = scipy.sparse.kron(start @ perturbation + perturbation @ start - h @ h, [[1, 2]])
    assert abs(scipy.io.mmread(tmp_path / "out.mtx") - want).max() == 0
