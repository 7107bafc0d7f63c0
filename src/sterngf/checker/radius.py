"""The growth rate of a linear system without negative numbers, by repeated multiplication in integers.

Only states on a path from the output to a start value count. The rate is the largest spectral radius of their strongly
connected components, and that lies between the least and the greatest (Mv)_i / v_i, for any positive v.

>>> bounds = enclosures([(0, 0, 3), (0, 1, 4), (1, 0, 1), (1, 1, 2)], [1, 0], [1, 0], 20, Budget(999))
>>> [round(float(end), 3) for end in [next(bounds) for _ in range(10)][-1]]
[4.562, 4.562]
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from math import lcm
from operator import mul
from typing import Any

from .findings import Confirmed, Disagreement, Unchecked
from .rows import Budget
from .trees import Beyond, Exact, evaluate, integer, parse

Edges = Mapping[int, list[int]]

_STEPS = 20e6


def _finished(edges: Edges, roots: Iterable[int], seen: set[int]) -> list[int]:
    """Return the states that a depth-first search newly reaches, in the order in which it leaves them."""
    order: list[int] = []
    stack = [(-1, iter(roots))]
    while stack:
        following = next((state for state in stack[-1][1] if state not in seen), None)
        if following is None:
            order.append(stack.pop()[0])
        else:
            seen.add(following)
            stack.append((following, iter(edges[following])))
    return order[:-1]


def _components(
    edges: Iterable[tuple[int, int]], start: Sequence[Exact], output: Sequence[Exact]
) -> list[list[int]]:
    """Return the strongly connected components of the states that count, by Kosaraju's two searches."""
    forwards, backwards = defaultdict(list), defaultdict(list)
    for row, column in edges:
        forwards[row].append(column)
        backwards[column].append(row)
    states = set(range(len(start)))
    idle = states - set(_finished(backwards, (state for state in states if start[state]), set()))
    order = _finished(forwards, (state for state in states if output[state]), idle)
    seen = states - set(order)
    return [component for state in reversed(order) if (component := _finished(backwards, [state], seen))]


def rate_of_system(system: Mapping[str, Any], rate: str, digits: int) -> Confirmed | Unchecked:
    """Checks the rate of a saved matrix, which is claimed within one unit of its last place."""
    claimed, unit = Decimal(rate), Fraction(10) ** int(Decimal(rate).as_tuple().exponent)
    tolerance = unit if claimed else 0
    lowest, highest = Fraction(claimed) - tolerance, Fraction(claimed) + tolerance
    try:
        texts = {*system["start"], *system["output"], *(text for _, _, text in system["entries"])}
        values = {text: evaluate(parse(text), {}) for text in texts}
        if min(values.values(), default=0) < 0:
            return Unchecked("the system has negative numbers, and is too large to solve quickly")
        entries = [(row, column, values[text]) for row, column, text in system["entries"]]
        start, output = ([values[text] for text in system[part]] for part in ("start", "output"))
        bounds = enclosures(entries, start, output, 4 * digits + 40, Budget(_STEPS))
        while True:
            low, high = next(bounds)
            if high < lowest or low > highest:
                raise Disagreement("the checker gets another rate from the system")
            if lowest <= low and high <= highest:
                return Confirmed("the checker gets the same rate from that system")
    except Beyond as error:
        return Unchecked(f"the checker does not get all digits of the rate: {error}")


def enclosures(
    entries: Sequence[tuple[int, int, Exact]],
    start: Sequence[Exact],
    output: Sequence[Exact],
    bits: int,
    budget: Budget,
) -> Iterator[tuple[Fraction, Fraction]]:
    """Yield lower and upper bounds, which close in until they are about 2^-bits apart. Raises Beyond to end."""
    scale = lcm(*(value.denominator for _, _, value in entries))
    components = _components(((row, column) for row, column, value in entries if value), start, output)
    home = {state: number for number, component in enumerate(components) for state in component}
    columns, weights = defaultdict(list), defaultdict(list)
    for row, column, value in entries:
        if row in home and home[row] == home.get(column):
            columns[row].append(column)
            weights[row].append(integer(value * scale))
    vector = dict.fromkeys(home, 1 << bits)
    while True:
        states = [state for component in components for state in component]
        budget.spend(1 + (len(states) + sum(len(columns[state]) for state in states) / 8) * (1 + bits / 500))
        image = {
            state: sum(map(mul, weights[state], map(vector.__getitem__, columns[state]))) for state in states
        }
        ratios = [
            [(image[state] << bits) // vector[state] for state in component] for component in components
        ]
        low = max(map(min, ratios), default=0)
        high = max(map(max, ratios), default=0)
        yield Fraction(low, scale << bits), Fraction(high + 1 if high else 0, scale << bits)
        components = [
            component
            for component, its_ratios in zip(components, ratios, strict=True)
            if max(its_ratios) >= low
        ]
        for component in components:  # a little of the old vector keeps it from going round in circles
            mixed = [(8 * image[state] << bits) + (low + 1) * vector[state] for state in component]
            spare = max(0, min(mixed).bit_length() - bits)
            vector.update(zip(component, (value >> spare for value in mixed), strict=True))
