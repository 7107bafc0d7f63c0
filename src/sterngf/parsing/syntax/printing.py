"""Syntax trees back to text, with every operator and bracket explicit: the product as understood."""

from collections.abc import Mapping

from ...model.node import Node
from ...model.numbers import number_text
from ...model.typeset import latex_name
from .grammar import literal

_TIGHTNESS = {"sum": 0, "negative": 1, "product": 2, "inverse": 2, "power": 3, "or": -3, "and": -2}
_RELATIONS = {"<=": "\\le", ">=": "\\ge", "!=": "\\ne"}


def _tightness(node: Node) -> int:
    if (node.kind, node.text) == ("call", "mod"):
        return -1  # it is bracketed within any other operator
    return 2 if node.kind == "number" and literal(node).denominator > 1 else _TIGHTNESS.get(node.kind, 4)


def plain_text(node: Node, names: Mapping[str, str], spaced: bool = True) -> str:
    """Return text that reads back to the same value. `names` respells names and functions."""

    def part(child: Node, least: int, spaced: bool = spaced) -> str:
        text = plain_text(child, names, spaced)
        return text if _tightness(child) >= least else f"({text})"

    first, rest = node.children[:1], node.children[1:]
    match node.kind:
        case "number":
            return number_text(literal(node))
        case "name":
            return names.get(node.text, node.text)
        case "infinite":
            return "oo"
        case "over":
            index, start, last, factor = (part(c, 0, c is rest[-1]) for c in node.children)
            return f"prod({index}={start},{last},{factor})"
        case "relation":
            return f"{part(first[0], -1)} {node.text} {part(rest[0], min(0, _tightness(first[0])))}"
        case "aggregate":
            return f"{node.text}({', '.join(part(c, -3) for c in node.children)})"
        case "and" | "or":
            return f" {node.kind} ".join(part(c, -1) for c in node.children)
        case "not":
            return f"not ({part(first[0], -3)})"
        case "call" if node.text == "mod":
            return f"{part(first[0], 1)} mod {part(rest[0], 3)}"
        case "call":
            return f"{names.get(node.text, node.text)}({','.join(part(c, -1, False) for c in node.children)})"
        case "negative":
            return "-" + part(first[0], 2)
        case "power":
            return f"{part(first[0], 4)}^{part(rest[0], 4, False)}"
        case "sum":
            plus, minus = (" + ", " - ") if spaced else ("+", "-")
            tail = (
                minus + part(c.children[0], 2) if c.kind == "negative" else plus + part(c, 1) for c in rest
            )
            return part(first[0], 0) + "".join(tail)
        case "product":
            tail = ("/" + part(c.children[0], 3) if c.kind == "inverse" else "*" + part(c, 3) for c in rest)
            return part(first[0], 1) + "".join(tail)
    return f"[{','.join(part(c, 0, False) for c in node.children)}]"


def latex_text(node: Node) -> str:
    def part(child: Node, least: int) -> str:
        return latex_text(child) if _tightness(child) >= least else f"({latex_text(child)})"

    first, rest = node.children[:1], node.children[1:]
    match node.kind:
        case "number":
            return node.text
        case "name":
            return latex_name(node.text)
        case "infinite":
            return "\\infty"
        case "over":
            index, start, last, factor = map(latex_text, node.children)
            return f"(\\prod_{{{index}={start}}}^{{{last}}} ({factor}))"
        case "relation":
            return f"{part(first[0], -1)} {_RELATIONS.get(node.text, node.text)} {part(rest[0], -1)}"
        case "aggregate":
            return f"{latex_name(node.text)}({', '.join(part(c, -3) for c in node.children)})"
        case "and" | "or":
            return f" \\l{node.kind} ".join(part(c, -1) for c in node.children)
        case "not":
            return f"\\lnot ({part(first[0], -3)})"
        case "call" if node.text == "mod":
            return f"{part(first[0], 1)} \\bmod {part(rest[0], 3)}"
        case "call" if node.text == "kbonacci":
            return f"F^{{({part(first[0], 0)})}}_{{{part(rest[0], 0)}}}"
        case "call" if node.text == "F":
            return f"F_{{{part(first[0], 0)}}}"
        case "call":
            return f"{latex_name(node.text)}({', '.join(part(c, -1) for c in node.children)})"
        case "negative":
            return "-" + part(first[0], 2)
        case "power":
            base = f"{{{part(first[0], 4)}}}" if first[0].kind == "call" else part(first[0], 4)
            return f"{base}^{{{part(rest[0], 0)}}}"
        case "sum":
            tail = (
                " - " + part(c.children[0], 2) if c.kind == "negative" else " + " + part(c, 1) for c in rest
            )
            return part(first[0], 0) + "".join(tail)
    pieces = [part(first[0], 1)]
    for child in rest:
        text = "/" + part(child.children[0], 3) if child.kind == "inverse" else part(child, 3)
        joined = "/" in pieces[-1][:1] or text[0].isdigit()
        pieces.append(text if text[0] == "/" else (" \\cdot " if joined else " ") + text)
    return "".join(pieces)
