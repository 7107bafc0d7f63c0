"""The first coefficients of a power series around products.

>>> from sterngf import Array
>>> series = Array("1/(1 - x*Product_{k>=1} (1 + x^k))")._product.series
>>> coefficients(series, 6, Resources())
{(0,): 1, (1,): 1, (2,): 2, (3,): 4, (4,): 9, (5,): 19}
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import reduce

from flint import fmpq

from ..errors import InputError, LimitError, Undefined
from ..model.numbers import integer
from ..model.tree import Expr, Place, Quantity, Setting, compiled, numeric
from ..model.whole_series import Over, Series
from ..resources import Resources
from ..rows.finite import Entries
from ..rows.laurent import Laurent, Unknown, number_power, product_of_powers
from ..runtime.reporting import report
from ..systems.questions.endless import factors_needed, rising_of

MOST_FACTORS = 1_000_000
_FIRST_FACTORS = 2
_MOST_SPARE = 1024  # terms, which may be lost where first terms cancel


def coefficients(series: Series, count: int, resources: Resources) -> Entries:
    """Where the first terms of a sum cancel, more are needed; the series is then expanded again."""
    spare = 0
    while spare <= _MOST_SPARE:
        try:
            whole = _Evaluation(count + spare, resources).of(series.tree, ())
            if whole.terms and whole.lowest < 0:
                raise InputError(
                    f"the series starts with x^({whole.lowest}); multiply it by x^{-whole.lowest}"
                )
            if whole.precision >= count:
                return {
                    (e,): integer(c.numerator) if c.denominator == 1 else c
                    for e, c in whole.cut(count).terms.items()
                }
        except Unknown:
            pass
        spare = max(4, 4 * spare)
    raise Undefined(f"the series divides by something whose first {_MOST_SPARE} terms are 0; cancel that")


def first_powers(series: Series, length: int, resources: Resources) -> Iterator[tuple[Laurent, fmpq]]:
    """The start of each base that is raised or inverted, with its power. A product gives its first factors."""
    evaluation = _Evaluation(length, resources)

    def within(expr: Expr, index: Place) -> Iterator[tuple[Laurent, fmpq]]:
        if expr.op == "over":
            over = expr.value
            for i in range(over.start, over.start + min(_FIRST_FACTORS, over.factors or _FIRST_FACTORS)):
                yield from within(expr.operands[0], (i,))
        elif expr.has("variable", "over"):
            if expr.op in ("power", "inverse") and expr.operands[0].op != "variable":
                with suppress(Unknown, InputError):
                    yield from evaluation.powers(expr, index, fmpq(1))
            for operand in expr.operands:
                yield from within(operand, index)

    return within(series.tree, ())


def factors_for(over: Over, length: int) -> int | None:
    """How many factors decide so many terms of a product; None if they are too many."""
    count = over.factors
    if count is None:
        count = factors_needed(rising_of(over.lowest, over.holds_from), [length - 1], MOST_FACTORS)
    return count if count is not None and count <= MOST_FACTORS else None


class _Evaluation:
    """Each product and power is taken to `length` terms from its first."""

    def __init__(self, length: int, resources: Resources) -> None:
        self.length, self.resources = length, resources
        self._numbers: dict[int, Callable[[Place], Quantity] | None] = {}  # by the id of an expression

    def _function(self, expr: Expr) -> Callable[[Place], Quantity] | None:
        """None unless it is a number."""
        if id(expr) not in self._numbers:
            self._numbers[id(expr)] = None if expr.has("variable", "over") else compiled(expr, Setting(len))
        return self._numbers[id(expr)]

    def _number(self, expr: Expr, index: Place) -> fmpq:
        function = self._function(expr)
        assert function is not None
        if expr.op == "power" and (power := self._number(expr.operands[1], index)).q > 1:
            base = self._number(expr.operands[0], index)
            return fmpq(number_power(base, power)) if base or power < 0 else base
        try:
            return fmpq(numeric(function(index)))
        except InputError as error:
            cause = str(error).partition(";")[0].replace("the question", "a number in the series")
            raise Undefined(f"{cause}; change it, or raise the start of its product") from None

    def of(self, expr: Expr, index: Place) -> Laurent:
        if self._function(expr):
            number = self._number(expr, index)
            return Laurent({0: int(number) if number.q == 1 else number} if number else {})
        if expr.op == "variable":
            return Laurent({1: 1})
        if expr.op == "power" and expr.operands[0].op == "variable":
            if (exponent := self._number(expr.operands[1], index)).q > 1:
                raise Undefined(
                    f"x^({exponent}) is no term of a power series; multiply every exponent by {exponent.q}"
                )
            return Laurent({int(exponent): 1})
        if expr.op == "over":
            return self._product(expr.operands[0], expr.value)
        if expr.op in ("power", "inverse"):
            return product_of_powers(self.powers(expr, index, fmpq(1)), self.length, self.resources)
        parts = [self.of(operand, index) for operand in expr.operands]
        if expr.op == "negative":
            return parts[0]._replace(terms={e: -c for e, c in parts[0].terms.items()})
        return reduce(Laurent.plus if expr.op == "sum" else lambda a, b: a.times(b, self.length), parts)

    def powers(self, expr: Expr, index: Place, power: fmpq) -> Iterator[tuple[Laurent, fmpq]]:
        """Powers whose product is this power of the expression.

        A root is shared out only among series that start with 1: the root of (x - 1)^2 is 1 - x.
        """
        if self._function(expr) or expr.op not in ("product", "inverse", "power"):
            yield self.of(expr, index), power
            return
        if expr.op == "product":
            inner = [own for operand in expr.operands for own in self.powers(operand, index, fmpq(1))]
        else:
            exponent = self._number(expr.operands[1], index) if expr.op == "power" else fmpq(-1)
            inner = list(self.powers(expr.operands[0], index, exponent))
        if any(not base.terms and own < 0 for base, own in inner) or (
            power.q > 1 and not all(base.terms and base.terms[base.lowest] == 1 for base, _ in inner)
        ):
            inner = [(product_of_powers(inner, self.length, self.resources), fmpq(1))]
        yield from ((base, own * power) for base, own in inner)

    def _product(self, factor: Expr, over: Over) -> Laurent:
        if (count := factors_for(over, self.length)) is None:
            raise LimitError(
                f"the series needs more than {MOST_FACTORS:,} factors of a product; ask for fewer terms"
            )

        def powers() -> Iterator[tuple[Laurent, fmpq]]:
            for i in range(over.start, over.start + count):
                if i % 256 == 0:
                    report(self.resources, "factors", (i - over.start) / count)
                try:
                    own = list(self.powers(factor, (i,), fmpq(1)))
                except Undefined as error:
                    raise Undefined(f"at the index {i}, {error}") from None
                yield from own

        whole = product_of_powers(powers(), self.length, self.resources)
        return whole.cut(whole.lowest + self.length) if over.factors is None and whole.terms else whole
