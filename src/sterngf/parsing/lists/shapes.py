"""What rows of numbers mean: pairs n a(n), a table with its indices on top, or one list that may be wrapped.

Indices must count up by one, so they show a missing term. In a plain list only the separators can show one.
"""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from ...model.numbers import Number
from .cells import Cell, Place

Rows: TypeAlias = list[list[Cell]]

_TABLE = "a row of indices above a row of terms"
_TWO_HEADINGS = re.compile(r'[\s"]*[^\W\d][^\s,;]*[,;\t][ "]*[^\W\d][^\s,;]*\s*')  # with a separator
_HEADS_INDICES = re.compile(r'(?i)[\s"|]*(?:[nki]|index|row)\b(?:\W+[^\W\d]\S*)?\W*|\s*#\s*n\W+\w\(n\)\s*')
_ALONE = "give the terms alone, parted by commas"


class Shape(NamedTuple):
    terms: list[Number]
    offset: int | None  # None if the text has no indices
    name: str


def read_shape(lines: Rows, place: Place, listed: bool) -> Shape:
    """Decide which numbers are the terms. `listed` means that their document says that the lines are one list."""
    cells = [cell for line in lines for cell in line]
    shape = _shape(lines, cells, place, listed)
    late = [cell for cell in cells[1:] if cell.labelled]
    if late and shape.name != _TABLE:
        raise place.error(
            late[0].line, "has words after the first terms", "keep one list, or put # before the line"
        )
    return shape


def refuse_bare_indices(lines: Rows, text: str, place: Place) -> None:
    """Refuse a table without values. It looks like a list, but for its headings and the separators around its gaps."""
    cells = [cell for line in lines for cell in line]
    if len(cells) < 3:
        return
    written = text.split("\n")
    above, last, below = written[: cells[0].line - 1], written[cells[-1].line - 1], written[cells[-1].line :]
    if len(lines) < len(cells):
        has_gap = _count_up(cells) and any(re.fullmatch(r'[ "]*(?:[,;\t][ "]*){2,}', line) for line in below)
    else:
        bracketed = re.search(r"[\[({]", cells[0].gap)
        open_end = not bracketed and re.fullmatch(r'[^#|]*[0-9]"? *(?:[,;:&\t→]|[-=]>)[^#]*', last)
        open_pairs = all(re.match(r"\s*,\s*[)\]}]", cell.gap) for cell in cells[1:])
        padded = all(written[cell.line - 1].endswith(" ") for cell in cells)
        two_headings = any(map(_TWO_HEADINGS.fullmatch, above))
        signs = [open_end, open_pairs, padded, two_headings, any(map(_HEADS_INDICES.fullmatch, above))]
        has_gap = any(signs) if _count_up(cells) else bool(two_headings and open_end)
    if has_gap:
        raise place.error(
            cells[0].line,
            "starts a table of indices whose values are missing",
            "fill those in, or if these numbers are the terms, give them alone on one line",
        )


def _shape(lines: Rows, cells: list[Cell], place: Place, listed: bool) -> Shape:
    if listed:
        return _list(cells, place)
    rows = _cut(cells, r"[\])}][^\[({]*[\[({]")
    if len(rows) > 1:  # a row in each bracket
        if all(len(row) == 1 for row in rows):
            return _list(cells, place)
        return _table(rows, place) or _pairs(rows, place)
    rows = lines if len(lines) > 1 else _one_line(cells, place)
    if len(rows) == 1 or all(len(row) == 1 for row in rows):
        return _list(cells, place)
    if table := _table(rows, place):
        return table
    linked = all(re.match(r"[ \t]*[,;]", row[0].gap) for row in rows[1:])  # each line ends in a comma
    indexed = _like_indices([row[0] for row in rows], strictly=linked)
    if indexed and 2 * sum(len(row) == 2 for row in rows) >= len(rows):
        return _pairs(rows, place)
    if _count_up([row[0] for row in rows]) and len(rows) > 2 and not _count_up(cells):
        odd = next(row for row in rows if len(row) != 2)
        raise place.error(odd[0].line, f"has {len(odd)} columns", f"keep only n and a(n), or {_ALONE}")
    shape = _list(cells, place)
    if not linked and not re.search(r"[\[({]", cells[0].gap):
        _require_wrapped(rows, cells, place)
    return shape


def _cut(cells: list[Cell], separator: str) -> Rows:
    rows: Rows = []
    for cell in cells:
        if not rows or re.search(separator, cell.gap):
            rows.append([])
        rows[-1].append(cell)
    return rows


def _count_up(cells: Sequence[Cell]) -> bool:
    return all(cell.value == cells[0].value + j for j, cell in enumerate(cells))


def _like_indices(cells: Sequence[Cell], strictly: bool = False) -> bool:
    """Return whether at least half of the steps are 1, or are -1, or all of several non-zero steps are alike.

    With `strictly`, only the first test counts, and it needs more than half.
    """
    steps = [b.value - a.value for a, b in pairwise(cells)]
    most = max(steps.count(1), steps.count(-1))
    return 2 * most >= len(steps) + strictly or (not strictly and len(steps) > 2 and len({*steps} - {0}) == 1)


def _separator(cell: Cell) -> str:
    marks = re.sub(r'[ \t\n"\[\](){}]', "", cell.gap)
    return marks.strip() or marks[:1] or ("\n" if "\n" in cell.gap else "\t" if "\t" in cell.gap else " ")


