"""The section on one cohort's whole lives: benefits by kind, by sex and by type of membership."""

from collections.abc import Iterator

import pandas as pd

from kpension.lifetime.measures import KINDS
from kpension.lifetime.simulation import Result
from kpension.report.analysis import Analysis
from kpension.report.contents import appendix
from kpension.report.document import Block, Section, Table, Text, slug
from kpension.report.measures import Display, under_financing
from kpension.report.words import Words

_SHOWN = ("pv_contributions_krw", *KINDS, "net_transfer_krw", "pv_basic_pension_krw")


def groups_section(analysis: Analysis, say: Words) -> Iterator[Section]:
    """There is none without whole lives, or if the example cohort has a blank quintile."""
    year = analysis.example_year
    results = [
        result
        for result in analysis.results
        if result.scenario.members.have_whole_lives
        and _is_all_shown(_of_cohort(result.cells, year))
    ]
    if not results:
        return
    blocks: list[Block] = [Text(say("text.groups"))]
    for place, result in enumerate(results):
        scenario, view = result.scenario, {"scenario": str(place)}
        name, attrs = slug(place, scenario.name), result.cells.attrs
        display = Display.of("net_transfer_krw", say, attrs)
        about = {"scenario": scenario.title(say.lang), "year": year}
        by_kind = _by_group(result, year, say)[list(_SHOWN)]
        by_kind.columns = [say(f"kind.{measure}") for measure in _SHOWN]
        tables = {"kinds": (under_financing(say("table.kinds", **about), attrs, say), by_kind)}
        if (both := _in_both_cases(analysis, scenario.name, say)) is not None:
            tables["groups"] = say("table.groups", **about), both
        for ending, (caption, values) in tables.items():
            rows = (values * display.scale).rename_axis(say("word.group")).reset_index()
            blocks.append(
                Table(f"{name}-{ending}", caption, rows, display.unit, display.decimals, view=view)
            )
    switch = appendix.scenario_switch([result.scenario for result in results], say)
    yield Section(say("heading.groups", year=year), blocks, [switch])


def _in_both_cases(analysis: Analysis, name: str, say: Words) -> pd.DataFrame | None:
    columns = {}
    for case in analysis.cases:
        if result := case.result_of(name):
            heading = under_financing(say("measure.net_transfer_krw"), result.cells.attrs, say)
            columns[heading] = _by_group(result, analysis.example_year, say)["net_transfer_krw"]
    return pd.DataFrame(columns) if len(columns) > 1 else None


def _by_group(result: Result, year: int, say: Words) -> pd.DataFrame:
    """Everyone, and then each cut. One with a blank is left out, as the rest would give it away."""
    parts = [_of_cohort(result.cells_by(None), year).set_axis([say("word.everyone")])]
    for cut in ("sex", "member_type"):
        cells = result.cells_by(cut)
        rows = _of_cohort(cells, year)
        # Careers without types count as all of the first.
        is_known = cut == "sex" or cells[cut].nunique() > 1
        if is_known and _is_all_shown(rows):
            parts.append(rows.set_axis([say(f"group.{group}") for group in rows[cut]]))
    return pd.concat(parts)


def _is_all_shown(cells: pd.DataFrame) -> bool:
    return bool(len(cells) and cells["members"].notna().all())


def _of_cohort(cells: pd.DataFrame, year: int) -> pd.DataFrame:
    return cells[cells["birth_year"] == year]
