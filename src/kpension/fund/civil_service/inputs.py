"""The model's tables, a user's or the built-in ones: occupation by sex by age by service."""

from pathlib import Path

import numpy as np
import pandas as pd

from kpension.arrays import Floats
from kpension.files.settings import read_toml
from kpension.fund.stocks import widowed
from kpension.law.schedule import Schedule
from kpension.population.ages import AGES
from kpension.scenario.civil.columns import CELL, LONGEST_SERVICE, OLDEST_MEMBER
from kpension.scenario.civil.settings import CivilService
from kpension.scenario.civil.tables import OwnInput, own_input

INPUTS = read_toml(Path(__file__).parent / "inputs.toml")
BASE_YEAR, YOUNGEST = 2014, 18
SHAPE = 2, 2, OLDEST_MEMBER + 1, LONGEST_SERVICE + 1
AGE, SERVICE = np.arange(SHAPE[2])[:, None], np.arange(SHAPE[3])

_MEMBERS = INPUTS["members"]
_COMPULSORY = np.reshape(_MEMBERS["compulsory_age"], (2, 1, 1, 1))
_SEXES = np.transpose([_MEMBERS["men"], 1 - np.array(_MEMBERS["men"])])[..., None]


def deaths_of_2014() -> OwnInput:
    return own_input("scheme_mortality", Path(__file__).parent / "deaths_2014.csv", "built-in")


def entrants(mean_ages: tuple[float, ...] | None, shrunk: float = 1.0) -> Floats:
    """Each occupation's hires by sex and age, which is 18 plus a gamma variable."""
    from scipy.special import gammainc

    shape, edges = _MEMBERS["entry_shape"], np.arange(SHAPE[2] + 1) - YOUNGEST - 0.5
    scale = shrunk * (np.reshape(mean_ages or _MEMBERS["entry_ages"], (2, 2, 1)) - YOUNGEST) / shape
    by_age = np.diff(gammainc(shape, np.maximum(edges, 0) / scale)) * (
        AGE[:, 0] <= _MEMBERS["last_entry_age"]
    )
    return np.asarray(_SEXES * by_age / by_age.sum(axis=-1, keepdims=True))


def opening_members(settings: CivilService) -> Floats:
    stock = np.zeros(SHAPE)
    if own := settings.active_members:
        stock[tuple(own.rows[list(CELL)].to_numpy(int).T)] = own.rows["persons"]
        return stock
    short, middle, long = _MEMBERS["service_2014"]
    taper = np.arange(8.0, 0, -1)
    shares = np.concatenate(
        [np.full(20, short / 20), np.full(14, middle / 14), long * taper / taper.sum()]
    )
    for served, share in enumerate(shares):
        at_entry = entrants(None, 1 - _MEMBERS["entry_age_shrinkage"] * served)
        now = (
            np.roll(at_entry, served)
            * (served + YOUNGEST <= AGE[:, 0])
            * (AGE[:, 0] < _COMPULSORY[..., 0])
        )
        stock[..., served] = share * _SEXES * now / now.sum(axis=-1, keepdims=True)
    assert settings.headcount
    return np.asarray(
        stock * np.reshape(_MEMBERS["occupations"], (2, 1, 1, 1)) * settings.headcount.at(BASE_YEAR)
    )


def exit_rates(settings: CivilService) -> tuple[Floats, np.ndarray]:
    """By the age and service reached, deaths included; and where leaving is certain."""
    last = (AGE == OLDEST_MEMBER) | (SERVICE == LONGEST_SERVICE)
    if settings.exit_rates:
        rates = _filled(settings.exit_rates, "rate")
        by_age = "age" in settings.exit_rates.rows
        return rates, last | (rates == 1) | ((AGE >= _COMPULSORY) & (not by_age))
    by_service, by_years_left = (
        Schedule.of(INPUTS["exits"][k]) for k in ("by_service", "by_years_left")
    )
    rates = np.where(
        by_service.last_year <= SERVICE, by_years_left.at(_COMPULSORY - AGE), by_service.at(SERVICE)
    )
    return np.broadcast_to(rates, SHAPE), last | (AGE >= _COMPULSORY)


def pay_scale(settings: CivilService) -> Floats:
    """A user's is in won of 2014. The built-in one is 1 for a new member."""
    if settings.pay_table:
        return _filled(settings.pay_table, "monthly_pay")
    rule = INPUTS["seniority"]
    return np.broadcast_to(1 + rule["yearly"] * np.minimum(SERVICE, rule["years"]), SHAPE)


def take_up(settings: CivilService) -> Floats | None:
    """NaN for service shorter than any in the table."""
    if not (own := settings.take_up):
        return None
    return np.where(np.min(own.rows.get("service", 0)) <= SERVICE, _filled(own, "rate"), np.nan)


def paid_share() -> Floats:
    return Schedule.of(INPUTS["choices"]["paid_after_earnings_test"]).joined(AGES)


def succession() -> Floats:
    men = Schedule.of(INPUTS["choices"]["succession"]).joined(AGES)
    return np.array([men, men * INPUTS["choices"]["womens_succession"]])


def opening_pensioners(settings: CivilService, dying: Floats) -> Floats:
    """Retired and survivors, by people and gross won a year, by sex and age."""
    stock, opening = np.zeros((2, 2, 2, len(AGES))), INPUTS["opening"]
    if own := settings.pensioners:
        kind, sex, age = own.rows[["kind", "sex", "age"]].to_numpy(int).T
        stock[kind, 0, sex, age] = own.rows["persons"]
        stock[kind, 1, sex, age] = 12 * own.rows["persons"] * own.rows["monthly_pension"]
        stock[0, 1] /= paid_share()
        return stock
    retired = stock[0, 0]
    for sex, first, last, people in (
        deaths_of_2014().rows[["sex", "age", "age_to", "persons"]].to_numpy(int)
    ):
        retired[sex, first : last + 1] = people / (last + 1 - first)
    rising, men = np.arange(1, 11) / 55, opening["men_under_61"]
    retired[:, 51:61] = np.outer([men, 1 - men], rising) * (
        opening["retirement_pensioners"] - retired.sum()
    )
    stock[0, 1] = retired * opening["retirement_pensions"] / (retired * paid_share()).sum()
    spouses = widowed(retired * np.where(dying < 1, dying, 0) * succession())
    stock[1] = np.multiply.outer(
        [opening["survivor_pensioners"], opening["survivor_pensions"]], spouses / spouses.sum()
    )
    return stock


def _filled(table: OwnInput, value: str) -> Floats:
    """A figure holds up to the next service listed, and then up to the next age."""
    rows, filled = table.rows, np.zeros(SHAPE)
    for occupation, sex in np.ndindex(2, 2):
        own = rows[
            (rows.get("occupation", occupation) == occupation)
            & (rows.get("sex", sex) == sex)
            & rows[value].notna()
        ]
        grid = pd.DataFrame(
            {"age": own.get("age", 0), "service": own.get("service", 0), "value": own[value]}
        )
        wide = grid.astype({"age": int, "service": int}).pivot(
            index="age", columns="service", values="value"
        )
        filled[occupation, sex] = (
            wide.reindex(columns=SERVICE)
            .ffill(axis=1)
            .bfill(axis=1)
            .reindex(AGE[:, 0])
            .ffill()
            .bfill()
        )
    return filled
