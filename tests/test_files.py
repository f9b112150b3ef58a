"""Laurent reads what NumPy, SciPy, SymPy and openpyxl write, and they read what it writes."""

import datetime
import gzip
import pickle
from fractions import Fraction

import numpy as np
import openpyxl
import pytest
import scipy.io
import scipy.sparse
import sympy
from sympy.parsing.mathematica import parse_mathematica

from support import ROOT

RANDOM = np.random.default_rng(1)
REAL = RANDOM.normal(size=(4, 6)) * 10.0 ** RANDOM.integers(-9, 9, (4, 6)) * RANDOM.integers(0, 2, (4, 6))
COMPLEX = REAL + 1j * REAL[::-1]
WHOLE = RANDOM.integers(0, 100, (4, 6))


def typed(array):
    """The matrix in the cell language. NumPy's str gives the shortest decimal in the array's own precision."""
    rows = np.atleast_2d(array * 1 if array.dtype == bool else array)
    return "[" + ", ".join("[" + ", ".join(f"{x.real!s} + I*{x.imag!s}" for x in row) + "]" for row in rows) + "]"


@pytest.fixture
def reads(laurent):
    def check(path, expected, options=""):
        expected = expected if isinstance(expected, str) else typed(expected)
        done = laurent("eval", f'read_matrix("{path.name}"{options}) == {expected}', cwd=path.parent)
        assert (done.stdout, done.stderr) == ("true\n", "")

    return check


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize(
    "dtype", ["?", "i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8", "f2", "f4", "f8", "g", "c8", "c16", "G"]
)
def test_npy(reads, tmp_path, order, dtype):
    dtype = np.dtype(dtype).newbyteorder(order)
    array = {"f": (WHOLE - 50) / 7, "c": COMPLEX, "i": WHOLE - 50}.get(dtype.kind, WHOLE).astype(dtype)
    for saved in [array, np.asfortranarray(array), array[0]]:
        np.save(tmp_path / "a.npy", saved)
        reads(tmp_path / "a.npy", saved)


@pytest.mark.parametrize("version", [1, 2, 3])
def test_npy_versions_and_exact(reads, tmp_path, version):
    with open(tmp_path / "a", "wb") as file:
        np.lib.format.write_array(file, REAL, (version, 0))
    exact = [[str(Fraction(x)) for x in row] for row in REAL]
    reads(tmp_path / "a", str(exact).replace("'", ""), ", exact=true")


@pytest.mark.parametrize("save", [np.savez, np.savez_compressed])
def test_npz(reads, tmp_path, save):
    save(tmp_path / "a.npz", H=COMPLEX, S=REAL, note="text")
    reads(tmp_path / "a.npz", COMPLEX, ', name="H"')


@pytest.mark.parametrize("layout", ["csr", "csc", "coo", "dia", "bsr"])
@pytest.mark.parametrize("kind", [scipy.sparse.coo_matrix, scipy.sparse.coo_array])
def test_sparse_npz(reads, tmp_path, layout, kind):
    for array in [REAL, COMPLEX.T, WHOLE]:
        sparse = kind(array).tobsr((2, 2)) if layout == "bsr" else kind(array).asformat(layout)
        scipy.sparse.save_npz(tmp_path / "a.npz", sparse)
        reads(tmp_path / "a.npz", array)


@pytest.mark.parametrize("options", [{"format": "4"}, {}, {"do_compression": True}])
def test_mat(reads, tmp_path, options):
    arrays = {"R": REAL, "C": COMPLEX, "W": WHOLE.astype(np.int16), "F": REAL.astype(np.float32), "B": WHOLE > 50}
    sparse = {"s" + name: scipy.sparse.csc_array(arrays[name]) for name in "RCB"}
    scipy.io.savemat(tmp_path / "a.mat", {"note": "text"} | arrays | sparse, **options)
    for name in arrays | sparse:
        reads(tmp_path / "a.mat", arrays[name[-1]], f', name="{name}"')


