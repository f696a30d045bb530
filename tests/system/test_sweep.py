import io
import re
import shutil
from contextlib import redirect_stdout

import pytest
from helpers import SWEEP_DATA, swept_rows
from sacrebleu import corpus_bleu

from fsmt.cli.main import main
from fsmt.engines.table import EngineKind
from fsmt.sweep import measuring, report

CONFIG = f"""
title = "Rules & <beams>"
{SWEEP_DATA}
[training]
preset = "paper"
max_rule_size = "none"
tuning_iterations = 1
[search]
m = 5
[tuning]
search.beam = 5
[[table]]
title = "Beams"
search.beam = [1, 10]
published = [12.76, 13.03]
findings = [{{ claim = "A <narrow> beam will do", row = 1, matches = 10 }}]
[[table]]
training.max_rule_size = [1, "none"]
"""


def sweep(config, data, out):
    (out.parent / "sweep.toml").write_text(config)
    return ["sweep", str(out.parent / "sweep.toml"), "--data", str(data), "--out", str(out)]


@pytest.fixture(scope="module")
def data(corpus, tmp_path_factory):
    """References that differ from the translations, in words and in case."""
    folder = shutil.copytree(corpus, tmp_path_factory.mktemp("sweep") / "data")
    text = (folder / "test.en").read_text()
    (folder / "test.en").write_text(text.replace("The man", "The boy").replace("book", "Book"))
    return folder


@pytest.fixture(scope="module")
def finished(data):
    with redirect_stdout(io.StringIO()) as output:
        assert main(sweep(CONFIG, data, data.parent / "out")) == 0
    assert output.getvalue() == (data.parent / "out" / "results.md").read_text()
    return data.parent / "out"


@pytest.fixture
def out(finished, tmp_path):
    return shutil.copytree(finished, tmp_path / "out")


def started(log):
    return re.findall(r"^(.*): started$", log, re.MULTILINE)


def test_a_row_is_what_translate_gives_and_sacrebleu_scores(run, finished, data):
    row = swept_rows(finished)[0]
    folder, model = finished / "runs" / row["run"], finished / "work" / row["model"]
    options = ["--model", model, "--weights", folder / "weights.json", "--beam", 1, "--m", 5]
    output = run("translate", data / "test.de", *options)[1]
    assert output == (folder / "translation.txt").read_text()
    lines, references = output.splitlines(), [(data / "test.en").read_text().splitlines()]
    for column, lowercase in (("bleu", True), ("bleu_cased", False)):
        expected = corpus_bleu(lines, references, lowercase=lowercase).score
        assert float(row[column]) == pytest.approx(expected, abs=1e-4)
    assert float(row["bleu_cased"]) < float(row["bleu"]) < 100
    precision, recall = float(row["precision"]), float(row["recall"])
    assert 50 < precision < 100 and 50 < recall < 100
    assert float(row["f_score"]) == pytest.approx(2 / (1 / precision + 1 / recall), abs=1e-3)


@pytest.mark.parametrize("limit", ["1", "none"])
def test_rules_are_counted_as_extract_rules_lists_them(run, finished, data, limit):
    row = next(row for row in swept_rows(finished) if row["training.max_rule_size"] == limit)
    texts = ["--pair", "de-en", "--source", data / "train.de", "--target", data / "train.en"]
    rules = run("extract-rules", *texts, "--preset", "paper", "--max-rule-size", limit)[1]
    assert int(row["rules"]) == sum(map(int, re.findall(r"count=(\d+)", rules)))


def test_the_reports_hold_the_figures_of_the_csv(finished):
    page, tables = (finished / "report.html").read_text(), (finished / "results.md").read_text()
    rows = swept_rows(finished)
    assert [row["table"] for row in rows] == ["Beams", "Beams", "Table 2", "Table 2"]
    best = max(rows[:2], key=lambda row: float(row["bleu"]))
    low, bleu, high = (float(best[name]) for name in ("bleu_low", "bleu", "bleu_high"))
    assert low < bleu < high and best["p_value"] == ""
    assert f"| **{best['search.beam']}** | **{bleu:.2f}** | {low:.1f}–{high:.1f} |" in tables
    assert page.count('<tr class="best">') == 2 and "<td>13.03</td>" in page
    assert "A &lt;narrow&gt; beam will do: holds (" in page
    for text in (page, tables):
        assert "search.k_option" not in re.sub("<details>.*</details>", "", text, flags=re.S)
    assert f"<td>{int(rows[3]['rules']):,}</td>" in page
    assert "<h1>Rules &amp; &lt;beams&gt;</h1>" in page
    assert page.count("<svg") == 2
    assert not re.search(r'(src|href)="[^#]', page)


