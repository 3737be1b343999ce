"""The section on the pensions of those over 64."""

from collections.abc import Iterator

import pandas as pd

from kpension.report.analysis import Analysis
from kpension.report.contents import appendix
from kpension.report.document import Block, Section, Table, Text, slug
from kpension.report.measures import under_financing
from kpension.report.words import Words, phrases


def adequacy_section(analysis: Analysis, say: Words) -> Iterator[Section]:
    """If it was asked for. It shows both sexes together, and the tidy table has each."""
    if not analysis.adequacy:
        return
    scenarios = [result.scenario for result in analysis.results]
    basis = analysis.adequacy[0].attrs
    line = say("text.line", line=say.won(basis["line_krw"]), year=basis["base_year"])
    blocks: list[Block] = [Text(say("text.adequacy")), Text(line)]
    for place, (scenario, rows) in enumerate(zip(scenarios, analysis.adequacy, strict=True)):
        title = say("table.adequacy", scenario=scenario.title(say.lang))
        caption = under_financing(title, rows.attrs, say)
        everyone = rows[rows["sex"] == "all"].reset_index(drop=True)
        shown = (name for name in everyone if f"adequacy.{name}" in phrases())
        columns = {say(f"adequacy.{name}"): 100 * everyone[name] for name in shown}
        values = pd.DataFrame({say("axis.year"): everyone["year"], **columns})
        name, view = f"{slug(place, scenario.name)}-adequacy", {"scenario": str(place)}
        blocks.append(Table(name, caption, values, say("unit.percent"), view=view))
    yield Section(say("heading.adequacy"), blocks, [appendix.scenario_switch(scenarios, say)])
