"""Both fits on 144,340 people x 28 years, with effects and clustered errors, against PanelOLS."""

import json
import sys
import time
from dataclasses import replace

import numpy as np
import pandas as pd
from measuring import measured, verdict

from kpension.panel.fitting.career_fit import fit_careers
from kpension.panel.fitting.equations import EQUATIONS, TERMS, panel, used_years
from kpension.panel.register import Histories, Register
from kpension.panel.streaming.partitions import Partitions
from kpension.panel.synthetic import SAMPLE_PEOPLE
from kpension.panel.synthetic.histories import synthetic_histories
from kpension.panel.synthetic.sample import calibrated_timing, synthetic_register


def balanced_register() -> Register:
    """Synthetic people born from 1956 to 1970, who are 18 to 59 in all 28 years."""
    parts, wanted = [], SAMPLE_PEOPLE
    for batch in synthetic_histories(3 * SAMPLE_PEOPLE, 1, calibrated_timing()):
        of_age = np.flatnonzero((batch.birth_year >= 1956) & (batch.birth_year <= 1970))
        parts.append(batch.take(of_age[:wanted]))
        wanted -= len(parts[-1])
    assert not wanted
    return replace(synthetic_register(1, 1, calibrated_timing()), parts=Partitions(parts))


def ours(register: Register) -> tuple[float, list[float]]:
    start = time.perf_counter()
    fit = fit_careers(register)
    assert len(fit.effects) == SAMPLE_PEOPLE
    return time.perf_counter() - start, fit.coefficients["clustered_std_error"].tolist()


def panel_ols(register: Register) -> tuple[float, list[float]]:
    """Only PanelOLS's own work is timed, and not building its table."""
    from linearmodels import PanelOLS

    everyone, seconds, errors = Histories.joined(list(register.parts)), 0.0, []
    for equation in EQUATIONS:
        rows, years = panel(everyone, equation), everyone.years[used_years(everyone, equation)]
        index = pd.MultiIndex.from_arrays([rows.spread(np.arange(len(everyone))), years])
        data = pd.DataFrame(rows.values.T, index, [*TERMS, "y"]).assign(constant=1.0)
        start = time.perf_counter()
        model = PanelOLS(data["y"], data[[*TERMS, "constant"]], entity_effects=True)
        fit = model.fit(cov_type="clustered", cluster_entity=True, group_debias=True)
        assert len(fit.estimated_effects) == len(data)
        seconds += time.perf_counter() - start
        errors += fit.std_errors.tolist()
        del rows, index, data, model, fit
    return seconds, errors


def in_extended_precision(register: Register) -> list[float]:
    """The textbook's clustered errors. Age and its powers are so alike that doubles lose digits."""
    everyone, errors = Histories.joined(list(register.parts)), []
    for equation in EQUATIONS:
        rows = panel(everyone, equation)
        sizes = rows.rows_per_person
        starts = np.cumsum(sizes) - sizes
        values = rows.values.astype(np.longdouble)
        means = values[:-1].mean(axis=1)
        values -= np.repeat(np.add.reduceat(values, starts, axis=1) / sizes, sizes, axis=1)
        terms, outcome = values[:-1], values[-1]
        inverse = _inverse(terms @ terms.T)
        residuals = outcome - (inverse @ (terms @ outcome)) @ terms
        of_slopes = inverse @ np.add.reduceat(terms * residuals, starts, axis=1)
        influence = np.vstack([of_slopes, -means @ of_slopes])
        people, years = len(sizes), len(outcome)
        correction = people / (people - 1) * (years - 1) / (years - len(influence))
        errors += np.sqrt(correction * np.square(influence).sum(axis=1)).astype(float).tolist()
    return errors


def _inverse(matrix: np.ndarray) -> np.ndarray:
    """NumPy inverts only doubles, and a step of Newton's gives the other digits."""
    rough = np.linalg.inv(matrix.astype(float))
    return 2 * rough - rough @ matrix @ rough


def compare_errors(own: list[float], of_panel_ols: list[float]) -> None:
    if np.finfo(np.longdouble).eps == np.finfo(float).eps:
        print("This machine has no extended precision to check the clustered errors against.")
        return
    precise = in_extended_precision(balanced_register())
    own_gap, other_gap = 1e9 * np.abs(np.divide([own, of_panel_ols], precise) - 1).max(axis=1)
    print("Gaps in clustered errors from those in extended precision")
    verdict("  Ours", own_gap, "parts in a billion", "at most", 10)
    print(f"  PanelOLS's: {other_gap:,.2f} parts in a billion")


def main() -> None:
    rounds = [
        {name: measured(sys.executable, __file__, name) for name in ("ours", "panel_ols")}
        for _ in range(3)
    ]
    runs = {
        name: min((done[name] for done in rounds), key=lambda run: json.loads(run.output)[0])
        for name in rounds[0]
    }
    seconds, errors = zip(*(json.loads(run.output) for run in runs.values()), strict=True)
    compare_errors(*errors)
    for (name, run), taken in zip(runs.items(), seconds, strict=True):
        print(f"{name}: {taken:.2f} s at best of three, {run.peak_mib:,.0f} MiB")
    verdict("Speed", seconds[1] / seconds[0], "times PanelOLS's", "at least", 30)
    share = runs["ours"].peak_mib / runs["panel_ols"].peak_mib
    verdict("Memory", share, "of PanelOLS's", "at most", 0.25)


if __name__ == "__main__":
    if sys.argv[1:]:
        engine = {"ours": ours, "panel_ols": panel_ols}[sys.argv[1]]
        print(json.dumps(engine(balanced_register())))
    else:
        main()
