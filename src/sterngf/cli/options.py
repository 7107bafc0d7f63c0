"""The options that commands share, most of them in three groups."""

import os
import re
import shlex
import sys
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING, Annotated, NamedTuple

from ..errors import InputError
from ..resources import DEFAULT_LIMIT, DEFAULT_SECONDS, Resources
from ..runtime.storage import require_writable, write_atomically
from . import note, write_output
from .declarations import Argument, Option

if TYPE_CHECKING:
    from ..answers.study import Study
    from ..model.problem import Problem


_SEQ_HELP = 'Define a sequence, as in "Z(i)=Z(i-1)+Z(i-2); Z(0)=1; Z(1)=2". Repeatable.'
_FORMAT_HELP = "One of the formats named above. Default: text, unless FILE ends in .json, .tex or .mtx."
_ENDINGS = {".json": "json", ".tex": "latex", ".mtx": "mtx"}
_PLAIN_ENDINGS = ("", ".txt", ".text", ".out", ".log", ".dat")
_SUGGESTED = {
    ".py": ("proof", "sympy"),
    ".gp": ("pari",),
    ".sage": ("sage",),
    **dict.fromkeys((".mpl", ".maple"), ("maple",)),
    **dict.fromkeys((".m", ".wl", ".nb"), ("mathematica",)),
}
_BFILE_DIGITS = 1000
_LONGEST_NAME = 300

Method = Annotated[str, Option("auto, rational, drift, offsets, digits or expansion.", "NAME")]
Modulus = Annotated[int | None, Option("Reduce modulo M.", "M")]
Variable = Annotated[str | None, Option("The generating function's variable, for x.", "NAME")]
Factored = Annotated[bool, Option("Factor the numerator and the denominator.", names=("--factor",))]
OUTPUT_FLAGS = ("--output", "-o")


class Product(NamedTuple):
    text: Annotated[str | None, Argument("The i-th factor: 1 + x^(2^i).", "FACTOR")] = None
    prefactor: Annotated[str, Option("P(x), which multiplies every row.", "P")] = "1"
    base: Annotated[int | None, Option("Read FACTOR as Q(x), and use Q(x^(B^i)).", "B")] = None
    start: Annotated[int | None, Option("The first i: 1 gives i = 1..n. Default: 0.", "I")] = None
    seq: Annotated[tuple[str, ...], Option(_SEQ_HELP, "TEXT")] = ()
    vars: Annotated[str | None, Option("The variables, if there are several, as in x,y.", "LETTERS")] = None
    infinite: Annotated[bool, Option("The product has no end, and is a power series.")] = False
    set: Annotated[
        tuple[str, ...], Option("Give a parameter a number, as in t=2. Repeatable.", "T=VALUE")
    ] = ()

    def study(self, resources: Resources) -> "Study":
        from ..answers.study import Study
        from ..reading.text import Arguments

        if self.text is None:
            raise InputError("FACTOR is missing", 'give one, such as "1 + x^(2^i) + x^(2^(i+1))"')
        if is_file_name(name := self.text.strip()):
            raise InputError(
                f"{name} seems to be a file, but FACTOR is the text itself",
                f'write "$(cat {shlex.quote(name)})" for that. `sterngf guess` takes a file of '
                "terms, and `sterngf verify` a saved result",
            )
        arguments = Arguments(
            self.text, self.prefactor, self.base, self.start, self.seq, self.vars, self.infinite
        )
        return Study.of_arguments(arguments, self.set, resources)


def is_file_name(text: str) -> bool:
    """No factor has an ending such as .txt, and none is a word."""
    if len(text) > _LONGEST_NAME or re.search(r"[\^+*={]", text):
        return False
    return bool(
        re.search(r"\.[A-Za-z]\w{0,7}$", text)
        or (re.fullmatch(r"[\w./-]*[A-Za-z]{3}[\w./-]*", text) and os.path.isfile(text))
    )


class Question(NamedTuple):
    alpha: Annotated[
        str | None, Option("The powers: 2,0,1 sums a(n,k)^2 * a(n,k+2) over k. Default: 2.", "POWERS")
    ] = None
    ask: Annotated[str | None, Option('Or any question, as in "count(a(k) mod 3 = 1)".', "TEXT")] = None

    def about(self, study: "Study") -> str:

        if self.alpha is not None and self.ask is not None:
            raise InputError("give --alpha or --ask, but not both")
        question = self.alpha if self.ask is None else asked(self.ask)
        question = study.default_question() if question is None else question
        _note_idle_sequences(study.problem, question)
        return question


def _note_idle_sequences(problem: "Problem", question: str) -> None:
    from ..output.echo import sequence_names

    for name, definition in zip(sequence_names(problem), problem.seq, strict=True):
        others = [text for text in problem.seq if text != definition]
        if not any(
            name in text for text in (problem.factor, problem.prefactor, problem.series, question, *others)
        ):
            note(f"the sequence {name} is defined, but neither the product nor the question uses it")


