"""kpension sweep"""

from decimal import Decimal, InvalidOperation
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import kpension as kp
from kpension.cli.options import (
    DEFAULT_SCENARIO,
    FUND_STUDY,
    Computing,
    Lang,
    Out,
    People,
    Reading,
    Start,
    Until,
    given_in,
    people_of_base,
    reject_given,
)
from kpension.cli.outputs import claim_folder
from kpension.files.messages import message

_MOST_STEPS = 100_000


def sweep(
    *,
    scenario: Annotated[
        str, Argument(metavar="SCENARIO", help="The scenario to reform.")
    ] = DEFAULT_SCENARIO,
    vary: Annotated[
        list[str],
        Option(
            metavar="KEY=VALUES",
            help="A scenario key and its values, such as earnings_weight=0,0.5,1 or "
            "contribution_rate=0.09:0.13:0.01 (first:last:step). Repeat it to try every "
            "combination.",
        ),
    ],
    start: Start = None,
    by: Annotated[
        str,
        Option(
            metavar="GROUPS",
            help="How to divide each cohort: any of sex, quintile and decile, with commas "
            "between them. Give cohort to leave it whole.",
        ),
    ] = "quintile",
    irr: Annotated[
        bool, Option("--irr", help="Add the internal rate of return, which takes much longer.")
    ] = False,
    fund: Annotated[
        bool, Option("--fund", help="Project the fund, instead of valuing lifetimes.")
    ] = False,
    year: Annotated[
        int | None,
        Option(
            metavar="YEAR",
            help="The year of the fund's figures. By default it is the last year projected.",
        ),
    ] = None,
    until: Until = None,
    people: People,
    reading: Reading,
    lang: Lang = "en",
    computing: Computing,
    out: Out = Path("output/sweep"),
) -> None:
    """Value or project many reforms, over a grid."""
    from kpension.cli.printing import print_ending, print_note_on_fund, print_table
    from kpension.report.folders import write_table
    from kpension.report.terminal.fund import fund_sweep_table
    from kpension.report.terminal.lifetimes import sweep_table
    from kpension.report.words import Words
    from kpension.scenario.loading import scenarios_together

    claim_folder(out, "sweep")
    [base], grid = scenarios_together([scenario], study=FUND_STUDY * fund), parsed_grid(vary)
    if fund or not base.values_careers:
        unused = {"--by": by != "quintile", "--irr": irr, **given_in(people, reading, computing)}
        reject_given(unused, message("a sweep of the fund has no use for this"))
        years = {"start": start, "year": year, "until": until}
        rows = kp.sweep_fund(base, grid, **years)
        write_table(out, "sweep", "sweep.csv", rows, None, [base], {"vary": vary, **years})
        print_table(fund_sweep_table(rows, list(grid), base, Words(lang)))
        print_note_on_fund(base)
        print_ending(None, out)
        return
    reject_given({"--year": year, "--until": until}, message("this goes with --fund"))
    cuts = None if by == "cohort" else [name.strip() for name in by.split(",")]
    with computing.applied():
        careers = people.load(reading, people_of_base(base))
        rows = kp.sweep(careers, base, grid, start=start, by=cuts, irr=irr, **people.scope)
    options = {"vary": vary, "start": start, "by": by, "irr": irr, **people.scope}
    write_table(out, "sweep", "sweep.csv", rows, careers.provenance, [base], options)
    print_table(sweep_table(rows, list(grid), base, Words(lang)))
    print_ending(careers.provenance, out)


def parsed_grid(axes: list[str]) -> dict[str, list[float | str]]:
    grid: dict[str, list[float | str]] = {}
    for axis in axes:
        key, _, text = (part.strip() for part in axis.partition("="))
        if not text or key in grid:
            raise kp.InputError(
                message(
                    "--vary {axis}: give each key once, as in earnings_weight=0,0.5,1", axis=axis
                )
            )
        grid[key] = (
            _steps(text, axis) if ":" in text else list(map(number_or_word, text.split(",")))
        )
    return grid


def number_or_word(text: str) -> float | str:
    try:
        return float(text)
    except ValueError:
        return {"true": True, "false": False}.get(text.strip(), text.strip())


def _steps(text: str, axis: str) -> list[float | str]:
    try:
        first, last, step = map(Decimal, text.split(":"))
        count = int((last - first) // step) + 1 if (last - first) / step >= 0 else 0
    except (ArithmeticError, InvalidOperation, ValueError):
        count = 0
    if not 0 < count <= _MOST_STEPS:
        raise kp.InputError(
            message("--vary {axis}: a range is first:last:step, as in 0.09:0.13:0.01", axis=axis)
        )
    return [float(first + at * step) for at in range(count)]
