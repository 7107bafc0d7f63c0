"""One far term of the drift recursion, without the levels between.

With M(y) the transfer matrix and G(y) the correlations, sum_m z^m (M^m G)_0 = P(y, z) / det(I - z M(y)). The
term is its coefficient of y^0 z^m. The kernel finds that modulo primes, as a mean over roots of unity, so no
large number appears until the residues are combined. An exact bound says how many primes suffice.

>>> walk = Transfer([[Move(0, -1, 1), Move(0, 1, 1)]], spread=1)  # M(y) = y + 1/y
>>> powered_term(walk, [[0] * 10 + [1] + [0] * 10], 10, Resources())
252
"""

from array import array
from collections.abc import Iterator, Sequence
from contextlib import closing
from itertools import count, islice
from math import prod
from typing import NamedTuple

from flint import fmpz, fmpz_mat, fmpz_poly

from .. import _core
from ..errors import LimitError
from ..model.ring import Scalar
from ..resources import Resources
from ..runtime.reporting import report
from ..solving.batches import Batch, Runner, Tick
from ..solving.packing import PackedIntegers, pack_integers
from ..solving.primes import LANES, lift, primes, root_of_unity

_MOST_COSETS = 32
_PRIMES = 40_000_000  # over the block: fewer than the usable primes below 2^30


class Move(NamedTuple):
    target: int
    shift: int
    weight: Scalar


class Transfer(NamedTuple):
    """One level up, G_b[c] is the sum of weight * G_target[c + shift] over entries[b]; |shift| <= spread."""

    entries: list[list[Move]]
    spread: int


def powered_term(transfer: Transfer, correlations: list[list[int]], steps: int, resources: Resources) -> int:
    """Compute (M^steps G)_0 at y^0, for correlations that cover |c| <= spread * steps."""
    report(resources, "characteristic polynomial")
    reach, spread = transfer.spread * steps, transfer.spread
    denominator = _determinant(transfer)
    vector, heads = [fmpz_poly(row) for row in correlations], []
    for _ in transfer.entries:  # every step carries a factor y^spread, which keeps exponents non-negative
        heads.append(vector[0])
        vector = [
            sum(((vector[j] * w).left_shift(spread - c) for j, c, w in entries), fmpz_poly())
            for entries in transfer.entries
        ]
    numerator = [
        sum((denominator[k] * heads[j - k] for k in range(j + 1)), fmpz_poly()) for j in range(len(heads))
    ]
    top = [_upper_half(part, reach + spread * j) for j, part in enumerate(numerator)]
    bottom = [_upper_half(part, spread * j) for j, part in enumerate(denominator) if j]

    bits = _growth_bits(transfer, steps) + max(max(map(abs, row)) for row in correlations).bit_length() + 1
    batches = list(_batches(top, bottom, steps, 2 * reach + 1, bits))
    problem = [f"drift {steps}".encode(), *(b"%d:%b" % (part.width, part.words) for part in top + bottom)]
    runner = Runner(resources, problem, len(batches) * (reach + 1) * len(top) ** 2 < 100_000, certified=False)
    moduli: list[int] = []
    residues: list[list[int]] = []
    with closing(runner.run(batches)) as results:
        for done, (batch, [block]) in enumerate(results, 1):
            moduli += batch.arguments[-1]
            residues += ([residue] for residue in array("i", block))
            report(resources, "primes", done / len(batches))
    return lift(moduli, residues)[0]


def _upper_half(polynomial: fmpz_poly, centre: int) -> PackedIntegers:
    return pack_integers(polynomial.right_shift(centre).coeffs())


def _row_sums(transfer: Transfer, vector: Sequence[int]) -> list[int]:
    return [sum(abs(w) * vector[j] for j, _, w in entries) for entries in transfer.entries]


def _determinant(transfer: Transfer) -> list[fmpz_poly]:
    """Read the coefficients of det(I - z y^spread M(y)) in z from its value at y = a large power of 2."""
    size = len(transfer.entries)
    width = prod(1 + total for total in _row_sums(transfer, [1] * size)).bit_length() + 1
    matrix = fmpz_mat(size, size)
    for row, entries in enumerate(transfer.entries):
        for column, c, weight in entries:
            matrix[row, column] += weight << width * (transfer.spread - c)
    result, half = [], 1 << width - 1
    for value in map(int, reversed(matrix.charpoly().coeffs())):
        digits = []
        while value:
            digits.append(((value + half) & (2 * half - 1)) - half)
            value = (value - digits[-1]) >> width
        result.append(fmpz_poly(digits))
    return result


def _growth_bits(transfer: Transfer, steps: int) -> int:
    """Bound the bits that the steps add: if |M| x <= rate * x with x > 0, then |M|^m 1 <= rate^m x / min x."""
    x = [1] * len(transfer.entries)
    for _ in range(60):
        x = [a + b for a, b in zip(x, _row_sums(transfer, x), strict=True)]
    rate = max(-(-(image << 16) // value) for image, value in zip(_row_sums(transfer, x), x, strict=True))
    return max(0, (fmpz(rate) ** steps).bit_length() - 16 * steps) + (x[0] // min(x) + 1).bit_length()


def transform_length(least: int, bits: float) -> int:
    """Choose the transform's length. A shorter one costs more folding, but more primes are 1 modulo it."""
    return max(4, 1 << min(least // _MOST_COSETS, 4095, int(_PRIMES * 29 / bits) // 2).bit_length())


def _batches(
    top: list[PackedIntegers], bottom: list[PackedIntegers], steps: int, least: int, bits: int
) -> Iterator[Batch]:
    """Find primes with a product above 2^bits, each 1 modulo some N = cosets * block >= least."""
    block = transform_length(least, bits)
    share = LANES * max(1, min(bits // (32 * 29 * LANES), 2**18 // least))
    used: set[int] = set()
    for cosets in count(-(-least // block)):
        if cosets * block > 4 * least + 16:
            raise LimitError("there are too few word-size primes for a term this far", "lower n")
        supply = (p for p in primes(cosets * block) if p not in used)
        while len(moduli := list(islice(supply, share))) == share:
            used.update(moduli)
            yield Batch(
                f"roots-{cosets * block}-{moduli[0]}-{moduli[-1]}",
                _residues,
                (top, bottom, steps, cosets, block, moduli),
            )
            bits -= prod(moduli).bit_length() - 1
            if bits < 0:
                return


def _residues(
    top: list[PackedIntegers],
    bottom: list[PackedIntegers],
    steps: int,
    cosets: int,
    block: int,
    moduli: list[int],
    tick: Tick,
) -> list[bytes]:
    order = cosets * block
    roots = [root_of_unity(order, p) for p in moduli]
    totals = _core.constant_terms(top, bottom, steps, cosets, block, moduli, roots, tick)
    return [
        array("i", [total * pow(order, -1, p) % p for total, p in zip(totals, moduli, strict=True)]).tobytes()
    ]
