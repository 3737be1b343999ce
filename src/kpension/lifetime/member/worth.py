"""What one member's contributions and benefits are worth over a lifetime."""

import numpy as np

from kpension.arrays import Floats
from kpension.benefits.member.flows import AGES
from kpension.benefits.member.money import todays_a_value
from kpension.lifetime.irr import internal_rate_of_return
from kpension.mortality.gompertz import START_AGE
from kpension.scenario.scenario import Scenario


def worth(scenario: Scenario, birth_year: int, paid: Floats, drawn: Floats) -> dict[str, float]:
    """From flows by year since birth, in the won of their time, to values at 60 in today's won."""
    economy = scenario.economy
    year_of_60 = birth_year + START_AGE
    to_age_60 = economy.discount_index(year_of_60) / economy.discount_index(birth_year + AGES)
    today = todays_a_value(scenario, scenario.first_projected_year)
    to_todays_won = float(today / economy.a_value(year_of_60))

    contributions = float(paid @ to_age_60) * to_todays_won
    benefits = float(drawn @ to_age_60) * to_todays_won
    return {
        "pv_contributions": contributions,
        "pv_benefits": benefits,
        "net_transfer": benefits - contributions,
        "benefit_cost_ratio": benefits / contributions if contributions else np.nan,
        "irr": _irr(paid, drawn),
    }


def _irr(paid: Floats, drawn: Floats) -> float:
    """What is paid in the calendar year of the first benefit counts in the year before."""
    if not drawn.any():
        return np.nan
    first_drawn = int(np.argmax(drawn > 0))
    paid_before = np.bincount(np.minimum(AGES, first_drawn - 1), paid).astype(float)
    [rate] = internal_rate_of_return(
        paid_before[None], AGES[:first_drawn], drawn[None, first_drawn:], AGES[first_drawn:]
    )
    return float(rate)
