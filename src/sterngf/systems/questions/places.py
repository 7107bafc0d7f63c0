"""The tracks that know about the place k: where it lies against a bound, its residue, and its powers.

Taking the top factor off row n + 1 writes k as e(n) + k', where k' is a place of row n. So the bound k < 2^(n+1)
becomes k' < 2 * 2^n - e(n), which is again a bound by a sequence. A sequence is kept as its first values under one
recurrence, so a step is a shift and a sum.

>>> from sterngf.model.examples import POWERS_OF_2
>>> running_total(POWERS_OF_2.scaled(2), 0).values(4)  # the last place of Stern's row n
[0, 2, 6, 14]
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from itertools import accumulate, islice, product
from math import comb, prod
from typing import NamedTuple

from flint import fmpz_mat, fmpz_poly

from ...model.numbers import Number
from ...model.product import Exponent
from ...model.sequence import CFinite, common_polynomial, companion, without_constants
from ...model.sparse import plus
from ...model.tree import Place
from ...sequences.eventually import Unproved, is_proved_nonnegative, least_and_greatest
from ...sequences.pisot import classify
from ..basis import Vector, dot
from .parts import Bound, Unsupported
from .track import Edges, State, Track
from .transitions import Transition, TransitionKind

_ONE = CFinite.constant(1)
_PROPOSING_LEVELS = 48  # a look at these says which proof to try
_UNPROMISING = 200  # states, for a bound that no theorem keeps finite
_NARROW = 16  # of a neighbourhood
_MOST_PRODUCTS = 700
HOLDS = "holds"  # the state of a bound that every place meets


class _Decided(NamedTuple):
    """This is the state of a bound that holds or fails, whatever the factors do, for each term of the last
    transition."""

    at_each: tuple[str, ...]  # HOLDS or ""; with truth values it would equal a state of numbers


class _Space:
    """A space holds the integer solutions of one recurrence."""

    def __init__(self, polynomial: fmpz_poly) -> None:
        self.polynomial, self.rank = polynomial, polynomial.degree()
        self.recurrence = tuple(-int(c) for c in polynomial.coeffs()[:-1])

    def vector(self, sequence: CFinite) -> Vector:
        return tuple(sequence.integers(self.rank))

    def shifted(self, vector: Vector) -> Vector:
        return (*vector[1:], dot(self.recurrence, vector))

    def values(self, vector: Vector, count: int) -> list[int]:
        return CFinite(self.recurrence, vector).integers(count)


def along(direction: Place, exponent: Exponent) -> CFinite:
    return sum((e.scaled(c) for e, c in zip(exponent, direction, strict=True)), CFinite.constant(0))


def running_total(sequence: CFinite, first: int) -> CFinite:
    """Return the sequence n -> first + sequence(0) + ... + sequence(n - 1)."""
    return CFinite.fit(accumulate(sequence, initial=first), sequence.order + 1)


class BoundTrack(Track):
    """The state is the bound's offset plus what the reference has taken, until the rest cannot change the answer.

    The exponents must keep their order along the bound's direction. `concrete` are the positions of the transitions
    below the starting row, the last being that of the neighbourhood.
    """

    def __init__(
        self, bound: Bound, exponents: Sequence[Exponent], concrete: Sequence[Sequence[Place]]
    ) -> None:
        self.bound, steps = (
            bound,
            [along(bound.direction, exponent) for exponent in exponents] or [_ONE.scaled(0)],
        )
        ends = [self._ends(positions) for positions in concrete]
        self.low, self.high = (
            sum(end[side] for end in ends) for side in (0, 1)
        )  # of the concrete transitions to come
        self.to_come = len(concrete)
        self.last_moves = [dot(bound.direction, position) for position in concrete[-1]]
        self.is_wide = ends[-1][1] - ends[-1][0] > _NARROW
        least, greatest = least_and_greatest(steps)
        self.least, self.most = running_total(least, self.low), running_total(greatest, self.high)
        self.first_ends = list(islice(zip(self.least, self.most, strict=True), _PROPOSING_LEVELS))
        self.space = _Space(common_polynomial([_ONE, bound.offset, *steps]))
        self.digits = list(map(self.space.vector, steps))
        lattice = common_polynomial(step - steps[0] for step in steps)
        of_bound = without_constants((bound.offset + self.least).polynomial.numer())
        self.promising = classify(lattice).finite and not lattice % of_bound
        self.most_states = _UNPROMISING * len(self.digits)
        if exponents and not any(bound.direction):  # one state for each level until it is settled
            with suppress(Unproved):
                self.most_states += bound.settled_from()
        self.known: dict[Vector, Sequence[tuple[State, int]]] = {}
        self.roots = (
            self._judged(self.space.vector(bound.offset))
            if exponents
            else [(self.space.vector(bound.offset), 1)]
        )

    def _ends(self, positions: Sequence[Place]) -> tuple[int, int]:
        values = [dot(self.bound.direction, position) for position in positions] or [0]
        return min(values), max(values)

    def _verdict(self, least: Number, most: Number) -> int:
        """Return 1 if every value between these meets the bound, -1 or -2 if all are too low or too high,
        and else 0."""
        return -1 if most < 0 else 0 if least < self.bound.equal else -2 if self.bound.equal else 1

    def _judged(self, vector: Vector) -> Sequence[tuple[State, int]]:
        if vector not in self.known:
            if len(self.known) > self.most_states and not self.promising:
                raise Unsupported("the bound or index is not made of the same sequences as the exponents")
            pairs = zip(self.space.values(vector, _PROPOSING_LEVELS), self.first_ends, strict=True)
            proposed, *others = {self._verdict(value + least, value + most) for value, (least, most) in pairs}
            self.known[vector] = [(vector, 1)]
            if proposed and not others:
                offset = CFinite.solution(self.space.recurrence, vector)
                excess = -(offset + self.most + _ONE) if proposed == -1 else offset + self.least
                if is_proved_nonnegative(excess - _ONE if proposed == -2 else excess):
                    self.known[vector] = [(HOLDS, 1)] if proposed == 1 else []
        return self.known[vector]

    def steps(self, states: Collection[State], transition: Transition) -> Mapping[State, Edges]:
        if transition.kind is TransitionKind.CONCRETE:
            low, high = self._ends(transition.positions)
            self.low, self.high = self.low - low, self.high - high
            self.to_come -= 1
        return super().steps(states, transition)

    def step(self, state: State, transition: Transition) -> Edges:
        if state is HOLDS:
            return [[(HOLDS, 1)]] * len(transition.positions)
        if isinstance(state, _Decided):
            if self.to_come:
                return [[(state, 1)]] * len(transition.positions)
            return [[(HOLDS, 1)] if holds == HOLDS else [] for holds in state.at_each]
        if transition.kind is TransitionKind.SYMBOLIC:
            return [self._judged(plus(self.space.shifted(state), digit)) for digit in self.digits]
        values = [state[0] + dot(self.bound.direction, position) for position in transition.positions]
        verdicts = [self._verdict(value + self.low, value + self.high) for value in values]
        return [
            [(HOLDS if verdict else self._undecided(value), 1)] if verdict >= 0 else []
            for value, verdict in zip(values, verdicts, strict=True)
        ]

    def _undecided(self, value: int) -> State:
        """Between entries that lie far apart, most values leave only the choice of the entry open."""
        if not self.is_wide or not self.to_come:
            return (value,)
        low, high = self.low - min(self.last_moves), self.high - max(self.last_moves)
        verdicts = [self._verdict(value + move + low, value + move + high) for move in self.last_moves]
        return (
            _Decided(tuple(HOLDS if verdict == 1 else "" for verdict in verdicts))
            if all(verdicts)
            else (value,)
        )


class Residues(Track):
    """A state has, modulo a number, on each axis what the reference has taken so far, and then some sequences in the
    top n."""

    def __init__(
        self, modulus: int, dimension: int, exponents: Sequence[Exponent], sequences: Sequence[CFinite]
    ) -> None:
        self.modulus, self.dimension, self.sequences = modulus, dimension, sequences
        axes = [[exponent[axis] for exponent in exponents] for axis in range(dimension)]
        self.spaces = [
            _Space(common_polynomial(group or [_ONE])) for group in [*axes, *([s] for s in sequences)]
        ]
        self.spaces = [space if space.rank else _Space(_ONE.polynomial.numer()) for space in self.spaces]
        zeros = [_ONE.scaled(0)] * len(self.spaces)
        self.digits = [self._vectors([*exponent, *zeros[dimension:]]) for exponent in exponents]
        self.roots = [(self._vectors([*zeros[:dimension], *sequences]), 1)]

    def _vectors(self, sequences: Sequence[CFinite]) -> State:
        return tuple(self._reduced(space.vector(s)) for space, s in zip(self.spaces, sequences, strict=True))

    def _reduced(self, values: Iterable[int]) -> Vector:
        return tuple(value % self.modulus for value in values)

    def step(self, state: State, transition: Transition) -> Edges:
        if transition.kind is TransitionKind.EVALUATING:
            return [[(tuple(vector[0] for vector in state), 1)]]
        if transition.kind is TransitionKind.CONCRETE:
            return [
                [(self._reduced(plus(state, at)) + state[self.dimension :], 1)] for at in transition.positions
            ]
        shifted = list(map(_Space.shifted, self.spaces, state))
        return [[(tuple(map(self._reduced, map(plus, shifted, digit))), 1)] for digit in self.digits]

    def reading(self, state: State) -> tuple[Place, dict[CFinite, int]]:
        return state[: self.dimension], dict(zip(self.sequences, state[self.dimension :], strict=True))


def products_of(a: fmpz_poly, b: fmpz_poly) -> fmpz_poly:
    """Return the recurrence of the products of a solution of one with a solution of the other."""
    if a.degree() * b.degree() > _MOST_PRODUCTS:
        raise Unsupported("the powers of k are too high for these exponents")
    first, second = companion(a).tolist(), companion(b).tolist()
    return fmpz_mat([[x * y for x in above for y in below] for above in first for below in second]).minpoly()


class Moments(Track):
    """A state is a monomial in k, times the solution of a recurrence whose first values are 0 but for one 1.

    By the binomial theorem, k^2 s(n+1) is k'^2 s(n+1) + 2 k' e(n) s(n+1) + e(n)^2 s(n+1). So each lower degree has the
    recurrence for one more product with an exponent.
    """

    def __init__(self, powers: Place, weight: CFinite, exponents: Sequence[Exponent]) -> None:
        growth = common_polynomial([_ONE, *(e for exponent in exponents for e in exponent)])
        polynomials = accumulate([growth] * sum(powers), products_of, initial=weight.polynomial.numer())
        self.spaces = list(map(_Space, polynomials))[::-1]  # by the degree in k
        self.roots = [((powers, t), value) for t, value in enumerate(self.spaces[-1].vector(weight)) if value]

    def step(self, state: State, transition: Transition) -> Edges:
        powers, t = state
        if transition.kind is TransitionKind.EVALUATING:
            return [[(state, 1)] if t == 0 else []]
        symbolic, space = transition.kind is TransitionKind.SYMBOLIC, self.spaces[sum(powers)]
        unit = space.values(tuple(int(u == t) for u in range(space.rank)), self.spaces[0].rank + 1)
        edges: list[list[tuple[State, int]]] = [[] for _ in transition.positions]
        for lower in product(*(range(power + 1) for power in powers)):
            for u in range(self.spaces[sum(lower)].rank if symbolic else 1):
                for found, position in zip(edges, transition.positions, strict=True):
                    values = [int(e.at(u)) for e in position] if symbolic else position
                    terms = (comb(p, q) * e ** (p - q) for p, q, e in zip(powers, lower, values, strict=True))
                    if weight := prod(terms) * (unit[u + 1] if symbolic else 1):
                        found.append(((lower, u), weight))
        return edges
