"""Times each operation that src/sterngf/planning/speeds.py names, and prints it beside the figure there."""

import time
from itertools import islice
from operator import add, mul

from flint import fmpz_mat, fmpz_poly

from sterngf import Array, Resources, _core
from sterngf.model.numbers import number_text, plain
from sterngf.model.quotient import Quotient
from sterngf.model.ring import Ring
from sterngf.model.sparse import multiply
from sterngf.planning import speeds
from sterngf.rows.dense import dense_rows
from sterngf.solving.certificate import iterate
from sterngf.solving.primes import lift, primes
from sterngf.solving.residues import solve_modulo
from sterngf.solving.series import coefficient
from sterngf.solving.solve import solve
from sterngf.systems.concrete import move_one

N = 100_000
BITS = 30_000


def per(count, work):
    """The best of three runs, for each of `count` operations."""
    times = []
    for _ in range(3):
        began = time.perf_counter()
        work()
        times.append(time.perf_counter() - began)
    return min(times) / count


def moved(states):
    result = {}
    for state in states:
        for key, c in move_one(state, 1, [(-5, 1), (-2, 1), (0, 1)], 10**9):
            result[key] = result.get(key, 0) + c


def shifted_sum(polynomial):
    return lambda: polynomial + polynomial.left_shift(7)


def measurements():
    small, long, one = list(range(999, 999 + N)), [(1 << BITS) - j for j in range(1, 1000)], Resources(jobs=1)
    array = Array("1 + x^F(i+2) + x^F(i+3)")
    system = array._study.inquiry(7).planner.solution.construction.system
    stern, wide = Quotient([1, -2], [1, -5, 2], Ring()), array._study.inquiry(6).planner.solution.quotient
    words, matrix = (
        fmpz_poly(small),
        fmpz_mat([[(i * j * j + i) % 7 for i in range(150)] for j in range(150)]),
    )
    partitions = [{0: 1, i: 1} for i in range(1, 301)]
    return {
        "PYTHON_ADD": per(N, lambda: list(map(add, small, small))),
        "PYTHON_ADD_BIT": per(len(long) * BITS, lambda: all(map(add, long, long))),
        "PYTHON_PRODUCT": per(N, lambda: list(map(mul, small, small))),
        "PYTHON_PRODUCT_DIGITS": per(99 * (BITS / 30) ** 1.6, lambda: list(map(mul, long[:99], long[1:]))),
        "SPARSE_TERM": per(3 * N, lambda: multiply(dict.fromkeys(small, 3), {0: 1, 5: 2, 9: 1})),
        "TUPLE_STEP": per(3 * N * 1.65, lambda: moved([(-k, -3, 0) for k in small])),
        "LEVEL": per(1000, lambda: list(islice(array._study.product.sparse_factors(), 1000))),
        "ENTRY": per(N, lambda: list(map(int, words.coeffs()))),
        "VALUE": per(N, lambda: "\n".join(number_text(plain(k)) for k in small)),
        "DECIMAL_BIT": per(100_000**1.3, lambda: number_text(plain(2**100_000 - 1))),
        "DENSE_WORD": per(N, shifted_sum(words)),
        "DENSE_LONG": per(N, shifted_sum(words * 2**70)),
        "DENSE_BIT": per(len(long) * BITS, shifted_sum(fmpz_poly(long))),
        "LONG_PRODUCT_BIT": per(10**7 * 2.19 * 2.2, lambda: coefficient(stern, 10**7)),
        "HALVING": per(60 * len(wide.denominator), lambda: coefficient(wide, 2**60 - 1, 10**9)),
        "CHARPOLY": per(150**3 * 10, matrix.charpoly),
        "PRIME": per(2000, lambda: lift(list(islice(primes(), 2000)), [[1]] * 2000)),
        "LANE_STEP": per(8 * 10**7 / 3, lambda: _core.peak(10**7)),  # a reduced product takes three
        "EXACT_ENTRY": per(
            400 * 5.9 * (system.nonzeros + 8 * system.size), lambda: iterate(system, 400, one)
        ),
        "RESIDUE_ENTRY": per(
            2 * system.size * (system.nonzeros + 8 * system.size),
            lambda: solve_modulo(system, 10**9 + 7, one),
        ),
        "DENSE_LIMB": per(3 * 300**4 / 256, lambda: next(dense_rows(partitions, 299, one))),
        "TRANSFORM": per(
            2**17 * 17, lambda: Array("Product_{k>=1} (1+k*x^k)").term("a(n)", 2**17 - 1, mod=2**31 - 1)
        ),
        "SOLVING": per(
            system.size**2 * (system.nonzeros + 8 * system.size) * 14 * 22, lambda: solve(system, one)
        ),
    }


if __name__ == "__main__":
    print("| operation | measured | named | ratio |\n| --- | --- | --- | --- |")
    for name, seconds in measurements().items():
        print(
            f"| {name} | {seconds:.2g} | {getattr(speeds, name):.2g} | {seconds / getattr(speeds, name):.2f} |"
        )
