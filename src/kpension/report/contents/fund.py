"""What a report says of a scheme's finances, alone or beside lifetime values."""

from collections.abc import Iterator

from kpension.fund.models import honoured_keys, is_from_people
from kpension.report.charts import finances as charts
from kpension.report.charts.style import styled
from kpension.report.contents import appendix
from kpension.report.contents.accounts import accounts_section
from kpension.report.contents.bridge import bridge_section
from kpension.report.contents.budget import costs_section, indicator_blocks
from kpension.report.contents.civil_service import lifetime_section, subsidy_findings
from kpension.report.contents.financing import burden_finding, closing_blocks
from kpension.report.contents.fund_findings import (
    basic_pension_finding,
    cost_rate_finding,
    depletion_finding,
    depletion_headline,
    turning_points_finding,
)
from kpension.report.contents.fund_tables import calibrated_table, milestones_table, yearly_section
from kpension.report.contents.summary import fund_summary
from kpension.report.contents.uncertainty import range_finding, uncertainty_section
from kpension.report.defaults import are_before_and_after
from kpension.report.document import Block, Chart, Document, Section, Text, as_one
from kpension.report.finances import Finances
from kpension.report.words import Words
from kpension.scenario.uses import notable_keys

_MOST_SENTENCES = 3


@styled()
def fund_document(finances: Finances, say: Words, title: str = "") -> Document:
    documents = {model: _document(its, say) for model, its in finances.by_model().items()}
    return as_one(documents, title, say("heading.finances"))


def _document(finances: Finances, say: Words) -> Document:
    baseline = finances.scenarios[0]
    assumptions = appendix.assumptions_table(
        baseline, say, notable_keys(baseline, honoured_keys(baseline))
    )
    limits = [*fund_limits(finances, say), calibrated_table(finances, say)]
    sections = [
        *fund_sections(finances, say),
        appendix.scenario_section(finances.scenarios, say, [assumptions]),
        Section(say("heading.data"), limits),
        yearly_section(finances, say),
    ]
    model = baseline.fund.model
    title = "title.fund_2025" if are_before_and_after(finances.scenarios) else f"model.{model}"
    return Document(
        title=say(title),
        question=say("question.subsidy" if model == "civil_service" else "question.fund"),
        answer=_answer(finances, say)[:_MOST_SENTENCES],
        summary=fund_summary(finances, say),
        warning=fund_warning(finances, say, "text.approximation"),
        sections=sections,
        say=say,
        origin=finances.origin,
    )


def _answer(finances: Finances, say: Words) -> list[str]:
    if finances.scenarios[0].fund.model == "civil_service":
        baseline, *reforms = subsidy_findings(finances.results, say)
        return [*reforms[: _MOST_SENTENCES - 1], baseline]
    featured = finances.unpaid[finances.featured]
    closings = [c for c in finances.closings if c.financed.name == featured.scenario.name]
    burdens = [burden_finding(closing, say) for closing in closings if closing.depletion_year]
    dates = list(turning_points_finding(featured, say))
    if len(finances.results) > 1 or not dates:
        dates = [depletion_finding(finances.unpaid, say)]
    ranges = [range_finding(finances.paths[finances.featured], say)] if finances.paths else []
    return [*dates, *burdens, *ranges]


def fund_warning(finances: Finances, say: Words, approximation: str) -> str:
    """What the projections are. `approximation` is the phrase for those not summed from people."""
    phrases = (
        "text.summed" if is_from_people(one) else approximation for one in finances.scenarios
    )
    return " ".join(map(say, dict.fromkeys(phrases)))


def fund_sections(finances: Finances, say: Words, explain: bool = True) -> Iterator[Section]:
    """They `explain` the two financings, unless an earlier section has."""
    model = finances.scenarios[0].fund.model
    blocks = _subsidy(finances, say) if model == "civil_service" else _fund(finances, say, explain)
    yield Section(say(f"heading.{model}"), list(blocks))
    yield from bridge_section(finances, say)
    yield from costs_section(finances, say)
    if finances.paths:
        yield uncertainty_section(finances, say)
    if finances.gaps:
        yield accounts_section(finances, say)
    if finances.civil_lifetimes is not None:
        yield lifetime_section(finances.civil_lifetimes, say)


def fund_limits(finances: Finances, say: Words) -> Iterator[Block]:
    if finances.notices:
        yield appendix.notices(say("text.fund_notices"), finances.notices, say)
    limits: list[str] = []
    for scenario in finances.scenarios:
        model = "people" if is_from_people(scenario) else scenario.fund.model
        limits += say.all_in(f"{model}_limit")
        if scenario.fund.model == "national":
            limits.append(say("spent.financed" if scenario.financing else "spent.unpaid"))
    if limits:
        yield Text(say("text.fund_limits"), list(dict.fromkeys(limits)))


def _fund(finances: Finances, say: Words, explain: bool) -> Iterator[Block]:
    results, unpaid = finances.results, finances.unpaid
    model = str(results[0].scenario.fund.model)
    measure = charts.SHOWN[model][0]
    figure = charts.fund(*results, measure=measure, lang=say.lang)
    yield Chart(measure, depletion_headline(unpaid, say), figure)
    yield milestones_table(finances, say)
    if model == "national":
        figure = charts.fund(*unpaid, measure="paygo_cost_rate", lang=say.lang)
        yield Chart("paygo_cost_rate", cost_rate_finding(unpaid, say), figure)
        yield Text(say("meaning.paygo_cost_rate"))
    if finances.closings:
        yield from closing_blocks(finances.closings, say, finances.origin, explain)
    yield from indicator_blocks(finances, say)
    yield from map(Text, basic_pension_finding(results[finances.featured], say))


def _subsidy(finances: Finances, say: Words) -> Iterator[Block]:
    measure = charts.SHOWN["civil_service"][0]
    baseline, *reforms = subsidy_findings(finances.results, say)
    figure = charts.fund(*finances.results, measure=measure, lang=say.lang)
    yield Chart(measure, baseline.removesuffix("."), figure)
    yield Text(say(f"meaning.{measure}"))
    if len(reforms) >= _MOST_SENTENCES:
        yield Text("", reforms)
