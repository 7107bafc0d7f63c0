"""The growth rate: from the system alone where that can be done, and from its generating function otherwise."""

from flint import arb

from ..errors import InputError, give_values
from ..model.function import RationalFunction
from ..model.polynomial import names_in
from ..runtime.balls import working_precision
from ..solving.solution import Solution
from ..systems.lumping import trim
from .perron import enclosures, is_nonnegative

_MANY_DIGITS = 100  # the steps and their cost both grow with the digits, while solving gives any number
_QUICKLY_SOLVED = 400  # states
_ROUNDED_BITS = 8  # more than one division can lose


def growth_rate(solution: Solution, digits: int) -> str:
    """Return the rate as decimal text, within one unit of the last place."""
    system = trim(solution.construction_within_memory().rough)[0]
    if not system.size:
        return "0"
    if is_nonnegative(system) and (digits <= _MANY_DIGITS or system.size > _QUICKLY_SOLVED):
        bits = int(3.33 * digits) + 40
        for low, high in enclosures(system, bits, solution.resources):
            if not high:
                return "0"
            with working_precision(bits):
                ends = [arb(bound / system.scale.ratio) for bound in (low, high)]
                texts = {end.mid().str(digits, radius=False) for end in ends}
            if any(end.rel_accuracy_bits() < bits - _ROUNDED_BITS for end in ends):
                continue  # other code in this process has lowered FLINT's precision meanwhile
            width = (high - low) * 10**digits / high
            if (len(texts) == 1 and 4 * width < 1) or 10**6 * width < 1:  # the second only next to a tie
                return str(max(texts))
    from .asymptotics import asymptotics

    top, bottom = solution.sides()
    if names := names_in(top + bottom):
        raise InputError("a growth rate needs numbers", give_values(names))
    return asymptotics(RationalFunction(top, bottom, "proved"), digits).rate
