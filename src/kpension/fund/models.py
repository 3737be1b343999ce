"""Which model projects a scenario, and which of its keys that model can honour."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Annotated

from kpension.files.arguments import Within
from kpension.files.errors import InputError
from kpension.files.messages import AND, joined, message
from kpension.files.quoting import briefly
from kpension.fund.aggregate.model import aggregate_flows
from kpension.fund.civil_service.model import civil_service_flows
from kpension.fund.ledger import Flows
from kpension.fund.national.model import national_flows
from kpension.fund.national.subsidy import with_state_subsidy
from kpension.fund.people.model import Wanted, people_flows
from kpension.law.rules import Reader
from kpension.law.schedule import Schedule
from kpension.panel.careers import CIRCUMSTANCES, Careers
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
ProjectedYear = Annotated[int, Within(limit=LATEST_YEAR, noun=message("a year"))]

# Only careers' values and their sum use these, and another projection passes over them. Another
# formula would change every pension, so it is refused instead.
_LIFETIME_KEYS = [
    name
    for name in keys_read_by((*OF_CAREERS, "people_model"))
    if "cohort_model" not in KEYS[name].read_by and name != "formula"
]
# Nobody expects these to move a fund, so passing over them needs no notice.
_ONLY_FOR_VALUES = ("discount_rate", "lives")
_PLAINLY_NOT_THE_FUNDS = (*_ONLY_FOR_VALUES, "basic_pension")
_BY_LENGTH_OF_RECORD = (
    "survivor_share_short",
    "survivor_share_middle",
    "survivor_share_long",
    "survivor_middle_years",
    "survivor_long_years",
)
_DEMOGRAPHY = ("life_table", "death_rate_ratio", "fertility", "net_migration")


@dataclass(frozen=True)
class _Model:
    # From a scenario and the last year.
    flows: Callable[[Scenario, int], Flows]
    # Its name in a key's `read_by`.
    reader: Reader
    runs_past_its_base: bool = False


_MODELS: dict[str | None, _Model] = {
    "national": _Model(national_flows, "cohort_model", runs_past_its_base=True),
    "aggregate": _Model(aggregate_flows, "aggregate_model"),
    "civil_service": _Model(civil_service_flows, "civil_model"),
}


def flows_of(scenario: Scenario, until: int | None = None, careers: Careers | None = None) -> Flows:
    """From the model of the scenario's base, with notices of any change that it takes in part."""
    check_projectable(scenario)
    last_year = last_year_of(scenario, until)
    if is_from_people(scenario):
        flows = people_flows(scenario, last_year, careers, wanted=Wanted())
    elif careers is None:
        flows = _MODELS[scenario.fund.model].flows(scenario, last_year)
    else:
        raise InputError(
            message(
                'careers: {name} is not summed from people; that needs projection = "people"',
                name=scenario.name,
            )
        )
    return replace(flows, notices=(*_notices(scenario), *flows.notices))


def flows_and_long_run(scenario: Scenario, until: int | None) -> tuple[Flows, Flows | None]:
    """`flows_of`, and from the same pass over the people their `won_flows_of` to the latest year.

    The second is None for another model, and where the people do not last so long.
    """
    if is_from_people(scenario):
        check_projectable(scenario)
        last_year = last_year_of(scenario, until)
        with suppress(InputError):
            long_run = people_flows(scenario, LATEST_YEAR, wanted=Wanted(people_until=last_year))
            return replace(long_run.up_to(last_year), notices=tuple(_notices(scenario))), long_run
    return flows_of(scenario, until), None


def flows_sharing(flows: Flows, scenario: Scenario) -> Flows:
    """For a scenario whose members pay and draw the same as in these flows of the national fund."""
    check_projectable(scenario)
    return replace(with_state_subsidy(flows, scenario), notices=tuple(_notices(scenario)))


def won_flows_of(scenario: Scenario, last_year: int, careers: Careers | None = None) -> Flows:
    """The same with only what the ledger needs, which is quicker."""
    check_projectable(scenario)
    if is_from_people(scenario):
        return people_flows(scenario, last_year, careers, wanted=Wanted(people=False))
    return _MODELS[scenario.fund.model].flows(scenario, last_year)


def is_from_people(scenario: Scenario) -> bool:
    """Whether its fund is the sum of whole lives."""
    return scenario.fund.projection == "people"


def last_year_of(scenario: Scenario, until: int | None, place: str = "until") -> int:
    """The base's own last year, or `until` if its model reaches it. `place` is for the error."""
    if until is None:
        return scenario.fund.last_year
    earliest = scenario.first_projected_year + 1
    runs_on = _MODELS[scenario.fund.model].runs_past_its_base
    latest = LATEST_YEAR if runs_on else scenario.fund.last_year
    if not earliest <= until <= latest:
        raise InputError(
            message(
                "{place}: {until} is not a year from {earliest} to {latest}",
                place=place,
                until=briefly(until),
                earliest=earliest,
                latest=latest,
            )
        )
    return until


