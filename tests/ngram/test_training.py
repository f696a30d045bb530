import errno
import random

import pytest

from fsmt.errors import FsmtError
from fsmt.ngram import shards, training
from fsmt.ngram.training import train_model


def random_trees():
    generator = random.Random(1)
    for _ in range(150):
        size = generator.randint(1, 9)
        words = [f"w{int(generator.paretovariate(0.7))}" for _ in range(size)]
        yield words, [generator.randrange(-1, node) for node in range(size)]


@pytest.mark.parametrize("prune", [(), (0, 1), (2, 2, 2)])
def test_shards_and_jobs_do_not_change_the_model(tmp_path, monkeypatch, prune):
    def trained(name, jobs):
        train_model(random_trees(), tmp_path / name, 4, prune, jobs, tmp_path)
        return (tmp_path / name).read_text().splitlines()

    whole = trained("whole", 1)
    monkeypatch.setattr(shards, "SHARD_WORDS", 300)
    sharded = trained("sharded", 1)
    assert sharded != whole
    assert sorted(sharded) == sorted(whole)
    assert trained("parallel", 2) == sharded
    assert len(list(tmp_path.iterdir())) == 3


def test_a_full_temporary_folder_is_reported_as_that(tmp_path, monkeypatch):
    def fill(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(training, "write_lines", fill)
    with pytest.raises(FsmtError, match="the temporary folder is full"):
        train_model(random_trees(), tmp_path / "lm.arpa", 3, ())
    assert not list(tmp_path.iterdir())
