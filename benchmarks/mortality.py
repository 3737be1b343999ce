"""Poisson Lee-Carter on England and Wales, against the same fit by statsmodels GLM steps.

It takes the HMD's deaths and exposures of men aged 0-100 in 1961-2011, as one or two files.
"""

import sys
from pathlib import Path

import numpy as np
import statsmodels.api as sm
from measuring import fastest, verdict

import kpension as kp

USUAL = "shared/data/mortality/england_wales_male_deaths_exposures_1961_2011.csv"


def by_glm_steps(deaths: np.ndarray, exposure: np.ndarray) -> float:
    """A GLM for each age and then for each year, in turn, until the deviance settles."""
    poisson, index, deviance = sm.families.Poisson(), np.linspace(1, -1, len(deaths)), np.inf
    while True:
        terms = sm.add_constant(index)
        by_age = zip(deaths.T, exposure.T, strict=True)
        level, loading = np.array(
            [sm.GLM(d, terms, poisson, exposure=e).fit().params for d, e in by_age]
        ).T
        by_year = zip(deaths, exposure, strict=True)
        fits = [sm.GLM(d, loading, poisson, offset=level, exposure=e).fit() for d, e in by_year]
        index, earlier = np.array([fit.params[0] for fit in fits]), deviance
        if earlier - (deviance := sum(fit.deviance for fit in fits)) < 1e-9 * deviance:
            return deviance


def main() -> None:
    files = [Path(name) for name in sys.argv[1:]] or [Path(__file__).parents[2] / USUAL]
    if not files[0].is_file():
        print(f"Skipped, since {files[0]} is not there.", __doc__)
        return
    data = kp.read_mortality(*files)
    options = {"sex": "male", "ages": (0, 100), "years": (1961, 2011)}
    seconds, fit = fastest(lambda: kp.fit_mortality(data, "lc", **options))
    exposure = fit.observed.exposure
    baseline, deviance = fastest(lambda: by_glm_steps(fit.observed.rates * exposure, exposure))
    np.testing.assert_allclose(deviance, fit.statistics["deviance"], rtol=1e-8)
    print(f"statsmodels GLM steps: {baseline:.2f} s")
    verdict("One fit", 1000 * seconds, "ms", "at most", 100)
    verdict("1,000 refits", fastest(lambda: fit.bootstrap(1000), 1)[0], "s", "at most", 30)


if __name__ == "__main__":
    main()
