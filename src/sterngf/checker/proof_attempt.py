"""The prover within `verify`, with a limit on its work. It argues as the written program does, and only counts."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from fractions import Fraction
from functools import cached_property, partial
from math import factorial, prod
from typing import Any, TypeAlias

from .findings import AtRandom, AtRandomParameters, Disagreement, Proved
from .prover import PARTS
from .prover.claim import Proof, Refuted
from .prover.entries import Entries
from .prover.infinite import later_factors
from .prover.products import Product
from .prover.rows import Box, Factor
from .prover.sequences import Failed, denominator_of
from .prover.states import Combination, State, Step
from .prover.windows import Window
from .random_point import Point
from .rows import Budget
from .stating.statement import Statement
from .trees import Beyond, evaluate, parse

Progress: TypeAlias = Callable[[str, float | None], None]

# A step is about a microsecond.
_SYSTEM_STEPS, _TERM_STEPS = 50_000_000, 15_000_000
_STATE_STEPS, _COPY_STEPS, _DEALING_STEPS = 100, 15, 250
_ENTRIES_PER_STEP, _BITS_PER_STEP = 5, 15_000  # in one product of the matrix with a vector
_NILPOTENT = 50  # products, within which a vector that will ever be 0 usually is
_HIGHEST_ORDER = 20_000  # beyond it, not even a random point is within reach
_MOST_WEIGHTS = 500  # different ones; a product with bounded entries has a handful


class Unbounded(Beyond):
    """With whole coefficients of both signs, the engine too can answer such a question only for bounded entries."""


class _CountedStep(Step):
    def __init__(self, proof: "_CountedProof", factor: Factor, row: Box) -> None:
        super().__init__(factor, row)
        self.proof = proof
        proof.budget.spend(_STATE_STEPS)

    def lowered(self, state: State) -> Combination:
        equation, proof = super().lowered(state), self.proof
        degree = sum(
            power for track in state.tracks if isinstance(track, Product) for _, power in track.powers
        )
        proof.budget.spend(_STATE_STEPS * (1 + len(self.factor)) + len(equation) * (10 + 3 * degree))
        if self.row[0][0].rule == proof.rule != (1,):
            proof.budget.spend(len(proof.rule) ** 2)  # for its inequalities
            proof.note_weights(state)
            proof.progress(f"the prover's states: {len(proof.states):,}", None)
        return equation

    def simplify(self, state: State) -> Combination:
        parts = super().simplify(state)
        copies = sum(
            len(copies) for track in state.tracks if isinstance(track, Entries) for copies in track.sums
        )
        self.proof.budget.spend(_STATE_STEPS + _COPY_STEPS * (1 + copies) * len(parts))
        return parts


class _CountedProof(Proof):
    def __init__(self, data: Mapping[str, Any], progress: Progress) -> None:
        super().__init__(data, PARTS)
        self.budget, self.progress, self.make_step = Budget(0), progress, partial(_CountedStep, self)
        self._weights: set[Any] = set()

    def note_weights(self, state: State) -> None:
        """Give up early where entries that must be known exactly keep growing."""
        for track in (track for track in state.tracks if isinstance(track, Entries)):
            exact = (
                copies for copies, (way, _) in zip(track.sums, track.ways, strict=True) if way == "exact"
            )
            self._weights.update(weight for copies in exact for _, weight in copies)
        if len(self._weights) > _MOST_WEIGHTS:
            numbers = [c for c, *_ in self.data["PREFACTOR"]] + [c for t in self.data["FACTOR"] for c in t[0]]
            kind = Unbounded if min(numbers) < 0 and denominator_of(numbers) == 1 else Beyond
            raise kind("the question needs the entries themselves, and they do not appear to be bounded")

    def build(self) -> None:
        """Find the system and its first values. The dealing of windows is charged in advance."""
        if self.data.get("INFINITE"):
            later_factors(self)
        _ = self.equations
        if "first_values" not in vars(self):
            for window in (
                track for _, state in self.states for track in state.tracks if isinstance(track, Window)
            ):
                self.budget.spend(_DEALING_STEPS * _dealings(window))
            self.progress("the prover's first terms", None)
            _ = self.first_values

    def powers(self, matrix: list[dict[int, int]], v: list[int], q: list[int]) -> Iterator[list[int]]:
        entries = sum(map(len, matrix)) + 2 * len(v)
        for j, vector in enumerate(super().powers(matrix, v, q)):
            steps = entries * (
                1 / _ENTRIES_PER_STEP + max(vector[:20], default=0).bit_length() / _BITS_PER_STEP
            )
            left = len(q) - j if j < len(q) + _NILPOTENT else len(q) + len(v) - j
            if len(q) > 1 and left * steps > self.budget.left:
                raise Beyond("it would take too long")
            self.budget.spend(10 + steps)
            self.progress("the prover's terms", j / (j + max(1, left)))
            yield vector


def _dealings(window: Window) -> int:
    """Return a bound on the ways to deal a window's distances to its offsets."""

    def orders(powers: Sequence[int]) -> int:
        return factorial(sum(powers)) // prod(map(factorial, powers))

    of_offsets = [power for _, power in window.powers]
    return sum(
        min(orders(of_offsets), prod((power + 1) ** (len(of_offsets) - 1) for power in counts))
        for counts in (Counter(distances).values() for _, distances in window.terms)
    )


