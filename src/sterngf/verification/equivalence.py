"""The generating function of a saved linear system, which need not be the one that is built today."""

from math import lcm

from ..model.polynomial import Value, parameters_of, terms_of
from ..model.ring import Ring
from ..model.scale import Scale
from ..model.system import LinearSystem
from ..reading.constants import read_value
from ..resources import Resources
from ..solving.solve import solve
from .saved import Saved, rejection


def function_of(saved: Saved, resources: Resources) -> tuple[tuple[Value, ...], tuple[Value, ...]]:
    """Return the certified numerator and denominator of a saved system."""
    size, entries = saved.get("size", int), saved.get("entries", list)
    start, output = saved.get("start", list), saved.get("output", list)
    shaped = all(isinstance(entry, list) and list(map(type, entry)) == [int, int, str] for entry in entries)
    places = (
        {(row, column) for row, column, _ in entries if 0 <= row < size and 0 <= column < size}
        if shaped
        else ()
    )
    if (
        len(places) != len(entries)
        or {len(start), len(output)} != {size}
        or not {*map(type, start + output)} <= {str}
    ):
        raise rejection("entries")
    texts = [[text for _, _, text in entries], start, output]
    values = {text: read_value(text) for text in {text for part in texts for text in part}}
    ring = Ring(parameters_of(list(values.values())))
    scales = [lcm(*(c.denominator for text in part for _, c in terms_of(values[text]))) for part in texts]
    matrix, start, output = (
        [ring.cleared(values[text], scale) for text in part]
        for part, scale in zip(texts, scales, strict=True)
    )
    triples = ((row, column, value) for (row, column, _), value in zip(entries, matrix, strict=True))
    system = LinearSystem.of(triples, start, output, ring).divided(Scale(scales[1] * scales[2], scales[0]))
    return solve(system, resources).values()
