"""The words of an OEIS title, around its formula. Only words of a kind that cannot change the meaning are set aside.

>>> title = read_title(Source("Expansion of Product_{k>=1} (1+q^p_k) in powers of q, where p_k are the primes.", ""))
>>> title.source.text.strip(), title.variable, title.aside
('Product_{k>=1} (1+q^prime(k))', 'q', ['Expansion of', 'where p_k are the primes.', 'in powers of q'])
"""

import re
from typing import NamedTuple

from ...wording import Message
from ..syntax.tokens import Source
from .function_names import named_functions, renamed

_OPENING = re.compile(
    r"""[\s\ufeff]*+ (?:A[0-9]{6}(?:\s*+:)?\s++)?
    (?P<expansion> (?:Coefficients\s+(?:in|of)\s+(?:the\s+)?)?
                   (?:(?:power\s+)?series\s+)? expansion\s+of\s+(?:the\s+)? )?
    (?P<label> (?:(?P<exponential>e\.g\.f\.?|egf|exponential\s+generating\s+function)
               | (?P<ordinary>o\.g\.f\.?|(?:ordinary\s+)?generating\s+function) | g\.f\.?)
               (?(exponential)(?:\(\w\))?(?:\s*[:=]|(?=\s))|(?:\s*:|(?=\s))) \s*(?:is\s+)? )?""",
    re.VERBOSE | re.IGNORECASE,
)
# The patterns below are compiled where they are used. A plain factor needs none, and they take 3% of a small case.
_NAME = r"_[^_]{1,100}_"
_SIGNED = rf"(?:{_NAME}|[A-Z][\w.' -]{{1,100}}+)(?:,\s*[A-Z][a-z]{{2}}\s+[0-9]{{1,2}},?\s+[0-9]{{4}})"
_SIGNATURE = rf"(?<!\s)\s++(?:-\s+(?:{_SIGNED}|{_NAME})|\[(?:From\s+)?(?:{_SIGNED}|{_NAME})\]|\(End\))\.?"
_BREAK = r"(?:;\s*+|(?<=[\w)\]}])\.\s++)(?=[A-Za-z]{2,}+[ ,.'’]|self-|a\(n\)|A[0-9]{6})(?!(?:where|with)\b)"
# A remark that opens so describes the same sequence in other terms, and so cannot tell how the formula is to be read.
_HARMLESS = r"""(?ix)
    (?:also|equivalently)\b(?!,?\s+(?:for|with|where|divide|multipl|replace|take|omit|set|let))
    | cf\. | see\b | A[0-9]{6}
    | (?:a\(n\)\s*(?:is|=)\s*)? (?:the\s+)? (?:numbers?\s+of\b | [\w-]{0,99}\s*+(?:over)?partitions\s+(?:of|into|with)\b
    | (?:\w+-fold\s+|self-)?convolution\s+(?:\w+\s+)?of\b
    | (?:euler|weigh)\s+transform\s+of\b | related\s+to\b)"""
# Unless it goes on to point back at the formula, or to treat its terms.
_POINTING = r"""(?ix)
    \b(?:this|these|that(?=\W*+$|\s+product)|it|its|here|above|former|ramanujan
    | the\s+(?:product|series|sequence|formula|factor|result|expansion)
    | terms?|coefficients?
    | divided|multiplied|negated|squared|numerators?|denominators?|(?:un)?signed|signs?|absolute)\b"""
_UNAMBIGUOUS = "(?i)[aijkmn]|prime|fibonacci|binomial|floor|prod.*"  # before a bracket
_PLAIN_TRANSFORM = r"(?i)[;.\s]+(?:euler|weigh) transform of \w+\([a-z]\)[.\s]*"
_POWERS = (
    r"(?:,\s*+|(?<!\s)\s*+)\b(?:in|as a (?:power )?series in)\s++(?:powers\s+of\s+)?([A-Za-z])\s*+[.,]?\s*+$"
)
_WHERE = r"(?s)(?:[,;]\s*+|(?<!\s)\s*+)\b(where|with)\b(.*)"
_ABBREVIATION = r"(?:(?<=\b[Cc]f)|(?<=\b[A-Za-z]))\."
_MAY_MATTER = Message(
    "these words may change what the formula means", "delete them if they are only a remark"
)


