"""What the page of a snapshot shows, section by section."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd

from kpension.population.korea.inputs import MEMBERS
from kpension.report.charts import snapshot as charts
from kpension.report.contents import appendix
from kpension.report.contents.snapshot_findings import sentence, snapshot_findings
from kpension.report.document import Block, Chart, Document, Section, Table, Text
from kpension.report.measures import Display
from kpension.report.snapshot_summary import (
    AGE_BANDS,
    ALL,
    MEMBER_TYPES,
    SERVICE_BANDS,
    SEXES,
    STATUSES,
    Summary,
    Tally,
    band_name,
)
from kpension.report.snapshot_units import Units, people_text, percent_text, won_text
from kpension.report.snapshots import Snapshots
from kpension.report.words import Words, phrases

_MANY_PEOPLE = 1e6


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


def snapshot_document(snapshots: Snapshots, say: Words) -> Document:
    page = _Page(snapshots, say)
    sections = [
        Section(say("snapshot_heading.reforms"), list(_reforms(page))),
        *(_section(page, subject) for subject in _SUBJECTS),
        appendix.scenario_section(snapshots.scenarios, say),
        _data_and_limits(page),
    ]
    return Document(
        title=say("snapshot_heading.title", year=snapshots.baseline.money.year),
        say=say,
        origin=snapshots.provenance.origin,
        warning=_warning(snapshots, say),
        findings=snapshot_findings(snapshots, say),
        sections=[section for section in sections if section.blocks],
    )


def _warning(snapshots: Snapshots, say: Words) -> str:
    if not snapshots.all_of_korea:
        basis = say("snapshot_text.not_korea")
    elif snapshots.baseline.money.year > _last_published_year():
        basis = say("snapshot_text.projected")
    else:
        basis = ""
    parts = appendix.warning(snapshots.provenance, say), basis, say("snapshot_text.old_age_only")
    return " ".join(filter(None, parts))


def _last_published_year() -> int:
    return max(MEMBERS.thousands["all"])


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
    if not reforms or all(summary.pensioners.total == 0 for summary in (baseline, *reforms)):
        return
    yield _scenarios_side_by_side(page)

    say, display = page.say, page.units.spending(baseline.money)
    for reform in reforms:
        before, after = baseline.real_spending.drop(ALL), reform.real_spending.drop(ALL)
        changes = (after - before).mask(np.isclose(after, before, rtol=1e-9), 0.0)
        if changes.fillna(0).any():
            from_first_pension = ((before != 0) | (after != 0)).cummax()
            shown = changes[from_first_pension] * display.scale
            title = f"{reform.scenario.title(say.lang)}: {page.caption('changes')}"
            draw = partial(
                charts.spending_changes, shown, display.unit, page.units, title, page.note()
            )
            yield Chart("changes", draw)
    if any(abs(reform.pensioners.total - baseline.pensioners.total) >= 1 for reform in reforms):
        yield Text(say("snapshot_text.who_draws_changes"))


def _scenarios_side_by_side(page: _Page) -> Table:
    say, units, summaries = page.say, page.units, page.snapshots.summaries
    money = page.snapshots.baseline.money
    percent = Display("", say("unit.percent"), 100, 1)
    figures: dict[str, tuple[Display, Callable[[Summary], float]]] = {
        "pensioners": (units.people, lambda summary: summary.pensioners.total),
        "of_the_old": (
            percent,
            lambda summary: summary.tallies["aged_65_up_by_drawing"].share("yes"),
        ),
        "mean_male": (units.real(money), partial(_real_mean, sex="male")),
        "mean_female": (units.real(money), partial(_real_mean, sex="female")),
        "spending": (units.spending(money), lambda summary: summary.real_spending[ALL]),
    }
    columns = {say("word.scenario"): [summary.scenario.title(say.lang) for summary in summaries]}
    rows, decimals = pd.DataFrame(columns), {}
    for name, (display, figure) in figures.items():
        label = f"{say(f'snapshot_column.{name}')} ({display.unit})"
        rows[label] = [figure(summary) * display.scale for summary in summaries]
        decimals[label] = display.decimals
    return Table("scenarios", page.caption("scenarios"), rows, decimals=decimals)


def _real_mean(summary: Summary, sex: str) -> float:
    return summary.pensioners.mean(ALL, sex) / summary.money.price_level


def _population(page: _Page, summary: Summary, prefix: str) -> Iterator[Block]:
    tallies = (summary.tallies[f"{status}_by_age"] for status in STATUSES)
    if any(tally.people.drop(ALL)[list(SEXES)].sum().any() for tally in tallies):
        title, note = prefix + page.caption("population"), page.say("snapshot_note.population")
        draw = partial(charts.population_by_age, summary, page.units, title, page.note(note))
        yield Chart("population", draw)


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
    yield Text(say("snapshot_text.members"))


def _pensioners(page: _Page, summary: Summary, prefix: str) -> Iterator[Block]:
    say, pensioners = page.say, summary.pensioners
    if pensioners.total == 0:
        return
    labels = {band_name(age): _band_label("age", age, AGE_BANDS, say) for age in AGE_BANDS}
    rows = _Rows(say("snapshot_column.age"), labels, pensioners)
    caption = prefix + page.caption("pensioners")
    yield rows.table(say, "pensioners", caption, pensioners.people, page.units.people)
    yield from _means(page, summary, rows, "pensions", prefix)

    by_amount = summary.tallies["pensioners_by_amount"].people[list(SEXES)]
    if (by_amount.drop(ALL) / by_amount.loc[ALL]).sum().any():
        bands = page.snapshots.baseline.money.pension_bands
        title, note = prefix + page.caption("amounts"), page.note(say("snapshot_note.amounts"))
        yield Chart(
            "amounts", partial(charts.pensions_by_amount, summary, bands, page.units, title, note)
        )


def _couples(page: _Page, summary: Summary, _: str) -> Iterator[Block]:
    say, money = page.say, summary.money
    pensioners = summary.tallies["pensioners_by_spouse_drawing"]
    if not all(pensioners.count("yes", sex) > 0 for sex in SEXES):
        return
    couples = people_text(pensioners.count("yes") / 2, say).replace("명", "쌍")
    shares = {sex: percent_text(pensioners.share("yes", sex)) for sex in SEXES}
    together = 2 * pensioners.mean("yes")
    amounts = {"nominal": won_text(together, say)}
    if not money.is_base_year:
        amounts |= {
            "real": won_text(together / money.price_level, say),
            "base_year": str(money.base_year),
        }
    sentences = [
        sentence(say, "couples", couples=couples),
        sentence(say, "couples_draw" if money.is_base_year else "couples_draw_real", **amounts),
        sentence(say, "couples_share", **shares),
    ]
    yield Text(" ".join(filter(None, sentences)))


def _service(page: _Page, summary: Summary, prefix: str) -> Iterator[Block]:
    say, fifties = page.say, summary.tallies["aged_50_59_by_service"]
    if fifties.total == 0:
        return
    labels = {"none": say("snapshot_word.no_service")} | {
        band_name(years): _band_label("years", years, SERVICE_BANDS, say) for years in SERVICE_BANDS
    }
    rows = _Rows(say("snapshot_column.service"), labels, fifties)
    shares = fifties.people / fifties.people.loc[ALL]
    percent = Display("", say("unit.percent"), 100, 1)
    yield rows.table(say, "service", prefix + page.caption("service"), shares, percent)
    yield Text(say("snapshot_text.service"))


_SUBJECTS = (
    _Subject("population", [f"{status}_by_age" for status in STATUSES], _population),
    _Subject("members", ["members_by_type"], _members),
    _Subject("pensioners", ["pensioners_by_age", "pensioners_by_amount"], _pensioners),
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
        groups = [group for group in labels if self.tally.count(group) != 0]
        columns = {sex: say(f"word.{sex}") for sex in SEXES} | {ALL: say("word.everyone")}
        rows = (values.loc[groups] * display.scale).rename(columns=columns)
        rows.insert(0, self.heading, [labels[group] for group in groups])
        return Table(name, caption, rows, display.unit, display.decimals)


def _means(page: _Page, summary: Summary, rows: _Rows, name: str, prefix: str) -> Iterator[Block]:
    """By sex in base-year prices. Then, for both sexes, in the year's own won and against A."""
    say, money, means = page.say, summary.money, rows.tally.mean_krw
    labels = {group: label for group, label in rows.labels.items() if group != "exempt"}
    table = replace(rows, labels=labels).table(
        say, name, prefix + page.caption(name), means / money.price_level, page.units.real(money)
    )
    of_both_sexes = means[ALL][table.rows.index]
    if not money.is_base_year:
        nominal = page.units.nominal(money)
        table.rows[say("snapshot_column.nominal", year=money.year)] = of_both_sexes * nominal.scale
    table.rows[say("snapshot_column.of_a_value")] = 100 * of_both_sexes / money.a_value
    yield table


