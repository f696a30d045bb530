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


def test_a_file_without_tabs_is_refused(read):
    with pytest.raises(FsmtError, match="no line has a tab"):
        read("Hallo.,Hello.\n")
