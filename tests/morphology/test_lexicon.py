import json
import lzma
import pickle
import zlib

import pytest

from fsmt.errors import FsmtError
from fsmt.morphology.lexicon import Form, Morphology, Reading
from fsmt.morphology.rows import Row
from fsmt.morphology.storage import read_inflector, write_inflector
from fsmt.morphology.training import learn
from fsmt.structures.conllu import parse_features

NOUN_SLOTS = [f"Case={case}|Number={n}" for n in ("Sing", "Plur") for case in ("Nom", "Dat")]
NOUNS = {
    "Neut": ["Haus Haus Häuser Häusern", "Auto Auto Autos Autos"],
    "Masc": ["Apfel Apfel Äpfel Äpfeln", "Hund Hund Hunde Hunden", "Tisch Tisch Tische Tischen"],
    "Fem": ["Zeitung Zeitung Zeitungen Zeitungen", "Wohnung Wohnung Wohnungen Wohnungen"],
}
VERB_SLOTS = [
    "VerbForm=Inf",
    "Mood=Ind|Number=Sing|Person=3|Tense=Pres|VerbForm=Fin",
    "VerbForm=Part",
    "Variant=Zu|VerbForm=Inf",
]
VERBS = [
    "machen macht gemacht",
    "sagen sagt gesagt",
    "kaufen kauft gekauft",
    "lachen lacht gelacht",
    "besuchen besucht besucht",
    "bezahlen bezahlt bezahlt",
    "aufmachen aufmacht aufgemacht aufzumachen",
    "aufsagen aufsagt aufgesagt aufzusagen",
    "anlachen anlacht angelacht anzulachen",
]


def rows():
    for gender, paradigms in NOUNS.items():
        for forms in map(str.split, paradigms):
            for form, slot in zip(forms, NOUN_SLOTS, strict=True):
                yield Row(form, forms[0], "NOUN", f"{slot}|Gender={gender}")
    for forms in map(str.split, VERBS):
        for form, slot in zip(forms, VERB_SLOTS, strict=False):
            yield Row(form, forms[0], "VERB", slot)
    yield Row("Hause", "Haus", "NOUN", "Case=Dat|Gender=Neut|Number=Sing", 0.1)
    yield Row("Leute", "Leute", "NOUN", "Case=Nom|Number=Plur")
    yield Row("Leuten", "Leute", "NOUN", "Case=Dat|Number=Plur")
    yield Row("Fische", "Fisch", "NOUN", "Case=Nom|Gender=Masc|Number=Plur")
    yield Row("einem", "ein", "DET", "Case=Dat|Gender=Masc,Neut|Number=Sing|PronType=Art")
    yield Row("die", "der", "DET", "Case=Nom|Number=Plur|PronType=Art")


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    path = tmp_path_factory.mktemp("inflector") / "small.lexicon"
    write_inflector(path, learn(rows()))
    return path


@pytest.fixture(scope="module")
def morphology(path):
    return Morphology(path)


def inflect(morphology, query):
    lemma, upos, features = query.split()
    return morphology.inflect(lemma, upos, parse_features(features))


def test_every_row_comes_back_both_ways(morphology):
    for form, lemma, upos, column, _ in rows():
        features = parse_features(column.replace(",Neut", ""))
        assert Form(form, True) in morphology.inflect(lemma, upos, features)
        assert Reading(lemma, upos, features) in morphology.readings(form)


@pytest.mark.parametrize(
    ("query", "forms"),
    [
        ("Haus NOUN Case=Dat|Number=Sing", ["Haus", "Hause"]),
        ("Haus NOUN Number=Plur", ["Häuser"]),
        ("Haus NOUN Case=Dat|Gender=Fem|Number=Plur|Person=3", ["Häusern"]),
        ("Haus NOUN Case=Voc", []),
        ("Leute NOUN Case=Dat|Number=Sing", ["Leuten"]),
        ("machen VERB _", ["machen"]),
        ("machen AUX Tense=Pres", ["macht"]),
        ("aufmachen VERB VerbForm=Inf", ["aufmachen"]),
        ("machen VERB Variant=Zu|VerbForm=Inf", ["machen"]),
        ("ein DET Case=Dat|Gender=Fem,Neut", ["einem"]),
        ("ein DET Case=Nom|Number=Plur", []),
        ("schnell ADJ _", []),
    ],
)
def test_requests_may_lack_features_and_have_idle_ones(morphology, query, forms):
    assert inflect(morphology, query) == [Form(form, True) for form in forms]


