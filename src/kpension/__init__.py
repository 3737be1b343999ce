"""An open model of Korea's public pensions. Only the names in `__all__` are public."""

import sys
from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from kpension.experiments.comparison import compare
    from kpension.experiments.financing import financed
    from kpension.experiments.fund_reforms import solve_fund, sweep_fund
    from kpension.experiments.reconciling import reconcile
    from kpension.experiments.resampling import bootstrap
    from kpension.experiments.sensitivities import sensitivity
    from kpension.experiments.solving import solve
    from kpension.experiments.stochastic import FundPaths, simulate_fund
    from kpension.experiments.sweeping import sweep
    from kpension.files.errors import InputError
    from kpension.fund.people.pension_adequacy import adequacy
    from kpension.fund.people.snapshots import snapshot
    from kpension.fund.projection import FundResult, project_fund
    from kpension.law.national.formulas import ServiceRecords
    from kpension.lifetime.civil_servant import civil_service_lifetime
    from kpension.lifetime.decomposition import decompose
    from kpension.lifetime.member.calculator import MemberPension, member_pension
    from kpension.lifetime.member.expected import expected_pension
    from kpension.lifetime.redistribution import redistribution
    from kpension.lifetime.simulation import Result, simulate
    from kpension.mortality.backtesting import backtest_mortality
    from kpension.mortality.estimation import fit_mortality
    from kpension.mortality.forecasting import MortalityFit
    from kpension.mortality.gompertz_fit import GompertzFit, fit_gompertz
    from kpension.mortality.korea import korean_death_rates
    from kpension.mortality.observed import MortalityData
    from kpension.mortality.rates import DeathRates
    from kpension.mortality.reading.sources import read_mortality
    from kpension.panel.careers import Careers
    from kpension.panel.fitting.backtesting import backtest_careers
    from kpension.panel.fitting.career_fit import CareerFit, fit_careers
    from kpension.panel.reading.careers_file import read_careers
    from kpension.panel.reading.register_file import read_register
    from kpension.panel.register import Register
    from kpension.panel.streaming.computing import computing
    from kpension.panel.synthetic.sample import sample_careers
    from kpension.population.korea.people import korean_careers
    from kpension.report import charts
    from kpension.scenario.loading import load_scenario
    from kpension.scenario.scenario import Scenario

__all__ = [
    "CareerFit",
    "Careers",
    "DeathRates",
    "FundPaths",
    "FundResult",
    "GompertzFit",
    "InputError",
    "MemberPension",
    "MortalityData",
    "MortalityFit",
    "Register",
    "Result",
    "Scenario",
    "ServiceRecords",
    "adequacy",
    "backtest_careers",
    "backtest_mortality",
    "bootstrap",
    "charts",
    "civil_service_lifetime",
    "compare",
    "computing",
    "decompose",
    "expected_pension",
    "financed",
    "fit_careers",
    "fit_gompertz",
    "fit_mortality",
    "korean_careers",
    "korean_death_rates",
    "load_scenario",
    "member_pension",
    "project_fund",
    "read_careers",
    "read_mortality",
    "read_register",
    "reconcile",
    "redistribution",
    "sample_careers",
    "sensitivity",
    "simulate",
    "simulate_fund",
    "snapshot",
    "solve",
    "solve_fund",
    "sweep",
    "sweep_fund",
]

# Each name is imported on first use, so that `kpension --help` loads neither NumPy nor pandas.
_HOMES = {
    "CareerFit": "panel.fitting.career_fit",
    "Careers": "panel.careers",
    "DeathRates": "mortality.rates",
    "FundPaths": "experiments.stochastic",
    "FundResult": "fund.projection",
    "GompertzFit": "mortality.gompertz_fit",
    "InputError": "files.errors",
    "MemberPension": "lifetime.member.calculator",
    "MortalityData": "mortality.observed",
    "MortalityFit": "mortality.forecasting",
    "Register": "panel.register",
    "Result": "lifetime.simulation",
    "Scenario": "scenario.scenario",
    "ServiceRecords": "law.national.formulas",
    "adequacy": "fund.people.pension_adequacy",
    "backtest_careers": "panel.fitting.backtesting",
    "backtest_mortality": "mortality.backtesting",
    "bootstrap": "experiments.resampling",
    "charts": "report",
    "civil_service_lifetime": "lifetime.civil_servant",
    "compare": "experiments.comparison",
    "computing": "panel.streaming.computing",
    "decompose": "lifetime.decomposition",
    "expected_pension": "lifetime.member.expected",
    "financed": "experiments.financing",
    "fit_careers": "panel.fitting.career_fit",
    "fit_gompertz": "mortality.gompertz_fit",
    "fit_mortality": "mortality.estimation",
    "korean_careers": "population.korea.people",
    "korean_death_rates": "mortality.korea",
    "load_scenario": "scenario.loading",
    "member_pension": "lifetime.member.calculator",
    "project_fund": "fund.projection",
    "read_careers": "panel.reading.careers_file",
    "read_mortality": "mortality.reading.sources",
    "read_register": "panel.reading.register_file",
    "reconcile": "experiments.reconciling",
    "redistribution": "lifetime.redistribution",
    "sample_careers": "panel.synthetic.sample",
    "sensitivity": "experiments.sensitivities",
    "simulate": "lifetime.simulation",
    "simulate_fund": "experiments.stochastic",
    "snapshot": "fund.people.snapshots",
    "solve": "experiments.solving",
    "solve_fund": "experiments.fund_reforms",
    "sweep": "experiments.sweeping",
    "sweep_fund": "experiments.fund_reforms",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name == "__version__":
            return import_module("importlib.metadata").version(__name__)
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        if "IPython" in sys.modules:
            import_module(f"{__name__}.files.display").show_won_readably()
        # As `from home import name` does it, since a name can be a module too.
        return getattr(__import__(f"{__name__}.{_HOMES[name]}", fromlist=[name]), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
