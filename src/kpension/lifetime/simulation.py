"""The main job: careers and a scenario in, members and cells out."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from html import escape

import pandas as pd
import pyarrow as pa

from kpension.files.arguments import Year, checked
from kpension.files.display import own_table
from kpension.files.messages import Message, message
from kpension.lifetime.cells import CellSums
from kpension.lifetime.cuts import LABELS, By, Cuts, cuts_of, some_cohorts
from kpension.lifetime.measures import ALL_MEASURES, check_measure
from kpension.lifetime.member_rows import valued_parts
from kpension.lifetime.people import Measuring, ValuedPeople, basis_of, marked, valuation_notices
from kpension.lifetime.scope import MinCellSize, MinYears, Scope
from kpension.lifetime.valuation import value
from kpension.panel.careers import Careers
from kpension.panel.provenance import SYNTHETIC_NOTE, Provenance
from kpension.scenario.description import discounting
from kpension.scenario.naming import AnyScenario
from kpension.scenario.scenario import Scenario

Keep = Callable[[pa.Table], None]

_UNPAID_NOTE = message(
    "If the fund runs out, nobody is charged for the gap; `financed` charges it."
)

# The measures that can be undefined, as a notice names them.
_RATIOS = {
    "irr": Message("irr", "내부수익률"),
    "benefit_cost_ratio": Message("benefit_cost_ratio", "수익비"),
    "replacement_rate": Message("replacement_rate", "소득대체율"),
    "basic_pension_share": Message("basic_pension_share", "기준연금액 대비 기초연금"),
}


@dataclass(frozen=True, repr=False)
class Result:
    """The lifetime values of some people under one scenario, as `simulate` returns them.

    Start with `table()`. Money is in wage-indexed won of the scenario's base year.

    Attributes:
        scenario: The `Scenario` that was used.
        members: A DataFrame with a row for each person, and a column for each measure.
    """

    scenario: Scenario
    members: pd.DataFrame
    provenance: Provenance
    sums: CellSums
    min_cell_size: int
    copied_from: int | None

    @cached_property
    def cells(self) -> pd.DataFrame:
        """A DataFrame of each measure's mean for each birth year and income quintile."""
        return self.cells_by("quintile")

    @checked
    def cells_by(self, by: By) -> pd.DataFrame:
        """Work out each measure's mean for other groups than the income quintiles.

        Args:
            by: The groups within each birth year: one or more of "quintile", "decile", "sex" and
                "member_type", or None for whole birth years.

        Returns:
            A DataFrame with a row for each birth year and group.
        """
        cuts = cuts_of(by)
        if cuts not in self._cells_by_cuts:
            cells = self.sums.coarsened(cuts).frame([self.scenario.name], self.min_cell_size)
            self._cells_by_cuts[cuts] = marked(cells, self.provenance, [self.scenario])
        return self._cells_by_cuts[cuts].copy()

    @cached_property
    def _cells_by_cuts(self) -> dict[Cuts, pd.DataFrame]:
        return {}

    @checked
    def table(self, measure: str = "net_transfer_krw", by: By = "quintile") -> pd.DataFrame:
        """Lay out the means of one measure for reading.

        Args:
            measure: A column of `cells`, such as "benefit_cost_ratio" or "irr".
            by: The groups within each birth year: one or more of "quintile", "decile", "sex" and
                "member_type", or None for whole birth years.

        Returns:
            A DataFrame with a row for each birth year, and a column for each group.
        """
        check_measure(measure, ("members", *self.sums.totals))
        cuts = cuts_of(by)
        cells = self.cells_by(by)
        if not cuts:
            table = cells.set_index("birth_year")[[measure]]
        else:
            table = cells.pivot(index="birth_year", columns=list(cuts), values=measure)
            every = pd.MultiIndex.from_product([LABELS[name] for name in cuts], names=cuts)
            table = table.reindex(columns=every if len(cuts) > 1 else every.get_level_values(0))
        if self.provenance.synthetic:
            *outer, inner = table.columns.names
            table.columns.names = [*outer, f"{inner or ''} (synthetic people)".strip()]
        return own_table(table)

    @property
    def set_aside(self) -> pd.DataFrame:
        """A DataFrame that counts the rows and people that were left out, for each reason."""
        rows = [(unit, str(reason), number) for unit, reason, number in self.provenance.set_aside]
        return pd.DataFrame(rows, columns=["unit", "reason", "number"])

    @property
    def notices(self) -> tuple[str, ...]:
        """Sentences that say what a reader of these results should know about them."""
        return self.provenance.notices

    def __repr__(self) -> str:
        years = self.cells["birth_year"]
        text = (
            f"<Result of {self.scenario.name!r}: {self.sums.weight.sum():,.0f} members "
            f"born {years.min()}-{years.max()}>"
        )
        notes = [SYNTHETIC_NOTE] if self.provenance.synthetic else []
        if self.scenario.members.have_whole_lives and not self.scenario.financing:
            notes.append(_UNPAID_NOTE)
        return "\n".join([text, " ".join(notes)]) if notes else text

    def _repr_html_(self) -> str:
        table = self.table()
        millions = table[some_cohorts(table.index.to_numpy())] / 1e6
        summary = escape(repr(self).removeprefix("<").replace(">\n", ". ").removesuffix(">"))
        lead = f"Net transfer, in million wage-indexed won of {self.scenario.base_year}"
        lead += f" (discount rate: {escape(discounting([self.scenario], 'en'))}):"
        shown = millions.to_html(float_format="{:,.1f}".format, na_rep="")
        return f"<p>{summary}</p><p>{lead}</p>{shown}"


