import pytest

from fsmt.text.identify import can_identify, identify

SERVED = ("de", "en")


@pytest.mark.parametrize(
    ("text", "language"),
    [
        ("Danke", "de"),
        ("Thanks", "en"),
        ("Hallo", "de"),
        ("Hello", "en"),
        ("Hallo Welt", "de"),
        ("Hello world", "en"),
        ("DIE TÜR IST OFFEN", "de"),
        ("Datei %s nicht gefunden: https://example.org/the/file/was/not/found", "de"),
        ('<span class="the-first-heading">Guten Morgen</span> @everyone_here', "de"),
        ("Mr Schmidt has moved to München.", "en"),
        ("Merci à tous", "fr"),
        ("Ik heb vandaag geen tijd voor je.", "nl"),
        ("Dnes večer půjdeme do divadla.", "cs"),
        ("Доброе утро, как ваши дела?", "ru"),
    ],
)
def test_short_texts_are_identified(text, language):
    assert identify(text, SERVED).language == language


def test_confidence_grows_with_the_evidence():
    sentence = identify("Wir haben den ganzen Tag auf den Zug gewartet.", SERVED)
    assert identify("Hotel", SERVED).confidence < 0.9 < sentence.confidence <= 1


@pytest.mark.parametrize("text", ["", " \n", "12:30 – 14:00", "https://example.org", "🙂"])
def test_a_text_without_words_has_no_language(text):
    assert identify(text, SERVED) == ("", 0.0)


def test_a_code_that_the_model_lacks_does_no_harm():
    assert not can_identify("xx")
    assert identify("The door is open.", ["xx"]).language == "en"
