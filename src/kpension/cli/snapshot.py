"""kpension snapshot"""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import kpension as kp
from kpension.cli.options import (
    DEFAULT_SCENARIO,
    Computing,
    Lang,
    NoMembers,
    Out,
    People,
    Reading,
    reject_given,
)
from kpension.cli.outputs import claim_folder
from kpension.files.messages import message


def snapshot(
    *,
    scenarios: Annotated[
        list[str] | None,
        Argument(
            metavar="SCENARIO",
            help="Names of built-in scenarios, or scenario files. The first is the baseline. The "
            "default is current.",
        ),
    ] = None,
    year: Annotated[
        int, Option("--year", metavar="YEAR", help="The year to show, from 1988 to 2200.")
    ],
    people: People,
    reading: Reading,
    no_members: NoMembers = False,
    lang: Lang = "en",
    computing: Computing,
    out: Out = Path("output/snapshot"),
) -> None:
    """Show who pays and who draws in one year.

    Without --register or --careers, it takes the synthetic people who stand for all of Korea.
    Everyone alive is counted, so --extend-from and --min-years do not apply.
    """
    from kpension.cli.printing import print_ending, print_findings
    from kpension.files.arguments import accepted
    from kpension.fund.people.snapshots import SnapshotYear
    from kpension.lifetime.comparable import check_comparable
    from kpension.lifetime.scope import MinCellSize
    from kpension.report.contents.snapshot_findings import snapshot_findings
    from kpension.report.defaults import labelled_apart
    from kpension.report.folders import write_snapshot
    from kpension.report.mixed_bases import log_cautions
    from kpension.report.words import Words
    from kpension.scenario.loading import scenarios_together

    claim_folder(out, "snapshot")
    unused = {
        "--extend-from": people.extend_from is not None,
        "--min-years": people.min_years is not None,
    }
    reject_given(
        unused, message("a snapshot counts everyone who is alive, and has no use for this")
    )
    accepted("--year", year, SnapshotYear)
    accepted("--min-cell-size", people.min_cell_size, MinCellSize)
    loaded = scenarios_together(scenarios or [DEFAULT_SCENARIO])
    log_cautions(loaded)
    check_comparable(loaded)
    with computing.applied():
        snapshots = write_snapshot(
            out,
            people.load(reading, built_in=kp.korean_careers),
            labelled_apart(loaded),
            year=year,
            min_cell_size=people.min_cell_size,
            members=not no_members,
            say=Words(lang),
        )
    print_findings(snapshot_findings(snapshots, Words(lang)))
    print_ending(snapshots.provenance, out)
