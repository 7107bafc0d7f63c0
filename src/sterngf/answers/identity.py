"""When two arrays are the same, and the arguments that build an array again."""

from dataclasses import replace

from ..model.numbers import number_text
from ..model.problem import Problem
from ..output.echo import product_text
from ..reading.text import Arguments, Read


def arguments_of(problem: Problem) -> Arguments:
    """Return arguments that are read as this problem."""
    if problem.last or problem.row or problem.series:
        return Arguments(product_text(replace(problem, seq=())), seq=problem.seq, vars=problem.vars or None)
    return Arguments(
        problem.factor,
        problem.prefactor,
        None,
        problem.start,
        problem.seq,
        problem.vars or None,
        problem.infinite,
    )


def key(read: Read) -> tuple[Problem, str | None, bool]:
    return read.problem, read.question, read.has_no_default


def are_equal(one: Read, other: Read) -> bool:
    """A question may use the letters of --set, so no letter may have two values."""
    return key(one) == key(other) and all(
        other.values.get(name, value) == value for name, value in one.values.items()
    )


def call_text(read: Read) -> str:
    """Return the call of `Array` that builds the array again, for its repr."""
    problem = read.problem
    if read.typed is None and (read.values or read.question or read.has_no_default):
        return f"<Array {product_text(problem)!r}, pickled without the rest of its text>"
    if read.typed is None and (problem.last or problem.row or problem.series):
        return f"Array({product_text(problem)!r})"
    options = (read.typed or arguments_of(problem))._asdict()
    options["set"] = ", ".join(f"{name}={number_text(value)}" for name, value in read.values.items())
    factor = options.pop("factor")
    given = (
        f", {name}={value!r}"
        for name, value in options.items()
        if value and (name, value) != ("prefactor", "1")
    )
    return f"Array({factor!r}{''.join(given)})"
