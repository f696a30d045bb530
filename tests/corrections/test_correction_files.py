import csv
import random

import pytest

from fsmt.corrections.glossary_file import read_glossary
from fsmt.corrections.rule_file import parse_rule, read_rules
from fsmt.errors import FsmtError
from fsmt.rules.rule import TargetNode, extend_key
from fsmt.transfer.forced import make_rule

TERMS = [("Tür", "gate", "NOUN"), ("ja, Herr", "fine", "")]


def terms(path):
    return [(each.source, each.target, each.cat) for each in read_glossary(path, ("de", "en"))]


@pytest.mark.parametrize(
    "text",
    [
        "Tür\tgate\tnoun\nja, Herr\tfine\n",
        'Tür,gate,N.\r\n"ja, Herr",fine,\r\n,,\r\n',
        "\ufeffsep=;\nSource term;Target term;POS\n Tür ; gate ;NOUN\nja, Herr;fine;\n",
        "Terms\t\n\nNote\tEnglish\tWortart\tde-DE\nold\tgate\tNomen\tTür\n\tfine\t\tja, Herr",
        "# doors, mostly\nTu\u0308r\tgate\tnoun\nTür\tdoor\tnoun\nja,\u00a0Herr\tfine\t-\n",
    ],
)
def test_glossaries_as_people_save_them(tmp_path, text):
    (tmp_path / "g").write_bytes(text.encode())
    assert terms(tmp_path / "g") == TERMS


HOUND = [("Hund", "hound", "")]


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("Hund,hound,de,en", ""),
        ("Hund,hound,DE,EN-GB\nHund,chien,de,fr\ncat,Katze,en,de", ""),
        ("de;en;Hund;hound", ""),
        ("ID,Note,de,en\n1,old,Hund,hound", ""),
        ("hound,Hund,en,de", "other way round"),
        ("der Hund,hound", ""),
        ("Der Hund;the hound", ""),
        ('"Hund, der",a hound', ""),
        ("Hund (m),hound", ""),
        ("Hund {m} [zool.],hound(s)", ""),
        ("Hund m.\thound", ""),
        ("Hund;hound, cur", "only 'hound' is used"),
        ("Hund,hound / cur", "only 'hound' is used"),
        ("Hund,hound/cur", "only 'hound' is used"),
        ("Hund,hound (animal)", "only 'hound' is used"),
        ("the hound,der Hund", "other way round"),
        ("My terms\n\nHund,hound", "title: line 1"),
        ("My terms,,\n,,\n1,Hund,hound", "title: line 1"),
        ("Exported;2024\nQuelle;Ziel\nHund;hound", ""),
        ("Hund\thound\tas in the manual", "column 3 is ignored"),
    ],
)
def test_entries_as_dictionaries_and_other_tools_write_them(tmp_path, caplog, text, warning):
    (tmp_path / "g").write_text(text, encoding="utf-8")
    assert terms(tmp_path / "g") == HOUND
    assert warning in caplog.text if warning else not caplog.text


@pytest.mark.parametrize(
    "row",
    [
        ("ein bisschen", "a bit", ""),
        ("Den Haag", "The Hague", ""),
        ("Die Linke", "The Left", "PROPN"),
        ("Müller GmbH", "Miller, Inc.", ""),
        ("Stein, Schere", "rock, scissors", ""),
        ("Protokoll", "TCP/IP", ""),
        ("Betriebsrente", "401(k)", ""),
        ("{0} Dateien", "{0} files", ""),
        ("Ein-Ausgabe", "input/output", "X"),
    ],
)
def test_what_only_looks_like_a_note_is_kept(tmp_path, row):
    (tmp_path / "g").write_text("de\ten\tpos\n" + "\t".join(row), encoding="utf-8")
    assert terms(tmp_path / "g") == [row]


def test_synonyms_and_notes_on_the_part_of_speech(tmp_path):
    text = "Hund, Köter;hound\netw. laden (v);to load sth."
    (tmp_path / "g").write_text(text, encoding="utf-8")
    assert terms(tmp_path / "g") == [*HOUND, ("Köter", "hound", ""), ("laden", "to load", "VERB")]


