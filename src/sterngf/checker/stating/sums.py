"""The cases of a question as the prover's sums: each is a test, times entries, times a weight.

A test is given no more of an entry than decides it: a residue, its value up to a cap, or else the entry itself.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import product
from math import factorial, floor, gcd, lcm
from typing import Any, NamedTuple

from ..annihilators import cycle
from ..built_in import meaning
from ..trees import RELATIONS, Beyond, Exact, Tree, evaluate, letters, replaced, subtrees
from .cases import ROW, Case, Cases

_WHOLE = (*RELATIONS, "and", "or", "not", "mod")  # their values are integers
_HIGHEST_BINOMIAL = 200
_MOST_RESIDUES = 100_000  # of the indices, together


@dataclass(eq=False)
class Test:
    """A tree as a function of some letters."""

    tree: Tree
    letters: list[str]
    exact: list[str]  # those of the letters that are entries themselves
    names: dict[str, Any]
    _known: dict[tuple[Exact, ...], Exact] = field(default_factory=dict)

    def __call__(self, *values: Exact) -> Exact:
        if values not in self._known:
            self._known[values] = evaluate(
                self.tree, self.names | dict(zip(self.letters, values, strict=True))
            )
        return self._known[values]

    def with_unused(self, count: int) -> "Test":
        """Return the test with more arguments, which it ignores."""
        return Test(
            self.tree, [*self.letters, *(f"unused{j}_" for j in range(count))], self.exact, self.names
        )

    def has_fractions_in(self, part: Tree) -> bool:
        """Return whether a part of the tree may have a value that is no integer."""
        return any(
            isinstance(node, Fraction)
            or node in self.exact
            or (isinstance(node, tuple) and node[0] not in ("+", "-", "*", *_WHOLE))
            for node in subtrees(part)
        )

    def values_of(self, call: Tree) -> Iterator[tuple[tuple[Exact, ...], Exact]]:
        """Yield the arguments and the value of a call in the tree, wherever the test has been asked."""
        for values in self._known:
            names = self.names | dict(zip(self.letters, values, strict=True))
            with suppress(Beyond):  # a condition guards it
                yield tuple(evaluate(part, names) for part in call[1:]), evaluate(call, names)


@dataclass
class Sum:
    """Over the k of a case: the test times the polynomial, powers of the indices and a sequence."""

    case: Case
    polynomial: dict[tuple[str, ...], Exact]  # in the entries; all its terms have one degree
    powers: tuple[int, ...]
    sequence: Tree
    seen: list[tuple[str, str, int]]  # each an entry, "mod", "cap" or "exact", and the modulus or the cap
    moduli: tuple[int, ...]  # of the indices; empty if the test sees none
    test: Test | None

    def counts_blanks(self) -> bool:
        """Return whether a place without any entry may add something."""
        if () not in self.polynomial or self.test is None:
            return () in self.polynomial
        try:
            return any(
                self.test(*[0] * len(self.seen), *place) for place in product(*map(range, self.moduli))
            )
        except Beyond:
            return True


class Coefficients(NamedTuple):
    """What the coefficients of the product allow a test to see."""

    has_no_negative: bool
    denominator: int  # a common one


class _Sight:
    """Collects what one test sees."""

    def __init__(self, cases: Cases, coefficients: Coefficients, is_exact: bool) -> None:
        self.cases, self.polynomials, self.coefficients, self.is_exact = (
            cases,
            cases.polynomials,
            coefficients,
            is_exact,
        )
        self.entries: dict[tuple[str, str, int], str] = {}  # the letter for each
        self.moduli = dict.fromkeys(cases.axes, 1)
        self.sequences: dict[Tree, None] = {}

    def of(self, tree: Tree) -> Tree:
        """Return a tree with the same value, whose letters are those things."""
        if self.polynomials.is_sequence(tree):
            self.sequences |= {tree: None} if letters(tree) else {}
            return tree
        if tree in self.cases.axes:
            raise Beyond("the question is no polynomial in k, and does not depend on its residues alone")
        if tree in self.cases.entries:
            return self._letter(tree, "exact", 0)
        word, *parts = tree
        if word == "mod" and (modulus := self._modulus(*parts)):
            return (
                word,
                self.polynomials.with_leaves(parts[0], lambda leaf: self._residue(leaf, modulus)),
                parts[1],
            )
        is_whole = self.coefficients.denominator == 1 or self.cases.entries.keys().isdisjoint(
            self.polynomials.leaves(parts[-1])
        )
        if (
            word == "^"
            and parts[0] == -1
            and is_whole
            and (modulus := self._modulus(parts[1], 2, must_be_whole=True))
        ):
            return (
                word,
                -1,
                self.polynomials.with_leaves(parts[1], lambda leaf: self._residue(leaf, modulus)),
            )
        if word in RELATIONS and (cap := self._cap(("+", parts[0], ("-", parts[1])))):
            return (
                word,
                *(
                    self.polynomials.with_leaves(y, lambda leaf: self._letter(leaf, "cap", cap))
                    for y in parts
                ),
            )
        return (word, *map(self.of, parts))

    def _letter(self, entry: str, way: str, size: int) -> str:
        key = (entry, "exact", 0) if self.is_exact else (entry, way, size)
        return self.entries.setdefault(key, f"y{len(self.entries) + 1}_")

    def _modulus(self, tree: Tree, modulus: Tree, must_be_whole: bool = False) -> int:
        """Return a number modulo which the tree's leaves decide its residue, or 0 if there is none."""
        for leaf in self.polynomials.leaves(tree):
            if (
                isinstance(leaf, tuple)
                and leaf[0] not in _WHOLE
                and leaf[:2] != ("^", -1)
                and not self.polynomials.is_sequence(leaf)
            ):
                return 0
        denominator = lcm(*(c.denominator for c in self.polynomials.of(tree).values()))
        if not isinstance(modulus, int) or modulus < 1:
            return 0
        # The part of the denominator that is prime to the modulus has an inverse.
        return modulus * (
            denominator if must_be_whole else gcd(denominator, modulus ** denominator.bit_length())
        )

    def _residue(self, leaf: Tree, modulus: int) -> Tree:
        if leaf in self.cases.axes:
            self.moduli[leaf] = lcm(self.moduli[leaf], modulus)
            return leaf
        if leaf in self.cases.entries:
            has_residues = gcd(self.coefficients.denominator, modulus) == 1
            return self._letter(leaf, "mod", modulus) if has_residues else self._letter(leaf, "exact", 0)
        return self.of(("mod", leaf, modulus) if self.polynomials.is_sequence(leaf) else leaf)

    def _cap(self, tree: Tree) -> int:
        """If a polynomial moves one way with all its entries, return a size from which they fix its sign. Else 0."""
        if not all(leaf in self.cases.entries for leaf in self.polynomials.leaves(tree)):
            return 0
        terms = self.polynomials.of(tree)
        constant, slopes = terms.pop((), 0), list(terms.values()) or [1]
        cap = 1 + floor(abs(Fraction(constant)) / min(abs(Fraction(c)) for c in slopes))
        has_no_negative, denominator = self.coefficients
        is_whole_or_plain = (
            denominator == 1 or not constant
        )  # below 1, a fraction is neither 0 nor at the cap
        return cap if has_no_negative and is_whole_or_plain and not min(slopes) < 0 < max(slopes) else 0


