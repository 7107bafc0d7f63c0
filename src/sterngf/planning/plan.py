"""A plan: one way to meet a request, with all its choices made.

>>> plan = Plan(Method.EXPANSION, "dense rows", 0.25, lambda: [1, 3, 13])
>>> print(plan)
expansion (dense rows), about 0.25 s
>>> plan.run()
[1, 3, 13]
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from math import inf
from typing import Generic, NamedTuple, NoReturn, TypeAlias, TypeVar

from ..errors import InputError
from ..model.polynomial import Value

_Result = TypeVar("_Result", covariant=True)


class Method(StrEnum):
    DIGITS = "digits"
    RATIONAL = "rational"
    DRIFT = "drift"
    OFFSETS = "offsets"
    EXPANSION = "expansion"


def methods_named(name: str) -> Sequence[Method]:
    if (name := str(name).lower()) == "auto":
        return tuple(Method)
    if name not in tuple(Method):
        raise InputError(f"unknown method {name[:40]!r}", f"choose auto, {', '.join(Method)}")
    return (Method(name),)


class Request(NamedTuple):
    """A request asks for u(first), ..., u(last), where `first` is 0 or `last` for all methods but expansion.

    With a modulus, any numbers with their residues do.
    """

    first: int
    last: int
    modulus: int | None = None

    @property
    def length(self) -> int:
        return self.last - self.first + 1


def _not_to_be_run() -> NoReturn:
    raise AssertionError("this plan is out of reach")


@dataclass(frozen=True)
class Plan(Generic[_Result]):
    """`seconds` is an estimate, and is infinite beyond the memory cap."""

    method: Method
    choices: str
    seconds: float
    run: Callable[[], _Result] = field(compare=False, repr=False)

    def __str__(self) -> str:
        return f"{self.method} ({self.choices}), about {self.seconds:.2g} s"


TermsPlan: TypeAlias = Plan[list[Value]]


def hopeless(method: Method) -> Plan[NoReturn]:
    return Plan(method, "out of reach", inf, _not_to_be_run)
