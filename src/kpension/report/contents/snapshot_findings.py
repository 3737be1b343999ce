"""The few sentences that open the page of a snapshot."""

from collections.abc import Iterator
from math import isclose, isnan

from kpension.report.snapshot_summary import ALL, SEXES, Summary
from kpension.report.snapshot_units import people_text, percent_text, won_text
from kpension.report.snapshots import Snapshots
from kpension.report.words import Words


def snapshot_findings(snapshots: Snapshots, say: Words) -> list[str]:
    """A sentence that would need a blank figure is left out."""
    baseline, *reforms = snapshots.summaries
    paragraphs = [
        _who_pays(baseline, snapshots.all_of_korea, say),
        _who_draws(baseline, say),
        _mean_pensions(baseline, say),
        *(_what_changes(reform, baseline, say) for reform in reforms),
    ]
    findings = [" ".join(filter(None, sentences)) for sentences in paragraphs]
    if snapshots.has_blanks:
        findings.append(sentence(say, "blanks", size=f"{snapshots.min_cell_size:,}"))
    return list(filter(None, findings))


def sentence(say: Words, key: str, **values: object) -> str:
    """Nothing, if any of its figures is blank."""
    return "" if "" in values.values() else say(f"snapshot_finding.{key}", **values)


def _who_pays(summary: Summary, all_of_korea: bool, say: Words) -> Iterator[str]:
    everyone, members = summary.tallies["everyone_by_paying"], summary.tallies["members_by_type"]
    living = people_text(everyone.total, say)
    yield sentence(
        say, "korea" if all_of_korea else "alive", year=summary.money.year, living=living
    )

    paying = people_text(everyone.count("yes"), say)
    if everyone.count("yes") == 0:
        yield sentence(say, "nobody_pays")
    elif isclose(members.total, everyone.count("yes")) or isnan(members.total):
        yield sentence(say, "paying", paying=paying)
    else:
        yield sentence(say, "members", members=people_text(members.total, say), paying=paying)


def _who_draws(summary: Summary, say: Words) -> Iterator[str]:
    scenario, pensioners = summary.scenario.title(say.lang), summary.pensioners
    if pensioners.total == 0:
        yield sentence(say, "nobody_draws", scenario=scenario)
        return
    yield sentence(say, "drawing", scenario=scenario, count=people_text(pensioners.total, say))
    share = summary.tallies["aged_65_up_by_drawing"].share("yes")
    yield sentence(say, "of_the_old", share=percent_text(share))

    nominal = won_text(pensioners.yearly_krw[ALL], say)
    if summary.money.is_base_year:
        yield sentence(say, "spending", nominal=nominal)
    else:
        real, base_year = won_text(summary.real_spending[ALL], say), summary.money.base_year
        yield sentence(say, "real_spending", nominal=nominal, real=real, base_year=base_year)


def _mean_pensions(summary: Summary, say: Words) -> Iterator[str]:
    money = summary.money
    means = {sex: summary.pensioners.mean(ALL, sex) for sex in SEXES}
    means = {sex: mean for sex, mean in means.items() if not isnan(mean)}
    if not means:
        return

    def by_sex(texts: dict[str, str]) -> str:
        parts = [sentence(say, f"for_{sex}", value=text) for sex, text in texts.items()]
        return say("snapshot_word.and").join(parts)

    nominal = by_sex({sex: won_text(mean, say) for sex, mean in means.items()})
    if money.is_base_year:
        yield sentence(say, "means", amounts=nominal)
        return
    real = by_sex({sex: won_text(mean / money.price_level, say) for sex, mean in means.items()})
    shares = by_sex({sex: percent_text(mean / money.a_value) for sex, mean in means.items()})
    yield sentence(say, "real_means", amounts=real, base_year=money.base_year)
    yield sentence(say, "nominal_means", amounts=nominal, shares=shares, year=money.year)


def _what_changes(reform: Summary, baseline: Summary, say: Words) -> Iterator[str]:
    titles = {
        "scenario": reform.scenario.title(say.lang),
        "baseline": baseline.scenario.title(say.lang),
    }
    before, after = _compared(baseline), _compared(reform)
    changes = [
        _change(name, before[name], after[name], say)
        for name in before
        if not isnan(after[name] - before[name]) and not isclose(before[name], after[name])
    ]
    if changes:
        if not isclose(reform.money.price_level, baseline.money.price_level):
            changes.append(sentence(say, "other_prices", base_year=baseline.money.base_year))
        yield sentence(say, "changes", changes=" ".join(changes), **titles)
    elif isnan(after["pensioners"] - before["pensioners"]):
        yield sentence(say, "too_few", **titles)
    else:
        yield sentence(say, "no_change", year=baseline.money.year, **titles)


def _compared(summary: Summary) -> dict[str, float]:
    """Money is in base-year prices, in case the scenarios differ in their inflation."""
    return {
        "payers": summary.tallies["everyone_by_paying"].count("yes"),
        "pensioners": summary.pensioners.total,
        "mean": summary.pensioners.mean(ALL) / summary.money.price_level,
        "spending": summary.real_spending[ALL],
    }


def _change(name: str, before: float, after: float, say: Words) -> str:
    """People by their number, and money in percent unless there was none before."""
    gap = abs(after - before)
    if name in ("payers", "pensioners"):
        size = people_text(gap, say) if gap >= 1 else say("snapshot_word.under_one")
    elif before == 0:
        size = won_text(gap, say)
    else:
        size = percent_text(gap / before) if gap / before >= 0.001 else say("snapshot_word.tiny")
    return say(f"snapshot_change.{name}_{'up' if after > before else 'down'}", size=size)
