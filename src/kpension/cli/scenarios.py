"""kpension scenarios"""

import sys
import tomllib
from functools import cache
from pathlib import Path
from typing import Annotated

from typer import Argument

import kpension as kp
from kpension.cli.language import print_text
from kpension.cli.layout import listing, terminal_width
from kpension.cli.options import Lang
from kpension.files.messages import Message, joined, message, translated

_NAME_WIDTH = 33


def scenarios(
    scenario: Annotated[
        str | None,
        Argument(
            metavar="SCENARIO",
            help="The built-in scenario or the scenario file to show. By default all are listed.",
        ),
    ] = None,
    lang: Lang = "en",
) -> None:
    """List the built-in scenarios, or show one's law."""
    if scenario is None:
        entries = [(name, translated(text, lang)) for name, text in _built_in_scenarios()]
        # In a file or a pipe each keeps to one line, so that it can be searched for.
        width = terminal_width() if sys.stdout.isatty() else sys.maxsize
        print_text(*listing(entries, _NAME_WIDTH, width))
        return

    from kpension.cli.printing import print_table
    from kpension.report.terminal.law import law_tables
    from kpension.report.words import Words

    shown = kp.load_scenario(scenario)
    is_built_in_reform = shown.parent and not shown.file
    description = _described(shown.description) if is_built_in_reform else shown.description
    for table in law_tables(shown, Words(lang)):
        print_table(table)
    # The tables are long, so what is most wanted comes last, where it stays in view.
    label = shown.title(lang) if shown.label else ""
    print_text(joined(": ", filter(None, [shown.name, description or label])))
    if parent := shown.parent:
        print_text(message("Against {name}:", name=Message(parent.name, parent.title("ko"))))
        print_text(shown.describe(lang=lang) or message("No change."))


def _built_in_scenarios() -> list[tuple[str, str]]:
    """Each base with its description, and its reforms indented below it."""
    from kpension.scenario.catalogue import base_names, reforms, root_of

    entries = []
    for name in sorted(base_names(), key=lambda name: name != "current"):
        base = kp.load_scenario(name)
        alias = message("The latest dated base, now {base}", base=base.base)
        entries.append((name, base.description if name == base.base else alias))
        for reform, content in reforms().items():
            if root_of(reform) == name:
                entries.append((f"    {reform}", _described(content["description"])))
    return entries


def _described(description: str) -> Message:
    """Reforms that are joined by plus signs have their descriptions joined by semicolons."""
    korean = korean_descriptions()
    return joined("; ", (Message(part, korean.get(part)) for part in description.split("; ")))


@cache
def korean_descriptions() -> dict[str, str]:
    """By their English. A study's reform is described by its label."""
    from kpension.scenario.catalogue import reforms

    labels = {reform["label"]["en"]: reform["label"]["ko"] for reform in reforms().values()}
    path = Path(__file__).with_name("scenarios.ko.toml")
    return labels | tomllib.loads(path.read_text(encoding="utf-8"))
