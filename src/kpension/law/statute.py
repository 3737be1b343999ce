"""A scheme's statute as it is written, and the law that one scenario makes of it."""

from collections.abc import Container, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any, Protocol, Self

import numpy as np
from numpy.typing import ArrayLike

from kpension.arrays import Floats
from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.files.settings import reject_unknown_keys
from kpension.law.rules import Rule, read_amendment, read_rules
from kpension.law.schedule import Schedule


class DatedRules(Protocol):
    """All that a formula asks of the law. Several laws side by side can answer it too."""

    def at(self, rule: str, dates: ArrayLike) -> Floats:
        """A rule's value at each date."""


@dataclass(frozen=True)
class Statute:
    """Every rule in the TOML files of `folders`. The first folder also has the `amendments`."""

    folders: tuple[Path, ...]

    @cached_property
    def rules(self) -> dict[str, Rule]:
        """Before any amendment."""
        rules: dict[str, Rule] = {}
        for folder in self.folders:
            for path in sorted(folder.glob("*.toml")):
                if repeated := rules.keys() & read_rules(path).keys():
                    raise InputError(
                        message(
                            "{path}: {rule} is already a rule of another file",
                            path=path,
                            rule=min(repeated),
                        )
                    )
                rules |= read_rules(path)
        return rules

    def amended_by(self, amendments: tuple[str, ...]) -> dict[str, Schedule]:
        """Each rule's values. An amendment replaces them from its own first date on."""
        schedules = {name: rule.schedule for name, rule in self.rules.items()}
        for amendment in amendments:
            path = self.folders[0] / "amendments" / f"{amendment}.toml"
            changes = read_amendment(path)
            reject_unknown_keys(changes, schedules, str(path))
            for name, later in changes.items():
                schedules[name] = schedules[name].replaced_by(later)
        return schedules


@dataclass(frozen=True)
class Law:
    """A statute with some of its amendments, and with any changes that a reform has made."""

    amendments: tuple[str, ...]
    schedules: Mapping[str, Schedule] = field(hash=False, repr=False)

    def at(self, rule: str, dates: ArrayLike) -> Floats:
        """The rule's value at each date. Its data says whether dates are years or months."""
        return self.schedules[rule].at(dates)

    def setting(self, key: str) -> Any:
        """A rule's whole schedule, or an option that has no dates."""
        return self.schedules[key] if key in self.schedules else getattr(self, key)

    def reformed(self, settings: Mapping[str, Any]) -> Self:
        """With these rules' schedules, and these options, in place of its own."""
        schedules = {key: value for key, value in settings.items() if key in self.schedules}
        options = {key: value for key, value in settings.items() if key not in self.schedules}
        return replace(self, schedules={**self.schedules, **schedules}, **options)

    def without(self, rules: Container[str]) -> Self:
        """Less these rules, so that two laws can be compared in all else."""
        others = {name: rule for name, rule in self.schedules.items() if name not in rules}
        return replace(self, schedules=others)


@dataclass(frozen=True)
class Steady:
    """The law for the years from `since` on. A rule that no longer changes then gives one value.

    That saves work on large arrays.
    """

    law: Law
    since: int

    def changes(self, rule: str) -> bool:
        """Whether the rule has more than one value in those years."""
        schedule = self.law.schedules[rule]
        return len(schedule.steps) > 1 and schedule.last_year > self.since

    def at(self, rule: str, dates: ArrayLike) -> Floats:
        """For rules that go by calendar year."""
        if self.changes(rule):
            return self.law.at(rule, dates)
        _, last_value = self.law.schedules[rule].steps[-1]
        return np.asarray(last_value, float)
