"""What a report says of a scheme's finances, alone or beside lifetime values."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from kpension.experiments.stochastic import HISTORY, FundPaths
from kpension.fund.calibrated import calibrated
from kpension.fund.models import honoured_keys
from kpension.fund.projection import ORIGIN, FundResult
from kpension.report.charts import finances as charts
from kpension.report.contents import appendix
from kpension.report.contents.accounts import accounts_section
from kpension.report.contents.civil_service import lifetime_section, subsidy_findings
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
from kpension.report.measures import Display
from kpension.report.words import Words

_DATES = ("peak_year", "first_deficit_year", "depletion_year")
_MOST_FINDINGS = 7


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
    title, findings = say(f"model.{baseline.fund.model}"), list(fund_findings(finances, say))
    return Document(title, say, ORIGIN, say("text.approximation"), findings, sections)


def fund_findings(finances: Finances, say: Words) -> Iterator[str]:
    results = finances.results[:_MOST_FINDINGS]
    if results[0].scenario.fund.model == "civil_service":
        yield from subsidy_findings(results, say)
        return
    yield from (_depletion(result, results[0], say) for result in results)
    for paths in finances.paths[:_MOST_FINDINGS]:
        title, spread = paths.central.scenario.title(say.lang), _spread(paths, say)
        yield say("finding.paths", scenario=title, paths=len(paths.funds), **spread)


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
        blocks += [_yearly(name, display.title, values, display, say, view)] * (not brief)
    options = {name: display.title for name, display in measures.items()}
    switches = [] if brief else [Switch("measure", say("word.measure"), options)]
    yield Section(say(f"heading.{model}"), blocks, switches)
    if not brief:
        yield _flows(finances, say)
    if finances.paths:
        yield _uncertainty(finances, say)
    if finances.gaps:
        yield accounts_section(finances, say)
    if finances.civil_lifetimes is not None:
        yield lifetime_section(finances.civil_lifetimes, say)


def fund_limits(finances: Finances, say: Words) -> Iterator[Block]:
    if finances.notices:
        yield Text(say("text.fund_notices"), finances.notices)
    for model in finances.by_model():
        yield Text(say("text.fund_limits"), say.all_in(f"{model}_limit"))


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
    return Table("milestones", caption, pd.DataFrame(columns), decimals=0, origin=ORIGIN)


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
    return Table(name, caption, rows, display.unit, display.decimals, short, view, ORIGIN)


def _flows(finances: Finances, say: Words) -> Section:
    civil = finances.scenarios[0].fund.model == "civil_service"
    won = (
        ("income", "outgo", "subsidy", "government_burden")
        if civil
        else ("contributions", "investment", "benefits", "fund")
    )
    names = ("insured", "pensioners", *(f"{name}_krw" for name in won))
    shown, tables = {name: Display.named(name, say, {}) for name in names}, []
    unit = Display("", say("unit.people_and_won"), 1, 1)
    for at, result in enumerate(finances.results):
        rows, scenario = result.yearly.set_index("year"), result.scenario
        values = pd.DataFrame({one.title: rows[name] * one.scale for name, one in shown.items()})
        caption = say("table.flows", scenario=scenario.title(say.lang))
        table = _yearly(
            f"{slug(at, scenario.name)}-flows", caption, values, unit, say, {"scenario": str(at)}
        )
        tables.append(replace(table, decimals={one.title: one.decimals for one in shown.values()}))
    return Section(
        say("heading.flows"), tables, [appendix.scenario_switch(finances.scenarios, say)]
    )


def _spread(paths: FundPaths, say: Words) -> dict[str, str]:
    later = say("word.after", year=paths.central.flows.years[-1])
    years = {
        n: paths.depletion_quantile(q) for n, q in (("low", 0.1), ("median", 0.5), ("high", 0.9))
    }
    return {name: say("word.in_year", year=year) if year else later for name, year in years.items()}


def _uncertainty(finances: Finances, say: Words) -> Section:
    settings = finances.paths[0].settings
    spreads = {name: 100 * settings[name] for name in ("return_sd", "wage_sd")}
    text = say("text.paths", first=HISTORY[0], last=HISTORY[-1], seed=settings["seed"], **spreads)
    blocks: list[Block] = [Text(text)]
    for at, paths in enumerate(finances.paths):
        name, draw = (
            slug(at, paths.central.scenario.name),
            partial(charts.fund_paths, paths, lang=say.lang),
        )
        blocks.append(Chart(f"{name}-paths", draw, {"scenario": str(at)}))
    return Section(
        say("heading.paths"), blocks, [appendix.scenario_switch(finances.scenarios, say)]
    )


def _calibrated(finances: Finances, say: Words) -> Table:
    def text(value: float | dict[str, float]) -> str:
        if isinstance(value, dict):
            return "; ".join(f"{year}: {number:,}" for year, number in value.items())
        return str(value)

    rows = []
    for base in dict.fromkeys(scenario.fund.inputs for scenario in finances.scenarios):
        numbers = calibrated(base) | calibrated(base).get("bands", {})
        rows += [(base, say(f"calibrated.{n}"), text(numbers[n])) for n in numbers if n != "bands"]
    columns = [say("word.fitted_to"), say("word.item"), say("word.value")]
    return Table("calibrated", say("table.calibrated"), pd.DataFrame(rows, columns=columns))
