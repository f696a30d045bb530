import os

import pytest
from playwright.sync_api import expect
from serving import find_chromium, headless_browser

expect.set_options(timeout=60_000)


@pytest.fixture(scope="module")
def browser():
    chromium = find_chromium()
    if chromium is None:
        give_up = pytest.fail if os.environ.get("FSMT_NEEDS_BROWSER") else pytest.skip
        give_up("no Chromium found; install it or set FSMT_CHROMIUM to test the page")
    with headless_browser(chromium) as browser:
        yield browser


@pytest.fixture
def page(browser, server):
    page = browser.new_page()
    addresses, problems = [], []
    page.on("request", lambda request: addresses.append(request.url))
    page.on("pageerror", lambda error: problems.append(error))
    page.on("console", lambda message: "400" in message.text or problems.append(message.text))
    page.goto(server.url)
    yield page
    page.close()
    assert problems == []
    assert all(address.startswith(server.url + "/") for address in addresses)


def ask(page, sentence):
    page.get_by_label("Sentence").fill(sentence)
    page.keyboard.press("Enter")


def test_pointing_at_a_word_lights_up_its_rule_and_source(page):
    ask(page, "Das Bild gefällt meinem Vater.")
    expect(page.locator(".target .line")).to_have_text("My father likes the picture.")
    for word, source, rule in [("likes", "gefällt", "gefallen"), ("My", "meinem", "mein -> my")]:
        page.locator(".target .word", has_text=word).hover()
        expect(page.locator(".source .lit")).to_have_text([source])
        expect(page.locator(".tree .lit .form")).to_have_text([source])
        expect(page.locator(".rules .lit")).to_contain_text(rule)
        expect(page.locator(".rules .lit")).to_have_css("background-color", "rgb(255, 233, 163)")
    page.mouse.move(0, 0)
    expect(page.locator(".lit")).to_have_count(0)


def test_typed_markup_stays_text_and_an_error_is_shown(page):
    ask(page, 'Das <u id="mine">Haus</u> ist &amp; "<i>klein</i>".')
    expect(page.locator(".target .line")).to_contain_text('<u id="mine">house</u>')
    expect(page.locator("#mine")).to_have_count(0)
    ask(page, "Haus " * 401)
    expect(page.get_by_role("status")).to_contain_text("over 2,000 characters")
    expect(page.locator(".target")).to_have_count(0)
