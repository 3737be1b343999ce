"""Charts of results. Each takes `lang="en"` or `"ko"`, and returns a matplotlib Figure."""

from kpension.report.charts.finances import accounts, fund, fund_paths
from kpension.report.charts.mortality import death_rates, life_expectancy
from kpension.report.charts.people import age_profiles, cash_flows, survival
from kpension.report.charts.reforms import fiscal_effects, gains, intervals, sweep
from kpension.report.charts.results import by_cohort

__all__ = [
    "accounts",
    "age_profiles",
    "by_cohort",
    "cash_flows",
    "death_rates",
    "fiscal_effects",
    "fund",
    "fund_paths",
    "gains",
    "intervals",
    "life_expectancy",
    "survival",
    "sweep",
]
