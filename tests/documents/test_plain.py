import pytest


def test_a_wrapped_sentence_is_translated_whole_and_wrapped_again(translated, stub):
    source = (
        "Das Haus ist klein und alt, und das\r\nBild ist alt und klein und das Bild\r\nist alt.\r\n"
    )
    assert translated("txt", source) == (
        "The house is small and old, and the\r\npicture is old and small and the\r\n"
        "picture is old.\r\n"
    )
    assert len(stub.lines) == 1


@pytest.mark.parametrize(
    "lines",
    [
        ["Das Haus ist klein und das Bild ist alt.", "Das Bild ist klein und das Haus ist alt."],
        ["Das Haus " * 20 + "ist alt", "Das Bild " * 20 + "ist klein."],
        ["Anna Beispiel", "Hauptstraße 1", "Berlin"],
        [
            "Sehr geehrte Frau Beispiel,",
            "das Haus ist klein, und das Bild ist ebenfalls sehr klein.",
        ],
        ["Das kleine Haus am Rand der Stadt", "Das alte Bild im Haus des Vaters"],
    ],
)
def test_lines_that_were_broken_on_purpose_stay_apart(translated, stub, lines):
    assert translated("txt", "\n".join(lines)).count("\n") == len(lines) - 1
    assert stub.lines == lines


def test_margins_rules_columns_and_commands_stay(translated):
    source = (
        "Das Haus\n========\n\n  - Das Haus ist klein und das Haus\n    ist alt.\n  - Das Bild\n\n"
        "> Das Bild ist klein und das Bild\n> ist alt.\n\n$ ls Haus\n  -a, --alt    Das Haus\n"
    )
    assert translated("txt", source) == (
        "The house\n========\n\n  - The house is small and the\n    house is old.\n"
        "  - The picture\n\n"
        "> The picture is small and the\n> picture is old.\n\n$ ls Haus\n  -a, --alt    The house\n"
    )


def test_a_word_that_is_split_at_a_line_end_is_joined(translated, stub):
    translated(
        "txt", "Das ist die kleine und alte Da-\ntei mit dem sehr kleinen Ein-\nund Ausgang."
    )
    assert stub.lines == [
        "Das ist die kleine und alte Datei mit dem sehr kleinen Ein- und Ausgang."
    ]
