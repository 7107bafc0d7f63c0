"""Comparing what a file claims with the checker's own values, and saying how far that went."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from itertools import compress, count, islice
from math import inf
from secrets import randbelow, randbits
from typing import Any

from flint import fmpz

from .aggregates import NoPlace
from .answers import Answers
from .by_digits import by_digits
from .changes import largest_threshold, last_change
from .claims import depth, far_term, powers, series
from .each_row import row_by_row, rows_at
from .enumeration import Enumeration
from .findings import Confirmed, Disagreement, PastEveryChange, Unchecked, prefixed
from .partial_sums import as_sum
from .proof_attempt import ProofAttempt
from .question import Question, window_text
from .rows import Budget, Rows, fraction, packed
from .trees import Beyond, Exact, evaluate, parse, reduced

# What each method may spend, in turns, on the terms that must be checked; a step is about a microsecond.
_TURNS = (100_000, 1_000_000, 8_000_000)
_FURTHER_STEPS = 200_000  # for terms beyond those
_MATRIX_STEPS = 30_000_000  # entries times terms
_SHORT_MARGIN = 3  # terms after each entry of a system has acted
_HOPELESS = 10_000  # a level that is not even tried for
_MARGIN = 10  # terms after the last change
_FARTHEST = 100  # terms after it, at most


def _fresh_modulus() -> int:
    """Return the product of two random primes of 62 bits."""
    primes = (p for p in iter(lambda: 1 << 61 | randbits(61), 0) if fmpz(p).is_prime())
    return next(primes) * next(primes)


@dataclass
class _Run:
    """How far a comparison of terms has come."""

    following: int
    methods: dict[str, None] = field(default_factory=dict)
    obstacles: dict[str, str] = field(default_factory=dict)

    @property
    def obstacle(self) -> str:
        return self.obstacles.get("tallies of intervals", "")

    def lines(self) -> Iterator[str]:
        if self.methods:
            yield f"u(0..{self.following - 1}) agree with {' and '.join(self.methods)}"

    def ending(self) -> str:
        return (
            f"stops {f'after u({self.following - 1})' if self.following else 'before u(0)'}: {self.obstacle}"
        )


class Opinion:
    """Each method yields lines that say what was checked and what was not, or raises Disagreement.

    `modulus` is that of a result which was saved as residues.
    """

    def __init__(self, problem: Mapping[str, Any], modulus: int | None = None) -> None:
        self.modulus = modulus or _fresh_modulus()
        self.problem, self.rows = problem, rows_at(problem, 0)
        self.question = Question(
            self.rows, problem.get("ask") or window_text(problem["alpha"] or [1], self.rows.dimension)
        )
        # Fresh primes divide no denominator, so the tallies may be reduced. A saved modulus might.
        self.methods: dict[str, Callable[[int, Budget], Exact]] = {
            "direct expansion": row_by_row(
                problem, self.question, lambda question: Enumeration(question).answer
            ),
            "tallies of intervals": row_by_row(
                problem,
                self.question,
                lambda question: Answers(question, None if modulus else self.modulus).answer,
            ),
            "the prover's system": lambda n, budget: self.prover.answer(n, budget),
        }
        if self.rows.infinite and self.rows.dimension == 1 and self.rows.whole is None:
            self.methods["formal series"] = row_by_row(
                problem, self.question, lambda question: Enumeration(question, formally=True).answer
            )
        summed = as_sum(problem)  # the same u(n), from a question that tallies can follow
        if summed is not problem:
            with suppress(Beyond):
                self.question = Question(Rows(summed), summed["ask"])
                self.methods["tallies of intervals"] = Answers(self.question).answer
        if self.rows.is_power and not problem.get("row"):
            self.methods = {"tallies by the digits of n": by_digits(self.question, modulus)} | self.methods

    @cached_property
    def _prover(self) -> ProofAttempt | str:
        try:
            return ProofAttempt(self.problem)
        except Beyond as reason:
            return str(reason)

    @property
    def prover(self) -> ProofAttempt:
        if isinstance(self._prover, str):
            raise Beyond(self._prover)
        return self._prover

    def value(self, text: str, **names: int) -> int:
        return int(evaluate(parse(text), self.rows.point | names, self.modulus))

    def values(self, texts: Sequence[str]) -> list[int]:
        return list(map(self.value, texts))

    def _compare(self, n: int, claimed: Callable[[int], int | None], method: str, budget: Budget) -> None:
        try:
            computed = reduced(self.methods[method](n, budget), self.modulus)
        except NoPlace:
            computed = None
        if computed != claimed(n):
            raise Disagreement(f"the checker gets another u({n}), by {method}")

    def _run(self, claimed: Callable[[int], int | None], levels: range, further: int = 0) -> _Run:
        """Compares the terms at these levels as far as the budgets go, and `further` ones if that is cheap."""
        run = _Run(levels.start)

        def go_on(method: str, steps: float, stop: int) -> None:
            budget = Budget(steps)
            try:
                while run.following < stop:
                    self._compare(run.following, claimed, method, budget)
                    run.following += 1
                    run.methods[method] = None
            except Beyond as error:
                run.obstacles[method] = str(error)

        for turn, steps in enumerate(_TURNS):
            for method in self.methods:
                go_on(method, steps, levels.stop if turn else levels.stop + further)
        for method in list(run.methods)[-1:]:
            go_on(method, _FURTHER_STEPS, levels.stop + further)
        return run

    def sequence(self, claimed: Callable[[int], int], settled: int = 0, length: int = 0) -> Iterator[str]:
        """Checks a claim about all n.

        All of its source has acted by level `settled`, and it has `length` coefficients.
        """
        further = max(_FARTHEST, length) if _FARTHEST else 0
        try:
            change = last_change(self.question)
        except Beyond as error:
            yield from self._run(claimed, range(_MARGIN), further).lines()
            yield Unchecked(f"the checker finds no level after which nothing changes: {error}")
            return
        threshold = largest_threshold(self.question)
        goal, why = max(
            (change + _MARGIN, f"something changes up to level {change}"),
            (threshold + _MARGIN, f"an entry may not reach {threshold} before that level"),
            (settled + _SHORT_MARGIN, f"a part of the result first acts at level {settled}"),
        )
        run = self._run(claimed, range(goal + 1 if goal < _HOPELESS else _MARGIN), further)
        if goal >= _HOPELESS:
            run.obstacles["tallies of intervals"] = "that is too far"
        yield from run.lines()
        if run.following > goal:
            yield PastEveryChange(
                f"that is past level {max(change, threshold, settled)}, the last at which anything is seen to change"
            )
        else:
            yield Unchecked(f"{why}, so the checker should go to u({goal}), but it {run.ending()}")

    def _first_terms(self, claimed: Callable[[int], int | None], count: int) -> Iterator[str]:
        run = self._run(claimed, range(count))
        yield from run.lines()
        if run.following == count:
            yield Confirmed("no term was left out")
        else:
            yield Unchecked(f"the checker should go to u({count - 1}), but it {run.ending()}")

    def _series(self, numerator: Sequence[str], denominator: Sequence[str]) -> Callable[[int], int]:
        return _listed(series(self.values(numerator), self.values(denominator), self.modulus))

    def function(
        self, numerator: Sequence[str], denominator: Sequence[str], settled: int = 0
    ) -> Iterator[str]:
        """Checks a function by the prover where that is quick, and by its terms otherwise.

        `settled` is the depth of its system.
        """
        claimed = self._series(numerator, denominator)
        try:
            proof = self.prover.prove(numerator, denominator)
        except Beyond as error:
            yield f"the prover was not used: {error}"
            yield from self.sequence(
                claimed,
                max(settled, len(numerator) - len(denominator) + 1),
                len(numerator) + len(denominator),
            )
        else:
            yield from self._run(claimed, range(0), _MARGIN).lines()
            yield proof

    def gf(self, saved: Mapping[str, Any], settled: int = 0) -> Iterator[str]:
        x = randbelow(self.modulus)
        top, bottom = (self.values(saved[side]) for side in ("numerator", "denominator"))
        above, below = (
            sum(c * pow(x, k, self.modulus) for k, c in enumerate(side)) for side in (top, bottom)
        )
        for name in {"expression", "factored"} & set(saved):
            if (self.value(saved[name], **{saved["variable"]: x}) * below - above) % self.modulus:
                raise Disagreement(f'the field "{name}" is not the numerator over the denominator')
        if self.values(saved["terms"]) != list(
            islice(series(top, bottom, self.modulus), len(saved["terms"]))
        ):
            raise Disagreement('the field "terms" is not the series of the function')
        if saved["status"] == "proved":
            return self.function(saved["numerator"], saved["denominator"], settled)
        return self._first_terms(self._series(saved["numerator"], saved["denominator"]), saved["terms_used"])

    def terms(self, texts: Sequence[str | None]) -> Iterator[str]:
        return self._first_terms(
            lambda n: None if (text := texts[n]) is None else self.value(text), len(texts)
        )

    def term(self, n: int, text: str, others: Callable[[int], str]) -> Iterator[str]:
        """`others` gives earlier terms from the same source. Some are checked if this one is out of reach."""
        run = self._run(lambda _: self.value(text), range(n, n + 1))
        if run.methods:
            yield Confirmed(f"u({n}) agrees with {next(iter(run.methods))}")
            return
        checked: list[int] = []
        for method in self.methods:
            budget = Budget(_TURNS[1])
            with suppress(Beyond):
                for level in _ladder(checked[-1] + 1 if checked else 0, n):
                    self._compare(level, lambda j: self.value(others(j)), method, budget)
                    checked.append(level)
        if checked:
            yield f"{len(checked)} earlier terms from the same source agree, the last being u({checked[-1]})"
        yield Unchecked(f"the checker does not reach the term itself: {run.obstacle}")

    def far_term(
        self, n: int, text: str, numerator: Sequence[str], denominator: Sequence[str]
    ) -> Iterator[str]:
        """Checks a term by a generating function, which must itself pass `function`."""
        if self.value(text) != far_term(self.values(numerator), self.values(denominator), n, self.modulus):
            raise Disagreement("the checker gets another term from the generating function")
        yield Confirmed("the checker gets the same term from that generating function")

    def rows_agree(self, first: int, starts: Sequence[Any], rows: Sequence[Any]) -> Confirmed:
        for n, (start, nested) in enumerate(zip(starts, rows, strict=True), first):
            texts = dict(_placed(nested, start if isinstance(start, list) else [start]))
            array = rows_at(self.problem, n, self.rows.point) if self.problem.get("row") else self.rows
            row = array.row(n, Budget(_TURNS[-1] + 20 * len(texts)))
            residues = {k: residue for k, c in row.items() if (residue := reduced(c, self.modulus))}
            known = {text: self.value(text) for text in set(texts.values())}
            if residues != {k: known[text] for k, text in texts.items() if known[text]}:
                raise Disagreement("the checker gets another row")
        return Confirmed("every entry agrees with direct expansion")

    def matrix(self, saved: Mapping[str, Any]) -> Iterator[str]:
        known = {text: self.value(text) for text in {text for _, _, text in saved["entries"]}}
        entries = [(row, column, known[text]) for row, column, text in saved["entries"]]
        start, output = self.values(saved["start"]), self.values(saved["output"])
        ends = (compress(count(), vector) for vector in (start, output))
        settled = depth(((row, column) for row, column, _ in entries), *ends)
        terms = powers(entries, start, output, self.modulus)
        return self.sequence(_listed(terms, _MATRIX_STEPS // (len(entries) + 1)), settled)


def _placed(
    nested: Sequence[Any], start: Sequence[int], above: tuple[int, ...] = ()
) -> Iterator[tuple[int, str]]:
    for k, part in enumerate(nested, start[0]):
        yield from _placed(part, start[1:], (*above, k)) if start[1:] else [(packed((*above, k)), part)]


def _listed(terms: Iterator[int], most: float = inf) -> Callable[[int], int]:
    known: list[int] = []

    def term(n: int) -> int:
        if n > most:
            raise Beyond("it would take too long")
        known.extend(islice(terms, max(0, n + 1 - len(known))))
        return known[n]

    return term


def _ladder(first: int, stop: int) -> Iterator[int]:
    """Yield levels that lie farther and farther apart."""
    while first < stop:
        yield first
        first += 1 + first // 3


def stanley_cases(saved: Mapping[str, Any]) -> Iterator[str]:
    """Checks the formula for J, as a series for a few k."""
    modulus, orders = _fresh_modulus(), [2, 3, 4 + randbelow(8)]
    t = 2 + randbits(30) if saved["t"] is None else evaluate(parse(saved["t"]), {})
    for k in orders:
        sides = fraction(parse(saved["expression"]), {"k": k, "t": t}, [saved["variable"]], Budget(1e8))
        top, bottom = (
            [int(reduced(Fraction(side.get(e, 0)) / sides[1][0], modulus)) for e in range(max(side) + 1)]
            for side in sides
        )
        problem = {"factor": f"1 + ({t})*x^kbonacci({k},i+{k - 1})", "prefactor": "1", "start": 1, "seq": []}
        opinion = Opinion(problem | {"alpha": [saved["r"]]}, modulus)
        for line in opinion.sequence(_listed(series(top, bottom, modulus)), k):
            yield prefixed(f"k = {k}: ", line)
