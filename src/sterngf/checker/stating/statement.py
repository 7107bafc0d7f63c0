"""The prover's data, read from a problem's canonical text.

>>> problem = {"factor": "1 + x^(2^i)/2", "prefactor": "1", "start": 0, "seq": [], "ask": "sum(a(k)^2, k < 2^n - 1)"}
>>> data = Statement(problem).data
>>> data["RECURRENCE"], data["FACTOR"]
([2], [([1], [[0]], 0, 0), ([Fraction(1, 2)], [[1]], 0, 0)])
>>> data["SEQUENCES"], data["SUMS"]
({'B1': ([3, -2], [0, 1])}, [{'where': [('k', '<', 'B1')], 'product': [([0], 0, 2)]}])
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import product
from operator import mul
from typing import Any

from ..annihilators import annihilator
from ..partial_sums import as_sum
from ..prover.rows import Frame
from ..prover.sequences import denominator_of
from ..question import Question, question_text
from ..rows import Rows
from ..trees import Beyond, Exact, Tree, calls, integer, reduced
from .cases import ROW, Cases
from .factors import Factors, factors_of
from .guide import guided
from .polynomials import Polynomials
from .sums import Coefficients, Sum, sums_of


class Statement:
    """Raises Beyond if the problem is not of the prover's kind. `point` has values for the parameters."""

    def __init__(self, problem: Mapping[str, Any], point: Mapping[str, int] | None = None) -> None:
        if problem.get("row"):
            raise Beyond("the factor or the prefactor depends on n")
        self.remarks: list[str] = []  # on how the data differ from the text
        if (summed := as_sum(problem)) is not problem:
            self.remarks.append("The quotient before the product is written as a prefactor and a sum over k.")
        self.rows = rows = Rows(summed, point)
        factors, question = factors_of(rows), Question(rows, question_text(summed, rows.dimension))
        for divisor in factors.divisors:
            require_non_zero(divisor, rows.dimension)
        factors, scale = self._scaled(factors, question)
        self.cases = Cases(question, scale)
        self.forms = {self.cases.unit(axis): axis for axis in question.axes}  # the name of each axis
        self.sequences: dict[str, tuple[list[Any], list[Any]]] = {}
        self.weights: dict[str, tuple[list[Any], list[Any]]] = {}
        sums = sums_of(self.cases, _coefficients(factors))
        for form in (bound.form for part in sums for bound in part.case.bounds):
            if any(form) and form not in self.forms:
                self.forms[form] = " + ".join(
                    f"{c}*{k}" for c, k in zip(form, question.axes, strict=True) if c
                )
                self.remarks.append(
                    f"A further variable, whose index is {self.forms[form]}, makes that an axis of its own."
                )
        listed = [found for part in sums for found in self._listed(part)]
        data = _product_data(factors, self.forms) | {"SEQUENCES": self.sequences, "SUMS": listed}
        self.data: dict[str, Any] = guided(
            data | ({"WEIGHTS": self.weights} if self.weights else {}), rows.infinite
        )

    def _scaled(self, factors: Factors, question: Question) -> tuple[Factors, int]:
        """Clear the prefactor's denominators if entries are tested, since a cap needs integers."""
        scale = denominator_of(c for c, _ in factors.prefactor)
        leaves = Polynomials(ROW).leaves(question.summand if question.aggregate else question.tree)
        is_tested = any(calls(part, "a") and part[0] != "a" for part in (*question.conditions, *leaves))
        if scale == 1 or not is_tested:
            return factors, 1
        self.remarks.append(f"The row is multiplied by {scale} here, and its entries are divided by that.")
        return factors._replace(prefactor=[(integer(c * scale), e) for c, e in factors.prefactor]), scale

    def _named(self, tree: Tree, table: dict[str, tuple[list[Any], list[Any]]], letter: str) -> Any:
        """Return a sequence's name in the table, or its value if it is constant."""
        formula = self.cases.formula(tree)
        coefficients = annihilator(formula, 0).coeffs()[-2::-1]
        rule = [reduced(Fraction(-int(c.p), int(c.q)), None) for c in coefficients]
        if rule in ([], [1]):
            return formula(0)
        listed = rule, [formula(n) for n in range(len(rule))]
        name = next((name for name, known in table.items() if known == listed), f"{letter}{len(table) + 1}")
        table[name] = listed
        return name

    def _offset(self, entry: str) -> list[Any]:
        offsets = self.cases.entries[entry]
        along = (("+", *(("*", c, b) for c, b in zip(form, offsets, strict=True))) for form in self.forms)
        return [self._named(self.cases.folded(tree), self.sequences, "B") for tree in along]

    def _listed(self, part: Sum) -> Iterator[dict[str, Any]]:
        question, more = self.cases.question, len(self.forms) - len(self.cases.axes)
        where = [
            (self.forms.get(form, 0), sign, self._named(sequence, self.sequences, "B"))
            for form, sign, sequence in dict.fromkeys(part.case.bounds)
        ]
        if question.aggregate == "count" and not self.rows.infinite:
            where += [(axis, "in", "row") for axis in question.axes]
        counts_blanks = part.counts_blanks()
        if more and counts_blanks:
            raise Beyond("a bound ties two indices together, and places without an entry count")
        weight = self._named(part.sequence, self.weights, "W")
        times, names = (1, [weight]) if isinstance(weight, str) else (weight, [])
        rest = {
            "entries": [(self._offset(entry), 0, way, size) for entry, way, size in part.seen],
            "residues": part.moduli and [*part.moduli, *[1] * more],
            "test": part.test and part.test.with_unused(more if part.moduli else 0),
            "blanks": counts_blanks,
            "weight": (names or any(part.powers)) and ([*part.powers, *[0] * more], *names),
        }
        if times and (part.seen or counts_blanks or () not in part.polynomial):
            for c, entries in self._products(part.polynomial):
                listed = {"times": c * times != 1 and c * times, "where": where, **entries, **rest}
                yield {key: value for key, value in listed.items() if value}

    def _products(
        self, polynomial: Mapping[tuple[str, ...], Exact]
    ) -> Iterator[tuple[Exact, dict[str, Any]]]:
        offsets = {entry: self._offset(entry) for term in polynomial for entry in term}
        if len(offsets) > 1 and all(isinstance(b, int) for offset in offsets.values() for b in offset):
            yield 1, {"window": [(c, [offsets[entry] for entry in term]) for term, c in polynomial.items()]}
            return
        for term, c in polynomial.items():
            yield c, {"product": [(offsets[entry], 0, power) for entry, power in Counter(term).items()]}


