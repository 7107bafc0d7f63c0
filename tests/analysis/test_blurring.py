"""Products without a rational generating function: the hypotheses, the numbers, and each command."""

import json
import pickle
import random
from fractions import Fraction
from math import log

import brute
import pytest
from support import PRIZE, SAMPLES, partly_slow, typeset

from sterngf import Array, LimitError, NoFormulaError, NotRationalError, Resources, VerificationError, verify
from sterngf.analysis.carries import drifts
from sterngf.checker.drift import _has_a_total
from sterngf.output.documents import checksum


def order_of(factor, question=2, digits=8, **options):
    return Array(factor, **options)._study.inquiry(question).planner.order_of_growth(digits)


def drawn(seed):
    """A base, and terms as (coefficient, digit, constant)."""
    rng = random.Random(seed)
    terms = {(rng.randint(0, 4), rng.randint(0, 2)) for _ in range(rng.randint(2, 4))}
    return rng.choice([2, 2, 3, 4, 5, -2]), [
        (rng.choice([1, 1, 2, Fraction(1, 2)]), *term) for term in sorted(terms)
    ]


def text_of(base, terms):
    return " + ".join(f"({c})*x^({e}*({base})^i + {d})" for c, e, d in terms)


@pytest.mark.parametrize(
    ("factor", "options", "rate", "exponent", "exact"),
    [
        (PRIZE, {}, "4.5615528", "0.0098000095", None),
        (PRIZE, {"prefactor": "-2-x^(10^30)/3", "start": 3}, "4.5615528", "0.0098000095", None),
        ("1+x^(2^i-1)+x^(2^i)", {"start": 1}, "5.0000000", "0.076001547", None),
        ("x^(i^2)*(1+x+x^(2^i))/2", {}, "1.2500000", "0.076001547", None),
        ("1+x+x^Z(i)", {"seq": "Z(i)=2*Z(i-1)+1; Z(0)=50; Z(1)=2"}, "5.0000000", "0.076001547", None),
        ("3+x^(2^i+2)+x^(2*2^i)", {}, "13.520797", "0.056626066", None),
        ("(1+x)*(1+x^(4^i))", {}, "8.0000000", "0.25000000", Fraction(1, 4)),
        ("(1+x)*(1+x^((8^i-1)/7))", {}, "8.0000000", "0.33333333", Fraction(1, 3)),
        ("1+x", {}, "4.0000000", "0.50000000", Fraction(1, 2)),
        ("(1+x)*(1+x^(2^i))", {}, "8.0000000", "0", 0),
    ],
)
def test_the_numbers(factor, options, rate, exponent, exact):
    order = order_of(factor, **options)
    assert (order.rate, order.exponent, order.exact_exponent) == (rate, exponent, exact)


def test_a_rate_that_is_nearly_one_with_a_rational_exponent():
    order = order_of("(1+x)*(1+(1+1/10^20)*x^(2^i))")
    assert order.excludes_polynomial_recurrence and order.exponent.endswith("e-41")


@pytest.mark.parametrize(
    ("factor", "question", "options"),
    [
        ("1+x^(3^i+1)", 2, {}),
        ("1+x^(3^i+1)+x^(3*3^i+1)", 2, {}),
        ("1+x^(2^i-1)", 2, {}),
        (PRIZE, 3, {}),
        (PRIZE, [1, 1], {}),
        (PRIZE, [0, 2], {}),
        (PRIZE, "sum(a(k)^2, k < 5)", {}),
        (PRIZE, 2, {"prefactor": "1-x"}),
        (PRIZE, 2, {"prefactor": "0"}),
        ("1-x+x^(2^i)", 2, {}),
        ("1+t*x+x^(2^i)", 2, {}),
        ("1+x+x^F(i)", 2, {}),
        ("1+x+x^Z(i)", 2, {"seq": "Z=[[1,1],[0,2]]"}),
        ("1+x^i+x^(2^i)", 2, {}),
        ("1+x+x^(2^i)+x^(3^i)", 2, {}),
    ],
)
def test_where_the_theorem_says_nothing(factor, question, options):
    assert order_of(factor, question, **options) is None


