"""What the page of a snapshot says of its people, its money and its limits."""

from dataclasses import asdict

from kpension.panel.dynamic.careers import dynamic_seed
from kpension.population.korea.inputs import inputs_with
from kpension.report.contents import appendix
from kpension.report.document import Section, Text
from kpension.report.snapshot_units import won_text
from kpension.report.snapshots import Snapshots
from kpension.report.words import Words

_LAST_PUBLISHED_YEAR = max(inputs_with({}).members.thousands["all"])


def warning(snapshots: Snapshots, say: Words) -> str:
    """What must be read before any figure."""
    applies = {
        "synthetic": snapshots.provenance.synthetic,
        "not_korea": not snapshots.all_of_korea,
        "projected": snapshots.all_of_korea
        and snapshots.baseline.money.year > _LAST_PUBLISHED_YEAR,
    }
    return " ".join(say(f"snapshot_text.{name}") for name in applies if applies[name])


def data_and_limits(snapshots: Snapshots, say: Words) -> Section:
    money = snapshots.baseline.money
    if snapshots.all_of_korea:
        basis = say("snapshot_text.published_years", last=_LAST_PUBLISHED_YEAR)
    else:
        basis = say("snapshot_text.own_careers")
    measures = [
        say("snapshot_text.timing"),
        say("snapshot_text.a_value", year=money.year, a_value=won_text(money.a_value, say)),
    ]
    if not money.is_base_year:
        measures.append(say("snapshot_text.prices", **asdict(money)))
    blocks = [Text(basis), Text(" ".join(measures))]
    limits = say.all_in("snapshot_limit")
    if dynamic_seed(snapshots.provenance) is not None:
        limits.append(say("text.dynamic_limit"))
    if snapshots.has_blanks:
        limits.append(say("snapshot_text.blanks"))
    return appendix.data_section(snapshots.provenance, say, blocks, limits)
