"""About how long the program of `gf --format proof` runs. Its states are taken to be those of the engine's system."""

from collections.abc import Sequence
from math import factorial, prod

from ..solving.solution import Solution
from .speeds import PYTHON_ADD_BIT, PYTHON_PRODUCT, TUPLE_STEP

_STATE_STEPS, _ENTRY_STEPS, _DEALING_STEPS = 800, 8, 150  # of the size of a TUPLE_STEP
_PASSES = 3  # over the bits of a value, for a product and a sum
_REUSED = 1 / 8  # the cost of a level whose equations are known
_ENDLESS = 10**100


def proof_seconds(solution: Solution, order: int, bits: int, widths: Sequence[int]) -> float:
    """`order` and `bits` are the function's degree and height. `widths` are those of the factors before START."""
    built, window = solution.construction, solution.question.window
    states, entries = built.system.size, built.system.nonzeros
    if built.automata:  # the program merges no states of a window
        states, entries = built.states, sum(part.system.nonzeros for part in built.automata)
    terms = order if window else order + states  # only a window's function tends to need all its states
    comparing = terms * (entries + 2 * states) * (2 * PYTHON_PRODUCT + _PASSES * bits * PYTHON_ADD_BIT)
    closure = states * _STATE_STEPS + entries * _ENTRY_STEPS * solution.question.degree
    # The widest factor is taken off first. So one that is narrower than earlier ones has those done again.
    redone = sum(earlier > width for j, width in enumerate(widths) for earlier in widths[:j])
    dealings = 0
    if window:
        orders = factorial(window.r) // prod(factorial(power) for _, power in window.powers)
        dealings = min(states * orders, ((built.offsets + 1) // 2) ** len(window.powers), _ENDLESS)
    return (
        comparing
        + ((1 + redone * (_REUSED if window else 1)) * closure + dealings * _DEALING_STEPS) * TUPLE_STEP
    )
