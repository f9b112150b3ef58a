"""A user's session in real JupyterLab, in Chromium."""

import jupytext
import nbformat
from playwright.sync_api import expect

from lab import run_all, scroll_to, wait_for_counts
from support import ENDLESS, KANE, outputs, read_notebook, write_notebook


def first_cell_with(notebook, mime):
    shows = [any(mime in o.get("data", {}) for o in cell.get("outputs", [])) for cell in notebook.cells]
    return shows.index(True)


def test_run_all_typesets_the_kane_worksheet(open_notebook, folder, laurent):
    path, stored = folder / KANE.name, read_notebook(KANE)
    cleared = read_notebook(KANE)
    cells = [cell for cell in cleared.cells if cell.cell_type == "code"]
    for cell in cells:
        cell.outputs, cell.execution_count = [], None
    nbformat.write(cleared, path)

    page = open_notebook(path)
    expect(page.locator(".jp-CodeCell .cm-line span").first).to_be_attached()  # highlighting
    run_all(page)
    wait_for_counts(page, list(range(1, len(cells) + 1)))
    scroll_to(page, first_cell_with(stored, "text/latex"))
    expect(page.locator(".jp-OutputArea-output mjx-container mjx-msup").first).to_be_attached()
    scroll_to(page, first_cell_with(stored, "image/png"))
    picture = page.locator(".jp-OutputArea-output img").first
    expect(picture).to_be_in_viewport()
    assert picture.evaluate("image => image.naturalWidth") > 100
    expect(page.locator("mjx-merror")).to_have_count(0)

    page.evaluate("jupyterapp.shell.currentWidget.context.save()")
    laurent("run", path, "--check")


def test_progress_interrupt_and_stop_on_error(open_notebook, folder):
    path = write_notebook(folder / "slow.ipynb", f"6*7\n{ENDLESS}", "1 + 1")
    page = open_notebook(path)
    run_all(page)
    progress = page.locator(".jp-OutputArea-output", has_text=" s)")
    expect(progress).to_be_visible()
    page.locator('.jp-Toolbar [data-command="notebook:interrupt-kernel"]').click()
    expect(page.locator(".jp-OutputArea-output", has_text="interrupted")).to_be_visible()
    expect(progress).to_have_count(0)
    expect(page.get_by_text("Laurent | Idle")).to_be_visible()
    page.evaluate("jupyterapp.shell.currentWidget.context.save()")
    assert [o.output_type for o in outputs(read_notebook(path))] == ["execute_result", "error"]


def test_run_all_leaves_the_cells_after_an_error_blank(open_notebook, folder):
    path = write_notebook(folder / "error.ipynb", "a = 1", "1/0", "a = 3", "a")
    page = open_notebook(path)
    run_all(page)
    expect(page.locator(".jp-OutputArea-output", has_text="division by zero")).to_be_visible()
    expect(page.locator(".jp-InputPrompt")).to_have_text(["[1]:", "[2]:", "[ ]:", "[ ]:"])
    wait_for_counts(page, [1, 2, None, None])
    page.evaluate("jupyterapp.shell.currentWidget.context.save()")
    saved = read_notebook(path)
    assert [o.output_type for o in outputs(saved)] == ["error"]
    assert len(jupytext.reads(jupytext.writes(saved, "md"), "md").cells) == 4


def test_highlighting_knows_comments_strings_and_primes(open_notebook, folder):
    page = open_notebook(write_notebook(folder / "colours.ipynb", "#= a\nif y'' { f(\"$(b #\", 1..2) } # c"))
    expect(page.locator(".jp-CodeCell .cm-line > span:not(.cm-matchingBracket)")).to_have_text(
        ["#= a", "if", "f", '"$(b #"', "1", "..", "2", "# c"]
    )


def test_the_manual_opens_from_the_help_menu_and_the_tour(open_notebook, folder):
    page = open_notebook(folder / "tour.ipynb")

    def opens_manual(link):
        with page.context.expect_page() as opened:
            link.click()
        expect(opened.value.get_by_role("heading", name="The language", exact=True)).to_be_visible()
        opened.value.close()

    page.get_by_role("menuitem", name="Help", exact=True).click()
    opens_manual(page.locator(".lm-Menu").get_by_text("Laurent Manual"))
    scroll_to(page, len(read_notebook(folder / "tour.ipynb").cells) - 1)
    opens_manual(page.get_by_role("link", name="The manual"))
