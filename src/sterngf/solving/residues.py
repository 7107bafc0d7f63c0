"""A system's generating function modulo one prime, with its certificate modulo that prime.

If q(x) times the series has a zero coefficient at `size` places in a row, from the degree of q on, it has only zeros
from there on: those coefficients are themselves the terms of a system with `size` states.
"""

from flint import fmpz, fmpz_mod_poly_ctx, nmod_poly

from .. import _core
from ..model.system import LinearSystem
from ..resources import Resources
from ..runtime.limits import require_memory, thread_count
from ..runtime.reporting import report


def is_word_prime(modulus: int | None) -> bool:
    return modulus is not None and modulus < 1 << 62 and bool(fmpz(modulus).is_prime())


class _Terms:
    def __init__(self, system: LinearSystem, p: int, resources: Resources) -> None:
        require_memory(resources, 50 * system.nonzeros + 1000 * system.size, "the terms modulo the prime")
        table, start, output = (
            [int(c % p) for c in part] for part in (system.table, system.start, system.output)
        )
        short = p < 1 << 32 and max(table, default=0) * system.size * p < 1 << 64
        self.native = (_core.ShortResidues if short else _core.LongResidues)(system, table, start, output, p)
        self.jobs = thread_count(resources) if system.nonzeros > 20_000 else 1
        self.resources, self.most = resources, 2 * system.size + 1
        self.known: list[int] = []

    def reach(self, count: int) -> list[int]:
        def tick(done: int) -> None:
            report(self.resources, "terms modulo the prime", (len(self.known) + done) / max(count, self.most))

        self.known += self.native.more(max(0, count - len(self.known)), self.jobs, tick)
        return self.known


def solve_modulo(system: LinearSystem, p: int, resources: Resources) -> tuple[nmod_poly, nmod_poly]:
    """Return the numerator and the denominator, which starts with 1."""
    source, count = _Terms(system, p, resources), 1 + 3 * system.size // 2
    while True:
        terms = source.reach(count)
        q = [int(c) for c in fmpz_mod_poly_ctx(p).minpoly(terms).coeffs()][::-1]
        order, bottom = len(q) - 1, nmod_poly(q, p)
        top = nmod_poly(terms, p).mul_low(bottom, len(terms))
        if top.degree() < order <= len(terms) - system.size:
            return top, bottom
        count = max(len(terms) + 1, min(2 * system.size, system.size + 4 * order // 3))


def far_residue(top: nmod_poly, bottom: nmod_poly, n: int) -> int:
    """Return [x^n] top / bottom. The series obeys the denominator's recurrence, so x^n can be reduced by it."""
    order = max(bottom.degree(), top.degree() + 1)
    if top.is_zero():
        return 0
    terms = top.mul_low(bottom.inverse_series_trunc(order), order)
    power = nmod_poly([0, 1], top.modulus()).pow_mod(n, bottom.reverse(order))
    return sum(int(c) * int(terms[k]) for k, c in enumerate(power.coeffs())) % int(top.modulus())
