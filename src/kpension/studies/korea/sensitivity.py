"""How far the built-in people's least known numbers move the headline results.

Each is changed alone, with no new calibration, so the past then fits a little less well.
"""

from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from kpension.fund.people.snapshots import snapshot
from kpension.lifetime.people import ValuedPeople
from kpension.lifetime.scope import Scope
from kpension.lifetime.valuation import value
from kpension.panel.careers import Careers
from kpension.population.korea import KOREA_PEOPLE
from kpension.population.korea.inputs import inputs_with
from kpension.population.korea.people import built_with
from kpension.scenario.loading import load_scenario

_OLD, _YOUNG = np.arange(1968, 1973), np.arange(1998, 2003)
_YEAR = 2070


def variants() -> dict[str, dict[str, Any]]:
    """Changes in the shape of the data files, by what they mean."""
    shipped = inputs_with({})
    lasting = shipped.behaviour.lasting_attachment
    todays_pattern = shipped.members.by_age["workplace"][2022]

    def behaviour(**changes: Any) -> dict[str, Any]:
        return {"behaviour": changes}

    def lasting_moved(change: float) -> dict[str, Any]:
        moved = {"male": lasting.male + change, "female": lasting.female + change}
        return behaviour(lasting_attachment=moved)

    def workplace_by_age(year: int, male: dict[int, float], female: dict[int, float]) -> Any:
        by_sex = {"male": _by_text(male), "female": _by_text(female)}
        return {"members": {"by_age": {"workplace": {str(year): by_sex}}}}

    def older(by_age: dict[int, float]) -> dict[int, float]:
        return {age: share * (1 + (age - 40) / 200) for age, share in by_age.items()}

    later = shipped.members.by_age["workplace"][2045]
    return {
        "The lasting share of attachment is 0.15 higher": lasting_moved(0.15),
        "The lasting share of attachment is 0.15 lower": lasting_moved(-0.15),
        "Income and attachment have a correlation of 0.7": behaviour(income_and_attachment=0.7),
        "The lasting share of income is 0.8, not 0.6": behaviour(lasting_income=0.8),
        "Jobs and other work have a correlation of 0.8, not 0.5": behaviour(job_and_other_work=0.8),
        "Workplace members of 2045 keep the age pattern of 2022": workplace_by_age(
            2045, todays_pattern.male, todays_pattern.female
        ),
        "2045 has 10% more workplace members at 60, and 10% fewer at 20": workplace_by_age(
            2045, older(later.male), older(later.female)
        ),
        "Women's pay stays at today's share of men's": {
            "incomes": {"women_over_men": {"2050": 0.73}}
        },
        "Nobody is in another public scheme": behaviour(
            in_other_schemes={"male": {"1940": 0}, "female": {"1940": 0, "1980": 0}}
        ),
        "Nobody buys back months that they do not need": behaviour(buying_back={"1958": 0}),
        "Twice as many claim early": behaviour(
            claiming_early={"male": {"1969": 0.36}, "female": {"1969": 0.26}}
        ),
        "Nobody defers": behaviour(deferring={"1957": 0}),
        "85% of the young marry, not 68%": {"families": {"married": {"1983": 0.85, "1995": 0.85}}},
        "Women born from 1975 have 1.7 children": {
            "families": {
                "children": dict.fromkeys(["1975", "1985", "1992"], 1.7),
                "projected_from": 2051,
            }
        },
        "Attachment is unrelated to marriage and to the spouse's attachment": behaviour(
            married_and_attached={"male": 0, "female": 0}, spouses_attached={"1955": 0}
        ),
    }


def sensitivities(people: int = KOREA_PEOPLE) -> pd.DataFrame:
    """A row of headline results for the people as shipped, another seed, and each variant."""
    rows = {
        "As shipped": headlines(built_with(inputs_with({}), people)),
        "Another seed": headlines(built_with(inputs_with({}), people, seed=1)),
    }
    for name, changes in variants().items():
        rows[name] = headlines(built_with(inputs_with(changes), people))
    return pd.DataFrame(rows).T


def headlines(careers: Careers) -> dict[str, float]:
    """Under `korea2026`. Net transfers are means over five birth years, in won."""
    scenario = load_scenario("korea2026")
    people = ValuedPeople.of(careers, scenario, Scope()).born_in([*_OLD.tolist(), *_YOUNG.tolist()])
    sums = people.sums([scenario], ("quintile",), partial(value, irr=False))
    [by_quintile] = sums.mean("net_transfer_krw")
    old, young = by_quintile[: len(_OLD)], by_quintile[len(_OLD) :]

    pensioners = snapshot(careers, scenario, _YEAR).query("old_age_krw > 0")
    return {
        "born_1970": old.mean(),
        "born_2000": young.mean(),
        "born_2000_lowest": young[:, 0].mean(),
        "born_2000_highest": young[:, -1].mean(),
        "pensioners_2070": pensioners["weight"].sum(),
        "spending_2070": 12 * (pensioners["weight"] * pensioners["old_age_krw"]).sum(),
    }


def _by_text(points: dict[int, float]) -> dict[str, float]:
    """As TOML gives them."""
    return {str(place): value for place, value in points.items()}
