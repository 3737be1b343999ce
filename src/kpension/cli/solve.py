"""kpension solve"""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import kpension as kp
from kpension.cli.options import DEFAULT_SCENARIO, Computing, Out, People, Reading, Start
from kpension.cli.sweep import number_or_word


def solve(
    *,
    scenario: Annotated[str, Argument(help="The scenario to reform.")] = DEFAULT_SCENARIO,
    parameter: Annotated[
        str, Option(metavar="KEY", help="What to solve for.")
    ] = "contribution_rate",
    birth_year: Annotated[
        list[int], Option(metavar="YEAR", help="The cohort. It can be repeated.")
    ],
    measure: Annotated[str, Option(help="The measure whose mean is aimed.")] = "net_transfer_krw",
    target: Annotated[str, Option(help="A number, or a scenario to match.")] = "0",
    quintile: Annotated[int | None, Option(metavar="Q", help="By default, everyone.")] = None,
    start: Start = None,
    between: Annotated[
        tuple[float, float] | None, Option(metavar="LOW HIGH", help="Where to look.")
    ] = None,
    people: People,
    reading: Reading,
    computing: Computing,
    out: Out = Path("output/solve"),
) -> None:
    """Find the parameter value at which a measure hits a target."""
    from kpension.cli.printing import print_ending, print_table
    from kpension.report.folders import write_table
    from kpension.report.terminal import solution_table

    base, number = kp.load_scenario(scenario), number_or_word(target)
    goal = kp.load_scenario(number) if isinstance(number, str) else number
    with computing.writing_to(out):
        careers = people.load(reading)
        rows = kp.solve(
            careers,
            base,
            parameter,
            birth_year=birth_year,
            target=goal,
            measure=measure,
            quintile=quintile,
            start=start,
            between=between,
            **people.scope,
        )
    used = [base, goal] if isinstance(goal, kp.Scenario) else [base]
    options = {"start": start, "between": between, **people.scope}
    write_table(out, "solve", "solution.csv", rows, careers.provenance, used, options)
    print_table(solution_table(rows), base.name)
    print_ending(careers.provenance, out)
