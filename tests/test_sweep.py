"""Sweeps from Python, and %%laurent."""

import contextlib
import os
import signal
import threading
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from fractions import Fraction

import nbclient
import nbformat
import psutil
import pytest
import sympy
from distributed import Client, LocalCluster

import laurent
from support import ENDLESS, ROOT, code, outputs, plain, read_notebook, write_notebook

GAPS = [{"gap": Fraction(i, 3)} for i in range(1, 13)]
LEVEL = "coeff(eigen([[gap, k], [k, 0]], k).values[2], k, 2)"
CURVATURES = [1 / point["gap"] for point in GAPS]


@pytest.fixture(autouse=True)
def importable(monkeypatch):
    """Lets workers and kernels find the package."""
    monkeypatch.setenv("PYTHONPATH", str(ROOT / "install" / "python"))


class Counting(ThreadPoolExecutor):
    count = 0

    def submit(self, *args):
        self.count += 1
        return super().submit(*args)


def is_pipe(process):
    with contextlib.suppress(psutil.Error):
        return process.cmdline()[1:] == ["pipe"]


def test_code_scripts_and_notebooks(tmp_path):
    (tmp_path / "model.lau").write_text(f"level = {LEVEL}", encoding="utf-8")
    (tmp_path / "script.lau").write_text('# λ\nload("model.lau")\nlevel', encoding="utf-16")
    cells = [code("gap = 100", "parameters"), code("1/0", "raises-exception"), LEVEL, code("7", "skip-execution")]
    notebook = write_notebook(tmp_path / "model.ipynb", *cells)
    for job in [LEVEL, tmp_path / "script.lau", str(notebook)]:
        assert laurent.sweep(job, iter(GAPS)) == CURVATURES
    assert laurent.sweep(LEVEL, []) == []
    assert not [child for child in psutil.Process().children() if is_pipe(child)]


def test_each_point_has_a_clean_workspace_in_a_reused_process():
    with ThreadPoolExecutor(1) as executor:
        results = laurent.sweep("a = a + 1; assume(b > 0); [a, b]", [{"a": 1}, {}], executor=executor)
        assert len([child for child in psutil.Process().children() if is_pipe(child)]) == 1
    assert results == [[2, sympy.Symbol("b")], [sympy.Symbol("a") + 1, sympy.Symbol("b")]]


def test_results_have_the_users_symbols_and_whole_records():
    m = sympy.Symbol("m", positive=True)
    with ProcessPoolExecutor(1) as executor:
        (r,) = laurent.sweep("eigen([[gap, k], [k, 0]], k)", [{"gap": m}], executor=executor)
    assert r.values[1].removeO() == m + sympy.Symbol("k") ** 2 / m and len(r.vectors) == 2


def test_a_failed_point_keeps_the_others_and_a_rerun_does_only_the_rest(tmp_path):
    points = [{"n": 1}, {"n": 0}, {"n": 4}]
    with pytest.warns(laurent.Note, match="1 of 3 points failed.*index 1"):
        first, failure, last = laurent.sweep("1/n", points, store=tmp_path)
    assert (first, last) == (1, Fraction(1, 4)) and (failure.line, failure.column) == (1, 2)
    with (tmp_path / "points.jsonl").open("a") as file:
        file.write('\n{"key": "cut sh')
    for job, expected, count in [("1/n", [0.5, 0.25, 1], 1), ("1/n", [0.5, 0.25, 1], 0), ("4/n", [2, 1, 4], 3)]:
        with Counting(2) as executor:
            assert laurent.sweep(job, [{"n": 2}, {"n": 4}, {"n": 1}], executor=executor, store=tmp_path) == expected
        assert executor.count == count


def test_code_that_would_undo_a_parameter_is_refused():
    with pytest.warns(laurent.Note, match="would undo"):
        laurent.sweep("gap = 1; gap", GAPS[:1])


