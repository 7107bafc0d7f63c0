"""Terms of a question that sees the entries of f^n only modulo a number: by the digits of n, or the reduced row."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from math import gcd, prod

from ..errors import InputError, Undefined, in_row
from ..model.polynomial import Value, numbers_only, reduce_modulo
from ..model.product import Product, Regular, is_power
from ..model.question import Question
from ..model.sequence import CFinite
from ..model.tree import Place, Quantity, Setting, as_value, compiled, quantity
from ..rows.reduced import row_modulo
from ..runtime.budget import Budget
from ..systems.questions.parts import Unsupported
from ..systems.questions.resolving import Resolver, at_level, unchanged
from ..systems.questions.summand import Extent, Summand
from ..systems.questions.zeros import Zeros
from ..wording import Message
from .congruences import has_sign_of_entry, modulus_seen, prime_powers
from .digits import PartByDigits, Powers
from .finiteness import entries_decide_finiteness
from .tally import Tallier

NEEDS = Message(
    "digits need the powers of one polynomial, and a question that sees the entries only modulo "
    "a prime power",
    lambda say: f"choose another {say.method}",
)
_PARTS_STEPS, _ZEROS_STEPS = 1000, 60  # for one n


def modulus_for_rows(product: Product, question: Question, modulus: int | None) -> int:
    """Return the number modulo which the rows may be taken, or 0 if they must be exact."""
    if not is_power(product) or not any(product.coefficients):
        return 0
    if modulus and entries_decide_finiteness(product, question):
        modulus = None  # the summand must then be exact
    seen = modulus_seen(question, modulus)
    scale = product.scale * product.prefactor.scale
    return (
        seen if seen > 1 and gcd(seen, scale) == 1 and not (scale > 1 and has_sign_of_entry(question)) else 0
    )


def by_reduced_rows(tallier: Tallier, product: Regular, levels: Iterable[int], modulus: int) -> list[Value]:
    return [as_value(tallier.answer(n, row_modulo(product, n, modulus), tallier.region(n))) for n in levels]


def _combined(residues: Sequence[tuple[int, int]]) -> int:
    """Combine residues, each given with its modulus, by the Chinese remainder theorem."""
    whole = prod(modulus for _, modulus in residues)
    return sum(value * (whole // m) * pow(whole // m, -1, m) for value, m in residues) % whole


class Digits:
    """This answers one question, exactly or modulo one number. It raises a SterngfError if digits do not apply."""

    def __init__(self, product: Regular, question: Question, modulus: int | None) -> None:
        self.product, self.question, self.summand = product, question, Summand(product, question)
        seen = modulus_for_rows(product, question, modulus)
        if not seen or not question.kind.adds_up or (primes := prime_powers(seen)) is None:
            raise InputError(*NEEDS)
        self.is_single = question.is_in_single_entries(product.dimension)
        # A sum is found for each prime power of its own modulus, and must then see the entries modulo that prime alone.
        self.moduli: list[int | None] = [None]
        if len(primes) > 1 and not self.is_single:
            self.moduli = [prime**exponent for prime, exponent in prime_powers(modulus or 1) or ()]
            each = [prime_powers(modulus_seen(question, prime_power)) for prime_power in self.moduli]
            if not each or any(factors is None or len(factors) != 1 for factors in each):
                raise InputError(*NEEDS)
            primes = [factors[0] for factors in each if factors]
        self.powers = [Powers(product, *prime) for prime in primes]

    def terms(self, levels: Sequence[int], budget: Budget) -> list[Value]:
        if self.is_single:
            return [self._single(n, budget) for n in levels]
        columns = [
            list(map(as_value, self._sums(number, levels, budget))) for number in range(len(self.powers))
        ]
        if len(columns) == 1:
            return columns[0]
        moduli = [prime_power or 1 for prime_power in self.moduli]
        return [
            _combined(
                [(int(*numbers_only([reduce_modulo(v, m)])), m) for v, m in zip(row, moduli, strict=True)]
            )
            for row in zip(*columns, strict=True)
        ]

    def _single(self, n: int, budget: Budget) -> Value:
        def entry(place: Place) -> int:
            return _combined([(powers.entry(n, place, budget), powers.modulus) for powers in self.powers])

        try:
            return as_value(
                compiled(self.question.expression, Setting(entry, lambda s: quantity(s.at(n))))(())
            )
        except Undefined as error:
            raise in_row(error, n) from None

    def _extent(self) -> Extent:
        """The ends of the rows are linear in n."""
        ends = zip(*map(self.summand.first_extent, (0, 1)), strict=True)
        return [
            (CFinite.solution((-1, 2), (low, next_low)), CFinite.solution((-1, 2), (high, next_high)))
            for (low, high), (next_low, next_high) in ends
        ]

    def _split(self, resolve: Resolver) -> tuple[list[list[PartByDigits]], Zeros | None]:
        def extent() -> Extent:
            return [(resolve(low), resolve(high)) for low, high in self._extent()]

        parts, zeros = self.summand.parts(resolve, extent), self.summand.zero_parts(resolve, extent)
        automata = [[PartByDigits(part, powers) for part in parts] for powers in self.powers]
        return automata, Zeros(zeros, self.product.ring) if zeros else None

    @cached_property
    def _for_all_n(self) -> tuple[list[list[PartByDigits]], Zeros | None] | None:
        """One split serves all n, except in a question such as count(k mod n = 0), whose form depends on n."""
        try:
            automata, zeros = self._split(unchanged)
        except (Unsupported, InputError):
            return None
        has_whole_weights = not zeros or all(part.weight.is_integral() for part in zeros.parts)
        return (automata, zeros) if has_whole_weights else None

    def _sums(self, number: int, levels: Sequence[int], budget: Budget) -> list[Quantity]:
        def sums(split: tuple[list[list[PartByDigits]], Zeros | None], ns: Sequence[int]) -> list[Quantity]:
            automata, zeros = split
            if zeros:
                budget.spend(_ZEROS_STEPS * len(ns))
            columns = [[zeros.value(n) if zeros else 0 for n in ns]]
            columns += [automaton.values(ns, budget) for automaton in automata[number]]
            return list(map(sum, zip(*columns, strict=True)))

        if self._for_all_n:
            return sums(self._for_all_n, levels)
        budget.spend(_PARTS_STEPS * len(levels))
        return [sums(self._split(at_level(n)), [n])[0] for n in levels]
