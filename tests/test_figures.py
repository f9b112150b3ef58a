"""Saved figures, as other programs read them."""

from pathlib import Path
from xml.etree import ElementTree

import pypdf
import pytest
from playwright.sync_api import sync_playwright

from support import BINARY, require, run

TITLE = r"</text> &amp; (a\b) {nb} 50% $5 Å⁻¹ ⟨ψ⟩ Энергия"
SVG = "{http://www.w3.org/2000/svg}"


def test_labels_are_text_in_pdf_and_svg(tmp_path: Path) -> None:
    figure = f'p = plot(k_x^2, k_x, 0, 1, title="{TITLE}", ylabel="energy")'
    run(BINARY, "eval", f'{figure}; save_figure("p.pdf", p, width=7); save_figure("p.svg", p)', cwd=tmp_path)

    (page,) = pypdf.PdfReader(tmp_path / "p.pdf", strict=True).pages
    assert (page.mediabox.width, page.mediabox.height) == pytest.approx((7 * 72, 7 * 48))
    text = page.extract_text().replace(" ", "")
    assert TITLE.replace(" ", "") in text and "energy" in text
    assert not page.images

    texts = {"".join(t.itertext()): t for t in ElementTree.parse(tmp_path / "p.svg").iter(SVG + "text")}
    assert TITLE in texts
    letter, subscript = texts["kx"]
    assert float(subscript.attrib["y"]) > float(letter.attrib["y"])


@pytest.mark.parametrize(
    "curve",
    [
        'plot(x^-3, x, 10^-6, 10^6, xscale="log", yscale="log")',
        'plot(exp(-x), x, 0, 500, yscale="log")',
        'plot(log(x), x, 10^-9, 1) + plot_points([[1, 0]], xscale="log")',
    ],
)
def test_laws_are_straight_on_their_axes(tmp_path: Path, curve: str) -> None:
    run(BINARY, "eval", f'save_figure("p.svg", {curve})', cwd=tmp_path)
    lines = [line.attrib["points"].split() for line in ElementTree.parse(tmp_path / "p.svg").iter(SVG + "polyline")]
    points = [complex(*map(float, point.split(","))) for point in max(lines, key=len)]
    chord = points[-1] - points[0]
    assert abs(chord.real) > 300 and abs(chord.imag) > 200
    assert max(abs(((point - points[0]) / chord).imag) for point in points) < 1e-4
    assert max(abs(q - p) for p, q in zip(points, points[1:], strict=False)) < 5  # it is sampled along the axis


def test_a_browser_takes_the_fonts_of_an_svg(tmp_path: Path) -> None:
    figure = r'plot(x, x, 0, 1, title="Å⁻¹ ⟨ψ⟩ $\mathbf{k}\boldsymbol{\sigma}\vec{n}\mathcal{H}$")'
    run(BINARY, "eval", f'save_figure("p.svg", {figure})', cwd=tmp_path)
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=require("chromium", "chromium")).new_page()
        page.goto((tmp_path / "p.svg").as_uri())
        states = page.evaluate("document.fonts.ready.then(fonts => [...fonts].map(font => font.status))")
    assert len(states) >= 5 and set(states) == {"loaded"}
