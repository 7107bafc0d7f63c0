"""The prover. `gf --format proof` joins these files into one program, so they import only Python's own library.

Every program has the files of `CORE`, in that order, and those of `PARTS` that its data need. Nothing here searches:
`stating/guide.py` proposes where the argument starts, and that is then checked.
"""

from collections.abc import Mapping
from typing import Any

from .blanks import Blanks
from .bounds import bounded
from .entries import Entries
from .infinite import later_factors
from .long_rows import LongRow
from .products import Product
from .residues import Residues
from .weights import Weight
from .windows import Window

CORE = ("sequences", "rows", "states", "system", "claim")
PARTS: Mapping[str, Any] = {
    "where": bounded,
    "product": Product,  # a state has its tracks in this order
    "window": Window,
    "entries": Entries,
    "blanks": Blanks,
    "residues": Residues,
    "weight": Weight,
    "long rows": LongRow,
    "INFINITE": later_factors,
}
