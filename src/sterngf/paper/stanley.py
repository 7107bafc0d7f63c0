"""Stanley's J_r^(k)(t,x), for one k or for all.

It is the sum over n of x^n times the sum of the r-th powers of the coefficients in y of
prod_{i=1}^n (1 + t y^F(i+k-1)), where F is the k-bonacci sequence that starts with k ones.

>>> print(stanley(2, 2, t=1))
(1 - 2*x^2)/(1 - 2*x - 2*x^2 + 2*x^3)
"""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from typing import Any, SupportsIndex, overload

from flint import fmpq_mpoly, nmod_poly

from ..answers.study import Study
from ..errors import VerificationError
from ..model.numbers import Number, bit_size, exact, from_flint, number_text, to_flint, whole
from ..model.polynomial import Monomial, Value, collect
from ..model.problem import Problem
from ..parsing.windows import MAX_R
from ..reading.constants import read_number
from ..resources import Resources
from ..results import GeneratingFunction
from ..runtime.limits import require_memory
from ..runtime.reporting import report
from .formula import StanleyFormula, Term
from .leads import CONTEXT, solved

MAX_K = 100_000
_COMPARED_TO = 10
_PRIME = 2**61 - 1

_Sides = list[tuple[Term, ...]]


@overload
def stanley(
    r: SupportsIndex, k: None = None, *, t: Any = None, resources: Resources | None = None
) -> StanleyFormula: ...
@overload
def stanley(
    r: SupportsIndex, k: SupportsIndex, *, t: Any = None, resources: Resources | None = None
) -> GeneratingFunction: ...
def stanley(
    r: SupportsIndex, k: SupportsIndex | None = None, *, t: Any = None, resources: Resources | None = None
) -> GeneratingFunction | StanleyFormula:
    """Return a proved formula for all k >= 2, or the function for one k. `t` is a number, or None to leave it free.

    >>> stanley(2, 2, t=1).terms(5)
    (1, 2, 4, 10, 24)
    """
    power, resources = whole(r, "r", 1, MAX_R), resources or Resources()
    value = None if t is None else read_number(t, "t") if isinstance(t, str) else exact(t)
    if k is not None:
        return _for_one(power, whole(k, "k", 2, MAX_K), value, resources)
    top, bottom = sides = _for_all(power, value, resources)
    # The comparison is no part of the proof, so it stops where the general engine gets slow.
    last = max(2, min(_COMPARED_TO, (60 if value is None else 300) // power))
    for order in range(2, last + 1):
        report(resources, f"comparing at k = {order}")
        if _function(sides, power, order, value) != _study(order, value, resources).inquiry(power).gf():
            raise VerificationError(f"the formula and the engine differ at k = {order}", "please report this")
    return StanleyFormula(power, value, top, bottom, (2, last), "proved", all_k=True)


def high_case(problem: Problem, resources: Resources) -> GeneratingFunction | None:
    """Return the function, if the problem is a J whose k is high for the general engine."""
    found = re.fullmatch(r"1 \+ (?:(t|[-0-9/]+)\*)?x\^kbonacci\(([0-9]{2,6}),i\+[0-9]+\)", problem.factor)
    if not found or len(problem.alpha) != 1 or not _COMPARED_TO < int(found[2]) <= MAX_K:
        return None
    case = problem.alpha[0], int(found[2]), None if found[1] == "t" else read_number(found[1] or "1", "t")
    return _for_one(*case, resources) if _problem(*case) == problem else None


def _study(k: int, t: Number | None, resources: Resources) -> Study:
    coefficient = "t*" if t is None else "" if t == 1 else f"({number_text(t)})*"
    return Study.of(f"1 + {coefficient}x^kbonacci({k},i+{k - 1})", start=1, resources=resources)


def _problem(r: int, k: int, t: Number | None) -> Problem:
    """The problem is spelled like that for k = 7, since the reader takes no sequence of a very high order."""
    model = _study(7, t, Resources()).inquiry(r).problem
    return replace(model, factor=model.factor.replace("(7,i+6)", f"({k},i+{k - 1})"))


def _for_all(r: int, t: Number | None, resources: Resources) -> _Sides:
    sides = solved(r, t if t in (0, 1) else None, None if t is None else t**r, resources)
    if t == -1:  # T^2 = 1
        sides = _lowest(
            _polynomial(((j, a, m % 2, 0), c) for j, a, m, _, c in _terms(side, r)) for side in sides
        )
    return [_terms(side, r) for side in sides]


def _for_one(r: int, k: int, t: Number | None, resources: Resources) -> GeneratingFunction:
    bits = 0 if t is None or t in (-1, 0, 1) else (k - 1) * bit_size(t)
    require_memory(resources, 300 * r * k + r**3 * bits, "the generating function")
    # A free T takes about r^2 evaluation points, and a number takes primes in proportion to its length.
    big_t = None if t is None or bits > r * r else t ** (k - 1)
    sides = solved(r, big_t, None if t is None else t**r, resources)
    return _function([_terms(side, r) for side in sides], r, k, t)


def _terms(side: fmpq_mpoly, r: int) -> tuple[Term, ...]:
    return tuple(
        sorted(Term(int(j), int(a), int(m), r * int(e), from_flint(c)) for (j, a, m, e), c in side.terms())
    )


def _polynomial(terms: Iterable[tuple[tuple[int, int, int, int], Number]]) -> fmpq_mpoly:
    sums: dict[tuple[int, ...], Number] = defaultdict(int)
    for powers, c in terms:
        sums[powers] += c
    return CONTEXT.from_dict({powers: to_flint(c) for powers, c in sums.items()})


def _lowest(sides: Iterable[fmpq_mpoly]) -> list[fmpq_mpoly]:
    top, bottom = sides
    common = top.gcd(bottom)
    return [side * common[0, 0, 0, 0] / common for side in (top, bottom)]


def _function(sides: _Sides, r: int, k: int, t: Number | None) -> GeneratingFunction:
    """Return the formula at one k.

    It is D / (D + x E), with D and E polynomials in x^k. So a common factor is one of D and E, and can be found
    before x^k is put in.
    """
    polynomials = [_polynomial(((j, a, 0, m * (k - 1) + e), c) for j, a, m, e, c in side) for side in sides]
    if t is not None:
        polynomials = [side.subs({"s": to_flint(t)}) for side in polynomials]
    if t is not None or not _coprime(polynomials):
        polynomials = _lowest(polynomials)
    top, bottom = (_coefficients(side, k) for side in polynomials)
    return GeneratingFunction(top, bottom, "proved", _problem(r, k, t))


def _coprime(sides: list[fmpq_mpoly]) -> bool:
    """Tries a quick proof that the sides are coprime, for integer coefficients and huge degrees in t.

    A common factor has a positive degree in X, and keeps it modulo a prime at any t and x where D keeps its own.
    """
    images = []
    for side in sides:
        image = [0] * (side.degrees()[0] + 1)
        for (j, _, _, e), c in side.terms():
            image[j] += int(c) * pow(3, int(e), _PRIME)
        images.append(nmod_poly(image, _PRIME))
    return bool(images[0].degree() == sides[0].degrees()[0] and images[0].gcd(images[1]).is_one())


def _coefficients(side: fmpq_mpoly, k: int) -> tuple[Value, ...]:
    """Return the coefficients by the powers of x. The last variable stands for t here."""
    terms: dict[int, list[tuple[Monomial, Number]]] = defaultdict(list)
    for (j, a, _, e), c in side.terms():
        terms[int(j * k + a)].append(((("t", int(e)),) if e else (), from_flint(c)))
    return tuple(collect(terms[n], ("t",)) if n in terms else 0 for n in range(max(terms) + 1))
