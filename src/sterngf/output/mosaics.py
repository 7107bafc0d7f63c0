"""Pictures made of coloured cells: rows as a triangle, and a row in two variables."""

from collections.abc import Sequence
from math import log10, nan
from typing import Any, NamedTuple

from ..model.numbers import Number, brief
from .conversions import optional

_MOST_NAMED = 10  # values that get a colour each, and a legend
_PALETTE = (
    "#1f4e79",
    "#e69f00",
    "#009e73",
    "#c0392b",
    "#56b4e9",
    "#cc79a7",
    "#f0e442",
    "#6a3d9a",
    "#8c564b",
    "#222222",
)
_FLOAT_BITS = 500
_ZERO, _UNCOUNTED = "#eeeeee", "#c8c8c8"


class Cells(NamedTuple):
    """values[j][k] is drawn j up and k across. None is no cell. The ends are left, right, bottom and top."""

    values: Sequence[Sequence[Number | None]]
    ends: Sequence[float]
    modulus: int | None = None
    counted: Sequence[Sequence[bool]] | None = None  # if a count is to be shown


def size_of(value: Number) -> float:
    """Return the logarithm of the value's size, which may be beyond the floats."""
    return log10(abs(value.numerator)) - log10(value.denominator)


def centred(rows: Sequence[Sequence[Number]], modulus: int | None) -> Cells:
    """Row 0 is at the top. A cell is two wide, so that rows of odd and even length share a middle."""
    widest = max(map(len, rows))
    lines = []
    for row in reversed(rows):
        margin: list[Number | None] = [None] * (widest - len(row))
        lines.append([*margin, *(value for value in row for _ in range(2)), *margin])
    return Cells(lines, (-widest / 2, widest / 2, len(rows) - 0.5, -0.5), modulus)


def _scale(values: Sequence[Number], modulus: int | None) -> tuple[dict[Number, float], str, dict[str, Any]]:
    """Return what a colour bar needs: the height of each value, what that is, and the colours. The values ascend."""
    if modulus is not None and modulus.bit_length() < _FLOAT_BITS:
        return {value: float(value) for value in values}, "residue", {}
    if values[0] >= 0:
        return {value: size_of(value or 1) for value in values}, r"$\log_{10}$ of the entry", {}
    height = {value: size_of(1 + value) if value > 0 else -size_of(1 - value) for value in values}
    most = max(map(abs, height.values()))
    return (
        height,
        r"$\log_{10}(1 + $size$)$, with the entry's sign",
        {"cmap": "coolwarm", "vmin": -most, "vmax": most},
    )


def paint(axes: Any, cells: Cells, aspect: str) -> list[Any]:
    """Return the entries for a legend. Many values get a colour bar instead."""
    marks = cells.counted or [[True] * len(line) for line in cells.values]
    shown = {
        value
        for line, line_marks in zip(cells.values, marks, strict=True)
        for value, is_shown in zip(line, line_marks, strict=True)
        if is_shown and value is not None
    }
    rest = [
        [
            nan if value is None or (is_shown and (value or cells.counted)) else float(bool(value))
            for value, is_shown in zip(line, line_marks, strict=True)
        ]
        for line, line_marks in zip(cells.values, marks, strict=True)
    ]
    colours, patch = (
        optional("matplotlib.colors", "plot").ListedColormap,
        optional("matplotlib.patches", "plot").Patch,
    )

    def image(heights: Sequence[Sequence[float]], **style: Any) -> Any:
        return axes.imshow(
            heights, origin="lower", extent=cells.ends, interpolation="nearest", aspect=aspect, **style
        )

    def heights(height: dict[Number, float]) -> list[list[float]]:
        return [
            [
                height.get(value, nan) if is_shown and value is not None else nan
                for value, is_shown in zip(line, line_marks, strict=True)
            ]
            for line, line_marks in zip(cells.values, marks, strict=True)
        ]

    image(rest, cmap=colours([_ZERO, _UNCOUNTED]), vmin=0, vmax=1)
    values = sorted(shown if cells.counted else shown - {0})
    suffix = f" mod {brief(cells.modulus)}" if cells.modulus else ""
    legend = []
    if len(values) > _MOST_NAMED:
        height, label, palette = _scale(values, cells.modulus)
        bar = axes.inset_axes((1.03, 0, 0.04, 1))
        axes.figure.colorbar(image(heights(height), **palette), cax=bar, label=label)
    elif values:
        image(
            heights({value: j for j, value in enumerate(values)}),
            cmap=colours(_PALETTE),
            vmin=-0.5,
            vmax=len(_PALETTE) - 0.5,
        )
        counted = ", counted" if cells.counted else ""
        legend = [
            patch(color=colour, label=f"{brief(value)}{suffix}{counted}")
            for value, colour in zip(values, _PALETTE, strict=False)
        ]
    others = {height for line in rest for height in line if height in (0, 1)}
    if 0 in others:
        legend.insert(0, patch(color=_ZERO, label=f"0{suffix}"))
    if 1 in others:
        legend.append(patch(color=_UNCOUNTED, label="not counted"))
    return legend
