"""The command, and the server that it starts."""

import os
import re
import shlex
import signal
import socket
from html import unescape
from pathlib import Path

import pandas as pd
import psutil
import pytest

import kpension as kp
from tests.support.explorer import exploring

pytestmark = pytest.mark.xdist_group("explorer")


def workers_of(explorer):
    children = psutil.Process(explorer.process.pid).children()
    return [child for child in children if "--multiprocessing-fork" in child.cmdline()]


def full_run_under_way(explorer, query):
    """Gives the connection that waits for it."""
    line = socket.create_connection(("127.0.0.1", explorer.port))
    request = f"GET /results?{query}&exact HTTP/1.1\r\nHost: 127.0.0.1:{explorer.port}\r\n\r\n"
    line.sendall(request.encode())
    # Once a later request has been answered, the first has begun.
    explorer.get("/")
    return line


def numbers_of(chart, html):
    """The table under a chart, by year and line."""
    table = html.split(f'id="{chart}-numbers"')[1].split("</table>")[0]
    heads, *rows = (re.findall(r"<t[hd]\b[^>]*>(.*?)<", row) for row in table.split("<tr")[1:])
    cells = pd.DataFrame(rows, columns=heads).replace({"\u2212": "-", ",": ""}, regex=True)
    return cells.apply(pd.to_numeric).set_index(heads[0])


def run_as_shown(explorer, html, command):
    """Saves the page's files, and runs its command."""
    for address, name in re.findall(r'href="(/save/([\w.]+)[^"]*)"', html):
        Path(name).write_text(explorer.get(unescape(address))[2], encoding="utf-8")
    program, *arguments = shlex.split(unescape(re.search("<code>(.*)</code>", html)[1]))
    status, _, errors = command(*arguments)
    assert (program, status) == ("kpension", 0), errors


def test_the_saved_files_give_the_pages_numbers_from_the_command_line(
    explorer, command, few_koreans
):
    query = "pension_age=67&contribution_rate=0.14&wage_growth=-0.005&financing=both&exact"
    html = explorer.results(query)["html"]
    run_as_shown(explorer, html, command)

    changes = pd.read_csv("output/run/changes.csv").query("measure == 'net_transfer_krw'")
    by_quintile = changes.pivot(index="birth_year", columns="quintile", values="change") / 1e6
    shown = numbers_of("gains", html).drop(columns="Average")
    assert shown.to_numpy() == pytest.approx(by_quintile.loc[shown.index].to_numpy(), abs=0.0501)
    assert shown.abs().max().min() > 1

    before, after = pd.read_csv("output/run/milestones.csv")["depletion_year"]
    assert f"runs out in {after}, {after - before} years later" in html
    fund = pd.read_csv("output/run/fund.csv").query("scenario == 'explored'").set_index("year")
    # Until the fund is empty, nothing is cut.
    costs = numbers_of("cost", html)["Reform"].loc[: after - 1]
    assert costs.tolist() == pytest.approx(100 * fund["paygo_cost_rate"][costs.index], abs=0.0501)
    # The A value in force in a year is the wage level of the year before.
    wages = fund["a_value_krw"].shift(-1) / fund["a_value_krw"][2027]
    at_2026_wages = fund["fund_krw"][2050] / wages[2050] / 1e12
    assert numbers_of("fund", html)["Reform"][2050] == round(at_2026_wages)

    elderly = kp.adequacy(few_koreans, kp.financed("explored.toml", "both"), years=2090)
    everyone = elderly.set_index("sex")["mean_public_krw"]["all"]
    assert numbers_of("elderly", html)["Reform"][2090] == round(everyone / wages[2090] / 1e3)


def test_it_listens_on_loopback_only(explorer):
    sockets = psutil.Process(explorer.process.pid).net_connections()
    assert [each.laddr for each in sockets if each.status == "LISTEN"] == [
        ("127.0.0.1", explorer.port)
    ]


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "example.org"},
        {"Host": "127.0.0.1.example.org:{port}"},
        {"Host": "example.org:{port}", "Origin": "http://example.org:{port}"},
        {"Origin": "http://example.org"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
        {"Sec_Fetch_Site": "cross-site"},
        {"Sec_Fetch_Site": "same-site"},
        {"Origin": "http://example.org", "Connection": "Upgrade", "Upgrade": "websocket"},
    ],
    ids=str,
)
def test_a_request_from_another_site_is_refused(explorer, headers):
    headers = {name: text.format(port=explorer.port) for name, text in headers.items()}
    for path in ("/", "/results", "/static/explorer.js", "/save/explored.toml?pension_age=68"):
        assert explorer.get(path, **headers)[::2] == (403, "")


