"""A small, right call of every public function and method that takes arguments."""

import re
from functools import cache
from pathlib import Path

import kpension as kp
from tests.support.deaths import count_rows
from tests.support.made_up import career_rows, register_rows

REFERENCE = Path(__file__).parents[2] / "docs" / "reference.md"


def public_functions():
    """By name: `__all__`, the charts, and the methods that the reference lists for each class."""
    functions = {f"charts.{name}": getattr(kp.charts, name) for name in kp.charts.__all__}
    reference = REFERENCE.read_text(encoding="utf-8")
    for name in kp.__all__:
        public = getattr(kp, name)
        if isinstance(public, type):
            [parts] = re.findall(rf"^\| `{name}` \|(.*)$", reference, re.MULTILINE)
            for part in re.findall(r"`(\w+)", parts):
                if callable(getattr(public, part, None)):
                    functions[f"{name}.{part}"] = getattr(public, part)
        elif callable(public):
            functions[name] = public
    return functions


@cache
def right_calls():
    """Each function's arguments, by the names in its signature."""
    people = {"careers": kp.read_careers(career_rows(people=20, cohorts=(2001,)))}
    base, reform = kp.load_scenario("choi2021"), kp.load_scenario("rate_11")
    valued, grid = people | {"scenario": base}, {"contribution_rate": [0.1]}
    compared = people | {"baseline": base, "reforms": reform}
    projected = {"scenario": kp.load_scenario("law2026"), "until": 2028}
    solved = {"parameter": "pension_age", "between": (65, 66), "target": base}
    member = {"birth_date": "1975-03", "monthly_income": 3e6, "years": 20}
    register = kp.read_register(register_rows())
    result, fund = kp.simulate(**valued), kp.project_fund(**projected)
    paths = kp.simulate_fund(**projected, paths=1, mortality=False)
    comparison = kp.compare(people["careers"], base, reform)
    deaths = count_rows().query("age < 70")
    data = kp.read_mortality(deaths)
    fit = kp.fit_mortality(data, "lc", sex="male")
    rates = kp.korean_death_rates("male")
    return {
        "adequacy": valued | {"years": [2070]},
        "backtest_careers": {"register": register, "year": 2010},
        "backtest_mortality": {"data": data, "models": ["lc"], "sex": "male", "origins": [2009]},
        "bootstrap": compared | {"draws": 2},
        "civil_service_lifetime": {"hire_years": 2016, "pay_levels": 1},
        "compare": compared,
        "computing": {},
        "decompose": valued,
        "expected_pension": {"monthly_income": 3e6},
        "financed": {"scenario": projected["scenario"]},
        "fit_careers": {"register": register},
        "fit_gompertz": {"source": data, "ages": (60, 69)},
        "fit_mortality": {"data": data, "model": "lc", "sex": "male"},
        "korean_careers": {"people": 1000},
        "korean_death_rates": {"sex": "male"},
        "load_scenario": {"name_or_path": "current"},
        "member_pension": member,
        "project_fund": projected,
        "read_careers": {"source": career_rows(people=3)},
        "read_mortality": {"source": deaths},
        "read_register": {"source": register_rows(people=3)},
        "reconcile": people | {"scenario": projected["scenario"]},
        "redistribution": valued,
        "sample_careers": {"people": 300},
        "sensitivity": valued,
        "simulate": valued,
        "simulate_fund": projected | {"paths": 1, "mortality": False},
        "snapshot": valued | {"year": 2030},
        "solve": valued | solved | {"birth_year": 2001},
        "solve_fund": projected
        | {"parameter": "contribution_rate", "measure": "contributions_krw", "target": 1e14},
        "sweep": valued | {"grid": grid},
        "sweep_fund": projected | {"grid": grid},
        "charts.accounts": {"result": kp.project_fund("law2026")},
        "charts.age_profiles": {"fit": kp.fit_careers(register)},
        "charts.by_cohort": {"result": result},
        "charts.cash_flows": valued | {"person_id": 1},
        "charts.death_rates": {"forecast": rates},
        "charts.fiscal_effects": {"comparison": comparison},
        "charts.fund": {"results": fund},
        "charts.fund_paths": {"paths": paths},
        "charts.gains": {"comparison": comparison},
        "charts.intervals": {"rows": kp.bootstrap(people["careers"], base, draws=2)},
        "charts.life_expectancy": {"forecasts": rates},
        "charts.survival": {"scenario": base},
        "charts.sweep": {"rows": kp.sweep(**valued, grid=grid)},
        "DeathRates.annuity": {"self": rates, "age": 65, "rate": 0.03},
        "DeathRates.extended": {"self": rates},
        "DeathRates.for_pensioners": {"self": rates},
        "DeathRates.life_expectancy": {"self": rates},
        "DeathRates.life_table": {"self": rates, "year": 2020},
        "DeathRates.to_frame": {"self": rates},
        "FundPaths.depletion_quantile": {"self": paths, "share": 0.5},
        "FundResult.against": {"self": fund, "baseline": fund},
        "MemberPension.explain": {"self": kp.member_pension(**member)},
        "MortalityData.rates": {"self": data, "sex": "male"},
        "MortalityFit.bootstrap": {"self": fit, "draws": 2},
        "MortalityFit.forecast": {"self": fit, "until": 2030},
        "Result.cells_by": {"self": result, "by": "sex"},
        "Result.table": {"self": result},
        "Scenario.describe": {"self": reform},
        "Scenario.reform": {"self": base, "name": "mine"},
    }
