"""The manual's tables and charts of Korea's people. `make calibrate` writes them again.

python -m kpension.report.people_manual docs
"""

import re
import sys
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from kpension.files.writing import write_csv
from kpension.lifetime.scope import Scope
from kpension.panel.careers import Careers
from kpension.panel.synthetic.sample import sample_careers
from kpension.population.korea.people import korean_careers
from kpension.report.analysis import analyse
from kpension.report.charts.figure import drawing, rendered
from kpension.report.charts.style import label_axes, series_style
from kpension.report.contents.changes import changes_section
from kpension.report.defaults import labelled_apart
from kpension.report.document import Chart
from kpension.report.words import Words
from kpension.scenario.loading import load_scenario
from kpension.studies.korea.comparison import compared, targets
from kpension.studies.korea.sensitivity import sensitivities

_NAMES = {
    "members": "Members by type and by sex",
    "members_by_age": "Members at ages 18-26 and 50-59",
    "exempt_by_age": "Exempt members by age",
    "mean_income": "Mean income by sex and type, won",
    "a_value": "Members' mean income, compared with the A value, won",
    "a_value_by_formula": "The A value by the Act's three-year mean, won",
    "at_ceiling": "Members at the income ceiling",
    "members_from_income": "Members who earn 5 million won a month or more",
    "same_quintile": "Earners who stay in their income quintile for a year",
    "pensioners_under_60": "Pensioners under 60, by sex",
    "pensioners_by_age": "Pensioners from 60, by sex and age",
    "pensioners_before_2012": "Pensioners, 2006-2011",
    "spending_before_2012": "Old-age spending, 2006-2011, won",
    "pensioners": "Pensioners, 2012-2025",
    "spending": "Old-age spending, 2012-2025, won",
    "pensioners_by_sex": "Pensioners by sex",
    "pensioners_of_kind": "Pensioners with 20 years or more, and early pensioners, by sex",
    "pensioners_of_other_kind": "Other counts of pensioners by years paid or early claim",
    "mean_pension": "Mean pension by years paid or early claim, won",
    "pensions_under": "Pensioners whose monthly pension is under a given amount",
    "members_with_years": "Members who have paid for at least 10 or 30 years",
    "under_ten_years": "Members who have paid for under ten years, by income",
    "mean_months": "Members' mean months paid",
    "never_paid": "People who have never paid",
    "with_a_record": "People who have ever paid",
    "leaving": "Payers who stop in a year",
    "early_refunds": "Refunds up to 2000, won",
    "contributions": "Contributions, won",
    "top_up_payments": "Repayments and buy-backs, 2014-2018, won",
    "recipients": "Survivor and disability pensioners",
    "mean_benefit": "Mean survivor and disability pensions, won",
    "other_spending": "Survivor and disability spending, 2014-2018, won",
    "basic_pensioners": "People who draw the Basic Pension",
    "mean_basic_pension": "Mean Basic Pension, won",
}
_HEADLINES = {
    "born_1970": "Born 1970",
    "born_2000": "Born 2000",
    "born_2000_lowest": "Born 2000, lowest quintile",
    "born_2000_highest": "Born 2000, highest quintile",
    "pensioners_2070": "Pensioners, 2070",
    "spending_2070": "Spending, 2070",
}
# What a figure's group means, where the bare value would not say.
_GROUPS = {
    "members_from_income": "",
    "pensions_under": "under {} won",
    "members_with_years": "{} years",
    "under_ten_years": "{} won",
    "top_up_payments": "",
}
_NOTE = "The lines are of synthetic people."


def target_table(comparison: pd.DataFrame) -> str:
    """A row for each measure and role, with the figure that is furthest out."""
    rows = []
    for (measure, role), figures in comparison.groupby(["measure", "role"], sort=False):
        worst = figures.iloc[int(figures["error"].abs().argmax())]
        is_share = worst["unit"] == "points"
        unit = " points" if is_share else "%"
        aim = "" if pd.isna(worst["aim"]) else f"{worst['aim']:g}{unit}"
        which = [str(worst["year"]), worst["sex"].replace("all", ""), _group(worst)]
        rows.append(
            {
                "Target": _NAMES[str(measure)],
                "Role": role,
                "Figures": len(figures),
                "Furthest out": ", ".join(filter(None, which)).replace("_", " "),
                "Published": _number(worst["published"], is_share),
                "Ours": _number(worst["ours"], is_share),
                "Error": f"{worst['error']:+z.1f}{unit}",
                "Aim": aim + " **(missed)**" * bool(abs(worst["error"]) > worst["aim"]),
            }
        )
    return _markdown(pd.DataFrame(rows))


def sensitivity_table(results: pd.DataFrame) -> str:
    """The first row in full, and the others as changes from it."""
    shipped = results.iloc[0]
    changes = (100 * (results / shipped - 1)).map("{:+z.1f}%".format)
    changes.iloc[0] = [_number(figure, is_share=False) for figure in shipped]
    return _markdown(changes.rename(columns=_HEADLINES).rename_axis("If").reset_index())


