"""Terms from the linear system: by iterating it, or by solving it first, whichever is cheaper."""

from functools import cached_property
from math import inf, log2

from ..automaton.build import Construction, construct
from ..model.quotient import Quotient
from ..model.ring import Scalar
from ..solving.certificate import iterate
from ..solving.series import coefficient, growth_bits, series
from ..solving.solve import solve
from .method import FAR, Method


class Rational(Method):
    includes_head = True

    @cached_property
    def construction(self) -> Construction:
        return construct(self.product, self.window, self.resources)

    @cached_property
    def quotient(self) -> Quotient:
        return solve(self.construction.system, self.resources)

    @cached_property
    def _true_growth(self) -> float:
        return growth_bits(self.quotient)

    @property
    def _solved(self) -> bool:
        return "quotient" in self.__dict__

    def solving_seconds(self) -> float:
        if self._solved:
            return 0.0
        system = self.construction.system
        bits = self.window.r * log2(self.product.norm + 1)
        seconds = 1e-3 + system.size**2 * (len(system.values) + 8 * system.size) * bits * (bits + 8) * 1.5e-14
        return seconds * self.weight(system.size) ** (1.5 if system.ring.names else 0)

    def _iterating_seconds(self, last: int) -> float:
        if last > FAR:
            return inf
        system, bits = self.construction.system, self.bits(last)
        if system.ring.names:
            seconds = last * len(system.values) * self.weight(last) * (1e-7 + bits * 2e-10)
        else:
            links = 1 + (self.window.r * log2(self.product.norm) // 20)
            seconds = last * (1 + bits / 900) * ((len(system.values) + 8 * system.size) * links * 1e-9 + 5e-7)
        return self.within_memory(seconds, (system.size + 2 * last) * self.weight(last) * (64 + bits / 6))

    def _expanding_seconds(self, first: int, last: int, modular: bool) -> float:
        order = len(self.quotient.denominator) if self._solved else self.construction.system.size + 1
        if modular and not self.product.ring.names:
            return last.bit_length() * order * 3e-6
        growth = self.window.r * log2(self.product.norm)
        if self._solved and not self.product.ring.names:
            growth = self._true_growth
        growth += self.window.r * log2(self.product.scale)
        if last > FAR and (growth or self.product.ring.names):
            return inf
        bits = (64 + min(last, FAR) * growth + order * last.bit_length()) * self.weight(last)
        if first != last:
            if last > FAR:
                return inf
            return self.within_memory(
                last * (2e-6 + min(order, 200) * (1e-7 + bits * 3e-11)), last * (150 + bits / 2)
            )
        bits *= 1 + order**0.8 / 2
        return self.within_memory(bits * 5e-8 + last.bit_length() * order * 3e-6, 2 * bits)

    def seconds(self, first: int, last: int, modular: bool = False) -> float:
        def by_solving() -> float:
            return self.solving_seconds() + self._expanding_seconds(first, last, modular)

        best = min(self._iterating_seconds(last), by_solving())
        if best > self.resources.max_seconds and self.solving_seconds() < 2:
            self.quotient  # noqa: B018  (the true growth may be far below its bound)
            return by_solving()
        return best

    def run(self, first: int, last: int, modulus: int | None = None) -> list[Scalar]:
        solving = self.solving_seconds() + self._expanding_seconds(first, last, modulus is not None)
        if self._iterating_seconds(last) < solving:
            return iterate(self.construction.system, last + 1, self.resources)[first:]
        return (
            [coefficient(self.quotient, last, modulus)] if first == last else series(self.quotient, last + 1)
        )
