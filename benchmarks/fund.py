"""The cohort models, against working each one out afresh with nothing kept from the last."""

from measuring import fastest, verdict

import kpension as kp
from kpension.fund.national.members import membership
from kpension.fund.national.service import service


def afresh(scenario: kp.Scenario) -> kp.FundResult:
    """Who pays, and for how long, depends on no reform, and is otherwise worked out once."""
    membership.cache_clear()
    service.cache_clear()
    return kp.project_fund(scenario)


def main() -> None:
    national, civil = kp.load_scenario("law2026"), kp.load_scenario("kdi2016")
    reform = national.reform("15%", contribution_rate={2035: 0.15})
    first, rows = fastest(lambda: afresh(national).yearly, 5)
    verdict(f"{len(rows)} years, afresh", first, "s", "at most", 0.2)
    later = fastest(lambda: kp.project_fund(reform).yearly, 5)[0]
    verdict("A reform of it", later, "s", "at most", 0.2)
    print(f"1,000 paths afresh would take {1000 * first:.0f} s")
    paths = fastest(lambda: kp.simulate_fund(national, paths=1000), 1)[0]
    verdict("1,000 random paths", paths, "s", "at most", 60)
    verdict("Civil servants", fastest(lambda: kp.project_fund(civil).yearly)[0], "s", "at most", 2)


if __name__ == "__main__":
    main()
