"""The domain of exponents: sequences in the index that obey a linear recurrence with constant coefficients.

>>> from sterngf.parsing.syntax.grammar import parse, with_built_in_sequences
>>> source = Source("F(2*i) + gcd(4, 6)", "the factor")
>>> Sequences(source, index="i").evaluate(parse(source, with_built_in_sequences())).values(5)
[2, 3, 5, 10, 23]
"""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import islice

from flint import fmpq, fmpz

from ..errors import InputError, Undefined, at_place, recast
from ..model.built_in import BuiltIn, Factored, Recurrent, built_in, quantity
from ..model.node import Node
from ..model.numbers import Number, bit_size, brief, from_flint, plain
from ..model.product import Exponent
from ..model.sequence import MAX_ORDER, MAX_VALUE_BITS, CFinite, Definition
from ..model.tree import FUNCTIONS
from ..parsing.advice.unknown_names import FRACTIONAL_POWER, unknown_sequence
from ..parsing.syntax.tokens import Source
from ..wording import Wording, Words
from .evaluation import Domain, evaluate
from .obstacles import Cause, Obstructed

MAX_NUMBER_BITS = 1 << 20
_MOST_LATER_START = 1000  # levels
_FUEL = 3_000_000  # roughly microseconds
FIT = 25  # of those, for each unit of the order of a recurrence that is fitted


_MOD = BuiltIn("mod", (), 2, FUNCTIONS["mod"], is_whole=True, least=0)


def function_named(name: str) -> BuiltIn | None:
    """Return the built-in function of this name, or None. The operator mod counts, since it is a call in the tree."""
    return _MOD if name == "mod" else built_in(name)


class TooMuchWork(InputError):
    """A text has used up the work that it may cause."""


