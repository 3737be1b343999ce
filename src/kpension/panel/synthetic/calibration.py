"""Finds the timing of paid years at which the density fit gives the study's coefficients.

`python -m kpension.panel.synthetic.calibration` writes it to data/timing.toml. Everything else
about the synthetic register follows directly from data/inputs.toml.
"""

import numpy as np

from kpension.arrays import Floats
from kpension.panel.fitting.career_fit import fit_careers
from kpension.panel.fitting.equations import TERMS, age_profile
from kpension.panel.synthetic import SAMPLE_PEOPLE, SAMPLE_SEED
from kpension.panel.synthetic.inputs import inputs
from kpension.panel.synthetic.sample import TIMING_FILE, synthetic_register

# In logits, over a profile that spans about 25.
TOLERANCE = 0.02
_ROUNDS = 60
# One unit of timing moves the fitted logit by at most about this much.
_RESPONSE = 7.0


def slope_gap(timing: Floats, people: int = SAMPLE_PEOPLE) -> Floats:
    """The study's density coefficients less those fitted to the register with this timing."""
    fitted = fit_careers(synthetic_register(people, SAMPLE_SEED, timing)).coefficients
    slopes = fitted.set_index(["equation", "term"])["estimate"]["density"][list(TERMS)]
    return np.asarray(inputs().density_slopes - slopes.to_numpy())


def profile_gap(gap: Floats) -> float:
    """How far apart the two age profiles get. Their level is the person effects' business."""
    return float(np.ptp(age_profile(gap), axis=1).max())


def calibrate(people: int = SAMPLE_PEOPLE, tolerance: float = TOLERANCE) -> Floats:
    """Every round uses the same random numbers."""
    timing = np.zeros(len(TERMS))
    for _ in range(_ROUNDS):
        gap = slope_gap(timing, people)
        if profile_gap(gap) < tolerance:
            return timing
        timing = timing + gap / _RESPONSE
    raise RuntimeError(f"the profiles are still {profile_gap(gap):.3f} apart")


if __name__ == "__main__":
    values = ", ".join(f"{value:.8g}" for value in calibrate())
    TIMING_FILE.write_text(
        f"# Calibrated; written by calibration.py. The terms are {', '.join(TERMS)}.\n"
        f"timing = [{values}]\n",
        encoding="utf-8",
        newline="\n",
    )
    print(f"Wrote {TIMING_FILE}")
