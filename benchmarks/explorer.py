"""The explorer in Chromium: the time from a move to the screen, and the estimate's error.

Every timed move is new to the server, so that its result is not a kept one. The baseline for
comparison is the full run, which the page would otherwise have to wait for.
"""

import re
import shutil
import subprocess
import time

import numpy as np
import psutil
from measuring import KPENSION, MIB, verdict
from playwright.sync_api import sync_playwright

REFORMS = [
    {"contribution_rate": "0.15"},
    {"target_replacement": "0.5"},
    {"pension_age": "68"},
    {"last_contribution_age": "64"},
    {"earnings_weight": "0"},
    {"income_ceiling_factor": "1.5"},
    {"minimum_pension": "0.2"},
    {"adjustment_start": "2036"},
    {"basic_pension_amount": "400000"},
    {"state_subsidy": "0.01"},
]
ECONOMIES = [{"fund_return": "0.01"}, {"wage_growth": "-0.005"}, {"population": "low"}]
WAYS = [{"financing": way} for way in ("contributions", "benefits", "both")]
A_REFORM = {"contribution_rate": "0.16", "target_replacement": "0.45"}
# Each kind has where the controls stand before, and the moves from there.
KINDS = {
    "A lever, with the gap unpaid": [({}, move) for move in REFORMS],
    "A lever, with the gap closed": [
        (way, move) for way, move in zip(WAYS * 2, REFORMS[:6], strict=True)
    ],
    "The economy, under a reform": [(A_REFORM, move) for move in ECONOMIES],
    "The same, with the gap closed": [
        (A_REFORM | way, move) for way, move in zip(WAYS, ECONOMIES, strict=True)
    ],
}
RUN_IN_FULL = [
    ({}, {"contribution_rate": "0.15"}),
    ({}, {"target_replacement": "0.5"}),
    ({}, {"pension_age": "68"}),
    ({}, {"earnings_weight": "0"}),
    ({}, {"basic_pension_amount": "400000"}),
    ({}, A_REFORM | {"wage_growth": "-0.005"}),
    ({"financing": "contributions"}, A_REFORM),
]

# Moves the controls, and gives each result up to the `last`, with the seconds until it was painted.
MOVE = """([moves, last]) => new Promise((done) => {
  const results = document.getElementById("results"), seen = [], start = performance.now();
  const watcher = new MutationObserver(() => {
    const rows = (chart) => [...results.querySelectorAll(`#${chart} tbody tr`)].map(
      (row) => [...row.querySelectorAll("td")].map((cell) => cell.textContent));
    const result = {
      year: results.querySelector(".value").textContent,
      gains: rows("gains"), cost: rows("cost"), elderly: rows("elderly"),
    };
    const isLast = results.querySelector(last);
    if (isLast) watcher.disconnect();
    requestAnimationFrame(() => setTimeout(() => {
      seen.push({ ...result, seconds: (performance.now() - start) / 1000 });
      if (isLast) done(seen);
    }));
  });
  watcher.observe(results, { childList: true });
  moveTo(new URLSearchParams(moves), controls());
})"""


def numbers(rows: list[list[str]]) -> np.ndarray:
    return np.char.replace(np.char.replace(rows, ",", ""), "\u2212", "-").astype(float)


def errors(estimate: dict, exact: dict) -> dict[str, float]:
    """The largest in each chart. A chart's last line is the reform's, or the cohorts' mean."""
    estimated, actual = (
        {chart: numbers(result[chart]) for chart in ("gains", "cost", "elderly")}
        for result in (estimate, exact)
    )
    years = [int(re.search(r"\d{4}", result["year"])[0]) for result in (estimate, exact)]
    missed = np.abs(estimated["gains"] - actual["gains"])
    cost, elderly = (estimated[chart][:, -1] for chart in ("cost", "elderly"))
    return {
        "depletion year, years": abs(years[0] - years[1]),
        "pay-as-you-go rate, points": np.abs(cost - actual["cost"][:, -1]).max(),
        "the elderly's pension, %": 100 * np.abs(elderly / actual["elderly"][:, -1] - 1).max(),
        "a cohort's change, million won": missed[:, -1].max(),
        "a quintile's change, million won": missed[:, :-1].max(),
    }


def cpu_seconds(workers: list[psutil.Process]) -> np.ndarray:
    return np.array([sum(worker.cpu_times()[:2]) for worker in workers])


def main() -> None:
    start = time.perf_counter()
    command = [*KPENSION, "explore", "--no-browser", "--port", "0"]
    server = psutil.Popen(command, stdout=subprocess.PIPE, text=True)
    try:
        address = re.search(r"http://\S+", server.stdout.readline())[0]
        with sync_playwright() as playwright:
            page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
            page.set_default_timeout(300_000)
            page.goto(address)
            for result in ("article", ".exact"):
                page.wait_for_selector(result)
                print(f"From the command to {result}: {time.perf_counter() - start:.1f} s")
            time_estimates(page, server.children())
            time_full_runs(page, server.children())
        memory = sum(each.memory_info().rss for each in [server, *server.children()])
        print(f"Memory of the server and its workers: {memory / MIB:,.0f} MiB")
    finally:
        server.terminate()


def time_estimates(page, workers: list[psutil.Process]) -> None:
    """Each move comes while the last one's full run is under way."""
    for kind, moves in KINDS.items():
        seconds = []
        for before, move in moves:
            if before:
                page.evaluate(MOVE, [before, "article"])
            start = cpu_seconds(workers)
            [estimate] = page.evaluate(MOVE, [before | move, "article"])
            seconds.append([estimate["seconds"], (cpu_seconds(workers) - start).max()])
        median, slowest = np.median(seconds, axis=0), np.max(seconds, axis=0)
        # The processor's time says more than the clock where the machine has other work.
        print(f"{kind}: median {median[0]:.2f} s")
        print(f"  The busier worker's CPU time: median {median[1]:.2f} s, most {slowest[1]:.2f} s")
        verdict("  The slowest", slowest[0], "s", "at most", 1)


def time_full_runs(page, workers: list[psutil.Process]) -> None:
    for before, move in RUN_IN_FULL:
        if before:
            page.evaluate(MOVE, [before, ".exact"])
        start = cpu_seconds(workers)
        estimate, exact = page.evaluate(MOVE, [before | move, ".exact"])
        busiest = (cpu_seconds(workers) - start).max()
        print(f"{before | move}: full run {exact['seconds']:.1f} s, CPU time {busiest:.1f} s")
        print(f"  largest change of a cohort: {np.abs(numbers(exact['gains'])[:, -1]).max():.1f}")
        for name, size in errors(estimate, exact).items():
            print(f"  error in {name}: {size:.1f}")


if __name__ == "__main__":
    main()
