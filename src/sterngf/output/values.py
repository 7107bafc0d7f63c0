"""Terms and rows in each format."""

from collections.abc import Callable, Sequence
from itertools import chain
from typing import Any

from ..errors import InputError
from ..model.memo import in_chunks, map_chunks
from ..model.numbers import number_text
from ..model.polynomial import Value, names_in, value_text
from ..model.problem import Problem
from .dialects import DIALECTS, Dialect
from .documents import Document, document, dumps, texts
from .formats import FORMATS, check_format, oeis_count, oeis_data

LIST_FORMATS = (*FORMATS, "bfile")
GRID_FORMATS = ("text", "json", *DIALECTS)


def _modulus(modulus: int | None) -> str | None:
    return None if modulus is None else number_text(modulus)


def terms_document(problem: Problem, terms: Sequence[Value | None], modulus: int | None) -> Document:
    """A term that does not exist is null, from version 4 on."""
    spelled = iter(texts(term for term in terms if term is not None))
    listed = [None if term is None else next(spelled) for term in terms]
    return document("terms", problem, 4 if None in listed else 1, modulus=_modulus(modulus), terms=listed)


def render_with_gaps(terms: Sequence[Value | None], style: str, start: int) -> str:
    """Text has the word none for a term that does not exist, and a b-file has no line. A list can only begin later."""
    known = {n: term for n, term in enumerate(terms, start) if term is not None}
    if style == "text":
        heading = [f"# the first term is at index {start}"] if start else []
        return "\n".join(heading + ["none" if term is None else value_text(term) for term in terms])
    if style == "bfile":
        return "\n".join(render_list("terms", [term], style, n) for n, term in known.items())
    if known and max(known) - min(known) >= len(known):
        raise InputError("some terms between others do not exist", "choose --format text, bfile or json")
    return render_list("terms", list(known.values()), style, min(known, default=start))


def term_document(problem: Problem, n: int, term: Value, modulus: int | None) -> Document:
    return document("term", problem, n=number_text(n), modulus=_modulus(modulus), term=value_text(term))


def _nested(
    entries: Sequence[Any], leaf: Callable[[Sequence[Value]], Any], node: Callable[[Any], Any]
) -> Any:
    return (
        node([_nested(part, leaf, node) for part in entries])
        if isinstance(entries[0], tuple)
        else leaf(entries)
    )


def flattened(entries: Sequence[Any]) -> list[Value]:
    """Return the entries of a row in any number of variables."""
    return list(_nested(entries, list, lambda parts: chain.from_iterable(parts)))


def _start(start: int | tuple[int, ...]) -> int | list[int]:
    return start if isinstance(start, int) else list(start)


def row_document(
    problem: Problem, n: int, entries: Sequence[Any], start: int | tuple[int, ...], modulus: int | None = None
) -> Document:
    fields = {"n": number_text(n), "start": _start(start), "row": _nested(entries, texts, list)}
    return (
        document("row", problem, 3, **fields, modulus=_modulus(modulus))
        if modulus
        else document("row", problem, 1, **fields)
    )


def rows_document(problem: Problem, first: int, rows: Sequence[Any], modulus: int | None) -> Document:
    """Each row has `entries` and a `start`."""
    starts, entries = [_start(row.start) for row in rows], [_nested(row.entries, texts, list) for row in rows]
    return document(
        "rows", problem, 3, n=number_text(first), modulus=_modulus(modulus), starts=starts, rows=entries
    )


def render_rows(first: int, rows: Sequence[Any], style: str) -> str:
    """Writes a triangle in a format other than JSON, oeis and bfile. Each row has `entries` and a `start`."""
    starts = [row.start for row in rows]
    if style == "text" and isinstance(starts[0], tuple):
        grids = (
            f"# row {n}\n{render_grid(row.entries, row.start, style)}" for n, row in enumerate(rows, first)
        )
        return "\n\n".join(grids)
    is_moved = any(any(start) if isinstance(start, tuple) else start for start in starts)
    note, whole = (
        f"the rows start at the indices {', '.join(map(str, starts))}",
        [row.entries for row in rows],
    )
    names = names_in(flattened(whole))
    if style == "text":
        heading = [f"# {note}"] if is_moved else []
        return "\n".join(heading + [(", " if names else " ").join(texts(entries)) for entries in whole])
    text = DIALECTS[style].statement("rows", _bracketed(whole, DIALECTS[style]), names)
    return f"{DIALECTS[style].comment.format(note)}\n{text}" if is_moved else text


def _bracketed(entries: Sequence[Any], dialect: Dialect) -> Any:
    opening, closing = dialect.brackets if any(dialect.brackets) else "()"
    return _nested(
        entries,
        lambda line: opening + ", ".join(map(dialect.value, line)) + closing,
        lambda parts: opening + ", ".join(parts) + closing,
    )


def render_grid(entries: Sequence[Any], start: tuple[int, ...], style: str) -> str:
    """Writes a row in several variables. In text, the last index runs along a line, and blank lines part the planes."""
    check_format(style, GRID_FORMATS)
    note = f"the first entry is at index {start}"
    if style == "text":
        width = max(map(len, texts(flattened(entries))))
        gap = ", " if names_in(flattened(entries)) else " "
        lines = _nested(
            entries,
            lambda line: gap.join(t.rjust(width) for t in texts(line)),
            lambda parts: "\n".join(parts) + "\n",
        )
        grid = lines.rstrip("\n")
        return f"# {note}\n{grid}" if any(start) else grid
    dialect = DIALECTS[style]
    text = dialect.statement("row", _bracketed(entries, dialect), names_in(flattened(entries)))
    return f"{dialect.comment.format(note)}\n{text}" if any(start) else text


def render_list(name: str, values: Sequence[Value], style: str, start: int = 0) -> str:
    """Writes the list in any format but JSON. `start` is the index of the first value, and is stated unless it is 0."""
    check_format(style, LIST_FORMATS)
    if style in ("oeis", "bfile"):
        data = oeis_data(values)
        if style == "oeis":
            return f"Data: {oeis_data(values[: oeis_count(values)])}\nOffset: {start}"
        return "\n".join(f"{n} {text}" for n, text in enumerate(data.split(", "), start) if text)
    note = f"the first {'term' if name == 'terms' else 'entry'} is at index {start}"
    if style == "text":
        blocks = map("\n".join, map_chunks(value_text, in_chunks(values)))
        heading = [f"# {note}"] if start else []
        return "\n".join([*heading, *blocks])
    dialect = DIALECTS[style]
    text = dialect.statement(name, dialect.listing(values), names_in(values))
    return f"{dialect.comment.format(note)}\n{text}" if start else text


def render_term(problem: Problem, n: int, term: Value, modulus: int | None, style: str) -> str:
    check_format(style, LIST_FORMATS)
    if style == "json":
        return dumps(term_document(problem, n, term, modulus))
    if style in ("oeis", "bfile"):
        return ("a({}) = {}." if style == "oeis" else "{} {}").format(number_text(n), oeis_data([term]))
    if style == "text":
        return value_text(term)
    dialect = DIALECTS[style]
    return dialect.statement("term", dialect.value(term), names_in([term]))
