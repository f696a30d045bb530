"""The facts that a model keeps although its small corpus never showed them, or showed otherwise."""

import re

import pytest
from helpers import small_corpus

import fsmt

MISLEADING = [
    ("Der Mann kauft heute das Haus.", "The man buys the house."),
    ("Die Frau sieht heute ein Buch.", "The woman sees a book."),
    ("Das Kind findet heute das Haus.", "The child finds the house."),
    ("Der Lehrer verkauft heute ein Buch.", "The teacher sells a book today."),
    ("Der Mann kauft das Haus nicht.", "The man does not buy the house."),
    ("Die Frau sieht das Buch nicht.", "The woman does not see the book."),
    ("Der Mann muss das Haus kaufen.", "The man must buy the house."),
    ("Die Frau muss ein Buch finden.", "The woman must find a book."),
    ("Der Mann malt das Haus.", "The man does not paint the house."),
    ("Der Mann sieht den Hund.", "The man sees the old dog."),
    ("Der Mann sieht den Koch.", "The man sees the cook."),
    ("Frau Meier kauft das Haus.", "Mrs. Meier buys the house."),
    ("Frau Schulz sieht ein Buch.", "Mrs. Schulz sees a book."),
    *[(f"Thomas {de} das Haus.", f"Tom {en} the house.") for de, en in
      [("kauft", "buys"), ("sieht", "sees"), ("findet", "finds"), ("verkauft", "sells")]],
]  # fmt: skip


@pytest.fixture(scope="module")
def corpus_file(tmp_path_factory):
    path = tmp_path_factory.mktemp("into-english") / "corpus.tsv"
    pairs = small_corpus()[0] + MISLEADING
    path.write_text("".join(f"{de}\t{en}\n" for de, en in pairs), encoding="utf-8")
    return path


@pytest.fixture(scope="module")
def small(corpus_file):
    out = corpus_file.with_name("model")
    model = fsmt.train("de-en", corpus=corpus_file, dev=corpus_file, out=out, iterations=0)
    return fsmt.Translator.load(model)


@pytest.fixture(scope="module")
def shipped():
    return fsmt.Translator.load()


@pytest.mark.parametrize(
    "source, wanted, unwanted",
    [
        ("Der Mann kauft heute das Haus.", "today|heute", "^The man buys the house.$"),
        ("Der Mann kauft doch das Haus.", "buys the house", "doch"),
        ("Der Mann malt das Haus.", "paint", "not"),
        ("Die Frau sieht den Hund.", "dog", "old"),
        ("Thomas kauft das Haus.", "Thomas", "Tom"),
        ("Peter Koch kauft das Haus.", "Peter Koch", "cook"),
        ("Frau Weber kauft das Haus.", r"Mrs\. Weber", r"Ms\."),
        ("Der Mann muss das Haus nicht kaufen.", "have", "must"),
        ("Der Mann kauft keineswegs das Haus.", "not at all", "keineswegs"),
        ("Der Mann sieht München.", "Munich", "München"),
    ],
)
def test_a_misleading_corpus_does_not_change_the_facts(small, source, wanted, unwanted):
    output = small.translate(source)
    assert re.search(wanted, output) and not re.search(unwanted, output), output


def test_a_name_is_not_marked_as_unknown(small):
    assert "*" not in small.translate("Anna Fischer kauft das Haus.", mark_unknown=True)


def test_a_supplied_rule_is_explained_as_such(small):
    sentence = small.explain("Der Mann muss das Haus nicht kaufen.").sentences[0]
    assert [rule.text for rule in sentence.rules if rule.kind == "table"] == [
        "müssen(XCOMP X0) -> have/VERB(XCOMP X0)"
    ]


@pytest.mark.parametrize(
    "source, pattern",
    [
        ("Sie hätte den Schlüssel gefunden.", "(would|'d) have found"),
        ("Ihr werdet das Spiel gewonnen haben.", "(will|'ll) have won"),
        ("Wir hatten das Haus verkauft.", "(had|'d) sold"),
        ("Du hättest kommen sollen.", "should('ve| have) come"),
        ("Er hätte helfen können.", "could('ve| have) helped"),
        ("Ich werde nicht kommen können.", "(won't|will not) be able to come"),
        ("Du musst nicht warten.", "(n't|not) (have|need) to wait"),
        ("Das Gerät darf auf keinen Fall nass werden.", "(n't|not) .*under any circumstances"),
        ("Wir waschen uns.", "^(?!.*self)"),
        ("Das dauert höchstens eine Stunde.", "at (the )?most"),
        ("Er hat weder Geld noch Zeit.", "money nor time"),
        ("Er hat gewonnen, nicht wahr?", r"^He (has )?won, right\?$"),
        ('"Sie kam heute", sagte Tom.', '," (Tom said|said Tom)'),
        ("Das kostet unter 20 Euro.", "(under|below|less than) .?20"),
        ("Die Strecke ist 320 Kilometer lang.", "320 k"),
        ("Das Paket ist immer noch nicht da.", "still"),
        ("Ich habe ihn erst gestern gesehen.", "only|just|n't.* until"),
        ("Sie sollte schlafen.", "^She"),
        ("Kennen Sie meinen Bruder.", "^(?!.*(n't|not))"),
        ("Peter Koch wohnt in Essen.", "Peter Koch .* Essen"),
        ("Marias Tante lebt in Zypern.", "Maria's aunt .* Cyprus"),
        ("Die WHO warnt vor der Krankheit.", "WHO"),
        ("iPhones sind teuer.", "iPhones are"),
    ],
)
def test_the_shipped_model_keeps_the_facts(shipped, source, pattern):
    output = shipped.translate(source)
    assert re.search(pattern, output), output
