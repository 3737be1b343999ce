"""kpension explore"""

import sys
from dataclasses import asdict
from importlib.util import find_spec
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import kpension as kp
from kpension.cli.language import print_text
from kpension.cli.options import DEFAULT_SCENARIO, Lang, People, Reading, given_in
from kpension.files.messages import message

# They are always offered, after any that are given.
_USUAL_BASELINES = (DEFAULT_SCENARIO, "pre2025")


def explore(
    *,
    scenarios: Annotated[
        list[str] | None,
        Argument(
            metavar="SCENARIO",
            help="More baselines to offer, as names of built-in scenarios or scenario files. "
            "The page opens with the first.",
        ),
    ] = None,
    people: People,
    reading: Reading,
    lang: Lang = "en",
    port: Annotated[
        int, Option(metavar="N", help="The port to listen on. Give 0 for any free one.")
    ] = 8765,
    no_browser: Annotated[
        bool, Option("--no-browser", help="Print the page's address, and do not open it.")
    ] = False,
) -> None:
    """Make a reform with controls in the browser, and see its results as you go."""
    if not (find_spec("starlette") and find_spec("uvicorn")):
        raise kp.InputError(
            message(
                'the explorer is not installed; in kpension\'s folder, run pip install ".[explore]"'
            )
        )
    import threading
    import webbrowser

    from kpension.explorer.outcomes import Calculator
    from kpension.explorer.page import Setup
    from kpension.explorer.server import listening, serve

    def announce(address: str) -> None:
        print_text(message("The explorer is at {address} (Ctrl-C stops it).", address=address))
        sys.stdout.flush()
        if not no_browser:
            # Some browsers do not return until they are closed.
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()

    with listening(port) as listener:
        bases = _baselines([*(scenarios or []), *_USUAL_BASELINES])
        careers = people.load(reading, kp.korean_careers)
        calculator = Calculator(bases, None if careers.all_of_korea else careers, people.scope)
        serve(Setup(calculator, lang, _as_typed(people, reading)), listener, announce)


def _baselines(references: list[str]) -> dict[str, "kp.Scenario"]:
    from kpension.fund.models import is_from_people
    from kpension.report.defaults import labelled_apart, takes_koreas_people

    references = list(dict.fromkeys(references))
    bases = [kp.load_scenario(reference) for reference in references]
    for base in bases:
        if not (
            takes_koreas_people(base) and base.members.have_whole_lives and is_from_people(base)
        ):
            raise kp.InputError(
                message(
                    "{name}: the explorer needs whole lives and a fund that is summed from people; "
                    "build on current or pre2025",
                    name=base.name,
                )
            )
    return dict(zip(references, labelled_apart(bases), strict=True))


def _as_typed(*groups: People | Reading) -> list[str]:
    """The options that were given, with paths that serve from any folder."""
    values = [value for group in groups for value in asdict(group).values()]
    words = []
    for (option, is_given), value in zip(given_in(*groups).items(), values, strict=True):
        if is_given:
            text = value.resolve().as_posix() if isinstance(value, Path) else str(value)
            words += [option] if value is True else [option, text]
    return words
