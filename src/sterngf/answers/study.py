"""An array with the limits for working on it. It gives rows, and an `Inquiry` for each question.

>>> stern = Study.of("1 + x + x^2", base=2)
>>> stern.row(1).entries, stern.inquiry("max(a(k))").terms(4)
((1, 1, 1), (1, 1, 2, 3))
"""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from threading import get_ident
from typing import Any, SupportsIndex, TypeAlias

from ..errors import InputError
from ..model.numbers import exact
from ..model.polynomial import reduce_modulo
from ..model.problem import PLAIN_NAME, Problem
from ..model.product import Series, is_fixed
from ..model.question import Question
from ..model.substitution import with_values
from ..notices import notices_to
from ..output.echo import row_letter
from ..parsing.windows import is_question, window_question
from ..planning.planner import Planner
from ..reading.constants import read_values
from ..reading.reader import read_array
from ..reading.text import Arguments, Read
from ..resources import Resources
from ..results import Grid, Row
from ..wording import Joint
from .identity import arguments_of
from .inquiry import Inquiry, level_of, modulus_of

Alpha: TypeAlias = SupportsIndex | Iterable[SupportsIndex] | str

_TRIED_TERMS = 4


class Study:
    def __init__(self, read: Read, resources: Resources | None = None) -> None:
        self.read, self.product, self.problem = read, read.product, read.problem
        self.resources = resources or Resources()
        self._latest: tuple[int, Inquiry] | None = None  # and the thread that it belongs to

    @staticmethod
    def of_arguments(arguments: Arguments, values: Any = None, resources: Resources | None = None) -> "Study":
        """`values` are those of --set."""
        if not isinstance(resources, Resources | None):
            raise InputError("resources must be a sterngf.Resources")
        study = Study(read_array(arguments, read_values(values)), resources)
        if isinstance(study.product, Series):
            from ..algebra.series import coefficients

            coefficients(study.product, _TRIED_TERMS, study.resources)  # it must at least begin
        return study

    @staticmethod
    def of(factor: str, resources: Resources | None = None, **options: Any) -> "Study":
        """The options are the other fields of `Arguments`."""
        return Study.of_arguments(Arguments(factor, **options), None, resources)

    @staticmethod
    def of_problem(problem: Problem, resources: Resources | None = None) -> "Study":
        arguments = arguments_of(problem)
        if not problem.vars and "x" in PLAIN_NAME.findall(
            problem.factor
        ):  # beside q^i, it might be a parameter
            arguments = arguments._replace(vars="x")
        with notices_to():  # canonical text has one reading
            study = Study.of_arguments(arguments, None, resources)
        return Study(study.read._replace(typed=None), resources)

    def with_resources(self, resources: Resources) -> "Study":
        return Study(self.read, resources)

    def with_values(self, values: Mapping[str, Any]) -> "Study":
        """The parameters of these names get numbers."""
        given = {name: exact(value) for name, value in values.items()}
        if strange := sorted(given.keys() - set(self.parameters)):
            known = ", ".join(self.parameters) or "none"
            raise InputError(f"{strange[0][:40]!r} is not a parameter here", f"they are: {known}")
        other = Study.of_problem(with_values(self.problem, given), self.resources)
        read = self.read._replace(
            product=other.product,
            problem=other.problem,
            values={**self.read.values, **given},
            typed=self.read.typed or arguments_of(self.problem),
        )
        return Study(read, self.resources)

    @property
    def parameters(self) -> tuple[str, ...]:
        return self.product.ring.names

    @property
    def is_title(self) -> bool:
        """Tell whether its text says in words that it is an expansion, as in the OEIS, and asks for nothing else."""
        return self.read.says_expansion and not self.read.question

    def default_question(self) -> str:
        """Return the sum of the squares; for an infinite product, its coefficients."""
        problem = self.problem
        if self.read.question:
            return self.read.question
        if self.read.has_no_default:
            raise InputError(
                "this product has a row for each n",
                lambda say: say.either(
                    "`sterngf row` with -n 0..20 lists the rows, and --ask takes a question about them",
                    "`Array.row` gives a row, and `ask` takes a question about them",
                ),
                Joint.SENTENCE,
            )
        return f"a({','.join([row_letter(problem)] * (len(problem.vars) or 1))})" if problem.infinite else "2"

    def question(self, alpha: Alpha) -> Question:
        if not is_question(alpha):
            return window_question(alpha, self.product.dimension)
        from ..reading.question import Vocabulary

        problem = self.problem
        words = Vocabulary(
            self.product.dimension, problem.seq, self.parameters, row_letter(problem), self.read.values
        )
        return words.read(str(alpha))

    def inquiry(self, alpha: Alpha | None = None, ask: str | None = None) -> Inquiry:
        """Pose a question. The latest is kept with its system and its solution, so further requests about it are cheap.

        A planner's tables grow as it works, so no two threads share one.
        """
        if ask is not None and alpha is not None:
            raise InputError(
                "give alpha or ask, but not both", "after ask, name the other arguments, as in count=10"
            )
        if ask is not None and not is_question(ask):
            raise InputError('ask takes a question such as "sum(a(k)^2)"', "a list of powers goes with alpha")
        alpha, asked = alpha if ask is None else ask, self.read.question
        question = self.question(self.default_question() if alpha is None else alpha)
        if asked and question != self.question(asked):
            raise InputError(
                f"the text before the product asks for {asked}", "drop it, or the other question"
            )
        thread, inquiry = self._latest or (None, None)
        if inquiry is None or thread != get_ident() or inquiry.planner.question != question:
            window = question.window.alpha if question.window else ()
            problem = replace(
                self.problem, alpha=window, ask=question.text, seq=(*question.seq, *self.problem.seq)
            )
            inquiry = Inquiry(Planner.of(self.product, question, self.resources), problem)
            self._latest = get_ident(), inquiry
        return inquiry

    def level(self, n: SupportsIndex | None) -> int:
        """A product between numbers needs no n."""
        return level_of(n, is_fixed(self.product))

    def row(self, n: SupportsIndex | None, mod: SupportsIndex | None = None) -> Row | Grid:
        level = self.level(n)
        return self.rows(level, level, mod)[0]

    def rows(self, first: int, last: int, mod: SupportsIndex | None) -> list[Row | Grid]:
        from ..planning.by_expansion import plan_rows

        modulus, rows = modulus_of(mod), list[Row | Grid]()
        for entries, start in plan_rows(self.product, first, last, modulus, self.resources).run():
            entries = entries if modulus is None else _reduced(entries, modulus)
            rows.append(Grid(entries, start) if len(start) > 1 else Row(entries, *start))
        return rows


def _reduced(entries: tuple[Any, ...], modulus: int) -> tuple[Any, ...]:
    if entries and isinstance(entries[0], tuple):
        return tuple(_reduced(line, modulus) for line in entries)
    return tuple(
        entry % modulus if type(entry) is int else reduce_modulo(entry, modulus) for entry in entries
    )
