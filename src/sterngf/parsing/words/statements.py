"""The words around formulas, as the OEIS and our own results have them.

    G.f.: Product_{k=1..n} (1 + x^a(k)), where a(n) = 2*a(n-1) for n > 0, with a(0) = 1.

They are replaced by spaces or semicolons, so that an error in what remains is still pointed at rightly.
"""

import re
from itertools import islice, pairwise
from typing import NamedTuple

from ..syntax.tokens import Source

# A label, and a left side that only names the product: sum_k a(n,k)*x^k = or F_n(x) = or P :=
_HEADING = re.compile(
    r"""[\s$\ufeff]*+ (?: (?:Product|[Gg]\.f\.) \s*: | Let\b )? [\s$]*+
    (?: (?: (?:\\?[Ss]um|[∑Σ])_(?:\w|\{[^{}]*\}) \s* \w+\((?P<indices>[\w\s,]*)\)
            (?P<powers>(?:[\s*]* \\?[A-Za-z]+[0-9]*(?:_\{[0-9]+\})?\^(?:\w|\{\w\}))++)
          | [A-Z]\w{0,9}(?:\{\w\})?(?:[(\[][\w\s,]*[)\]])? | [a-z]\w{0,9}(?:\([\w\s,]*\))? )
        \s* :?=(?!=) (?(powers)|(?=.*(?:[Pp]rod|mul|[∏Π]|\[\s*+[a-z]\s*+\^))) )?""",
    re.VERBOSE | re.DOTALL,
)
_MULTIPLE = re.compile(r"[(\[,]\s*+[0-9]++(?=\s*+[A-Za-z])")
_ONE_NUMBER = re.compile(r"\(\s*+[0-9]++(?=\s*+\))")
_MOVING_COEFFICIENT = re.compile(r"\[\s*+[a-z]\s*+\^[({\s0-9*]*+[a-z]")  # [x^n], unlike [x^5]
_WHERE = re.compile(r"\b(?:where|with)\b")
_NAME = re.compile(r"[\s$\ufeff]*(?:\\mathrm\{|\\)?([A-Za-z][A-Za-z0-9]*)\}?\s*(:?=)?")
_RANGE = re.compile(r"\b(?:[Ff]or|[Ii]f|when)\s+(?:all\s+)?(\w)\s*(>=|≥|\\geq?|>)\s*(-?[0-9]{1,9})\b")
_GLUE = re.compile(r"\b(?:with|and|where|thereafter|otherwise|then|else)\b|(?<!\.)\.(?=\s)")


class Range(NamedTuple):
    """Stands for the words "for n >= lowest" in a definition."""

    letter: str
    lowest: int
    position: int


def plain_statements(source: Source) -> tuple[Source, Range | None]:
    """Put ";" for the words in a text such as "a(n) = 2*a(n-1) for n > 0, with a(0) = 1", and return it with the range
    that they give.
    """
    found, span = _RANGE.search(source.text), None
    if found:
        span = Range(found[1], int(found[3]) + (found[2] == ">"), found.start())
    for match in [*filter(None, [found]), *islice(_GLUE.finditer(source.text), 1000)]:
        source = source.blanked(*match.span(), ";")
    return source, span


def defined_name(text: str) -> re.Match[str] | None:
    plain = plain_statements(Source(text, ""))[0].text
    return _NAME.match(plain, len(plain) - len(plain.lstrip(" ;,")))


def split_definitions(clause: str) -> list[str]:
    """Cut the text after "where" before each statement about another sequence.

    >>> split_definitions("Y=[[1],[2]], where Z(i)=Z(i-1)+Y(i), Z(0)=1")
    ['Y=[[1],[2]], where', 'Z(i)=Z(i-1)+Y(i), Z(0)=1']
    """
    cuts, depth, current = [0], 0, None
    plain = _GLUE.sub(lambda match: ";".rjust(len(match[0])), clause)
    for match in re.finditer(r"^|[;,()\[\]{}]", plain):
        depth += (match[0] in ("(", "[", "{")) - (match[0] in (")", "]", "}"))
        name = _NAME.match(plain, match.end()) if not depth and match[0] in ";," else None
        if name and name[1] != current and (name[2] or plain.startswith(("(", "[", "_"), name.end())):
            if current is not None:
                cuts.append(match.end())
            current = name[1]
    return [clause[a:b].strip() for a, b in pairwise([*cuts, len(clause)])] if clause.strip() else []


class Plain(NamedTuple):
    source: Source  # the product alone
    clause: str  # the definitions that follow it
    variables: tuple[str, ...]  # if its left side names several
    row: str | None  # the n, if its left side has a(n,k)
    is_series: bool  # it is written as sterngf echoes a series: a left side in one variable, and no prod_


def _refuse_other_terms(source: Source, heading: re.Match[str]) -> None:
    """Refuse a left side that names other terms than the right side gives, as a(2n), A(2x) and a(2) = [x^n] do."""
    begin, end = (
        (heading.start("indices") - 1, heading.end("indices")) if heading["powers"] else heading.span()
    )
    found = _MULTIPLE.search(source.text, begin, end)
    if not found and _MOVING_COEFFICIENT.search(source.text):
        found = _ONE_NUMBER.search(source.text, begin, end)
    if found:
        raise source.error(
            found.end() - 1,
            "a number among the arguments of the left side is not read",
            "write the letter alone there, and change the right side to match",
        )


def plain_product(source: Source) -> Plain:
    variables: list[str] = []
    indices: list[str] = []
    if (heading := _HEADING.match(source.text)) and heading[0].strip():
        _refuse_other_terms(source, heading)
        source = source.blanked(0, heading.end())
        variables = re.findall(r"([A-Za-z]+[0-9]*)\^", re.sub(r"[_{}]", "", heading["powers"] or ""))
        indices = re.findall(r"\w+", heading["indices"] or "")
    factor, *clause = _WHERE.split(source.text, maxsplit=1)
    row = indices[0] if len(indices) == len(variables) + 1 else None
    return Plain(
        source._replace(text=factor),
        "".join(clause),
        tuple(variables) if len(variables) > 1 else (),
        row,
        len(variables) == 1 and "prod" not in factor.lower().replace("prod(", ""),
    )
