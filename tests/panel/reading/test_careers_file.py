import pandas as pd
import pytest

import kpension as kp
from tests.support.made_up import saved, steady_career


def test_a_missing_age_is_unpaid(tmp_path):
    rows = steady_career(7, 1980, 1.5, ages=[30, 59])
    careers = kp.read_careers(saved(rows, tmp_path / "careers.csv")).to_frame()
    assert careers["age"].tolist() == list(range(18, 60))
    assert careers.loc[careers["density"] > 0, "age"].tolist() == [30, 59]


def test_years_before_the_scheme_are_set_aside(tmp_path, base):
    careers = kp.read_careers(saved(steady_career(1, 1960, 1.0), tmp_path / "careers.csv"))
    result = kp.simulate(careers, base)
    assert result.members["contribution_years"].tolist() == [32]
    assert result.set_aside.values.tolist() == [["rows", "paid before the scheme began in 1988", 8]]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"density": [1, 12]}, "line 3: density '12' is not a share of the year"),
        ({"age": [30, 65]}, "line 3: age '65' is not a whole number from 18 to 64"),
        ({"birth_year": 1899}, "line 2: birth_year '1899' is too early for someone who pays"),
        ({"birth_year": 1887, "density": 0}, "line 2: birth_year '1887' is not a whole number"),
        ({"age": [30, 30]}, "line 3: person 1 has a duplicate age, 30"),
        ({"relative_income": [1, -1]}, "line 3: relative_income '-1' is negative"),
        ({"relative_income": [2e6, 3e6]}, "line 2: person 1 has a relative_income in won"),
        ({"quintile": [1, 6]}, "line 3: quintile '6' is not a whole number from 1 to 5"),
        ({"quintile": [1, 2]}, "line 3: person 1 has two quintiles"),
        ({"weight": [1, 2]}, "line 3: person 1 has two weights"),
        ({"weight": [-1, -1]}, "line 2: weight '-1' is negative"),
    ],
)
def test_a_bad_row_is_named_with_its_cause(change, cause, tmp_path):
    rows = steady_career(1, 1980, 1.0, ages=[30, 31]).assign(**change)
    with pytest.raises(kp.InputError, match=f"careers.csv, {cause}"):
        kp.read_careers(saved(rows, tmp_path / "careers.csv"))


def test_a_weight_of_zero_is_nobody(tmp_path):
    rows = pd.concat([steady_career(1, 1980, 1.0, weight=0), steady_career(2, 1980, 1.0, weight=2)])
    careers = kp.read_careers(saved(rows, tmp_path / "careers.csv"))
    assert (len(careers), careers.provenance.set_aside) == (1, (("people", "weight of zero", 1),))
