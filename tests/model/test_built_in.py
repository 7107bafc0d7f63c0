"""The table of built-in functions: each entry agrees with the checker's, and works wherever a function may stand."""

import re
from fractions import Fraction
from itertools import product

import pytest
from flint import fmpq

from sterngf import Array, InputError, LimitError, verify
from sterngf.checker.built_in import built_ins
from sterngf.checker.trees import Beyond
from sterngf.model.built_in import BUILT_INS, SPELLINGS, Recurrent, quantity
from sterngf.model.numbers import from_flint
from sterngf.output.echo import product_latex, product_text
from sterngf.reading.constants import read_number

SAMPLES = [-7, -2, -1, 0, 1, 2, 3, 6, 12, Fraction(1, 2), Fraction(-7, 3)]
CHECKERS = {function.spellings[0]: function for function in built_ins()}
PLAIN = [name for name, entry in BUILT_INS.items() if entry.sequence is None]
GROWING = ("abs", "floor", "max", "factorial", "prime", "sigma")


def value(name, *arguments):
    return from_flint(fmpq(BUILT_INS[name].value(*map(quantity, arguments))))


def call(name, first):
    """With 2, 3, ... for any further arguments."""
    return f"{name}({','.join([first, *map(str, range(2, BUILT_INS[name].arity + 1))])})"


def called(name, first):
    return value(name, first, *range(2, BUILT_INS[name].arity + 1))


def lift(name):
    """What the tests add to its argument, if it has no value at negative integers."""
    try:
        called(name, -1)
    except InputError:
        return 6
    return 0


def test_the_checker_has_every_entry_in_every_spelling():
    theirs = {name: set(function.spellings) for name, function in CHECKERS.items()}
    assert theirs == {name: set(entry.spellings) for name, entry in BUILT_INS.items()}
    assert len(SPELLINGS) == sum(len(entry.spellings) for entry in BUILT_INS.values())


@pytest.mark.parametrize("name", BUILT_INS)
def test_the_two_tables_agree(name):
    entry, compared = BUILT_INS[name], 0
    for arguments in product(SAMPLES, repeat=entry.arity):
        if isinstance(entry.sequence, Recurrent) and min(arguments[:-1], default=1) < 1:
            continue  # the parser refuses these constants
        try:
            ours = value(name, *arguments)
        except InputError:
            if not isinstance(entry.sequence, Recurrent) or any(own.denominator != 1 for own in arguments):
                with pytest.raises(Beyond):
                    CHECKERS[name].value(*arguments)
            continue
        assert ours == CHECKERS[name].value(*arguments), arguments
        assert ours.denominator == 1 or not entry.is_whole, arguments
        compared += 1
    assert compared > 3 and (compared == len(SAMPLES) ** entry.arity or not entry.is_total)


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_text_gives_the_value(spelling):
    name = SPELLINGS[spelling]
    assert read_number(call(name, "6").replace(name, spelling), "a number") == called(name, 6)


@pytest.mark.parametrize("name", PLAIN)
def test_in_a_factor(name):
    up, down = lift(name) - 2, lift(name) + 3
    array = Array(f"1 + {call(name, f'i{up:+d}')}*x + x^(5+{call(name, f'{down}-i')})")
    row = {0: 1}
    for i in range(6):
        terms, before, row = [(0, 1), (1, called(name, i + up)), (5 + called(name, down - i), 1)], row, {}
        for (e, c), (f, d) in product(before.items(), terms):
            row[e + f] = row.get(e + f, 0) + c * d
    assert array.term(2, 6) == sum(c * c for c in row.values())
    with pytest.raises((InputError, LimitError), match="not known to obey a linear recurrence"):
        array.gf(2)


@pytest.mark.parametrize("name", PLAIN)
def test_echo_latex_and_verify(cli, tmp_path, name):
    factor = f"1 + {call(name, f'i{lift(name) - 2:+d}')}*x^{call(name, 'i+1')}"
    question = f"sum({call(name, '(a(k) mod 7)+1' if lift(name) else 'a(k)')}*a(k))"
    path = tmp_path / "saved.json"
    cli("terms", factor, "--ask", question, "--count", 6, "--format", "json", "-o", path)
    assert factor in path.read_text() and question in path.read_text()
    assert "u(0..5) agree with direct expansion" in verify(path)
    problem = Array(factor).problem
    assert re.search(rf"\\(mathrm\{{)?{name}", product_latex(problem))
    assert Array(product_latex(problem)).problem == Array(product_text(problem)).problem == problem


