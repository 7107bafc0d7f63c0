r"""Our own formulas as LaTeX, for a notebook.

>>> typeset("(1/2 + 1/34*sqrt(17))*beta2^12")
'$\\displaystyle (\\frac{1}{2} + \\frac{1}{34} \\, \\sqrt{17}) \\, \\beta_{2}^{12}$'
"""

import re

_ALPHABET = (  # in the order of Unicode, which has a final sigma too
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho "
    "sigma sigma tau upsilon phi chi psi omega"
)
GREEK_NAMES = _ALPHABET.split()
GREEK = frozenset(GREEK_NAMES) - {"pi"}

_LONGEST = 3000  # characters; a longer formula is shown as text
_WORDS = {"for": r"\quad \mbox{for }", "conjecture": r"\mbox{conjecture}", "I": r"\mathrm{i}"}
_PARTS = re.compile(
    r"sqrt\((?P<root>-?[0-9]+)\)|(?P<top>[0-9]+)/(?P<bottom>[0-9]+)|\^(?P<power>[0-9]+)"
    r"|(?<=[0-9])e\+?(?P<scale>-?[0-9]+)|(?P<name>[A-Za-z]+[0-9]*)|\*|>="
)


def latex_name(name: str) -> str:
    stem = name.rstrip("0123456789")
    letter = f"\\{stem}" if stem in GREEK - {"omicron"} else stem if len(stem) == 1 else f"\\mathrm{{{stem}}}"
    return letter if stem == name else f"{letter}_{{{name[len(stem) :]}}}"


def typeset(text: str) -> str | None:
    """Return the formula as LaTeX, or None if it is too long. A notebook then shows the repr."""
    return f"$\\displaystyle {_PARTS.sub(_part, text)}$" if len(text) <= _LONGEST else None


def _part(match: re.Match[str]) -> str:
    if match["root"]:
        return f"\\sqrt{{{match['root']}}}"
    if match["top"]:
        return f"\\frac{{{match['top']}}}{{{match['bottom']}}}"
    if match["power"]:
        return f"^{{{match['power']}}}"
    if match["scale"]:
        return f" \\cdot 10^{{{match['scale']}}}"
    if match["name"]:
        return _WORDS.get(match["name"]) or latex_name(match["name"])
    if match[0] == ">=":
        return "\\ge"
    return " \\cdot " if match.string[match.end()].isdigit() else " \\, "


class Formula(str):
    """A notebook typesets this text as a formula."""

    __slots__ = ()

    def _repr_latex_(self) -> str | None:
        return typeset(self)
