"""Files that users bring: any Unicode encoding, any line ends, comments and blank lines."""

import codecs
import os
import re
import sys
import unicodedata

from flint import fmpz

from ..errors import InputError
from ..model.numbers import Number, plain

MAX_FILE_BYTES = 1 << 30

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NUMBER = re.compile(r"\+?(-?[0-9]+)(?:/(0*[1-9][0-9]*))?")


def read_text(path: str | os.PathLike[str]) -> str:
    """The file's text, with LF line ends. "-" is standard input."""
    try:
        if path == "-":
            data = sys.stdin.buffer.read(MAX_FILE_BYTES + 1)
        else:
            with open(path, "rb") as file:
                data = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read {os.fspath(path)}: {error.strerror}; check the path") from None
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"{os.fspath(path)} is larger than 1 GB; give a smaller file")
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and b"\0" in data[:2]:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    # Bytes of a legacy code page are harmless in a comment, and an error anywhere else.
    text = data.decode(encoding, errors="replace").replace("\ufeff", "").rstrip("\x1a")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def read_terms(text: str, label: str) -> tuple[list[Number], int]:
    """The terms in a list or a b-file, and the index of the first.

    Two or more lines with two numbers each are a b-file. Anything else is a list from index 0.

    >>> read_terms("1, 3, 13", "the list"), read_terms("# A000045\\n1 1\\n2 1\\n3 2\\n", "the file")
    (([1, 3, 13], 0), ([1, 1, 2], 1))
    """
    lines: list[tuple[int, list[Number]]] = []
    wrapped = False
    for number, line in enumerate(text.split("\n"), 1):
        line = line.partition("#")[0].replace("−", "-").replace("–", "-")
        line = (
            "".join(" " if unicodedata.category(c) == "Cf" else c for c in line)
            if not line.isascii()
            else line
        )
        line = re.sub(r"(\.\.\.|…|\.)\s*$", "", line).strip()
        words = [word for word in re.split(r"""[\s,;\[\](){}"']+""", line) if word]
        if words:
            lines.append((number, [_number(word, number, label) for word in words]))
            wrapped = wrapped or (line.endswith(",") and len(words) > 1)
    if not lines:
        raise InputError(f"{label} has no terms; give numbers parted by commas, or lines 'n a(n)'")
    paired = sum(len(values) == 2 for _, values in lines)
    if len(lines) < 2 or wrapped or 2 * paired < len(lines):
        return [value for _, values in lines for value in values], 0
    first = lines[0][1][0]
    for expected, (number, values) in enumerate(lines):
        if (
            len(values) != 2
            or values[0] != first + expected
            or first.denominator > 1
            or abs(first.numerator) > 10**6
        ):
            raise InputError(
                f"line {number} of {label} is not 'n a(n)' with the next index n; mend it, or give the "
                "terms alone, parted by commas"
            )
    return [values[1] for _, values in lines], int(first)


def _number(word: str, line: int, label: str) -> Number:
    match = _NUMBER.fullmatch(word)
    if match is None:
        raise InputError(
            f"line {line} of {label} has {word[:30]!r}, which is not an integer or a fraction p/q; "
            "mend it, or start the line with # if it is a comment"
        )
    if re.match(r"-?0[0-9]", match[1]):
        raise InputError(
            f"line {line} of {label} has {word[:30]!r}; write numbers without thousands separators"
        )
    return plain(fmpz(match[1]), fmpz(match[2] or 1))
