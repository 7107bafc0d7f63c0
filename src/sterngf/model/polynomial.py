"""Polynomials in named variables: the values that results have when the factor has free parameters."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from math import gcd
from operator import index
from typing import Any, SupportsIndex, TypeAlias

from ..errors import InputError, give_values
from .brief import shortened
from .numbers import Number, exact, integer, number_text, plain, whole
from .typeset import typeset

Monomial: TypeAlias = tuple[tuple[str, int], ...]


@dataclass(frozen=True, repr=False)
class Polynomial:
    """Represents a polynomial that is not a constant; constants are handed out as numbers.

    `terms` pairs each monomial, as (name, exponent) pairs, with its coefficient, by ascending degree.

    >>> p = Polynomial((((), 1), ((("t", 2),), -3)))
    >>> str(p), p.subs({"t": 2})
    ('1 - 3*t^2', -11)

    It can be added to, subtracted from and multiplied by another or an exact number, divided by a number, and raised
    to a whole power.

    >>> print((p - 1)**2 / 3 + p)
    1 - 3*t^2 + 3*t^4
    """

    terms: tuple[tuple[Monomial, Number], ...]
    _parameters: tuple[str, ...] = field(default=(), compare=False)  # the array's, some of which it may lack

    def subs(self, values: Mapping[Any, Any] | None = None, **named: Any) -> "Value":
        """Give numbers to some or all of the variables: by keywords, or in a dictionary of names or symbols.

        A name that the array does not have is refused if a variable is left, since it is probably meant for that.

        >>> from sterngf import Array
        >>> print(Array("1 + s*x + t*x^2").term(1, 2).subs(t=1))
        4 + 4*s + s^2
        """
        given, known = given_values(values, named), parameters_of([self])
        result = []
        for monomial, coefficient in self.terms:
            for name, exponent in monomial:
                coefficient *= exact(given[name]) ** exponent if name in given else 1
            result.append((tuple(pair for pair in monomial if pair[0] not in given), coefficient))
        value = collect(result, known)
        if isinstance(value, Polynomial) and (strange := sorted(set(given) - set(known))):
            raise InputError(f"{strange[0][:40]!r} is not a parameter here", f"they are {', '.join(known)}")
        return value

    def __neg__(self) -> "Value":
        return negated(self)

    def __pos__(self) -> "Value":
        return self

    def __add__(self, other: object) -> "Value":
        if (value := _operand(other)) is None:
            return NotImplemented
        return collect((*self.terms, *terms_of(value)), parameters_of([self, value]))

    def __sub__(self, other: object) -> "Value":
        return NotImplemented if (value := _operand(other)) is None else self + negated(value)

    def __rsub__(self, other: object) -> "Value":
        return NotImplemented if (value := _operand(other)) is None else negated(self - value)

    def __mul__(self, other: object) -> "Value":
        if (value := _operand(other)) is None:
            return NotImplemented
        products = (
            (_monomial_product(left, right), c * d) for left, c in self.terms for right, d in terms_of(value)
        )
        return collect(products, parameters_of([self, value]))

    __radd__, __rmul__ = __add__, __mul__

    def __truediv__(self, other: object) -> "Value":
        value = _operand(other)
        return (
            NotImplemented if value is None or isinstance(value, Polynomial) else self * (1 / Fraction(value))
        )

    def __pow__(self, exponent: SupportsIndex) -> "Value":
        result: Value = 1
        for bit in bin(whole(exponent, "the power of a polynomial", 0))[2:]:
            result = result * result * (self if bit == "1" else 1)
        return result

    def _sympy_(self) -> Any:
        """Convert the polynomial for sympy.sympify."""
        from sympy import Add, Mul, Rational, Symbol

        return Add(*(Mul(Rational(c), *(Symbol(name) ** e for name, e in m)) for m, c in self.terms))

    def __str__(self) -> str:
        return signed_sum(_term_text(monomial, c) for monomial, c in self.terms)

    def __repr__(self) -> str:
        return f"<Polynomial {shortened(str(self))}>"

    def _repr_latex_(self) -> str | None:
        return typeset(str(self))


Value: TypeAlias = Number | Polynomial


def _operand(other: object) -> Value | None:
    """Return the operand as a value, or None for a float or another library's object, which may know better."""
    if isinstance(other, Polynomial | int | Fraction):
        return other
    return index(other) if isinstance(other, SupportsIndex) else None


