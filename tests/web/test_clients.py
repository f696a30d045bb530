"""LibreTranslate's API, as its clients use it."""

import re

import pytest
import requests
from deep_translator import LibreTranslator
from libretranslatepy import LibreTranslateAPI

HOUSE, SMALL = "Das Haus ist klein.", "The house is small."
SUBTITLE = "1\r\n00:00:01,000 --> 00:00:02,000\r\n{}\r\n"


def test_deep_translator_sends_its_fields_in_the_query_string(server):
    client = LibreTranslator("de", "en", api_key="any", custom_url=server.url + "/")
    assert client.translate_batch([HOUSE, f"{HOUSE}\n{HOUSE}"]) == [SMALL, f"{SMALL}\n{SMALL}"]


def test_the_body_outranks_the_query_string(send):
    answer = send("/translate?q=Hund&source=de&target=en", f"q={HOUSE}")[1]
    assert answer == {"translatedText": SMALL}


@pytest.mark.parametrize(
    ("text", "language"),
    [(HOUSE, "de"), (SMALL, "en"), ("Je ne sais pas où est la maison de mon père.", "fr")],
)
def test_a_language_is_detected(server, text, language):
    best = LibreTranslateAPI(server.url).detect(text)[0]
    assert best["language"] == language and 90 < best["confidence"] <= 100


def test_text_in_the_target_language_comes_back_unchanged(post):
    english = "  It’s a small house,\tand I  like it."
    answer = post("/translate", q=[english, HOUSE], source="auto", target="en")[1]
    assert answer["translatedText"] == [english, SMALL]
    assert [each["language"] for each in answer["detectedLanguage"]] == ["en", "de"]
    assert post("/translate", q=english, source="en", target="en")[1] == {"translatedText": english}
    assert post("/detect", q="123")[1] == [{"confidence": 0.0, "language": "de"}]


def test_text_in_a_language_that_is_not_served_is_refused(post):
    status, answer = post("/translate", q="Je ne sais pas où est la maison.", target="en")
    assert status == 400 and "no model for fr-en" in answer["error"]


def test_weblate_probes_and_keeps_its_placeholders(server):
    def translate(**fields):
        response = requests.post(f"{server.url}/translate", json={"api_key": "", **fields})
        assert response.status_code == 200
        return response.json()["translatedText"]

    assert translate(q=["test"], source="en", target="de")[0]
    (text,) = translate(q=["[X0X] hat [X16X] Dateien gelöscht."], source="de", target="en")
    assert sorted(re.findall(r"\[X\d+X\]", text)) == ["[X0X]", "[X16X]"] and "files" in text


def test_mastodon_keeps_its_mentions_hashtags_and_links(post):
    kept = [
        '<span class="h-card"><a href="/@haus" class="u-url mention">@<span>haus</span></a></span>',
        '<a href="/tags/haus" class="mention hashtag" rel="tag">#<span>Haus</span></a>',
        '<a href="/"><span class="invisible">https://</span><span>example.org/Haus</span></a>',
        '<span translate="no">:haus:</span>',
    ]
    status = "<p>{} {house}<br />{} {}</p><p>{house} {}</p>"
    texts = [status.format(*kept, house=HOUSE), ""]
    answer = post("/translate", q=texts, source="auto", target="en", format="html", api_key=None)[1]
    assert [each["language"] for each in answer["detectedLanguage"]] == ["de", "de"]
    assert answer["translatedText"] == [status.format(*kept, house=SMALL), ""]


@pytest.mark.parametrize(("source", "text"), [("de", HOUSE), ("auto", HOUSE), ("auto", SMALL)])
def test_a_file_is_translated_and_downloaded(server, source, text):
    files = {"file": ("../Tür 1.srt", SUBTITLE.format(text).encode())}
    fields = {"source": source, "target": "en"}
    answer = requests.post(f"{server.url}/translate_file", fields, files=files).json()
    assert answer["translatedFileUrl"].startswith(f"{server.url}/download_file/")
    download = requests.get(answer["translatedFileUrl"])
    assert download.content == SUBTITLE.format(SMALL).encode()
    assert (
        download.headers["Content-Disposition"] == "attachment; filename*=UTF-8''T%C3%BCr_1_en.srt"
    )


def test_a_bad_file_or_download_is_refused(server, send):
    files = {"file": ("a.json", b"{\n,")}
    refusal = requests.post(f"{server.url}/translate_file", {"source": "de"}, files=files)
    assert refusal.status_code == 400 and "a.json, line 2: not valid JSON" in refusal.text
    assert send("/translate_file", "file=a")[0] == 400
    assert send("/download_file/a.srt", method="GET")[0] == 404


def test_the_server_describes_itself(send):
    assert send("/health", method="GET") == (200, {"status": "ok"})
    settings = send("/frontend/settings", method="GET")[1]
    assert settings["language"]["source"] == {"code": "de", "name": "German"}
    assert ".docx" in settings["supportedFilesFormat"] and not settings["keyRequired"]
    assert send("/suggest", "q=a&s=b")[0] == 403


@pytest.mark.parametrize(("origin", "is_allowed"), [("https://example.org", True), ("null", False)])
def test_only_the_named_sites_may_call_from_a_browser(server, origin, is_allowed):
    headers = {"Origin": origin, "Access-Control-Request-Method": "POST"}
    response = requests.options(f"{server.url}/translate", headers=headers)
    assert (response.headers.get("Access-Control-Allow-Origin") == origin) == is_allowed
