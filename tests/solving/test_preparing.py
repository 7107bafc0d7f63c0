"""The sums that rows share, in every use of the kernels."""

import random
from concurrent.futures import ThreadPoolExecutor

import brute
import pytest
from support import FIBONACCI

from sterngf import Array, Resources
from sterngf.model.ring import Ring
from sterngf.model.system import LinearSystem
from sterngf.solving import certificate, packing, preparing
from sterngf.solving.solve import solve


def in_blocks(rng, size, bits, border_bits):
    """A sum of sparse matrices of rank one."""
    matrix = {}
    for _ in range(size // 2):
        rows, columns = (
            {j: rng.choice([1, 1, -1, rng.randint(-(2**bits), 2**bits)]) for j in rng.sample(range(size), 7)}
            for _ in range(2)
        )
        matrix |= {(i, j): a * b for i, a in rows.items() for j, b in columns.items()}
    start, output = ([rng.randint(-(2**border_bits), 2**border_bits) for _ in range(size)] for _ in range(2))
    return LinearSystem.of([(*place, value) for place, value in matrix.items()], start, output, Ring())


@pytest.mark.parametrize("kernels", ["best", "portable"])
@pytest.mark.parametrize(("bits", "border_bits"), [(0, 0), (2, 1), (4, 26), (11, 3), (3, 100), (15, 2)])
def test_random_systems(bits, border_bits, kernels, monkeypatch):
    monkeypatch.setenv("STERNGF_SIMD", kernels)
    monkeypatch.setattr(preparing, "may_share", lambda system: True)
    monkeypatch.setattr(certificate, "_LONG_RUN", 0)
    for seed in range(3):
        system = in_blocks(random.Random(seed), 40, bits, border_bits)
        shared = preparing.prepared(packing.pack_system(system), Resources()).shared
        assert not shared if bits == 15 else 0 < len(shared) // 8 < system.nonzeros
        vector, expected = system.start, []
        for _ in range(90):
            expected.append(sum(map(int.__mul__, system.output, vector)))
            previous, vector = vector, [0] * 40
            for i, j, value in system.entries():
                vector[i] += value * previous[j]
        assert certificate.iterate(system, 90, Resources()) == expected
        quotient = solve(system, Resources())
        assert brute.series(quotient.numerator, quotient.denominator, 90) == expected
    monkeypatch.setattr(certificate, "_WORTH_SPREADING", 0)
    monkeypatch.setattr(preparing, "_WORTH_SENDING", 0)
    with ThreadPoolExecutor(2) as pool:
        assert solve(system, Resources(executor=pool)) == quotient


def test_fibonacci_shrinks_to_less_than_half():
    array = Array(FIBONACCI)
    packed = packing.pack_system(array._study.inquiry(8).planner.solution.construction.system)
    assert 0 < len(preparing.prepared(packed, Resources()).shared) // 8 < packed.nonzeros // 2
