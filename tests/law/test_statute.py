import re
from pathlib import Path

import pandas as pd
import pytest

import kpension
from kpension.law.national.a_value import ACTUAL_A_VALUES
from kpension.law.national.act import STATUTE, national_law
from kpension.law.rules import read_rules

PACKAGE = Path(kpension.__file__).parent
RULE_FILES = [
    *(path for path in sorted(PACKAGE.glob("law/*/**/*.toml")) if path.parent.name != "amendments"),
    PACKAGE / "scenario/history.toml",
]


@pytest.mark.parametrize("path", RULE_FILES, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_every_rule_has_both_names_a_unit_and_cited_dates(path):
    for rule in read_rules(path).values():
        years = [entry.start for entry in rule.values]
        assert re.search("[가-힣]", rule.name_ko)
        assert rule.name_en and rule.unit
        assert all(entry.source for entry in rule.values)
        assert years == sorted(set(years))


def test_the_code_reads_every_rule():
    code = "".join(path.read_text("utf-8") for path in PACKAGE.rglob("*.py"))
    assert not [name for name in STATUTE.rules if f'"{name}"' not in code]


def test_the_acts_constants_follow_from_the_replacement_rate():
    """Choi (2021), table III-2."""
    law, years = national_law(), [1988, 1998, 1999, 2008, 2020, 2028, 2090]
    constant = 6 * law.at("target_replacement", years) / (1 + law.at("earnings_weight", years))
    assert constant == pytest.approx([2.4, 2.4, 1.8, 1.5, 1.32, 1.2, 1.2])


def test_a_values_are_the_official_series(shared):
    official = pd.read_csv(shared / "nps" / "a_value.csv").set_index("year_computed")
    assert dict(ACTUAL_A_VALUES.steps) == official.iloc[:, 1].to_dict()


def test_the_studys_contribution_rates_are_its_blended_ones(shared, base):
    table = pd.read_csv(shared / "choi2021" / "contribution_rates.csv")
    assert (
        base.law.at("contribution_rate", table["year"]).tolist() == table["blended_rate"].tolist()
    )
