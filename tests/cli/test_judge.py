import csv
import json
from pathlib import Path

import pytest

EXPORT = ("judge", "export", "old", "new", "--source", "source")
REPORT = ("judge", "report", "--key", "key.json")


@pytest.fixture
def rows(run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("old", "new", "source"):
        lines = [f"the {name} line {number}" for number in range(8)]
        Path(name).write_text("\n".join(["All the same.", *lines]) + "\n")
    assert run(*EXPORT, "--sheet", "sheet.csv", "--key", "key.json")[0] == 0
    with open("sheet.csv", encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


def judge(name, rows, liked):
    """Prefer, for each line, the side that holds its word of `liked`."""
    with open(name, "w", newline="") as file:
        writer = csv.writer(file, delimiter=";")
        writer.writerow(rows[0])
        for row in sorted(rows[1:], key=lambda row: row[1]):
            word = liked[int(row[1][-1])]
            writer.writerow(
                [*row[:4], word and {row[2][4:7]: "a", row[3][4:7]: "b"}.get(word, word)]
            )


def test_the_sheet_is_blind(rows):
    assert rows[0] == ["item", "source", "A", "B", "better (A/B/same)"]
    assert sorted(row[2][4:7] for row in rows[1:]) == ["new"] * 4 + ["old"] * 4
    assert all(row[1][-1] == row[2][-1] == row[3][-1] for row in rows[1:])


def test_judgements_are_unblinded(run, rows):
    judge("one.csv", rows, ["new"] * 5 + ["old"] * 2 + ["same"])
    judge("two.csv", rows, ["new"] * 4 + ["old"] * 3 + [""])
    assert run(*REPORT, "one.csv", "two.csv")[1].splitlines() == [
        "new against old: 8 of 9 lines differ",
        "",
        "judge\timproved\tworsened\tindefinite\tunjudged",
        "one.csv\t5\t2\t1\t0",
        "two.csv\t4\t3\t0\t1",
        "total\t9\t5\t1\t1",
        "",
        "judge\tjudge\titems\tagreement\tkappa",
        f"one.csv\ttwo.csv\t7\t85.7%\t{(6 / 7 - 26 / 49) / (1 - 26 / 49):.3f}",
        "",
        f"Krippendorff's alpha: {1 - 13 / (9 * 5):.3f}",
        "sign test: 4 items improved and 2 worsened, p = 0.6875",
    ]
    report = json.loads(run(*REPORT, "one.csv", "--json")[1])
    assert (report["version"], report["total"]["improved"], report["agreement"]) == (1, 5, [])


def test_an_export_overwrites_nothing(run, rows):
    assert "exists" in run(*EXPORT, "--sheet", "other.csv", "--key", "key.json")[2]
    assert not Path("other.csv").exists()


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"version": 1', '"version": 2', "upgrade"),
        ('"A"', '"C"', "not a whole"),
        ("}", "", "whole"),
    ],
)
def test_a_newer_or_damaged_key_is_refused(run, rows, old, new, cause):
    Path("key.json").write_text(Path("key.json").read_text().replace(old, new))
    status, _, errors = run(*REPORT, "sheet.csv")
    assert status == 2
    assert cause in errors
