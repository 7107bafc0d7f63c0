import pytest

from sterngf.checker.annihilators import annihilator
from sterngf.checker.definitions import functions
from sterngf.checker.sequences import Formula
from sterngf.checker.trees import Beyond, parse

NAMES = functions(
    [
        "Y(i)=2*Y(i-1); Y(0)=1; Y(1)=2; Y(2)=4; Y(3)=8; Y(4)=16; Y(5)=32; Y(6)=64; Y(7)=5",
        "Z(i+2)=Z(i+1) + Y(i)*i; Z(1)=3",
        "W(i)=3^i + F(i)",
    ]
)


@pytest.mark.parametrize(
    ("text", "order"),
    [
        ("F(i)^3 - binomial(i,4)*2^i", 9),
        ("F(i+1)^2 - F(i)*F(i+2)", 1),
        ("Y(i)", 8),
        ("Y(2*i-20)", 15),
        ("Z(i+1)", 10),
        ("W(50-i)", 3),
        ("kbonacci(5,2*i+1) + 0^i", 6),
        ("4^i/2^i - 2^i", 0),
    ],
)
def test_it_holds_far_out(text, order):
    formula = Formula(parse(text), NAMES)
    polynomial = annihilator(formula, 0)
    assert polynomial.degree() == order
    weights = [int(c) for c in polynomial.numer().coeffs()]
    assert not any(sum(c * formula(i + j) for j, c in enumerate(weights)) for i in range(80))


@pytest.mark.parametrize("text", ["F(i^2)", "2^(i^2)", "i^i", "1/(i+1)", "abs(i-99)", "Y(99-i)", "0^(99-i)"])
def test_it_does_not_guess(text):
    with pytest.raises(Beyond):
        annihilator(Formula(parse(text), NAMES), 0)
