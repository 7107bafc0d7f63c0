"""What the name of a function stands for: a built-in one, or a sequence that the problem defines.

>>> names = functions(["Z(i)=2*Z(i-1)+F(i); Z(0)=1"])
>>> [names["Z"](i) for i in range(5)], names["lucas"](-3)
([1, 3, 7, 16, 35], -4)
"""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from .built_in import built_ins
from .sequences import Formula, Recurrent, from_lists
from .trees import Beyond, Exact, Tree, calls, evaluate, integer, letters, parse, reduced, replaced


def _from_equations(name: str, statements: list[list[Tree]], names: dict[str, Any]) -> Recurrent:
    """The rule is linear, so its coefficients show when one earlier term is 1 and the others are 0."""
    [rule] = [statement for statement in statements if letters(statement[0])]
    known = {
        integer(evaluate(side[1], names)): evaluate(statement[-1], names)
        for statement in statements
        if statement is not rule
        for side in statement[:-1]
    }
    newest = integer(evaluate(rule[0][1], names | {"i": 0}))

    def right(m: int, earlier: dict[int, int]) -> Exact:
        return evaluate(rule[1], names | {"i": m - newest, name: earlier.__getitem__})

    at, used = max(known, default=-1) + 1, defaultdict[int, int](int)
    base = right(at, used)
    lags = {at - m: right(at, defaultdict(int, {m: 1})) - base for m in used}
    extra = replaced(rule[1], dict.fromkeys(calls(rule[1], name), 0) | {"i": ("+", "i", -newest)})
    return Recurrent(known, lags, Formula(extra, dict(names)))


def functions(definitions: Iterable[str]) -> dict[str, Any]:
    """Return the built-in ones and then the defined ones, each of which sees only those before it."""
    names: dict[str, Any] = {
        spelling: function.value for function in built_ins() for spelling in function.spellings
    }
    names["mod"] = lambda value, modulus: reduced(value, integer(modulus))
    for text in definitions:
        statements = [[parse(side) for side in statement.split("=")] for statement in text.split(";")]
        match statements:
            case [[str(name), ("[", ("[", *initial), ("[", *coefficients))]]:
                values = [[evaluate(item, {}) for item in part] for part in (initial, coefficients)]
                sequence = from_lists(values[0], values[1])
            case [[(str(name), _), *_], *_]:
                sequence = _from_equations(name, statements, names)
            case _:
                raise Beyond("a definition is not canonical")
        names = names | {name: sequence}
    return names
