"""Pictures of a row, of the growth of u(n), and of the denominator's roots. They use floats, and decide nothing."""

import io
import re
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from math import cos, pi, sin
from typing import Any

from ..model.numbers import Number, brief
from ..model.polynomial import Value, numbers_only
from ..model.problem import Problem
from ..model.typeset import latex_name
from .conversions import optional
from .echo import definitions_latex, product_latex, product_text, sum_latex, sum_text
from .mosaics import Cells, paint, size_of

ENDINGS = ("png", "svg", "pdf")
MAX_PLOTTED_DEGREE = 1200
_WIDEST_LINEAR = 4  # powers of ten between the coefficients of a series, for a linear axis
_FLOAT_DIGITS = 250
_INK, _ACCENT = "#1f4e79", "#c0392b"


class Picture:
    """Panels side by side, under the product and, if `asked`, the question."""

    def __init__(self, problem: Problem, asked: bool) -> None:
        optional("matplotlib", "plot")
        self.figure = optional("matplotlib.figure", "plot").Figure(layout="constrained")
        self.problem, self.asked = problem, asked

    def _panel(self, title: str, across: str, up: str) -> Any:
        axes = self.figure.add_subplot(label=title)
        axes.set(xlabel=across, ylabel=up)
        axes.set_title(title, fontsize=10)
        axes.spines[["top", "right"]].set_visible(False)
        return axes

    def row(self, title: str, entry: str, entries: Sequence[Value], start: int, modulus: int | None) -> None:
        self._points(title, "k", entry, numbers_only(entries), start, modulus)

    def series(self, terms: Sequence[Value], modulus: int | None, are_coefficients: bool) -> None:
        """Draws the terms. Unless they `are_coefficients`, they are the u(n), each from a series of its own."""
        title, index, name = ("the series", "k", "a(k)") if are_coefficients else ("the terms", "n", "u(n)")
        numbers = numbers_only(terms)
        sizes = sorted(size_of(value) for value in numbers if value)
        if not modulus and sizes and sizes[-1] - sizes[0] > _WIDEST_LINEAR:
            self._logarithmic(title, index, name, list(enumerate(numbers)), _point_size(len(numbers)))
        else:
            self._points(title, index, name, numbers, 0, modulus)

    def _points(
        self, title: str, index: str, entry: str, numbers: Sequence[Number], start: int, modulus: int | None
    ) -> None:
        size, sizes = _point_size(len(numbers)), sorted(size_of(value) for value in numbers if value)
        digits = int(sizes[-1]) if sizes and abs(sizes[-1]) >= 100 else 0
        heights = [float(v / 10**digits if digits >= 0 else v * 10**-digits) for v in numbers]
        label = f"${entry} / 10^{{{digits}}}$" if digits else f"${entry}$"
        if modulus:
            title, label = f"{title}, modulo {brief(modulus)}", f"{label} mod {brief(modulus)}"
        axes = self._panel(title, f"${index}$", label)
        axes.locator_params("both" if modulus else "x", integer=True)
        axes.scatter(
            range(start, start + len(heights)), heights, s=size, color=_INK, linewidths=0, rasterized=size < 1
        )

    def _logarithmic(
        self, title: str, index: str, name: str, points: Sequence[tuple[int, Number]], size: float
    ) -> None:
        """Zeros are left out, and the colour tells the sign. Beyond the floats, the axis has the logarithms."""
        heights = [(at, size_of(value), value < 0) for at, value in points if value]
        fits = all(abs(height) < _FLOAT_DIGITS for _, height, _ in heights)
        axes = self._panel(title, f"${index}$", f"$|{name}|$" if fits else rf"$\log_{{10}} |{name}|$")
        axes.set_yscale("log" if fits and heights else "linear")
        axes.xaxis.get_major_locator().set_params(integer=True)
        for is_negative, colour in ((False, _INK), (True, _ACCENT)):
            chosen = [
                (at, 10**height if fits else height)
                for at, height, is_below_zero in heights
                if is_below_zero == is_negative
            ]
            if chosen:
                label = f"${name} {'<' if is_negative else '>'} 0$"
                axes.scatter(*zip(*chosen, strict=True), s=size, color=colour, linewidths=0, label=label)
        if any(is_negative for _, _, is_negative in heights):
            _legend(axes, markerscale=(20 / size) ** 0.5)

    def triangle(self, n: int, cells: Cells) -> None:
        axes = self._panel(
            f"rows 0 to {n}, modulo {brief(cells.modulus or 1)}", "$k$, from the middle of its row", "$n$"
        )
        self._cells(axes, cells, "auto")

    def grid(self, title: str, cells: Cells) -> None:
        across, up = (f"exponent of ${latex_name(name)}$" for name in self.problem.vars)
        title += f", modulo {brief(cells.modulus)}" if cells.modulus else ""
        title += f": {sum(map(sum, cells.counted)):,} cells are counted" if cells.counted else ""
        self._cells(self._panel(title, across, up), cells, "equal")

    def _cells(self, axes: Any, cells: Cells, aspect: str) -> None:
        axes.locator_params(integer=True)
        if handles := paint(axes, cells, aspect):
            _legend(axes, handles=handles)

    def growth(self, terms: Sequence[Value | None]) -> None:
        numbers = numbers_only(term or 0 for term in terms)
        self._logarithmic("growth of $u(n)$", "n", "u(n)", list(enumerate(numbers)), 15)

    def roots(self, roots: Sequence[complex]) -> None:
        """Draws the roots, which must ascend in size."""
        edge = 1.15 * max(1.0, abs(roots[len(roots) * 2 // 3 if len(roots) > 30 else -1]) if roots else 0)
        beyond = sum(max(abs(root.real), abs(root.imag)) > edge for root in roots)
        shown = f" ({len(roots) - beyond} of {len(roots)} shown)" if beyond else ""
        axes = self._panel(f"roots of the denominator{shown}", "real part", "imaginary part")
        angles = [pi * j / 100 for j in range(201)]
        axes.plot(
            list(map(cos, angles)), list(map(sin, angles)), color="0.75", linewidth=0.8, label="unit circle"
        )
        axes.plot(
            [z.real for z in roots], [z.imag for z in roots], ".", color=_INK, markersize=4, label="root"
        )
        for root in roots[:1]:
            axes.plot([root.real], [root.imag], "o", color=_ACCENT, markersize=5, label="nearest to 0")
        axes.set(xlim=(-edge, edge), ylim=(-edge, edge), aspect="equal")
        _legend(axes)

    def finished(self) -> Any:
        """Return the figure, which a notebook shows without pyplot."""
        panels, problem = len(self.figure.axes), self.problem
        for axes, place in zip(self.figure.axes, self.figure.add_gridspec(1, panels), strict=True):
            axes.set_subplotspec(place)
        self.figure.set_size_inches(max(7.0, 4.2 * panels), 5.6)
        room = max(85, 50 * panels)
        titles = [_typeset([product_latex(problem)], product_text(problem), room)]
        if self.asked:
            titles.append(_typeset([sum_latex(problem)], sum_text(problem), room))
        together = sum(map(len, [product_text(problem), sum_text(problem)])) < room
        lines = [",      ".join(titles)] if together else titles
        if problem.seq:
            lines.append(_typeset(definitions_latex(problem), "; ".join(problem.seq), room))
        self.figure.suptitle("\n".join(lines), fontsize=11)
        self.figure._repr_png_ = partial(figure_data, self.figure, "png")
        return self.figure


def _point_size(count: int) -> float:
    return max(0.5, min(25.0, 3000 / count))


def _legend(axes: Any, **more: Any) -> None:
    """Puts the legend half an inch below the panel, whatever its height."""
    below = optional("matplotlib.transforms", "plot").ScaledTranslation(0, -0.5, axes.figure.dpi_scale_trans)
    place = {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "bbox_transform": axes.transAxes + below}
    axes.legend(frameon=False, fontsize=9, ncols=3, columnspacing=1, **place, **more)


def _typeset(formulas: Sequence[str], text: str, room: int) -> str:
    """Return the title as mathematics if it fits, and if matplotlib's subset of LaTeX has all that it needs."""
    latex = ", ".join(f"${formula}$" for formula in formulas)
    latex = re.sub(r"\\([lg]e)\b", r"\\\1q", latex).replace("\\bmod", "\\ \\mathrm{mod}\\ ")
    with suppress(ValueError):
        if len(text) <= 1.5 * room:
            optional("matplotlib.mathtext", "plot").MathTextParser("path").parse(latex)
            return latex
    return text if len(text) <= room else text[:room] + "..."


def figure_data(figure: Any, ending: str) -> bytes:
    buffer = io.BytesIO()
    figure.savefig(buffer, format=ending, dpi=110, metadata={"Software": None} if ending == "png" else None)
    return buffer.getvalue()
