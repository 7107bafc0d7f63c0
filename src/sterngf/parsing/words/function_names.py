"""A clause that only says in words which function a name stands for, as in "where p(k) is the k-th prime"."""

import re

from ...model.built_in import SPELLINGS
from ..syntax.tokens import Source

_LONGEST_STATEMENT = 500  # characters, far more than any description of a function has
_STATEMENT = re.compile(
    r"(?P<name>\w+?)(?:_\{?(?P<index>[a-z])\}?|\((?P<argument>[a-z]?)\))?\s*(?:is|are|=|denotes?)\s*(?P<words>.+)",
    re.DOTALL,
)
_NUMBER = re.compile(r"[,(]?\s*(?:cf\.|see)?\s*(A[0-9]{6})(?:\((\w*)\))?\)?")

# What a function may be called: its spelling here, its number in the OEIS, and words for it.
_DESCRIBED = (
    ("mu", "A008683", r"m(?:oe|o|ö)bius(?: mu)?"),
    ("phi", "A000010", r"(?:euler(?:'s)? )?totient|euler(?:'s)?(?: phi)?"),
    ("prime", "A000040", r"primes?(?: numbers?)?"),
    ("F", "A000045", r"fibonacci numbers?"),
    ("lucas", "A000032", r"lucas numbers?"),
    ("tau", "A000005", r"number of (?:positive )?divisors|divisor counting"),
    ("sigma", "A000203", r"sum of (?:the )?(?:positive )?divisors|divisor sum"),
    ("sigma_2", "A001157", r"sum of (?:the )?squares of (?:the )?divisors"),
    ("sigma_3", "A001158", r"sum of (?:the )?cubes of (?:the )?divisors"),
)
_SAME = {"sigma_0": "tau", "sigma_1": "sigma"}


def named_functions(source: Source, where: re.Match[str]) -> dict[str, str]:
    """Map each name in the clause to the built-in function that it describes.

    Return an empty dictionary if the clause is a definition, and refuse any other clause.
    """
    formula, names = source.text[: where.start()], {}
    clause = " ".join(where[2].split()).strip(" .")
    for statement in dict.fromkeys(re.split(r",? and |, ?(?=\w+(?:\(\w?\))? ?(?:is|are|=))", clause)):
        parts = _STATEMENT.fullmatch(statement.strip()) if len(statement) < _LONGEST_STATEMENT else None
        function = parts and _function(parts)
        if not parts or not function:
            if "=" in where[2] and not re.search(r"A[0-9]{6}|\b(?:of|the|is|prime)\b", where[2]):
                return {}
            if "=" in where[2] and re.search(r"=\s*+[0-9\[]|=[^=]*?\w\(\w\s*+-", where[2]):
                return {}
            raise source.error(
                where.start(2),
                "these words name no function that sterngf has",
                "write what they mean into the formula",
            )
        name = parts["name"]
        if (
            _SAME.get(name) or SPELLINGS.get(name, name if name.startswith("sigma_") else function)
        ) != function:
            raise source.error(
                where.start(2),
                f"these words describe another {name} than sterngf's",
                "write it out, or delete them",
            )
        if not _applications(name).search(formula) or re.search(rf"(?<![A-Za-z_]){name}(?![\w(\[])", formula):
            remedy = f"write {function}(k) in its place, with an index k"
            raise source.error(where.start(2), f"{name} is no function in the formula", remedy)
        names[name] = function
    return names


def _function(statement: re.Match[str]) -> str | None:
    """Return the function that the statement describes, or None.

    Its words must be about the very argument that its left side has, or about some letter if that has none.
    """
    argument = statement["index"] or statement["argument"] or "[a-z]"
    numbers = _NUMBER.findall(statement["words"])
    if not all(re.fullmatch(f"(?:{argument})?", cited_argument) for _, cited_argument in numbers):
        return None
    words = re.sub(r"(?<=\w\w)-(?=\w\w)", " ", _NUMBER.sub("", statement["words"]).lower())
    words = " ".join(words.split()).strip(" ,.=").removeprefix("is ")
    for function, number, described in _DESCRIBED:
        pattern = rf"(?:the |a )?(?:{argument}-?th )?(?:{described})(?: function)?(?: of {argument})?"
        if all(cited_number == number for cited_number, _ in numbers) and (
            re.fullmatch(pattern, words) if words else numbers
        ):
            return function
    return None


def _applications(name: str) -> re.Pattern[str]:
    return re.compile(rf"(?<![A-Za-z]){name}(?:_\{{([^{{}}]*)\}}|_(\w)|(?=[(\[]))")


def renamed(source: Source, names: dict[str, str]) -> Source:
    text = source.text
    for name, function in names.items():
        if name not in SPELLINGS and not name.startswith("sigma_"):

            def applied(match: re.Match[str], function: str = function) -> str:
                index = match[1] or match[2]
                return f"{function}({index})" if index else function

            text = _applications(name).sub(applied, text)
    return source._replace(text=text)
