"""How much is known of a result that passed all its checks.

>>> print(Verdict.of(["u(0..9) agree", Unchecked("u(10) is out of reach")], "terms"))
only recomputed: u(10) is out of reach
"""

from collections.abc import Sequence
from typing import NamedTuple

from ..checker.findings import ByTheorem, Confirmed, PastEveryChange, Proved, Unchecked


class Verdict(NamedTuple):
    is_independent: bool
    text: str

    @staticmethod
    def of(lines: Sequence[str], kind: str, is_conjecture: bool = False) -> "Verdict":
        """One part that is unchecked decides it, and nothing is known without a line that says so."""
        gaps = [line for line in lines if isinstance(line, Unchecked)]
        remark = "still a conjecture; its terms were " if is_conjecture else ""
        if gaps or not any(isinstance(line, Proved | Confirmed) for line in lines):
            return Verdict(
                False, f"{remark}only recomputed: {gaps[0] if gaps else 'there is no term to check'}"
            )
        if kind == "gf" and any(isinstance(line, Proved) for line in lines):
            return Verdict(True, "proved independently: verified")
        is_endless = any(isinstance(line, Proved | PastEveryChange) for line in lines)
        extent = " past every change" if is_endless else ", value by value"
        if any(isinstance(line, ByTheorem) for line in lines):
            extent += ", with the theorem's hypotheses"
        return Verdict(True, f"{remark}confirmed independently{extent}: verified")

    def __str__(self) -> str:
        return self.text
