"""Comparing what a file claims with the checker's own values, and saying how far that went."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import islice
from secrets import randbelow, randbits
from typing import Any

from flint import fmpz

from .answers import Answers
from .claims import far_term, powers, series
from .sums import WindowSums
from .syntax import Beyond, Exact, evaluate, parse, reduced
from .table import SCANNED, Budget, Rows, fraction, packed

_EXPANSION_STEPS = 200_000
_OFFSET_STEPS = 1_000_000
_FARTHEST = 2000


class Disagreement(Exception):
    pass


def _fresh_modulus() -> int:
    """The product of two random primes of 62 bits."""
    primes = (p for p in iter(lambda: 1 << 61 | randbits(61), 0) if fmpz(p).is_prime())
    return next(primes) * next(primes)


class Opinion:
    """Each method yields lines that say what was checked and what was not, or raises Disagreement.

    `modulus` is that of a result which was saved as residues.
    """

    def __init__(self, problem: Mapping[str, Any], modulus: int | None = None) -> None:
        self.modulus = modulus or _fresh_modulus()
        self.sums: Answers | WindowSums
        try:
            self.rows = Rows(problem, None if problem.get("ask") else self.modulus)
            self.rows.factors(int(not self.rows.infinite), Budget(_OFFSET_STEPS))
        except Beyond:  # the factor may have fractions that the terms do not have
            self.rows = Rows(problem, None)
        self.sums = (
            Answers(self.rows, problem["ask"])
            if problem.get("ask")
            else WindowSums(self.rows, problem["alpha"] or [1])
        )

    def value(self, text: str, **names: int) -> int:
        return int(evaluate(parse(text), self.rows.point | names, self.modulus))

    def values(self, texts: Sequence[str]) -> list[int]:
        return list(map(self.value, texts))

    def _agrees(self, n: int, claimed: int, own: Exact, method: str) -> None:
        if reduced(own, self.modulus) != claimed:
            raise Disagreement(f"the checker gets another u({n}), by {method}")

    def sequence(self, claimed: Callable[[int], int], last: int, endless: bool = True) -> Iterator[str]:
        """u(0..last), as far as the budgets go. An `endless` claim is followed beyond the last crossing too."""
        crossing = SCANNED  # for a factor that changes for ever
        with suppress(Beyond):
            crossing = crossing if self.rows.infinite else self.rows.last_crossing(self.sums.width)
        last = max(last, crossing + 10) if endless else last
        expanded, budget = -1, Budget(_EXPANSION_STEPS * (3 if isinstance(self.sums, Answers) else 1))
        with suppress(Beyond):
            for n in range(last + 1):
                self._agrees(n, claimed(n), self.sums.by_expansion(n, budget), "direct expansion")
                expanded = n
        yield f"u(0..{expanded}) agree with direct expansion" if expanded >= 0 else "not checked by expansion"
        reached, budget = expanded, Budget(_OFFSET_STEPS)
        with suppress(Beyond):
            for n in _ladder(expanded + 1, crossing + 2, last):
                self._agrees(n, claimed(n), self.sums.by_offsets(n, budget), "concrete offsets")
                reached = n
        if reached > expanded:
            yield f"u({reached}) agrees with concrete offsets"
        if reached > crossing and not self.rows.infinite:
            yield f"that is past level {crossing}, after which the exponents do not cross (up to level {SCANNED})"
        elif reached < last and crossing < SCANNED - 20:
            yield f"not checked: the exponents cross up to level {crossing}, beyond the checker's reach"
        if reached < last and (not endless or reached == expanded or crossing >= SCANNED - 20):
            yield f"not checked by the checker: the terms after u({reached})"

    def function(
        self, numerator: Sequence[str], denominator: Sequence[str], fitted: int = 0
    ) -> Iterator[str]:
        """A generating function; or only the terms that it was `fitted` to."""
        terms = _listed(series(self.values(numerator), self.values(denominator), self.modulus))
        transient = max(len(numerator), len(denominator) - 1)
        last = min(_FARTHEST, transient + len(denominator) + 99)
        return self.sequence(terms, fitted - 1 if fitted else last, endless=not fitted)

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
        fitted = saved["terms_used"] if saved["status"] != "proved" else 0
        return self.function(saved["numerator"], saved["denominator"], fitted)

    def terms(self, texts: Sequence[str]) -> Iterator[str]:
        return self.sequence(lambda n: self.value(texts[n]), len(texts) - 1, endless=False)

    def term(self, n: int, text: str, others: Callable[[int], str]) -> Iterator[str]:
        """`others` gives earlier terms from the same source. They are checked if this one is out of reach."""
        with suppress(Beyond):
            self._agrees(
                n, self.value(text), self.sums.by_offsets(n, Budget(_OFFSET_STEPS)), "concrete offsets"
            )
            return iter([f"u({n}) agrees with concrete offsets"])
        return self.sequence(lambda j: self.value(text if j == n else others(j)), n, endless=False)

    def far_term(
        self, n: int, text: str, numerator: Sequence[str], denominator: Sequence[str]
    ) -> Iterator[str]:
        """By a generating function, which must itself pass `function`."""
        if self.value(text) != far_term(self.values(numerator), self.values(denominator), n, self.modulus):
            raise Disagreement("the checker gets another term from the generating function")
        yield "the checker gets the same term from that generating function"

    def row(self, n: int, start: Any, nested: Sequence[Any]) -> Iterator[str]:
        texts = dict(_placed(nested, start if isinstance(start, list) else [start]))
        row = self.rows.row(n, Budget(_OFFSET_STEPS + 20 * len(texts)))
        residues = {k: residue for k, c in row.items() if (residue := reduced(c, self.modulus))}
        known = {text: self.value(text) for text in set(texts.values())}
        if residues != {k: known[text] for k, text in texts.items() if known[text]}:
            raise Disagreement("the checker gets another row")
        yield "every entry agrees with direct expansion"

    def matrix(self, saved: Mapping[str, Any]) -> Iterator[str]:
        known = {text: self.value(text) for text in {text for _, _, text in saved["entries"]}}
        entries = [(row, column, known[text]) for row, column, text in saved["entries"]]
        terms = powers(entries, self.values(saved["start"]), self.values(saved["output"]), self.modulus)
        most = 10 * _OFFSET_STEPS // (len(entries) + 1)
        return self.sequence(_listed(terms, most), min(most, 100))


def _placed(
    nested: Sequence[Any], start: Sequence[int], above: tuple[int, ...] = ()
) -> Iterator[tuple[int, str]]:
    for k, part in enumerate(nested, start[0]):
        yield from _placed(part, start[1:], (*above, k)) if start[1:] else [(packed((*above, k)), part)]


def _listed(terms: Iterator[int], most: int = 2 * _FARTHEST) -> Callable[[int], int]:
    known: list[int] = []

    def term(n: int) -> int:
        if n > most:
            raise Beyond("it would take too long")
        known.extend(islice(terms, max(0, n + 1 - len(known))))
        return known[n]

    return term


def _ladder(first: int, wanted: int, last: int) -> list[int]:
    """Levels from the first to the last, farther and farther apart, with `wanted` among them."""
    levels = {wanted, last}
    while first < min(last, _FARTHEST * 100):
        levels.add(first)
        first += 1 + first // 3
    lowest = min(levels - {wanted}, default=last)
    return sorted(level for level in levels if lowest <= level <= last)


def stanley_cases(saved: Mapping[str, Any]) -> Iterator[str]:
    """The formula for J, as a series for a few k."""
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
        lines = opinion.sequence(_listed(series(top, bottom, modulus)), 4 * k)
        yield from (f"k = {k}: {line}" for line in lines if line.startswith("u("))
