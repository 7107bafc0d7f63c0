"""Comparing what a file claims with the checker's own values, and saying how far that went."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import islice
from math import inf
from secrets import randbelow, randbits
from typing import Any

from flint import fmpz

from .aggregates import NoPlace
from .answers import Answers
from .by_digits import by_digits
from .claims import far_term, powers, series
from .each_row import row_by_row, rows_at
from .enumeration import Enumeration
from .findings import Compared, Confirmed, Disagreement, ForSomeK, Unchecked, prefixed
from .partial_sums import as_sum
from .proof_attempt import Progress, ProofAttempt, Unbounded
from .question import Question, question_text
from .random_point import fresh_prime
from .rows import Budget, Rows, fraction, packed
from .trees import Beyond, Exact, evaluate, parse, reduced

# What each method may spend, in turns, on the terms that must be checked; a step is about a microsecond.
_TURNS = (100_000, 1_000_000, 8_000_000)
_FURTHER_STEPS = 200_000  # for terms beyond those
_MATRIX_STEPS = 30_000_000  # entries times terms
_FEW_TERMS = 10  # that are compared with the definitions after a proof, if that is cheap
_COMPARED = 41  # terms of a claim that the prover does not reach
_MORE_COMPARED = 60  # if that is cheap


def _fresh_modulus() -> int:
    return fresh_prime(62) * fresh_prime(62)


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

    def __init__(
        self, problem: Mapping[str, Any], modulus: int | None = None, progress: Progress = lambda *_: None
    ) -> None:
        self.progress = progress
        self.modulus = modulus or _fresh_modulus()
        self.problem, self.rows = problem, rows_at(problem, 0)
        self.question = Question(self.rows, question_text(problem, self.rows.dimension))
        self.prover = ProofAttempt(problem, self.rows.point, progress)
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
            "the prover's system": self.prover.answer,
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
                    self.progress(
                        f"the checker's terms, by {method}",
                        (run.following - levels.start) / (stop - levels.start),
                    )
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

    def _for_all_n(self, claimed: Callable[[int], int], check: Callable[[], str]) -> Iterator[str]:
        """Have the prover check a claim. Where it does not reach, say which terms were compared."""
        self.methods.pop("the prover's system", None)
        try:
            finding = check()
        except Beyond as error:
            run = self._run(claimed, range(_COMPARED), _MORE_COMPARED)
            if isinstance(error, Unbounded):
                raise
            yield from run.lines()
            reason = f"the prover does not reach it: {error}"
            yield (
                Compared(
                    f"agrees for n up to {run.following - 1}; the rest is only recomputed, since {reason}"
                )
                if run.following
                else Unchecked(reason)
            )
        else:
            yield from self._run(claimed, range(0), _FEW_TERMS).lines()
            yield finding

    def _first_terms(self, claimed: Callable[[int], int | None], count: int) -> Iterator[str]:
        run = self._run(claimed, range(count))
        yield from run.lines()
        if run.following == count:
            yield Confirmed("no term was left out")
        else:
            yield Unchecked(f"the checker should go to u({count - 1}), but it {run.ending()}")

    def _series(self, numerator: Sequence[str], denominator: Sequence[str]) -> Callable[[int], int]:
        return _listed(series(self.values(numerator), self.values(denominator), self.modulus))

    def function(self, numerator: Sequence[str], denominator: Sequence[str]) -> Iterator[str]:
        return self._for_all_n(
            self._series(numerator, denominator), lambda: self.prover.function(numerator, denominator)
        )

    def gf(self, saved: Mapping[str, Any]) -> Iterator[str]:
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
            return self.function(saved["numerator"], saved["denominator"])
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
        texts = {*saved["start"], *saved["output"], *(text for _, _, text in saved["entries"])}
        exact = {text: evaluate(parse(text), self.rows.point) for text in texts}
        known = {text: int(reduced(value, self.modulus)) for text, value in exact.items()}
        entries = [(row, column, known[text]) for row, column, text in saved["entries"]]
        first, shown = ([known[text] for text in saved[end]] for end in ("start", "output"))
        terms = powers(entries, first, shown, self.modulus)
        lines: list[dict[int, Exact]] = [{} for _ in saved["start"]]
        for row, column, text in saved["entries"]:
            lines[row][column] = lines[row].get(column, 0) + exact[text]
        start, output = ([exact[text] for text in saved[end]] for end in ("start", "output"))
        return self._for_all_n(
            _listed(terms, _MATRIX_STEPS // (len(entries) + 1)),
            lambda: self.prover.system(dict(enumerate(output)), lines, start),
        )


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


def stanley_cases(saved: Mapping[str, Any], progress: Progress = lambda *_: None) -> Iterator[str]:
    """Check the formula for J for a few k, and at a random t if that is free."""
    orders = [2, 3, 4 + randbelow(8)]
    t = 2 + randbits(30) if saved["t"] is None else evaluate(parse(saved["t"]), {})
    for k in orders:
        sides = fraction(parse(saved["expression"]), {"k": k, "t": t}, [saved["variable"]], Budget(1e8))
        top, bottom = (
            [_text(Fraction(side.get(e, 0)) / sides[1][0]) for e in range(max(side) + 1)] for side in sides
        )
        problem = {"factor": f"1 + ({t})*x^kbonacci({k},i+{k - 1})", "prefactor": "1", "start": 1, "seq": []}
        for line in Opinion(problem | {"alpha": [saved["r"]]}, None, progress).function(top, bottom):
            yield prefixed(f"k = {k}: ", line)
    yield ForSomeK(f"for k = 2, 3 and {orders[-1]}" + (", at a random t" if saved["t"] is None else ""))


def _text(value: Fraction) -> str:
    return f"{fmpz(value.numerator)}/{fmpz(value.denominator)}"
