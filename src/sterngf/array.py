"""The entry point of the library: a product, and all that can be asked about it."""

import operator
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from threading import get_ident
from typing import TYPE_CHECKING, Any, SupportsIndex, TypeAlias

from .answers.failures import explained, refuse_if_not_rational
from .errors import InputError, LimitError, NoFormulaError
from .model.function import MAX_FITTED_TERMS
from .model.numbers import exact, number_text, whole
from .model.polynomial import Value, given_values, reduce_modulo
from .model.problem import Problem
from .model.question import Question
from .model.substitution import with_values
from .notices import notice, notices_to
from .output.echo import product_text, row_letter
from .parsing.foreign import as_text
from .parsing.windows import is_question, window_question
from .planning.plan import Request, methods_named
from .planning.planner import Planner
from .reading.constants import read_values
from .reading.definitions import as_texts
from .reading.reader import read_array
from .reading.text import Arguments
from .resources import Resources
from .results import GeneratingFunction, Grid, Growth, Row, ShownText, System, published
from .runtime.limits import require_memory
from .systems.overlaps import ClosureError

if TYPE_CHECKING:
    from .analysis.asymptotics import Asymptotics

Alpha: TypeAlias = SupportsIndex | Iterable[SupportsIndex] | str

_TRIED_TERMS = 4
_ENTRY_BYTES = 400  # of a matrix, as it is handed to users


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
        if not isinstance(resources, Resources | None):
            raise InputError("resources must be a sterngf.Resources")
        self._values = read_values(set)
        self._product, self._problem, self._asked, self._is_expansion = read_array(
            Arguments(factor, prefactor, base, start, seq, vars, infinite), self._values
        )
        self._typed: dict[str, Any] = {}  # the arguments, if the canonical text does not say it all
        if self._values or self._asked or _has_no_default(self):
            self._typed = {
                "factor": as_text(factor, "the factor"),
                "prefactor": as_text(prefactor, "the prefactor"),
                "base": base and operator.index(base),
                "start": start and operator.index(start),
                "seq": tuple(as_texts(seq)),
                "vars": vars if isinstance(vars, str | None) else tuple(map(str, vars)),
                "infinite": bool(infinite),
            }
        if self._product.convergence:
            from .systems.questions.endless import rising

            rising(self._product)
        self._resources = resources or Resources()
        if self._product.series:
            from .algebra.series import coefficients

            coefficients(self._product.series, _TRIED_TERMS, self._resources)  # it must at least begin
        self._latest: tuple[int, Planner] | None = None  # and the thread that it belongs to

    @property
    def problem(self) -> Problem:
        """The array as understood, in canonical text.

        >>> Array("1 + x + x^2", base=2).problem.factor
        '1 + x^(2^i) + x^(2*2^i)'
        """
        return self._problem

    @property
    def parameters(self) -> tuple[str, ...]:
        """The names of the free parameters, in alphabetical order.

        >>> Array("1 + t*x^i + s*x^(2*i)").parameters
        ('s', 't')
        """
        return self._product.ring.names

    def _question(self, alpha: Alpha) -> Question:
        if not is_question(alpha):
            return window_question(alpha, self._product.dimension)
        from .reading.question import Vocabulary

        problem = self._problem
        words = Vocabulary(
            len(problem.vars) or 1, problem.seq, self.parameters, row_letter(problem), self._values
        )
        return words.read(str(alpha))

    def _planner(self, alpha: Alpha | None, ask: str | None = None) -> Planner:
        """The latest question's system and solution are kept, so further requests about it are cheap.

        A planner's tables grow as it works, so no two threads share one.
        """
        if ask is not None and alpha is not None:
            raise InputError(
                "give alpha or ask, but not both; after ask, name the other arguments, as in count=10"
            )
        if ask is not None and not is_question(ask):
            raise InputError('ask takes a question such as "sum(a(k)^2)"; a list of powers goes with alpha')
        alpha = alpha if ask is None else ask
        question = self._question(default_question(self) if alpha is None else alpha)
        if self._asked and question != self._question(self._asked):
            raise InputError(
                f"the text before the product asks for {self._asked}; drop it, or the other question"
            )
        thread, planner = self._latest or (None, None)
        if planner is None or thread != get_ident() or planner.question != question:
            planner = Planner.of(self._product, question, self._resources)
            self._latest = get_ident(), planner
        return planner

    def _posed(self, planner: Planner) -> Problem:
        question = planner.question
        alpha = question.window.alpha if question.window else ()
        return replace(self._problem, alpha=alpha, ask=question.text, seq=(*question.seq, *self._problem.seq))

    def gf(self, alpha: Alpha | None = None, *, ask: str | None = None) -> GeneratingFunction:
        """The proved generating function of u(n). Raises LimitError if none is found.

        That is a NotRationalError if it is proved that there is none.

        >>> print(Array("1 + x + x^2", base=2).gf(ask="count(a(k) mod 2 = 1)"))
        (1 + 2*x)/(1 - x - 2*x^2)
        """
        planner = self._planner(alpha, ask)
        refuse_if_not_rational(planner, self._posed(planner))
        with explained(planner, self._posed(planner)):
            return GeneratingFunction(*planner.solution.sides(), "proved", self._posed(planner))

    def system(self, alpha: Alpha | None = None, *, ask: str | None = None) -> System:
        """The sparse linear system for u(n), unsolved.

        >>> Array("1 + x + x^2", base=2).system(2).entries
        ((0, 0, 3), (0, 1, 4), (1, 0, 1), (1, 1, 2))
        """
        planner = self._planner(alpha, ask)
        refuse_if_not_rational(planner, self._posed(planner))
        with explained(planner, self._posed(planner)):
            built = planner.solution.construction_within_memory()
        require_memory(self._resources, _ENTRY_BYTES * built.system.nonzeros, "the system's entries")
        return System(*built.system.values(), built.states, self._posed(planner))

    def asymptotics(
        self, alpha: Alpha | None = None, digits: SupportsIndex = 20, *, ask: str | None = None
    ) -> "Asymptotics":
        """The growth rate and the leading term of u(n), to certified digits.

        Where u(n) has the order of L^n n^(-delta) instead, the NotRationalError has those two numbers.

        >>> Array("1 + x + x^2", base=2).asymptotics(digits=5).rate
        '4.5616'
        """
        wanted = whole(digits, "digits", 1, 10_000)
        return self.gf(alpha, ask=ask).asymptotics(wanted)

    def growth(
        self, alpha: Alpha | None = None, digits: SupportsIndex = 12, *, ask: str | None = None
    ) -> Growth:
        """The growth rate of u(n), to certified digits. It reaches far larger systems than `gf`.

        >>> Array("1 + x^F(i+2)").growth(3, digits=6).rate
        '3.08613'
        """
        from .analysis.growing import growth_rate

        planner, wanted = self._planner(alpha, ask), whole(digits, "digits", 1, 10_000)
        with explained(planner, self._posed(planner)):
            try:
                return Growth(growth_rate(planner.solution_for_growth, wanted), wanted, self._posed(planner))
            except ClosureError as error:
                if planner.solution_for_growth is planner.solution:
                    raise
                cause = str(error).partition(".\n")[0]  # the rest is about the other product's exponents
                raise LimitError(
                    f"the product has the same rate without the constants in its exponents, but for that {cause}; a "
                    "higher --limit or --memory may reach it"
                ) from None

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
        return terms_of(self._planner(alpha, ask), count, 0, mod, method)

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
        planner = self._planner(alpha, ask)
        level = level_of(self, n, planner.question.has_n)
        return planner.terms(Request(level, level, _modulus(mod)), methods_named(method))[0]

    def row(self, n: SupportsIndex | None = None, *, mod: SupportsIndex | None = None) -> Row | Grid:
        """The coefficients a(n,k), or their residues. In several variables, a Grid. A fixed product needs no n.

        >>> list(Array("1 + x").row(4)), list(Array("1 + x").row(4, mod=2))
        ([1, 4, 6, 4, 1], [1, 0, 0, 0, 1])
        """
        level = level_of(self, n)
        return rows_of(self, level, level, mod)[0]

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
        from .planning.guessing import INDEPENDENT, Guesser

        wanted = None if count is None else whole(count, "count", 1, MAX_FITTED_TERMS)
        names = methods_named(method)
        planner = self._planner(alpha, ask)
        guesser = Guesser(planner, INDEPENDENT if len(names) > 1 else names)
        proved = "there is provably no rational generating function, as `sterngf explain` shows"
        try:
            function = guesser.as_needed() if wanted is None else guesser.with_count(wanted)
        except NoFormulaError as error:
            if not planner.not_rational:
                raise
            evidence = str(error).rpartition(". ")[0]  # without the advice to try more terms
            raise NoFormulaError(
                f"{evidence}. In fact {proved}", error.terms_used, error.order_at_least
            ) from None
        if planner.not_rational:
            notice(f"this fit must fail at some later n: {proved}")
        return published(replace(function, problem=self._posed(planner)))

    def explain(self, alpha: Alpha | None = None, style: str = "text", *, ask: str | None = None) -> str:
        """The Pisot test, the sizes of the system and, if it is small, its equations: text, latex or json.

        >>> Array("1 + x + x^2", base=2).explain(2).count("f_0(n) = 3*f_0(n-1) + 4*f_1(n-1)")
        1
        """
        from .analysis.explanation import explanation
        from .output.explanation import EXPLAIN_FORMATS, render_explanation
        from .output.formats import check_format

        style, planner = check_format(style, EXPLAIN_FORMATS), self._planner(alpha, ask)
        facts = explanation(self._product, planner.question, planner.solution.construction_within_memory)
        facts = facts._replace(order=planner.order_of_growth())
        text = render_explanation(facts, self._posed(planner), style)
        if style == "json":
            return text
        shown = ShownText(text)
        shown.markdown = render_explanation(facts, self._posed(planner), "markdown")
        return shown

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
        from .answers.drawing import KINDS, Choices, Subject, draw
        from .output.plots import Picture

        if (kind := str(kind).lower()) not in KINDS:
            raise InputError("--kind must be all, row, growth or roots")
        level, modulus, product = None if n is None else whole(n, "n", 0), _modulus(mod), self._product
        if modulus and kind in ("growth", "roots"):
            raise InputError("--mod is for a picture of entries; drop it, or choose another --kind")
        is_asked = alpha is not None or ask is not None or bool(self._asked)
        is_fixed = bool(product.ranged and product.ranged.is_fixed and product.dimension <= 2)
        if kind == "all" and not is_asked and (modulus or is_fixed or _has_no_default(self)):
            kind = "row"
        planner = self._planner(2 if kind == "row" and not is_asked and not product.infinite else alpha, ask)
        picture = Picture(self._posed(planner), is_asked or kind != "row")
        if kind == "all" and is_fixed and not planner.question.has_n:
            kind = "row"
        subject = Subject(
            planner,
            planner.question if is_asked else None,
            partial(rows_of, self),
            partial(self._planner, None),
            not (product.ranged or self._asked),
            partial(self.gf, alpha, ask=ask),
        )
        draw(
            picture,
            subject,
            Choices(kind, level, None if count is None else whole(count, "count", 0), modulus),
        )
        return picture.finished()

    def subs(self, values: Mapping[Any, Any] | None = None, **named: Any) -> "Array":
        """The array with numbers for some or all of its parameters: by keywords, or in a dictionary.

        >>> Array("1 + t*x^(2^i)").subs(t=2).terms(count=3)
        (1, 5, 25)
        """
        given = {name: exact(value) for name, value in given_values(values, named).items()}
        if strange := sorted(given.keys() - set(self.parameters)):
            known = ", ".join(self.parameters) or "none"
            raise InputError(f"{strange[0][:40]!r} is not a parameter here; they are: {known}")
        other = array_of(with_values(self._problem, given), self._resources)
        other.__dict__.update(self._words(), _values={**self._values, **given})
        other._typed = self._arguments()
        return other

    def _words(self) -> dict[str, Any]:
        """What the text said beyond the product."""
        names = ("_values", "_asked", "_is_expansion", "_typed")
        return {name: value for name in names if (value := getattr(self, name))}

    def _key(self) -> tuple[Problem, str | None, bool]:
        return self._problem, self._asked, _has_no_default(self)

    def __eq__(self, other: object) -> bool:
        """Whether the products and the questions in the texts are the same, and no letter has two values."""
        if not isinstance(other, Array) or self._key() != other._key():
            return False
        return all(other._values.get(name, value) == value for name, value in self._values.items())

    def __hash__(self) -> int:
        return hash(self._key())

    def _arguments(self) -> dict[str, Any]:
        p = self._problem
        if self._typed:
            return self._typed
        if p.last or p.row or p.series:
            return {"factor": product_text(p)}
        return {
            name: getattr(p, name) for name in ("factor", "prefactor", "start", "seq", "vars", "infinite")
        }

    def __repr__(self) -> str:
        if not self._typed and (self._values or self._asked or _has_no_default(self)):
            return f"<Array {product_text(self._problem)!r}, pickled without the rest of its text>"
        values = ", ".join(f"{name}={number_text(value)}" for name, value in self._values.items())
        options = {**self._arguments(), "set": values}
        factor = options.pop("factor")
        given = {
            name: value for name, value in options.items() if value and (name, value) != ("prefactor", "1")
        }
        return f"Array({factor!r}{''.join(f', {name}={value!r}' for name, value in given.items())})"

    def __reduce__(self) -> tuple[Any, ...]:
        resources = replace(self._resources, executor=None, progress=None)
        return array_of, (self._problem, resources), self._words() or None


