"""Documents of theorems: a range of windows for one array, or everything that the paper's output files hold."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import count

from ..answers.failures import NoSystem
from ..answers.inquiry import Inquiry
from ..answers.study import Study
from ..errors import EmptyRange, LimitError
from ..model.product import regular_factors
from ..output.dialects import LATEX
from ..output.documents import SHOWN_TERMS
from ..output.echo import definitions_latex, sum_latex
from ..output.orders import order_theorem
from ..output.theorems import polynomials, setting, term_list, theorem
from ..output.typesetting import Markdown
from ..resources import Resources
from ..runtime.reporting import report
from .formula import formula_name, formula_parts
from .stanley import stanley

Windows = Sequence[tuple[int, ...]]


def powers(first: int, last: int) -> Windows:
    return [(r,) for r in range(first, last + 1)]


def ones(first: int, last: int) -> Windows:
    return [(1,) * r for r in range(first, last + 1)]


def book(page: Markdown, study: Study, windows: Sequence[tuple[int, ...] | str]) -> Iterator[str]:
    """Yield the body, one result at a time. A question without a formula gets its terms.

    It ends, with a note, at a window whose formula exists and is beyond the limits, since later ones are larger still.
    """
    yield setting(page, study.problem)
    numbers = count(1)
    for alpha in windows:
        inquiry = study.inquiry(alpha)
        planner = inquiry.planner
        if order := planner.not_rational:
            yield order_theorem(page, f"Theorem {next(numbers)}.", order, inquiry.problem)
            yield _terms(page, inquiry)
            continue
        try:
            function = inquiry.gf()
        except LimitError as error:
            if not isinstance(alpha, str) and regular_factors(planner.product) and planner.solution.is_pisot:
                reason = " ".join(error.words.command.split())
                yield page.paragraph(
                    page.escape(f"The book ends here. For the window {list(alpha)}, {reason}.")
                )
                raise
            cause = " ".join(error.headline.command.split())
            if isinstance(error, NoSystem):  # the book has named the product already
                cause = "no linear system was found within the limits"
            yield page.paragraph(f"For {page.math(sum_latex(inquiry.problem))}, {page.escape(cause)}.")
            yield _terms(page, inquiry)
        else:
            yield theorem(page, next(numbers), function, given=definitions_latex(study.problem))


def _terms(page: Markdown, inquiry: Inquiry) -> str:
    try:
        return term_list(page, inquiry.terms(SHOWN_TERMS))
    except EmptyRange:
        return page.paragraph(f"In the first {SHOWN_TERMS} rows, no k meets the conditions.")
    except LimitError:
        return page.paragraph(f"Its first {SHOWN_TERMS} terms are beyond the limits too.")


@dataclass(frozen=True)
class _File:
    """An output file of the authors'. `degrees` and `states` are their figures, by window."""

    name: str
    family: str
    windows: Windows
    degrees: dict[tuple[int, ...], int] = field(default_factory=dict)
    states: dict[tuple[int, ...], int] = field(default_factory=dict)

    @property
    def title(self) -> str:
        kind = "powers" if len(self.windows[0]) == len(self.windows[-1]) == 1 else "products of neighbours"
        remark = ", the large case" if self.matrix_only else ""
        return f"{self.family}: sums of {kind}{remark}"

    @property
    def matrix_only(self) -> bool:
        return self.name.endswith("mat")


# The figures are those printed in the paper.
_FILES = (
    _File("oStanleyStern1eA", "Stern", powers(1, 25), {(2,): 2, (5,): 2, (10,): 5}),
    _File("oStanleyStern2e, oStanleyStern2", "Stern", ones(1, 9), {(1,) * 5: 5}),
    _File("oSternCF1", "Fibonacci", powers(1, 6), {(1,): 1, (3,): 35, (6,): 405}),
    _File("oSternCF2", "Fibonacci", ones(2, 4), {(1,) * 4: 108}),
    _File("oSternCF3", "Tribonacci", powers(2, 3), {(3,): 567}),
    _File("oSternCF3mat", "Tribonacci", powers(4, 4), states={(4,): 7245}),
    _File("oSternCF4", "Tribonacci", ones(2, 2)),
    _File("oSternCF4mat", "Tribonacci", ones(3, 3), states={(1, 1, 1): 5004}),
    _File("oSternCF5", "Quadonacci", powers(2, 2), {(2,): 504}),
    _File("oSternCF6", "Quadonacci", ones(2, 2), {(1, 1): 1024}),
    _File("oSternCF7mat", "Pentanacci", powers(2, 2), states={(2,): 12751}),
)
_J_CASES = [(r, k) for r in range(2, 11) for k in range(2, 5)]
_J_FORMULAS = [*((r, 1) for r in range(2, 21)), (3, None)]
_J_TITLES = ("Stanley's J for k = 2, 3, 4", "Stanley's J for every k")
_SIZES = "Published and computed sizes"


