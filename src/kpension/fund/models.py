"""Which model projects a scenario, and which of its keys that model can honour."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Annotated

from kpension.files.arguments import Within
from kpension.files.errors import InputError
from kpension.files.quoting import briefly
from kpension.fund.aggregate import model as aggregate
from kpension.fund.civil_service import model as civil_service
from kpension.fund.ledger import Flows
from kpension.fund.national import model as national
from kpension.law.rules import Reader
from kpension.law.schedule import Schedule
from kpension.population.headcounts import population_notices
from kpension.scenario.bases import load_base
from kpension.scenario.catalogue import reform_named
from kpension.scenario.keys import KEYS, LATEST_YEAR
from kpension.scenario.own_population import OwnPopulation
from kpension.scenario.scenario import Scenario
from kpension.scenario.uses import (
    OF_CAREERS,
    advice_instead_of,
    changed_keys,
    keys_read_by,
    notable_keys,
)

# Each model has its own range, which `last_year_of` checks.
ProjectedYear = Annotated[int, Within(limit=LATEST_YEAR, noun="a year")]

# Only careers' values use these, and a projection passes over them. Another formula would change
# every pension, so it is refused instead.
_LIFETIME_KEYS = [
    name
    for name in keys_read_by(OF_CAREERS)
    if "cohort_model" not in KEYS[name].read_by and name != "formula"
]
_DEMOGRAPHY = ("life_table", "death_rate_ratio", "fertility", "net_migration")
_MODELS: dict[str | None, Callable[[Scenario, int], Flows]] = {
    "national": national.national_flows,
    "aggregate": aggregate.aggregate_flows,
    "civil_service": civil_service.civil_service_flows,
}
_READERS: dict[str | None, tuple[Reader, ...]] = {
    None: (),
    "national": ("cohort_model",),
    "aggregate": ("aggregate_model",),
    "civil_service": ("civil_model",),
}


def flows_of(scenario: Scenario, until: int | None = None) -> Flows:
    check_projectable(scenario)
    flows = _MODELS[scenario.fund.model](scenario, last_year_of(scenario, until))
    return replace(flows, notices=(*_notices(scenario), *flows.notices))


def last_year_of(scenario: Scenario, until: int | None, place: str = "until") -> int:
    first, usual = scenario.first_projected_year + 1, scenario.fund.last_year
    latest = LATEST_YEAR if scenario.fund.model == "national" else usual
    if until is not None and not first <= until <= latest:
        raise InputError(f"{place}: {briefly(until)} is not a year from {first} to {latest}")
    return usual if until is None else until


def honoured_keys(scenario: Scenario) -> list[str]:
    """Those that its projection reads."""
    readers = _READERS[scenario.fund.model]
    if scenario.fund.model == "aggregate" and scenario.fund.mode == "structural":
        readers += ("structural_mode",)
    return keys_read_by(readers)


def relevant_keys(scenario: Scenario) -> list[str]:
    """Those that a table of its assumptions shows."""
    in_use = honoured_keys(scenario) + keys_read_by(OF_CAREERS) * scenario.values_careers
    return notable_keys(scenario, [key for key in KEYS if key in in_use])


def check_projectable(scenario: Scenario) -> None:
    if not scenario.fund.model:
        namesake = (reform_named(scenario.name, "nabo2019") or {}).get("base") == "nabo2019"
        advice = f"NABO's is nabo2019/{scenario.name}" if namesake else "build on current"
        raise InputError(f"{scenario.name}: the base {scenario.base} has no fund; {advice}")
    for key in (*scenario.passed_over, *changed_keys(scenario)):
        gompertz = key == "life_table" and scenario.mortality.is_gompertz
        if gompertz or key not in (*honoured_keys(scenario), *_LIFETIME_KEYS):
            raise InputError(
                f"{scenario.file or scenario.name}, {key}: "
                f"the projection of {scenario.base} cannot honour this"
                f"{advice_instead_of(scenario, key)}"
            )


def _notices(scenario: Scenario) -> Iterator[str]:
    """Of the changes that the projection takes only in part, or not at all."""
    base, name, changed = load_base(scenario.base), scenario.name, changed_keys(scenario)
    for key in changed:
        new, old = scenario.setting(key), base.setting(key)
        if key not in honoured_keys(scenario):
            if key not in ("discount_rate", "basic_pension"):
                yield f"{name}: the projection passes over {key}."
        elif (
            isinstance(new, Schedule) and isinstance(old, Schedule) and not KEYS[key].by_birth_year
        ):
            year = new.first_difference(old)
            if year and year < base.first_projected_year:
                yield (
                    f"{name}: {key} changes from {year}, but the projection still starts from "
                    f"the base's position at the end of {base.first_projected_year - 1}."
                )
    if "earnings_weight" in changed and scenario.fund.model == "national":
        yield (
            f"{name}: the projection prices earnings_weight at NABO's career incomes, mostly under "
            "the A value. Where careers earn more, lifetime values move the other way."
        )
    yield from population_notices(scenario)
    moving = [key for key in changed if key in _DEMOGRAPHY]
    if moving and isinstance(scenario.fund.population, OwnPopulation):
        yield f"{name}: {' and '.join(moving)} will move the population away from its table."