@dataclass
class Sequences(Domain[CFinite]):
    """Evaluates a tree as `index` runs over start, start + 1, ..., and counts the work that its text causes."""

    source: Source
    definitions: Mapping[str, Definition] = field(default_factory=dict)
    index: str | None = None
    start: int = 0
    fuel: float = _FUEL

    def spend(self, node: Node, amount: float) -> None:
        """Charge this much work, and raise `TooMuchWork` once the text has used up its fuel."""
        self.fuel -= amount
        if self.fuel < 0:
            raise recast(
                self.source.error(node.position, "too large to expand", "simplify the expression"),
                TooMuchWork,
            )

    def require(self, node: Node, amount: float) -> None:
        """Refuse at once if this much work, which is certain to come, would be refused on the way."""
        if amount > self.fuel:
            self.spend(node, self.fuel + 1)

    def require_additions(self, node: Node, ours: Iterable[Exponent], theirs: Iterable[Exponent]) -> None:
        """Refuse at once if it is too much work to add each of `ours` to each of `theirs`, axis by axis."""
        least = 0
        for axis in zip(zip(*ours, strict=True), zip(*theirs, strict=True), strict=True):
            one, other = ([sequence.order for sequence in side if sequence.order] for side in axis)
            least += FIT * (sum(one) * len(other) + sum(other) * len(one))
        self.require(node, least)

    @contextmanager
    def arithmetic(self, node: Node, order: int, bits: int) -> Iterator[None]:
        """Charge for fitting a recurrence of this order, and give errors in the block the node's place."""
        order = min(order, 2 * MAX_ORDER)
        self.spend(node, FIT * order + order**3 * bits / 64)
        try:
            yield
        except InputError as error:
            raise at_place(error, self.source.spot(node.position)) from None

    def add(self, node: Node, left: CFinite, right: CFinite) -> CFinite:
        order = left.order + right.order if left.order and right.order else 0
        with self.arithmetic(node, order, max(left.bits, right.bits)):
            return left + right

    def multiply(self, node: Node, left: CFinite, right: CFinite) -> CFinite:
        if (bits := left.bits + right.bits) > MAX_VALUE_BITS:
            raise self.too_large(node, MAX_VALUE_BITS)
        is_scaling = left.is_constant() or right.is_constant()
        with self.arithmetic(node, 1 if is_scaling else left.order * right.order, bits):
            return left * right

    def too_large(self, node: Node, bits: int) -> InputError:
        return self.source.error(
            node.position, f"this number has more than {bits:,} bits", "use a smaller one"
        )

    def integral(self, node: Node, sequence: CFinite, remedy: Wording = "") -> CFinite:
        if sequence.is_integral():
            return sequence
        place = ""
        for n, value in enumerate(sequence.values(2 * sequence.order)):
            if value.denominator != 1:
                at = "" if sequence.is_constant() else f" at {self.index} = {self.start + n}"
                place = f" (it is {brief(value)}{at})"
                break
        if (level := _integral_from(sequence)) is not None:
            remedy = self.start_at(self.start + level)
        raise self.source.error(node.position, f"this must be an integer{place}", remedy or "make it one")

    def start_at(self, first: int) -> Words:
        return Words.of(
            lambda say: (
                f"use {say.given('start', first)}, or in a pasted product let {self.index} run from {first}"
            )
        )

    def integer(self, node: Node) -> int:
        value = self.evaluate(node)
        if not value.is_constant():
            raise self.source.error(node.position, "this must be a constant", f"remove {self.index} from it")
        return int(self.integral(node, value).first)

    def linear(self, node: Node) -> tuple[int, int]:
        """Return the step and the first value of the tree, which must be an integer sequence a*i + b."""
        sequence = self.integral(node, self.evaluate(node))
        if sequence.recurrence not in ((), (1,), (-1, 2)):
            raise self.source.error(
                node.position, "this must be linear, like 2*i + 1: otherwise the exponent is not C-finite"
            )
        if sequence.bits > 64:
            raise self.too_large(node, 64)
        first, second = sequence.integers(2)
        return second - first, first

    def evaluate(self, node: Node) -> CFinite:
        return evaluate(node, self)

    def at_once(self, node: Node) -> None:
        self.spend(node, 3)

    def number(self, node: Node, value: Number) -> CFinite:
        if bit_size(value) > MAX_VALUE_BITS:
            raise self.too_large(node, MAX_VALUE_BITS)
        return CFinite.constant(value)

    def name(self, node: Node) -> CFinite:
        if node.text == self.index:
            return CFinite((-1, 2), (self.start, self.start + 1))
        allowed = f"the index {self.index}" if self.index else "no letter"
        cause = f"{node.text[:40]} cannot stand here, where {allowed} may"
        if self.source.reserved is None or node.text in self.source.reserved:
            raise self.source.error(node.position, cause, "write a number")
        if self.source.is_applied(node.position):
            raise self.source.error(
                node.position,
                cause,
                lambda say: (
                    f"if it is a sequence with a linear recurrence, give that with {say.seq}. If it "
                    f"is a number, put * after it, and use {say.set}"
                ),
            )
        raise self.source.error(
            node.position,
            cause,
            lambda say: f"give it a number, as in {say.given('set', node.text[:40] + '=2')}",
        )

    def negative(self, value: CFinite) -> CFinite:
        return -value

    def inverse(self, node: Node, value: CFinite) -> CFinite:
        if value.order != 1 or not value.recurrence[0]:
            raise self.source.error(node.position, "cannot divide by this", "divide by a non-zero number")
        return CFinite.solution([1 / Fraction(value.recurrence[0])], [1 / Fraction(value.first)])

    def number_power(self, node: Node, base: Number, exponent: int, most: int) -> Number:
        if not base and exponent < 0:
            raise self.source.error(node.position, "division by zero", "change the expression")
        if base in (0, 1, -1):
            return 1 if not exponent else base if exponent % 2 else base * base
        if (bit_size(base) - 1) * abs(exponent) > most:
            raise self.too_large(node, most)
        self.spend(node, bit_size(base) * abs(exponent) / 50)
        top, bottom = fmpz(base.numerator) ** abs(exponent), fmpz(base.denominator) ** abs(exponent)
        return plain(top, bottom) if exponent >= 0 else plain(bottom, top)

    def power(self, node: Node) -> CFinite:
        base = self.evaluate(node.children[0])
        if base.is_constant():
            self.refuse_root(node.children[1])
            ratio, first = (
                self.number_power(node, base.first, e, MAX_VALUE_BITS) for e in self.linear(node.children[1])
            )
            return CFinite((ratio,), (first,)) if first else CFinite.constant(0)
        if not self.evaluate(node.children[1]).is_constant():
            raise self.without_recurrence(node, "such a power")
        result = CFinite.constant(1)
        for _ in range(self.small(node.children[1], 0)):
            result = self.multiply(node, result, base)
        return result

    def refuse_root(self, exponent: Node) -> None:
        """Refuse a fractional power such as 3^(1/2). Only an exponent with a fraction and no letter is evaluated."""
        parts = list(exponent.walk())
        fraction = any(part.kind == "inverse" or "." in part.text for part in parts)
        if (
            fraction
            and not any(part.kind == "name" for part in parts)
            and not self.evaluate(exponent).is_integral()
        ):
            raise self.source.error(exponent.position, *FRACTIONAL_POWER)

    def is_small(self, node: Node) -> bool:
        value = self.evaluate(node)
        return value.is_constant() and 0 <= value.first <= MAX_ORDER

    def without_recurrence(self, node: Node, what: str) -> Obstructed:
        return Obstructed.by(
            self.source.error(
                node.position,
                f"this must obey a linear recurrence in {self.index}, and {what} is not known to",
                "write it as a formula, or define it by a recurrence",
            ),
            Cause.NO_RECURRENCE,
        )

    def small(self, node: Node, least: int) -> int:
        value = self.integer(node)
        if not least <= value <= MAX_ORDER:
            raise self.source.error(node.position, f"this must be from {least} to {MAX_ORDER}")
        return value

    def call(self, node: Node) -> CFinite:
        """Evaluate a call. A sequence that the user has defined comes before a built-in function of the same name."""
        if node.kind != "call":
            raise self.source.error(node.position, "a list cannot stand here", "remove the comma")
        if definition := self.definitions.get(node.text):
            self.require_arity(node, 1, f"{node.text}(i)")
            return self.subsequence(node, definition, *self.linear(node.children[0]))
        function = function_named(node.text)
        if function is None:
            raise self.source.error(node.position, *unknown_sequence(node.text))
        self.require_arity(node, function.arity, function.usage)
        if isinstance(function.sequence, Recurrent):
            return self.recurrent(node, function.name, function.sequence)
        if isinstance(function.sequence, Factored) and self.is_small(node.children[1]):
            return self.factored(node, function.sequence)
        return self.at_numbers(node, function)

    def require_arity(self, call: Node, arity: int, usage: str) -> None:
        if len(call.children) != arity:
            raise self.source.error(call.position, "wrong number of arguments", f"write {usage}")

    def subsequence(self, call: Node, definition: Definition, step: int, first: int) -> CFinite:
        """Return the defined sequence's terms at the indices first, first + step, ..."""
        terms = definition.terms
        reach = min(MAX_VALUE_BITS, (abs(step) - 1) * terms.order + abs(first) // max(1, terms.order))
        with self.arithmetic(call, terms.order, terms.bits + max(0, reach) // 4):
            return terms.subsequence(step, first - definition.origin)

    def recurrent(self, call: Node, name: str, sequence: Recurrent) -> CFinite:
        step, first = self.linear(call.children[-1])
        constants = [self.small(child, 1) for child in call.children[:-1]]
        if (first < sequence.origin or step < 0) and not sequence.runs_backwards(*constants):
            remedy = Words.of("raise this one")
            if step > 0:
                remedy += ", or " + self.start_at(self.start - (first - sequence.origin) // step)
            raise self.source.error(call.position, f"{name} starts at index {sequence.origin}", remedy)
        return self.subsequence(call, Definition(sequence.terms(*constants), sequence.origin), step, first)

    def factored(self, call: Node, polynomial: Factored) -> CFinite:
        argument = self.evaluate(call.children[0])
        result = CFinite.constant(1)
        for factor in polynomial.factors(self.small(call.children[1], 0)):
            shifted = self.add(call, argument, CFinite.constant(-factor.root))
            result = self.multiply(call, result, shifted.scaled(factor.scale))
        return result

    def at_numbers(self, call: Node, function: BuiltIn) -> CFinite:
        """Evaluate a function that gives no sequence unless its arguments are constant."""
        arguments = [self.evaluate(child) for child in call.children]
        if not all(argument.is_constant() for argument in arguments):
            raise self.without_recurrence(call, f"{function.name}(...)")
        numbers = [argument.first for argument in arguments]
        try:
            value = from_flint(fmpq(function.value(*map(quantity, numbers))))
        except Undefined:
            raise self.source.error(
                call.position,
                f"{function.name}({', '.join(map(brief, numbers))}) has no value",
                "change its arguments",
            ) from None
        if bit_size(value) > MAX_VALUE_BITS:
            raise self.too_large(call, MAX_VALUE_BITS)
        return CFinite.constant(value)


def _integral_from(sequence: CFinite) -> int | None:
    """Return a level from which all terms are integers, or None if none is near.

    From there on, an integer recurrence starts from integers.
    """
    if any(c.denominator != 1 for c in sequence.recurrence):
        return None
    level = 0
    for n, value in enumerate(islice(sequence, _MOST_LATER_START if sequence.bits < 1000 else 0)):
        level = n + 1 if value.denominator != 1 else level
        if n + 1 - level >= sequence.order:
            return level
    return None
