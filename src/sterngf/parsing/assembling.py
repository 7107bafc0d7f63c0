"""The tree of a factor that may depend on the index in any way, to a general product.

Each part of a coefficient that depends on the index, such as (-1)^i, is first taken for one more parameter. If the
factor then expands to a fixed sum of terms, its coefficients are sequences, and it is regular if those are periodic.
Any other factor is expanded anew for each value of the index.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache, reduce
from math import lcm
from typing import Any, NamedTuple, TypeAlias

from flint import fmpq

from ..errors import InputError, Undefined
from ..model.numbers import Number, from_flint, to_flint
from ..model.product import Convergence, Exponent, Factor, FactorTerm, Irregular, Product, at
from ..model.ring import Ring, Scalar
from ..model.sequence import CFinite, common_polynomial
from ..model.sparse import gather
from ..sequences.eventually import Unproved, is_proved_nonnegative, nonzero_from, positive_from
from .division import Quotients
from .exponents import Exponents
from .factors import Terms
from .grammar import Node
from .letters import Letters
from .obstacles import Cause, Obstructed
from .ranges import plus

_MOST_PERIOD = 1000
_TRIED_LEVELS = 4  # at which an irregular factor must be a polynomial, before it is accepted

_Coefficient: TypeAlias = dict[tuple[int, ...], CFinite]  # by the powers of the parameters
_Sum: TypeAlias = dict[Exponent, _Coefficient]
_Pieces: TypeAlias = Callable[[int], list[Factor]]


class _Shape(NamedTuple):
    """A series: its constant term, or None if that varies; and exponents, one of which each other term reaches."""

    constant: Number | None
    lowest: frozenset[Exponent]


def cleared(terms: dict[Any, dict[tuple[int, ...], Any]], ring: Ring) -> tuple[dict[Any, Scalar], int]:
    """Coefficients with rational numbers in them, as scalars over a common denominator."""
    scale = 1
    for denominator in {int(c.denominator) for polynomial in terms.values() for c in polynomial.values()}:
        scale = lcm(scale, denominator)
        if scale.bit_length() * len(terms) > 1 << 28 or scale.bit_length() > 1 << 20:
            raise InputError("the coefficients' common denominator is too large; use simpler fractions")
    return {
        key: ring.scalar({powers: int((c * scale).numerator) for powers, c in polynomial.items()})
        for key, polynomial in terms.items()
    }, scale


@dataclass
class FactorReader:
    exponents: Exponents
    letters: Letters

    def __post_init__(self) -> None:
        self.ring, self.source = Ring(self.letters.parameters), self.exponents.source
        self.irregular = 0  # of an infinite product: the level below which a shape may not hold
        self.zero = (CFinite.constant(0),) * len(self.letters.variables)

    def _expander(self, extra: tuple[str, ...] = ()) -> Quotients:
        return Quotients(self.exponents, self.letters.variables, (*self.letters.parameters, *extra))

    def fixed_sum(self, tree: Node) -> _Sum:
        """Raises Obstructed if the factor is none."""
        sequences: dict[CFinite, str] = {}

        def lifted(node: Node) -> Node:
            names = {part.text for part in node.walk() if part.kind == "name"}
            if self.letters.running not in names:
                return node
            if len(names) == 1:
                try:
                    sequence = self.exponents.evaluate(node)
                except InputError as error:
                    raise Obstructed(str(error)) from None
                return Node("name", node.position, text=sequences.setdefault(sequence, f"_{len(sequences)}"))
            count = {"power": 1, "call": 0}.get(node.kind, len(node.children))
            return node._replace(children=(*map(lifted, node.children[:count]), *node.children[count:]))

        tree, count = lifted(tree), len(self.letters.parameters)
        expander, result = self._expander(tuple(sequences.values())), {}
        for key, polynomial in expander.polynomial(tree).items():
            coefficient: _Coefficient = {}
            for powers, c in polynomial.terms():
                parts = [
                    sequence for sequence, e in zip(sequences, powers[count:], strict=True) for _ in range(e)
                ]
                value = reduce(
                    lambda a, b: self.exponents.multiply(tree, a, b), parts, CFinite.constant(from_flint(c))
                )
                own = tuple(map(int, powers[:count]))
                coefficient[own] = coefficient[own] + value if own in coefficient else value
            if any(value.order for value in coefficient.values()):
                result[expander.sequences(key)] = {
                    own: value for own, value in coefficient.items() if value.order
                }
        if sequences and expander.divisors:  # they may vanish for some index, which is checked level by level
            raise Obstructed("")
        return result

    def product(self, tree: Node, prefactor: Factor, infinite: bool) -> Product:
        bare = Product(len(self.zero), self.ring, prefactor)
        if infinite:
            self._note_divisors(tree)
            shape = self._shape(tree)
            if shape.constant != 1 or any(min(place) < 0 for place in prefactor.terms):
                raise InputError(
                    "the infinite product is no power series: each factor must be 1 plus terms whose exponents grow, "
                    "and no exponent may be negative"
                )
            bare = replace(
                bare, convergence=Convergence(tuple(shape.lowest), self._split(tree), self.irregular)
            )
        try:
            terms = self.fixed_sum(tree)
        except Obstructed as first:
            pieces = bare.convergence.powers if bare.convergence else self._anew(tree)
            for level in range(_TRIED_LEVELS):
                try:
                    pieces(level)
                except InputError as error:
                    plainer = first.obstacle.cause is Cause.REMAINDER and not (level or infinite)
                    raise (
                        first if plainer or first.obstacle.cause is Cause.VANISHING_DIVISOR else error
                    ) from None
            if first.obstacle.cause is Cause.VANISHING_DIVISOR:
                if infinite:
                    raise
                return replace(bare, irregular=Irregular(pieces, str(first), first.obstacle.level))
            if first.obstacle.cause is Cause.UNPROVED_DIVISOR:
                return replace(bare, irregular=Irregular(pieces, str(first)))
            hint = ". If a second letter is meant as a variable, name it with --vars" * bool(self.ring.names)
            return replace(
                bare,
                irregular=Irregular(pieces, f"the factor is not one fixed sum of terms for every i{hint}"),
            )
        if (period := _period(terms)) is None:
            return replace(
                bare,
                irregular=Irregular(self._by_level(terms), "a coefficient depends on i, and is not periodic"),
            )
        values = {(e, m): {own: c.at(m) for own, c in terms[e].items()} for e in terms for m in range(period)}
        scalars, scale = cleared(values, self.ring)
        regular = tuple(FactorTerm(e, tuple(scalars[e, m] for m in range(period))) for e in terms)
        return replace(bare, terms=regular or (FactorTerm(self.zero, (0,)),), scale=scale)

    def _by_level(self, terms: _Sum) -> _Pieces:
        def pieces(level: int) -> list[Factor]:
            scalars, scale = cleared(
                {e: {own: c.at(level) for own, c in terms[e].items()} for e in terms}, self.ring
            )
            return [Factor(gather((at(exponent, level), c) for exponent, c in scalars.items()), scale)]

        if self.ring.names or not all(
            c.is_integral() for coefficient in terms.values() for c in coefficient.values()
        ):
            return pieces
        plain = [(exponent, coefficient[()]) for exponent, coefficient in terms.items()]
        return lambda level: [Factor(gather([(at(exponent, level), c.at(level)) for exponent, c in plain]))]

    def concrete(self, terms: Terms, expander: Quotients, power: int = 1) -> Factor:
        places = {
            at(expander.sequences(key), 0) if not isinstance(key, int) else (key,) * len(self.zero): dict(
                c.terms()
            )
            for key, c in terms.items()
        }
        return Factor(*cleared(places, self.ring), power)

    def _anew(self, tree: Node, series: bool = False) -> _Pieces:
        """As a `series`, a quotient need not be a polynomial."""

        @cache
        def pieces(level: int) -> list[Factor]:
            index, exponents = (
                self.exponents.start + level,
                Exponents(self.source, self.exponents.definitions),
            )
            fixed = tree.substituted(self.letters.running or "", plus(Node("number", 0, text="0"), index))
            expander = Quotients(exponents, self.letters.variables, self.letters.parameters)
            try:
                if not series:
                    return [self.concrete(expander.polynomial(fixed), expander)]
                top, bottom = expander.fraction(fixed)
            except InputError as error:
                place = f"at {self.letters.running} = {index}, " * bool(self.letters.running)
                raise Undefined(place + str(error)) from None
            if 0 not in bottom or not bottom[0].is_constant():
                raise Undefined(
                    f"at {self.letters.running} = {index}, the factor is no power series; raise the start"
                )
            sides = ({key: c / bottom[0] for key, c in side.items()} for side in (top, bottom))
            return [self.concrete(side, expander, power) for side, power in zip(sides, (1, -1), strict=True)]

        return pieces

    def _powers(self, tree: Node, power: CFinite) -> Iterator[tuple[Node, CFinite]]:
        """The factor as a product of powers of series that start with 1."""
        if tree.kind in ("product", "inverse", "power"):
            bases = tree.children if tree.kind == "product" else tree.children[:1]
            if all(self._shape(base).constant == 1 for base in bases):
                own = (
                    self._expander().exponent(tree)
                    if tree.kind == "power"
                    else CFinite.constant(1 if tree.kind == "product" else -1)
                )
                for base in bases:
                    yield from self._powers(base, self.exponents.multiply(tree, power, own))
                return
        yield tree, power

    def _split(self, tree: Node) -> _Pieces:
        parts = []
        for base, power in self._powers(tree, CFinite.constant(1)):
            try:
                parts.append((self._by_level(self.fixed_sum(base)), power))
            except Obstructed:
                parts.append((self._anew(base, series=True), power))

        def error(level: int, cause: str) -> Undefined:
            place = f"{self.letters.running} = {self.exponents.start + level}"
            return Undefined(f"at {place}, the factor {cause}; raise the start past it")

        def pieces(level: int) -> list[Factor]:
            found = [
                Factor(terms, scale, own * int(power.at(level)))
                for part, power in parts
                for terms, scale, own in part(level)
            ]
            for terms, _, power in found:
                constant = terms.get((0,) * len(self.zero), 0)
                if level < self.irregular and any(min(exponent) < 0 for exponent in terms):
                    raise error(level, "is no power series")
                if power < 0 and (not constant or any(self.ring.degrees(constant))):
                    raise error(level, f"divides by {'a parameter' if constant else 0}")
            return [
                piece
                for piece in found
                if piece.power and piece.terms != {(0,) * len(self.zero): piece.scale}
            ]

        return pieces

    def _shape(self, tree: Node) -> _Shape:
        if not any(tree.letter(variable) for variable in self.letters.variables):
            try:
                self.fixed_sum(tree)
            except Obstructed:
                return _Shape(None, frozenset())
        try:
            terms = self.fixed_sum(tree)
        except Obstructed:
            return self._combined(
                tree, [self._shape(child) for child in tree.children[: 1 if tree.kind == "power" else None]]
            )
        constant = terms.pop(self.zero, {})
        known = all(not any(powers) and c.is_constant() for powers, c in constant.items())
        return _Shape(sum(c.first for c in constant.values()) if known else None, frozenset(terms))

    def _combined(self, tree: Node, shapes: list[_Shape]) -> _Shape:
        constants, (first, lowest) = [shape.constant for shape in shapes], shapes[0]
        if tree.kind in ("sum", "negative"):
            total = (
                None
                if None in constants
                else sum(filter(None, constants)) * (1 if tree.kind == "sum" else -1)
            )
            return _Shape(total, lowest.union(*(shape.lowest for shape in shapes)))
        if tree.kind == "product":
            return reduce(_times, shapes)
        if tree.kind == "power" and first == 0 and len(lowest) == 1:
            power = self._expander().exponent(tree)
            if not is_proved_nonnegative(power) and not self._is_one_term(tree.children[0]):
                raise self._unproved(tree)  # a negative power turns a lower bound into an upper one
            return _Shape(
                0, frozenset(tuple(self.exponents.multiply(tree, e, power) for e in own) for own in lowest)
            )
        if tree.kind in ("power", "inverse") and first:
            power = self._expander().exponent(tree) if tree.kind == "power" else CFinite.constant(-1)
            divides = not is_proved_nonnegative(power)
            if not all(map(_is_nonnegative, lowest)):  # as in (1 + 1/x)^i, which starts at x^(-i)
                if divides or len(self.zero) > 1:
                    raise self._unproved(tree)
                lowest |= {(self.exponents.multiply(tree, e, power),) for (e,) in lowest}
            elif divides:
                self._note_constant_term(tree, lowest)
            inverse = from_flint(1 / fmpq(to_flint(first))) if tree.kind == "inverse" else None
            return _Shape(1 if first == 1 else inverse, lowest)
        raise self._unproved(tree)

    def _is_one_term(self, tree: Node) -> bool:
        try:
            return len(self.fixed_sum(tree)) == 1
        except Obstructed:
            return False

    def _note_divisors(self, tree: Node) -> None:
        """Those without a variable. One that is not proved non-zero is checked in each factor that is used."""
        for node in tree.walk():
            if node.kind == "inverse" or (node.kind == "power" and node.children[1].kind != "number"):
                with suppress(InputError, Unproved):
                    level = nonzero_from(self.exponents.evaluate(node.children[0]))
                    self.irregular = max(self.irregular, level)

    def _note_constant_term(self, tree: Node, lowest: frozenset[Exponent]) -> None:
        """Of a divisor. Where another exponent is 0 it may cancel, and the quotient then starts lower."""
        try:
            levels = [positive_from(reduce(CFinite.__add__, exponent)) for exponent in lowest]
        except Unproved:
            raise self._unproved(tree) from None
        self.irregular = max([self.irregular, *levels])

    def _unproved(self, tree: Node) -> InputError:
        message = "the infinite product is not proved to converge; write this as 1 + ..., without negative exponents"
        return self.source.error(tree.position, message)


def _is_nonnegative(exponent: Exponent) -> bool:
    return all(map(is_proved_nonnegative, exponent))


def _times(a: _Shape, b: _Shape) -> _Shape:
    """A sum of two exponents is left out where one of them is kept, and the other is never negative."""
    ours, theirs = (a.lowest if b.constant != 0 else set()), (b.lowest if a.constant != 0 else set())
    sums = (
        tuple(map(CFinite.__add__, e, f))
        for e in a.lowest
        for f in b.lowest
        if not (ours and _is_nonnegative(f)) and not (theirs and _is_nonnegative(e))
    )
    lowest = frozenset([*ours, *theirs, *sums])
    known = a.constant is not None and b.constant is not None
    return _Shape(
        0 if 0 in (a.constant, b.constant) else (a.constant or 0) * (b.constant or 0) if known else None,
        lowest,
    )


def _period(terms: _Sum) -> int | None:
    """Of all coefficients, if they are periodic."""
    sequences = [c for coefficient in terms.values() for c in coefficient.values()]
    if any(value.denominator != 1 for sequence in sequences for value in sequence.recurrence):
        return None
    if all(sequence.is_constant() for sequence in sequences):
        return 1
    orders = [f.is_cyclotomic() * (count == 1) for f, count in common_polynomial(sequences).factor()[1]]
    return lcm(*orders) if 0 < lcm(*orders) <= _MOST_PERIOD else None
