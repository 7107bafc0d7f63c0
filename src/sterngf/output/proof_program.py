"""A generating function as a program that proves it: its data, and the files of `checker/prover/` that those need."""

import ast
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from importlib.resources import files

from ..checker.prover import CORE, PARTS
from ..checker.prover.sequences import Failed
from ..checker.prover.system import System
from ..checker.stating.guide import has_long_rows
from ..checker.stating.statement import Statement
from ..checker.trees import Beyond
from ..errors import InputError, give_values
from ..model.function import RationalFunction
from ..model.polynomial import numbers_only
from ..model.problem import Problem
from ..wording import Joint, Words
from .echo import parameters, product_text, sum_text
from .proof_data import comment, data_lines, literal

_OPENING = '''"""A proof that a generating function is right for all n.

Run this file with Python 3.10 or later. It needs nothing else, and computes with integers and fractions only.
It prints its argument, and exits with 0 if that is complete. To referee it, check that the data below say what you
mean, and read the rest once. The program reads the data, and not the comments beside them.
"""'''
_HOOK = """def end_without_proof(kind, error, _):
    cause = f"the data are malformed ({kind.__name__}: {error})" if isinstance(error, Exception) else "stopped"
    print(f"No proof: {cause}.", file=sys.stderr)

sys.excepthook = end_without_proof"""
_CLAIM = "THE CLAIM: u(0) + u(1)*x + u(2)*x^2 + ... is the quotient of these polynomials. Constant terms come first."
_DIVIDER = (
    "# ---- From here on, every such file is the same, except that it has only the parts that it needs. ----"
)


def stated(problem: Problem | None) -> tuple[Statement, System]:
    """Raise InputError, with the reason, if the prover does not cover the problem."""
    if problem is None:
        raise InputError("a fit to a list of terms has no product to prove it for", "choose another format")
    remedy = Words.of(
        lambda say: (
            f"If `sterngf gf` proves a function with {say.format('json')}, `sterngf verify` gives a second opinion"
        )
    )
    if names := parameters(problem):
        cause = "a proof is written for numbers only, and the product has parameters"
        raise InputError(cause, "You may " + give_values(names) + ". " + remedy, Joint.SENTENCE)
    try:
        statement = Statement(asdict(problem))
        system = System(statement.data, PARTS)
        if not system.is_pisot():  # it then gives up after few states
            _ = system.equations
    except (Beyond, Failed) as reason:
        raise InputError(f"no proof can be written: {reason}", remedy, Joint.SENTENCE) from None
    return statement, system


def proof_program(function: RationalFunction) -> str:
    (statement, system), problem = stated(function.problem), function.problem
    assert problem is not None
    used = {*statement.data, *(key for part in statement.data["SUMS"] for key in part)}
    keys = [key for key in PARTS if key in used or (key == "long rows" and has_long_rows(statement.data))]
    modules = dict.fromkeys(
        name for key in keys for name in _needed(PARTS[key].__module__.rpartition(".")[2])
    )
    sources = [_source(name) for name in dict.fromkeys([*CORE, *modules])]
    product, question = data_lines(statement, system)
    data = [
        comment(f"THE PRODUCT: {product_text(problem)}", *statement.remarks),
        product,
        comment(f"THE QUESTION: {sum_text(problem)}"),
        question,
        comment(_CLAIM),
        f"NUMERATOR = {literal(list(numbers_only(function.numerator)))}",
        f"DENOMINATOR = {literal(list(numbers_only(function.denominator)))}",
    ]
    parts = ", ".join(f'"{key}": {PARTS[key].__name__}' for key in keys)
    text = "\n\n".join([_OPENING, _imports(sources), _HOOK, "\n".join(data), _DIVIDER])
    text = "\n\n".join(
        [text, *map(_body, sources), f'if __name__ == "__main__":\n    main(globals(), {{{parts}}})']
    )
    return (
        text
        if function.status == "proved"
        else f"# The claim is a conjecture until this program has proved it.\n{text}"
    )


def _source(module: str) -> str:
    return files("sterngf.checker.prover").joinpath(f"{module}.py").read_text(encoding="utf-8")


def _import_nodes(source: str) -> list[ast.Import | ast.ImportFrom]:
    return [node for node in ast.parse(source).body if isinstance(node, ast.Import | ast.ImportFrom)]


def _needed(module: str) -> Iterator[str]:
    """Yield the parts that this one imports, and then itself."""
    for node in _import_nodes(_source(module)):
        if isinstance(node, ast.ImportFrom) and node.level and node.module not in CORE:
            yield from _needed(str(node.module))
    yield module


def _imports(sources: Sequence[str]) -> str:
    plain: set[str] = set()
    by_module: dict[str, set[str]] = {}
    for node in (node for source in sources for node in _import_nodes(source)):
        if isinstance(node, ast.Import):
            plain.add(ast.unparse(node))
        elif not node.level:
            by_module.setdefault(str(node.module), set()).update(alias.name for alias in node.names)
    lines = (
        f"from {module} import {', '.join(sorted(names))}" for module, names in sorted(by_module.items())
    )
    return "\n".join([*sorted(plain), *lines])


def _body(source: str) -> str:
    """Return a file without its imports, and with its docstring as a comment."""
    heading = str(ast.get_docstring(ast.parse(source))).splitlines()
    code = source.splitlines()[_import_nodes(source)[-1].end_lineno :]
    lines = [f"# {line}".rstrip() for line in ("=" * 116, *heading)]
    return "\n".join(lines) + "\n" + "\n".join(code).strip().replace("\n\n\n", "\n\n")
