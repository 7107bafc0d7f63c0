"""The figures of a saved `asymptotics` result, from the poles of a generating function, in ball arithmetic."""

from collections.abc import Iterator, Mapping, Sequence
from math import prod
from typing import Any

from flint import acb, acb_poly, arb, arb_poly, ctx, fmpq, fmpq_poly

from .findings import Confirmed, Disagreement, Unchecked
from .trees import Beyond, Tree, evaluate, integer, parse

_SQUARINGS = 24


def _polynomial(texts: Sequence[str]) -> fmpq_poly:
    return fmpq_poly(
        [fmpq(c.numerator, c.denominator) for c in (evaluate(parse(text), {}) for text in texts)]
    )


def leading_terms(
    saved: Mapping[str, Any], numerator: Sequence[str], denominator: Sequence[str]
) -> Iterator[str]:
    """The figures must have at least eight digits, so that Newton's method finds the poles that they mean."""
    top, bottom, least = map(_polynomial, (numerator, denominator, saved["minimal_polynomial"]))
    order, digits = saved["power"] + 1, saved["digits"]
    if not saved["terms"]:
        if bottom.degree() > 0 or arb(saved["rate"]) != 0:
            raise Disagreement("the generating function does not end")
        yield Confirmed("that generating function is a polynomial, so the rate is 0")
        return
    simple, derivative = bottom // bottom.gcd(bottom.derivative()), bottom
    for _ in range(order):
        derivative = derivative.derivative()
    with ctx.workprec(8 * digits + 2 * bottom.numer().height_bits() + 200):
        tolerance = arb(10) ** (2 - digits)

        def near(value: acb, text: str, what: str) -> None:
            if not abs(value - _complex(text)) <= tolerance * abs(value):
                raise Disagreement(f"the checker gets another {what}")

        for term in saved["terms"]:
            pole = _newton(simple, 1 / _complex(term["root"]))
            near(1 / pole, term["root"], "root")
            residue = order * acb_poly(top)(pole) / acb_poly(derivative)(pole)
            near(residue / (-pole) ** order, term["constant"], "constant")
            near(acb(abs(1 / pole)), saved["rate"], "rate")
            near(_newton(least, acb(abs(1 / pole))), saved["rate"], "root of the minimal polynomial")
        listed = len({term["root"] for term in saved["terms"]})
        is_complete = listed == len(saved["terms"]) and all(
            _has_no_other(part, abs(pole).mid(), None if m < order else (listed if m == order else 0))
            for part, m in bottom.factor_squarefree()[1]
        )
    yield "the rate, the roots and the constants belong to poles of that generating function"
    if is_complete:
        yield Confirmed("it has no pole that is nearer to 0, and no other that adds as much")
    else:
        yield Unchecked("the checker cannot tell whether other poles are as near to 0")


def _has_no_other(polynomial: fmpq_poly, radius: arb, expected: int | None) -> bool:
    """Tells whether the polynomial has just so many roots of about this size or less; for None, whether it has
    none that is less.

    Graeffe's step squares the roots, and so draws their sizes apart. Then Rouche's theorem counts them.
    """
    coefficients = [arb(c) * radius**j for j, c in enumerate(polynomial.coeffs())]
    apart = arb(4 * len(coefficients))
    for _ in range(_SQUARINGS):
        nearer = _roots_within(coefficients, 1 / apart)
        if nearer:
            raise Disagreement("the generating function has a pole that is nearer to 0")
        if nearer == 0 and _roots_within(coefficients, apart) == (expected or 0):
            return True
        even, odd = arb_poly(coefficients[::2]), arb_poly(coefficients[1::2])
        coefficients = (even * even - (odd * odd).left_shift(1)).coeffs()
    return expected is None and nearer == 0


def _roots_within(coefficients: list[arb], radius: arb) -> int | None:
    """Return the degree of the term that outweighs all others on this circle, if there is one."""
    sizes = [abs(c) * radius**j for j, c in enumerate(coefficients)]
    total = sum(sizes, arb(0))
    return next((j for j, size in enumerate(sizes) if 2 * size > total), None)


def closed_form(text: str, numerator: Sequence[str], denominator: Sequence[str]) -> Iterator[str]:
    """Checks the closed form at twice as many terms as the recurrence has roots."""
    formula, _, first = text.removeprefix("u(n) = ").partition(" for n >= ")
    tree, top, bottom = parse(formula), _polynomial(numerator), _polynomial(denominator)
    size = bottom.numer().height_bits() + bottom.denom().bit_length()
    last = max(int(first), len(numerator)) + 2 * len(denominator)
    with ctx.workprec(
        (last + 20) * (4 * size + 8) + 4 * (top.numer().height_bits() + top.denom().bit_length()) + 200
    ):
        tolerance = arb(2) ** -100 / (top.denom() * bottom.denom() ** last)
        for n in range(last):
            term = top[0]  # of the series
            top = (top - term * bottom).right_shift(1)
            if n >= int(first) and not abs(_ball(tree, {"n": n}) - acb(term)) < tolerance:
                raise Disagreement(f"the closed form does not give u({n})")
    yield Confirmed("the closed form gives the terms of that generating function")


def _ball(tree: Tree, names: Mapping[str, Any]) -> Any:
    """Return the value of a closed form. The letter z is a polynomial."""
    match tree:
        case int():
            return acb(tree)
        case str():
            return names[tree] + acb(0)
        case ("+" | "*" as operator, *parts):
            return (sum if operator == "+" else prod)(_ball(part, names) for part in parts)
        case ("-", part):
            return -_ball(part, names)
        case ("^", base, power):
            return _ball(base, names) ** integer(evaluate(power, names))
        case ("sqrt", part):
            return _ball(part, names).sqrt()
        case ("sum", part, ("=", "r", ("RootOf", polynomial))):
            whole = _ball(polynomial, {"z": acb_poly([0, 1])}).unique_fmpz_poly()
            return sum(_ball(part, {**names, "r": root}) for root, _ in whole.complex_roots())
    raise Beyond("the closed form is not canonical")


def _complex(text: str) -> acb:
    parts = text.replace(" + ", " ").replace(" - ", " -").split()
    return sum((acb(0, arb(part[:-2])) if part.endswith("*I") else acb(arb(part)) for part in parts), acb(0))


def _newton(polynomial: fmpq_poly, root: acb) -> acb:
    value, slope = acb_poly(polynomial), acb_poly(polynomial.derivative())
    for _ in range(20):
        root = (root - value(root.mid()) / slope(root.mid())).mid()
    return root
