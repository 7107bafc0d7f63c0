"""A question as a sum of parts, each of which one machine can add up.

The summand is expanded as a polynomial. Its symbols are entries near k, k itself, parameters, *bounds* such as
[k < 2^n], and *atoms* such as [a(k) mod 3 = 1], which take few values. Its coefficients are sequences in n. So

    sum((k - 2^n) * a(k)^2, a(k) mod 2 = 1)

has the parts k * a(k)^2 and -2^n * a(k)^2, each times the one atom.
"""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import reduce
from math import gcd, lcm
from typing import Any, TypeAlias

from flint import fmpq

from ...model.numbers import Number, from_flint
from ...model.sequence import CFinite
from ...model.tree import COMPARISONS, CONNECTIVES, FUNCTIONS, Expr, Setting, compiled, of_sequence, quantity
from .parts import Bound, Needs, Part, Unsupported

_MOST_TERMS = 5000
_ZERO, _ONE = CFinite.constant(0), CFinite.constant(1)


def resolved(expr: Expr, sequence: Callable[[CFinite], CFinite], zero: bool = False) -> Expr:
    """With other sequences, and 0 for each entry if `zero`. What no longer varies is evaluated."""
    if expr.op == "sequence":
        return of_sequence(sequence(expr.value))
    if expr.op == "entry" and zero:
        return Expr("number", value=0)
    if expr.op in CONNECTIVES:
        return _connected(expr.op, (resolved(operand, sequence, zero) for operand in expr.operands))
    expr = expr._replace(operands=tuple(resolved(operand, sequence, zero) for operand in expr.operands))
    if expr.op == "product" and Expr("number", value=0) in expr.operands:
        return Expr("number", value=0)
    if expr.op == "entry" or {operand.op for operand in expr.operands} != {"number"}:
        return expr
    return Expr("number", value=from_flint(fmpq(compiled(expr, Setting(len))(()))))


def _connected(op: str, conditions: Iterable[Expr]) -> Expr:
    """Without the conditions that are known. Those after one that decides are not looked at."""
    deciding, open_ = int(op == "or"), []
    for condition in conditions:
        if condition.op != "number":
            open_.append(condition)
        elif condition.value == deciding:
            return condition
    return Expr(op, tuple(open_)) if open_ else Expr("number", value=1 - deciding)


_Monomial: TypeAlias = tuple[tuple[int, int], ...]  # the numbers of symbols, with their powers
_Polynomial: TypeAlias = dict[_Monomial, CFinite]


