"""What a scenario can set in the National Pension."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar, Self

from kpension.law.national.act import NationalLaw
from kpension.scenario.members import Members


@dataclass(frozen=True)
class NationalPension:
    """Its law, and what is assumed of its members."""

    tables: ClassVar = ("law", "members")

    law: NationalLaw
    members: Members = field(default_factory=Members)

    def setting(self, key: str) -> Any:
        """What a key of either table holds."""
        if hasattr(self.members, key):
            return getattr(self.members, key)
        return self.law.setting(key)

    def reformed(self, by_table: Mapping[str, Mapping[str, Any]]) -> Self:
        """With the new settings of its own tables of a scenario file."""
        law = self.law.reformed(by_table["law"])
        members = replace(self.members, **by_table["members"])
        return replace(self, law=law, members=members)
