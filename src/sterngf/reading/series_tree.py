"""A text with a power series around its products, or with rational powers, to a `Product` that holds that series.

>>> from sterngf import Array
>>> Array("1/(2 - Product_{k>=1} (1 - q^k))").problem.series
'1/(2 - prod(i=1,oo,1 - x^i))'
"""

from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache
from math import lcm

from flint import fmpq_poly

from ..algebra.convergence.powers import lowest_exponents
from ..algebra.factors.assembling import assembled
from ..algebra.factors.fixed_sum import FactorReader
from ..algebra.factors.one_level import cleared, concrete
from ..algebra.sequences import Definition, Exponents
from ..errors import InputError, Undefined
from ..model.built_in import built_in
from ..model.product import Factor, Irregular, Length, OneRow, Product, Ranged, with_range
from ..model.ring import Ring
from ..model.tree import Expr
from ..model.whole_series import Over, Series, Summed
from ..parsing.names.letters import Letters
from ..parsing.syntax.grammar import Node, literal, number_node
from ..parsing.syntax.printing import plain_text
from ..parsing.syntax.tokens import Source
from .definitions import spellings
from .ranges import refuse_infinity, unwrap

_MOST_SUMMED = 2000  # the degree of (1 - x^stride)^times
_PRODUCT_WORK = 500  # that any infinite product causes, in the units of `Exponents.spend`
_REASON = (
    "the text is a power series with more than a polynomial around its product, or with a rational power"
)


class NoSeries(InputError):
    """The text has something that only a single product may have, such as a parameter."""


def series_variable(source: Source, tree: Node, named: str | None, row: str | None) -> str:
    letters = {node.text: node for node in reversed(_free_letters(tree)) if node.text != row}
    variable = named or next((own for own in "xqzty" if own in letters), min(letters, default="x"))
    indices = {node.children[0].text for node in tree.walk() if node.kind == "over"}
    if loose := sorted(letters.keys() & indices - {variable}):
        message = f"{loose[0]} has no meaning outside its product; put the whole factor in brackets"
        raise NoSeries(str(source.error(letters[loose[0]].position, message)))
    if others := sorted(letters.keys() - {variable}):
        message = (
            f"a series has the one variable {variable}, and {others[0][:40]} is no index here; give it a number, as in "
            f"--set {others[0][:40]}=2"
        )
        raise NoSeries(str(source.error(letters[others[0]].position, message)))
    return variable


def series_product(
    source: Source, tree: Node, definitions: Mapping[str, Definition], variable: str, row: str | None
) -> Product:
    """If `row` is a letter of the text, each row is a series of its own."""
    reader = _SeriesReader(source, definitions, variable)

    def of_tree(own: Node) -> Product:
        series = Series(reader.expr(own, None), reader.summed(own))
        return Product(1, Ring(), Factor({(0,): 1}), irregular=Irregular(_no_factors, _REASON), series=series)

    def at_row(n: int) -> OneRow:
        try:
            return OneRow(of_tree(_respelled(tree, {row or "": number_node(n, 0)})), n)
        except InputError as error:
            raise Undefined(f"in row {n}, {error}") from None

    if row is None:
        return of_tree(tree)
    return with_range(
        1, Ring(), Ranged(Length(), lru_cache(2)(at_row), None, True, True), "the series depends on n"
    )


def series_text(tree: Node, definitions: Mapping[str, Definition], letters: Mapping[str, str]) -> str:
    """With other letters, and i for every index."""
    renamed = _respelled(tree, {old: Node("name", 0, text=new) for old, new in letters.items()}, "i")
    return plain_text(renamed, spellings(definitions, definitions))


def has_free_letter(tree: Node, letter: str | None) -> bool:
    return any(node.text == letter for node in _free_letters(tree))


def _no_factors(_: int) -> list[Factor]:
    raise AssertionError("a series has no factors of its own")


def _free_letters(tree: Node) -> list[Node]:
    """All but each index within its own factor."""
    if tree.kind == "over":
        index, first, last, factor = tree.children
        inner = [node for node in _free_letters(factor) if node.text != index.text]
        return _free_letters(first) + _free_letters(last) + inner
    return [tree] * (tree.kind == "name") + [node for child in tree.children for node in _free_letters(child)]


def _respelled(tree: Node, free: Mapping[str, Node], index: str | None = None) -> Node:
    """With these trees for its free letters, and with this letter for every index if there is one."""
    if tree.kind == "name":
        return free.get(tree.text, tree).placed(tree.position)
    if tree.kind != "over":
        return tree._replace(children=tuple(_respelled(child, free, index) for child in tree.children))
    old, first, last, factor = tree.children
    new = old._replace(text=index or old.text)
    ends = (_respelled(end, free, index) for end in (first, last))
    return tree._replace(children=(new, *ends, _respelled(factor, {**free, old.text: new}, index)))


