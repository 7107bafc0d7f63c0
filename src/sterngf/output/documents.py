"""Results as JSON documents. docs/formats.md describes them."""

from collections.abc import Iterable
from dataclasses import asdict
from itertools import chain
from typing import Any, TypeAlias

from ..model.function import RationalFunction, first_terms
from ..model.memo import in_chunks, map_chunks
from ..model.numbers import Number
from ..model.polynomial import Value, value_text
from ..model.problem import Problem
from .dialects import Dialect
from .expressions import expression

VERSIONS = (1, 2, 3, 4)
# The fields of a problem that version 1 lacks, with their versions.
LATER_FIELDS = {"ask": 2, "vars": 2, "infinite": 2, "last": 3, "row": 3, "series": 4}
SHOWN_TERMS = 10
_PLAIN = bytes(set(range(32, 127)) - set(b'"\\'))  # what JSON does not escape

Document: TypeAlias = dict[str, Any]


def texts(values: Iterable[Value]) -> list[str]:
    return list(chain.from_iterable(map_chunks(value_text, in_chunks(tuple(values)))))


def document(kind: str, problem: Problem | None, version: int = 1, **fields: Any) -> Document:
    """Return the document in the lowest version that can say it all, so that older programs read it.

    They must not overlook the rest.
    """
    recorded = None
    if problem is not None:
        given = {name: [*v] if isinstance(v, tuple) else v for name, v in asdict(problem).items()}
        version = max(version, *(since if given[name] else 1 for name, since in LATER_FIELDS.items()))
        recorded = {name: value for name, value in given.items() if LATER_FIELDS.get(name, 1) <= version}
    return {"format": "sterngf", "version": version, "kind": kind, "problem": recorded, **fields}


def shown_terms(function: RationalFunction, count: int = SHOWN_TERMS) -> tuple[Value, ...]:
    offset = function.fit.offset if function.fit else 0
    return first_terms(function, offset + (min(count, 5) if function.parameters else count))[offset:]


def known_terms(function: RationalFunction, count: int = SHOWN_TERMS) -> tuple[Value, ...]:
    """Return the terms to show, without those that a conjecture only predicts."""
    guessed = function.fit if function.status != "proved" else None
    return shown_terms(function, min(count, guessed.terms_used) if guessed else count)


class _Spelled(Dialect):
    """Plain text that looks up the numbers written before: long ones are slow to put into digits."""

    def __init__(self, values: Iterable[Value], written: Iterable[str]) -> None:
        pairs = zip(values, written, strict=True)
        self.known: dict[Number, str] = {abs(c): text.lstrip("-") for c, text in pairs if isinstance(c, int)}

    def number(self, value: Number) -> str:
        return self.known.get(value) or super().number(value)


def function_document(function: RationalFunction, factored: bool = False) -> Document:
    top, bottom = texts(function.numerator), texts(function.denominator)
    result = document(
        "gf",
        function.problem,
        status=function.status,
        variable=function.variable,
        numerator=top,
        denominator=bottom,
        expression=expression(function, _Spelled(function.numerator + function.denominator, top + bottom)),
        valid_from=function.valid_from,
        terms=texts(shown_terms(function)),
    )
    if factored:
        result["factored"] = expression(function, factored=True)
    return result | (asdict(function.fit) if function.fit else {})


def _json(value: Any, compact: bool) -> str:
    """Writes the value as json.dumps writes it.

    Text that needs no escapes is only quoted, which for megabytes is much quicker.
    """
    import json

    parts = value if isinstance(value, list) else [value]
    text = "".join(parts) if set(map(type, parts)) == {str} else None
    if text is not None and text.isascii() and not text.encode().translate(None, _PLAIN):
        quoted = '"' + ('","' if compact else '", "').join(parts) + '"'
        return f"[{quoted}]" if parts is value else quoted
    return json.dumps(value, sort_keys=True, separators=(",", ":")) if compact else json.dumps(value)


def checksum(content: Document) -> str:
    """Return the checksum of the fields, whatever their order and layout.

    It shows edits that leave the claims true.
    """
    from hashlib import sha256

    names = sorted(content.keys() - {"checksum"})
    fields = ",".join(f"{_json(name, True)}:{_json(content[name], True)}" for name in names)
    return sha256(f"{{{fields}}}".encode()).hexdigest()


def dumps(content: Document) -> str:
    """Writes one field a line."""
    fields = {**content, "checksum": checksum(content)}.items()
    return (
        "{\n" + ",\n".join(f"  {_json(name, False)}: {_json(value, False)}" for name, value in fields) + "\n}"
    )
