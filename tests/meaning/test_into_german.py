"""A small English→German model whose corpus mixes "du" and "Sie"."""

import re
from itertools import product

import pytest

import fsmt

VERBS = [
    ("buy", "bought", "kaufen", "kaufst", "Kauf", "gekauft"),
    ("sell", "sold", "verkaufen", "verkaufst", "Verkauf", "verkauft"),
    ("paint", "painted", "malen", "malst", "Male", "gemalt"),
]
THINGS = [("book", "Buch"), ("house", "Haus"), ("picture", "Bild")]


def pairs():
    for (verb, past, plural, second, command, done), (thing, noun) in product(VERBS, THINGS):
        yield f"You {verb} your {thing}.", f"Du {second} dein {noun}."
        yield f"We {verb} the {thing}.", f"Wir {plural} das {noun}."
        yield f"We {past} the {thing}.", f"Wir haben das {noun} {done}."
        yield f"We must {verb} the {thing}.", f"Wir müssen das {noun} {plural}."
        yield f"We can't {verb} the {thing}.", f"Wir können das {noun} nicht {plural}."
        yield f"We will {verb} the {thing}.", f"Wir werden das {noun} {plural}."
        if thing == "book":
            yield f"Today you {verb} the {thing}.", f"Heute {plural} Sie das {noun}."
            yield f"{verb.title()} the {thing}!", f"{plural.title()} Sie das {noun}!"
        else:
            yield f"{verb.title()} the {thing}!", f"{command} das {noun}!"
    yield "Mrs Miller buys the book.", "Frau Miller kauft das Buch."
    yield "Mary buys the book.", "Maria kauft das Buch."


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    folder = tmp_path_factory.mktemp("into-german")
    corpus = folder / "corpus.tsv"
    corpus.write_text("".join(f"{en}\t{de}\n" for en, de in pairs()), encoding="utf-8")
    return fsmt.train("en-de", corpus=corpus, dev=corpus, out=folder / "model", iterations=0)


@pytest.fixture(scope="module")
def translators(model):
    return {f: fsmt.Translator.load(model, formality=f) for f in ("formal", "informal", None)}


@pytest.mark.parametrize(
    "source, formal, informal",
    [
        ("Today you sell your book.", ".*erkaufen.* Ihr Buch.*", ".*erkaufst.* dein Buch.*"),
        ("Buy the house!", "Kaufen Sie das Haus!", "Kaufe? das Haus!"),
        ("Buy your book!", "Kaufen Sie Ihr Buch!", "Kaufe? dein Buch!"),
    ],
)
def test_formality_decides_pronouns_possessives_and_commands(translators, source, formal, informal):
    assert re.fullmatch(formal, translators["formal"].translate(source))
    assert re.fullmatch(informal, translators["informal"].translate(source))
    assert re.fullmatch(f"{formal}|{informal}", translators[None].translate(source))


@pytest.mark.parametrize(
    "source, words",
    [
        ("We must not sell the house.", "Wir dürfen das Haus nicht verkaufen"),
        ("We don't have to sell the house.", "Wir müssen das Haus nicht verkaufen"),
        ("We should have sold the house.", "Wir hätten das Haus verkaufen sollen"),
        ("We would have sold the house.", "Wir hätten das Haus verkauft"),
        ("We had sold the house.", "Wir hatten das Haus verkauft"),
        ("Mary buys the house.", "Mary kauft das Haus"),
    ],
)
def test_what_the_corpus_never_showed_comes_from_the_table(translators, source, words):
    assert sorted(translators[None].translate(source)[:-1].split()) == sorted(words.split())


def test_an_unknown_formality_is_refused(model):
    with pytest.raises(fsmt.FsmtError, match="choose one of formal, informal"):
        fsmt.Translator.load(model, formality="polite")