def test_a_word_list_keeps_all_translations_and_skips_faulty_rows(tmp_path, caplog):
    text = f"Hund;hound, cur\nSatz;{'word ' * 21}\nKatze;\nTür;door"
    (tmp_path / "g").write_text(text, encoding="cp1252")
    found = read_glossary(tmp_path / "g", ("de", "en"), keeps_all=True)
    assert [term.target for term in found] == ["hound", "cur", "door"]
    assert "over 20 words: line 2" in caplog.text and "is missing: line 3" in caplog.text


def test_any_table_that_csv_writes_is_read(tmp_path):
    generator = random.Random(1)
    for _ in range(300):
        cells = ["x" + "".join(generator.choices('aü,;"|中', k=3)) + str(n) for n in range(8)]
        rows = list(zip(cells[:4], cells[4:], strict=True))
        with (tmp_path / "g").open("w", encoding="utf-8", newline="") as file:
            writer = csv.writer(file, delimiter=generator.choice("\t,;"))
            writer.writerows([("source", "target"), *rows])
        assert terms(tmp_path / "g") == [(*row, "") for row in rows]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (b"Katze", "target term is missing"),
        (b"Katze\tcat\tanimal\nIgel\turchin\tn\nOchse\tox\tn", "'animal' is no part of speech"),
        (b'"Katze\tcat\nMaus\tmouse', "not closed"),
    ],
)
def test_glossary_errors_name_the_line(tmp_path, line, cause):
    (tmp_path / "g").write_bytes(b"Hund\thound\n" + line + b"\n")
    with pytest.raises(FsmtError, match=f"g, line 2: .*{cause}"):
        terms(tmp_path / "g")


def test_any_dumped_rule_is_read_back():
    generator = random.Random(2)
    preds = [
        "a",
        "X1",
        "1,5",
        "zu Hause",
        '"',
        "a/b",
        "(",
        "|",
        "\\",
        "count=3",
        "->",
        "→",
        "#",
        "é",
    ]
    for _ in range(500):
        source, target = (generator.choices(preds, k=generator.randint(1, 4)) for _ in range(2))
        key = source[0]
        for mother, pred in enumerate(source[1:]):
            key = extend_key(key, mother, "OBJ", pred)
        nodes = [TargetNode(at - 1, "MOD", "NOUN", pred, 0) for at, pred in enumerate(target)]
        read = parse_rule(make_rule(key, nodes, "0 SUBJ 0 OBL").dump())
        for side, written, function in zip(read, (source, target), ("SUBJ", "OBL"), strict=True):
            assert [node[:3:2] for node in side[:-1]] == list(enumerate(written, -1))
            assert side[-1] == (0, function, "X0", "", True)


def test_any_text_is_a_rule_or_a_clear_error():
    generator, outcomes = random.Random(3), set()
    pieces = ["a", "X0", "OBJ", "(", ")", ",", "/", "->", '"', "\\", "#"]
    for _ in range(5000):
        try:
            parse_rule(" ".join(generator.choices(pieces, k=generator.randint(0, 8))))
            outcomes.add("rule")
        except FsmtError:
            outcomes.add("error")
    assert outcomes == {"rule", "error"}


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("Hund hound", "expected '->'"),
        ("sehen(OBJ X0 -> see/VERB", "expected ',' or '\\)'"),
        ("sehen(OBJ X0) -> see/VERB", "X0 must stand exactly once"),
        ("Hund -> hound(SPEC the)", "'the' needs a category"),
        ("Hund -> hunting dog", "quote a predicate"),
    ],
)
def test_rule_errors_name_the_line(tmp_path, line, cause):
    (tmp_path / "r").write_text(f"# mine\n{line}\n", encoding="utf-8")
    with pytest.raises(FsmtError, match=f"r, line 2: .*{cause}"):
        read_rules(tmp_path / "r")
