"""The same fit through linearmodels' PanelOLS, for its summary and diagnostics."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from kpension.arrays import Floats, Integers
from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.panel.fitting import fixed_effects
from kpension.panel.fitting.equations import EQUATION_NAMES
from kpension.panel.fitting.fixed_effects import Estimates, Panel


def fit_panel_ols(
    terms: Sequence[str], outcome: str, panel: Panel, times: Integers
) -> tuple[Estimates, Floats, Any]:
    """The estimates, each person's effect, and PanelOLS's own results with clustered errors.

    PanelOLS knows no frequency weights. With weights it gives the coefficients and effects, and
    the errors and R-squared values are worked out from those.
    """
    from linearmodels import PanelOLS

    sums = fixed_effects.cross_products(panel)
    identified = ~np.isnan(fixed_effects.slopes(sums))
    if not identified.any():
        raise InputError(
            message(
                "engine linearmodels: the {equation} fit has no term that varies within people; "
                "use the default engine",
                equation=EQUATION_NAMES[outcome],
            )
        )
    names = [*terms, "constant"]
    person = np.repeat(np.arange(len(panel.weight)), panel.rows_per_person)
    data = pd.DataFrame(
        panel.values.T,
        columns=[*terms, outcome],
        index=pd.MultiIndex.from_arrays([person, times], names=["person", "year"]),
    ).assign(constant=1.0)
    weighted = bool((panel.weight != 1).any())
    model = PanelOLS(
        data[outcome],
        data[[name for name, kept in zip(names, [*identified, True], strict=True) if kept]],
        weights=pd.Series(panel.spread(panel.weight), data.index) if weighted else None,
        entity_effects=True,
        check_rank=False,
    )
    clustered = model.fit(cov_type="clustered", cluster_entity=True, group_debias=True)

    estimate = clustered.params.reindex(names).to_numpy()
    row_effects = clustered.estimated_effects.to_numpy().ravel() + estimate[-1]
    effects = panel.person_sums(row_effects) / panel.rows_per_person
    _, residual = fixed_effects.residuals(panel, estimate[:-1])
    estimates = fixed_effects.summarise(terms, sums, estimate[:-1], residual)
    if not weighted:
        r_squared = {
            f"r2_{kind}": float(getattr(clustered, f"corr_squared_{kind}"))
            for kind in ("within", "between", "overall")
        }
        estimates = replace(
            estimates,
            std_error=model.fit().std_errors.reindex(names).to_numpy(),
            clustered_std_error=clustered.std_errors.reindex(names).to_numpy(),
            statistics=estimates.statistics | r_squared,
        )
    return replace(estimates, estimate=estimate), effects, clustered