def family(name: str, resources: Resources | None = None) -> Study:
    """Return the products of the output files. From Tribonacci on they differ from those printed in the paper."""
    if name in ("Stern", "Fibonacci"):
        factor = "1 + x^(2^i) + x^(2^(i+1))" if name == "Stern" else "1 + x^F(i+2) + x^F(i+3)"
        return Study.of(factor, resources)
    k = ("Tribonacci", "Quadonacci", "Pentanacci").index(name) + 3
    sums = ("+".join(f"Z(i+{j})" if j else "Z(i)" for j in range(first, k)) for first in reversed(range(k)))
    return Study.of(
        " + ".join(["1", *(f"x^({e})" for e in sums)]), seq=f"Z={[[1] * k] * 2}", resources=resources
    )


def _named(resources: Resources, name: str) -> Resources:
    """Its progress says which result is being worked on."""
    report(resources, name)
    return replace(
        resources, progress=lambda stage, fraction: report(resources, f"{name}, {stage}", fraction)
    )


def _contents(page: Markdown, slow: bool) -> str:
    parts = [
        (file.title, len(file.windows) if slow or not file.matrix_only else 0, file.name) for file in _FILES
    ]
    parts += [(_J_TITLES[0], len(_J_CASES), "oSternCF9"), (_J_TITLES[1], len(_J_FORMULAS), "oSternCF10")]
    rows, first = [], 1
    for number, (title, size, name) in enumerate([*parts, (_SIZES, 0, "")], 1):
        span = f"{first} to {first + size - 1}" if size > 1 else str(first) * size
        rows.append([f"{number}. {title}", span, name])
        first += size
    return page.heading("Contents") + page.table(["section", "theorems", "the authors' file"], rows)


def paper_book(page: Markdown, resources: Resources, slow: bool) -> Iterator[str]:
    numbers, sections = count(1), count(1)
    sizes: list[list[str]] = []

    def heading(title: str) -> str:
        return page.heading(f"{next(sections)}. {title}")

    yield page.paragraph(
        "The results of the output files that Ekhad and Zeilberger list in their paper on generalized Stern "
        "arrays (arXiv:2103.12855), computed anew. Each theorem has an exact certificate, also where they guessed."
    ) + _contents(page, slow)
    for file in _FILES:
        yield heading(file.title) + setting(page, family(file.family).problem)
        for alpha in file.windows:
            label = f"{file.family} {list(alpha)}"
            study = family(file.family, _named(resources, label))
            if file.matrix_only:
                system = study.inquiry(alpha).system()
                sizes.append([label, "states", str(file.states[alpha]), str(system.states)])
                text = f"For {page.math(sum_latex(system.problem))} there are {system.states} states"
                yield page.paragraph(f"{text}, and the system has size {system.size}.") + term_list(
                    page, study.inquiry(alpha).terms(30)
                )
            if slow or not file.matrix_only:
                function = study.inquiry(alpha).gf()
                if alpha in file.degrees or file.matrix_only:
                    sizes.append(
                        [label, "degree", str(file.degrees.get(alpha, "unsolved")), str(function.order)]
                    )
                yield theorem(page, next(numbers), function, given=definitions_latex(study.problem))
    yield heading(_J_TITLES[0]) + _definition_of_j(page)
    for r, k in _J_CASES:
        function = stanley(r, k, resources=_named(resources, f"J_{r}^({k})"))
        yield theorem(page, next(numbers), function, f"J_{{{r}}}^{{({k})}}(t,x)")
    yield heading(_J_TITLES[1]) + page.paragraph("The last of these is the paper's Corrected Conjecture 5.4.")
    for r, t in _J_FORMULAS:
        formula, number = stanley(r, t=t, resources=_named(resources, f"J_{r}^(k)")), next(numbers)
        claim = page.math(f"{formula_name(formula, LATEX, 'x')} = N/D")
        text = f"{page.strong(f'Theorem {number}.')} For all {page.math('k > 1')}, {claim}, where"
        text += polynomials(
            page, number, list(zip("ND", formula_parts(formula, page.dialect, "x"), strict=True))
        )
        yield text + page.paragraph("Status: proved (exact certificate).")
    yield heading(_SIZES) + page.table(["case", "size", "published", "computed"], sizes)
    yield page.paragraph(
        "A case is a product and its list of powers: [3] is the sum of the cubes, and [1, 1] that of the products of "
        "two neighbours. A degree is that of the denominator in lowest terms. A state is an unknown of the linear "
        "system; products of neighbours need fewer here than in the paper. The cause of the other differences is "
        "unknown."
    )


def _definition_of_j(page: Markdown) -> str:
    series = page.math("J_r^{(k)}(t,x) = \\sum_{n \\ge 0} x^n \\sum_m c(n,m)^r")
    product = page.math("\\sum_m c(n,m) y^m = \\prod_{i=1}^{n} (1 + t y^{F^{(k)}_{i+k-1}})")
    return page.paragraph(
        f"Let {series}, where {product}. The sequence {page.math('F^{(k)}')} starts with {page.math('k')} ones from "
        f"index 1, and each later term is the sum of the last {page.math('k')}."
    )
