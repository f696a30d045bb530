import csv
import io

import pytest

from fsmt.corpora.tsv import read_tsv
from fsmt.errors import FsmtError

HELLO, THANKS, NONE = ("Hallo.", "Hello."), ("Danke.", "Thanks."), ("", "")
CREDIT = "CC-BY 2.0 (France) Attribution: example.org #1"


@pytest.fixture
def read(tmp_path):
    def read(text, languages=("de", "en"), columns=None):
        (tmp_path / "pairs").write_bytes(text.encode("utf-16"))
        return list(read_tsv(tmp_path / "pairs", languages, None, columns))

    return read


@pytest.mark.parametrize(
    ("text", "skipped"),
    [
        ("Hallo.\tHello.\r\nDanke.\tThanks.\r\n\t\r\n\r\n", 0),
        ('"Hallo."\t"Hello."\n"Danke."\t"Thanks."\n', 0),
        ("1\tHallo.\t7\tHello.\n2\tDanke.\t8\tThanks.\n", 0),
        (f"Hello.\tHallo.\t{CREDIT}\nThanks.\tDanke.\t{CREDIT}\n", 0),
        ("en-US\tde-DE\nHello.\tHallo.\nThanks.\tDanke.\n", 1),
        ("Key\tSource text\tTarget text\tNote\nhi\tHallo.\tHello.\nty\tDanke.\tThanks.\tok\n", 1),
        ("My phrases\n\nEnglish\tDeutsch\nHello.\tHallo.\nThanks.\tDanke.\n", 3),
    ],
)
def test_the_columns_are_found_and_lines_keep_their_numbers(read, text, skipped):
    assert read(text) == [NONE] * skipped + [HELLO, THANKS]


def test_columns_can_be_named(read):
    assert read("x\tHello.\tHallo.\n", columns=(3, 2)) == [HELLO]
    assert read(f"Hello.\tHallo.\t{CREDIT}\n", ("en", "de")) == [HELLO[::-1]]
    with pytest.raises(FsmtError, match="2 columns; check --columns"):
        read("Hallo.\tHello.\n", columns=(1, 3))


def test_a_spreadsheets_quotes_are_removed(read):
    text = '"Sag ""ja""."\t"Say ""yes""."\n"Zwei\nZeilen"\t"A\ttab"\nHallo.\tHello.\n'
    assert read(text) == [('Sag "ja".', 'Say "yes".'), ("Zwei Zeilen", "A tab"), NONE, HELLO]


def test_quotes_in_a_plain_file_are_text(read):
    pairs = [('"Ja", sagt er.', '"Yes," he says.'), ('"Nein."', '"No."'), ('"Offen', "Open"), HELLO]
    assert read("".join(f"{one}\t{other}\n" for one, other in pairs)) == pairs
    assert read('"Auf\tOpen\nzu"\tshut\n') == [('"Auf', "Open"), ('zu"', "shut")]


def test_a_stray_tab_costs_only_its_row(read, caplog):
    assert read("Hallo.\tHello.\nEin\tHund\tA dog\nDanke.\tThanks.\n") == [HELLO, NONE, THANKS]
    assert "a tab too many: line 2" in caplog.text


def test_tabs_around_the_cells_do_no_harm(read):
    rows = "Hallo.\t\tHello.\n\tHallo.\tHello.\nHallo.\tHello.\t\t\n" + "Danke.\tThanks.\n" * 2
    assert read(rows) == [HELLO] * 3 + [THANKS] * 2


def test_text_that_is_no_table_is_refused(read):
    with pytest.raises(FsmtError, match="do not split into columns"):
        read("Hallo.\nJa, danke.\nBis bald.\n")


SENTENCES = [
    ("Ja, die Tür ist offen.", "Yes, the door is open."),
    ('Er sagte: "Warte; ich komme."', 'He said: "Wait; I am coming."'),
    ("Wir fahren morgen früh mit dem Zug nach Hause.", "We are going home by train tomorrow."),
]


def table(rows, delimiter):
    csv.writer(text := io.StringIO(), delimiter=delimiter).writerows(rows)
    return text.getvalue()


@pytest.mark.parametrize("delimiter", ",;|\t")
def test_any_delimiter_and_order_of_languages(read, caplog, delimiter):
    assert read(table(SENTENCES, delimiter)) == SENTENCES
    assert not caplog.text
    assert read(table([pair[::-1] for pair in SENTENCES], delimiter)) == SENTENCES
    assert "column 2 as German and column 1 as English" in caplog.text


@pytest.mark.parametrize(
    "row",
    [
        lambda n, de, en: (f"msg_{n}", de, en),
        lambda n, de, en: ("menu.file.open", en, "2024-01-05", de),
        lambda n, de, en: ("de", de, "en", en),
        lambda n, de, en: ("Checked", "Ce n'est pas la même chose pour nous.", en, de),
    ],
)
def test_columns_are_chosen_by_language(read, row):
    assert read(table([row(n, *pair) for n, pair in enumerate(SENTENCES)], "\t")) == SENTENCES


def test_columns_that_leave_a_doubt_are_asked_for(read):
    with pytest.raises(FsmtError, match=r"unclear which columns.*--columns"):
        read(table([(en, en.lower(), de) for de, en in SENTENCES], "\t"))


def test_a_header_with_spaces_and_a_cell_with_a_line_break(read):
    text = 'ID, English, German\n1, "Hello,\nyou.", "Hallo,\ndu."\n2, Thanks., Danke.\n'
    assert read(text) == [NONE, ("Hallo, du.", "Hello, you."), NONE, NONE, THANKS]


def test_a_workbook_is_named_as_such(tmp_path):
    (tmp_path / "pairs.csv").write_bytes(b"PK\x03\x04\x14\x00")
    with pytest.raises(FsmtError, match="a workbook cannot be read"):
        list(read_tsv(tmp_path / "pairs.csv", ("de", "en")))
