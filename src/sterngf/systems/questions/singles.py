"""The system for an expression in single entries, such as a(2^n)*a(2^n+1) + a(3*2^n).

Entries at fixed distances from each other are one question: the first term above is the sum of a(k-1)*a(k) over
k = 2^n + 1. Their systems are then added and multiplied, as the expression says.

>>> from sterngf import Array
>>> print(Array("1 + x + x^2", base=2).gf("a(2^n) * a(2^(n+1) - 3)"))
x/(1 - 2*x + x^2)
"""

from dataclasses import replace
from functools import reduce

from ...model.built_in import BUILT_INS
from ...model.product import WithFactors
from ...model.question import Kind, Question, at_index
from ...model.sequence import CFinite
from ...model.system import LinearSystem
from ...model.tree import Expr, of_sequence
from ...resources import Resources
from ...runtime.limits import require_memory
from ..construction import Construction
from ..lumping import lump, trim
from ..overlaps import TooManyStates
from .assembly import question_system
from .parts import Unsupported

_Index = tuple[CFinite, ...]
_ENTRY_BYTES = 100  # of a matrix, while it is built


def singles_system(product: WithFactors, expr: Expr, resources: Resources) -> Construction:
    """A divisor gets a system of its own first, which fails if it can be 0. An entry 0 beside it would hide that."""
    for node in expr.walk():
        if node is not expr and _may_fail(node):
            _system(product, node, resources)
    return _system(product, expr, resources)


def _may_fail(node: Expr) -> bool:
    last = node.operands[-1].value if node.operands else None
    if node.op in ("power", "binomial"):
        return not isinstance(last, int) or last < 0 or node.operands[-1].op != "number"
    return node.op in ("inverse", "mod", "term") or (node.op in BUILT_INS and not BUILT_INS[node.op].is_total)


def _system(product: WithFactors, expr: Expr, resources: Resources) -> Construction:
    if (question := _as_one_sum(expr, product.dimension)) is not None:
        return question_system(product, question, resources, below_zero=True)
    power = expr.operands[1].value if expr.op == "power" else None
    if isinstance(power, int) and power > 0:
        systems = [_system(product, expr.operands[0], resources)] * power
    elif expr.op in ("sum", "product", "negative"):
        systems = [_system(product, operand, resources) for operand in expr.operands]
    else:
        raise Unsupported("entries whose distance varies with n can only be added and multiplied")
    if expr.op == "negative":
        return replace(systems[0], rough=systems[0].system.scaled(-1))
    combine = _plus if expr.op == "sum" else _times
    return reduce(lambda a, b: combine(a, b, resources), systems)


def _index(entry: Expr) -> _Index:
    if any(operand.op not in ("number", "sequence") for operand in entry.operands):
        raise Unsupported("an entry's index does not obey a linear recurrence in n")
    index = tuple(e.value if e.op == "sequence" else CFinite.constant(e.value) for e in entry.operands)
    if not all(sequence.is_integral() for sequence in index):
        raise Unsupported("an entry's index is not a whole number for every n")
    return index


def _as_one_sum(expr: Expr, dimension: int) -> Question | None:
    """Restate the expression as one sum, or return None unless all its entries lie at fixed distances."""
    indices = {node: _index(node) for node in expr.walk() if node.op == "entry"}
    place = next(iter(indices.values()), (CFinite.constant(0),) * dimension)
    shifts = {entry: list(map(CFinite.__sub__, index, place)) for entry, index in indices.items()}
    if not all(distance.is_constant() for shift in shifts.values() for distance in shift):
        return None

    def near_k(node: Expr) -> Expr:
        if node.op != "entry":
            return node._replace(operands=tuple(map(near_k, node.operands)))
        index = (Expr("sum", (Expr("place", value=j), of_sequence(d))) for j, d in enumerate(shifts[node]))
        return Expr("entry", tuple(index))

    return Question(Kind.SUM, near_k(expr), at_index(list(map(of_sequence, place))))


def _combined(system: LinearSystem, a: Construction, b: Construction) -> Construction:
    return Construction(lump(trim(system)[0]), system.size, max(a.offsets, b.offsets))


def _plus(a: Construction, b: Construction, _: Resources) -> Construction:
    return _combined(a.system + b.system, a, b)


def _times(a: Construction, b: Construction, resources: Resources) -> Construction:
    first, second = a.system, b.system
    if first.size * second.size > resources.limit:
        raise TooManyStates.over(resources.limit)
    require_memory(resources, _ENTRY_BYTES * first.nonzeros * second.nonzeros, "the product of the entries")
    return _combined(first * second, a, b)
