"""What far coefficients of an infinite product cost, by the digits of their indices."""

from functools import lru_cache
from math import inf, log2

from flint import fmpz_poly

from ..errors import InputError
from ..model.polynomial import Value
from ..model.product import Factor, Infinite, Series
from ..model.question import Question
from ..model.tree import Expr, as_value
from ..resources import Resources
from ..runtime.reporting import report
from ..systems.questions.endless import factors_needed
from ..systems.questions.parts import Unsupported
from ..systems.questions.summand import Summand
from ..terms.congruences import modulus_seen
from ..terms.linear import NEEDS, from_coefficients
from ..terms.sections import Dense, Sections
from . import footprints
from .estimator import Estimator
from .plan import Method, Plan, Request, TermsPlan, hopeless
from .reach import FAR
from .speeds import LEVEL, LONG_PRODUCT_BIT, REDUCED_ENTRY

_MOST_FACTORS = 30_000
_FACTORS_PER_BIT = 4  # of the index; with more, the exponents do not grow exponentially
_SETTING_UP, _SECTION = 100 * LEVEL, 5 * LEVEL  # seconds: for one n, and for one divisor in one section
_PARTIAL_SUMS = Factor({(0,): 1, (1,): -1}, power=-1)


class BySections(Estimator[Infinite]):
    def __init__(self, product: Infinite | Series, question: Question, resources: Resources) -> None:
        self.divisors: list[Factor] = []  # before the product
        if isinstance(product, Series) and product.summed:
            product, stride, times = product.summed
            self.divisors.append(Factor({(0,): 1, (stride,): -1}, power=-times))
        if isinstance(product, Series) or product.dimension > 1 or product.ring.names:
            raise InputError(
                "digits need one product in one variable, without parameters",
                lambda say: f"choose another {say.method}",
            )
        super().__init__(product, question.degree, resources)
        if not question.kind.adds_up:
            raise InputError(*NEEDS)
        self.question, self.summand = question, Summand(product, question)

    def plan(self, request: Request) -> TermsPlan:
        first, last, _ = request
        modulus, costs = modulus_seen(self.question, request.modulus), [_SETTING_UP]

        def estimated(index: int, summed: bool) -> int:
            costs.append(self._seconds(self._sections(index, summed), modulus) if index >= 0 else 0)
            return 1

        def exactly(index: int, summed: bool) -> int:
            sections = self._sections(index, summed) if index >= 0 else None
            if sections and self._seconds(sections, modulus) > self.resources.max_seconds:
                raise Unsupported(
                    "an earlier term looks much farther into the series", "ask for single terms"
                )
            return sections.coefficient(modulus) if sections else 0

        def term(n: int) -> Value:
            report(self.resources, "digits", (n - first) / request.length)
            return as_value(from_coefficients(self.summand, n, exactly))

        if request.length > FAR or any(index.has("entry") for index in self._indices()):
            return hopeless(Method.DIGITS)
        try:
            from_coefficients(self.summand, last, estimated)
        except InputError:  # the true entries may give the question a value
            return hopeless(Method.DIGITS)
        seconds = sum(costs) * request.length
        return Plan(Method.DIGITS, "sections", seconds, lambda: list(map(term, range(first, last + 1))))

    def _indices(self) -> list[Expr]:
        entries = (node for part in self.question.parts for node in part.walk() if node.op == "entry")
        return [entry.operands[0] for entry in entries]

    def _sections(self, index: int, summed: bool) -> Sections:
        product, most = self.product, min(_MOST_FACTORS, _FACTORS_PER_BIT * (index.bit_length() + 16))
        if (count := factors_needed(self.summand.proofs, [index], most)) is None:
            raise Unsupported(
                "digits need exponents that grow exponentially", lambda say: f"choose another {say.method}"
            )
        factors = [product.prefactor, *self.divisors]
        if summed:
            factors.append(_PARTIAL_SUMS)
        factors += [piece for level in range(count) for piece in product.powers(level)]
        if not all(factor.is_whole for factor in factors):
            raise Unsupported(
                "digits need integers, and divisors that start with 1",
                lambda say: f"choose another {say.method}",
            )
        return Sections(factors, index)

    def _seconds(self, sections: Sections, modulus: int) -> float:
        """The numerator grows with the degree of the divisors, and its coefficients with their number."""
        length, divisors, kinds, bits, seconds, most = 1.0, 0.0, 1, 1.0, 0.0, 0.0
        index = sections.index
        for base, power, primes in sections.stages:
            size = abs(power) * (len(base) - 1)
            length, divisors = (length + size, divisors) if power > 0 else (length, divisors + size)
            bits += abs(power) * log2(1 + sum(map(abs, base)))
            if power < 0 and not _is_cyclotomic(base):  # its roots are squared again and again
                kinds, bits = kinds + 1, bits + min(index, FAR)
            for prime in primes:
                length = min(length + divisors * (prime - 1), index + 1)
                bits += divisors * log2(prime)
                words = 1 + log2(modulus) / 64 if modulus else 1
                each = REDUCED_ENTRY * words if modulus else REDUCED_ENTRY + bits * LONG_PRODUCT_BIT
                seconds += kinds * _SECTION + length * each * (1 + kinds / 4) / 2
                most = max(most, length * (64 * words if modulus else bits))
                length, index = length / prime + 1, index // prime
        return self.within_memory(seconds, most * footprints.FAR_TERM_BIT) if seconds < FAR else inf


@lru_cache(256)
def _is_cyclotomic(base: Dense) -> bool:
    return all(factor.is_cyclotomic() for factor, _ in fmpz_poly(list(base)).factor()[1])
