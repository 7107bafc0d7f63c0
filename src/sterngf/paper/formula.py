"""The formula for J_r^(k) with symbolic k, and its formats."""

from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from ..model.brief import shortened
from ..model.numbers import Number, number_text
from ..model.polynomial import signed_sum
from ..output.conversions import optional
from ..output.dialects import DIALECTS, LATEX, TEXT, Dialect
from ..output.documents import Document, document, dumps
from ..output.formats import check_format, check_variable, labelled, table

FORMULA_FORMATS = ("text", "json", *DIALECTS)


class Term(NamedTuple):
    """A term stands for coefficient * (x^k)^x_k * x^x * (t^(k-1))^t_k * t^t."""

    x_k: int
    x: int
    t_k: int
    t: int
    coefficient: Number


@dataclass(frozen=True)
class StanleyFormula:
    """J_r^(k)(t,x) with symbolic k. `t` is None if it is symbolic.

    `all_k` says that it is proved for all k >= 2. The general engine agreed for the k from proved_for[0] to
    proved_for[1]. One that an earlier release pickled is a conjecture beyond those.
    """

    r: int
    t: Number | None
    _numerator: tuple[Term, ...]
    _denominator: tuple[Term, ...]
    proved_for: tuple[int, int]
    status: Literal["proved", "conjecture"] = "conjecture"
    all_k: bool = False

    @property
    def expression(self) -> str:
        """Return one quotient in x, t and k. Quote `status` with it."""
        return _expression(self, TEXT, "x")

    def format(self, style: str = "text", *, var: str | None = None, full: bool = True) -> str:
        """The style is one of text, json, latex, maple, mathematica, pari, sage and sympy.

        >>> from sterngf import stanley
        >>> stanley(1, t=1).format("maple")
        '1/(1 - 2*x)'
        """
        style = check_format(style, FORMULA_FORMATS)
        variable = "x" if var is None else var
        names = ("k", "t") if self.t is None else ("k",)
        check_variable(variable, names)
        if style == "json":
            return dumps(formula_document(self, variable))
        if style == "text":
            text = _expression(self, TEXT, variable)
            if len(text) > 4000 and not full:
                count = len(self._numerator) + len(self._denominator)
                text = f"a quotient with {count} terms; get all of it with --full, --format json, or -o FILE"
            return table([(formula_name(self, TEXT, variable), text), ("Status", formula_status(self))])
        dialect = DIALECTS[style]
        text = _expression(self, dialect, variable)
        if style == "pari":  # it has no symbolic exponents
            text = f"J(k) = {text}"
        statement = dialect.statement("gf", text, (variable, *names), True)
        return labelled(dialect, statement, None if self.all_k else formula_status(self))

    def to_sympy(self) -> Any:
        """Return the formula as a SymPy expression in x, t and k.

        >>> from sterngf import stanley
        >>> stanley(1, t=1).to_sympy()
        1/(1 - 2*x)
        """
        sympy = optional("sympy", "sympy")
        x, t, k = sympy.symbols("x t k")
        base = t if self.t is None else sympy.Rational(self.t)
        top, bottom = (
            sympy.Add(
                *(sympy.Rational(c) * x ** (j * k + a) * base ** (m * (k - 1) + b) for j, a, m, b, c in side)
            )
            for side in (self._numerator, self._denominator)
        )
        return top / bottom

    def __str__(self) -> str:
        return self.expression + ("" if self.all_k else " (conjecture)")

    def __repr__(self) -> str:
        return (
            f"<StanleyFormula {formula_name(self, TEXT, 'x')} = {shortened(self.expression)}, {self.status}>"
        )

    def _sympy_(self) -> Any:
        return self.to_sympy()

    def _repr_latex_(self) -> str:
        text = (
            _expression(self, LATEX, "x") if len(self._denominator) < 200 else formula_name(self, LATEX, "x")
        )
        return f"$\\displaystyle {labelled(LATEX, text, '(proved)' if self.all_k else formula_status(self))}$"


def formula_name(formula: StanleyFormula, dialect: Dialect, variable: str) -> str:
    arguments = f"({'t' if formula.t is None else dialect.value(formula.t)},{dialect.symbol(variable)})"
    return f"J_{{{formula.r}}}^{{(k)}}{arguments}" if dialect is LATEX else f"J_{formula.r}^(k){arguments}"


def formula_status(formula: StanleyFormula) -> str:
    if formula.all_k:
        return "proved for all k >= 2 (exact certificate)"
    return "conjecture (proved for k from {} to {})".format(*formula.proved_for)


def formula_parts(formula: StanleyFormula, dialect: Dialect, variable: str) -> list[list[str]]:
    """Return the terms of the numerator, and those of the denominator."""

    def power(base: str, slope: int, constant: int) -> str:
        exponent = signed_sum([TEXT.multiple(slope, "k"), str(constant or "")]).replace(" ", "")
        return dialect.raised(base, exponent if slope else constant) if slope or constant else ""

    t = "t" if formula.t is None else f"({dialect.value(formula.t)})"
    return [
        [
            dialect.scaled(
                c,
                dialect.times.join(filter(None, [power(t, m, b - m), power(dialect.symbol(variable), j, a)])),
            )
            for j, a, m, b, c in side
        ]
        for side in (formula._numerator, formula._denominator)
    ]


def _expression(formula: StanleyFormula, dialect: Dialect, variable: str) -> str:
    return dialect.quotient(*map(dialect.total, formula_parts(formula, dialect, variable)))


def formula_document(formula: StanleyFormula, variable: str) -> Document:
    return document(
        "stanley",
        None,
        r=formula.r,
        t=None if formula.t is None else number_text(formula.t),
        status=formula.status,
        proved_for=list(formula.proved_for),
        all_k=formula.all_k,
        variable=variable,
        expression=_expression(formula, TEXT, variable),
    )
