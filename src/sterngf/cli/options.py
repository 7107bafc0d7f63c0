"""The options that commands share, in three groups, and the decorator that spreads a group into a signature."""

import inspect
import re
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING, Annotated, Any, NamedTuple

from typer import Argument, Option

from ..errors import InputError
from ..resources import DEFAULT_LIMIT, DEFAULT_SECONDS, Resources
from ..storage import require_writable, write_atomically
from . import write_output

if TYPE_CHECKING:
    from ..array import Array


def _group(panel: str) -> Callable[..., Any]:
    def option(metavar: str | None, text: str, *names: str) -> Any:
        return Option(*names, help=text, metavar=metavar, rich_help_panel=panel)

    return option


_array, _limit, _output = _group("Array"), _group("Resources"), _group("Output")
_SEQ_HELP = 'Define a sequence, as in "Z(i)=Z(i-1)+Z(i-2); Z(0)=1; Z(1)=2". Repeatable.'

Alpha = Annotated[str, _array("POWERS", "The window: 2,0,1 sums a(n,k)^2 * a(n,k+2).")]
Method = Annotated[str, Option(help="auto, rational, drift, offsets or expansion.", metavar="NAME")]
Modulus = Annotated[str | None, Option("--mod", help="Reduce modulo M.", metavar="M")]
Variable = Annotated[str | None, _output("NAME", "The generating function's variable, for x.", "--var")]
Factored = Annotated[bool, _output(None, "Factor the numerator and the denominator.", "--factor")]


class Product(NamedTuple):
    text: Annotated[str | None, Argument(metavar="FACTOR", help="The i-th factor: 1 + x^(2^i).")] = None
    prefactor: Annotated[str, _array("P", "P(x), which multiplies every row.")] = "1"
    base: Annotated[str | None, _array("B", "Read FACTOR as Q(x), and use Q(x^(B^i)).")] = None
    start: Annotated[int | None, _array("I", "The first i: 1 gives i = 1..n. Default: 0.")] = None
    seq: Annotated[list[str] | None, _array("TEXT", _SEQ_HELP)] = None

    def array(self, resources: Resources) -> "Array":
        from ..array import Array

        if self.text is None:
            raise InputError('FACTOR is missing; give one, such as "1 + x^(2^i) + x^(2^(i+1))"')
        base = integer(self.base, "--base")
        return Array(
            self.text,
            prefactor=self.prefactor,
            base=base,
            start=self.start,
            seq=self.seq or (),
            resources=resources,
        )


class Limits(NamedTuple):
    limit: Annotated[int, _limit("N", "The most states.")] = DEFAULT_LIMIT
    jobs: Annotated[int | None, _limit("N", "Tasks at once. Default: one per core.")] = None
    memory: Annotated[str | None, _limit("SIZE", "A cap, as in 2G. Default: half the machine's.")] = None
    max_seconds: Annotated[float, _limit("S", "Refuse terms estimated to take longer.")] = DEFAULT_SECONDS
    checkpoint: Annotated[str | None, _limit("DIR", "Keep finished work here, and resume from it.")] = None
    scheduler: Annotated[str | None, _limit("ADDRESS", "Run the batches on this Dask scheduler.")] = None

    @contextmanager
    def resources(self) -> Iterator[Resources]:
        memory = None if self.memory is None else _bytes(self.memory)
        with ExitStack() as stack:
            executor, jobs, progress = None, self.jobs, None
            if self.scheduler is not None:
                from .cluster import connect

                executor, threads = stack.enter_context(connect(self.scheduler))
                jobs = threads if jobs is None else jobs
            if sys.stderr.isatty():
                from .progress import Display

                progress = stack.enter_context(Display()).update
            yield Resources(
                limit=self.limit,
                jobs=jobs,
                memory=memory,
                max_seconds=self.max_seconds,
                executor=executor,
                checkpoint=self.checkpoint,
                progress=progress,
            )


class Output(NamedTuple):
    style: Annotated[str, _output("NAME", "One of the formats named above.", "--format")] = "text"
    path: Annotated[str | None, _output("FILE", "Write here, whole or not at all.", "--output", "-o")] = None
    full: Annotated[bool, _output(None, "Show a huge result, not a summary.", "--full")] = False

    @property
    def whole(self) -> bool:
        return self.full or self.path is not None

    def check(self, formats: Sequence[str]) -> None:
        """Called before the work, so that a slip costs nothing."""
        from ..output.functions import check_format

        check_format(self.style, formats)
        if self.path is not None:
            require_writable(self.path)

    def write(self, text: str) -> None:
        text += "\n" * bool(text)
        if self.path is None:
            write_output(text)
        else:
            write_atomically(self.path, text.encode())


def integer(text: str | None, label: str) -> int | None:
    from ..parsing.constants import read_integer

    return None if text is None else read_integer(text, label)


def _bytes(text: str) -> int:
    match = re.fullmatch(r"\s*([0-9]{1,15}(?:\.[0-9]{1,9})?)\s*([KMGT])(?:I?B)?\s*", text.upper())
    if match is None:
        raise InputError("--memory needs a number and a unit, as in 500M or 2G")
    return int(float(match[1]) * 1024 ** ("KMGT".index(match[2]) + 1))


def spread(command: Callable[..., None]) -> Callable[..., None]:
    """Typer sees the fields of each group that the command takes; the command gets the groups."""
    own = inspect.signature(command).parameters.values()
    groups = {
        p.name: inspect.signature(p.annotation).parameters
        for p in own
        if p.annotation in (Product, Limits, Output)
    }
    flat = [
        q.replace(kind=q.KEYWORD_ONLY)
        for p in own
        for q in (groups[p.name].values() if p.name in groups else [p])
    ]

    def wrapper(**values: Any) -> None:
        command(
            *(
                p.annotation(*map(values.get, groups[p.name])) if p.name in groups else values[p.name]
                for p in own
            )
        )

    wrapper.__signature__ = inspect.Signature(flat)  # type: ignore[attr-defined]
    wrapper.__annotations__ = {p.name: p.annotation for p in flat}
    wrapper.__doc__ = command.__doc__
    return wrapper
