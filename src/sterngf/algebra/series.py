"""The domain of power series, cut off after their first terms. It takes any rational power, and any product sign.

>>> from sterngf.answers.study import Study
>>> series = Study.of("1/(1 - x*Product_{k>=1} (1 + x^k))").product
>>> coefficients(series, 6, Resources())
{(0,): 1, (1,): 1, (2,): 2, (3,): 4, (4,): 9, (5,): 19}
"""

from collections.abc import Iterable, Iterator
from contextlib import suppress

from flint import fmpq

from ..errors import InputError, LimitError, NoValue, Undefined, within
from ..model.node import Node
from ..model.numbers import Number, integer, to_flint
from ..model.product import Over, Series
from ..resources import Resources
from ..rows.finite import Entries
from ..rows.laurent import Laurent, Unknown, number_power, product_of_powers
from ..runtime.reporting import report
from ..systems.questions.endless import factors_needed, rising_of
from .evaluation import Domain, evaluate
from .numbers import Numbers

MOST_FACTORS = 1_000_000
_FIRST_FACTORS = 2
_MULTIPLICATIVE = ("product", "inverse", "power")
_MOST_SPARE = 1024  # terms, which may be lost where first terms cancel


def coefficients(series: Series, count: int, resources: Resources) -> Entries:
    """Return the non-zero coefficients below x^count.

    Where the first terms of a sum cancel, the series is expanded again with more terms.
    """
    spare = 0
    while spare <= _MOST_SPARE:
        try:
            whole = evaluate(series.tree, PowerSeries(series, count + spare, resources))
            if whole.terms and whole.lowest < 0:
                raise InputError(
                    f"the series starts with x^({whole.lowest})", f"multiply it by x^{-whole.lowest}"
                )
            if whole.precision >= count:
                return {
                    (e,): integer(c.numerator) if c.denominator == 1 else c
                    for e, c in whole.cut(count).terms.items()
                }
        except Unknown:
            pass
        spare = max(4, 4 * spare)
    raise Undefined(f"the series divides by something whose first {_MOST_SPARE} terms are 0", "cancel that")


def first_powers(series: Series, length: int, resources: Resources) -> Iterator[tuple[Laurent, fmpq]]:
    """Yield the start of each base that is raised or inverted, with its power. A product gives its first factors."""
    domain = PowerSeries(series, length, resources)

    def within(node: Node) -> Iterator[tuple[Laurent, fmpq]]:
        if node.kind == "over":
            over = series.ranges[node]
            for index in range(over.start, over.start + min(_FIRST_FACTORS, over.factors or _FIRST_FACTORS)):
                domain.numbers.index = index
                yield from within(node.children[-1])
        elif not domain.is_number(node):
            if node.kind in ("power", "inverse") and node.children[0].kind != "name":
                with suppress(Unknown, InputError):
                    yield from domain.powers(node, fmpq(1))
            for child in node.children:
                yield from within(child)

    return within(series.tree)


def factors_for(over: Over, length: int) -> int | None:
    """Return how many factors decide the first `length` terms of a product, or None if they are too many."""
    count = over.factors
    if count is None:
        count = factors_needed(rising_of(over.lowest, over.holds_from), [length - 1], MOST_FACTORS)
    return count if count is not None and count <= MOST_FACTORS else None


