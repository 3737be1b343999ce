"""Expected values: StataCorp, [XT] xtreg, examples 2 and 3, on the nlswork panel."""

from functools import reduce
from operator import add

import numpy as np
import pandas as pd
import pytest

from kpension.panel.fitting import fixed_effects
from kpension.panel.fitting.fixed_effects import Panel
from kpension.panel.fitting.panel_ols import fit_panel_ols

PUBLISHED = {
    "grade": None,
    "age": ("0.0359987", "0.0033864", "0.0052407"),
    "age2": ("-0.0007230", "0.0000533", "0.0000845"),
    "ttl_exp": ("0.0334668", "0.0029653", "0.0040690"),
    "ttl_exp2": ("0.0002163", "0.0001277", "0.0001763"),
    "tenure": ("0.0357539", "0.0018487", "0.0024683"),
    "tenure2": ("-0.0019701", "0.0001250", "0.0001696"),
    "black": None,
    "not_smsa": ("-0.0890108", "0.0095316", "0.0137629"),
    "south": ("-0.0606309", "0.0109319", "0.0163366"),
    "constant": ("1.03732", "0.0485546", "0.0739644"),
}
STATISTICS = {
    "observations": "28091",
    "people": "4697",
    "r2_within": "0.1727",
    "r2_between": "0.3505",
    "r2_overall": "0.2625",
    "sigma_u": "0.35562203",
    "sigma_e": "0.29068923",
    "rho": "0.59946283",
    "corr_u_xb": "0.1936",
}
TERMS = list(PUBLISHED)[:-1]


@pytest.fixture(scope="module")
def nlswork(shared):
    rows = pd.read_stata(shared / "panels" / "nlswork.dta", convert_categoricals=False).astype(
        float
    )
    squares = {f"{name}2": rows[name] ** 2 for name in ("age", "ttl_exp", "tenure")}
    rows = rows.assign(black=1.0 * (rows["race"] == 2), **squares)
    return rows.dropna(subset=[*TERMS, "ln_wage"]).sort_values(["idcode", "year"])


def panel_of(rows):
    counts = rows.groupby("idcode").size().to_numpy()
    return Panel(rows[[*TERMS, "ln_wage"]].to_numpy().T, counts, np.ones(len(counts)))


def within(rows, batches):
    panels = [panel_of(batch) for _, batch in rows.groupby(rows["idcode"] % batches)]
    sums = reduce(add, map(fixed_effects.cross_products, panels))
    slopes = fixed_effects.slopes(sums)
    residuals = reduce(add, (fixed_effects.residuals(panel, slopes)[1] for panel in panels))
    return fixed_effects.summarise(TERMS, sums, slopes, residuals)


def panel_ols(rows):
    return fit_panel_ols(TERMS, "ln_wage", panel_of(rows), rows["year"].to_numpy(int))[0]


def printed_like(value, text):
    return f"{value:.{len(text.partition('.')[2])}f}"


@pytest.mark.parametrize(
    "fit",
    [lambda rows: within(rows, 1), lambda rows: within(rows, 13), panel_ols],
    ids=["one batch", "13 batches", "PanelOLS"],
)
def test_every_printed_digit_of_xtreg(fit, nlswork):
    result = fit(nlswork)
    figures = zip(result.estimate, result.std_error, result.clustered_std_error, strict=True)
    for values, printed in zip(figures, PUBLISHED.values(), strict=True):
        if printed is None:
            assert np.isnan(values).all()
        else:
            assert tuple(map(printed_like, values, printed)) == printed
    assert {k: printed_like(result.statistics[k], v) for k, v in STATISTICS.items()} == STATISTICS


def test_agrees_with_panel_ols(nlswork):
    ours, theirs = within(nlswork, 5), panel_ols(nlswork)
    for name in ("estimate", "std_error", "clustered_std_error"):
        np.testing.assert_allclose(getattr(ours, name), getattr(theirs, name), rtol=1e-8)
    assert ours.statistics == pytest.approx(theirs.statistics, rel=1e-8)