def _has_no_default(array: Array) -> bool:
    """A title speaks of the coefficients, so the sum of their squares would be a surprise."""
    return array._is_expansion and not array._asked and not array.problem.infinite


def default_question(array: Array) -> str:
    """The sum of the squares; for an infinite product, its coefficients."""
    problem = array.problem
    if array._asked:
        return array._asked
    if _has_no_default(array):
        raise InputError(
            "this product has a row for each n. `sterngf row` with -n 0..20 lists the rows, and --ask takes a "
            "question about them"
        )
    return f"a({','.join([row_letter(problem)] * (len(problem.vars) or 1))})" if problem.infinite else "2"


def is_constant(array: Array, alpha: Alpha) -> bool:
    """Whether u(n) plainly does not depend on n."""
    ranged = array._product.ranged
    return bool(ranged and ranged.is_fixed and not array._planner(alpha).question.has_n)


def is_title(array: Array) -> bool:
    """Whether its text says in words that it is an expansion, as in the OEIS, and asks for nothing else."""
    return array._is_expansion and not array._asked


def level_of(array: Array, n: SupportsIndex | None, question_has_n: bool = False) -> int:
    ranged = array._product.ranged
    if n is None and (question_has_n or not ranged or not ranged.is_fixed):
        raise InputError("the number of the row is missing; give -n")
    return 0 if n is None else whole(n, "n", 0)


