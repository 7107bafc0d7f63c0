"""A closed form as text, with square roots written out."""

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly

from ..analysis.closed_form import ClosedForm
from ..model.numbers import Number, from_flint, number_text
from ..model.polynomial import signed_sum
from .dialects import TEXT, bracketed


def closed_form_text(form: ClosedForm | None) -> str | None:
    if form is None:
        return None
    parts = [part for contribution in form.contributions for part in _contribution(*contribution)]
    label = "" if form.status == "proved" else " (conjecture)"
    return f"u(n) = {signed_sum(parts)} for n >= {form.valid_from}{label}"


def _terms(weight: fmpq_poly, symbol: str) -> list[str]:
    """Return the terms of weight(n) * symbol."""
    return [
        TEXT.scaled(from_flint(c), "*".join(filter(None, [TEXT.monomial([("n", j)]), symbol])))
        for j, c in enumerate(weight.coeffs())
        if c
    ]


def _power(terms: list[str], base: str) -> str:
    """Writes (the sum of the terms) * base^n."""
    weight = signed_sum(terms)
    if base == "1":
        return weight
    power = f"{base if base.isalnum() else f'({base})'}^n"
    return {"1": power, "-1": f"-{power}"}.get(weight) or f"{bracketed(weight)}*{power}"


def _contribution(factor: fmpz_poly, weights: list[fmpq_poly]) -> list[str]:
    if factor.degree() == 1:
        return [_power(_terms(weights[0], ""), number_text(from_flint(fmpq(-factor[0], factor[1]))))]
    if factor.degree() > 2:
        terms = [
            term for s, weight in enumerate(weights) for term in _terms(weight, TEXT.monomial([("r", s)]))
        ]
        polynomial: list[Number] = [from_flint(fmpq(c)) for c in factor.coeffs()]
        return [f"sum({_power(terms, 'r')}, r = RootOf({TEXT.polynomial(polynomial, 'z')}))"]
    radicand, outside = factor.discriminant(), fmpz(1)
    for prime, exponent in radicand.factor_smooth(16):
        outside *= prime ** (exponent // 2)
    radical = f"sqrt({radicand // outside**2})"
    centre, parts = fmpq(-factor[1], 2 * factor[2]), []
    for step in (fmpq(outside, 2 * factor[2]), fmpq(-outside, 2 * factor[2])):
        root = signed_sum(_terms(fmpq_poly([centre]), "") + _terms(fmpq_poly([step]), radical))
        parts.append(
            _power(_terms(weights[0] + weights[1] * centre, "") + _terms(weights[1] * step, radical), root)
        )
    return parts
