"""The problem as understood, in text and in LaTeX. Either can be pasted back as input.

>>> product_text(Problem("1 + x^F(i)", "1 - x", 2))
'sum_k a(n,k)*x^k = (1 - x) * prod_{i=2..n+1} (1 + x^F(i))'
"""

from ..model.problem import AXES, PLAIN_NAME, Problem, row_letters
from ..parsing.syntax.grammar import parse_statements, with_built_in_sequences
from ..parsing.syntax.printing import latex_text
from ..parsing.syntax.products import parse_pasted
from ..parsing.syntax.tokens import Source
from .dialects import LATEX, TEXT, Dialect, bracketed


def letters(problem: Problem) -> set[str]:
    """Return x, i and the letters that stand for a parameter or a defined sequence."""
    plain = PLAIN_NAME.findall(f"{problem.factor} {problem.prefactor}")
    return {*plain, *sequence_names(problem)} - {problem.row}


def row_letter(problem: Problem | None) -> str:
    """Return the letter that numbers the rows: n, unless the problem gives n another meaning."""
    taken = letters(problem) if problem else ()
    return next(letter for letter in row_letters() if letter not in taken)


def parameters(problem: Problem) -> list[str]:
    return sorted(letters(problem) - {"i", *(problem.vars or "x"), *sequence_names(problem)})


def indices(problem: Problem) -> str:
    return ",".join(AXES[-(len(problem.vars) or 1) :])


def _entry(problem: Problem, shift: int = 0) -> str:
    row = "" if problem.infinite and not problem.row else f"{row_letter(problem)},"
    offset = f"+{shift}" if shift else ""
    return f"a({row}{indices(problem)}{offset})"


def _over(problem: Problem, dialect: Dialect, condition: str = "") -> str:
    """Return the sum sign."""
    below = indices(problem) + condition
    sign = "\\sum" if dialect is LATEX else "sum"
    return f"{sign}_{below}" if len(below) == 1 else f"{sign}_{{{below}}}"


def _left_side(problem: Problem, dialect: Dialect) -> str:
    powers = (
        f"{dialect.symbol(v)}^{k}"
        for v, k in zip(problem.vars or "x", indices(problem).split(","), strict=True)
    )
    return f"{_over(problem, dialect)} {dialect.times.join([_entry(problem), *powers])}"


def _last_index(problem: Problem) -> str:
    n = row_letter(problem)
    if problem.last:
        return problem.last.replace("n", n)
    return n if problem.start == 1 else f"{n}{problem.start - 1:+d}"


def _window(problem: Problem, dialect: Dialect) -> str:
    entries = (dialect.raised(_entry(problem, d), power) for d, power in enumerate(problem.alpha) if power)
    over = _over(problem, dialect, "" if problem.alpha[0] else " \\ge 0" if dialect is LATEX else ">=0")
    return f"{over.replace('sum_k', 'sum_{k}') if dialect is LATEX else over} {dialect.times.join(entries)}"


def product_text(problem: Problem) -> str:
    before = "" if problem.prefactor == "1" else bracketed(problem.prefactor) + " * "
    where = "".join(f", where {text}" for text in problem.seq)
    if problem.series:
        return f"{_left_side(problem, TEXT)} = {problem.series}{where}"
    span = f">={problem.start}" if problem.infinite else f"={problem.start}..{_last_index(problem)}"
    return f"{_left_side(problem, TEXT)} = {before}prod_{{i{span}}} ({problem.factor}){where}"


def sum_text(problem: Problem) -> str:
    return f"u({row_letter(problem)}) = {problem.ask or _window(problem, TEXT)}"


def sequence_names(problem: Problem) -> list[str]:
    return [text.replace("(", "=").partition("=")[0] for text in problem.seq]


def _sequences(problem: Problem) -> set[str]:
    return with_built_in_sequences(sequence_names(problem))


def _latex(text: str, problem: Problem) -> str:
    return latex_text(parse_pasted(Source(text, "the factor"), _sequences(problem)))


def product_latex(problem: Problem) -> str:
    if problem.series:
        return f"{_left_side(problem, LATEX)} = {_latex(problem.series, problem)}"
    before = "" if problem.prefactor == "1" else f"({_latex(problem.prefactor, problem)}) "
    upper = "\\infty" if problem.infinite else _last_index(problem).replace("*", "")
    product = f"{before}\\prod_{{i={problem.start}}}^{{{upper}}} ({_latex(problem.factor, problem)})"
    return f"{_left_side(problem, LATEX)} = {product}"


def sum_latex(problem: Problem) -> str:
    if not problem.ask:
        return f"u({row_letter(problem)}) = {_window(problem, LATEX)}"
    from ..parsing.syntax.aggregates import parse_question

    source, axes = Source(problem.ask, "the question"), indices(problem).replace(",", "")
    tree = parse_question(source, _sequences(problem), axes, row_letter(problem))
    return f"u({row_letter(problem)}) = {latex_text(tree)}"


def definitions_latex(problem: Problem) -> list[str]:
    """Return each defined sequence as equations, whichever way it was given."""
    result = []
    for name, text in zip(sequence_names(problem), problem.seq, strict=True):
        if text.startswith(f"{name}="):
            initial, signature = (part.split(",") for part in text[len(name) + 3 : -2].split("],["))
            steps = [f"{c}*{name}(i-{j})".removeprefix("1*") for j, c in enumerate(signature, 1) if c != "0"]
            values = [f"{name}({j})={value}" for j, value in enumerate(initial)]
            text = "; ".join([f"{name}(i)={'+'.join(steps) or 0}", *values])
        statements = parse_statements(Source(text, "--seq"), _sequences(problem))
        result += [" = ".join(map(latex_text, statement)) for statement in statements]
    return result
