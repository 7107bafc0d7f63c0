"""The equations that give J_r^(k) for every k at once. docs/stanley.md proves them, and has the notation.

With X = x^k, T = t^(k-1) and s = t^r they are z = X (A z + b J) and J = 1 + x ((1 + s) J + c z), where z_a counts the
ways on from a copies in the lead, 0 < a < r. The engine solves and certifies c (I - X A)^-1 b.

>>> [str(side) for side in solved(2, 1, 1, Resources())]
['-2*X + 1', '2*X*x - 2*X - 2*x + 1']
"""

from math import comb

from flint import fmpq_mpoly, fmpq_mpoly_ctx

from ..errors import LimitError
from ..model.numbers import Number, bit_size, to_flint
from ..model.polynomial import terms_of
from ..model.ring import Ring, Scalar
from ..model.scale import Scale
from ..model.system import LinearSystem
from ..resources import Resources
from ..runtime.limits import require_memory
from ..solving.solve import solve

_ALWAYS_TRIED = 600  # seconds
CONTEXT = fmpq_mpoly_ctx.get(("X", "x", "T", "s"), "lex")


def solved(r: int, big_t: Number | None, s: Number | None, resources: Resources) -> list[fmpq_mpoly]:
    """Return J's numerator and denominator in CONTEXT, in lowest terms. A letter without a value stays free."""
    require_memory(resources, r * r * (100 + r), "the equations")
    if _seconds(r, big_t, s) > (most := max(resources.max_seconds, _ALWAYS_TRIED)):
        raise LimitError(
            f"r = {r} is estimated to need over {most:g} seconds",
            lambda say: f"lower it, give t and k, or raise {say.max_seconds}",
        )
    system, scale = _system(r, big_t, s)
    above, below = (
        CONTEXT.from_dict(
            {
                (power, 0, dict(monomial).get("T", 0), dict(monomial).get("s", 0)): to_flint(c)
                for power, value in enumerate(side)
                for monomial, c in terms_of(value)
            }
        )
        for side in solve(system.divided(Scale(scale, scale)), resources).values()
    )
    big_x, x, _, free = CONTEXT.gens()
    return [below, below * (1 - x - x * (free if s is None else to_flint(s))) - x * big_x * above]


def _seconds(r: int, big_t: Number | None, s: Number | None) -> float:
    """Estimates the time, by a fit to runs of a few seconds.

    Each free letter needs many evaluations, and a long number many primes.
    """
    bits = 1 + (0 if big_t is None else bit_size(big_t) - 1) + (0 if s is None else bit_size(s) - 1) / r
    if big_t is not None and s is not None:
        return float((r / 240) ** 4.5 * bits**1.4)
    if big_t is None and s is None:
        return (r / 18) ** 6
    return float((r / 24) ** 5 * bits**0.5 if big_t is None else (r / 44) ** 4.5 * bits**1.4)


def _system(r: int, big_t: Number | None, s: Number | None) -> tuple[LinearSystem, int]:
    """Return A, b and c, with A and b multiplied by a number that clears their fractions; and that number."""
    values = {"T": big_t, "s": s}
    ring = Ring(tuple(name for name, value in values.items() if value is None))

    def sides(name: str) -> tuple[Scalar, int]:
        value = values[name]
        if value is None:
            return ring.context().gen(ring.names.index(name)), 1
        return value.numerator, value.denominator

    (u, v), (p, q) = sides("T"), sides("s")
    forced = [u ** (r - a) * v ** (a - 1) for a in range(1, r)]
    entries = (
        (a - 1, b - 1, weight * (q * comb(r - a, r - b) + p * comb(a, b)))
        for a, weight in enumerate(forced, 1)
        for b in range(1, r)
    )
    output: list[Scalar] = [comb(r, a) for a in range(1, r)]
    return LinearSystem.of(entries, [weight * p for weight in forced], output, ring), q * v ** max(r - 1, 0)
