import os
from pathlib import Path

import pytest
from helpers import small_corpus
from serving import serving

from fsmt.cli.main import main

CHECKOUT = Path(__file__).resolve().parent.parent


@pytest.fixture(scope="session")
def data_folder():
    """The public corpora and treebanks, which are not part of the project."""
    folder = Path(os.environ.get("FSMT_DATA") or CHECKOUT.parent / "shared" / "data")
    if not folder.is_dir():
        pytest.skip(f"no data folder at {folder}; set FSMT_DATA to run this test")
    return folder


@pytest.fixture
def run(capsys):
    """Runs the command line in this process, and returns its exit status, output and errors."""

    def run(*arguments):
        capsys.readouterr()
        status = main([str(argument) for argument in arguments])
        return (status, *capsys.readouterr())

    return run


@pytest.fixture(scope="session")
def corpus(tmp_path_factory):
    """A folder with the small corpus: train, dev and test, as .de and .en."""
    folder = tmp_path_factory.mktemp("corpus")
    for name, pairs in zip(("train", "dev", "test"), small_corpus(), strict=True):
        for side, language in enumerate(("de", "en")):
            text = "".join(pair[side] + "\n" for pair in pairs)
            (folder / f"{name}.{language}").write_text(text, encoding="utf-8")
    return folder


@pytest.fixture(scope="session")
def training_arguments(corpus):
    files = {
        "--source": "train.de",
        "--target": "train.en",
        "--dev-source": "dev.de",
        "--dev-target": "dev.en",
    }
    named = [text for option, name in files.items() for text in (option, str(corpus / name))]
    return ["train", "--pair", "de-en", "--iterations", "2", *named]


@pytest.fixture(scope="session")
def small_model(training_arguments, tmp_path_factory):
    folder = tmp_path_factory.mktemp("model")
    assert main([*training_arguments, "--out", str(folder)]) == 0
    return folder


@pytest.fixture(scope="session")
def server():
    """`fsmt serve` in a process of its own, with the shipped de-en model and a tiny en-de one."""
    reverse = CHECKOUT / "tests" / "compatibility" / "0.1.0" / "transfer-en-de"
    options = ["--pair", "de-en", "--model", reverse, "--cors", "https://example.org", "--jobs", 2]
    with serving(*options) as server:
        yield server
