"""What a report says of the fund's random paths, and of where their range comes from."""

import pandas as pd

from kpension.experiments.stochastic import FundPaths
from kpension.experiments.stochastic.volatility import HISTORY
from kpension.report.charts import finances as charts
from kpension.report.contents import appendix
from kpension.report.document import Block, Chart, Section, Table, Text, View, slug
from kpension.report.finances import Finances
from kpension.report.words import Words, capitalised

_SPREAD = {"low": 0.1, "median": 0.5, "high": 0.9}


def uncertainty_section(finances: Finances, say: Words) -> Section:
    """The fan of the only reform, or else of the baseline, and every scenario's sources."""
    featured = finances.paths[finances.featured]
    name = f"{slug(finances.featured, featured.central.scenario.name)}-paths"
    headline = capitalised(_range(featured, say))
    chart = Chart(name, headline, charts.fund_paths(featured, lang=say.lang))
    findings = [range_finding(paths, say) for paths in finances.paths]
    settings = featured.settings
    spreads = {name: 100 * settings[name] for name in ("return_sd", "wage_sd", "price_sd")}
    method = say("text.paths", first=HISTORY[0], last=HISTORY[-1], seed=settings["seed"], **spreads)

    blocks: list[Block] = [chart, Text("", findings)]
    for place, paths in enumerate(finances.paths):
        name, view = slug(place, paths.central.scenario.name), {"scenario": str(place)}
        blocks.append(_sources(f"{name}-sources", paths, say, view))
        blocks.append(Text(_how_measured(paths, say), view=view))
    switch = appendix.scenario_switch(finances.scenarios, say)
    return Section(say("heading.paths"), [*blocks, Text(method)], [switch])


def _range(paths: FundPaths, say: Words) -> str:
    """Of the depletion year in the middle 80% of paths. Some may outlast the projection."""
    years = {name: paths.depletion_quantile(share) for name, share in _SPREAD.items()}
    reached = [name for name, year in years.items() if year]
    phrase = f"paths.to_{reached[-1]}" if reached else "paths.none"
    return say(phrase, last=paths.central.flows.years[-1], **years)


def range_finding(paths: FundPaths, say: Words) -> str:
    """With its largest source."""
    finding = f"{paths.central.scenario.title(say.lang)}: {_range(paths, say)}."
    shares = paths.sources.set_index("source")["share_of_range"].dropna()
    if shares.empty:
        return finding
    source = say(f"source.{shares.idxmax()}").lower()
    return f"{finding} {say('sources.largest', source=source, share=100 * shares.max())}"


def _sources(name: str, paths: FundPaths, say: Words, view: View) -> Table:
    rows, central = paths.sources, paths.central
    year = central.flows.years[-1]
    shown = pd.DataFrame(
        {
            "source": [say(f"source.{source}") for source in rows["source"]],
            **{column: rows[column] for column in rows.filter(like="depletion_year")},
            "share_lasting": 100 * rows["share_lasting"],
            "range_years": rows["range_years"],
            "share_of_range": 100 * rows["share_of_range"],
        }
    )
    shown = shown.rename(columns=lambda column: say(f"sources.{column}", year=year))
    caption = say("sources.table", scenario=central.scenario.title(say.lang), year=year)
    return Table(name, caption, shown, view=view, origin=central.origin)


def _how_measured(paths: FundPaths, say: Words) -> str:
    """It says so wherever paths that outlast the projection limit what can be told."""
    lower, upper = paths.sources[["range_from", "range_to"]].iloc[0]
    year = paths.central.flows.years[-1]
    if pd.isna(upper):
        return say("sources.unknown", year=year)
    method = say("sources.method", lower=100 * lower, upper=100 * upper)
    return method if upper == _SPREAD["high"] else f"{method} {say('sources.cut_short', year=year)}"
