"""A linear system as text, JSON or Matrix Market."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from math import lcm

from ..errors import InputError
from ..model.numbers import number_text
from ..model.polynomial import Value, numbers_only, value_text
from ..model.problem import Problem
from .documents import Document, document, dumps, texts
from .echo import row_letter
from .formats import check_format, problem_lines, table

MATRIX_FORMATS = ("text", "json", "mtx")
PARTS = ("matrix", "start", "output")
_SUMMARY_BEYOND = 400  # entries


@dataclass(frozen=True)
class SystemData:
    """u(n) = output . M^n . start for all n >= 0. `entries` lists M as (row, column, value), counted from 0.

    `states` is the number of states before those that behave alike were merged.
    """

    entries: tuple[tuple[int, int, Value], ...]
    start: tuple[Value, ...]
    output: tuple[Value, ...]
    states: int = field(compare=False)
    problem: Problem = field(compare=False)

    @property
    def size(self) -> int:
        return len(self.start)


def system_document(system: SystemData) -> Document:
    return document(
        "matrix",
        system.problem,
        size=system.size,
        states=system.states,
        entries=[[row, column, value_text(value)] for row, column, value in system.entries],
        start=texts(system.start),
        output=texts(system.output),
    )


def check_part(part: str, style: str) -> str:
    if str(part).lower() not in PARTS or (part.lower() != "matrix" and style != "mtx"):
        raise InputError(
            lambda say: f"a part is one of {', '.join(PARTS)}, and goes with {say.format('mtx')}"
        )
    return part.lower()


def render_system(system: SystemData, style: str, part: str, full: bool) -> str:
    style = check_format(style, MATRIX_FORMATS)
    part = check_part(part, style)
    if style == "json":
        return dumps(system_document(system))
    if style == "mtx":
        return _matrix_market(system, part)
    lines = [
        *problem_lines(system.problem),
        ("System", "u({0}) = output . M^{0} . start".format(row_letter(system.problem))),
        ("Size", f"{system.size}, with {len(system.entries)} non-zero entries, from {system.states} states"),
    ]
    if not full and len(system.entries) > _SUMMARY_BEYOND:
        return table(
            [*lines, ("", "too long to show; get all of it with --full, --format json or --format mtx")]
        )
    lines += [("start", ", ".join(texts(system.start))), ("output", ", ".join(texts(system.output)))]
    return table(lines + [(f"M[{row},{column}]", value_text(value)) for row, column, value in system.entries])


def matrix_market_warnings(text: str) -> list[str]:
    """Return what a reader of this file, such as SciPy's, would get wrong."""
    warnings = []
    if divisor := re.search(r"% divide every entry by (.{1,40})", text):
        warnings.append(f"divide every entry by {divisor[1]}; SciPy and others skip the comment that says so")
    if any(len(word) > 20 or not -(2**63) <= int(word) < 2**63 for word in re.findall(r"-?[0-9]{19,}", text)):
        warnings.append("some entries exceed 64 bits, which SciPy cannot read; --format json has them too")
    return warnings


def _matrix_market(system: SystemData, part: str) -> str:
    entries: Sequence[tuple[int, int, Value]] = system.entries
    shape = system.size, system.size
    if part == "start":
        entries, shape = [(j, 0, v) for j, v in enumerate(system.start) if v != 0], (system.size, 1)
    elif part == "output":
        entries, shape = [(0, j, v) for j, v in enumerate(system.output) if v != 0], (1, system.size)
    values = numbers_only(value for _, _, value in entries)
    scale = lcm(*(value.denominator for value in values))
    numbers = [(row, column, value) for (row, column, _), value in zip(entries, values, strict=True)]
    lines = [
        "%%MatrixMarket matrix coordinate integer general",
        f"% sterngf system, version 1, part: {part}. u(n) = output . matrix^n . start; --part gives the others",
    ]
    if scale > 1:
        lines.append(f"% divide every entry by {number_text(scale)}")
    lines += [
        f"{shape[0]} {shape[1]} {len(numbers)}",
        *(f"{row + 1} {column + 1} {number_text(int(value * scale))}" for row, column, value in numbers),
    ]
    return "\n".join(lines)
