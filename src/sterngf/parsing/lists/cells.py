"""The text of a list, to lines of numbers. Comments, titles, labels and closing marks end here."""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from flint import fmpz

from ...errors import InputError
from ...model.numbers import Number, plain
from ...wording import Wording


class Place(NamedTuple):
    """Holds what to call the text in a message, and the notes that the user should get about it."""

    label: str
    notes: list[str]

    def error(self, line: int, cause: str, remedy: Wording = "") -> InputError:
        return InputError(f"line {line} of {self.label} {cause}", remedy)


class Cell(NamedTuple):
    value: Number
    text: str
    line: int
    gap: str  # all that stands between it and the number before it
    labelled: bool  # whether there were words among that


_NUMBER = re.compile(r"\+?(-?[0-9]+)(?:/(0*[1-9][0-9]*))?")
_DECIMAL = re.compile(r"\+?(?P<whole>-?[0-9]+)(?:\.(?P<part>[0-9]*))?(?:[eE](?P<power>[-+]?[0-9]{1,4}))?")
_EXACT_DIGITS = 15  # that a spreadsheet keeps of a number
_WORD = re.compile(r"""[^\s,;:|&\[\](){}"→]+""")
_MISSING = re.compile(
    r"#(?:[A-Z/0]{3,}[!?]|N/A|NV)|(?i:^\W*(?:na|n/a|nan|null|none|nil|inf|infinity|indeterminate|undefined|"
    r"fail|overflow|err:[0-9]+)\b[\W0-9]*$)"
)
_COMMENT = re.compile(r"/\*|\(\*|#|//|^\s*\\\\|^\s*%(?![0-9])")  # its start
_CLOSING = {"/*": "*/", "(*": "*)"}  # any other comment runs to the end of the line
_NAME = r"(?:[^\W\d_][\w'^.-]*+|%[0-9]+)(?:[(\[]\w*[)\]])?"
_LABEL = re.compile(rf"\s*(?:{_NAME}[ \t]*+)++(?://\w+)?(?::=|=|:|<-)|\s*(?:array|[vV]ector|Vec|c)(?=[(\[])")
_ROW_NAME = re.compile(  # as in "a(n), 1, 3"; most single letters are more likely a mistyped term
    rf"""[\s|"]*(?=[nkiau]\b|\w[\w(\[]){_NAME}"?[ \t]*[,;|&\t ]"""
    r"""(?=[\s"]*-?[0-9]+"?\s*[,;|&\t ][\s"]*-?[0-9])"""
)
_ENDING = re.compile(r"(?:\.\.\.?|\\[lc]?dots|etc\.?)(?=[\s,;:.~$\]})\\]*$)")
_RESPELLED = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"^(\s*(?:Out|In)) ?\[[0-9]+\]", r"\1"),
        (r"(?:Fraction|Rational)\((-?[0-9]+), *([0-9]+)\)", r"\1/\2"),
        (r"QQ\(\((-?[0-9]+), *([0-9]+)\)\)", r"\1/\2"),
        (r"\\frac\{(-?[0-9]+)\}\{([0-9]+)\}", r"\1/\2"),
        (r"(?:np\.u?int[0-9]+|f?mpz|Integer)\((-?[0-9]+)\)", r"\1"),
        (r"(?<![\w'])'([-0-9/]+)'(?![\w'])", r"\1"),
        (
            r"\b[A-Za-z]\w*(?:[(\[]|_\{?)(-?[0-9]+)[)\]}]?\s*:?=\s*(-?[0-9]+(?:/[0-9]+)?)(?![\w/])",
            r"(\1, \2)",
        ),
        (
            r"(?:,\s*+|(?<!\s)\s*+)dtype=[\w.]+|\\\\\s*$|\\hline|\\[,; ]|\$|(?<=[\])}])~|(?<=[0-9])[.~](?=\s*$)",
            " ",
        ),
        (r"\\(?=[{}])|(?<=[\])}])\.(?=\s*$)", ""),
        (r"->|=>", "→"),
    )
]


