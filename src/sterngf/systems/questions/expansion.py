"""An expression of a question, expanded as a polynomial in the symbols of `algebra`.

Sums, products and whole powers are multiplied out. A comparison that is linear in k becomes a *bound*. Anything else
becomes an *atom*, and its `Needs` record what must be known of the entries and of k to tell its value.

>>> from sterngf.answers.study import Study
>>> expander = Expander(1)
>>> [condition] = Study.of("1 + x^(2^i)").question("count(a(k+1) mod 3 = 1)").conditions
>>> needs = expander.needs_of(expander.expand(condition))
>>> needs.shifts, needs.period
({(1,)}, 3)
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import reduce

from ...model.built_in import BUILT_INS
from ...model.sequence import CFinite
from ...model.tree import COMPARISONS, CONNECTIVES, FUNCTIONS, Expr, quantity
from .algebra import ONE, ZERO, Algebra, Expansion, SymbolKind, denominator
from .parts import Bound, Need, Needs, Unsupported

MOST_POWER = 1000  # that is multiplied out


class Expander(Algebra):
    """`positive` says that no entry is negative."""

    def __init__(self, dimension: int, positive: bool = False) -> None:
        super().__init__()
        self.dimension, self.positive = dimension, positive
        self.needs: dict[Expr, Needs] = {}  # of each atom

    def expand(self, expr: Expr) -> Expansion:
        op, operands = expr.op, expr.operands
        if op in ("number", "sequence"):
            return self.plus({(): CFinite.constant(expr.value) if op == "number" else expr.value})
        if op in ("place", "parameter"):
            return self.symbol(SymbolKind(op), expr.value)
        parts = list(map(self.expand, operands))
        last = operands[-1].value if operands[-1].op == "number" else None
        if op == "entry":
            return self.symbol(
                SymbolKind.ENTRY, tuple(self.shift(axis, part) for axis, part in enumerate(parts))
            )
        if op in ("sum", "product"):
            return self.plus(*parts) if op == "sum" else reduce(self.times, parts)
        if op == "negative":
            return self.scaled(parts[0], -1)
        if op in CONNECTIVES:
            return (
                self.all_of(parts)
                if op == "and"
                else self.negated(self.all_of(list(map(self.negated, parts))))
            )
        if op in ("power", "binomial") and isinstance(last, int) and 0 <= last <= MOST_POWER:
            factors = (self.scaled(parts[0], Fraction(1, j + 1), Fraction(-j, j + 1)) for j in range(last))
            return reduce(self.times, [parts[0]] * last if op == "power" else factors, {(): ONE})
        if op == "mod" and last is not None:
            FUNCTIONS[op](0, quantity(last))  # it refuses a modulus that is none
            return self.periodic(lambda inner: Expr(op, (inner, operands[1])), parts[0], last)
        if op == "power" and operands[0] == Expr("number", value=-1):
            return self.periodic(lambda inner: Expr(op, (operands[0], inner)), parts[1], 2, Need.WHOLE)
        if op in (*COMPARISONS, "abs", "sign", "min", "max"):
            return self.ordered(op, parts[0], parts[1] if len(parts) > 1 else {})
        needs = Needs(flags=Need.SCALED)
        for part in parts:
            needs.add(self.inner_needs(part, f"{op} is taken of something other than entries and residues"))
            needs.flags |= Need.EXACT if self.of_kind(part, SymbolKind.ENTRY) else Need.NOTHING
        return self.atom(expr._replace(operands=tuple(map(self.as_expr, parts))), needs)

    def is_made_of_atoms(self, *conditions: Expansion) -> bool:
        kinds = {
            self.symbols[symbol].kind
            for condition in conditions
            for monomial in condition
            for symbol, _ in monomial
        }
        return kinds == {SymbolKind.ATOM}

    def negated(self, condition: Expansion) -> Expansion:
        """Negate the condition, as one atom if possible, since 1 - atom would leave a term without the condition's
        guard."""
        if not self.is_made_of_atoms(condition):
            return self.scaled(condition, -1, 1)
        return self.atom(
            Expr("=", (self.as_expr(condition), Expr("number", value=0))), self.needs_of(condition)
        )

    def all_of(self, conditions: Sequence[Expansion]) -> Expansion:
        """Join the conditions, if possible as one atom that tests them from the left."""
        if not self.is_made_of_atoms(*conditions):
            return reduce(self.times, conditions)
        needs = reduce(Needs.add, map(self.needs_of, conditions))
        return self.atom(Expr("and", tuple(map(self.as_expr, conditions))), needs)

    def shift(self, axis: int, index: Expansion) -> int:
        rest = self.plus(index, self.scaled(self.symbol(SymbolKind.PLACE, axis), -1))
        constant = rest.get((), ZERO)
        if set(rest) - {()} or not constant.is_constant() or not constant.is_integral():
            raise Unsupported("an entry's index is not k plus a constant")
        return int(constant.first)

    def ordered(self, op: str, left: Expansion, right: Expansion) -> Expansion:
        """Expand a comparison, or a function that is made of comparisons."""
        difference = self.plus(left, self.scaled(right, -1))
        if op == "<" and (bound := self.linear(self.scaled(difference, -1), False)):
            return self.symbol(SymbolKind.BOUND, bound._replace(offset=bound.offset - ONE))
        if op in ("=", ">="):
            return self.test(difference, op == "=")
        if op in ("!=", "<"):
            return self.negated(self.test(difference, op == "!="))
        if op in ("<=", ">"):
            return self.ordered({"<=": ">=", ">": "<"}[op], right, left)
        if op == "sign":
            return self.plus(self.ordered(">", left, {}), self.scaled(self.ordered("<", left, {}), -1))
        excess = self.times(self.test(difference, False), difference)  # its positive part
        if op == "abs":
            return self.plus(self.scaled(excess, 2), self.scaled(left, -1))
        return self.plus(right, excess) if op == "max" else self.plus(left, self.scaled(excess, -1))

    def linear(self, polynomial: Expansion, equal: bool) -> Bound | None:
        """Return the test as a bound, if it is linear in k and not constant."""
        places = [next(iter(self.symbol(SymbolKind.PLACE, axis))) for axis in range(self.dimension)]
        slopes, offset = [polynomial.get(place, ZERO) for place in places], polynomial.get((), ZERO)
        if set(polynomial) - {(), *places} or not all(slope.is_constant() for slope in slopes):
            return None
        unit = denominator(polynomial.values())
        direction = tuple(int(slope.first * unit) for slope in slopes)
        return (
            Bound(direction, offset.scaled(unit), equal)
            if any(direction) or not offset.is_constant()
            else None
        )

    def bound(self, condition: Expr) -> list[Bound]:
        """Return the condition as one bound, if it is one."""
        polynomial = self.expand(condition)
        bounds = self.of_kind(polynomial, SymbolKind.BOUND)
        return bounds if len(bounds) == 1 and polynomial == self.symbol(SymbolKind.BOUND, bounds[0]) else []

    def test(self, polynomial: Expansion, equal: bool) -> Expansion:
        """Expand the test that the polynomial is 0, or that it is at least 0."""
        constant, varying = polynomial.get((), ZERO), {m: c for m, c in polynomial.items() if m}
        if not varying and constant.is_constant():
            return self.scaled({}, 1, int(constant.first == 0 if equal else constant.first >= 0))
        if bound := self.linear(polynomial, equal):
            return self.symbol(SymbolKind.BOUND, bound)
        needs = self.inner_needs(polynomial, "a comparison mixes k or n with entries, or is not linear in k")
        if self.of_kind(polynomial, SymbolKind.ENTRY):
            sizes = [c.first for c in varying.values()]
            has_atoms = bool(self.of_kind(polynomial, SymbolKind.ATOM))
            is_monotone = not has_atoms and (min(sizes) > 0 or max(sizes) < 0)
            if self.positive and is_monotone and not equal and min(*sizes, constant.first) >= 0:
                return {(): ONE}
            degrees = {sum(power for _, power in monomial) for monomial in polynomial}
            flags = Need.NOTHING if equal else Need.ORDERED
            flags |= (
                Need.NOTHING if is_monotone else Need.EXACT
            )  # or else entries above the height are all alike
            flags |= Need.SCALED if has_atoms or len(degrees) > 1 else Need.NOTHING
            height = max(abs(Fraction(constant.first) / size) for size in sizes)
            needs.add(Needs(height=height, degree=max(degrees), flags=flags))
        return self.atom(
            Expr("=" if equal else ">=", (self.as_expr(polynomial), Expr("number", value=0))), needs
        )

    def periodic(
        self, outer: Callable[[Expr], Expr], inner: Expansion, period: int, flags: Need = Need.NOTHING
    ) -> Expansion:
        """Expand a function with this period, of a polynomial."""
        modulus = period * denominator(inner.values())
        needs = self.inner_needs(inner, "a residue is taken of a parameter or of a comparison with k", True)
        needs.sequences |= {c.scaled(denominator([c])) for c in inner.values() if not c.is_constant()}
        if self.of_kind(inner, SymbolKind.ENTRY):
            needs.add(Needs(period=modulus, flags=flags))
        if self.of_kind(inner, SymbolKind.PLACE) or needs.sequences:
            needs.add(Needs(modulus=modulus))
        expr, quotients = (
            self.as_expr(inner),
            [atom for atom in self.of_kind(inner, SymbolKind.ATOM) if not _is_whole(atom)],
        )
        reduced = self.of_kind(inner, SymbolKind.ENTRY) + self.of_kind(inner, SymbolKind.PLACE)
        if quotients and (reduced or not all(c.is_constant() for c in inner.values())):
            # Unless they have residues, the period is longer than is followed: k/2 mod 2 needs k modulo 4.
            residues = (Expr("mod", (atom, Expr("number", value=period))) for atom in quotients)
            expr = Expr("provided", (expr, *residues))
        return self.atom(outer(expr), needs)

    def inner_needs(self, polynomial: Expansion, refusal: str, periodic: bool = False) -> Needs:
        varies = self.of_kind(polynomial, SymbolKind.PLACE) or not all(
            c.is_constant() for c in polynomial.values()
        )
        if (
            self.of_kind(polynomial, SymbolKind.BOUND)
            or self.of_kind(polynomial, SymbolKind.PARAMETER)
            or (varies and not periodic)
        ):
            raise Unsupported(refusal)
        return self.needs_of(polynomial)

    def needs_of(self, polynomial: Expansion) -> Needs:
        of_entries = Needs(set(self.of_kind(polynomial, SymbolKind.ENTRY)))
        return reduce(
            Needs.add, map(self.needs.__getitem__, self.of_kind(polynomial, SymbolKind.ATOM)), of_entries
        )

    def atom(self, expr: Expr, needs: Needs) -> Expansion:
        self.needs[expr] = needs
        return self.symbol(SymbolKind.ATOM, expr)


def _is_whole(atom: Expr) -> bool:
    """Tell whether its values are known to be integers."""
    is_sign = atom.op == "power" and atom.operands[0] == Expr("number", value=-1)
    if atom.op in BUILT_INS:
        return BUILT_INS[atom.op].is_whole
    return is_sign or atom.op in (*COMPARISONS, *CONNECTIVES, "mod")
