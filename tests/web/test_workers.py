import asyncio
import os

import pytest

from fsmt import FsmtError
from fsmt.web.workers import WorkerFailure, Workers


def note(seen, item):
    """A job that tells what its process has been given so far."""
    if item == "bad":
        raise FsmtError("a bad item")
    if item == "fatal":
        os._exit(1)
    seen.append(item)
    return os.getpid(), "".join(seen)


async def go_on():
    pass


@pytest.fixture
def workers(request):
    workers = Workers([], request.param)
    yield workers
    workers.stop()


@pytest.mark.parametrize("workers", [1], indirect=True)
def test_a_long_request_takes_turns_with_a_short_one(workers):
    async def both():
        return await asyncio.gather(*(workers.map(note, items, go_on) for items in ("aaaa", "bb")))

    assert asyncio.run(both())[0][-1][1] == "ababaa"


@pytest.mark.parametrize("workers", [3], indirect=True)
def test_a_request_that_is_alone_uses_every_worker(workers):
    results = asyncio.run(workers.map(note, "abcdef", go_on))
    assert [seen[-1] for _, seen in results] == list("abcdef")
    assert len({process for process, _ in results}) == 3


@pytest.mark.parametrize("workers", [1], indirect=True)
def test_a_job_that_fails_or_dies_costs_only_its_request(workers):
    with pytest.raises(FsmtError, match="a bad item"):
        asyncio.run(workers.map(note, ["a", "bad", "b"], go_on))
    with pytest.raises(WorkerFailure, match="died"):
        asyncio.run(workers.map(note, ["fatal"], go_on))
    assert asyncio.run(workers.map(note, "c", go_on))[0][1] == "c"
