"""Whether a sum over all k is finite may depend on the exact value of an entry.

Far from the row, a(k) is 0 but a(n) is not. So sum(a(k) - a(n)) is finite only if a(n) is 0, which no residue can tell.
In sum(a(k)*a(n)) the value of a(n) makes no such difference:

>>> from sterngf.answers.study import Study
>>> pascal = Study.of("1 + x")
>>> questions = map(pascal.question, ["sum(a(k) - a(n))", "sum(a(k)*a(n))", "sum(a(k) - a(n), 0 <= k < n)"])
>>> [entries_decide_finiteness(pascal.product, question) for question in questions]
[True, False, False]
"""

from contextlib import suppress
from math import inf

from ..errors import InputError
from ..model.product import Regular
from ..model.question import ZERO, Kind, Question
from ..model.tree import Expr
from ..systems.questions.expansion import Expander
from ..systems.questions.parts import Unsupported
from ..systems.questions.resolving import resolved, unchanged
from ..systems.questions.summand import Summand
from .boxes import narrowed


def entries_decide_finiteness(product: Regular, question: Question) -> bool:
    """Tell whether the entries may decide if the sum is finite. False is a proof that they do not."""
    if question.kind is not Kind.SUM or not _far_from_the_row(question.expression).has("entry"):
        return False
    box, _ = narrowed([(-inf, inf)] * product.dimension, Summand(product, question).bounds(None)[0])
    if not any(-inf in ends or inf in ends for ends in box):
        return False
    with suppress(InputError, Unsupported):
        far = [resolved(_with_letters(_far_from_the_row(part)), unchanged) for part in question.parts]
        return ZERO not in far and bool(Expander(product.dimension).expand(far[-1]))
    return True


def _with_letters(expr: Expr) -> Expr:
    """Each entry that is left becomes a parameter, so that a(n)^2 - a(n)^2 cancels whatever its value is."""
    if expr.op == "entry":
        return Expr("parameter", value=repr(expr))
    return expr._replace(operands=tuple(map(_with_letters, expr.operands)))


def _far_from_the_row(expr: Expr) -> Expr:
    """Put 0 for each entry of the expression that leaves the row as k does, in every row."""
    if expr.op == "entry" and all(_moves(index, axis) for axis, index in enumerate(expr.operands)):
        return ZERO
    return expr._replace(operands=tuple(map(_far_from_the_row, expr.operands)))


def _moves(index: Expr, axis: int) -> bool:
    """Tell whether the index is k times a number other than 0, plus something that is the same for all k."""
    varying = [operand for operand in index.operands if operand.has("place")]
    if index.op == "place" or len(varying) != 1:
        return (index.op, index.value) == ("place", axis)
    numbers = [operand for operand in index.operands if operand.op == "number" and operand.value]
    is_multiple = index.op == "product" and len(numbers) == len(index.operands) - 1
    return (is_multiple or index.op in ("sum", "negative")) and _moves(varying[0], axis)
