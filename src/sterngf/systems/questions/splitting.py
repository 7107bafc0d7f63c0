"""A question's polynomial as a sum of parts, each of which one automaton can add up.

Monomials go into one part if they differ only in their atoms, their parameters and a number. So
sum((k - 2^n) * a(k)^2, a(k) mod 2 = 1) has the parts k * a(k)^2 and 2^n * a(k)^2, each times the one atom:

>>> from sterngf.answers.study import Study
>>> question = Study.of("1 + x^(2^i)").question("sum((k - 2^n) * a(k)^2, a(k) mod 2 = 1)")
>>> [(len(part.copies), part.powers, part.weight.values(3)) for part in split(Expander(1), question.parts)]
[(2, (1,), [1, 1, 1]), (2, (0,), [1, 2, 4])]
"""

from collections.abc import Iterable
from fractions import Fraction
from math import gcd
from typing import Any

from ...model.sequence import CFinite
from ...model.tree import COMPARISONS, CONNECTIVES, Expr
from .algebra import ONE, Expansion, Powers, Symbol, SymbolKind, denominator
from .expansion import Expander
from .parts import Needs, Part


def split(expander: Expander, factors: Iterable[Expr]) -> list[Part]:
    """Return the parts of the product of the factors. Those after one that is 0 are not looked at."""
    summand: Expansion = {(): ONE}
    for factor in factors:
        if not (summand := expander.times(summand, expander.expand(factor))):
            break
    parts: dict[tuple[Any, ...], Part] = {}
    for monomial, c in summand.items():
        powers = {expander.symbols[number]: power for number, power in monomial}
        entries = {symbol.value: power for symbol, power in powers.items() if symbol.kind is SymbolKind.ENTRY}
        copies = tuple(sorted(shift for shift, power in entries.items() for _ in range(power)))
        bounds = tuple(expander.of_kind([monomial], SymbolKind.BOUND))
        powers_of_k = tuple(
            powers.get(Symbol(SymbolKind.PLACE, axis), 0) for axis in range(expander.dimension)
        )
        content = _content(c)
        key = copies, bounds, powers_of_k, c.scaled(1 / content)
        part = parts.setdefault(key, Part(*key, [], Needs()))
        part.terms.append([Expr("number", value=content), *_other_factors(expander, monomial)])
        for atom in expander.of_kind([monomial], SymbolKind.ATOM):
            part.needs.add(expander.needs[atom])
    return list(parts.values())


def _content(sequence: CFinite) -> Fraction:
    """Return the number over which the sequence has coprime integers for its first terms, and starts upwards."""
    unit = denominator([sequence])
    size = Fraction(gcd(*(int(value * unit) for value in sequence.initial)), unit)
    return size if next(filter(None, sequence.initial)) > 0 else -size


def _other_factors(expander: Expander, monomial: Powers) -> list[Expr]:
    """Return the atoms and the parameters. Conditions come first, so that they guard the rest."""
    pairs = [
        pair for pair in monomial if expander.symbols[pair[0]].kind in (SymbolKind.ATOM, SymbolKind.PARAMETER)
    ]
    pairs.sort(key=lambda pair: expander.power_as_expr(pair[0], 1).op not in (*COMPARISONS, *CONNECTIVES))
    return [expander.power_as_expr(*pair) for pair in pairs]
