"""Rechecking a saved result from nothing but the problem that it records.

The engine computes the result again, certificate included. That cannot show a fault of the engine itself, so the
checker then gives its own opinion.
"""

import os
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import asdict, replace
from functools import partial
from itertools import chain
from typing import Any, NamedTuple

from flint import fmpz

from ..analysis.growing import growth_rate
from ..answers.inquiry import Inquiry
from ..answers.study import Study
from ..checker import poles
from ..checker.drift import Split
from ..checker.findings import ByTheorem, Disagreement, ForSomeK, Unchecked, prefixed
from ..checker.opinion import Opinion, stanley_cases
from ..checker.proof_attempt import Unbounded
from ..checker.radius import rate_of_system
from ..checker.trees import Beyond
from ..errors import InputError, LimitError, Undefined, VerificationError
from ..model.numbers import whole
from ..model.polynomial import value_text
from ..model.problem import Problem
from ..output.documents import checksum, function_document, texts
from ..output.echo import product_text, sum_text
from ..output.formats import check_variable
from ..output.matrices import system_document
from ..output.values import row_document, rows_document, term_document, terms_document
from ..planning.plan import Request
from ..resources import Resources
from ..results import GeneratingFunction
from ..runtime.reporting import report
from ..systems.questions.zeros import InfiniteSum
from .equivalence import function_of
from .saved import Saved, rejection, rounds_to
from .verdicts import Verdict

_ORDERS = ("not-rational", "order-of-growth")
_OTHER_TERM_SECONDS = 2.0
_REFUTING_LEVELS = (1000, 5000, 29_000)
# For a growth rate, the most states of a system that is solved at once, solved if need be, and handed to the checker.
_QUICK_STATES, _SOLVED_STATES, _HANDED_STATES = 300, 4000, 30_000
_FAR, _FAR_STATES = (
    100,
    10_000,
)  # from this n on a term is checked by the generating function, up to so many states


class Judgement(NamedTuple):
    problem: list[tuple[str, str]]  # with a label for each line
    checks: list[str]
    verdict: Verdict


def verify(
    path: str | os.PathLike[str], *, resources: Resources | None = None, strict: bool = False
) -> tuple[str, ...]:
    """Return the checks that the file passed. Raises VerificationError at the first that it fails.

    The last but one says how much is known, and the problem stands before that. With `strict`, a result that was in
    part only recomputed raises LimitError.

    >>> import pathlib, tempfile, sterngf
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "stern.json")
    ...     _ = path.write_text(sterngf.Array("1 + x + x^2", base=2).gf().format("json"))
    ...     verify(path)[-2]
    'proved independently: verified'
    """
    problem, checks, verdict = judged(path, resources)
    if strict and not verdict.is_independent:
        raise LimitError(str(verdict))
    return (*checks[:-1], *(f"{label}: {text}" for label, text in problem), str(verdict), checks[-1])


def judged(path: str | os.PathLike[str], resources: Resources | None) -> Judgement:
    saved = Saved(path)
    recheck, checks = _Recheck(saved, resources or Resources()), list[str]()
    try:
        for check in recheck.run():
            checks.append(check)
    except Disagreement as error:
        raise VerificationError(str(error), "do not use this file, and please report it") from None
    except (Undefined, InfiniteSum) as error:
        raise VerificationError(
            "its problem has no such result", "do not use this file. The cause: " + error.words
        ) from None
    except LimitError as error:
        raise LimitError(
            "not verified, so do not rely on this file", "computing it again fails: " + error.words
        ) from None
    except Unbounded as error:
        raise LimitError(
            "not verified, so do not rely on this file",
            f"the checker cannot prove it: {error}",
        ) from None
    except Beyond as error:
        checks.append(Unchecked(f"the checker gives up: {error}"))
    if saved.fields.get("checksum") != checksum(saved.fields):
        raise VerificationError(
            "the claims hold, but the checksum shows that the file was edited", "save it anew"
        )
    kind, is_conjecture = saved.fields["kind"], saved.fields.get("status") == "conjecture"
    verdict = Verdict.of(checks, kind, is_conjecture)
    lines = [
        f"not checked: {check}" if type(check) is Unchecked else str(check)
        for check in checks
        if not isinstance(check, ForSomeK) and check != verdict.text
    ]
    return Judgement(recheck.echo(), [*lines, "the checksum matches"], verdict)


