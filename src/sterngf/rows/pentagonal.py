"""Products of powers of Euler's function E(x) = (1 - x)(1 - x^2)(1 - x^3)..., which has few terms.

By the pentagonal number theorem, E(x) = 1 - x - x^2 + x^5 + x^7 - ... has about 1.6 sqrt(N) terms below x^N. A product
of binomials 1 - x^e and 1 + x^e is often made of a few E(x^d). That of all 1 + x^e is E(x^2)/E(x):

>>> distinct_parts = Column(range(1, 99), [1] * 98, [1] * 98)
>>> euler_powers([distinct_parts], 99)
{1: -1, 2: 1}
>>> euler_product({1: -1, 2: 1}, 8, Resources())
[1, 1, 1, 2, 2, 3, 4, 5]
"""

from collections.abc import Mapping, Sequence
from itertools import compress, count
from math import isqrt
from operator import itemgetter

from flint import fmpz_poly

from ..resources import Resources
from ..runtime.reporting import report
from .binomials import Column

_MOST_FUNCTIONS = 8
_MOST_POWER = 10**6  # each of its bits costs a product of two whole series
_MOST_DIVISIONS = 2.2  # by E(x), each of which is a pass over the series; one by E(x^d) counts as 1/sqrt(d)
_TERMS_PER_REPORT = 1024


def euler_powers(columns: Sequence[Column], length: int) -> dict[int, int] | None:
    """Find for each d the power of E(x^d), if the product is that of those to this length and they expand quickly."""
    powers = [0] * (2 * length)  # of each 1 - x^e; and 1 + x^e is (1 - x^(2e))/(1 - x^e)
    for column in columns:
        if not set(column.coefficients) <= {1, -1}:
            return None
        for e, c, p in zip(*column, strict=True):
            powers[e] -= c * p
            if c == 1:
                powers[2 * e] += p
    del powers[length:]
    found: dict[int, int] = {}
    while d := next(compress(count(), powers), 0):
        if len(found) == _MOST_FUNCTIONS or powers[d] > _MOST_POWER:
            return None
        found[d] = powers[d]
        powers[d::d] = [p - found[d] for p in powers[d::d]]
    divisions = sum(min(-p, length) / d**0.5 for d, p in found.items() if p < 0)
    return found if divisions <= _MOST_DIVISIONS else None


def euler_product(powers: Mapping[int, int], length: int, resources: Resources) -> list[int]:
    whole = fmpz_poly([1])
    for d, p in powers.items():
        if p > 0:
            whole = whole.mul_low(_power(p, (length - 1) // d + 1).inflate(d), length)
    series = list(map(int, whole.coeffs())) + [0] * (length - whole.length())
    for d, p in powers.items():
        for _ in range(-p):
            for residue in range(d):
                series[residue::d] = _over_euler(series[residue::d], resources)
    return series


def _euler(length: int) -> list[int]:
    series = [0] * length
    for j in range(-isqrt(length), isqrt(length) + 1):
        if (e := j * (3 * j - 1) // 2) < length:
            series[e] = (-1) ** abs(j)
    return series


def _power(power: int, length: int) -> fmpz_poly:
    """The cube has few terms too: (-1)^j (2j + 1) at x^(j(j+1)/2), by Jacobi."""
    cube, j = fmpz_poly(), 0
    while (e := j * (j + 1) // 2) < length:
        cube[e], j = (-1) ** j * (2 * j + 1), j + 1
    rest = fmpz_poly(_euler(length)).pow_trunc(power % 3, length) if power % 3 else fmpz_poly([1])
    return cube.pow_trunc(power // 3, length).mul_low(rest, length) if power > 2 else rest


def _over_euler(series: Sequence[int], resources: Resources) -> list[int]:
    """Each term of the quotient is that of the series, plus and minus some earlier ones."""
    quotient, added, taken = [0], [0, 0], [0, 0]  # places from the end; the first entry stays 0
    for n, (term, sign) in enumerate(zip(series, _euler(len(series)), strict=True)):
        if sign:
            (added if sign < 0 else taken).append(-n)
            get_added, get_taken = itemgetter(*added), itemgetter(*taken)
        if n % _TERMS_PER_REPORT == 0:
            report(resources, "coefficients", (n / len(series)) ** 2)
        quotient.append(term + sum(get_added(quotient)) - sum(get_taken(quotient)))
    return quotient[1:]
