"""The sections that end a report: its scenarios, its assumptions, and its data and limits."""

from collections.abc import Sequence

import pandas as pd

from kpension.files.messages import translated
from kpension.fund.models import relevant_keys
from kpension.panel.dynamic.careers import dynamic_seed
from kpension.panel.provenance import KOREA_SOURCE, Provenance
from kpension.report.document import Block, Section, Switch, Table, Text
from kpension.report.words import Words
from kpension.scenario.description import in_words
from kpension.scenario.financing import UNPAID
from kpension.scenario.keys import KEYS
from kpension.scenario.longevity import UNCHANGED
from kpension.scenario.members import ZERO
from kpension.scenario.scenario import Scenario


def scenario_section(
    scenarios: Sequence[Scenario], say: Words, assumptions: Sequence[Block] = ()
) -> Section:
    baseline, *reforms = scenarios
    blocks: list[Block] = [Text(say("text.baseline", scenario=_named(baseline, say)))]
    for reform in reforms:
        # The built-in descriptions are in English, and say no more than the changes do.
        own = [reform.description] if reform.file and reform.description else []
        changes = reform.describe(baseline, lang=say.lang).splitlines() or [say("text.no_change")]
        blocks.append(Text(_named(reform, say), [*own, *changes]))
    if not assumptions:
        return Section(say("heading.scenarios"), blocks)
    source = [Text(say("text.fifth_valuation"))] * (baseline.fund.inputs == "valuation2023")
    return Section(say("heading.assumptions"), [*blocks, *assumptions, *source])


def notices(lead: str, texts: Sequence[str], say: Words) -> Text:
    return Text(lead, list(dict.fromkeys(translated(text, say.lang) for text in texts)))


def scenario_switch(scenarios: Sequence[Scenario], say: Words) -> Switch:
    titles = {str(place): scenario.title(say.lang) for place, scenario in enumerate(scenarios)}
    return Switch("scenario", say("word.scenario"), titles, chosen="1")


def assumptions_table(scenario: Scenario, say: Words, keys: Sequence[str] = ()) -> Table:
    """By default, of all the keys that bear on this scenario."""
    keys = keys or relevant_keys(scenario)
    rows = [
        (key.label(say.lang), in_words(scenario, name, say.lang, assumed_from(scenario, name)))
        for name, key in KEYS.items()
        if name in keys and _in_use(scenario, name)
    ]
    columns = [say("word.item"), say("word.value")]
    caption = say("table.assumptions", scenario=scenario.title(say.lang))
    return Table("assumptions", caption, pd.DataFrame(rows, columns=columns))


def data_section(
    provenance: Provenance, say: Words, more: Sequence[Block] = (), own_limits: Sequence[str] = ()
) -> Section:
    """`own_limits` take the place of those of lifetime values from 60."""
    if provenance.seed is None:
        origin = say("text.from_file", source=translated(provenance.source, say.lang))
    elif provenance.source == KOREA_SOURCE:
        origin = say("text.from_korea", seed=provenance.seed)
    else:
        origin = say("text.from_seed", seed=provenance.seed)
    if (seed := dynamic_seed(provenance)) is not None:
        origin += " " + say("text.dynamic", seed=str(seed))
    blocks: list[Block] = [Text(origin), *more]
    if provenance.set_aside:
        rows = [
            (translated(entry.reason, say.lang), float(entry.number), say(f"counted.{entry.unit}"))
            for entry in provenance.set_aside
        ]
        columns = [say("word.reason"), say("word.number"), say("word.counted")]
        blocks.append(
            Table(
                "set_aside", say("table.set_aside"), pd.DataFrame(rows, columns=columns), decimals=0
            )
        )
    if provenance.notices:
        blocks.append(notices(say("text.notices"), provenance.notices, say))
    limits = own_limits or lifetime_limits(provenance, say, ["from_60"], [UNPAID])
    return Section(say("heading.data"), [*blocks, Text(say("text.limits"), limits)])


def lifetime_limits(
    provenance: Provenance, say: Words, lives: Sequence[str], ways: Sequence[str]
) -> list[str]:
    """For these kinds of lives, and these ways of closing a fund's gap."""
    limits = [limit for kind in lives for limit in say.all_in(f"{kind}_limit")]
    if dynamic_seed(provenance) is not None:
        limits.append(say("text.dynamic_limit"))
    elif provenance.source != KOREA_SOURCE:
        limits.append(say("limit.fitted"))
    limits.append(say("limit.behaviour"))
    limits += [say("limit.unpaid" if way == UNPAID else "limit.financed") for way in ways]
    return limits + say.all_in("synthetic_limit") * provenance.synthetic


def warning(provenance: Provenance, say: Words) -> str:
    return say("text.synthetic") if provenance.synthetic else ""


def assumed_from(scenario: Scenario, name: str) -> int:
    """The economy's past is actual, and no assumption."""
    assumed = KEYS[name].table in ("economy", "fund") and name != "discount_rate"
    return scenario.first_projected_year * assumed


def _in_use(scenario: Scenario, name: str) -> bool:
    if name == "adjustment_floor":
        return bool(scenario.law.adjustment_start)
    always = name in ("income_gradient", "earnings_weight") or name.startswith("reform_")
    return always or scenario.setting(name) not in (None, False, ZERO, UNCHANGED)


def _named(scenario: Scenario, say: Words) -> str:
    """With the name that a command takes."""
    title = scenario.title(say.lang)
    has_name = title == scenario.name or title.endswith(f"[{scenario.name}]")
    return title if has_name else f"{title} ({scenario.name})"