def sums_of(cases: Cases, coefficients: Coefficients) -> list[Sum]:
    """If one entry must be known exactly, all must be bounded, and the tests then take them all."""
    found = list(cases.all())
    sums = [part for case in found for part in _sums(cases, case, coefficients, False)]
    if any(way == "exact" for part in sums for _, way, _ in part.seen):
        return [part for case in found for part in _sums(cases, case, coefficients, True)]
    return sums


def _plain(cases: Cases, tree: Tree, is_exact: bool) -> Tree:
    """Write functions of entries and indices as polynomials and tests, where that can be done."""
    if not isinstance(tree, tuple) or cases.polynomials.is_sequence(tree):
        return tree
    parts = [_plain(cases, part, is_exact) for part in tree[1:]]
    leaves = [leaf for part in parts for leaf in cases.polynomials.leaves(part)]
    has_entry = not is_exact and any(leaf in cases.entries for leaf in leaves)
    match [meaning(tree[0], cases.names), *parts]:
        case [word, y, z] if word in RELATIONS and not any(terms := cases.polynomials.of(("+", y, ("-", z)))):
            return int(RELATIONS[word](terms.get((), 0), 0))  # all else has cancelled
        case ["binomial", y, int(m)] if 0 <= m < _HIGHEST_BINOMIAL:
            return ("*", Fraction(1, factorial(m)), *(("+", y, -j) for j in range(m)))
        case ["sign", y] if has_entry:
            return ("+", (">", y, 0), ("-", ("<", y, 0)))
        case ["abs", y] if has_entry:
            return ("*", y, ("+", 1, ("*", -2, ("<", y, 0))))
        case ["min" | "max" as word, y, z] if has_entry:
            return ("+", y, ("*", ("+", z, ("-", y)), (">" if word == "min" else "<", y, z)))
    return (tree[0], *parts)


