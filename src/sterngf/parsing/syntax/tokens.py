"""Text to tokens. The spellings of LaTeX, PDFs, Maple, Mathematica and PARI end here."""

import re
import unicodedata
from collections.abc import Container, Iterator
from typing import NamedTuple

from ...errors import InputError, Spot
from ...model.typeset import GREEK, GREEK_NAMES
from ...wording import Joint, Message, Wording, Words
from ..advice.unknown_names import unexpected_character

MAX_LENGTH = 1_000_000

_GREEK = {chr(ord("α") + j): name for j, name in enumerate(GREEK_NAMES)}

_SAME = {
    **dict.fromkeys("−–—‐‑‒", "-"),
    **dict.fromkeys("·⋅×∗•∙", "*"),
    **dict.fromkeys("∕⁄÷", "/"),
    "ˆ": "^",
    **dict.fromkeys("≤⩽≦", "<="),
    **dict.fromkeys("≥⩾≧", ">="),
    **dict.fromkeys("∏Π", " prod"),
    "∞": " infinity ",
    "≠": "!=",
    **dict.fromkeys("∑Σ", " sum"),
    "≡": "\\equiv ",
    "≢": "\\not\\equiv ",
    **dict.fromkeys("\u200b\u200c\u200d\u2060\u2061\u2062\ufeff\u00ad", " "),
}
_SYMBOLS = {
    **dict.fromkeys(("..", "...", "\\dots", "\\ldots"), ".."),
    **dict.fromkeys(("==", "\\equiv"), "="),
    ":=": ":=",
    **dict.fromkeys(("\\cdot", "\\times", "\\ast"), "*"),
    **dict.fromkeys(("<=", "\\le", "\\leq", "\\leqslant"), "<="),
    **dict.fromkeys((">=", "\\ge", "\\geq", "\\geqslant"), ">="),
    **dict.fromkeys(("!=", "<>", "\\ne", "\\neq", "\\not=", "\\not\\equiv"), "!="),
    **dict.fromkeys(("&&", "&", "\\land", "\\wedge"), "and"),
    **dict.fromkeys(("∨", "\\lor", "\\vee"), "or"),
    **dict.fromkeys(("¬", "\\lnot", "\\neg"), "not"),
    **dict.fromkeys(("**", "∧"), "^"),  # PDFs have the latter for a caret
    "\\lt": "<",
    "\\gt": ">",
}
_TOKEN = re.compile(
    r"""(?P<space>[\s$~]+ | \\[,;:!\ ()\[\]] | combinat:- | sympy\. | \\(?:left|right|[bB]igg?[lr]?|q?quad
                  |displaystyle|limits)(?![A-Za-z]) | (?<![\w)\]}])'(?=[A-Za-z]))
      | \\(?:mathrm|mathit|operatorname|text)\{(?P<upright>[A-Za-z][A-Za-z0-9]*)\}
      | combinat\[(?P<packaged>fibonacci)\]
      | (?P<float>(?:[0-9]++\.?[0-9]*+|\.[0-9]++)[eE][-+]?[0-9]+)
      | (?P<number>[0-9]*+\.[0-9]+ | [0-9]+)
      | (?P<symbol>\*\* | \.\.\.? | [:=<>!]= | <> | && | \\[{}]
                   | \\not= | \\(?:cdot|times|ast|ne[qg]?|(?:not\\)?equiv|[lg]e(?:q|qslant)?|[lg]t|l?dots
                                 |land|wedge|lor|vee|lnot)(?![A-Za-z])
                   | [-+*/^_=<>%|&!∧∨¬,;:.()\[\]{}])
      | (?P<name>\\?[A-Za-z][A-Za-z0-9]* | [α-ω])""",
    re.VERBOSE,
)
_POSSESSIVE = re.compile(r"(?<=[A-Za-z]{3})['’](?![(\['’])")
_WORDS = Message(
    "these words are no part of a formula, and may change what it means",
    "delete them if they are only a remark",
)
_BRACKET_FOLLOWS = re.compile(r"\\?[^\W_]+(?:_\{?[0-9]+\}?)?\s*\{?(?:\\left)?[(\[]")


