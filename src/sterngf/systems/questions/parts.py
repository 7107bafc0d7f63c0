"""A part of a question: what one automaton adds up. `splitting` cuts a question into such parts."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from enum import Flag, auto
from fractions import Fraction
from functools import reduce
from math import lcm
from typing import Any, NamedTuple

from ...errors import LimitError
from ...model.sequence import CFinite
from ...model.tree import Expr, Place, Setting, compiled
from ...sequences.eventually import sign_from


class Unsupported(LimitError):
    """No automaton is known for this. The message says why."""


class Bound(NamedTuple):
    """direction . k + offset(n) is at least 0, or is `equal` to 0. All of these are integers."""

    direction: Place
    offset: CFinite
    equal: bool = False

    def settled_from(self) -> int:
        """Return a level from which this condition on n alone always holds, or never."""
        odd = self.offset.scaled(2) + CFinite.constant(1)  # positive just where the offset is at least 0
        return sign_from(self.offset if self.equal else odd).level


class Need(Flag):
    """A need is what must be known of the entries, beyond their residues and their small values."""

    NOTHING = 0
    EXACT = auto()  # their values, however large
    WHOLE = auto()  # whether they are integers, as an exponent of -1 must be
    ORDERED = auto()  # their sizes, which a parameter does not have
    SCALED = auto()  # their values, and not only a positive multiple of them


@dataclass
class Needs:
    """This is what must be known, to tell the value of some atoms."""

    shifts: set[Place] = field(default_factory=set)  # of the entries
    period: int = 1  # the entries modulo this
    height: Fraction | None = None  # and, if none is negative, up to this; None if they are not compared
    degree: int = 1  # of the polynomials that are compared
    flags: Need = Need.NOTHING
    modulus: int = 1  # k modulo this, and these sequences
    sequences: set[CFinite] = field(default_factory=set)

    def add(self, other: "Needs") -> "Needs":
        self.shifts, self.flags = self.shifts | other.shifts, self.flags | other.flags
        self.period, self.modulus = lcm(self.period, other.period), lcm(self.modulus, other.modulus)
        self.height = max((h for h in (self.height, other.height) if h is not None), default=None)
        self.degree, self.sequences = max(self.degree, other.degree), self.sequences | other.sequences
        return self


class Part(NamedTuple):
    """A part is the sum over the k within the bounds of k^powers * weight(n) * the entries at the shifts `copies` * a
    value.

    That value is the sum of the `terms`, each a product of a number, parameters and atoms.
    """

    copies: tuple[Place, ...]
    bounds: tuple[Bound, ...]
    powers: Place
    weight: CFinite
    terms: list[list[Expr]]
    needs: Needs

    def value(self, setting: Setting) -> Callable[[Place], Any]:
        """Conditions come first in a term, so one that fails guards the rest against division by 0."""
        products = [[compiled(factor, setting) for factor in term] for term in self.terms]

        def product(factors: Sequence[Callable[[Place], Any]], place: Place) -> Any:
            return reduce(lambda total, factor: total and total * factor(place), factors, 1)

        return lambda place: sum(product(factors, place) for factors in products)
