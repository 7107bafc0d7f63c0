"""Refusing, before the work, a request whose result could not be given in the form that is asked for."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import chain, pairwise

from ..answers.study import Study
from ..errors import InputError, LimitError, SterngfError, Undefined, give_values
from ..model.polynomial import Polynomial, Value, names_in
from ..output.dialects import DIALECTS
from ..output.formats import check_variable, oeis_data
from ..output.values import flattened
from ..wording import Joint

_SAMPLE = 12  # levels, of which as many are tried as take no time
_TRIED_OFFSETS = 4
_WORTH_KNOWING = 5.0  # seconds, to learn whether a value that probably cannot be printed can


def _limited(study: Study, seconds: float) -> Study:
    resources = study.resources
    return study.with_resources(
        replace(resources, max_seconds=min(seconds, resources.max_seconds), progress=None)
    )


def _sample(study: Study, at: Callable[[Study, int], Value], most: int) -> list[Value]:
    """Return the first values. The array's own fractions and parameters may cancel, so only these tell."""
    quick, values = _limited(study, 0.02), []
    with suppress(SterngfError):  # the work itself will report any error that concerns it
        for n in range(min(most, _SAMPLE)):
            values.append(at(quick, n))
    return values


def first_terms(study: Study, alpha: str, count: int = _SAMPLE, mod: int | None = None) -> list[Value]:
    return _sample(study, lambda quick, n: quick.inquiry(alpha).term(n, mod=mod, method="expansion"), count)


def require_printable_at(style: str, study: Study, at: Callable[[Study, int], Value], n: int) -> None:
    """Check the one value at level n. The first values only propose that it has fractions or parameters."""
    try:
        require_printable(style, study, lambda: _lasting(_sample(study, at, n + 1), n))
    except InputError as suspicion:
        try:
            value = at(_limited(study, _WORTH_KNOWING), n)
        except LimitError:
            raise InputError(
                suspicion.words + ". So it seems from the first rows", "--format text takes any value"
            ) from None
        require_printable(style, study, lambda: [value])


def _lasting(values: Sequence[Value], n: int) -> Sequence[Value]:
    """Return the latest of the first values, if they show no sign that level n is free of fractions and parameters."""
    tail = values[len(values) // 2 :]
    if n < len(values) or len(tail) < 3:
        return values[n : n + 1]
    if all(isinstance(value, Polynomial) for value in tail):
        return tail
    denominators = [1 if isinstance(value, Polynomial) else value.denominator for value in tail]
    return tail if all(1 < a <= b for a, b in pairwise(denominators)) else []


def least_whole_entry(study: Study, n: int, mod: int | None) -> Value:
    """Return an entry of row n that is not an integer, if there is one."""
    return max(
        flattened(study.row(n, mod=mod).entries),
        key=lambda entry: getattr(entry, "denominator", float("inf")),
    )


def require_printable(style: str, study: Study, sample: Callable[[], Sequence[Value]]) -> None:
    """`sample` gives values like those that the result will have."""
    if style in ("oeis", "bfile"):
        oeis_data(sample())
    elif style in DIALECTS and DIALECTS[style].reserved & set(study.parameters):
        for name in names_in(sample()):
            DIALECTS[style].symbol(name)


def require_listed(study: Study, values: Sequence[Value], sample: Callable[[], Sequence[Value]]) -> None:
    """Refuse a title whose coefficients are fractions. The sample shows those that a modulus would hide."""
    if study.is_title and any(isinstance(value, Fraction) for value in chain(values, sample())):
        raise InputError(
            "these coefficients are fractions, so an OEIS entry with this title lists something "
            "else, such as their numerators or n! times them",
            'For the fractions give --ask "a(n)", and for the latter --ask "n!*a(n)"',
            Joint.SENTENCE,
        )


def require_variable(style: str, variable: str | None, parameters: Sequence[str]) -> None:
    if variable is not None:
        check_variable(variable, parameters)
        if style in DIALECTS:
            DIALECTS[style].symbol(variable)


def require_numbers(sample: Sequence[Value], what: str) -> None:
    if names := names_in(sample):
        raise InputError(f"{what} takes numbers only", give_values(names))


def with_offset_advice(error: Undefined, study: Study, alpha: str, offset: int) -> Undefined:
    """If the terms fail at their start, and a later one exists, --offset is the remedy."""
    quick = _limited(study, 0.2)
    for n in range(offset, offset + _TRIED_OFFSETS):
        try:
            quick.inquiry(alpha).term(n)
        except Undefined:
            continue
        except SterngfError:
            break
        if n > offset:
            return Undefined(error.words + f"\nTo begin with u({n}), which exists, give --offset {n}")
        break
    return error
