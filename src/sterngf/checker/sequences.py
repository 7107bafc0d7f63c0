"""A sequence from its recurrence, term by term.

>>> fibonacci = from_lists([0, 1], [1, 1])
>>> fibonacci(10), fibonacci(-2)
(55, -1)
"""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any, NamedTuple

from .trees import Beyond, Exact, Tree, evaluate, integer, reduced

_FARTHEST = 30_000  # the size of an index


class Formula(NamedTuple):
    """A function of i."""

    tree: Tree
    names: dict[str, Any]

    def __call__(self, i: int) -> Exact:
        return evaluate(self.tree, self.names | {"i": i})


class Recurrent:
    """s(m) = extra(m) + the sum of c * s(m - lag), forwards and backwards from the known values."""

    def __init__(self, known: dict[int, Exact], lags: dict[int, Exact], extra: Formula) -> None:
        self.known, self.lags, self.extra = known, {lag: c for lag, c in lags.items() if c}, extra
        self.low, self.high = min(known, default=0), max(known, default=0)
        self.depth = max(self.lags, default=0)
        # If more values are given than the rule needs, it may fail up to the last of them.
        self.last_exception = self.high if len(known) > self.depth else None

    def rest(self, m: int, without: int = 0) -> Exact:
        return self.extra(m) + sum(c * self.known[m - lag] for lag, c in self.lags.items() if lag != without)

    def __call__(self, index: Exact) -> Exact:
        m = integer(index)
        if not self.lags:
            return self.known[m] if m in self.known else self.extra(m)
        if abs(m) > _FARTHEST:
            raise Beyond("an index is too large")
        while self.high < m:
            self.high += 1
            self.known[self.high] = self.rest(self.high)
        while self.low > m:
            self.low, lag = self.low - 1, self.depth
            difference = self.known[self.low + lag] - self.rest(self.low + lag, without=lag)
            self.known[self.low] = reduced(Fraction(difference) / self.lags[lag], None)
        return self.known[m]


def from_lists(initial: Iterable[Exact], coefficients: Iterable[Exact], first: int = 0) -> Recurrent:
    return Recurrent(dict(enumerate(initial, first)), dict(enumerate(coefficients, 1)), Formula(0, {}))
