"""A generating function in each format. A conjecture says so in every one of them."""

import re
from collections.abc import Sequence
from itertools import accumulate

from ..errors import InputError
from ..model.function import RationalFunction
from ..model.numbers import bit_size
from ..model.polynomial import Value, terms_of, value_text
from ..model.problem import Problem
from ..model.typeset import GREEK
from .dialects import DIALECTS, LATEX, Dialect
from .documents import dumps, function_document, known_terms
from .echo import parameters, product_text, row_letter, sum_text
from .expressions import expression, recurrence, recurrence_range

FORMATS = ("text", "json", *DIALECTS, "oeis")
FUNCTION_FORMATS = (*FORMATS, "proof")
OEIS_WIDTH = 260  # characters of data
_SUMMARY_BEYOND = 4000  # characters, roughly


def check_format(style: str, allowed: Sequence[str]) -> str:
    """Return the format's name, in lower case."""
    if str(style).lower() not in allowed:
        raise InputError(f"there is no format {str(style)[:40]!r} for this", f"choose {', '.join(allowed)}")
    return style.lower()


def check_variable(variable: str, taken: Sequence[str]) -> None:
    if not isinstance(variable, str) or not (
        re.fullmatch(r"[A-Za-z][0-9]{0,9}", variable) or variable in GREEK
    ):
        raise InputError(
            "the variable must be a letter, with digits if you like, or the name of a Greek letter"
        )
    if variable in taken:
        raise InputError(f"{variable} is a parameter already", "choose another variable")


def status_text(function: RationalFunction) -> str:
    fit = function.fit
    if fit is None:
        return "proved (exact certificate)" if function.status == "proved" else "conjecture"
    if function.status == "proved":
        return f"proved ({fit.terms_used} terms meet a proved bound on order and transient)"
    spare = f"{fit.spare_terms} {'was' if fit.spare_terms == 1 else 'were'} spare"
    return f"conjecture (fitted to {fit.terms_used} terms, of which {spare} and agreed)"


def is_huge(function: RationalFunction) -> bool:
    values = function.numerator + function.denominator
    return (
        len(values) > 8
        and sum(8 + bit_size(c) // 3 for v in values for _, c in terms_of(v)) > _SUMMARY_BEYOND
    )


def table(lines: Sequence[tuple[str, str]]) -> str:
    width = max(len(label) for label, _ in lines) + 2
    return "\n".join(f"{label + ':' if label else '':<{width}}{text}".rstrip() for label, text in lines)


def problem_lines(problem: Problem | None) -> list[tuple[str, str]]:
    if problem is None:
        return []
    lines = [("Product", product_text(problem))]
    if row_letter(problem) != "n":
        lines.append(
            ("Note", f"the rows are numbered by {row_letter(problem)}; your n does not depend on it")
        )
    if names := parameters(problem):
        option = ",".join([*(problem.vars or "x"), names[-1]])
        lines.append(
            ("Parameters", f"{', '.join(names)}; --vars {option} would make {names[-1]} a variable instead")
        )
    if problem.alpha or problem.ask:
        lines.append(("Question" if problem.ask else "Sum", sum_text(problem)))
    return lines


def labelled(dialect: Dialect, text: str, conjecture: str | None) -> str:
    """Return the export, with its status beside it unless it is proved."""
    if conjecture is None:
        return text
    if dialect is LATEX:  # a comment would not be typeset
        return f"{text} \\quad \\mbox{{{conjecture}}}"
    return f"{dialect.comment.format(conjecture)}\n{text}"


def render_function(function: RationalFunction, style: str, factored: bool, full: bool) -> str:
    style = check_format(style, FUNCTION_FORMATS)
    if style == "json":
        return dumps(function_document(function, factored))
    if style == "text":
        return _text(function, factored, full)
    if style == "oeis":
        return _oeis(function, factored)
    if style == "proof":
        from .proof_program import proof_program

        return proof_program(function)
    dialect = DIALECTS[style]
    text = dialect.statement(
        "gf", expression(function, dialect, factored), (function.variable, *function.parameters)
    )
    return labelled(dialect, text, None if function.status == "proved" else status_text(function))


def _text(function: RationalFunction, factored: bool, full: bool) -> str:
    lines = problem_lines(function.problem)
    terms = list(map(value_text, known_terms(function)))
    if full or not is_huge(function):
        lines += [
            ("G.f.", expression(function, factored=factored)),
            ("Recurrence", " for ".join(recurrence(function))),
        ]
    else:
        bits = max(bit_size(c) for v in function.numerator + function.denominator for _, c in terms_of(v))
        degrees = f"numerator of degree {len(function.numerator) - 1}, denominator of degree {function.order}"
        lines += [
            ("G.f.", f"{degrees}, coefficients of up to {bits} bits"),
            ("", "too long to show; get all of it with --full, --format json, or -o FILE"),
            ("Recurrence", f"of order {function.order}, for {recurrence_range(function)}"),
        ]
        terms = terms[:2] + [term for term in terms[2:] if len(terms[-1]) < 60]
    lines.append(("Terms", ", ".join([*terms, "..."])))
    if function.fit and function.fit.offset:
        lines.append(("Offset", str(function.fit.offset)))
    lines.append(("Status", status_text(function)))
    if function.fit:
        lines.append(("Order", f"the terms prove order + transient >= {function.fit.order_at_least}"))
    return table(lines)


def oeis_data(terms: Sequence[Value]) -> str:
    if not all(isinstance(term, int) for term in terms):
        raise InputError(
            "the OEIS takes integers only", "choose another format, or clear fractions and parameters"
        )
    return ", ".join(map(value_text, terms))


def oeis_count(terms: Sequence[Value]) -> int:
    """Return how many of the terms fill the OEIS's three lines of data, which take at least five."""
    lengths = accumulate(len(value_text(term)) + 2 for term in terms[:OEIS_WIDTH])
    return min(len(terms), max(5, sum(length <= OEIS_WIDTH + 2 for length in lengths)))


def _oeis(function: RationalFunction, factored: bool) -> str:
    terms = known_terms(function, 60)
    oeis_data(terms)
    label = "" if function.status == "proved" else "Conjecture: "
    lines = [
        f"Data: {oeis_data(terms[: oeis_count(terms)])}",
        f"Offset: {function.fit.offset if function.fit else 0}",
        f"{label}G.f.: {expression(function, factored=factored)}.",
        f"{label}{' for '.join(recurrence(function, 'a'))}.",
        f"{label}Signature: ({','.join(map(value_text, function.signature))})",
    ]
    return "\n".join(lines)
