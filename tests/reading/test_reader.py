"""What people type and paste, and what they get wrong."""

import random
from fractions import Fraction

import pytest
from support import STERN, partly_slow, rows

from sterngf import Array, InputError, SterngfError
from sterngf.array import array_of
from sterngf.model.product import Ranged, Regular, factors_of


@pytest.mark.parametrize(
    ("pasted", "plain"),
    [
        ("1-x^2", "1 + (-1)*(x^2)"),
        ("-x^2 + 1", "1 + (-1)*(x^2)"),
        ("1+x^2^i", "1 + x^(2^i)"),
        ("1+x**2**i", "1 + x^(2^i)"),
        ("1 − x^(2^i)", "1 - x^(2^i)"),
        ("1 + x² + x¹⁰", "1 + x^2 + x^10"),
        ("1 + x^(2ⁱ⁺¹)", "1 + x^(2^(i+1))"),
        ("1 + x^Fᵢ₊₁", "1 + x^F(i+1)"),
        ("1\u00a0+\u200b 3·x^(2×2^i)", "1 + 3*x^(2*2^i)"),
        ("\ufeff1 + 𝑥^(2^𝑖)\r\n", "1 + x^(2^i)"),
        ("1 + 2x^(2^i)", "1 + 2*x^(2^i)"),
        ("x(1+x)^2", "x + 2*x^2 + x^3"),
        ("(1+x^(2^i))(1-x^(2^i))", "1 - x^(2^(i+1))"),
        ("1+x^{F_{i+1}}", "1 + x^F(i+1)"),
        (r"$\left( 1 \,+\, x^{2^i} \, + \, x^{2 \cdot 2^{i}} \right)$", STERN),
        (r"1 + \frac{1}{2} x^{\binom{i}{2}}", "1 + x^(i*(i-1)/2)/2"),
        (r"1 + tx^{F^{(3)}_{i+3}}", "1 + t*x^kbonacci(3, i+3)"),
        (r"1 + x^{F_{i+3}^{(3)}}", "1 + x^kbonacci(3, i+3)"),
        (r"1 + x^{F_i^2}", "1 + x^(F(i)*F(i))"),
        (r"1 + \alpha x^i + c_{1} x", "1 + α*x^i + c1*x"),
        ("1+x^Fibonacci[i+1]+x^LucasL[i]", "1 + x^F(i+1) + x^lucas(i)"),
        ("1+x^combinat[fibonacci](i)+x^combinat:-fibonacci(i+2);", "1 + x^F(i) + x^F(i+2)"),
        ("1 + q^(2^n)", "1 + x^(2^i)"),
        ("1 + t*y^fibonacci(j)", "1 + t*x^F(i)"),
        ("1+0.1*x^(2^i)", "1 + x^(2^i)/10"),
        (r"\prod_{i=1}^{n} (1+x^{F_{i+1}})", "1 + x^F(i+2)"),
        ("prod(k=0,n-1,1+x^2^k)", "1 + x^(2^i)"),
        ("mul(1+x^(2^i), i=1..n);", "1 + x^(2^(i+1))"),
        ("Product[1 + x^2^i, {i, 0, n - 1}]", "1 + x^(2^i)"),
        ("1 + x^(F(i+2) - F(i+1) - F(i)) + x^F(i-1)", "2 + x^(F(i+1) - F(i))"),
        ("1 + (x^2)^(2^i)/x^(2^i)", "1 + x^(2^i)"),
    ],
)
def test_spellings(pasted, plain):
    array = Array(pasted)
    assert rows(array) == rows(Array(plain))
    assert rows(array) == rows(Array(array.problem.factor, start=array.problem.start))


def test_plain_spellings_mean_what_they_say():
    assert list(Array("-x^2 + 1").row(1)) == [1, 0, -1]
    assert list(Array("1 + 1/2x").row(1)) == [1, Fraction(1, 2)]
    assert [len(Array("x^kbonacci(3,i)", start=1).row(n)) - 1 for n in range(7)] == [0, 1, 2, 3, 6, 11, 20]
    assert [len(Array("x^lucas(2*i+1)").row(n)) - 1 for n in range(4)] == [0, 1, 5, 16]


def test_base_and_a_pasted_prefactor():
    assert Array("1+x+x^2", base=2).gf(2) == Array(STERN).gf(2)
    assert rows(Array("1+z(1+z)", base=2, start=1)) == rows(Array(STERN, start=1))
    assert rows(Array("(1+x^5)*prod(i=0,n-1,1+x^2^i)")) == rows(Array("1+x^2^i", prefactor="1+x^5"))