@pytest.mark.parametrize("seed", range(60))
def test_drift_by_its_definition(seed):
    """Two choices with the same digits' sum collect different constants; then the closure cannot end."""
    base, terms = drawn(seed)
    marked = list(brute.sheets(lambda i: [((e * base**i, d), c) for c, e, d in terms], 7, [((0, 0), 1)]))[-1]
    expected = len({place[0] for place in marked}) < len(marked)
    assert drifts(base, [e for _, e, _ in terms], [d for _, _, d in terms]) == expected
    assert _has_a_total(base, [(e, d) for _, e, d in terms]) == expected
    array = Array(text_of(base, terms), resources=Resources(limit=300))
    assert (array._study.inquiry(2).planner.order_of_growth() is not None) == expected
    if expected:
        with pytest.raises(LimitError):
            array._study.inquiry(2).planner.solution.solve()


def slope(array, rate, first, second):
    """Of log(u(n) / L^n) against log n."""
    values = [Fraction(array.term(2, n)) for n in (first, second)]
    logs = [log(value.numerator) - log(value.denominator) for value in values]
    return (logs[1] - logs[0] - (second - first) * log(float(rate))) / log(second / first)


@pytest.mark.parametrize(
    "factor",
    [
        PRIZE,
        "1+x+x^(2^i)",
        "(1+x)*(1+x^(4^i))",
        "(1+x)*(1+x^(2^i))",
        "1+x^3+x^(2^i)",  # the differences of its closed walks are multiples of 3
        "1+x+x^((-2)^i)",
        *partly_slow(
            [text_of(*drawn(seed)) for seed in range(40) if drawn(seed)[0] in (2, 4)],
            lambda text: "1/2" in text,
        ),
    ],
)
def test_exact_terms_follow_the_exponent(factor):
    """The factor that may swing with log n is the same again at 16 n, for these bases."""
    array = Array(factor)
    order = array._study.inquiry(2).planner.order_of_growth(
        15
    )  # without drift, the terms do not fall behind the rate
    rate = order.rate if order else array.growth(2, 15).rate
    exponent = float(order.exponent) if order else 0
    assert abs(slope(array, rate, 200, 3200) + exponent) < 0.001 + exponent / 5


@pytest.mark.parametrize(
    ("factor", "power"), [(PRIZE, 3), ("1+x^(F(i+2)+1)+2*x^F(i+3)", 4), ("1+x^(3^i+1)", 5)]
)
def test_growth_without_the_constants(cli, tmp_path, factor, power):
    array = Array(factor, prefactor="1+x^7")
    rate, (before, last) = float(array.growth(power)), array.terms(power, 15, method="expansion")[-2:]
    assert abs(last / before / rate - 1) < 0.05 and array.growth(f"sum(a(k)^{power})") == array.growth(power)
    cli("growth", factor, "--alpha", power, "-o", tmp_path / "saved.json")
    assert "hypotheses" in verify(tmp_path / "saved.json", strict=True)[-2]


def test_growth_keeps_the_constants_for_a_window():
    assert Array("1+x^(2*2^i)").growth([1, 1]).rate == "0"
    with pytest.raises(LimitError, match="leaves open"):
        Array("1+x^(2*2^i+1)", resources=Resources(limit=200)).growth([1, 1])


def test_gf_answers_before_any_search(cli, monkeypatch):
    monkeypatch.setattr("sterngf.solving.solution.construct", None)
    monkeypatch.setattr("sterngf.analysis.blurring.growth_rate", lambda *_: "4.56155281280883027491070")
    assert "provably no rational" in cli("gf", PRIZE, "--ask", "sum(a(k)*a(k))", code=3).err


def test_the_error():
    with pytest.raises(NotRationalError, match=r"Array\.terms") as caught:
        Array(PRIZE).gf()
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.rate, error.exponent, error.polynomial_recurrence_excluded) == (
        "4.56155281281",
        "0.00980000949936",
        True,
    )


