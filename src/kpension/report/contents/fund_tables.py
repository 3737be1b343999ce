"""The tables of a scheme's finances."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from kpension.fund.calibrated import calibrated
from kpension.fund.models import is_from_people
from kpension.report.charts.finances import SHOWN
from kpension.report.contents import appendix
from kpension.report.contents.financing import rates_by_year
from kpension.report.contents.fund_findings import TURNING_YEARS, titles_of
from kpension.report.document import Block, Section, Switch, Table, Text, View, slug
from kpension.report.finances import Finances
from kpension.report.measures import Display, under_financing
from kpension.report.words import Words
from kpension.scenario.bases import load_base
from kpension.scenario.description import frame_attrs


def milestones_table(finances: Finances, say: Words) -> Table:
    rows = finances.milestones
    peak = Display.named("peak_fund_krw", say, {})
    prices = rows["peak_prices"].iloc[0]
    columns = {
        say("word.scenario"): titles_of(finances.scenarios, say),
        say("table.peak_fund", prices=say(f"table.peak_{prices}")): rows["peak_fund_krw"]
        * peak.scale,
        **{say(f"measure.{name}"): rows[name] for name in TURNING_YEARS},
    }
    caption = say("table.milestones", year=rows["last_year"].min())
    return Table("milestones", caption, pd.DataFrame(columns), decimals=0, origin=finances.origin)


def yearly_section(finances: Finances, say: Words) -> Section:
    """Every year's figures, by measure and by scenario."""
    model = str(finances.scenarios[0].fund.model)
    measures = {name: Display.named(name, say, {}) for name in SHOWN[model]}
    blocks: list[Block] = []
    for name, display in measures.items():
        view = {"measure": name}
        by_scenario = [result.yearly.set_index("year")[name] for result in finances.results]
        values = pd.concat(by_scenario, axis=1, keys=titles_of(finances.scenarios, say))
        caption = _caption(display.title, finances, say)
        blocks.append(Text(say(f"meaning.{name}"), view=view))
        blocks.append(_yearly(name, caption, values * display.scale, display, say, view))
    blocks += _flows(finances, say)
    percent = Display("", say("unit.percent"), 100, 1)
    for name, values in rates_by_year(finances.closings, say).items():
        caption = say(f"table.{name}")
        blocks.append(_yearly(f"financing-{name}", caption, 100 * values, percent, say, {}))
    switches = [
        Switch("measure", say("word.measure"), {name: d.title for name, d in measures.items()}),
        appendix.scenario_switch(finances.scenarios, say),
    ]
    return Section(say("heading.yearly"), blocks, switches, folded=True)


def calibrated_table(finances: Finances, say: Words) -> Table:
    def text(value: float | dict[str, float]) -> str:
        if isinstance(value, dict):
            return "; ".join(f"{year}: {number:,}" for year, number in value.items())
        return str(value)

    rows = []
    for base in dict.fromkeys(scenario.fund.inputs for scenario in finances.scenarios):
        numbers = calibrated(base).get("bands", {})
        # A fund that is summed from people has none of the multipliers.
        if not all(is_from_people(one) for one in finances.scenarios if one.fund.inputs == base):
            numbers = calibrated(base) | numbers
        fitted_to = load_base(base).title(say.lang)
        rows += [
            (fitted_to, say(f"calibrated.{name}"), text(number))
            for name, number in numbers.items()
            if name != "bands"
        ]
    columns = [say("word.fitted_to"), say("word.item"), say("word.value")]
    return Table("calibrated", say("table.calibrated"), pd.DataFrame(rows, columns=columns))


def _flows(finances: Finances, say: Words) -> Iterator[Table]:
    if finances.scenarios[0].fund.model == "civil_service":
        won = ["income_krw", "outgo_krw", "subsidy_krw", "government_burden_krw"]
    else:
        won = ["contributions_krw", "investment_krw", "benefits_krw", "fund_krw"]
    names = ("insured", "pensioners", *won, "basic_pension_krw")
    unit = Display("", say("unit.people_and_won"), 1, 1)
    for place, result in enumerate(finances.results):
        rows, scenario = result.yearly.set_index("year"), result.scenario
        shown = {name: Display.named(name, say, {}) for name in names if name in rows}
        values = pd.DataFrame({d.title: rows[name] * d.scale for name, d in shown.items()})
        caption = _caption(say("table.flows", scenario=scenario.title(say.lang)), finances, say)
        name, view = f"{slug(place, scenario.name)}-flows", {"scenario": str(place)}
        table = _yearly(name, caption, values, unit, say, view)
        decimals = {display.title: display.decimals for display in shown.values()}
        yield replace(table, decimals=decimals, origin=result.origin)


def _caption(title: str, finances: Finances, say: Words) -> str:
    """A projection follows the law, unless it says that it is financed."""
    if not finances.scenarios[0].financing:
        return title
    return under_financing(title, frame_attrs(finances.scenarios), say)


def _yearly(
    name: str, caption: str, values: pd.DataFrame, display: Display, say: Words, view: View
) -> Table:
    values = values.sort_index().dropna(how="all")
    years = values.index.to_numpy()
    short = ((years % 10 == 0) | (years == years[0]) | (years == years[-1])).tolist()
    rows = values.rename_axis(say("axis.year")).reset_index(allow_duplicates=True)
    return Table(name, caption, rows, display.unit, display.decimals, short, view)