class PowerSeries(Domain[Laurent]):
    """Evaluates a tree as a series, taking each product and power to `length` terms from its first."""

    def __init__(self, series: Series, length: int, resources: Resources) -> None:
        self.series, self.length, self.resources = series, length, resources
        self.numbers = Numbers(series.definitions)  # its index is that of the factor at hand
        self._are_numbers: dict[int, bool] = {}  # by the id of a node

    def is_number(self, node: Node) -> bool:
        if (known := self._are_numbers.get(id(node))) is None:
            known = self._are_numbers[id(node)] = not (node.letter(self.series.variable) or node.signs())
        return known

    def _value(self, node: Node) -> fmpq:
        """Evaluate a tree that is a number. It may be a root, such as 4^(1/2)."""
        if node.kind == "power" and (power := self._value(node.children[1])).q > 1:
            base = self._value(node.children[0])
            return fmpq(number_power(base, power)) if base or power < 0 else base
        try:
            return fmpq(evaluate(node, self.numbers))
        except InputError as error:
            cause = f"a number in the series {error.predicate}" if isinstance(error, NoValue) else error.cause
            raise Undefined(cause, "change it, or raise the start of its product") from None

    def at_once(self, node: Node) -> Laurent | None:
        if self.is_number(node):
            return _constant(self._value(node))
        if node.kind == "inverse" and node.children[0].kind in _MULTIPLICATIVE:
            return self._product_of(self.powers(node, fmpq(1)))
        return None

    def number(self, node: Node, value: Number) -> Laurent:
        return _constant(to_flint(value))

    def name(self, node: Node) -> Laurent:
        return Laurent({1: 1})

    def negative(self, value: Laurent) -> Laurent:
        return value._replace(terms={e: -c for e, c in value.terms.items()})

    def inverse(self, node: Node, value: Laurent) -> Laurent:
        return self._product_of([(value, fmpq(-1))])

    def add(self, node: Node, left: Laurent, right: Laurent) -> Laurent:
        return left.plus(right)

    def multiply(self, node: Node, left: Laurent, right: Laurent) -> Laurent:
        return left.times(right, self.length)

    def power(self, node: Node) -> Laurent:
        if node.children[0].kind != "name":
            return self._product_of(self.powers(node, fmpq(1)))
        if (exponent := self._value(node.children[1])).q > 1:
            raise Undefined(
                f"x^({exponent}) is no term of a power series", f"multiply every exponent by {exponent.q}"
            )
        return Laurent({int(exponent): 1})

    def call(self, node: Node) -> Laurent:
        """Expand a product sign. No function gets here, since `at_once` takes it as a number."""
        over = self.series.ranges[node]
        if (count := factors_for(over, self.length)) is None:
            raise LimitError(
                f"the series needs more than {MOST_FACTORS:,} factors of a product", "ask for fewer terms"
            )

        def powers() -> Iterator[tuple[Laurent, fmpq]]:
            for index in range(over.start, over.start + count):
                if index % 256 == 0:
                    report(self.resources, "factors", (index - over.start) / count)
                self.numbers.index = index
                try:
                    of_factor = list(self.powers(node.children[-1], fmpq(1)))
                except Undefined as error:
                    raise within(error, f"at the index {index}") from None
                yield from of_factor

        whole = self._product_of(powers())
        return whole.cut(whole.lowest + self.length) if over.factors is None and whole.terms else whole

    def _product_of(self, powers: Iterable[tuple[Laurent, fmpq]]) -> Laurent:
        return product_of_powers(powers, self.length, self.resources)

    def powers(self, node: Node, power: fmpq) -> Iterator[tuple[Laurent, fmpq]]:
        """Yield bases and exponents whose product is the tree raised to `power`.

        A root is shared out only among series that start with 1: the root of (x - 1)^2 is 1 - x.
        """
        if self.is_number(node) or node.kind not in _MULTIPLICATIVE:
            yield evaluate(node, self), power
            return
        if node.kind == "product":
            inner = [pair for child in node.children for pair in self.powers(child, fmpq(1))]
        else:
            exponent = self._value(node.children[1]) if node.kind == "power" else fmpq(-1)
            inner = list(self.powers(node.children[0], exponent))
        divides_by_zero = any(not base.terms and exponent < 0 for base, exponent in inner)
        start_with_one = power.q == 1 or all(base.terms and base.terms[base.lowest] == 1 for base, _ in inner)
        if divides_by_zero or not start_with_one:
            inner = [(self._product_of(inner), fmpq(1))]
        yield from ((base, exponent * power) for base, exponent in inner)


def _constant(number: fmpq) -> Laurent:
    return Laurent({0: int(number) if number.q == 1 else number} if number else {})
