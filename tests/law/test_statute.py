import re

import pandas as pd
import pytest

from kpension.law.statute import DATA, actual_a_values, parameters, statute


@pytest.mark.parametrize("path", sorted(DATA.glob("*.toml")), ids=lambda path: path.stem)
def test_every_parameter_has_both_names_a_unit_and_cited_dates(path):
    for parameter in parameters(path.stem).values():
        years = [entry.start for entry in parameter.values]
        assert re.search("[가-힣]", parameter.name_ko)
        assert parameter.name_en and parameter.unit
        assert all(entry.source for entry in parameter.values)
        assert years == sorted(set(years))


def test_the_acts_constants_follow_from_the_replacement_rate():
    """Choi (2021), table III-2."""
    law, years = statute("act_2020"), [1988, 1998, 1999, 2008, 2020, 2028, 2090]
    constant = 6 * law.target_replacement.at(years) / (1 + law.earnings_weight.at(years))
    assert constant == pytest.approx([2.4, 2.4, 1.8, 1.5, 1.32, 1.2, 1.2])


def test_a_values_are_the_official_series(shared):
    official = pd.read_csv(shared / "nps" / "a_value.csv").set_index("year_computed")
    assert dict(actual_a_values().steps) == official.iloc[:, 1].to_dict()


def test_the_studys_contribution_rates_are_its_blended_ones(shared, base):
    table = pd.read_csv(shared / "choi2021" / "contribution_rates.csv")
    assert base.law.contribution_rate.at(table["year"]).tolist() == table["blended_rate"].tolist()
