"""A derivation as lines of text or LaTeX."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from flint import fmpz_poly

from ..analysis.derivation import Derivation, Sum
from ..model.numbers import Number
from ..model.polynomial import signed_sum
from .dialects import LATEX, Dialect

_SHOWN_ORDERS = 3


@dataclass(frozen=True)
class Equations:
    steps: Derivation
    dialect: Dialect
    letter: str  # for the sequence in which offsets are written
    n: str  # the letter that numbers the rows

    def _f(self, index: int, argument: object) -> str:
        return f"f_{{{index}}}({argument})" if self.dialect is LATEX else f"f_{index}({argument})"

    def _shifted(self, shift: int) -> str:
        if len(self.steps.impulse) == 1:
            ratio = self.dialect.value(-int(self.steps.polynomial[0]))
            return (
                ""
                if ratio == "1"
                else self.dialect.raised(f"({ratio})" if ratio[0] == "-" else ratio, self.n)
            )
        return f"{self.letter}({self.n}{shift:+d})" if shift else f"{self.letter}({self.n})"

    def _entry(self, shift: int, offset: list[Number], power: int) -> str:
        row = signed_sum([self.dialect.scaled(self.steps.period, self.n), str(self.steps.phase or "")])
        behind = (self.dialect.scaled(-weight, self._shifted(j)) for j, weight in enumerate(offset) if weight)
        return self.dialect.raised(f"a({row}, {signed_sum(['k', str(shift or ''), *behind])})", power)

    def _state(self, state: Sum) -> str:
        (offsets, counts, total), window = state, self.steps.window
        over = "\\sum_k " if self.dialect is LATEX else "sum_k "
        if not window.width:
            return over + self.dialect.times.join(
                self._entry(0, o, m) for o, m in zip(offsets, counts, strict=True)
            )
        shifts = [shift for shift, power in window.powers for _ in range(power)]
        products = [
            self.dialect.times.join(
                self._entry(shift, offsets[j], 1) for shift, j in zip(shifts, order, strict=True)
            )
            for order in islice(_orders(counts), _SHOWN_ORDERS)
        ]
        if total > _SHOWN_ORDERS:
            words = f"({total} orders of the offsets in all)"
            products.append(f"\\cdots \\mbox{{ {words}}}" if self.dialect is LATEX else f"... {words}")
        return over + (f"({' + '.join(products)})" if total > 1 else products[0])

    def definitions(self) -> list[str]:
        lines = [f"{self._f(j, self.n)} = {self._state(state)}" for j, state in enumerate(self.steps.states)]
        if len(self.steps.impulse) > 1 and self.letter != "F":
            lines.append(recurrence_text(self.steps.polynomial, self.letter, self.n, self.dialect))
            lines += [f"{self.letter}({j}) = {value}" for j, value in enumerate(self.steps.impulse)]
        return lines

    def equations(self) -> list[str]:
        sides = (
            signed_sum(self.dialect.multiple(weight, self._f(j, f"{self.n}-1")) for j, weight in equation)
            for equation in self.steps.equations
        )
        return [f"{self._f(j, self.n)} = {side}" for j, side in enumerate(sides)] + [
            f"{self._f(j, self.steps.level)} = {self.dialect.value(value)}"
            for j, value in enumerate(self.steps.start)
        ]


def recurrence_text(polynomial: fmpz_poly, name: str, index: str, dialect: Dialect) -> str:
    lags = enumerate(reversed(polynomial.coeffs()[:-1]), 1)
    return f"{name}({index}) = " + signed_sum(
        dialect.multiple(-int(c), f"{name}({index}-{j})") for j, c in lags
    )


def _orders(counts: list[int]) -> Iterator[tuple[int, ...]]:
    """Yield the distinct sequences with counts[j] copies of j."""
    if not any(counts):
        yield ()
    for j, count in enumerate(counts):
        if count:
            yield from ((j, *rest) for rest in _orders([*counts[:j], count - 1, *counts[j + 1 :]]))
