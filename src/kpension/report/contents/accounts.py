"""The section on generational accounts, and on how they differ from lifetime values."""

from collections.abc import Iterator

import pandas as pd

from kpension.experiments.reconciling import STEPS
from kpension.fund.models import is_from_people
from kpension.fund.projection import FundResult
from kpension.report.charts import finances as charts
from kpension.report.contents import appendix
from kpension.report.document import Block, Chart, Section, Table, Text, View, slug
from kpension.report.finances import Finances
from kpension.report.measures import Display, typical_cohort, under_financing
from kpension.report.words import Words

_GENERATION = 20


def accounts_section(finances: Finances, say: Words) -> Section:
    baseline = finances.results[0]
    by_cohort = baseline.accounts.dropna(subset="birth_year").set_index("birth_year")["pv_net_krw"]
    finding = say("headline.accounts", drawing=by_cohort.idxmin(), paying=by_cohort.idxmax())
    figure = charts.accounts(baseline, lang=say.lang)
    chart = Chart(f"{slug(0, baseline.scenario.name)}-accounts", finding, figure)
    blocks: list[Block] = [chart, Text(say("text.accounts"))]
    for place, (result, gap) in enumerate(zip(finances.results, finances.gaps, strict=True)):
        name, view = slug(place, result.scenario.name), {"scenario": str(place)}
        from_people = is_from_people(result.scenario)
        whose = "text.survivors_with_members" if from_people else "text.survivors_by_themselves"
        blocks += [
            _balance(f"{name}-accounts", result, say, view),
            Text(say(whose), view=view),
            *_gap(f"{name}-gap", gap, say, view, from_people),
        ]
    switch = appendix.scenario_switch(finances.scenarios, say)
    return Section(say("heading.accounts"), blocks, [switch])


def _balance(name: str, result: FundResult, say: Words, view: View) -> Table:
    rows, labels = result.accounts, []
    born = rows["birth_year"]
    for account, first in zip(rows["account"], born // _GENERATION * _GENERATION, strict=True):
        if pd.isna(first):
            labels.append(say(f"account.{account}"))
        else:
            last = min(first + _GENERATION - 1, born.max())
            labels.append(say("account.cohort", first=max(first, born.min()), last=last))
    columns = {
        "pv_contributions_krw": say("measure.contributions_krw"),
        "pv_benefits_krw": say("measure.benefits_krw"),
        "pv_net_krw": say("word.net_payment"),
    }
    sums = rows[list(columns)].groupby(pd.Series(labels), sort=False).sum(min_count=1) / 1e12
    table = sums.rename(columns=columns).rename_axis(say("word.item")).reset_index()
    caption = say("chart.accounts", scenario=result.scenario.title(say.lang))
    caption = under_financing(caption, rows.attrs, say)
    unit = say("unit.present_trillions", year=rows.attrs["valued_at"])
    return Table(name, caption, table, unit, 0, view=view, origin=result.origin)


def _gap(
    name: str, rows: pd.DataFrame, say: Words, view: View, from_people: bool
) -> Iterator[Block]:
    year, display = (
        typical_cohort(rows["birth_year"]),
        Display.of("net_transfer_krw", say, rows.attrs),
    )
    [example] = rows[rows["birth_year"] == year].to_dict("records")
    figures = {str(name): value for name, value in example.items()}
    figures |= say.amounts(**{name: won for name, won in figures.items() if name.endswith("_krw")})
    synthetic = [say("text.synthetic")] * (rows["data_origin"].iloc[0] == "synthetic")
    lead = under_financing(say("text.gap", year=year), rows.attrs, say)
    steps = say.all_in("people_gap_step" if from_people else "gap_step", **figures)
    yield Text(lead, [*steps, *synthetic], view)
    columns = ("fund_net_transfer_krw", *STEPS, "lifetime_net_transfer_krw")
    headings = {column: say(f"gap.{column}") for column in columns}
    if from_people:
        # Whole lives have every benefit, and the next two steps are other ones.
        del headings["other_benefits_krw"]
        for step in ("early_deaths_krw", "short_careers_krw"):
            headings[step] = say(f"people_gap.{step}")
    values = rows.set_index("birth_year")[list(headings)] * display.scale
    table = values.rename(columns=headings)
    table = table.rename_axis(say("axis.birth_year")).reset_index()
    short = ((rows["birth_year"] % 10 == 0) | (rows["birth_year"] == year)).tolist()
    origin = rows["data_origin"].iloc[0]
    caption = under_financing(say("table.gap"), rows.attrs, say)
    yield Table(name, caption, table, display.unit, display.decimals, short, view, origin)
