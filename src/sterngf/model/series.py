"""A power series that is more than a polynomial times one product, such as 1/(2 - Product_{k>=1} (1 - x^k))."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, NamedTuple

from .node import Node
from .sequence import Definition

if TYPE_CHECKING:
    from .product import Exponent, Product


class Over(NamedTuple):
    """The range of a product. An infinite one has the bounds on its exponents."""

    start: int
    factors: int | None  # None if it is infinite
    lowest: "tuple[Exponent, ...]" = ()  # these two are as in `Convergence`
    holds_from: int = 0


class Summed(NamedTuple):
    """The series is this infinite product over (1 - x^stride)^times, so its coefficients are sums of the product's."""

    product: "Product"
    stride: int
    times: int


class Series(NamedTuple):
    """The tree's letters are the variable, and the index of each product."""

    tree: Node
    variable: str
    definitions: Mapping[str, Definition]
    ranges: Mapping[Node, Over]  # for each product sign
    summed: Summed | None = None