def _monomial_product(one: Monomial, other: Monomial) -> Monomial:
    powers = dict(one)
    for name, exponent in other:
        powers[name] = powers.get(name, 0) + exponent
    return tuple(sorted(powers.items()))


def given_values(values: Mapping[Any, Any] | None, named: Mapping[str, Any]) -> dict[str, Any]:
    """Merge the dictionary and the keywords of a call to `subs`, and refuse a name that is in both."""
    if not isinstance(values, Mapping | None):
        raise InputError('subs takes keywords or a dictionary, as in subs(t=2) or subs({"t": 2})')
    given = {str(name): value for name, value in (values or {}).items()}
    if twice := given.keys() & named.keys():
        raise InputError(f"{min(twice)[:40]} is given twice", "drop one")
    return given | dict(named)


def collect(terms: Iterable[tuple[Monomial, Number]], parameters: tuple[str, ...] = ()) -> Value:
    """Return the sum of the terms, in the one canonical form."""
    sums: dict[Monomial, Number] = {}
    for monomial, coefficient in terms:
        sums[monomial] = sums.get(monomial, 0) + coefficient
    kept = [(monomial, plain(c.numerator, c.denominator)) for monomial, c in sums.items() if c]
    if all(not monomial for monomial, _ in kept):
        return kept[0][1] if kept else 0
    kept.sort(key=lambda term: (sum(e for _, e in term[0]), [(name, -e) for name, e in term[0]]))
    return Polynomial(tuple(kept), parameters)


def terms_of(value: Value) -> tuple[tuple[Monomial, Number], ...]:
    if isinstance(value, Polynomial):
        return value.terms
    return (((), value),) if value else ()


def names_in(values: Iterable[Value]) -> tuple[str, ...]:
    return tuple(sorted({name for v in values for monomial, _ in terms_of(v) for name, _ in monomial}))


def parameters_of(values: Sequence[Value]) -> tuple[str, ...]:
    """Return the names in the values, and the other parameters of the array that they came from."""
    known = {name for value in values if isinstance(value, Polynomial) for name in value._parameters}
    return tuple(sorted(known.union(names_in(values))))


def numbers_only(values: Iterable[Value]) -> list[Number]:
    numbers = []
    for value in values:
        if isinstance(value, Polynomial):
            raise InputError("this takes numbers, and no parameters", give_values(names_in([value])))
        numbers.append(value)
    return numbers


def negated(value: Value) -> Value:
    return collect(((monomial, -c) for monomial, c in terms_of(value)), parameters_of([value]))


def value_text(value: Value) -> str:
    return str(value) if isinstance(value, Polynomial) else number_text(value)


def _term_text(monomial: Monomial, coefficient: Number) -> str:
    powers = [name if e == 1 else f"{name}^{e}" for name, e in monomial]
    size = [] if powers and coefficient in (1, -1) else [number_text(coefficient).lstrip("-")]
    sign = "-" if coefficient < 0 else ""
    return sign + "*".join(size + powers)


def signed_sum(parts: Iterable[str]) -> str:
    pieces = [f" - {part[1:]}" if part[0] == "-" else f" + {part}" for part in parts if part]
    text = "".join(pieces)
    return "0" if not text else text[3:] if text[1] == "+" else f"-{text[3:]}"


def reduce_modulo(value: Value, modulus: int) -> Value:
    if isinstance(value, int):
        return integer(value % modulus)
    if any(gcd(c.denominator, modulus) != 1 for _, c in terms_of(value)):
        raise InputError(
            "a term is a fraction whose denominator has no inverse", "choose a modulus coprime to it"
        )
    residues = ((m, c.numerator * pow(c.denominator, -1, modulus) % modulus) for m, c in terms_of(value))
    return collect(residues, parameters_of([value]))
