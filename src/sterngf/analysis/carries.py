"""Whether a product drifts, from its graph of carries. docs/not-rational.md defines both.

Term j of the factor has the exponent digits[j] * base^i + constants[j]. In the prize problem, 2 + 1*2 = 0 + 2*2, and
the digits on the left collect the constants 1 + 1, but those on the right 0 + 1:

>>> drifts(2, [0, 1, 2], [0, 1, 1]), drifts(3, [0, 1], [0, 1])
(True, False)
"""

from collections import defaultdict
from collections.abc import Sequence
from math import gcd

MOST_CARRIES = 20_000
_MOST_EDGES = 2_000_000


def drifts(base: int, digits: Sequence[int], constants: Sequence[int]) -> bool | None:
    """Decide whether the product drifts, or return None if the graph is too large."""
    unit = gcd(*digits) or 1  # dividing by it renames the carries of the closed walks
    constant_of = {digit // unit: constant for digit, constant in zip(digits, constants, strict=True)}
    if len(constant_of) < len(set(zip(digits, constants, strict=True))):
        return True  # two terms with one digit give a loop with a difference
    if len(constant_of) ** 2 > _MOST_EDGES:
        return None
    steps: dict[int, set[tuple[int, int]]] = defaultdict(
        set
    )  # by the residue of the carry that they apply to
    for digit, constant in constant_of.items():
        for other, its_constant in constant_of.items():
            steps[(other - digit) % base].add((digit - other, constant - its_constant))
    # Along some walk from 0 to each carry, the total of the differences; and the edges that lead into each carry.
    total, into, waiting, count = {0: 0}, defaultdict(list), [0], 0
    while waiting:
        carry = waiting.pop()
        for step, difference in steps[carry % base]:
            following = (carry + step) // base
            into[following].append((carry, difference))
            if following not in total:
                total[following] = total[carry] + difference
                waiting.append(following)
        if (count := count + len(steps[carry % base])) > _MOST_EDGES or len(total) > MOST_CARRIES:
            return None
    # Two walks with different totals into a carry that leads back to 0 give two closed walks, and one has a total.
    returning, waiting = {0}, [0]
    while waiting:
        following = waiting.pop()
        for carry, difference in into[following]:
            if total[carry] + difference != total[following]:
                return True
            if carry not in returning:
                returning.add(carry)
                waiting.append(carry)
    return False
