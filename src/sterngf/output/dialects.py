"""How numbers, polynomials and lists are spelled in each language."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from ..errors import InputError
from ..model.numbers import Number, bit_size, number_text
from ..model.polynomial import Value, signed_sum, terms_of
from ..model.typeset import latex_name

# (name, exponent) pairs. An exponent may be text, such as 2*k+1.
Powers: TypeAlias = Sequence[tuple[str, int | str]]

LONG_SUM = 200  # Python and PARI cannot read sums of a few thousand terms, so longer ones become lists


@dataclass(frozen=True)
class Dialect:
    """Plain text with explicit * and ^, which Maple, Mathematica and PARI read as it is."""

    name: str = "text"
    power: str = "^"
    times: str = "*"
    brackets: tuple[str, str] = ("[", "]")
    comment: str = "# {}"
    reserved: frozenset[str] = frozenset()

    def number(self, value: Number) -> str:
        return number_text(value)

    def symbol(self, name: str) -> str:
        if name in self.reserved:
            raise InputError(f"{name} has a meaning of its own in {self.name}", "use another letter")
        return name

    def raised(self, base: str, exponent: int | str) -> str:
        text = str(exponent)
        return base if text == "1" else f"{base}{self.power}{text if text.isalnum() else f'({text})'}"

    def monomial(self, powers: Powers) -> str:
        return self.times.join(self.raised(self.symbol(name), e) for name, e in powers if e)

    def scaled(self, coefficient: Number, symbol: str) -> str:
        sign, size = ("-", -coefficient) if coefficient < 0 else ("", coefficient)
        return sign + (
            symbol if size == 1 and symbol else self.times.join(filter(None, [self.number(size), symbol]))
        )

    def total(self, parts: Sequence[str]) -> str:
        return signed_sum(parts)

    def flat(self, terms: Iterable[tuple[Powers, Number]]) -> str:
        return self.total([self.scaled(c, self.monomial(powers)) for powers, c in terms])

    def value(self, value: Value) -> str:
        return self.flat(terms_of(value))

    def multiple(self, value: Value, symbol: str) -> str:
        """Writes value * symbol as a term of a sum; empty for zero."""
        terms = terms_of(value)
        if len(terms) > 1:
            return f"({self.value(value)}){self.times}{symbol}" if symbol else self.value(value)
        return "".join(
            self.scaled(c, self.times.join(filter(None, [self.monomial(m), symbol]))) for m, c in terms
        )

    def parts(self, coefficients: Sequence[Value], variable: str) -> list[str]:
        return [
            self.multiple(c, self.monomial([(variable, k)])) for k, c in enumerate(coefficients) if c != 0
        ]

    def polynomial(self, coefficients: Sequence[Value], variable: str) -> str:
        return self.total(self.parts(coefficients, variable))

    def quotient(self, top: str, bottom: str) -> str:
        return top if bottom == "1" else f"{bracketed(top, ' /')}/{bracketed(bottom, ' /*')}"

    def listing(self, values: Iterable[Value]) -> str:
        return self.brackets[0] + ", ".join(map(self.value, values)) + self.brackets[1]

    def statement(
        self, name: str, expression: str, variables: Sequence[str], in_exponents: bool = False
    ) -> str:
        """Return the expression as this language wants it in a file. `in_exponents`: some variable stands in one."""
        return expression


def bracketed(text: str, operators: str = " ") -> str:
    """Return the text in brackets, if one of the operators stands outside all of its own."""
    depth = 0
    for match in re.finditer(f"[()\\[\\]{re.escape(operators)}]", text):
        depth += (match[0] in "([") - (match[0] in ")]")
        if not depth and match[0] in operators:
            return f"({text})"
    return text


class Pari(Dialect):
    def total(self, parts: Sequence[str]) -> str:
        return signed_sum(parts) if len(parts) <= LONG_SUM else f"vecsum([{', '.join(parts)}])"

    def polynomial(self, coefficients: Sequence[Value], variable: str) -> str:
        if len(coefficients) <= LONG_SUM:
            return super().polynomial(coefficients, variable)
        listed = f"Polrev({self.listing(coefficients)})"
        return listed if variable == "x" else f"subst({listed}, x, {self.symbol(variable)})"


class Sympy(Dialect):
    """A short script that defines one name."""

    FRACTION, SUM = "Rational({}, {})", "Add(*[{}])"

    def number(self, value: Number) -> str:
        spell = hex if bit_size(value) > 14_000 else str  # Python limits decimal literals to 4300 digits
        top, bottom = spell(int(value.numerator)), spell(int(value.denominator))
        return top if value.denominator == 1 else self.FRACTION.format(top, bottom)

    def total(self, parts: Sequence[str]) -> str:
        return signed_sum(parts) if len(parts) <= LONG_SUM else self.SUM.format(", ".join(parts))

    def polynomial(self, coefficients: Sequence[Value], variable: str) -> str:
        if len(coefficients) <= LONG_SUM:
            return super().polynomial(coefficients, variable)
        term = f"entry*{self.symbol(variable)}**degree"
        return self.SUM.format(f"{term} for degree, entry in enumerate({self.listing(coefficients)})")

    def declarations(self, names: str, in_exponents: bool) -> list[str]:
        lines = ["from sympy import Add, Rational, symbols"]
        if names:
            lines.append(f'{names} = symbols("{names}")')
        return lines

    def statement(
        self, name: str, expression: str, variables: Sequence[str], in_exponents: bool = False
    ) -> str:
        names = ", ".join(map(self.symbol, variables))
        return "\n".join([*self.declarations(names, in_exponents), f"{name} = {expression}"])


class Sage(Sympy):
    FRACTION, SUM = "QQ(({}, {}))", "sum([{}])"

    def declarations(self, names: str, in_exponents: bool) -> list[str]:
        if in_exponents:
            return [f'{names} = var("{names}")']
        return [f'{names}, = PolynomialRing(QQ, "{names}").gens()'] if names else []


class Latex(Dialect):
    def number(self, value: Number) -> str:
        top, _, bottom = number_text(value).partition("/")
        return f"\\frac{{{top}}}{{{bottom}}}" if bottom else top

    def symbol(self, name: str) -> str:
        return latex_name(name)

    def raised(self, base: str, exponent: int | str) -> str:
        return base if exponent == 1 else f"{base}^{{{str(exponent).replace('*', '')}}}"

    def quotient(self, top: str, bottom: str) -> str:
        return top if bottom == "1" else f"\\frac{{{top}}}{{{bottom}}}"


TEXT = Dialect()
LATEX = Latex("latex", times=" ", brackets=("", ""), comment="% {}")
DIALECTS: dict[str, Dialect] = {
    "latex": LATEX,
    "maple": Dialect("maple", reserved=frozenset({"D", "I", "O", "gamma"})),
    "mathematica": Dialect(
        "mathematica", brackets=("{", "}"), comment="(* {} *)", reserved=frozenset("CDEIKNO")
    ),
    "pari": Pari(
        "pari",
        comment="/* {} */",
        reserved=frozenset({"I", "O", "eta", "gamma", "omega", "psi", "sigma", "theta", "zeta"}),
    ),
    "sage": Sage("sage", power="**", reserved=frozenset({"lambda"})),
    "sympy": Sympy("sympy", power="**", reserved=frozenset({"lambda"})),
}
