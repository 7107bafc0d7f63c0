"""About how long the program of `gf --format proof` runs. Its states are those of the engine's system, unlumped."""

from bisect import bisect
from itertools import islice
from math import factorial, log2, prod

from ..model.product import Ranged, Regular, factors_of
from ..model.sparse import span
from ..model.window import Window
from ..solving.solution import Solution
from .speeds import PYTHON_ADD_BIT, PYTHON_PRODUCT, TUPLE_STEP

_TUPLE_STEPS = 4  # for one choice of a term, with its tests
_CLOSURES = 2  # the first terms cost about as much as the closure
_PRUNED = 8  # so many choices for a start value come to one that is kept
_ENDLESS = 10**100
_PASSES = 3  # over the bits of a value, for a product and a sum


def proof_seconds(solution: Solution, order: int, level: int) -> float:
    """`order` is that of the generating function, and `level` that at which the program's system starts."""
    product, built = factors_of(solution.product), solution.construction
    assert isinstance(product, Regular), "only regular factors have a proof"
    step = solution.product.length.step if isinstance(solution.product, Ranged) else 1
    window = solution.question.window or Window((solution.question.degree,))
    entries = sum(automaton.system.nonzeros for automaton in built.automata) or built.rough.nonzeros
    terms, r = step * (built.states + order), window.r
    bits = terms * r * log2(product.norm + 1) / 2  # of a value, on average
    comparing = terms * entries * (2 * PYTHON_PRODUCT + _PASSES * bits * PYTHON_ADD_BIT)
    orders = factorial(r) // prod(factorial(power) for _, power in window.powers)
    closure = entries * r * (1 + r / 8)
    # A start value is a sum over the ways to deal the window's places to the offsets, in which few choices merge.
    places = len(window.powers)
    dealings = min(built.states * orders, ((built.offsets + 1) // 2) ** places, _ENDLESS)
    starting = dealings * r * min(orders, 2**places, _ENDLESS) / _PRUNED
    return (
        comparing
        + ((_CLOSURES * (1 + _levels_redone(product, level))) * closure + starting)
        * _TUPLE_STEPS
        * TUPLE_STEP
    )


def _levels_redone(product: Regular, level: int) -> int:
    """For the first terms, the widest factor is taken off first. So one that is narrower than others redoes those."""
    widths, redone = [span(product.sparse_prefactor)], 0
    for factor in islice(product.shifted_factors(), level):
        place = bisect(widths, span(factor))
        redone += len(widths) - place
        widths.insert(place, span(factor))
    return redone