class _SeriesReader:
    def __init__(self, source: Source, definitions: Mapping[str, Definition], variable: str) -> None:
        self.source, self.definitions, self.variable = source, definitions, variable
        self.fuel = Exponents(source).fuel  # for all its infinite products together

    def _reader(self, index: str | None, start: int, keeps_powers: bool) -> FactorReader:
        exponents = Exponents(self.source, self.definitions, index, start)
        return FactorReader(exponents, Letters((self.variable,), index, ()), keeps_powers)

    def expr(self, node: Node, index: str | None) -> Expr:
        if node.kind == "number":
            return Expr("number", value=literal(node))
        if node.kind == "name":
            return Expr("place", value=0) if node.text == index else Expr("variable")
        if node.kind == "over":
            if index is not None:
                raise self.source.error(
                    node.position, "a product inside a product is not read; write it with one index"
                )
            return self._over(*node.children)
        if node.kind not in ("sum", "product", "negative", "inverse", "power", "call"):
            raise self.source.error(node.position, "this cannot stand in a power series")
        operands = tuple(self.expr(child, index) for child in node.children)
        numbers = operands if node.kind == "call" else operands[1:] if node.kind == "power" else ()
        if any(operand.has("variable", "over") for operand in numbers):
            what = "an exponent" if node.kind == "power" else f"the argument of {node.text}"
            raise self.source.error(
                node.position, f"{what} must be a number, and not a series; write the series out"
            )
        if node.kind != "call":
            return Expr(node.kind, operands)
        if definition := self.definitions.get(node.text):
            Exponents(self.source).require_arity(node, 1, f"{node.text}(i)")
            shifted = Expr("sum", (operands[0], Expr("number", value=-definition.origin)))
            return Expr("term", (shifted,), definition.terms)
        if function := built_in(node.text):
            Exponents(self.source).require_arity(node, function.arity, function.usage)
        return Expr(function.name if function else node.text, operands)

    def _over(self, index: Node, first: Node, last: Node, factor: Node) -> Expr:
        if index.text == self.variable:
            raise self.source.error(
                index.position, f"{index.text} cannot be the variable and an index; rename it"
            )
        numbers, operand = Exponents(self.source, self.definitions), self.expr(factor, index.text)
        for end in (first, last) if last.kind != "infinite" else (first,):
            refuse_infinity(self.source, end)
        start = numbers.integer(first)
        if last.kind != "infinite":
            return Expr("over", (operand,), Over(start, max(0, numbers.integer(last) - start + 1)))
        reader = self._reader(index.text, start, keeps_powers=True)
        reader.exponents.fuel = self.fuel
        over = Over(start, None, *lowest_exponents(reader, factor))
        self.fuel = reader.exponents.fuel - _PRODUCT_WORK
        if self.fuel < 0:
            raise self.source.error(
                index.position, "the products up to this one are too much to expand; take fewer at a time"
            )
        return Expr("over", (operand,), over)

    def summed(self, tree: Node) -> Summed | None:
        """If the series is one infinite product times a quotient whose poles are roots of unity."""
        with suppress(InputError):
            pasted = unwrap(self.source, tree)
            if pasted.infinite and pasted.prefactor and pasted.start is not None:
                reader = self._reader(pasted.running, pasted.start, keeps_powers=False)
                sides = reader.expander(Exponents(self.source, self.definitions)).fraction(pasted.prefactor)
                factors = [concrete(reader, side) for side in sides]
                if all(0 <= e <= _MOST_SUMMED for side in factors for (e,) in side.terms) and (
                    found := _over_binomial(*map(_polynomial, factors))
                ):
                    return Summed(assembled(reader, pasted.factor, found[0], infinite=True), *found[1:])
        return None


def _polynomial(factor: Factor) -> fmpq_poly:
    degree = max((e for (e,) in factor.terms), default=0)
    return fmpq_poly([int(factor.terms.get((e,), 0)) for e in range(degree + 1)], factor.scale)


def _over_binomial(top: fmpq_poly, bottom: fmpq_poly) -> tuple[Factor, int, int] | None:
    """The same quotient as a polynomial over (1 - x^stride)^times."""
    factors = [(int(part.is_cyclotomic()), times) for part, times in bottom.numer().factor()[1]]
    stride, times = lcm(*(order for order, _ in factors)), max((times for _, times in factors), default=0)
    if not 0 < stride * times <= _MOST_SUMMED:
        return None
    whole = top * (1 - fmpq_poly([1]).left_shift(stride)) ** times // bottom
    return Factor(*cleared({(e,): {(): c} for e, c in enumerate(whole.coeffs()) if c}, Ring())), stride, times
