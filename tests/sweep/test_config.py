from dataclasses import replace
from pathlib import Path

import pytest
from helpers import SWEEP_DATA

from fsmt.errors import FsmtError
from fsmt.models.settings import UNLIMITED, Search, Training
from fsmt.sweep.config import read_sweep

SHIPPED = Path(__file__).resolve().parents[2] / "tools" / "sweeps" / "paper.toml"
HEAD = SWEEP_DATA.replace('"dev.en"', '["dev.en", "more.en"]')


@pytest.fixture
def read(tmp_path):
    def read(text, data=None, encoding="utf-8"):
        (tmp_path / "sweep.toml").write_text(text, encoding=encoding)
        return read_sweep(tmp_path / "sweep.toml", data)

    return read


def test_a_grid_has_every_combination(read):
    sweep = read(HEAD + "[[table]]\nsearch.beam = [1, 2]\nsearch.k = 3\ntraining.seed = [5, 6]")
    rows = [(row.search.beam, row.search.k, row.training.seed) for row in sweep.tables[0].rows]
    assert rows == [(1, 3, 5), (1, 3, 6), (2, 3, 5), (2, 3, 6)]
    assert [row.training.seed for row in sweep.configurations()] == [5, 5, 6, 6]


def test_one_at_a_time_leaves_the_others_at_the_base(read):
    table = '[[table]]\nvary = "one-at-a-time"\nsearch = { beam = [1, 7], m = [2, 8] }'
    sweep = read(HEAD + "[search]\nbeam = 7\nm = 8\n" + table)
    rows = sweep.tables[0].rows
    assert [(row.search.beam, row.search.m) for row in rows] == [(1, 8), (7, 8), (7, 2)]
    assert [sweep.name_of(row) for row in rows] == ["search.beam=1", "base", "search.m=2"]


@pytest.mark.parametrize(
    ("tuning", "expected"),
    [
        ("", {(1, 3), (1, 4), (2, 3), (2, 4)}),
        ("search.beam = 9", {(1, 9), (2, 9)}),
        ('weights = "shared"', {(1, 10)}),
    ],
)
def test_which_configurations_are_tuned(read, tuning, expected):
    table = "[[table]]\ntraining.seed = [1, 2]\nsearch.beam = [3, 4]"
    sweep = read(f"{HEAD}[tuning]\n{tuning}\n{table}")
    tuned = map(sweep.tuning_of, sweep.configurations())
    assert {(each.training.seed, each.search.beam) for each in tuned} == expected


def test_files_are_beside_the_config_or_in_the_data_folder(read, tmp_path):
    assert read(HEAD).files["dev_target"] == [tmp_path / "dev.en", tmp_path / "more.en"]
    assert read(HEAD, Path("corpus")).files["test_source"] == [Path("corpus/test.de")]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_config_saved_on_windows(read, encoding):
    text = 'title = "Größe"' + HEAD
    assert read(text.replace("\n", "\r\n"), encoding=encoding) == read(text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HEAD + "[search]\nbaem = 1", r"'baem' in \[search\] \(is it 'beam'.*beam, m, k, k_option"),
        (HEAD + "[[table]]\ntraining.beam = [1]", r"in \[training\]; valid keys: preset, alignm"),
        (HEAD + "[[table]]\nbeam = [1]", "valid keys: title, vary, training, search"),
        (HEAD + "[[tables]]", "is it 'table'"),
        (HEAD + "[table]", r"must be \[\[table\]\] sections"),
        (HEAD + "[tuning]\nsearch.mm = 1", "unknown key 'mm'"),
        (HEAD + "[tuning]\nsearch.m = 0", "m is 0"),
        (HEAD + '[tuning]\nweights = "one"', "each, shared"),
        (HEAD + "[search]\nbeam = [1, 2]", r"only a \[\[table\]\]"),
        (HEAD + "[[table]]\nsearch.beam = []", "empty list"),
        (HEAD + '[[table]]\nsearch.beam = [1, "wide"]', "beam is 'wide'"),
        (HEAD + '[[table]]\ntraining.alignment = ["int"]', "ds-int, ds-gdf, sf-gdf"),
        (HEAD + '[tuning]\nweights = "shared"\n[[table]]\ntraining.preset = ["paper"]', "preset"),
        (HEAD.replace('test_source = "test.de"', ""), "names no test_source"),
        (HEAD.replace('dev_source = "dev.de"', ""), "names no dev_source"),
        (HEAD.replace('"train.de"', '["a", "b"]'), "must be one file"),
        (HEAD.replace('"train.de"', "3"), "must be a file's name"),
        (HEAD.replace("de-en", "de"), "pair is 'de'"),
        (HEAD.replace("version = 1", ""), "has no version"),
        (HEAD.replace("version = 1", "version = 2\nnew = 1"), "newer than this fsmt"),
        (HEAD + "[sample]\ntest = 0", "must be a number of lines"),
        (HEAD + "[[table]]\nsearch.m = [1, 2]\npublished = [3.5]", "must list 2 numbers"),
        (HEAD + "[[table]]\nsearch.m = [1]\nfindings = [{ row = 1 }]", "needs `claim`"),
        (
            HEAD + '[[table]]\nsearch.m = [1]\nfindings = [{ claim = "", row = 1, beats = 3 }]',
            "names 3, which is not a row",
        ),
        (HEAD + "beam 1", "not valid TOML.*line 11"),
    ],
    ids=lambda value: "" if "\n" in value else value,
)
def test_a_mistake_is_named(read, text, message):
    with pytest.raises(FsmtError, match="sweep.toml: .*" + message):
        read(text)


def test_the_shipped_config_has_the_values_of_the_paper():
    sweep = read_sweep(SHIPPED)
    alignments, limits, beams, lists, options, steps = (table.rows for table in sweep.tables)
    assert [row.training.alignment for row in alignments] == ["sf-gdf", "ds-gdf", "ds-int"]
    assert [row.search.max_rule_size for row in limits] == [*range(1, 8), UNLIMITED]
    assert [row.search.beam for row in beams] == [1, 5, 10, 20, 50, 100, 200, 400]
    assert {row.search.m for row in beams} == {1}
    assert [row.search.m for row in lists] == [1, 10, 100, 1000]
    assert [row.search.k_option for row in options] == ["longest", "shortest", "allstrings"]
    assert alignments[2] == limits[7] == lists[2] == options[1] == sweep.base
    assert sweep.base.training.is_paper and sweep.base.training.max_rule_size == UNLIMITED
    tuned = {sweep.tuning_of(row) for table in sweep.tables[:5] for row in table.rows}
    assert [(each.search.beam, each.search.m) for each in tuned] == [(20, 100)] * 3
    assert (sweep.base.search.beam, sweep.base.search.k_option) == (100, "shortest")
    assert steps[0] == sweep.base and len(steps) == len(Training.additions()) + 1
    assert steps[-1].training == replace(Training(tuning_iterations=3), preset="paper")
    assert steps[-1].search == sweep.tuning_of(steps[-1]).search == Search()
    assert all(len(sweep.name_of(row)) < 255 for row in steps)


def test_a_cumulative_table_keeps_each_change(read):
    table = '[[table]]\nvary = "cumulative"\ntraining.repair = [false]\nsearch.m = [7, 9]'
    [table] = read(HEAD + table).tables
    rows = [(row.training.repair, row.search.m) for row in table.rows]
    assert rows == [(True, 100), (False, 100), (False, 7), (False, 9)]
    assert table.labels == [["default preset"], ["− repair"], ["search.m = 7"], ["search.m = 9"]]
