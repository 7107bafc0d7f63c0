"""What the cost models of the methods share."""

from abc import ABC, abstractmethod
from dataclasses import replace
from functools import partial
from math import inf
from typing import Generic, TypeVar

from ..model.product import Product, Regular
from ..model.ring import Scalar
from ..model.window import Window
from ..resources import Resources
from ..runtime.limits import memory_cap
from ..terms.full_sums import window_terms
from .magnitudes import entry_bits, polynomial_weight
from .plan import Plan, Request, TermsPlan
from .reach import FAR
from .speeds import LEVEL, SPARSE_TERM

SomeProduct = TypeVar("SomeProduct", bound=Product, covariant=True)


class Estimator(ABC, Generic[SomeProduct]):
    """It makes the plans of one method for one question, and keeps what it learns on the way."""

    def __init__(self, product: SomeProduct, degree: int, resources: Resources) -> None:
        self.product, self.degree, self.resources = product, degree, resources

    @abstractmethod
    def plan(self, request: Request) -> TermsPlan:
        """Plan the request. Raise a SterngfError if the method does not apply."""

    def within_memory(self, seconds: float, memory: float) -> float:
        return seconds if memory <= memory_cap(self.resources) else inf

    def bits(self, n: int) -> float:
        """Bound the bits of u(n)."""
        return entry_bits(self.product, n) * self.degree

    def weight(self, n: int) -> float:
        """Estimate how many times dearer than a number u(n) is, because of its parameters."""
        return polynomial_weight(self.product, n * self.degree)


class WindowEstimator(Estimator[Regular]):
    """This is the cost model of a method that gives the full sums of a window."""

    def __init__(self, product: Regular, window: Window, resources: Resources) -> None:
        super().__init__(product, window.r, resources)
        self.window = window

    @abstractmethod
    def plan_full_sums(self, request: Request) -> Plan[list[Scalar]]: ...

    def plan(self, request: Request) -> TermsPlan:
        sums, window = self.plan_full_sums(request), self.window
        head = min(request.last, FAR) * (LEVEL + len(window.alpha) * SPARSE_TERM) if window.lead else 0
        run = partial(window_terms, self.product, window, request.first, request.last, sums.run)
        return replace(sums, seconds=sums.seconds + head, run=run)
