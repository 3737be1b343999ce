"""kpension pension"""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import kpension as kp
from kpension.cli.options import Lang


def pension(
    *,
    scenarios: Annotated[
        list[str] | None,
        Argument(
            metavar="SCENARIO", help="The scenarios to show side by side. The default is current."
        ),
    ] = None,
    birth_date: Annotated[
        str, Option(metavar="DATE", help="The date of birth, such as 1975-03-21 or 1975-03.")
    ],
    statement: Annotated[
        Path | None,
        Option(
            metavar="FILE", help="The member's contribution statement, with a row for each spell."
        ),
    ] = None,
    mapping: Annotated[
        Path | None, Option(metavar="FILE", help="A TOML file that names the statement's columns.")
    ] = None,
    monthly_income: Annotated[
        float | None,
        Option(
            "--monthly-income",
            "--income",
            metavar="WON",
            help="The monthly income in today's won, in place of a statement.",
        ),
    ] = None,
    years: Annotated[
        float | None, Option(metavar="N", help="How many years were paid on that income.")
    ] = None,
    first_month: Annotated[
        str | None,
        Option(
            metavar="MONTH",
            help="The month in which those years start. By default they end at age 60.",
        ),
    ] = None,
    sex: Annotated[
        str | None,
        Option(
            metavar="SEX",
            help="The sex, male or female, for the chance of survival. By default the mean of "
            "both is used.",
        ),
    ] = None,
    quintile: Annotated[
        int | None,
        Option(metavar="N", help="The income quintile, from 1 to 5, for the chance of survival."),
    ] = None,
    claim_age: Annotated[
        float | None,
        Option(
            metavar="AGE",
            help="The age at which the pension is claimed, up to five years early or late.",
        ),
    ] = None,
    deferred_share: Annotated[
        float,
        Option(
            metavar="SHARE", help="The share of a late pension that is deferred, from 0.5 to 1."
        ),
    ] = 1,
    child: Annotated[
        list[int] | None,
        Option(
            metavar="YEAR",
            help="A child's birth year, which counts only for the childbirth credit. Give it "
            "once for each child.",
        ),
    ] = None,
    military_months: Annotated[
        int | None, Option(metavar="N", help="The months of military service.")
    ] = None,
    military_end: Annotated[
        int | None,
        Option(
            metavar="YEAR",
            help="The year in which military service ended. By default it ended at age 22.",
        ),
    ] = None,
    spouse: Annotated[
        bool, Option("--spouse", help="Add the allowance for a dependent spouse.")
    ] = False,
    dependants: Annotated[
        int, Option(metavar="N", help="How many children and parents earn an allowance.")
    ] = 0,
    earnings: Annotated[
        float,
        Option(
            metavar="WON", help="The monthly earnings while drawing the pension, after deductions."
        ),
    ] = 0,
    event_month: Annotated[
        str | None,
        Option(
            metavar="MONTH",
            help="The month of a disability or a death. By default it is the last month paid.",
        ),
    ] = None,
    lang: Lang = "en",
) -> None:
    """Work out one member's pension, line by line."""
    found = kp.member_pension(
        birth_date,
        *map(kp.load_scenario, scenarios or ()),
        statement=statement,
        mapping=mapping,
        monthly_income=monthly_income,
        years=years,
        first_month=first_month,
        sex=sex,
        quintile=quintile,
        claim_age=claim_age,
        deferred_share=deferred_share,
        children=child or (),
        military_months=military_months,
        military_end=military_end,
        spouse=spouse,
        dependants=dependants,
        earnings=earnings,
        event_month=event_month,
    )
    print(found.explain(lang))
