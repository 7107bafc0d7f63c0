"""Threads that share an Array get what one thread gets."""

import sys
from concurrent.futures import ThreadPoolExecutor

import flint
import pytest

from sterngf import Array
from sterngf.model.sequence import CFinite


@pytest.fixture(autouse=True)
def frequent_switches():
    before = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    yield
    sys.setswitchinterval(before)


@pytest.mark.parametrize("factor", ["1 + x^(i+1)", "1 + i*x^i"])
@pytest.mark.parametrize(
    "ask",
    [Array.row, lambda array, n: array.term(2, n), lambda array, n: array.term("max(a(k))", n)],
    ids=["row", "window", "question"],
)
def test_one_array(factor, ask):
    levels, shared = [40, 41, 42, 43], Array(factor)
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(ask, [shared] * 4, levels))
    assert found == [ask(Array(factor), n) for n in levels]


def test_one_sequence():
    squares = CFinite.solution([1, -3, 3], [0, 1, 4])
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(lambda _: list(map(squares.at, range(20_000))), range(4)))
    assert found == [[n * n for n in range(20_000)]] * 4


def test_certified_digits():
    array, before = Array("1 + x/3", base=2), flint.ctx.prec
    wanted = [90, 5, 60, 12] * 25
    with ThreadPoolExecutor(4) as pool:
        rates = list(pool.map(lambda digits: array.growth(2, digits).rate, wanted))
    assert rates == ["1." + "1" * (digits - 1) for digits in wanted] and flint.ctx.prec == before
