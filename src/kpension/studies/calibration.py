"""Fits each fund base to its own printed baseline: python -m kpension.studies.calibration

No reform is ever looked at.
"""

from dataclasses import replace
from typing import Any

import numpy as np

from kpension.arrays import Floats
from kpension.fund.aggregate.model import aggregate_flows
from kpension.fund.calibrated import FILE
from kpension.fund.civil_service.cells import BASE_YEAR
from kpension.fund.civil_service.members import turnovers
from kpension.fund.civil_service.mortality import death_probability
from kpension.fund.civil_service.pay import pay_scale
from kpension.fund.national.inputs import Inputs
from kpension.fund.national.model import national_flows
from kpension.fund.projection import FundResult
from kpension.population.official import band_factors
from kpension.scenario.loading import load_scenario
from kpension.studies.replication import published

Numbers = dict[str, float | dict[int, float]]

# Each error is weighted by how much its measure matters. The fund counts up to its peak.
_WEIGHTS: dict[str, float] = {
    "fund_krw": 1,
    "contributions_krw": 1,
    "benefits_krw": 1,
    "old_age_pensioners": 1,
}
_WEIGHTS |= {"survivor_pensioners": 0.1, "disability_pensioners": 0.1}
_FITTED = ("income_level", "persistence", "opening_pensions", "old_age_level")
# NABO alone prints these counts, so the fifth valuation takes its multipliers as given.
_OF_NABO = ("disability_cases", "survivor_cases")
# Published: all lump sums in 2018, NABO (2019), table 21.
_LUMP_SUMS = 951.9e9


def national(name: str, given: dict[str, Any]) -> Numbers:
    from scipy.optimize import least_squares

    scenario, start = load_scenario(name), Inputs(name, **given)
    bands = band_factors(name)
    printed = published(name).query("scenario == 'baseline' and measure in @_WEIGHTS")
    fund = printed[printed["measure"] == "fund_krw"]
    printed = printed.drop(fund.index[fund.index > fund["published"].idxmax()])
    names = [each for each in _FITTED + _OF_NABO if each not in given]

    def errors(values: Floats) -> Floats:
        inputs = replace(start, bands=bands, **dict(zip([*names, "refunds"], values, strict=True)))
        result = FundResult.of(scenario, national_flows(scenario, scenario.fund.last_year, inputs))
        first, figures = result.flows.years[0], result.figures
        model = [
            figures[m][int(y) - first]
            for m, y in zip(printed["measure"], printed["cell"], strict=True)
        ]
        wages = scenario.economy.a_value(first - 1) / scenario.economy.a_value(2018)
        refunds = figures["refunds_krw"][:5].mean() / wages / _LUMP_SUMS
        return np.append(
            (model / printed["published"] - 1) * printed["measure"].map(_WEIGHTS), refunds - 1
        )

    guess = [getattr(start, each) for each in (*names, "refunds")]
    upper = [0.95 if each == "persistence" else 10 for each in (*names, "refunds")]
    fit = least_squares(errors, guess, bounds=(0.01, upper), diff_step=[1e-5] * len(guess))
    fitted = dict(zip([*names, "refunds"], fit.x.round(4).tolist(), strict=True))
    return fitted | given | {f"bands.{band}": points for band, points in bands.items()}


def aggregate() -> Numbers:
    """One level for structural benefits, so that their errors have a geometric mean of one."""
    ours, theirs = (
        aggregate_flows(load_scenario(n), 2080, 1.0)
        for n in ("kihasa2001_structural", "kihasa2001")
    )
    return {
        "benefit_level": round(
            np.exp(np.log(theirs.columns["benefits_krw"] / ours.columns["benefits_krw"]).mean()), 4
        )
    }


def civil_service() -> Numbers:
    """The pay of a new member that gives each printed payroll."""
    scenario = load_scenario("kdi2016")
    settings = scenario.civil_service
    years = np.arange(BASE_YEAR + 1, scenario.fund.last_year + 1)
    payroll_per_won = {
        turnover.year: 12 * (turnover.year_end_members * pay_scale(settings)).sum()
        for turnover in turnovers(settings, years, death_probability(scenario, years))
    }
    printed = published("kdi2016").query("measure == 'payroll_krw'")
    payrolls = zip(printed["cell"].astype(int), printed["published"], strict=True)
    return {"starting_pay": {year: round(won / payroll_per_won[year]) for year, won in payrolls}}


def calibrated_text() -> str:
    lines = ["# Calibrated by kpension.studies.calibration. The manual says what each number is."]
    tables = {"nabo2019": (nabo := national("nabo2019", {}))}
    tables["valuation2023"] = national("valuation2023", {name: nabo[name] for name in _OF_NABO})
    for name, numbers in (tables | {"kihasa2001": aggregate(), "kdi2016": civil_service()}).items():
        lines += ["", f"[{name}]", *(f"{key} = {_toml(value)}" for key, value in numbers.items())]
    return "\n".join([*lines, ""])


def _toml(value: float | dict[int, float]) -> str:
    if isinstance(value, dict):
        return f"{{ {', '.join(f'{year} = {number}' for year, number in value.items())} }}"
    return str(value)


if __name__ == "__main__":
    FILE.write_bytes((text := calibrated_text()).encode())
    print(text)
