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


def _in(panel: str, text: str, *names: str, metavar: str | None = None) -> Any:
    return Option(*names, help=text, metavar=metavar, rich_help_panel=panel)


Alpha = Annotated[str, _in("Array", "The window: 2,0,1 sums a(n,k)^2 * a(n,k+2).", metavar="POWERS")]
Method = Annotated[str, Option(help="auto, rational, drift, offsets or expansion.", metavar="NAME")]
Modulus = Annotated[str | None, Option("--mod", help="Reduce modulo M.", metavar="M")]
Variable = Annotated[
    str | None, _in("Output", "The generating function's variable, for x.", "--var", metavar="NAME")
]
Factored = Annotated[bool, _in("Output", "Factor the numerator and the denominator.", "--factor")]


class Product(NamedTuple):
    text: Annotated[str | None, Argument(metavar="FACTOR", help='The i-th factor, as in "1 + x^(2^i)".')] = (
        None
    )
    prefactor: Annotated[str, _in("Array", "P(x), which multiplies every row.", metavar="P")] = "1"
    base: Annotated[str | None, _in("Array", "Read FACTOR as Q(x), and use Q(x^(B^i)).", metavar="B")] = None
    start: Annotated[int | None, _in("Array", "The first i: 1 gives i = 1..n. Default: 0.", metavar="I")] = (
        None
    )
    seq: Annotated[
        list[str] | None,
        _in(
            "Array",
            'Define a sequence, as in "Z(i)=Z(i-1)+Z(i-2); Z(0)=1; Z(1)=2". Repeatable.',
            metavar="TEXT",
        ),
    ] = None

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
    limit: Annotated[int, _in("Resources", "The most states.", metavar="N")] = DEFAULT_LIMIT
    jobs: Annotated[int | None, _in("Resources", "Tasks at once. Default: one per core.", metavar="N")] = None
    memory: Annotated[
        str | None, _in("Resources", "A cap, as in 500M or 2G. Default: half the machine's.", metavar="SIZE")
    ] = None
    max_seconds: Annotated[float, _in("Resources", "Refuse terms estimated to take longer.", metavar="S")] = (
        DEFAULT_SECONDS
    )
    checkpoint: Annotated[
        str | None, _in("Resources", "Keep finished work here, and resume from it.", metavar="DIR")
    ] = None
    scheduler: Annotated[
        str | None, _in("Resources", "Run the batches on this Dask scheduler.", metavar="ADDRESS")
    ] = None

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
    style: Annotated[str, _in("Output", "One of the formats named above.", "--format", metavar="NAME")] = (
        "text"
    )
    path: Annotated[
        str | None,
        _in("Output", "Write to this file, whole or not at all.", "--output", "-o", metavar="FILE"),
    ] = None
    full: Annotated[bool, _in("Output", "Show a huge result, not a summary.", "--full")] = False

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
