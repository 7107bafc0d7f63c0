"""The facts behind `explain`: the exponents' recurrence and roots, the Pisot test, and the system if there is one."""

from collections.abc import Callable
from typing import NamedTuple

from flint import fmpz_poly

from ..errors import LimitError
from ..model.product import Product, Regular, factors_of, is_plain
from ..model.question import Question
from ..runtime.balls import working_precision
from ..sequences.pisot import Verdict, classify
from ..sequences.roots import roots_by_size
from ..systems.build import exponents_polynomial, grouped_verdict
from ..systems.construction import Construction
from ..wording import Voice
from .asymptotics import complex_text
from .blurring import Order
from .derivation import Derivation, derive
from .dominant import Undecided

MAX_DERIVED_STATES = 40
MAX_DERIVED_R = 40


class Sizes(NamedTuple):
    offsets: int
    states: int
    size: int  # after lumping
    nonzeros: int


class Exponents(NamedTuple):
    polynomial: fmpz_poly  # of the recurrence that the differences of the exponents share
    roots: list[tuple[str, int]]  # as decimals, with their multiplicities
    verdict: Verdict
    period: int  # the factors that are taken together
    grouped: Verdict  # for those


class Explanation(NamedTuple):
    exponents: Exponents | None  # None if the factor has no fixed terms
    is_window: bool  # then the Pisot test alone decides that the closure is finite
    sizes: Sizes | None
    failure: str  # why there are none
    derivations: list[Derivation]
    order: Order | None = None  # if the product drifts


def explanation(
    product: Product, question: Question, build: Callable[[], Construction], say: Voice
) -> Explanation:
    exponents = None
    factors = factors_of(product)
    if isinstance(factors, Regular):
        polynomial = exponents_polynomial(factors)
        exponents = Exponents(
            polynomial, _roots(polynomial), classify(polynomial), *grouped_verdict(polynomial)
        )
    window = question.window_on(product)
    facts = Explanation(exponents, window is not None, None, "", [])
    try:
        built = build()
    except LimitError as error:
        return facts._replace(failure=error.headline(say))
    small = built.states <= MAX_DERIVED_STATES and question.degree <= MAX_DERIVED_R
    derivations = [
        derive(automaton, product, window, len(built.automata), phase)
        for phase, automaton in enumerate(built.automata)
        if small and automaton.system.size and window and is_plain(product)
    ]
    sizes = Sizes(built.offsets, built.states, built.system.size, built.system.nonzeros)
    return facts._replace(sizes=sizes, derivations=derivations)


def _roots(polynomial: fmpz_poly) -> list[tuple[str, int]]:
    bits = 96
    while True:
        with working_precision(bits):
            roots = roots_by_size(polynomial)
            try:
                return [("0" if root.is_zero() else complex_text(root, 10), count) for root, count in roots]
            except Undecided:
                bits *= 2
