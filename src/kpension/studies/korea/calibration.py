"""Finding the built-in people's calibrated numbers: python -m kpension.studies.korea.calibration

They minimise the squared errors of the fitted targets, each over its aim. The people are whole
persons, so the errors move in small jumps. Slopes are therefore taken over wide steps.
"""

import tomllib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from kpension.arrays import Floats
from kpension.files.messages import message
from kpension.panel.streaming.computing import on_threads
from kpension.panel.streaming.progress import tracked
from kpension.population.korea import KOREA_PEOPLE
from kpension.population.korea.inputs import CALIBRATED_FILE, inputs_with
from kpension.population.korea.people import built_with
from kpension.studies.korea.comparison import AIMS, compared, targets

# Each round takes new slopes. The steps never quite settle, so the best that was tried is kept.
_STEPS_BY_ROUND = (3, 6, 9)
# What counts as an error of one, in per cent, for a target without an aim.
_USUAL_SCALE = 12
# The sample has a dozen pensioners under 60, so one more or less is a large error. The second is
# in points.
_SCALES = {"pensioners_under_60": 25, "under_ten_years": 3}
# Moving a number by its `step` costs as much as an error of this share of an aim. It keeps the
# numbers that the targets say little about from wandering.
_PULL_TO_THE_START = 0.5
# The weight of an error's square, which makes one that nears its aim cost far more.
_NEAR_THE_AIM = 2


@dataclass(frozen=True)
class Number:
    """`key` is as in the TOML file, and `start` is what seemed likely beforehand."""

    key: str
    start: float
    step: float
    lowest: float
    highest: float


NUMBERS = (
    Number("lasting_attachment.male", 0.5, 0.1, 0.1, 0.8),
    Number("lasting_attachment.female", 0.45, 0.1, 0.1, 0.8),
    Number("attachment_carried_on", 0.88, 0.03, 0.8, 0.96),
    Number("income_carried_on.25", 0.7, 0.07, 0.3, 0.92),
    Number("income_carried_on.45", 0.85, 0.04, 0.5, 0.95),
    Number("income_and_attachment", 0.55, 0.1, 0.1, 0.85),
    Number("income_spread.2017", 0.65, 0.07, 0.4, 1.0),
    Number("income_spread.2022", 0.6, 0.07, 0.4, 1.0),
    Number("taking_refund", 0.9, 0.08, 0.3, 1.0),
    Number("repaying", 0.4, 0.12, 0.0, 0.75),
    Number("early_collection", 0.65, 0.05, 0.5, 0.85),
    Number("collection_with_age", 1.0, 0.4, 0.0, 1.6),
    Number("claiming_early.male.1952", 0.35, 0.08, 0.05, 0.7),
    Number("claiming_early.male.1958", 0.15, 0.04, 0.08, 0.4),
    Number("claiming_early.female.1952", 0.35, 0.08, 0.05, 0.7),
    Number("claiming_early.female.1958", 0.12, 0.04, 0.06, 0.4),
    Number("reluctance_to_claim_earliest", 1.2, 0.4, 0.3, 4.0),
    Number("top_up_reach.male.1949", 3, 0.8, 0.2, 9),
    Number("top_up_reach.male.1950", 4, 0.8, 0.2, 9),
    Number("top_up_reach.male.1962", 4, 0.8, 0.2, 9),
    Number("top_up_reach.female.1940", 3, 0.8, 0.2, 9),
    Number("top_up_reach.female.1949", 2, 0.8, 0.2, 9),
    Number("top_up_reach.female.1953", 4, 0.8, 0.2, 9),
    Number("top_up_reach.female.1962", 5, 0.8, 0.2, 9),
)


def calibrated_text(
    numbers: Sequence[Number], fitted: pd.DataFrame, people: int = KOREA_PEOPLE
) -> str:
    """As TOML. Each step goes towards what would be best if the errors moved in straight lines."""
    from scipy.optimize import least_squares

    start = np.array([number.start for number in numbers])
    step = np.array([number.step for number in numbers])
    lowest = np.array([number.lowest for number in numbers])
    highest = np.array([number.highest for number in numbers])
    scale = fitted["measure"].map(AIMS | _SCALES).fillna(_USUAL_SCALE).to_numpy()
    has_aim = fitted["measure"].isin(AIMS.keys() - _SCALES).to_numpy()

    def errors_at(values: Floats, people: int) -> Floats:
        inputs = inputs_with({"behaviour": tomllib.loads(_as_toml(numbers, values))})
        return np.asarray(compared(built_with(inputs, people), fitted)["error"] / scale)

    def slopes_at(values: Floats) -> Floats:
        """Target by number. Half the people are enough for them."""
        steps = np.where(values + step > highest, -step, step)
        trials = [values, *(values + np.diag(steps))]
        here, *others = on_threads(partial(errors_at, people=people // 2), trials)
        return np.asarray((np.array(others) - here).T / steps)

    def costs(trial: Floats, values: Floats, errors: Floats, slopes: Floats) -> Floats:
        expected = errors + slopes @ (trial - values)
        near_the_aim = has_aim * _NEAR_THE_AIM * expected**2
        return np.concatenate([expected, near_the_aim, _PULL_TO_THE_START * (trial - start) / step])

    values = start
    tried = []
    for steps in tracked(_STEPS_BY_ROUND, message("Calibrating"), len(_STEPS_BY_ROUND)):
        slopes = slopes_at(values)
        for _ in range(steps):
            bounds = np.maximum(lowest, values - step), np.minimum(highest, values + step)
            known = values, errors_at(values, people), slopes
            tried.append((float(np.square(costs(values, *known)).sum()), values))
            best = least_squares(costs, values, bounds=bounds, x_scale=step, args=known).x
            # Part of the way, so that the jumps average out.
            values = (values + 0.7 * (best - values)).round(3)
    _, best_tried = min(tried, key=lambda trial: trial[0])
    return _as_toml(numbers, best_tried)


def _as_toml(numbers: Sequence[Number], values: Floats) -> str:
    heading = "# Calibrated by kpension.studies.korea.calibration. `Behaviour` says what each is.\n"
    lines = (f"{number.key} = {value:.6g}\n" for number, value in zip(numbers, values, strict=True))
    return heading + "".join(lines)


if __name__ == "__main__":
    text = calibrated_text(
        NUMBERS, targets().query("role == 'fitted' and measure != 'other_spending'")
    )
    CALIBRATED_FILE.write_bytes(text.encode())
    print(text)
