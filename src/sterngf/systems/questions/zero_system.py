"""The linear system for the places without an entry.

Once the cuts of `zeros` keep their order, its value on each residue class of n is a polynomial in the cuts and the
weights. That gives a recurrence, which is proved and not fitted. The first values then start it.

>>> from sterngf import Array
>>> print(Array("1 + x^(2^i)").gf("sum(k, 0 <= k < 2^n)"))  # 2^n (2^n - 1) / 2
x/(1 - 6*x + 8*x^2)
"""

from fractions import Fraction
from functools import reduce
from math import lcm

from flint import fmpz_poly

from ...model.quantities import cleared
from ...model.scale import Scale
from ...model.sequence import CFinite, common_polynomial
from ...model.system import LinearSystem
from ...resources import Resources
from ...runtime.reporting import report
from ...sequences.eventually import Classes, ordered_from, periodic_modulo_from, proposed_order
from ...sequences.periods import grouped_polynomial
from .automaton import PartSystem
from .parts import Unsupported
from .places import products_of
from .zeros import Zeros


def zero_system(zeros: Zeros, resources: Resources) -> PartSystem:
    recurrence = _recurrence(zeros, resources).coeffs()
    if (size := len(recurrence) - 1) > resources.limit:
        raise Unsupported(f"the places without an entry need more than {resources.limit:,} states")
    values = []
    for m in range(size):
        report(resources, "places without an entry", m / size)
        values.append(zeros.value(m))
    shifting = [(j, j + 1, 1) for j in range(size - 1)]
    continuing = [(size - 1, j, -int(c)) for j, c in enumerate(recurrence[:-1])]
    start, denominator = cleared(values, zeros.ring)
    system = LinearSystem.of(shifting + continuing, start, [1] + [0] * (size - 1), zeros.ring)
    return PartSystem(system.divided(Scale(denominator)), copies=0, offsets=0)


def _recurrence(zeros: Zeros, resources: Resources) -> fmpz_poly:
    settled, classes = _settled_from(zeros), _residue_classes(zeros, resources)
    degree = max(sum(part.powers) for part in zeros.parts) + zeros.dimension  # of the polynomial in the cuts
    of_cuts = common_polynomial(
        [CFinite.constant(1), *(cut.top for axis_cuts in zeros.cuts for cut in axis_cuts)]
    )
    of_products = reduce(
        products_of, [of_cuts] * degree, common_polynomial(part.weight for part in zeros.parts)
    )
    in_each_class = grouped_polynomial(of_products, classes.period).inflate(classes.period)
    return fmpz_poly(in_each_class).left_shift(max(settled, classes.level))


def _settled_from(zeros: Zeros) -> int:
    """Return a level from which the cuts keep their order, and the conditions on n alone their truth."""
    levels = [bound.settled_from() for bound in zeros.bounds if not any(bound.direction)]
    for axis_cuts in zeros.cuts:
        ascending = proposed_order(cut.top.scaled(Fraction(1, cut.bottom)) for cut in axis_cuts)
        levels.append(ordered_from(ascending, strictly=False))
    return max(levels)


def _residue_classes(zeros: Zeros, resources: Resources) -> Classes:
    """Find classes of n in each of which the cuts are rounded alike, and fall into the same class of k."""
    cuts = [cut for axis_cuts in zeros.cuts for cut in axis_cuts]
    sequences = [cut.top for cut in cuts] + [s for part in zeros.parts for s in part.needs.sequences]
    return periodic_modulo_from(
        sequences, zeros.modulus * lcm(*(cut.bottom for cut in cuts)), resources.limit
    )
