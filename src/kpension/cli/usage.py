"""What is wrong with a command line, in our own words and so in either language."""

import re
from difflib import get_close_matches
from typing import Any

from typer import BadParameter

from kpension.cli.helping import (
    Context,
    Parameter,
    accepted_by,
    choices_of,
    declared,
    in_both_languages,
    is_argument,
)
from kpension.files.messages import Message, message


def usage_problem(error: Any) -> Message:
    """The cause, and then where to find help."""
    command = error.ctx.command_path if error.ctx else "kpension"
    return message("{cause}. See '{command} --help'.", cause=_cause(error), command=command)


def _cause(error: Any) -> Message:
    said, kind = str(error.message), type(error).__name__
    if kind == "NoSuchOption":
        unknown = message("there is no option {name}", name=error.option_name)
        options = [name for option in error.ctx.command.params for name in option.opts]
        return unknown + _nearest(error.option_name, options)
    if kind == "BadOptionUsage":
        return _wrong_count(error.option_name, said)
    if kind == "MissingParameter":
        if is_argument(error.param):
            return message("Missing argument '{name}'", name=_name_of(error.param))
        return message("Missing option '{name}'", name=_name_of(error.param))
    if isinstance(error, BadParameter) and error.param:
        return _name_of(error.param) + ": " + _expected(error.param, error.ctx, said)
    if command := re.match(r"No such command '(.*?)'", said):
        unknown = message("there is no command '{name}'", name=command[1])
        return unknown + _nearest(command[1], list(error.ctx.command.commands))
    if extra := re.match(r"Got unexpected extra argument\S* \((.*)\)", said):
        return message("there are too many arguments ({extra})", extra=extra[1])
    return _not_understood(said)


def _name_of(parameter: Parameter) -> Message:
    if is_argument(parameter):
        return in_both_languages(parameter.metavar)
    return Message(parameter.opts[0])


def _nearest(typed: str, names: list[str]) -> str:
    nearest = get_close_matches(typed, names, n=1)
    return message(" (the nearest is {name})", name=nearest[0]) if nearest else ""


def _wrong_count(option: str, said: str) -> Message:
    if "does not take" in said:
        return message("{option} takes no value", option=option)
    if count := re.search(r"requires (\d+)", said):
        return message("{option} needs {count} values", option=option, count=count[1])
    return message("{option} needs a value", option=option)


def _expected(parameter: Parameter, ctx: Context, said: str) -> Message:
    if choices := choices_of(parameter, ctx):
        return message("choose from {choices}", choices=", ".join(choices))
    limits = declared(parameter, ctx)
    if limits.min is not None and limits.max is not None:
        return message("give a number from {low} to {high}", low=limits.min, high=limits.max)
    if int in accepted_by(parameter, ctx):
        return message("give a whole number, with no commas")
    if float in accepted_by(parameter, ctx):
        return message("give a number, with no commas")
    if "not readable" in said:
        return message("there is no permission to read this file")
    return _not_understood(said)


def _not_understood(said: str) -> Message:
    return message("the command line is not understood ({said})", said=said.rstrip("."))
