"""The characteristic roots of largest size, and that size as an algebraic number.

Balls can show that two sizes differ but never that they are equal. Equality is decided through the minimal
polynomial of the size. Everything here runs at the caller's precision and raises Undecided if that is too low.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from flint import acb, acb_poly, arb, arb_poly, fmpz_mpoly_ctx, fmpz_poly

from ..errors import LimitError
from ..model.function import RationalFunction, numeric_sides
from ..runtime.balls import working_precision
from ..sequences.roots import roots_by_size

MAX_ISOLATED_DEGREE = 1500
_MAX_COMPOSED_DEGREE = 24


class Undecided(Exception):
    pass


@dataclass(frozen=True)
class Root:
    value: acb
    factor: fmpz_poly  # irreducible
    multiplicity: int


def dominant_roots(factors: Sequence[tuple[fmpz_poly, int]]) -> tuple[list[Root], fmpz_poly]:
    """Return all roots of the largest size, and the minimal polynomial of that size."""
    roots = [Root(value, f, m) for f, m in factors for value in _candidates(f)]
    floor = max(abs(root.value).lower() for root in roots)
    roots = [root for root in roots if not abs(root.value) < floor]
    polynomials = [_size_polynomial(root.factor, root.value) for root in roots]
    size = abs(roots[0].value)
    for root in roots:
        size = size.union(abs(root.value))
    # The sizes are roots of one polynomial, in an interval where it is monotonic: so they are equal.
    if any(p != polynomials[0] for p in polynomials) or arb_poly(polynomials[0].derivative())(size).contains(
        0
    ):
        raise Undecided
    return roots, polynomials[0]


def poles(function: RationalFunction, most: int) -> list[complex]:
    """Return the roots of the denominator, roughly, nearest to 0 first."""
    if function.order > most:
        raise LimitError(
            f"roots are drawn up to degree {most}", lambda say: f"choose {say.kind} row or growth"
        )
    with working_precision(30):
        roots = roots_by_size(numeric_sides(function)[1].numer())
    return sorted((complex(root.mid()) for root, _ in roots), key=abs)


def _candidates(factor: fmpz_poly) -> list[acb]:
    """Return roots of an irreducible polynomial, among them all those of the largest size."""
    if factor.degree() > 40 and (root := _lone_root(factor)) is not None:
        return [acb(root)]
    if factor.degree() > MAX_ISOLATED_DEGREE:
        raise LimitError(
            f"no single root leads a factor of degree above {MAX_ISOLATED_DEGREE}", "use `terms`"
        )
    return [root for root, _ in roots_by_size(factor)]


def _lone_root(factor: fmpz_poly) -> arb | None:
    """Return the largest root if it stands alone, without isolating the others.

    Graeffe's steps raise the reciprocal roots to the power 2^k. Once the linear term outweighs all others on a
    circle, Rouche's theorem puts exactly one root inside it. That one is real, and a change of sign locates it.
    """
    original = arb_poly(factor.coeffs()[::-1])
    coefficients = original.coeffs()
    for k in range(14):
        radius = abs(3 * coefficients[0] / coefficients[1]).mid() if coefficients[1] != 0 else arb(0)
        others = arb_poly([0 if j == 1 else abs(c) for j, c in enumerate(coefficients)])
        if abs(coefficients[1]) * radius > others(radius):
            edge = radius.root(2**k).lower()
            for end in (edge, -edge):
                if original(end) * original(0) < 0:
                    return 1 / _bisect(original, end)
            raise Undecided
        even, odd = arb_poly(coefficients[::2]), arb_poly(coefficients[1::2])
        coefficients = (even * even - (odd * odd).left_shift(1)).coeffs()
    return None


def _bisect(polynomial: arb_poly, end: arb) -> arb:
    """Return a ball around the root between 0 and `end`, by halving and then interval Newton steps."""
    slope, at_zero, begin = polynomial.derivative(), polynomial(0), arb(0)
    for _ in range(80):
        middle = ((begin + end) / 2).mid()
        side = polynomial(middle) * at_zero
        if side.contains(0):
            break
        begin, end = (middle, end) if side > 0 else (begin, middle)
    ball = begin.union(end)
    while (better := ball.mid() - polynomial(ball.mid()) / slope(ball)).rad() < ball.rad() / 2:
        ball = better
    return ball


def _size_polynomial(factor: fmpz_poly, root: acb) -> fmpz_poly:
    """Return the minimal polynomial of |root|, which is a root of the irreducible `factor`."""
    if root.imag.is_zero():
        if root.real.contains(0):
            raise Undecided
        result = factor if root.real > 0 else factor(fmpz_poly([0, -1]))
        return result if result.leading_coefficient() > 0 else -result
    deflated, period = factor.deflation()
    if period > 1:
        matches = [value for value in _candidates(deflated) if value.overlaps(root**period)]
        if len(matches) != 1:
            raise Undecided
        multiple = _size_polynomial(deflated, matches[0]).inflate(period)
    elif factor.is_cyclotomic():
        multiple = fmpz_poly([-1, 1])
    else:
        multiple = _products_of_roots(factor).inflate(2)
    vanishing = [f for f, _ in multiple.factor()[1] if acb_poly(f)(abs(root)).contains(0)]
    if len(vanishing) != 1:
        raise Undecided
    return vanishing[0]


def _products_of_roots(factor: fmpz_poly) -> fmpz_poly:
    """Return a polynomial that vanishes at every product of two roots, such as |root|^2."""
    degree = factor.degree()
    if degree > _MAX_COMPOSED_DEGREE:
        raise LimitError(
            f"the largest roots are complex and of degree above {_MAX_COMPOSED_DEGREE}", "use `terms`"
        )
    context = fmpz_mpoly_ctx.get(("y", "z"), "lex")
    first = context.from_dict({(k, 0): c for k, c in enumerate(factor.coeffs())})
    second = context.from_dict({(degree - k, k): c for k, c in enumerate(factor.coeffs())})
    resultant = first.resultant(second, "y")
    return fmpz_poly([resultant[0, k] for k in range(degree**2 + 1)])
