"""All that the report of a snapshot computes, before it is put into words."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import pandas as pd
import pyarrow as pa

from kpension.benefits.whole.society import family_notices
from kpension.fund.people.snapshots import snapshot, snapshot_notices
from kpension.panel.careers import Careers
from kpension.panel.provenance import Provenance
from kpension.report.notices import not_logging
from kpension.report.snapshot_summary import Money, Summary, summarise
from kpension.scenario.scenario import Scenario


@dataclass(frozen=True)
class Snapshots:
    """One year under each scenario. The first is the baseline."""

    summaries: Sequence[Summary]
    provenance: Provenance
    all_of_korea: bool
    min_cell_size: int

    @property
    def baseline(self) -> Summary:
        return self.summaries[0]

    @property
    def scenarios(self) -> list[Scenario]:
        return [summary.scenario for summary in self.summaries]

    @property
    def has_blanks(self) -> bool:
        tallies = (tally for summary in self.summaries for tally in summary.tallies.values())
        return any(tally.people.isna().to_numpy().any() for tally in tallies)

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        """The tidy tables, by the names of their files."""
        rows = pd.concat((summary.rows() for summary in self.summaries), ignore_index=True)
        return {"summary": rows.assign(data_origin=self.provenance.origin)}


def take_snapshots(
    careers: Careers,
    scenarios: Sequence[Scenario],
    year: int,
    min_cell_size: int,
    keep: Callable[[pa.Table], None] | None,
) -> Snapshots:
    """Each scenario's rows go to `keep`, so that only one's are in memory at a time."""
    pension_bands = Money.of(scenarios[0], year).pension_bands
    notices = list(snapshot_notices(careers))
    assumed_families = any(family_notices(careers))
    summaries = []
    for scenario in scenarios:
        # Every snapshot logs the same notices, and once is enough.
        with not_logging(notices):
            rows = snapshot(careers, scenario, year)
        summaries.append(summarise(rows, scenario, pension_bands, min_cell_size, assumed_families))
        if keep:
            keep(pa.Table.from_pandas(rows, preserve_index=False))
    provenance = careers.provenance.noting(*notices)
    return Snapshots(summaries, provenance, careers.all_of_korea, min_cell_size)
