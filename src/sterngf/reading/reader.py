"""The user's description of an array, to its value and its canonical text.

>>> read_array(Arguments("1 + q + q²", base=2), {}).problem.factor
'1 + x^(2^i) + x^(2*2^i)'
"""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import assert_never

from ..errors import InputError, with_remedy
from ..model.brief import shortened
from ..model.numbers import Number
from ..model.problem import row_letters
from ..model.product import Infinite, Product
from ..notices import notice, notices_to
from ..parsing.names.letters import raised_letters
from ..parsing.words.titles import Title
from ..wording import Words
from .kinds import TextKind, kind_of
from .product import SAY_EXPANSION, read_if_polynomial, read_product
from .text import Arguments, Read, Text, divides_by_a_sum, read_text


def read_array(arguments: Arguments, values: Mapping[str, Number]) -> Read:
    """Read the array that the arguments describe. `values` are the numbers that --set gives."""
    text = read_text(arguments, values)
    read = _with_words(_of_its_kind(text), text.title)._replace(values=values)
    _require_convergence(read.product)
    needs_vars = len(text.variables) == 1 and read.product.ring.names
    says_more = read.question or read.has_no_default or values or needs_vars
    return read._replace(typed=text.typed) if says_more else read


def _of_its_kind(text: Text) -> Read:
    match kind := kind_of(text):
        case TextKind.PRODUCT:
            try:
                return read_product(text)
            except InputError as error:
                raise _with_series_advice(error, text) from None
        case TextKind.SERIES:
            return _read_series(text)
        case TextKind.PRODUCT_OR_ELSE_SERIES:
            return read_if_polynomial(text) or _read_series(text)
    assert_never(kind)


def _read_series(text: Text) -> Read:
    from .series import read_series

    return read_series(text)


def _with_series_advice(obstacle: InputError, text: Text) -> InputError:
    """Add advice to the error if a factor that is no polynomial may be meant as a power series.

    Only options that then work are named.
    """
    if text.ends or text.infinite or not divides_by_a_sum(text.tree):
        return obstacle
    first = text.start or 0
    starts = (start for start in (first, first + 1) if _converges(replace(text, infinite=True, start=start)))
    if not raised_letters(text.tree) and not text.as_series.objection:
        return with_remedy(obstacle, SAY_EXPANSION)
    if (start := next(starts, None)) is None:
        return obstacle
    advice = Words.of(lambda say: f"For the power series, add {say.infinite}")
    return with_remedy(
        obstacle, advice if start == first else advice + (lambda say: f" and {say.given('start', start)}")
    )


def _converges(text: Text) -> bool:
    try:
        with notices_to():
            _require_convergence(read_product(text).product)
    except InputError:
        return False
    return True


def _require_convergence(product: Product) -> None:
    if isinstance(product, Infinite):
        from ..systems.questions.endless import rising

        rising(product)


def _with_words(read: Read, title: Title) -> Read:
    if title.aside:
        notice(f"set aside: {'; '.join(repr(shortened(words, 80)) for words in title.aside)}")
    problem = read.problem
    if title.is_labelled and not (
        title.says_expansion or problem.infinite or re.search(r"\bi\b", problem.factor)
    ):
        notice(
            'this is read as one factor of a product. For its own coefficients, write "Expansion of" before it'
        )
    if not title.is_exponential:
        return read._replace(says_expansion=title.says_expansion)
    if read.question or not read.problem.infinite or read.problem.vars:
        raise InputError("an E.g.f. must be a series in one variable, without [x^n]", "drop those letters")
    row = _letter_for_rows(read)
    notice(f"this is read as an exponential generating function, so u({row}) is {row}! times the coefficient")
    return read._replace(question=f"Factorial({row})*a({row})", says_expansion=True)


def _letter_for_rows(read: Read) -> str:
    taken = {
        *read.product.ring.names,
        *(text.replace("(", "=").partition("=")[0] for text in read.problem.seq),
    }
    return read.problem.row or next(letter for letter in row_letters() if letter not in taken)
