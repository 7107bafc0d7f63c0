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

VERSIONS = (1, 2)
LATER_FIELDS = ("ask", "vars", "infinite")  # of a problem, in version 2
SHOWN_TERMS = 10

Document: TypeAlias = dict[str, Any]


def texts(values: Iterable[Value]) -> list[str]:
    return list(chain.from_iterable(map_chunks(value_text, in_chunks(tuple(values)))))


def document(kind: str, problem: Problem | None, **fields: Any) -> Document:
    """In version 1 where that can say it all, so that older programs read it. They must not overlook the rest."""
    recorded = (
        None
        if problem is None
        else {k: [*v] if isinstance(v, tuple) else v for k, v in asdict(problem).items()}
    )
    later = recorded is not None and any(recorded[name] for name in LATER_FIELDS)
    if recorded is not None and not later:
        recorded = {name: value for name, value in recorded.items() if name not in LATER_FIELDS}
    return {"format": "sterngf", "version": 2 if later else 1, "kind": kind, "problem": recorded, **fields}


def shown_terms(function: RationalFunction, count: int = SHOWN_TERMS) -> tuple[Value, ...]:
    offset = function.fit.offset if function.fit else 0
    return first_terms(function, offset + (min(count, 5) if function.parameters else count))[offset:]


def known_terms(function: RationalFunction, count: int = SHOWN_TERMS) -> tuple[Value, ...]:
    """The same, without those that a conjecture only predicts."""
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


def checksum(content: Document) -> str:
    """Of the fields, whatever their order and layout. It shows edits that leave the claims true."""
    import json
    from hashlib import sha256

    fields = {name: value for name, value in content.items() if name != "checksum"}
    return sha256(json.dumps(fields, sort_keys=True, separators=(",", ":")).encode()).hexdigest()


def dumps(content: Document) -> str:
    """One field a line."""
    import json

    fields = {**content, "checksum": checksum(content)}.items()
    return "{\n" + ",\n".join(f"  {json.dumps(name)}: {json.dumps(value)}" for name, value in fields) + "\n}"
