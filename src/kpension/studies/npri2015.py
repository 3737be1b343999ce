"""Choi and Kwon (2015): mortality models, pensioners' lives, money's worth and the fund."""

from collections.abc import Iterator
from itertools import combinations_with_replacement

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.files.settings import read_toml
from kpension.fund.projection import ORIGIN, FundResult, project_fund
from kpension.law.national.act import national_law
from kpension.law.national.old_age import Accrual, accrual_rates, earned_pension
from kpension.mortality.backtesting import backtest_mortality
from kpension.mortality.estimation import Model, fit_mortality
from kpension.mortality.korea import with_life_expectancy
from kpension.mortality.life_tables import LAST_AGE, probability_of, rate_of
from kpension.mortality.observed import MortalityData
from kpension.mortality.rates import DeathRates
from kpension.scenario.loading import load_scenario
from kpension.scenario.longevity import OFFICIAL_2011
from kpension.scenario.own_mortality import SEXES
from kpension.scenario.scenario import Change
from kpension.studies.projections import MILESTONES, WHOLE_RUN, changes, milestones, moved
from kpension.studies.replication import DATA, Figure, Replication, Tolerance, compared, published

NAME = "npri2015"
_DATES = MILESTONES[:3]
_CHANGING = ("population_65_plus", "population_18_to_64", "insured", "old_age_pensioners")
_CHANGING_WON = ("contributions_krw", "benefits_krw")
TOLERANCES = {
    **dict.fromkeys(("life_expectancy", "life_expectancy_at_birth"), Tolerance("years")),
    **{f"{date}_change": Tolerance("years") for date in _DATES},
    **{
        f"{name}_change_pct": Tolerance("points")
        for name in ("peak_fund", "population_65_plus", "contributions", "benefits")
    },
}

_INPUTS = read_toml(DATA / "npri2015.toml")
_YEARS, _AGES = np.array([2012, 2022, 2032, 2042]), np.arange(60, 100, 5)
_WORKING_AGES, _INCOMES = np.arange(40, 60), (0.5, 1, 1.5)
_TESTED: tuple[Model, ...] = "lc", "lc2", "li_lee", "cbd", "cbd_cubic"
_ITS_NAMES = {"lc": "lc1", "li_lee_common": "li_lee"}
# Inferred from its errors: in this back-test the report's Li-Lee has the common factor alone.
_WITHOUT_OWN_FACTOR = ("older_ages", "female")
_CHOSEN: dict[str, Model] = {"male": "lc2", "female": "li_lee"}


def replicate(data: MortalityData | None) -> Replication:
    figures: list[Figure] = []
    for sex in SEXES:
        for basis, table in _both_bases(from_its_drift(sex)).items():
            figures += _life_expectancies(basis, table, np.append(_AGES, 100))
            figures += _moneys_worth(basis, table)
        if data:
            figures += [*_backtests(data, sex), *_refitted(data, sex), *_at_birth(data, sex)]
    runs = _fund_runs(data)
    figures += _fiscal_effects(runs)
    tables = compared(NAME, figures, TOLERANCES, "user" if data else "published")
    for rows in tables:
        rows.loc[rows["scenario"].isin(runs), "data_origin"] = ORIGIN
    scenarios = {run: result.scenario for run, result in runs.items()}
    return Replication(NAME, *tables, scenarios, lacks_data=data is None)


def from_its_drift(sex: str) -> DeathRates:
    """The report does not print its last factors, so they come from its table for 2012."""
    observed, powers = (
        np.array(_INPUTS["probabilities"][sex]),
        np.vander(_AGES - _AGES.mean(), 4, True),
    )
    start = np.linalg.lstsq(powers, np.log(observed / (1 - observed)))[0]
    logits = (start + np.outer(_YEARS[1:] - _YEARS[0], _INPUTS["drift"][sex])) @ powers.T
    return closed_at_100(sex, _YEARS, np.vstack([observed, 1 / (1 + np.exp(-logits))]))


def closed_at_100(sex: str, years: Integers, probabilities: Floats) -> DeathRates:
    ages, widths = np.append(_AGES, 100), np.full(len(_AGES) + 1, 5.0)
    rates = rate_of(np.column_stack([probabilities, np.ones(len(years))]), widths)
    return DeathRates("", sex, years, ages, widths, rates, source=NAME)


def projected(data: MortalityData, sex: str, until: int) -> DeathRates:
    """The mortality of the report's fund projection."""
    fit = fit_mortality(data, _CHOSEN[sex], sex=sex, years=(1983, 2013), extend_to=LAST_AGE)
    return fit.forecast(until, jump_off="fitted")


def _both_bases(national: DeathRates) -> dict[str, DeathRates]:
    return {"national": national, "pensioner": national.for_pensioners()}


def _life_expectancies(basis: str, table: DeathRates, ages: Integers) -> Iterator[Figure]:
    for year in _YEARS.tolist():
        for age, years_left in table.life_table(year)["ex"][ages].items():
            yield Figure(basis, "life_expectancy", f"{table.sex}_{year}_{age}", years_left)


