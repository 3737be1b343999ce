"""The page, in headless Chromium."""

import re
import tomllib

import pytest

pytestmark = pytest.mark.xdist_group("explorer")

DESKTOP, PHONE = {"width": 1366, "height": 768}, {"width": 375, "height": 720}
# Every result that the page shows, in order.
WATCH = """() => {
    window.seen = [];
    new MutationObserver(() => seen.push(document.querySelector("article").className))
        .observe(document.getElementById("results"), { childList: true });
}"""


@pytest.fixture
def open_page(browser, explorer):
    """Fails its test if a page logs anything, opens a dialog or asks another address."""
    events, pages = [], []

    def opened(query="", size=DESKTOP):
        pages.append(page := browser.new_page(viewport=size, has_touch=size is PHONE))
        page.set_default_timeout(120_000)
        for event in ("console", "pageerror", "dialog"):
            page.on(event, lambda happened: events.append(happened))
        page.on("request", lambda r: r.url.startswith(explorer.address) or events.append(r.url))
        page.goto(f"{explorer.address}?{query}")
        settle(page)
        return page

    yield opened
    for page in pages:
        page.close()
    assert not events


def settle(page):
    page.wait_for_selector("[aria-busy=false] .exact")


def tab_to(page, selector):
    for _ in range(60):
        page.keyboard.press("Tab")
        if page.locator(f"{selector}:focus").count():
            return
    pytest.fail(f"the keyboard does not reach {selector}")


def test_by_keyboard_alone_a_move_gives_an_estimate_then_the_figures_then_a_file(open_page):
    page = open_page()
    assert page.inner_text(".answer").startswith("With no reform, the fund runs out in 20")
    page.evaluate(WATCH)
    tab_to(page, "#contribution_rate")
    page.keyboard.press("PageUp")
    assert page.get_attribute("#contribution_rate", "aria-valuetext") == "15%"
    settle(page)
    assert page.evaluate("seen") == ["estimate", "exact"]
    assert re.search("years later.*born in 2020 loses", page.text_content("#spoken"))

    tab_to(page, "#gains-summary")
    page.keyboard.press("Enter")
    assert page.is_visible("#gains table")
    tab_to(page, ".files a")
    with page.expect_download() as saving:
        page.keyboard.press("Enter")
    assert saving.value.suggested_filename == "explored.toml"
    assert tomllib.loads(saving.value.path().read_text("utf-8")) == {
        "format_version": 1,
        "name": "explored",
        "base": "current",
        "law": {"contribution_rate": {"from": 2027, "step": 0.005, "to": 0.15}},
    }
    assert page.inner_text("code") == "kpension run current explored.toml"

    tab_to(page, "#reset")
    page.keyboard.press("Space")
    settle(page)
    assert page.inner_text(".answer").startswith("With no reform")
    assert page.is_visible("#gains table")


def test_korean_keeps_the_controls_and_has_no_english(open_page):
    page = open_page()
    page.click("text=Basic Pension 400,000 won")
    settle(page)
    assert "with the Basic Pension" in page.inner_text("#gains figcaption")
    page.click("#language")
    page.wait_for_selector("html[lang=ko] [aria-busy=false] .exact")
    assert page.inner_text(".moved .shown b") == "40만원"
    assert "2020년생은 평생" in page.inner_text(".answer")
    english = set(re.findall("[A-Za-z_]{2,}", page.text_content("body")))
    typed = {"kpension", "run", "current", "explored", "toml", "lang", "ko", "Few", "births"}
    assert english - typed <= {"English", "GDP"}
    fonts = page.evaluate("document.fonts.ready.then((all) => [...all].map((f) => f.status))")
    assert fonts == ["loaded"] * 2


def test_another_baseline_moves_the_controls_and_a_refusal_keeps_the_last_result(open_page):
    page = open_page()
    page.focus("#baseline")
    page.keyboard.press("ArrowDown")
    page.wait_for_selector(".exact .status:has-text('<b>Few births</b>')")
    assert page.get_attribute("#contribution_rate", "aria-valuetext") == "14.25%"
    assert page.evaluate("document.activeElement.id") == "baseline"
    assert re.fullmatch(r'kpension run ".+/few births\.toml"', page.inner_text("code"))

    last_result = page.inner_text("#results")
    with page.expect_response(re.compile("contributions.*&exact")):
        page.select_option("#financing", "contributions")
    settle(page)
    assert "the contribution rate would pass 100%" in page.inner_text("#refusal")
    assert page.inner_text("#results") == last_result
    page.select_option("#financing", "unpaid")
    page.wait_for_selector("#refusal", state="hidden")


def test_a_drag_ends_with_the_figures_of_where_it_stops_and_a_chart_shows_its_values(open_page):
    page = open_page()
    box = page.locator("#pension_age").bounding_box()
    middle = box["y"] + box["height"] / 2
    page.mouse.move(box["x"] + 0.3 * box["width"], middle)
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"], middle, steps=7)
    page.mouse.up()
    settle(page)
    assert "pension_age=72" in page.get_attribute(".files a", "href")
    page.hover("#cost .plot", position={"x": 1, "y": 20})
    assert page.inner_text(".reading").split()[:5] == ["Year", "2026", "Set", "rate", "9.5"]


def test_on_a_phone_the_answer_and_a_chart_stay_in_view_as_a_control_moves(open_page):
    page = open_page(size=PHONE)
    page.tap("#state_subsidy")
    settle(page)
    assert "state_subsidy" in page.url
    sheet, answer, plot = (
        page.locator(part).bounding_box() for part in ("aside", ".answer", "#gains .plot")
    )
    assert answer["y"] > 0
    assert plot["y"] + plot["height"] < sheet["y"]
    assert page.evaluate("document.documentElement.scrollWidth") == PHONE["width"]
    page.tap("#fold")
    assert not page.is_visible("#state_subsidy")
