import csv

import pytest

from fsmt.errors import FsmtError
from fsmt.evaluation.sheet import read_sheet, write_sheet

ANSWERS = {"bcdfg-1": "A", "bcdfg-2": "B", "bcdfg-3": None}
ITEMS = [*ANSWERS, "bcdfg-4"]
SHEET = 'item,A,better\nbcdfg-1,"Tür, ""x""",A\nbcdfg-2,"y\nz",B\nbcdfg-3,z,same\nbcdfg-4,w,\n'


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "sheet.csv").write_bytes(text.encode(encoding))
        return read_sheet(tmp_path / "sheet.csv", ITEMS, None)

    return read


@pytest.mark.parametrize(("name", "delimiter"), [("s.csv", ","), ("s.tsv", "\t")])
def test_text_stays_text(tmp_path, name, delimiter):
    guarded = ["=1+1", "+a", "- Yes.", "@Kim", "007", "1/2", "May 1", "10:30 pm", "True", "#N/A"]
    plain = ['Say "yes", Kim; now.', "I have 2 dogs.", "Tür", ""]
    texts = [*guarded, *plain, "\t =a\rb", "a b;=1+1"]
    write_sheet(tmp_path / name, {f"x-{n}": {"A": text} for n, text in enumerate(texts)})
    with (tmp_path / name).open(encoding="utf-8", newline="") as file:
        assert file.read(1) == "\ufeff"
        cells = [row[1] for row in csv.reader(file, delimiter=delimiter)]
    assert cells == ["A", *("'" + text for text in guarded), *plain, "'=a b", "a b; =1+1"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252", "mac-roman"])
@pytest.mark.parametrize("delimiter", [",", ";", "\t"])
def test_any_encoding_and_delimiter(read, encoding, delimiter):
    assert read(SHEET.replace(",", delimiter).replace("\n", "\r\n"), encoding) == ANSWERS


def test_a_sheet_that_was_tidied_by_hand(read):
    text = (
        "sep=;\nMy judgements\n\n Better (A/B/same) ;note;ITEM\n;;\n"
        "'=;hard;bcdfg-3\n b\u00a0;; BCDFG-2 \n\nBetter;note;Item\na.;;bcdfg-1\n;;Total\n"
    )
    assert read(text) == ANSWERS


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (SHEET.replace("same", "left"), "line 5: 'left' is no answer"),
        (SHEET + "bcdfg-1,x,B\n", "line 7: a second, different answer"),
        (SHEET.replace("bcdfg", "hjkmn"), "line 2: no item 'hjkmn-1' in the key"),
        (SHEET + ",x,B\n", "line 7: an answer for no item"),
        (SHEET.replace('z",B', "z,B"), "line 3: a quotation runs on"),
        (SHEET.replace("item", "id"), "no header"),
        ("item,better 1,better 2\n", "several columns"),
        ("item,better\nbcdfg-1,\n", "no answers"),
    ],
)
def test_what_cannot_be_trusted_is_refused(read, text, cause):
    with pytest.raises(FsmtError, match=cause):
        read(text)