def _moneys_worth(basis: str, table: DeathRates) -> Iterator[Figure]:
    """An annuity certain for the period life expectancy, which is the report's method alone."""
    law = national_law()
    for born, member in _INPUTS["members"].items():
        years, age = int(born) + _WORKING_AGES, int(law.at("pension_age", int(born)))
        [span] = table.expectancies(age, cohort=False)[table.years == int(born) + age]
        paid_out = np.clip(span - np.arange(np.ceil(span)), 0, 1)
        annuity = (paid_out / (1 + member["net_rate"]) ** np.arange(len(paid_out))).sum()
        rates = accrual_rates(law, years)
        accrued = Accrual(on_a=rates.on_a.sum(), on_b=rates.on_b.sum())
        for income in _INCOMES:
            cell, yearly = f"{table.sex}_{born}_{income}", 12 * member["a_value"]
            paid = yearly * income * law.at("contribution_rate", years).sum()
            drawn = yearly * float(earned_pension(accrued, a_value=1, b_value=income)) * annuity
            yield Figure(basis, "contributions_at_claim_krw", cell, paid, True)
            yield Figure(basis, "benefits_at_claim_krw", cell, drawn, table.sex == "male")
            yield Figure(basis, "benefit_cost_ratio", cell, drawn / paid, table.sex == "male")


def _backtests(data: MortalityData, sex: str) -> Iterator[Figure]:
    for run, first_age in (("all_ages", 0), ("older_ages", 40)):
        models = _TESTED
        if (run, sex) == _WITHOUT_OWN_FACTOR:
            models = tuple("li_lee_common" if model == "li_lee" else model for model in _TESTED)
        scores = backtest_mortality(
            data,
            models,
            sex=sex,
            ages=(first_age, 79),
            years=(1983, 2013),
            method="least_squares",
            abridged=True,
            origins=[2010],
            paths=0,
            rank_by=None,
        ).query("jump_off == 'fitted'")
        for model, rows in scores.replace({"model": _ITS_NAMES}).groupby("model", sort=False):
            errors = rows.set_index("year")["sse"].to_dict() | {"mean": rows["sse"].mean()}
            for year, error in errors.items():
                yield Figure(run, "backtest_sse", f"{sex}_{model}_{year}", error)


def _refitted(data: MortalityData, sex: str) -> Iterator[Figure]:
    for first_year, last_age in ((1983, 79), (2001, 99)):
        fit = fit_mortality(
            data,
            "cbd_cubic",
            sex=sex,
            ages=(60, last_age),
            years=(first_year, 2013),
            method="least_squares",
            abridged=True,
        )
        run, factors = f"cubic_from_{first_year}", fit.factors
        for at, drift in enumerate(factors.drift, 1):
            yield Figure(run, "drift", f"{sex}_{at}", drift)
        for i, j in combinations_with_replacement(range(4), 2):
            yield Figure(run, "covariance", f"{sex}_{i + 1}_{j + 1}", factors.covariance[i, j])
    forecast = fit.forecast(int(_YEARS[-1]), jump_off="fitted")
    table = closed_at_100(sex, forecast.years, probability_of(forecast.rates, forecast.widths))
    for basis, its_table in _both_bases(table).items():
        yield from _life_expectancies(f"{basis}_refitted", its_table, _AGES[:1])


def _at_birth(data: MortalityData, sex: str) -> Iterator[Figure]:
    by_year = projected(data, sex, 2060).life_expectancy(0).set_index("year")["life_expectancy"]
    for year in range(2020, 2061, 10):
        yield Figure(sex, "life_expectancy_at_birth", year, by_year[year])


def _fund_runs(data: MortalityData | None) -> dict[str, FundResult]:
    """The model of the 2013 valuation is not described, so NABO's, the nearest, stands in."""
    rows = published(NAME).query("measure == 'life_expectancy_at_birth'")
    printed = rows.pivot(index="cell", columns="scenario", values="published").rename(index=int)
    tables: dict[str, Change] = {"official_mortality": OFFICIAL_2011}
    tables["report_mortality"] = [
        with_life_expectancy(sex, dict(zip(printed.index, printed[sex], strict=True)))
        for sex in SEXES
    ]
    if data:
        tables["refitted_mortality"] = [projected(data, sex, 2060) for sex in SEXES]
    base = load_scenario("nabo2019")
    return {run: project_fund(base.reform(run, life_table=table)) for run, table in tables.items()}


def _fiscal_effects(runs: dict[str, FundResult]) -> Iterator[Figure]:
    """Only changes compare with the report's, since its levels rest on another base."""
    official = runs["official_mortality"]
    for run, result in runs.items():
        yield from milestones(run, result)
        if result is not official:
            yield from (moved(run, result, official, date) for date in _DATES)
            peaks = [one.turning_points["peak_fund_krw"] for one in (result, official)]
            yield Figure(run, "peak_fund_change_pct", WHOLE_RUN, 100 * (peaks[0] / peaks[1] - 1))
            years = range(2020, 2071, 10)
            yield from changes(run, result, official, _CHANGING + _CHANGING_WON, years)
