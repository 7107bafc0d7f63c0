"""The track that knows the entries near k, as far as a question can tell them apart.

Its state has the total weight of all choices of terms at each offset from the reference. At the end, the weight at
the offset d is a(k + d). The states are finitely many if the weights are: kept modulo m for residues, or capped above
c for "equals c" if nothing is negative, or as they are if they happen to be bounded.

A place k is reached by many choices, but must count once. So the state also marks the offsets of *rivals*, the
choices that are lexicographically greater than the reference. It dies when a rival has the offset 0, since that rival
can copy the rest. What survives is the greatest choice for each k. native/counting.hpp has the step.

For the odd entries of Stern's array, the weights modulo 2 and the rivals make seven states:

>>> from sterngf import Array
>>> Array("1 + x + x^2", base=2).system("count(a(k) mod 2 = 1)").states
7
"""

from collections.abc import Collection, Mapping, Sequence
from math import floor, gcd

from flint import fmpq

from ... import _core
from ...model.product import Factor
from ...model.ring import Ring, Scalar
from ...model.system import Indices
from ...model.tree import Place, Quantity
from ...resources import Resources
from ...runtime.limits import memory_cap
from ...runtime.reporting import report
from ..overlaps import ClosureError, closure_error
from .parts import Need, Needs, Unsupported
from .track import Edges, State, Track
from .transitions import Transition

_LARGEST = 1 << 61


class NearbyEntries(Track):
    """`factors` are all that the transitions will be made of, with the prefactor first."""

    def __init__(
        self, needs: Needs, factors: Sequence[Factor], ring: Ring, rivals: bool, resources: Resources
    ) -> None:
        self.ring, self.rivals, self.resources = ring, rivals, resources
        self.roots = [(_core.counting_root(), 1)]
        self.unit = factors[0].scale  # the weights are the entries times this
        terms = [term for factor in factors for c in factor.terms.values() for term in ring.terms(c)]
        compared = needs.height is not None
        self.exact = Need.EXACT in needs.flags or (compared and any(c < 0 for _, c in terms))
        invertible = gcd(self.unit, needs.period) == 1 and not compared and Need.WHOLE not in needs.flags
        self.period = (
            0 if self.exact else needs.period * (1 if invertible or needs.period == 1 else self.unit)
        )
        self.threshold = (
            0 if self.exact or needs.height is None else floor(needs.height * self.unit**needs.degree) + 1
        )
        self.divided = not compared and not self.exact  # a factor is divided by its scale modulo the period
        if any(any(powers) for powers, _ in terms) and (self.period != 1 or Need.ORDERED in needs.flags):
            raise Unsupported(
                "with parameters, entries can only be compared with numbers, and no sign may be negative"
            )
        scales = [factor.scale for factor in factors[1:] if factor.scale > 1]
        if scales and (needs.flags & (Need.SCALED | Need.WHOLE) or (needs.period > 1 and not self.divided)):
            raise Unsupported(
                "with fractions in the factor, only the signs of the entries or their residues are followed"
            )
        if self.divided and any(gcd(scale, self.period) > 1 for scale in scales):
            raise Unsupported("a denominator of the factor has no inverse modulo the modulus")
        if self.threshold + self.period > _LARGEST:
            raise Unsupported("a modulus or a value in the question is above 2^61")

    def _word(self, c: Scalar, scale: int) -> int:
        """A term with a parameter equals no number, so it counts as beyond the threshold."""
        value = sum(self.threshold if any(powers) else part for powers, part in self.ring.terms(c))
        if self.exact and abs(value) > _LARGEST:
            raise Unsupported("a coefficient is above 2^61")
        if self.exact or 0 <= value < self.threshold:
            return value
        return (
            self.threshold + (value * pow(scale, -self.divided, self.period) - self.threshold) % self.period
        )

    def advance(
        self, states: _core.CountingStates | None, transition: Transition
    ) -> tuple[_core.CountingStates, Indices]:
        """Return the states that these lead to, and for each of these and each term the number of one.

        Given None, find the closure.
        """
        words = [self._word(c, transition.scale) for c in transition.coefficients]
        rule, limit = (self.threshold, self.period, self.rivals), self.resources.limit
        try:
            return _core.advance_counting(
                states,
                transition.moves,
                len(transition.offsets),
                words,
                rule,
                limit if states is None else max(limit, len(states) * len(words)),
                memory_cap(self.resources),
                lambda count: report(self.resources, f"states: {count:,}"),
            )
        except _core.Exceeded as cause:
            raise self.failure(
                ClosureError("the entries passed 2^62")
                if str(cause) == "weights"
                else closure_error(cause, self.resources)
            ) from None

    def failure(self, error: Exception) -> Exception:
        if not self.exact or not isinstance(error, ClosureError):
            return error
        return Unsupported(
            "this question needs the entries themselves, and they do not appear to be bounded: " + error.words
        )

    def step(self, state: State, transition: Transition) -> Edges:
        return self.steps([state], transition)[state]

    def steps(self, states: Collection[State], transition: Transition) -> Mapping[State, Edges]:
        found, targets = self.advance(_core.CountingStates.of(list(states)), transition)
        edges = [*([(found[j], 1)] for j in range(len(found))), []]
        terms = len(transition.positions)
        return {
            state: [edges[t] for t in targets[j * terms : (j + 1) * terms]] for j, state in enumerate(states)
        }

    def reading(self, state: State, last: Transition) -> dict[Place, Quantity]:
        """Return, by their final offsets, numbers that the question cannot tell from the entries."""
        weights = _core.counting_weights(state)
        return {
            last.offsets[j]: weight if self.unit == 1 else fmpq(weight, self.unit) for j, weight in weights
        }
