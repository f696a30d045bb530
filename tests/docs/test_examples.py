"""The pages' examples are run, and must print what the pages show."""

import doctest
import inspect
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import fsmt

CHECKOUT = Path(__file__).resolve().parents[2]
DOCUMENTED_ADDRESS = "http://127.0.0.1:5000"
END = "-- end of command --"


def read(page):
    return (CHECKOUT / page).read_text(encoding="utf-8")


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```$", read(page), re.M | re.S)


def commands(page):
    """Each command, with the output that is shown after it."""
    text = "".join(blocks(page, "console"))
    return re.findall(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", text, re.M)


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    """A folder that has what the pages use of a checkout."""
    program = tmp_path / ".venv" / "bin" / "fsmt"
    program.parent.mkdir(parents=True)
    program.write_text(f'#!/bin/sh\nexec "{sys.executable}" -m fsmt "$@"\n')
    program.chmod(0o755)
    (tmp_path / "docs").symlink_to(CHECKOUT / "docs")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    return tmp_path


def check_shell(session):
    assert session
    script = "".join(f"{command}\necho '{END}'\n" for command, _ in session)
    shell = ["bash", "-e", "-o", "pipefail", "-c", script]
    outputs = subprocess.check_output(shell, encoding="utf-8").split(END + "\n")
    for (command, shown), output in zip(session, outputs[:-1], strict=True):
        if "...\n" in shown:
            pattern = "(?:.*\n)*".join(map(re.escape, shown.split("...\n")))
            assert re.fullmatch(pattern, output), f"{command}\n{output}"
        else:
            assert output.removesuffix("\n") == shown.removesuffix("\n"), command


def check_python(examples):
    test = doctest.DocTestParser().get_doctest("\n".join(examples), {"fsmt": fsmt}, "page", "", 0)
    failed, attempted = doctest.DocTestRunner(verbose=False).run(test)
    assert attempted and not failed


def test_the_tutorial(checkout):
    check_shell(commands("docs/tutorial.md"))
    assert "Leitung -&gt; line" in (checkout / "workshop" / "why.html").read_text("utf-8")


def test_the_documents_page(checkout, monkeypatch):
    monkeypatch.setenv("PATH", str(checkout / ".venv" / "bin"), prepend=":")
    check_shell(commands("docs/documents.md"))


def test_the_readme(checkout):
    check_shell([each for each in commands("README.md") if each[0].startswith("echo")])
    check_python(blocks("README.md", "pycon"))


@pytest.mark.parametrize("post_edits", [False, True])
def test_the_python_page(checkout, post_edits):
    examples = blocks("docs/python.md", "pycon")
    check_python([each for each in examples if ("PostEditor" in each) == post_edits])


@pytest.mark.parametrize("post_edits", [False, True])
@pytest.mark.skipif(not shutil.which("curl"), reason="curl is not installed")
def test_the_server_page(checkout, server, post_edits):
    check_shell(
        [
            (command.replace(DOCUMENTED_ADDRESS, server.url), shown)
            for command, shown in commands("docs/server.md")
            if DOCUMENTED_ADDRESS in command and ("/postedit" in command) == post_edits
        ]
    )


def test_the_python_page_names_every_export_and_keyword():
    functions = (fsmt.train, fsmt.Translator.load, fsmt.PostEditor.load)
    keywords = [name for each in functions for name in inspect.signature(each).parameters]
    code = " ".join(re.findall(r"`([^`\n]+)`", read("docs/python.md")))
    assert {*fsmt.__all__, *keywords} - set(re.findall(r"\w+", code)) == set()


def test_the_readme_lists_every_page():
    listed = set(re.findall(r"^\| \[.*\]\(docs/([^)]*)\) \|", read("README.md"), re.M))
    assert listed == {page.name for page in (CHECKOUT / "docs").glob("*.md")}
