"""The command: its entry point, and how it ends."""

import atexit
import gc
import os
import re
import sys
from collections.abc import Callable
from contextvars import ContextVar
from functools import cache
from typing import NoReturn

from ..errors import InputError, SterngfError, VerificationError
from ..notices import notices_to

_OPTION = re.compile(r"--|--[a-z][a-z-]*(=.*)?|-[hnrko]|-[nrk]-?[0-9][0-9^.]*|-o[\w/.]*\.\w+|-", re.DOTALL)

_ALIASES = {"-a": "--alpha", "-f": "--format", "-t": "--t", "--k": "-k", "--n": "-n", "--r": "-r"}
_TAKE_PATHS = ("-o", "--output", "--file", "--checkpoint")

# Takes the progress bar off the terminal, so that text does not land in its line.
clear_progress: ContextVar[Callable[[], None]] = ContextVar("clear_progress", default=lambda: None)


def _spelled_out(before: str, argument: str, after: str) -> list[str]:
    """Accept options as people guess them. But -t is a polynomial too, so it must be followed by a value."""
    name, _, value = argument.partition("=")
    if before in _TAKE_PATHS:
        return [argument]
    if name in _ALIASES and before != "--prefactor" and (value or not _OPTION.fullmatch(after)):
        return [_ALIASES[name], *filter(None, [_protected(value)])]
    return [_protected(argument)]


def _protected(argument: str) -> str:
    """A factor may start with a minus sign. A space in front keeps it from being taken for an option."""
    return f" {argument}" if argument.startswith("-") and not _OPTION.fullmatch(argument) else argument


def _fail(message: str, code: int) -> NoReturn:
    note(message)
    sys.exit(code)


def main() -> None:
    # Nothing here makes cycles worth collecting, and the collector costs a small case a tenth of its time.
    gc.set_threshold(1_000_000)
    atexit.register(gc.freeze)
    run(sys.argv[1:])


def run(given: list[str]) -> None:
    neighbours = zip(["", *given], given, [*given[1:], "--"], strict=False)
    try:
        with notices_to(cache(lambda words: note(words.command))):  # a text may be read more than once
            _dispatch([word for three in neighbours for word in _spelled_out(*three)])
    except KeyboardInterrupt:
        sys.exit(130)
    except VerificationError as error:
        _fail(f"rejected: {error.words.command}", 1)
    except SterngfError as error:
        _fail(error.words.command, 2 if isinstance(error, InputError) else 3)
    except MemoryError:
        _fail("out of memory; ask for less, or set --memory lower to be refused earlier", 3)


def _dispatch(arguments: list[str]) -> NoReturn:
    from click import ClickException
    from click.exceptions import Exit

    from .commands import Application

    application = Application()
    try:
        with application.make_context("sterngf", arguments) as context:
            application.invoke(context)
    except ClickException as error:
        error.show()
        sys.exit(error.exit_code)
    except Exit as ended:
        sys.exit(ended.exit_code)
    sys.exit(0)


def note(message: str) -> None:
    """Print something to know about a result, which must not end up inside it."""
    clear_progress.get()()
    print(f"sterngf: {message}", file=sys.stderr)


def write_output(text: str) -> None:
    clear_progress.get()()
    try:
        sys.stdout.write(text)
        sys.stdout.flush()
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or the flush at exit fails too
        if isinstance(error, BrokenPipeError):  # the reader has what it wanted
            sys.exit(0)
        _fail(f"cannot write the result: {error.strerror}; free some space, or use -o FILE", 2)
