"""What it costs to expand the start of an infinite product, in each of the ways of `rows.truncated`."""

from bisect import bisect_left
from collections.abc import Sequence
from math import inf, log2, prod
from typing import NamedTuple

from ..model.product import Factor, Infinite
from ..rows.logarithms import moduli_for
from ..rows.truncated import DIRECT, has_long_coefficients
from . import footprints
from .magnitudes import multiply_seconds, polynomial_weight, power_bits
from .reach import FAR
from .speeds import DENSE_BIT, DENSE_LONG, DENSE_WORD, ENTRY, LEVEL, LONG_PRODUCT_BIT, TRANSFORM, TUPLE_STEP

# In seconds
_FACTOR, _BINOMIAL = 20 * LEVEL, LEVEL / 4  # reading one
_TRUNCATED_TERM = 2 * TUPLE_STEP  # a product of two terms of series, in several variables or with fractions
_LOGARITHM_TERM = TUPLE_STEP  # one term of a factor, for one term of its logarithm

# The coefficients of a series
_BITS_PER_FACTOR = 2
_FACTORS_PER_ROOT = 2  # about so many times the root of k factors matter to coefficient k, as for partitions
_SHORT_BITS = 120  # by that estimate; most coefficients then fit a word
_MOST_MIXED_FACTORS = 100  # whose parameters are taken to meet in one coefficient
_SAMPLED_LEVELS, _FARTHEST_SAMPLE = 4, 100
_LINEAR_GROWTH = 1.7  # of bits, where the level is doubled
_MEAN_SIZE = 8  # times fewer bits than the last has, for the typical operand of a product
_LONG_PRODUCTS = 16  # that Python makes for each coefficient
_WORD_BYTES = 200  # for each coefficient modulo a number, with its lists and transforms


class Cost(NamedTuple):
    seconds: float
    memory: float
    bits: float  # of the last coefficients


ENDLESS = Cost(inf, inf, inf)


def series_cost(product: Infinite, count: int, highest: Sequence[int], modulus: int) -> Cost:
    volume, binomials = prod(max(0, h) + 1 for h in highest), len(product.binomials)
    sample = [factor for level in range(min(count, _SAMPLED_LEVELS)) for factor in product.powers(level)]
    terms = max((len(factor.terms) for factor in sample), default=1)
    reading = count * (binomials * _BINOMIAL or _FACTOR)
    bits = min(count**2, _FACTORS_PER_ROOT * volume**0.5) if _divides(sample) else count
    bits = min(bits, _FACTORS_PER_ROOT * volume**0.5) * _BITS_PER_FACTOR + 1
    of_powers = _bits_of_powers(product, count, sum(highest) + 1)
    if (
        len(highest) > 1
        or product.ring.names
        or not all(factor.is_whole for factor in (product.prefactor, *sample))
    ):
        weight = polynomial_weight(product, min(count, _MOST_MIXED_FACTORS))
        pairs = volume * (volume if _divides(sample) else count * terms)
        memory = volume * (footprints.SPARSE_ENTRY + max(bits, of_powers) * footprints.ENTRY_BIT) * weight
        each = max(_TRUNCATED_TERM, multiply_seconds(of_powers / _MEAN_SIZE))
        return Cost(reading + pairs * each * weight, memory, max(bits, of_powers))
    stride = volume / count if count > DIRECT else 1
    logarithms = 0 if binomials else volume / stride**0.5 * log2(count + 1) * terms * _LOGARITHM_TERM
    if modulus and has_long_coefficients(product, count) and (moduli := moduli_for(modulus, volume)):
        each = reading + logarithms + volume * log2(volume + 1) * TRANSFORM
        return Cost(len(moduli) * each, volume * _WORD_BYTES, modulus.bit_length())
    if any(factor.power < 0 and max(map(abs, factor.terms.values())) > 1 for factor in sample):
        bits += volume  # the coefficients of 1/(1 - 2x) grow exponentially
    bits = max(bits + _coefficient_bits(product, count, volume), of_powers)
    if count > DIRECT or any(factor.power != 1 for factor in sample):
        seconds = logarithms + volume * log2(volume + 1) * (_LOGARITHM_TERM + bits * LONG_PRODUCT_BIT / 2)
        if any(factor.power == 1 and sum(map(abs, factor.terms.values())) > 2 for factor in sample):
            seconds += volume * min(count, DIRECT) * terms * 3 * (DENSE_LONG + bits * DENSE_BIT)
    else:
        seconds = (
            volume * count * terms * (DENSE_WORD if bits < _SHORT_BITS else DENSE_LONG + bits * DENSE_BIT)
        )
    seconds += volume * _LONG_PRODUCTS * multiply_seconds(of_powers / _MEAN_SIZE)
    memory = volume * (footprints.TERM + bits * footprints.FAR_TERM_BIT)
    return Cost(reading + seconds + volume * ENTRY, memory, bits)


def _bits_of_powers(product: Infinite, count: int, length: int) -> float:
    """Estimate the most bits that a sampled factor has by itself. (1 - x)^(10^30) and 1/(1 - 10^30*x) have many."""
    levels = {*range(min(count, _SAMPLED_LEVELS)), *range(min(count, _FARTHEST_SAMPLE))[-1:]}
    pieces = [product.prefactor, *(piece for level in levels for piece in product.powers(level))]

    def bits(piece: Factor) -> float:
        sizes = {sum(place): log2(max(piece.scale, product.ring.norm(c))) for place, c in piece.terms.items()}
        constant = sizes.pop(0, 0) - log2(piece.scale)
        return constant * min(abs(piece.power), FAR) + power_bits(sizes.items(), piece.power, length)

    return max(map(bits, pieces))


def _coefficient_bits(product: Infinite, count: int, volume: int) -> float:
    """Estimate the bits that coefficients and powers add: about `volume` for (1 + 2^k x^k), and 0 for (1 + x^k)."""

    def bits_at(level: int) -> float:
        sizes = (abs(factor.power * c) for factor in product.powers(level) for c in factor.terms.values())
        return log2(max(sizes, default=1) or 1)

    def is_too_many(factors: int) -> bool:
        return all(factors * e.at(factors // 2) > volume for (e,) in product.lowest)

    # So many factors can meet in one coefficient, and the middle one is typical of them.
    used = bisect_left(range(count), True, key=is_too_many)
    if not used:
        return 0
    level = min(used // 2, _FARTHEST_SAMPLE)
    earlier, late = bits_at(level // 2), bits_at(level)
    return used * late * ((used // 2 + 1) / (level + 1) if late > _LINEAR_GROWTH * earlier else 1)


def _divides(factors: Sequence[Factor]) -> bool:
    return any(factor.power < 0 for factor in factors)