def asked(text: str) -> str:
    from ..parsing.windows import is_question

    if not is_question(text):
        raise InputError('--ask takes a question such as "sum(a(k)^2)"', "a list of powers goes with --alpha")
    return text


class Limits(NamedTuple):
    limit: Annotated[int, Option("The most states.", "N")] = DEFAULT_LIMIT
    jobs: Annotated[int | None, Option("Tasks at once. Default: one per core.", "N")] = None
    memory: Annotated[str | None, Option("A cap, as in 2G. Default: half the machine's.", "SIZE")] = None
    max_seconds: Annotated[float, Option("Refuse terms estimated to take longer.", "S")] = DEFAULT_SECONDS
    checkpoint: Annotated[str | None, Option("Keep finished work here, and resume from it.", "DIR")] = None
    scheduler: Annotated[str | None, Option("Run the batches on this Dask scheduler.", "ADDRESS")] = None

    def note_unused(self, work: str, *names: str) -> None:
        """Says so if the user has set one of these, on which this work does not depend."""
        for name in names:
            if getattr(self, name) != self._field_defaults[name]:
                note(f"--{name.replace('_', '-')} has no effect on {work}")

    @contextmanager
    def resources(self) -> Iterator[Resources]:
        memory = None if self.memory is None else _bytes(self.memory)
        with ExitStack() as stack:
            executor, jobs, progress = None, self.jobs, None
            if self.scheduler is not None:
                from .scheduler import connect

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
    format: Annotated[str | None, Option(_FORMAT_HELP, "NAME")] = None
    path: Annotated[str | None, Option("Write here, whole or not at all.", "FILE", OUTPUT_FLAGS)] = None
    full: Annotated[bool, Option("Show a huge result, not a summary.")] = False

    @property
    def style(self) -> str:
        ending = os.path.splitext(self.path or "")[1].lower()
        return _ENDINGS.get(ending, "text") if self.format is None else self.format.lower()

    @property
    def whole(self) -> bool:
        return self.full or self.path is not None

    def check(self, formats: Sequence[str]) -> None:
        """This is called before the work, so that a slip costs nothing."""
        from ..output.formats import check_format

        if (self.path or "").lower().endswith(".pdf"):
            raise InputError(
                "this command writes no PDF", "give -o a name that ends in .tex, and run pdflatex on that"
            )
        if self.format is None and self.style not in formats:
            raise InputError(
                f"the ending of {self.path} asks for {self.style}, which this command lacks; give --format, one of "
                + ", ".join(formats)
            )
        check_format(self.style, formats)
        if self.path is not None:
            require_writable(self.path)
        if self.format is None and self.style == "text" and self.path:
            _note_ending(self.path, formats)

    def write(self, text: str) -> None:
        if self.style == "bfile":
            _note_rules_of_bfiles(text)
        if text:
            text += "\n"
        if self.path is None:
            write_output(text)
        else:
            write_atomically(self.path, text.encode())


def _note_ending(path: str, formats: Sequence[str]) -> None:
    """Say that the file gets plain text, if its name suggests more."""
    name = os.path.basename(path)
    ending = os.path.splitext(name)[1].lower()
    meant = [style for style in _SUGGESTED.get(ending, ()) if style in formats]
    if re.fullmatch(r"b[0-9]{6}\.txt", name) and "bfile" in formats:
        note("this file has bare terms; for a b-file with lines n a(n), add --format bfile")
    elif ending not in _PLAIN_ENDINGS:
        remedy = (
            " or ".join(f"--format {style}" for style in meant) or f"--format, one of {', '.join(formats)}"
        )
        note(
            f"{name} gets plain text, since only .json, .tex and .mtx choose a format; for another, add {remedy}"
        )


def _note_rules_of_bfiles(text: str) -> None:
    pairs = [line.split() for line in text.splitlines()]
    if len(pairs) > 1 and int(pairs[-1][0]) - int(pairs[0][0]) >= len(pairs):
        note(
            "the OEIS takes only b-files whose indices are consecutive; change the question so that each n has a term"
        )
    if any(len(term.lstrip("-")) > _BFILE_DIGITS for _, term in pairs):
        note(f"some terms have over {_BFILE_DIGITS} digits, more than the OEIS likes in a b-file")


def _bytes(text: str) -> int:
    match = re.fullmatch(r"\s*([0-9]{1,15}(?:\.[0-9]{1,9})?)\s*([KMGT])(?:I?B)?\s*", text.upper())
    if match is None:
        raise InputError("--memory needs a number and a unit, as in 500M or 2G")
    return int(float(match[1]) * 1024 ** ("KMGT".index(match[2]) + 1))
