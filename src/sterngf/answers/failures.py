"""What to tell the user where there is no generating function, in the words of their own product."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from ..errors import LimitError, NotRationalError
from ..model.brief import shortened
from ..model.problem import Problem
from ..model.product import Product, Ranged, Series, is_power
from ..output.echo import product_text
from ..planning.planner import Planner
from ..systems.overlaps import ClosureError
from ..wording import Joint, Wording, Words


class NoSystem(LimitError):
    """The search for a linear system has failed."""


@contextmanager
def explained(planner: Planner, problem: Problem) -> Iterator[None]:
    """Turn a failed search for a system into advice on this product."""
    try:
        yield
    except ClosureError as error:
        remedy = _at_powers_of_a_prime(planner, problem) or _missing_index(planner.product, problem)
        raise NoSystem(
            f"no linear system was found for {_shown(problem)}",
            remedy or error.words.capitalized(),
            Joint.LINE,
        ) from None


def refuse_if_not_rational(planner: Planner, problem: Problem) -> None:
    if order := planner.not_rational:
        from ..output.orders import finding

        remedy = _missing_index(planner.product, problem) or Words.of(
            lambda say: f"For exact values use {say.terms} or {say.term}; {say.explain} states the theorem"
        )
        raise NotRationalError(
            f"there is provably no rational generating function for {_shown(problem)}",
            order.rate,
            order.exponent,
            order.excludes_polynomial_recurrence,
            remedy=f"{finding(order, problem)}.\n" + remedy,
        )


def _shown(problem: Problem) -> str:
    return shortened(product_text(problem).partition(" = ")[2], 400)


def _at_powers_of_a_prime(planner: Planner, problem: Problem) -> Wording:
    product = planner.product.common if isinstance(planner.product, Ranged) else planner.product
    if not product or not is_power(product):
        return ""
    from ..output.hints import function_at_prime_powers
    from ..terms.congruences import prime_powers
    from ..terms.modulo import modulus_for_rows

    primes = prime_powers(modulus_for_rows(product, planner.question, None) or 1) or []
    is_apt = len(primes) == 1 and not planner.question.has_n
    return function_at_prime_powers(problem, *primes[0]) if is_apt else ""


def _missing_index(product: Product, problem: Problem) -> Words | None:
    if re.search(r"\bi\b", problem.factor) or isinstance(product, Ranged | Series):
        return None
    return Words.of(
        lambda say: (
            "The factor has no i, so row n is just its n-th power. If you mean Q(x) Q(x^2) Q(x^4) ..., as in "
            f"Stern's array, give Q(x) alone with {say.given('base', 2)}. For the powers themselves, {say.terms} gives "
            "exact values"
        )
    )
