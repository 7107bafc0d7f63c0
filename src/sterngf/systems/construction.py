"""What building a question's states gives."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from ..model.system import LinearSystem
from .states import Automaton


@dataclass(frozen=True)
class Construction:
    """u(n) is the system's term n, over divisor * ratio^n.

    `rough` has the same terms, and may not be lumped yet: a few steps cost less than lumping does. `states` and
    `offsets` were counted before lumping. `automata` are kept where a derivation can be written from them; of p
    such, number s gives the rows s, s + p, s + 2p, ...
    """

    rough: LinearSystem
    divisor: int
    ratio: int
    states: int
    offsets: int
    automata: tuple[Automaton, ...] = ()
    lumped: Callable[[], LinearSystem] | None = None

    @cached_property
    def system(self) -> LinearSystem:
        return self.lumped() if self.lumped else self.rough
