"""What a command or a definition makes of its scenarios where the user has not said."""

from collections.abc import Sequence
from dataclasses import replace

from kpension.scenario.bases import load_base
from kpension.scenario.languages import LANGUAGES, Bilingual
from kpension.scenario.scenario import Scenario


def takes_koreas_people(scenario: Scenario) -> bool:
    """Whether its base values whole lives. The other bases take the study's sample."""
    return scenario.values_careers and load_base(scenario.base).members.have_whole_lives


def labelled_apart(scenarios: Sequence[Scenario]) -> list[Scenario]:
    """Those that share a label get their names after it, so that a reader can tell them apart."""

    def is_shared(scenario: Scenario) -> bool:
        others = [other for other in scenarios if other is not scenario]
        return any(one.title(lang) == scenario.title(lang) for one in others for lang in LANGUAGES)

    def with_name(scenario: Scenario) -> Scenario:
        labels = (f"{scenario.title(lang)} [{scenario.name}]" for lang in LANGUAGES)
        return replace(scenario, label=Bilingual(*labels))

    return [with_name(one) if one.label and is_shared(one) else one for one in scenarios]
