"""What a report says of who pays once the fund is empty."""

from collections.abc import Iterator, Sequence

import pandas as pd

from kpension.report.document import Block, Table, Text
from kpension.report.financing import Closing
from kpension.report.words import Words
from kpension.scenario.description import financing_in_words
from kpension.scenario.financing import UNPAID
from kpension.scenario.keys import LATEST_YEAR

_MOST_NAMED = 7


def closing_findings(closings: Sequence[Closing], say: Words) -> Iterator[str]:
    """What the two cases are, and then what each asks of every scenario whose fund runs out."""
    if not closings:
        return
    way = closings[0].financed.financed_by
    yield " ".join([say("closing.two_cases"), say("closing.unpaid"), say(f"closing.{way}")])
    for closing in [one for one in closings if one.depletion_year][:_MOST_NAMED]:
        rates, cuts, gaps = closing.rates, closing.cuts, closing.gaps
        burden = say(
            f"burden.{way}",
            rate=100 * rates.max(),
            rate_year=rates.idxmax(),
            cut=100 * cuts.max(),
            cut_year=cuts.idxmax(),
        )
        if gaps.max() > 0:
            unpaid = say("burden.unpaid", gap=100 * gaps.max(), year=gaps.idxmax())
        else:
            unpaid = say("burden.unpaid_later", year=closing.depletion_year)
        yield f"{closing.financed.title(say.lang)}: {unpaid} {burden}"


def closing_blocks(closings: Sequence[Closing], say: Words, origin: str) -> list[Block]:
    """What each case is, and a table of the most that it asks."""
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
    return [Text(say("closing.lead"), cases), table]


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
