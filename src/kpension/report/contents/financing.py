"""What a report says of who pays once the fund is empty."""

from collections.abc import Sequence

import pandas as pd

from kpension.report.document import Block, Heading, Table, Text
from kpension.report.financing import Closing
from kpension.report.words import Words
from kpension.scenario.description import financing_in_words
from kpension.scenario.financing import UNPAID
from kpension.scenario.keys import LATEST_YEAR


def burden_finding(closing: Closing, say: Words) -> str:
    """The most that closing this scenario's gap asks in any year."""
    rates, cuts = closing.rates, closing.cuts
    return say(
        f"burden.{closing.financed.financed_by}",
        scenario=closing.financed.title(say.lang),
        rate=100 * rates.max(),
        rate_year=rates.idxmax(),
        cut=100 * cuts.max(),
        cut_year=cuts.idxmax(),
    )


def closing_blocks(
    closings: Sequence[Closing], say: Words, origin: str, explain: bool
) -> list[Block]:
    """A table of the most that each case asks, after the cases themselves if it must `explain`."""
    way = closings[0].financed.financed_by
    cases = [say("closing.unpaid"), say(f"closing.{way}")]
    unpaid, closed = (financing_in_words(each, say.lang) for each in (UNPAID, way))
    depletion = say("measure.depletion_year")
    columns: dict[str, object] = {
        say("word.scenario"): [one.financed.title(say.lang) for one in closings],
        depletion: pd.array([one.depletion_year for one in closings], "Int64"),
        say("burden_column.gap", financing=unpaid): [100 * one.gaps.max() for one in closings],
        say("burden_column.rate", financing=closed): [100 * one.rates.max() for one in closings],
    }
    if way != "contributions":
        cuts = [100 * one.cuts.max() for one in closings]
        columns[say("burden_column.cut", financing=closed)] = cuts
    last_projected = min(one.unpaid.flows.years[-1] for one in closings)
    caption = say("table.burdens", projected=last_projected, last=LATEST_YEAR)
    table = Table("financing-burdens", caption, pd.DataFrame(columns), origin=origin)
    remarks = [Text(say("closing.against_cost_rate"))] if way == "contributions" else []
    lead = [Text(say("closing.lead"), cases)] if explain else []
    return [Heading(say("heading.financing")), *lead, table, *remarks]


def rates_by_year(closings: Sequence[Closing], say: Words) -> dict[str, pd.DataFrame]:
    """The contribution rate in both cases, and any cut in benefits, by the phrase of its title."""
    rates, cuts = {}, {}
    for closing in closings:
        scenario, years = closing.financed, closing.unpaid.flows.years
        unpaid, closed = (
            case_title(scenario.title(say.lang), way, say) for way in (UNPAID, scenario.financed_by)
        )
        rates[unpaid] = pd.Series(closing.unpaid.figures["contribution_rate"], years)
        rates[closed] = closing.rates.reindex(years)
        if scenario.financed_by != "contributions":
            cuts[closed] = closing.cuts.reindex(years)
    tables = {"rates": rates, "cuts": cuts}
    return {name: pd.DataFrame(columns) for name, columns in tables.items() if columns}


def case_title(title: str, way: str, say: Words) -> str:
    return say("word.financed", text=title, financing=financing_in_words(way, say.lang))
