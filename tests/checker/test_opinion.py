"""The checker: it must catch faults of the engine, which the engine itself would repeat, and accept what is right."""

import json
from dataclasses import replace
from fractions import Fraction

import pytest
from support import FIBONACCI, STERN

from sterngf import LimitError, VerificationError, stanley, verify
from sterngf.analysis import growing
from sterngf.checker.findings import Disagreement, Proved
from sterngf.checker.opinion import stanley_cases
from sterngf.model.built_in import BUILT_INS, Recurrent
from sterngf.model.sequence import CFinite
from sterngf.model.system import LinearSystem
from sterngf.solving import solution
from sterngf.systems import head, states
from sterngf.systems.questions import assembly, nearby, progressions, summand, zero_system
from sterngf.terms import rational


def lose_overlaps(patch):
    patch.setattr(states, "choose_start", lambda lattice, *_: (0, [(0,) * lattice.rank]))


def shift_the_head(patch):
    heads = head.heads

    def faulty(product, window):
        return heads(product, replace(window, alpha=window.alpha[1:]))

    patch.setattr(head, "heads", faulty)


def break_lucas(patch):
    shifted = Recurrent(lambda: CFinite((1, 1), (1, 3)))
    patch.setitem(BUILT_INS, "lucas", BUILT_INS["lucas"]._replace(sequence=shifted))


def cut_n(patch):
    coefficient = rational.coefficient
    patch.setattr(rational, "coefficient", lambda quotient, n, *rest: coefficient(quotient, n % 2**64, *rest))


def change_conditions(patch, change):
    def faulty(product, question, *rest):
        return summand.Summand(product, replace(question, conditions=change(question.conditions)), *rest)

    patch.setattr(assembly, "Summand", faulty)


def drop_a_bound(patch):
    change_conditions(patch, lambda _: ())


def read_at_most_as_less(patch):
    change_conditions(patch, lambda conditions: tuple(condition._replace(op="<") for condition in conditions))


def ignore_a_late_order(patch):
    patch.setattr(zero_system, "_settled_from", lambda _: 0)


def ignore_the_prefactors_span(patch):
    extent_of = progressions.extent_of

    def faulty(factors, dimension):
        return extent_of(
            [
                factor._replace(terms={(0,): 1})
                if (2**25,) in factor.terms and len(factor.terms) == 2
                else factor
                for factor in factors
            ],
            dimension,
        )

    patch.setattr(progressions, "extent_of", faulty)


def capped(system):
    return replace(system, table=[min(entry, 50) for entry in system.table])


def cap_entries_for_the_rate(patch):
    enclosures = growing.enclosures
    patch.setattr(growing, "enclosures", lambda system, *rest: enclosures(capped(system), *rest))


def cap_entries_of_the_system(patch):
    construct = solution.construct
    patch.setattr(
        solution, "construct", lambda *all: replace(built := construct(*all), rough=capped(built.rough))
    )


def drop_the_first_condition(patch):
    change_conditions(patch, lambda conditions: conditions[1:])


def stop_the_closure_early(patch):
    """The states that are 13 steps from the output get no equations."""
    construct = solution.construct

    def faulty(*arguments):
        built = construct(*arguments)
        system, near = built.system, {state for state, value in enumerate(built.system.output) if value}
        for _ in range(12):
            near |= {column for row, column, _ in system.entries() if row in near}
        entries = [entry for entry in system.entries() if entry[0] in near]
        return replace(built, rough=LinearSystem.of(entries, system.start, system.output, system.ring))

    patch.setattr(solution, "construct", faulty)


def cut_the_function(patch):
    solve = solution.solve

    def faulty(*arguments):
        quotient = solve(*arguments)
        return quotient._replace(numerator=quotient.numerator[:100], denominator=quotient.denominator[:100])

    patch.setattr(solution, "solve", faulty)


def drop_a_late_weight(patch):
    parts = summand.Summand.parts
    patch.setattr(
        summand.Summand, "parts", lambda *all: [part for part in parts(*all) if any(part.weight.values(32))]
    )


SEVENTH = ["growth", "1+x^F(i+1)+x^F(i+2)", "--alpha", 7]


