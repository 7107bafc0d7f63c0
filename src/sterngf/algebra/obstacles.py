"""Why a factor is not one fixed sum of terms. It may still be a polynomial at each level."""

from enum import Enum, auto
from typing import NamedTuple

from ..errors import InputError, recast


class Cause(Enum):
    VARIES = auto()  # as (1 + x)^i does in its number of terms
    NO_RECURRENCE = auto()  # 1 + x^floor(i/2)
    REMAINDER = auto()  # (1 - x^i)/(1 - x)
    LONG_QUOTIENT = auto()  # (1 - x^(10^6*i))/(1 - x^i), which has too many terms to write out
    VANISHING_DIVISOR = auto()  # (1 - x^(2*i-8))/(1 - x^(i-4)), which does not exist at i = 4
    UNPROVED_DIVISOR = auto()  # no level is known at which it vanishes, but each must be checked


class Obstacle(NamedTuple):
    cause: Cause
    error: InputError | None = None  # for a place that cannot go around it
    level: int | None = None  # at which the divisor vanishes


class Obstructed(InputError):
    """Ends an expansion that meets an obstacle.

    For a factor, `FactorReader.classify` returns the obstacle as a value. Anywhere else it is a refusal.
    """

    obstacle: Obstacle

    @staticmethod
    def by(error: InputError, cause: Cause = Cause.VARIES, level: int | None = None) -> "Obstructed":
        stopped = recast(error, Obstructed)
        stopped.obstacle = Obstacle(cause, recast(error, InputError), level)
        return stopped
