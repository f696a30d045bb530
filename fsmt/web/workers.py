"""The processes that translate, and the one queue in which requests take turns for them.

The workers are forked once the models are loaded, so they share the models' memory.
"""

import asyncio
import gc
import logging
import os
import signal
import stat
import traceback
from collections import deque
from collections.abc import Awaitable, Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass
from multiprocessing.connection import Connection, Pipe
from typing import Any, Concatenate, Generic, NoReturn, ParamSpec, TypeVar

from fsmt.errors import FsmtError

logger = logging.getLogger(__name__)

State = TypeVar("State")
Arguments = ParamSpec("Arguments")
Item = TypeVar("Item")
Result = TypeVar("Result")


class WorkerFailure(Exception):
    """A job ended in a fault of fsmt, or its process died."""


@dataclass
class _Worker:
    process_id: int
    pipe: Connection


class Workers(Generic[State]):
    """Runs jobs in order of arrival. A job is a function of the `state` that workers inherit.

    The function is pickled by name, and its other arguments and its result by value.
    """

    def __init__(self, state: State, count: int) -> None:
        self._state = state
        self._waiting: deque[tuple[object, asyncio.Future[Any]]] = deque()
        self._all: list[_Worker] = []
        # A stack, so that a quiet server uses one worker, whose caches are warm.
        self._idle = [self._start() for _ in range(count)]

    def run(
        self,
        function: Callable[Concatenate[State, Arguments], Result],
        *arguments: Arguments.args,
        **keywords: Arguments.kwargs,
    ) -> "asyncio.Future[Result]":
        future: asyncio.Future[Result] = asyncio.get_running_loop().create_future()
        self._waiting.append(((function, arguments, keywords), future))
        self._dispatch()
        return future

    async def map(
        self,
        function: Callable[[State, Item], Result],
        items: Iterable[Item],
        before_each: Callable[[], Awaitable[None]],
    ) -> list[Result]:
        """A job for each item. `before_each` may raise, to give the rest up.

        Only one of them waits in the queue at a time, so a long request takes turns with the
        others. It gets further workers only while nobody else wants them.
        """
        futures: list[asyncio.Future[Result]] = []
        running: set[asyncio.Future[Result]] = set()
        try:
            for item in items:
                while running and not self._idle:
                    done, running = await asyncio.wait(running, return_when=asyncio.FIRST_COMPLETED)
                    await asyncio.gather(*done)
                await before_each()
                futures.append(self.run(function, item))
                running.add(futures[-1])
            return [await future for future in futures]
        finally:
            for future in running:
                if not (future.cancel() or future.cancelled()):
                    future.exception()  # Or asyncio would log it as one that nobody saw.

    def stop(self) -> None:
        for worker in list(self._all):
            self._end(worker)

    def _dispatch(self) -> None:
        while self._idle and self._waiting:
            job, future = self._waiting.popleft()
            if future.cancelled():
                continue
            worker = self._idle.pop()
            try:
                worker.pipe.send(job)
            except OSError:  # It died while it was idle.
                self._waiting.appendleft((job, future))
                self._replace(worker)
            else:
                future.get_loop().add_reader(worker.pipe, self._receive, worker, future)

    def _receive(self, worker: _Worker, future: "asyncio.Future[Any]") -> None:
        future.get_loop().remove_reader(worker.pipe)
        try:
            result, error = worker.pipe.recv()
            self._idle.append(worker)
        except (EOFError, OSError):
            result, error = None, WorkerFailure("its process died")
            self._replace(worker)
        self._dispatch()
        if future.cancelled():
            return
        if error is None:
            future.set_result(result)
        else:
            future.set_exception(error)

    def _replace(self, worker: _Worker) -> None:
        logger.warning("a worker process died, and was replaced; if memory ran out, lower --jobs")
        self._end(worker)
        self._idle.append(self._start())

    def _end(self, worker: _Worker) -> None:
        self._all.remove(worker)
        os.kill(worker.process_id, signal.SIGKILL)
        os.waitpid(worker.process_id, 0)
        worker.pipe.close()

    def _start(self) -> _Worker:
        ours, theirs = Pipe()
        if not (process_id := os.fork()):
            _work(self._state, theirs)
        theirs.close()
        self._all.append(_Worker(process_id, ours))
        return self._all[-1]


def _work(state: object, pipe: Connection) -> NoReturn:
    """A worker's life. It ends when the server does, because its pipe is then closed."""
    try:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        _let_go_of_sockets(pipe.fileno())
        gc.freeze()  # Collecting inherited objects would copy the pages that hold the models.
        while True:
            pipe.send(_outcome(state, *pipe.recv()))
    finally:
        os._exit(0)


def _outcome(
    state: object, function: Callable[..., Any], arguments: Any, keywords: Any
) -> tuple[Any, Exception | None]:
    try:
        return function(state, *arguments, **keywords), None
    except (FsmtError, RecursionError) as error:
        return None, error
    except Exception as error:
        traceback.print_exc()
        return None, WorkerFailure(type(error).__name__)


def _let_go_of_sockets(own: int) -> None:
    """A worker must not hold open the port, a client's connection or another worker's pipe."""
    nothing = os.open(os.devnull, os.O_RDWR)
    for descriptor in map(int, os.listdir("/dev/fd")):
        with suppress(OSError):
            if descriptor > 2 and descriptor != own and stat.S_ISSOCK(os.fstat(descriptor).st_mode):
                os.dup2(nothing, descriptor)  # Its object may yet close it.