@contextmanager
def _as_findings() -> Iterator[None]:
    try:
        yield
    except Refuted as error:
        raise Disagreement(f"the prover finds that {error}") from None
    except Failed as error:
        raise Beyond(str(error)) from None


class ProofAttempt:
    """Each method raises Beyond, with the reason, if the prover does not reach it. `point` has the parameters."""

    def __init__(self, problem: Mapping[str, Any], point: Mapping[str, int], progress: Progress) -> None:
        self.problem, self.point, self.progress = problem, point, progress
        self._obstacle: Beyond | None = None  # one that no budget removes
        self._terms: list[Fraction] = []
        self._source: Iterator[Fraction] | None = None

    @cached_property
    def _proof(self) -> _CountedProof:
        return _CountedProof(Statement(self.problem, self.point).data, self.progress)

    def _built(self, budget: Budget) -> _CountedProof:
        if self._obstacle:
            raise self._obstacle
        try:
            with _as_findings():
                self._proof.budget = budget
                self._proof.build()
        except Beyond as obstacle:
            self._obstacle = obstacle if budget.left >= 0 else None
            raise
        return self._proof

    def function(self, numerator: Sequence[str], denominator: Sequence[str]) -> Proved | AtRandom:
        """Prove a function if that is quick and it has no parameters. Otherwise compare it at a random point."""
        if len(denominator) > _HIGHEST_ORDER:
            raise Beyond("the function is too large")
        proof = self._built(Budget(_SYSTEM_STEPS))
        top, bottom = (
            [evaluate(parse(text), self.point) for text in side] for side in (numerator, denominator)
        )
        if not self.point:
            proof.budget = Budget(_TERM_STEPS)
            try:
                with _as_findings():
                    list(proof.of(top, bottom))
                return Proved("the prover, which shares no code with the engine, proves it for all n")
            except Beyond:
                pass
        point = Point()
        return self._compared(point, point.of_quotient(top, bottom))

    def system(
        self, output: Mapping[int, Any], matrix: Sequence[Mapping[int, Any]], start: Sequence[Any]
    ) -> AtRandom:
        self._built(Budget(_SYSTEM_STEPS))
        point = Point()
        return self._compared(point, point.of_system(output, matrix, start))

    def _compared(self, point: Point, claimed: int) -> AtRandom:
        (output, matrix), (terms, values) = self._proof.equations, self._proof.first_values
        self.progress("the prover's system at a random point", None)
        if point.of_polynomial([*terms, point.of_system(output, matrix, values)]) != claimed:
            raise Disagreement("at a random point, the prover's system has another value")
        kind = AtRandomParameters if self.point else AtRandom
        return kind(f"it agrees with the prover's system of {len(matrix):,} states, {kind.how}")

    def answer(self, n: int, budget: Budget) -> Fraction:
        proof = self._built(budget)
        budget.spend(max(0, n - len(self._terms)))
        source, self._source = self._source, None  # an exception ends the source
        if source is None:
            self._terms, source = [], _terms(proof)
        while len(self._terms) <= n:
            self._terms.append(next(source))
        self._source = source
        return self._terms[n]


def _terms(proof: Proof) -> Iterator[Fraction]:
    (output, matrix), (terms, values) = proof.equations, proof.first_values
    yield from terms
    ratio, divisor = denominator_of(c for line in matrix for c in line.values()), denominator_of(values)
    matrix = [{j: int(c * ratio) for j, c in line.items()} for line in matrix]
    for vector in proof.powers(matrix, [int(c * divisor) for c in values], [1]):
        yield Fraction(sum(c * vector[j] for j, c in output.items())) / divisor
        divisor *= ratio
