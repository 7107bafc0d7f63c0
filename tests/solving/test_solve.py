"""The solver and the certificate on their own, in both instruction sets."""

import random
from dataclasses import replace
from itertools import islice
from math import prod

import brute
import pytest

from sterngf import Array, Resources, _core
from sterngf.model.ring import Ring
from sterngf.model.system import LinearSystem
from sterngf.solving import modular
from sterngf.solving.certificate import certify, iterate
from sterngf.solving.packing import pack_system
from sterngf.solving.primes import primes
from sterngf.solving.solve import solve
from sterngf.systems.lumping import lump

FIBONACCI = "1 + x^F(i+2) + x^F(i+3)"


@pytest.fixture(params=["best", "portable"], autouse=True)
def instruction_set(request, monkeypatch):
    monkeypatch.setenv("STERNGF_SIMD", request.param)
    assert request.param == "best" or _core.simd() == "portable"


def system_of(factor, alpha):
    return Array(factor)._study.inquiry(alpha).planner.solution.construction.system


def powers(system, count):
    vector, terms = system.start, []
    for _ in range(count):
        terms.append(sum(w * v for w, v in zip(system.output, vector, strict=True)))
        previous, vector = vector, [0] * system.size
        for i, j, value in system.entries():
            vector[i] += value * previous[j]
    return terms


@pytest.mark.parametrize("bits", [1, 3, 22, 24, 25, 26, 27, 28, 29, 30, 31, 32, 63, 64, 65, 200, 4200])
def test_random_systems_at_every_word_boundary(bits):
    rng = random.Random(bits)
    for size, density in ((1, 1), (2, 1), (5, 0.9), (9, 0.2), (20, 0.5))[: 5 if bits < 1000 else 2]:

        def number():
            return rng.choice([rng.randint(-(2**bits), 2**bits), 2**bits - 1, 2**bits - 1, -(2**bits), 1])

        entries = [(i, j, number()) for i in range(size) for j in range(size) if rng.random() < density]
        system = LinearSystem.of(
            entries, [number() for _ in range(size)], [number() for _ in range(size)], Ring()
        )
        expected = powers(system, 2 * size + 70)
        assert iterate(system, len(expected), Resources()) == expected
        assert powers(lump(system), 2 * size) == expected[: 2 * size]
        quotient = solve(system, Resources())
        assert brute.series(quotient.numerator, quotient.denominator, len(expected)) == expected


def test_a_stored_zero_is_an_entry_like_any_other():
    system = LinearSystem.of([(0, 0, 3), (0, 1, 4), (1, 0, 1), (1, 1, 2)], [1, 1], [1, 1], Ring())
    system = replace(system, table=[0, 4, 1, 2])
    assert iterate(system, 4, Resources()) == [2, 7, 22, 72]
    assert solve(system, Resources()).denominator == [1, -2, -4]


@pytest.mark.parametrize("jobs", [1, 2, 5])
def test_threads_agree(jobs):
    system = system_of(FIBONACCI, 5)
    expected = powers(system, 600 if jobs == 2 else 40)
    packed = pack_system(system)
    assert iterate(system, len(expected), Resources(jobs=jobs)) == expected
    q = next(modular.candidates(packed, 10**4, Resources(jobs=jobs)))
    assert brute.series(certify(system, q, Resources(jobs=jobs)), q, 40) == expected[:40]


@pytest.mark.parametrize("factor", [FIBONACCI, "1 + 2^70*x^F(i+2) - x^F(i+3)", "1 + t*x^F(i+2)"])
def test_the_certificate_rejects_a_corrupted_polynomial(factor):
    system = system_of(factor, 3)
    q = solve(system, Resources()).denominator
    assert certify(system, q, Resources()) is not None
    for k in {0, 1, len(q) // 2, len(q) - 1}:
        for error in (1, -1, 2**29, 2**464, prod(islice(primes(), 40))):
            assert certify(system, [*q[:k], q[k] + error, *q[k + 1 :]], Resources()) is None
    assert certify(system, q[:-1], Resources()) is None
    assert certify(system, [0] * len(q), Resources()) is None


@pytest.mark.parametrize("count", [1, 2, 16, 17, 40])
def test_unlucky_primes(count):
    p = prod(islice(primes(), count))
    assert Array(f"1 + {p - 1}*x^(2^i)").gf(1).denominator == (1, -p)
    # Modulo these primes two eigenvalues coincide, so the order drops.
    system = LinearSystem.of([(0, 0, 1), (1, 1, 1 + p)], [1, 1], [1, 1], Ring())
    assert solve(system, Resources()).denominator == [1, -2 - p, 1 + p]


def test_unlucky_prime_with_a_parameter():
    p = next(primes(16))
    function = Array(f"1 + {p}*t*x^(2^i)").gf(1)
    assert function.denominator[1].subs({"t": 1}) == -1 - p


def test_entries_beyond_a_word():
    assert Array("1 + 18446744073709551616*x^(2^i)").gf(2).denominator == (1, -(2**128) - 1)
    big = 2**64

    def factor(i):
        return [(0, 1), (2**i, big), (2 ** (i + 1), -1)]

    assert list(Array(f"1 + {big}*x^(2^i) - x^(2^(i+1))").gf([2, 1]).terms(9)) == brute.terms(
        factor, [2, 1], 9
    )


def test_lumping_checks_its_fingerprints():
    """The entries 1 and 1 + 2^64 have one fingerprint."""
    system = LinearSystem.of([(0, 0, 1), (1, 1, 1 + 2**64)], [1, 1], [1, 1], Ring())
    assert powers(lump(system), 4) == powers(system, 4)


def test_drift_kernel():
    array = Array("1 + x^(2^i+1) + x^(2^(i+1)+1)")
    assert array.term(2, 500) == array.terms(2, 501)[500]
