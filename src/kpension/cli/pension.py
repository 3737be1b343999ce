"""kpension pension"""

from pathlib import Path
from typing import Annotated, Literal

from typer import Argument, Option

import kpension as kp


def pension(
    *,
    scenarios: Annotated[
        list[str] | None,
        Argument(metavar="SCENARIO", help="Shown side by side. By default, current."),
    ] = None,
    birth_date: Annotated[str, Option(metavar="DATE", help="As 1975-03-21, or 1975-03.")],
    statement: Annotated[
        Path | None, Option(metavar="FILE", help="A contribution statement, a row a spell.")
    ] = None,
    mapping: Annotated[
        Path | None, Option(metavar="FILE", help="A TOML file of the statement's columns.")
    ] = None,
    monthly_income: Annotated[
        float | None,
        Option(
            "--monthly-income",
            "--income",
            metavar="WON",
            help="In today's won, in place of a statement.",
        ),
    ] = None,
    years: Annotated[float | None, Option(metavar="N", help="Years paid on that income.")] = None,
    first_month: Annotated[
        str | None, Option(metavar="MONTH", help="When they start. By default they end at 60.")
    ] = None,
    sex: Annotated[
        str | None, Option(metavar="S", help="For survival; by default, the mean.")
    ] = None,
    quintile: Annotated[
        int | None, Option(metavar="Q", help="Of income, 1 to 5, for survival.")
    ] = None,
    claim_age: Annotated[
        float | None, Option(metavar="AGE", help="Up to five years early or late.")
    ] = None,
    deferred_share: Annotated[float, Option(metavar="0.5-1", help="The part deferred.")] = 1,
    child: Annotated[
        list[int] | None,
        Option(
            metavar="YEAR", help="A child's birth year, for the credit only. It can be repeated."
        ),
    ] = None,
    military_months: Annotated[int | None, Option(metavar="N", help="Months served.")] = None,
    military_end: Annotated[
        int | None, Option(metavar="YEAR", help="When service ended. By default, at 22.")
    ] = None,
    spouse: Annotated[bool, Option("--spouse", help="Add a dependent spouse's allowance.")] = False,
    dependants: Annotated[
        int, Option(metavar="N", help="Children and parents who earn an allowance.")
    ] = 0,
    earnings: Annotated[
        float, Option(metavar="WON", help="Monthly earnings in retirement, after deductions.")
    ] = 0,
    event_month: Annotated[
        str | None,
        Option(metavar="MONTH", help="Of a disability or death. By default, the last paid."),
    ] = None,
    lang: Annotated[Literal["en", "ko"], Option(help="The language.")] = "en",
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