def _band_label(kind: str, lower: int, bands: range, say: Words) -> str:
    if lower == bands[-1]:
        return say(f"snapshot_word.{kind}_from", lower=lower)
    if kind == "age":
        return say("snapshot_word.age_band", lower=lower, last=lower + bands.step - 1)
    if lower == 0:
        return say("snapshot_word.years_under", upper=bands.step)
    return say("snapshot_word.years_band", lower=lower, upper=lower + bands.step)


def _data_and_limits(page: _Page) -> Section:
    snapshots, say, money = page.snapshots, page.say, page.snapshots.baseline.money
    if snapshots.all_of_korea:
        basis = say("snapshot_text.published_years", last=_last_published_year())
    else:
        basis = say("snapshot_text.own_careers")
    measures = [
        say("snapshot_text.timing"),
        say("snapshot_text.a_value", year=money.year, a_value=won_text(money.a_value, say)),
    ]
    if not money.is_base_year:
        measures.append(say("snapshot_text.prices", **vars(money)))
    blocks = [Text(basis), Text(" ".join(measures))]

    # Notices are recorded in English. Those without a translation keep their usual place.
    notices = {notice: _translated(notice, say) for notice in snapshots.provenance.notices}
    if translated := list(filter(None, notices.values())):
        blocks.append(Text(say("snapshot_word.notices"), translated))
    others = tuple(notice for notice, translation in notices.items() if not translation)
    limits = say.all_in("snapshot_limit") + [say("snapshot_text.blanks")] * snapshots.has_blanks
    return appendix.data_section(replace(snapshots.provenance, notices=others), say, blocks, limits)


def _translated(notice: str, say: Words) -> str:
    """The table `snapshot_notice` has a pattern and Korean for each notice that it knows."""
    for key, (pattern, korean) in phrases().items():
        is_wanted = say.lang == "ko" and key.startswith("snapshot_notice.")
        if is_wanted and (match := re.fullmatch(pattern, notice)):
            return korean.format(*match.groups())
    return ""