@pytest.mark.parametrize("name", PLAIN)
def test_in_an_infinite_product(name):
    up, down = lift(name) - 2, lift(name) + 3
    factor = f"(1 + {call(name, f'i{up:+d}')}*x^i)*(1 - x^i)^(-{call(name, f'{down}-i')})"
    series = Array(factor, start=1, infinite=True)
    wanted = [1] + [0] * 8
    for i in range(1, 9):
        weights = [(-1) ** j * value("binomial", -called(name, down - i), j) for j in range(9)]
        for factor in ([1, called(name, i + up)], weights):
            wanted = [
                sum(c * wanted[k - i * j] for j, c in enumerate(factor) if i * j <= k) for k in range(9)
            ]
    assert list(series.terms("a(n)", 9)) == wanted
    in_an_exponent = f"Product_{{i>=1}} (1 + x^{call(name, 'i')})"
    if name not in GROWING:
        with pytest.raises(InputError, match="not known to grow"):
            Array(in_an_exponent)
        return
    wanted = [1] + [0] * 12
    for e in (int(called(name, i)) for i in range(1, 14)):
        wanted = [c + (wanted[k - e] if k >= e else 0) for k, c in enumerate(wanted)]
    assert list(Array(in_an_exponent).terms("a(n)", 13)) == wanted


def test_a_question_takes_no_sequence_below_its_first_index():
    pascal = Array("1 + x")
    for question in ("sum(kbonacci(3,k)*a(k), 0 <= k <= n)", "sum(a(k)*kbonacci(3,n-3))"):
        with pytest.raises(InputError, match="starts at index 1"):
            pascal.terms(question, 5)
    assert pascal.terms("sum(kbonacci(3,k+1)*a(k), 0 <= k <= n)", 5) == (1, 2, 4, 10, 28)


def test_such_a_sum_over_all_k_is_still_checked(cli, tmp_path):
    path = tmp_path / "saved.json"
    cli("terms", "1+x", "--ask", "sum(kbonacci(3,k+1)*a(k))", "--count", 6, "--format", "json", "-o", path)
    assert "u(0..5) agree with direct expansion" in verify(path)


def test_constant_arguments_keep_a_factor_regular():
    assert (
        Array("1 + abs(-1)*x^(gcd(4,6)^i) + x^(max(1,2)^(i+1))").gf(2).expression
        == "(1 - 2*x)/(1 - 5*x + 2*x^2)"
    )


def test_a_defined_sequence_takes_only_its_own_spelling(cli, tmp_path):
    array = Array("1 + abs(i)*x + Abs(i-2)*x^2", seq="abs(i)=2^i")
    assert array.terms(1, 4) == (1, 4, 16, 80)
    with pytest.raises(InputError, match=r"write Abs"):
        array.terms("sum(|a(k)|)", 3)
    path = tmp_path / "saved.json"
    question = "sum(Abs(k-9) - k + 9, k >= 0)"
    cli(
        "terms",
        "1+x^abs(i)",
        "--seq",
        "abs(i)=2^i",
        "--ask",
        question,
        "--count",
        3,
        "--format",
        "json",
        "-o",
        path,
    )
    assert "u(0..2) agree with direct expansion" in verify(path)


@pytest.mark.parametrize(
    ("factor", "options", "message"),
    [
        ("1 + x^gcd(i/2, 3)", {}, r"at i = 1, .*gcd\(1/2, 3\) has no value"),
        ("1 + x^abs(i/2)", {}, "at i = 1, .*must be an integer"),
        ("1 + abs(t)*x^i", {}, "t cannot stand here"),
        ("1 + abs(x)*x^i", {}, "x cannot stand here"),
        ("1 + x^min(i)", {}, "min takes 2 argument"),
        ("(1 + x)^floor(n/2)", {}, "must obey a linear recurrence in n"),
        ("1 + x^Z(i)", {"seq": "Z(i)=floor(i/2)"}, "must obey a linear recurrence in i"),
        ("1 + x^mod(i)", {"seq": "mod(i)=2^i"}, "mod has a meaning already"),
        ("1 + x^(i + 1 mod 2)", {}, "bracket what mod applies to"),
    ],
)
def test_refusals(factor, options, message):
    with pytest.raises(InputError, match=message):
        Array(factor, **options)
