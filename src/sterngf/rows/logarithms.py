"""The first coefficients of an infinite product with integers, modulo a number from the start.

The kernel gets the product back from x f'/f. That divides by n, so each prime of the modulus that is below the length
needs more digits than are wanted (docs/method.md).

>>> moduli_for(10**9, 1000)  # 2^9 and 5^4 are the highest powers below 1000
[Moduli(wanted=1000000000, working=320000000000000)]
"""

from array import array
from collections.abc import Callable, Sequence
from typing import NamedTuple

from flint import fmpz

from .. import _core
from ..resources import Resources
from ..runtime.reporting import report
from .binomials import Column

_LARGEST = 1 << 62


class Moduli(NamedTuple):
    wanted: int
    working: int


def moduli_for(modulus: int, length: int) -> list[Moduli]:
    """The wanted ones are coprime, and their product is the modulus. Empty if that is too large for the kernel."""
    found: list[Moduli] = []
    for prime, exponent in fmpz(modulus).factor() if modulus < _LARGEST else ():
        wanted, spare = int(prime) ** exponent, 1
        while spare * prime < length:
            spare *= int(prime)
        if wanted * spare >= _LARGEST:
            return []
        if found and found[-1].working * wanted * spare < _LARGEST:
            found[-1] = Moduli(found[-1].wanted * wanted, found[-1].working * wanted * spare)
        else:
            found.append(Moduli(wanted, wanted * spare))
    return found


def series_modulo(
    logarithm: Callable[[int], "array[int]"],
    columns: Callable[[int], Sequence[Column]],
    moduli: Sequence[Moduli],
    resources: Resources,
) -> list[int]:
    """For a modulus, `logarithm` gives x f'/f for the factors that are not among the `columns`."""
    series, known = [], 1
    for wanted, working in moduli:
        given = logarithm(working)
        words = [tuple(array("Q", values) for values in column) for column in columns(working)]

        def tick(done: int, length: int = len(given)) -> None:
            report(resources, "coefficients", done / length)

        residues = memoryview(_core.series_modulo(given, words, working, tick)).cast("Q")
        if known == 1:
            series = residues.tolist() if wanted == working else [c % wanted for c in residues]
        else:  # by the Chinese remainder theorem
            unit = pow(known, -1, wanted)
            series = [c + (d - c) * unit % wanted * known for c, d in zip(series, residues, strict=True)]
        known *= wanted
    return series
