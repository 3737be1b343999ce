"""Valuing the sample's 240,000 careers, IRR included, against a NumPy loop with SciPy's brentq."""

from dataclasses import dataclass

import numpy as np
from measuring import fastest, verdict
from scipy.optimize import brentq

import kpension as kp
from kpension.arrays import Floats
from kpension.law.national.old_age import Accrual, accrual_rates
from kpension.panel.careers import FittedCareers
from kpension.panel.people import CAREER_AGES

LOOPED = 10_000
YEARS_BEFORE_60 = 60.0 - np.arange(18, 100)


@dataclass(frozen=True)
class CohortTerms:
    """By age, for a year at the A value. `payments` is also by sex and quintile."""

    contribution: Floats
    accrual: Accrual
    payments: Floats


def terms_of(scenario: kp.Scenario, born: int) -> CohortTerms:
    law, economy, years = scenario.law, scenario.economy, born + CAREER_AGES
    retired = born + np.arange(60, 100)
    claim_year = born + int(law.at("pension_age", born))
    index = scenario.pension_index(retired) / scenario.pension_index(np.array(claim_year))
    yearly = 12 * economy.a_value(claim_year - 1) * index * (retired >= claim_year)
    return CohortTerms(
        contribution=12 * economy.a_value(years) * law.at("contribution_rate", years),
        accrual=accrual_rates(law, years),
        payments=yearly * scenario.mortality.survival(np.array([born]))[0],
    )


def one_person(
    terms: CohortTerms, density: Floats, income: Floats, female: int, quintile: int
) -> tuple[float, float]:
    """The loop gets the law and the paths ready-made, so that it is as quick as it can be."""
    mean_income = density @ income / density.sum()
    paid = density * income * terms.contribution
    pension = density @ (terms.accrual.on_a + mean_income * terms.accrual.on_b)
    flows = np.concatenate([-paid, pension * terms.payments[female, quintile - 1]])

    def net_value(rate: float) -> float:
        return float(flows @ (1 + rate) ** YEARS_BEFORE_60)

    return net_value(0.04), brentq(net_value, -0.05, 1.0)


def main() -> None:
    careers, scenario = kp.sample_careers(), kp.load_scenario("choi2021")
    seconds, members = fastest(lambda: kp.simulate(careers, scenario).members)
    ours = seconds / len(members)

    chosen = members.sample(LOOPED, random_state=0)
    people = FittedCareers.joined(list(careers.parts)).take(chosen["person_id"].to_numpy() - 1)
    by_cohort = {born: terms_of(scenario, born) for born in range(1935, 2051)}
    terms = [by_cohort[born] for born in chosen["birth_year"]]
    groups = people.female.astype(int).tolist(), chosen["quintile"].tolist()
    rows = list(zip(terms, *people.paths(), *groups, strict=True))
    seconds, looped = fastest(lambda: [one_person(*row) for row in rows])
    loop = seconds / LOOPED

    np.testing.assert_allclose(looped, chosen[["net_transfer_nominal_krw", "irr"]], rtol=1e-7)
    print(f"simulate: {ours * 1e6:.2f} us each, over {len(members):,} careers")
    print(f"loop: {loop * 1e6:.0f} us each, over {LOOPED:,} of them")
    verdict("Speed", loop / ours, "times the loop's", "at least", 20)


if __name__ == "__main__":
    main()
