"""Notices of the changes of law that lifetime values do not show, or show only in part."""

from collections.abc import Iterable, Iterator

from kpension.benefits.late_years import has_late_years
from kpension.files.messages import message
from kpension.law.schedule import Schedule
from kpension.panel.careers import CIRCUMSTANCES, Careers
from kpension.scenario.fund_assumptions import SUBSIDIES
from kpension.scenario.keys import KEYS
from kpension.scenario.members import UsualShares
from kpension.scenario.scenario import Scenario
from kpension.scenario.uses import changed_keys

_IN_WHOLE_LIVES = ("children", "military_months", "basic_pension")
_PAID_BY_THE_STATE = (
    *SUBSIDIES,
    "contribution_subsidy",
    "child_credit_state_share",
    "military_credit_state_share",
)


def idle_change_notices(careers: Careers, scenario: Scenario) -> list[str]:
    """One for each rule that the scenario changes to no effect, or to less than it seems."""
    changed_rules = [key for key in changed_keys(scenario) if KEYS[key].table == "law"]
    overruled = [
        key for key in changed_keys(scenario) if key in (*CIRCUMSTANCES, "late_employment_ratio")
    ]
    changed_rules += [key for key in changed_keys(scenario) if key in SUBSIDIES]
    notices = list(why_idle(careers, scenario, [*changed_rules, *overruled]))
    if scenario.members.have_whole_lives and isinstance(
        scenario.members.basic_pension, UsualShares
    ):
        notices.append(
            message("basic_pension = true changes nothing, since whole lives always have it.")
        )
    if scenario.law.has_funded_accounts:
        notices.append(
            message(
                "the old scheme's gap is charged to nobody unless it is financed. The Basic "
                "Pension's means test does not see the funded accounts, so that pension is "
                "overstated."
            )
        )
    return [message("{name}: {words}", name=scenario.name, words=words) for words in notices]


def why_idle(careers: Careers, scenario: Scenario, keys: Iterable[str]) -> Iterator[str]:
    """A sentence for each of `keys` that a reader of the results would expect more of."""
    are_whole = scenario.members.have_whole_lives
    for key in keys:
        needs = "" if are_whole and KEYS[key].needs in _IN_WHOLE_LIVES else KEYS[key].needs
        read_by = KEYS[key].read_by
        if key in _PAID_BY_THE_STATE and (are_whole or key in SUBSIDIES):
            yield message(
                "lifetime values charge the subsidy to nobody, though taxes pay for it ({key}).",
                key=key,
            )
        elif "lifetimes" not in read_by and not (are_whole and "whole_lives" in read_by):
            yield message("cohorts' lifetime values do not use {key}.", key=key)
        elif _has_own(careers, key):
            yield message("{key} changes nothing, since these people have their own.", key=key)
        elif needs and not _is_in_use(careers, scenario, needs):
            yield message("{key} changes no lifetime value without {needs}.", key=key, needs=needs)
        elif key == "basic_pension_coverage" and _has_own_shares(scenario):
            yield message(
                "{key} changes nothing, since basic_pension gives the shares who pass.", key=key
            )
        elif key == "qualifying_years" and not are_whole:
            yield message(
                "the people valued are still those who qualify today; min_years=0 values all."
            )


def _is_in_use(careers: Careers, scenario: Scenario, key: str) -> bool:
    if key == "last_contribution_age":
        return has_late_years(scenario)
    setting = scenario.setting(key)
    if isinstance(setting, Schedule):
        setting = any(value for _, value in setting.steps)
    return setting not in (None, False) or _has_own(careers, key)


def _has_own_shares(scenario: Scenario) -> bool:
    shares = scenario.members.basic_pension
    return shares is not None and not isinstance(shares, UsualShares)


def _has_own(careers: Careers, key: str) -> bool:
    return key in CIRCUMSTANCES and getattr(next(iter(careers.parts)), key) is not None
