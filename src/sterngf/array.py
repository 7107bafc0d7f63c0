"""The entry point of the library: a product, and all that can be asked about it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, SupportsIndex

from .answers.identity import are_equal, call_text, key
from .answers.inquiry import digits_of
from .answers.study import Alpha, Study
from .errors import InputError
from .model.function import MAX_FITTED_TERMS
from .model.numbers import exact, whole
from .model.polynomial import Value, given_values
from .model.problem import Problem
from .reading.text import Arguments
from .resources import Resources
from .results import GeneratingFunction, Grid, Growth, Row, System, published
from .wording import LIBRARY

if TYPE_CHECKING:
    from .analysis.asymptotics import Asymptotics

_PICKLED = ("_values", "_asked", "_is_expansion", "_typed")  # beside the problem and the resources


class Array:
    """A product, row by row. Row n is the product of the first n factors, and a(n,k) is its coefficient of x^k.

    >>> stern = Array("1 + x^(2^i) + x^(2^(i+1))")
    >>> stern.row(2)
    Row(entries=(1, 1, 2, 1, 2, 1, 1), start=0)

    Most methods are about one number u(n) for each row, which `alpha` or `ask` defines.

    `alpha` is a list of powers for neighbouring entries. With alpha=2, u(n) is the sum over k of a(n,k)^2, and with
    alpha=[2, 0, 1] it is the sum of a(n,k)^2 * a(n,k+2). `ask` is any question about the row, as text. Such text may
    also be given for `alpha`. Without either, u(n) is the sum of the squares; for an infinite product it is the
    coefficient of x^n.

    >>> stern.terms(count=4), stern.terms([1, 1], 4), stern.terms(ask="max(a(k))", count=4)
    ((1, 3, 13, 59), (0, 2, 10, 46), (1, 1, 2, 3))

    factor: the i-th factor or a whole product, as text or as a SymPy or Sage expression.
    prefactor: a polynomial that multiplies every row.
    base: read the factor as Q(x), and use Q(x^(base^i)).
    start: the first value of i; 0 unless given.
    seq: definitions of sequences, such as "Z=[[1,1,1],[1,1,1]]".
    vars: the variables, if there are several, as in "x,y".
    infinite: the product has no end, and is a power series.
    set: numbers for parameters, as in "t=2" or {"t": 2}. A question may use those letters too.
    resources: limits and means.
    """

    def __init__(
        self,
        factor: object,
        *,
        prefactor: object = "1",
        base: SupportsIndex | None = None,
        start: SupportsIndex | None = None,
        seq: str | Sequence[str] = (),
        vars: str | Sequence[object] | None = None,
        infinite: bool = False,
        set: str | Sequence[str] | Mapping[Any, Any] | None = None,
        resources: Resources | None = None,
    ) -> None:
        self._study = Study.of_arguments(
            Arguments(factor, prefactor, base, start, seq, vars, infinite), set, resources
        )

    @property
    def problem(self) -> Problem:
        """The array as understood, in canonical text.

        >>> Array("1 + x + x^2", base=2).problem.factor
        '1 + x^(2^i) + x^(2*2^i)'
        """
        return self._study.problem

    @property
    def parameters(self) -> tuple[str, ...]:
        """The names of the free parameters, in alphabetical order.

        >>> Array("1 + t*x^i + s*x^(2*i)").parameters
        ('s', 't')
        """
        return self._study.parameters

    def gf(self, alpha: Alpha | None = None, *, ask: str | None = None) -> GeneratingFunction:
        """The proved generating function of u(n). Raises LimitError if none is found.

        That is a NotRationalError if it is proved that there is none.

        >>> print(Array("1 + x + x^2", base=2).gf(ask="count(a(k) mod 2 = 1)"))
        (1 + 2*x)/(1 - x - 2*x^2)
        """
        return self._study.inquiry(alpha, ask).gf()

    def system(self, alpha: Alpha | None = None, *, ask: str | None = None) -> System:
        """The sparse linear system for u(n), unsolved.

        >>> Array("1 + x + x^2", base=2).system(2).entries
        ((0, 0, 3), (0, 1, 4), (1, 0, 1), (1, 1, 2))
        """
        return self._study.inquiry(alpha, ask).system()

    def asymptotics(
        self, alpha: Alpha | None = None, digits: SupportsIndex = 20, *, ask: str | None = None
    ) -> "Asymptotics":
        """The growth rate and the leading term of u(n), to certified digits.

        Where u(n) has the order of L^n n^(-delta) instead, the NotRationalError has those two numbers.

        >>> Array("1 + x + x^2", base=2).asymptotics(digits=5).rate
        '4.5616'
        """
        wanted = digits_of(digits)
        return self.gf(alpha, ask=ask).asymptotics(wanted)

    def growth(
        self, alpha: Alpha | None = None, digits: SupportsIndex = 12, *, ask: str | None = None
    ) -> Growth:
        """The growth rate of u(n), to certified digits. It reaches far larger systems than `gf`.

        >>> Array("1 + x^F(i+2)").growth(3, digits=6).rate
        '3.08613'
        """
        return self._study.inquiry(alpha, ask).growth(digits)

    def terms(
        self,
        alpha: Alpha | None = None,
        count: SupportsIndex | None = None,
        *,
        ask: str | None = None,
        mod: SupportsIndex | None = None,
        method: str = "auto",
    ) -> tuple[Any, ...]:
        """u(0), ..., u(count - 1). `method` may force rational, drift, offsets, digits or expansion.

        A term is None if it is a max or a min, and no k meets the conditions in its row. If all are, that is an error.

        >>> Array("1 + x").terms(count=5), Array("1 + x").terms("max(a(k), k >= 2)", 5)
        ((1, 2, 6, 20, 70), (None, None, 1, 3, 6))
        """
        return self._study.inquiry(alpha, ask).terms(count, mod, method)

    def term(
        self,
        alpha: Alpha | None = None,
        n: SupportsIndex | None = None,
        *,
        ask: str | None = None,
        mod: SupportsIndex | None = None,
        method: str = "auto",
    ) -> Value:
        """u(n), or its least non-negative residue modulo `mod`. A product between numbers needs no n.

        >>> Array("1 + x + x^2", base=2).term(n=10**100, mod=1000)
        501
        """
        return self._study.inquiry(alpha, ask).term(n, mod, method)

    def row(self, n: SupportsIndex | None = None, *, mod: SupportsIndex | None = None) -> Row | Grid:
        """The coefficients a(n,k), or their residues. In several variables, a Grid. A fixed product needs no n.

        >>> list(Array("1 + x").row(4)), list(Array("1 + x").row(4, mod=2))
        ([1, 4, 6, 4, 1], [1, 0, 0, 0, 1])
        """
        return self._study.row(n, mod)

    def guess(
        self,
        alpha: Alpha | None = None,
        count: SupportsIndex | None = None,
        *,
        ask: str | None = None,
        method: str = "auto",
    ) -> GeneratingFunction:
        """A rational function fitted to `count` terms, or to as many as it needs and can afford.

        Its status is "proved" only if the terms meet a proved bound. Raises NoFormulaError without a spare term.

        >>> print(Array("1 + x + x^2", base=2).guess(ask="max(a(k))"))
        1/(1 - x - x^2) (conjecture)
        """
        return self._study.inquiry(alpha, ask).guess(count, method)

    def explain(self, alpha: Alpha | None = None, style: str = "text", *, ask: str | None = None) -> str:
        """The Pisot test, the sizes of the system and, if it is small, its equations: text, latex or json.

        >>> Array("1 + x + x^2", base=2).explain(2).count("f_0(n) = 3*f_0(n-1) + 4*f_1(n-1)")
        1
        """
        return self._study.inquiry(alpha, ask).explain(style, LIBRARY)

    def plot(
        self,
        alpha: Alpha | None = None,
        *,
        ask: str | None = None,
        kind: str = "all",
        n: SupportsIndex | None = None,
        count: SupportsIndex | None = None,
        mod: SupportsIndex | None = None,
    ) -> Any:
        """A matplotlib figure of row n, of `count` terms, and of the roots of the denominator.

        `kind` may choose one of them: row, growth or roots. With `mod`, or a question on residues, the rows up to n are
        drawn as a triangle of colours. Of an infinite product, 2^n coefficients are drawn, or with kind="row"
        `count` of them. Without `n` and `count`, as much is drawn as fits.

        >>> Array("1 + x").plot(mod=2).axes[0].get_title()
        'rows 0 to 63, modulo 2'
        """
        from .answers.drawing import plot

        return plot(self._study, alpha, ask, kind, n, count, mod)

    def subs(self, values: Mapping[Any, Any] | None = None, **named: Any) -> "Array":
        """The array with numbers for some or all of its parameters: by keywords, or in a dictionary.

        >>> Array("1 + t*x^(2^i)").subs(t=2).terms(count=3)
        (1, 5, 25)
        """
        return self._around(self._study.with_values(given_values(values, named)))

    @classmethod
    def _around(cls, study: Study) -> "Array":
        array = cls.__new__(cls)
        array._study = study
        return array

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Array) and are_equal(self._study.read, other._study.read)

    def __hash__(self) -> int:
        return hash(key(self._study.read))

    def __repr__(self) -> str:
        return call_text(self._study.read)

    def __reduce__(self) -> tuple[Any, ...]:
        read, resources = self._study.read, replace(self._study.resources, executor=None, progress=None)
        typed = read.typed and read.typed._asdict()
        words = zip(_PICKLED, (dict(read.values), read.question, read.says_expansion, typed), strict=True)
        return array_of, (read.problem, resources), {name: value for name, value in words if value} or None

    def __setstate__(self, state: Mapping[str, Any]) -> None:
        values, question, says_expansion, typed = map(state.get, _PICKLED)
        read = self._study.read._replace(
            values=values or {},
            question=question,
            says_expansion=bool(says_expansion),
            typed=typed and Arguments(**typed),
        )
        self._study = Study(read, self._study.resources)


def array_of(problem: Problem, resources: Resources | None = None) -> Array:
    """Pickles name this function."""
    return Array._around(Study.of_problem(problem, resources))


def guess(terms: Iterable[Any], offset: SupportsIndex = 0) -> GeneratingFunction:
    """The rational function that these terms suggest, always a conjecture. The first has index `offset`.

    >>> print(guess([1, 1, 2, 3, 5, 8], offset=1))
    x/(1 - x - x^2) (conjecture)
    """
    from .model.numbers import items_of
    from .planning.guessing import fit_terms

    if (items := items_of(terms, MAX_FITTED_TERMS)) is None:
        raise InputError("the terms must be a list of integers or fractions")
    values = list(map(exact, items))
    return published(fit_terms(values, whole(offset, "the index of the first term", 0, 10_000)))
