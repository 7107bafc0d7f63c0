"""Terms from the linear system: by iterating it, by solving it, or by solving it modulo one prime.

>>> from sterngf.model.examples import STERN
>>> from sterngf.model.question import Question
>>> from sterngf.model.window import Window
>>> from sterngf.resources import Resources
>>> squares = Solution(STERN, Question.of_window(Window((2,)), 1), Resources())
>>> by_iteration(squares, squares.construction.system, 0, 3), by_function(squares, 3, 3, None)
([1, 3, 13, 59], [59])
"""

from ..model.polynomial import Value
from ..model.system import LinearSystem
from ..solving.certificate import iterate
from ..solving.residues import far_residue, solve_modulo
from ..solving.series import coefficient, series
from ..solving.solution import Solution


def by_iteration(solution: Solution, system: LinearSystem, first: int, last: int) -> list[Value]:
    """Iterate `system`, which is the construction's, lumped or not."""
    scalars = iterate(system, last + 1, solution.resources)
    return system.scale.values(scalars[first:], system.ring, first)


def by_function(solution: Solution, first: int, last: int, modulus: int | None) -> list[Value]:
    """Return the terms, or with a modulus some numbers that have their residues."""
    quotient = solution.least_quotient
    multiple = quotient.scale.scalar_modulus(modulus)
    scalars = (
        [coefficient(quotient, last, multiple)] if first == last else series(quotient, last + 1, multiple)
    )
    return quotient.scale.congruent_values(scalars, quotient.ring, first, modulus)


def modulo_prime(solution: Solution, n: int, prime: int) -> list[Value]:
    """Return a number with the residue of u(n). The system's scale must be invertible modulo the prime."""
    system = solution.construction.system
    residue = far_residue(*solve_modulo(system, prime, solution.resources), n)
    return [residue * system.scale.inverse_at(n, prime)]