def honoured_keys(scenario: Scenario) -> list[str]:
    """Those that its projection reads."""
    if not scenario.fund.model:
        return []
    if is_from_people(scenario):
        keys = keys_read_by(("lifetimes", "whole_lives", "people_model"))
        return [key for key in keys if key not in _ONLY_FOR_VALUES]
    readers = [_MODELS[scenario.fund.model].reader]
    if scenario.fund.mode == "structural":
        readers.append("structural_mode")
    return keys_read_by(readers)


def relevant_keys(scenario: Scenario) -> list[str]:
    """Those that a table of its assumptions shows."""
    in_use = honoured_keys(scenario)
    if scenario.values_careers:
        in_use = in_use + keys_read_by(OF_CAREERS)
    return notable_keys(scenario, [key for key in KEYS if key in in_use])


def check_projectable(scenario: Scenario) -> None:
    """Refuses a base with no fund, and a change that its model can neither take nor pass over."""
    if not scenario.fund.model:
        namesake = reform_named(scenario.name, "nabo2019") or {}
        is_nabos_too = namesake.get("base") == "nabo2019"
        advice = (
            message("NABO's is nabo2019/{name}", name=scenario.name)
            if is_nabos_too
            else message("build on current")
        )
        raise InputError(
            message(
                "{name}: the base {base} has no fund; {advice}",
                name=scenario.name,
                base=scenario.base,
                advice=advice,
            )
        )

    allowed_keys = (*honoured_keys(scenario), *_LIFETIME_KEYS)
    for key in (*scenario.passed_over, *changed_keys(scenario)):
        is_gompertz = key == "life_table" and scenario.mortality.is_gompertz
        if is_gompertz or key not in allowed_keys:
            raise InputError(
                message(
                    "{place}, {key}: the projection of {base} cannot honour this{advice}",
                    place=scenario.file or scenario.name,
                    key=key,
                    base=scenario.base,
                    advice=advice_instead_of(scenario, key),
                )
            )


def _notices(scenario: Scenario) -> Iterator[str]:
    """Of the changes that the projection takes only in part, or not at all."""
    name = scenario.name
    base = load_base(scenario.base)
    changed = changed_keys(scenario)
    for key in changed:
        if key not in honoured_keys(scenario):
            if key not in _PLAINLY_NOT_THE_FUNDS:
                yield message("{name}: the projection passes over {key}.", name=name, key=key)
            continue
        year = _first_year_changed(scenario, base, key)
        if year and year < base.first_projected_year:
            yield (
                message(
                    "{name}: {key} changes from {year}, but the projection still starts from "
                    "the base's position at the end of {last_year}.",
                    name=name,
                    key=key,
                    year=year,
                    last_year=base.first_projected_year - 1,
                )
            )
    is_from_cohorts = scenario.fund.model == "national" and not is_from_people(scenario)
    if is_from_people(scenario):
        yield from _notices_of_people(scenario, changed)
    if "earnings_weight" in changed and is_from_cohorts:
        yield (
            message(
                "{name}: the projection prices earnings_weight at NABO's career incomes, "
                "mostly under the A value. Where careers earn more, lifetime values move "
                "the other way.",
                name=name,
            )
        )
    if is_from_cohorts and set(changed) & set(_BY_LENGTH_OF_RECORD):
        yield (
            message(
                "{name}: the projection gives every pensioner's survivor the share of a "
                "long record. So it understates a change for shorter records, and "
                "overstates one for long ones.",
                name=name,
            )
        )
    yield from population_notices(scenario)
    demographic = [key for key in changed if key in _DEMOGRAPHY]
    if demographic and isinstance(scenario.fund.population, OwnPopulation):
        yield message(
            "{name}: {keys} will move the population away from its table.",
            name=name,
            keys=joined(AND, demographic),
        )


def _notices_of_people(scenario: Scenario, changed: list[str]) -> Iterator[str]:
    for key in changed:
        if key in CIRCUMSTANCES:
            yield message(
                "{name}: {key} leaves the fund alone, as its people have their own.",
                name=scenario.name,
                key=key,
            )
        if key in ("formula", "statutory_limits"):
            yield message(
                "{name}: {key} has no date, so it changes pensions in payment too.",
                name=scenario.name,
                key=key,
            )


def _first_year_changed(scenario: Scenario, base: Scenario, key: str) -> int | None:
    """None for a key that does not go by calendar year."""
    new = scenario.setting(key)
    old = base.setting(key)
    if isinstance(new, Schedule) and isinstance(old, Schedule) and not KEYS[key].by_birth_year:
        return new.first_difference(old)
    return None
