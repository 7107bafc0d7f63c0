"""The methods for terms, by name. They are loaded only when terms are wanted."""

from ..errors import InputError
from ..model.product import Product
from ..model.window import Window
from ..resources import Resources
from ..solving.solution import Solution
from ..terms.drift import Drift
from ..terms.expansion import Expansion
from ..terms.method import Method
from ..terms.offsets import Offsets
from .rational import Rational


def method(name: str, solution: Solution) -> Method:
    product, question, resources = solution.product, solution.question, solution.resources
    if name == "rational":
        return Rational(solution)
    if own := question.window_on(product):
        return _for_window(name, product, own, resources)
    from ..terms.combination import Combination, windows_of
    from ..terms.direct import Direct
    from ..terms.entrywise import Entrywise
    from ..terms.walk import Walk

    if product.is_plain and (windows := windows_of(product, question)):
        methods = [(weight, _for_window(name, product, window, resources)) for weight, window in windows]
        return Combination(product, question, resources, methods)
    if name == "drift":
        raise InputError(
            "drift needs a sum of products of two entries of a plain product; choose another --method"
        )
    if name == "offsets" and question.is_in_single_entries(product.dimension):
        return Entrywise(product, question, resources)
    return (Walk if name == "offsets" else Direct)(product, question, resources)


def _for_window(name: str, product: Product, window: Window, resources: Resources) -> Method:
    if name == "drift":
        return Drift(product, window, resources)
    return Offsets(product, window, resources) if name == "offsets" else Expansion(product, window, resources)
