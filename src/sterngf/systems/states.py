"""The automaton of one product: its states, their transitions and their start values.

For the squares in Stern's array, a state is two copies of the row at the offset 0 or 2^n:

>>> from sterngf.model.examples import STERN
>>> system = build_automaton(STERN, Window((2,)), Resources()).system
>>> sorted(system.entries()), system.start
([(0, 0, 3), (0, 1, 4), (1, 0, 1), (1, 1, 2)], [1, 0])
"""

from array import array
from dataclasses import replace
from math import comb
from operator import mul
from typing import NamedTuple

from .. import _core
from ..model.product import Regular
from ..model.ring import Scalar
from ..model.sparse import span
from ..model.system import Indices, LinearSystem
from ..model.window import Window
from ..resources import Resources
from ..runtime.limits import memory_cap, require_memory, thread_count
from ..runtime.reporting import report
from .basis import Lattice, Vector, lattice_of
from .levels import choose_start
from .lumping import trim
from .overlaps import closure_error, native_lattice
from .start import States, arrangements, beginning, rescaled

_WORD_BITS, _SHORT_BITS = 63, 200  # beyond the second, the exact power need not be tried
_MONOMIALS_PER_COPY = 8  # a typical entry with parameters has no more
_BITS_PER_HELD_BYTE = 4  # an entry is held twice
_BITS_PER_POWER_BYTE = 16  # the powers of a coefficient have on average half the bits of the highest
_COPIES_PER_BINOMIAL_BYTE = 12

# In bytes
_WORD_ENTRY_BYTES, _SCALED_WORD_ENTRY_BYTES, _OBJECT_ENTRY_BYTES = 36, 64, 250
_POWER_BYTES = 50  # of a coefficient


class Automaton(NamedTuple):
    """The sum over all k is first_terms[n] for n < level, and the system's term n - level from there on."""

    lattice: Lattice
    offsets: list[Vector]
    states: States
    kept: Indices  # the number in `states` of each state of the system
    system: LinearSystem
    first_terms: list[Scalar]

    @property
    def level(self) -> int:
        return len(self.first_terms)

    def state(self, index: int) -> list[tuple[Vector, int]]:
        return [(self.offsets[j], m) for j, m in self.states.pairs(self.kept[index])]


def build_automaton(product: Regular, window: Window, resources: Resources) -> Automaton:
    lattice = lattice_of(product.differences)
    margin = window.width + span(product.sparse_prefactor)
    level, offsets = 0, [(0,) * lattice.rank]
    if window.r > 1:
        level, offsets = choose_start(lattice, margin, window.r, resources)
    states, system = _close_states(product, window, lattice, offsets, resources)
    at_level = lattice.levels(level + 1)[level]
    places = [sum(map(mul, offset, at_level)) for offset in offsets]
    first_terms, start = beginning(product, window, level, states, places, resources)
    output = [1] + [0] * (len(start) - 1)
    system, kept = trim(replace(system, start=start, output=output))
    return Automaton(lattice, offsets, states, kept, system, first_terms)


def _close_states(
    product: Regular, window: Window, lattice: Lattice, offsets: list[Vector], resources: Resources
) -> tuple[States, LinearSystem]:
    """Return the states, and a system with their matrix."""
    coefficients, r, ring = list(product.coefficients), window.r, product.ring
    if r == 1:  # one copy of the row has no offsets
        system = LinearSystem.of([(0, 0, sum(coefficients))], [], [], ring)
        return States(array("i", [0, 1]), array("i", [0, 2])), system
    bits = r * product.norm.bit_length()  # at most, of an entry of the matrix
    fits_word = not ring.names and bits < _SHORT_BITS and product.norm**r < 1 << _WORD_BITS
    entry_bytes = _SCALED_WORD_ENTRY_BYTES if window.width else _WORD_ENTRY_BYTES
    if not fits_word:
        monomials = min(comb(r + len(ring.names), r), _MONOMIALS_PER_COPY * r)
        entry_bytes = _OBJECT_ENTRY_BYTES + bits // _BITS_PER_HELD_BYTE * monomials
    powers_bytes = len(coefficients) * r * (_POWER_BYTES + bits // _BITS_PER_POWER_BYTE)
    binomials_bytes = r**2 // 2 * r // _COPIES_PER_BINOMIAL_BYTE
    require_memory(resources, powers_bytes + binomials_bytes, "the transitions")
    try:
        packed, matrix, table = _core.close_states(
            *native_lattice(lattice),
            offsets,
            coefficients,
            fits_word,
            r,
            (resources.limit, memory_cap(resources), entry_bytes, thread_count(resources)),
            lambda count: report(resources, f"states: {count:,}"),
        )
    except _core.Exceeded as cause:
        raise closure_error(cause, resources) from None
    states, system = States(*packed), LinearSystem(*matrix, table, [], [], ring)
    if window.width:
        # A state is now a total over its arrangements, so an entry counts arrangements of its source.
        ways = [arrangements(m for _, m in states.pairs(j)) for j in range(states.size)]
        entries = ((i, j, rescaled(value, ways[i], ways[j])) for i, j, value in system.entries())
        return states, LinearSystem.of(entries, [], [], ring)
    return states, system if fits_word else system.with_distinct_table()
