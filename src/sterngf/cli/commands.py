"""The list of commands."""

from collections.abc import Callable
from typing import Annotated

from typer import Exit, Option, Typer

from .. import __version__
from . import documents, results, write_output
from .options import spread

_COMMANDS: dict[str, Callable[..., None]] = {
    "gf": results.gf,
    "terms": results.terms,
    "term": results.term,
    "row": results.row,
    "matrix": results.matrix,
    "guess": results.guess,
    "asymptotics": results.asymptotics,
    "stanley": results.stanley,
    "explain": documents.explain,
    "book": documents.book,
    "plot": documents.plot,
    "maple": documents.maple,
    "verify": documents.verify,
}


def _show_version(wanted: bool) -> None:
    if wanted:
        write_output(f"sterngf {__version__}\n")
        raise Exit


def _root(
    version: Annotated[
        bool, Option("--version", help="Show the version.", callback=_show_version, is_eager=True)
    ] = False,
) -> None:
    """Proved generating functions and exact terms for generalized Stern arrays.

    Try: sterngf gf "1 + x^(2^i) + x^(2^(i+1))" --alpha 2
    """


def application(wanted: list[str]) -> Typer:
    """With only the command that is wanted, if there is one: each takes Typer milliseconds to set up."""
    app = Typer(
        callback=_root,
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    for name in [name for name in wanted if name in _COMMANDS] or _COMMANDS:
        app.command(name)(spread(_COMMANDS[name]))
    return app
