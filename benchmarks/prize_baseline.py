"""w(n) by plain powering of the 5 x 5 polynomial matrix with python-flint, on one core.

python prize_baseline.py 10000
"""

import sys

from flint import fmpz_poly

n = int(sys.argv[1])
level = n.bit_length()
terms = [(0, 0), (1, 1), (2, 1)]  # multiples of 2^i, and constants

row = fmpz_poly([1])
for i in range(level):
    row = sum(row.left_shift(a * 2**i + c) for a, c in terms)
correlation = row * fmpz_poly(row.coeffs()[::-1])

matrix = [[fmpz_poly() for _ in range(5)] for _ in range(5)]
for offset in range(-2, 3):
    for a, c in terms:
        for b, d in terms:
            if abs(target := 2 * offset + a - b) <= 2:
                matrix[offset + 2][target + 2] += fmpz_poly([1]).left_shift(c - d + 1)


def product(left, right):
    return [
        [sum((x * right[k][j] for k, x in enumerate(line)), fmpz_poly()) for j in range(5)] for line in left
    ]


vector, steps = [[fmpz_poly([int(j == 2)]) for j in range(5)]], n - level
while steps:
    if steps % 2:
        vector = product(vector, matrix)
    if steps := steps // 2:
        matrix = product(matrix, matrix)

total = 0
for j, polynomial in enumerate(vector[0]):
    centre = row.degree() + (j - 2) * 2**level - (n - level)
    total += sum(c * correlation[centre + k] for k, c in enumerate(polynomial.coeffs()) if centre + k >= 0)
print(total)
