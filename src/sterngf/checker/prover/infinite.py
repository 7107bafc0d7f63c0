"""An infinite product has the same entries as row n, as far as the question looks.

Each later factor is 1 plus other terms. For each of those there is an axis on which no exponent is negative, and on
which its exponents lie beyond all entries in the question: they do for one period of factors, and then never fall.
"""

from typing import Any

from .rows import Frame, Place
from .sequences import Seq, at_most, is_nonnegative, require
from .system import System


def is_natural(data: Any, axis: int) -> bool:
    exponents = (Seq(tuple(e[axis]), tuple(data["RECURRENCE"])) for _, e, _, _ in data["FACTOR"])
    return all(map(is_nonnegative, exponents)) and all(e[axis] >= 0 for _, e, _ in data["PREFACTOR"])


def offsets_in(part: Any, frame: Frame) -> list[Place]:
    listed = [offset for key in ("product", "entries") for offset, *_ in part.get(key, [])]
    return list(map(frame.place, listed + [s for _, distances in part.get("window", []) for s in distances]))


def later_factors(system: System) -> str:
    data = system.data
    constants = [(set(c), *rest) for c, e, *rest in data["FACTOR"] if not any(map(any, e))]
    others = [(e, *rest) for _, e, *rest in data["FACTOR"] if any(map(any, e))]
    is_plain = constants == [({1}, 0, 0)] and not any(any(term[1:]) for term in others)
    is_plain &= not any(target for _, _, target in data["PREFACTOR"])
    require(is_plain and data["COUNT"][1] >= 0, "the factors are not 1 plus other terms")
    axes = {name: axis for axis, name in enumerate(data["AXES"]) if is_natural(data, axis)}
    stride, cause = (
        int(data["COUNT"][0] * system.period),
        "later factors are not shown to lie beyond the bounds",
    )
    for frame in (Frame(data, n, system.rule) for n in range(system.period)):
        for part in data["SUMS"]:
            where, offsets = part.get("where", []), offsets_in(part, frame)
            require(all(sign != "in" for _, sign, _ in where), "an infinite product has no last entry")
            bounds: list[Any] = [
                (axes[name], *frame.place([b])) for name, sign, b in where if sign == "<" and name in axes
            ]
            for i, (first, _, _) in ((frame.count + j, term) for j in range(stride) for term in others):
                e = [frame.every(data["RECURRENCE"], values, i, stride) for values in first]
                beyond = (j for j, bound in bounds if all(at_most(bound + b[j], e[j]) for b in offsets))
                require(not offsets or any(at_most(e[j], e[j].later()) for j in beyond), cause)
    return "The factors after those of row n change no entry that the question has."
