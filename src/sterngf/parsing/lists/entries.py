"""Documents that hold a list among other things: OEIS entries, what R prints, and our own results."""

import json
import re
from itertools import pairwise
from typing import Any, NamedTuple

from ...errors import InputError
from .cells import Place


class Entry(NamedTuple):
    """Holds the text of the terms, on the lines that it had in the document."""

    text: str
    offset: int = 0
    name: str = ""


_INDEX = r"(-?[0-9]{1,9})\b"
_R_LINE = re.compile(
    r'\s*+(?P<hash>#[#>]\s*+)?(?P<terms>\[(?P<place>[0-9]{1,9})\]\s++(?:"?[-+0-9]|NA|Inf)[^,;#]*+)(?:#.*)?'
)
# A comment, a prompt, or gmp's heading
_R_ASIDE = re.compile(r"\s*+(?:[#>].*|\+(?:\s.*)?|Big (?:Integer|Rational) .*)?")
_STATED_OFFSET = rf"(?:the first entry is at index |^(?:Offset|OFFSET):?\s+){_INDEX}"
# What a line with terms starts with, what gives the first index, and what to call the document.
_LAYOUTS = (
    (r"%[VWX][ \t]+(?:A[0-9]{6,}[ \t]+)?", rf"^%O[ \t]+(?:A[0-9]{{6,}}[ \t]+)?{_INDEX}", "an OEIS entry"),
    (r"%[STU][ \t]+(?:A[0-9]{6,}[ \t]+)?", rf"^%O[ \t]+(?:A[0-9]{{6,}}[ \t]+)?{_INDEX}", "an OEIS entry"),
    (r"A[0-9]{6,}[ \t]+,(?=-?[0-9])", None, "an OEIS entry"),
    (r"(?:Conjecture: )?(?:Data|DATA):[ \t]*(?=-?[0-9])", rf"^(?:Offset|OFFSET):\s*{_INDEX}", "OEIS data"),
    (r"Terms:[ \t]+(?=.*\n(?:Offset|Status):)", rf"^Offset:\s*{_INDEX}", "a result of sterngf"),
)


def find_entry(text: str, place: Place) -> Entry:
    if re.match(r'[\s\[]*\{\s*"[A-Za-z]', text):
        return _from_json(text, place)
    if vector := _from_r(text, place):
        return vector
    for start, offset, name in _LAYOUTS:
        found = [(m.start(), m[1]) for m in re.finditer(rf"^[ \t]*{start}(.*)", text, re.MULTILINE)]
        if not found:
            continue
        numbers = set(re.findall(r"^[ \t]*(?:%\w[ \t]+)?(A[0-9]{6,})", text, re.MULTILINE))
        if len(found) > (3 if start[0] == "%" else 1) or (start[0] == "%" and len(numbers) > 1):
            raise InputError(f"{place.label} holds several sequences", "keep one")
        if start[0] != "%" and name != "a result of sterngf":  # the terms may be wrapped
            more = re.match(r".*((?:\n[ \t]*-?[0-9].*)*)", text[found[0][0] :])
            found = [(found[0][0], found[0][1] + (more[1] if more else ""))]
        return _entry(text, found, offset, name)
    page = re.search(r"^[ \t]*(-?[0-9]+(?:,\s+-?[0-9]+)+)\s*\(list;", text, re.MULTILINE)
    if page:
        return _entry(text, [(page.start(), page[1])], rf"^OFFSET\s*{_INDEX}", "an OEIS entry")
    return _entry(text, [(0, text)], _STATED_OFFSET, "")


def _from_r(text: str, place: Place) -> Entry | None:
    """Return the vector that R has printed, or None if the text is not one.

    Each line starts with the place of its first term, as [6]. In a report, all lines have ## or #> before that.
    A loop prints each term as a vector of its own, after [1].
    """
    lines = text.split("\n")
    vector = {number: match for number, line in enumerate(lines, 1) if (match := _R_LINE.fullmatch(line))}
    vector = {number: match for number, match in vector.items() if not match["hash"]} or vector
    others = {
        number: line
        for number, line in enumerate(lines, 1)
        if number not in vector and not _R_ASIDE.fullmatch(line)
    }
    are_single = all(len(match["terms"].split()) == 2 for match in vector.values())
    places = [int(match["place"]) for match in vector.values()]
    is_loop = are_single and set(places) == {1} and max(vector) - min(vector) < len(vector)  # no line between
    is_numbered_list = are_single and not is_loop and all(a < b for a, b in pairwise(places))
    has_terms_elsewhere = any(re.search("[0-9]", line) for line in others.values())
    if is_numbered_list or (has_terms_elsewhere and all(match["hash"] for match in vector.values())):
        return None
    for number, line in others.items():
        if number > min(vector) or re.search(r"[0-9]\W+[0-9]|^\W*[0-9]+\W*$", line):
            raise place.error(number, "is no part of R's vector", "remove it, or the labels such as [1]")
    count, kept = 0, ["#"] * len(lines)
    for number, match in vector.items():
        terms: list[str] = []
        for word in match["terms"].split():
            if not re.fullmatch(r"\[[0-9]+\]", word):
                terms.append(word)
            elif word != f"[{count + len(terms) + 1}]" and not is_loop:
                raise place.error(
                    number,
                    f"has {word[:30]} after {count + len(terms)} terms",
                    "keep one vector, with all its lines",
                )
        count, kept[number - 1] = count + len(terms), " ".join(terms)
    stated = re.search(_STATED_OFFSET, text, re.MULTILINE)
    return Entry("\n".join(kept), int(stated[1]) if stated else 0, "a vector printed by R")


def _entry(document: str, parts: list[tuple[int, str]], offset: str | None, name: str) -> Entry:
    text = ""
    for position, part in parts:
        text += "\n" * (document.count("\n", 0, position) - text.count("\n")) + part
    stated = re.search(offset, document, re.MULTILINE) if offset else None
    if stated and not name and stated[0][0] == "O":
        text = text[: stated.start()] + re.sub(r"[^\n]*", "", text[stated.start() :], count=1)
    return Entry(text, int(stated[1]) if stated else 0, name)


def _from_json(text: str, place: Place) -> Entry:
    try:
        content: Any = json.loads(text, parse_int=str)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{place.label} is not whole JSON ({error})", "give the terms as a list") from None
    content = content.get("results", content) if isinstance(content, dict) else content
    if isinstance(content, list) and len(content) == 1:
        [content] = content
    fields = content if isinstance(content, dict) else {}
    terms = fields.get("row", fields.get("terms", fields.get("data")))
    offset = re.match(_INDEX, str(fields.get("start" if "row" in fields else "offset", "0")))
    gaps = 0  # a max or a min over no place, before the first term
    if isinstance(terms, list) and None in terms:
        gaps = next((n for n, term in enumerate(terms) if term is not None), 0)
        if None in (terms := terms[gaps:]):
            raise InputError(
                f"{place.label} lacks a term between others", "give those after the last gap as a list"
            )
    if isinstance(terms, list) and all(isinstance(term, str) for term in terms):
        used = str(fields.get("terms_used"))  # beyond those, a conjecture's terms are only predicted
        terms = ", ".join(terms[: int(used[:9])] if used.isdecimal() else terms)
    if not isinstance(terms, str) or offset is None:
        raise InputError(f'{place.label} is JSON without one list of "terms"', "give the terms as a list")
    return Entry(terms, int(offset[1]) + gaps, "JSON")
