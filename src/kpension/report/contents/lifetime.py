"""The report on who gains and who loses under some scenarios."""

from collections.abc import Iterator

from kpension.panel.dynamic.careers import dynamic_seed
from kpension.report import charts
from kpension.report.analysis import Analysis
from kpension.report.charts.style import styled
from kpension.report.contents import appendix, opening
from kpension.report.contents.adequacy import adequacy_section
from kpension.report.contents.changes import changes_section
from kpension.report.contents.cohort_tables import tables_section
from kpension.report.contents.extras import extras_section
from kpension.report.contents.fund import fund_limits, fund_sections, fund_warning
from kpension.report.contents.generations import generations_section
from kpension.report.contents.summary import lifetime_summary
from kpension.report.document import Block, Chart, Document, Section, Text
from kpension.report.words import Words


@styled()
def lifetime_document(analysis: Analysis, say: Words, title: str = "") -> Document:
    finances, baseline = analysis.finances, analysis.scenarios[0]
    has_fund = finances and finances.results
    money = Text(say("text.money", year=baseline.base_year))
    assumptions: list[Block] = [appendix.assumptions_table(baseline, say), money]
    explain_cases = not (analysis.compared_reforms and analysis.cases)
    sections = [
        *changes_section(analysis, say),
        generations_section(analysis, say),
        *(fund_sections(finances, say, explain_cases) if finances and has_fund else ()),
        *adequacy_section(analysis, say),
        *extras_section(analysis, say),
        appendix.scenario_section(analysis.scenarios, say, assumptions),
        _data_and_limits(analysis, say),
        tables_section(analysis, say),
    ]
    return Document(
        title=title or opening.usual_title(analysis, say),
        question=opening.question(analysis, say),
        answer=opening.answer(analysis, say),
        summary=lifetime_summary(analysis, say),
        warning=_warning(analysis, say),
        sections=sections,
        say=say,
        origin=analysis.provenance.origin,
    )


def _warning(analysis: Analysis, say: Words) -> str:
    finances, of_people = analysis.finances, appendix.warning(analysis.provenance, say)
    if not (finances and finances.results):
        return of_people
    of_fund = fund_warning(finances, say, "text.fund_approximation")
    if analysis.careers.all_of_korea and of_fund == say("text.summed"):
        return say("text.synthetic_and_summed")
    return f"{of_people} {of_fund}".strip()


def _data_and_limits(analysis: Analysis, say: Words) -> Section:
    provenance, finances = analysis.provenance, analysis.finances
    ways = [case.way for case in analysis.shown_cases]
    limits = appendix.lifetime_limits(provenance, say, analysis.kinds_of_lives, ways)
    section = appendix.data_section(provenance, say, list(_people(analysis, say)), limits)
    of_fund = fund_limits(finances, say) if finances else ()
    return Section(section.heading, [*section.blocks, *of_fund])


def _people(analysis: Analysis, say: Words) -> Iterator[Block]:
    baseline, careers = analysis.results[0], analysis.careers
    years = baseline.cells["birth_year"]
    counts = {"people": len(careers), "members": baseline.sums.weight.sum()}
    phrase = "text.weighted_people" if careers.all_of_korea else "text.people"
    text = say(phrase, first=years.min(), last=years.max(), **counts)
    if baseline.copied_from:
        text += " " + say("text.copied", year=baseline.copied_from)
    yield Text(text)
    is_fitted = careers.register or dynamic_seed(careers.provenance) is not None
    if is_fitted and careers.provenance.seed is None:
        figure = charts.age_profiles(careers, min_cell_size=baseline.min_cell_size, lang=say.lang)
        # Its first column is one sex's observed incomes.
        incomes = figure.data.iloc[:, 0].dropna()
        if len(incomes):
            who = figure.data.columns[0][1]
            finding = say("headline.age_profiles", who=who, age=incomes.idxmax())
            yield Chart("age_profiles", finding, figure)
