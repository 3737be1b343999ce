"""Columns that hold one of a few codes or words."""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from kpension.files.columns import simplified

SEXES: dict[str, list[object]] = {
    "male": [1, "male", "males", "m", "man", "men", "남", "남자", "남성"],
    "female": [2, "female", "females", "f", "woman", "women", "w", "여", "여자", "여성"],
}

_PLAIN_NUMBER = re.compile(r"(-?\d{1,100})(\.0*|,00?)?")
_CODE_IN_A_LABEL = re.compile(r"^\W*\d+\W*(?=\D)")


def code_key(code: object) -> str:
    """The same for 1, 01, 1.0 and 1,0, and for a word in any case or spacing."""
    text = str(code).strip()
    number = _PLAIN_NUMBER.fullmatch(text)
    return str(int(number[1])) if number else simplified(text)


@dataclass(frozen=True)
class Codes:
    """What each spelling means: first as the user says, then by its value label, then as usual."""

    usual: Mapping[str, float]
    given: Mapping[str, float]

    @classmethod
    def of(
        cls, usual: Mapping[str, Iterable[object]], given: Mapping[str, Iterable[object]]
    ) -> "Codes":
        """Each meaning's value is its place in `usual`. A user's numbers replace the usual ones."""
        values = {meaning: float(place) for place, meaning in enumerate(usual)}
        own, known = (
            {code_key(code): values[meaning] for meaning, codes in table.items() for code in codes}
            for table in (given, usual)
        )
        if any(key.isdigit() for key in own):
            known = {key: value for key, value in known.items() if not key.isdigit()}
        return cls(known, own)

    def value(self, text: str, labels: Mapping[str, str]) -> float:
        key = code_key(text)
        if key not in self.given and key in labels:
            key = code_key(_CODE_IN_A_LABEL.sub("", labels[key]))
        return self.given.get(key, self.usual.get(key, math.nan))
