"""The system for a window: a sum of products of r entries.

If the largest roots of the exponents differ by a root of unity, as for 1, 1, 2, 2, 4, 4, ..., the closure would not
end. Two factors are then taken as one, and there is one automaton for the even rows and one for the odd.

>>> from sterngf.answers.study import Study
>>> product = Study.of("1 + x^Z(i)", seq="Z=[[1,1],[0,2]]").product
>>> len(window_system(product, Window((2,)), Resources()).automata)
2
"""

from dataclasses import replace
from functools import reduce
from itertools import islice
from operator import add

from ..model.product import Factor, FactorTerm, Regular
from ..model.ring import Scalar
from ..model.scale import Scale
from ..model.sequence import CFinite, common_polynomial
from ..model.sparse import multiply
from ..model.system import LinearSystem
from ..model.window import Window
from ..resources import Resources
from ..runtime.limits import thread_count
from ..runtime.reporting import report
from ..sequences.periods import grouping_period
from .construction import Construction
from .lumping import lump, trim
from .overlaps import ClosureError, TooManyTerms
from .states import build_automaton

_MOST_TERMS = 42_000  # each state then has billions of pairs of terms to try
MAX_GROUPED_TERMS = 4096
_LUMPED_AT_ONCE = 10_000  # states


def window_system(product: Regular, window: Window, resources: Resources) -> Construction:
    if window.r > 1 and len(product.terms) > _MOST_TERMS:
        raise TooManyTerms.in_factor(len(product.terms))
    head = []
    if window.lead:
        from .head import head_system

        head.append(head_system(product, window, resources))
    period = grouping_period(common_polynomial(product.differences)) if window.r > 1 else 1
    automata = [build_automaton(_grouped(product, period, s), window, resources) for s in range(period)]
    scale = Scale(product.prefactor.scale**window.r, product.scale**window.r)  # the automata count without it

    def lumped() -> LinearSystem:
        report(resources, "lumping")
        parts = [lump(each.system, thread_count(resources)).delayed(each.first_terms) for each in automata]
        if period > 1:
            parts = [part.spread(period, phase) for phase, part in enumerate(parts)]
        system = reduce(add, parts + head).divided(scale)
        return lump(trim(system)[0]) if period > 1 or head else system

    later = period == 1 and not head and automata[0].system.size > _LUMPED_AT_ONCE
    return Construction(
        automata[0].system.delayed(automata[0].first_terms).divided(scale) if later else lumped(),
        sum(automaton.system.size for automaton in automata),
        sum(len(automaton.offsets) for automaton in automata),
        tuple(automata),
        lumped if later else None,
    )


def _grouped(product: Regular, period: int, phase: int) -> Regular:
    """Return the product whose row m is row period * m + phase of this one, up to a power of x."""
    if period == 1:
        return product
    prefactor = reduce(multiply, islice(product.shifted_factors(), phase), product.sparse_prefactor)
    terms: dict[CFinite, Scalar] = {CFinite.constant(0): 1}
    for step in range(phase, phase + period):
        exponents = [difference.subsequence(period, step) for difference in product.differences]
        if len(terms) * len(exponents) > MAX_GROUPED_TERMS:
            raise ClosureError(f"{period} factors together have more than {MAX_GROUPED_TERMS} terms")
        earlier, terms = terms, {}
        for e, c in earlier.items():
            for f, d in zip(exponents, product.coefficients, strict=True):
                total = e + f
                terms[total] = terms.get(total, 0) + c * d
    before = Factor({(exponent,): c for exponent, c in prefactor.items()})
    return replace(product, terms=tuple(FactorTerm((e,), (c,)) for e, c in terms.items()), prefactor=before)
