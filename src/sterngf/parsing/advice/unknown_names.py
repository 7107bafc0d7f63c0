"""What to say of a function or a sign that people know, and that sterngf does not have.

>>> lacking("Sqrt")
'sterngf has no Sqrt: coefficients must be rational. For a root of a number, put a parameter such as t in its place'
"""

import re
from collections.abc import Iterable

from ...model.built_in import BUILT_INS, Recurrent, built_in
from ..names.classical import CLASSICAL

_RECURRENT = [name for name, entry in BUILT_INS.items() if isinstance(entry.sequence, Recurrent)]
_SEQUENCES = ", ".join([*_RECURRENT, *CLASSICAL])
_FUNCTIONS = ", ".join(name for name in BUILT_INS if name not in _RECURRENT)
_LIKENESS = 0.75  # of a misspelt name and the right one
_ROOTS = "coefficients must be rational. For a root of a number, put a parameter such as t in its place"
_SERIES = "a factor is a polynomial or a quotient of polynomials. Write out the terms that you need"
_NO_RECURRENCE = (
    "in general it obeys no linear recurrence with constant coefficients. If you have the terms of u(n) from "
    "elsewhere, `sterngf guess` fits a formula to them"
)
_DERIVATIVES = (
    "it takes no derivatives or integrals. Weigh the coefficients in the question instead: those of x*f'(x) are "
    '--ask "n*a(n)"'
)

# Names in lower case, without digits at their ends. One that ends in * stands for all that start so.
_FAMILIES = {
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
    "sum add vecsum summation nsum": 'a sum over a row is a question, as in --ask "sum(a(k)^2)". In a factor, '
    "write the terms out, or use a quotient such as (1 - x^(3*i))/(1 - x^i)",
    "norml norm vecmax vecmin length len nops coeff* polcoef* seriescoefficient degree poldegree vec table seq": "give "
    'the product alone, and ask about its coefficients, as in --ask "sum(a(k)^2)", "max(a(k))" or "a(n)"',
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
DERIVATIVE = f"sterngf has no d/dx: {_DERIVATIVES}"
IMAGINARY = (
    "sterngf has no complex numbers. Put a parameter such as t in place of I, and let t^2 = -1 in the result"
)
FRACTIONAL_POWER = f"sterngf has no fractional powers: {_ROOTS}"


def lacking(name: str) -> str | None:
    """The message, if the name is a well-known one."""
    if re.fullmatch(r"A[0-9]{6,}", name):
        return (
            f"sterngf does not look up {name} in the OEIS. Write its formula, as in F(i) for A000045; to fit its "
            f"terms, download b{name[1:]}.txt and give that file to `sterngf guess`"
        )
    word = name.lower().rstrip("0123456789")
    if name in SERIES_IN_Q and built_in(name):
        return f"sterngf has no {name} of a series, such as a theta function: write that as a product"
    if (function := built_in(word)) and not function.sequence and name != word:
        return f"sterngf has no {name[:40]}: write {function.name}(...)"
    stems = (f"{word[:length]}*" for length in range(len(word[:20]), 2, -1))
    known = next((key for key in (word, *stems) if key in _REASONS), None)
    if known is None or (len(word) == 1 and name != "O"):
        return None
    return f"sterngf has no {name[:40]}{' here' * (known in _ELSEWHERE)}: {_REASONS[known]}"


def misspelt(name: str, known: Iterable[str]) -> str | None:
    """The message, if the name is nearly one of those."""
    from difflib import get_close_matches

    by_letters = {word.lower(): word for word in known}
    near = get_close_matches(name[:40].lower(), by_letters, 1, _LIKENESS) if len(name) > 2 else []
    return f"unknown name {name[:40]}; if you mean {by_letters[near[0]]}, write that" if near else None


def _guess(name: str) -> str:
    message = misspelt(name, [*BUILT_INS, "fibonacci", *CLASSICAL])
    return f"{message}. Otherwise it is an " if message else ""


def unknown_sequence(name: str) -> str:
    return lacking(name) or _guess(name) + (
        f"unknown sequence {name[:40]}. Built in are {_SEQUENCES}. If it obeys a linear recurrence, give that and "
        "its first values with --seq; for a product, put * before the bracket"
    )


def unknown_function(name: str) -> str:
    """For a call that no sequence could be."""
    return (
        lacking(name)
        or misspelt(name, BUILT_INS)
        or (
            f"sterngf has no function {name[:40]}. Built in are {_FUNCTIONS} and the sequences {_SEQUENCES}. "
            "Write it out; or, for a product, put * before the bracket"
        )
    )


def unexpected_character(character: str) -> str:
    for characters, name in (
        ("√∛∜", "sqrt"),
        ("⌊⌋⌈⌉", "lfloor"),
        ("∂∫′'", "diff"),
        ("ΓΦΨ", "gamma"),
        ("∈∣", "mid"),
    ):
        if character in characters:
            return f"sterngf has no {character}: {_REASONS[name]}"
    return f"unexpected character {character!r}; retype this with letters, digits, brackets and + - * / ^"
