"""One member's contributions and pension, age by age."""

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from kpension.files.errors import InputError
from kpension.law.statute import CONTRIBUTION_AGES
from kpension.lifetime.entitlement import entitlement
from kpension.lifetime.population import Population
from kpension.lifetime.terms import Terms
from kpension.lifetime.valuation import cash_flows
from kpension.scenario.longevity import retirement_ages


def member_flows(
    population: Population, person_id: int | str, birth_year: int | None
) -> pd.DataFrame:
    """In wage-indexed won a year. `birth_year` chooses among the copies of a career."""
    scenario, plan = population.baseline, population.plan
    plan = plan if birth_year is None else plan.only(birth_year)
    for part in population.careers.parts:
        found = pc.index(part.ids.cast(pa.string()), str(person_id)).as_py()
        if found >= 0 and (lives := next(plan.lives(part.take(np.array([found])), ()), None)):
            break
    else:
        born = f" born in {birth_year}" if birth_year else ""
        source = population.careers.provenance.source
        raise InputError(f"{source}: no person {person_id}{born} is among the members valued")
    [terms] = Terms.by_cohort([scenario], np.array([lives.birth_year]), lives.careers)
    paid, expected = (f[0] for f in cash_flows(terms, lives, entitlement(terms, lives), 0))
    survival = scenario.mortality.survival(np.array([lives.birth_year]))
    alive = survival[0, int(lives.careers.female[0]), lives.quintile[0] - 1]
    ages, working = np.append(CONTRIBUTION_AGES, retirement_ages(survival)), np.zeros(len(paid))
    indexed = terms.base_year_a_value[0] / scenario.economy.a_value(lives.birth_year + ages)
    flows = {
        "birth_year": lives.birth_year,
        "quintile": lives.quintile[0],
        "age": ages,
        "contributions_krw": np.append(paid, 0 * expected) * indexed,
        "pension_krw": np.append(working, expected / np.maximum(alive, 1e-300)) * indexed,
        "expected_pension_krw": np.append(working, expected) * indexed,
    }
    return population.marked(pd.DataFrame(flows))
