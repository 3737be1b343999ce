"""kpension solve"""

from pathlib import Path
from typing import Annotated, Any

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
from kpension.cli.sweep import number_or_word
from kpension.files.messages import message


def solve(
    *,
    scenario: Annotated[
        str, Argument(metavar="SCENARIO", help="The scenario to reform.")
    ] = DEFAULT_SCENARIO,
    parameter: Annotated[
        str, Option(metavar="KEY", help="The scenario key whose value is to be found.")
    ] = "contribution_rate",
    measure: Annotated[
        str,
        Option(
            metavar="MEASURE",
            help="What must hit the target: a cohort's mean, or a measure of the fund such as "
            "reserve_ratio or depletion_year.",
        ),
    ] = "net_transfer_krw",
    birth_year: Annotated[
        list[int] | None,
        Option(metavar="YEAR", help="The birth year of the cohort. Give it once for each cohort."),
    ] = None,
    year: Annotated[
        int | None,
        Option(
            metavar="YEAR",
            help="The year of the fund's measure. By default it is the last year projected.",
        ),
    ] = None,
    until: Until = None,
    target: Annotated[
        str,
        Option(
            metavar="VALUE",
            help="The target: a number, or a scenario whose result is to be matched.",
        ),
    ] = "0",
    quintile: Annotated[
        int | None,
        Option(
            metavar="N",
            help="The income quintile, from 1 to 5. By default the whole cohort counts.",
        ),
    ] = None,
    start: Start = None,
    between: Annotated[
        tuple[float, float] | None,
        Option(metavar="LOW HIGH", help="The lowest and the highest value to try."),
    ] = None,
    people: People,
    reading: Reading,
    lang: Lang = "en",
    computing: Computing,
    out: Out = Path("output/solve"),
) -> None:
    """Find the value at which a measure hits a target."""
    from kpension.cli.printing import print_ending, print_note_on_fund, print_table
    from kpension.lifetime.measures import measures_in
    from kpension.report.folders import write_table
    from kpension.report.terminal.lifetimes import solution_table
    from kpension.report.words import Words
    from kpension.scenario.loading import scenarios_together

    claim_folder(out, "solve")
    of_fund, number = not (birth_year or measures_in([measure])), number_or_word(target)
    names = [scenario, number] if isinstance(number, str) else [scenario]
    base, *other = used = scenarios_together(names, study=FUND_STUDY * of_fund)
    if not (of_fund or base.values_careers):
        raise kp.InputError(
            message("--measure: {name} needs a yearly one, such as benefits_krw", name=base.name)
        )
    aim: dict[str, Any] = {"measure": measure, "target": other[0] if other else number}
    options: dict[str, Any] = {"start": start, "between": between}
    if of_fund:
        unused = {"--quintile": quintile, **given_in(people, reading, computing)}
        cause = message("this is for a cohort's measure, and {measure} is not one", measure=measure)
        reject_given(unused, cause)
        options |= {"year": year, "until": until}
        rows, provenance = kp.solve_fund(base, parameter, **aim, **options), None
    else:
        reject_given(
            {"--year": year, "--until": until}, message("this is for a measure of the fund")
        )
        if not birth_year:
            raise kp.InputError(
                message("--birth-year: say which cohort's {measure} is meant", measure=measure)
            )
        options |= people.scope
        with computing.applied():
            careers = people.load(reading, people_of_base(base))
            aim |= {"birth_year": birth_year, "quintile": quintile}
            rows = kp.solve(careers, base, parameter, **aim, **options)
        provenance = careers.provenance
    write_table(out, "solve", "solution.csv", rows, provenance, used, options)
    print_table(solution_table(rows, base, Words(lang)))
    if of_fund:
        print_note_on_fund(base)
    print_ending(provenance, out)
