"""What to say of a function or a sign that people know, and that sterngf does not have.

>>> lacking("Sqrt")[:2]
('sterngf has no Sqrt', 'coefficients must be rational. For a root of a number, put a parameter such as t in its place')
"""

import re
from collections.abc import Iterable

from ...model.built_in import BUILT_INS, Recurrent, built_in
from ...wording import Joint, Message, Wording, Words
from ..names.classical import CLASSICAL

_RECURRENT = [name for name, entry in BUILT_INS.items() if isinstance(entry.sequence, Recurrent)]
_SEQUENCES = ", ".join([*_RECURRENT, *CLASSICAL])
_FUNCTIONS = ", ".join(name for name in BUILT_INS if name not in _RECURRENT)
_LIKENESS = 0.75  # of a misspelt name and the right one
_ROOTS = "coefficients must be rational. For a root of a number, put a parameter such as t in its place"
_SERIES = "a factor is a polynomial or a quotient of polynomials. Write out the terms that you need"
_NO_RECURRENCE = Words.of(
    lambda say: (
        "in general it obeys no linear recurrence with constant coefficients. If you have the terms of u(n) "
        f"from elsewhere, {say.guess} fits a formula to them"
    )
)
_DERIVATIVES = Words.of(
    lambda say: (
        "it takes no derivatives or integrals. Weigh the coefficients in the question instead: those of "
        f'x*f\'(x) are {say.ask} "n*a(n)"'
    )
)

# Names in lower case, without digits at their ends. One that ends in * stands for all that start so.
_FAMILIES: dict[str, Wording] = {
    "sqrt isqrt sqrtn sqrtint cbrt root surd cuberoot": _ROOTS,
    "pi euler catalanconstant goldenratio": "coefficients must be rational. Put a parameter such as t in its place",
    "exp log ln lg sin cos tan cot sec csc sinh cosh tanh coth sech csch asin acos atan asinh acosh atanh arc* erf* "
    "polylog dilog li ei lambert* productlog bessel* airy* hyperg* elliptic* theta jacobitheta* jtheta zeta agm "
    "serreverse revert inverseseries series taylor ser o": _SERIES,
    "eta dedekind* qpochhammer qpoch aqprod etaq": "write it as a product, as in Product_{k>=1} (1 - x^k)",
    "qbinomial qbinom qbin gaussianbinomial qfactorial qgamma qint qnumber": "write it with factors such as "
    "(1 - x^(i+1))/(1 - x), whose product is the q-factorial",
    "cyclotomic* polcyclo chebyshev* polchebyshev legendre* hermite* laguerre* gegenbauer* jacobip": "write the "
    "polynomial out, as in 1 + x + x^2",
    "doublefactorial gamma beta pochhammer multinomial rising* falling* subfactorial catalan* bell* stirling* "
    "bernoulli* bernfrac eulerian harmonic* motzkin* primepi primorial isprime nextprime prevprime "
    "psi chi omega bigomega lambda liouville* divisors sumdiv "
    "partition* numbpart npartitions kronecker* jacobi* delta valuation integerexponent digit* sumdigits "
    "hammingweight popcount wt bitand bitor bitxor ilog logint integerlength xor "
    "lcm rad core issquare issquarefree": _NO_RECURRENCE,
    "nthprime": "write prime(k)",
    "totient": "write phi(k)",
    "fact": "write k!",
    "modp irem rem mods": "write y mod m",
    "ceil ceiling lceil round trunc int nint lfloor quotient quo iquo div fractionalpart": "use "
    "floor(...), and -floor(-y) rounds y up",
    "sum add vecsum summation nsum": lambda say: (
        f'a sum over a row is a question, as in {say.ask} "sum(a(k)^2)". '
        "In a factor, write the terms out, or use a quotient such as (1 - x^(3*i))/(1 - x^i)"
    ),
    "norml norm vecmax vecmin length len nops coeff* polcoef* seriescoefficient degree poldegree vec table "
    "seq": lambda say: (
        f'give the product alone, and ask about its coefficients, as in {say.ask} "sum(a(k)^2)", "max(a(k))" or "a(n)"'
    ),
    "prod product mul": "only the array is a product; a question may multiply entries, as in a(k)*a(k+1)",
    "diff deriv derivative partial integrate integral intformal": _DERIVATIVES,
    "expand simplify factor collect normal": "give just the product or its factor",
    "boole iverson piecewise if ifelse which evenq oddq divisible mid": "write a condition in the "
    "question, as in count(a(k) mod 2 = 1) or sum(a(k), k = 0..n)",
    "pow power": "write a power with ^",
    "choose comb binom": "write binomial(n, k)",
    "re im conj conjugate": "numbers are rational here; leave it out",
}
_REASONS = {name: reason for names, reason in _FAMILIES.items() for name in names.split()}
_ELSEWHERE = {"sum", "add", "prod", "product", "mul"}  # these have a meaning in another place

