"""The explorer in Chromium: the time from a move to the screen, and the estimate's error.

Every move is new to the server, so nothing comes from its kept results. The baseline for
comparison is the same move's full run, which the page would otherwise have to wait for.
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

# Moves the controls, and gives each result that follows with the seconds until it was painted.
MOVE = """(moves) => new Promise((done) => {
  const results = document.getElementById("results"), seen = [], start = performance.now();
  const watcher = new MutationObserver(() => {
    const rows = (chart) => [...results.querySelectorAll(`#${chart} tbody tr`)].map(
      (row) => [...row.querySelectorAll("td")].map((cell) => cell.textContent));
    const result = {
      year: results.querySelector(".value").textContent,
      gains: rows("gains"), cost: rows("cost"), elderly: rows("elderly"),
    };
    const isExact = results.querySelector(".exact");
    requestAnimationFrame(() => setTimeout(() => {
      seen.push({ ...result, seconds: (performance.now() - start) / 1000 });
      if (isExact) watcher.disconnect(), done(seen);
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
            measure(page)
        memory = sum(each.memory_info().rss for each in [server, *server.children()])
        print(f"Memory of the server and its workers: {memory / MIB:,.0f} MiB")
    finally:
        server.terminate()


def measure(page) -> None:
    every_error = []
    for kind, moves in KINDS.items():
        seconds = []
        for before, move in moves:
            if before:
                page.evaluate(MOVE, before)
            estimate, exact = page.evaluate(MOVE, before | move)
            seconds.append([estimate["seconds"], exact["seconds"]])
            every_error.append(errors(estimate, exact))
        median, slowest = np.median(seconds, axis=0), np.max(seconds, axis=0)
        print(f"{kind}: median {median[0]:.2f} s; full run {median[1]:.1f} s")
        verdict("  The slowest estimate", slowest[0], "s", "at most", 1)

    page.evaluate("moveTo(new URLSearchParams('target_replacement=0.55'), controls())")
    page.wait_for_selector(".estimate")
    page.wait_for_timeout(500)
    estimate, _ = page.evaluate(MOVE, {"target_replacement": "0.56"})
    verdict("A move while a full run is under way", estimate["seconds"], "s", "at most", 1)

    for name in every_error[0]:
        sizes = [each[name] for each in every_error]
        print(f"Largest error in {name}: median {np.median(sizes):.1f}, worst {max(sizes):.1f}")


if __name__ == "__main__":
    main()