def _one_line(cells: list[Cell], place: Place) -> Rows:
    """Cut one line into pairs, if two separators alternate as in "0 1, 1 3", or if a b-file has lost its line ends.

    Otherwise return it as one row, or as two if a semicolon parts two lists.
    """
    separators = [_separator(cell) for cell in cells[1:]]
    within, between = set(separators[::2]), set(separators[1::2])
    pairs = [cells[j : j + 2] for j in range(0, len(cells), 2)]
    if len(within) == len(between) == 1 and within != between and _like_indices(cells[::2]):
        return pairs
    if len(rows := _cut(cells, ";")) == 2 and "," in separators:
        return rows
    spaced = not "".join(separators).strip() and not re.search(r"[\[({]", cells[0].gap)
    if not spaced or len(cells) < 6 or not _like_indices(cells[::2], strictly=True):
        return [cells]
    values = [cell.value for cell in cells[1::2]]
    if len(cells) < 8 or len({b - a for a, b in pairwise(values)}) == 1 or not _count_up(cells[::2]):
        raise place.error(
            cells[0].line, "may be a list or pairs n a(n)", f"put each pair on a line, or {_ALONE}"
        )
    return pairs


def _indexed(indices: Sequence[Cell], values: Sequence[Cell], name: str, place: Place) -> Shape:
    first = indices[0].value
    for j, cell in enumerate(indices):
        if cell.value != first + j or first.denominator > 1 or abs(first.numerator) > 10**6:
            raise place.error(
                cell.line, f"has {cell.text[:30]} where the next index n belongs", f"mend it, or {_ALONE}"
            )
    return Shape([cell.value for cell in values], int(first), name)


def _pairs(rows: Rows, place: Place) -> Shape:
    for row in rows:
        if len(row) != 2:
            raise place.error(
                row[0].line, f"has no pair 'n a(n)' at {row[0].text[:30]}", f"mend it, or {_ALONE}"
            )
    return _indexed([row[0] for row in rows], [row[1] for row in rows], "pairs n a(n)", place)


def _table(rows: Rows, place: Place) -> Shape | None:
    """Read a row of indices above a row of values, or return None if the rows are no such table."""
    top = rows[0]
    if len(top) < 3 or not _count_up(top) or _count_up([*top, *rows[1]]):
        return None
    if re.match(r"[ \t]*,\s*\n", rows[1][0].gap) and (len(rows), len(rows[1])) != (2, len(top)):
        return None
    if len(rows) > 2 and _count_up([row[0] for row in rows]):
        return None
    if len(rows) > 2 or len(rows[1]) != len(top):
        raise place.error(top[0].line, "looks like indices, but has no row of as many values below", _ALONE)
    return _indexed(top, rows[1], _TABLE, place)


def _require_wrapped(rows: Rows, cells: list[Cell], place: Place) -> None:
    """Refuse lines without a comma at their ends that may be columns.

    They are one list if they are ragged, or if the terms grow along them.
    """
    columns = [[row[j] for row in rows] for j in range(min(map(len, rows)))]
    ragged = len({len(row) for row in rows[:-1]}) > 1 or len(rows[-1]) != len(rows[0])
    growing = all(a.value * a.value <= b.value * b.value for a, b in pairwise(cells))
    indexed = len(rows) > 2 and any(_like_indices(column) for column in columns)
    if len(rows[0]) == 1 or indexed or not (ragged or growing):
        odd = next(row for row in rows if len(row) > 1)
        raise place.error(
            odd[0].line,
            f"has {len(odd)} numbers, which may be columns or part of one list",
            f"keep n and a(n), or {_ALONE}",
        )


def _list(cells: list[Cell], place: Place) -> Shape:
    for before, cell in zip([None, *cells], cells, strict=False):
        bare = re.sub(r"[ \[\](){}]", "", cell.gap)
        empty = r'[,;&]\s*[,;&]|\|\||\t\t|(?<=[\n,;])""(?=[\n,;])' if before else r'[,;&]|""'
        tabbed = before is None and "\t" in bare and len(cells) > 1 and cells[1].gap.strip('"') == "\t"
        if re.search(empty, bare) or tabbed:
            where = f"after {before.text[:30]}" if before else f"before {cell.text[:30]}"
            raise place.error(
                (before or cell).line, f"has an empty place {where}", "put the missing term there"
            )
    _require_unsplit(cells, place)
    blank = [b.line - 1 for b in cells[1:] if re.fullmatch(r"\s*\n\s*\n\s*", b.gap)]
    if 0 < len(blank) < len(cells) - 1:
        place.notes.append(f"line {blank[0]} is blank, and was taken for no term")
    return Shape([cell.value for cell in cells], None, "a list")


def _require_unsplit(cells: list[Cell], place: Place) -> None:
    """Refuse a list whose separator changes.

    In "269, 1,227" or "269, 1 227" one of the separators stands only where thousands are parted.
    """
    by_gap: dict[str, list[tuple[Cell, Cell]]] = {}
    for before, cell in pairwise(cells):
        by_gap.setdefault(cell.gap, []).append((before, cell))
    for gap, pairs in by_gap.items() if len(by_gap) > 1 else ():
        thousands = all(len(a.text.lstrip("-")) <= 3 and re.fullmatch("[0-9]{3}", b.text) for a, b in pairs)
        if len(gap) == 1 and gap not in "\n\t;" and thousands:
            split = gap.join(cell.text for cell in pairs[0])
            raise place.error(
                pairs[0][1].line, f"has {split!r}", "write numbers without thousands separators"
            )
    kinds = [(_separator(cell), cell) for cell in cells[1:] if "\n" not in cell.gap]
    for (separator, _), (other, cell) in pairwise(kinds):
        if (other != separator and (other + separator).strip()) or other in (":", "→"):
            raise place.error(
                cell.line, f"changes its separator before {cell.text[:30]}", "part all the terms by commas"
            )
