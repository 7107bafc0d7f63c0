"""What building a question's states gives."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from ..model.system import LinearSystem
from .states import Automaton


@dataclass(frozen=True)
class Construction:
    """A construction is the system for u(n), with what is known of how it was built.

    `rough` has the same terms, and may not be lumped yet: a few steps cost less than lumping does. `states` and
    `offsets` were counted before lumping. `automata` are kept where a derivation can be written from them; of p
    such, number s gives the rows s, s + p, s + 2p, ...
    """

    rough: LinearSystem
    states: int
    offsets: int
    automata: tuple[Automaton, ...] = ()
    lumped: Callable[[], LinearSystem] | None = None

    @cached_property
    def system(self) -> LinearSystem:
        return self.lumped() if self.lumped else self.rough
