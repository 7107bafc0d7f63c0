"""Cost estimates steer the choice of method. They may not crash it, nor be far off."""

import random
import re
from fractions import Fraction

import brute
import pytest
from support import PRIZE, STERN, partly_slow

from sterngf import Array, LimitError, Resources
from sterngf.planning.plan import Method, Request


def test_an_estimate_beyond_floats():
    """The large exponent never meets the small one, so this is a sum of squares of trinomial coefficients."""
    assert Array("1+x+x^(10^310)").term(2, 59) == 1393451382285796244053194723114194876079029792136032355


@pytest.mark.parametrize("seed", partly_slow(range(8), lambda seed: seed > 3))
def test_huge_numbers_anywhere(seed):
    rng, huge = random.Random(seed), "10^400"
    c, e, f, before = (
        rng.choice(options) for options in (["1", huge], ["1", huge], ["i", "2^i"], ["1", huge])
    )
    resources = Resources(max_seconds=0.1, limit=300)
    array = Array(f"1 + {c}*x^({e}) + x^({f}*{before})", prefactor=f"1+x^({before})", resources=resources)
    alpha = rng.choice([[2], [1, 1], [3], [0, 1]])
    numbers = {"1": 1, huge: 10**400}

    def factor(i):
        return [(0, 1), (numbers[e], numbers[c]), ((i if f == "i" else 2**i) * numbers[before], 1)]

    assert list(array.terms(alpha, 4)) == brute.terms(factor, alpha, 4, [(0, 1), (numbers[before], 1)])
    for request in (array.row, lambda n: array.term(alpha, n), lambda n: array.terms(alpha, n)):
        with pytest.raises(LimitError, match="within reach"):
            request(10**400)


def test_growth_that_cancels():
    far = 10**30
    assert Array("1/2+x^(2^i)/2").term(1, far) == Array("1/2+x^(2^i)/2").term(1, far, mod=10) == 1
    assert Array("1/6-7*x^(2^i)/6", prefactor="1/5").term(1, far + 1) == Fraction(-1, 5)
    assert Array("1/2+3*x^(2^i)/2").term(1, far, mod=10) == pow(2, far, 10)
    assert Array(STERN, prefactor="1/9").term(1, far, mod=3**5 * 7) == pow(3, far - 2, 3**5 * 7)
    assert str(Array("1+t*x^(2^i)-t*x^(3^i)", prefactor="t/2").term(1, far)) == "1/2*t"


def test_growth_that_shows_late():
    """The head doubles once in 50 levels."""
    array = Array("1+x^Z(i)", seq=f"Z={[[0] + [9] * 49, [0] * 49 + [1]]}", prefactor="1-x")
    with pytest.raises(LimitError, match="within reach"):
        array.term([0, 1], 10**30)


@pytest.mark.parametrize(
    ("factor", "request_at"),
    [
        (STERN, lambda array, n: array.row(n)),
        (STERN, lambda array, n: array.term(2, n)),
        (PRIZE, lambda array, n: array.term(2, n)),
        (PRIZE, lambda array, n: array.terms(2, n + 1)),
        (PRIZE, lambda array, n: array.term(3, n)),
        ("1 + x^(i^2)", lambda array, n: array.term([1, 2], n)),
        ("1 + t*x^(2^i) + x^(3^i)", lambda array, n: array.term(2, n)),
    ],
)
def test_a_hopeless_request_names_the_largest_n(factor, request_at):
    array = Array(factor, resources=Resources(max_seconds=0.2, limit=2000))
    with pytest.raises(LimitError, match="within reach") as caught:
        request_at(array, 10**30)
    largest = int(re.search(r"within reach is (\d+)", str(caught.value))[1])
    assert largest > 3 and request_at(array, largest)
    with pytest.raises(LimitError):
        request_at(array, largest + 1)


@pytest.mark.parametrize(
    ("arguments", "code", "message"),
    [
        (["gf", "(1+x+y+z+w)^30", "--vars", "x,y,z,w", "--base", 2], 2, "too large to expand"),
        (["stanley", "-r", 1000], 3, "raise --max-seconds"),
        (["gf", "+".join(f"x^{k}" for k in range(50_000)), "--base", 2], 2, "--prefactor"),
    ],
    ids=["power", "stanley", "long"],
)
def test_hopeless_requests_are_refused(cli, arguments, code, message):
    assert message in cli(*arguments, code=code).err


def test_many_terms_modulo_a_number_are_never_long():
    halves = Array("1 + x^(2^i)/2 + x^(2^(i+1))", prefactor="1/3 + x")
    exact = halves.terms(2, 150)
    for modulus in (35, 10**30 + 1):
        residues = tuple(c.numerator * pow(c.denominator, -1, modulus) % modulus for c in exact)
        assert halves.terms(2, 150, mod=modulus, method="rational") == residues
    stern = Array("1+x+x^2", base=2)
    assert stern.terms(2, 200_001, mod=1000)[-1] == stern.term(2, 200_000, mod=1000)


def largest_n(factor):
    with pytest.raises(LimitError) as caught:
        Array(factor, infinite=True, start=1, resources=Resources(memory=2**30)).term(n=10**12)
    return int(re.search(r"within reach is (\d+)", str(caught.value))[1])


def test_the_reach_of_a_series_heeds_its_coefficients():
    """Coefficient n of the first has about n bits, so n of them take n^2/16 bytes."""
    assert largest_n("1 + 2^i*x^i") ** 2 / 16 < 2**30
    assert largest_n("1 + 2^i*x^i") < largest_n("1 + x^i") / 4


def test_a_factor_of_thousands_of_terms():
    assert Array("(1-x^5600)/(1-x)", base=5600).gf(2).expression == "1/(1 - 5600*x)"


def test_sparse_exponents_do_not_fill_their_range():
    """The first counts the partitions of 60 into five different parts."""
    assert Array("Product_{k>=1} (1+x^(10^9*k+1))").term(n=60 * 10**9 + 5) == 2611
    near = (
        Array("Product_{k>=1} (1+x^(10^5*k+1))")
        ._study.inquiry(None)
        .planner.plan(Request(6_000_005, 6_000_005))
    )
    assert near.method is Method.OFFSETS
    assert Array("Product_{k>=1} (1+x^(10^9+k))").term(n=10**9 + 100) == 1
    assert largest_n("1 + 2^i*x^(i^2)") > 4 * largest_n("1 + 2^i*x^i")
