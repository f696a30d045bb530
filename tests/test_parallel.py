import itertools
import multiprocessing
import os
import signal
import subprocess
import sys
import threading

import pytest

from fsmt.errors import FsmtError
from fsmt.parallel import ordered_map


@pytest.mark.parametrize("jobs", [1, 3])
@pytest.mark.parametrize("count", [0, 1, 8, 101])
def test_results_are_those_of_map(jobs, count):
    unpicklable = threading.Lock()
    results = ordered_map(lambda n: n * n + unpicklable.locked(), range(count), jobs, chunk_size=4)
    assert list(results) == [n * n for n in range(count)]


def test_order_holds_when_a_later_item_finishes_first():
    third_started = multiprocessing.get_context("fork").Event()

    def work(number):
        if number == 2:
            third_started.set()
        return number if number or third_started.wait(60) else None

    assert list(ordered_map(work, range(4), 2, chunk_size=1)) == [0, 1, 2, 3]


def test_endless_input_is_read_lazily_and_workers_end_with_the_iterator():
    numbers = itertools.count()
    results = ordered_map(str, numbers, 2, chunk_size=5)
    assert next(results) == "0"
    del results
    assert next(numbers) <= 40
    assert multiprocessing.active_children() == []


def refuse_seven(number):
    if number == 7:
        raise FsmtError("unlucky", "numbers.txt", 8)
    return number


@pytest.mark.parametrize("jobs", [1, 2])
@pytest.mark.parametrize("failing", ["function", "input"])
def test_an_error_follows_the_results_before_it(jobs, failing):
    if failing == "function":
        results = ordered_map(refuse_seven, range(30), jobs, chunk_size=3)
    else:
        results = ordered_map(int, map(refuse_seven, range(30)), jobs, chunk_size=3)
    assert list(itertools.islice(results, 7)) == list(range(7))
    with pytest.raises(FsmtError, match=r"^numbers\.txt, line 8: unlucky$"):
        next(results)


def test_a_bug_keeps_its_type_and_traceback():
    with pytest.raises(ZeroDivisionError, match="in <lambda>"):
        list(ordered_map(lambda n: 1 / n, [1, 0], 2))


def test_a_dead_worker_is_an_error():
    with pytest.raises(FsmtError, match="died with status -9"):
        list(ordered_map(lambda _: os.kill(os.getpid(), signal.SIGKILL), range(9), 2, 1))


def test_a_worker_may_map_too():
    assert list(ordered_map(lambda n: sum(ordered_map(abs, range(n), 2)), [3, 4], 2)) == [3, 6]


def test_jobs_must_be_positive():
    with pytest.raises(FsmtError, match="--jobs"):
        ordered_map(str, [1], 0)


def test_ctrl_c_stops_busy_workers_quietly():
    script = (
        "import os, signal, sys\n"
        "from fsmt.parallel import ordered_map\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "def work(n):\n"
        "    if n: os.killpg(0, signal.SIGINT)\n"
        "    signal.pause()\n"
        "try: list(ordered_map(work, range(2), 2, 1))\n"
        "except KeyboardInterrupt: sys.exit(130)"
    )
    run = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, start_new_session=True, timeout=120
    )
    assert (run.returncode, run.stderr) == (130, b"")


def test_results_are_delivered_before_waiting_for_items():
    events = []

    def items():
        for number in range(3):
            events.append(f"read {number}")
            yield number

    for result in ordered_map(abs, items(), 2, is_ready=lambda: False):
        events.append(f"got {result}")
    assert events == ["read 0", "got 0", "read 1", "got 1", "read 2", "got 2"]
