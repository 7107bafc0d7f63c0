"""Advice that is a command of its own."""

from ..model.problem import Problem
from ..wording import Wording
from .dialects import bracketed


def function_at_prime_powers(problem: Problem, prime: int, exponent: int) -> Wording:
    """Suggests a command for the powers of one polynomial f, whose entries matter modulo prime^exponent.

    With g = f^(p^(e-1)), f^(p^(m+e-1) - 1) is f^(p^(e-1) - 1) times the product over i < m of g(x^(p^i))^(p-1).
    """

    def raised(power: int) -> str:
        return problem.factor if power == 1 else f"({problem.factor})^{power}"

    block = prime ** (exponent - 1)
    before = [] if problem.prefactor == "1" else [problem.prefactor]
    if block > 1:
        before.append(raised(block - 1))
    options = [f'"{raised(block * (prime - 1))}"', f"--base {prime}"]
    if before:
        options.append(f'--prefactor "{"*".join(map(bracketed, before))}"')
    if problem.vars:
        options.append(f"--vars {','.join(problem.vars)}")
    options += [f'--seq "{text}"' for text in problem.seq]
    rows = f"{prime}^m - 1" if exponent == 1 else f"{prime}^(m+{exponent - 1}) - 1"
    which = f"The rows with {rows} factors" if problem.last else f"The rows n = {rows}"
    return lambda say: (
        f"Modulo {prime**exponent}, row n depends on the digits of n in base {prime}, and {say.term} "
        f"gives exact values at any n. {which} are a product of m factors, so for those try\n"
        f'sterngf gf {" ".join(options)} --ask "{problem.ask}"'
    )
