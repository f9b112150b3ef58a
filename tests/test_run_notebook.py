"""laurent run NB.ipynb."""

import json
import os

import nbformat
import pytest

from support import KANE, code, outputs, plain, read_notebook, write_notebook


@pytest.fixture
def source(tmp_path):
    return tmp_path / "in.ipynb"


@pytest.fixture
def result(tmp_path):
    return tmp_path / "out.ipynb"


def test_output_is_valid_and_keeps_what_it_does_not_know(laurent, source, result):
    prose = nbformat.v4.new_markdown_cell("# λ <b>", attachments={"a.png": {"image/png": "AAAA"}})
    cell = code("print(1); print(2); x/2; plot(x, x, 0, 1)", "mine")
    cell.metadata["slides"] = {"z": [1.5, None], "big": 10**30}
    write_notebook(source, prose, nbformat.v4.new_raw_cell("raw"), code(" \n"), "a = 1", cell, "a/3")
    before = json.loads(source.read_text())
    before["metadata"]["authors"] = [{"name": "A"}]
    source.write_text(json.dumps(before))

    assert laurent("run", source, "-o", result).stdout == ""
    after = json.loads(result.read_text())
    nbformat.validate(after)
    assert after["cells"][:3] == before["cells"][:3]
    assert after["cells"][4]["metadata"] == before["cells"][4]["metadata"]
    assert after["metadata"]["authors"] == before["metadata"]["authors"]
    assert [c["execution_count"] for c in after["cells"][2:]] == [None, 1, 2, 3]
    notebook = read_notebook(result)
    assert [o.output_type for o in outputs(notebook)] == ["stream", "display_data", "execute_result"]
    assert plain(notebook)[::2] == ["1\n2\n", "1/3"]
    assert nbformat.writes(notebook) + "\n" == result.read_text()  # saving it in Jupyter changes nothing


def test_without_an_output_file_results_are_printed(laurent, source):
    before = write_notebook(source, "a = 2", "a^10").read_bytes()
    assert laurent("run", source).stdout == "1024\n"
    assert source.read_bytes() == before


def test_same_bytes_on_any_number_of_cores(laurent, tmp_path):
    files = [tmp_path / f"{cores}.ipynb" for cores in (1, 2, 7)]
    for file in files:
        laurent("run", KANE, "-o", file, env={**os.environ, "GOMAXPROCS": file.stem})
    assert len({file.read_bytes() for file in files}) == 1


def test_check_names_each_cell_that_differs(laurent, source):
    write_notebook(source, "a = 2", "a + 1", "5", "print(a)")
    assert "stored: nothing" in laurent("run", source, "--check", status=1).stderr
    laurent("run", source, "-o", source)
    assert laurent("run", "--check", source).stdout == ""

    source.write_text(source.read_text().replace("a = 2", "a = 3"))
    before = source.read_bytes()
    report = laurent("run", source, "--check", "-o", source, status=1).stderr
    assert [line.split(": ")[1] for line in report.splitlines() if "differs" in line] == ["cell 2", "cell 4"]
    assert source.read_bytes() == before


def test_a_failure_never_damages_the_input(laurent, source, result, tmp_path):
    stale = code("2")
    stale.outputs = [nbformat.v4.new_output("stream", text="stale")]
    before = write_notebook(source, "1", "\n1/0", stale).read_bytes()
    assert f"{source}: cell 2:2:" in laurent("run", source, "-o", source, status=1).stderr
    assert source.read_bytes() == before

    laurent("run", source, "-o", result, status=1)
    failed = read_notebook(result)
    nbformat.validate(failed)
    assert [o.output_type for o in outputs(failed)] == ["execute_result", "error"]
    assert "cannot write" in laurent("run", source, "-o", tmp_path / "no" / "out.ipynb", status=1).stderr
    assert sorted(tmp_path.iterdir()) == [source, result]


def test_tags_allow_an_error_or_skip_a_cell(laurent, source):
    write_notebook(source, code("1/0", "raises-exception"), code("a = 1", "skip-execution"), "a")
    laurent("run", source, "-o", source)
    error, value = plain(read_notebook(source))
    assert "division by zero" in error and value == "a"
    laurent("run", source, "--check")


def test_set_follows_the_defaults_and_replaces_earlier_values(laurent, source, result):
    write_notebook(source, code("a = 1; b = 1", "parameters"), "[a, b]")
    laurent("run", source, "--set", "a=1/3", "--set", "b = x^2", "-o", result)
    assert plain(read_notebook(result)) == ["[1/3, x^2]"]
    laurent("run", result, "--set", "b=0.5", "-o", result)
    notebook = read_notebook(result)
    nbformat.validate(notebook)
    assert plain(notebook) == ["[1, 1/2]"]
    assert [c.metadata.get("tags") for c in notebook.cells] == [["parameters"], ["injected-parameters"], None]


def test_set_without_defaults_is_never_undone_in_silence(laurent, source):
    write_notebook(source, "b = 2; c = 3\ntruncate(series(a*b, x,\n     order=1))")
    assert laurent("run", source, "--set", "a=5", "--set", "order=2").stdout == "10\n"
    for name in "bc":
        assert '"parameters"' in laurent("run", source, "--set", f"{name}=5", status=1).stderr


def test_paths_start_at_the_notebook(laurent, source, tmp_path):
    (tmp_path / "model.lau").write_text("a = 7")
    assert laurent("run", write_notebook(source, 'load("model.lau")', "a"), cwd="/").stdout == "7\n"


def test_windows_files_read_the_same(laurent, source):
    laurent("run", write_notebook(source, "λ = [1,\r\n2]\r\n\r\nprint(λ)\r\n"), "-o", source)
    source.write_bytes(b"\xef\xbb\xbf\r\n" + source.read_bytes().replace(b"\n", b"\r\n\r\n"))
    laurent("run", source, "--check")
    assert laurent("run", source).stdout == "[1, 2]\n"


def test_refusals_name_the_cause(laurent, source):
    write_notebook(source, "1 #" + "x" * 5000)
    small = {**os.environ, "LAURENT_SIZE_LIMIT": "5000"}
    assert "LAURENT_SIZE_LIMIT" in laurent("run", source, env=small, status=1).stderr
    source.write_text(source.read_text().replace('"laurent"', '"python3"'))
    assert 'for the kernel "python3"' in laurent("run", source, status=1).stderr