class Title(NamedTuple):
    source: Source  # the formula, and any definitions of sequences
    aside: list[str]  # the words that were set aside
    says_expansion: bool = False  # the words say that the coefficients of a series are meant
    is_exponential: bool = False  # and that they are to be multiplied by n!
    variable: str | None = None
    is_labelled: bool = False  # it starts with G.f., which may also stand before one factor
    named: tuple[str, ...] = ()  # what its words have defined


def read_title(source: Source) -> Title:
    opening, aside = _OPENING.match(source.text), []
    assert opening is not None
    says_expansion = bool(opening["expansion"] or opening["exponential"] or opening["ordinary"])
    if says_expansion or opening["label"]:
        source = source.blanked(0, opening.end())
        if says_expansion and not opening["exponential"]:
            aside.append(opening[0].strip())
    elif not re.search(r"[Pp]rod|[∏Π]", source.text):
        return Title(source, [])

    def cut(start: int) -> Source:
        aside.append(source.text[start:].strip(" ;,").removeprefix(". "))
        return source._replace(text=source.text[:start])

    if (start := _signatures_from(source.text)) is not None:
        source = cut(start)
    if (start := _remarks_from(source)) is not None:
        source = cut(start)
    names: dict[str, str] = {}
    if (where := re.search(_WHERE, source.text)) and (names := named_functions(source, where)):
        source = renamed(cut(where.start()), names)
    variable = None
    if powers := re.search(_POWERS, source.text):
        source, variable, says_expansion = cut(powers.start()), powers[1], True
    elif other := re.search(r"\bin\s+powers\s+of\b", source.text):
        raise source.error(
            other.start(), "only powers of the formula's own variable are read", "write it in that"
        )
    is_exponential = bool(opening["exponential"])
    return Title(
        source, aside, says_expansion, is_exponential, variable, bool(opening["label"]), tuple(names)
    )


def _signatures_from(text: str) -> int | None:
    """Return where the signatures start that follow one another to the end of the text, or None if there are none."""
    starts = {signature.end(): signature.start() for signature in re.finditer(_SIGNATURE, text)}
    start = end = len(text.rstrip())
    while start in starts:
        start = starts[start]
    return start if start < end else None


def _remarks_from(source: Source) -> int | None:
    """Return where the remarks start, or None if there are none, and refuse any that may change the meaning.

    A semicolon within the definitions of a sequence starts no remark.
    """
    breaks = list(re.finditer(_BREAK, source.text))
    if not breaks or (
        (where := re.compile(_WHERE).search(source.text, 0, breaks[0].start())) and "=" in where[2]
    ):
        return None
    for boundary in breaks:
        is_abbreviation = re.compile(_ABBREVIATION).match(source.text, boundary.start())
        if not re.compile(_HARMLESS).match(source.text, boundary.end()) and not (
            is_abbreviation and boundary is not breaks[0]
        ):
            raise source.error(boundary.end(), *_MAY_MATTER)
    start = breaks[0].start()
    applied = re.findall(r"(?<![A-Za-z])([A-Za-z]++)(?:_\{?\w{1,99}+\}?)?\s*+[(\[]", source.text[:start])
    functions = {name.lower() for name in applied if not re.fullmatch(_UNAMBIGUOUS, name)}
    if re.compile(_PLAIN_TRANSFORM).fullmatch(source.text, start):
        return start
    for word in re.finditer(r"[A-Za-z]+", source.text[start:]):
        if word[0].lower() in functions or re.compile(_POINTING).match(source.text, start + word.start()):
            raise source.error(start + word.start(), *_MAY_MATTER)
    return start