def test_new_beams_only_translate_and_load_the_model_once(run, out, data, monkeypatch):
    loaded, load = [], EngineKind.engine_class
    monkeypatch.setattr(EngineKind, "engine_class", lambda kind: loaded.append(kind) or load(kind))
    status, _, log = run(
        *sweep(re.sub("published.*", "", CONFIG).replace("[1, 10]", "[1, 2, 3, 10]"), data, out)
    )
    assert status == 0 and len(swept_rows(out)) == 6
    assert [stage for stage in started(log) if stage not in ("score", "triples")] == [
        "translate"
    ] * 2
    assert len(loaded) == 1


def test_an_interrupted_sweep_resumes(run, out, finished, data, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    shutil.rmtree(next((out / "work").glob("translate-*")))
    with monkeypatch.context() as patch:
        patch.setattr(measuring, "_translate_line", interrupt)
        assert run(*sweep(CONFIG, data, out))[0] == 130
    status, _, log = run(*sweep(CONFIG, data, out))
    assert (status, started(log)) == (0, ["translate"])
    assert swept_rows(out) == swept_rows(finished)


def test_shared_weights_are_those_of_the_base(run, out, data):
    for stage in (out / "work").glob("tune-*"):
        shutil.rmtree(stage)
    status, _, log = run(
        *sweep(CONFIG.replace("[tuning]", '[tuning]\nweights = "shared"'), data, out)
    )
    assert status == 0 and started(log).count("tune") == 1
    assert len({path.read_text() for path in out.glob("runs/*/weights.json")}) == 1


def test_a_sample_and_a_page(run, out, data, tmp_path):
    page = tmp_path / "page.md"
    page.write_text("Before\n<!-- sweep: begin -->\nOld\n<!-- sweep: end -->\nAfter\n")
    config = CONFIG.partition("[[table]]")[0].replace("iterations = 1", "iterations = 0")
    assert run(*sweep(config, data, out), "--sample", "40,5,6", "--page", page)[0] == 0
    assert len((out / "runs" / "base" / "translation.txt").read_text().splitlines()) == 6
    text = page.read_text()
    assert text.startswith("Before\n") and text.endswith("end -->\nAfter\n") and "Old" not in text
    assert "scored on 6 lines. At most 40 lines of the training" in text and "### Table 1" in text
    page.write_text("No markers\n")
    status, _, log = run(*sweep(config, data, out), "--page", page)
    assert status == 2 and "sweep: begin" in log and not started(log)


def test_treelets_have_no_rule_counts_or_triples(run, out, data):
    config = f'{SWEEP_DATA}[training]\nengine = "treelet"\ntuning_iterations = 0'
    assert run(*sweep(re.sub("dev_.*", "", config), data, out))[0] == 0
    [row] = swept_rows(out)
    assert float(row["bleu"]) > 30 and row["rules"] == row["f_score"] == ""
    assert "F-score |" not in (out / "results.md").read_text()


def test_without_matplotlib_the_report_says_so(run, out, data, monkeypatch):
    monkeypatch.setattr(report, "find_spec", lambda _: None)
    status, _, log = run(*sweep(CONFIG, data, out))
    assert status == 0 and "extra `plots`" in log
    assert "has no plots" in (out / "report.html").read_text()


@pytest.mark.parametrize(
    ("name", "message"), [("absent.en", "no such file"), ("train.en", "same number of lines")]
)
def test_bad_test_files_are_refused_before_any_work(run, data, tmp_path, name, message):
    status, _, log = run(*sweep(CONFIG.replace("test.en", name), data, tmp_path / "out"))
    assert status == 2 and message in log and not started(log)
