"""Sums over a power f^n whose entries matter only modulo a prime power p^e, by the digits of n in base p.

Let g = f^(p^(e-1)). Then g(x)^p = g(x^p) modulo p^e. So for N = p*N' + d and any polynomial P,

    P(x) g(x)^N = P(x) g(x)^d * g(x^p)^N'.

Split P g^d by the residues c of its exponents modulo p. The entries at the places k = p*k' + c are then those of
P' g^N' at k', for one of the parts P'. The parts are short, so up to a shift there are finitely many: they are the
states (Ekhad, Sloane and Zeilberger). For Pascal's triangle modulo 2, the state 1 becomes 1 for the digit 0, and 1
twice for the digit 1. So row n has 2^(the number of its ones) odd entries:

>>> from sterngf import Array
>>> Array("1 + x").term("count(a(k) mod 2 = 1)", 2**100 + 7, method="digits")
16
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import product as every
from math import comb, prod
from operator import mul, sub
from typing import NamedTuple, TypeAlias

from ..model.product import Regular
from ..model.sequence import CFinite
from ..model.sparse import plus
from ..model.tree import Place, Quantity, Setting, quantity
from ..rows.reduced import Residues, power_modulo, residues_of, times_modulo, volume_of_power
from ..runtime.budget import Budget
from ..systems.questions.algebra import denominator
from ..systems.questions.parts import Part

_Polynomial: TypeAlias = tuple[tuple[Place, int], ...]  # its terms, sorted
_Key: TypeAlias = tuple[int, int, tuple[int, ...]]  # a state's number, N, and the offsets of the bounds


class _State(NamedTuple):
    """A state sums k'^powers times the part's value over k', where the entries are those of each polynomial times g^N
    at k', and k is stride * k' + residue modulo the period that the part has in k."""

    polynomials: tuple[_Polynomial, ...]
    stride: int
    residue: Place
    powers: Place
    sequences: tuple[int, ...]  # the values of those that stand inside residues


class _Move(NamedTuple):
    state: int
    shift: Place  # k = p*k' + shift
    weight: int


class Powers:
    """This keeps the powers of a product's one factor, modulo prime^exponent."""

    def __init__(self, product: Regular, prime: int, exponent: int) -> None:
        self.prime, self.modulus, self.block = prime, prime**exponent, prime ** (exponent - 1)
        [self.factor] = product.factor(0)
        self.prefactor, self.dimension = residues_of(product.prefactor, self.modulus), product.dimension
        self._known: dict[int, Residues] = {}

    def power(self, exponent: int, budget: Budget) -> Residues:
        if exponent not in self._known:
            volume = volume_of_power(self.factor, exponent)
            budget.spend(volume, volume // 10)
            self._known[exponent] = power_modulo(self.factor, exponent, self.modulus)
        return self._known[exponent]

    def times(self, polynomial: Residues, exponent: int, budget: Budget) -> Residues:
        power = self.power(exponent, budget)
        budget.spend(2 * len(polynomial) * len(power))
        return times_modulo(polynomial, power, self.modulus)

    def entry(self, n: int, place: Place, budget: Budget) -> int:
        """Only one residue class is followed."""
        rest, first = divmod(n, self.block)
        polynomial, prime = self.times(self.prefactor, first, budget), self.prime
        while rest and polynomial:
            rest, digit = divmod(rest, prime)
            whole, residue = self.times(polynomial, digit * self.block, budget), [k % prime for k in place]
            polynomial = {
                tuple([k // prime for k in e]): c
                for e, c in whole.items()
                if [k % prime for k in e] == residue
            }
            place = tuple([k // prime for k in place])
        return polynomial.get(place, 0)


class PartByDigits:
    """This finds what the true entries change in one part of a question, against 0 for every entry."""

    def __init__(self, part: Part, powers: Powers) -> None:
        self.part, self.powers, self.period = part, powers, part.needs.modulus
        self.shifts = sorted({*part.copies, *part.needs.shifts})
        self.sequences = list(part.needs.sequences)
        self.states: list[_State] = []
        self._numbers: dict[_State, int] = {}
        self._moves: dict[tuple[int, int], list[_Move]] = {}  # by the state and the digit
        self._firsts: dict[tuple[int, tuple[int, ...]], int] = {}
        self._ends: dict[int, list[tuple[Place, Quantity]]] = {}

    def values(self, levels: Sequence[int], budget: Budget) -> list[Quantity]:
        """All levels go through their digits together, since they share the higher ones."""
        part, block = self.part, self.powers.block
        firsts = [
            (self._first(n, budget), n // block, tuple([int(b.offset.at(n)) for b in part.bounds]))
            for n in levels
        ]
        layers: list[dict[_Key, list[tuple[_Key, int]]]] = []
        totals: dict[_Key, Quantity] = {}
        waiting = set(firsts)
        while waiting:
            layers.append({key: self._following(key, budget) for key in waiting if key[1]})
            totals.update(
                (key, self._at_the_end(key, budget)) for key in waiting if not key[1] and key not in totals
            )
            waiting = {key for sums in layers[-1].values() for key, _ in sums}
        for layer in reversed(layers):
            for key, sums in layer.items():
                totals[key] = sum([weight * totals[other] for other, weight in sums])
        return [totals[key] * quantity(part.weight.at(n)) for key, n in zip(firsts, levels, strict=True)]

    def _number(self, state: _State, budget: Budget) -> int:
        if state not in self._numbers:
            self._numbers[state] = len(self.states)
            self.states.append(state)
            budget.spend(10, len(self.states))
        return self._numbers[state]

    def _first(self, n: int, budget: Budget) -> int:
        key = n % self.powers.block, tuple([self._reduced(sequence, n) for sequence in self.sequences])
        if key not in self._firsts:
            row = self.powers.times(self.powers.prefactor, key[0], budget)
            moved = (tuple(sorted((tuple(map(sub, e, d)), c) for e, c in row.items())) for d in self.shifts)
            zero = (0,) * self.powers.dimension
            self._firsts[key] = self._number(_State(tuple(moved), 1, zero, self.part.powers, key[1]), budget)
        return self._firsts[key]

    def _reduced(self, sequence: CFinite, n: int) -> int:
        return int(sequence.at(n)) % self.period

    def _following(self, key: _Key, budget: Budget) -> list[tuple[_Key, int]]:
        (number, count, offsets), prime = key, self.powers.prime
        rest, digit = divmod(count, prime)
        if (moves := self._moves.get((number, digit))) is None:
            moves = self._moves[number, digit] = self._split(self.states[number], digit, budget)
        budget.spend(2 + len(moves) * (1 + 3 * len(offsets)))
        if not offsets:
            return [((state, rest, ()), weight) for state, _, weight in moves]
        found = []
        for state, shift, weight in moves:
            moved = [
                o + sum(map(mul, b.direction, shift)) for b, o in zip(self.part.bounds, offsets, strict=True)
            ]
            if not any(
                bound.equal and offset % prime for bound, offset in zip(self.part.bounds, moved, strict=True)
            ):
                found.append(((state, rest, tuple([offset // prime for offset in moved])), weight))
        return found

    def _split(self, state: _State, digit: int, budget: Budget) -> list[_Move]:
        prime, zero = self.powers.prime, (0,) * self.powers.dimension
        classes: dict[Place, list[Residues]] = defaultdict(lambda: [{} for _ in state.polynomials])
        for j, polynomial in enumerate(state.polynomials):
            for e, c in self.powers.times(dict(polynomial), digit * self.powers.block, budget).items():
                classes[tuple([k % prime for k in e])][j][e] = c
        moves = Counter[tuple[int, Place]]()
        for parts in classes.values():
            budget.spend(10 + 3 * sum(map(len, parts)))
            shift = min(e for part in parts for e in part)
            polynomials = tuple(
                tuple(
                    sorted(
                        (tuple([(k - s) // prime for k, s in zip(e, shift, strict=True)]), c)
                        for e, c in part.items()
                    )
                )
                for part in parts
            )
            residue = tuple(k % self.period for k in plus(state.residue, (state.stride * s for s in shift)))
            following = _State(
                polynomials, state.stride * prime % self.period, residue, zero, state.sequences
            )
            for powers in every(
                *(range(power + 1) for power in state.powers)
            ):  # (p*k' + shift)^power, multiplied out
                axes = zip(state.powers, powers, shift, strict=True)
                weight = prod(comb(high, low) * prime**low * s ** (high - low) for high, low, s in axes)
                number = self._number(following._replace(powers=powers), budget)
                moves[number, shift if self.part.bounds else zero] += weight
        return [_Move(number, shift, weight) for (number, shift), weight in moves.items() if weight]

    def _at_the_end(self, key: _Key, budget: Budget) -> Quantity:
        """With N = 0, the entries are the polynomials' own coefficients."""
        number, _, offsets = key
        if number not in self._ends:
            self._ends[number] = self._changes(self.states[number], budget)
        budget.spend(len(self._ends[number]))
        total: Quantity = 0
        for place, change in self._ends[number]:
            excesses = (
                (bound.equal, sum(map(mul, bound.direction, place)) + offset)
                for bound, offset in zip(self.part.bounds, offsets, strict=True)
            )
            if all(excess == 0 if equal else excess >= 0 for equal, excess in excesses):
                total += change
        return total

    def _changes(self, state: _State, budget: Budget) -> list[tuple[Place, Quantity]]:
        rows, found = dict(zip(self.shifts, map(dict, state.polynomials), strict=True)), []
        for place in {e for row in rows.values() for e in row}:
            budget.spend(50)
            k = plus(state.residue, (state.stride * coordinate for coordinate in place))
            entries = {plus(k, shift): row.get(place, 0) for shift, row in rows.items()}
            change = self._value(state, k, entries.__getitem__) - self._value(state, k, lambda _: 0)
            found.append((place, change * prod(map(pow, place, state.powers))))
        return found

    def _value(self, state: _State, k: Place, entry: Callable[[Place], int]) -> Quantity:
        known = dict(zip(self.sequences, state.sequences, strict=True))

        def value_of(sequence: CFinite) -> Quantity:
            unit = denominator([sequence])
            return quantity(Fraction(known[sequence.scaled(unit)], unit))

        # The value is found even beside a residue 0, which must not hide that there is none.
        value = self.part.value(Setting(entry, value_of))(k)
        return prod(entry(plus(k, shift)) for shift in self.part.copies) * value
