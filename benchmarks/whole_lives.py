"""One reform's whole lives and fund, beside lives from 60 and the cohort model."""

from itertools import count

from measuring import fastest, verdict

import kpension as kp

_STEPS = count(1)


def lifetimes_and_fund(base: str) -> None:
    """Each time another reform, so that nothing is kept from the round before."""
    replacement = 0.45 + 0.001 * next(_STEPS)
    reform = kp.load_scenario(base).reform("reform", target_replacement=replacement)
    kp.simulate(kp.korean_careers(), reform, members=False)
    kp.project_fund(reform)


def main() -> None:
    kp.korean_careers()
    baseline, _ = fastest(lambda: lifetimes_and_fund("law2026"))
    print(f"Lives from 60 and the cohort model: {baseline:.2f} s")
    seconds, _ = fastest(lambda: lifetimes_and_fund("current"))
    verdict("Whole lives and the people's fund", seconds, "s", "at most", 2)
    seconds, _ = fastest(lambda: kp.financed("current"))
    print(f"Financing it: {seconds:.2f} s")


if __name__ == "__main__":
    main()
