"""The shortest linear recurrence of a finite list, over any field."""

from typing import Any


def shortest_recurrence(reversed_terms: Any, count: int) -> Any:
    """Return the monic characteristic polynomial, given sum s(n) z^(count-1-n) as an fmpq_poly or nmod_poly.

    Euclid's algorithm keeps cofactor * reversed_terms = remainder modulo z^count. The cofactor is a
    recurrence for all the terms exactly when the remainder has the smaller degree. The degree of the
    result is the linear complexity, and a transient shows as a power of z.
    """
    one = reversed_terms * 0 + 1
    previous, remainder = one.left_shift(count), reversed_terms
    previous_cofactor, cofactor = one * 0, one
    while remainder.degree() >= cofactor.degree():
        scale = 1 / remainder.leading_coefficient()  # monic remainders keep rational coefficients small
        remainder, cofactor = remainder * scale, cofactor * scale
        quotient, rest = divmod(previous, remainder)
        previous, remainder = remainder, rest
        previous_cofactor, cofactor = cofactor, previous_cofactor - quotient * cofactor
    return cofactor * (1 / cofactor.leading_coefficient())
