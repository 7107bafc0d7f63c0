"""The exceptions. Each is a value with a cause, a remedy and, if it is about a text, a place.

`str` words it for the library. The command asks for its own wording:

>>> from sterngf.wording import COMMAND
>>> error = in_row(LimitError("there are too many states", lambda say: f"raise {say.limit}"), 5)
>>> print(error)
at n = 5, there are too many states; raise Resources(limit=...)
>>> error.words(COMMAND)
'at n = 5, there are too many states; raise --limit'
"""

from collections.abc import Sequence
from copy import copy
from typing import Any, NamedTuple, TypeVar

from .wording import Joint, Wording, Words


def give_values(names: Sequence[str]) -> Words:
    """Return the remedy where numbers are needed."""
    example = ",".join(f"{name}=2" for name in names)
    return Words.of(lambda say: f"give {', '.join(names)} a value, as in {say.given('set', example)}")


class Spot(NamedTuple):
    """A spot is a place in one of the user's texts."""

    label: Words
    text: str
    position: int

    def excerpt(self) -> str:
        """Show the text around the place, and a caret below."""
        begin, end = max(0, self.position - 50), self.position + 25
        left, right = "..." if begin else "", "..." if len(self.text) > end else ""
        shown = "".join(c if c.isprintable() else " " for c in self.text[begin:end])
        return f"  {left}{shown}{right}\n  {' ' * (len(left) + self.position - begin)}^"


class SterngfError(Exception):
    """The base of every error that sterngf raises on purpose."""

    def __init__(
        self,
        cause: Wording = "",
        remedy: Wording = "",
        joint: Joint = Joint.CLAUSE,
        *,
        place: Spot | None = None,
    ) -> None:
        self.cause, self.remedy, self.joint, self.place = Words.of(cause), Words.of(remedy), joint, place
        self.row: int | None = None  # the n at which it happened
        self.circumstances: tuple[str, ...] = ()  # such as "at i = 3", the outermost first
        super().__init__(self.words.library)

    @property
    def words(self) -> Words:
        """Put the whole message together."""
        return self._told(self.cause + self.joint + self.remedy if self.remedy else self.cause)

    @property
    def headline(self) -> Words:
        """Leave out a remedy that has lines of its own."""
        return self._told(self.cause) if self.joint is Joint.LINE else self.words

    def _told(self, words: Words) -> Words:
        if self.place:
            words = "in " + self.place.label + ": " + words + "\n" + self.place.excerpt()
        circumstances = (
            self.circumstances if self.row is None else (f"at n = {self.row}", *self.circumstances)
        )
        return "".join(f"{circumstance}, " for circumstance in circumstances) + words


_Error = TypeVar("_Error", bound=SterngfError)


def _changed(error: _Error, **parts: Any) -> _Error:
    other = copy(error)
    other.__dict__.update(parts)
    other.args = (other.words.library,)
    return other


def in_row(error: _Error, n: int) -> _Error:
    """Return the same error, about row n and no other."""
    return _changed(error, row=n)


def within(error: _Error, circumstance: str) -> _Error:
    return _changed(error, circumstances=(circumstance, *error.circumstances))


def at_place(error: _Error, place: Spot) -> _Error:
    return _changed(error, place=place)


def with_remedy(error: _Error, remedy: Wording) -> _Error:
    """Return the same error, with a further sentence in its remedy."""
    return _changed(error, remedy=error.remedy + ". " + remedy if error.remedy else Words.of(remedy))


def recast(error: SterngfError, kind: type[_Error]) -> _Error:
    """Return an error of another class with the same parts."""
    parts = ("cause", "remedy", "joint", "place", "row", "circumstances")
    return _changed(kind(), **{part: getattr(error, part) for part in parts})


class InputError(SterngfError, ValueError):
    """The input cannot be read, or does not describe a problem. The command exits with 2."""


class Undefined(InputError):
    """The text can be read, but the value that it asks for does not exist, as after a division by 0."""


class NoValue(Undefined):
    """An operation has no value at these numbers. The predicate says why, as in "divides by 0"."""

    def __init__(self, predicate: str, remedy: Wording = "") -> None:
        super().__init__(f"the question {predicate}", remedy)
        self.predicate = predicate

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.predicate,), {**self.__dict__, "args": self.args}


class EmptyRange(Undefined):
    """A max or a min over no place at all."""


class LimitError(SterngfError):
    """There is no result within the limits, which by itself says nothing of whether one exists. Exit code 3."""


class NotRationalError(LimitError):
    """The generating function is proved not to be rational: u(n) has the order of rate^n * n^-exponent.

    Both are decimal text, within one unit of the last place. `polynomial_recurrence_excluded` says whether it is also
    proved that u obeys no linear recurrence with polynomial coefficients.
    """

    def __init__(
        self,
        message: Wording,
        rate: str = "",
        exponent: str = "",
        polynomial_recurrence_excluded: bool = False,
        *,
        remedy: Wording = "",
    ) -> None:
        super().__init__(message, remedy, Joint.LINE)
        self.rate, self.exponent = rate, exponent
        self.polynomial_recurrence_excluded = polynomial_recurrence_excluded


class NoFormulaError(LimitError):
    """The terms support no formula. Any recurrence for them has order + transient >= `order_at_least`."""

    def __init__(
        self, message: Wording, terms_used: int = 0, order_at_least: int = 0, *, remedy: Wording = ""
    ) -> None:
        super().__init__(message, remedy, Joint.SENTENCE)
        self.terms_used, self.order_at_least = terms_used, order_at_least


class VerificationError(SterngfError):
    """A saved result failed a check. The command exits with 1."""