def _joined(text: str, place: Place) -> Iterator[tuple[int, str]]:
    """Yield the lines with their numbers. A backslash at the end continues a line, also within a number."""
    pieces: list[str] = []
    for number, match in enumerate(re.finditer(r"^.*", text, re.MULTILINE), 1):
        line = match[0]
        if pieces and pieces[-1][-1:].isdigit() and re.match(r"\s+[0-9]", line):
            raise place.error(number, "may or may not continue the number before it", "join the two lines")
        if line.rstrip().endswith("\\") and not line.rstrip().endswith("\\\\") and "#" not in line:
            pieces.append(line.rstrip()[:-1])
        else:
            yield number - len(pieces), "".join([*pieces, line])
            pieces = []
    if pieces:
        yield number + 1 - len(pieces), "".join(pieces)


def _plain(line: str) -> str:
    if line.isascii():
        return line
    line = re.sub("[−–‐‑]", "-", line).replace("…", "...").replace("⋯", "...").replace("，", ",")
    return "".join(" " if unicodedata.category(c) == "Cf" else c for c in line)


def _without_comments(line: str) -> str:
    # With the last closing marks known, none is sought in vain, which keeps the time linear.
    last = {opening: line.rfind(closing) for opening, closing in _CLOSING.items()}
    kept, at = [], 0
    while (start := _COMMENT.search(line, at)) and start[0] in _CLOSING:
        is_closed = last[start[0]] >= start.end()
        kept.append(line[at : start.start() if is_closed else start.end()])
        at = line.index(_CLOSING[start[0]], start.end()) + 2 if is_closed else start.end()
    return "".join(kept) + line[at : start.start() if start else None]


def _without_ending(line: str) -> str:
    dots = _ENDING.search(line, max(0, len(line) - 200))
    return line[: dots.start()] + line[dots.end() :] if dots else line


def _is_numbers(text: str) -> bool:
    return all(
        _NUMBER.fullmatch(word) or _DECIMAL.fullmatch(word) for word in _WORD.findall(_without_ending(text))
    )


def _data_lines(text: str, place: Place) -> Iterator[tuple[int, str, bool]]:
    """Yield each line's number, its text without comments and labels, and whether it had a label.

    Titles before the first terms are skipped.
    """
    begun, doubtful = False, 0
    for number, line in _joined(text, place):
        line = _plain(line)
        if (missing := _MISSING.search(line)) and "#" not in line[: missing.start()]:
            raise place.error(
                number, f"has {missing[0].strip()[:30]!r} in place of a term", "put the term there"
            )
        if line.strip() and not (line := _without_comments(line)).strip():
            continue
        if split := re.search(r'"-?[0-9]{1,3}(?:,[0-9]{3})+"', line):
            raise place.error(number, f"has {split[0][:30]}", "write numbers without thousands separators")
        if not re.fullmatch(r"[-0-9\s,]*", line):
            for pattern, replacement in _RESPELLED:
                line = pattern.sub(replacement, line)
        if re.fullmatch(r"[\s|:+]*+[-=]{3}[-=\s|:+]*+|```\w*\s*", line):  # a rule, or a fence
            continue
        rest, labelled = line[:200], False
        while label := _LABEL.match(rest) or _ROW_NAME.match(rest):
            rest, labelled = rest[label.end() :], True
        rest += line[200:]
        if not begun and re.match(r"\W*[^\W\d]", rest) and not _is_numbers(rest):
            if re.search(r"(?:\b[0-9]+\s*[,;\t]\s*-?){2}[0-9]+\W*$", rest):
                raise place.error(
                    number, "has both words and terms", "put a colon after the words, or a # before"
                )
            if re.search(r"\s[0-9]+\s*$", rest):
                place.notes.append(f"line {number} was taken for a title")
            continue
        if not begun and labelled and _NUMBER.fullmatch(rest.strip()):  # "alpha = 2", or "terms: 1"
            doubtful = number
            continue
        if not begun and doubtful and _NUMBER.fullmatch(rest.strip()):
            raise place.error(doubtful, "may be a title or the first term", "remove its words, or the line")
        begun = begun or any(c.isdigit() for c in rest)
        if begun or re.search(r'[\[({]|^\s*""\s*$', rest):
            yield number, rest, labelled


