"""The page, in headless Chromium."""

import re

import pandas as pd
import pytest

pytestmark = pytest.mark.xdist_group("report")


@pytest.fixture
def page(browser, project):
    """Fails its test if the page logs anything, opens a dialog or asks for another file."""
    page, events, address = browser.new_page(), [], (project / "out/report.html").as_uri()
    for event in ("console", "pageerror", "dialog"):
        page.on(event, lambda happened: events.append(happened))
    page.on("request", lambda r: r.url.startswith((address, "data:")) or events.append(r.url))
    page.goto(address)
    yield page
    page.close()
    assert not events


def captions(page):
    """Without their numbers."""
    texts = page.locator("[data-view] figcaption b:visible").all_inner_texts()
    return [text.split(" ", 2)[2] for text in texts]


def test_the_contents_open_the_tables_whose_switches_choose_scenario_and_measure(page):
    assert not captions(page)
    page.click("nav >> text=출생연도별 상세 표")
    assert [text.startswith("=1+1") and "순이전" in text for text in captions(page)] == [True] * 2
    page.select_option("[name=scenario]", index=0)
    page.select_option("[name=measure]", label="수익비")
    assert captions(page) == ["2020년 법: 출생연도·소득계층별 수익비"]


def test_it_opens_with_the_question_the_answer_one_table_and_the_contents(page):
    opening = page.locator("header > *, nav").evaluate_all("all => all.map((e) => e.className)")
    assert opening == ["", "question", "answer", "summary", ""]
    headings = [text.split(". ", 1)[1] for text in page.locator("h2").all_inner_texts()]
    assert page.locator("nav a").all_inner_texts() == headings


def test_charts_are_numbered_and_each_gives_its_data(page, project):
    numbers = page.locator(".chart .number").all_inner_texts()
    assert numbers == [f"그림 {number}" for number in range(1, len(numbers) + 1)]
    assert page.locator(".chart a[download]").count() == len(numbers) > 3
    with page.expect_download() as download:
        page.locator(".chart a[download]").nth(1).click()
    drawn = pd.read_csv(download.value.path(), index_col="출생연도")
    changes = pd.read_csv(project / "out/changes.csv").query("measure == 'net_transfer_krw'")
    highest = changes.query("quintile == 5").set_index("birth_year")["change"]
    won = {"만원": 1e4, "억원": 1e8}[drawn["unit"].iloc[0][:2]]
    assert dict(drawn["5분위(최고)"] * won) == pytest.approx(dict(highest))


def test_a_users_text_shows_as_typed(page):
    assert page.inner_text("h1") == "<b>개혁</b>"
    assert "<script>alert(1)</script>" in page.inner_text(".summary")
    assert "<img src=x onerror=alert(2)>" in page.inner_text("main")


def test_every_chart_and_the_pages_own_font_load(page):
    assert page.evaluate("[...document.images].every((image) => image.naturalWidth > 0)")
    statuses = page.evaluate("document.fonts.ready.then((all) => [...all].map((f) => f.status))")
    assert statuses == ["loaded"] * 2


def test_it_fits_a_phone_with_charts_drawn_for_one(page):
    wide = page.evaluate("document.images[0].naturalWidth")
    page.set_viewport_size({"width": 360, "height": 700})
    page.wait_for_function(f"() => document.images[0].naturalWidth < {0.7 * wide}")
    assert page.evaluate("document.documentElement.scrollWidth") == 360


def test_it_prints_on_a4_without_switches_and_with_no_table_cut_off(page):
    page.click("summary")
    page.emulate_media(media="print")
    page.set_viewport_size({"width": round((210 - 2 * 18) / 25.4 * 96), "height": 1000})
    assert not page.is_visible(".switches")
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    size = re.search(rb"/MediaBox \[0 0 ([\d.]+) ([\d.]+)", page.pdf(prefer_css_page_size=True))
    assert [round(float(points) / 72 * 25.4) for points in size.groups()] == [210, 297]
