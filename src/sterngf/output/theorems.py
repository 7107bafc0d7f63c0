"""Results as the theorems of a document."""

import re
from collections.abc import Collection, Sequence

from ..model.function import RationalFunction
from ..model.polynomial import Value, value_text
from ..model.problem import Problem
from .dialects import LATEX
from .documents import shown_terms
from .echo import definitions_latex, letters, product_latex, row_letter, sequence_names, sum_latex
from .expressions import expression
from .formats import status_text
from .typesetting import Markdown

_ONE_LINE = 150  # characters of LaTeX
_IN_PLACE = 1500  # and of polynomials that need no appendix
_BUILT_IN = {
    "F": ("F_0, F_1, F_2, \\ldots = 0, 1, 1, 2, 3, \\ldots", "are the Fibonacci numbers"),
    "lucas": ("2, 1, 3, 4, \\ldots", "are the Lucas numbers, from index 0"),
    "kbonacci": ("F^{(k)}", "starts with k ones from index 1, and each later term is the sum of the last k"),
}


def setting(page: Markdown, problem: Problem) -> str:
    where = ", ".join(map(page.math, definitions_latex(problem)))
    text = f"Let {page.math(product_latex(problem))}{', where ' + where if where else ''}."
    for name, (symbol, meaning) in _BUILT_IN.items():
        if re.search(rf"\b{name}\(", problem.factor) and name not in sequence_names(problem):
            text += f" Here {page.math(symbol)} {meaning}."
    return page.paragraph(text)


def quotient_letters(taken: Collection[str]) -> tuple[str, str]:
    """Return letters for a numerator and a denominator. P and Q are the prefactor and the factor of a base."""
    top, bottom, *_ = (*(letter for letter in "NDABUVWYGHKM" if letter not in taken), "N_0", "D_0")
    return top, bottom


def polynomials(page: Markdown, number: int, sums: Sequence[tuple[str, Sequence[str]]]) -> str:
    """Return the end of a theorem's sentence: its named polynomials, or where they are."""
    text = "".join(page.long_sum(name, parts) for name, parts in sums)
    if len(text) > _IN_PLACE and page.set_aside(f"For Theorem {number}", text):
        return page.paragraph(" the two polynomials are in the appendix.")
    return page.paragraph("") + text


def term_list(page: Markdown, terms: Sequence[Value | None]) -> str:
    spelled = (
        "none"
        if t is None
        else page.math(LATEX.value(t))
        if page.dialect is LATEX
        else page.escape(value_text(t))
        for t in terms
    )
    return page.paragraph("The first terms are " + ",\n".join(spelled) + ".")


def theorem(
    page: Markdown, number: int, function: RationalFunction, name: str = "", given: Sequence[str] = ()
) -> str:
    """`name` is the series' own, in LaTeX, if it has one. `given` are the definitions that were stated before."""
    assert function.problem is not None
    x = LATEX.symbol(function.variable)
    label = page.strong(f"{'Theorem' if function.status == 'proved' else 'Conjecture'} {number}.")
    definitions = [text for text in definitions_latex(function.problem) if text not in given]
    where = ", where " + ", ".join(map(page.math, definitions)) if definitions else ""
    opening = label if name else f"{label} Let {page.math(sum_latex(function.problem))}{where}. Then"
    n = row_letter(function.problem)
    series = name or f"\\sum_{{{n} \\ge 0}} u({n}) {x}^{n}"
    short = expression(function, LATEX) if function.order < _ONE_LINE else ""
    if 0 < len(short) <= _ONE_LINE:
        text = page.paragraph(f"{opening} " + page.math(f"\\displaystyle {series} = {short}") + ".")
    else:
        top, bottom = quotient_letters({*letters(function.problem), n, function.variable})
        sums = [
            (
                f"{letter}({page.dialect.symbol(function.variable)})",
                page.dialect.parts(side, function.variable),
            )
            for letter, side in ((top, function.numerator), (bottom, function.denominator))
        ]
        text = f"{opening} {page.math(f'{series} = {top}({x})/{bottom}({x})')}, where" + polynomials(
            page, number, sums
        )
    text += page.paragraph(f"The denominator has degree {function.order}. Status: {status_text(function)}.")
    return text if name else text + term_list(page, shown_terms(function))
