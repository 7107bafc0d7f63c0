"""A product with step * n + extra factors in row n, from the same product with m factors in row m.

The question is restated for all m, so that it means the same at m = step * n + extra. The system for that then takes
`step` steps at once.

>>> from sterngf.model.examples import POWERS_OF_2
>>> stretched(POWERS_OF_2, Length(2, 1)).values(8)
[1, 1, 1, 2, 2, 4, 4, 8]
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial, reduce
from itertools import chain, count

from flint import fmpq_mat

from ..errors import InputError, LimitError, recast
from ..model.numbers import from_flint, to_flint
from ..model.product import Factor, FactorTerm, Finite, Irregular, Length, Ranged, Regular, is_fixed
from ..model.question import Question
from ..model.sequence import MAX_ORDER, CFinite, common_polynomial
from ..model.sparse import gather, plus
from ..model.tree import Expr, Quantity, of_sequence
from ..resources import Resources
from ..runtime.limits import require_memory
from .construction import Construction
from .lumping import lump, trim

_MOST_ENTRIES = 300_000  # of a product between numbers, for which a generating function is sought
_MOST_STEPS = 10_000
_ENTRY_BYTES = 200


def stretched(sequence: CFinite, length: Length) -> CFinite:
    """Return a sequence in which term n of this one stands at step * n + extra, and is repeated until the next."""
    step, extra = length
    if (bound := step * sequence.order + max(0, extra)) > MAX_ORDER:
        raise LimitError("the question depends on n, and the range is too far from 1..n for that")
    return CFinite.fit((sequence.at(max(0, (m - extra) // step)) for m in count()), bound)


def interpolated(sequence: CFinite, length: Length, product: Finite) -> CFinite:
    """Put term n at step * n + extra, as `stretched` does.

    If it can, it goes on between those as the exponents do, which keeps a bound such as 16^n for the range 1..4*n
    made of their sequences.
    """
    step, extra = length
    if step == 1 or isinstance(product, Irregular):
        return stretched(sequence, length)
    polynomial = common_polynomial(
        [CFinite((-1, 2), (0, 1)), *(e for term in product.terms for e in term.exponent)]
    )
    order, first = polynomial.degree(), max(0, -(extra // step))
    if order + length.at(first) > MAX_ORDER or step > MAX_ORDER:
        return stretched(sequence, length)
    recurrence = tuple(-int(c) for c in polynomial.coeffs()[:-1])
    basis = [CFinite(recurrence, tuple(int(j == k) for k in range(order))) for j in range(order)]
    equations = [  # enough of them to hold for all n
        [*(to_flint(solution.at(step * j)) for solution in basis), to_flint(sequence.at(first + j))]
        for j in range(order + sequence.order)
    ]
    echelon, rank = fmpq_mat(equations).rref()
    pivots = {
        next(k for k, c in enumerate(line) if c): from_flint(line[-1]) for line in echelon.tolist()[:rank]
    }
    between = CFinite(recurrence, tuple(pivots.get(k, 0) for k in range(order)))
    if order in pivots or between.is_integral() != sequence.is_integral():
        return stretched(sequence, length)
    return CFinite.fit(chain([between.first] * length.at(first), between), order + length.at(first))


def with_sequences(question: Question, change: Callable[[CFinite], CFinite]) -> Question:
    def changed(expr: Expr) -> Expr:
        if expr.op == "sequence":
            return of_sequence(change(expr.value))
        return expr._replace(operands=tuple(map(changed, expr.operands)))

    return replace(
        question, expression=changed(question.expression), conditions=tuple(map(changed, question.conditions))
    )


def at_one_n(question: Question, n: int) -> Question:
    return with_sequences(question, lambda sequence: CFinite.constant(sequence.at(n)))


def over_plain_range(ranged: Ranged, question: Question) -> tuple[Finite, Question, Length]:
    """Restate the question for the plain range. Raise LimitError if the rows are not those of one product."""
    if ranged.common is None or ranged.length.step < 0:
        raise LimitError("the range shrinks as n grows" if ranged.common else ranged.reason)
    if is_fixed(ranged):
        return _multiplied_out(ranged.common, ranged.length.at(0)), question, Length()
    return (
        ranged.common,
        with_sequences(question, partial(interpolated, length=ranged.length, product=ranged.common)),
        ranged.length,
    )


def _multiplied_out(product: Finite, levels: int) -> Regular:
    """Return the product with its first factors for the prefactor, and 1 for the factor."""

    def times(one: Factor, other: Factor) -> Factor:
        if len(one.terms) * len(other.terms) > _MOST_ENTRIES:
            raise LimitError("the product is one polynomial, and too long to multiply out")
        pairs = ((plus(e, f), c * d) for e, c in one.terms.items() for f, d in other.terms.items())
        return Factor(gather(pairs), one.scale * other.scale)

    if levels > _MOST_STEPS:
        raise LimitError("the product is one polynomial, and has too many factors to multiply out")
    try:
        whole = reduce(
            times, (piece for level in range(levels) for piece in product.factor(level)), product.prefactor
        )
    except InputError as error:
        raise recast(error, LimitError) from None
    return Regular(
        product.dimension,
        product.ring,
        whole,
        (FactorTerm((CFinite.constant(0),) * product.dimension, (1,)),),
    )


def stepped(
    built: Construction, length: Length, first_term: Callable[[int], Quantity] | None, resources: Resources
) -> Construction:
    """`first_term` gives u(n) for a row without factors, if that depends on n."""
    if length == Length():
        return built
    (step, extra), system = length, built.system
    empty = max(0, -(extra // step))  # so many rows come before step * n + extra is 0 or more
    if max(step, abs(extra)) > _MOST_STEPS:
        raise LimitError(f"for a system, the numbers in the range may be up to {_MOST_STEPS:,}")
    early = [first_term(n) if first_term else system.term(0) for n in range(empty)]
    if step > 1 and not system.ring.names:
        require_memory(resources, _ENTRY_BYTES * system.size**2, "the power of the system's matrix")
    result = system.subsequence(step, length.at(empty)).delayed(early)
    return Construction(lump(trim(result)[0]), built.states, built.offsets)