def pensioner_chart(comparison: pd.DataFrame) -> Figure:
    """Ours against the published series, of which the years before 2012 were held back."""
    title = "Pensions from the built-in careers follow the published totals"
    note = f"{_NOTE} Years from 2012 were fitted. Source: National Pension Service."
    units = {
        "pensioners": (1e6, "Old-age pensioners, millions"),
        "spending": (1e12, "Spending, trillion won"),
    }
    with drawing(title, note, panels=2) as (figure, panels):
        for panel, (measure, (unit, label)) in zip(panels, units.items(), strict=True):
            rows = comparison[comparison["measure"].isin([measure, f"{measure}_before_2012"])]
            rows = rows.sort_values("year")
            handles = panel.plot(rows["year"], rows["ours"] / unit, **series_style(0))
            handles += panel.plot(rows["year"], rows["published"] / unit, "ko", markersize=3.5)
            panel.set_ylim(bottom=0)
            label_axes(panel, "Year" * (panel is panels[-1]), label)
        figure.add_legend(handles, ["The built-in people", "Published"])
    return figure


def paying_chart(korea: Careers, study: Careers, birth_year: int = 1985) -> Figure:
    """The share of the year that one cohort pays for, by age."""
    title = f"Born in {birth_year}: the built-in careers have no step"
    note = f"{_NOTE} Choi's careers are of members only; the built-in people are everyone."
    with drawing(title, note) as (figure, [panel]):
        handles = [
            *panel.plot(_paying_by_age(korea, birth_year, "male"), **series_style(0, dash=0)),
            *panel.plot(_paying_by_age(korea, birth_year, "female"), **series_style(1, dash=0)),
            *panel.plot(_paying_by_age(study, birth_year, None), **series_style(6, dash=1)),
        ]
        panel.set_ylim(0, 102)
        label_axes(panel, "Age", "Months paid, % of all")
        figure.add_legend(handles, ["Built-in men", "Built-in women", "Choi's fitted careers"])
    return figure


def _paying_by_age(careers: Careers, birth_year: int, sex: str | None) -> "pd.Series[float]":
    rows = pd.concat(
        part.take(np.flatnonzero(part.birth_year == birth_year)).rows().to_pandas()
        for part in careers.parts
    )
    rows = rows[rows["sex"] == sex] if sex else rows
    paid: pd.Series[float] = rows.groupby("age")["density"].mean()
    return 100 * paid


def _group(figure: "pd.Series[Any]") -> str:
    with_commas = re.sub(r"\d{5,}", lambda won: f"{int(won[0]):,}", figure["group"])
    return _GROUPS.get(figure["measure"], "{}").format(with_commas)


def _number(figure: float, is_share: bool) -> str:
    if is_share:
        return f"{figure:.1%}"
    if figure >= 1e12:
        return f"{figure / 1e12:,.1f} trillion"
    if figure >= 1e9:
        return f"{figure / 1e9:,.0f} billion"
    return f"{figure / 1e6:,.2f} million" if figure >= 1e6 else f"{figure:,.0f}"


def _markdown(rows: pd.DataFrame) -> str:
    lines = [f"| {' | '.join(rows.columns)} |", "|---" * len(rows.columns) + "|"]
    return "\n".join([*lines, *(f"| {' | '.join(map(str, row))} |" for row in rows.to_numpy())])


def with_table(page: str, table: str) -> str:
    """The page with this table in place of the one that has the same first heading."""
    first_heading = re.escape(table[: table.index("|", 1)])
    changed, count = re.subn(rf"^{first_heading}.*(\n\|.*)*", lambda _: table, page, flags=re.M)
    assert count == 1, "the page needs one table with that first heading"
    return changed


def write_into(docs: Path) -> None:
    """people.md's two tables, its two charts, and the list of every figure."""
    korea = korean_careers()
    comparison = compared(korea, targets())
    page = (docs / "people.md").read_text(encoding="utf-8")
    page = with_table(page, target_table(comparison))
    page = with_table(page, sensitivity_table(sensitivities()))
    (docs / "people.md").write_bytes(page.encode())

    listed = comparison.assign(ours=comparison["ours"].map("{:.4g}".format).astype(float))
    listed = listed.round({"error": 1}).assign(data_origin="synthetic")
    write_csv(listed, docs / "people-targets.csv")
    charts = {
        "paying": paying_chart(korea, sample_careers()),
        "pensioners": pensioner_chart(comparison),
    }
    for name, figure in charts.items():
        (docs / "images" / f"people-{name}.png").write_bytes(rendered(figure, "png", dpi=130))


def write_readme_pictures(images: Path) -> None:
    """The first chart of `kpension run`, in both languages."""
    scenarios = labelled_apart([load_scenario("pre2025"), load_scenario("current")])
    analysis = analyse(korean_careers(), scenarios, Scope())
    for lang in ("en", "ko"):
        [section] = changes_section(analysis, Words(lang))
        chart = next(block for block in section.blocks if isinstance(block, Chart))
        chart.figure.lay_out(headline=chart.finding)
        (images / f"reform-2025-{lang}.png").write_bytes(rendered(chart.figure, "png"))


if __name__ == "__main__":
    write_into(Path(sys.argv[1]))
    write_readme_pictures(Path(sys.argv[1], "images"))
