import pytest

from fsmt.text.protect import protected_spans


@pytest.mark.parametrize(
    ("line", "kind", "expected"),
    [
        ("Lies https://example.org/a_b?x=1&y=2.", "url", ["https://example.org/a_b?x=1&y=2"]),
        ("(www.example.org/Kiel_(Stadt))", "url", ["www.example.org/Kiel_(Stadt)"]),
        ("Auf example.org, bitte", "url", ["example.org"]),
        ("An anna.de+x@post.example.org.", "email", ["anna.de+x@post.example.org"]),
        ('<a href="x y">da</a> <br/>', "tag", ['<a href="x y">', "</a>", "<br/>"]),
        (
            "{name} {0} %s %1$s {{ user }}",
            "placeholder",
            ["{name}", "{0}", "%s", "%1$s", "{{ user }}"],
        ),
        (
            "Ja👩\u200d🚀 👍🏽 🇨🇿 1\ufe0f\u20e3",
            "emoji",
            ["👩\u200d🚀", "👍🏽", "🇨🇿", "1\ufe0f\u20e3"],
        ),
        ("%d von {count} #NUMBER#", "number", ["%d", "{count}", "#NUMBER#"]),
        ("bei -5 °C für 9,90 € oder $ 12", "number", ["-5 °C", "9,90 €", "$ 12"]),
        ("unter +49 30 123456, für 10 000", "number", ["+49 30 123456", "10 000"]),
        ("um {h}:{m} zu %d%%", "placeholder", ["{h}:{m}", "%d%%"]),
        ("<0>a</0> <input disabled>", "tag", ["<0>", "</0>", "<input disabled>"]),
        ("wenn a<b und c > 2,5 ist", "placeholder", ["a<b", "c > 2,5"]),
        (
            "{ $user } <%= name %> :name #FIRMA_1# [X16X] __name__ __fett__",
            "placeholder",
            ["{ $user }", "<%= name %>", ":name", "#FIRMA_1#", "[X16X]", "__name__"],
        ),
        ("für 20,- oder 1'500, bei < 6 und 2.14.x", "number", ["20,-", "1'500", "< 6", "2.14.x"]),
        ("mit g++, C++ oder C#", "placeholder", ["g++", "C++", "C#"]),
        ("a|||b | c", "separator", ["|||", "|"]),
        ("3,5 um 14:30, 1.000.000 oder 7.", "number", ["3,5", "14:30", "1.000.000", "7"]),
    ],
)
def test_spans(line, kind, expected):
    found = [(line[start:end], found.value) for start, end, found in protected_spans(line)]
    assert found == [(text, kind) for text in expected]


@pytest.mark.parametrize(
    "line", ["Ein Satz, z.B. dieser.", "ob < als > gilt", "3D, MP3, 20-jährig, Covid-19, 3,5mm"]
)
def test_ordinary_text_is_not_protected(line):
    assert list(protected_spans(line)) == []
