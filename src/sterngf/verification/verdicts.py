"""How much is known of a result that passed all its checks.

>>> print(Verdict.of(["u(0..9) agree", Unchecked("u(10) is out of reach")], "terms"))
only recomputed: u(10) is out of reach
"""

from collections.abc import Sequence
from typing import NamedTuple

from ..checker.findings import AtRandom, ByTheorem, Compared, Confirmed, ForSomeK, Proved, Unchecked

_FOR_ALL_N = ("gf", "matrix")  # the kinds whose whole claim is a sequence


class Verdict(NamedTuple):
    is_independent: bool
    text: str

    @staticmethod
    def of(lines: Sequence[str], kind: str, is_conjecture: bool = False) -> "Verdict":
        """One part that is unchecked decides it, and nothing is known without a line that says so."""
        gaps = sorted(
            (line for line in lines if isinstance(line, Unchecked)), key=lambda gap: isinstance(gap, Compared)
        )
        remark = "still a conjecture; its terms were " if is_conjecture else ""
        if gaps and isinstance(gaps[0], Compared):
            return Verdict(
                False,
                gaps[0]
                if kind in _FOR_ALL_N
                else "only recomputed: it rests on a sequence that the prover does not reach",
            )
        if gaps or not any(isinstance(line, Proved | Confirmed) for line in lines):
            return Verdict(
                False, f"{remark}only recomputed: {gaps[0] if gaps else 'there is no term to check'}"
            )
        if some := next((line for line in lines if isinstance(line, ForSomeK)), None):
            return Verdict(True, f"confirmed independently {some}: verified")
        is_proved = any(isinstance(line, Proved) for line in lines)
        random = next((line.how for line in lines if isinstance(line, AtRandom)), None)
        if kind in _FOR_ALL_N and (is_proved or random):
            grade = (
                f"checked independently in all coefficients, {random}" if random else "proved independently"
            )
            return Verdict(True, f"{grade}: verified")
        extent = (
            f", from a function checked {random}"
            if random
            else ", from a proved function"
            if is_proved
            else ", value by value"
        )
        if any(isinstance(line, ByTheorem) for line in lines):
            extent += ", with the theorem's hypotheses"
        return Verdict(True, f"{remark}confirmed independently{extent}: verified")

    def __str__(self) -> str:
        return self.text