def test_another_failed_search_proves_nothing(cli):
    for factor in ("(1+x)*(1+x^(2^i))", "1-x+x^(2^i)"):
        result = cli("gf", factor, "--limit", 200, "--format", "json", code=3)
        assert "leaves open" in result.err and not result.out


def test_a_limit_on_the_product_without_constants_claims_nothing(cli):
    assert "rational" not in cli("growth", PRIZE, "--limit", 1, code=3).err
    assert "leaves open" in cli("gf", "1+x+x^(2^i)+x^(9001*2^i)", "--limit", 100, code=3).err
    assert "Theorem" not in cli("explain", "1+x+x^(2^i)+x^(300000*2^i)", "--limit", 100).out


def test_a_huge_base(cli, tmp_path):
    cli("gf", "1+x+x^((10^30)^i)", "--ask", "sum(a(k+1)^2)", "-o", tmp_path / "saved.json", code=3)
    assert verify(tmp_path / "saved.json", strict=True)
    assert "irrational" in cli("asymptotics", "1+x+x^((10^2200)^i)").out
    assert "provably" in cli("gf", PRIZE, "--format", "proof", code=3).err


def test_guess_mentions_it(monkeypatch):
    with pytest.raises(NoFormulaError, match=r"order at least 15.*provably"):
        Array(PRIZE).guess(2, 30)
    monkeypatch.setattr(
        "sterngf.planning.guessing.largest_within", lambda *_: 0
    )  # no further term refutes the fit
    with pytest.warns(UserWarning, match="must fail"):
        assert Array("1+x^(2^i)+x^(1000*2^i+1)").guess(2, 5).status == "conjecture"


def test_explain_and_book(cli, tmp_path):
    assert "delta is about 0.00980000949936" in cli("explain", PRIZE, "--limit", 50).out
    assert json.loads(cli("explain", PRIZE, "--limit", 50, "--format", "json").out)["order_of_growth"]["rate"]
    text = cli("book", "1/2+x+x^(2^i)", "--powers", 2, "--ask", "sum(a(k))", "--format", "latex").out
    assert "n^{-\\delta}" in text and "Theorem 3" in text and typeset(text, tmp_path) == 1
    assert typeset(cli("explain", PRIZE, "--limit", 50, "--format", "latex").out, tmp_path) == 1


@pytest.mark.parametrize("path", sorted((SAMPLES / "orders-1").glob("*.json")), ids=lambda path: path.stem)
def test_frozen_samples_and_forgeries(path, tmp_path):
    assert "hypotheses" in verify(path, strict=True)[-2]
    saved = json.loads(path.read_text())
    for change in (
        {"rate": saved["rate"][:-3] + "777"},
        {"exponent": "0.00970000949936"},
        {"polynomial_recurrence_excluded": not saved["polynomial_recurrence_excluded"]},
        {"kind": "not-rational" if saved["kind"] != "not-rational" else "order-of-growth"},
        {"problem": saved["problem"] | {"factor": "1 + x^(3^i+1)"}},
    ):
        (tmp_path / "forged.json").write_text(
            json.dumps(saved | change | {"checksum": checksum(saved | change)})
        )
        with pytest.raises(VerificationError):
            verify(tmp_path / "forged.json")


@pytest.mark.parametrize(
    ("name", "fault", "factor", "message"),
    [
        ("drifts", lambda *_: True, "1+x^(3^i+1)", "does not drift"),
        ("_as_power", lambda base: (base, 1), "(1+x)*(1+x^(4^i))", "irrational"),
        ("growth_rate", lambda *_: "4.6" + "0" * 30, PRIZE, "rate"),
    ],
)
def test_the_checker_catches_a_faulty_engine(cli, tmp_path, monkeypatch, name, fault, factor, message):
    monkeypatch.setattr(f"sterngf.analysis.blurring.{name}", fault)
    cli("gf", factor, "-o", tmp_path / "saved.json", code=3)
    with pytest.raises(VerificationError, match=message):
        verify(tmp_path / "saved.json")
