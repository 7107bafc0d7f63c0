"""A polynomial in nearby entries is a sum of windows, each of which has its own fast methods.

>>> from sterngf.answers.study import Study
>>> stern = Study.of("1 + x + x^2", base=2)
>>> windows_of(stern.product, stern.question("sum((a(k+1) - a(k))^2)"))
{Window(alpha=(2,)): 2, Window(alpha=(1, 1)): -2}
"""

from collections.abc import Iterable, Sequence

from ..errors import SterngfError
from ..model.polynomial import Value
from ..model.product import Product, is_plain
from ..model.quantities import from_value, parameters_in
from ..model.question import Kind, Question
from ..model.ring import Ring
from ..model.tree import Quantity, Setting, as_value
from ..model.window import Window
from ..systems.questions.assembly import as_window
from ..systems.questions.resolving import unchanged
from ..systems.questions.summand import Summand


def windows_of(product: Product, question: Question) -> dict[Window, Quantity]:
    """Return the windows with their weights, or none if the question is no such sum or the product is not plain."""
    if not is_plain(product) or question.kind is not Kind.SUM:
        return {}
    summand, weights = Summand(product, question), dict[Window, Quantity]()
    try:
        if summand.zero_parts(unchanged, tuple):
            return {}
        parts = summand.parts(unchanged, tuple)
    except SterngfError:
        return {}
    setting = Setting(len, parameters=parameters_in(product.ring))
    for part in parts:
        if (window := as_window(part)) is None:
            return {}
        weights[window] = weights.get(window, 0) + part.value(setting)((0,))
    return weights


def weighted_sum(
    weights: Iterable[Quantity], sequences: Iterable[Sequence[Value]], ring: Ring
) -> list[Value]:
    columns = (
        [weight * from_value(v, ring) for v in sequence]
        for weight, sequence in zip(weights, sequences, strict=True)
    )
    return [as_value(sum(row)) for row in zip(*columns, strict=True)]
