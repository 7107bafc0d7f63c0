"""The values that the worked examples in this package share."""

from .product import Factor, FactorTerm, Regular
from .ring import Ring
from .sequence import CFinite

POWERS_OF_2 = CFinite((2,), (1,))

# The factors 1 + x^(2^i) + x^(2*2^i), without a prefactor. Row 2 is 1, 1, 2, 1, 2, 1, 1.
STERN = Regular(
    1, Ring(), Factor({(0,): 1}), tuple(FactorTerm((POWERS_OF_2.scaled(j),), (1,)) for j in range(3))
)
