"""Where two implementations do one job: what the special one gains over the general one. Prints a Markdown table.

    python benchmarks/twins.py

Both run in this process, on an idle machine. Every comparison also checks that both gave the same answer.
"""

import time
from itertools import chain

from flint import fmpz_poly
from timing import header, line, require

from sterngf import Array, Resources
from sterngf.model.question import Question
from sterngf.model.window import Window
from sterngf.planning.by_expansion import WindowByExpansion
from sterngf.planning.by_offsets import WindowByOffsets
from sterngf.planning.by_tally import ByRows
from sterngf.planning.by_walk import ByWalk
from sterngf.planning.plan import Request
from sterngf.rows.dense import dense_product, dense_rows
from sterngf.rows.finite import Storage
from sterngf.rows.whole import whole_rows
from sterngf.runtime.budget import Budget
from sterngf.solving.certificate import iterate
from sterngf.systems.concrete import Matches
from sterngf.systems.powers import window_system
from sterngf.systems.questions.automaton import PartAutomaton
from sterngf.systems.questions.resolving import unchanged
from sterngf.systems.questions.summand import Summand
from sterngf.terms.offsets import full_sum, written_out

FIBONACCI, PRIZE = "1 + x^F(i+2) + x^F(i+3)", "1 + x^(2^i+1) + x^(2^(i+1)+1)"
ONE_CORE = Resources(jobs=1)


def product_of(factor, **options):
    return Array(factor, **options)._study.product


def compared(job, case, special, general):
    seconds, results = [], []
    for work in (special, general):
        began = time.perf_counter()
        results.append(work())
        seconds.append(time.perf_counter() - began)
    require(results[0] == results[1])
    line(job, case, *(f"{own:.3f} s" for own in seconds), f"{seconds[1] / seconds[0]:.1f}")


def systems(case, product, r):
    window = Window((r,))

    def by_tracks():
        [part] = Summand(product, Question.of_window(window, 1)).parts(unchanged, tuple)
        built = PartAutomaton(part, [product.prefactor], product.terms, 1, product.ring, ONE_CORE).system()
        return built.system.scale.values(iterate(built.system, 20, ONE_CORE), product.ring)

    def natively():
        return list(iterate(window_system(product, window, ONE_CORE).rough, 20, ONE_CORE))

    compared("a window's system: native, or by tracks", case, natively, by_tracks)


def terms(job, case, special, general, product, r, n):
    window, request = Window((r,)), Request(n, n)
    plans = (
        special(product, window, ONE_CORE).plan(request),
        general(product, Question.of_window(window, 1), ONE_CORE).plan(request),
    )
    compared(job, case, *(plan.run for plan in plans))


def directions():
    """Forwards from one tuple keeps one level. Backwards keeps all, and so can serve many rows or states."""
    product, window = product_of(PRIZE), Window((3,))

    def forwards(levels):
        return [full_sum(written_out(product, n), window, Budget()) for n in levels]

    def backwards(levels):
        matches = Matches(product, window, max(levels), Budget(), ONE_CORE)
        return [matches.weights(n + 1, [(0, 0, 0)])[0] for n in levels]

    compared(
        "one far term: forwards, or backwards",
        "w, cubes, n = 40",
        lambda: forwards([40]),
        lambda: backwards([40]),
    )
    product, window, every = product_of("1 + x^F(i+2)"), Window((3,)), range(200)
    case = "1 + x^F(i+2), cubes, 200 rows"
    compared(
        "the terms before a late start: backwards, or forwards",
        case,
        lambda: backwards(every),
        lambda: forwards(every),
    )


def rows():
    partitions = product_of("1 + x^i", start=1)
    dense, sparse = (lambda own=own: next(whole_rows(partitions, 200, 200, own, ONE_CORE)) for own in Storage)
    compared("a row: dense, or sparse", "1 + x^i, n = 200", dense, sparse)
    factors = written_out(partitions, 400)

    def by_flint():
        row = fmpz_poly([1])
        for factor in factors:
            row = dense_product(row, factor)
        return list(map(int, row.coeffs()))

    def by_kernel():
        return list(chain.from_iterable(next(dense_rows(factors, 400, ONE_CORE))))

    compared("a dense row: the kernel, or FLINT", "1 + x^i, n = 400", by_kernel, by_flint)


if __name__ == "__main__":
    header("job", "case", "the first", "the second", "gain")
    systems("Fibonacci [6]", product_of(FIBONACCI), 6)
    offsets = "a window by offsets: tuples, or tracks"
    terms(offsets, "w, squares, n = 300", WindowByOffsets, ByWalk, product_of(PRIZE), 2, 300)
    terms(offsets, "w, cubes, n = 40", WindowByOffsets, ByWalk, product_of(PRIZE), 3, 40)
    directions()
    expansion = "a window on a row: as it comes, or by places"
    terms(expansion, "Fibonacci [2], n = 25", WindowByExpansion, ByRows, product_of(FIBONACCI), 2, 25)
    rows()