def _product_data(factors: Factors, forms: Mapping[tuple[int, ...], str]) -> dict[str, Any]:
    def along(place: Sequence[int]) -> list[int]:
        return [sum(map(mul, form, place)) for form in forms]

    return {
        "AXES": list(forms.values()),
        "COUNT": factors.length,
        "PREFACTOR": [(c, along(e), 0) for c, e in factors.prefactor],
        "RECURRENCE": factors.recurrence,
        "FACTOR": [
            (c, [list(axis) for axis in zip(*map(along, zip(*e, strict=True)), strict=True)], 0, 0)
            for c, e in factors.terms
        ],
    }


def _coefficients(factors: Factors) -> Coefficients:
    coefficients = [*(c for c, _ in factors.prefactor), *(c for period, _ in factors.terms for c in period)]
    return Coefficients(all(c >= 0 for c in coefficients), denominator_of(coefficients))


def require_non_zero(divisor: Factors, dimension: int) -> None:
    """Once its exponents keep a strict order, a factor is 0 only where the one a period before is."""
    forms = {form: str(form) for form in product((0, 1), repeat=dimension) if sum(form) == 1}
    data = guided(_product_data(divisor, forms) | {"SEQUENCES": {}, "SUMS": []})
    if not all(map(Frame(data, 0).factor, range(data["START"] + data["PERIOD"]))):
        raise Beyond("a divisor is 0")
