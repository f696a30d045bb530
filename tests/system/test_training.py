import json
import os
import shutil
import subprocess
import sys

import pytest

from fsmt.training import transfer_stages


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


def test_train_tune_and_translate_unseen_sentences(run, small_model, corpus):
    status, output, _ = run("translate", "--model", small_model, corpus / "test.de")
    assert (status, output) == (0, (corpus / "test.en").read_text())


def test_the_model_is_the_same_for_any_jobs_and_hash_seed(
    training_arguments, small_model, tmp_path
):
    command = [sys.executable, "-m", "fsmt", *training_arguments, "--jobs", "2", "--out", tmp_path]
    subprocess.run(command, check=True, env=os.environ | {"PYTHONHASHSEED": "77"})
    assert contents(tmp_path) == contents(small_model)


@pytest.mark.parametrize(
    "options",
    [
        "--alignment ds-gdf",
        "--alignment sf-gdf --max-rule-size 2",
        "--max-rule-size none",
        "--preset paper --max-rule-size none",
    ],
)
def test_other_settings_translate_too(run, training_arguments, corpus, tmp_path, options):
    assert run(*training_arguments, *options.split(), "--out", tmp_path)[0] == 0
    output = run("translate", "--model", tmp_path, corpus / "test.de")[1].splitlines()
    expected = (corpus / "test.en").read_text().splitlines()
    assert sum(map(str.__eq__, output, expected)) >= 0.6 * len(expected)


def test_an_interrupted_run_keeps_the_old_model_and_resumes(
    run, training_arguments, small_model, tmp_path, monkeypatch
):
    def interrupt(*_):
        raise KeyboardInterrupt

    model = shutil.copytree(small_model, tmp_path / "model")
    with monkeypatch.context() as patch:
        patch.setattr(transfer_stages, "train_network", interrupt)
        assert run(*training_arguments, "--seed", 2, "--out", model)[0] == 130
    assert contents(model) == contents(small_model)
    status, _, log = run(*training_arguments, "--seed", 2, "--out", model)
    assert status == 0
    assert "align: already done" in log and "choices: started" in log
    assert json.loads((model / "manifest.json").read_text())["settings"]["seed"] == 2


def test_four_lines_train_and_unusable_pairs_are_skipped(run, tmp_path):
    source, target = tmp_path / "de", tmp_path / "en"
    source.write_text("Der Hund schläft.\n\nDie Katze schläft.\nDer Hund bellt.\nDer Mann singt.\n")
    target.write_text("The dog sleeps.\nLost.\nThe cat sleeps.\nThe dog barks.\nThe man sings.\n")
    files = ["--source", source, "--target", target, "--dev-source", source, "--dev-target", target]
    status, _, log = run("train", "--pair", "de-en", *files, "--out", tmp_path / "model")
    assert status == 0
    assert "skipped 1 pair" in log and "line 2" in log and "discounts" in log
    output = run("translate", "--model", tmp_path / "model", source)[1].splitlines()
    assert (output[1], output[4]) == ("", "The man sings.")


def test_files_of_different_lengths_are_refused_before_any_work(
    run, training_arguments, corpus, tmp_path
):
    status, _, error = run(
        *training_arguments, "--target", corpus / "dev.en", "--out", tmp_path / "m"
    )
    counts = [len((corpus / name).read_text().splitlines()) for name in ("dev.en", "train.de")]
    assert status == 2
    assert all(str(part) in error for part in [*counts, "dev.en", "train.de"])
    assert not (tmp_path / "m").exists()


def test_mert_repairs_bad_weights(run, small_model, corpus, tmp_path):
    model = shutil.copytree(small_model, tmp_path / "model")
    manifest = json.loads((model / "manifest.json").read_text())
    manifest["weights"] |= {"lm": -0.3, "context": -0.2, "p_target": -0.5}
    (model / "manifest.json").write_text(json.dumps(manifest))
    dev = ["--dev-source", corpus / "dev.de", "--dev-target", corpus / "dev.en"]
    _, before, _, after = run("mert", "--model", model, *dev, "--dev-target", corpus / "dev.en")[
        1
    ].split()
    assert float(before) < 80 and after == "100.00"
    assert (
        run("translate", "--model", model, corpus / "dev.de")[1] == (corpus / "dev.en").read_text()
    )


def test_each_stage_is_a_command(run, corpus, tmp_path):
    text = ["--pair", "de-en", "--source", corpus / "train.de", "--target", corpus / "train.en"]
    links = tmp_path / "links"
    links.write_text(run("align", *text)[1])
    assert links.read_text().splitlines()[0] == "0-0 1-1 2-2 3-3 4-4"
    rules = run("extract-rules", *text, "--links", links, "--max-rule-size", "none")[1]
    assert "sehen(OBJ X0, SUBJ X1) -> see/VERB(OBJ X0, SUBJ X1)\tcount=" in rules

    english = ["--lang", "en", corpus / "train.en"]
    assert run("train-lm", *english, "--kind", "deep", "--out", tmp_path / "deep.arpa")[0] == 0
    assert "\tbuy book a\n" in (tmp_path / "deep.arpa").read_text()
    assert run("train-generator", *english, "--out", tmp_path / "generator")[0] == 0
    (tmp_path / "test.fs").write_text(run("parse", "--lang", "en", corpus / "test.en")[1])
    output = run(
        "generate", "--lang", "en", "--model", tmp_path / "generator", tmp_path / "test.fs"
    )[1]
    assert output == (corpus / "test.en").read_text()
    assert (
        "\tBLEU\t100.00\t"
        in run("evaluate", "--reference", corpus / "test.en", corpus / "test.en")[1]
    )
