"""Modulo which number a question sees the entries.

>>> from sterngf.answers.study import Study
>>> pascal = Study.of("1 + x")
>>> [modulus_seen(pascal.question(text), None) for text in ("count(a(k) mod 3 = 1)", "sum((-1)^(a(k)/2))", "2")]
[3, 4, 0]
>>> modulus_seen(pascal.question("2"), 7)  # if u(n) is wanted modulo 7
7
"""

from math import gcd, lcm, prod

from flint import fmpz

from ..model.question import Kind, Question
from ..model.tree import COMPARISONS, CONNECTIVES, Expr

_FACTORED_BITS = 100  # a longer number is searched for small primes only
_SMALL_PRIME_BITS = 20


def modulus_seen(question: Question, modulus: int | None) -> int:
    """Return the modulus of the entries, or 0 if they must be exact. With `modulus`, only u(n)'s residue is wanted."""
    of_value = (modulus or 0) if question.kind is Kind.SUM else 0
    return lcm(
        _seen(question.expression, of_value), *(_seen(condition, 0) for condition in question.conditions)
    )


def has_sign_of_entry(question: Question) -> bool:
    """(-1)^a(k) has a value only for a whole entry, which the residue of a fraction does not tell."""
    powers = (node for part in question.parts for node in part.walk() if node.op == "power")
    return any(power.operands[1].has("entry") for power in powers)


def _seen(expr: Expr, modulus: int) -> int:
    """Return the modulus of the entries that decides the value modulo `modulus`. For both, 0 means exact."""
    if not expr.has("entry"):
        return 1
    first, last = expr.operands[0], expr.operands[-1]
    if expr.op == "entry":
        return 0 if any(index.has("entry") for index in expr.operands) else modulus
    if expr.op == "mod" and last.op == "number" and isinstance(last.value, int) and last.value > 0:
        return _seen(first, last.value)
    if expr.op == "power" and first == Expr("number", value=-1):
        unit = _denominator(last)  # whether the exponent is whole depends on each of its primes
        return _seen(last, 2 * unit // _part_within(unit, 2) if unit else 0)
    if expr.op in ("sum", "negative"):
        return lcm(*(_seen(operand, modulus) for operand in expr.operands))
    if expr.op == "product" or _is_whole_power(expr):  # an error in one operand is multiplied by the others
        finer = modulus * _part_within(_denominator(expr), modulus)
        return lcm(*(_seen(operand, finer) for operand in expr.operands))
    return lcm(*(_seen(operand, 0) for operand in expr.operands))


def _is_whole_power(expr: Expr) -> bool:
    last = expr.operands[-1]
    return expr.op == "power" and last.op == "number" and isinstance(last.value, int) and last.value >= 0


def _denominator(expr: Expr) -> int:
    """Return a multiple of the denominator of the value, if entries are integers, or 0 if none is known."""
    if expr.op == "number":
        return int(expr.value.denominator)
    if expr.op == "sequence":
        is_whole = all(c.denominator == 1 for c in expr.value.recurrence)
        return lcm(*(value.denominator for value in expr.value.initial)) if is_whole else 0
    if expr.op == "inverse":
        return abs(expr.operands[0].value.numerator) if expr.operands[0].op == "number" else 0
    if expr.op in ("entry", "place", "mod", *COMPARISONS, *CONNECTIVES):
        return 1
    if expr.op in ("sum", "negative"):
        return lcm(*map(_denominator, expr.operands))
    if expr.op == "product":
        return prod(map(_denominator, expr.operands))
    if expr.op == "power" and expr.operands[0] == Expr("number", value=-1):
        return 1
    if expr.operands and _is_whole_power(expr):
        return int(_denominator(expr.operands[0]) ** expr.operands[1].value)
    return 0


def _part_within(number: int, modulus: int) -> int:
    """Return the part of the number that is made of the modulus's primes. The rest has an inverse."""
    return gcd(number, pow(modulus, number.bit_length(), number)) if number else 0


def prime_powers(modulus: int) -> list[tuple[int, int]] | None:
    """Return the primes with their exponents, or None if they are not quickly found."""
    number = fmpz(modulus)
    found = (
        number.factor() if number.bit_length() <= _FACTORED_BITS else number.factor_smooth(_SMALL_PRIME_BITS)
    )
    if any(prime.bit_length() > _FACTORED_BITS or not prime.is_prime() for prime, _ in found):
        return None
    return [(int(prime), int(exponent)) for prime, exponent in found]
