"""What a report says of a scheme's finances, alone or beside lifetime values."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from kpension.fund.calibrated import calibrated
from kpension.fund.models import honoured_keys, is_from_people
from kpension.fund.projection import FundResult
from kpension.report.charts import finances as charts
from kpension.report.contents import appendix
from kpension.report.contents.accounts import accounts_section
from kpension.report.contents.budget import budget_sections, indicator_findings
from kpension.report.contents.civil_service import lifetime_section, subsidy_findings
from kpension.report.contents.financing import closing_blocks, closing_findings, rates_by_year
from kpension.report.contents.uncertainty import path_findings, uncertainty_section
from kpension.report.document import (
    Block,
    Chart,
    Document,
    Section,
    Switch,
    Table,
    Text,
    joined,
    slug,
)
from kpension.report.finances import Finances
from kpension.report.measures import Display, under_financing
from kpension.report.words import Words
from kpension.scenario.description import frame_attrs

_DATES = ("peak_year", "first_deficit_year", "depletion_year")
_MOST_FINDINGS = 7
_BASIC = "basic_pension_krw"


def fund_document(finances: Finances, say: Words, title: str = "") -> Document:
    documents = {model: _document(its, say) for model, its in finances.by_model().items()}
    return joined(documents, title, say("heading.finances"))


def _document(finances: Finances, say: Words) -> Document:
    baseline = finances.scenarios[0]
    assumptions = appendix.assumptions_table(baseline, say, honoured_keys(baseline))
    sections = [
        *fund_sections(finances, say),
        appendix.scenario_section(finances.scenarios, say),
        Section(say("heading.assumptions"), [assumptions, _calibrated(finances, say)]),
        Section(say("heading.data"), list(fund_limits(finances, say))),
    ]
    title, findings = say(f"model.{baseline.fund.model}"), fund_page_findings(finances, say)
    warning = fund_warning(finances, say, "text.approximation")
    return Document(title, say, finances.origin, warning, findings, sections)


def fund_warning(finances: Finances, say: Words, approximation: str) -> str:
    """What the projections are. `approximation` is the phrase for those not summed from people."""
    phrases = (
        "text.summed" if is_from_people(one) else approximation for one in finances.scenarios
    )
    return " ".join(map(say, dict.fromkeys(phrases)))


def fund_page_findings(finances: Finances, say: Words) -> list[str]:
    """Those of the fund, and what the Basic Pension costs beside it."""
    findings = list(fund_findings(finances, say))
    for result in [one for one in finances.results if _BASIC in one.figures][:1]:
        years, cost = result.flows.years, result.figures[_BASIC]
        shares = 100 * cost / result.figures["gdp_krw"]
        first = {"first": years[0], "cost": say.trillions(cost[0]), "first_share": shares[0]}
        last = {"last": years[-1], "last_share": shares[-1]}
        peak = {"peak_year": years[shares.argmax()], "peak_share": shares.max()}
        title = result.scenario.title(say.lang)
        findings.append(say("finding.basic_pension", scenario=title, **first, **last, **peak))
    return findings


def fund_findings(finances: Finances, say: Words) -> Iterator[str]:
    results = finances.results[:_MOST_FINDINGS]
    if results[0].scenario.fund.model == "civil_service":
        yield from subsidy_findings(results, say)
        return
    baseline, *reforms = (_depletion(result, results[0], say) for result in results)
    yield f"{baseline} {_starting_point(results[0], say)}".strip()
    yield from reforms
    for paths in finances.paths[:_MOST_FINDINGS]:
        yield path_findings(paths, say)
    yield from closing_findings(finances.closings, say)
    yield from indicator_findings(finances, say)


def fund_sections(finances: Finances, say: Words, brief: bool = False) -> Iterator[Section]:
    """A `brief` one shows only the main measure."""
    model, results = str(finances.scenarios[0].fund.model), finances.results
    measures = {
        name: Display.named(name, say, {}) for name in charts.SHOWN[model][: 1 if brief else None]
    }
    blocks: list[Block] = [] if model == "civil_service" else [_milestones(finances, say)]
    for name, display in measures.items():
        view, draw = {"measure": name}, partial(charts.fund, *results, measure=name, lang=say.lang)
        values = pd.concat(
            [result.yearly.set_index("year")[name] * display.scale for result in results],
            axis=1,
            keys=_titles(finances, say),
        )
        blocks += [Text(say(f"meaning.{name}"), view=view)] * (not brief)
        blocks += [Chart(name, draw, {} if brief else view)]
        if not brief:
            caption = _caption(display.title, finances, say)
            blocks.append(_yearly(name, caption, values, display, say, view))
    options = {name: display.title for name, display in measures.items()}
    switches = [] if brief else [Switch("measure", say("word.measure"), options)]
    yield Section(say(f"heading.{model}"), blocks, switches)
    yield from budget_sections(finances, say)
    if finances.closings and not brief:
        yield _financing(finances, say)
    if not brief:
        yield _flows(finances, say)
    if finances.paths:
        yield uncertainty_section(finances, say)
    if finances.gaps:
        yield accounts_section(finances, say)
    if finances.civil_lifetimes is not None:
        yield lifetime_section(finances.civil_lifetimes, say)


def fund_limits(finances: Finances, say: Words) -> Iterator[Block]:
    if finances.notices:
        yield Text(say("text.fund_notices"), finances.notices)
    limits: list[str] = []
    for scenario in finances.scenarios:
        model = "people" if is_from_people(scenario) else scenario.fund.model
        limits += say.all_in(f"{model}_limit")
        if scenario.fund.model == "national":
            limits.append(say("spent.financed" if scenario.financing else "spent.unpaid"))
    if limits:
        yield Text(say("text.fund_limits"), list(dict.fromkeys(limits)))


def _financing(finances: Finances, say: Words) -> Section:
    blocks = closing_blocks(finances.closings, say, finances.origin)
    percent = Display("", say("unit.percent"), 100, 1)
    for name, values in rates_by_year(finances.closings, say).items():
        caption = say(f"table.{name}")
        blocks.append(_yearly(f"financing-{name}", caption, 100 * values, percent, say, {}))
    return Section(say("heading.financing"), blocks)


def _caption(title: str, finances: Finances, say: Words) -> str:
    """A projection follows the law, unless it says that it is financed."""
    if not finances.scenarios[0].financing:
        return title
    return under_financing(title, frame_attrs(finances.scenarios), say)


def _depletion(result: FundResult, baseline: FundResult, say: Words) -> str:
    points, title = result.turning_points, result.scenario.title(say.lang)
    end, usual = points["depletion_year"], baseline.turning_points["depletion_year"]
    if np.isnan(end):
        return say("finding.lasts", scenario=title, year=points["last_year"])
    if result is baseline and not np.isnan(points["peak_year"]):
        prices = "" if result.flows.deflator is None else say("finding.at_2000_prices")
        dates = {name: points[name] for name in _DATES}
        peak = say.trillions(points["peak_fund_krw"]) + prices
        return say("finding.depletion", scenario=title, peak=peak, **dates)
    apart = result.flows.years[0] != baseline.flows.years[0]
    if result is baseline or apart or np.isnan(usual):
        return say("finding.runs_out", scenario=title, year=end)
    way = "later" if end > usual else "sooner" if end < usual else "as_before"
    years = say("word.one_year" if abs(end - usual) == 1 else "word.years", count=abs(end - usual))
    return say(f"finding.{way}", scenario=title, year=end, years=years)


def _starting_point(result: FundResult, say: Words) -> str:
    """These two explain most of any difference from an official depletion year."""
    scenario, years = result.scenario, result.flows.years
    returns = scenario.economy.fund_return
    if scenario.fund.model != "national" or returns is None:
        return ""
    mean_return = 100 * returns.at(years).mean()
    fund = say.trillions(scenario.fund.opening_fund)
    return say("finding.starting_point", fund=fund, year=years[0] - 1, rate=mean_return)


def _titles(finances: Finances, say: Words) -> list[str]:
    titles = [scenario.title(say.lang) for scenario in finances.scenarios]
    return titles if len(set(titles)) == len(titles) else [s.name for s in finances.scenarios]


def _milestones(finances: Finances, say: Words) -> Table:
    rows = finances.milestones
    peak = Display.named("peak_fund_krw", say, {})
    columns = {
        say("word.scenario"): _titles(finances, say),
        peak.caption: rows["peak_fund_krw"] * peak.scale,
        **{say(f"measure.{name}"): rows[name] for name in _DATES},
    }
    caption = say("table.milestones", year=rows["last_year"].min())
    return Table("milestones", caption, pd.DataFrame(columns), decimals=0, origin=finances.origin)


def _yearly(
    name: str,
    caption: str,
    values: pd.DataFrame,
    display: Display,
    say: Words,
    view: dict[str, str],
) -> Table:
    values = values.sort_index().dropna(how="all")
    years = values.index.to_numpy()
    short = ((years % 10 == 0) | (years == years[0]) | (years == years[-1])).tolist()
    rows = values.rename_axis(say("axis.year")).reset_index(allow_duplicates=True)
    return Table(name, caption, rows, display.unit, display.decimals, short, view)


def _flows(finances: Finances, say: Words) -> Section:
    civil = finances.scenarios[0].fund.model == "civil_service"
    won = (
        ("income", "outgo", "subsidy", "government_burden")
        if civil
        else ("contributions", "investment", "benefits", "fund")
    )
    names = ("insured", "pensioners", *(f"{name}_krw" for name in won))
    unit, tables = Display("", say("unit.people_and_won"), 1, 1), []
    for at, result in enumerate(finances.results):
        rows, scenario = result.yearly.set_index("year"), result.scenario
        shown = {name: Display.named(name, say, {}) for name in (*names, _BASIC) if name in rows}
        values = pd.DataFrame({one.title: rows[name] * one.scale for name, one in shown.items()})
        caption = _caption(say("table.flows", scenario=scenario.title(say.lang)), finances, say)
        table = _yearly(
            f"{slug(at, scenario.name)}-flows", caption, values, unit, say, {"scenario": str(at)}
        )
        decimals = {one.title: one.decimals for one in shown.values()}
        tables.append(replace(table, decimals=decimals, origin=result.origin))
    return Section(
        say("heading.flows"), tables, [appendix.scenario_switch(finances.scenarios, say)]
    )


def _calibrated(finances: Finances, say: Words) -> Table:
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
        rows += [(base, say(f"calibrated.{n}"), text(numbers[n])) for n in numbers if n != "bands"]
    columns = [say("word.fitted_to"), say("word.item"), say("word.value")]
    return Table("calibrated", say("table.calibrated"), pd.DataFrame(rows, columns=columns))
