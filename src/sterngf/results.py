"""The results that users get: immutable, comparable and picklable, with plain Python numbers inside."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import TYPE_CHECKING, Any, overload

from .model.brief import short_repr, shortened, whole_repr
from .model.function import RationalFunction, first_terms
from .model.numbers import whole
from .model.polynomial import Value, given_values
from .model.problem import Problem
from .model.typeset import Formula
from .output.dialects import LATEX
from .output.expressions import expression
from .output.formats import check_variable, is_huge, render_function
from .output.matrices import SystemData, render_system

if TYPE_CHECKING:
    from flint import fmpq_mat, fmpq_mpoly, fmpq_poly

    from .analysis.asymptotics import Asymptotics


class GeneratingFunction(RationalFunction):
    """sum_n u(n) x^n = numerator / denominator, in lowest terms, with `status` "proved" or "conjecture".

    Two are equal if their coefficients and status are, whatever problem they came from.
    """

    @property
    def expression(self) -> str:
        """Return the quotient alone, with explicit * and ^. Quote `status` with it."""
        return expression(self)

    def terms(self, count: int) -> tuple[Value, ...]:
        """Return the first coefficients of the series. For very many, `Array.terms` is quicker.

        >>> from sterngf import Array
        >>> Array("1 + x + x^2", base=2).gf().terms(4)
        (1, 3, 13, 59)
        """
        return first_terms(self, whole(count, "count", 0, 10**5))

    def format(
        self, style: str = "text", *, var: str | None = None, factor: bool = False, full: bool = True
    ) -> str:
        """Write the function in one of the styles text, json, latex, maple, mathematica, pari, sage, sympy, oeis and
        proof.

        `var` renames x, `factor` factors both sides, and `full=False` lets huge text be a summary.

        >>> from sterngf import Array
        >>> Array("1 + x + x^2", base=2).gf().format("maple", var="t")
        '(1 - 2*t)/(1 - 5*t + 2*t^2)'
        """
        if var is not None:
            check_variable(var, self.parameters)
        return render_function(replace(self, variable=var or self.variable), style, factor, full)

    def asymptotics(self, digits: int = 20) -> Asymptotics:
        """Return the growth rate and the leading term, to certified digits.

        >>> from sterngf import Array
        >>> Array("1 + x + x^2", base=2).gf().asymptotics(5).terms
        (('0.62127', '4.5616'),)
        """
        from .analysis.asymptotics import asymptotics

        return asymptotics(self, whole(digits, "digits", 1, 10_000))

    def closed_form(self) -> str | None:
        """Return u(n) for large n in powers of the roots, or None if the denominator's factors are not small.

        >>> from sterngf import Array
        >>> Array("1 + x + x^2", base=2).gf(1).closed_form()
        'u(n) = 3^n for n >= 0'
        """
        from .analysis.closed_form import closed_form
        from .output.closed_forms import closed_form_text

        text = closed_form_text(closed_form(self))
        return text and Formula(text)

    def subs(self, values: Mapping[Any, Any] | None = None, **named: Any) -> GeneratingFunction:
        """Give numbers to some or all of the parameters: by keywords, or in a dictionary.

        >>> from sterngf import Array
        >>> print(Array("1 + t*x^(2^i)").gf().subs(t=2))
        1/(1 - 5*x)
        """
        from .model.substitution import substituted

        return published(substituted(self, given_values(values, named)))

    def to_sympy(self) -> Any:
        """Return the function as a SymPy expression.

        >>> from sterngf import Array
        >>> Array("1 + x + x^2", base=2).gf().to_sympy()
        (1 - 2*x)/(2*x**2 - 5*x + 1)
        """
        from .output.conversions import as_sympy

        return as_sympy(self)

    def _sympy_(self) -> Any:
        """Convert the function for sympy.sympify."""
        return self.to_sympy()

    def __repr__(self) -> str:
        text = f"with a denominator of degree {self.order}" if is_huge(self) else shortened(self.expression)
        return f"<GeneratingFunction {text}, {self.status}>"

    def to_flint(self) -> tuple[fmpq_poly, fmpq_poly] | tuple[fmpq_mpoly, fmpq_mpoly]:
        """Return the numerator and the denominator. With parameters they are multivariate, with x first.

        >>> from sterngf import Array
        >>> Array("1 + x + x^2", base=2).gf().to_flint()
        ((-2)*x + 1, 2*x^2 + (-5)*x + 1)
        """
        from .output.conversions import as_flint

        return as_flint(self)

    def __str__(self) -> str:
        return self.expression + ("" if self.status == "proved" else " (conjecture)")

    def _repr_latex_(self) -> str:
        if is_huge(self):
            return (
                f"$\\mbox{{a rational function with a denominator of degree {self.order} ({self.status})}}$"
            )
        return f"$\\displaystyle {expression(self, LATEX)} \\quad \\mbox{{({self.status})}}$"


def published(function: RationalFunction) -> GeneratingFunction:
    return GeneratingFunction(*(getattr(function, part.name) for part in fields(function)))


class System(SystemData):
    """u(n) = output . M^n . start for all n >= 0. `entries` lists M as (row, column, value), counted from 0."""

    def format(self, style: str = "text", *, part: str = "matrix", full: bool = True) -> str:
        """Write the system as text, json or mtx. A Matrix Market file holds one `part`: matrix, start or output.

        >>> from sterngf import Array
        >>> Array("1 + x + x^2", base=2).system().format("mtx").splitlines()[0]
        '%%MatrixMarket matrix coordinate integer general'
        """
        return render_system(self, style, part, full)

    def to_sympy(self) -> tuple[Any, Any, Any]:
        """Return the output row, the sparse matrix and the start column.

        >>> from sterngf import Array
        >>> output, matrix, start = Array("1 + x + x^2", base=2).system().to_sympy()
        >>> (output * matrix**3 * start)[0]
        59
        """
        from .output.conversions import system_as_sympy

        return system_as_sympy(self)

    def to_flint(self) -> tuple[fmpq_mat, fmpq_mat, fmpq_mat]:
        """Return the output row, the dense matrix and the start column.

        >>> from sterngf import Array
        >>> output, matrix, start = Array("1 + x + x^2", base=2).system().to_flint()
        >>> output * matrix**3 * start
        [59]
        """
        from .output.conversions import system_as_flint

        return system_as_flint(self)

    def __str__(self) -> str:
        return self.format(full=False)

    def _repr_markdown_(self) -> str:
        return f"```\n{self}\n```"

    def __repr__(self) -> str:
        return f"<System of size {self.size}, with {len(self.entries)} non-zero entries>"


class ShownText(str):
    """A prompt shows this text with its line breaks, and a notebook shows it as mathematics."""

    markdown = ""

    def __repr__(self) -> str:
        return str(self)

    def _repr_markdown_(self) -> str:
        return self.markdown


@dataclass(frozen=True)
class Growth:
    """`rate` is the upper limit of |u(n)|^(1/n), as decimal text within one unit of the last place."""

    rate: str
    digits: int
    problem: Problem = field(compare=False, repr=False)

    def __float__(self) -> float:
        return float(self.rate)

    def __str__(self) -> str:
        return self.rate


@dataclass(frozen=True)
class Grid:
    """Holds a row in several variables: entries[j][k] is a(n, start[0] + j, start[1] + k), and likewise for more."""

    entries: tuple[Any, ...]
    start: tuple[int, ...]

    def __len__(self) -> int:
        return len(self.entries)

    def __getitem__(self, index: int) -> Any:
        return self.entries[index]

    def __repr__(self) -> str:
        return short_repr(self)

    def __str__(self) -> str:
        return whole_repr(self)


@dataclass(frozen=True)
class Row(Sequence[Value]):
    """Holds the entries a(n, start), a(n, start + 1), ... `start` is 0 unless an exponent is negative."""

    entries: tuple[Value, ...]
    start: int = 0

    def __len__(self) -> int:
        return len(self.entries)

    def __iter__(self) -> Iterator[Value]:
        return iter(self.entries)

    def __repr__(self) -> str:
        return short_repr(self)

    def __str__(self) -> str:
        return whole_repr(self)

    @overload
    def __getitem__(self, index: int) -> Value: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[Value, ...]: ...
    def __getitem__(self, index: int | slice) -> Value | tuple[Value, ...]:
        return self.entries[index]
