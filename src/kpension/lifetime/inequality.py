"""Gini and concentration coefficients with frequency weights."""

import numpy as np

from kpension.arrays import Floats


def concentration(values: Floats, ranked_by: Floats, weight: Floats) -> float:
    """Twice the covariance with rank, over the mean. People who tie share their middle rank."""
    _, place = np.unique(ranked_by, return_inverse=True)
    shares = np.bincount(place, weight) / weight.sum()
    rank = (np.cumsum(shares) - shares / 2)[place]
    total = (weight * values).sum()
    return float(2 * (weight * values * (rank - 0.5)).sum() / total) if total else np.nan


def gini(values: Floats, weight: Floats) -> float:
    """The concentration of values that are ranked by themselves."""
    return concentration(values, values, weight)


def indices(income: Floats, transfer: Floats, weight: Floats) -> dict[str, float]:
    """Both indices are positive when transfers favour the poor, be they net gains or net taxes."""
    before = gini(income, weight)
    after = gini(income + transfer, weight)
    lean = before - concentration(transfer, income, weight)
    return {
        "gini_before": before,
        "gini_after": after,
        "reynolds_smolensky": before - after,
        "kakwani": float(np.sign((weight * transfer).sum())) * lean,
        "reranking": after - concentration(income + transfer, income, weight),
    }
