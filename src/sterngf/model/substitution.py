"""Giving values to the parameters of a generating function."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import accumulate
from typing import Any

from ..errors import InputError
from .function import RationalFunction
from .numbers import exact, number_text
from .polynomial import Polynomial, Value
from .problem import PLAIN_NAME, Problem
from .quotient import integer_form


def substituted(function: RationalFunction, values: Mapping[Any, Any]) -> RationalFunction:
    """Give values to parameters, and reduce the function to lowest terms again.

    The denominator starts with 1, so every term of the series gets those values.
    """
    given, problem = {str(name): exact(value) for name, value in values.items()}, function.problem
    known = set(function.parameters)
    if problem is not None:
        known |= set(PLAIN_NAME.findall(f"{problem.factor} {problem.prefactor}")) - {
            "i",
            *(problem.vars or "x"),
        }
    if strange := sorted(set(given) - known):
        raise InputError(
            f"{strange[0][:40]!r} is not a parameter here", f"they are: {', '.join(sorted(known)) or 'none'}"
        )
    if given and problem is not None and _tests_entries(problem.ask, set(given)):
        raise InputError(
            "this question tests the entries, whose answers may change at special values",
            "put the values into the factor, and ask again",
        )

    def value(old: Value) -> Value:
        if not isinstance(old, Polynomial):
            return old
        return old.subs(
            {name: given[name] for monomial, _ in old.terms for name, _ in monomial if name in given}
        )

    whole = integer_form(list(map(value, function.numerator)), list(map(value, function.denominator)))
    top, bottom = whole.reduced().values()
    return RationalFunction(
        top, bottom, function.status, problem and with_values(problem, given), None, function.variable
    )


def _tests_entries(ask: str, names: set[str]) -> bool:
    depths = accumulate((c == "(") - (c == ")") for c in ask)
    comma = next((at for at, depth in enumerate(depths) if depth == 1 and ask[at] == ","), len(ask))
    conditions = ask[comma:]
    return (
        ask.startswith("count") or "a(" in conditions or not names.isdisjoint(PLAIN_NAME.findall(conditions))
    )


def with_values(problem: Problem, given: Mapping[str, Any]) -> Problem:
    def filled(text: str) -> str:
        return PLAIN_NAME.sub(lambda m: f"({number_text(given[m[0]])})" if m[0] in given else m[0], text)

    return replace(
        problem, factor=filled(problem.factor), prefactor=filled(problem.prefactor), ask=filled(problem.ask)
    )
