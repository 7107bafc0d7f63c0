"""The largest entry of a row without negative coefficients.

As for counting, follow a reference choice of terms with the weights at each offset from it. An entry is a sum of
those weights times numbers that are not negative. So a vector of weights can be dropped if another is at least as
large at every offset. Of the 3^n choices in Stern's array, six vectors remain.

>>> from sterngf.model.examples import STERN
>>> largest_entry(STERN.first_factors(10), 1, Budget(), Resources())
89
"""

from collections.abc import Iterable, Sequence

from ..model.product import Factor
from ..resources import Resources
from ..runtime.budget import Budget
from ..runtime.limits import require_memory
from ..runtime.reporting import report
from ..systems.questions.transitions import Neighbourhood, concrete_transitions

_Weights = tuple[int, ...]

# In the steps of a budget
_LEVEL_STEPS = 10  # taking up the next factor
_MOVE_STEPS = 1 / 8  # moving one weight
_COMPARISON_STEPS, _WEIGHT_STEPS = 1 / 20, 1 / 800  # comparing two vectors, and more for each weight in them

_WEIGHT_BYTES = 100


def largest_entry(factors: Sequence[Factor], dimension: int, budget: Budget, resources: Resources) -> int:
    """Find the largest entry of the product of the factors, with their denominators cleared. None of them may be 0."""
    origin = [(0,) * dimension]
    front: list[_Weights] = [(1,)]
    budget.expected_calls = len(factors) + 2
    for done, transition in enumerate(
        concrete_transitions(factors, Neighbourhood(origin, False), origin, resources)
    ):
        report(resources, f"largest entry: {len(front):,} candidates", done / budget.expected_calls)
        terms, size = len(transition.positions), len(transition.offsets)
        images = len(transition.moves) * (1 + len(front)) * _MOVE_STEPS
        comparisons = len(front) ** 2 * terms * (_COMPARISON_STEPS + size * _WEIGHT_STEPS)
        budget.spend(_LEVEL_STEPS + images + comparisons)
        require_memory(resources, len(front) * terms * size * _WEIGHT_BYTES, "the candidates")
        found = set()
        for ref in range(terms):
            moves = [
                (source, target, int(c))
                for source in range(len(front[0]))
                for term, c in enumerate(transition.coefficients)
                if (target := transition.moves[(source * terms + ref) * terms + term]) >= 0
            ]
            for weights in front:
                image = [0] * size
                for source, target, c in moves:
                    image[target] += c * weights[source]
                found.add(tuple(image))
        front = _undominated(found)
    return max(weights[0] for weights in front)


def _undominated(vectors: Iterable[_Weights]) -> list[_Weights]:
    """Each is packed into one integer, with a guard bit above each weight, which a larger weight takes away."""
    ordered = sorted(vectors, key=sum, reverse=True)
    width = sum(ordered[0]).bit_length() + 1
    guards = sum(1 << width * j + width - 1 for j in range(len(ordered[0])))
    kept: dict[int, _Weights] = {}
    for weights in ordered:
        packed = sum(weight << width * j for j, weight in enumerate(weights))
        if not any((other - packed) & guards == guards for other in reversed(kept)):
            kept[packed | guards] = weights
    return list(kept.values())
