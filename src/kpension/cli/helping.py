"""The text of --help, in either language. The Korean of each option is in `help.ko.toml`."""

import inspect
import re
import tomllib
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Annotated, Any, Literal, TypeAlias, get_args, get_origin

from rich.cells import cell_len
from typer import BadParameter
from typer.core import TyperCommand, TyperGroup

from kpension.cli.language import language
from kpension.cli.layout import listing, terminal_width, wrapped
from kpension.files.messages import Message, joined, message, translated

_LONGEST_NAME = 26

# These are `Any` since typer takes their classes from click, or in later versions from a copy.
Context: TypeAlias = Any
Parameter: TypeAlias = Any
UsageError: Any = BadParameter.__base__


class Command(TyperCommand):
    def get_help(self, ctx: Context) -> str:
        return "\n".join(_help_lines(ctx))

    def parse_args(self, ctx: Context, args: list[str]) -> list[str]:
        try:
            return super().parse_args(ctx, args)
        except UsageError as error:
            # Some come without it, and could not then point to this command's help.
            error.ctx = ctx
            raise


class Program(TyperGroup):
    def get_help(self, ctx: Context) -> str:
        return "\n".join(_help_lines(ctx))


@cache
def korean_help() -> dict[str, str]:
    return tomllib.loads(Path(__file__).with_name("help.ko.toml").read_text(encoding="utf-8"))


def in_both_languages(english: str) -> Message:
    """For a help text or a placeholder, which typer keeps only as plain text."""
    return Message(english, korean_help().get(english))


def is_argument(parameter: Parameter) -> bool:
    return bool(parameter.param_type_name == "argument")


def _annotation_of(parameter: Parameter, ctx: Context) -> Any:
    """As the command declares it. What typer makes of it differs between versions."""
    return inspect.signature(ctx.command.callback).parameters[parameter.name].annotation


def declared(parameter: Parameter, ctx: Context) -> Any:
    """The `Option` or `Argument` in its annotation."""
    return get_args(_annotation_of(parameter, ctx))[1]


def accepted_by(parameter: Parameter, ctx: Context) -> list[object]:
    """The types that its annotation allows, such as `int`, or else the words to choose from."""

    def innermost(annotation: Any) -> list[object]:
        parts = get_args(annotation)
        if get_origin(annotation) is Literal:
            return list(parts)
        if get_origin(annotation) is Annotated:
            return innermost(parts[0])
        return [kind for part in parts for kind in innermost(part)] if parts else [annotation]

    return innermost(_annotation_of(parameter, ctx))


def choices_of(parameter: Parameter, ctx: Context) -> list[str]:
    return [word for word in accepted_by(parameter, ctx) if isinstance(word, str)]


def _help_lines(ctx: Context) -> Iterator[str]:
    command = ctx.command
    commands = getattr(command, "commands", {})
    arguments = [parameter for parameter in command.params if is_argument(parameter)]
    options = [parameter for parameter in command.params if not is_argument(parameter)]

    usage = [ctx.command_path, *map(_as_in_usage, arguments)]
    usage += [message("COMMAND")] if commands else []
    yield _plain(message("Usage: {command} [OPTIONS]", command=joined(" ", usage)))
    for paragraph in _paragraphs(command):
        yield ""
        yield from (f"  {line}" for line in wrapped(_plain(paragraph), terminal_width() - 2))

    about_help = ("--help", message("Show this help and exit."))
    sections: dict[str, list[tuple[str, str]]] = {
        message("Commands:"): [(name, _paragraphs(each)[0]) for name, each in commands.items()],
        message("Arguments:"): [_entry(argument, ctx) for argument in arguments],
        message("Options:"): [*(_entry(option, ctx) for option in options), about_help],
    }
    for heading, entries in sections.items():
        if entries:
            plain = [(f"  {_plain(name)}", _plain(text)) for name, text in entries]
            yield from ("", _plain(heading))
            name_width = min(max(cell_len(name) for name, _ in plain), _LONGEST_NAME)
            yield from listing(plain, name_width, terminal_width())


def _paragraphs(command: Any) -> list[Message]:
    paragraphs = inspect.cleandoc(command.help).split("\n\n")
    return [in_both_languages(" ".join(paragraph.split())) for paragraph in paragraphs]


def _as_in_usage(argument: Parameter) -> Message:
    name = in_both_languages(argument.metavar)
    if argument.nargs == -1:
        name += "..."
    return name if argument.required else "[" + name + "]"


def _entry(parameter: Parameter, ctx: Context) -> tuple[str, str]:
    """What is typed, and the sentences about it."""
    is_flag = getattr(parameter, "is_flag", False)
    typed = [] if is_argument(parameter) else [", ".join(parameter.opts)]
    about = declared(parameter, ctx).help
    sentences = [in_both_languages(about)]
    if not is_flag:
        typed.append(in_both_languages(parameter.metavar or "VALUE"))
    choices = choices_of(parameter, ctx)
    if not set(choices) <= set(re.findall(r"\w+", about)):
        sentences.append(message("Choose from {choices}.", choices=", ".join(choices)))
    if parameter.required:
        sentences.append(message("It is required."))
    elif parameter.default is not None and not is_flag:
        sentences.append(message("The default is {value}.", value=parameter.default))
    return joined(" ", typed), joined(" ", sentences)


def _plain(text: str) -> str:
    return translated(text, language())
