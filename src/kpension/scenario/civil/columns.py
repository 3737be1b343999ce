"""The columns of each of the civil servants' tables, and the names and codes that they go by."""

from dataclasses import dataclass

from kpension.files.codes import SEXES, Codes
from kpension.files.columns import ColumnNames
from kpension.scenario.civil.units import bare_label

YOUNGEST = 18
OLDEST_MEMBER = 65
OLDEST_PENSIONER = 100
LONGEST_SERVICE = 45
CELL = ("occupation", "sex", "age", "service")
# What the column `kind` holds once it is read.
RETIREMENT = 0
SURVIVOR = 1


@dataclass(frozen=True)
class Layout:
    """The columns of labels that a table needs or may have, and its columns of figures."""

    needed: tuple[str, ...]
    optional: tuple[str, ...]
    figures: tuple[str, ...]
    oldest: int = OLDEST_MEMBER


LAYOUTS = {
    "active_members": Layout(needed=CELL, optional=(), figures=("persons",)),
    "pensioners": Layout(
        needed=("kind", "sex", "age"),
        optional=(),
        figures=("persons", "monthly_pension"),
        oldest=OLDEST_PENSIONER,
    ),
    "exit_rates": Layout(needed=(), optional=CELL, figures=("rate",)),
    "pay_table": Layout(needed=(), optional=CELL, figures=("monthly_pay",)),
    "take_up": Layout(needed=(), optional=CELL, figures=("rate",)),
    "scheme_mortality": Layout(
        needed=("sex", "age"), optional=("age_to",), figures=("persons", "deaths"), oldest=110
    ),
}


class _NamesWithUnits(ColumnNames):
    def field(self, label: str) -> str | None:
        return super().field(label) or super().field(bare_label(label))


NAMES = _NamesWithUnits(
    {
        "occupation": ["직종"],
        "sex": ["gender", "성별"],
        "kind": ["구분", "급여종류"],
        "age": ["age_from", "연령", "나이"],
        "age_to": [],
        "service": ["service_years", "years_of_service", "재직기간", "재직연수"],
        "persons": ["members", "pensioners", "pensioners_persons", "인원", "인원수"],
        "deaths": ["deaths_persons", "사망자수"],
        "monthly_pension": ["월연금액", "연금월액"],
        "monthly_pay": ["기준소득월액", "보수"],
        "rate": ["exit_rate", "take_up", "퇴직률", "선택률", "연금선택률"],
    },
    {},
)
CODES = {
    "occupation": Codes.of(
        {"general": ["general", "일반", "일반직"], "education": ["education", "교육", "교육직"]}, {}
    ),
    "sex": Codes.of(SEXES, {}),
    "kind": Codes.of(
        {
            "retirement": ["retirement", "퇴직", "퇴직연금"],
            "survivor": ["survivor", "유족", "유족연금"],
        },
        {},
    ),
}
# In fractions, won and people.
RANGES = {
    "rate": (0, 1),
    "monthly_pay": (1e5, 2e7),
    "monthly_pension": (1e4, 2e7),
    "persons": (0, 1e7),
    "deaths": (0, 1e7),
}
