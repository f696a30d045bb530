"""Every script in tools/ starts, and runs on a tiny input unless it needs a large download."""

import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from serving import find_chromium

TESTS = Path(__file__).resolve().parent.parent
TOOLS = TESTS.parent / "tools"
SCRIPTS = sorted(
    path.relative_to(TOOLS).as_posix()
    for path in TOOLS.rglob("*.py")
    if '__name__ == "__main__"' in path.read_text(encoding="utf-8")
)
# The arguments of each script, and something that it must print. They name the small corpus.
TINY_RUNS = {
    "benchmark_server.py": ("test.de --clients 2 --requests 4", "MB"),
    "benchmark_training.py": ("dev.de dev.en --sizes 6 12", "12"),
    "benchmark_translation.py": ("test.de --model model", "times fsmt"),
    "loss_report.py": ("test.de test.en --model model", "oracle BLEU"),
    "postedit/cost.py": ("fish.en fish.cs", "post-editing costs"),
}
# These have a test of their own, here or beside the tests of what they measure.
RUN_ELSEWHERE = {
    "benchmark_documents.py",
    "install/benchmark_demo.py",
    "draw_explanation.py",
    "measure_facts.py",
}
# These need a teacher or the library that trains the network. Others say so by taking `data`.
NEED_DOWNLOADS = {"analysers/network/fit.py", "analysers/network/teacher.py"}


@pytest.fixture
def run_script(monkeypatch, capfd):
    """Runs a script as Python would, but in this process, and returns what it printed."""

    def run_script(name, *arguments):
        monkeypatch.syspath_prepend((TOOLS / name).parent)
        monkeypatch.setattr(sys, "argv", [name, *map(str, arguments)])
        try:
            runpy.run_path(str(TOOLS / name), run_name="__main__")
        except SystemExit as stop:
            assert not stop.code
        return capfd.readouterr().out

    return run_script


@pytest.mark.parametrize("name", SCRIPTS)
def test_a_script_starts_and_is_run_here_unless_it_needs_a_download(run_script, name):
    usage = run_script(name, "--help").partition("\n\n")[0]
    assert usage.startswith("usage:")
    assert "data" in usage.split() or name in {*TINY_RUNS, *RUN_ELSEWHERE, *NEED_DOWNLOADS}


@pytest.mark.parametrize("name", TINY_RUNS)
def test_a_script_runs_on_a_tiny_input(name, corpus, small_model, tmp_path):
    folder = shutil.copytree(corpus, tmp_path / "corpus")
    (folder / "model").symlink_to(small_model)
    (folder / "fish.en").write_text("Fish live in water.\n", encoding="utf-8")
    (folder / "fish.cs").write_text("Ryby žijí v vodě.\n", encoding="utf-8")
    arguments, expected = TINY_RUNS[name]
    command = [sys.executable, TOOLS / name, *arguments.split()]
    assert expected in subprocess.check_output(command, cwd=folder, encoding="utf-8")


@pytest.mark.skipif(not (shutil.which("git") and shutil.which("make")), reason="needs git and make")
def test_the_demo_is_timed_in_a_clone_of_each_commit(run_script, tmp_path):
    (tmp_path / "Makefile").write_text("demo:\n\ttouch ran\n")
    git = ["git", "-C", tmp_path, "-c", "user.name=test", "-c", "user.email=test@example.org"]
    for command in ("init -q", "add Makefile", "commit -q --no-gpg-sign -m Start"):
        subprocess.run([*git, *command.split()], check=True)
    table = run_script(
        "install/benchmark_demo.py", tmp_path / "w", "HEAD", "HEAD", "--repository", tmp_path
    )
    assert table.count("| HEAD |") == len(list(tmp_path.glob("w/*/ran"))) == 2


def test_the_explanation_is_drawn(run_script, tmp_path):
    if not find_chromium():
        pytest.skip("Chromium is not installed")
    run_script("draw_explanation.py", tmp_path / "picture.png")
    assert (tmp_path / "picture.png").read_bytes().startswith(b"\x89PNG")
