"""A pilot tries a method under a small budget."""

from ..runtime.budget import Budget


class Pilot(Budget):
    """A small budget that remembers each call, so that the cost of the whole walk can be foreseen."""

    def __init__(self, most_steps: float) -> None:
        super().__init__(most_steps)
        self.calls: list[float] = []

    def spend(self, steps: float, held: int = 0) -> None:
        self.calls.append(steps)
        super().spend(steps, held)
