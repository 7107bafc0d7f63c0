"""The procedures of Ekhad and Zeilberger's Maple packages, with the argument orders of their paper's examples.

Polynomials are text or SymPy expressions, and variables are names or symbols. Where Maple returns FAIL, these
raise LimitError.

>>> print(RS("1+x+x**2", 1, 2, [5], "x", "t"))
(1 - 11*t - 20*t^2)/(1 - 14*t - 47*t^2)
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, SupportsIndex

from ..answers.study import Alpha
from ..array import Array
from ..errors import InputError
from ..model.numbers import whole
from ..notices import notices_to
from ..output.formats import check_variable
from ..parsing.foreign import as_text
from ..parsing.syntax.grammar import parse
from ..parsing.syntax.printing import plain_text
from ..parsing.syntax.tokens import Source
from ..resources import Resources
from ..results import GeneratingFunction, System


def _in_x(polynomial: object, variable: object, label: str) -> str:
    source = Source(as_text(polynomial, label), label)
    tree = parse(source, ())
    for node in tree.walk():
        if node.kind == "name" and node.text == "x" != str(variable):
            raise source.error(node.position, "x can only be the variable", "rename this parameter")
    # The added term names the variable, also in a polynomial that has parameters only.
    text = plain_text(tree, {str(variable): "x"})
    names = {node.text for node in tree.walk() if node.kind == "name"}
    return text if not names or str(variable) in names else f"({text})*x^0"


def _array(Q: object, P: object, b: SupportsIndex, x: object, resources: Resources | None) -> Array:
    with notices_to():  # the call names the variable
        return Array(_in_x(Q, x, "Q"), prefactor=_in_x(P, x, "P"), base=b, resources=resources)


def _in(function: GeneratingFunction, t: object) -> GeneratingFunction:
    check_variable(str(t), function.parameters)
    return replace(function, variable=str(t))


def RS(
    Q: object,
    P: object,
    b: SupportsIndex,
    A: Alpha,
    x: object = "x",
    t: object = "t",
    *,
    resources: Resources | None = None,
) -> GeneratingFunction:
    """Return the proved generating function, in t, for P(x) * prod Q(x^(b^i)) and the window A."""
    return _in(_array(Q, P, b, x, resources).gf(A), t)


def RSe(
    Q: object,
    P: object,
    b: SupportsIndex,
    A: Alpha,
    N: SupportsIndex,
    x: object = "x",
    t: object = "t",
    *,
    resources: Resources | None = None,
) -> GeneratingFunction:
    """Return the function of `RS`, guessed from N terms. Its `status` says whether they prove it."""
    return _in(_array(Q, P, b, x, resources).guess(A, N), t)


def RSmat(
    C: Sequence[Sequence[SupportsIndex]],
    terms: Sequence[Sequence[Any]],
    P: object,
    x: object,
    A: Alpha,
    LIMIT1: SupportsIndex,
    *,
    resources: Resources | None = None,
) -> System:
    """Return the linear system for a C-finite sequence f = C = [initial values, coefficients].

    A term [c, [e_0, e_1, ...]] of the factor is c * x^(e_0 f(i) + e_1 f(i+1) + ...).
    """

    def numbers(values: Sequence[SupportsIndex]) -> list[str]:
        return [as_text(value, "an entry") for value in values]

    try:
        lists = ",".join(f"[{','.join(numbers(part))}]" for part in C)
        exponents = ["+".join(f"({e})*f(i+{j})" for j, e in enumerate(numbers(es))) for _, es in terms]
    except (TypeError, ValueError):
        raise InputError("write C as [[2,3],[3,-2]], and the terms as [[1,[0,0]],[1,[1,0]]]") from None
    factor = " + ".join(
        f"({as_text(c, 'a coefficient')})*x^({e})" for (c, _), e in zip(terms, exponents, strict=True)
    )
    limits = replace(resources or Resources(), limit=whole(LIMIT1, "LIMIT1", 1, 10**8))
    with notices_to():
        array = Array(factor, prefactor=_in_x(P, x, "P"), seq=f"f=[{lists}]", resources=limits)
    return array.system(A)
