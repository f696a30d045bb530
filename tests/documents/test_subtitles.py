import pytest

from fsmt import FsmtError


def srt(*texts, pause=0):
    return "".join(
        f"{n + 1}\n00:00:{n * (2 + pause):02},000 --> 00:00:{n * (2 + pause) + 2:02},000\n"
        f"{text}\n\n"
        for n, text in enumerate(texts)
    )


def test_a_sentence_over_cues_is_translated_whole_and_shared_among_them(translated):
    wanted = {
        "Ich habe das Haus, das du magst, gestern gekauft.": (
            "Yesterday I bought the house, which you like."
        )
    }
    output = translated(
        "srt", srt("Ich habe das Haus,\ndas du magst,", "gestern gekauft."), wanted.get
    )
    assert output == srt("Yesterday I bought the house,", "which you like.")


def test_a_long_pause_a_speaker_or_a_sound_ends_a_sentence(translated, stub):
    translated("srt", srt("Das Haus", "Das Bild", pause=5))
    output = translated(
        "srt", srt("- Das ist alt\n- Das ist klein", "[Haus]", "ANNA: Das Haus ist")
    )
    assert output == srt("- The is old\n- The is small", "[house]", "ANNA: The house is")
    assert len(stub.lines) == 6


def test_styles_and_ellipses_stay_with_their_cues(translated, stub):
    source = srt(
        "{\\an8}<i>Das Haus</i>\n<i>ist klein ...</i>", "... und <b>alt</b>.", "♪ Das Bild ♪"
    )
    assert translated("srt", source) == srt(
        "{\\an8}<i>The house is small ...</i>", "... and <b>old</b>.", "♪ The picture ♪"
    )
    assert stub.lines == ["Das Haus ist klein und <m0_0>alt</m0_0>.", "Das Bild"]


def test_a_pair_of_tags_that_comes_to_span_cues_is_closed_in_each(translated):
    output = translated(
        "srt", srt("Das <i>Haus</i>", "ist alt."), lambda _: "The <m0_0>old small house</m0_0>."
    )
    assert output == srt("The <i>old</i>", "<i>small house</i>.")


def test_no_cue_is_left_empty_and_long_lines_are_broken(translated):
    assert translated("srt", srt("Auf", "Wiedersehen."), lambda _: "Bye.") == srt("Bye.", "Bye.")
    long = "The house is rather small, and the picture is very old."
    assert translated("srt", srt("Alt."), lambda _: long) == srt(long.replace(", ", ",\n"))


def test_webvtt_keeps_its_blocks_voices_and_references(translated):
    source = (
        "WEBVTT\nLanguage: {}\n\nNOTE Das Haus\n\nSTYLE\n::cue {{ color: red }}\n\n"
        "Haus\n00:01.000 --> 00:02.000 line:0\n<v Bild>{} &amp; <c.alt>{}</c> &lt;3.\n"
    )
    output = translated("vtt", source.format("de", "Haus", "Bild"))
    assert output == source.format("en", "house", "picture")


@pytest.mark.parametrize(
    ("suffix", "source", "line"),
    [
        ("srt", srt("Haus", "Bild").replace("02,000 --> 00:00:04", "02,000 -> 00:00:04"), 6),
        ("srt", srt("Haus") + "2\n00:00:0", 6),
        ("srt", "Das Haus ist klein.\n", 1),
        ("vtt", "Das Haus\n", 1),
        ("vtt", "WEBVTT\n\n00:01.000 --> bald\nHaus\n", 3),
    ],
)
def test_a_damaged_timing_is_named(translated, suffix, source, line):
    with pytest.raises(FsmtError) as refusal:
        translated(suffix, source)
    assert refusal.value.line == line


def test_captions_without_full_stops_are_cut_at_needless_capitals(translated, stub):
    translated("srt", srt("Ich sehe das", "Haus dort", "Das ist alt"))
    assert stub.lines == ["Ich sehe das Haus dort", "Das ist alt"]
