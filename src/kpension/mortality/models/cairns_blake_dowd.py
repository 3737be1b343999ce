"""CBD, its cubic form and M7: by least squares or binomial likelihood."""

import warnings

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.mortality.models.factors import Factors, cohort_of, predictor_of
from kpension.mortality.models.lee_carter import not_converged
from kpension.mortality.observed import Observed

# The oldest and youngest cohorts are seen in too few cells to be estimated.
_CLIPPED_COHORTS = 3


def cairns_blake_dowd(
    observed: Observed, likelihood: bool, degree: int = 1, cohorts: bool = False
) -> Factors:
    loadings = (observed.ages - observed.ages.mean()) ** np.arange(degree + 1)[:, None]
    if cohorts:
        loadings[2] -= loadings[2].mean()
    scale, years = np.abs(loadings).max(axis=1, keepdims=True), len(observed.years)
    used, cohort = np.isfinite(observed.rates), cohort_of(years, observed.ages)
    design = np.kron(np.eye(years), (loadings / scale).T)
    if cohorts:
        used &= (cohort >= _CLIPPED_COHORTS) & (cohort <= cohort.max() - _CLIPPED_COHORTS)
        basis = _cohort_basis(np.unique(cohort[used]), cohort.max() + 1, observed.ages)
        design = np.hstack([design, basis[cohort.ravel()]])
    estimate = _estimated(observed, design[used.ravel()], used, likelihood)
    indices = estimate[: years * len(loadings)].reshape(years, -1).T / scale
    effects = basis @ estimate[indices.size :] if cohorts else None
    return Factors("logit", observed.ages, None, loadings, indices, effects)


def initial_exposure(observed: Observed) -> Floats:
    """The people at risk at the start: for single ages, the exposure and half the deaths."""
    assert observed.exposure is not None
    return observed.exposure * (1 / observed.widths + observed.rates / 2)


def _cohort_basis(fitted: Integers, count: int, ages: Integers) -> Floats:
    """Effects free of any level, trend or curve, which the indices could give just as well.

    Ages in steps of five split the cohorts into five such sets. Cohorts not `fitted` get NaN.
    """
    from scipy.linalg import null_space

    step, centred = np.gcd.reduce(np.diff(ages)), (fitted - fitted.mean()) / count
    ties = [(fitted % step == rest) * centred**power for rest in range(step) for power in range(3)]
    free = null_space(np.array(ties))
    basis = np.full((count, free.shape[1]), np.nan)
    basis[fitted] = free
    return basis


def _estimated(observed: Observed, design: Floats, used: np.ndarray, likelihood: bool) -> Floats:
    gram = design.T @ design
    if np.linalg.matrix_rank(gram, hermitian=True) < len(gram):
        raise InputError(
            message("{name}: there are too few ages or years for this model", name=observed.name)
        )
    if not likelihood:
        return np.asarray(
            np.linalg.solve(gram, design.T @ predictor_of(observed, "logit")[used]), float
        )

    from statsmodels.genmod.families import Binomial
    from statsmodels.genmod.generalized_linear_model import GLM

    dying, at_risk = observed.probability[used], initial_exposure(observed)[used]
    smoothed = (dying * at_risk + 0.5) / ((1 - dying) * at_risk + 0.5)
    start = np.linalg.solve(gram, design.T @ np.log(smoothed))
    model = GLM(dying, design, Binomial(), var_weights=at_risk, hasconst=False)
    with warnings.catch_warnings(action="ignore"):
        try:
            fit = model.fit(start, maxiter=25, method="newton", max_start_irls=0)
        except np.linalg.LinAlgError:
            raise not_converged(observed) from None
    if not (fit.mle_retvals["converged"] and np.isfinite(fit.params).all()):
        raise not_converged(observed)
    return np.asarray(fit.params)
