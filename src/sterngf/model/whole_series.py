"""A power series that is more than a polynomial times one product, such as 1/(2 - Product_{k>=1} (1 - x^k)).

It is a tree of `Expr`. Beside the operations on numbers it has "variable", and "over" for a product, whose operand is
the factor. Inside a factor, "place" is the index. A "power" of a series may have any rational exponent.
"""

from typing import TYPE_CHECKING, NamedTuple

from .tree import Expr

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
    tree: Expr
    summed: Summed | None = None
