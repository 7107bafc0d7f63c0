"""An expression in single entries, from the values of each entry: a(n)*a(2*n) from those of a(n) and of a(2*n)."""

from collections.abc import Iterable, Mapping, Sequence
from typing import TypeAlias

from ..errors import Undefined, in_row
from ..model.polynomial import Value
from ..model.quantities import from_value, parameters_in
from ..model.ring import Ring
from ..model.tree import Expr, Place, Quantity, Setting, as_value, compiled, integral, quantity
from ..systems.questions.parts import Unsupported

EntryIndex: TypeAlias = tuple[Expr, ...]


def indices_in(expression: Expr) -> list[EntryIndex]:
    indices = list(dict.fromkeys(node.operands for node in expression.walk() if node.op == "entry"))
    if any(coordinate.has("entry", "parameter") for index in indices for coordinate in index):
        raise Unsupported(
            "for offsets, an index may depend on n alone", lambda say: f"choose another {say.method}"
        )
    return indices


def from_entries(
    expression: Expr, ring: Ring, first: int, entries: Mapping[EntryIndex, Sequence[Value]]
) -> list[Value]:
    """Evaluate the expression for each n. `entries` has the values of each entry, from n = first on."""
    rows = enumerate(zip(*entries.values(), strict=True), first)
    return [_at_level(expression, ring, n, zip(entries, row, strict=True)) for n, row in rows]


def _at_level(expression: Expr, ring: Ring, n: int, entries: Iterable[tuple[EntryIndex, Value]]) -> Value:
    known: dict[Place, Quantity] = {}
    setting = Setting(known.__getitem__, lambda sequence: quantity(sequence.at(n)), parameters_in(ring))
    try:
        for index, entry in entries:
            known[tuple(integral(compiled(coordinate, setting)(())) for coordinate in index)] = from_value(
                entry, ring
            )
        return as_value(compiled(expression, setting)(()))
    except Undefined as error:
        raise in_row(error, n) from None