def test_mat_struct(reads, tmp_path):
    scipy.io.savemat(tmp_path / "a.mat", {"model": {"H": COMPLEX, "inner": {"S": REAL}}}, do_compression=True)
    reads(tmp_path / "a.mat", REAL, ', name="model.inner.S"')


@pytest.mark.parametrize("layout", [np.array, scipy.sparse.coo_array])
def test_matrix_market(reads, tmp_path, layout):
    path = tmp_path / "a.mtx"
    for array in [REAL[:, :4], COMPLEX[:, :4], WHOLE[:, :4]]:
        mirrors = {"general": 0, "symmetric": array.T, "skew-symmetric": -array.T, "hermitian": array.T.conj()}
        for symmetry, mirror in mirrors.items():
            scipy.io.mmwrite(path, layout(array + mirror), symmetry=symmetry)
            reads(path, array + mirror)
    scipy.io.mmwrite(path, scipy.sparse.coo_array(REAL), field="pattern")
    path.write_bytes(gzip.compress(path.read_bytes()))
    reads(path, REAL != 0)


def test_printed(reads, tmp_path):
    path = tmp_path / "a.txt"
    for array in [REAL, COMPLEX, WHOLE, WHOLE / 8 - 1j * WHOLE[::-1] / 4]:
        with np.printoptions(precision=17, floatmode="unique"):
            texts = [str(array), repr(array), str(array.tolist()), str(list(array)), str([list(row) for row in array])]
        for text in texts:
            path.write_text(text)
            reads(path, array)
        for delimiter in " ,":
            np.savetxt(path, array, delimiter=delimiter)
            reads(path, array)


def test_sympy(reads, tmp_path):
    k, alpha = sympy.symbols("k alpha")
    matrix = sympy.Matrix([[sympy.sqrt(2) * k**-2, sympy.I / 3], [sympy.exp(-alpha) - sympy.pi, sympy.atan(k) ** 2]])
    for show in [str, repr, sympy.mathematica_code, sympy.octave_code, sympy.julia_code]:
        (tmp_path / "a").write_text(show(matrix))
        reads(tmp_path / "a", "[[sqrt(2)/k^2, I/3], [exp(-alpha) - pi, atan(k)^2]]")


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)


def test_xlsx(reads, tmp_path):
    labelled = [["Two bands"], [], ["state", "E (eV)", "P (eV nm)"], ["spin up", 1.234, "k^2"], ["spin down", 1e-7, -2]]
    workbook(tmp_path / "a.xlsx", H=(WHOLE / 8).tolist(), Bands=labelled)
    reads(tmp_path / "a.xlsx", WHOLE / 8, ', name="H"')
    reads(tmp_path / "a.xlsx", "[[1.234, k^2], [1e-7, -2]]", ', name="Bands"')


@pytest.mark.parametrize(
    ("name", "write", "cause"),
    [
        ("a.npy", lambda path: np.save(path, np.array([[1, np.nan]])), "row 1, column 2 is NaN"),
        ("a.npy", lambda path: np.save(path, np.array([[Fraction(1)]])), "pickled"),
        ("a.npy", lambda path: np.save(path, np.zeros(2, "f8,i4")), "records"),
        ("a.pkl", lambda path: path.write_bytes(pickle.dumps(REAL)), "pickled"),
        ("a.npz", lambda path: np.savez_compressed(path, np.zeros((3000, 3000))), "limits(file="),
        ("a.npz", lambda path: scipy.sparse.save_npz(path, scipy.sparse.coo_array((10**8, 10**8))), "limits(entries="),
        ("a.mat", lambda path: scipy.io.savemat(path, {"A": REAL, "B": REAL}), '"A", "B"'),
        ("a.txt", lambda path: path.write_text(str(np.eye(100))), "left out"),
        ("a.txt", lambda path: path.write_text(repr(np.eye(100))), "left out"),
        ("a.xlsx", lambda path: workbook(path, H=[[1, datetime.date(2020, 1, 2)]]), "date"),
        ("a.xlsx", lambda path: workbook(path, H=[[1, "=A1*2"]]), "no value yet"),
        ("a.xlsx", lambda path: workbook(path, H=[[1, 2], [3]]), "is empty"),
    ],
)
def test_refused(laurent, tmp_path, name, write, cause):
    write(tmp_path / name)
    assert cause in laurent("eval", f'read_matrix("{name}")', cwd=tmp_path, status=1).stderr


