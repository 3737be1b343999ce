"""Cautions for scenarios that stand together but were written on different bases."""

import logging
import re
from collections.abc import Sequence
from dataclasses import replace

from kpension.files.messages import Message
from kpension.lifetime.comparable import are_comparable
from kpension.report.document import Document
from kpension.report.words import Words
from kpension.scenario.bases import load_base
from kpension.scenario.catalogue import reforms, root_of
from kpension.scenario.scenario import Scenario
from kpension.scenario.uses import built_in_base, changed_keys


def cautioned(document: Document, scenarios: Sequence[Scenario]) -> Document:
    return replace(document, cautions=cautions(scenarios, document.say))


def log_cautions(scenarios: Sequence[Scenario]) -> None:
    """Before the work, so that nobody waits for an answer to the wrong question."""
    in_english, in_korean = cautions(scenarios, Words("en")), cautions(scenarios, Words("ko"))
    for english, korean in zip(in_english, in_korean, strict=True):
        logging.getLogger("kpension").warning(Message(english, korean))


def cautions(scenarios: Sequence[Scenario], say: Words) -> list[str]:
    """One for each scenario whose difference from its baseline is not what its name says."""
    found = (_caution(one, _baseline_of(one, scenarios), say) for one in scenarios)
    return [caution for caution in found if caution]


def _baseline_of(scenario: Scenario, scenarios: Sequence[Scenario]) -> Scenario:
    """The models that value no careers have their own parts of a page, and their own baselines."""
    if scenario.values_careers:
        return next(one for one in scenarios if one.values_careers)
    return next(one for one in scenarios if one.fund.model == scenario.fund.model)


def _caution(scenario: Scenario, baseline: Scenario, say: Words) -> str:
    if scenario.base == baseline.base:
        return ""
    names = {
        "name": scenario.name,
        "base": built_in_base(scenario).name,
        "baseline": baseline.name,
        "wanted": built_in_base(baseline).name,
    }
    keys = changed_keys(scenario)
    sentences = [say("mixed.reform", **names)] if keys else []
    if not are_comparable(baseline, scenario):
        years = {"year": scenario.base_year, "baseline_year": baseline.base_year}
        sentences.append(say("mixed.money", **names, **years))
    if keys and (meant := _namesake(scenario, baseline.base)):
        sentences.append(say("mixed.meant", meant=meant))
    elif keys:
        start = baseline.first_projected_year
        sentences.append(say("mixed.rewrite", **names, keys=", ".join(keys), start=start))
        # A base without a fund is no baseline for the fund's page.
        if scenario.fund.model:
            sentences.append(say("mixed.reorder", **names))
    return " ".join(sentences)


def _namesake(reform: Scenario, base: str) -> str | None:
    """The built-in reform of `base` whose name differs only in its year, if there is one."""
    if reform.file:
        return None
    on_base = {
        _undated(content["name"]): name
        for name, content in reforms().items()
        if load_base(root_of(name)).base == base
    }
    parts = [_undated(part) for part in reform.name.split("+")]
    if not all(part in on_base for part in parts):
        return None
    return "+".join(on_base[part] for part in parts)


def _undated(name: str) -> str:
    return re.sub(r"_from_\d{4}$", "", name)