def _sums(cases: Cases, case: Case, coefficients: Coefficients, is_exact: bool) -> Iterator[Sum]:
    condition, summand = (
        cases.folded(_plain(cases, tree, is_exact)) for tree in (case.condition, case.summand)
    )
    groups: dict[Any, dict[tuple[Tree, ...], Exact]] = defaultdict(dict)
    for term, c in cases.polynomials.of(summand).items():
        entries = () if is_exact else tuple(leaf for leaf in term if leaf in cases.entries)
        sequences = tuple(filter(cases.polynomials.is_sequence, term))
        tests = tuple(leaf for leaf in term if leaf not in (*entries, *sequences, *cases.axes))
        # Terms without entries stay together, since only their total may be 0 outside the row.
        key = tuple(map(term.count, cases.axes)), sequences, len(entries), tests if entries else ()
        groups[key][entries or tests] = c
    for (powers, sequences, degree, tests), terms in groups.items():
        value = _product(1, tests) if degree else _total([_product(c, term) for term, c in terms.items()])
        sight = _Sight(cases, coefficients, is_exact)
        test = sight.of(value if condition == 1 else ("if", condition, value))
        moduli = tuple(sight.moduli.values()) if letters(test) & {*cases.axes} else ()
        if lcm(*moduli) ** sum(q > 1 for q in moduli) > _MOST_RESIDUES:
            raise Beyond("the modulus for k is too large")
        exact = [letter for (_, way, _), letter in sight.entries.items() if way == "exact"]
        for weight, values in _by_values(cases, list(sight.sequences)):
            tree = cases.folded(replaced(test, values))
            if tree != 0:
                given = [*sight.entries.values(), *(cases.axes if moduli else ())]
                times = 1 if given else tree
                yield Sum(
                    case,
                    {term: c * times for term, c in (terms if degree else {(): 1}).items()},
                    powers,
                    cases.folded(("*", weight, *sequences)),
                    list(sight.entries),
                    moduli,
                    Test(tree, given, exact, cases.names) if given else None,
                )


def _product(c: Exact, leaves: tuple[Tree, ...]) -> Tree:
    factors = [leaf if power == 1 else ("^", leaf, power) for leaf, power in Counter(leaves).items()]
    factors = factors if c == 1 and factors else [c, *factors]
    return factors[0] if len(factors) == 1 else ("*", *factors)


def _total(terms: list[Tree]) -> Tree:
    return terms[0] if len(terms) == 1 else ("+", *terms)


def _by_values(cases: Cases, sequences: list[Tree]) -> Iterator[tuple[Tree, dict[Tree, Exact]]]:
    """Yield the values that periodic sequences take together, each with the sequence that is 1 where they do."""
    formulas = list(map(cases.formula, sequences))
    cycles = [found for formula in formulas if (found := cycle(formula, 0))]
    if len(cycles) < len(formulas):
        raise Beyond(f"a test compares entries or residues with something that grows with {ROW}")
    levels = range(max((first for first, _ in cycles), default=0) + lcm(*(period for _, period in cycles)))
    cases.polynomials.budget.spend(20 * levels.stop)
    for values in dict.fromkeys(tuple(formula(n) for formula in formulas) for n in levels):
        known = dict(zip(sequences, values, strict=True))
        yield ("and", *(("=", sequence, value) for sequence, value in known.items())), known
