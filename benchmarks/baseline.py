"""The baseline: what an expert would write in an afternoon. One core, and no proof.

The same states, built in Python; SciPy's CSR product modulo 31-bit primes; FLINT's minpoly; CRT until stable.

    python baseline.py fibonacci 8
"""

import sys
from collections import defaultdict
from functools import cache
from operator import add, mul, sub

import numpy as np
from flint import fmpz, fmpz_mod_poly_ctx, fmpz_poly
from scipy.sparse import csr_matrix

LEVELS = 60
BATCH = 8  # primes per product: SciPy is quicker on a block of vectors than on one

# Initial values of a sequence that sums its last terms, and the exponents as combinations of its shifts.
FAMILIES = {
    "fibonacci": ([1, 2], [(0, 0), (1, 0), (0, 1)]),
    "tribonacci": ([1, 1, 1], [(0, 0, 0), (0, 0, 1), (0, 1, 1), (1, 1, 1)]),
}


def build(initial, digits, r):
    order, z = len(initial), list(initial)
    while len(z) < LEVELS + order:
        z.append(sum(z[-order:]))

    def value(offset, n):
        return sum(map(mul, offset, z[n : n + order]))

    spans = [sum(max(value(d, i) for d in digits) for i in range(n)) for n in range(LEVELS)]

    @cache
    def overlap(a, b):
        return alive(tuple(map(sub, a, b)))

    @cache
    def alive(offset):
        return any(abs(value(offset, n)) <= spans[n] for n in range(LEVELS))

    @cache
    def targets(offset):
        stepped = (offset[-1], *(x + offset[-1] for x in offset[:-1]))
        return [tuple(map(add, stepped, d)) for d in digits]

    states = [((0,) * order,) * r]
    number, entries = {states[0]: 0}, defaultdict(int)
    for row, state in enumerate(states):
        partials = {(): 1}
        for offset in state:
            previous, partials = partials, defaultdict(int)
            for partial, weight in previous.items():
                for point in targets(offset):
                    if all(overlap(point, other) for other in set(partial)):
                        partials[tuple(sorted((*partial, point)))] += weight
        for partial, weight in partials.items():
            target = tuple(tuple(map(sub, point, partial[0])) for point in partial)
            if target not in number:
                number[target] = len(states)
                states.append(target)
            entries[row, number[target]] += weight
    start = np.array([all(value(offset, 0) == 0 for offset in state) for state in states], dtype=np.int64)
    matrix = csr_matrix((list(entries.values()), tuple(zip(*entries, strict=True))), shape=(len(states),) * 2)
    useful = start > 0
    while (grown := useful | (matrix @ useful.astype(np.int64) > 0)).sum() > useful.sum():
        useful = grown
    return matrix[useful][:, useful], start[useful]


def solve(matrix, start):
    primes = (p for p in range(2**31 - 1, 0, -2) if fmpz(p).is_prime())
    count, modulus, sides = 2 * len(start) + 2, 1, None
    while True:
        batch = np.array([next(primes) for _ in range(BATCH)])
        vectors, terms = np.repeat(start[:, None], BATCH, axis=1), []
        for _ in range(count):
            terms.append(vectors[0].copy())
            vectors = matrix @ vectors % batch
        for p, column in zip(batch.tolist(), np.array(terms).T.tolist(), strict=True):
            ring = fmpz_mod_poly_ctx(p)
            bottom = ring.minpoly(column).coeffs()[::-1]
            top = ring(bottom).mul_low(ring(column), len(bottom))
            residues = [int(c) for c in bottom] + [int(top[k]) for k in range(len(bottom))]
            count = min(count, 2 * len(bottom) + 2)  # the order is now known
            old, inverse = sides or [0] * len(residues), pow(modulus, -1, p)
            steps = [((b - a) * inverse + p // 2) % p - p // 2 for a, b in zip(old, residues, strict=True)]
            sides = [a + modulus * step for a, step in zip(old, steps, strict=True)]
            modulus *= p
            if not any(steps):
                return fmpz_poly(sides[len(bottom) :]), fmpz_poly(sides[: len(bottom)])


if __name__ == "__main__":
    for side in solve(*build(*FAMILIES[sys.argv[1]], int(sys.argv[2]))):
        print(",".join(map(str, side.coeffs())))
