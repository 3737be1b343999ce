import pytest

import kpension as kp
from tests.support.deaths import count_rows


@pytest.fixture(scope="session")
def counts():
    return kp.read_mortality(count_rows())


@pytest.fixture(scope="session")
def korea(shared):
    return kp.read_mortality(shared / "mortality/korea_life_table_1970_2023.csv")


@pytest.fixture(scope="session")
def england(shared):
    return kp.read_mortality(shared / "mortality/england_wales_male_deaths_exposures_1961_2011.csv")
