import json
import shutil
import signal
import socket
import sys
from pathlib import Path
from urllib.error import HTTPError

import pytest
from libretranslatepy import LibreTranslateAPI
from serving import serving

from fsmt.cli.main import build_parser
from fsmt.cli.serve import chosen_models


def test_each_model_has_its_pair_and_its_glossary(small_model, tmp_path):
    swiss = shutil.copytree(small_model, tmp_path / "swiss")
    manifest = json.loads((swiss / "manifest.json").read_text("utf-8"))
    del manifest["files"]["names"]  # That table has no column for the new language.
    (swiss / "manifest.json").write_text(json.dumps(manifest | {"source": "gsw"}), "utf-8")
    (tmp_path / "terms.csv").write_text("Buch,novel\n")
    options = ["--model", swiss, "--model", small_model, "--glossary", tmp_path / "terms.csv"]
    with serving(*options) as server:
        assert server.url.startswith("http://127.0.0.1:")
        client = LibreTranslateAPI(server.url)
        targets = {each["code"]: each["targets"] for each in client.languages()}
        assert targets == {"de": ["en"], "en": [], "gsw": ["en"]}
        line = "Der Mann kauft ein Buch."
        assert client.translate(line, "gsw", "en") == "The man buys a book."
        assert client.translate(line, "de", "en") == "The man buys a novel."
        assert client.translate(line, "auto", "en") == "The man buys a novel."
        with pytest.raises(HTTPError):
            client.translate(line, "en", "de")
        server.process.send_signal(signal.SIGINT)
        assert server.process.wait() == 130


@pytest.mark.parametrize(
    ("arguments", "chosen"),
    [
        ("", [{}, {"pair": "en-de"}]),
        ("--glossary a", [{"glossary": Path("a")}, {"pair": "en-de"}]),
        ("--model shipped", [{"model": None}]),
        (
            "--pair en-de --rules a --model b",
            [{"pair": "en-de", "rules": Path("a")}, {"model": Path("b")}],
        ),
    ],
)
def test_all_shipped_pairs_are_served_unless_some_are_named(monkeypatch, arguments, chosen):
    monkeypatch.setattr("fsmt.models.catalogue.shipped_pairs", lambda: ["de-en", "en-de"])
    assert chosen_models(build_parser().parse_args(["serve", *arguments.split()])) == chosen


def test_a_port_that_is_taken_is_named(run):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        message = f"fsmt: port {port} of 127.0.0.1 is in use; choose another --port\n"
        assert run("serve", "--port", port) == (2, "", message)


def test_the_missing_extra_is_named(run, monkeypatch):
    monkeypatch.setitem(sys.modules, "fastapi", None)
    status, _, error = run("serve", "--port", 0)
    assert status == 2 and "pip install '.[web]'" in error


def test_unclear_options_are_refused(run, small_model):
    for options, cause in [
        (["--model", small_model] * 2, "a second model for de-en"),
        (["--rules", "a", "--rules", "b"], "twice for one model"),
        (["--port", 65536], "not a port"),
    ]:
        status, _, error = run("serve", "--port", 0, *options)
        assert status == 2 and cause in error
