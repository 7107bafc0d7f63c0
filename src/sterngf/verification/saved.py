"""A saved result: its fields, and whether they say the same as those of another."""

import json
import os
import re
from typing import Any

from flint import fmpq, fmpz

from ..errors import InputError, VerificationError
from ..model.problem import Problem
from ..output.documents import VERSIONS, Document
from ..parsing.files import read_text
from ..parsing.windows import read_window
from ..reading.constants import read_integer, same_function

# The fields that hold numbers, polynomials or quotients as text, which may be spelled in many ways.
_FORMULAS = (
    "numerator",
    "denominator",
    "expression",
    "factored",
    "terms",
    "term",
    "row",
    "rows",
    "minimal_polynomial",
)
_DECIMAL = re.compile(r"([-+]?) ?([0-9]+)\.?([0-9]*)(?:e([-+]?[0-9]{1,7}))?(\*I)?")


def rejection(name: str) -> VerificationError:
    return VerificationError(
        f'the field "{name[:40]}" differs from what its problem gives', "do not use this file"
    )


def _unique(pairs: list[tuple[str, Any]]) -> Document:
    """Readers of JSON disagree on which of two equal keys counts, and a person reads the first."""
    fields: Document = {}
    for name, value in pairs:
        if name in fields:
            raise VerificationError(f'the field "{name[:40]}" occurs twice', "save the result anew")
        fields[name] = value
    return fields


class Saved:
    def __init__(self, path: str | os.PathLike[str]) -> None:
        name, lines = os.fspath(path), read_text(path).split("\n")
        text = "\n".join("" if line.lstrip().startswith(("#", "//")) else line for line in lines)
        try:
            self.fields: Document = json.loads(text, object_pairs_hook=_unique)
        except (ValueError, RecursionError) as error:
            raise InputError(
                f"{name} is not JSON ({error})", lambda say: f"save the result with {say.format('json')}"
            ) from None
        if not isinstance(self.fields, dict) or self.fields.get("format") != "sterngf":
            raise InputError(
                f"{name} is not a sterngf result", lambda say: f"save one with {say.format('json')}"
            )
        if self.fields.get("version") not in VERSIONS:
            raise InputError(f"{name} is not in a known version of the format", "a newer sterngf may read it")

    def get(self, name: str, *kinds: type, within: str | None = None) -> Any:
        value = (self.get(within, dict) if within else self.fields).get(name)
        if type(value) not in kinds:
            raise VerificationError(f'the field "{name}" is missing or malformed', "save the result anew")
        return value

    def integer(self, name: str) -> int:
        return read_integer(self.get(name, str), name)

    @property
    def modulus(self) -> int | None:
        return None if self.fields.get("modulus") is None else self.integer("modulus")

    def problem(self) -> Problem:
        kinds = {"factor": str, "prefactor": str, "start": int, "seq": list, "alpha": list}
        kinds |= {"ask": str, "vars": list, "infinite": bool} if self.fields["version"] > 1 else {}
        kinds |= {"last": str, "row": str} if self.fields["version"] > 2 else {}
        kinds |= {"series": str} if self.fields["version"] > 3 else {}
        given = {name: self.get(name, kinds[name], within="problem") for name in kinds}
        questions = bool(given["alpha"]) + bool(given.get("ask"))
        if len(self.fields["problem"]) > len(kinds) or questions != (
            self.fields["kind"] not in ("row", "rows")
        ):
            raise rejection("problem")
        given["alpha"] = read_window(given["alpha"]).alpha if given["alpha"] else ()
        given |= {name: tuple(value) for name, value in given.items() if isinstance(value, list)}
        return Problem(**given)

    def require(self, expected: Document, judged: tuple[str, ...] = ()) -> None:
        """Every field must say what the expected one does, but for those that are `judged` in another way."""
        for name in (*expected, *self.fields):
            if name in ("problem", "checksum", *judged):
                continue
            ours, theirs = expected.get(name, ...), self.fields.get(name, ...)
            if not (_same_formulas(ours, theirs) if name in _FORMULAS else repr(ours) == repr(theirs)):
                raise rejection(name)


def _same_formulas(ours: Any, theirs: Any) -> bool:
    if ours is None:  # a term that does not exist
        return theirs is None
    if isinstance(ours, list):
        return (
            isinstance(theirs, list) and len(ours) == len(theirs) and all(map(_same_formulas, ours, theirs))
        )
    return (
        isinstance(ours, str) and isinstance(theirs, str) and (ours == theirs or same_function(ours, theirs))
    )


def rounds_to(precise: str, claimed: Any, digits: int) -> bool:
    """Tells whether a real or complex decimal has this many digits, and is within one unit of its last place."""
    if not isinstance(claimed, str) or not re.fullmatch(rf"(?:{_DECIMAL.pattern} ?){{1,2}}", claimed):
        return False
    ours, theirs = _parts(precise), _parts(claimed)
    size = max(abs(value) for value, _ in ours.values())
    for part in (False, True):
        true, doubt = ours.get(part, (fmpq(), fmpq()))
        value, unit = theirs.get(part, (fmpq(), size / 10 ** (digits + 1)))
        if abs(value - true) + doubt > unit or unit > size * fmpq(100, 10**digits):
            return size == 0 and claimed == precise
    return True


def _parts(text: str) -> dict[bool, tuple[fmpq, fmpq]]:
    """Return the value and the unit of the last place, by whether the part is imaginary."""
    parts = {}
    for sign, whole, places, exponent, imaginary in _DECIMAL.findall(text):
        unit = fmpq(10) ** (int(exponent or 0) - len(places))
        parts[bool(imaginary)] = (-1 if sign == "-" else 1) * fmpz(whole + places) * unit, unit
    return parts
