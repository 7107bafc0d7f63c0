"""What the methods share: their interface, and the size of the numbers that they handle."""

from abc import ABC, abstractmethod
from itertools import islice
from math import comb, inf, log2, prod
from operator import sub

from ..model.polynomial import Value
from ..model.product import Product
from ..model.question import Question
from ..model.ring import Scalar
from ..model.window import Window
from ..resources import Resources
from ..runtime.limits import memory_cap
from ..speeds import LEVEL, PYTHON_PRODUCT, PYTHON_PRODUCT_DIGITS, SPARSE_TERM
from ..systems.head import heads

FAR = 10**15  # no level beyond this is reached by stepping


class Method(ABC):
    """A way to the terms u(first), ..., u(last), where `first` is 0 or `last`."""

    def __init__(self, product: Product, question: Question, resources: Resources) -> None:
        self.product, self.degree, self.resources = product, question.degree, resources

    @abstractmethod
    def estimate(self, first: int, last: int, modulus: int | None) -> float:
        """In seconds; infinite beyond the memory cap. Raises a SterngfError if the method does not apply."""

    @abstractmethod
    def values(self, first: int, last: int, modulus: int | None) -> list[Value]:
        """The terms, or numbers with the same residues."""

    def within_memory(self, seconds: float, memory: float) -> float:
        return seconds if memory <= memory_cap(self.resources) else inf

    def bits(self, n: int) -> float:
        return entry_bits(self.product, n) * self.degree

    def weight(self, n: int) -> float:
        return monomials(self.product, n * self.degree)


class FullSums(Method):
    """A method for the sums over all integers k, with denominators cleared."""

    def __init__(self, product: Product, window: Window, resources: Resources) -> None:
        super().__init__(product, Question.of_window(window, 1), resources)
        self.window = window

    @abstractmethod
    def seconds(self, first: int, last: int) -> float: ...

    @abstractmethod
    def run(self, first: int, last: int) -> list[Scalar]: ...

    def estimate(self, first: int, last: int, modulus: int | None) -> float:
        head = min(last, FAR) * (LEVEL + len(self.window.alpha) * SPARSE_TERM) if self.window.lead else 0
        return head + self.seconds(first, last)

    def values(self, first: int, last: int, modulus: int | None) -> list[Value]:
        below_zero = (
            list(islice(heads(self.product, self.window), first, last + 1)) if self.window.lead else []
        )
        sums = self.run(first, last)
        return [
            self.product.ring.value(total, self.product.denominator(n, self.window.r))
            for n, total in enumerate(map(sub, sums, below_zero) if below_zero else sums, first)
        ]


def entry_bits(product: Product, n: int) -> float:
    """A bound on the bits of an entry of row n."""
    before = sum(map(product.ring.norm, product.prefactor.terms.values()))
    return min(n, FAR) * log2(product.norm) + before.bit_length()


def monomials(product: Product, factors: int) -> float:
    """About how many terms in the parameters a product of this many coefficients has."""
    ring = product.ring
    if not ring.names:
        return 1.0
    factors = min(factors, 10**7)
    distinct = {powers for c in product.coefficients for powers, _ in ring.terms(c)} or {
        (0,) * len(ring.names)
    }
    box = prod(factors * max(degrees) + 1 for degrees in zip(*distinct, strict=True))
    count = min(box, comb(factors + len(distinct) - 1, min(factors, len(distinct) - 1)), 10**30)
    return 4.0 + float(count) / 8  # FLINT's loop over terms is quicker than Python's over numbers


def multiply_seconds(bits: float) -> float:
    """One product of Python integers of this size."""
    return PYTHON_PRODUCT + PYTHON_PRODUCT_DIGITS * float((bits / 30) ** 1.6)