@pytest.mark.parametrize("array", [REAL, COMPLEX, WHOLE, REAL[:1], COMPLEX[:, :1], WHOLE[:1, :1], np.eye(20) / 8])
def test_others_read_what_is_written(laurent, tmp_path, array):
    code = f'A = {typed(array)}; for f in ["a.npy", "a.mtx", "a.csv"] {{ write_matrix(f, A) }}'
    done = laurent("eval", code, cwd=tmp_path)
    assert done.stdout + done.stderr == ""
    assert np.load(tmp_path / "a.npy").dtype == array.dtype
    assert np.array_equal(np.load(tmp_path / "a.npy"), array)
    assert np.array_equal(scipy.sparse.coo_array(scipy.io.mmread(tmp_path / "a.mtx")).toarray(), array)
    assert np.array_equal(np.loadtxt(tmp_path / "a.csv", array.dtype, delimiter=",", ndmin=2), array)


def test_written_constants(laurent, tmp_path):
    laurent("eval", 'for f in ["a.npy", "a.m"] { write_matrix(f, [[1/3, sqrt(2)], [I*pi, 0]]) }', cwd=tmp_path)
    assert np.load(tmp_path / "a.npy").tolist() == [[1 / 3, np.sqrt(2)], [1j * np.pi, 0]]
    exact = sympy.Matrix([[sympy.Rational(1, 3), sympy.sqrt(2)], [sympy.I * sympy.pi, 0]])
    assert sympy.Matrix(parse_mathematica((tmp_path / "a.m").read_text())) == exact


@pytest.mark.parametrize(
    "k", ["0, 0, 0", "1/2, 1/3, 1/4", "0.123, -0.05, 0.37", "1/7, 1/11, 1/13", "t, 0.1 - 2*t, t/sqrt(3)"]
)
def test_wannier(laurent, tmp_path, k):
    random = np.random.default_rng(2)
    cells = np.array([(x, y, z) for x in range(-1, 2) for y in range(-1, 2) for z in range(-1, 2)])
    weights = random.integers(1, 7, len(cells))
    hoppings = random.normal(size=(len(cells), 3, 3, 2)).round(6)
    lines = ["random", "3", "27", " ".join(map(str, weights[:15])), " ".join(map(str, weights[15:]))]
    for cell, matrix in zip(cells, hoppings, strict=True):
        for n, m in np.ndindex(3, 3):
            lines.append("".join(f"{i:5}" for i in [*cell, m + 1, n + 1]) + "".join(f"{x:12.6f}" for x in matrix[m, n]))
    (tmp_path / "a_hr.dat").write_text("\n".join(lines) + "\n")
    laurent("eval", f'write_matrix("h.npy", subs(read_wannier("a_hr.dat", [{k}]), t=1/5))', cwd=tmp_path)
    point = np.array(sympy.Matrix(sympy.sympify(k)).subs("t", 0.2), float).ravel()
    expected = np.tensordot(np.exp(2j * np.pi * cells @ point) / weights, hoppings @ [1, 1j], 1)
    assert np.allclose(np.load(tmp_path / "h.npy"), expected, rtol=0, atol=1e-12)


def test_tight_binding_example(laurent, tmp_path):
    """At Gamma each of s and p splits into a bonding and an antibonding level."""
    file = (ROOT / "notebooks" / "tight_binding_hr.dat").as_posix()
    laurent("eval", f'write_matrix("h.npy", read_wannier("{file}", [0, 0, 0]))', cwd=tmp_path)
    s = np.linalg.eigvalsh([[-8.0, -6.4], [-6.4, -2.6]])
    p = np.linalg.eigvalsh([[1.0, 2.0], [2.0, 3.6]])
    assert np.allclose(np.linalg.eigvalsh(np.load(tmp_path / "h.npy")), np.sort([*s, *p, *p, *p]))
