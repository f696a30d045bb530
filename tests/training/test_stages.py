import logging
import multiprocessing
import os

import pytest

from fsmt.errors import FsmtError
from fsmt.training.stages import Stages


@pytest.fixture
def corpus(tmp_path):
    (tmp_path / "corpus").write_text("Haus")
    return tmp_path / "corpus"


@pytest.fixture
def work(tmp_path):
    return tmp_path / "work"


def writing(text):
    return lambda folder: (folder / "result").write_text(text)


def test_a_finished_stage_is_reused_by_a_later_run(work, corpus, caplog):
    caplog.set_level(logging.INFO, "fsmt")
    first = Stages(work).run("align", [corpus], {"a": 1, "b": 2}, writing("first"))
    assert caplog.messages[-1].startswith("align: done in ")
    moved = corpus.rename(corpus.with_name("moved"))
    assert Stages(work).run("align", [moved], {"b": 2, "a": 1}, writing("second")) == first
    assert (first / "result").read_text() == "first"
    assert caplog.messages[-1] == "align: already done"


def test_the_name_the_settings_and_the_content_each_count(work, corpus):
    stages = Stages(work)
    results = {
        stages.run(name, [corpus], settings, writing(""))
        for name, settings in [("align", 1), ("align", 2), ("count", 1)]
    }
    corpus.write_text("Maus")
    assert len(results | {stages.run("align", [corpus], 1, writing(""))}) == 4


def test_a_later_stage_depends_on_what_an_earlier_one_made(work):
    stages = Stages(work)
    one, same, other = (
        stages.run("count", [stages.run("parse", [], seed, writing(text))], None, writing(""))
        for seed, text in enumerate(["tree", "tree", "bush"])
    )
    assert one == same != other


def test_a_failed_stage_leaves_nothing_and_runs_again(work):
    def fail(folder):
        (folder / "half").touch()
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        Stages(work).run("align", [], None, fail)
    assert list(work.glob("[!.]*")) == []
    result = Stages(work).run("align", [], None, writing("whole"))
    assert (result / "result").read_text() == "whole"


def test_leftovers_of_a_killed_run_are_removed(work):
    run = multiprocessing.get_context("fork").Process(
        target=Stages(work).run, args=("align", [], None, lambda _: os._exit(1))
    )
    run.start()
    run.join()
    assert len(list(work.glob("align*"))) == 1
    Stages(work)
    assert list(work.glob("align*")) == []


def test_a_second_run_leaves_a_stage_in_progress_alone(work):
    def build(folder):
        (folder / "result").write_text("kept")
        Stages(work)

    assert (Stages(work).run("align", [], None, build) / "result").read_text() == "kept"


def test_bad_paths_are_refused(work, corpus):
    with pytest.raises(FsmtError, match="absent: no such file"):
        Stages(work).run("align", [work / "absent"], None, writing(""))
    with pytest.raises(FsmtError, match="work folder"):
        Stages(corpus / "work")
