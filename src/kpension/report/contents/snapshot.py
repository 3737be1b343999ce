"""What the page of a snapshot shows, section by section."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from kpension.report import document
from kpension.report.charts import snapshot as charts
from kpension.report.charts.style import styled
from kpension.report.contents import appendix
from kpension.report.contents.snapshot_findings import (
    money_sentence,
    sentence,
    snapshot_answer,
    snapshot_findings,
)
from kpension.report.contents.snapshot_limits import data_and_limits, warning
from kpension.report.document import Block, Chart, Document, Figures, Section, Table, Text
from kpension.report.measures import Display
from kpension.report.snapshot_summary import (
    AGE_BANDS,
    ALL,
    MEMBER_TYPES,
    OTHER_PENSIONS,
    SERVICE_BANDS,
    SEXES,
    STATUSES,
    Money,
    Summary,
    Tally,
    band_name,
)
from kpension.report.snapshot_units import Units, people_text, percent_text, won_text
from kpension.report.snapshots import Snapshots
from kpension.report.words import Words

_MANY_PEOPLE = 1e6
# A chart would mislead if blanks hid more of its people than this leaves.
_LEAST_SHARE_DRAWN = 0.9


@dataclass(frozen=True)
class _Page:
    """What every section needs."""

    snapshots: Snapshots
    say: Words

    @property
    def units(self) -> Units:
        living = self.snapshots.baseline.tallies["everyone_by_paying"].total
        return Units(self.say, many=living >= _MANY_PEOPLE)

    def caption(self, name: str) -> str:
        return self.say(f"snapshot_caption.{name}", year=self.snapshots.baseline.money.year)

    def note(self, *notes: str) -> str:
        """For the foot of a chart, which may be copied without the page."""
        blanks = self.say("snapshot_note.blanks") * self.snapshots.has_blanks
        synthetic = self.say("chart.synthetic") * self.snapshots.provenance.synthetic
        return " ".join(filter(None, [*notes, blanks, synthetic]))


@dataclass(frozen=True)
class _Subject:
    """A section, and the tallies that it shows. Its blocks put a prefix before each caption."""

    name: str
    tallies: Sequence[str]
    blocks: Callable[[_Page, Summary, str], Iterator[Block]]


@styled()
def snapshot_document(snapshots: Snapshots, say: Words) -> Document:
    page = _Page(snapshots, say)
    has_reforms = len(snapshots.summaries) > 1
    findings = snapshot_findings(snapshots, say)
    answer = snapshot_answer(snapshots, say)
    others = [finding for finding in findings if finding not in answer]
    sections = [
        Section(say("snapshot_heading.more"), [Text("", others)] if others else []),
        Section(say("snapshot_heading.reforms"), list(_reforms(page))),
        *(_section(page, subject) for subject in _SUBJECTS),
        *([appendix.scenario_section(snapshots.scenarios, say)] if has_reforms else []),
        data_and_limits(snapshots, say),
    ]
    return Document(
        title=say("snapshot_heading.title", year=snapshots.baseline.money.year),
        say=say,
        origin=snapshots.provenance.origin,
        warning=warning(snapshots, say),
        question=say("snapshot_heading.question"),
        answer=answer,
        summary=_opening_table(page),
        sections=[section for section in sections if section.blocks],
    )


def _section(page: _Page, subject: _Subject) -> Section:
    """It has a switch only if the scenarios differ in what it shows."""
    snapshots, say = page.snapshots, page.say
    heading, baseline = say(f"snapshot_heading.{subject.name}"), snapshots.baseline
    if all(
        summary.tallies[name].same_as(baseline.tallies[name]) and summary.money == baseline.money
        for summary in snapshots.summaries
        for name in subject.tallies
    ):
        return Section(heading, list(subject.blocks(page, baseline, "")))
    blocks = [
        replace(block, view={"scenario": str(place)})
        for place, summary in enumerate(snapshots.summaries)
        for block in subject.blocks(page, summary, f"{summary.scenario.title(say.lang)}: ")
    ]
    switch = replace(appendix.scenario_switch(snapshots.scenarios, say), chosen="0")
    return Section(heading, blocks, [switch])


def _reforms(page: _Page) -> Iterator[Block]:
    baseline, *reforms = page.snapshots.summaries
    if not reforms:
        return
    say, display = page.say, page.units.spending(baseline.money)
    for reform in reforms:
        before, after = baseline.real_spending.drop(ALL), reform.real_spending.drop(ALL)
        changes = (after - before).mask(np.isclose(after, before, rtol=1e-9), 0.0)
        if changes.fillna(0).any():
            from_first_pension = ((before != 0) | (after != 0)).cummax()
            shown = changes[from_first_pension] * display.scale
            title = f"{reform.scenario.title(say.lang)}: {page.caption('changes')}"
            figure = charts.spending_changes(shown, display.unit, page.units, title, page.note())
            largest = figure.data.iloc[:, 0].abs().idxmax()
            yield Chart("changes", _of_ages("changes", largest, say), figure)
    if any(abs(reform.pensioners.total - baseline.pensioners.total) >= 1 for reform in reforms):
        yield Text(say("snapshot_text.who_draws_changes"))


def _opening_table(page: _Page) -> document.Summary | None:
    """The figures that anyone has, and that are not blank."""
    say, units, summaries = page.say, page.units, page.snapshots.summaries
    money = page.snapshots.baseline.money
    totals = ["spending", *OTHER_PENSIONS.values(), "contributions"]
    groups = {
        "people": {"pensioners": units.people, "of_the_old": units.percent},
        "means": dict.fromkeys(["mean_male", "mean_female"], units.real(money)),
        "totals": dict.fromkeys(totals, units.spending(money)),
    }
    lines = []
    for group, displays in groups.items():
        for name, display in displays.items():
            values = [summary.key_figures[name] * display.scale for summary in summaries]
            heading, label = (say(f"snapshot_column.{k}", unit=display.unit) for k in (group, name))
            changes = [value - values[0] for value in values]
            if np.nan_to_num(values).any():
                lines.append(Figures(heading, label, values, changes, display.decimals))
    titles = [summary.scenario.title(say.lang) for summary in summaries]
    note = say("summary.changes", baseline=titles[0]) if len(titles) > 1 else ""
    return document.Summary(page.caption("scenarios"), titles, lines, note) if lines else None


def _population(page: _Page, summary: Summary, prefix: str) -> Iterator[Block]:
    tallies = [summary.tallies[f"{status}_by_age"] for status in STATUSES]
    shown = sum(tally.shown for tally in tallies)
    if shown >= _LEAST_SHARE_DRAWN * summary.tallies["everyone_by_paying"].total:
        title, note = prefix + page.caption("population"), page.say("snapshot_note.population")
        figure = charts.population_by_age(summary, page.units, title, page.note(note))
        largest = figure.data.sum(axis=1).idxmax()
        yield Chart("population", _of_ages("population", largest, page.say), figure)


def _members(page: _Page, summary: Summary, prefix: str) -> Iterator[Block]:
    say, members = page.say, summary.tallies["members_by_type"]
    if members.total == 0:
        return
    labels = {kind: say(f"snapshot_status.{kind}") for kind in MEMBER_TYPES}
    rows = _Rows(say("snapshot_column.type"), labels, members)
    yield rows.table(
        say, "members", prefix + page.caption("members"), members.people, page.units.people
    )
    yield from _means(page, summary, rows, "incomes", prefix)
    types = [say("snapshot_text.types")] if members.count("regional") != 0 else []
    yield Text(" ".join([*types, say("snapshot_text.incomes")]))


def _pensioners(page: _Page, summary: Summary, prefix: str) -> Iterator[Block]:
    say, pensioners = page.say, summary.pensioners
    if pensioners.total == 0:
        return
    labels = {band_name(age): _band_label("age", age, AGE_BANDS, say) for age in AGE_BANDS}
    rows = _Rows(say("snapshot_column.age"), labels, pensioners)
    caption = prefix + page.caption("pensioners")
    yield rows.table(say, "pensioners", caption, pensioners.people, page.units.people)
    yield from _means(page, summary, rows, "pensions", prefix)

    if summary.tallies["pensioners_by_amount"].shown >= _LEAST_SHARE_DRAWN * pensioners.total:
        bands = page.snapshots.baseline.money.pension_bands
        title, note = prefix + page.caption("amounts"), page.note(say("snapshot_note.amounts"))
        figure = charts.pensions_by_amount(summary, bands, page.units, title, note)
        people = summary.tallies["pensioners_by_amount"].people[ALL]
        commonest = int(people.drop(ALL).fillna(0).to_numpy().argmax())
        share = percent_text(people.drop(ALL).iloc[commonest] / pensioners.total)
        limits = say.amounts(lower=bands[commonest], upper=bands[commonest] + bands.step)
        band = "top" if commonest == len(bands) - 1 else "middle" if commonest else "bottom"
        finding = say(f"snapshot_headline.{band}_amounts", share=share, **limits)
        yield Chart("amounts", finding, figure)


def _other_pensions(page: _Page, summary: Summary, prefix: str) -> Iterator[Block]:
    say, units, money = page.say, page.units, summary.money
    tallies = {name: summary.tallies[name] for name in OTHER_PENSIONS}
    tallies = {name: tally for name, tally in tallies.items() if tally.total != 0}
    if not tallies:
        return
    people = pd.DataFrame({name: tally.people.loc[ALL] for name, tally in tallies.items()}).T
    means = pd.DataFrame({name: tally.mean_krw.loc[ALL] for name, tally in tallies.items()}).T
    labels = {name: say(f"snapshot_kind.{name}") for name in tallies}
    heading = say("snapshot_column.kind")

    caption = prefix + page.caption("recipients")
    yield _by_sex(say, "recipients", caption, heading, labels, people, units.people)
    caption = prefix + page.caption("other_means")
    real_means = means / money.price_level
    table = _by_sex(say, "other_means", caption, heading, labels, real_means, units.real(money))
    yield _with_other_measures(page, money, table, means[ALL])
    assumed = [say("snapshot_text.assumed_survivors")] * summary.assumed_families
    yield Text(" ".join([say("snapshot_text.other_pensions"), *assumed]))


def _couples(page: _Page, summary: Summary, _: str) -> Iterator[Block]:
    say, money = page.say, summary.money
    pensioners = summary.tallies["pensioners_by_spouse_drawing"]
    if summary.assumed_families or not all(pensioners.count("yes", sex) > 0 for sex in SEXES):
        return
    couples = people_text(pensioners.count("yes") / 2, say, korean_unit="쌍")
    shares = {sex: percent_text(pensioners.share("yes", sex)) for sex in SEXES}
    together = 2 * pensioners.mean("yes")
    nominal, real = won_text(together, say), won_text(together / money.price_level, say)
    sentences = [
        sentence(say, "couples", couples=couples),
        money_sentence(say, "couples_draw", money, nominal=nominal, real=real),
        sentence(say, "couples_share", **shares),
    ]
    yield Text(" ".join(filter(None, sentences)))


def _service(page: _Page, summary: Summary, prefix: str) -> Iterator[Block]:
    say, fifties = page.say, summary.tallies["aged_50_59_by_service"]
    if fifties.total == fifties.count("none"):
        return
    labels = {"none": say("snapshot_word.no_service")} | {
        band_name(years): _band_label("years", years, SERVICE_BANDS, say) for years in SERVICE_BANDS
    }
    rows = _Rows(say("snapshot_column.service"), labels, fifties)
    shares = fifties.people / fifties.people.loc[ALL]
    yield rows.table(say, "service", prefix + page.caption("service"), shares, page.units.percent)
    yield Text(say("snapshot_text.service"))


_SUBJECTS = (
    _Subject("population", [f"{status}_by_age" for status in STATUSES], _population),
    _Subject("members", ["members_by_type"], _members),
    _Subject("pensioners", ["pensioners_by_age", "pensioners_by_amount"], _pensioners),
    _Subject("other_pensions", list(OTHER_PENSIONS), _other_pensions),
    _Subject("couples", ["pensioners_by_spouse_drawing"], _couples),
    _Subject("service", ["aged_50_59_by_service"], _service),
)


@dataclass(frozen=True)
class _Rows:
    """The rows that tables of one tally share. Groups with nobody in them are left out."""

    heading: str
    labels: Mapping[str, str]
    tally: Tally

    def table(
        self, say: Words, name: str, caption: str, values: pd.DataFrame, display: Display
    ) -> Table:
        labels = {**self.labels, ALL: say("word.everyone")}
        labels = {group: label for group, label in labels.items() if self.tally.count(group) != 0}
        return _by_sex(say, name, caption, self.heading, labels, values, display)


def _by_sex(
    say: Words,
    name: str,
    caption: str,
    heading: str,
    labels: Mapping[str, str],
    values: pd.DataFrame,
    display: Display,
) -> Table:
    """A row for each of the labels."""
    columns = {sex: say(f"word.{sex}") for sex in SEXES} | {ALL: say("word.everyone")}
    rows = (values.loc[list(labels)] * display.scale).rename(columns=columns)
    rows.insert(0, heading, list(labels.values()))
    return Table(name, caption, rows, display.unit, display.decimals)


def _means(page: _Page, summary: Summary, rows: _Rows, name: str, prefix: str) -> Iterator[Block]:
    """By sex in base-year prices."""
    say, money, means = page.say, summary.money, rows.tally.mean_krw
    labels = {group: label for group, label in rows.labels.items() if group != "exempt"}
    table = replace(rows, labels=labels).table(
        say, name, prefix + page.caption(name), means / money.price_level, page.units.real(money)
    )
    yield _with_other_measures(page, money, table, means[ALL][table.rows.index])


def _with_other_measures(
    page: _Page, money: Money, table: Table, of_both_sexes: pd.Series
) -> Table:
    """With columns for these nominal means, in the year's own won and against the A value."""
    say = page.say
    if not money.is_base_year:
        nominal = page.units.nominal(money)
        table.rows[say("snapshot_column.nominal", year=money.year)] = of_both_sexes * nominal.scale
    of_a_value = say("snapshot_column.of_a_value")
    table.rows[of_a_value] = 100 * of_both_sexes / money.a_value
    decimals = {column: table.decimals_of(column) for column in table.rows.columns}
    return replace(table, decimals=decimals | {of_a_value: 1})


def _of_ages(headline: str, band: object, say: Words) -> str:
    ages = str(band) if say.lang == "ko" else str(band).replace("~", "\N{EN DASH}")
    return say(f"snapshot_headline.{headline}", ages=ages)


def _band_label(kind: str, lower: int, bands: range, say: Words) -> str:
    if lower == bands[-1]:
        return say(f"snapshot_word.{kind}_from", lower=lower)
    if kind == "age":
        return say("snapshot_word.age_band", lower=lower, last=lower + bands.step - 1)
    if lower == 0:
        return say("snapshot_word.years_under", upper=bands.step)
    return say("snapshot_word.years_band", lower=lower, upper=lower + bands.step)
