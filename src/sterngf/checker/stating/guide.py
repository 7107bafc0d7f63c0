"""What guides a proof: its PERIOD, its RULE and its START. They are only proposed here, and the prover checks them."""

from cmath import phase
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cache
from itertools import pairwise
from math import lcm, log, prod, tau
from operator import lt
from typing import Any

from flint import fmpq_poly, fmpz_mat, fmpz_poly

from ..annihilators import common_multiple
from ..prover import PARTS
from ..prover.infinite import later_factors
from ..prover.long_rows import SHORT_ROW
from ..prover.rows import Box, Frame, Unsettled, lengths, times
from ..prover.sequences import Failed
from ..prover.system import System
from ..regular import recurrence_of
from ..trees import Beyond, integer, reduced

_LATEST_START, _MOST_EXTRA = 3000, 1500  # rows; factors of an infinite product in row 0
_LONGEST_TURN, _LONGEST_IN_A_BOUND = 1000, 12  # periods of the signs of roots


def guided(data: Mapping[str, Any], is_infinite: bool = False) -> dict[str, Any]:
    """Return the data with a guide. An infinite product also gets its COUNT."""
    data = {**data, "INFINITE": True, "COUNT": [_step(data), 0]} if is_infinite else dict(data)
    data["PERIOD"] = _period(data)
    data["RULE"] = _rule(data)
    if is_infinite:
        data["COUNT"] = [data["COUNT"][0], _extra(data)]
    return data | {"START": _start(data)}


def has_long_rows(data: Mapping[str, Any]) -> bool:
    return prod(lengths(_Boxes(data).at(data["START"]))) > SHORT_ROW


def first_widths(data: Mapping[str, Any]) -> list[int]:
    """Return the widths of the prefactor and the factors of row START."""
    boxes = _Boxes(data)
    boxes.at(data["START"])
    return [sum(lengths(after)) - sum(lengths(before)) for before, after in pairwise(boxes.boxes)]


def _stride(data: Mapping[str, Any]) -> int:
    return int(data["COUNT"][0] * data["PERIOD"])


def _roots(rule: Sequence[int]) -> list[complex]:
    polynomial: Any = fmpz_poly([*(-integer(c) for c in reversed(rule)), 1])
    return [complex(root) for root, _ in polynomial.complex_roots()]


def _turn(rule: Sequence[int], longest_on_the_circle: int) -> int:
    """Return a power in which the roots on and outside the unit circle seem to be positive."""
    period = 1
    for root in _roots(rule):
        angle = phase(root) / tau
        turn = Fraction(angle).limit_denominator(
            _LONGEST_TURN if abs(root) > 1.0001 else longest_on_the_circle
        )
        period = lcm(period, turn.denominator) if abs(root) > 0.9999 and abs(turn - angle) < 1e-12 else period
    return period


def _period(data: Mapping[str, Any]) -> int:
    """Return a number of rows after which the coefficients repeat, and so do the signs of the sequences."""
    in_factors = lcm(_turn(data["RECURRENCE"], _LONGEST_TURN), *(len(c) for c, *_ in data["FACTOR"]))
    in_rows = (Fraction(data["COUNT"][0]) / in_factors).denominator
    return lcm(in_rows, *(_turn(rule, _LONGEST_IN_A_BOUND) for rule, _ in data["SEQUENCES"].values()))


def _in_strides(rule: Sequence[int], stride: int) -> fmpq_poly:
    """Return the least polynomial for every stride-th term of all sequences with this rule."""
    if not rule:
        return fmpq_poly([1])
    shift = fmpz_mat([list(rule), *([int(j == k) for k in range(len(rule))] for j in range(len(rule) - 1))])
    return fmpq_poly((shift**stride).minpoly())


def _rule(data: Mapping[str, Any]) -> list[int]:
    """The ends of the rows are running totals of exponents, which takes one more root 1."""
    of_ends = _in_strides(data["RECURRENCE"], _stride(data)) * fmpq_poly([-1, 1])
    of_bounds = (_in_strides(rule, data["PERIOD"]) for rule, _ in data["SEQUENCES"].values())
    return recurrence_of(common_multiple([of_ends, *of_bounds]))


def _step(data: Mapping[str, Any]) -> int | Fraction:
    """Return how many factors of an infinite product a row must gain, to grow as quickly as the bounds do."""
    bounds = max((abs(root) for rule, _ in data["SEQUENCES"].values() for root in _roots(rule)), default=0)
    exponents = max(map(abs, _roots(data["RECURRENCE"])))
    if min(bounds, exponents) < 1.0001:
        return 1
    return reduced(Fraction(log(bounds) / log(exponents)).limit_denominator(24) or 1, None)


def _ladder(first: int, last: int) -> Iterator[int]:
    while first <= last:
        yield first
        first += 1 + first // 8


def _extra(data: Mapping[str, Any]) -> int:
    for extra in _ladder(0, _MOST_EXTRA):
        try:
            later_factors(System({**data, "COUNT": [data["COUNT"][0], extra], "START": 0}, PARTS))
            return extra
        except Failed as error:
            reason = str(error)
    raise Beyond(reason)


class _Boxes:
    def __init__(self, data: Mapping[str, Any]) -> None:
        self.data, self.frame = data, Frame(data, 0)
        zero, one = self.frame.place([0, 1])
        self.boxes: list[Box] = [((zero, one),) * len(data["AXES"])]

    def at(self, n: int) -> Box:
        count = Frame(self.data, n).count
        while len(self.boxes) <= count + 1:
            self.boxes.append(times(self.boxes[-1], self.frame.factor(len(self.boxes) - 2)))
        return self.boxes[count + 1]


def _settled_from(data: Mapping[str, Any], first: int) -> int:
    reason = "the rows start too late"
    for start in _ladder(first, _LATEST_START):
        try:
            frame = Frame(data, start, tuple(data["RULE"]))
            zero = frame.place([0])[0]
            times(((zero, zero),) * len(data["AXES"]), frame.factor(frame.count))  # a quick first test
            System({**data, "START": start}, PARTS).phases()
            return start
        except Unsettled as error:
            reason = str(error)
    raise Beyond(reason)


def _largest_place(data: Mapping[str, Any], n: int) -> int:
    """Return the largest size of a bound or an offset in row n."""
    names = [0]
    for part in data["SUMS"]:
        names += [bound for axis, sign, bound in part.get("where", []) if axis and sign != "in"]
        names += [b for key in ("product", "entries") for offset, *_ in part.get(key, []) for b in offset]
        names += [b for _, distances in part.get("window", []) for distance in distances for b in distance]
    return int(max(abs(b.values[0]) for b in Frame(data, n).place(list(set(names)))))


def _start(data: Mapping[str, Any]) -> int:
    """Any row will do from which all orders are kept. There are fewer states once it is wider than the constants."""
    boxes, (step, extra) = _Boxes(data), data["COUNT"]
    widths = cache(lambda n: lengths(boxes.at(n)))
    n = _settled_from(data, max(0, -(extra // step)))
    largest = _largest_place(data, n)
    goals = [4 * (width + largest) for width in widths(n)]
    last = n + 4 * max(goals).bit_length() / step  # that is enough, unless the rows grow very slowly
    while n < last and any(map(lt, widths(n), map(min, goals, widths(n + data["PERIOD"] + 9)))):
        n += 1
    return _settled_from(data, n)