class Source(NamedTuple):
    """Holds a piece of the user's text, and what to call it in a message."""

    text: str
    label: Wording
    reserved: frozenset[str] | None = None  # the letters that --set may not replace; None if it replaces none

    def is_applied(self, position: int) -> bool:
        """Return whether a bracket follows the name at this position."""
        return _BRACKET_FOLLOWS.match(self.text, position) is not None

    def spot(self, position: int) -> Spot:
        return Spot(Words.of(self.label), self.text, position)

    def error(
        self, position: int, cause: Wording, remedy: Wording = "", joint: Joint = Joint.CLAUSE
    ) -> InputError:
        return InputError(cause, remedy, joint, place=self.spot(position))

    def blanked(self, begin: int, end: int, filler: str = "") -> "Source":
        """Overwrite a stretch of the text with the filler and spaces, so that the rest keeps its positions."""
        return self._replace(text=self.text[:begin] + filler.ljust(end - begin) + self.text[end:])


class Token(NamedTuple):
    kind: str  # "number", "name", "end", or the symbol itself
    text: str
    position: int


def tokenize(source: Source, functions: Container[str]) -> list[Token]:
    if len(source.text) > MAX_LENGTH:
        raise InputError(Words.of(source.label) + f" has more than {MAX_LENGTH:,} characters", "shorten it")
    tokens = list(_scan(source, *_simplify(source.text), functions))
    while tokens and tokens[-1].kind in (";", ":", ".", ","):  # the end of a statement or a sentence
        tokens.pop()
    return [*tokens, Token("end", "", len(source.text.rstrip()))]


def _simplify(text: str) -> tuple[str, list[int] | range]:
    """Return the text in plain characters, and the position that each came from.

    Raised and lowered runs become ^{...} and _{...}.
    """
    if text.isascii():
        return text, range(len(text) + 1)
    pieces: list[str] = []
    origins: list[int] = []
    current = ""
    for position, character in enumerate(text + " "):
        tag = unicodedata.decomposition(character).partition(" ")[0]
        script = {"<super>": "^", "<sub>": "_"}.get(tag, "")
        piece = unicodedata.normalize("NFKC", character) if tag != "<fraction>" else character
        piece = _SAME.get(piece, piece)
        if script != current:
            piece = ("}" if current else "") + (script + "{" if script else "") + piece
        current = script
        pieces.append(piece)
        origins += [position] * len(piece)
    return "".join(pieces), origins


def _scan(
    source: Source, text: str, origins: list[int] | range, functions: Container[str]
) -> Iterator[Token]:
    at = 0
    while at < len(text):
        match, position = _TOKEN.match(text, at), origins[at]
        if match is None or match.lastgroup is None:
            is_in_a_word = _POSSESSIVE.match(text, at)
            raise source.error(position, *(_WORDS if is_in_a_word else unexpected_character(text[at])))
        kind, word, at = match.lastgroup, match[match.lastgroup], match.end()
        if kind == "float":
            raise source.error(position, "scientific notation is not read", "write 3*10^5 or 3/10^5")
        if kind == "number":
            yield Token(kind, word, position)
        elif kind == "symbol":
            yield Token(_SYMBOLS.get(word, word[-1]), word, position)
        elif kind != "space":
            word = _GREEK.get(word, word.lstrip("\\"))
            called = text[at : at + 1] in ("(", "[", "_")
            unknown_pair = len(word) == 2 and word not in functions and word not in (*GREEK, "or")
            if unknown_pair and word[1] in (functions if called else "xyzq"):  # iF(i), tx^2
                yield Token("name", word[0], position)
                word, position = word[1], origins[at - 1]
            yield Token("name", word, position)
