"""One coefficient of a product with a quotient before it, as a sum over the product, which tallies follow far."""

from collections.abc import Mapping
from contextlib import suppress
from fractions import Fraction
from typing import Any

from flint import fmpq, fmpq_poly

from .rows import Budget, Sparse, fraction
from .trees import Beyond, Tree, calls, evaluate, integer, parse

_MOST_DEGREE = 2000


def as_sum(problem: Mapping[str, Any]) -> Mapping[str, Any]:
    """Return the problem as such a sum, or unchanged if it is not of that form. Its texts may become trees."""
    with suppress(Beyond):
        match parse(problem.get("series") or "1"), parse(problem.get("ask") or "1"):
            case ("*", *before, ("prod", ("=", "i", first), "oo", factor)), ("a", index):
                if not (problem.get("row") or calls(("*", *before, index), "prod", "a")) and _is_whole(index):
                    return {
                        **problem,
                        "series": "",
                        "factor": factor,
                        "start": integer(evaluate(first, {})),
                    } | _weighted(("*", *before), index)
    return problem


def _is_whole(tree: Tree) -> bool:
    """Tells whether the tree is plainly an integer, since it has no division."""
    return all((isinstance(power[2], int) and power[2] >= 0) or power[2] == "n" for power in calls(tree, "^"))


def _dense(polynomial: Sparse) -> fmpq_poly:
    if not polynomial or not 0 <= min(polynomial) <= max(polynomial) <= _MOST_DEGREE:
        raise Beyond("the quotient is too long")
    values = (Fraction(polynomial.get(e, 0)) for e in range(max(polynomial) + 1))
    return fmpq_poly([fmpq(c.numerator, c.denominator) for c in values])


def _weighted(quotient: Tree, index: Tree) -> dict[str, Tree]:
    """Return the sum's prefactor and question, with the first (1 - x^d)^m that the denominator divides."""
    top, bottom = map(_dense, fraction(quotient, {}, ["x"], Budget(1e5)))
    times = max((multiplicity for _, multiplicity in bottom.factor_squarefree()[1]), default=0)
    for stride in range(1, _MOST_DEGREE // times + 1 if times else 0):
        whole, remainder = divmod(top * (1 - fmpq_poly([1]).left_shift(stride)) ** times, bottom)
        if not remainder:
            terms = (
                ("*", int(c.p), ("^", int(c.q), -1), ("^", "x", e)) for e, c in enumerate(whole.coeffs()) if c
            )
            distance = ("+", index, ("-", "k"))
            weight = ("binomial", ("+", ("*", distance, ("^", stride, -1)), times - 1), times - 1)
            conditions = ("<=", "k", index), ("=", ("mod", distance, stride), 0)
            return {"prefactor": ("+", *terms), "ask": ("sum", ("*", weight, ("a", "k")), *conditions)}
    raise Beyond("the denominator's roots are not roots of unity")
