"""The period after which a recurrence's roots stop turning against each other.

The sequence 1, 1, 2, 2, 4, 4, ... has the roots sqrt(2) and -sqrt(2). Its every second term has the one root 2, so
the period is 2. Floats only propose periods here; whoever uses one proves what they need of it.

>>> grouping_period(fmpz_poly([-2, 0, 1]))
2
"""

from cmath import phase
from fractions import Fraction
from itertools import combinations
from math import lcm, tau

from flint import fmpz_poly

from ..model.sequence import companion
from ..runtime.balls import working_precision
from .modes import leading_modes, precision
from .roots import roots_by_size

MAX_PERIOD = 5000


def proposed_periods(polynomial: fmpz_poly) -> list[int]:
    """Return, in ascending order, the divisors of the least common period of the roots' angles, and of the angles
    between roots of one size.

    An angle that is no rational part of a turn is left out.
    """
    with working_precision(128):
        roots = [root for root, _ in roots_by_size(polynomial) if not root.is_zero()]
        turns = roots + [a / b for a, b in combinations(roots, 2) if abs(a).overlaps(abs(b))]
        angles = [phase(complex((turn / abs(turn)).mid())) / tau for turn in turns]
    fractions = [(Fraction(angle).limit_denominator(MAX_PERIOD), angle) for angle in angles]
    whole = lcm(*(fraction.denominator for fraction, angle in fractions if abs(fraction - angle) < 1e-14))
    return [period for period in range(1, min(whole, MAX_PERIOD) + 1) if whole % period == 0]


def grouped_polynomial(polynomial: fmpz_poly, period: int) -> fmpz_poly:
    """Return the recurrence shared by every period-th term of all solutions."""
    return (companion(polynomial) ** period).minpoly()


def grouping_period(polynomial: fmpz_poly) -> int:
    """Return the fewest factors to take together so that one growing root leads; 1 if no grouping does that."""
    for period in proposed_periods(polynomial) if polynomial.degree() > 1 else ():
        grouped = grouped_polynomial(polynomial, period) if period > 1 else polynomial
        with working_precision(precision(grouped)):
            modes = leading_modes(grouped)
            if modes is not None:
                return period if abs(modes.root) > 1 else 1
    return 1
