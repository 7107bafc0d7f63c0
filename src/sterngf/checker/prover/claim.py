"""The claim is compared with the system.

Let u(N + j) = w . M^j . v, for a matrix M with S rows. Take the first N terms out of the claim, and call the rest
x^N p(x)/q(x). Put W_j = M W_(j-1) + q_j v. Then w . W_j is the coefficient of x^j in q(x) times the true rest, and
must be p_j. Once p and q have ended, W is only multiplied by M. So if W is 0 then, or the next S values
w . W_j are, all later ones are.
"""

import sys
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate, pairwise
from operator import mul
from typing import Any

from .sequences import Failed, denominator_of, require
from .system import System


class Refuted(Failed):
    """The claim is false."""


class Proof(System):
    def powers(self, matrix: list[dict[int, int]], v: list[int], q: list[int]) -> Iterator[list[int]]:
        """Yield W_0, W_1, ... The rows of M times W are found as differences of one running total."""
        columns, entries = [j for line in matrix for j in line], [c for ln in matrix for c in ln.values()]
        ends, vector, rest = [0, *accumulate(map(len, matrix))], [0] * len(v), q[::-1]
        while True:
            totals = [0, *accumulate(map(mul, entries, map(vector.__getitem__, columns)))]
            vector = [end - first for first, end in pairwise(map(totals.__getitem__, ends))]
            if rest and (c := rest.pop()):
                vector = [y + c * z for y, z in zip(vector, v, strict=True)]
            yield vector

    def of(self, numerator: Sequence[Any], denominator: Sequence[Any]) -> Iterator[str]:
        """Yield the steps of the argument. It is complete if they end without an exception."""
        require(denominator and denominator[0], "the denominator must have a constant term")
        if self.data.get("INFINITE"):
            yield self.parts["INFINITE"](self)
        (output, matrix), (terms, values), start = self.equations, self.first_values, self.start
        yield f"From N = {start} on, {len(matrix)} states obey a linear system."
        rest = [*numerator, *[0] * (start + len(denominator) - len(numerator))]
        for n, term in enumerate(terms):
            for j, c in enumerate(denominator):
                rest[n + j] -= term * c
            if rest[n]:
                raise Refuted(f"the claim is false at n = {n}")
        yield f"The first {start} terms were computed from the factors, and agree with the claim."
        # Denominators are cleared. For those of M, x is multiplied by their common multiple.
        ratio = denominator_of(c for line in matrix for c in line.values())
        common, of_v, of_w = map(denominator_of, ([*rest, *denominator], values, output.values()))
        matrix = [{j: int(c * ratio) for j, c in line.items()} for line in matrix]
        v, w = [int(c * of_v) for c in values], {j: int(c * of_w) for j, c in output.items()}
        p = [int(c * common) * of_v * of_w * ratio**j for j, c in enumerate(rest[start:])]
        q = [int(c * common) * ratio**j for j, c in enumerate(denominator)]  # it is no longer than p
        for j, vector in enumerate(self.powers(matrix, v, q)):
            if sum(c * vector[k] for k, c in w.items()) != (p[j] if j < len(p) else 0):
                raise Refuted(f"the claim is false at n = {start + j}")
            if j + 1 >= len(p) + (len(v) if any(vector) else 0):
                break
        yield f"So do {j + 1} more from the system, which decide the rest. The claim is PROVED for all n."


def main(data: Mapping[str, Any], parts: Mapping[str, Any]) -> None:
    try:
        for line in Proof(data, parts).of(data["NUMERATOR"], data["DENOMINATOR"]):
            print(line, flush=True)
    except Failed as reason:
        sys.exit(f"No proof: {reason}.")
