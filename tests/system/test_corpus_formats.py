"""A corpus gives the same model as two files, TSV or TMX, from the command or from Python."""

import inspect
import json
import subprocess
import sys
from pathlib import Path

import pytest
from helpers import small_corpus

import fsmt
from fsmt.cli.main import build_parser
from fsmt.models.settings import UNLIMITED
from fsmt.training import models, transfer_stages

TRAIN, DEV, TEST = small_corpus()


@pytest.fixture
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, pairs in (("train", TRAIN), ("dev", DEV), ("few", TRAIN[:6])):
        rows = "".join(f"{english}\t{german}\tnote\n" for german, english in pairs)
        Path(f"{name}.tsv").write_text("English\tGerman\tComment\n" + rows, encoding="utf-8")
        units = "".join(
            f'<tu><tuv xml:lang="en-US"><seg>{english}</seg></tuv>'
            f'<tuv xml:lang="de-DE"><seg>{german}</seg></tuv></tu>'
            for german, english in pairs
        )
        Path(f"{name}.tmx").write_text(f"<tmx><body>{units}</body></tmx>", encoding="utf-16")
        for side, language in enumerate(("de", "en")):
            Path(f"{name}.{language}").write_text("".join(pair[side] + "\n" for pair in pairs))


def learned(model):
    manifest = json.loads((model / "manifest.json").read_text())
    return manifest["files"], manifest["weights"], manifest["settings"]


def test_an_interrupted_call_resumes_and_gives_the_commands_model(
    files, small_model, monkeypatch, caplog
):
    def interrupt(*_):
        raise KeyboardInterrupt

    def train():
        return fsmt.train("de-en", corpus="train.tmx", dev="dev.tsv", out="model", iterations=2)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(transfer_stages, "train_network", interrupt)
        train()
    caplog.set_level("INFO", "fsmt")
    model = train()
    assert "parse de: already done" in caplog.text and "align: already done" in caplog.text
    assert learned(model) == learned(small_model)
    assert fsmt.Translator.load(model).translate(TEST[0][0]) == TEST[0][1]


def test_the_stages_take_one_file(run, files, small_model):
    for command in (["align", "--words"], ["extract-rules"]):
        expected = run(*command, "--pair", "de-en", "--source", "few.de", "--target", "few.en")[1]
        assert expected.strip()
        assert run(*command, "--pair", "de-en", "--corpus", "few.tmx")[1] == expected
    links = run("align", "--words", "--pair", "de-en", "--corpus", "few.tsv")[1].split("\n")
    assert [bool(line) for line in links] == [False, *[True] * 6, False]
    tuning = ["mert", "--model", small_model, "--iterations", 1, "--out", "weights.json"]
    assert run(*tuning, "--dev", "few.tsv")[1] == "BLEU 100.00 -> 100.00\n"


def test_every_option_reaches_training(run, files, monkeypatch):
    calls = []
    monkeypatch.setattr(models, "train", lambda *arguments: calls.append(arguments))
    options = (
        "train --pair de-en --corpus few.tsv --dev few.tmx --out model --monolingual train.en "
        "--monolingual dev.en --word-list dev.tsv --keep-corpus --target-inflector few.en "
        "--max-rule-size none --engine two-step --encoding utf-8"
    )
    assert run(*options.split())[0] == 0
    ((text, _, _, settings, _, _),) = calls
    assert [file.path.name for file in text.monolingual] == ["train.en", "dev.en"]
    assert (text.word_list.path.name, text.word_list.encoding) == ("dev.tsv", "utf-8")
    assert text.target_language.morphology_file == Path("few.en")
    assert (settings.keep_corpus, settings.max_rule_size) == (True, UNLIMITED)


def test_the_function_has_the_commands_defaults():
    options = vars(build_parser().parse_args(["train", "--pair", "de-en", "--out", "model"]))
    for name, parameter in inspect.signature(fsmt.train).parameters.items():
        if name not in ("pair", "out") and parameter.kind is not parameter.VAR_KEYWORD:
            assert parameter.default == options[name], name


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"source": "few.de"}, "either --source and --target, or --corpus"),
        ({"corpus": None, "source": "few.de"}, "either --source and --target, or --corpus"),
        ({"dev": None}, "either --dev-source and --dev-target, or --dev"),
        ({"corpus": "few.de"}, "few.de: its lines do not split into columns"),
        ({"corpus": "-"}, "not a regular file"),
        ({"input_format": "conllu"}, "--corpus holds text"),
        ({"input_format": "tmx"}, "choose one of"),
        ({"monolingual": "missing.en"}, "missing.en: no such file"),
        ({"columns": (1, 1)}, "two different numbers"),
        ({"pair": "de-cs", "dev": "few.tmx"}, "no unit is in 'cs'"),
        ({"pair": "de-cs"}, "no column is in Czech"),
        ({"pair": "de"}, "not a pair"),
        ({"jobs": 0}, "at least 1"),
        ({"engine": "neural"}, "choose one of"),
    ],
)
def test_bad_arguments_are_refused_before_any_work(files, changes, cause):
    arguments = {"pair": "de-en", "corpus": "few.tsv", "dev": "few.tsv", "out": "model"}
    with pytest.raises(fsmt.FsmtError, match=cause):
        fsmt.train(**arguments | changes)
    assert not Path("model").exists()


def test_the_public_names_exist_and_load_on_first_use():
    assert [getattr(fsmt, name).__name__ for name in fsmt.__all__] == fsmt.__all__
    code = "import fsmt, sys; print(*sorted(m for m in sys.modules if m.startswith('fsmt')))"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True)
    assert loaded == "fsmt fsmt.errors fsmt.version\n"
