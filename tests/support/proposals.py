"""The built-in reforms of `current`, for tests of values from 60 and of the cohort model."""

import kpension as kp
from kpension.scenario.catalogue import reform_named


def on_law2026(name):
    """The same change of law, with law2026 as its base."""
    return kp.load_scenario("law2026").reform(name, **reform_named(name, "current")["law"])
