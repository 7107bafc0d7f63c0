"""What a picture shows: which panels, which rows, and which of their cells a question counts."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from math import inf, prod
from typing import Any, NamedTuple, SupportsIndex

from ..analysis.dominant import poles
from ..errors import InputError, LimitError
from ..model.numbers import Number, brief, whole
from ..model.polynomial import numbers_only
from ..model.product import Infinite, Product, Ranged, Series, is_fixed
from ..model.question import Kind, Question
from ..model.tree import Place, Quantity, Setting, compiled, quantity
from ..notices import ONE_POLYNOMIAL, notice
from ..output.mosaics import Cells, centred
from ..output.plots import MAX_PLOTTED_DEGREE, Picture
from ..planning.by_expansion import plan_rows, row_shape
from ..planning.plan import Request
from ..planning.planner import Planner
from ..planning.reach import largest_within
from ..results import Grid, Row
from ..terms.congruences import modulus_seen
from ..wording import Wording
from .inquiry import Inquiry, modulus_of
from .study import Alpha, Study

Rows = Callable[[int, int, int | None], Sequence[Row | Grid]]  # from the first, the last and a modulus

KINDS = ("all", "row", "growth", "roots")
MOST_ENTRIES = 2_000_000  # in any panel

_USUAL_ROW, _USUAL_COUNT = 10, 30
_USUAL_COEFFICIENTS, _USUAL_SERIES = 1024, 64  # the latter if each term needs a series of its own
_TRIED_ROWS = (1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 15, 23, 31, 47, 63)
_WIDEST_TRIANGLE, _WIDEST_GRID = 300, 130  # cells, by default
_WIDER = 10  # times, which is better than a picture of one row


class _Subject(NamedTuple):
    study: Study
    question: Question | None  # if the user has asked one


def plot(
    study: Study,
    alpha: Alpha | None,
    ask: str | None,
    kind: str,
    n: SupportsIndex | None,
    count: SupportsIndex | None,
    mod: SupportsIndex | None,
) -> Any:
    """Return the figure. None for n or for the count stands for whatever fits."""
    if (kind := str(kind).lower()) not in KINDS:
        raise InputError(lambda say: f"{say.kind} must be all, row, growth or roots")
    level, modulus, product = None if n is None else whole(n, "n", 0), modulus_of(mod), study.product
    if modulus and kind in ("growth", "roots"):
        raise InputError(
            lambda say: f"{say.mod} is for a picture of entries",
            lambda say: f"drop it, or choose another {say.kind}",
        )
    is_asked = alpha is not None or ask is not None or bool(study.read.question)
    is_one_polynomial = is_fixed(product) and product.dimension <= 2
    if kind == "all" and not is_asked and (modulus or is_one_polynomial or study.read.has_no_default):
        kind = "row"
    inquiry = study.inquiry(2 if kind == "row" and not is_asked and not product.infinite else alpha, ask)
    picture = Picture(inquiry.problem, is_asked or kind != "row")
    if kind == "all" and is_one_polynomial and inquiry.is_constant:
        kind = "row"
    choices = _Choices(kind, level, None if count is None else whole(count, "count", 0), modulus)
    _draw(picture, _Subject(study, inquiry.planner.question if is_asked else None), inquiry, choices)
    return picture.finished()


class _Choices(NamedTuple):
    kind: str
    n: int | None
    length: int | None  # the number of terms
    modulus: int | None


def _draw(picture: Picture, subject: _Subject, inquiry: Inquiry, choices: _Choices) -> None:
    (kind, n, count, modulus), product, planner = choices, subject.study.product, inquiry.planner
    has_entries = kind in ("all", "row") and _has_entries(product, choices)
    counts_entries = kind == "row" and product.infinite and n is None
    if count is not None and kind not in ("all", "growth") and not counts_entries:
        notice(lambda say: f"{say.count} is not used: it is for the terms u(n), or for a series without -n")
    if not has_entries and (n is not None or modulus):
        notice(lambda say: f"{say.mod if n is None else '-n'} is not used: this picture shows no row")
    if has_entries and product.infinite:
        _draw_series(picture, subject, choices._replace(length=count if counts_entries else None))
    elif has_entries:
        _with_residues(lambda seen: _draw_rows(picture, subject, n, seen), subject.question, modulus)
    if kind in ("all", "growth"):
        picture.growth(
            inquiry.terms(_affordable(planner, _USUAL_COUNT, None) if count is None else _counted(count))
        )
    if kind == "roots":
        picture.roots(poles(inquiry.gf(), MAX_PLOTTED_DEGREE))
    elif kind == "all":
        with suppress(LimitError):
            if planner.has_small_system(MAX_PLOTTED_DEGREE):
                picture.roots(poles(inquiry.gf(), MAX_PLOTTED_DEGREE))


def _has_entries(product: Product, choices: _Choices) -> bool:
    if product.dimension <= 2 - product.infinite:
        return choices.kind == "row" or not (
            product.infinite and isinstance(product, Ranged)
        )  # or u(n) shows them
    if choices.kind == "row":
        raise InputError(
            "a row is drawn in up to two variables, and a series in one",
            lambda say: (f"drop {say.mod}, and " if choices.modulus else "") + f"choose another {say.kind}",
        )
    return False


def _too_large(remedy: Wording) -> InputError:
    return InputError(f"a picture has room for {MOST_ENTRIES:,} entries", remedy)


def _counted(count: int) -> int:
    if count > MOST_ENTRIES:
        raise _too_large(lambda say: f"lower {say.count} to {MOST_ENTRIES}")
    return count


def _affordable(planner: Planner, count: int, modulus: int | None) -> int:
    """Return that count, or as many as are within the limits. It is at least one."""

    def seconds(last: int) -> float:
        return planner.cheapest(Request(0, last, modulus)).seconds

    most = planner.resources.max_seconds
    return count if seconds(count - 1) <= most else max(1, 1 + largest_within(seconds, count, most))


def _with_residues(draw: Callable[[int | None], None], question: Question | None, mod: int | None) -> None:
    """Draw modulo the number that is given; or else modulo that which the question sees, if that can be done."""
    seen = modulus_seen(question, None) if question and not mod else 0
    if seen > 1:
        with suppress(InputError, LimitError):
            return draw(seen)
    return draw(mod)


def _draw_series(picture: Picture, subject: _Subject, choices: _Choices) -> None:
    """With n, draw the first 2^n terms."""
    planner, (_, n, count, _) = subject.study.inquiry().planner, choices
    are_coefficients = not (
        isinstance(planner.product, Ranged) or subject.study.read.question
    )  # and not other terms

    def draw(modulus: int | None) -> None:
        if n is not None:
            length = _power_within_reach(planner, n, modulus)
        elif count is not None:
            length = max(1, _counted(count))
        else:
            length = _affordable(planner, _USUAL_COEFFICIENTS if are_coefficients else _USUAL_SERIES, modulus)
        picture.series(planner.terms(Request(0, length - 1, modulus)), modulus, are_coefficients)

    _with_residues(draw, subject.question, choices.modulus)


def _power_within_reach(planner: Planner, n: int, modulus: int | None) -> int:
    """Return 2^n, or raise an error that names the largest n that will do."""
    highest = MOST_ENTRIES.bit_length() - 1
    length = _affordable(planner, 2 ** min(n, highest), modulus)
    largest = length.bit_length() - 1
    if largest == n:
        return length
    meaning = f"-n {brief(n)} asks for 2^{brief(n)} terms"
    if largest == highest:
        raise _too_large(f"{meaning}, so lower -n to {largest}")
    raise LimitError(
        f"{meaning}, which are beyond the limits",
        lambda say: f"lower {say.n} to {largest}, or raise {say.max_seconds} and {say.memory}",
    )


def _draw_rows(picture: Picture, subject: _Subject, n: int | None, modulus: int | None) -> None:
    """The product is finite, in one or two variables."""
    product, resources, rows = subject.study.product, subject.study.resources, subject.study.rows
    assert not isinstance(product, Infinite | Series)
    is_one_polynomial = is_fixed(product)
    is_triangle = bool(modulus) and product.dimension == 1 and not is_one_polynomial

    def shape(level: int) -> Sequence[float]:
        return row_shape(product, level, resources) or [inf]

    def entries(level: int) -> float:
        return prod(shape(level)) * (level + 1 if is_triangle else 1)

    if is_one_polynomial:
        level = 0
        if n is not None:
            notice(ONE_POLYNOMIAL)
    elif n is not None:
        level = n
    elif is_triangle or product.dimension == 2:
        level = _fitting(shape, _WIDEST_TRIANGLE if is_triangle else _WIDEST_GRID)
    else:
        level = max(0, largest_within(entries, _USUAL_ROW + 1, MOST_ENTRIES))
    if entries(level) > MOST_ENTRIES:
        largest = largest_within(entries, level, MOST_ENTRIES)
        try:
            plan_rows(product, 0 if is_triangle else max(0, largest), max(0, largest), modulus, resources)
        except LimitError:  # then the limits bind first, and their error names a lower row
            plan_rows(product, 0 if is_triangle else level, level, modulus, resources)
        raise _too_large(
            (lambda say: f"lower {say.n} to {largest}") if largest >= 0 else "take a smaller product"
        )
    name = "the polynomial" if is_one_polynomial else f"row {level}"
    if product.dimension == 2:
        picture.grid(name, _grid(rows, level, subject.question, modulus))
    elif is_triangle:
        picture.triangle(
            level, centred([numbers_only(row.entries) for row in rows(0, level, modulus)], modulus)
        )
    else:
        [row] = rows(level, level, modulus)
        assert isinstance(row, Row)
        picture.row(name, "a(k)" if is_one_polynomial else f"a({level},k)", row.entries, row.start, modulus)


def _fitting(shape: Callable[[int], Sequence[float]], widest: int) -> int:
    """Return the last of some rows whose cells can still be told apart."""
    fitting = 0
    for n in _TRIED_ROWS:
        if max(shape(n)) > widest * (_WIDER if n == 1 else 1):
            break
        fitting = n
    return fitting


def _grid(rows: Rows, n: int, question: Question | None, modulus: int | None) -> Cells:
    """The first variable runs across."""
    [shown] = rows(n, n, modulus)
    assert isinstance(shown, Grid)
    (left, bottom), width, height = shown.start, len(shown), len(shown[0])
    values: list[list[Number]] = [numbers_only(line) for line in zip(*shown.entries, strict=True)]
    cells = Cells(values, (left - 0.5, left + width - 0.5, bottom - 0.5, bottom + height - 0.5), modulus)
    if question is None or question.kind is not Kind.COUNT:
        return cells
    [exact] = rows(n, n, None)
    is_counted = _test(question, exact, n)
    return cells._replace(
        counted=[[is_counted((left + j, bottom + k)) for j in range(width)] for k in range(height)]
    )


def _test(question: Question, grid: Any, n: int) -> Callable[[Place], bool]:
    """A count runs over the smallest box that holds the row."""
    left, bottom = grid.start
    entries: dict[Place, Quantity] = {
        (j, k): quantity(value)
        for j, line in enumerate(grid.entries, left)
        for k, value in enumerate(numbers_only(line), bottom)
        if value
    }
    box = [range(min(axis), max(axis) + 1) for axis in zip(*entries, strict=True)]
    setting = Setting(lambda place: entries.get(place, 0), lambda sequence: quantity(sequence.at(n)))
    tests = [compiled(condition, setting) for condition in question.conditions]
    return lambda place: (
        bool(box) and all(map(range.__contains__, box, place)) and all(test(place) for test in tests)
    )
