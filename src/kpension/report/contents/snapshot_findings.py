"""The few sentences that open the page of a snapshot."""

from math import isclose, isnan

from kpension.report.snapshot_summary import ALL, OTHER_PENSIONS, SEXES, Money, Summary
from kpension.report.snapshot_units import people_text, percent_text, won_text
from kpension.report.snapshots import Snapshots
from kpension.report.words import Words

_TOTALS = ("spending", *OTHER_PENSIONS.values(), "contributions")
_COMPARED = ("payers", "pensioners", "mean", *_TOTALS)


def snapshot_findings(snapshots: Snapshots, say: Words) -> list[str]:
    """Whatever would need a blank figure is left out."""
    baseline, *reforms = snapshots.summaries
    findings = [
        _who_pays(baseline, snapshots.all_of_korea, say),
        _who_draws(baseline, say),
        _mean_pensions(baseline, say),
        _spending(baseline, say),
        *(_other_pension(baseline, table, say) for table in OTHER_PENSIONS),
        *(_what_changes(reform, baseline, say) for reform in reforms),
    ]
    if snapshots.has_blanks:
        findings.append(sentence(say, "blanks", size=f"{snapshots.min_cell_size:,}"))
    return list(filter(None, findings))


def snapshot_answer(snapshots: Snapshots, say: Words) -> list[str]:
    """The few of those findings that open the page."""
    baseline, *reforms = snapshots.summaries
    if len(reforms) == 1:
        findings = [_who_draws(baseline, say), _what_changes(reforms[0], baseline, say, most=2)]
    else:
        who_pays = _who_pays(baseline, snapshots.all_of_korea, say)
        findings = [who_pays, _who_draws(baseline, say), _mean_pensions(baseline, say)]
    return list(filter(None, findings))


def sentence(say: Words, key: str, **values: object) -> str:
    """Nothing, if any of its figures is blank."""
    return "" if "" in values.values() else say(f"snapshot_finding.{key}", **values)


def money_sentence(say: Words, key: str, money: Money, *, nominal: str, real: str) -> str:
    """Outside the base year it gives both amounts, and says which is which."""
    if money.is_base_year:
        return sentence(say, key, nominal=nominal)
    years = {"year": money.year, "base_year": money.base_year}
    return sentence(say, f"real_{key}", nominal=nominal, real=real, **years)


def _who_pays(summary: Summary, all_of_korea: bool, say: Words) -> str:
    everyone, members = summary.tallies["everyone_by_paying"], summary.tallies["members_by_type"]
    figures = {"year": summary.money.year, "living": people_text(everyone.total, say)}
    paying = people_text(everyone.count("yes"), say)
    if all_of_korea:
        in_full = sentence(
            say, "korea", members=people_text(members.total, say), paying=paying, **figures
        )
    else:
        in_full = sentence(say, "careers", paying=paying, **figures)
    return in_full or sentence(say, "alive", **figures)


def _who_draws(summary: Summary, say: Words) -> str:
    scenario = summary.scenario.title(say.lang)
    if summary.pensioners.total == 0:
        return sentence(say, "nobody_draws", scenario=scenario)
    figures = {"scenario": scenario, "count": people_text(summary.pensioners.total, say)}
    share = percent_text(summary.key_figures["of_the_old"])
    in_full = sentence(say, "drawing_and_share", share=share, **figures)
    return in_full or sentence(say, "drawing", **figures)


def _mean_pensions(summary: Summary, say: Words) -> str:
    money = summary.money
    means = {sex: summary.pensioners.mean(ALL, sex) for sex in SEXES}

    def by_sex(price_level: float) -> str:
        amounts = [
            sentence(say, f"for_{sex}", amount=won_text(mean / price_level, say))
            for sex, mean in means.items()
        ]
        return say("snapshot_word.and").join(filter(None, amounts))

    return money_sentence(say, "means", money, nominal=by_sex(1), real=by_sex(money.price_level))


def _spending(summary: Summary, say: Words) -> str:
    if summary.pensioners.total == 0:
        return ""
    nominal = won_text(summary.pensioners.yearly_krw[ALL], say)
    real = won_text(summary.real_spending[ALL], say)
    return money_sentence(say, "spending", summary.money, nominal=nominal, real=real)


def _other_pension(summary: Summary, table: str, say: Words) -> str:
    tally, money = summary.tallies[table], summary.money
    if not tally.total > 0:
        return ""
    is_assumed = table == "survivor_pensioners" and summary.assumed_families
    count = people_text(tally.total, say)
    nominal = won_text(tally.mean(ALL), say)
    real = won_text(tally.mean(ALL) / money.price_level, say)
    sentences = [
        sentence(say, "assumed_survivors" if is_assumed else table, count=count),
        money_sentence(say, "they_draw", money, nominal=nominal, real=real),
    ]
    return " ".join(filter(None, sentences))


def _what_changes(reform: Summary, baseline: Summary, say: Words, most: int | None = None) -> str:
    """With only the first few changes, if `most` are wanted."""
    titles = {
        "scenario": reform.scenario.title(say.lang),
        "baseline": baseline.scenario.title(say.lang),
    }
    before, after = baseline.key_figures, reform.key_figures
    changes = [
        _change(name, before[name], after[name], say)
        for name in _COMPARED
        if not isnan(after[name] - before[name]) and not isclose(before[name], after[name])
    ][:most]
    if changes:
        if not isclose(reform.money.price_level, baseline.money.price_level):
            changes.append(sentence(say, "other_prices", base_year=baseline.money.base_year))
        return sentence(say, "changes", changes=" ".join(changes), **titles)
    if isnan(after["pensioners"] - before["pensioners"]):
        return sentence(say, "too_few", **titles)
    if any(isnan(after[name] - before[name]) for name in _TOTALS):
        return sentence(say, "no_change_shown", **titles)
    return sentence(say, "no_change", year=baseline.money.year, **titles)


def _change(name: str, before: float, after: float, say: Words) -> str:
    """People by their number, and money in percent unless there was none before."""
    gap = abs(after - before)
    if name in ("payers", "pensioners"):
        size = people_text(gap, say)
    elif before == 0:
        size = won_text(gap, say)
    else:
        size = percent_text(gap / before) if gap / before >= 0.001 else say("snapshot_word.tiny")
    return say(f"snapshot_change.{name}_{'up' if after > before else 'down'}", size=size)
