"""The page, in headless Chromium."""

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
    return page.locator("[data-view] figcaption b:visible").all_inner_texts()


def test_the_switches_choose_scenario_and_measure(page):
    assert [text.startswith("=1+1") and "순이전" in text for text in captions(page)] == [True] * 2
    page.select_option("[name=scenario]", index=0)
    page.select_option("[name=measure]", label="수익비")
    assert captions(page) == ["2020년 법: 출생연도·소득계층별 수익비"]
    assert page.locator("[data-view] img:visible").count() == 1


def test_a_users_text_shows_as_typed(page):
    assert page.inner_text("h1") == "<b>개혁</b>"
    assert "<script>alert(1)</script>" in page.inner_text(".findings")
    assert "<img src=x onerror=alert(2)>" in page.inner_text("main")


def test_every_chart_and_the_pages_own_font_load(page):
    assert page.evaluate("[...document.images].every((image) => image.naturalWidth > 0)")
    statuses = page.evaluate("document.fonts.ready.then((all) => [...all].map((f) => f.status))")
    assert statuses == ["loaded"] * 2


def test_it_fits_a_phone_and_prints_without_switches(page):
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    page.emulate_media(media="print")
    assert not page.is_visible(".switches")
