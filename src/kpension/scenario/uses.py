"""Which calculations read which keys, so that no change is accepted and then ignored."""

from collections.abc import Collection, Iterable
from typing import TYPE_CHECKING

from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.files.suggestions import advice
from kpension.law.rules import Reader
from kpension.scenario.keys import KEYS

if TYPE_CHECKING:
    from kpension.scenario.scenario import Scenario

OF_CAREERS: tuple[Reader, ...] = ("lifetimes", "whole_lives", "calculator")
# By a base's fund model.
_READERS: dict[str | None, tuple[Reader, ...]] = {
    None: OF_CAREERS,
    "national": (*OF_CAREERS, "people_model", "cohort_model"),
    "aggregate": ("aggregate_model", "structural_mode"),
    "civil_service": ("civil_model",),
}


def keys_read_by(readers: Collection[Reader]) -> list[str]:
    """Those that at least one of these calculations reads."""
    return [name for name, key in KEYS.items() if set(key.read_by) & set(readers)]


_ACCEPTED = {model: keys_read_by(readers) for model, readers in _READERS.items()}


def accepted_keys(scenario: "Scenario") -> list[str]:
    """Those that at least one calculation on its base reads."""
    return _ACCEPTED[scenario.fund.model]


def built_in_base(scenario: "Scenario") -> "Scenario":
    """The base behind a reform, and behind any reforms that it builds on."""
    while scenario.parent:
        scenario = scenario.parent
    return scenario


def changed_keys(scenario: "Scenario") -> list[str]:
    """Those in which it differs from its built-in base."""
    base = built_in_base(scenario)
    return [key for key in accepted_keys(scenario) if scenario.setting(key) != base.setting(key)]


def notable_keys(scenario: "Scenario", keys: Iterable[str]) -> list[str]:
    """Those of `keys` that a table of assumptions shows: the headline ones, and any changed."""
    changed = changed_keys(scenario)
    return [key for key in keys if KEYS[key].headline or key in changed]


def check_keys_exist(keys: Iterable[str], place: str, base: "Scenario | None" = None) -> None:
    """The refusal suggests only keys that the base has a use for."""
    for key in keys:
        if key not in KEYS:
            usable = accepted_keys(base) if base else KEYS
            hint = advice(key, usable, "valid key", message("the manual's docs/keys.md"))
            raise InputError(
                message("{place}: unknown key '{key}'; {hint}", place=place, key=key, hint=hint)
            )


def reject_idle_keys(base: "Scenario", keys: Iterable[str], place: str) -> None:
    """Refuses a key that no calculation on this base reads."""
    for key in keys:
        if key not in accepted_keys(base):
            raise InputError(message("{place}, {cause}", place=place, cause=why_idle(base, key)))


def why_idle(base: "Scenario", key: str) -> str:
    """The words for such a key."""
    return message(
        "{key}: the base {base} does not use this key{advice}",
        key=key,
        base=base.base,
        advice=advice_instead_of(base, key),
    )


def advice_instead_of(base: "Scenario", key: str) -> str:
    """For someone who gives one scheme the key of the other."""
    for other in (f"civil_{key}", key.removeprefix("civil_")):
        if other != key and other in accepted_keys(base):
            return message("; use {other}", other=other)
    return ""
