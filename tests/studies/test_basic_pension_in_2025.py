"""Against KIHASA's long-run projection (nocutnews.co.kr/news/6397728, 2025-09-10)."""

import pytest

import kpension as kp


def test_recipients_and_cost_are_within_5_percent(korea):
    rows = kp.snapshot(korea, "current", 2025).query("basic_pension_krw > 0")
    assert rows["weight"].sum() == pytest.approx(7_190_000, rel=0.05)
    assert 12 * rows["basic_pension_krw"] @ rows["weight"] == pytest.approx(26.1e12, rel=0.05)
