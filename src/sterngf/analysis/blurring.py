"""The order of growth L^n n^(-delta) of the sum of the squares, for a base plus constants in the exponents.

This checks the hypotheses of Theorems 2 and 3 in docs/not-rational.md, and finds their numbers.

>>> from sterngf.answers.study import Study
>>> planner = Study.of("(1 + x)*(1 + x^(4^i))").inquiry(2).planner
>>> order = order_of_growth(planner.product, planner.question, Resources(), 3)
>>> order.rate, order.exponent, order.exact_exponent
('8.00', '0.250', Fraction(1, 4))
"""

from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from flint import acb, arb, fmpz

from ..errors import LimitError
from ..model.function import RationalFunction
from ..model.numbers import to_flint
from ..model.product import Product
from ..model.question import Question
from ..model.sequence import common_polynomial
from ..resources import Resources
from ..runtime.balls import working_precision
from ..solving.solution import Solution
from .asymptotics import asymptotics, complex_text
from .carries import MOST_CARRIES, drifts
from .constants_apart import constants_apart
from .dominant import Undecided
from .growing import growth_rate

_SPARE_DIGITS = 12
_MOST_SOLVED = 500  # states


class Order(NamedTuple):
    """u(n) lies between two positive multiples of rate^n * n^-exponent. Both are within one unit of the last place."""

    rate: str
    exponent: str
    digits: int
    exact_exponent: Fraction | None  # None if it is irrational
    base: int  # its size
    total: Fraction  # of a factor's coefficients
    finer_rate: str  # which the exponent and its irrationality were taken from
    finer_digits: int

    @property
    def excludes_rational(self) -> bool:
        return self.exact_exponent != 0

    @property
    def excludes_polynomial_recurrence(self) -> bool:
        return self.exact_exponent is None


def order_of_growth(product: Product, question: Question, resources: Resources, digits: int) -> Order | None:
    """Find the order, or return None if the hypotheses fail, or the product is too large to test them."""
    if question.single_power != 2 or (apart := constants_apart(product, question)) is None:
        return None
    coefficients = list(map(int, common_polynomial(apart.sequences).coeffs()))
    transient = next(j for j, c in enumerate(coefficients) if c)  # these first factors count as a prefactor
    match coefficients[transient:]:
        case [1]:  # all digits are 0, in any base
            base = 2
        case [negated, 1]:
            base = -negated
        case _:
            return None
    if not drifts(base, [int(sequence.at(transient)) for sequence in apart.sequences], apart.constants):
        return None
    step = apart.length.step  # so many factors are one factor of a product with a higher base
    total = Fraction(abs(int(sum(apart.product.coefficients))), apart.product.scale) ** step
    solution = apart.solution(replace(resources, limit=min(int(resources.limit), MOST_CARRIES)))
    try:
        return _order(solution, abs(base) ** step, total, digits)
    except LimitError:
        return None


def _order(solution: Solution, base: int, total: Fraction, digits: int) -> Order:
    least_base, power = _as_power(base)
    candidates = {Fraction(p, 2 * power): total**2 * least_base**p / base for p in range(power + 1)}
    finer = digits + _SPARE_DIGITS
    while True:
        text = growth_rate(solution, finer)
        with working_precision(4 * finer + 64):
            rate = arb(text) * arb(1, arb(10) ** (1 - finer))
            near = [delta for delta, value in candidates.items() if rate.overlaps(arb(to_flint(value)))]
            exact = next((delta for delta in near if _has_rate(solution, candidates[delta])), None)
            exponent = (base * rate / to_flint(total**2)).log() / (2 * arb(base).log())
            try:
                if near and exact is None:
                    raise Undecided
                shown = exponent if exact is None else arb(to_flint(exact))
                texts = (
                    complex_text(acb(rate), digits),
                    "0" if exact == 0 else complex_text(acb(shown), digits),
                )
                return Order(*texts, digits, exact, base, total, text, finer)
            except Undecided:
                finer *= 2


def _has_rate(solution: Solution, rate: Fraction) -> bool:
    if solution.construction.system.size > _MOST_SOLVED:
        raise LimitError("the rate is too near a rational number to be told from it")
    polynomial = asymptotics(RationalFunction(*solution.sides(), "proved"), 1).minimal_polynomial
    return len(polynomial) == 2 and polynomial[0] + polynomial[1] * rate == 0


def _as_power(number: int) -> tuple[int, int]:
    """Write the number as a power with the least base."""
    base, power, degree = fmpz(number), 1, 2
    while base.is_perfect_power():
        while (root := base.root(degree)) ** degree != base:
            degree += 1
        base, power = root, power * degree
    return int(base), power
