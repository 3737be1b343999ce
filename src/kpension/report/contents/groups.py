"""Tables of one cohort's whole lives: benefits by kind, by sex and by type of membership."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from kpension.lifetime.measures import KINDS
from kpension.lifetime.simulation import Result
from kpension.report.analysis import Analysis
from kpension.report.document import Block, Table, Text, slug
from kpension.report.measures import Display, under_financing
from kpension.report.words import Words

_SHOWN = ("pv_contributions_krw", *KINDS, "net_transfer_krw", "pv_basic_pension_krw")


def kinds_table(analysis: Analysis, place: int, say: Words) -> Iterator[Block]:
    """There is none without whole lives, or if the example cohort has a blank quintile."""
    result, year = analysis.results[place], analysis.example_year
    if _has_groups(result, year):
        by_kind = _by_group(result, year, say)[list(_SHOWN)]
        by_kind.columns = [say(f"kind.{measure}") for measure in _SHOWN]
        title = say("table.kinds", scenario=result.scenario.title(say.lang), year=year)
        caption = under_financing(title, result.cells.attrs, say)
        yield _table(f"{slug(place, result.scenario.name)}-kinds", caption, by_kind, result, say)
        yield Text(say("text.groups"))


def group_tables(analysis: Analysis, say: Words) -> Iterator[Table]:
    """For the appendix: the other scenarios' tables by kind, and each one's two financings."""
    year = analysis.example_year
    for place, result in enumerate(analysis.results):
        name, view = result.scenario.name, {"scenario": str(place)}
        blocks = [] if place == analysis.featured else kinds_table(analysis, place, say)
        yield from (replace(block, view=view) for block in blocks if isinstance(block, Table))
        if _has_groups(result, year) and (both := _in_both_cases(analysis, name, say)) is not None:
            caption = say("table.groups", scenario=result.scenario.title(say.lang), year=year)
            table = _table(f"{slug(place, name)}-groups", caption, both, result, say)
            yield replace(table, view=view)


def _has_groups(result: Result, year: int) -> bool:
    is_whole = result.scenario.members.have_whole_lives
    return is_whole and _is_all_shown(_of_cohort(result.cells, year))


def _table(name: str, caption: str, values: pd.DataFrame, result: Result, say: Words) -> Table:
    display = Display.of("net_transfer_krw", say, result.cells.attrs)
    rows = (values * display.scale).rename_axis(say("word.group")).reset_index()
    return Table(name, caption, rows, display.unit, display.decimals)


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