@pytest.mark.parametrize(
    ("text", "message", "column"),
    [
        ("1+x^2^i+", "the text ends", 8),
        ("1+x^G(i)", "unknown sequence G", 4),
        ("1+x^(i/2)", "must be an integer .it is 1/2 at i = 1", 5),
        ("1+x^(2^(i-1))", "1/2 at i = 0.*start=1", 5),
        ("1+x^(2^(i^2))", "not C-finite", 8),
        ('1+x+len("ab")', "unexpected character", 8),
        ("1+x^2i", "bracket it", 5),
        ("1+x2", "write \\^", 2),
        ("1+1e5*x", "scientific", 2),
        ("1+ab*x", "put \\* between", 2),
        ("1+x 2", "operator is missing", 4),
        ("(1+x^i", "expected '\\)'", 6),
        ("1/(1-x^i)", "not a polynomial", 3),
        ("1+x/0", "division by zero", 4),
        ("1+x^(a*i)", "a cannot stand here", 5),
        ("1+y^i+z^i", "which letter is the variable", 2),
        ("1+x^kbonacci(3,i)", "starts at index 1", 4),
        ("9^9^9^9", "bits", 2),
        ("1+x^F(i+10^9)", "bits", 4),
        ("prod(i=0,n^2,1+x^i)", "linear in n", 9),
        ("", "the text ends", 0),
    ],
)
def test_slips_are_pointed_at(text, message, column):
    with pytest.raises(InputError, match=message) as caught:
        Array(text)
    assert str(caught.value).split("\n")[-1] == "  " + " " * column + "^"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"seq": "Z=[[1,1],[1]]"}, "as many of each"),
        ({"seq": "Z(i)=Z(i-1)+Z(i-2); Z(0)=1"}, "needs 2 initial values"),
        ({"seq": "Z(i)=Z(i-1)^2; Z(0)=2"}, "linear"),
        ({"seq": "Z(i)=Z(i-1); Z(0)=1; Z(2)=1"}, "gap"),
        ({"seq": ["Z=[[1],[2]]", "Z=[[1],[3]]"]}, "twice"),
        ({"seq": 5}, "text"),
        ({"base": 1}, "at least 2"),
        ({"base": 2}, "drop one"),
        ({"prefactor": "1+x^i"}, "the prefactor"),
        ({"start": 0.5}, "whole number"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(InputError, match=message):
        Array(STERN, **options)


def test_text_is_never_run(tmp_path):
    target = tmp_path / "made"
    with pytest.raises(InputError):
        Array(f"__import__('pathlib').Path('{target}').touch()")
    assert not target.exists()


@pytest.mark.parametrize(
    "text",
    [
        "(" * 5000 + "x" + ")" * 5000,
        "x^" * 5000 + "x",
        "1+" * 10**6 + "1",
        "(1+x^i+x^(2^i))^(10^9)",
        "(1+t)^(10^9)",
        "x^(i^500)",
    ],
    ids=lambda text: text[:12],
)
@pytest.mark.slow
def test_limits(text):
    with pytest.raises(InputError):
        Array(text)


@pytest.mark.slow
def test_long_text():
    assert Array("+".join(["1", "x^(2^i)"] * 5000)).gf(1).denominator == (1, -10_000)
    array = Array(STERN, prefactor="+".join(f"x^{k}" for k in range(10_000)))
    assert array.gf(2).terms(4) == array.terms(2, 4, method="expansion")


PIECES = [
    *[
        "x",
        "x",
        "x",
        "i",
        "i",
        "t",
        "1",
        "2",
        "3",
        "0",
        "+",
        "+",
        "-",
        "*",
        "/",
        "^",
        "^",
        "**",
        "(",
        "(",
        ")",
        ")",
        "[",
        "]",
        "{",
        "}",
        ",",
        "_",
        "=",
        ";",
        ".",
        "..",
    ],
    *[
        "F(",
        "F_",
        "Z(",
        "lucas(i)",
        "kbonacci(",
        "binomial(",
        "prod",
        "Product[",
        "\\frac",
        "\\",
        "²",
        "ⁱ",
        "₁",
    ],
    *["−", "α", "\x00", "\udcff", "½", " ", "9^9", "10^30", "0.5", "x^(2^i)", "x^F(i)", "(i-1)", "n", "-1"],
]


SEEDS = [
    STERN,
    "1+t*x^F(i+2)",
    "prod(i=0,n-1,1+x^2^i)",
    "(1+x^Z(i))^2/3",
    "x^binomial(i,2)-x^kbonacci(3,i+1)",
]


def mutated(rng, text):
    for _ in range(rng.randint(0, 3)):
        at = rng.randint(0, len(text))
        text = text[:at] + rng.choice(["", *PIECES]) + text[at + rng.randint(0, 2) :]
    return text


def described(product):
    """A factor that is no fixed sum of terms is known only level by level."""
    if isinstance(product, Ranged):
        return (
            product.length,
            product.has_n,
            product.common and described(product.common),
        )
    return (
        [factors_of(product).factor(level) for level in range(3)]
        if not isinstance(product, Regular)
        else product
    )


@pytest.mark.parametrize("seed", partly_slow(range(4), lambda seed: seed > 0))
def test_fuzz(seed):
    """Anything is refused with an error of ours, or is read in a way that its echo reproduces."""
    rng = random.Random(seed)
    accepted = 0
    for _ in range(2500):
        text = (
            mutated(rng, rng.choice(SEEDS))
            if rng.random() < 0.7
            else "".join(rng.choices(PIECES, k=rng.randint(1, 9)))
        )
        seq = rng.choice(["Z=[[1,2],[1,1]]", "Z(i)=2*Z(i-1)+1; Z(0)=1"])
        try:
            array = Array(
                text, seq=mutated(rng, seq) if rng.random() < 0.3 else seq, base=rng.choice([None] * 9 + [2])
            )
        except SterngfError:
            continue
        accepted += 1
        p = array.problem
        again = array_of(p)
        assert described(again._study.product) == described(array._study.product), text
    assert accepted > 300
