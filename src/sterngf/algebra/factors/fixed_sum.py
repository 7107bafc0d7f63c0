"""A factor as one fixed sum of terms, whose exponents and coefficients are sequences in the index.

Each part of a coefficient that depends on the index, such as (-1)^i, is taken for one more parameter while the factor
is expanded, and then put back. A factor that is no such sum has an obstacle instead.

>>> reader, tree = FactorReader.of_text("1 + (-1)^i*x^(2^i)")
>>> len(reader.classify(tree).terms), reader.classify(tree).period()
(2, 2)
>>> reader, tree = FactorReader.of_text("(1 - x^i)/(1 - x)")
>>> reader.classify(tree).cause.name
'REMAINDER'
"""

from collections.abc import Sequence
from math import lcm
from typing import Any, NamedTuple, TypeAlias

from ...errors import InputError
from ...model.node import Node
from ...model.numbers import from_flint
from ...model.product import Exponent
from ...model.ring import Ring
from ...model.sequence import CFinite, common_polynomial
from ...parsing.names.letters import Letters, assign_letters
from ...parsing.syntax.grammar import parse, with_built_in_sequences
from ...parsing.syntax.tokens import Source
from ..obstacles import Cause, Obstacle, Obstructed
from ..polynomials import Polynomials
from ..quotients import Quotients
from ..sequences import Sequences

_MOST_PERIOD = 1000  # levels

Coefficient: TypeAlias = dict[tuple[int, ...], CFinite]  # by the powers of the parameters


class FixedSum(NamedTuple):
    terms: dict[Exponent, Coefficient]  # no coefficient is 0 at every level

    @property
    def coefficient_sequences(self) -> list[CFinite]:
        return [sequence for coefficient in self.terms.values() for sequence in coefficient.values()]

    def period(self) -> int | None:
        """Return the common period of the coefficients, or None if they have none up to `_MOST_PERIOD`.

        They are periodic if the roots of their recurrence are simple roots of unity.
        """
        sequences = self.coefficient_sequences
        if any(c.denominator != 1 for sequence in sequences for c in sequence.recurrence):
            return None
        if all(sequence.is_constant() for sequence in sequences):
            return 1
        period = 1
        for irreducible, multiplicity in common_polynomial(sequences).factor()[1]:
            order = irreducible.is_cyclotomic()
            if not order or multiplicity > 1:
                return None
            period = lcm(period, order)
        return period if period <= _MOST_PERIOD else None


class FactorReader:
    """Knows what the letters of a factor mean, and remembers how each part of the factor was classified."""

    def __init__(self, exponents: Sequences, letters: Letters, keeps_powers: bool = False) -> None:
        """With `keeps_powers`, a power of a sum is not multiplied out, and so is an obstacle.

        Any other failure is then an obstacle too, and is found later at some level.
        """
        self.keeps_powers = keeps_powers
        self.exponents = exponents
        self.letters = letters
        self.ring = Ring(letters.parameters)
        self.dimension = len(letters.variables)
        self.zero: Exponent = (CFinite.constant(0),) * self.dimension
        self._classified: dict[Node, FixedSum | Obstacle] = {}

    @staticmethod
    def of_text(text: str, start: int = 0) -> tuple["FactorReader", Node]:
        """Return a reader and the tree for a bare factor in the index i, as in the worked examples."""
        source = Source(text, "the factor")
        tree = parse(source, with_built_in_sequences())
        letters = assign_letters([(source, tree)], "i", ())
        return FactorReader(Sequences(source, {}, "i", start), letters), tree

    def expander(self, exponents: Sequences, extra_parameters: Sequence[str] = ()) -> Quotients:
        """Return the domain that expands a factor, whether for all levels at once or for a single one."""
        return Quotients(
            Polynomials(exponents, self.letters.variables, (*self.letters.parameters, *extra_parameters))
        )

    def exponent(self, power: Node) -> CFinite | None:
        """Return the exponent of a "power" node as a sequence, or None if it is known only level by level."""
        try:
            return self.expander(self.exponents).ring.exponent(power)
        except InputError as error:
            if isinstance(error, Obstructed) or self.keeps_powers:
                return None
            raise

    def classify(self, tree: Node) -> FixedSum | Obstacle:
        """Return the tree as a fixed sum, or else its obstacle. Text that no level could make sense of is refused."""
        if tree not in self._classified:
            try:
                self._classified[tree] = self._expanded(tree)
            except Obstructed as stopped:
                self._classified[tree] = stopped.obstacle
            except InputError:
                if not self.keeps_powers:
                    raise
                self._classified[tree] = Obstacle(Cause.VARIES)
        return self._classified[tree]

    def _expanded(self, tree: Node) -> FixedSum | Obstacle:
        if self.keeps_powers and any(map(self._is_power_of_sum, tree.walk())):
            return Obstacle(Cause.VARIES)
        stand_ins: dict[CFinite, str] = {}
        lifted = self._lifted(tree, stand_ins)
        expander = self.expander(self.exponents, list(stand_ins.values()))
        terms = {}
        for key, polynomial in expander.polynomial(lifted).items():
            if coefficient := self._restored(tree, polynomial, list(stand_ins)):
                terms[expander.ring.sequences(key)] = coefficient
        if stand_ins and expander.divisors:  # a divisor may vanish where a stand-in has a certain value
            return Obstacle(Cause.VARIES)
        return FixedSum(terms)

    def _is_power_of_sum(self, node: Node) -> bool:
        sums = (
            (part for part in node.children[0].walk() if part.kind == "sum") if node.kind == "power" else ()
        )
        return any(sum_node.letter(variable) for sum_node in sums for variable in self.letters.variables)

    def _lifted(self, node: Node, stand_ins: dict[CFinite, str]) -> Node:
        """Replace each sequence in a coefficient by a new parameter, and record it in `stand_ins`."""
        names = {part.text for part in node.walk() if part.kind == "name"}
        if self.letters.running not in names:
            return node
        if len(names) == 1:
            name = stand_ins.setdefault(self._sequence(node), f"_{len(stand_ins)}")
            return Node("name", node.position, text=name)
        if node.kind == "call":
            return node
        if node.kind == "power":
            base, exponent = node.children
            return node._replace(children=(self._lifted(base, stand_ins), exponent))
        return node._replace(children=tuple(self._lifted(child, stand_ins) for child in node.children))

    def _sequence(self, node: Node) -> CFinite:
        """Evaluate a coefficient as a sequence.

        One such as 1/(i + 1) has a value at each level but no recurrence, and raises `Obstructed`.
        """
        try:
            return self.exponents.evaluate(node)
        except Obstructed:
            raise
        except InputError as error:
            raise Obstructed.by(error) from None

    def _restored(self, tree: Node, polynomial: Any, sequences: Sequence[CFinite]) -> Coefficient:
        """Put the sequences back for their stand-ins, in a polynomial in the parameters and the stand-ins."""
        count = len(self.letters.parameters)
        coefficient: Coefficient = {}
        for powers, number in polynomial.terms():
            value = CFinite.constant(from_flint(number))
            for sequence, power in zip(sequences, powers[count:], strict=True):
                for _ in range(power):
                    value = self.exponents.multiply(tree, value, sequence)
            monomial = tuple(map(int, powers[:count]))
            coefficient[monomial] = coefficient[monomial] + value if monomial in coefficient else value
        return {monomial: value for monomial, value in coefficient.items() if value.order}