def terms_of(
    planner: Planner, count: SupportsIndex | None, offset: int, mod: SupportsIndex | None, method: str
) -> tuple[Any, ...]:
    """From u(0) on, with `count` of them after the offset."""
    names, modulus = methods_named(method), _modulus(mod)
    if count is None:
        raise InputError("the number of terms is missing; give it as in terms(count=10)")
    last = whole(count, "count", 0) + offset - 1
    return tuple(planner.listed(Request(0, last, modulus), names, offset)) if last >= offset else ()


def rows_of(array: Array, first: int, last: int, mod: SupportsIndex | None) -> list[Row | Grid]:
    from .planning.by_expansion import plan_rows

    modulus = _modulus(mod)

    def reduced(entries: tuple[Any, ...]) -> tuple[Any, ...]:
        if modulus is None:
            return entries
        return tuple(
            e % modulus
            if type(e) is int
            else reduced(e)
            if isinstance(e, tuple)
            else reduce_modulo(e, modulus)
            for e in entries
        )

    rows = plan_rows(array._product, first, last, modulus, array._resources).run()
    return [Grid(reduced(own), start) if len(start) > 1 else Row(reduced(own), *start) for own, start in rows]


def planner_of(array: Array, alpha: Alpha) -> Planner:
    return array._planner(alpha)


def posed(array: Array, alpha: Alpha) -> Problem:
    """The array with a question about it, in canonical text."""
    return array._posed(array._planner(alpha))


def array_of(problem: Problem, resources: Resources | None = None) -> Array:
    with notices_to():  # canonical text has one reading
        if problem.last or problem.row or problem.series:
            whole = product_text(replace(problem, seq=()))
            return Array(whole, seq=problem.seq, vars=problem.vars or None, resources=resources)
        return Array(
            problem.factor,
            prefactor=problem.prefactor,
            start=problem.start,
            seq=problem.seq,
            vars=problem.vars or None,
            infinite=problem.infinite,
            resources=resources,
        )


def with_resources(array: Array, resources: Resources) -> Array:
    other = array_of(array.problem, resources)
    other.__dict__.update(array._words())
    return other


def _modulus(mod: SupportsIndex | None) -> int | None:
    return None if mod is None else whole(mod, "the modulus", 1)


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