@pytest.mark.parametrize(
    ("query", "form"),
    [
        ("Baumhaus NOUN Case=Dat|Number=Plur", "Baumhäusern"),
        ("Bratapfel NOUN Number=Plur", "Bratäpfel"),
        ("Leitung NOUN Number=Plur", "Leitungen"),
        ("Fisch NOUN Case=Dat|Number=Plur", "Fischen"),
        ("wachen VERB VerbForm=Part", "gewacht"),
        ("bewachen VERB VerbForm=Part", "bewacht"),
        ("aufwachen VERB VerbForm=Part", "aufgewacht"),
        ("aufwachen VERB Variant=Zu|VerbForm=Inf", "aufzuwachen"),
    ],
)
def test_unseen_lemmas_and_slots_are_guessed(morphology, query, form):
    assert inflect(morphology, query)[0] == Form(form, False)


def test_inherent_features(morphology):
    assert morphology.inherent("Apfel", "NOUN") == {"Gender": "Masc"}
    assert morphology.inherent("Leitung", "NOUN") == {"Gender": "Fem"}
    assert morphology.inherent("Leute", "NOUN") == {"Number": "Plur"}
    assert morphology.inherent("Fisch", "NOUN") == {"Gender": "Masc"}
    assert morphology.inherent("machen", "VERB") == {}


def test_separable_prefixes(morphology):
    verbs = ["anlachen", "besuchen", "aufwachen", "wachen"]
    assert [morphology.separable_prefix(verb) for verb in verbs] == ["an", "", "auf", ""]


def test_guesses_are_neither_known_nor_read(morphology):
    assert morphology.knows("Haus", "NOUN")
    assert not morphology.knows("haus", "NOUN")
    assert not morphology.knows("Baumhaus", "NOUN")
    assert morphology.readings("Baumhäuser") == morphology.readings("") == []


def test_a_paradigm_is_completed_by_guesses(morphology):
    found = morphology.paradigm("Fisch", "NOUN", {"Number": "Plur"})
    assert [(form, slot["Case"]) for form, slot in found] == [
        (Form("Fische", True), "Nom"),
        (Form("Fischen", False), "Dat"),
    ]


def test_the_order_of_the_rows_does_not_matter():
    assert learn(rows()) == learn(reversed(list(rows())))


def test_a_worker_loads_the_file_itself(morphology):
    assert pickle.loads(pickle.dumps(morphology)).knows("Hund", "NOUN")


def test_bad_files_are_refused(path, tmp_path):
    first, body = path.read_bytes().split(b"\n", 1)
    newer = json.dumps(json.loads(first) | {"version": 2}).encode()
    contents = {
        "upgrade": newer + b"\n" + body,
        "truncated": first + b"\n" + body[:-9],
        "damaged": first + b"\n" + body[::-1],
        "not an fsmt inflector": b"Haus\tHaus\tNOUN\n",
    }
    for cause, content in contents.items():
        (tmp_path / "bad").write_bytes(content)
        with pytest.raises(FsmtError, match=cause):
            Morphology(tmp_path / "bad")
    with pytest.raises(FsmtError, match="check the path"):
        Morphology(tmp_path / "absent")


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda text: text + b" " * 100_000_000, "100 times its size"),
        (lambda text: b"[" * 100_000, "damaged"),
        (lambda text: text.replace(b'"tags":[', b'"tags":[1,'), "damaged"),
    ],
    ids=["bomb", "deep", "wrong type"],
)
def test_bad_tables_with_a_matching_checksum_are_refused(path, tmp_path, change, cause):
    body = lzma.compress(change(lzma.decompress(read_inflector(path)["NOUN"])), preset=0)
    head = json.loads(path.read_bytes().split(b"\n")[0])
    head |= {"sizes": {"NOUN": len(body)}, "crc": zlib.crc32(body)}
    (tmp_path / "bad").write_bytes(json.dumps(head).encode() + b"\n" + body)
    with pytest.raises(FsmtError, match=cause):
        Morphology(tmp_path / "bad").knows("Hund", "NOUN")