SERIES_IN_Q = (
    "eta",
    "theta",
    "phi",
    "psi",
    "chi",
    "zeta",
)  # Greek letters that name functions of the variable
DERIVATIVE = Message("sterngf has no d/dx", _DERIVATIVES, Joint.COLON)
IMAGINARY = Message(
    "sterngf has no complex numbers",
    "Put a parameter such as t in place of I, and let t^2 = -1 in the result",
    Joint.SENTENCE,
)
FRACTIONAL_POWER = Message("sterngf has no fractional powers", _ROOTS, Joint.COLON)


def _has_no(what: str, remedy: Wording) -> Message:
    return Message(f"sterngf has no {what}", remedy, Joint.COLON)


def lacking(name: str) -> Message | None:
    """Return the message for a well-known name that sterngf does not have, or None for any other name."""
    if re.fullmatch(r"A[0-9]{6,}", name):
        return Message(
            f"sterngf does not look up {name} in the OEIS",
            lambda say: (
                f"Write its formula, as in F(i) for A000045; to fit its terms, download b{name[1:]}.txt and "
                f"give that file to {say.guess}"
            ),
            Joint.SENTENCE,
        )
    word = name.lower().rstrip("0123456789")
    if name in SERIES_IN_Q and built_in(name):
        return _has_no(f"{name} of a series, such as a theta function", "write that as a product")
    if (function := built_in(word)) and not function.sequence and name != word:
        return _has_no(name[:40], f"write {function.name}(...)")
    stems = (f"{word[:length]}*" for length in range(len(word[:20]), 2, -1))
    known = next((key for key in (word, *stems) if key in _REASONS), None)
    if known is None or (len(word) == 1 and name != "O"):
        return None
    return _has_no(f"{name[:40]} here" if known in _ELSEWHERE else name[:40], _REASONS[known])


def misspelt(name: str, known: Iterable[str]) -> Message | None:
    """Return a message if the name is nearly one of the `known` names, or else None."""
    from difflib import get_close_matches

    by_letters = {word.lower(): word for word in known}
    near = get_close_matches(name[:40].lower(), by_letters, 1, _LIKENESS) if len(name) > 2 else []
    return (
        Message(f"unknown name {name[:40]}", f"if you mean {by_letters[near[0]]}, write that")
        if near
        else None
    )


def unknown_sequence(name: str) -> Message:
    if message := lacking(name):
        return message
    cause = f"unknown sequence {name[:40]}"
    remedy = Words.of(
        lambda say: (
            f"Built in are {_SEQUENCES}. If it obeys a linear recurrence, give that and its first values "
            f"with {say.seq}; for a product, put * before the bracket"
        )
    )
    if near := misspelt(name, [*BUILT_INS, "fibonacci", *CLASSICAL]):
        return Message(cause, Words.of(near.remedy) + ". " + remedy)
    return Message(cause, remedy, Joint.SENTENCE)


def unknown_function(name: str) -> Message:
    """Return the message for an unknown name that is called in a way that no sequence could be."""
    remedy = (
        f"Built in are {_FUNCTIONS} and the sequences {_SEQUENCES}. Write it out; or, for a product, put * before "
        "the bracket"
    )
    return (
        lacking(name)
        or misspelt(name, BUILT_INS)
        or Message(f"sterngf has no function {name[:40]}", remedy, Joint.SENTENCE)
    )


def unexpected_character(character: str) -> Message:
    signs = {"√∛∜": "sqrt", "⌊⌋⌈⌉": "lfloor", "∂∫′'": "diff", "ΓΦΨ": "gamma", "∈∣": "mid"}
    for characters, name in signs.items():
        if character in characters:
            return _has_no(character, _REASONS[name])
    return Message(
        f"unexpected character {character!r}", "retype this with letters, digits, brackets and + - * / ^"
    )
