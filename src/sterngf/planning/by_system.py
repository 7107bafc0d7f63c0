"""What terms from the linear system cost: by iterating it, by solving it, or by solving it modulo one prime."""

from functools import cached_property, partial
from math import inf, log2

from ..model.product import Product
from ..model.system import LinearSystem
from ..solving.residues import is_word_prime
from ..solving.series import growth_bits
from ..solving.solution import Solution
from ..terms.rational import by_function, by_iteration, modulo_prime
from . import footprints
from .estimator import Estimator
from .magnitudes import FLINT_GAIN, factor_norm, scaling_seconds, writing_seconds
from .plan import Method, Plan, Request, TermsPlan, hopeless
from .reach import FAR
from .speeds import (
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

_FEW_STEPS = 100  # do not repay lumping, let alone solving
_WORTH_SOLVING = 2  # seconds, to learn the true growth before a request is refused
_SETTING_UP, _SETTING_UP_MODULO = 100 * LEVEL, 200 * LEVEL  # seconds, before solving

_REDUCED_TERM = 4 * VALUE  # one of many terms modulo a number

_STATE_ENTRIES = 8  # a state costs a step as much as this many entries of the matrix
_SPARE_STEP_BITS = 8  # the primes' overhead, in bits gained per step
_PARAMETER_EXPONENT = 1.5  # solving slows down by this power of the weight of the parameters
_VECTOR_BITS = 900  # that one operation of the exact kernel takes, on average over the steps
_ENTRY_BITS = 20  # of an entry of the matrix, for each pass of that kernel
_PASSES_PER_BIT = 5  # of a product and a sum of FLINT's polynomials

_WORD_BITS = 64
_MOST_SLOW_ORDER = 200  # a longer recurrence is applied by fast multiplication, at about this cost
_HALVING_EXPONENT = 0.8  # the products of a halving have about order^this / 2 times the bits of the term


class BySystem(Estimator[Product]):
    def __init__(self, solution: Solution) -> None:
        super().__init__(solution.product, solution.question.degree, solution.resources)
        self.solution, self.built = solution, solution.construction
        self.step_bits = self.degree * log2(factor_norm(self.product) + 1)  # what a term gains in a step

    def plan(self, request: Request) -> TermsPlan:
        if self.built.lumped and request.last < _FEW_STEPS and not self.product.ring.names:
            return self._iterating(self.built.rough, request)
        best = self._cheapest(request)
        if best.seconds > self.resources.max_seconds and self._solving_seconds() < _WORTH_SOLVING:
            self.solution.solve()  # the true growth may be far below its bound
            return self._cheapest(request)
        return best

    def _cheapest(self, request: Request) -> TermsPlan:
        plans = (
            self._solving(request),
            self._iterating(self.built.system, request),
            self._modulo_prime(request),
        )
        return min(plans, key=lambda plan: plan.seconds)

    def _iterating(self, system: LinearSystem, request: Request) -> TermsPlan:
        first, last, _ = request
        if last > FAR:
            return hopeless(Method.RATIONAL)
        bits, weight = self.bits(last), self.weight(last)
        if system.ring.names:
            seconds = last * system.nonzeros * weight * (DENSE_LONG + _PASSES_PER_BIT * bits * PYTHON_ADD_BIT)
        else:
            products = _step_entries(system) * (1 + self.step_bits // _ENTRY_BITS)
            seconds = last * (1 + bits / _VECTOR_BITS) * (products * EXACT_ENTRY + TUPLE_STEP)
        seconds += request.length * writing_seconds(0 if request.modulus else bits / 2)
        held = system.size + 2 * last  # the vector, and each term as words and as a number
        memory = held * weight * (footprints.VECTOR_ENTRY + bits * footprints.VECTOR_BIT)
        run = partial(by_iteration, self.solution, system, first, last)
        return Plan(
            Method.RATIONAL, f"iterating {system.size} states", self.within_memory(seconds, memory), run
        )

    def _solving(self, request: Request) -> TermsPlan:
        seconds = self._solving_seconds() + self._expanding_seconds(request)
        choices = f"solving for {self.built.system.size} states"
        return Plan(Method.RATIONAL, choices, seconds, partial(by_function, self.solution, *request))

    def _modulo_prime(self, request: Request) -> TermsPlan:
        (first, last, prime), system = request, self.built.system
        if prime is None or first != last or system.ring.names or self.solution.is_solved:
            return hopeless(Method.RATIONAL)
        if not is_word_prime(prime) or not system.scale.is_invertible_modulo(prime):
            return hopeless(Method.RATIONAL)
        stepping = 2 * system.size * _step_entries(system) * RESIDUE_ENTRY  # a fit needs twice as many terms
        seconds = _SETTING_UP_MODULO + stepping + system.size * last.bit_length() * HALVING
        run = partial(modulo_prime, self.solution, last, prime)
        return Plan(Method.RATIONAL, f"solving for {system.size} states modulo the prime", seconds, run)

    def _solving_seconds(self) -> float:
        if self.solution.is_solved:
            return 0.0
        system, bits = self.built.system, self.step_bits
        seconds = (
            _SETTING_UP + system.size**2 * _step_entries(system) * bits * (bits + _SPARE_STEP_BITS) * SOLVING
        )
        return float(seconds * self.weight(system.size) ** _PARAMETER_EXPONENT)

    @cached_property
    def _true_growth(self) -> float:
        """A term gains this many bits at each step."""
        quotient = self.solution.least_quotient
        return growth_bits(quotient) + quotient.scale.step_bits

    def _expanding_seconds(self, request: Request) -> float:
        """Estimate the time of getting the terms from the solved function."""
        (first, last, modulus), ring, solved = request, self.product.ring, self.solution.is_solved
        denominator = self.solution.quotient.denominator if solved else []
        order = len(denominator) or self.built.system.size + 1
        numeric = not ring.names or (solved and not any(any(ring.degrees(c)) for c in denominator))
        halving = last.bit_length() * order * HALVING
        scale = self.solution.least_quotient.scale if solved else self.built.system.scale
        if numeric and scale.scalar_modulus(modulus):
            if first == last:
                return halving
            if not ring.names:
                count = min(last, FAR)
                return (
                    self.within_memory(count * _REDUCED_TERM, count * footprints.TERM) if last < FAR else inf
                )
        growth = (
            self._true_growth if solved and numeric else self.step_bits + self.built.system.scale.step_bits
        )
        if last > FAR and (growth or not numeric or first != last):
            return inf
        bits = _WORD_BITS + min(last, FAR) * growth + order * last.bit_length()
        bits *= self.weight(0 if numeric else last)
        if first != last:
            product = DENSE_LONG + 1.5 * bits * PYTHON_ADD_BIT + scaling_seconds(bits, growth) / FLINT_GAIN
            each = (2 + min(order, _MOST_SLOW_ORDER)) * product + writing_seconds(0 if modulus else bits / 2)
            return self.within_memory(last * each, last * (footprints.TERM + bits * footprints.ENTRY_BIT))
        bits *= 1 + order**_HALVING_EXPONENT / 2
        return self.within_memory(bits * LONG_PRODUCT_BIT + halving, bits * footprints.FAR_TERM_BIT)


def _step_entries(system: LinearSystem) -> int:
    return system.nonzeros + _STATE_ENTRIES * system.size