class Expander:
    """`positive` says that no entry is negative."""

    def __init__(self, dimension: int, positive: bool = False) -> None:
        self.dimension, self.positive = dimension, positive
        self.numbers: dict[tuple[str, Any], int] = {}
        self.symbols: list[tuple[str, Any]] = []
        self.needs: dict[Expr, Needs] = {}

    def symbol(self, kind: str, value: Any) -> _Polynomial:
        if self.numbers.setdefault((kind, value), len(self.symbols)) == len(self.symbols):
            self.symbols.append((kind, value))
        return {((self.numbers[kind, value], 1),): _ONE}

    def plus(self, *polynomials: _Polynomial) -> _Polynomial:
        total: _Polynomial = {}
        for monomial, c in (term for polynomial in polynomials for term in polynomial.items()):
            total[monomial] = total.get(monomial, _ZERO) + c
        return {monomial: c for monomial, c in total.items() if c.order}

    def times(self, a: _Polynomial, b: _Polynomial) -> _Polynomial:
        if len(a) * len(b) > 10 * _MOST_TERMS:
            raise Unsupported(f"the question expands to more than {_MOST_TERMS:,} terms")
        products = []
        for first, c in a.items():
            for second, d in b.items():
                powers = dict(first)
                for symbol, power in second:
                    powers[symbol] = (
                        1 if self.symbols[symbol][0] == "bound" else powers.get(symbol, 0) + power
                    )
                products.append({tuple(sorted(powers.items())): c * d})
        return self.plus(*products)

    def scaled(self, polynomial: _Polynomial, factor: Number, shift: Number = 0) -> _Polynomial:
        terms = {monomial: c.scaled(factor) for monomial, c in polynomial.items()}
        return self.plus(terms, {(): CFinite.constant(shift)})

    def expand(self, expr: Expr) -> _Polynomial:
        op, operands = expr.op, expr.operands
        if op in ("number", "sequence"):
            return self.plus({(): CFinite.constant(expr.value) if op == "number" else expr.value})
        if op in ("place", "parameter"):
            return self.symbol(op, expr.value)
        parts = list(map(self.expand, operands))
        last = operands[-1].value if operands[-1].op == "number" else None
        if op == "entry":
            return self.symbol(op, tuple(self.shift(axis, part) for axis, part in enumerate(parts)))
        if op in ("sum", "product"):
            return self.plus(*parts) if op == "sum" else reduce(self.times, parts)
        if op == "negative":
            return self.scaled(parts[0], -1)
        if op in CONNECTIVES:
            return (
                self.all_of(parts)
                if op == "and"
                else self.negated(self.all_of(list(map(self.negated, parts))))
            )
        if op in ("power", "binomial") and isinstance(last, int) and 0 <= last <= 1000:
            factors = (self.scaled(parts[0], Fraction(1, j + 1), Fraction(-j, j + 1)) for j in range(last))
            return reduce(self.times, [parts[0]] * last if op == "power" else factors, {(): _ONE})
        if op == "mod" and last is not None:
            FUNCTIONS[op](0, quantity(last))  # it refuses a modulus that is none
            return self.periodic(lambda inner: Expr(op, (inner, operands[1])), parts[0], last)
        if op == "power" and operands[0] == Expr("number", value=-1):
            return self.periodic(lambda inner: Expr(op, (operands[0], inner)), parts[1], 2, "whole")
        if op in (*COMPARISONS, "abs", "sign", "min", "max"):
            return self.ordered(op, parts[0], parts[1] if len(parts) > 1 else {})
        needs = Needs(flags={"scaled"})
        for part in parts:
            needs.add(self.inner_needs(part, f"{op} is taken of something other than entries and residues"))
            needs.flags |= {"exact"} if self.of_kind(part, "entry") else set()
        return self.atom(expr._replace(operands=tuple(map(self.expr, parts))), needs)

    def is_made_of_atoms(self, *conditions: _Polynomial) -> bool:
        kinds = {self.symbols[symbol][0] for own in conditions for monomial in own for symbol, _ in monomial}
        return kinds == {"atom"}

    def negated(self, condition: _Polynomial) -> _Polynomial:
        """One atom if it can be, since 1 - atom would leave a term without the condition's guard."""
        if not self.is_made_of_atoms(condition):
            return self.scaled(condition, -1, 1)
        return self.atom(Expr("=", (self.expr(condition), Expr("number", value=0))), self.needs_of(condition))

    def all_of(self, conditions: Sequence[_Polynomial]) -> _Polynomial:
        """One atom if it can be, which tests them from the left."""
        if not self.is_made_of_atoms(*conditions):
            return reduce(self.times, conditions)
        needs = reduce(Needs.add, map(self.needs_of, conditions))
        return self.atom(Expr("and", tuple(map(self.expr, conditions))), needs)

    def shift(self, axis: int, index: _Polynomial) -> int:
        rest = self.plus(index, self.scaled(self.symbol("place", axis), -1))
        constant = rest.get((), _ZERO)
        if set(rest) - {()} or not constant.is_constant() or not constant.is_integral():
            raise Unsupported("an entry's index is not k plus a constant")
        return int(constant.first)

    def ordered(self, op: str, left: _Polynomial, right: _Polynomial) -> _Polynomial:
        """A comparison, or a function that is made of comparisons."""
        difference = self.plus(left, self.scaled(right, -1))
        if op == "<" and (bound := self.linear(self.scaled(difference, -1), False)):
            return self.symbol("bound", bound._replace(offset=bound.offset - _ONE))
        if op in ("=", ">="):
            return self.test(difference, op == "=")
        if op in ("!=", "<"):
            return self.negated(self.test(difference, op == "!="))
        if op in ("<=", ">"):
            return self.ordered({"<=": ">=", ">": "<"}[op], right, left)
        if op == "sign":
            return self.plus(self.ordered(">", left, {}), self.scaled(self.ordered("<", left, {}), -1))
        excess = self.times(self.test(difference, False), difference)  # its positive part
        if op == "abs":
            return self.plus(self.scaled(excess, 2), self.scaled(left, -1))
        return self.plus(right, excess) if op == "max" else self.plus(left, self.scaled(excess, -1))

    def linear(self, polynomial: _Polynomial, equal: bool) -> Bound | None:
        """The test as a bound, if it is linear in k and not constant."""
        places = [next(iter(self.symbol("place", axis))) for axis in range(self.dimension)]
        slopes, offset = [polynomial.get(place, _ZERO) for place in places], polynomial.get((), _ZERO)
        if set(polynomial) - {(), *places} or not all(slope.is_constant() for slope in slopes):
            return None
        unit = _denominator(polynomial.values())
        direction = tuple(int(slope.first * unit) for slope in slopes)
        return (
            Bound(direction, offset.scaled(unit), equal)
            if any(direction) or not offset.is_constant()
            else None
        )

    def bound(self, condition: Expr) -> list[Bound]:
        """The condition as one bound, if it is one."""
        polynomial = self.expand(condition)
        bounds = self.of_kind(polynomial, "bound")
        return bounds if len(bounds) == 1 and polynomial == self.symbol("bound", bounds[0]) else []

    def test(self, polynomial: _Polynomial, equal: bool) -> _Polynomial:
        """[it is 0], or [it is at least 0]."""
        constant, varying = polynomial.get((), _ZERO), {m: c for m, c in polynomial.items() if m}
        if not varying and constant.is_constant():
            return self.scaled({}, 1, int(constant.first == 0 if equal else constant.first >= 0))
        if bound := self.linear(polynomial, equal):
            return self.symbol("bound", bound)
        needs = self.inner_needs(polynomial, "a comparison mixes k or n with entries, or is not linear in k")
        if self.of_kind(polynomial, "entry"):
            sizes = [c.first for c in varying.values()]
            degrees = {sum(power for _, power in monomial) for monomial in polynomial}
            plain = not self.of_kind(polynomial, "atom")
            monotone = plain and (min(sizes) > 0 or max(sizes) < 0)
            if self.positive and monotone and not equal and min(*sizes, constant.first) >= 0:
                return {(): _ONE}
            flags = {"ordered": not equal, "exact": not monotone, "scaled": not plain or len(degrees) > 1}
            height = max(abs(Fraction(constant.first) / size) for size in sizes)
            needs.add(
                Needs(height=height, degree=max(degrees), flags={name for name in flags if flags[name]})
            )
        return self.atom(
            Expr("=" if equal else ">=", (self.expr(polynomial), Expr("number", value=0))), needs
        )

    def periodic(
        self, outer: Callable[[Expr], Expr], inner: _Polynomial, period: int, *flags: str
    ) -> _Polynomial:
        """A function with this period, of a polynomial."""
        modulus = period * _denominator(inner.values())
        needs = self.inner_needs(inner, "a residue is taken of a parameter or of a comparison with k", True)
        needs.sequences |= {c.scaled(_denominator([c])) for c in inner.values() if not c.is_constant()}
        if self.of_kind(inner, "entry"):
            needs.add(Needs(period=modulus, flags=set(flags)))
        if self.of_kind(inner, "place") or needs.sequences:
            needs.add(Needs(modulus=modulus))
        expr, quotients = (
            self.expr(inner),
            [atom for atom in self.of_kind(inner, "atom") if not _is_whole(atom)],
        )
        reduced = self.of_kind(inner, "entry") + self.of_kind(inner, "place")
        if quotients and (reduced or not all(c.is_constant() for c in inner.values())):
            # Unless they have residues, the period is longer than is followed: k/2 mod 2 needs k modulo 4.
            residues = (Expr("mod", (atom, Expr("number", value=period))) for atom in quotients)
            expr = Expr("provided", (expr, *residues))
        return self.atom(outer(expr), needs)

    def of_kind(self, polynomial: _Polynomial, kind: str) -> list[Any]:
        symbols = (self.symbols[symbol] for monomial in polynomial for symbol, _ in monomial)
        return [value for own, value in symbols if own == kind]

    def inner_needs(self, polynomial: _Polynomial, refusal: str, periodic: bool = False) -> Needs:
        varies = self.of_kind(polynomial, "place") or not all(c.is_constant() for c in polynomial.values())
        if (
            self.of_kind(polynomial, "bound")
            or self.of_kind(polynomial, "parameter")
            or (varies and not periodic)
        ):
            raise Unsupported(refusal)
        return self.needs_of(polynomial)

    def needs_of(self, polynomial: _Polynomial) -> Needs:
        own = Needs(set(self.of_kind(polynomial, "entry")))
        return reduce(Needs.add, map(self.needs.__getitem__, self.of_kind(polynomial, "atom")), own)

    def atom(self, expr: Expr, needs: Needs) -> _Polynomial:
        self.needs[expr] = needs
        return self.symbol("atom", expr)

    def factor(self, symbol: int, power: int) -> Expr:
        kind, value = self.symbols[symbol]
        base: Expr = value if kind == "atom" else Expr(kind, value=value)
        if kind == "entry":
            shifted = (
                Expr("sum", (Expr("place", value=j), Expr("number", value=d))) for j, d in enumerate(value)
            )
            base = Expr(kind, tuple(shifted))
        return base if power == 1 else Expr("power", (base, Expr("number", value=power)))

    def expr(self, polynomial: _Polynomial) -> Expr:
        """The polynomial as an expression in which every sequence is one of integers."""
        terms = [Expr("number", value=0)] * 2
        for monomial, c in polynomial.items():
            unit = _denominator([c])
            factors = (self.factor(*pair) for pair in monomial)
            terms.append(
                Expr(
                    "product",
                    (Expr("number", value=Fraction(1, unit)), of_sequence(c.scaled(unit)), *factors),
                )
            )
        return Expr("sum", tuple(terms))

    def parts(self, factors: Iterable[Expr]) -> list[Part]:
        """Of the product of the factors. Those after one that is 0 are not looked at."""
        summand: _Polynomial = {(): _ONE}
        for factor in factors:
            if not (summand := self.times(summand, self.expand(factor))):
                break
        parts: dict[tuple[Any, ...], Part] = {}
        for monomial, c in summand.items():
            powers = {self.symbols[symbol]: power for symbol, power in monomial}
            content = Fraction(gcd(*(int(v * _denominator([c])) for v in c.initial)), _denominator([c]))
            content *= 1 if next(filter(None, c.initial)) > 0 else -1
            key = (
                tuple(
                    sorted(d for (kind, d), power in powers.items() if kind == "entry" for _ in range(power))
                ),
                tuple(self.of_kind({monomial: c}, "bound")),
                tuple(powers.get(("place", axis), 0) for axis in range(self.dimension)),
                c.scaled(1 / content),
            )
            part = parts.setdefault(key, Part(*key, [], Needs()))
            others = [pair for pair in monomial if self.symbols[pair[0]][0] in ("atom", "parameter")]
            others.sort(key=lambda pair: self.factor(pair[0], 1).op not in (*COMPARISONS, *CONNECTIVES))
            part.terms.append([Expr("number", value=content), *(self.factor(*pair) for pair in others)])
            reduce(Needs.add, map(self.needs.__getitem__, self.of_kind({monomial: c}, "atom")), part.needs)
        return list(parts.values())


def _is_whole(atom: Expr) -> bool:
    """Whether its values are known to be integers."""
    is_sign = atom.op == "power" and atom.operands[0] == Expr("number", value=-1)
    return is_sign or atom.op in (*COMPARISONS, *CONNECTIVES, "mod", "floor", "gcd")


def _denominator(sequences: Iterable[CFinite]) -> int:
    """The least number that makes them sequences of integers."""
    result = 1
    for sequence in sequences:
        if any(c.denominator != 1 for c in sequence.recurrence):
            raise Unsupported("a sequence in the question has denominators that grow")
        result = lcm(result, *(value.denominator for value in sequence.initial))
    return result
