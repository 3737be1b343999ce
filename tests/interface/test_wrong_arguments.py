"""Every public function refuses a wrong argument with InputError, and with nothing else."""

import inspect
import math

import numpy as np
import pandas as pd
import pytest

import kpension as kp
from kpension.lifetime.scope import ScopeOptions
from kpension.scenario.keys import KEYS
from tests.support.calls import public_functions, right_calls

FUNCTIONS = {
    name: function
    for name, function in public_functions().items()
    if set(inspect.signature(function).parameters) - {"self"}
}
HUGE = 10**400
NEVER_RIGHT = [
    math.nan,
    -math.inf,
    HUGE,
    -HUGE,
    10**5000,
    object(),
    b"x",
    [[None]],
    1j,
    pd.NA,
    "no",
]
# Some arguments take some of these.
SELDOM_RIGHT = [
    *(True, -1, 0, 2.5, 10**9, math.inf, "", [], ["no"], [HUGE], {"no": 1}, {2030: HUGE}),
    *(np.ones((2, 2)), pd.DataFrame({"members": [1]}), range(10**12)),
]
# What must not pass for a value of the default's type.
IMPOSTORS = {bool: [None, 2, "", 0.5], int: [None, True, 2.5], float: [None, True], str: [True, 1]}
# The few that are right after all.
RIGHT = {
    ("expected_pension", "years"): [math.nan],
    ("Scenario.reform", "name"): ["no"],
    ("read_mortality", "group"): ["no"],
    ("read_mortality", "sheet"): ["no"],
}


def is_among(value, values):
    return any(value is other for other in values)


def call(name, changes):
    """Python takes `*more` only by position, and so all that comes before it too."""
    function, arguments = FUNCTIONS[name], right_calls()[name] | changes
    positional = []
    for parameter in inspect.signature(function).parameters.values():
        if parameter.kind is parameter.KEYWORD_ONLY or parameter.name not in arguments:
            break
        positional.append(arguments.pop(parameter.name))
    outcome = function(*positional, **arguments)
    if name == "computing":
        with outcome:
            pass


def arguments_of(name):
    """With each one's default."""
    defaults = {}
    for parameter in inspect.signature(FUNCTIONS[name]).parameters.values():
        if parameter.name == "options":
            defaults |= dict.fromkeys(ScopeOptions.__annotations__) | {"min_cell_size": 0}
        elif parameter.name == "changes":
            defaults |= dict.fromkeys(KEYS)
        elif parameter.name != "self":
            defaults[parameter.name] = parameter.default
    return defaults


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_wrong_value_gives_an_input_error(name):
    # Unchecked, some of these values would run for hours.
    assert getattr(FUNCTIONS[name], "is_checked", False), "it needs @checked"
    # So that each refusal below is due to the one value changed.
    call(name, {})
    faults = []
    for argument, default in arguments_of(name).items():
        wrong = [*NEVER_RIGHT, *IMPOSTORS.get(type(default), [])]
        for place, value in enumerate([*wrong, *SELDOM_RIGHT]):
            if argument == "dask" and isinstance(value, str):
                continue  # Any text is an address.
            try:
                call(name, {argument: value})
            except kp.InputError as refusal:
                if len(str(refusal)) > 400:
                    faults.append(f"{argument}, value {place}: the refusal is too long")
            except Exception as error:
                faults.append(f"{argument}, value {place}: {type(error).__name__}: {error}"[:200])
            else:
                if place < len(wrong) and not is_among(value, RIGHT.get((name, argument), [])):
                    faults.append(f"{argument}, value {place}: it was taken")
    assert not faults, "\n".join(faults)
