"""The main job: careers and a scenario in, members and cells out."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd
import pyarrow as pa

from kpension.files.errors import InputError, nearest
from kpension.law.schedule import Schedule
from kpension.law.statute import CONTRIBUTION_AGES, FIRST_YEAR
from kpension.lifetime.cells import CellSums
from kpension.lifetime.membership import Membership, membership
from kpension.lifetime.quintiles import QUINTILES
from kpension.lifetime.valuation import MEASURES, CohortTerms, value
from kpension.panel.careers import CareerPart, Careers
from kpension.panel.people import BATCH_PEOPLE, People
from kpension.panel.provenance import SYNTHETIC_NOTE, Provenance
from kpension.scenario.scenario import Scenario


@dataclass(frozen=True, repr=False)
class Result:
    """`cells` has a row for each cohort and quintile, and `members` one for each person."""

    scenario: Scenario
    cells: pd.DataFrame
    members: pd.DataFrame
    provenance: Provenance

    def table(self, measure: str = "net_transfer_krw") -> pd.DataFrame:
        """One measure's cell means, with cohorts down and quintiles across."""
        valid = ("members", *MEASURES)
        if measure not in valid:
            raise InputError(
                f"unknown measure '{measure}'; the nearest valid one is '{nearest(measure, valid)}'"
            )
        table = self.cells.pivot(index="birth_year", columns="quintile", values=measure)
        label = "quintile (synthetic people)" if self.provenance.synthetic else "quintile"
        return table.reindex(columns=pd.Index(range(1, QUINTILES + 1), name=label))

    @property
    def set_aside(self) -> pd.DataFrame:
        """The rows and people left out on the way here, by reason."""
        return pd.DataFrame(self.provenance.set_aside, columns=["unit", "reason", "number"])

    @property
    def notices(self) -> tuple[str, ...]:
        return self.provenance.notices

    def __repr__(self) -> str:
        years = self.cells["birth_year"]
        text = (
            f"<Result of {self.scenario.name!r}: {self.cells['members'].sum():,.0f} members "
            f"born {years.min()}-{years.max()}>"
        )
        return f"{text}\n{SYNTHETIC_NOTE}" if self.provenance.synthetic else text


@dataclass(frozen=True)
class Scope:
    """Who is valued, and which cells may be shown. See `simulate`."""

    extend_from: int | None = None
    min_years: float | None = None
    min_cell_size: int = 0

    def __post_init__(self) -> None:
        if not 0 <= (self.min_years or 0) <= len(CONTRIBUTION_AGES):
            raise InputError(
                f"min_years: {self.min_years} is not from 0 to {len(CONTRIBUTION_AGES)}"
            )
        if self.min_cell_size < 0:
            raise InputError(f"min_cell_size: {self.min_cell_size} is negative")


def simulate(
    careers: Careers,
    scenario: Scenario,
    *,
    extend_from: int | None = None,
    min_years: float | None = None,
    min_cell_size: int = 0,
    members: bool = True,
) -> Result:
    """Value every career under a scenario.

    `extend_from` gives that cohort's careers to each later birth year up to 2050; the built-in
    sample does so from 1989. `min_years` replaces the law's ten years (five for people born before
    1950) as the test of who is included. Cells of fewer people than `min_cell_size` are left blank.
    With `members=False` the result's `members` is empty, which a whole population needs.
    """
    tables: list[pa.Table] = []
    scope = Scope(extend_from, min_years, min_cell_size)
    result = stream(careers, scenario, scope, tables.append if members else None)
    return replace(result, members=pa.concat_tables(tables).to_pandas()) if members else result


def stream(
    careers: Careers,
    scenario: Scenario,
    scope: Scope,
    keep: Callable[[pa.Table], None] | None = None,
) -> Result:
    """As `simulate`, but the members go to `keep` part by part, if anywhere."""
    if not isinstance(careers, Careers):
        raise TypeError("expected Careers, from sample_careers, read_careers or a fit's .careers")
    if not isinstance(scenario, Scenario):
        raise TypeError("expected a Scenario, from load_scenario")
    needed = scenario.law.qualifying_years
    plan = membership(
        careers,
        needed if scope.min_years is None else Schedule.of({FIRST_YEAR: scope.min_years}),
        careers.extend_from if scope.extend_from is None else scope.extend_from,
    )
    work = partial(
        _value_part, plan=plan, terms=CohortTerms.of(scenario, plan.cohorts), listed=bool(keep)
    )
    sums = None
    for members, part_sums in careers.parts.map(work, "Valuing"):
        sums = part_sums if sums is None else sums + part_sums
        if keep and members:
            named = members.add_column(0, "scenario", pa.repeat(scenario.name, members.num_rows))
            keep(careers.provenance.marked(named))
    assert sums is not None
    provenance = careers.provenance.setting_aside(plan.set_aside)
    cells = sums.means(plan.cohorts, scope.min_cell_size).assign(data_origin=provenance.origin)
    cells.insert(0, "scenario", scenario.name)
    notices = list(_undefined(scenario, sums))
    if blanked := cells["members"].isna().sum():
        notices.append(f"{blanked:,} cells of under {scope.min_cell_size} people are left blank.")
    return Result(scenario, cells, pd.DataFrame(), provenance.noting(*notices))


def _value_part(
    part: CareerPart, plan: Membership, terms: CohortTerms, listed: bool
) -> tuple[pa.Table | None, CellSums]:
    members = plan.members(part)
    measures = {name: np.empty(len(members.career)) for name in MEASURES}
    for start in range(0, len(members.career), BATCH_PEOPLE):
        rows = slice(start, start + BATCH_PEOPLE)
        batch = part.take(members.career[rows])
        cell = members.birth_year[rows], members.quintile[rows]
        for name, values in value(terms, batch, *cell).items():
            measures[name][rows] = values
    weight = part.weight[members.career]
    sums = CellSums.of(plan.cohorts, members.birth_year, members.quintile, weight, measures)
    if not listed:
        return None, sums
    people = replace(People(**part.identity()).take(members.career), birth_year=members.birth_year)
    columns = {name: pa.array(values, from_pandas=True) for name, values in measures.items()}
    listing = people.columns() | {"quintile": members.quintile, **columns, "weight": weight}
    return pa.table(listing), sums


def _undefined(scenario: Scenario, sums: CellSums) -> Iterator[str]:
    for measure, count in zip(MEASURES, sums.undefined.sum(axis=1), strict=True):
        if count:
            yield (
                f"Under '{scenario.name}', {measure} is undefined for {count:,.10g} members, who "
                "pay or draw nothing. It is left empty for them, and out of their cells' means."
            )
