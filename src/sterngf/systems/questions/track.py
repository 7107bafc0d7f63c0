"""What a track is: something that is followed along the reference's choice of terms."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Mapping, Sequence
from typing import Any, TypeAlias

from ...model.ring import Scalar
from .transitions import Transition

State: TypeAlias = Any  # hashable
Weighted: TypeAlias = Sequence[tuple[State, Scalar]]
Edges: TypeAlias = Sequence[Weighted]  # for each term that the reference may take


class Track(ABC):
    """The value of a state is the weighted sum of the values of those that it leads to."""

    roots: Weighted

    @abstractmethod
    def step(self, state: State, transition: Transition) -> Edges: ...

    def steps(self, states: Collection[State], transition: Transition) -> Mapping[State, Edges]:
        """This is called for one transition after another, from the top down."""
        return {state: self.step(state, transition) for state in states}
