"""An open model of Korea's public pensions. Only the names in `__all__` are public."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from kpension.experiments.comparison import compare
    from kpension.experiments.resampling import bootstrap
    from kpension.experiments.sensitivities import sensitivity
    from kpension.experiments.solving import solve
    from kpension.experiments.sweeping import sweep
    from kpension.files.errors import InputError
    from kpension.law.formulas import ServiceRecords
    from kpension.lifetime.decomposition import decompose
    from kpension.lifetime.redistribution import redistribution
    from kpension.lifetime.simulation import Result, simulate
    from kpension.panel.careers import Careers
    from kpension.panel.fitting.fits import CareerFit, fit_careers
    from kpension.panel.reading.careers_file import read_careers
    from kpension.panel.reading.register_file import read_register
    from kpension.panel.register import Register
    from kpension.panel.streaming.computing import computing
    from kpension.panel.synthetic.sample import sample_careers
    from kpension.report import charts
    from kpension.scenario.loading import load_scenario
    from kpension.scenario.scenario import Scenario

__all__ = [
    "CareerFit",
    "Careers",
    "InputError",
    "Register",
    "Result",
    "Scenario",
    "ServiceRecords",
    "bootstrap",
    "charts",
    "compare",
    "computing",
    "decompose",
    "fit_careers",
    "load_scenario",
    "read_careers",
    "read_register",
    "redistribution",
    "sample_careers",
    "sensitivity",
    "simulate",
    "solve",
    "sweep",
]

# Each name is imported on first use, so that `kpension --help` loads neither NumPy nor pandas.
_HOMES = {
    "CareerFit": "panel.fitting.fits",
    "Careers": "panel.careers",
    "InputError": "files.errors",
    "Register": "panel.register",
    "Result": "lifetime.simulation",
    "Scenario": "scenario.scenario",
    "ServiceRecords": "law.formulas",
    "bootstrap": "experiments.resampling",
    "charts": "report",
    "compare": "experiments.comparison",
    "computing": "panel.streaming.computing",
    "decompose": "lifetime.decomposition",
    "fit_careers": "panel.fitting.fits",
    "load_scenario": "scenario.loading",
    "read_careers": "panel.reading.careers_file",
    "read_register": "panel.reading.register_file",
    "redistribution": "lifetime.redistribution",
    "sample_careers": "panel.synthetic.sample",
    "sensitivity": "experiments.sensitivities",
    "simulate": "lifetime.simulation",
    "solve": "experiments.solving",
    "sweep": "experiments.sweeping",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name == "__version__":
            return import_module("importlib.metadata").version(__name__)
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        # As `from home import name` does it, since a name can be a module too.
        return getattr(__import__(f"{__name__}.{_HOMES[name]}", fromlist=[name]), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
