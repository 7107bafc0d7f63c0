"""A coefficient of an infinite product over (1 - x^d)^m, as a sum over the product's own coefficients.

The coefficient of x^j in 1/(1 - x^d)^m is binomial(j/d + m - 1, m - 1) if d divides j, and 0 otherwise.

>>> from sterngf import Array
>>> print(Array("x/(1-x) * Product_{k>=0} (1 + 2*x^(2^k))").gf("a(2^n)"))
1/(1 - 3*x)
"""

from fractions import Fraction

from ..model.product import Infinite, Series
from ..model.question import Kind, Question, places, single_entry
from ..model.tree import Expr
from .questions.parts import Unsupported


def as_partial_sum(series: Series, question: Question) -> tuple[Infinite, Question]:
    """Restate the entry as such a sum.

    Raise Unsupported unless the series is of that form, and the question is one entry.
    """
    if series.summed is None:
        raise Unsupported(
            "the text is a power series with more than a polynomial around its product, or with a rational power"
        )
    inner, stride, times = series.summed
    index = question.conditions[0].operands[-1] if question.conditions else Expr("place")
    is_whole = (
        index.value.is_integral()
        if index.op == "sequence"
        else index.op == "number" and index.value.denominator == 1
    )
    if not is_whole or question.parts != single_entry([index]).parts or question.kind is not Kind.SUM:
        raise Unsupported("with a quotient before the product, only one entry at a whole index has a system")
    [k] = places(1)
    distance = Expr("sum", (index, Expr("negative", (k,))))
    steps = Expr("product", (_number(Fraction(1, stride)), distance))
    weight = Expr("binomial", (Expr("sum", (steps, _number(times - 1))), _number(times - 1)))
    divides = Expr("=", (Expr("mod", (distance, _number(stride))), _number(0)))
    conditions = (Expr("<=", (k, index)), *([divides] if stride > 1 else []))
    expression = Expr("product", (weight, question.expression)) if times > 1 else question.expression
    return inner, Question(Kind.SUM, expression, conditions)


def _number(value: Fraction | int) -> Expr:
    return Expr("number", value=int(value) if value.denominator == 1 else value)
