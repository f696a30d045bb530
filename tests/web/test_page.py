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
    page.get_by_label("Sentences to translate").fill(sentence)
    page.get_by_role("button", name="Translate", exact=True).click()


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
    ask(page, "7" * 2001)
    expect(page.get_by_role("status")).to_contain_text("over 2,000 characters")
    expect(page.locator(".target")).to_have_count(0)


def downloaded(page, name):
    with page.expect_download() as download:
        page.get_by_role("link", name=f"Download {name}").click()
    assert download.value.suggested_filename == name
    return download.value.path().read_text("utf-8")


def test_a_clicked_sentence_is_explained_and_can_be_corrected(page):
    ask(page, "Ich sehe Häuser und den Knurpsel.\n\nDas Haus ist klein.")
    expect(page.locator("#translation mark")).to_have_text("Knurpsel")
    page.get_by_role("button", name="The house is small.").click()
    expect(page.locator(".source .line")).to_have_text("Das Haus ist klein.")
    page.get_by_text("Correct this sentence").click()
    page.get_by_label("Corrected translation").fill("The cottage is small.")
    page.get_by_role("button", name="Propose terms").click()
    expect(page.locator("#proposal")).to_contain_text("cottages")
    assert "Haus,cottage" in downloaded(page, "glossary.csv")


def test_a_file_is_translated_and_the_direction_swapped(page):
    file = {"name": "a.md", "mimeType": "text/plain", "buffer": b"# Das Haus ist klein.\n"}
    page.get_by_label("Translate a file").set_input_files(file)
    assert downloaded(page, "a_en.md") == "# The house is small.\n"
    ask(page, "Das Haus ist klein.")
    expect(page.locator(".target .line")).to_have_text("The house is small.")
    page.get_by_label("Swap the languages").click()
    expect(page.get_by_label("Sentences to translate")).to_have_value("The house is small.")
    expect(page.locator(".target .language")).to_have_text("de")


def test_nothing_of_a_long_sentence_is_clipped_on_a_phone(page):
    page.set_viewport_size({"width": 360, "height": 640})
    ask(page, "Der Mann, " + "der das kleine Haus am Rand der Stadt gekauft hat, " * 3 + "schläft.")
    expect(page.locator(".tree")).to_be_visible()
    for part in ("html", "#translation", ".fsmt-explanation header", ".tree .body"):
        assert page.locator(part).evaluate("e => e.scrollWidth <= e.clientWidth"), part
    assert page.locator("header").evaluate("e => e.scrollHeight <= e.clientHeight")
