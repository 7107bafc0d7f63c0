"""Commands from annotated functions.

A parameter `count: Annotated[int, Option("How many.", "N")] = 20` becomes the option --count N. A parameter whose
type is a NamedTuple of such fields stands for all of them, so that commands can share a group of options.
"""

import inspect
import re
from collections.abc import Callable
from typing import Any, NamedTuple, get_args, get_origin

import click

from . import note


class Option(NamedTuple):
    """`names` replaces the one made from the parameter's. `within` bounds a whole number."""

    help: str | None  # None hides it
    metavar: str | None = None
    names: tuple[str, ...] = ()
    within: tuple[int, int | None] | None = None


class Argument(NamedTuple):
    help: str
    metavar: str


def is_number_list(text: str) -> bool:
    """Recognise 1,3,13 or [1, 3, 13] or 1 3 13, none of which is a factor."""
    number = r"-?[0-9]+(?:/[0-9]+|(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?)"
    return bool(
        re.fullmatch(
            rf"(?:\[1\]|[\[{{(])? *{number}(?:(?: *, *| +(?!-)){number})+[ ,.…]*[\]}})]?", text.strip()
        )
    )


def number(text: str, flag: str, kind: type, within: tuple[int, int | None] | None) -> float:
    """Any option for a number takes 1000000, 10^6, 1e6 and 1,000,000."""
    from ..model.numbers import whole
    from ..reading.constants import read_integer, read_number

    text = text.strip()
    if re.fullmatch(r"[1-9][0-9]{0,2}(,[0-9]{3})+|[0-9]+(_[0-9]+)+", text):
        text = re.sub("[,_]", "", text)
    text = re.sub(r"^([0-9.]+)[eE]([-+]?[0-9]+)$", r"\1*10^\2", text)
    if kind is float:
        return (
            float("nan") if text in ("nan", "inf") else float(max(-1, min(read_number(text, flag), 10**300)))
        )
    return whole(read_integer(text, flag), flag, *within) if within else read_integer(text, flag)


class _Field:
    def __init__(self, parameter: inspect.Parameter, section: str) -> None:
        hint, self.declared = get_args(parameter.annotation)
        self.kind = hint if get_origin(hint) is tuple else (get_args(hint) or (hint,))[0]
        self.name, self.default, self.section = parameter.name, parameter.default, section
        self.flags = getattr(self.declared, "names", ()) or ("--" + self.name.replace("_", "-"),)

    def parameter(self) -> click.Parameter:
        required = self.default is inspect.Parameter.empty
        if isinstance(self.declared, Argument):
            return click.Argument([self.name], metavar=self.declared.metavar, required=required)
        return click.Option(
            [*self.flags, self.name],
            metavar=self.declared.metavar,
            required=required,
            is_flag=self.kind is bool or None,
            multiple=self.kind is not bool,
        )

    def value(self, given: Any) -> Any:
        if isinstance(given, tuple) and get_origin(self.kind) is not tuple:
            if len(set(given)) > 1:
                note(f"{self.flags[0]} is given more than once, and only the last counts")
            given = given[-1] if given else None
        if given is None:
            return self.default
        return (
            number(given, self.flags[0], self.kind, self.declared.within)
            if self.kind in (int, float)
            else given
        )

    def help(self) -> tuple[str, str]:
        if isinstance(self.declared, Argument):
            return self.declared.metavar, self.declared.help
        shown = self.default not in (None, False, (), inspect.Parameter.empty)
        usage = " ".join(filter(None, [", ".join(self.flags), self.declared.metavar]))
        return usage, f"{self.declared.help} Default: {self.default}." if shown else self.declared.help


class Command(click.Command):
    def __init__(self, name: str, function: Callable[..., None]) -> None:
        self.function, self.groups = function, []
        for parameter in inspect.signature(function).parameters.values():
            group = parameter.annotation if hasattr(parameter.annotation, "_fields") else None
            members = inspect.signature(group).parameters.values() if group else [parameter]
            self.groups.append(
                (group, [_Field(member, group.__name__ if group else "Options") for member in members])
            )
        self.fields = [field for _, fields in self.groups for field in fields]
        parameters = [field.parameter() for field in self.fields]
        super().__init__(name, {"allow_extra_args": True}, params=parameters, help=function.__doc__)

    def _take_extra_words(self, ctx: click.Context) -> None:
        """The shell splits text that has spaces and no quotes. That does a list of numbers no harm."""
        first = ctx.params.get("text")
        words = " ".join(word.strip() for word in [first or "", *ctx.args]).strip()
        if self.name == "guess" and is_number_list(words):
            ctx.params["text"] = words
        elif first is not None and (flag := self._flag_for_a_number(first, ctx.args)):
            extra = ctx.args[0].strip()[:60]
            ctx.fail(f"{extra!r} is left over; a number needs its option, as in {flag} {extra}")
        elif first is None:
            ctx.fail(f"{words[:60]!r} is left over; put quotes around any text with spaces")
        else:
            ctx.fail(
                f"{' '.join(ctx.args).strip()[:60]!r} is left over; put quotes around a factor or a question with "
                f'spaces, as in: sterngf {self.name} "{words[:200]}"'
            )

    def _flag_for_a_number(self, factor: str, extra: list[str]) -> str | None:
        """Return the option that a lone number after a whole factor is most likely meant for."""
        is_whole = not factor.rstrip().endswith(tuple("+-*/^("))
        if not is_whole or len(extra) > 1 or not re.fullmatch(r"[0-9][0-9^.,e]*", extra[0].strip()):
            return None
        flags = {flag for field in self.fields for flag in field.flags}
        usual = ["--count"] if self.name in ("terms", "guess") else ["-n", "--alpha", "--powers"]
        return next((flag for flag in usual if flag in flags), None)

    def invoke(self, ctx: click.Context) -> None:
        if ctx.args:
            self._take_extra_words(ctx)
        arguments = []
        for group, fields in self.groups:
            values = [field.value(ctx.params[field.name]) for field in fields]
            arguments += [group(*values)] if group else values
        self.function(*arguments)

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        sections: dict[str, list[tuple[str, str]]] = {}
        for field in sorted(self.fields, key=lambda field: field.section in ("Limits", "Output")):
            if field.declared.help is not None:
                sections.setdefault(field.section, []).append(field.help())
        for title, rows in sections.items():
            with formatter.section(title):
                formatter.write_dl(rows)
