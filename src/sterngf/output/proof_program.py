"""A generating function as a program that proves it: `checker/prover.py`, with other data at its top."""

import re
from collections.abc import Sequence
from dataclasses import asdict
from importlib.resources import files
from textwrap import wrap

from ..checker.prover import extend
from ..checker.statement import HasParameters, Statement
from ..checker.trees import Beyond
from ..errors import InputError, give_values
from ..model.function import RationalFunction
from ..model.numbers import Number
from ..model.polynomial import numbers_only
from ..model.problem import Problem
from ..sequences.pisot import classify
from ..wording import Joint, Words
from .echo import parameters, product_text, sum_text

_DECIMAL_BITS = 14_000  # Python reads no decimal number of more than 4300 digits
_SHOWN_BITS = 64
_SHIFTED = "Each factor is divided here by the power of x in one of its terms, which does not change a sum over all k."


def statement_of(problem: Problem | None) -> Statement:
    """Raise InputError, with the reason, if the prover does not cover the problem."""
    if problem is None:
        raise InputError("a fit to a list of terms has no product to prove it for", "choose another format")
    try:
        statement = Statement.of(asdict(problem))
        if not (verdict := classify(statement.differences.numer())).finite:
            raise Beyond(f"the exponents are {verdict.finding}")
        statement.first_level()
    except Beyond as reason:
        remedy = Words.of(
            lambda say: (
                f"If `sterngf gf` proves a function with {say.format('json')}, `sterngf verify` gives a second "
                "opinion"
            )
        )
        if isinstance(reason, HasParameters):
            remedy = "You may " + give_values(parameters(problem)) + ". " + remedy
        raise InputError(
            "a proof is written for a window on a product in one variable, with Pisot exponents and numbers for "
            f"coefficients. Here {reason}",
            remedy,
            Joint.SENTENCE,
        ) from None
    return statement


def proof_program(function: RationalFunction) -> str:
    statement, problem = statement_of(function.problem), function.problem
    assert problem is not None
    terms = "".join(
        f"    ({_literal(c)}, {_list(first)}),{_shown(first, statement.recurrence)}\n"
        for c, first in statement.factor
    )
    data = {
        "COUNT": _list(statement.factors),
        "PREFACTOR": f"[{', '.join(f'({_literal(c)}, {_literal(e)})' for c, e in statement.prefactor)}]",
        "RECURRENCE": _list(statement.recurrence),
        "FACTOR": f"[\n{terms}]",
        "WINDOW": _list(statement.window),
        "NUMERATOR": _list(numbers_only(function.numerator)),
        "DENOMINATOR": _list(numbers_only(function.denominator)),
    }
    remarks = [_SHIFTED] if statement.is_shifted else []
    comments = {
        "# THE PRODUCT:": _comment(f"THE PRODUCT: {product_text(problem)}", *remarks),
        "# THE QUESTION:": _comment(f"THE QUESTION: {sum_text(problem)}"),
    }
    text = files("sterngf.checker").joinpath("prover.py").read_text(encoding="utf-8")
    text = re.sub(r"(?ms)^([A-Z]+) = \[.*?\]$(?=\n[^ \]])", lambda m: f"{m[1]} = {data[m[1]]}", text)
    text = re.sub(r"(?m)^(# THE (?:PRODUCT|QUESTION):).*", lambda m: comments[m[1]], text)
    if function.status != "proved":
        text = f"# The claim is a conjecture until this program has proved it.\n{text}"
    return text.rstrip("\n")


def _comment(*paragraphs: str) -> str:
    return "\n".join(f"# {line}" for text in paragraphs for line in wrap(text, 118, break_long_words=False))


def _literal(value: Number) -> str:
    if value.denominator != 1:
        return f"Fraction({_literal(value.numerator)}, {_literal(value.denominator)})"
    return hex(value.numerator) if value.numerator.bit_length() > _DECIMAL_BITS else str(value.numerator)


def _list(values: Sequence[Number]) -> str:
    return f"[{', '.join(map(_literal, values))}]"


def _shown(first: list[int], recurrence: list[int]) -> str:
    """Return a comment with some more values, if they are short."""
    values = extend(list(first), recurrence, len(first) + 3)
    is_short = len(values) < 16 and max(map(abs, values)).bit_length() <= _SHOWN_BITS
    return f"  # e = {', '.join(map(str, values))}, ..." if is_short else ""
