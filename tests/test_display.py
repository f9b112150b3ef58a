"""Results that are hard to show, in real JupyterLab: each is typeset, legible in both themes, and fits the page."""

from collections.abc import Callable, Iterator
from pathlib import Path

import nbformat
import pytest
from playwright.sync_api import Locator, Page, expect

from lab import run_all, scroll_to, wait_for_counts
from support import code, write_notebook

PARAGRAPHS = Path(__file__).with_name("display.lau").read_text("utf-8").split("\n\n")[1:]
INPUTS = {text.split()[1]: text for text in PARAGRAPHS}  # each starts with a comment that names it
ERRORS = {"wrong_parameter": "give U and at=inf", "wrong_place": "as in overlap=S"}
FIGURES = {"labels"}
THEMES = ["Dark", "Light"]

SHOWCASE = [
    "H = [[Eg + A*k^2, sqrt(2/3)*P*k, P*k/sqrt(3)], [sqrt(2/3)*P*k, 0, 0], [P*k/sqrt(3), 0, -Δ]]\n"
    "conduction = eigen(H, k, order=2).values[3]\n"
    "subs(conduction, P^2 == Ep)",
    "GaAs = subs(H, Eg=1.519, Δ=0.341, P=10.49, A=3.81)    # in eV and Å\n"
    "bands = eigen(GaAs, k, order=4).values\n"
    "bands",
    'plot(bands, k, -0.06, 0.06, xlabel="k (Å⁻¹)", ylabel="E (eV)", legend=["split-off", "light holes", "conduction"])',
    'q = boson("q")\n'
    "effective([[ω*number(q) + ωq/2, g*(q + dagger(q))], [g*(q + dagger(q)), ω*number(q) - ωq/2]], g).H[1, 1]",
    "inverse([[E - ε1, -t, -s], [-t, E - ε2, -t], [-s, -t, E - ε3]])",
]


def set_theme(page: Page, theme: str) -> None:
    name = f"JupyterLab {theme}"
    page.evaluate("theme => jupyterapp.commands.execute('apputils:change-theme', {theme})", name)
    expect(page.locator("body")).to_have_attribute("data-jp-theme-name", name)
    expect(page.locator("#jupyterlab-splash")).to_have_count(0)


@pytest.fixture(scope="module")
def page(open_notebook: Callable[[Path], Page], folder: Path) -> Iterator[Page]:
    cells = [code(f"reset()\n{text}", "raises-exception") for text in INPUTS.values()]
    page = open_notebook(write_notebook(folder / "display.ipynb", *cells))
    run_all(page)
    wait_for_counts(page, list(range(1, len(cells) + 1)))
    yield page
    set_theme(page, "Light")  # the setting outlives the page


@pytest.fixture(scope="module", params=THEMES)
def theme(request: pytest.FixtureRequest, page: Page) -> str:
    set_theme(page, request.param)
    return str(request.param)


def brightness(element: Locator, colour: str) -> float:
    """The mean of red, green and blue in a colour of the element's style, from 0 to 255."""
    channels = element.evaluate("(e, name) => getComputedStyle(e)[name].match(/[0-9.]+/g).slice(0, 3)", colour)
    return sum(map(float, channels)) / 3


@pytest.mark.parametrize("name", INPUTS)
def test_result_fits_the_page(page: Page, theme: str, name: str, pytestconfig: pytest.Config) -> None:
    place = list(INPUTS).index(name)
    scroll_to(page, place)
    area = page.locator(f'.jp-Cell[data-windowed-list-index="{place}"] .jp-OutputArea')
    if name in ERRORS:
        expect(area).to_contain_text(ERRORS[name])
    elif name in FIGURES:
        expect(area.locator("img")).to_be_visible()
    else:
        formula = area.locator("mjx-container > mjx-math")
        expect(formula).to_be_visible()
        expect(area.locator("mjx-merror")).to_have_count(0)
        assert "\\" not in area.inner_text(), "a macro is not known"
        assert abs(brightness(formula, "color") - brightness(page.locator(".jp-Notebook"), "backgroundColor")) > 150
    page.evaluate("document.fonts.ready")
    if pictures := pytestconfig.getoption("--pictures"):
        area.screenshot(path=Path(pictures, f"{name}-{theme.lower()}.png"))
    excess = area.locator(".jp-OutputArea-output").evaluate_all(
        """outputs => outputs.flatMap(output => [...output.querySelectorAll("mjx-math, img, pre")].map(
               shown => shown.getBoundingClientRect().right - output.getBoundingClientRect().right))"""
    )
    assert excess and max(excess) <= 0


def test_showcase(open_notebook: Callable[[Path], Page], folder: Path, pytestconfig: pytest.Config) -> None:
    title = nbformat.v4.new_markdown_cell("## Bands, a dispersive shift and a Green's function")
    page = open_notebook(write_notebook(folder / "bands.ipynb", title, *SHOWCASE))
    set_theme(page, "Light")
    run_all(page)
    wait_for_counts(page, list(range(1, len(SHOWCASE) + 1)))
    expect(page.locator(".jp-OutputArea-output mjx-container")).to_have_count(len(SHOWCASE) - 1)
    expect(page.locator(".jp-OutputArea-output img")).to_have_count(1)
    expect(page.locator("mjx-merror")).to_have_count(0)
    if file := pytestconfig.getoption("--screenshot"):
        page.evaluate("jupyterapp.shell.currentWidget.context.save()")
        scroll_to(page, 0)
        page.mouse.move(0, 0)
        page.wait_for_timeout(4000)  # for the fonts, and the note that the file was saved
        page.screenshot(path=file)
