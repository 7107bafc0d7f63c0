"""Terms from the linear system: by iterating it, or by solving it first, whichever is cheaper."""

from functools import cached_property
from math import gcd, inf, log2

from ..model.polynomial import Value
from ..model.system import LinearSystem
from ..solving.certificate import iterate
from ..solving.residues import far_residue, is_word_prime, solve_modulo
from ..solving.series import ScaledSeries, coefficient, growth_bits, series
from ..solving.solution import Solution
from ..speeds import (
    DENSE_LONG,
    EXACT_ENTRY,
    HALVING,
    LEVEL,
    LONG_PRODUCT_BIT,
    PYTHON_ADD_BIT,
    RESIDUE_ENTRY,
    SOLVING,
    TUPLE_STEP,
    VALUE,
)
from ..terms.method import FAR, Method

_FEW_STEPS = 100
_WORTH_SOLVING = 2  # seconds, to learn the true growth before a request is refused


class Rational(Method):
    def __init__(self, solution: Solution) -> None:
        super().__init__(solution.product, solution.question, solution.resources)
        self.solution, self.built = solution, solution.construction
        self.step_bits = self.degree * log2(
            self.product.norm + 1
        )  # at most about what a term gains in a step

    @cached_property
    def scaled(self) -> ScaledSeries:
        return ScaledSeries.of(self.solution.quotient, self.built.divisor, self.built.ratio)

    @cached_property
    def _true_growth(self) -> float:
        return growth_bits(self.scaled.quotient) + log2(self.scaled.ratio)

    def _is_modular(self, first: int, last: int, modulus: int | None) -> bool:
        ratio = self.scaled.ratio if self.solution.is_solved else self.built.ratio
        return modulus is not None and first == last and gcd(ratio, modulus) == 1

    def _solving_seconds(self) -> float:
        if self.solution.is_solved:
            return 0.0
        system, bits = self.built.system, self.step_bits
        seconds = (
            100 * LEVEL + system.size**2 * (system.nonzeros + 8 * system.size) * bits * (bits + 8) * SOLVING
        )
        return seconds * self.weight(system.size) ** (1.5 if system.ring.names else 0)

    def _iterated(self, last: int) -> LinearSystem:
        return self.built.rough if self._is_brief(last) else self.built.system

    def _is_brief(self, last: int) -> bool:
        """Whether the steps are too few to repay lumping, let alone solving."""
        return self.built.lumped is not None and last < _FEW_STEPS and not self.product.ring.names

    def _iterating_seconds(self, last: int) -> float:
        if last > FAR:
            return inf
        system, bits = self._iterated(last), self.bits(last)
        if system.ring.names:
            seconds = last * system.nonzeros * self.weight(last) * (DENSE_LONG + 5 * bits * PYTHON_ADD_BIT)
        else:
            links = (system.nonzeros + 8 * system.size) * (1 + self.step_bits // 20)
            seconds = last * (1 + bits / 900) * (links * EXACT_ENTRY + TUPLE_STEP)
        return self.within_memory(seconds, (system.size + 2 * last) * self.weight(last) * (64 + bits / 6))

    def _expanding_seconds(self, first: int, last: int, modulus: int | None) -> float:
        """Of getting the terms from the solved function."""
        ring, solved = self.product.ring, self.solution.is_solved
        denominator = self.solution.quotient.denominator if solved else []
        order = len(denominator) or self.built.system.size + 1
        numeric = not ring.names or (solved and not any(any(ring.degrees(c)) for c in denominator))
        halving = last.bit_length() * order * HALVING
        if numeric and self._is_modular(first, last, modulus):
            return halving
        growth = self._true_growth if solved and numeric else self.step_bits + log2(self.built.ratio)
        if last > FAR and (growth or not numeric or first != last):
            return inf
        bits = (64 + min(last, FAR) * growth + order * last.bit_length()) * self.weight(
            0 if numeric else last
        )
        if first != last:
            each = VALUE + min(order, 200) * (DENSE_LONG + bits * PYTHON_ADD_BIT)
            return self.within_memory(last * each, last * (150 + bits / 2))
        bits *= 1 + order**0.8 / 2
        return self.within_memory(bits * LONG_PRODUCT_BIT + halving, 2 * bits)

    def _prime_seconds(self, first: int, last: int, modulus: int | None) -> float:
        """Of one term, with the system solved modulo a prime alone."""
        system, scale = self.built.system, self.built.ratio * self.built.divisor
        if first != last or system.ring.names or self.solution.is_solved or not is_word_prime(modulus):
            return inf
        steps = system.size * (
            2 * RESIDUE_ENTRY * (system.nonzeros + 8 * system.size) + last.bit_length() * HALVING
        )
        return 200 * LEVEL + steps if gcd(scale, modulus or 1) == 1 else inf

    def estimate(self, first: int, last: int, modulus: int | None) -> float:
        if self._is_brief(last):
            return self._iterating_seconds(last)

        def by_solving() -> float:
            return self._solving_seconds() + self._expanding_seconds(first, last, modulus)

        best = min(self._iterating_seconds(last), by_solving(), self._prime_seconds(first, last, modulus))
        if best > self.resources.max_seconds and self._solving_seconds() < _WORTH_SOLVING:
            self.solution.quotient  # noqa: B018  (the true growth may be far below its bound)
            return by_solving()
        return best

    def values(self, first: int, last: int, modulus: int | None) -> list[Value]:
        value, divisor, ratio = self.product.ring.value, self.built.divisor, self.built.ratio
        iterating = self._iterating_seconds(last)
        brief = self._is_brief(last)
        solving = inf if brief else self._solving_seconds() + self._expanding_seconds(first, last, modulus)
        if modulus and not brief and self._prime_seconds(first, last, modulus) < min(iterating, solving):
            residue = far_residue(*solve_modulo(self.built.system, modulus, self.resources), last)
            return [residue * pow(divisor, -1, modulus) * pow(ratio, -last, modulus)]
        if iterating < solving:
            sums = iterate(self._iterated(last), last + 1, self.resources)[first:]
        else:
            quotient, divisor, ratio = self.scaled
            if modulus is not None and self._is_modular(first, last, modulus):
                # Modulo this multiple, the division by `divisor` is right even if it has no inverse.
                residue = coefficient(quotient, last, modulus * divisor)
                return [value(residue * pow(ratio, -last, modulus), divisor)]
            sums = [coefficient(quotient, last)] if first == last else series(quotient, last + 1)
        return [value(total, divisor * ratio**n) for n, total in enumerate(sums, first)]
