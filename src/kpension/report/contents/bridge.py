"""The section on why our depletion year is not the government's."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from kpension.report.document import Section, Table, Text
from kpension.report.finances import Finances
from kpension.report.words import Words
from kpension.studies.bridge import Bridge, bridges


def bridge_section(finances: Finances, say: Words) -> Iterator[Section]:
    """There is none for a study's base, which has its own published year."""
    if not (crossings := bridges(finances.unpaid)):
        return
    latest = crossings[-1]
    about = {
        "year": latest.scenario.first_projected_year - 1,
        "projected": say.trillions(latest.projected_fund),
        "actual": say.trillions(latest.actual_fund),
    }
    steps = list(dict.fromkeys(step for crossing in crossings for step in crossing.steps))
    labels = [say(f"bridge_step.{step}", **about) for step in ["published", *steps]]
    columns = {say("bridge.step"): labels}
    for crossing in crossings:
        columns[crossing.scenario.title(say.lang)] = _years(crossing, steps, say)
    table = Table("bridge", say("bridge.table"), pd.DataFrame(columns), origin=finances.origin)

    fund_adds = latest.steps["actual_fund"] - latest.steps["actual_economy"]
    reasons = [say("bridge.fund", years=fund_adds, **about)]
    if "people" in latest.steps:
        gap = abs(latest.steps["people"] - latest.steps["actual_fund"])
        reasons.append(say("bridge.people", years=gap))
    law = say("bridge.after" if latest.scenario.law.amendments else "bridge.before")
    lead = say("bridge.lead", law=law, year=latest.published_year)
    blocks = (
        Text(f"{lead} {say('bridge.fractions')}"),
        table,
        Text(" ".join([*reasons, say("bridge.limits")])),
    )
    yield Section(say("heading.bridge"), blocks)


def _years(bridge: Bridge, steps: list[str], say: Words) -> list[str]:
    """Each step's depletion year, and how many years that step adds."""
    texts, earlier = [str(bridge.published_year)], np.nan
    for step in steps:
        time = bridge.steps.get(step, np.nan)
        if np.isnan(time):
            texts.append("")
        elif np.isinf(time):
            texts.append(say("bridge.not_reached"))
        else:
            shift = "" if np.isnan(earlier) else f" ({time - earlier:+z.1f})"
            texts.append(f"{int(time)}{shift}".replace("-", "\u2212"))
            earlier = time
    return texts
