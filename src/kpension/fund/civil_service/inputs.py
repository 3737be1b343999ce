"""The model's built-in inputs. `inputs.toml` says what each is, and where it comes from."""

from pathlib import Path

import msgspec

from kpension.files.settings import read_toml
from kpension.scenario.civil.tables import OwnInput, own_input

_FOLDER = Path(__file__).parent
Pair = tuple[float, float]
# Values by year, by age or by service.
Points = dict[int, float]


class Accounts(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    gdp_trillions: Points
    employer: float
    back_contributions: float


class ServiceBand(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    first: int
    last: int
    share: float
    tapers: bool = False


class Members(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    occupation_shares: Pair
    share_of_men: Pair
    compulsory_age: Pair
    entry_ages: tuple[float, ...]
    entry_shape: float
    last_entry_age: int
    entry_age_shrinkage: float
    service_2014: tuple[ServiceBand, ...]


class Exits(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    by_service: Points
    by_years_left: Points


class Choices(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    long_service: int
    pension: float
    early: float
    commutation: float
    linked_eligible: Pair
    survivor_pension: float


class Pensioners(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    mens_succession: Points
    womens_succession_ratio: float
    paid_after_earnings_test: Points


class Opening(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    retirement_pensioners: float
    survivor_pensioners: float
    retirement_pensions: float
    survivor_pensions: float
    younger_ages: tuple[int, int]
    younger_share_of_men: float


class Mortality(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    bandwidths: Pair
    ratios: tuple[Points, Points]


class Inputs(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    early_pay_growth: float
    accounts: Accounts
    members: Members
    exits: Exits
    choices: Choices
    pensioners: Pensioners
    opening: Opening
    mortality: Mortality


INPUTS = msgspec.convert(read_toml(_FOLDER / "inputs.toml"), Inputs, str_keys=True)


def deaths_of_2014() -> OwnInput:
    """Retirement pensioners from age 61 and their deaths, by sex and band of ages."""
    return own_input("scheme_mortality", _FOLDER / "deaths_2014.csv", "built-in")