def test_ctrl_c_stops_a_sweep_and_keeps_what_finished(tmp_path):
    job, points = f"if slow {{ {ENDLESS} }}\nm", [{"slow": i > 1, "m": i} for i in range(9)]

    def interrupt():
        while not (tmp_path / "points.jsonl").exists() or (tmp_path / "points.jsonl").read_text().count("key") < 2:
            time.sleep(0.05)
        os.kill(os.getpid(), signal.SIGINT)

    threading.Thread(target=interrupt, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        laurent.sweep(job, points, store=tmp_path)
    with Counting(1) as executor:
        assert laurent.sweep(job, points[:2], store=tmp_path, executor=executor) == [0, 1] and executor.count == 0


def test_a_process_that_dies_loses_one_point():
    def end_the_slow_one():
        while not (busy := [c for c in psutil.Process().children() if is_pipe(c) and c.cpu_times().user > 1]):
            time.sleep(0.05)
        busy[0].kill()

    threading.Thread(target=end_the_slow_one, daemon=True).start()
    with pytest.warns(laurent.Note, match="1 of 30 points failed.*signal 9"):
        results = laurent.sweep(f"if m == 3 {{ {ENDLESS} }}\nm", [{"m": m} for m in range(30)])
    assert results[:3] + results[4:] == [m for m in range(30) if m != 3]


def test_progress(monkeypatch, capsys):
    monkeypatch.setattr("laurent._sweep.Progress.PERIOD", 0)
    laurent.sweep(LEVEL, GAPS)
    assert "\rsweep: 5 of 12 points" in capsys.readouterr().err


def test_a_dask_cluster_loses_a_worker_and_no_point(tmp_path):
    job = f"for i in 1..200000 {{ j = i^2 }}\n{LEVEL}"
    points = [{"gap": i} for i in range(1, 41)]
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with (
        LocalCluster(**options, scheduler_kwargs={"dashboard_address": "127.0.0.1:0"}) as cluster,
        Client(cluster) as client,
    ):
        victim = min(client.run(os.getpid).values())
        finished_by_then = []

        def end_a_worker():
            while not (done := (tmp_path / "points.jsonl").exists() and (tmp_path / "points.jsonl").read_text()):
                time.sleep(0.005)
            os.kill(victim, signal.SIGKILL)
            finished_by_then.append(done.count("key"))

        threading.Thread(target=end_a_worker, daemon=True).start()
        results = laurent.sweep(job, points, executor=client.get_executor(), store=tmp_path)
    assert results == [Fraction(1, i) for i in range(1, 41)] and 0 < finished_by_then[0] < 40


def run_in_ipython(notebook, folder):
    return nbclient.execute(notebook, cwd=folder, kernel_name="python3", timeout=300, allow_errors=True)


def test_the_magic_shows_what_the_kernel_shows(tmp_path):
    laurent_cells = "r = eigen(H, k)\nr.values\nplot(r.values, k, 0, 1)"
    cells = [
        "%load_ext laurent\nimport sympy\nk = sympy.Symbol('k', real=True)\nH = sympy.Matrix([[1, k], [k, -1]])",
        f"%%laurent -i H -o r\n{laurent_cells}",
        "%%laurent -o a, b\na = 1; b = det(H)",
        "print(r.values[1].removeO().subs(k, 2), a, b)",
        "%%laurent\n1 +* 2",
    ]
    shown = outputs(run_in_ipython(nbformat.v4.new_notebook(cells=list(map(code, cells))), tmp_path))
    own = write_notebook(tmp_path / "own.ipynb", "H = [[1, k], [k, -1]]\n" + laurent_cells)
    expected = outputs(nbclient.execute(read_notebook(own)))
    assert [dict(o.data, **{"image/png": o.data.get("image/png", "").strip()}) for o in shown[:2]] == [
        dict(o.data, **{"image/png": o.data.get("image/png", "").strip()}) for o in expected
    ]
    assert shown[2].text == "3 1 -k**2 - 1\n" and shown[3].traceback[0].startswith("cell:2:4: ")


def test_the_python_notebook_reproduces():
    path = ROOT / "notebooks" / "python" / "sympy_model.ipynb"
    again = run_in_ipython(read_notebook(path), path.parent)
    assert plain(again) == plain(read_notebook(path)) and "error" not in [o.output_type for o in outputs(again)]
    assert any("image/png" in o.get("data", {}) for o in outputs(again))
