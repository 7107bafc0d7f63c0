"""How the command and the library each name an option, and text that is written for both.

A sentence that names an option is a function of the voice:

>>> remedy = Words.of(lambda say: f"raise {say.limit}, or use {say.terms} with {say.given('start', 1)}")
>>> remedy(COMMAND)
'raise --limit, or use `sterngf terms` with --start 1'
>>> remedy(LIBRARY)
'raise Resources(limit=...), or use `Array.terms` with start=1'
"""

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple, TypeAlias


class Voice:
    def __init__(self, is_command: bool) -> None:
        self.is_command = is_command
        self.limit, self.memory, self.max_seconds, self.checkpoint = (
            self.either(f"--{name.replace('_', '-')}", f"Resources({name}=...)")
            for name in ("limit", "memory", "max_seconds", "checkpoint")
        )
        self.start, self.base, self.seq, self.prefactor, self.infinite, self.vars, self.set = map(
            self._argument, ("start", "base", "seq", "prefactor", "infinite", "vars", "set")
        )
        self.alpha, self.count, self.kind, self.method, self.mod = map(
            self._argument, ("alpha", "count", "kind", "method", "mod")
        )
        self.terms, self.term, self.guess, self.explain, self.growth = (
            self.either(f"`sterngf {name}`", f"`Array.{name}`")
            for name in ("terms", "term", "guess", "explain", "growth")
        )
        self.n, self.ask = self.either("-n", "n"), self.either("--ask", "the question")

    def either(self, command: str, library: str) -> str:
        return command if self.is_command else library

    def _argument(self, name: str) -> str:
        return self.either(f"--{name}", f"`{name}`")

    def given(self, name: str, value: int | str) -> str:
        """Write an option with its value."""
        return self.either(
            f"--{name} {value}", f'{name}="{value}"' if isinstance(value, str) else f"{name}={value}"
        )

    def format(self, style: str) -> str:
        return self.either(f"--format {style}", f'format("{style}")')


COMMAND, LIBRARY = Voice(is_command=True), Voice(is_command=False)

Wording: TypeAlias = str | Callable[[Voice], str]


@dataclass(frozen=True)
class Words:
    """A wording is written out here in both voices, so that it can be compared, joined and pickled."""

    command: str
    library: str

    @staticmethod
    def of(wording: Wording) -> "Words":
        if callable(wording):
            return Words(wording(COMMAND), wording(LIBRARY))
        return Words(str(wording), str(wording))  # like any exception, ours may be given any object

    def __call__(self, say: Voice) -> str:
        return say.either(self.command, self.library)

    def __bool__(self) -> bool:
        return bool(self.command)

    def __add__(self, other: Wording) -> "Words":
        after = Words.of(other)
        return Words(self.command + after.command, self.library + after.library)

    def __radd__(self, other: str) -> "Words":
        return Words.of(other) + self

    def capitalized(self) -> "Words":
        return Words(*(text[:1].upper() + text[1:] for text in (self.command, self.library)))


class Joint(StrEnum):
    """A joint stands between a cause and its remedy."""

    CLAUSE = "; "
    COLON = ": "
    SENTENCE = ". "
    LINE = ".\n"


class Message(NamedTuple):
    """A message holds the first arguments of an error, so that it can be made in one place and raised in another."""

    cause: Wording
    remedy: Wording = ""
    joint: Joint = Joint.CLAUSE
