"""What a command or a definition makes of its scenarios where the user has not said."""

from collections.abc import Sequence
from dataclasses import replace

from kpension.report.words import phrases
from kpension.scenario.bases import load_base
from kpension.scenario.languages import LANGUAGES, Bilingual
from kpension.scenario.scenario import Scenario

_BEFORE_AND_AFTER = (
    ("korea2024", "korea2026"),
    ("law2024", "law2026"),
    ("valuation2023", "valuation2023_reformed"),
)


def takes_koreas_people(scenario: Scenario) -> bool:
    """Whether its base values whole lives. The other bases take the study's sample."""
    return scenario.values_careers and load_base(scenario.base).members.have_whole_lives


def are_before_and_after(scenarios: Sequence[Scenario]) -> bool:
    """Whether they are two built-in bases that differ only in the reform of 2025."""
    is_pair = tuple(scenario.base for scenario in scenarios) in _BEFORE_AND_AFTER
    return is_pair and not any(scenario.parent for scenario in scenarios)


def labelled_apart(scenarios: Sequence[Scenario]) -> list[Scenario]:
    """So that a reader can tell them apart. Those that share a label get their names after it."""
    if are_before_and_after(scenarios):
        labels = (Bilingual(*phrases()[f"word.{side}_reform"]) for side in ("before", "after"))
        return [replace(s, label=label) for s, label in zip(scenarios, labels, strict=True)]

    def is_shared(scenario: Scenario) -> bool:
        others = [other for other in scenarios if other is not scenario]
        return any(one.title(lang) == scenario.title(lang) for one in others for lang in LANGUAGES)

    def with_name(scenario: Scenario) -> Scenario:
        labels = (f"{scenario.title(lang)} [{scenario.name}]" for lang in LANGUAGES)
        return replace(scenario, label=Bilingual(*labels))

    return [with_name(one) if one.label and is_shared(one) else one for one in scenarios]
