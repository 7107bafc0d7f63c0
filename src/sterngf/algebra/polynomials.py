"""The domain of factors: sums of terms c * x^e, with e a sequence and c a polynomial in the parameters.

So (1 + t*x^(2^i))^2 becomes three terms: 1 at the exponent 0, 2t at 1, 2, 4, ..., and t^2 at 2, 4, 8, ...
"""

from math import lcm
from typing import Any, TypeAlias

from flint import fmpq_mpoly_ctx

from ..model.node import Node
from ..model.numbers import Number, brief, from_flint, to_flint
from ..model.sequence import CFinite
from .evaluation import Domain, evaluate
from .obstacles import Obstructed
from .sequences import MAX_NUMBER_BITS, Sequences

MAX_PARAMETER_DEGREE = 10_000

# An exponent is an int if it is constant, which keeps long prefactors quick. In several variables it is a tuple with
# one sequence for each, but 0 if all of them are.
Key: TypeAlias = int | CFinite | tuple[CFinite, ...]
Terms: TypeAlias = dict[Key, Any]  # to non-zero fmpq_mpoly


def as_sequence(exponent: Key) -> CFinite:
    """Convert an exponent in one variable to a sequence."""
    assert not isinstance(exponent, tuple)
    return CFinite.constant(exponent) if isinstance(exponent, int) else exponent


def exponent_key(*sequences: CFinite) -> Key:
    if len(sequences) > 1:
        return sequences if any(sequence.order for sequence in sequences) else 0
    return int(sequences[0].first) if sequences[0].is_constant() else sequences[0]


def coefficient_bits(coefficient: Any) -> int:
    return max(int(c.height_bits()) for c in coefficient.coeffs())


class Polynomials(Domain[Terms]):
    def __init__(self, exponents: Sequences, variables: tuple[str, ...], parameters: tuple[str, ...]) -> None:
        self.exponents, self.source, self.variables = exponents, exponents.source, variables
        self.context = fmpq_mpoly_ctx.get(parameters, "lex")
        self.parameters = dict(zip(parameters, self.context.gens(), strict=True))
        self.one = self.context.constant(1)

    def sequences(self, exponent: Key) -> tuple[CFinite, ...]:
        """Return the exponent as one sequence for each variable."""
        return (
            exponent
            if isinstance(exponent, tuple)
            else (as_sequence(exponent),) * max(1, len(self.variables))
        )

    def constant(self, node: Node, value: Any) -> Terms:
        if value.height_bits() > MAX_NUMBER_BITS:
            raise self.exponents.too_large(node, MAX_NUMBER_BITS)
        return {0: self.one * value} if value else {}

    def at_once(self, node: Node) -> Terms | None:
        """Read a plain power such as x^5 directly.

        A long polynomial has thousands of them, and their exponents need not become sequences.
        """
        self.exponents.spend(node, 3)
        if node.kind != "power":
            return None
        base, exponent = node.children
        is_plain = base.kind == "name" and (base.text,) == self.variables and exponent.kind == "number"
        is_short = exponent.text.isdecimal() and len(exponent.text) < 20
        return {int(exponent.text): self.one} if is_plain and is_short else None

    def number(self, node: Node, value: Number) -> Terms:
        return self.constant(node, to_flint(value))

    def name(self, node: Node) -> Terms:
        if node.text in self.variables:
            return {exponent_key(*(CFinite.constant(int(v == node.text)) for v in self.variables)): self.one}
        return {0: self.parameters[node.text]} if node.text in self.parameters else self.call(node)

    def call(self, node: Node) -> Terms:
        value = self.exponents.evaluate(node)
        if not value.is_constant():
            raise self.varying(node)
        return self.number(node, value.first)

    def negative(self, value: Terms) -> Terms:
        return {e: -c for e, c in value.items()}

    def power(self, node: Node) -> Terms:
        return self.raised(node, evaluate(node.children[0], self), self.exponent(node))

    def varying(self, node: Node) -> Obstructed:
        return Obstructed.by(self.source.error(node.position, "this varies with the index"))

    def inverse(self, node: Node, value: Terms) -> Terms:
        if not value:
            raise self.source.error(node.position, "division by zero", "change the expression")
        (exponent, c), *others = value.items()
        if others or not c.is_constant():
            raise self.source.error(
                node.position, "not a polynomial", "divide only by numbers and powers of a variable"
            )
        return {exponent_key(*(-e for e in self.sequences(exponent))): self.one / c}

    def add(self, node: Node, left: Terms, right: Terms) -> Terms:
        """Add into the left operand in place, so that a long sum takes linear time."""
        for exponent, c in right.items():
            left[exponent] = left.get(exponent, 0) + c
            self.exponents.spend(node, 1 + len(left[exponent]) * coefficient_bits(c) / 2000)
        for exponent in right:
            if not left[exponent]:
                del left[exponent]
        return left

    def multiply(self, node: Node, left: Terms, right: Terms) -> Terms:
        if not left or not right:
            return {}
        bits = sum(max(map(coefficient_bits, terms.values())) for terms in (left, right))
        if bits > MAX_NUMBER_BITS + 2:
            raise self.exponents.too_large(node, MAX_NUMBER_BITS)
        if (
            sum(max(c.total_degree() for c in terms.values()) for terms in (left, right))
            > MAX_PARAMETER_DEGREE
        ):
            raise self.source.error(
                node.position, f"the degree in the parameters is above {MAX_PARAMETER_DEGREE:,}", "lower it"
            )
        pairs = sum(map(len, left.values())) * sum(map(len, right.values()))
        self.exponents.spend(node, 5 + pairs * (2 + (bits / 1000) ** 1.5))
        if len(left) > 1 and len(right) > 1 and not all(isinstance(e, int) for e in left):
            self.exponents.require_additions(node, map(self.sequences, left), map(self.sequences, right))
        result: Terms = {}
        for e, c in left.items():
            for f, d in right.items():
                if isinstance(e, int) and isinstance(f, int):
                    exponent: Key = e + f
                else:
                    pairs_of = zip(self.sequences(e), self.sequences(f), strict=True)
                    exponent = exponent_key(*(self.exponents.add(node, *pair) for pair in pairs_of))
                result[exponent] = result.get(exponent, 0) + c * d
        return {e: c for e, c in result.items() if c}

    def exponent(self, power: Node) -> CFinite:
        base, exponent = power.children
        value, remedy = self.exponents.evaluate(exponent), ""
        if base.kind != "name" or base.text not in self.variables:
            self.exponents.refuse_root(exponent)
        elif all(c.denominator == 1 for c in value.recurrence):
            unit = lcm(*(term.denominator for term in value.initial))
            remedy = f"multiply every exponent of {base.text} by {brief(unit)}"
        return self.exponents.integral(exponent, value, remedy)

    def raised(self, node: Node, base: Terms, exponent: CFinite) -> Terms:
        if len(base) == 1 and next(iter(base.values())) == 1:
            products = (self.exponents.multiply(node, e, exponent) for e in self.sequences(next(iter(base))))
            return {exponent_key(*products): self.one}
        if not exponent.is_constant():
            raise self.varying(node)
        count = int(exponent.first)
        if list(base) == [0] and base[0].is_constant():
            number = from_flint(base[0].leading_coefficient())
            return self.constant(
                node, to_flint(self.exponents.number_power(node, number, count, MAX_NUMBER_BITS))
            )
        if count < 0:
            base = self.inverse(node, base)
        result: Terms = {0: self.one}
        for bit in bin(abs(count))[2:]:
            result = self.multiply(node, result, result)
            if bit == "1":
                result = self.multiply(node, result, base)
        return result