def test_its_own_page_is_served_and_may_load_nothing_from_elsewhere(explorer):
    host = f"localhost:{explorer.port}"
    own = {"Host": host, "Origin": f"http://{host}", "Sec_Fetch_Site": "same-origin"}
    status, headers, _ = explorer.get("/", **own)
    policy = dict(rule.split(maxsplit=1) for rule in headers["Content-Security-Policy"].split(";"))
    assert (status, policy["default-src"], policy["frame-ancestors"]) == (200, "'none'", "'none'")
    assert set(policy.values()) == {"'none'", "'self'"}


@pytest.mark.parametrize(
    ("path", "status", "text"),
    [
        ("/?baseline=few+births.toml", 400, "baseline: the page offers no 'few births.toml'"),
        ("/?population=people.csv", 400, "population: the page offers no 'people.csv'"),
        ("/?pension_age=99&lang=ko", 400, "pension_age: 화면에서 고를 수 없는 값입니다('99')"),
        ("/save/other.toml?pension_age=68", 404, ""),
        ("/static/../words.toml", 404, "Not Found"),
    ],
)
def test_an_address_can_name_only_what_the_page_offers(explorer, path, status, text):
    assert explorer.get(path)[::2] == (status, text)


def test_work_that_nobody_waits_for_is_dropped(explorer):
    explorer.results("exact")
    query = "target_replacement=0.61"
    full_run_under_way(explorer, query).close()
    # The workers take jobs in turn. Had that one been finished, it would have been kept by now,
    # and would come in place of an estimate.
    explorer.results("target_replacement=0.62")
    assert explorer.results(query)["exact"] is False


def test_a_busy_port_is_a_clear_error(explorer, command):
    status, _, errors = command("explore", "--port", explorer.port)
    assert status == 2
    assert f"another program is using port {explorer.port}; give another" in errors


def test_without_the_extra_one_line_says_how_to_install_it(command, monkeypatch):
    monkeypatch.setattr("kpension.cli.explore.find_spec", lambda _: None)
    status, _, errors = command("explore")
    assert (status, errors.count("\n")) == (2, 1)
    assert 'pip install ".[explore]"' in errors


@pytest.mark.parametrize("name", ["law2026", "choi2021", "kdi2016"])
def test_a_baseline_without_whole_lives_is_refused(command, name):
    status, _, errors = command("explore", name, "--port", 0)
    assert (status, f"{name}: the explorer needs whole lives" in errors) == (2, True)


@pytest.mark.skipif(os.name == "nt", reason="it sends Ctrl-C as a POSIX terminal does")
def test_own_careers_a_lost_worker_and_ctrl_c(tmp_path, few_koreans):
    # Thirty born in 1980, and too few to show in 1990.
    people = [(person, 1980 if person < 30 else 1990) for person in range(36)]
    rows = pd.DataFrame(people, columns=["person_id", "birth_year"]).merge(
        pd.DataFrame({"age": range(18, 60), "sex": "male", "density": 0.8}), how="cross"
    )
    rows.assign(relative_income=0.5 + rows["person_id"] / 30).to_csv(
        tmp_path / "c.csv", index=False
    )
    options = "--careers", "c.csv", "--min-cell-size", "5", "--lang", "ko"
    with exploring(tmp_path, *options) as explorer:
        assert explorer.greeting.startswith("탐색기")
        html = explorer.results("exact")["html"]
        valued = kp.simulate(kp.read_careers(tmp_path / "c.csv"), "current").table(by=None)
        shown = numbers_of("gains", html)
        assert shown["평균"][1980] == round(valued["net_transfer_krw"][1980] / 1e8, 2)
        assert shown.loc[1990].isna().all()
        assert "c.csv)에 있는 사람들의 값입니다. 기금과 노인의 연금은 합성 인구로" in html
        assert f"--careers {tmp_path.as_posix()}/c.csv --min-cell-size 5" in html

        workers_of(explorer)[1].kill()
        explorer.results("pension_age=66")
        assert "어림값" in explorer.results("pension_age=67")["html"]

        workers = workers_of(explorer)
        with full_run_under_way(explorer, "pension_age=68&population=low"):
            os.killpg(explorer.process.pid, signal.SIGINT)
            _, errors = explorer.process.communicate(timeout=60)
        assert (explorer.process.returncode, errors.strip()) == (130, "")
        assert [worker.is_running() for worker in workers] == [False, False]
