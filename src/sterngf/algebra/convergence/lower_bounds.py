"""A proof of how low the exponents in a factor of an infinite product can be, at all levels at once.

The claim about a part of the factor is a `LowerBound`. It is proved by induction on the syntax tree: a fixed sum and
a part without a variable are the base cases, and there is one rule each for a sum, a product and a power. Where no
rule applies, the product is refused. Here the exponents are i + 1 and higher, whatever the power is:

>>> reader, tree = FactorReader.of_text("(1 - x^(i+1))^i")
>>> bound = lower_bound(reader, tree)
>>> bound.constant, [sequence.values(4) for (sequence,) in bound.lowest]
(1, [[1, 2, 3, 4]])

That these sequences grow is a separate claim, which is proved when coefficients are asked for.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import reduce
from typing import NamedTuple

from ...errors import InputError
from ...model.node import Node
from ...model.numbers import Number, plain
from ...model.product import Exponent
from ...model.sequence import CFinite
from ...sequences.eventually import Unproved, is_proved_nonnegative, positive_from
from ..factors.fixed_sum import FactorReader, FixedSum
from .minorants import minorant

_SMALL_POWER = 1000


class LowerBound(NamedTuple):
    """From level `holds_from` on, a series is `constant` plus terms whose exponents each reach one of `lowest`.

    One exponent reaches another if it is at least as large in every variable.
    """

    constant: Number | None  # None if it depends on the index or on a parameter
    lowest: frozenset[Exponent]
    holds_from: int = 0


def lower_bound(reader: FactorReader, tree: Node) -> LowerBound:
    found = reader.classify(tree)
    if isinstance(found, FixedSum):
        return _of_fixed_sum(found, reader.zero)
    if not any(map(tree.letter, reader.letters.variables)):
        return LowerBound(None, frozenset())  # it is its own constant term
    operands = tree.children[:1] if tree.kind == "power" else tree.children
    bounds = [lower_bound(reader, operand) for operand in operands]
    match tree.kind:
        case "sum":
            return _of_sum(bounds)
        case "negative":
            return _of_negative(bounds[0])
        case "product":
            return reduce(_of_product, bounds)
        case "power" if bounds[0].constant == 0:
            return _of_power_without_constant(reader, tree, bounds[0])
        case "power" | "inverse" if bounds[0].constant:
            return _of_power_with_constant(reader, tree, bounds[0])
    raise _unproved(reader, tree)


def _of_fixed_sum(fixed: FixedSum, zero: Exponent) -> LowerBound:
    """Return the bound of a fixed sum, in which each term reaches its own exponent."""
    lowest = frozenset(exponent for exponent in fixed.terms if exponent != zero)
    coefficient = fixed.terms.get(zero, {})
    if any(any(powers) or not sequence.is_constant() for powers, sequence in coefficient.items()):
        return LowerBound(None, lowest)
    return LowerBound(sum(sequence.first for sequence in coefficient.values()), lowest)


def _of_sum(bounds: Sequence[LowerBound]) -> LowerBound:
    """Return the bound of a sum: each of its exponents is an exponent of a summand."""
    known = [bound.constant for bound in bounds if bound.constant is not None]
    constant = sum(known) if len(known) == len(bounds) else None
    lowest = frozenset[Exponent]().union(*(bound.lowest for bound in bounds))
    return LowerBound(constant, lowest, max(bound.holds_from for bound in bounds))


def _of_negative(bound: LowerBound) -> LowerBound:
    return bound if bound.constant is None else bound._replace(constant=-bound.constant)


def _of_product(a: LowerBound, b: LowerBound) -> LowerBound:
    """Return the bound of (c + A)(d + B) = cd + dA + cB + AB, where the exponents of AB are sums e + f.

    Such a sum reaches e if f is never negative, so it is left out where dA has brought in e already.
    """
    from_a = a.lowest if b.constant != 0 else frozenset()
    from_b = b.lowest if a.constant != 0 else frozenset()
    sums = []
    for e in a.lowest:
        for f in b.lowest:
            is_covered = (from_a and _is_nonnegative(f)) or (from_b and _is_nonnegative(e))
            if not is_covered:
                sums.append(tuple(map(CFinite.__add__, e, f)))
    constant: Number | None = None
    if a.constant == 0 or b.constant == 0:
        constant = 0
    elif a.constant is not None and b.constant is not None:
        constant = a.constant * b.constant
    return LowerBound(constant, frozenset([*from_a, *from_b, *sums]), max(a.holds_from, b.holds_from))


def _of_power_without_constant(reader: FactorReader, tree: Node, base: LowerBound) -> LowerBound:
    """If the exponents of A reach e, those of A^p reach p*e.

    That needs p >= 0, since a negative power turns a lower bound into an upper one; or else that A is a single term.
    If e is not negative, a sequence below p serves as well.
    """
    reached = (
        candidate
        for candidate in base.lowest
        if all(_is_nonnegative(_less(other, candidate)) for other in base.lowest)
    )
    if (exponent := next(reached, None)) is None:
        raise _unproved(reader, tree)
    power = reader.exponent(tree)
    if power is None:
        power = minorant(reader.exponents, tree.children[1])
        if power is None or power.is_constant() or not _is_nonnegative(exponent):
            raise _without_recurrence(reader, tree)
    if not is_proved_nonnegative(power) and not _is_one_term(reader, tree.children[0]):
        raise _unproved(reader, tree)
    raised = tuple(reader.exponents.multiply(tree, sequence, power) for sequence in exponent)
    return LowerBound(0, frozenset([raised]), base.holds_from)


def _of_power_with_constant(reader: FactorReader, tree: Node, base: LowerBound) -> LowerBound:
    """By the binomial series, (c + A)^p is c^p plus multiples of A, A^2, ..., which end at A^p if p >= 0.

    If no exponent of A is negative, those of every A^j reach the bound of A, whatever p is. Otherwise the series must
    end, and in one variable j*e reaches e or p*e. So (1 + 1/x)^i starts at x^(-i).
    """
    power = reader.exponent(tree) if tree.kind == "power" else CFinite.constant(-1)
    may_divide = power is None or not is_proved_nonnegative(power)
    lowest = base.lowest
    holds_from = base.holds_from
    if not all(map(_is_nonnegative, lowest)):
        if power is None or may_divide or reader.dimension > 1:
            raise _unproved(reader, tree)
        lowest |= {(reader.exponents.multiply(tree, sequence, power),) for (sequence,) in lowest}
    elif may_divide:
        holds_from = max(holds_from, _constant_stands_alone_from(reader, tree, base))
    constant: Number | None = None
    if base.constant == 1:
        constant = 1
    elif (
        base.constant
        and power is not None
        and power.is_constant()
        and -_SMALL_POWER <= power.first <= _SMALL_POWER
    ):
        value = Fraction(base.constant) ** int(power.first)
        constant = plain(value.numerator, value.denominator)
    return LowerBound(constant, lowest, holds_from)


def _constant_stands_alone_from(reader: FactorReader, tree: Node, divisor: LowerBound) -> int:
    """Return a level from which the divisor's other terms have positive degree.

    Before it another exponent may be 0 and cancel the constant, and the quotient then starts lower.
    """
    try:
        levels = [positive_from(reduce(CFinite.__add__, exponent)) for exponent in divisor.lowest]
    except Unproved:
        raise _unproved(reader, tree) from None
    return max(levels, default=0)


def _less(one: Exponent, other: Exponent) -> Exponent:
    return tuple(map(CFinite.__sub__, one, other))


def _is_nonnegative(exponent: Exponent) -> bool:
    return all(map(is_proved_nonnegative, exponent))


def _is_one_term(reader: FactorReader, tree: Node) -> bool:
    found = reader.classify(tree)
    return isinstance(found, FixedSum) and len(found.terms) == 1


def _unproved(reader: FactorReader, tree: Node) -> InputError:
    return reader.exponents.source.error(
        tree.position,
        "the infinite product is not proved to converge",
        "write this as 1 + ..., without negative exponents",
    )


def _without_recurrence(reader: FactorReader, power: Node) -> InputError:
    return reader.exponents.source.error(
        power.children[1].position,
        "the infinite product is not proved to converge, since this exponent is not known to grow",
        lambda say: (
            f"take a product between numbers, or if it has a linear recurrence, define it by that with {say.seq}"
        ),
    )
