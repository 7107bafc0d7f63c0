"""A small automaton as the paper derives it by hand: each state as a sum, and its equation.

For the squares in Stern's array, state 1 is sum_k a(n,k) a(n,k - 2^n), with f_1(n) = f_0(n-1) + 2 f_1(n-1). The
offset 2^n is written in the shifts of one sequence, the *impulse*: the solution 0, ..., 0, 1 of the recurrence.
"""

from typing import NamedTuple

from flint import fmpq_mat, fmpz_poly

from ..model.numbers import Number, from_flint
from ..model.polynomial import Value
from ..model.product import Regular
from ..model.window import Window
from ..systems.basis import Lattice, Vector, dot
from ..systems.start import arrangements
from ..systems.states import Automaton


class Sum(NamedTuple):
    """A sum is one state. Each offset is the weights of the impulse's shifts; the first is 0, and the others are
    larger."""

    offsets: list[list[Number]]
    multiplicities: list[int]
    arrangements: int


class Derivation(NamedTuple):
    """It covers the rows period * n + phase, for n from `level` on."""

    window: Window
    period: int
    phase: int
    level: int
    polynomial: fmpz_poly
    impulse: Vector
    states: list[Sum]
    equations: list[list[tuple[int, Value]]]  # for each state: other states, and their weights
    start: list[Value]


def derive(automaton: Automaton, product: Regular, window: Window, period: int, phase: int) -> Derivation:
    lattice, system, value = automaton.lattice, automaton.system, product.ring.value
    impulse = tuple(int(j == lattice.rank - 1) for j in range(lattice.rank))
    far, states = lattice.levels(automaton.level + 40)[-1], []
    for index in range(system.size):
        state = sorted(automaton.state(index), key=lambda pair: dot(pair[0], far))
        offsets = [tuple(x - y for x, y in zip(offset, state[0][0], strict=True)) for offset, _ in state]
        counts = [m for _, m in state]
        states.append(Sum([_weights(lattice, impulse, o) for o in offsets], counts, arrangements(counts)))
    equations: list[list[tuple[int, Value]]] = [[] for _ in states]
    for row, column, entry in sorted(system.entries(), key=lambda entry: entry[:2]):
        equations[row].append((column, value(entry, product.scale ** (window.r * period))))
    denominator = product.denominator(period * automaton.level + phase, window.r)
    start = [value(entry, denominator) for entry in system.start]
    return Derivation(
        window, period, phase, automaton.level, lattice.polynomial, impulse, states, equations, start
    )


def _weights(lattice: Lattice, impulse: Vector, offset: Vector) -> list[Number]:
    if not any(offset):
        return []
    values = lattice.solution(impulse).integers(2 * lattice.rank)
    hankel = fmpq_mat([values[n : n + lattice.rank] for n in range(lattice.rank)])
    weights = hankel.solve(fmpq_mat([[dot(offset, level)] for level in lattice.levels(lattice.rank)]))
    return list(map(from_flint, weights.entries()))