@checked
def simulate(
    careers: Careers,
    scenario: AnyScenario,
    *,
    extend_from: Year | None = None,
    min_years: MinYears | None = None,
    min_cell_size: MinCellSize = 0,
    members: bool = True,
) -> Result:
    """Work out what each person pays in and draws over a lifetime, under one scenario.

    Args:
        careers: The people, such as those from `korean_careers`.
        scenario: A `Scenario`, a built-in name or the path of a scenario file.
        extend_from: A birth year whose careers are copied to every later birth year up to 2050. For
            `sample_careers` the default is 1989.
        min_years: The years of contributions that a person needs to be included. Under whole lives,
            the default includes everyone who ever pays. Otherwise the default is the law's ten
            years, or five for people born before 1950.
        min_cell_size: Groups with fewer people than this are left blank, to protect privacy.
        members: If false, the result keeps no row for each person. That saves the memory that a
            whole population would need.

    Returns:
        A `Result`. Its `table()` shows the mean net transfer by birth year and income quintile.
    """
    tables: list[pa.Table] = []
    scope = Scope(extend_from, min_years, min_cell_size)
    result = stream(careers, scenario, scope, tables.append if members else None)
    if not members:
        return result
    return replace(result, members=own_table(pa.concat_tables(tables).to_pandas()))


def stream(
    careers: Careers,
    scenario: Scenario,
    scope: Scope,
    keep: Keep | None = None,
) -> Result:
    """As `simulate`, but the members go to `keep` part by part, if anywhere."""
    people = ValuedPeople.of(careers, scenario, scope)
    sums = summed_in_every_cut(people, [scenario], value, [keep] if keep else [])
    return result_of(people, scenario, sums)


def summed_in_every_cut(
    people: ValuedPeople, scenarios: Sequence[Scenario], measuring: Measuring, keeps: Sequence[Keep]
) -> CellSums:
    """The first scenarios' members go to `keeps`, one for each, with only their measures."""
    sums: CellSums | None = None
    for part in valued_parts(people, scenarios, measuring, with_rows=len(keeps)):
        sums = sums.add(part.sums) if sums else part.sums
        for scenario, keep, rows in zip(scenarios, keeps, part.rows, strict=False):
            rows = rows.drop_columns(
                [name for name in part.sums.totals if name not in ALL_MEASURES]
            )
            for name, words in basis_of([scenario]).items():
                rows = rows.append_column(name, pa.repeat(words, len(rows)))
            keep(people.careers.provenance.marked(rows))
    assert sums
    return sums


def result_of(
    people: ValuedPeople, scenario: Scenario, sums: CellSums, notices: bool = True
) -> Result:
    """From one scenario's sums. With `notices`, they are recorded in it and logged."""
    careers, membership, scope = people.careers, people.membership, people.scope
    last_source = int(membership.sources[-1])
    result = Result(
        scenario=scenario,
        members=pd.DataFrame(),
        provenance=careers.provenance.setting_aside(membership.set_aside),
        sums=sums,
        min_cell_size=scope.min_cell_size,
        copied_from=last_source if last_source < membership.cohorts[-1] else None,
    )
    words = [*valuation_notices(careers, scenario), *_notices(result)] if notices else []
    return replace(result, provenance=result.provenance.noting(*words))


def _notices(result: Result) -> Iterator[str]:
    for measure, weight in result.sums.undefined.items():
        if measure == "replacement_rate" and result.scenario.members.have_whole_lives:
            # Those whose every year was refunded before 1999 have no income that counts.
            continue
        yield (
            message(
                "Under '{name}', {measure} is undefined for {count:,.10g} members, who pay "
                "or draw nothing. It is left empty for them, and out of their cells' means.",
                name=result.scenario.name,
                measure=_RATIOS.get(measure, measure),
                count=weight.sum(),
            )
        )
    if blanked := result.cells["members"].isna().sum():
        yield message(
            "Cells of under {min_cell_size} people are left blank: {blanked:,} in all.",
            min_cell_size=result.min_cell_size,
            blanked=blanked,
        )
