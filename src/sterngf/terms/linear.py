"""Questions about an infinite product that come down to a few of its coefficients, or of its partial sums."""

from collections.abc import Callable

from ..errors import Undefined, in_row
from ..model.tree import Place, Quantity, Setting, compiled, quantity
from ..systems.questions.parts import Part, Unsupported
from ..systems.questions.resolving import at_level
from ..systems.questions.summand import Summand
from ..wording import Message

# For an index: the coefficient there, or with True the sum of all up to there.
Coefficient = Callable[[int, bool], int]

NEEDS = Message(
    "for a series, digits need single entries, or the sum of the entries between bounds",
    lambda say: f"choose another {say.method}",
)


def from_coefficients(summand: Summand, n: int, coefficient: Coefficient) -> Quantity:
    """Compute u(n), in one variable and without parameters. Raise Unsupported for any other question."""
    question = summand.question

    def entry(place: Place) -> int:
        return coefficient(place[0], False)

    try:
        if question.is_in_single_entries(1):
            return compiled(question.expression, Setting(entry, lambda sequence: quantity(sequence.at(n))))(
                ()
            )
        parts = summand.parts(at_level(n), tuple)
        if summand.zero_parts(at_level(n), tuple):
            raise Unsupported(*NEEDS)
        return sum(_of_part(part, coefficient) for part in parts)
    except Undefined as error:
        raise in_row(error, n) from None


def _of_part(part: Part, coefficient: Coefficient) -> Quantity:
    needs = part.needs
    if len(part.copies) != 1 or any(part.powers) or needs.shifts or needs.modulus > 1 or needs.sequences:
        raise Unsupported(*NEEDS)
    [(shift,)], lows, highs = part.copies, [], []
    for (slope,), offset, is_equal in part.bounds:
        for sign in (1, -1)[: 1 + is_equal]:  # c k + d >= 0
            c, d = sign * slope, sign * int(offset.first)
            if not c and d < 0:
                return 0
            lows += [-(d // c) + shift] if c > 0 else []
            highs += [d // -c + shift] if c < 0 else []
    if not highs:
        raise Unsupported(*NEEDS)
    low, high = max([0, *lows]), min(highs)
    if low > high:
        return 0
    total = coefficient(high, False) if low == high else coefficient(high, True) - coefficient(low - 1, True)
    return total * part.value(Setting(len))((0,)) * quantity(part.weight.first)