class _Recheck:
    def __init__(self, saved: Saved, resources: Resources) -> None:
        self.saved, self.resources, self.progress = saved, resources, partial(report, resources)

    def echo(self) -> list[tuple[str, str]]:
        """No check can tell whether a text was read as it was meant, so the user must see what was checked."""
        if self.saved.fields["kind"] == "stanley":
            r, t = self.saved.fields["r"], self.saved.fields["t"]
            return [("Question", f"Stanley's J for r = {r} and {'any t' if t is None else f't = {t}'}")]
        asked = [("Question", sum_text(self.problem))] if self.problem.ask or self.problem.alpha else []
        given = [f"n = {self.saved.fields['n']}"] if "n" in self.saved.fields else []
        given += [f"modulo {fmpz(self.saved.modulus)}"] if self.saved.modulus else []
        where = (
            [("From" if self.saved.fields["kind"] == "rows" else "For", ", ".join(given))] if given else []
        )
        return [("Product", product_text(self.problem)), *asked, *where]

    def run(self) -> Iterator[str]:
        kind = self.saved.get("kind", str)
        if kind == "stanley":
            return self.stanley()
        kinds = ("gf", "terms", "term", "row", "rows", "matrix", "asymptotics", "growth", *_ORDERS)
        if kind not in kinds or self.saved.fields.get("problem") is None:
            raise InputError(
                "this file holds no result for an array, so there is nothing to check it against"
            )
        self.problem = self.saved.problem()
        if kind == "gf" and "kbonacci" in self.problem.factor and "terms_used" not in self.saved.fields:
            from ..paper.stanley import high_case

            if function := high_case(self.problem, self.resources):
                return self.stanley_case(function)
        self.alpha, self.study = (
            self.problem.ask or self.problem.alpha,
            Study.of_problem(self.problem, self.resources),
        )
        check: Callable[[], Iterator[str]] = self.order if kind in _ORDERS else getattr(self, kind)
        return chain(
            check(),
            self.compare_texts(self.recorded()),
        )

    @property
    def inquiry(self) -> Inquiry:
        return self.study.inquiry(self.alpha)

    def compare_texts(self, reprinted: dict[str, Any]) -> Iterator[str]:
        """The checker's parser takes canonical text only, so it is handed the problem as the engine prints it."""
        if repr(reprinted).replace(" ", "") != repr(asdict(self.problem)).replace(" ", ""):
            yield Unchecked(
                "the saved problem is not spelled as sterngf prints it, so the checker had to rely on the engine's "
                "reading; compute the result anew"
            )

    def recorded(self) -> dict[str, Any]:
        return asdict(self.inquiry.problem if self.alpha else self.study.problem)

    def opinion(self, modulus: int | None = None) -> Opinion:
        return Opinion(self.recorded(), modulus, self.progress)

    def guessed(self) -> GeneratingFunction:
        """Repeats the fit to the terms that the file used. A file may call a conjecture what is proved today."""
        function = self.inquiry.guess(self.saved.get("terms_used", int))
        return (
            replace(function, status="conjecture")
            if self.saved.get("status", str) == "conjecture"
            else function
        )

    def require_function(self, function: GeneratingFunction) -> None:
        variable = self.saved.get("variable", str)
        check_variable(variable, function.parameters)
        self.saved.require(
            function_document(replace(function, variable=variable), "factored" in self.saved.fields)
        )

    def gf(self) -> Iterator[str]:
        try:
            function = self.guessed() if "terms_used" in self.saved.fields else self.inquiry.gf()
        except LimitError:  # the checker may still refute what the engine does not reach
            sides = [self.saved.get(side, list) for side in ("numerator", "denominator")]
            if self.saved.get("status", str) == "proved" and {type(c) for side in sides for c in side} == {
                str
            }:
                self.try_to_refute(*sides)
            raise
        self.require_function(function)
        if function.status != "proved":
            yield "the fit is as saved; it remains a conjecture"
        elif function != self.inquiry.gf():
            raise VerificationError("the certified function differs from the guess", "do not use this file")
        else:
            yield "the system was rebuilt, and its exact certificate gives this function"
        yield from self.opinion().gf(self.saved.fields)

    def try_to_refute(self, numerator: list[str], denominator: list[str]) -> None:
        """Tests the function by the checker's terms, and by far ones from the engine."""
        with suppress(Beyond):
            list(self.opinion().function(numerator, denominator))
        with suppress(Beyond):
            for n in _REFUTING_LEVELS:
                list(self.opinion().far_term(n, self.other_term(n, None), numerator, denominator))

    def terms(self) -> Iterator[str]:
        modulus = self.saved.modulus
        terms = self.inquiry.terms(len(self.saved.get("terms", list)), mod=modulus)
        self.saved.require(terms_document(self.problem, terms, modulus))
        yield f"all {len(terms)} terms were computed again"
        if terms:
            yield from self.opinion(modulus).terms(self.saved.fields["terms"])

    def term(self) -> Iterator[str]:
        n, modulus = self.saved.integer("n"), self.saved.modulus
        self.saved.require(term_document(self.problem, n, self.inquiry.term(n, mod=modulus), modulus))
        yield "the term was computed again"
        planner = self.inquiry.planner
        text, solution = self.saved.fields["term"], planner.solution
        with suppress(LimitError):
            if n > _FAR and planner.has_system and solution.construction.system.size <= _FAR_STATES:
                solution.solve()  # the checker goes by the whole function, not that modulo a prime
        lines: list[str] = []
        if solution.is_solved:
            top, bottom = map(texts, solution.sides())
            lines += (
                prefixed("its generating function: ", line) for line in self.opinion().function(top, bottom)
            )
            lines += self.opinion(modulus).far_term(n, text, top, bottom)
        if not lines or any(isinstance(line, Unchecked) for line in lines):
            lines = list(self.opinion(modulus).term(n, text, lambda level: self.other_term(level, modulus)))
        yield from lines

    def other_term(self, n: int, modulus: int | None) -> str:
        planner = self.inquiry.planner
        if planner.cheapest(Request(n, n, modulus)).seconds > _OTHER_TERM_SECONDS:
            raise Beyond("it would take too long")
        return value_text(self.inquiry.term(n, mod=modulus))

    def row(self) -> Iterator[str]:
        n, modulus = self.saved.integer("n"), self.saved.modulus
        row = self.study.row(n, mod=modulus)
        self.saved.require(row_document(self.problem, n, row.entries, row.start, modulus))
        yield "the row was expanded again"
        yield self.opinion(modulus).rows_agree(n, [self.saved.fields["start"]], [self.saved.fields["row"]])

    def rows(self) -> Iterator[str]:
        first, modulus = self.saved.integer("n"), self.saved.modulus
        if first < 0 or not self.saved.get("rows", list):
            raise rejection("rows")
        rows = self.study.rows(first, first + len(self.saved.fields["rows"]) - 1, modulus)
        self.saved.require(rows_document(self.problem, first, rows, modulus))
        yield "the rows were expanded again"
        yield self.opinion(modulus).rows_agree(first, self.saved.fields["starts"], self.saved.fields["rows"])

    def matrix(self) -> Iterator[str]:
        """Many systems give one sequence, and the saved one need not be today's."""
        ours, parts = (
            system_document(self.inquiry.system()),
            ("size", "entries", "start", "output"),
        )
        self.saved.require(ours, judged=(*parts, "states"))
        self.saved.get("states", int)
        if all(repr(self.saved.fields.get(part)) == repr(ours[part]) for part in parts):
            yield "the system was rebuilt, and is the saved one"
        else:
            function = self.inquiry.gf()
            if function_of(self.saved, self.resources) != (function.numerator, function.denominator):
                raise rejection("entries")
            yield "the saved system and a rebuilt one have the same certified generating function"
        yield from self.opinion().matrix(self.saved.fields)

    def asymptotics(self) -> Iterator[str]:
        from ..analysis.asymptotics import asymptotics
        from ..analysis.closed_form import closed_form
        from ..output.rates import Findings, findings_document

        digits = whole(self.saved.get("digits", int), "digits", 1, 10_000)
        function = self.inquiry.gf()
        ours = findings_document(
            Findings(function, digits, asymptotics(function, digits + 5), closed_form(function))
        )
        self.saved.require(ours, judged=("digits", "rate", "terms"))
        if not rounds_to(ours["rate"], self.saved.get("rate", str), digits):
            raise rejection("rate")
        theirs = self.saved.get("terms", list)
        if len(theirs) != len(ours["terms"]) or not all(
            isinstance(claimed, dict)
            and claimed.keys() == term.keys()
            and all(rounds_to(term[name], claimed[name], digits) for name in term)
            for term, claimed in zip(ours["terms"], theirs, strict=True)
        ):
            raise rejection("terms")
        yield "the generating function was certified again, and gives these figures"
        yield from self.figures(function, digits, self.saved.fields["rate"])
        if ours["closed_form"]:
            yield from poles.closed_form(
                ours["closed_form"], texts(function.numerator), texts(function.denominator)
            )

    def figures(self, function: GeneratingFunction, digits: int, rate: str) -> Iterator[str]:
        """Runs the checker on a function and its leading term, which is taken to more digits than were saved."""
        from ..analysis.asymptotics import asymptotics
        from ..output.rates import Findings, findings_document

        leading = asymptotics(function, digits + 8)
        if not rounds_to(leading.rate, rate, digits):
            raise rejection("rate")
        top, bottom = texts(function.numerator), texts(function.denominator)
        yield from self.opinion().function(top, bottom)
        yield from poles.leading_terms(
            findings_document(Findings(function, digits + 8, leading, None)), top, bottom
        )

    def growth(self) -> Iterator[str]:
        from ..output.rates import rate_document

        digits, rate = whole(self.saved.get("digits", int), "digits", 1, 10_000), self.saved.get("rate", str)
        planner = self.inquiry.planner
        self.saved.require(rate_document(self.problem, rate, digits))
        if not rounds_to(growth_rate(planner.solution_for_growth, digits + 2), rate, digits):
            raise rejection("rate")
        yield "the system was rebuilt, and its rate was certified again"
        if planner.solution_for_growth is planner.solution:
            yield from self.rate(rate, digits)
        else:
            yield from self.rate_without_constants(Split(self.recorded()), rate, digits)

    def order(self) -> Iterator[str]:
        from ..output.orders import order_document

        digits = whole(self.saved.get("digits", int), "digits", 1, 10_000)
        planner = self.inquiry.planner
        if (order := planner.order_of_growth(digits + 2)) is None:
            raise VerificationError(
                "the theorem's hypotheses do not hold for its problem", "do not use this file"
            )
        self.saved.require(order_document(order, self.problem), judged=("digits", "rate", "exponent"))
        for name, ours in (("rate", order.finer_rate), ("exponent", order.exponent)):
            if not rounds_to(ours, self.saved.get(name, str), digits):
                raise rejection(name)
        yield "the theorem's hypotheses were checked again, and its numbers are as saved"
        split = Split(self.recorded())
        yield from split.figures(self.saved.fields, order.finer_rate)
        yield from self.rate_without_constants(split, order.finer_rate, order.finer_digits)

    def rate_without_constants(self, split: Split, rate: str, digits: int) -> Iterator[str]:
        """The checker says which product that is, and the engine then builds its system for the checker."""
        fields = split.without_constants()
        plain = Problem(
            fields["factor"], seq=tuple(fields["seq"]), alpha=tuple(fields["alpha"]), last=fields["last"]
        )
        self.alpha, self.study = plain.alpha, Study.of_problem(plain, self.resources)
        yield ByTheorem("the checker finds that the constants in the exponents do not change the rate")
        yield from (prefixed("without them: ", line) for line in self.rate(rate, digits))

    def rate(self, rate: str, digits: int) -> Iterator[str]:
        solution = self.inquiry.planner.solution
        size = solution.construction_within_memory().rough.size
        if size > _HANDED_STATES:
            yield from self.opinion().terms(texts(self.inquiry.terms(20, method="rational")))
            yield Unchecked(f"the checker takes the rate of a system of up to {_HANDED_STATES:,} states")
            return
        if size > _QUICK_STATES:
            system = system_document(self.inquiry.system())
            finding = rate_of_system(system, rate, digits)
            if not isinstance(finding, Unchecked) or solution.construction.system.size > _SOLVED_STATES:
                yield from (prefixed("that system: ", line) for line in self.opinion().matrix(system))
                yield finding
                return
        yield from self.figures(self.inquiry.gf(), digits, rate)

    def stanley_case(self, function: GeneratingFunction) -> Iterator[str]:
        self.require_function(function)
        yield "the equations for all k >= 2 were solved again, and their exact certificate gives this function"
        yield from Opinion(asdict(self.problem), None, self.progress).gf(self.saved.fields)

    def stanley(self) -> Iterator[str]:
        from ..paper.formula import formula_document
        from ..paper.stanley import stanley

        r, t = self.saved.get("r", int), self.saved.get("t", str, type(None))
        formula = stanley(r, t=t, resources=self.resources)
        if self.saved.get("status", str) == "conjecture":
            # It claims less than is proved, whatever its range.
            span = self.saved.get("proved_for", list)
            if list(map(type, span)) != [int, int] or not 2 <= span[0] <= span[1]:
                raise rejection("proved_for")
            formula = replace(formula, status="conjecture", all_k=False, proved_for=(span[0], span[1]))
        absent = () if formula.all_k or "all_k" in self.saved.fields else ("all_k",)
        self.saved.require(formula_document(formula, self.saved.get("variable", str)), absent)
        yield "the equations for all k >= 2 were solved again, and their exact certificate gives this formula"
        yield from stanley_cases(self.saved.fields, self.progress)
