"""Documents that hold a list among other things: OEIS entries, what R prints, and our own results."""

import json
import re
from typing import Any, NamedTuple

from ...errors import InputError
from .cells import Place


class Entry(NamedTuple):
    """The text of the terms, on the lines that it had in the document."""

    text: str
    offset: int = 0
    name: str = ""


_INDEX = r"(-?[0-9]{1,9})\b"
_R_LINE = re.compile(r'[ \t]*+(?:#[#>][ \t]*+)?\[([0-9]{1,9})\][ \t]++((?:"?[-0-9]|NA|Inf)[^,;\[\]]*)')
_BARE_TERMS = re.compile(r'[\s\[({"]*+-?[0-9][-+0-9.eE/\s,;"\])}]*+')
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
            raise InputError(f"{place.label} holds several sequences; keep one")
        if start[0] != "%" and name != "a result of sterngf":  # the terms may be wrapped
            more = re.match(r".*((?:\n[ \t]*-?[0-9].*)*)", text[found[0][0] :])
            found = [(found[0][0], found[0][1] + (more[1] if more else ""))]
        return _entry(text, found, offset, name)
    page = re.search(r"^[ \t]*(-?[0-9]+(?:,\s+-?[0-9]+)+)\s*\(list;", text, re.MULTILINE)
    if page:
        return _entry(text, [(page.start(), page[1])], rf"^OFFSET\s*{_INDEX}", "an OEIS entry")
    return _entry(text, [(0, text)], rf"(?:the first entry is at index |^(?:Offset|OFFSET):?\s+){_INDEX}", "")


def _from_r(text: str, place: Place) -> Entry | None:
    """Each line starts with the place of its first term, as [6]. A report has ## or #> before that."""
    lines, count = text.split("\n"), 0
    matches = list(map(_R_LINE.fullmatch, lines))
    if not any(match and match[1] == "1" for match in matches):
        return None
    if all(match[0].lstrip()[0] == "#" for match in matches if match) and any(
        map(_BARE_TERMS.fullmatch, lines)
    ):
        return None
    for number, (line, match) in enumerate(zip(lines, matches, strict=True), 1):
        if match and int(match[1]) != count + 1:
            raise place.error(
                number, f"starts with [{match[1]}] after {count} terms; keep one vector, with all its lines"
            )
        if not match and _BARE_TERMS.fullmatch(line):
            raise place.error(
                number, "has numbers that are no part of R's vector; remove them, or the labels such as [1]"
            )
        count += len(match[2].split()) if match else 0
    terms = (" ".join(match[2].split()) if match else "" for match in matches)
    return Entry("\n".join(line or "#" for line in terms), 0, "a vector of R's")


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
        raise InputError(f"{place.label} is not whole JSON ({error}); give the terms as a list") from None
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
                f"{place.label} lacks a term between others; give those after the last gap as a list"
            )
    if isinstance(terms, list) and all(isinstance(term, str) for term in terms):
        used = str(fields.get("terms_used"))  # beyond those, a conjecture's terms are only predicted
        terms = ", ".join(terms[: int(used[:9])] if used.isdecimal() else terms)
    if not isinstance(terms, str) or offset is None:
        raise InputError(f'{place.label} is JSON without one list of "terms"; give the terms as a list')
    return Entry(terms, int(offset[1]) + gaps, "JSON")