def _whole_decimal(decimal: re.Match[str], line: int, place: Place) -> int:
    """Read a whole number as floating point writes it, such as 13.0 or 1.3E+01. It must show all its digits."""
    word, part = decimal[0][:30], decimal["part"] or ""
    digits, hidden = fmpz(decimal["whole"] + part), int(decimal["power"] or 0) - len(part)
    value, rest = divmod(digits, fmpz(10) ** max(0, -hidden))
    if rest or re.match(r"-?0[0-9]", decimal["whole"]):
        raise place.error(line, f"has {word!r}, which is not an integer or a fraction p/q", "write it as one")
    if digits and (hidden > 0 or abs(value) >= 10**_EXACT_DIGITS):
        raise place.error(
            line, f"has {word!r}, which may have been rounded", "write it with all its digits, and no point"
        )
    return int(value)


def _refuse_thousands(rows: list[list[Cell]], place: Place) -> None:
    """Refuse numbers that may have thousands separators.

    1.000 is a thousand in many countries, unless a number such as 0.000 or 1227.000 shows that it is 1.

    1,234.00 may be one number, unless a comma elsewhere has other than three digits after it, or the lines are numbered
    from 0.
    """
    cells = [cell for row in rows for cell in row]
    is_numbered = all(len(row) == 2 and row[0].text == str(n) for n, row in enumerate(rows))
    with_zeros = [cell for cell in cells if cell.text.endswith(".000")]
    after_commas = [cell for cell in cells if cell.gap == "," and "." in cell.text and not is_numbered]
    for alike, doubtful in ((with_zeros, r"[-+]?[1-9][0-9]{0,2}\.000"), (after_commas, r"[0-9]{3}\.0*")):
        if alike and all(re.fullmatch(doubtful, cell.text) for cell in alike):
            raise place.error(
                alike[0].line,
                f"may have a thousands separator at {alike[0].text!r}",
                "write whole numbers as digits alone",
            )


def _number(word: str, line: int, place: Place) -> Number:
    match = _NUMBER.fullmatch(word)
    if match is None and (decimal := _DECIMAL.fullmatch(word)):
        return _whole_decimal(decimal, line, place)
    if match is None:
        raise place.error(
            line,
            f"has {word[:30]!r}, which is not an integer or a fraction p/q",
            "mend it, or start the line with # if it is a comment",
        )
    if re.match(r"-?0[0-9]", match[1]):
        raise place.error(line, f"has {word[:30]!r}", "write numbers without thousands separators")
    return int(match[1]) if len(word) < 99 and not match[2] else plain(fmpz(match[1]), fmpz(match[2] or 1))


def read_rows(text: str, place: Place, most: int) -> list[list[Cell]]:
    """Return the lines of numbers, as far as the line on which their count reaches `most`."""
    rows: list[list[Cell]] = []
    gap, labelled, count, ended = "", False, 0, 0
    for number, line, has_label in _data_lines(text, place):
        labelled |= has_label
        cells, at, bare = [], 0, _without_ending(line)
        line, dots = bare, bare != line
        for word in _WORD.finditer(line):
            if ended:
                raise place.error(ended, "leaves terms out with '...'", "give all of them, or stop there")
            gap += line[at : word.start()]
            cells.append(Cell(_number(word[0], number, place), word[0], number, gap, labelled))
            gap, labelled, at = "", False, word.end()
            if len(cells) >= most:
                break
        gap += line[at:] + "\n"
        rows += [cells] if cells else []
        count, ended = count + len(cells), ended or (number if dots else 0)
        if count >= most:
            break
    if not rows:
        raise InputError(f"{place.label} has no terms", "give numbers parted by commas, or lines 'n a(n)'")
    _refuse_thousands(rows, place)
    return rows
