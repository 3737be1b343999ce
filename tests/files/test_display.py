"""Won is readable in a real IPython shell, and nothing else about pandas changes."""

import pickle
import re
import sys

import pandas as pd
import pytest
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

import kpension as kp
from kpension.files.display import own_table
from tests.support.made_up import career_rows, register_rows

SCIENTIFIC = re.compile(r"\de\+\d")
WITH_COMMAS = re.compile(r"\d,\d{3}\b")


@pytest.fixture
def shell(tmp_path, monkeypatch):
    # A shell takes over __main__, which monkeypatch puts back.
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])
    config = Config(HistoryManager={"enabled": False})
    yield InteractiveShell.instance(config=config, ipython_dir=str(tmp_path))
    InteractiveShell.clear_instance()


@pytest.fixture
def shown(shell):
    """Gives what the shell would show of a value, by media type."""
    shell.run_cell("import kpension as kp; kp.simulate").raise_error()
    return lambda value: shell.display_formatter.format(value)[0]


@pytest.fixture(scope="module")
def tables():
    careers = kp.read_careers(career_rows(people=20, cohorts=(2001,)))
    valued, grid = (careers, "choi2021"), {"contribution_rate": [0.1]}
    result, fund = kp.simulate(*valued), kp.project_fund("law2026", until=2030)
    paths = kp.simulate_fund("law2026", until=2075, paths=1, mortality=False)
    member = kp.member_pension("1975-03", monthly_income=3e6, years=20)
    target = {"measure": "contributions_krw", "target": 1e14, "until": 2028}
    return {
        "cells": result.cells,
        "members": result.members,
        "table": result.table(),
        "table by two cuts": result.table(by=["sex", "quintile"]),
        "compare": kp.compare(*valued, "rate_11").query("quintile == 1")[3:],
        "sweep": kp.sweep(*valued, grid),
        "decompose": kp.decompose(*valued),
        "bootstrap": kp.bootstrap(*valued, draws=2).query("measure == 'pv_benefits_krw'"),
        "sensitivity": kp.sensitivity(*valued).query("measure == 'pv_benefits_krw'"),
        "snapshot": kp.snapshot(*valued, 2030).query("months_paid > 0"),
        "adequacy": kp.adequacy(*valued, years=[2070]),
        "yearly": fund.yearly,
        "milestones": kp.project_fund("law2026").milestones,
        "indicators": fund.indicators,
        "against": fund.against("law2024"),
        "sweep_fund": kp.sweep_fund("law2026", grid, until=2028),
        "solve_fund": kp.solve_fund("law2026", "contribution_rate", **target),
        "fan": paths.fan,
        "paths": paths.milestones,
        "civil servants": kp.civil_service_lifetime(hire_years=2016, pay_levels=1),
        "steps": member.steps,
        "years": member.years,
        "register": kp.read_register(register_rows()).to_frame(),
    }


def test_every_table_is_readable_also_when_it_is_cut_or_turned(shown, tables):
    for name, table in tables.items():
        assert type(table) is pd.DataFrame
        head = table.head(3)
        views = [table, head, head.T, head.iloc[0], head.query("index == index")]
        for view in [*views, pickle.loads(pickle.dumps(head))]:
            with pd.option_context("display.max_columns", None):
                texts = shown(view)
            assert len(texts) == view.ndim, "a Series is text, and a DataFrame is HTML too"
            for text in texts.values():
                assert WITH_COMMAS.search(text) and not SCIENTIFIC.search(text), (name, text)


def test_won_and_rates_in_one_column_each_keep_their_digits(shown):
    rows = {
        "measure": ["net_transfer_krw", "irr", "pv_refund_krw"],
        "birth_year": 2000,
        "change": [-111_168_000.4, 0.0525, None],
        "weight_krw": [25_000.6, -0.2, 1234.0],
    }
    assert shown(pd.DataFrame(rows))["text/plain"].split()[4:] == [
        *["0", "net_transfer_krw", "2000", "-111,168,000", "25,001"],
        *["1", "irr", "2000", "0.0525", "0"],
        *["2", "pv_refund_krw", "2000", "NaN", "1,234"],
    ]


def test_whole_won_get_commas_but_ids_do_not(shown):
    table = own_table(pd.DataFrame({"person_id": [81992], "monthly_pension": [1239860]}))
    for view in (table, table.assign(sex="male").iloc[0][["person_id"]]):
        assert "81992" in shown(view)["text/plain"]
    assert "1,239,860" in shown(table)["text/plain"]


def test_a_long_and_wide_table_is_cut_as_pandas_cuts_it(shown):
    table = pd.DataFrame(0.5, index=range(1000), columns=range(1, 41))
    table[40] = 20_000.0
    with pd.option_context("display.max_columns", 20):
        expected = table._repr_html_().replace("20000.0", "20,000")
        assert shown(own_table(table))["text/html"] == expected


def test_other_tables_and_amounts_in_millions_are_left_to_pandas(shown, tables):
    unrelated = pd.DataFrame({"sales": [111_168_000.4, 1.5], "usd_krw": [1350.25, 1351.5]})
    for table in (unrelated, unrelated[:0], tables["table"] / 1e6, tables["cells"][:0]):
        assert shown(table) == {"text/plain": repr(table), "text/html": table._repr_html_()}
    assert shown(unrelated["sales"]) == {"text/plain": repr(unrelated["sales"])}


def test_the_users_own_format_wins_and_is_never_set(shown, tables):
    shown(tables["cells"]["net_transfer_krw"])
    assert pd.get_option("display.float_format") is None
    with pd.option_context("display.float_format", "{:.2e}".format):
        assert shown(tables["table"])["text/plain"] == repr(tables["table"])


def test_the_users_own_printer_stays(shell, tables):
    shell.display_formatter.formatters["text/html"].for_type(pd.DataFrame, lambda table: "mine")
    shell.run_cell("import kpension as kp; kp.simulate").raise_error()
    assert shell.display_formatter.format(tables["table"])[0]["text/html"] == "mine"
