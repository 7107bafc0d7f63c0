"""The window alpha, from text such as "2,0,1" or from numbers."""

import re
from typing import Any

from ..errors import InputError
from ..model.numbers import items_of, whole
from ..model.question import Question
from ..model.window import Window

MAX_R = 1000
MAX_WINDOW = 100_000


def is_question(alpha: Any) -> bool:
    """Return whether `alpha` is text in the language of questions, and not a window."""
    return isinstance(alpha, str) and re.search(r"[^\W\d_]", alpha) is not None


def window_question(alpha: Any, dimension: int) -> Question:
    window = read_window(alpha)
    if dimension > 1 and len(window.alpha) > 1:
        raise InputError("a window has one variable", 'for several, ask as in "sum(a(j,k)*a(j,k+1))"')
    return Question.of_window(window, dimension)


def read_window(alpha: Any) -> Window:
    """Read a window from text, a number or a list of numbers, and drop its trailing zeros.

    >>> read_window("[2, 0, 1, 0]").alpha, read_window(5).alpha
    ((2, 0, 1), (5,))
    """
    items: list[Any]
    if isinstance(alpha, str):
        words = re.split(r"\s*,\s*|\s+", alpha.replace("−", "-").strip().strip("[](){}").strip())
        for word in words:
            if not re.fullmatch(r"[-+]?[0-9]{1,30}", word):
                raise InputError(
                    f"alpha has {word[:20]!r} for a power", "give whole numbers, as in 2 or 2,0,1"
                )
        items = [int(word) for word in words]
    else:
        listed = items_of(alpha, MAX_WINDOW)
        items = [alpha] if listed is None else listed
    if len(items) > MAX_WINDOW:
        raise InputError(f"alpha has more than {MAX_WINDOW:,} entries", "use a shorter window")
    powers = [whole(item, "each power in alpha", 0, MAX_R) for item in items]
    while powers and not powers[-1]:
        powers.pop()
    if not powers:
        raise InputError("alpha needs a positive power, or the sum is infinite", "try 2 or 1,1")
    if sum(powers) > MAX_R:
        raise InputError(f"the powers in alpha add up to more than {MAX_R}", "use smaller ones")
    return Window(tuple(powers))
