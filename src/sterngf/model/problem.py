"""A problem in canonical text: what a result is a result of, and what a saved file records."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, count

AXES = "hijk"  # the indices of an entry are the last few of these
PLAIN_NAME = re.compile(r"\b[A-Za-z]\w*\b(?!\()")  # in canonical text, a name that is not called


def row_letters() -> Iterator[str]:
    """Yield the letters that may number the rows. The caller takes the first that has no other meaning."""
    return chain("nmN", (f"n{j}" for j in count()))


@dataclass(frozen=True)
class Problem:
    """`Array(p.factor, prefactor=p.prefactor, start=p.start, seq=p.seq)` rebuilds the array.

    The question is the window `alpha` or the text `ask`; both are empty where there is none. `vars` is empty for
    the one variable x. It and `infinite` are arguments of the array too.

    If the product does not have n factors, `last` is the last value of i, in terms of n. If the factor or the prefactor
    depends on the number of the row, `row` is its letter there. Such an array is rebuilt from the whole product's text.
    So is a power series that is more than one product: `series` is then all of it, and the factor is 1.
    """

    factor: str
    prefactor: str = "1"
    start: int = 0
    seq: tuple[str, ...] = ()
    alpha: tuple[int, ...] = ()
    ask: str = ""
    vars: tuple[str, ...] = ()
    infinite: bool = False
    last: str = ""
    row: str = ""
    series: str = ""