@pytest.mark.parametrize(
    ("fault", "arguments", "message"),
    [
        (lose_overlaps, ["asymptotics", STERN], "false at n = 2"),
        (lose_overlaps, ["matrix", STERN], "random point"),
        (lose_overlaps, ["gf", "1+t*x^((i-24)*3^i)"], "random point"),
        pytest.param(lose_overlaps, ["gf", "1+t*x^((i-240)*3^i)"], "random point", marks=pytest.mark.slow),
        (lose_overlaps, ["term", STERN, "-n", "10^100", "--mod", "10^9"], "false at n = 2"),
        (shift_the_head, ["gf", STERN, "--alpha", "0,0,1,1"], "the prover"),
        (break_lucas, ["gf", "1+x^lucas(i)+x^lucas(i+1)"], "the prover"),
        (break_lucas, ["row", "1+x^lucas(i)", "-n", 4], "another row"),
        (break_lucas, ["terms", "1+x^lucas(i)+x^i", "--mod", 1000], "expansion"),
        (break_lucas, ["term", "1+x^lucas(i)+x^i", "-n", 9], r"u\(9\)"),
        (cut_n, ["term", STERN, "-n", "10^100", "--mod", "10^9"], "another term"),
        (drop_a_bound, ["gf", STERN, "--ask", "sum(a(k)^2, n < 60)"], "false at n = 60"),
        (ignore_a_late_order, ["gf", STERN, "--ask", "count(a(k) mod 2 = 0, n < 25)"], "false at n = 25"),
        (read_at_most_as_less, ["gf", STERN, "--ask", "sum(a(k), n <= 25)"], "false at n = 25"),
        (
            ignore_the_prefactors_span,
            ["gf", STERN, "--prefactor", "1+x^(2^25)", "--ask", "count(a(k) mod 2 = 0)"],
            "false at n = 26",
        ),
        (drop_the_first_condition, ["gf", STERN, "--ask", "count(a(k) < 250, k = 2^n)"], "false at n = 250"),
        pytest.param(
            stop_the_closure_early,
            ["growth", "1+x^kbonacci(3,i+3)+x^kbonacci(3,i+4)", "--alpha", 4],
            "random point",
            marks=pytest.mark.slow,
        ),
        (
            drop_the_first_condition,
            ["gf", STERN, "--ask", "count(a(k)/150 < 1, k = 2^n)"],
            "false at n = 150",
        ),
        (
            drop_the_first_condition,
            ["gf", STERN, "--prefactor", "1/150", "--ask", "count(a(k) < 1, k = 2^n)"],
            "false at n = 150",
        ),
        (cut_the_function, ["gf", FIBONACCI, "--alpha", 5], "false at n = 100"),
        pytest.param(
            drop_a_late_weight,
            ["gf", FIBONACCI, "--ask", "sum(a(k)^4 + binomial(n,32)*a(k))"],
            "false at n = 32",
            marks=pytest.mark.slow,
        ),
        (cap_entries_for_the_rate, SEVENTH, "another rate"),
        (cap_entries_of_the_system, SEVENTH, "random point"),
    ],
)
def test_a_fault_of_the_engine(cli, tmp_path, monkeypatch, fault, arguments, message):
    path = tmp_path / "saved.json"
    cli(*arguments, "--format", "json", "-o", path)
    assert verify(path, strict=True)
    fault(monkeypatch)
    cli(*arguments, "--format", "json", "-o", path)
    with pytest.raises(VerificationError, match=message):
        verify(path)


@pytest.mark.slow
def test_a_wrong_formula_for_all_k():
    saved = json.loads(stanley(3, t=Fraction(-1, 2)).format("json"))
    assert sum(isinstance(line, Proved) for line in stanley_cases(saved)) == 3
    with pytest.raises(Disagreement):
        list(stanley_cases(saved | {"expression": saved["expression"].replace("x^(2*k)", "x^(2*k+1)")}))


@pytest.mark.parametrize("count", range(1, 7))
def test_a_few_terms(cli, tmp_path, count):
    cli("terms", "1+x^(2^i)", "--count", count, "--format", "json", "-o", tmp_path / "few.json")
    assert f"u(0..{count - 1}) agree with direct expansion" in verify(tmp_path / "few.json")


@pytest.mark.slow
def test_a_count_that_ignores_the_signs_in_the_prefactor(cli, tmp_path, monkeypatch):
    """It gives 0, but a(40, 2^39) = 0. No term that far is within reach."""
    begin = nearby.NearbyEntries.__init__

    def faulty(self, needs, factors, *rest):
        begin(self, needs, [factors[0]._replace(terms={(0,): 1}), *factors[1:]], *rest)

    monkeypatch.setattr(nearby.NearbyEntries, "__init__", faulty)
    monkeypatch.setattr(nearby.NearbyEntries, "_word", lambda self, c, _: min(abs(c), self.threshold))
    monkeypatch.setattr("sterngf.checker.opinion._TURNS", (30_000,))
    cli("gf", STERN, "--prefactor", "1-40*x", "--ask", "count(a(k) = 0)", "-o", tmp_path / "saved.json")
    with pytest.raises(LimitError, match="do not appear to be bounded"):
        verify(tmp_path / "saved.json")
